"""The paper's definitions written out literally, for the checks to hold the fast code and the lemmas against."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise, product
from math import prod
from random import Random
from typing import NamedTuple

from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Rational

Rule = defaultdict[tuple[int, int], Rational]  # x(s, b)
Masses = list[Rational]  # f(0), f(1), … on the integer grid
Ratios = tuple[Rational, ...]


class State(NamedTuple):
    t: int
    y: Rational


class Greedy(NamedTuple):
    states: list[State]  # after each b, up to a failure or the last ratio
    rule: Rule


class Sample(NamedTuple):
    alpha: Rational
    beta: Rational
    ratios: Ratios


def masses(ratios: Ratios) -> Masses:
    return [ONE, *(prod((1 + 1 / r for r in ratios[:i]), start=ONE) / ratios[i] for i in range(len(ratios)))]


def ratios_of(f: Masses) -> Ratios:
    """r_1, r_2, … of a seller without gaps."""
    return tuple(sum(f[:s]) / f[s] for s in range(1, len(f)))


def H(alpha: Rational, beta: Rational, f: Masses, x: Rule, b: int) -> Rational:
    """Equation (4)."""
    total = ZERO
    for s in range(b):
        rents = sum(x[between, b] + x[s, between] for between in range(s + 1, b))
        total += f[s] * ((b - s) * ((1 + alpha) * x[s, b] - beta) - alpha * rents)
    return total


def H_hat(alpha: Rational, beta: Rational, ratios: Ratios, x: Rule, t0: int, b0: int, b: int) -> Rational:
    """Equation (6)."""
    r = (ZERO, *ratios)
    rents = [alpha * (sum(x[i, b] for i in range(s + 1, b)) + sum(x[s, j] for j in range(b0, b))) for s in range(b)]
    below = (b - b0) * (1 - beta) - alpha * sum(x[s, b] for s in range(t0, b)) + alpha * x[t0, b0]
    at = (1 + alpha) * ((b - t0) * x[t0, b] - (b0 - t0) * x[t0, b0]) - (b - b0) * beta - rents[t0]
    total = (below * r[t0] + at) / (1 + r[t0])
    for s, weight in enumerate(masses(r[t0 + 1 : b])[1:], t0 + 1):
        total += weight * ((1 + alpha) * (b - s) * x[s, b] - (b - max(s, b0)) * beta - rents[s])
    return total


def set_row(x: Rule, b: int, t: int, y: Rational) -> Rule:
    x.update({(s, b): ONE if s < t else y if s == t else ZERO for s in range(b)})
    return x


def algorithm_1(alpha: Rational, beta: Rational, ratios: Ratios) -> Greedy:
    f, r = masses(ratios), (ZERO, *ratios)
    x: Rule = defaultdict(Rational)
    states: list[State] = []
    t, y = 0, ZERO
    for b in range(1, len(f) + 1):
        while H(alpha, beta, f, set_row(x, b, t, y), b) < 0:
            if t == b or (1 + alpha) * (b - t) <= alpha * r[t]:
                return Greedy(states, x)
            none, full = (H(alpha, beta, f, set_row(x, b, t, end), b) for end in (ZERO, ONE))
            t, y = (t, none / (none - full)) if full >= 0 else (t + 1, ZERO)
        states.append(State(t, y))
    return Greedy(states, x)


def G(alpha: Rational, ratios: Ratios, b: int) -> Rational:
    """Equation (8)."""
    f, z = masses(ratios), 1 / (1 + alpha)
    return sum((sum(f[:t]) * z / t * prod(1 - z / j for j in range(t + 1, b + 1)) for t in range(1, b + 1)), ZERO)


def lagrangian(alpha: Rational, seller: Masses, buyer: Masses) -> Callable[[int, int], Rational]:
    """The coefficient of x(s, b) in GFT + α·Λ_D, multiplied out so that a type may have no mass."""
    return lambda s, b: (
        (1 + alpha) * seller[s] * buyer[b] * (b - s)
        - alpha * (seller[s] * sum(buyer[b + 1 :]) + buyer[b] * sum(seller[:s]))
    )


def budget(seller: Masses, buyer: Masses, x: Callable[[int, int], Rational | bool]) -> Rational:
    """Λ_D, which is the Lagrangian at α = 1 less that at α = 0."""
    gains, both = (lagrangian(alpha, seller, buyer) for alpha in (ZERO, ONE))
    return sum(((both(s, b) - gains(s, b)) * x(s, b) for s in range(len(seller)) for b in range(len(buyer))), ZERO)


def ironed_phi(alpha: Rational, f: Masses) -> list[Rational]:
    """Definition 4.2. A slope of the convex envelope is the greatest, over chords' starts, of the least slope."""
    terms = [(1 + alpha) * s * f[s] + alpha * sum(f[:s]) for s in range(len(f))]

    def chord(first: int, last: int) -> Rational:
        return sum(terms[first : last + 1], ZERO) / sum(f[first : last + 1])

    return [max(min(chord(first, last) for last in range(s, len(f))) for first in range(s + 1)) for s in range(len(f))]


def first_best(seller: Masses, buyer: Masses) -> Rational:
    return sum((f * g * (b - s) for b, g in enumerate(buyer) for s, f in enumerate(seller[:b])), ZERO)


def is_regular(alpha: Rational, ratios: Ratios) -> bool:
    return all(alpha * (r - later) <= 1 + alpha for r, later in pairwise(ratios))


def regular_sequences(alpha: Rational, choices: Ratios, max_length: int) -> Iterator[Ratios]:
    for length in range(1, max_length + 1):
        yield from (ratios for ratios in product(choices, repeat=length) if is_regular(alpha, ratios))


def sample_runs(count: int, betas: Ratios = (HALF,)) -> Iterator[Sample]:
    """α, β and regular sequences of 2 to 6 ratios from a fixed seed, many of them with φ constant in places."""
    random = Random(2606)
    for _ in range(count):
        alpha = Rational(random.randint(1, 8), random.randint(1, 8))
        ratios = [Rational(random.randint(1, 6), random.randint(1, 20))]
        for _ in range(random.randint(1, 5)):
            ratios.insert(0, (ratios[0] + 1 + 1 / alpha) * Rational(min(random.randint(1, 14), 10), 10))
        yield Sample(alpha, random.choice(betas), tuple(ratios))
