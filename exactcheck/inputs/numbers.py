"""Numbers as people type them. Nothing here is evaluated as code."""

import re
from collections.abc import Iterable
from fractions import Fraction
from math import isqrt

from exactcheck.errors import InputError
from exactcheck.trade.arithmetic import Enclosure, Rational
from exactcheck.trade.reals import Typed, exactly

Given = str | int | Fraction

MAX_DIGITS = 100_000
DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:e([+-]?[0-9]+))?")
ROOT = re.compile(r"(?:sqrt|√)\s*\((.*)\)|√(.*)", re.DOTALL)
INFINITIES = ("inf", "+inf", "infinity", "∞", "+∞")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def as_text(given: Given, what: str) -> str:
    if isinstance(given, float):
        raise InputError(f"{what}: {given} is a float, which is not exact; pass a string or a Fraction")
    return given if isinstance(given, str) else str(Rational(given))


def parse_decimal(text: str, whole: str, what: str) -> Rational:
    match = DECIMAL.fullmatch(text.strip())
    if not match:
        raise InputError(f"{what}: {quoted(whole)} is not a number such as 3, 1/3, 0.25 or 1e-30")
    sign, integer, fraction, exponent = match.groups("")
    if len(integer + fraction) > MAX_DIGITS or len(exponent) > 12 or abs(int(exponent or 0)) > MAX_DIGITS:
        raise InputError(f"{what}: {quoted(whole)} is past the limit of {MAX_DIGITS:,} digits")
    value = Rational(integer + fraction) * Rational(10) ** (int(exponent or 0) - len(fraction))
    return -value if sign == "-" else value


def parse_rational(given: Given, what: str) -> Rational:
    text = as_text(given, what)
    numerator, slash, denominator = text.lower().replace("−", "-").partition("/")
    value = parse_decimal(numerator, text, what)
    if not slash:
        return value
    divisor = parse_decimal(denominator, text, what)
    if divisor == 0:
        raise InputError(f"{what}: {quoted(text)} divides by zero")
    return value / divisor


def parse_real(given: Given, what: str, balls: bool, intervals: bool = False) -> Typed:
    text = as_text(given, what).strip().lower()
    if text in INFINITIES:
        return Typed("inf")
    if ".." in text and "..." not in text:
        low, high = (parse_rational(end, what) for end in text.split("..", 1))
        if not intervals:
            raise InputError(f"{what}: only `run --balls` takes an interval such as {quoted(text)}")
        if low > high:
            raise InputError(f"{what}: the interval {quoted(text)} ends before it begins")
        number = exactly(low) if low == high else Typed(f"{low}..{high}", interval=Enclosure(low, high))
    elif root := ROOT.fullmatch(text):
        square = parse_rational(root[1] or root[2] or "", what)
        if square < 0:
            raise InputError(f"{what}: {quoted(text)} is not a real number")
        guess = Rational(isqrt(square.numerator), isqrt(square.denominator))
        number = exactly(guess) if guess * guess == square else Typed(f"sqrt({square})", square=square)
    elif text in ("pi", "π", "e"):
        number = Typed("e" if text == "e" else "pi")
    elif re.search(r"sqrt|√|pi|π", text):
        raise InputError(f"{what}: {quoted(text)} is a formula; an irrational is pi, e or one root such as sqrt(1/50)")
    else:
        number = exactly(parse_rational(text, what))
    if number.exact is None and not balls:
        raise InputError(f"{what}: {quoted(text)} is not one rational number, so it needs --balls")
    return number


def parse_alpha(given: Given, balls: bool = False, intervals: bool = False) -> Typed:
    alpha = parse_real(given, "--alpha", balls, intervals)
    if alpha.infinite or alpha.bounds().low < 0:
        raise InputError(f"--alpha must be finite and at least 0, not {quoted(alpha.name)}")
    return alpha


def parse_share(given: Given, what: str, balls: bool = False, intervals: bool = False) -> Typed:
    """β, or the y of a state."""
    share = parse_real(given, what, balls, intervals)
    if share.infinite or not 0 < share.bounds().low <= share.bounds().high <= 1:
        raise InputError(f"{what} must lie in (0, 1], and {quoted(share.name)} does not")
    return share


def parse_ratios(
    given: str | Iterable[Given], what: str, balls: bool, intervals: bool = False, zero_first: bool = False
) -> list[Typed]:
    if isinstance(given, str):
        text = given.strip()
        text = text[1:-1] if text[:1] + text[-1:] in ("()", "[]", "{}") else text
        given = text.strip().removesuffix(",").split(",") if text.strip() else []
    ratios = []
    for position, item in enumerate(given, 1):
        place = f"{what}, entry {position}"
        ratio = parse_real(item, place, balls, intervals)
        if not ratio.infinite and ratio.bounds().low <= 0 and not (zero_first and position == 1 and ratio.exact == 0):
            raise InputError(
                f"{place}: a ratio must be positive or inf, not {quoted(ratio.name)} "
                "(r₀ = 0 is part of the base state, and commas separate ratios)"
            )
        ratios.append(ratio)
    if not ratios:
        raise InputError(f"{what} needs at least one ratio")
    return ratios
