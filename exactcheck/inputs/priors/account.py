"""From values and weights to a prior, with an account of every row."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from exactcheck.decimals import as_decimal, brief
from exactcheck.errors import InputError
from exactcheck.inputs.numbers import parse_rational, quoted
from exactcheck.trade.arithmetic import ONE, ZERO, Rational
from exactcheck.trade.second_best import Prior

from . import names
from .limits import check_bits
from .options import Options


class Point(NamedTuple):
    place: str
    value: Rational
    weight: Rational = ONE


@dataclass(frozen=True)
class Column:
    number: int  # The first column is number 1.
    name: str | None


@dataclass(frozen=True)
class Origin:
    source: str
    weighted: bool  # Otherwise each row is one observation.
    header_line: int | None = None
    value_column: Column | None = None
    weight_column: Column | None = None
    decimal_values: bool = False  # At least one was typed as a decimal.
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
    """Collects the notes for the user, and counts the dropped rows by reason, while one prior is read."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.notes: list[str] = []
        self.dropped: Counter[str] = Counter()

    def drop_missing(self, place: str, what: str, cell: object) -> None:
        is_users_word = isinstance(cell, str) and cell.strip().lower() in self.options.missing
        if not (self.options.skip_missing or is_users_word):
            raise InputError(f"{place}: {what}; --skip-missing leaves such rows out")
        self.dropped["missing"] += 1

    def without_codes(self, points: list[Point], weighted: bool) -> list[Point]:
        """A code such as -99 is compared as a number, because a program may have saved it as -99.0."""
        codes = set()
        for word in self.options.missing:
            with suppress(InputError):
                codes.add(parse_rational(word, ""))
        kept = [point for point in points if point.value not in codes and not (weighted and point.weight in codes)]
        self.dropped["missing"] += len(points) - len(kept)
        return kept

    def as_masses(self, points: list[Point], name: str) -> list[Point]:
        """Take the differences of a cumulative column. The name F may also stand for a frequency."""
        if not names.is_cumulative(name) and max(point.weight for point in points) not in (1, 100):
            return points
        ordered = sorted(points, key=lambda point: (point.value, point.weight))
        steps = pairwise([ZERO, *(point.weight for point in ordered)])
        masses = [point._replace(weight=high - low) for point, (low, high) in zip(ordered, steps, strict=True)]
        fall = next((point for point in masses if point.weight < 0), None)
        last, total = ordered[-1].weight, sum(point.weight for point in points)
        is_cut_short = last < 1 and 20 * total > 21  # As masses, these would add up to too much.
        rises_to_whole = not fall and ordered[0].weight < last and (last in (1, 100) or is_cut_short)
        if names.says_cumulative(name) or (names.is_cumulative(name) and rises_to_whole):
            if fall:
                remedy = "Choose a column of plain weights or of P(value ≤ x), or rename this one if it holds weights"
                raise InputError(f"{fall.place}: {quoted(name)} is cumulative, but falls as the value rises. {remedy}")
            self.notes.append(f"{quoted(name)} is cumulative, so its differences were taken as the weights")
            return masses
        if rises_to_whole or names.is_cumulative(name):
            self.notes.append("the weights were read as they stand. If they are cumulative, name their column cdf")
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
        negatives = [brief(value) for value in prior if value < 0]
        if 0 < len(negatives) < min(4, len(prior)):
            advice = f"If it is a code for a missing value, give --missing={','.join(negatives)}"
            self.notes.append(f"{negatives[0]} was read as a value, although it is negative. {advice}")
        if not origin.weighted:
            self.notes.append(f"{total} observed values were normalised to equal weights")
        elif total != 1:
            shown = as_decimal(total) if origin.decimal_weights else brief(total)
            self.notes.append(f"the weights add up to {shown}, so they were normalised")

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
