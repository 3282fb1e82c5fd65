"""What the user said about how to read a prior."""

import csv
from collections.abc import Iterable
from typing import NamedTuple

from exactcheck.errors import InputError
from exactcheck.parameters import parameter

from ..numbers import as_text, items_of, whole_number

MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", ".", "-"}
NON_NUMERIC = "non-numeric"  # stands for any text


class Options(NamedTuple):
    side: str
    columns: list[str | int]  # value, then weight
    decimal_comma: bool
    skip_missing: bool
    missing: set[str]  # the user's own words, in lower case

    def choice(self, *columns: str | int) -> str:
        """The columns are names, or counted from 0."""
        text = ",".join(column if isinstance(column, str) else str(column + 1) for column in columns)
        return parameter(f"{self.side}_columns", text or None)

    def also_missing(self, *words: str) -> str:
        """With the earlier words, which the API would replace."""
        return parameter("missing", ",".join([*sorted(word for word in self.missing if "," not in word), *words]))

    def is_missing(self, cell: str) -> bool:
        return cell.lower() in MISSING or cell.lower() in self.missing


def split_commas(text: str) -> list[str]:
    try:
        return next(csv.reader([text], skipinitialspace=True))
    except csv.Error:
        return [text]


def parse_columns(given: object, side: str) -> list[str | int]:
    flag = parameter(f"{side}_columns")
    if given is None:
        return []
    if isinstance(given, str) and len(cells := split_commas(given)) <= 2:  # More commas belong to one long name.
        given = cells
    parts = list(given) if isinstance(given, list | tuple) else [given]
    if not 1 <= len(parts) <= 2 or any(isinstance(part, str) and not part.strip() for part in parts):
        raise InputError(f"{flag} takes VALUE or VALUE,WEIGHT, as names or numbers of columns")
    return [part.strip() if isinstance(part, str) else whole_number(part, flag) for part in parts]


def parse_missing(given: object) -> set[str]:
    if given is None:
        return set()
    if isinstance(given, str):
        given = [given, *split_commas(given)]  # One word may hold a comma.
    flag = parameter("missing")
    words = items_of(given, flag, "a list of words", 1000) if isinstance(given, Iterable) else [given]
    return {as_text(word, flag).strip().lower() for word in words}
