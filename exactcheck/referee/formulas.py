"""The formulas that our proofs display, evaluated exactly as they are written, so that a slip in one shows."""

import ast
import operator
import re
from functools import cache
from itertools import chain
from math import prod
from typing import Any

from exactcheck.decimals import brief
from exactcheck.trade.arithmetic import Rational

from .check import confirm

Symbols = dict[str, Any]  # each is a number or a function, or holds the symbols of a marked seller

DISPLAY = re.compile(r"(\(R[0-9]+\)) (.*)")
MARKS = {"′": "short", "°": "ironed"}
SPELLING = str.maketrans({"·": "*", "−": "-", "^": "**"})
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}


@cache
def parse(text: str) -> ast.expr:
    """Python's parser reads it, and nothing runs it: Σ_{i=1}^{b} x′_i becomes Σ(i, 1, b, short.x_(i))."""
    text = re.sub(r"([ΣΠ])_\{(\w)=(.*?)\}\^\{(.*?)\} (\S+)", r"\1(\2, \3, \4, \5)", text)
    text = re.sub(r"(\w)([′°])", lambda marked: f"{MARKS[marked[2]]}.{marked[1]}", text)
    return ast.parse(re.sub(r"_(?:\{(.*?)\}|([a-z]))", r"_(\1\2)", text).translate(SPELLING), mode="eval").body


def value(node: ast.expr, symbols: Symbols) -> Any:
    """Whole numbers stay ints, so that they can be indices."""
    match node:
        case ast.Name(name):
            return symbols[name]
        case ast.Attribute(seller, name):
            return value(seller, symbols)[name]
        case ast.BinOp(left, sign, right):
            result = OPERATORS.get(type(sign), pow)(Rational(value(left, symbols)), value(right, symbols))
            return int(result) if result.denominator == 1 else result
        case ast.Call(ast.Name("Σ" | "Π" as kind), [ast.Name(index), first, last, term]):
            indices = range(value(first, symbols), value(last, symbols) + 1)
            return (sum if kind == "Σ" else prod)(value(term, symbols | {index: i}) for i in indices)
        case ast.Call(function, arguments):
            return value(function, symbols)(*(value(argument, symbols) for argument in arguments))
    return ast.literal_eval(node)


def define(head: ast.expr, body: ast.expr, symbols: Symbols) -> None:
    name, *parameters = (node.id for node in ast.walk(head) if isinstance(node, ast.Name))
    confirm(name not in symbols, f"{name} has two meanings")

    def function(*arguments: object) -> Any:
        return value(body, symbols | dict(zip(parameters, arguments, strict=True)))

    symbols[name] = function if parameters else function()


def recomputed(proof: tuple[str, ...], symbols: Symbols, earlier: list[tuple[str, ...]]) -> list[str]:
    """The value of each identity's two sides. The earlier proofs' definitions hold, for every seller."""
    displays = filter(None, map(DISPLAY.fullmatch, chain(*earlier, proof)))
    values = []
    for found, formula in [(each, part) for each in displays for part in each[2].split("; ")]:
        left, sign, right = re.split(" ([≔=]) ", formula)
        if sign == "≔":
            for seller in (symbols, *(symbols[mark] for mark in MARKS.values())):
                define(parse(left), parse(right), seller)
        elif found[0] in proof:
            confirm((common := value(parse(left), symbols)) == value(parse(right), symbols), formula)
            values.append(f"{found[1]} {brief(Rational(common), 6, 13)}".replace("-", "−"))
    return values
