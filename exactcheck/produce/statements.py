"""What the producer hands over for a certificate that is made in one piece, and how records spell numbers."""

import json
from typing import NamedTuple

from gmpy2 import mpz

from exactcheck.trade.arithmetic import Fuzzy, Number, Rational, TooWide


class Statement(NamedTuple):
    kind: str
    claim: dict[str, object]
    records: list[str]


def line(**fields: object) -> str:
    written = {key: str(value) if isinstance(value, Rational) else value for key, value in fields.items()}
    return json.dumps(written, separators=(",", ":"))


def spell_enclosure(number: Number) -> str:
    """The cell of docs/format.md, as JSON."""
    if not isinstance(number, Fuzzy):
        tens = (number * 10**16 - 1) // 10
    elif (floor := ((number.ball * 10**16 - 1) / 10).floor().unique_fmpz()) is not None:
        tens = int(floor)
    else:
        raise TooWide
    low = mpz(10 * tens + 1)  # it ends in 1, so the fractions are in lowest terms
    return f'["{low!s}/10000000000000000","{low + 10!s}/10000000000000000"]'
