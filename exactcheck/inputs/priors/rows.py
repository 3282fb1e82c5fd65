"""From the bytes of a file to rows of cells: the encoding, the separator, and CSV's quoting."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from exactcheck.errors import InputError

from .cells import is_number
from .limits import MAX_BYTES, MAX_COLUMNS, MAX_ROWS
from .names import YEAR

SEPARATORS = ";\t|, "  # The rarer come first, because a comma or a space may also stand inside a number.
UNSPLIT = "\x1f"  # As a separator, this leaves each line whole.
COMMENT = re.compile(r"\s*#(\s|#|$)")
SAMPLE = 200  # So many rows decide the separator and the header.


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]  # A blank row and a comment have none.

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def has_number(self) -> bool:
        return any(map(is_number, self.cells))

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def begins_with_number(self) -> bool:
        return any(map(is_number, self.filled[:1]))

    @property
    def may_be_numeric_names(self) -> bool:
        return counts_up(self.cells, (0,)) or all(map(YEAR.fullmatch, self.cells))


def filled_columns(rows: list[Row]) -> list[int]:
    return sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})


def counts_up(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, start)) for start in starts)


def decode(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES // 2**20} MiB")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise InputError(f"{path} is a workbook or an archive; save the sheet as CSV")
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:8]:
        encoding = "utf-16-be" if data[:8:2].count(0) > data[1:8:2].count(0) else "utf-16-le"
    else:
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError:
            return data.decode("cp1252", errors="replace")  # Digits are the same in every code page.
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"{path} begins as {encoding.upper()} text, but byte {error.start} is not") from None


def read_lines(path: Path) -> list[str]:
    text = decode(path).replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")
    lines = list(islice(io.StringIO(text, newline=None), MAX_ROWS + 1))
    if len(lines) > MAX_ROWS:
        raise InputError(f"{path} has more than {MAX_ROWS:,} lines, the limit")
    return lines


def parse(path: Path, lines: list[str], separator: str) -> Iterator[Row]:
    """A row takes several lines if a quoted cell holds a line break."""
    pending: list[str] = []

    def feed() -> Iterator[str]:
        for line in lines:
            if len(line) > MAX_COLUMNS and len(line.split(separator, MAX_COLUMNS)) > MAX_COLUMNS:
                raise csv.Error(f"it is past the limit of {MAX_COLUMNS:,} columns")
            pending.append(line)
            yield "" if len(pending) == 1 and COMMENT.match(line) else line
        if pending:
            raise csv.Error("a quotation mark is never closed")

    number = 1
    try:
        for raw in csv.reader(feed(), delimiter=separator, skipinitialspace=True):
            if len(pending) > 1:  # Two stray quotation marks must not swallow the rows between them.
                next(csv.reader(pending, delimiter=separator, skipinitialspace=True, strict=True))
            cells = [cell.strip().strip("'").strip() for cell in raw if cell or separator != " "]
            yield Row(number, "".join(pending).strip(), cells if any(cells) else [])
            number += len(pending)
            pending.clear()
    except csv.Error as error:
        raise InputError(f"{path}, line {number}: this row is not valid CSV: {error}") from None


def is_torn(cell: str) -> bool:
    """A space that leaves another separator in a cell, or a sign without its number, stood inside that cell."""
    return bool(re.match("[%$€£¥](,|$)", cell) or (re.search("[,;|\t]", cell) and not is_number(cell)))


def merit(path: Path, lines: list[str], separator: str) -> tuple[int, bool, int, int]:
    """How well a separator fits. The first measure counts most."""
    rows = []
    with suppress(InputError):
        for row in islice((row for row in parse(path, lines[: 10 * SAMPLE], separator) if row.cells), SAMPLE):
            if separator != " " or not any(map(is_torn, row.cells)):
                rows.append(row)
    numbers = "".join(cell for row in rows for cell in row.cells if is_number(cell))
    steps = [(above, row) for above, row in pairwise(rows) if row.has_number and not above.has_number]
    lines_split = sum(row.text.count("\n") + 1 if len(row.cells) > 1 else -1 for row in rows if row.has_number)
    fits_header = separator != " " and any(len(above.cells) == len(row.cells) > 1 for above, row in steps[:1])
    # Counting the spaces in numbers keeps 21,5 239 from being read as 21 and 5239.
    return lines_split, fits_header, sum(map(str.isdigit, numbers)), -numbers.count(" ")


def find_separator(path: Path, lines: list[str]) -> str:
    merits = {separator: merit(path, lines, separator) for separator in SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    return best if merits[best][0] > 0 else ","
