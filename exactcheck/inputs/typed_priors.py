"""A prior typed in place of a file: `uniform(0,1)`, or `{0: 7/10, 1: 3/10}`. Nothing here is evaluated as code."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from exactcheck.errors import InputError
from exactcheck.trade import distributions
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.distributions import Continuous

from .numbers import parse_rational, quoted
from .priors import Columns, Missing, Source, read_prior
from .priors.account import PriorAsRead
from .priors.objects import read_object
from .priors.options import Options

MAX_DIGITS = 100  # of a parameter's numerator and denominator
CALL = re.compile(r"([^(\[]*)(?:\((.*)\)|\[(.*)\])?", re.DOTALL)
PATH = re.compile(r"\A[^(\[{]*[/\\]|\.[a-z]\w*\Z", re.IGNORECASE)  # a folder in front, or an extension behind
QUOTES = " \t\r\n\xa0'\"‘’“”"  # JSON quotes its keys, and Windows' cmd passes single quotes on.
USE_POINT = "Write decimals with a point, and thousands without a comma"


class Family(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    condition: str
    holds: Callable[..., bool]
    seller: Callable[..., Continuous]
    buyer: Callable[..., Continuous] | None = None  # if it differs from the seller


SYNONYMS = {
    "uniform": {"low": "a", "high": "b", "min": "a", "max": "b"},
    "beta": {"alpha": "a", "beta": "b", "α": "a", "β": "b"},
    "exponential": {"lambda": "rate", "λ": "rate"},
    "lognormal": {"μ": "mu", "σ": "sigma"},
    "section6": {"α": "alpha"},
}
FAMILIES = (
    Family("uniform", ("a", "b"), "a < b", lambda a, b: a < b, distributions.uniform),
    Family("beta", ("a", "b"), "0 < a, b ≤ 1000", lambda a, b: 0 < a <= 1000 and 0 < b <= 1000, distributions.beta),
    Family("exponential", ("rate",), "rate > 0", lambda rate: rate > 0, distributions.exponential),
    Family(
        "lognormal",
        ("mu", "sigma"),
        "|mu| ≤ 100 and 0 < sigma ≤ 10",
        lambda mu, sigma: abs(mu) <= 100 and 0 < sigma <= 10,
        distributions.lognormal,
    ),
    Family("equal-revenue", ("h",), "h > 1", lambda h: h > 1, distributions.equal_revenue),
    Family(
        "section6",
        ("alpha", "c"),
        "alpha, c > 0",
        lambda alpha, c: alpha > 0 and c > 0,
        distributions.section_6_seller,
        distributions.section_6_buyer,
    ),
)
KNOWN = ", ".join(f"{family.name}({','.join(family.parameters)})" for family in FAMILIES)


@dataclass(frozen=True)
class Named:
    name: str
    distribution: Continuous
    notes: list[str] = field(default_factory=list)


Side = Named | PriorAsRead


def is_typed(text: str) -> bool:
    """An existing file wins, and what looks like a path is one."""
    is_file = os.path.lexists(text) and not os.path.isdir(text)
    return not (is_file or PATH.search(text))


def letters(name: str) -> str:
    return re.sub(r"[\s_‑–-]", "", name).casefold()


def items(text: str) -> list[str]:
    """What stands between the commas. One may trail."""
    return text.strip().removesuffix(",").split(",") if text.strip() else []


def parse_number(text: str, what: str) -> Rational:
    number = text.strip(QUOTES).replace("–", "-")
    return parse_rational(number.removesuffix("%"), what) / (100 if number.endswith("%") else 1)


def parse_parameter(text: str, what: str) -> Rational:
    value = parse_number(text, what)
    if max(abs(value.numerator), value.denominator) > 10**MAX_DIGITS:
        raise InputError(f"{what}: {quoted(text)} is past the limit of {MAX_DIGITS} digits")
    return value


def in_order(given: list[str], family: Family, side: str) -> list[str]:
    """The parameters in the family's order. Each is given by its place, or as NAME=NUMBER."""
    numbers: dict[str, str] = {}
    for position, part in zip(family.parameters, given, strict=True):
        label, _, number = part.rpartition("=")
        name = SYNONYMS.get(family.name, {}).get(letters(label), letters(label)) or position
        if name not in family.parameters:
            raise InputError(f"{side}: {family.name} has no parameter {quoted(label.strip())}")
        if name in numbers:
            raise InputError(f"{side}: {family.name} is given {name} twice")
        numbers[name] = number.strip()
    return [numbers[name] for name in family.parameters]


def parse_named(text: str, side: str) -> Named:
    call = CALL.fullmatch(text)
    family = next((family for family in FAMILIES if call and letters(call[1]) == letters(family.name)), None)
    if not (call and family):
        what = "a folder, and neither" if os.path.isdir(text) else "neither"
        raise InputError(f"cannot read {quoted(text)}: it is {what} a file nor a known prior")
    given = items(call[2] or call[3] or "") or (["0", "1"] if family.name == "uniform" else [])
    if len(given) != len(family.parameters):
        hint = f". {USE_POINT}" * (len(given) > len(family.parameters))
        raise InputError(f"{side}: {family.name} takes {' and '.join(family.parameters)}, unlike {quoted(text)}{hint}")
    given = in_order(given, family, side)
    values = [parse_parameter(part, f"{side}'s {name}") for part, name in zip(given, family.parameters, strict=True)]
    if not family.holds(*values):
        raise InputError(f"{side}: {family.name} needs {family.condition}, unlike {quoted(text)}")
    build = family.buyer if family.buyer and side == "buyer" else family.seller
    return Named(f"{family.name}({''.join(','.join(given).split())})", build(*values))


def parse_finite(text: str, side: str) -> PriorAsRead:
    if not text.endswith("}"):
        raise InputError(f"{side}: {quoted(text)} does not end in a closing brace; put the whole prior in quotes")
    pairs = [item.split(":") for item in items(text[1:-1])]
    weights: dict[Rational, Rational] = {}
    for position, pair in enumerate(pairs, 1):
        place = f"{side}, entry {position}"
        if len(pair) != 2:
            entry = quoted(":".join(pair).strip())
            raise InputError(f"{place}: {entry} is not VALUE: WEIGHT, as in {{0: 7, 1: 3}}. {USE_POINT}")
        value, weight = (parse_number(part, place) for part in pair)
        if value in weights:
            raise InputError(f"{place}: the value {quoted(pair[0].strip())} comes twice")
        weights[value] = weight
    prior, account, notes = read_object(weights, Options(side, [], False, False, set()))
    in_values, in_weights = ("." in "".join(column) for column in zip(*pairs, strict=True))
    account = replace(account, decimal_values=in_values, decimal_weights=in_weights)
    return PriorAsRead(prior, account, notes)


def parse_typed(text: str, side: str) -> Side:
    text = text.strip(QUOTES)
    if text.startswith("{"):
        return parse_finite(text, side)
    try:
        return parse_named(text, side)
    except InputError as error:
        known = f"The known priors are {KNOWN}, and finite ones such as {{0: 7/10, 1: 3/10}}"
        raise InputError(f"{error}. {known}") from None


def read_side(
    source: Source, side: str, columns: Columns, decimal_comma: bool, skip_missing: bool, missing: Missing
) -> Side:
    if not (isinstance(source, str) and is_typed(source)):
        return read_prior(source, side, columns, decimal_comma, skip_missing, missing)
    typed = parse_typed(source, side)
    if columns is not None:
        raise InputError(f"--{side}-columns is for a file or a data frame, and the {side} is {quoted(source)}")
    return typed
