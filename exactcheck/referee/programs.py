"""The paper's linear programs on small grids, solved exactly by sympy's simplex method."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import product
from typing import NamedTuple

from exactcheck.trade.arithmetic import ONE, ZERO, Rational

from .literal import H, Masses, Ratios, masses

Cell = tuple[int, int]  # s, b
Form = Mapping[Cell, Rational]


class Constraint(NamedTuple):
    """form·x ≤ bound."""

    form: Form
    bound: Rational = ZERO


def maximum(objective: Form, constraints: list[Constraint]) -> Rational:
    """Over x ≥ 0. Every caller's program has x = 0 feasible and is bounded."""
    from sympy import Rational as Exact
    from sympy.solvers.simplex import linprog

    cells = sorted({cell for form, _ in constraints for cell in form})

    def row(form: Form) -> list[object]:
        return [Exact(str(form.get(cell, 0))) for cell in cells]

    cost = row({cell: -value for cell, value in objective.items()})
    least, _ = linprog(cost, [row(form) for form, _ in constraints], [Exact(str(bound)) for _, bound in constraints])
    return -Rational(str(least))


def table(seller: Masses, buyer: Masses, coefficient: Callable[[int, int], Rational]) -> Form:
    return {(s, b): coefficient(s, b) for s, b in product(range(len(seller)), range(len(buyer)))}


def interim_monotone(seller: Masses, buyer: Masses) -> list[Constraint]:
    """The set 𝓡₁."""
    S, B = range(len(seller)), range(len(buyer))
    rows = [Constraint({cell: ONE}, ONE) for cell in product(S, B)]
    rows += [Constraint({(s, b - 1): seller[s] for s in S} | {(s, b): -seller[s] for s in S}) for b in B[1:]]
    return rows + [Constraint({(s, b): buyer[b] for b in B} | {(s - 1, b): -buyer[b] for b in B}) for s in S[1:]]


def pointwise_monotone(cells: list[Cell]) -> list[Constraint]:
    """The set 𝓡₂, on some cells."""
    rows = [Constraint({cell: ONE}, ONE) for cell in cells]
    for s, b in cells:
        rows += [Constraint({(s, b): ONE, above: -ONE}) for above in ((s, b + 1), (s - 1, b)) if above in cells]
    return rows


def maximin(alpha: Rational, beta: Rational, ratios: Ratios) -> Rational:
    """The greatest, over 𝓡₂, of the least H(b) for b = 1..len(ratios)+1."""
    f = masses(ratios)
    cells = [(s, b) for b in range(1, len(f) + 1) for s in range(b)]
    idle = {b: H(alpha, beta, f, defaultdict(Rational), b) for b in range(1, len(f) + 1)}
    level, floor = (-1, -1), min(idle.values())  # the variable `level` is the least H less `floor`
    rows = pointwise_monotone(cells)
    for b, constant in idle.items():
        form = {cell: constant - H(alpha, beta, f, defaultdict(Rational, {cell: ONE}), b) for cell in cells}
        rows.append(Constraint(form | {level: ONE}, constant - floor))
    return floor + maximum({level: ONE}, rows)
