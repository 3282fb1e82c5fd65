"""A prior in a CSV or TSV file. docs/priors.md has the rules."""

import re
from collections.abc import Iterable
from pathlib import Path

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import quoted
from exactcheck.trade.arithmetic import ONE, Rational

from .cells import CURRENCY, decimal_mark, is_missing, read_cell
from .columns import choose_columns, holds_probabilities
from .limits import MAX_READ_BITS, common_bits
from .reading import Column, Entry, Origin, Reading, Request, as_reading
from .records import UNSPLIT, Row, find_separator, read_lines
from .splits import has_one_number_a_line
from .table import Table, check_body, check_heading, find_table

TOTAL = re.compile(r"(grand |sub)?totals?:?|summe:?|gesamt:?", re.I)
SUMMARY = re.compile(r"(.{,30} )?(total|sum)( .{,30}|:)?|(mean|average|median|all):?", re.I)


def open_table(path: Path, request: Request) -> Table:
    lines = read_lines(path)
    if lines and (declared := re.fullmatch(r'"?sep=([^"\n])"?\s*', lines[0], re.I)):
        return find_table(path, ["\n", *lines[1:]], declared[1], request)
    table = find_table(path, lines, find_separator(path, lines), request)
    return find_table(path, lines, UNSPLIT, request) if has_one_number_a_line(table, request) else table


def complete_rows(table: Table, columns: list[int], request: Request) -> list[Row]:
    rows = []
    for row in table.rows:
        for what, column in zip(("value", "weight"), columns, strict=False):
            if is_missing(cell := row.cell(column)):
                why = f"{quoted(cell)} is not a number" if cell else "its cell is empty"
                request.drop_missing(table.place(row), f"the {what} is missing: {why}")
                break
        else:
            rows.append(row)
    return rows


def read_numbers(table: Table, rows: list[Row], columns: list[int], request: Request) -> dict[str, Rational]:
    places: dict[str, str] = {}
    for row in rows:
        for column in columns:
            if row.cells[column] not in places:
                places[row.cells[column]] = table.place(row)
    mark = decimal_mark(places, table.separator, request)
    numbers, bits = {}, 0
    for cell, place in places.items():
        numbers[cell] = number = read_cell(cell, mark, place)
        bits += number.numerator.bit_length() + number.denominator.bit_length()
        if bits > MAX_READ_BITS:
            raise InputError(f"{place}: the numbers so far are past the limit of {MAX_READ_BITS:,} bits")
    return numbers


def check_weights(table: Table, rows: list[Row], column: int, numbers: dict[str, Rational], request: Request) -> None:
    for row in rows:
        if numbers[cell := row.cells[column]] < 0:
            raise table.error(row, f"the weight {quoted(cell)} is negative")
        if CURRENCY.search(cell) and not table.header and not request.columns:
            raise table.error(row, f"the weight {quoted(cell)} is money; choose the columns with {request.flag}")
    positive = [row for row in rows if numbers[row.cells[column]]]
    plain = [row for row in positive if "%" not in row.cells[column]]
    if 0 < len(plain) < len(positive) and not holds_probabilities(table, column):
        raise table.error(plain[0], "this weight has no % sign although others do, so its scale is ambiguous")


def check_totals(table: Table, rows: list[Row], values: list[Rational], request: Request) -> None:
    """A row that sums up the others is no observation."""
    if len(rows) < 2:
        return
    *others, last = rows
    label = next(i for i, cell in enumerate(last.cells) if cell)
    suspects = [row for row in rows if TOTAL.fullmatch(row.cells[0])]
    if SUMMARY.fullmatch(last.cells[label]) and all(row.cell(label) != last.cells[label] for row in others):
        suspects.append(last)
    is_sum = common_bits(list(set(values)), 1000) <= 1000 and sum(values) == 2 * values[-1] != 0
    if is_sum and len(rows) > 2:
        if not last.cells[0] and all(row.cells[0] for row in others):
            suspects.append(last)
        elif len(rows) > 3:
            request.notes.append(f"line {last.line} was read as data, although its value is the sum of those above")
    if suspects:
        cause = f"{quoted(suspects[0].text)} seems to sum up other rows; delete it, or give it another label"
        raise table.error(suspects[0], cause)


def has_decimals(cells: Iterable[str], numbers: dict[str, Rational]) -> bool:
    return any("/" not in cell and numbers[cell].denominator > 1 for cell in cells)


def read_file(path: Path, request: Request) -> Reading:
    table = open_table(path, request)
    check_heading(table, request)
    columns = choose_columns(table, request)
    check_body(table, columns, request)
    rows = complete_rows(table, columns, request)
    numbers = read_numbers(table, rows, columns, request)
    value, weight = columns[0], columns[1] if columns[1:] else None
    if weight is not None:
        check_weights(table, rows, weight, numbers, request)
    entries = [Entry(numbers[row.cells[value]], ONE if weight is None else numbers[row.cells[weight]]) for row in rows]
    origin = Origin(
        source=str(path),
        weighted=weight is not None,
        header_line=table.header.line if table.header else None,
        value_column=Column(value + 1, table.name(value) or None),
        weight_column=None if weight is None else Column(weight + 1, table.name(weight) or None),
        decimal_values=has_decimals((row.cells[value] for row in rows), numbers),
        decimal_weights=weight is not None and has_decimals((row.cells[weight] for row in rows), numbers),
    )
    check_totals(table, rows, [entry.value for entry in entries], request)
    return as_reading(entries, origin, request)
