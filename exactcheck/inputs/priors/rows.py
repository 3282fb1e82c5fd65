"""From the bytes of a file to rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import dropwhile, islice, pairwise
from pathlib import Path
from typing import NamedTuple

from exactcheck.errors import InputError

from .cells import is_number
from .limits import MAX_BYTES, MAX_COLUMNS, MAX_ROWS
from .names import CURRENCY, YEAR

WIDE = "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"
SEPARATORS = "\t;| ,"  # The first wins a tie.
UNSPLIT = "\x1f"  # the separator that leaves each line whole
COMMENT = re.compile(r"\s*#(\s|#|$)")
SAMPLE = 200  # rows that decide the separator and the header
QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"')
PROSE = re.compile(r"[^\W\d](?:[^\t;|,]|[;|,] )*+")  # as in `Prices, spring 2026`
DIGIT, OTHER = re.compile("[0-9]"), re.compile(r"[\t;|]|(?<!\d),|,(?!\d)")


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]  # none in a blank row or a comment
    has_number: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def begins_with_number(self) -> bool:
        return any(map(is_number, self.filled[:1]))

    @property
    def may_be_numeric_names(self) -> bool:
        return counts_up(self.cells, 0) or all(map(YEAR.fullmatch, self.cells))


def filled_columns(rows: list[Row]) -> list[int]:
    return sorted({column for row in rows for column, cell in enumerate(row.cells) if cell})


def counts_up(cells: list[str], *starts: int) -> bool:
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
    marked = [name for name in WIDE if data.startswith("\ufeff".encode(name))]
    encoding = marked[0] if marked else "utf-8"
    if not marked and b"\0" in data[:8]:
        encoding = "utf-16-be" if data[:8:2].count(0) > data[1:8:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding == "utf-8":
            return data.decode("cp1252", errors="replace")  # Digits are the same in every code page.
        raise InputError(f"{path} begins as {encoding.upper()} text, but byte {error.start} is not") from None


def read_lines(path: Path) -> list[str]:
    text = decode(path).replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")
    lines = list(islice(io.StringIO(text, newline=None), MAX_ROWS + 1))
    if len(lines) > MAX_ROWS:
        raise InputError(f"{path} has more than {MAX_ROWS:,} lines, the limit")
    return lines


def parse(path: Path, lines: list[str], separator: str) -> Iterator[Row]:
    pending: list[str] = []  # A quoted cell may run over several lines.

    def feed() -> Iterator[str]:
        for line in lines:
            if line.count(separator) >= MAX_COLUMNS:
                raise csv.Error(f"it is past the limit of {MAX_COLUMNS:,} columns")
            pending.append(line)
            yield "" if len(pending) == 1 and COMMENT.match(line) else line
        if pending:
            raise csv.Error("a quotation mark is never closed")

    number = 1
    try:
        for raw in csv.reader(feed(), delimiter=separator, skipinitialspace=True):
            if len(pending) > 1:  # Stray quotation marks must not swallow rows.
                next(csv.reader(pending, delimiter=separator, skipinitialspace=True, strict=True))
            cells = [cell.strip().strip("'").strip() for cell in raw if cell or separator != " "]
            yield Row(number, "".join(pending).strip(), cells if any(cells) else [], any(map(is_number, cells)))
            number += len(pending)
            pending.clear()
    except csv.Error as error:
        raise InputError(f"{path}, line {number}: this row is not valid CSV: {error}") from None


def splits_cleanly(line: str, separator: str) -> bool:
    """No other separator stays beside a digit, and no space parts an amount from its currency."""
    cells = [cell.strip() for cell in line.split(separator)]
    if separator not in line or any(DIGIT.search(cell) and OTHER.search(cell) for cell in cells):
        return False
    is_amount = any(map(CURRENCY.fullmatch, cells)) and (is_number(line) or all(map(is_number, line.split(","))))
    return separator != " " or (not is_amount and all(is_number(cell) for cell in cells if "," in cell))


def is_header(above: str, line: str, separator: str) -> bool:
    is_title = separator == " " or re.search(r"\b\d", above) or (", " in above and re.search("[\t;|]", line))
    return not is_title and bool(DIGIT.search(line)) and 0 < above.count(separator) == line.count(separator)


def find_separator(lines: list[str]) -> str:
    """Go by the lines' shape. By the numbers that come out, `a;R$ 25,50` would be cut."""
    text = "".join(line for line in lines[: 10 * SAMPLE] if line.strip() and not COMMENT.match(line))
    text = QUOTED.sub(lambda cell: '"0"' if DIGIT.search(cell[0]) else '""', text)
    lines = [line[:5000].strip(" ") for line in text.split("\n")[:SAMPLE]]
    data = list(filter(DIGIT.search, lines))
    data = list(dropwhile(PROSE.fullmatch, data)) or data[len(data) // 3 :]
    labels = {line.partition(f" {n},")[0] for n, line in enumerate(data, 1)}  # one in `Item 1,50`, `Item 2,30`
    are_lone = [" " not in line and is_number(line) for line in data]
    if lines[0].isalpha() and any(are_lone[1:]):  # one column under its name
        return ","
    no_spaces = any(are_lone) or len(labels) == 1 < len(set(data))
    fits = {}
    for separator in SEPARATORS:
        clean = sum(splits_cleanly(line, separator) for line in data)
        clean = clean if 2 * clean > len(data) else 0
        counts = [line.count(separator) for line in data]
        if (clean and not no_spaces) if separator == " " else 2 * counts.count(0) <= len(data):
            fits[separator] = any(is_header(*pair, separator) for pair in pairwise(lines)), clean, -len(set(counts))
    return max(fits, key=fits.__getitem__, default=",")
