"""From the bytes of a file to rows of cells."""

import csv
import io
import json
import re
from collections.abc import Iterator
from itertools import dropwhile, islice, pairwise
from pathlib import Path
from typing import NamedTuple

from exactcheck.errors import InputError

from .cells import is_number
from .limits import MAX_BYTES, MAX_COLUMNS, MAX_ROWS
from .names import CURRENCY, YEAR, lists_names

SEPARATORS = "\t|; ,"  # The first wins a tie.
UNSPLIT = "\x1f"  # leaves each line whole
COMMENT = re.compile(r"\s*#(\s|#|$)")
SAMPLE = 200  # rows that decide separator and header
QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"')
# `Prices, spring 2026` or `red|blue 12`
PROSE = re.compile(rf"[^\W\d](?:[^\t;|,]|[;|,] |[;|](?!{CURRENCY.pattern})[^\W\d])*+")
WITH_COMMA = re.compile(r"\d[\d.]{0,20},[\d.,]+")
DIGIT, STRAY = re.compile(r"\d"), re.compile(r"[\t;|]|(?<!\d),|,(?!\d)")


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]  # none if blank or a comment
    has_number: bool = False
    layout: int = 0  # tells the title `Prices, spring` from `id,cost`

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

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
    encoding = json.detect_encoding(data).removesuffix("-sig")
    if encoding == "utf-8" and b"\0" in data[:8]:
        encoding = "utf-16-le" if data.index(0) % 2 else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding == "utf-8":
            return data.decode("cp1252", errors="replace")  # Digits are the same in every code page.
        raise InputError(f"{path} begins as {encoding.upper()} text, but byte {error.start} is not") from None


def read_lines(path: Path) -> list[str]:
    text = re.sub("[\ufeff\u200b\u200e\u200f]", "", decode(path)).rstrip("\x1a").replace("&nbsp;", "\xa0")
    lines = list(islice(io.StringIO(text, newline=None), MAX_ROWS + 1))
    if len(lines) > MAX_ROWS:
        raise InputError(f"{path} has more than {MAX_ROWS:,} lines, the limit")
    return lines


def parse(path: Path, lines: list[str], sep: str) -> Iterator[Row]:
    pending: list[str] = []  # A quoted cell may span lines.

    def feed() -> Iterator[str]:
        for line in lines:
            if line.count(sep) >= MAX_COLUMNS:
                raise csv.Error(f"it is past the limit of {MAX_COLUMNS:,} columns")
            pending.append(line)
            yield "" if len(pending) == 1 and COMMENT.match(line) else line
        if pending:
            raise csv.Error("a quotation mark is never closed")

    number = 1
    try:
        for raw in csv.reader(feed(), delimiter=sep, skipinitialspace=True):
            if len(pending) > 1:  # Stray quotes must not swallow rows.
                next(csv.reader(pending, delimiter=sep, skipinitialspace=True, strict=True))
            cells = [cell.strip().strip("'").strip() for cell in raw if cell or sep != " "]
            text = "".join(pending).strip()
            layout = len(cells) if sep == " " else f"{sep} " in QUOTED.sub('""', text)
            yield Row(number, text, cells if any(cells) else [], any(map(is_number, cells)), layout)
            number += len(pending)
            pending.clear()
    except csv.Error as error:
        raise InputError(f"{path}, line {number}: this row is not valid CSV: {error}") from None


def is_mixed(cell: str) -> bool:
    """It has digits, and a separator that is no part of a number."""
    return bool(DIGIT.search(cell) and STRAY.search(cell)) or not all(map(is_number, WITH_COMMA.findall(cell)))


def splits_cleanly(line: str, sep: str) -> bool:
    cells = [cell.strip() for cell in line.split(sep)]
    if sep not in line or any(map(is_mixed, cells)):
        return False
    is_amount = any(map(CURRENCY.fullmatch, cells)) and (is_number(line) or all(map(is_number, line.split(","))))
    return sep != " " or '""' in cells or (not is_amount and all(is_number(cell) for cell in cells if "," in cell))


def is_header(above: str, line: str, sep: str) -> bool:
    names = above.split(sep)
    is_prose = sep == " " or above.count(f"{sep} ") == 1
    is_listed = lists_names(names) and "\t" not in line and not STRAY.search("".join(names))
    is_title = re.search(r"\b\d", above) or (is_prose and not is_listed)
    return not is_title and bool(DIGIT.search(line)) and 1 < len(names) == len(line.split(sep))


def find_separator(lines: list[str]) -> str:
    """Go by the lines' shape. By the numbers that come out, `a;R$ 25,50` would be cut."""
    text = "".join(line for line in lines[: 10 * SAMPLE] if line.strip() and not COMMENT.match(line))
    text = QUOTED.sub(lambda cell: '"0"' if DIGIT.search(cell[0]) else '""', text)
    lines = [line[:5000].strip(" ") for line in text.split("\n")[:SAMPLE]]
    data = list(filter(DIGIT.search, lines))
    data = list(dropwhile(PROSE.fullmatch, data)) or data[len(data) // 3 :] + data[-1:]  # less titles
    labels = {line.partition(f" {n},")[0] for n, line in enumerate(data, 1)}  # one in `Item 1,50`, `Item 2,30`
    no_spaces = len(labels) == 1 < len(set(data)) or any(" " not in line and is_number(line) for line in data)
    fits = {}
    for sep in SEPARATORS:
        counts = [line.count(sep) for line in data]
        has_header = any(is_header(*pair, sep) for pair in pairwise(lines))
        is_quoted = all('"0"' in map(str.strip, line.split(sep)) for line in data)
        clean = sum(splits_cleanly(line, sep) for line in data)
        clean = clean if 2 * clean > len(data) else 0
        if 2 * counts.count(0) <= len(data) and (sep != " " or is_quoted or (clean and not no_spaces)):
            fits[sep] = is_quoted, has_header, clean, -len(set(counts))
    return max(fits, key=fits.__getitem__, default=",")
