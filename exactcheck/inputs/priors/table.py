"""Which rows are titles, the header, and data."""

import re
from itertools import dropwhile, takewhile
from pathlib import Path

from exactcheck.errors import InputError

from ..numbers import quoted
from .account import Ledger
from .cells import is_number
from .names import YEAR, ends_in_value, is_known, is_one_name, lists_names, loosely
from .options import NON_NUMERIC, Options
from .rows import COMMENT, SAMPLE, Row, counts_up, filled_columns, parse

SURVEY_HEADER = re.compile(r'\{"ImportId":.*|(Open-Ended )?Response')  # Qualtrics, SurveyMonkey
DATED = re.compile(rf"[A-Z]{{3}} ?{YEAR.pattern}|{YEAR.pattern} ?[A-Z]{{3}}")
UNIT_OR_RULE = re.compile(r"[-=]*|[(\[]\D*[)\]]")


class Table(Ledger):
    def __init__(self, path: Path, lines: list[str], sep: str, options: Options) -> None:
        super().__init__(options)
        self.path, self.sep, self.chosen, self.choice = path, sep, options.columns, options.choice
        rows = list(parse(path, lines, sep))
        end = max((i + 1 for i, row in enumerate(rows) if row.cells), default=0)
        if not end:
            raise InputError(f"{path} is empty")
        rows, below = with_row_names(rows[:end]), rows[end:]
        unmark_names(rows)
        first = next((i for i, row in enumerate(rows) if row.has_number), None)
        if first is None:
            raise self.error(rows[-1], f"no row of numbers was found, only {quoted(rows[-1].text)}")
        sample = rows[:SAMPLE] + rows[max(first, SAMPLE) : first + 1]
        self.header = pandas_header(sample) or find_header(sample, options)
        if self.header:
            top = rows.index(self.header)
            self.above, self.body = rows[:top], self.without_subheader(rows[top + 1 :])
        else:
            while first and rows[first - 1].cells and all(map(options.is_missing, rows[first - 1].cells)):
                first -= 1
            self.above, self.body = rows[:first], rows[first:]
            self.header = commented_header(rows[first - 1], rows[first], sep) if first else None
        self.outside = self.above + below
        self.rows = [row for row in self.body if row.cells]
        if not self.rows:
            raise self.error(rows[-1], "no row of numbers follows the header")
        self.top, self.is_ragged = self.header or self.rows[0], len({len(row.cells) for row in self.rows}) > 1
        self.title = next((row.text for row in self.above[-1:] if row.cells and not self.header), "")
        self.is_named = bool(self.header and is_named(self.header, options))
        self.names = self.header.cells if self.header else []
        # Spaced like a title, it needs known names.
        self.has_names = len(self.names) > 1 and (not self.top.layout or lists_names(self.names) or self.is_named)

    def without_subheader(self, body: list[Row]) -> list[Row]:
        worded = [row for row in takewhile(lambda row: not row.has_number, body) if row.cells]
        for row in worded[:2]:
            is_units = row is worded[0] and all(map(UNIT_OR_RULE.fullmatch, row.cells))
            if is_units or any(map(SURVEY_HEADER.fullmatch, row.cells)):
                self.note(f"the header ends on line {row.line}")
                return body[body.index(row) + 1 :]
        return body

    def place(self, row: Row) -> str:
        return f"{self.path}, line {row.line}"

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.place(row)}: {cause}")

    def name(self, column: int) -> str:
        return self.top.cell(column) if self.header else ""

    def column(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]


def unmark_names(rows: list[Row]) -> None:
    """`USD 2020` is a name, unless another row has that currency."""
    text = "".join(row.text for row in rows[:SAMPLE])
    for i, row in enumerate(rows[:-1][:SAMPLE]):
        numbers = filter(is_number, row.cells)
        if all(DATED.fullmatch(cell) and text.count(cell.strip("0123456789 ")) == 1 for cell in numbers):
            rows[i] = row._replace(has_number=False)


def is_named(row: Row, options: Options) -> bool:
    """Of numbers, only years and pandas' 0, 1, … are names."""
    if row.has_number and all(map(is_number, row.cells)) and not row.may_be_numeric_names:
        return False
    given = [loosely(column) for column in options.columns if isinstance(column, str)]
    names = {name for name in given if not name.isdecimal() or name == "0" or YEAR.fullmatch(name)}
    cells = set(map(loosely, row.cells))
    return bool(names) and (names <= cells or ",".join(given) in cells)


def evidence(cells: list[str]) -> int:
    """A known name counts 2. A letter may be data, and a lone phrase a title, so they count 1."""
    known = [cell for cell in cells if is_known(cell) or (ends_in_value(cell) and is_one_name(cell))]
    return max((1 if len(cell) == 1 or (cells == [cell] and " " in cell) else 2 for cell in known), default=0)


def is_data(row: Row, rows: list[Row], numeric: list[Row], options: Options) -> bool:
    """`Cy,x` between `Bo,20` and `Di,30` is data, but `item,v` under `Year,2026` begins a table."""
    words = [cell for cell in row.filled if not options.is_missing(cell)]
    if row.has_number or (words != row.filled and evidence(words) < 2):
        return True
    above = [other for other in rows if other.line < row.line and other.layout == row.layout and other.cells]
    above = list(dropwhile(lambda other: len(other.filled) < len(row.filled), above))  # Narrower ones are titles.
    below = next((other for other in numeric if other.line > row.line), row)
    if not above or is_number(below.filled[0]):
        return False
    is_set_apart = row.line - above[-1].line > below.line - row.line > 0
    is_name = evidence(words) == 2 or any(YEAR.search(other.text) for other in above)
    return not (is_set_apart and row.line < numeric[0].line) and not (is_name and (is_set_apart or len(above) == 1))


def find_header(rows: list[Row], options: Options) -> Row | None:
    numeric = [row for row in rows if row.has_number]
    start, columns = numeric[0].line, filled_columns(numeric)
    end = next((row.line for row in numeric if is_number(row.filled[0])), rows[-1].line)
    # Unlike a title, a header reaches any second column.
    wide = [row for row in rows if any(row.cells[columns[:2][-1] :])]
    if named := [row for row in wide if (row.line <= end or not row.has_number) and is_named(row, options)]:
        return named[0]
    worded = [row for row in wide if row.line < end and not is_data(row, rows, numeric, options)]
    above = [row for row in worded if row.line < start]
    gap = max((row.line for row in rows if above and not row.cells and row.line < above[-1].line), default=0)
    above = [row for row in above if row.line > gap]
    if above and above[-1].layout == numeric[-1].layout:
        above = [row for row in above if row.layout == above[-1].layout]
    for candidates in above[::-1], [row for row in worded if row.line > start]:
        if any(evidence(row.filled) for row in candidates):
            return max(candidates, key=lambda row: evidence(row.filled))
    return above[0 if columns[1:] or NON_NUMERIC in options.missing else -1] if above else None


def with_row_names(rows: list[Row]) -> list[Row]:
    """R's write.table has no name over its quoted row names."""
    header, *body = rows
    if not header.has_number and all(row.text.startswith('"') for row in rows):
        bare_number = any(re.search(r"\d", re.sub('"[^"]*"', "", row.text)) for row in body[:SAMPLE])
        if bare_number and all(len(row.cells) == len(header.cells) + 1 for row in body):
            return [header._replace(cells=["", *header.cells]), *body]
    return rows


def pandas_header(rows: list[Row]) -> Row | None:
    """pandas calls unnamed columns 0, 1, …, and its index nothing."""
    top, *body = (row for row in rows if row.cells)
    has_index = any(row.has_number and row.cells[0] for row in body)
    return top if has_index and not top.cells[0] and counts_up(top.cells[1:], 0) else None


def commented_header(comment: Row, first: Row, sep: str) -> Row | None:
    """numpy's header is a comment, and `#` may be a name."""
    for text in comment.text.lstrip("# "), comment.text.replace("#", "no", 1):
        cells = [cell.strip() for cell in text.split(sep)]
        if COMMENT.match(comment.text) and len(cells) == len(first.cells) and lists_names(cells):
            return Row(comment.line, text, cells)
    return None
