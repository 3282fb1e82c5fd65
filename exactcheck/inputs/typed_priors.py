"""A prior typed in place of a file: `uniform(0,1)`, or `{0: 7/10, 1: 3/10}`."""

import os
import re
from dataclasses import dataclass, replace

from exactcheck.errors import InputError
from exactcheck.parameters import parameter
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.distributions import Continuous

from .named_priors import KNOWN, USE_POINT, items, names_a_family, parse_named, parse_number, unquoted
from .numbers import described, quoted
from .priors import Columns, Missing, Source, read_prior
from .priors.account import PriorAsRead
from .priors.objects import read_object
from .priors.options import Options

FOLDER = re.compile(r"[^(\[{]*[/\\]")
EXTENSION = re.compile(r"\.[a-z]\w*\Z", re.IGNORECASE)
# Its slash divides, as in 1/2*uniform(0,1) or uniform/2.
FORMULA = re.compile(r"[*×·]|[a-z6][(\[]|\A['\"]?(?:[\s\d.+−–-]|(?<=\d)e|uniform)*(?:\d|uniform)\s*/", re.IGNORECASE)


@dataclass(frozen=True)
class Named:
    name: str
    distribution: Continuous
    notes: list[str]


Side = Named | PriorAsRead


def is_typed(text: str) -> bool:
    """An existing file wins, and what looks like a path is one."""
    is_file = os.path.lexists(text) and not os.path.isdir(text)
    return not (is_file or EXTENSION.search(text) or (FOLDER.match(text) and not FORMULA.search(text)))


def parse_finite(text: str, side: str) -> PriorAsRead:
    if not text.endswith("}"):
        advice = "put the whole prior in quotes" if "}" not in text else "only a named prior can be shifted or scaled"
        raise InputError(f"{side}: {quoted(text)} does not end in a closing brace; {advice}")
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
    text = unquoted(text)
    if text.startswith("{"):
        return parse_finite(text, side)
    try:
        if not names_a_family(text):
            what = "a folder, and neither" if os.path.isdir(text) else "neither"
            raise InputError(f"cannot read {quoted(text)}: it is {what} a file nor a known prior")
        return Named(*parse_named(text, side))
    except InputError as error:
        raise InputError(f"{error}. The known priors are {KNOWN}") from None


def is_foreign(source: object) -> bool:
    """Another library's distribution, or a function such as a density."""
    kind = type(source)
    is_function = callable(source) and not hasattr(kind, "__iter__")
    return is_function or hasattr(kind, "cdf") or kind.__module__.startswith(("scipy.stats._d", "sympy.stats"))


def read_side(
    source: Source, side: str, columns: Columns, decimal_comma: bool, skip_missing: bool, missing: Missing
) -> Side:
    if is_foreign(source):
        raise InputError(
            f"{side}: {described(source)} has no exact probabilities. Pass a named prior as a string, such as "
            f'"normal(0,1)". The known priors are {KNOWN}'
        )
    if not (isinstance(source, str) and is_typed(source)):
        return read_prior(source, side, columns, decimal_comma, skip_missing, missing)
    typed = parse_typed(source, side)
    if columns is not None:
        chosen = parameter(f"{side}_columns")
        raise InputError(f"{chosen} is for a file or a data frame, and the {side} is {quoted(source)}")
    return typed
