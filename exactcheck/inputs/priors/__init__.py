"""Priors as people save them: a value and a weight on each row, or one column of observed values."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from exactcheck.display.numbers import brief
from exactcheck.errors import InputError
from exactcheck.inputs.numbers import Given, parse_rational, quoted
from exactcheck.trade.arithmetic import ZERO, Rational
from exactcheck.trade.second_best import Prior

from .cells import read_numbers
from .limits import MAX_BITS, common_bits
from .sheet import NUMERIC, Row, Sheet, read_sheet

WEIGHT = re.compile(r"prob|count|weight|freq|mass|share|percent|pmf|%|^(p|f|n|w|pr)(_?[sb])?(\(.*\))?$")
VALUE = re.compile(r"val|price|cost|bid|ask|type|wtp|wta|observ|amount|^(v|x|s|b|seller|buyer)$")
INDEX = re.compile(r"^(|id|index|row|no\.?|#|unnamed: 0)$")
CUMULATIVE = re.compile(r"(?i:cdf|cumul)|^F(_?[SB])?(\(.*\))?$")


class Reading(NamedTuple):
    prior: Prior
    notes: list[str]  # every interpretation that the user should know of


def choose_columns(sheet: Sheet) -> list[int]:
    """The column of the values, and that of the weights if there is one."""
    width = max(len(row.cells) for row in sheet.rows)
    header = sheet.header or Row(0, [])
    if not header.cells:
        widest = next(row for row in sheet.rows if len(row.cells) == width)
        if width > 2:
            raise sheet.error(
                widest.line, f"there are {width} columns, where a value and at most one weight are expected. Name "
                "the columns in a header line, or separate them by semicolons if these are decimal commas",
            )  # fmt: skip
        return list(range(width))
    names = [name.lower() for name in header.cells]
    columns = [i for i, name in enumerate(names) if not INDEX.match(name)] or list(range(len(names)))
    numeric = [i for i in columns if any(any(map(NUMERIC.fullmatch, row.cells[i : i + 1])) for row in sheet.rows)]
    cumulative = [i for i in columns if CUMULATIVE.search(header.cells[i])]
    weights = [i for i in columns if WEIGHT.search(names[i]) and i not in cumulative]
    values = [i for i in numeric if VALUE.search(names[i]) and i not in weights + cumulative]
    if len(values) == 1 and (len(weights) == 1 or (not weights and numeric == values)):
        return values + weights
    if cumulative:
        name = quoted(header.cells[cumulative[0]])
        raise sheet.error(header.line, f"{name} names a cumulative column; give each value's own `probability`")
    if len(columns) == 1 and not weights:
        sheet.notes.append(f"{quoted(header.cells[columns[0]])} on line {header.line} was read as a header")
        return columns
    if len(columns) == 2 and len(weights) == 1:
        return [*(i for i in columns if i not in weights), *weights]
    if len(columns) == 2 and not weights and columns[1] not in values:
        sheet.notes.append(
            f"{quoted(header.cells[columns[1]])} was read as the weight of {quoted(header.cells[columns[0]])}"
        )
        return columns
    listed = ", ".join(map(quoted, header.cells[:8]))
    raise sheet.error(header.line, f"the columns {listed} are ambiguous; name one `value` and one `probability`")


def normalised(entries: Iterable[tuple[Rational, Rational]], name: str, notes: list[str], observed: bool) -> Reading:
    pairs = list(entries)
    if common_bits([ZERO, *(weight for _, weight in pairs)], MAX_BITS) > MAX_BITS:
        raise InputError(f"{name}: the weights' common denominator is past the limit of {MAX_BITS:,} bits")
    masses: dict[Rational, Rational] = defaultdict(Rational)
    for value, weight in pairs:
        if weight:
            masses[value] += weight
    total = sum(masses.values(), ZERO)
    if not total:
        raise InputError(f"{name}: no value has a positive weight")
    if observed:
        notes.append(f"{total} observed values were normalised to equal weights")
    elif total != 1:
        notes.append(f"the weights add up to {brief(total)}, so they were normalised")
    return Reading({value: masses[value] / total for value in sorted(masses)}, [f"{name}: {note}" for note in notes])


def read_file(path: Path) -> Reading:
    sheet = read_sheet(path)
    columns = choose_columns(sheet)
    table = read_numbers(sheet, columns)
    if len(columns) == 1:
        return normalised(((value, Rational(1)) for (value,) in table), str(path), sheet.notes, True)
    for row, (_, weight) in zip(sheet.rows, table, strict=True):
        if weight < 0:
            raise sheet.error(row.line, f"the weight {brief(weight)} is negative")
    percent = ["%" in row.cells[columns[1]] for row, (_, weight) in zip(sheet.rows, table, strict=True) if weight]
    if any(percent) and not all(percent) and sum(weight for _, weight in table) != 1:
        line = next(
            row.line for row, (_, w) in zip(sheet.rows, table, strict=True) if w and "%" not in row.cells[columns[1]]
        )
        raise sheet.error(line, "this weight has no % sign although others do, so its scale is ambiguous")
    if not sheet.header and not any(percent) and all("%" in row.cells[0] for row in sheet.rows):
        raise sheet.error(sheet.rows[0].line, "it is ambiguous which column holds the values; add a header line")
    return normalised(((value, weight) for value, weight in table), str(path), sheet.notes, False)


def read_prior(source: str | Path | Mapping[Given, Given], side: str) -> Reading:
    if isinstance(source, str | Path):
        return read_file(Path(source))
    entries = [(parse_rational(value, side), parse_rational(weight, side)) for value, weight in source.items()]
    if any(weight < 0 for _, weight in entries):
        raise InputError(f"{side}: a weight is negative")
    return normalised(entries, side, [], False)
