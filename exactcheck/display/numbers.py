"""Numbers as tables and summaries show them."""

from exactcheck.decimals import as_decimal, brief, decimal
from exactcheck.trade.arithmetic import Enclosure, Rational


def with_decimal(value: Rational | Enclosure, width: int = 60) -> str:
    text = brief(value, 12, width)
    if "/" not in text:
        return text
    exact = value.low if isinstance(value, Enclosure) else value
    return f"{text} {'=' if Rational(decimal(exact)) == exact else '≈'} {decimal(exact)}"


def as_typed(value: Rational, decimals: bool, digits: int = 6, width: int = 14) -> str:
    """Among numbers that were typed as decimals, a decimal. One that never ends, such as 1/3, stays a fraction."""
    ends = pow(10, value.denominator.bit_length(), value.denominator) == 0
    return as_decimal(value, digits, width) if decimals and ends else brief(value, digits, width)
