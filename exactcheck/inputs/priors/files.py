"""A prior in a CSV or TSV file."""

import re
from pathlib import Path

from exactcheck.parameters import parameter

from ..numbers import quoted
from . import doubts
from .account import Column, Origin, Point, PriorAsRead
from .cells import NUMBER, are_probabilities, is_dropped, is_number, read_cell, read_cells
from .columns import choose_columns
from .names import CURRENCY, LIKE_DOLLAR, is_one_name
from .options import Options
from .rows import COMMENT, UNSPLIT, Row, find_separator, read_lines
from .table import Table

MIXED_NUMBER = re.compile(r"-?\d+ \d{1,3}/[1-9]\d{0,2}")
VALUE_AND_COUNT = re.compile(rf"(?:[-+ ]|{LIKE_DOLLAR})*\d+,(0|[1-9]\d*)%?")


def is_plausible_table(table: Table, rows: list[Row]) -> bool:
    under_one_name = table.title and is_one_name(table.title)
    if are_probabilities(table.column(1)):
        return "%" in rows[0].text or not under_one_name
    in_thousands = all(NUMBER["."].fullmatch(row.text) for row in rows)
    if under_one_name or in_thousands or not all(VALUE_AND_COUNT.fullmatch(row.text) for row in rows):
        return False
    values = [read_cell(row.cells[0], ".", table.place(row)) for row in rows if table.title]
    return sorted(set(values)) in (values, values[::-1])  # Observations are seldom in order.


def has_one_number_a_line(table: Table) -> bool:
    """`1,5`, `1,200`, `1 200` and `1 1/2` may be one number or two columns."""
    rows = [row for row in table.rows if row.has_number]
    split = [row for row in rows if len(row.cells) > 1]
    texts = (CURRENCY.sub("₹", row.text) for row in split)
    could_be = (MIXED_NUMBER.fullmatch(text) or (is_number(text) and not re.search("[/eE]", text)) for text in texts)
    if table.sep not in ", " or not split or not all(could_be):
        return False
    if len(table.chosen) == 2 or (table.chosen in ([2], ["2"]) and " " not in split[0].cells[0]):
        return False
    if table.has_names and (table.chosen or not any(re.search(r",0\d+$", row.text) for row in split)):
        return False
    commas, example, flag = table.sep == ",", quoted(split[0].text), parameter("decimal_comma", True)
    is_vouched = table.options.decimal_comma or (not commas and (table.header or table.title))
    if doubts.PRICE.search(split[0].text) or (is_vouched and (commas or all(is_number(row.text) for row in rows))):
        table.note(f"{example} was read as one number; {table.choice(0, 1)} reads two columns")
        return True
    if is_plausible_table(table, rows):
        table.note(f"{example} was read as two columns" + f", not as a decimal comma ({flag})" * commas)
        return False
    other = f"Give {flag} for decimals, and no comma for thousands" if commas else "Write it without a space"
    raise table.error(split[0], f"{example} is ambiguous. {other}. For a value and a weight, give {table.choice(0, 1)}")


def open_table(path: Path, options: Options) -> Table:
    lines = read_lines(path)
    if lines and (declared := re.fullmatch(r'"?sep=([^"\n])"?\s*', lines[0], re.I)):
        return Table(path, ["\n", *lines[1:]], declared[1], options)
    table = Table(path, lines, find_separator(lines), options)
    if has_one_number_a_line(table):
        notes, table = table.notes, Table(path, lines, UNSPLIT, options)
        table.notes += notes
    wants_more = table.chosen not in ([], [1], ["1"]) and not table.is_named
    if wants_more and all(len(row.cells) == 1 for row in table.rows):  # `Price, EUR`, or 2 of `EUR 10`
        return Table(path, lines, UNSPLIT if "," in str(table.chosen[0]) else " ", options)
    return table


def rows_kept(table: Table, columns: list[int]) -> list[Row]:
    table.dropped.update("comment" if COMMENT.match(row.text) else "blank" for row in table.body if not row.cells)
    for row in table.outside:
        cells = row.cells or row.text.split(table.sep)
        if any(is_number(cell.strip(' "')) for i, cell in enumerate(cells) if i in columns):
            table.dropped["comment" if COMMENT.match(row.text) else "title"] += 1
    return [row for row in table.rows if not is_dropped(map(row.cell, columns), table.place(row), table)]


def read_file(path: Path, options: Options) -> PriorAsRead:
    table = open_table(path, options)
    doubts.check_quotes(table)
    columns = choose_columns(table)
    doubts.check_columns(table, columns)

    rows = rows_kept(table, columns)
    places: dict[str, str] = {}
    for row in rows:
        places.update((cell, table.place(row)) for i in columns if (cell := row.cells[i]) not in places)
    numbers = read_cells(places, table.sep, table)
    points = [Point(table.place(row), *(numbers[row.cells[i]] for i in columns)) for row in rows]
    if len(columns) == 2:
        doubts.check_weights(table, columns, rows, [point.weight for point in points])
    if rows[1:]:
        doubts.check_totals(table, columns, rows, [point.value for point in points])

    decimals = [any("/" not in row.cells[i] and numbers[row.cells[i]].denominator > 1 for row in rows) for i in columns]
    value, weight = [*(Column(i + 1, table.name(i) or None) for i in columns), None][:2]
    line = table.header.line if table.header else None
    return table.close(points, Origin(str(path), bool(weight), line, value, weight, *decimals))
