"""From values and weights to a prior and its account."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from exactcheck.decimals import as_decimal, brief
from exactcheck.errors import InputError
from exactcheck.trade.arithmetic import ONE, ZERO, Rational
from exactcheck.trade.second_best import Prior

from ..numbers import parse_rational, quoted
from . import names
from .limits import check_bits
from .options import Options


class Point(NamedTuple):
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
    weighted: bool  # or each row is one observation
    header_line: int | None = None
    value_column: Column | None = None
    weight_column: Column | None = None
    decimal_values: bool = False  # any, as typed
    decimal_weights: bool = False


@dataclass(frozen=True, kw_only=True)
class Account(Origin):
    rows_used: int
    rows_dropped: int
    dropped: dict[str, int]
    lowest: Rational
    highest: Rational
    mean: Rational


class PriorAsRead(NamedTuple):
    prior: Prior
    account: Account
    notes: list[str]


class Ledger:
    """Notes, and the dropped rows by reason."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.notes: list[str] = []
        self.note = self.notes.append
        self.dropped: Counter[str] = Counter()

    def without_codes(self, points: list[Point], weighted: bool) -> list[Point]:
        """The code -99 may be saved as -99.0."""
        codes = set()
        for word in self.options.missing:
            with suppress(InputError):
                codes.add(parse_rational(word, ""))
        kept = [point for point in points if point.value not in codes and not (weighted and point.weight in codes)]
        self.dropped["missing"] += len(points) - len(kept)
        return kept

    def as_masses(self, points: list[Point], name: str) -> list[Point]:
        """A cumulative column's differences. F may also mean frequency."""
        ordered = sorted(points, key=lambda point: point[1:])
        steps = zip(ordered, [ZERO, *(point.weight for point in ordered)], strict=False)
        masses = [point._replace(weight=point.weight - below) for point, below in steps]
        fall = next((point for point in masses if point.weight < 0), None)
        last = ordered[-1].weight
        is_cut_short = last < 1 and 20 * sum(point.weight for point in points) > 21  # too much in all for masses
        rises_to_whole = not fall and ordered[0].weight < last and (last in (1, 100) or is_cut_short)
        if names.says_cumulative(name) or (names.is_cumulative(name) and rises_to_whole):
            if fall:
                raise InputError(f"{fall.place}: {quoted(name)} is cumulative, but falls. Rename it if it is not")
            self.note(f"{quoted(name)} is cumulative, so its differences are the weights")
            return masses
        if rises_to_whole or names.is_cumulative(name):
            self.note("if the weights are cumulative, name their column cdf")
        return points

    def close(self, points: list[Point], origin: Origin) -> PriorAsRead:
        points = self.without_codes(points, origin.weighted)
        if negative := next((point for point in points if point.weight < 0), None):
            raise InputError(f"{negative.place}: the weight {brief(negative.weight)} is negative")
        if not any(point.weight for point in points):
            raise InputError(f"{origin.source}: {'no value has a positive weight' if points else 'it holds no value'}")
        check_bits({point.weight for point in points}, origin.source, "weights")
        if origin.weight_column:
            points = self.as_masses(points, origin.weight_column.name or "")
        used = [point for point in points if point.weight]
        check_bits({point.value for point in used}, origin.source, "values")

        masses: dict[Rational, Rational] = defaultdict(Rational)
        for point in used:
            masses[point.value] += point.weight
        total = sum(masses.values(), ZERO)
        prior = {value: masses[value] / total for value in sorted(masses)}
        if not origin.weighted:
            self.note(f"{total} observed values were normalised to equal weights")
        elif total != 1:
            shown = as_decimal(total) if origin.decimal_weights else brief(total)
            self.note(f"the weights add up to {shown}, so they were normalised")

        dropped = self.dropped + Counter(zero_weight=len(points) - len(used))
        account = Account(
            **vars(origin),
            rows_used=len(used),
            rows_dropped=dropped.total(),
            dropped=dict(dropped),
            lowest=min(prior),
            highest=max(prior),
            mean=sum((value * mass for value, mass in prior.items()), ZERO),
        )
        return PriorAsRead(prior, account, [f"{origin.source}: {note}" for note in self.notes])
