"""What the user asked for, and the account that we give of what was read."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from exactcheck.display.numbers import as_decimal, brief
from exactcheck.errors import InputError
from exactcheck.trade.arithmetic import ONE, ZERO, Rational
from exactcheck.trade.second_best import Prior

from .limits import MAX_BITS, common_bits


@dataclass
class Request:
    """One side's options, and the notes and dropped rows that reading it has given so far."""

    side: str
    columns: list[str | int]  # the value's and perhaps the weight's, or none to go by the header
    decimal_comma: bool = False
    skip_missing: bool = False
    notes: list[str] = field(default_factory=list)
    dropped: Counter[str] = field(default_factory=Counter)  # by reason

    @property
    def flag(self) -> str:
        return f"--{self.side}-columns"

    def drop_missing(self, place: str, what: str) -> None:
        if not self.skip_missing:
            raise InputError(f"{place}: {what}; --skip-missing leaves such rows out")
        self.dropped["missing"] += 1


class Entry(NamedTuple):
    place: str
    value: Rational
    weight: Rational = ONE


@dataclass(frozen=True)
class Column:
    number: int  # from 1
    name: str | None


@dataclass(frozen=True)
class Origin:
    source: str
    weighted: bool  # or else each row is one observation
    header_line: int | None = None
    value_column: Column | None = None
    weight_column: Column | None = None
    decimal_values: bool = False  # whether any was typed as a decimal
    decimal_weights: bool = False


@dataclass(frozen=True, kw_only=True)
class Account(Origin):
    rows_used: int
    rows_dropped: int
    dropped: dict[str, int]
    lowest: Rational
    highest: Rational
    mean: Rational


class Reading(NamedTuple):
    prior: Prior
    account: Account
    notes: list[str]  # every interpretation that the user should know of


def as_reading(entries: list[Entry], origin: Origin, request: Request) -> Reading:
    if negative := next((entry for entry in entries if entry.weight < 0), None):
        raise InputError(f"{negative.place}: the weight {brief(negative.weight)} is negative")
    used = [entry for entry in entries if entry.weight]
    if not used:
        raise InputError(f"{origin.source}: {'no value has a positive weight' if entries else 'it holds no value'}")
    for what, numbers in ("weights", {entry.weight for entry in used}), ("values", {entry.value for entry in used}):
        if common_bits(list(numbers), MAX_BITS) > MAX_BITS:
            raise InputError(
                f"{origin.source}: over a common denominator the {what} are past the size limit of {MAX_BITS:,} bits; "
                "round them"
            )
    masses: dict[Rational, Rational] = defaultdict(Rational)
    for entry in used:
        masses[entry.value] += entry.weight
    total = sum(masses.values(), ZERO)
    prior = {value: masses[value] / total for value in sorted(masses)}
    if not origin.weighted:
        request.notes.append(f"{total} observed values were normalised to equal weights")
    elif total != 1:
        shown = as_decimal(total) if origin.decimal_weights else brief(total)
        request.notes.append(f"the weights add up to {shown}, so they were normalised")
    dropped = request.dropped + Counter(zero_weight=len(entries) - len(used))
    account = Account(
        **vars(origin),
        rows_used=len(used),
        rows_dropped=sum(dropped.values()),
        dropped=dict(dropped),
        lowest=min(prior),
        highest=max(prior),
        mean=sum((value * mass for value, mass in prior.items()), ZERO),
    )
    return Reading(prior, account, [f"{origin.source}: {note}" for note in request.notes])
