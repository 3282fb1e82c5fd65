"""From rows to a table: which row is the header, which are titles, and which are data."""

import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import quoted

from .cells import is_missing, is_number
from .names import ends_in_value, is_known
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

    @property
    def title(self) -> Row | None:
        """A line that stands directly on a table without a header."""
        return self.above[-1] if not self.header and self.above and self.above[-1].cells else None

    def counts_rows(self, column: int) -> bool:
        cells = [row.cell(column) for row in self.rows]
        return any(all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1))


def filled_columns(rows: list[Row]) -> list[int]:
    return sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})


def lists_names(cells: list[str]) -> bool:
    """Whether these are column names, and not the words of one name or of a sentence."""
    whole = " ".join(cells)
    is_one_name = is_known(whole) and (whole.endswith("s") or not all(map(is_known, cells)))
    return any(map(is_known, cells[1:])) and not is_one_name


def begins_with_number(row: Row) -> bool:
    return is_number(next(filter(None, row.cells), ""))


def holds_names(row: Row, names: list[str]) -> bool:
    """Whether the row has these names, or else the one name that they were cut from at its comma."""
    cells = {cell.casefold().replace(", ", ",") for cell in row.cells}
    wanted = [name.casefold().replace(", ", ",") for name in names]
    return bool(names) and (cells.issuperset(wanted) or ",".join(wanted) in cells)


def find_header(rows: list[Row], request: Request) -> Row | None:
    filled = filled_columns([row for row in rows if row.has_number]) or [0]
    first = next((row for row in rows if row.cells), None)
    if first and filled[0] == 0 and first.cells == ["", *map(str, range(len(first.cells) - 1))]:
        return first  # pandas' own names
    # A title has one cell. A header reaches the table's second column, if there is one.
    opening = len(list(takewhile(lambda row: not begins_with_number(row), rows)))
    wide = [row for row in rows[: opening + 1] if any(row.cells[filled[:2][-1] :])]
    names = [c for c in request.columns if isinstance(c, str) and not (c.isascii() and c.isdigit() and is_place(c))]
    if named := next((row for row in wide if holds_names(row, names)), None):
        return named
    worded = [row for row in wide if not row.has_number and not any(map(is_missing, filter(None, row.cells)))]
    first_number = next((row.line for row in rows if row.has_number), rows[-1].line + 1)
    block = [row for row in worded if row.line < first_number]
    gaps = [row.line for row in rows if not row.cells and block and row.line < block[-1].line]
    block = [row for row in block if row.line > max(gaps, default=0)]
    if len(filled) == 1 and block and ends_in_value(block[-1].text):
        return block[-1]
    for candidates in block, [row for row in worded if row.line > first_number][:1]:  # `Year,2026` may come first
        if known := [row for row in candidates if any(map(is_known, row.cells))]:
            return max(reversed(known), key=lambda row: sum(map(is_known, row.cells)))
    return block[0 if len(filled) > 1 else -1] if block else None


def is_place(digits: str) -> bool:
    """pandas' 0 and a year are names, and not the numbers of columns."""
    return digits.strip("0") != "" and not re.fullmatch(r"(19|20)\d\d", digits)


def with_row_names(rows: list[Row]) -> list[Row]:
    """R's write.table puts a quoted name before each row, and no name over them."""
    header, *body = rows
    if body and not header.has_number and all(row.text.startswith('"') for row in rows):
        bare_number = any(re.search(r"\d", re.sub('"[^"]*"', "", row.text)) for row in body[:SAMPLE])
        if bare_number and all(len(row.cells) == len(header.cells) + 1 for row in body):
            return [header._replace(cells=["", *header.cells]), *body]
    return rows


def commented_header(table: Table) -> Row | None:
    """numpy writes its header as a comment, and a header may begin with the name `#`."""
    if table.above and (comment := table.above[-1]).is_comment:
        for text in comment.text.lstrip("# "), comment.text.replace("#", "no", 1):
            cells = [cell.strip() for cell in text.split(table.separator)]
            if len(cells) == len(table.rows[0].cells) and lists_names(cells):
                return Row(comment.line, text, cells)
    return None


def find_table(path: Path, lines: list[str], separator: str, request: Request) -> Table:
    rows = list(parse(path, lines, separator))
    if not any(row.cells for row in rows):
        raise InputError(f"{path} is empty")
    while not rows[-1].cells:
        rows.pop()
    rows = with_row_names(rows)
    first = next((i for i, row in enumerate(rows) if row.has_number), None)
    if first is None:
        raise InputError(
            f"{path}, line {rows[-1].line}: no row of numbers was found; this one reads {quoted(rows[-1].text)}"
        )
    if header := find_header(rows[:SAMPLE] + rows[max(first, SAMPLE) : first + 1], request):
        above = rows[: rows.index(header)]
        body = rows[len(above) + 1 :]
        for i, row in reversed(list(enumerate(body[:2]))):
            is_units = i == 0 and row.cells and all(map(UNIT_OR_RULE.fullmatch, row.cells))
            if is_units or (not row.has_number and any(map(SURVEY_HEADER.fullmatch, row.cells))):
                request.notes.append(f"the header was taken to end on line {row.line}")
                body = body[i + 1 :]
                break
        table = Table(path, separator, above, header, body)
        if not table.rows:
            raise table.error(header, "no row of numbers was found under this header")
        return table
    while first and rows[first - 1].cells and all(map(is_missing, rows[first - 1].cells)):
        first -= 1
    table = Table(path, separator, rows[:first], None, rows[first:])
    table.header = commented_header(table)
    return table


def check_heading(table: Table, request: Request) -> None:
    """A first row with a slip in it must not pass for a header or a title."""
    titles = [row for row in table.above if row.cells]
    request.notes += [f"line {row.line}, {quoted(row.text)}, was skipped as a title" for row in titles[:3]]
    request.notes += [f"{len(titles) - 3:,} more lines were skipped as titles"] * (len(titles) > 3)
    last = table.header or (titles[-1] if titles else None)
    vouched = last and (any(map(is_known, last.cells)) or any(name in last.cells for name in request.columns))
    if last and not vouched and last.cells[:2] != ["", "0"]:
        start = r"(^|\s)" if len(filled_columns(table.rows[:SAMPLE])) == 1 else "^"
        slip = re.compile(rf"{start}[^\w\s]*(?!(19|20)\d\d\b)\d|^\W*(inf|infinity|∞|#.*[!?])$|^[\W\d]*\d\W*$", re.I)
        if cell := next((cell for cell in last.cells if slip.search(cell[:200])), None):
            raise table.error(
                last, f"{quoted(cell)} is not a number. If it is a column's name, give it to {request.flag}"
            )
    if table.header:
        if not vouched and len(table.header.cells) == 1:
            request.notes.append(f"{quoted(table.header.text)} on line {table.header.line} was read as a header")
        return
    first, title = table.rows[0], table.title
    for column, cell in enumerate(first.cells):
        if not (is_number(cell) or is_missing(cell)) and any(is_number(row.cell(column)) for row in table.rows[1:2]):
            raise table.error(
                first, f"{quoted(cell)} is not a number. If this line is a header, give its names to {request.flag}"
            )
    numbered = len(first.cells) == 2 and table.counts_rows(0) and not request.columns
    if numbered and title and " " not in title.text:
        raise table.error(
            title,
            f"{quoted(title.text)} is ambiguous: a title over values and weights ({request.flag} 1,2), or the name "
            f"of values that follow row numbers ({request.flag} 2)",
        )
    if numbered and len(table.rows) > 3:
        request.notes.append(f"column 1 was read as the values. If it only numbers the rows, give {request.flag} 2")
    if first.cells in (["0"], ["0", "1"]):
        request.notes.append(
            f"line {first.line}, {quoted(first.text)}, was read as data. If it is the header that pandas writes, give "
            f"{request.flag} {','.join(first.cells)}"
        )


def check_body(table: Table, columns: list[int], request: Request) -> None:
    """A cell too many or too few would put a number under the wrong name."""
    width = len(table.header.cells) if table.header else filled_columns(table.rows)[-1] + 1
    # An empty cell past the end is a slip of the pen, unless a spare column could have taken in a shifted cell.
    may_shift = table.header and table.header.cells[-1] and width - 1 not in columns
    may_shift = may_shift and len({len(row.cells) for row in table.rows}) > 1
    must_fill = table.separator == " " or not table.header
    for row in table.rows:
        count = len(row.cells)
        if any(row.cells[width:]) or (count > width and may_shift and table.separator == ","):
            advice = ". If these are decimal commas, quote the numbers or separate the columns by semicolons"
            raise table.error(row, f"there are {count} cells, but {width} columns{advice * (table.separator == ',')}")
        if count < width and must_fill and (table.separator == " " or count <= max(columns)):
            raise table.error(row, f"{quoted(row.text)} has {count} of the {width} columns, so a cell is missing")
    if long := next((row for row in table.rows if "\n" in row.text), None):
        request.notes.append(f"the row on line {long.line} has a quoted cell that runs over several lines")
    request.dropped.update("comment" if row.is_comment else "blank" for row in table.body if not row.cells)
