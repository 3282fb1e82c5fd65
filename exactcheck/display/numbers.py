"""Numbers for people to read. A rounded number is always marked as rounded."""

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


def with_decimal(value: Rational | Enclosure, width: int = 60) -> str:
    text = brief(value, 12, width)
    if "/" not in text:
        return text
    exact = value.low if isinstance(value, Enclosure) else value
    return f"{text} {'=' if Rational(decimal(exact)) == exact else '≈'} {decimal(exact)}"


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


def as_typed(value: Rational, decimals: bool, digits: int = 6, width: int = 14) -> str:
    """Among numbers that were typed as decimals, a decimal. One that never ends, such as 1/3, stays a fraction."""
    ends = pow(10, value.denominator.bit_length(), value.denominator) == 0
    return as_decimal(value, digits, width) if decimals and ends else brief(value, digits, width)
