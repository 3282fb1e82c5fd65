"""A check: a calculation on finite samples that runs for each report, outside the kernel."""

from collections.abc import Callable
from typing import NamedTuple


class Check(NamedTuple):
    text: str  # what the report says of it
    run: Callable[[], int]  # returns how many cases met its hypothesis, or raises Disagreement


class Disagreement(Exception):
    """A check met a case in which its statement does not hold."""


def check(text: str) -> Callable[[Callable[[], int]], Check]:
    """The text is no docstring, because `python -OO` drops those."""
    return lambda run: Check(text, run)


def confirm(holds: bool, *case: object) -> None:
    if not holds:
        raise Disagreement(", ".join(map(str, case)))
