"""From the bytes of a CSV or TSV file to a header and rows of cells."""

import codecs
import csv
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import quoted

MAX_BYTES, MAX_LINES = 32 * 2**20, 1_100_000  # a spreadsheet holds 1,048,576 rows

NUMERIC = re.compile(r"[$€£¥\s]*[-+−]?[$€£¥\s]*[.,]?\d[\d.,'’/\s]*([eE][-+]?\d+)?[%$€£¥\s]*")
BEGINS_NUMERIC = re.compile(r"[\s\"',;|$€£¥+−.-]*\d")
NOT_A_HEADING = re.compile(r"[-+−]?(nan|inf|infinity|∞|na|n/a|null|none|#.*[!?]|#n/a)|[-+−$€£.]*\d\S*( \S{1,3})?", re.I)
THOUSANDS = re.compile(r"-?[$€£¥]?[1-9]\d{0,2}(,\d{3})*(\.\d+)?")
GROUPED = re.compile(r"\s*[-+]?[1-9]\d{0,2}( \d{3})+([.,]\d+)?\s*")


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Sheet:
    path: Path
    delimiter: str = ","
    header: Row | None = None
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {cause}")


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
            return data.decode("cp1252", errors="replace")  # digits are the same in every code page
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"{path} begins as {encoding.upper()} text, but byte {error.start} is not") from None


def find_delimiter(lines: list[str]) -> str:
    """The rarer marks come first, because a comma may also be a decimal mark. " " stands for any blanks."""
    data = [
        re.sub(r'"[^"]*"', "0", line).strip() for line in lines if BEGINS_NUMERIC.match(line) or line[-1:].isdigit()
    ]
    data = [line for line in data if not re.search(r"[^\W\d_]{2}", line)] or data  # titles have no say
    for mark in ";\t|":
        if any(mark in line and not (mark == "\t" and re.search(r",\s*\t|\t\s*,", line)) for line in data):
            return mark
    spaced = all(re.fullmatch(r"\S*[\d%] +[-+.]?\d\S*", line) for line in data)
    if data and spaced and not any(map(GROUPED.fullmatch, data)):
        return " "
    return ","


def split(sheet: Sheet, numbered: list[tuple[int, str]]) -> list[Row]:
    rows = []
    for number, line in numbered:
        try:
            if sheet.delimiter == " ":
                cells = line.split()
            elif '"' in line:
                cells = next(csv.reader([line], delimiter=sheet.delimiter, skipinitialspace=True))
            else:
                cells = line.split(sheet.delimiter)
        except csv.Error as error:
            raise sheet.error(number, str(error)) from None
        cells = [cell.strip().strip("'").strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
    margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in rows if is_data(row)), default=0)
    return [Row(row.line, row.cells[margin:] if not any(row.cells[:margin]) else row.cells) for row in rows]


def is_data(row: Row) -> bool:
    return all(NUMERIC.fullmatch(cell) for cell in row.cells if cell)


def is_under_header(row: Row, above: Row) -> bool:
    """A row with labels or remarks among its numbers, which a header lets us leave out."""
    has_number, above_has_number = (any(map(NUMERIC.fullmatch, each.cells)) for each in (row, above))
    return has_number and not above_has_number and len(above.cells) >= len(row.cells)


def take_heading(sheet: Sheet, heading: list[Row]) -> None:
    """The last line above the data is the header if it is as wide, and the others are titles."""
    last, first = heading[-1], sheet.rows[0]
    for row in heading:  # a mistyped first row must not pass for a title
        may_be_data = row is last or NUMERIC.fullmatch(row.cells[0])
        if may_be_data and any(NUMERIC.fullmatch(c) or NOT_A_HEADING.fullmatch(c) for c in row.cells):
            word = next(cell for cell in row.cells if cell and not NUMERIC.fullmatch(cell))
            raise sheet.error(row.line, f"{quoted(word)} is not a number, and this line does not read as a header")
    if len(first.cells) == 1 and re.search(r"(?<!\S)(?!(19|20)\d\d\b)[-$€£]?\d", last.cells[0]):
        raise sheet.error(
            last.line, f"{quoted(last.cells[0])} is not a number. If it is a title, put a header under it"
        )
    if len(last.cells) >= len(first.cells) and not (len(first.cells) == 1 and " " in last.cells[0]):
        sheet.header = heading.pop()
    elif sheet.delimiter == "," and len(last.cells) > 1:
        raise sheet.error(first.line, f"{len(first.cells)} cells stand under {len(last.cells)} column names. "
                          "If these are decimal commas, separate the columns by semicolons")  # fmt: skip
    elif is_comma_pairs(sheet) and " " not in last.cells[0]:
        raise sheet.error(first.line, f"{quoted(','.join(first.cells))} under one column name is ambiguous: a decimal "
                          "comma, or a value and a count. Use a decimal point, or name both columns")  # fmt: skip
    sheet.notes += [f"line {row.line} was skipped as a title" for row in heading[:3]]


def is_comma_pairs(sheet: Sheet) -> bool:
    """Whether every row, such as 1,5, could also be one number with a decimal comma."""
    return sheet.delimiter == "," and all(re.fullmatch(r"-?\d+(,\d+)?", ",".join(row.cells)) for row in sheet.rows)


def read_sheet(path: Path) -> Sheet:
    sheet = Sheet(path)
    lines = re.split(r"\r\n|\r|\n", re.sub("[\ufeff\u200b]", "", decode(path)).rstrip("\x1a"), maxsplit=MAX_LINES)
    if len(lines) > MAX_LINES:
        raise InputError(f"{path} has more than {MAX_LINES:,} lines, the limit")
    numbered = [(n, line) for n, line in enumerate(lines, 1) if line.strip() and not re.match(r"\s*#(\s|#|$)", line)]
    if numbered and (declared := re.fullmatch(r'"?sep=(.)"?', numbered[0][1], re.I)):
        sheet.delimiter, numbered = declared[1], numbered[1:]
    else:
        sheet.delimiter = find_delimiter([line for _, line in numbered[:1000]])
    rows = split(sheet, numbered)
    if not rows:
        raise InputError(f"{path} is empty")
    start = next((i for i, row in enumerate(rows) if is_data(row) or (i and is_under_header(row, rows[i - 1]))), None)
    if start is None:
        raise sheet.error(rows[-1].line, f"no row of numbers was found; this one reads {quoted(rows[-1].cells[0])}")
    sheet.rows = rows[start:]
    if start:
        take_heading(sheet, rows[:start])
    joined = (sheet.delimiter.join(row.cells) for row in sheet.rows)
    if not sheet.header and all(map(THOUSANDS.fullmatch, joined)) and any(len(row.cells) > 1 for row in sheet.rows):
        raise sheet.error(sheet.rows[0].line, "it is ambiguous whether the commas separate columns or thousands. "
                          "Leave out thousands separators, or add the header value,count")  # fmt: skip
    if not sheet.header and is_comma_pairs(sheet) and any(len(row.cells) == 2 for row in sheet.rows):
        for row in sheet.rows:
            if len(row.cells) == 1 or re.match(r"0\d", row.cells[1]):
                raise sheet.error(row.line, "it is ambiguous whether the commas separate columns or are decimal "
                                  "commas. Use decimal points, or add the header value,count")  # fmt: skip
        sheet.notes.append("rows such as 1,5 were read as a value and a count, not as a decimal comma")
    return sheet
