"""Numbers as short text, for messages and for displays. A rounded number is always marked as rounded."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Inexact

from exactcheck.trade.arithmetic import Enclosure, Rational


def decimal(value: Rational, digits: int = 6, rounding: str = ROUND_HALF_EVEN) -> str:
    context = Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return f"{context.divide(int(value.numerator), int(value.denominator)):g}"


def brief(value: Rational | Enclosure, digits: int = 8, width: int = 28) -> str:
    """A rational in full if it fits, and an enclosure rounded outwards."""
    if isinstance(value, Enclosure):
        if value.low != value.high:
            return f"[{decimal(value.low, digits, ROUND_FLOOR)}, {decimal(value.high, digits, ROUND_CEILING)}]"
        value = value.low
    text = str(value)
    return text if len(text) <= width else f"≈{decimal(value, digits)}"


def as_decimal(value: Rational, digits: int = 6, width: int = 24) -> str:
    """The decimal in full if it ends within `width` digits, and otherwise rounded."""
    context = Context(prec=width, Emin=MIN_EMIN, Emax=MAX_EMAX)
    quotient = context.divide(int(value.numerator), int(value.denominator))
    if context.flags[Inexact]:
        return f"≈{rounded(value, digits)}"
    return f"{quotient:f}" if abs(quotient.adjusted()) < width else f"{quotient.normalize(context):e}"


def rounded(value: Rational, digits: int) -> str:
    """As `decimal`, but 1234567.8 keeps its whole part and gets no exponent."""
    whole = abs(value) // 1
    return decimal(value, max(digits, len(str(whole))) if whole < 10**15 else digits)
