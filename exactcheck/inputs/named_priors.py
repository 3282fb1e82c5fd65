"""A named prior as it is typed, such as `5 - truncated(exponential(1),0,5)`. Nothing here is evaluated as code.

sum     = product, {("+" | "-"), product}
product = factor, {("*" | "/"), factor}
factor  = ("+" | "-"), factor | number | "(", sum, ")" | family, [parameters] | "truncated(", sum, ends, ")"
"""

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from exactcheck.errors import InputError
from exactcheck.trade import families
from exactcheck.trade.arithmetic import ONE, ZERO, Rational
from exactcheck.trade.distributions import MAX_EXPONENT, Continuous, End

from .numbers import INFINITIES, parse_rational, quoted

MAX_DIGITS = 100  # of a number's numerator and denominator
MAX_LENGTH, MAX_FACTORS = 2000, 30
QUOTES = ({*"'‘’"}, {*'"“”'})  # JSON quotes its keys, and Windows' cmd passes single quotes on.
SIGNS = str.maketrans("−–‑×·⋅∗", "---****")
JOINERS = r"[\s_-]*"  # may stand between the letters of a name
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
USE_POINT = "Write decimals with a point, and thousands without a comma"


class Kind(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    condition: str
    holds: Callable[..., bool]
    seller: Callable[..., Continuous]
    buyer: Callable[..., Continuous] | None = None  # if it differs from the seller

    def __str__(self) -> str:
        return f"{self.name}({','.join(self.parameters)})"


SYNONYMS = {
    "uniform": {"low": "a", "high": "b", "min": "a", "max": "b"},
    "beta": {"alpha": "a", "beta": "b", "α": "a", "β": "b"},
    "exponential": {"lambda": "rate", "λ": "rate"},
    "normal": {"μ": "mu", "σ": "sigma", "mean": "mu", "sd": "sigma", "std": "sigma", "loc": "mu", "scale": "sigma"},
    "lognormal": {"μ": "mu", "σ": "sigma", "meanlog": "mu", "sdlog": "sigma"},
    "pareto": {"alpha": "shape", "α": "shape"},
    "section6": {"α": "alpha"},
    "truncated": {"low": "a", "high": "b", "lower": "a", "upper": "b", "min": "a", "max": "b"},
}
KINDS = (
    Kind("uniform", ("a", "b"), "a < b", lambda a, b: a < b, families.uniform),
    Kind("beta", ("a", "b"), "0 < a, b ≤ 1000", lambda a, b: 0 < a <= 1000 and 0 < b <= 1000, families.beta),
    Kind("exponential", ("rate",), "rate > 0", lambda rate: rate > 0, families.exponential),
    Kind("normal", ("mu", "sigma"), "sigma > 0", lambda _, sigma: sigma > 0, families.normal),
    Kind(
        "lognormal",
        ("mu", "sigma"),
        "|mu| ≤ 100 and 0 < sigma ≤ 10",
        lambda mu, sigma: abs(mu) <= 100 and 0 < sigma <= 10,
        families.lognormal,
    ),
    Kind("pareto", ("shape",), "shape > 0", lambda shape: shape > 0, families.pareto),
    Kind("equal-revenue", ("h",), "h > 1", lambda h: h > 1, families.equal_revenue),
    Kind(
        "section6",
        ("alpha", "c"),
        "alpha, c > 0",
        lambda alpha, c: alpha > 0 and c > 0,
        families.section_6_seller,
        families.section_6_buyer,
    ),
)
KNOWN = (
    f"{', '.join(map(str, KINDS))}, each of which may be shifted, scaled, reflected and truncated as in "
    "5-2*truncated(normal(0,1),0,inf), and finite ones such as {0: 7/10, 1: 3/10}"
)


class Term(NamedTuple):
    text: str  # as it was understood
    value: Rational | Continuous


def unquoted(text: str) -> str:
    text = text.strip()
    while len(text) > 1 and any({text[0], text[-1]} <= alike for alike in QUOTES):
        text = text[1:-1].strip()
    return text


def items(text: str) -> list[str]:
    """What stands between the commas. One may trail."""
    return text.strip().removesuffix(",").split(",") if text.strip() else []


def parse_number(text: str, what: str) -> Rational:
    number = unquoted(text).replace("–", "-")
    return parse_rational(number.removesuffix("%"), what) / (100 if number.endswith("%") else 1)


def parse_parameter(text: str, what: str) -> Rational:
    value = parse_number(text, what)
    if max(abs(value.numerator), value.denominator) > 10**MAX_DIGITS:
        raise InputError(f"{what}: {quoted(text)} is past the limit of {MAX_DIGITS} digits")
    return value


def spellings(name: str) -> str:
    return JOINERS.join(name.replace("-", "")) + r"(?!\w)"


def names_a_family(text: str) -> bool:
    names = "|".join(spellings(kind.name) for kind in KINDS)
    return bool(re.search(f"(?<![a-z])(?:{names})", text.translate(SIGNS), re.IGNORECASE))


class Reader:
    """Reads from left to right, and moves past nothing that it has not understood."""

    def __init__(self, text: str, side: str) -> None:
        self.text, self.side, self.place, self.factors = text, side, 0, 0
        self.plain, self.has_sides = text.translate(SIGNS), False

    def take(self, pattern: str) -> str:
        match = re.compile(rf"\s*({pattern})", re.IGNORECASE).match(self.plain, self.place)
        if not match:
            return ""
        self.place = match.end()
        return match[1]

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(f"{self.side}: {cause}")

    def expected(self, what: str) -> NoReturn:
        rest = self.text[self.place :].strip()
        self.refuse(f"in {quoted(self.text)}, expected {what} at {quoted(rest) if rest else 'the end'}")

    def joined(self, signs: str, operand: Callable[[], Term], space: str) -> Term:
        term = operand()
        while sign := self.take(signs):
            other = operand()
            term = Term(space.join((term.text, sign, other.text)), self.combined(term.value, sign, other.value))
        return term

    def sum(self) -> Term:
        return self.joined("[+-]", lambda: self.joined("[*/]", self.factor, space=""), space=" ")

    def factor(self) -> Term:
        self.factors += 1
        if self.factors > MAX_FACTORS:
            self.refuse(f"{quoted(self.text)} is past the limit of {MAX_FACTORS} numbers, signs, brackets and names")
        if sign := self.take("[+-]"):
            term = self.factor()
            return Term(sign + term.text, self.combined(ZERO, sign, term.value))
        if number := self.take(NUMBER):
            return Term(number, parse_parameter(number, self.side))
        if self.take(r"\("):
            term = self.sum()
            if not self.take(r"\)"):
                self.expected("a closing bracket")
            return Term(f"({term.text})", term.value)
        if self.take(r"truncated\s*\("):
            return self.truncated()
        for kind in KINDS:
            if self.take(spellings(kind.name)):
                return self.family(kind)
        self.expected("a number or a known prior")

    def combined(self, left: Rational | Continuous, sign: str, right: Rational | Continuous) -> Rational | Continuous:
        if isinstance(right, Continuous):
            if isinstance(left, Continuous) or sign == "/":
                self.refuse(f"{quoted(self.text)} is not a·PRIOR + b. Mixtures, sums and quotients are not supported")
            return self.combined(right.mirrored(), "+", left) if sign == "-" else self.combined(right, sign, left)
        if right == 0 and (sign == "/" or (sign == "*" and isinstance(left, Continuous))):
            self.refuse(f"{quoted(self.text)} {'divides' if sign == '/' else 'scales a prior'} by zero")
        shift = {"+": right, "-": -right}.get(sign, ZERO)
        scale = right if sign == "*" else 1 / right if sign == "/" else ONE
        return left.moved(shift, scale) if isinstance(left, Continuous) else shift + scale * left

    def parameters(self, name: str, wanted: tuple[str, ...], given: list[str]) -> list[str]:
        """In the order that is wanted. Each is given by its place, or as NAME=NUMBER."""
        takes = f"{name} takes {' and '.join(wanted)}"
        if len(given) != len(wanted):
            # A comma may be part of a number in 0,5, in 1,000, or where the other commas have a space and it has none.
            inner = r"\d,\d" if ", " in ",".join(given) else r"\A0,\d+\Z|\d,\d00\b"
            hint = f". {USE_POINT}" * (len(given) > len(wanted) and bool(re.search(inner, ",".join(given))))
            self.refuse(f"{takes}, unlike {quoted(self.text)}{hint}")
        numbers: dict[str, str] = {}
        for position, part in zip(wanted, given, strict=True):
            label, equals, number = part.partition("=") if "=" in part else ("", "", part)
            key = label.strip().strip("_").casefold() if equals else position
            key = SYNONYMS.get(name, {}).get(key, key)
            if key not in wanted:
                self.refuse(f"{takes}, and has no parameter {quoted(label.strip())}")
            if key in numbers:
                self.refuse(f"{name} is given {key} twice")
            numbers[key] = number.strip()
        return [numbers[key] for key in wanted]

    def listed(self, closing: str) -> list[str]:
        """The items up to a closing bracket, as they were typed."""
        start = self.place
        if not self.take(rf"[^()\[\]]*\{closing}"):
            self.expected(f"numbers and a closing {closing}")
        return items(self.text[start : self.place - 1])

    def family(self, kind: Kind) -> Term:
        if re.match(r"-[0-9]", self.plain[self.place :]):  # uniform-0-1 is no subtraction.
            self.expected(f"brackets, as in {kind},")
        self.has_sides = kind.buyer is not None
        given = self.listed(")" if opening == "(" else "]") if (opening := self.take(r"[(\[]")) else []
        given = self.parameters(kind.name, kind.parameters, given or ["0", "1"] * (kind.name == "uniform"))
        values = [parse_parameter(x, f"{self.side}'s {name}") for x, name in zip(given, kind.parameters, strict=True)]
        if not kind.holds(*values):
            self.refuse(f"{kind.name} needs {kind.condition}, unlike {quoted(self.text)}")
        build = kind.buyer if kind.buyer and self.side == "buyer" else kind.seller
        return Term(f"{kind.name}({''.join(','.join(given).split())})", build(*values))

    def end(self, text: str, infinities: tuple[str, ...]) -> End:
        is_infinite = unquoted(text).translate(SIGNS).lower() in infinities
        return None if is_infinite else parse_parameter(text, f"{self.side}'s truncation")

    def truncated(self) -> Term:
        term = self.sum()
        if not (isinstance(term.value, Continuous) and self.take(",")):
            self.refuse(f"truncated takes a named prior, a and b, unlike {quoted(self.text)}")
        a, b = self.parameters("truncated", ("a", "b"), self.listed(")"))
        prior = term.value.truncated(self.end(a, tuple(f"-{word}" for word in INFINITIES)), self.end(b, INFINITIES))
        if prior is None:
            self.refuse(
                f"the truncation in {quoted(self.text)} leaves no interval of the prior's values, or one whose "
                f"probability is below 2^-{MAX_EXPONENT}"
            )
        return Term(f"truncated({term.text},{''.join(f'{a},{b}'.split())})", prior)


def parse_named(text: str, side: str) -> tuple[str, Continuous, list[str]]:
    reader = Reader(text, side)
    if len(text) > MAX_LENGTH:
        reader.refuse(f"{quoted(text)} is past the limit of {MAX_LENGTH:,} characters")
    name, prior = reader.sum()
    if reader.place < len(text):
        reader.expected("one of + - * / or nothing more")
    if not isinstance(prior, Continuous):
        reader.expected("a known prior")
    is_swapped = reader.has_sides and (prior.scale < 0) != (side == "buyer")
    note = f"{side}: section6 is already F_S for the seller and F_B for the buyer, so your reflection swaps them"
    return name, prior, [note] * is_swapped
