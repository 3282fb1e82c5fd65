"""Numbers as people type them, and as Python programs hold them. Nothing here is evaluated as code."""

import operator
import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from math import isqrt
from typing import Any, SupportsIndex

from exactcheck.errors import InputError
from exactcheck.parameters import parameter
from exactcheck.trade.arithmetic import Enclosure, Rational
from exactcheck.trade.reals import NamedReal, exactly

Given = str | SupportsIndex | Fraction | Decimal

MAX_DIGITS = 100_000
MAX_RATIOS = 1_000_000  # more than any command takes, so that an endless iterator is refused
DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:e([+-]?[0-9]+))?")
ROOT = re.compile(r"(?:sqrt|√)\s*\((.*)\)|√(.*)", re.DOTALL)
INFINITIES = ("inf", "+inf", "infinity", "∞", "+∞")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def described(given: object) -> str:
    """An argument in a message. Its own repr could be endless, or fail."""
    if isinstance(given, str):
        return quoted(str(given))
    return "None" if given is None else f"a value of type {type(given).__name__}"


def items_of(given: Any, what: str, wanted: str, limit: int) -> list[object]:
    items = None
    if not isinstance(given, bytes | bytearray | memoryview | Enclosure):  # their items are not what was meant
        with suppress(TypeError):
            items = iter(given)
    if items is None:
        raise InputError(f"{what} must be {wanted}, not {described(given)}")
    if len(held := list(islice(items, limit + 1))) > limit:
        raise InputError(f"{what} is past the limit of {limit:,} entries")
    return held


def exact_value(given: Any) -> Rational | None:
    """An integer or a fraction from any library. True and False are not numbers here."""
    if type(given).__name__ in ("bool", "bool_", "MaskedArray"):
        return None
    parts = (given.numerator, given.denominator) if hasattr(given, "denominator") else (given, 1)
    try:
        return Rational(*map(operator.index, parts))
    except TypeError:
        return None


def sympy_text(given: Any) -> str | None:
    """The irrationals that we have names for."""
    if not type(given).__module__.startswith("sympy.") or not getattr(given, "is_number", False):
        return None
    if given.is_positive and (square := exact_value(given**2)):
        return f"sqrt({square})"
    return {"Pi": "pi", "Exp1": "e", "Infinity": "inf"}.get(type(given).__name__)


def as_text(given: object, what: str) -> str:
    if isinstance(given, str | Decimal):
        return str(given)
    if isinstance(given, Enclosure):
        low, high = (as_text(end, what) for end in given)
        return low if low == high else f"{low}..{high}"
    if (value := exact_value(given)) is not None:
        if max(value.numerator.bit_length(), value.denominator.bit_length()) > 4 * MAX_DIGITS:
            raise InputError(f"{what} is past the limit of {MAX_DIGITS:,} digits")
        return str(value)
    if isinstance(given, float) or re.search("float|double|mpf", type(given).__name__, re.I):
        raise InputError(
            f'{what}: a binary float ({type(given).__name__}) is not exact. Pass a string such as "0.1" or "inf", '
            "an integer or a Fraction; str(x) gives a float's decimal, and array.astype(str) those of an array"
        )
    if text := sympy_text(given):
        return text
    raise InputError(f'{what} must be a string such as "1/3", an integer or a Fraction, not {described(given)}')


def whole_number(given: object, what: str) -> int:
    value = parse_rational(given, what)
    if value.denominator != 1 or abs(value) > 10**18:
        raise InputError(f"{what} must be a whole number of at most 18 digits, not {quoted(str(value))}")
    return int(value.numerator)


def parse_decimal(text: str, whole: str, what: str) -> Rational:
    match = DECIMAL.fullmatch(text.strip())
    if not match:
        raise InputError(f"{what}: {quoted(whole)} is not a number such as 3, 1/3, 0.25 or 1e-30")
    sign, integer, fraction, exponent = match.groups("")
    if len(integer + fraction) > MAX_DIGITS or len(exponent) > 12 or abs(int(exponent or 0)) > MAX_DIGITS:
        raise InputError(f"{what}: {quoted(whole)} is past the limit of {MAX_DIGITS:,} digits")
    value = Rational(integer + fraction) * Rational(10) ** (int(exponent or 0) - len(fraction))
    return -value if sign == "-" else value


def parse_rational(given: object, what: str) -> Rational:
    text = as_text(given, what)
    if isinstance(given, Enclosure) and ".." in text:
        raise InputError(f"{what} must be one rational number; pass the Enclosure's low or high")
    numerator, slash, denominator = text.lower().replace("−", "-").partition("/")
    value = parse_decimal(numerator, text, what)
    if not slash:
        return value
    divisor = parse_decimal(denominator, text, what)
    if divisor == 0:
        raise InputError(f"{what}: {quoted(text)} divides by zero")
    return value / divisor


def parse_real(given: object, what: str, balls: bool, intervals: bool = False) -> NamedReal:
    text = as_text(given, what).strip().lower()
    if text in INFINITIES:
        return NamedReal("inf")
    if ".." in text and "..." not in text:
        low, high = (parse_rational(end, what) for end in text.split("..", 1))
        if not intervals:
            raise InputError(f"{what}: {quoted(text)} is an interval, which needs run with {parameter('balls', True)}")
        if low > high:
            raise InputError(f"{what}: the interval {quoted(text)} ends before it begins")
        number = exactly(low) if low == high else NamedReal(f"{low}..{high}", interval=Enclosure(low, high))
    elif root := ROOT.fullmatch(text):
        square = parse_rational(root[1] or root[2] or "", what)
        if square < 0:
            raise InputError(f"{what}: {quoted(text)} is not a real number")
        guess = Rational(isqrt(square.numerator), isqrt(square.denominator))
        number = exactly(guess) if guess * guess == square else NamedReal(f"sqrt({square})", square=square)
    elif text in ("pi", "π", "e"):
        number = NamedReal("e" if text == "e" else "pi")
    elif re.search(r"sqrt|√|pi|π", text):
        raise InputError(f"{what}: {quoted(text)} is a formula; an irrational is pi, e or one root such as sqrt(1/50)")
    else:
        number = exactly(parse_rational(text, what))
    if number.exact is None and not balls:
        raise InputError(f"{what}: {quoted(text)} is not one rational number, so it needs {parameter('balls', True)}")
    return number


def parse_alpha(given: Given, balls: bool = False, intervals: bool = False) -> NamedReal:
    alpha = parse_real(given, parameter("alpha"), balls, intervals)
    if alpha.infinite or alpha.bounds().low < 0:
        raise InputError(f"{parameter('alpha')} must be finite and at least 0, not {quoted(alpha.name)}")
    return alpha


def parse_share(given: Given, what: str, balls: bool = False, intervals: bool = False) -> NamedReal:
    """β, or the y of a state."""
    share = parse_real(given, what, balls, intervals)
    if share.infinite or not 0 < share.bounds().low <= share.bounds().high <= 1:
        raise InputError(f"{what} must lie in (0, 1], and {quoted(share.name)} does not")
    return share


def parse_ratios(
    given: str | Iterable[Given], what: str, balls: bool, intervals: bool = False, zero_first: bool = False
) -> list[NamedReal]:
    if isinstance(given, str):
        text = given.strip()
        text = text[1:-1] if text[:1] + text[-1:] in ("()", "[]", "{}") else text
        given = text.strip().removesuffix(",").split(",") if text.strip() else []
    ratios = []
    for position, item in enumerate(items_of(given, what, 'a list, or a string such as "2,1/20"', MAX_RATIOS), 1):
        place = f"{what}, entry {position}"
        ratio = parse_real(item, place, balls, intervals)
        if not ratio.infinite and ratio.bounds().low <= 0 and not (zero_first and position == 1 and ratio.exact == 0):
            raise InputError(
                f"{place}: a ratio must be positive or inf, not {quoted(ratio.name)} "
                "(r₀ = 0 is part of the base state, and commas separate ratios)"
            )
        ratios.append(ratio)
    if not ratios:
        raise InputError(f"{what} needs at least one ratio")
    return ratios
