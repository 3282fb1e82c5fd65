"""How large a prior and a market may be."""

from collections.abc import Collection, Iterable, Iterator
from math import lcm

from exactcheck.errors import InputError
from exactcheck.trade.arithmetic import ZERO, Rational
from exactcheck.trade.second_best import Prior

MAX_BYTES = 32 * 2**20
MAX_ROWS, MAX_COLUMNS = 1_100_000, 50_000
MAX_READ_BITS = 2 * 10**8  # of one prior's different numbers
MAX_TYPES = 100_000
MAX_BITS, MAX_TOTAL_BITS = 100_000, 6 * 10**7  # of the common denominators, and those times the types


def bounded(numbers: Iterable[tuple[str, Rational]]) -> Iterator[Rational]:
    """A short `1e99999` is a long number."""
    bits = 0
    for place, number in numbers:
        bits += number.numerator.bit_length() + number.denominator.bit_length()
        if bits > MAX_READ_BITS:
            raise InputError(f"{place}: the numbers are past the limit of {MAX_READ_BITS:,} bits")
        yield number


def common_bits(numbers: Collection[Rational], limit: int) -> int:
    """Their size over a common denominator, or some size past `limit`."""
    common = 1
    for denominator in {int(number.denominator) for number in numbers}:
        common = lcm(common, denominator)
        if common.bit_length() > limit:
            break
    return common.bit_length() + (max(map(abs, numbers)) // 1).bit_length()


def small_sum(numbers: list[Rational]) -> Rational | None:
    """None if it is costly."""
    return sum(numbers, ZERO) if numbers and common_bits(set(numbers), 1000) <= 1000 else None


def check_bits(numbers: set[Rational], source: str, what: str) -> None:
    if common_bits(numbers, MAX_BITS) > MAX_BITS:
        raise InputError(f"{source}: the {what} are past the size limit of {MAX_BITS:,} bits; round them")


def check_size(seller: Prior, buyer: Prior) -> None:
    if max(len(seller), len(buyer)) > MAX_TYPES:
        raise InputError(f"a prior is past the limit of {MAX_TYPES:,} distinct values; round or bin them")
    limit = min(MAX_BITS, MAX_TOTAL_BITS // (len(seller) + len(buyer)))
    parts = [*seller, *buyer], seller.values(), buyer.values()
    if sum(common_bits(part, limit) for part in parts) > limit:
        cause = f"with {len(seller) + len(buyer):,} types, its common denominators may have {limit:,} bits in all"
        raise InputError(f"the market is past the size limit: {cause}; round its numbers")
