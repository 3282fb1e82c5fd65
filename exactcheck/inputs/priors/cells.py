"""From cells to exact numbers. The whole file must agree on one decimal mark."""

import re

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import parse_rational, quoted
from exactcheck.trade.arithmetic import Rational

from .sheet import Sheet

MAX_TOTAL_BITS = 2 * 10**8


def read_cell(cell: str, mark: str) -> Rational | None:
    """The number under one decimal mark, with the other mark and blanks allowed between groups of three digits."""
    text, other = re.sub(r"^([-+−]?)[$€£¥]\s*|\s*[$€£¥]$", r"\1", cell), "," if mark == "." else "."
    scale = 100 if text.endswith("%") else 1
    text = text.removesuffix("%").strip()
    if re.fullmatch(rf"[-+−]?[1-9][0-9]{{0,2}}([{other}'’\s][0-9]{{3}})+([{mark}][0-9]*)?", text):
        text = re.sub(rf"[{other}'’\s]", "", text)
    try:
        return None if other in text else parse_rational(text.replace(mark, "."), "") / scale
    except InputError:
        return None


def read_numbers(sheet: Sheet, columns: list[int]) -> list[list[Rational]]:
    width = len(sheet.header.cells) if sheet.header else len(columns)
    readings: dict[str, dict[str, Rational]] = {".": {}, ",": {}}
    seen: set[str] = set()
    currencies: set[str] = set()
    ambiguous, bits = None, 0
    for row in sheet.rows:
        if len(row.cells) > width:
            raise sheet.error(row.line, f"there are {len(row.cells)} cells, but {width} columns")
        for column in columns:
            if column >= len(row.cells) or not row.cells[column]:
                what = "value" if column == columns[0] else "weight"
                raise sheet.error(row.line, f"the {what} is missing in {quoted(sheet.delimiter.join(row.cells))}")
            cell = row.cells[column]
            if cell in seen:
                continue
            seen.add(cell)
            currencies.update(re.findall("[$€£¥]", cell))
            if len(currencies) > 1:
                raise sheet.error(row.line, f"{quoted(cell)} is in another currency than the numbers above it")
            both = {mark: read_cell(cell, mark) for mark in ".,"}
            for mark, number in both.items():
                if number is None:
                    readings.pop(mark, None)
                elif mark in readings:
                    readings[mark][cell] = number
                    bits += number.numerator.bit_length() + number.denominator.bit_length()
            if both["."] is None is both[","]:
                raise sheet.error(row.line, f"{quoted(cell)} is not a number such as 3, 1/3, 0.25 or 25%, "
                                  "or it is past the limit of 100,000 digits")  # fmt: skip
            if not readings:
                raise sheet.error(row.line, f"{quoted(cell)} has another decimal mark than the numbers above it")
            if bits > MAX_TOTAL_BITS:
                raise sheet.error(row.line, f"the numbers so far are past the limit of {MAX_TOTAL_BITS:,} bits")
            if both["."] != both[","]:
                ambiguous = ambiguous or (row.line, cell)
    if len(readings) == 2 and ambiguous:
        line, cell = ambiguous
        # 1.250 is a decimal unless semicolons suggest otherwise, and 1,250 only if they do.
        unusual = "." if sheet.delimiter == ";" else ","
        if any(unusual in other for other in seen):
            raise sheet.error(line, f"{quoted(cell)} is ambiguous: the mark may be decimal or separate thousands. "
                              "Leave out thousands separators, or give a decimal a fourth place")  # fmt: skip
        sheet.notes.append(f"{quoted(cell)} on line {line} was read as a decimal, not as thousands")
    numbers = readings.get("," if sheet.delimiter == ";" else ".") or next(iter(readings.values()))
    return [[numbers[row.cells[column]] for column in columns] for row in sheet.rows]
