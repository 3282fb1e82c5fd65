"""What a cell may hold: a number, under one decimal mark and in one currency."""

import re
from collections.abc import Mapping
from contextlib import suppress

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import parse_rational, quoted
from exactcheck.trade.arithmetic import Rational

from .account import Ledger
from .limits import bounded, small_sum

CURRENCY = re.compile("[$€£¥]")


def grammar(point: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{thousands}'’ \xa0\u2009\u202f][0-9]{{3}})++|[0-9]++"
    decimal = rf"(?:(?:{whole})(?:{point})?|(?=[.,][0-9]){point})(?:[eE][-+−]?[0-9]++)?"
    return re.compile(rf"[-+−]?(?:[$€£¥]\s*[-+−]?)?{decimal}(?:\s*/\s*{decimal})?(?:\s*[%$€£¥])?")


NUMBER = {".": grammar(r"\.[0-9]*+", ","), ",": grammar(",[0-9]++", ".")}


def is_number(cell: str) -> bool:
    return bool(NUMBER["."].fullmatch(cell) or NUMBER[","].fullmatch(cell))


def read_cell(cell: str, mark: str, place: str) -> Rational:
    """The cell must match NUMBER[mark]."""
    bare = re.sub(rf"[^-+−0-9eE/{mark}]", "", cell).replace(mark, ".")
    return parse_rational(bare, place) / (100 if cell.endswith("%") else 1)


def are_probabilities(cells: list[str]) -> bool:
    """Whether they add up to exactly 1, and are not just one 1 among zeros."""
    for mark, pattern in NUMBER.items():
        if len(cells) <= 10_000 and all(len(cell) < 30 and pattern.fullmatch(cell) for cell in cells):
            with suppress(InputError):
                shares = list(bounded(("", read_cell(cell, mark, "")) for cell in cells))
                is_spread = min(shares) >= 0 and (max(shares) < 1 or "100%" in cells)
                return is_spread and small_sum(shares) == 1
    return False


def decimal_mark(places: Mapping[str, str], separator: str, ledger: Ledger) -> str:
    """The one decimal mark under which every cell is a number. `places` says where each cell first stands."""
    marks, currencies, doubtful = set(NUMBER), set(), []
    for cell, place in places.items():
        fitting = {mark for mark, pattern in NUMBER.items() if pattern.fullmatch(cell)}
        if not fitting:
            advice = f"If it marks a missing number, give --missing {quoted(cell)}"
            raise InputError(f"{place}: {quoted(cell)} is not a number such as 3, 1/3, 0.25 or 25%. {advice}")
        marks &= fitting
        if not marks:
            raise InputError(f"{place}: {quoted(cell)} has another decimal mark than the numbers before it")
        currencies.update(CURRENCY.findall(cell))
        if len(currencies) > 1:
            raise InputError(f"{place}: {quoted(cell)} is in another currency than the numbers before it")
        if len(marks) == 2 and ("." in cell or "," in cell):
            doubtful.append(cell)
    if len(marks) == 1:
        if ledger.options.decimal_comma and "." in marks:
            ledger.notes.append("its numbers fit only a decimal point, so --decimal-comma was not applied to it")
        return marks.pop()
    if ledger.options.decimal_comma or not doubtful:
        return ","
    # What is left is 1.250 or 1,250. Semicolons, and a euro sign after the number, go with the decimal comma.
    if separator != ";" and all(re.match("[-+−]?[$£¥].*,", cell) for cell in doubtful):
        ledger.notes.append(f"{quoted(doubtful[0])} was read as thousands; --decimal-comma reads it as a decimal")
        return "."
    usual, unusual = ",." if separator == ";" else ".,"
    if odd := next((cell for cell in doubtful if unusual in cell or ("." in cell and cell.endswith("€"))), None):
        raise InputError(
            f"{places[odd]}: {quoted(odd)} is ambiguous: its mark may be decimal or separate thousands. If 1,250 and "
            "1.250 mean 5/4 and 1250, give --decimal-comma. If not, save the numbers without thousands separators, "
            "and decimals with a fourth place"
        )
    advice = "; --decimal-comma reads it as thousands" if usual == "." else ""
    ledger.notes.append(f"{quoted(doubtful[0])} was read as a decimal, not as thousands{advice}")
    return usual


def read_cells(places: Mapping[str, str], separator: str, ledger: Ledger) -> dict[str, Rational]:
    mark = decimal_mark(places, separator, ledger)
    numbers = bounded((place, read_cell(cell, mark, place)) for cell, place in places.items())
    return dict(zip(places, numbers, strict=True))
