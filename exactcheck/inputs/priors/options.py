"""What the user said about how to read a prior."""

import csv
from collections.abc import Iterable
from typing import NamedTuple

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import as_text, described, items_of, whole_number

MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", ".", "-"}


class Options(NamedTuple):
    side: str
    columns: list[str | int]  # The value's comes first. With none, the header decides.
    decimal_comma: bool
    skip_missing: bool
    missing: set[str]  # These are the user's own words, in lower case.

    @property
    def flag(self) -> str:
        return f"--{self.side}-columns"

    def is_missing(self, cell: str) -> bool:
        return cell.lower() in MISSING or cell.lower() in self.missing


def split_commas(text: str) -> list[str]:
    try:
        return next(csv.reader([text], skipinitialspace=True))
    except csv.Error:
        return [text]


def parse_columns(given: object, side: str) -> list[str | int]:
    """Take `VALUE[,WEIGHT]` as text, or a sequence of one or two names or numbers."""
    flag = f"--{side}-columns"
    if given is None:
        return []
    if isinstance(given, str) and len(cells := split_commas(given)) <= 2:  # More commas belong to one long name.
        given = cells
    parts = list(given) if isinstance(given, list | tuple) else [given]
    if not 1 <= len(parts) <= 2 or any(isinstance(part, str) and not part.strip() for part in parts):
        raise InputError(f"{flag} takes VALUE or VALUE,WEIGHT: one or two names or numbers of columns")
    try:
        return [part.strip() if isinstance(part, str) else whole_number(part, flag) for part in parts]
    except InputError:
        raise InputError(f"{flag} takes names or numbers of columns, not {described(given)}") from None


def parse_missing(given: object) -> set[str]:
    """Take `WORD,...` as text, one number, or a collection of words and numbers."""
    if given is None:
        return set()
    if isinstance(given, str):
        given = [given, *split_commas(given)]  # One word may have a comma in it.
    words = items_of(given, "--missing", "a list of words", 1000) if isinstance(given, Iterable) else [given]
    return {as_text(word, "--missing").strip().lower() for word in words}
