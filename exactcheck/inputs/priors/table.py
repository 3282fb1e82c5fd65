"""A file's rows, sorted into the header, the data, and what stands outside the table."""

import re
from itertools import takewhile
from pathlib import Path

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import quoted

from .account import Ledger
from .header import find_header
from .names import lists_names
from .options import Options
from .rows import COMMENT, SAMPLE, Row, counts_up, parse

SURVEY_HEADER = re.compile(r'\{"ImportId":.*|(Open-Ended )?Response')  # Qualtrics and SurveyMonkey end theirs so.
UNIT_OR_RULE = re.compile(r"[-=]*|[(\[]\D*[)\]]")


class Table(Ledger):
    def __init__(self, path: Path, lines: list[str], separator: str, options: Options) -> None:
        super().__init__(options)
        self.path, self.separator, self.flag = path, separator, options.flag
        rows = list(parse(path, lines, separator))
        end = max((i + 1 for i, row in enumerate(rows) if row.cells), default=0)
        if not end:
            raise InputError(f"{path} is empty")
        rows, below = with_row_names(rows[:end]), rows[end:]
        first = next((i for i, row in enumerate(rows) if row.has_number), None)
        if first is None:
            raise self.error(rows[-1], f"no row of numbers was found; this one reads {quoted(rows[-1].text)}")
        sample = rows[:SAMPLE] + rows[max(first, SAMPLE) : first + 1]
        self.header = pandas_header(sample) or find_header(sample, options)
        if self.header:
            top = rows.index(self.header)
            self.above, self.body = rows[:top], self.without_subheader(rows[top + 1 :])
        else:
            while first and rows[first - 1].cells and all(map(options.is_missing, rows[first - 1].cells)):
                first -= 1
            self.above, self.body = rows[:first], rows[first:]
            self.header = commented_header(rows[first - 1], rows[first], separator) if first else None
        self.outside = self.above + below
        self.rows = [row for row in self.body if row.cells]
        if not self.rows:
            raise self.error(rows[-1], "no row of numbers follows the header")

    def without_subheader(self, body: list[Row]) -> list[Row]:
        worded = [row for row in takewhile(lambda row: not row.has_number, body) if row.cells]
        for row in worded[:2]:
            is_units = row is worded[0] and all(map(UNIT_OR_RULE.fullmatch, row.cells))
            if is_units or any(map(SURVEY_HEADER.fullmatch, row.cells)):
                self.notes.append(f"the header was taken to end on line {row.line}")
                return body[body.index(row) + 1 :]
        return body

    def place(self, row: Row) -> str:
        return f"{self.path}, line {row.line}"

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.place(row)}: {cause}")

    def name(self, column: int) -> str:
        return self.header.cell(column) if self.header else ""

    def column(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    @property
    def top(self) -> Row:
        return self.header or self.rows[0]

    @property
    def title(self) -> Row | None:
        """A line that stands directly on a table without a header."""
        return self.above[-1] if not self.header and self.above and self.above[-1].cells else None


def with_row_names(rows: list[Row]) -> list[Row]:
    """R's write.table puts a quoted name before each row, and no name over them."""
    header, *body = rows
    if not header.has_number and all(row.text.startswith('"') for row in rows):
        bare_number = any(re.search(r"\d", re.sub('"[^"]*"', "", row.text)) for row in body[:SAMPLE])
        if bare_number and all(len(row.cells) == len(header.cells) + 1 for row in body):
            return [header._replace(cells=["", *header.cells]), *body]
    return rows


def pandas_header(rows: list[Row]) -> Row | None:
    """pandas calls unnamed columns 0, 1, …, and gives the index beside them no name."""
    top, *body = (row for row in rows if row.cells)
    has_index = any(row.has_number and row.cells[0] for row in body)
    return top if has_index and not top.cells[0] and counts_up(top.cells[1:], (0,)) else None


def commented_header(comment: Row, first: Row, separator: str) -> Row | None:
    """numpy writes its header as a comment, and a header may begin with the name `#`."""
    for text in comment.text.lstrip("# "), comment.text.replace("#", "no", 1):
        cells = [cell.strip() for cell in text.split(separator)]
        if COMMENT.match(comment.text) and len(cells) == len(first.cells) and lists_names(cells):
            return Row(comment.line, text, cells)
    return None
