"""Every small change to a JSON text or to a list of shards."""

import json
import re
from fractions import Fraction

from exactcheck.kernel import KINDS

NUMBER = re.compile(r"-?\d+(/\d+)?")
WORDS = [
    ("clear", "copy", "fail-virtual", "fail-exhausted", "failed-earlier", "undecided"),
    ("dominated", "equal", "dominating", "incomparable"),
    ("irregular", "K<1", "D>0"),
    ("exact", "balls"),
    tuple(KINDS),
    ("truncation", "lemma-5-2", "lemma-5-5", "lemma-5-7", "lemma-5-8", "cancellation", "residual", "rescaling"),
    ("negative-D", "short-run-leaves-zero", "short-run-not-stationary", "incomparable-at-one", "G-not-strict"),
    ("ironing-raises-ratio", "ironed-Phi-below", "trade-above-diagonal", "sums-omit-atoms"),
    ("pi", "e", "sqrt(2)", "sqrt(3)", "inf"),
]


class Raw(str):
    """JSON text, to be written as it is."""


class Pairs(list):
    """An object that may repeat a key."""


def dump(value, indent=None, depth=0):
    if isinstance(value, Raw):
        return value
    if not isinstance(value, list):
        return json.dumps(value)
    colon = ": " if indent else ":"
    if isinstance(value, Pairs):
        brackets, items = "{}", [json.dumps(key) + colon + dump(item, indent, depth + 1) for key, item in value]
    else:
        brackets, items = "[]", [dump(item, indent, depth + 1) for item in value]
    if not indent or not items:
        return brackets[0] + ",".join(items) + brackets[1]
    inner, outer = "\n" + " " * indent * (depth + 1), "\n" + " " * indent * depth
    return brackets[0] + inner + f",{inner}".join(items) + outer + brackets[1]


def changed_number(text):
    value = Fraction(text)
    yield from map(str, (value + 1, value - 1, value + Fraction(1, 10**20), value - Fraction(1, 10**20), -value))
    p, q = value.numerator, value.denominator
    yield from (
        f"{2 * p}/{2 * q}",
        f"{p}/{q}",
        f"{p}/0{q}",
        f"0{text}",
        f"+{text}",
        f"-{text}",
        f" {text}",
        f"{text}\0",
    )
    yield from (str(float(value)), text.replace("1", "１"), Raw(p if q == 1 else float(value)))


def changed_leaf(value):
    yield from (None, [value], True, "", 0)
    if isinstance(value, int):
        yield from (value + 1, value - 1, str(value), Raw(f"{value}.0"), Raw(f"{value}e0"), Raw(f"-{value}"))
    elif isinstance(value, str) and value:
        yield from (value.upper(), value + " ", value[:-1], Raw(f'"\\u{ord(value[0]):04x}{json.dumps(value)[2:]}'))
        yield from (word for family in WORDS if value in family for word in family)
        if NUMBER.fullmatch(value):
            yield from changed_number(value)
        elif inside := list(NUMBER.finditer(value)):  # a sequence, a box, a name or a digest
            for match in {inside[0], inside[-1]}:
                yield value[: match.start()] + str(Fraction(match[0]) + 1) + value[match.end() :]


def changed(value):
    if not isinstance(value, list):
        yield from changed_leaf(value)
        return
    kind = type(value)
    yield from (None, "x", kind(), kind([*value, ("extra", 0) if kind is Pairs else "7"]))
    for i, item in enumerate(value):
        before, after = value[:i], value[i + 1 :]
        yield kind(before + after)
        yield kind([*before, item, item, *after])
        if after:
            yield kind([*before, after[0], item, *after[1:]])
        if kind is Pairs:
            yield kind([*before, (item[0], "0"), item, *after])  # a reader that keeps the last value sees no change
            yield kind([*before, (item[0].swapcase(), item[1]), *after])
        for other in changed(item[1] if kind is Pairs else item):
            yield kind([*before, (item[0], other) if kind is Pairs else other, *after])


def changed_texts(text, indent=None):
    texts = {dump(value, indent) for value in changed(json.loads(text, object_pairs_hook=Pairs))}
    return sorted((texts | {text + " ", " " + text, text.replace(":", " :", 1), text + text}) - {text})


def changed_orders(items):
    """Drop, repeat, swap and append."""
    for i, item in enumerate(items):
        yield items[:i] + items[i + 1 :]
        yield [*items[:i], item, *items[i:]]
        yield [*items[:i], items[i - 1], *items[i + 1 :]]
        yield [*items[:i], *items[i + 1 : i + 2], item, *items[i + 2 :]]
    yield [*items, items[0]]
    yield items[::-1]
