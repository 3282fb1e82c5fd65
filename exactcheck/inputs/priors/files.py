"""A prior in a CSV or TSV file. docs/priors.md has the rules."""

import re
from pathlib import Path

from exactcheck.inputs.numbers import quoted

from . import doubts
from .cells import is_missing, read_cells
from .columns import choose_columns
from .reading import Column, Entry, Origin, Reading, Request, as_reading
from .records import UNSPLIT, Row, find_separator, read_lines
from .splits import has_one_number_a_line
from .table import Table, find_table


def open_table(path: Path, request: Request) -> Table:
    lines = read_lines(path)
    if lines and (declared := re.fullmatch(r'"?sep=([^"\n])"?\s*', lines[0], re.I)):
        return find_table(path, ["\n", *lines[1:]], declared[1], request)
    table = find_table(path, lines, find_separator(path, lines), request)
    return find_table(path, lines, UNSPLIT, request) if has_one_number_a_line(table, request) else table


def complete_rows(table: Table, columns: list[int], request: Request) -> list[Row]:
    if long := next((row for row in table.rows if "\n" in row.text), None):
        request.notes.append(f"the row on line {long.line} has a quoted cell that runs over several lines")
    request.dropped.update("comment" if row.is_comment else "blank" for row in table.body if not row.cells)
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


def read_file(path: Path, request: Request) -> Reading:
    table = open_table(path, request)
    doubts.check_heading(table, request)
    if not table.header:
        doubts.check_first_row(table, request)
    columns = choose_columns(table, request)
    if len(columns) == 2 and not table.header and not request.columns:
        doubts.check_unnamed_pair(table, columns, request)
    doubts.check_widths(table, columns)
    doubts.check_sides(table, request)

    rows = complete_rows(table, columns, request)
    places: dict[str, str] = {}
    for row in rows:
        places.update((cell, table.place(row)) for i in columns if (cell := row.cells[i]) not in places)
    numbers = read_cells(places, table.separator, request)
    entries = [Entry(table.place(row), *(numbers[row.cells[i]] for i in columns)) for row in rows]
    if len(columns) == 2:
        doubts.check_percentages(table, rows, columns[1])
    doubts.check_totals(table, rows, [entry.value for entry in entries], request)

    def has_decimals(column: int) -> bool:
        return any("/" not in row.cells[column] and numbers[row.cells[column]].denominator > 1 for row in rows)

    value, *weight = (Column(i + 1, table.name(i) or None) for i in columns)
    origin = Origin(
        source=str(path),
        weighted=bool(weight),
        header_line=table.header.line if table.header else None,
        value_column=value,
        weight_column=weight[0] if weight else None,
        decimal_values=has_decimals(columns[0]),
        decimal_weights=any(map(has_decimals, columns[1:])),
    )
    return as_reading(entries, origin, request)
