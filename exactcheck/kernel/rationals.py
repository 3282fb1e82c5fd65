"""Exact rationals, and their one spelling."""

import re
from typing import TYPE_CHECKING

from .objections import Invalid, clip

if TYPE_CHECKING:  # GMP's rationals have no type stubs, but they have the interface of Fraction.
    from fractions import Fraction as Rational
else:
    from gmpy2 import mpq as Rational

__all__ = ["ONE", "ZERO", "Rational", "rational"]

ZERO, ONE = Rational(0), Rational(1)
MAX_CHARACTERS = 200_000
SHAPE = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")


def rational(text: str, record: int | None = None) -> Rational:
    """Read "p" or "p/q" in lowest terms. Any other spelling is invalid."""
    if len(text) > MAX_CHARACTERS:
        raise Invalid(f"a number has {len(text):,} characters; the limit is {MAX_CHARACTERS:,}", record)
    if not SHAPE.fullmatch(text):
        raise Invalid(f"{clip(ascii(text))} is not a rational number written p or p/q", record)
    value = Rational(text)
    if str(value) != text:
        raise Invalid(f"{clip(text)} must be spelled {clip(value)}", record)
    return value
