"""Python's format mini-language for a rational: laid out as a float is, but rounded once, from the exact value."""

import locale
import re
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from fractions import Fraction
from math import ceil, floor

from gmpy2 import mpz

SPEC = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?(?P<z>z)?(?P<alternate>#)?(?P<zero>0)?(?P<width>[0-9]+)?"
    r"(?P<group>[,_])?(?:\.(?=[0-9,_])(?P<precision>[0-9]+)?(?P<group_places>[,_])?)?(?P<style>[eEfFgGn%s])?",
    re.DOTALL,
)


def fixed(value: Fraction, places: int, rounding: str) -> tuple[str, str]:
    """The digits before and after the point, without the sign."""
    scaled = value * 10**places
    whole = floor(scaled) if rounding == ROUND_FLOOR else ceil(scaled) if rounding == ROUND_CEILING else round(scaled)
    digits = str(mpz(abs(whole))).zfill(places + 1)
    return digits[: len(digits) - places], digits[len(digits) - places :]


def decimal_parts(value: Fraction, style: str, precision: int, keep_zeros: bool, rounding: str) -> tuple[str, str, str]:
    """The digits before and after the point, and what follows them."""
    if style == "f":
        return *fixed(value, precision, rounding), ""
    if style == "%":
        return *fixed(100 * value, precision, rounding), "%"
    digits = precision + 1 if style == "e" else max(precision, 1)
    rounded = Context(digits, rounding, MIN_EMIN, MAX_EMAX).divide(value.numerator, value.denominator)
    exponent = rounded.adjusted()
    # Without a style, a float keeps one digit after the point, and so needs an exponent sooner.
    is_plain = style != "e" and -4 <= exponent < (digits if style else digits - 1)
    shift = 0 if is_plain else exponent
    whole, places = fixed(Fraction(rounded) / Fraction(10) ** shift, digits - 1 - exponent + shift, rounding)
    if style != "e" and not keep_zeros:
        places = places.rstrip("0") or ("0" if is_plain and not style else "")
    return whole, places, "" if is_plain else f"e{exponent:+03}"


def grouped(digits: str, mark: str) -> str:
    return re.sub("(...)(?=.)", lambda three: three[0] + mark[::-1], digits[::-1])[::-1]


def formatted(number: Fraction, spec: str, rounding: str = ROUND_HALF_EVEN) -> str:
    """With neither a style nor a precision, the number stays a fraction."""
    match = SPEC.fullmatch(spec)
    if not match or (match["style"] == "n" and match["group"]) or (match["style"] == "s" and match["precision"]):
        raise ValueError(f"Invalid format specifier {spec!r} for a rational number")
    asked, value = match.groupdict(""), Fraction(number)
    style, mark, point = asked["style"].lower().removesuffix("s"), asked["group"], "."
    if style == "n":
        mark, point = locale.localeconv()["thousands_sep"], locale.localeconv()["decimal_point"]

    if style or asked["precision"]:
        precision = int(asked["precision"] or 6)
        whole, places, ending = decimal_parts(value, style, precision, bool(asked["alternate"]), rounding)
        is_negative = value < 0 and bool(not asked["z"] or (whole + places).strip("0"))
        rest = point if places or asked["alternate"] else ""
        rest += grouped(places[::-1], asked["group_places"])[::-1]
        rest += ending.upper() if asked["style"].isupper() else ending
    else:
        whole, is_negative = str(mpz(abs(value.numerator))), value < 0
        rest = f"/{grouped(str(mpz(value.denominator)), mark)}" if value.denominator > 1 or asked["alternate"] else ""

    sign = "-" if is_negative else asked["sign"].strip("-")
    fill = asked["fill"] or asked["zero"] or " "
    align, width = asked["align"] or ("=" if asked["zero"] else ">"), int(asked["width"] or 0)
    if align != "=":
        return format(sign + grouped(whole, mark) + rest, f"{fill}{align}{width or ''}")
    room = width - len(sign + rest)
    if fill == "0":  # Leading zeros are grouped like the digits.
        whole = whole.zfill(room - len(mark) * ((room - 1) // (3 + len(mark))))
    return sign + grouped(whole, mark).rjust(room, fill) + rest
