"""Which row is the header. docs/priors.md has the rules."""

from itertools import dropwhile

from .cells import is_number
from .names import YEAR, ends_in_value, is_known, is_one_name, loosely
from .options import Options
from .rows import Row, filled_columns


def is_named(row: Row, options: Options) -> bool:
    """Whether the row has the names that the user gave. Of numbers, only years and pandas' 0, 1, … are names."""
    if all(map(is_number, row.cells)) and not row.may_be_numeric_names:
        return False
    given = [loosely(column) for column in options.columns if isinstance(column, str)]
    names = {name for name in given if not name.isdecimal() or name == "0" or YEAR.fullmatch(name)}
    cells = set(map(loosely, row.cells))
    return bool(names) and (names <= cells or ",".join(given) in cells)


def evidence(cells: list[str]) -> int:
    """A known name counts 2. A letter may be a mark among the data, and a lone phrase a title, so they count 1."""
    known = [cell for cell in cells if is_known(cell) or (ends_in_value(cell) and is_one_name(cell))]
    return max((1 if len(cell) == 1 or (cells == [cell] and " " in cell) else 2 for cell in known), default=0)


def is_data(row: Row, rows: list[Row], numeric: list[Row], options: Options) -> bool:
    """`Cy,x` between `Bo,20` and `Di,30` is data, but `item,v` under `Year,2026` begins a table."""
    words = [cell for cell in row.filled if not options.is_missing(cell)]
    if row.has_number or (words != row.filled and evidence(words) < 2):
        return True
    above = [other for other in rows if other.line < row.line and other.cells]
    above = list(dropwhile(lambda other: len(other.filled) < len(row.filled), above))  # Narrower ones are titles.
    below = next((other for other in numeric if other.line > row.line), row)
    if not above or below.begins_with_number:
        return False
    is_set_apart = len(above) == 1 or row.line - above[-1].line > below.line - row.line > 0
    return not (is_set_apart and (evidence(words) == 2 or any(YEAR.search(other.text) for other in above)))


def last_paragraph(candidates: list[Row], rows: list[Row]) -> list[Row]:
    blanks = [row.line for row in rows if not row.cells]
    return [row for row in candidates if not any(row.line < blank < candidates[-1].line for blank in blanks)]


def find_header(rows: list[Row], options: Options) -> Row | None:
    numeric = [row for row in rows if row.has_number]
    start, columns = numeric[0].line, filled_columns(numeric)
    end = next((row.line for row in numeric if row.begins_with_number), rows[-1].line)
    # A title has one cell, and a header reaches the second column if there is one.
    wide = [row for row in rows if any(row.cells[columns[:2][-1] :])]
    if named := [row for row in wide if (row.line <= end or not row.has_number) and is_named(row, options)]:
        return named[0]
    worded = [row for row in wide if row.line < end and not is_data(row, rows, numeric, options)]
    above = last_paragraph([row for row in worded if row.line < start], rows)
    for candidates in above[::-1], [row for row in worded if row.line > start]:
        if any(evidence(row.filled) for row in candidates):
            return max(candidates, key=lambda row: evidence(row.filled))
    return above[0 if columns[1:] else -1] if above else None
