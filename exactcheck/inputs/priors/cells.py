"""Numbers in cells, under one decimal mark and in one currency."""

import re
from collections.abc import Iterable
from contextlib import suppress

from exactcheck.errors import InputError
from exactcheck.parameters import parameter
from exactcheck.trade.arithmetic import Rational

from ..numbers import parse_rational, quoted
from .account import Ledger
from .limits import bounded, small_sum
from .names import CURRENCY, LIKE_DOLLAR
from .options import MISSING, NON_NUMERIC


def grammar(point: str, thousands: str) -> re.Pattern[str]:
    gap, money = rf"[{thousands}'’ \xa0\u2009\u202f]", CURRENCY.pattern
    lakhs = rf"(?<=[₹sR. ])[0-9]{{1,2}}(?:[{thousands}][0-9]{{2}})+(?=,)"  # as in ₹1,25,000
    whole = rf"(?:{lakhs}|[1-9][0-9]{{0,2}})(?:{gap}[0-9]{{3}})++|[0-9]++"
    decimal = rf"(?:(?:{whole})(?:{point})?|(?=[.,][0-9]){point})(?:[eE][-+−]?[0-9]++)?"
    return re.compile(rf"(?!0[0-9]/)[-+−]?(?:{money}\s*+[-+−]?)?{decimal}(?:\s*/\s*{decimal})?(?:\s*+(?:%|{money}))?")


NUMBER = {".": grammar(r"\.[0-9]*+", ","), ",": grammar(",[0-9]++", ".")}
WITH_POINT = rf"[-+−]?€?([-+−\d.\s/%eE]|{LIKE_DOLLAR})*$"
THOUSANDS = rf"[-+−]?[^-+−\d].*,|.*,.*\d ?({LIKE_DOLLAR})$"  # $2,500 and 2,500円


def is_number(cell: str) -> bool:
    return bool(NUMBER["."].fullmatch(cell) or NUMBER[","].fullmatch(cell))


def read_cell(cell: str, mark: str, place: str) -> Rational:
    bare = re.sub(rf"[^-+−0-9eE/{mark}]", "", CURRENCY.sub("", cell)).replace(mark, ".")
    return parse_rational(bare, place) / (100 if cell.endswith("%") else 1)


def are_probabilities(cells: list[str]) -> bool:
    """They add up to 1, and are not one 1 among zeros."""
    for mark, pattern in NUMBER.items():
        if len(cells) <= 10_000 and all(map(pattern.fullmatch, cells)):
            with suppress(InputError):
                shares = list(bounded(("", read_cell(cell, mark, "")) for cell in cells))
                is_spread = min(shares) >= 0 and (max(shares) < 1 or "100%" in cells)
                return is_spread and small_sum(shares) == 1
    return False


def is_dropped(cells: Iterable[str], place: str, ledger: Ledger) -> bool:
    words = ledger.options.missing
    for what, cell in zip(("value", "weight"), cells, strict=False):
        is_absent = cell.lower() in MISSING
        is_listed = cell.lower() in words or (NON_NUMERIC in words and not is_number(cell))
        if is_listed or (is_absent and ledger.options.skip_missing):
            ledger.dropped["missing"] += 1
            return True
        if is_absent:
            advice = f"{parameter('skip_missing', True)} leaves such rows out"
            raise InputError(f"{place}: the {what} is missing, as {quoted(cell)} is not a number; {advice}")
    return False


def decimal_mark(places: dict[str, str], sep: str, ledger: Ledger) -> str:
    """The one mark under which every cell is a number."""
    marks, currencies, options = set(NUMBER), set[str](), ledger.options
    if words := [cell for cell in places if not is_number(cell)]:
        is_short = len(words) == 1 and re.fullmatch(r"[\w ?*/-]{1,40}", words[0])
        advice = f"To drop such rows, give {options.also_missing(words[0] if is_short else NON_NUMERIC)}"
        raise InputError(f"{places[words[0]]}: {quoted(words[0])} is not a number such as 3, 1/3 or $0.25. {advice}")
    for cell, place in places.items():
        marks = {mark for mark in marks if NUMBER[mark].fullmatch(cell)}
        currencies.update(sign.lower().rstrip(".") for sign in CURRENCY.findall(cell))
        if not marks or len(currencies) > 1:
            raise InputError(f"{place}: {quoted(cell)} brings in another {'currency' if marks else 'decimal mark'}")
    flag = parameter("decimal_comma", True)
    if options.decimal_comma and "," not in marks:
        ledger.note(f"its numbers fit only a decimal point, so {flag} was not applied")
    doubtful = [cell for cell in places if re.search(r"\d[.,]\d", cell)]
    if len(marks) == 1 or options.decimal_comma or not doubtful:
        return min(marks)  # the comma, if both fit
    are_thousands = sep != ";" and "," in doubtful[0]  # It is 1,250 or 1.250.
    usual = r"(?!.*\d\.)" if sep == ";" else THOUSANDS if are_thousands else WITH_POINT
    if odd := next((cell for cell in doubtful if not re.match(usual, cell)), None):
        advice = f"If 1,250 and 1.250 mean 5/4 and 1250, give {flag}. If not, write 1250 or 1.2500"
        raise InputError(f"{places[odd]}: {quoted(odd)} is ambiguous. {advice}")
    reading = "thousands" if are_thousands else "a decimal, not as thousands"
    ledger.note(f"{quoted(doubtful[0])} was read as {reading}" + f"; {flag} reverses that" * (sep != ";"))
    return "," if sep == ";" else "."


def read_cells(places: dict[str, str], sep: str, ledger: Ledger) -> dict[str, Rational]:
    mark = decimal_mark(places, sep, ledger)
    numbers = bounded((place, read_cell(cell, mark, place)) for cell, place in places.items())
    return dict(zip(places, numbers, strict=True))
