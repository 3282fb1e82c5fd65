"""Which row is the header. docs/priors.md has the three rules."""

from .cells import is_number
from .names import YEAR, ends_in_value, is_known, is_one_name, is_row_label, loosely
from .options import Options
from .rows import Row, counts_up, filled_columns


def is_named(row: Row, options: Options) -> bool:
    """Whether the row has the names that the user gave. Of numbers, only years and pandas' 0, 1, … are names."""
    if all(map(is_number, row.cells)) and not row.may_be_numeric_names:
        return False
    given = [loosely(column) for column in options.columns if isinstance(column, str)]
    names = {name for name in given if not name.isdecimal() or name == "0" or YEAR.fullmatch(name)}
    cells = set(map(loosely, row.cells))
    return bool(names) and (names <= cells or ",".join(given) in cells)


def has_known_word(cells: list[str]) -> bool:
    """A single letter does not count, since an `x` may be a mark among the data. Nor does a title."""
    return any(len(cell) > 1 and is_known(cell) and (len(cells) > 1 or is_one_name(cell)) for cell in cells)


def has_only_names(cells: list[str]) -> bool:
    names = [cell for cell in cells if not is_row_label(cell, first=True)]
    return bool(names) and all(is_known(name) or (ends_in_value(name) and is_one_name(name)) for name in names)


def last_known(rows: list[Row]) -> Row | None:
    known = [row for row in rows if has_known_word(row.filled)] or [row for row in rows if has_only_names(row.cells)]
    return known[-1] if known else None


def begins_a_table(row: Row, rows: list[Row]) -> bool:
    """Whether this row has known names, and the lines above it, such as `Year,2026`, are no rows of its table."""
    above = [other for other in rows if other.cells and other.line < row.line]
    below = next((other for other in rows if other.has_number and other.line > row.line), row)
    if all(len(other.cells) < len(row.filled) for other in above):
        return any(map(is_known, row.cells))
    follows_gap = row.line - above[-1].line > below.line - row.line > 0
    return bool(last_known([row])) and (len(above) == 1 or follows_gap or below.begins_with_number)


def find_header(rows: list[Row], options: Options) -> Row | None:
    numeric = [row for row in rows if row.has_number]
    start, columns = numeric[0], filled_columns(numeric)
    end = next((row.line for row in numeric if row.begins_with_number), rows[-1].line)
    # A title has one cell, and a header reaches the second column if there is one.
    wide = [row for row in rows if any(row.cells[columns[:2][-1] :])]
    if named := [row for row in wide if (row.line <= end or not row.has_number) and is_named(row, options)]:
        return named[0]
    has_pandas_names = columns[0] == 0 and not start.cells[0] and counts_up(start.cells[1:], (0,))
    if has_pandas_names and not any(row.cells for row in rows if row.line < start.line):
        return start

    def is_worded(row: Row) -> bool:
        words = [cell for cell in row.filled if not options.is_missing(cell)]
        return not row.has_number and (words == row.filled or has_known_word(words))

    above = [row for row in wide if row.line < start.line and is_worded(row)]
    blank = max((row.line for row in rows if above and not row.cells and row.line < above[-1].line), default=0)
    above = [row for row in above if row.line > blank]
    among = (row for row in wide if start.line < row.line < end and is_worded(row) and begins_a_table(row, rows))
    # Among equally wide rows of unknown words, the lower ones may be data. In one column the upper ones are titles.
    widest = max(above if columns[1:] else above[-1:], key=lambda row: len(row.cells), default=None)
    return last_known(above) or next(among, widest)
