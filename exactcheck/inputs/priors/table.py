"""From rows to a table: which row is the header, which are titles, and which are data."""

import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import quoted

from .cells import is_missing, is_number
from .names import YEAR, ends_in_value, is_known, lists_names, loosely
from .reading import Request
from .records import SAMPLE, Row, parse

SURVEY_HEADER = re.compile(r'\{"ImportId":.*|(Open-Ended )?Response')  # how Qualtrics' and SurveyMonkey's end
UNIT_OR_RULE = re.compile(r"[-=]*|[(\[]\D*[)\]]")


@dataclass
class Table:
    path: Path
    separator: str
    above: list[Row]  # titles, comments and blank rows
    header: Row | None
    body: list[Row]  # with its comments and blank rows

    def __post_init__(self) -> None:
        self.rows = [row for row in self.body if row.cells]

    def place(self, row: Row) -> str:
        return f"{self.path}, line {row.line}"

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.place(row)}: {cause}")

    def name(self, column: int) -> str:
        return self.header.cell(column) if self.header else ""

    def column(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    @property
    def title(self) -> Row | None:
        """A line that stands directly on a table without a header."""
        return self.above[-1] if not self.header and self.above and self.above[-1].cells else None


def filled_columns(rows: list[Row]) -> list[int]:
    return sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})


def counts_up(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, start)) for start in starts)


def is_named(row: Row, request: Request) -> bool:
    """Whether the row has the names that the user gave. Of numbers, only years and pandas' 0, 1, … are names."""
    numbers = [cell for cell in row.cells if is_number(cell)]
    if numbers == row.cells and not counts_up(numbers, (0,)) and not all(map(YEAR.fullmatch, numbers)):
        return False
    given = [loosely(column) for column in request.columns if isinstance(column, str)]
    names = {name for name in given if not name.isdecimal() or name == "0" or YEAR.fullmatch(name)}
    cells = set(map(loosely, row.cells))
    return bool(names) and (names <= cells or ",".join(given) in cells)


def find_header(rows: list[Row], request: Request) -> Row | None:
    """The row that the user names. Else a row of words just above the numbers: the last with a known name, if any."""
    first = next(row for row in rows if row.cells)
    filled = filled_columns([row for row in rows if row.has_number])
    if filled[0] == 0 and not first.cells[0] and counts_up(first.cells[1:], (0,)):
        return first  # pandas' own names
    opening = len(list(takewhile(lambda row: not is_number(next(filter(None, row.cells), "")), rows)))
    reach = filled[:2][-1]  # a title has one cell, and a header reaches the second column if there is one
    wide = [row for row in rows[: opening + 1] if any(row.cells[reach:])]
    if named := next((row for row in wide if is_named(row, request)), None):
        return named
    worded = [row for row in wide if not row.has_number and not any(map(is_missing, filter(None, row.cells)))]
    start = next(row.line for row in rows if row.has_number)
    end = max((row.line for row in worded if row.line < start), default=0)
    gap = max((row.line for row in rows if not row.cells and row.line < end), default=0)
    block = [row for row in worded if gap < row.line <= end]
    if len(filled) == 1 and block and ends_in_value(block[-1].text):
        return block[-1]
    for candidates in block, [row for row in worded if row.line > start][:1]:  # `Year,2026` may come first
        if known := [row for row in candidates if any(map(is_known, row.cells))]:
            return known[-1]
    return block[0 if len(filled) > 1 else -1] if block else None


def with_row_names(rows: list[Row]) -> list[Row]:
    """R's write.table puts a quoted name before each row, and no name over them."""
    header, *body = rows
    if not header.has_number and all(row.text.startswith('"') for row in rows):
        bare_number = any(re.search(r"\d", re.sub('"[^"]*"', "", row.text)) for row in body[:SAMPLE])
        if bare_number and all(len(row.cells) == len(header.cells) + 1 for row in body):
            return [header._replace(cells=["", *header.cells]), *body]
    return rows


def without_subheader(body: list[Row], request: Request) -> list[Row]:
    for i, row in enumerate(body[:2]):
        is_units = i == 0 and row.cells and all(map(UNIT_OR_RULE.fullmatch, row.cells))
        if is_units or (not row.has_number and any(map(SURVEY_HEADER.fullmatch, row.cells))):
            request.notes.append(f"the header was taken to end on line {row.line}")
            return body[i + 1 :]
    return body


def commented_header(comment: Row, width: int, separator: str) -> Row | None:
    """numpy writes its header as a comment, and a header may begin with the name `#`."""
    for text in comment.text.lstrip("# "), comment.text.replace("#", "no", 1):
        cells = [cell.strip() for cell in text.split(separator)]
        if comment.is_comment and len(cells) == width and lists_names(cells):
            return Row(comment.line, text, cells)
    return None


def find_table(path: Path, lines: list[str], separator: str, request: Request) -> Table:
    rows = list(parse(path, lines, separator))
    while rows and not rows[-1].cells:
        rows.pop()
    if not rows:
        raise InputError(f"{path} is empty")
    rows = with_row_names(rows)
    first = next((i for i, row in enumerate(rows) if row.has_number), None)
    if first is not None:
        if header := find_header(rows[:SAMPLE] + rows[max(first, SAMPLE) : first + 1], request):
            at = rows.index(header)
            table = Table(path, separator, rows[:at], header, without_subheader(rows[at + 1 :], request))
        else:
            while first and rows[first - 1].cells and all(map(is_missing, rows[first - 1].cells)):
                first -= 1
            header = commented_header(rows[first - 1], len(rows[first].cells), separator) if first else None
            table = Table(path, separator, rows[:first], header, rows[first:])
        if table.rows:
            return table
    last = rows[-1]
    raise InputError(f"{path}, line {last.line}: no row of numbers was found; this one reads {quoted(last.text)}")
