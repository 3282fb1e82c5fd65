"""Every character of a typed prior is understood or refused. Python's own reading of the same text is the judge."""

import ast
import operator
import re
from fractions import Fraction
from random import Random

import pytest

from exactcheck.errors import InputError
from exactcheck.inputs.typed_priors import Named, is_typed, parse_typed

OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
SLIPS = "0123456789+-*/.,:;()[]{}'\"=^!~_xek$€²<|\\\0"


def ours(text):
    """A uniform prior as its two ends, or a finite one."""
    try:
        typed = parse_typed(text, "seller")
    except InputError:
        return None
    if isinstance(typed, Named):
        return {Fraction(str(typed.distribution.low)), Fraction(str(typed.distribution.high))}
    return {Fraction(str(value)): Fraction(str(mass)) for value, mass in typed.prior.items()}


def pythons(node, text):
    """The set of a number, or of a uniform prior's two ends, or else a finite prior."""

    def number(part):
        [value] = pythons(part, text)
        return value

    match node:
        case ast.Constant():
            return {Fraction(ast.get_source_segment(text, node))}
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return {-x if isinstance(sign, ast.USub) else x for x in pythons(operand, text)}
        case ast.BinOp(left, sign, right):
            return {OPERATORS[type(sign)](x, y) for x in pythons(left, text) for y in pythons(right, text)}
        case ast.Name("uniform"):
            return {Fraction(0), Fraction(1)}
        case ast.Call(ast.Name("uniform"), ends, []):
            return set(map(number, ends))
        case ast.Call(ast.Name("truncated"), [prior, low, high], []):
            return {min(max(x, number(low)), number(high)) for x in pythons(prior, text)}
        case ast.Dict(values, weights):
            total = sum(map(number, weights))
            return {number(v): number(w) / total for v, w in zip(values, weights, strict=True) if number(w)}
    pytest.fail(f"{text!r} was accepted")


def random_text(random):
    def number():
        return random.choice(["2", "3", "1.5", "7e1", "1/4", "-5", "-.25"])

    if random.random() < 0.3:
        return (
            "{"
            + ", ".join(f"{value}: {number().lstrip('-')}" for value in random.sample(["1", "-2.5", "3/4"], 2))
            + "}"
        )
    text = random.choice(["uniform", "uniform(-1,2)", "uniform(1/2, 3.5)"])
    for _ in range(random.randint(0, 3)):
        form = random.choice(["-X", "(X)", "N*X", "X*N", "X/N", "N - X", "X - N", "X+N", "truncated(X,-1,2.5)"])
        text = form.replace("N", number()).replace("X", text)
    return text


def test_a_slip_changes_the_meaning_as_it_would_in_python_or_is_refused():
    random, accepted, refused = Random(25), 0, 0
    for _ in range(600):
        text = random_text(random)
        assert is_typed(text)
        assert ours(text) is not None or "truncated" in text
        for slip in ["", *random.sample(SLIPS, 7)]:
            start = random.randint(0, len(text))
            typed = text[:start] + slip + text[start + random.randint(0, 1) :]
            if (meaning := ours(typed)) is None:
                refused += 1
                continue
            # Python has no leading zeros, and we let a name be joined as in log-normal.
            plain = re.sub(r"(?<![\d.])0+(?=\d)", "", typed.strip())
            for name in ("uniform", "truncated"):
                plain = re.sub("[_-]?".join(name), name, plain)
            assert meaning == pythons(ast.parse(plain, mode="eval").body, plain), typed
            accepted += 1
    assert min(accepted, refused) > 500


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("5 − 2×uniform", (3, 5)),
        ("10·Uniform[0, 1] – 1", (-1, 9)),
        ("'1/2 * uniform(a=2, b=4,)'", (1, 2)),
        ("TRUNCATED( 1 - uniform , upper=1/2, low=-inf )", (0, "1/2")),
        ("truncated(normal(loc=0, scale=1), –1, 50%)", (-1, "1/2")),
        ("truncated(-exponential(lambda_=2), -3, ∞)", (-3, 0)),
        ("2*truncated(truncated(pareto(α=1),2,9) - 1, 0, 4)", (2, 8)),
    ],
)
def test_forms_that_are_pasted_from_a_paper_or_a_script(text, ends):
    assert is_typed(text) and ours(text) == set(map(Fraction, ends))


def test_hyphens_after_a_bare_name_are_not_taken_for_subtraction():
    assert (ours("uniform-0-1"), ours("uniform - 1"), ours("uniform(0,1)-1")) == (None, {-1, 0}, {-1, 0})


@pytest.mark.parametrize("side", ["seller", "buyer"])
def test_reflecting_section_6_again_gets_a_note(side):
    texts = "section6(1,1)", "2*section6(1,1) - 1", "1 - uniform", "1 - section6(1,1)"
    assert [len(parse_typed(text, side).notes) for text in texts] == [0, 0, 0, 1]
