"""Which row is the header. A row of data has numbers or stands among rows that do, and a header does neither."""

from .cells import is_number
from .names import YEAR, ends_in_value, is_known, is_one_name, is_row_label, loosely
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


def has_known_word(row: Row) -> bool:
    """A single letter does not count, since an `x` may be a mark among the data. Nor does a title."""
    if len(row.filled) == 1:
        return len(row.filled[0]) > 1 and is_one_name(name := row.filled[0]) and (is_known(name) or ends_in_value(name))
    return any(len(cell) > 1 and is_known(cell) for cell in row.cells)


def has_only_known_names(row: Row) -> bool:
    return any(map(is_known, row.cells)) and all(is_known(cell) or is_row_label(cell, True) for cell in row.cells)


def last_known(rows: list[Row]) -> Row | None:
    known = list(filter(has_known_word, rows)) or list(filter(has_only_known_names, rows))
    return known[-1] if known else None


def begins_a_table(rows: list[Row], at: int) -> bool:
    """Whether the rows above this one, such as `Year,2026`, cannot belong to the same table as those below it."""
    above, below = rows[:at], rows[at + 1 : at + 2]
    if not below or not below[0].cells:
        return False
    is_wider = all(len(row.filled) < len(rows[at].filled) for row in above)
    return is_wider or not above[-1].cells or below[0].begins_with_number


def find_header(rows: list[Row], options: Options) -> Row | None:
    """The four rules of docs/priors.md, in their order. `rows` has a row with a number."""
    columns = filled_columns([row for row in rows if row.has_number])
    start = next(row for row in rows if row.has_number)
    opening = next((row for row in rows if row.begins_with_number), rows[-1])
    # A title has one cell, and a header reaches the second column if there is one.
    wide = [row for row in rows if any(row.cells[columns[:2][-1] :])]

    for row in wide:
        if (row.line <= opening.line or not row.has_number) and is_named(row, options):
            return row
    if start is next(row for row in rows if row.cells) and columns[0] == 0 and start.has_pandas_names:
        return start

    worded = [row for row in wide if not row.has_number and not shows_a_gap(row, options)]
    block = [row for row in worded if row.line < start.line]
    blank = max((row.line for row in rows if block and not row.cells and row.line < block[-1].line), default=0)
    block = [row for row in block if row.line > blank]
    later = [row for row in worded if start.line < row.line < opening.line and begins_a_table(rows, rows.index(row))]
    if known := last_known(block) or last_known(later[:1]):
        return known
    return block[0 if len(columns) > 1 else -1] if block else None


def shows_a_gap(row: Row, options: Options) -> bool:
    """A row such as `Al,NA` is data. A header may have a column `none` beside a known name."""
    words = [cell for cell in row.filled if not options.is_missing(cell)]
    return words != row.filled and not has_known_word(row._replace(cells=words))
