"""A prior in a CSV or TSV file. docs/priors.md has the rules."""

import re
from pathlib import Path

from exactcheck.inputs.numbers import quoted

from . import doubts
from .account import Column, Origin, Point, PriorAsRead
from .cells import is_number, read_cells
from .columns import choose_columns
from .options import Options
from .rows import COMMENT, UNSPLIT, Row, find_separator, read_lines
from .splits import has_one_number_a_line
from .table import Table


def open_table(path: Path, options: Options) -> Table:
    lines = read_lines(path)
    if lines and (declared := re.fullmatch(r'"?sep=([^"\n])"?\s*', lines[0], re.I)):
        return Table(path, ["\n", *lines[1:]], declared[1], options)
    table = Table(path, lines, find_separator(path, lines), options)
    if not has_one_number_a_line(table):
        return table
    unsplit = Table(path, lines, UNSPLIT, options)
    unsplit.notes = table.notes
    return unsplit


def complete_rows(table: Table, columns: list[int]) -> list[Row]:
    """The rows that have all their numbers. Any other that has a number in these columns is counted as dropped."""
    if long := next((row for row in table.rows if "\n" in row.text), None):
        table.notes.append(f"the row on line {long.line} has a quoted cell that runs over several lines")
    table.dropped.update("comment" if COMMENT.match(row.text) else "blank" for row in table.body if not row.cells)
    for row in table.outside:
        cells = row.cells or row.text.split(table.separator)
        if any(is_number(cell.strip(' "')) for i, cell in enumerate(cells) if i in columns):
            table.dropped["comment" if COMMENT.match(row.text) else "title"] += 1
    rows = []
    for row in table.rows:
        for what, column in zip(("value", "weight"), columns, strict=False):
            if table.options.is_missing(cell := row.cell(column)):
                why = f"{quoted(cell)} is not a number" if cell else "its cell is empty"
                table.drop_missing(table.place(row), f"the {what} is missing: {why}", cell)
                break
        else:
            rows.append(row)
    return rows


def read_file(path: Path, options: Options) -> PriorAsRead:
    table = open_table(path, options)
    columns = choose_columns(table)
    doubts.check_top(table, columns)
    doubts.check_columns(table, columns)

    rows = complete_rows(table, columns)
    places: dict[str, str] = {}
    for row in rows:
        places.update((cell, table.place(row)) for i in columns if (cell := row.cells[i]) not in places)
    numbers = read_cells(places, table.separator, table)
    points = [Point(table.place(row), *(numbers[row.cells[i]] for i in columns)) for row in rows]
    if len(columns) == 2:
        doubts.check_weights(table, columns, rows, [point.weight for point in points])
    doubts.check_totals(table, columns, rows, [point.value for point in points])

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
    return table.close(points, origin)
