"""Checks of Section 5 that run now. Each returns how many cases met its hypothesis, or raises Disagreement."""

from collections import defaultdict
from itertools import permutations, takewhile
from math import prod
from typing import NamedTuple

from flint import arb, ctx

from exactcheck.produce.runs import Step, run
from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Enclosure, Rational, as_arb
from exactcheck.trade.frontier import frontier

from .check import check, confirm
from .literal import (
    G,
    H,
    H_hat,
    Ratios,
    State,
    algorithm_1,
    is_regular,
    masses,
    regular_sequences,
    sample_runs,
    set_row,
)

BETAS = (HALF, Rational(4, 5), ONE)
UNIVERSE = (Rational(1, 20), Rational(1, 3), ONE, Rational(2), Rational(4))
ALPHAS = (Rational(1, 4), ONE, Rational(4))


class Full(NamedTuple):
    """A state as the paper writes it: (y; r_t, …)."""

    y: Rational
    ratios: Ratios


def exact(steps: list[Step]) -> list[State]:
    return [State(step.t, step.y) for step in steps if not isinstance(step.y, Enclosure)]


def output(alpha: Rational, beta: Rational, ratios: Ratios, start: Full | None = None) -> Full | None:
    written = start and f"{start.y};{','.join(map(str, start.ratios))}"
    result = run(alpha, ratios, beta=beta, start=written)
    if result.failure:
        return None
    t, y = exact(result.steps)[-1]
    return Full(y, (*(start.ratios if start else (ZERO,)), *ratios)[t:])


def is_dominated(state: Full, other: Full) -> bool:
    return state.y < other.y if state.ratios == other.ratios else state.ratios[-len(other.ratios) :] == other.ratios


@check("Algorithm 2 equals Algorithm 1 on equation (4), step for step, on sample sequences at β = 1/2, 4/5 and 1.")
def algorithms_agree() -> int:
    cases = list(sample_runs(300, BETAS))
    for alpha, beta, ratios in cases:
        confirm(
            exact(run(alpha, ratios, beta=beta).steps) == algorithm_1(alpha, beta, ratios).states, alpha, beta, ratios
        )
    return len(cases)


@check("Equation (6) equals (H(b) − H(b₀))/F(t₀) for each clear step b₀ and later row b of sample runs.")
def normalised_discriminant() -> int:
    cases = 0
    for alpha, beta, ratios in sample_runs(100, BETAS):
        (states, x), f = algorithm_1(alpha, beta, ratios), masses(ratios)
        for b0, (t0, _) in enumerate(states[:-1], 1):
            for b in range(b0 + 1, len(states) + 1):
                x[t0, b] /= 2  # away from Ĥ = 0, where any normalisation would agree
                difference = (H(alpha, beta, f, x, b) - H(alpha, beta, f, x, b0)) / sum(f[: t0 + 1])
                confirm(H_hat(alpha, beta, ratios, x, t0, b0, b) == difference, alpha, beta, ratios, b0, b)
                x[t0, b] *= 2
                cases += 1
    return cases


@check("Restarting from a clear state alone gives the rest of Algorithm 1's run, failures included.")
def state_is_sufficient() -> int:
    cases = 0
    for alpha, beta, ratios in sample_runs(150, BETAS):
        (states, x), r = algorithm_1(alpha, beta, ratios), (ZERO, *ratios)
        expected = Full(states[-1].y, r[states[-1].t :]) if len(states) == len(r) else None
        for b, (t, y) in enumerate(states[: len(ratios)], 1):
            if H(alpha, beta, masses(ratios), x, b) == 0:
                confirm(output(alpha, beta, r[b:], Full(y, r[t:b])) == expected, alpha, beta, ratios, b)
                cases += 1
    return cases


@check(
    "The order is kept for every pair of states that up to 3 ratios from a set of five reach, on every regular "
    "continuation by 1 or 2 more. We try α = 1/4, 1 and 4, with β = 1/2 and 1."
)
def order_is_preserved() -> int:
    cases = 0
    for alpha, beta in ((alpha, beta) for alpha in ALPHAS for beta in (HALF, ONE)):
        states = {state for r in regular_sequences(alpha, UNIVERSE, 3) if (state := output(alpha, beta, r))}
        tails = list(regular_sequences(alpha, UNIVERSE, 2))
        after = {
            state: {tail: output(alpha, beta, tail, state) for tail in tails if is_regular(alpha, state.ratios + tail)}
            for state in states
        }
        for low, high in (pair for pair in permutations(states, 2) if is_dominated(*pair)):
            for tail, first in after[low].items():
                second = after[high][tail]
                confirm(second is None or (first is not None and is_dominated(first, second)), alpha, low, high, tail)
                cases += 1
    return cases


@check("While a sample run stays at threshold 0, x_b is β·G_b by equation (8), and obeys recursion (7).")
def stationary_recursion() -> int:
    cases = 0
    for alpha, beta, ratios in sample_runs(200, BETAS):
        previous, f = ZERO, masses(ratios)
        for b, (_, y) in enumerate(takewhile(lambda state: state.t == 0, algorithm_1(alpha, beta, ratios).states), 1):
            recursion = (1 - 1 / (b * (1 + alpha))) * previous + beta * sum(f[:b]) / (b * (1 + alpha))
            confirm(y == recursion == beta * G(alpha, ratios, b), alpha, beta, ratios, b)
            previous, cases = y, cases + 1
    return cases


@check(
    "In interval arithmetic, for five α and for N = 2, 20 and 200, Lemma 5.5's G lies below its stated limit by less "
    "than 3·N^(−1/(1+α)), and that limit is below 2."
)
def limit_is_approached() -> int:
    cases = [(Rational(alpha), N) for alpha in ("1/10", "1/2", "1", "3", "9") for N in (2, 20, 200)]
    for alpha, N in cases:
        value = G(alpha, tuple((N - i) * (1 + alpha) / alpha for i in range(1, N)), N)
        star = frontier(alpha)
        with ctx.workprec(128):
            near = as_arb(1 / star.low - value) < 3 / arb(N) ** as_arb(1 / (1 + alpha))
        confirm(value < 1 / star.high and near and star.low > HALF, alpha, N)
    return len(cases)


@check(
    "On sample threshold-stationary runs that output t ≥ 2, (12) equals H/F(0). So does (13), where the short run is "
    "at threshold 0 at b = k."
)
def expansions() -> int:
    cases = 0
    for alpha, beta, ratios in sample_runs(1500):
        k, first, short = len(ratios) - 1, ratios[0], ratios[1:]
        states = exact(run(alpha, ratios).steps)
        (t, y), f, p_short = states[-1], masses(short), beta * G(alpha, short, k)
        if states[k].t > 0 or t < 2 or p_short > 1:
            continue
        delta = [((1 + alpha) * (k + 1 - i) - alpha * short[i - 1]) * f[i] for i in range(1, t)]
        candidate, p = sum(delta[:-1]) + delta[-1] * y, beta * G(alpha, ratios, k + 1)
        twelve = p - beta * prod(1 + 1 / r for r in ratios) + (1 - p) * (k + 2) * (1 + alpha)
        twelve += ((1 + alpha) * (k + 1) - alpha * first) / first + (1 + 1 / first) * candidate
        thirteen = p_short - beta * sum(f) + (1 - p_short) * (k + 1) * (1 + alpha) + candidate
        artificial = set_row(algorithm_1(alpha, beta, short).rule, k + 1, t - 1, y)
        confirm(twelve == H(alpha, beta, masses(ratios), algorithm_1(alpha, beta, ratios).rule, k + 2), alpha, ratios)
        confirm(thirteen == H(alpha, beta, f, artificial, k + 1), alpha, ratios)
        cases += 1
    return cases


@check(
    "The equivalence holds for each output with t ≥ 1 on up to 3 ratios from a set of five, at α = 1/4, 1 and 4. We "
    "look for a dominating state among all outputs on up to 5 of those ratios."
)
def undominated_states() -> int:
    cases = 0
    for alpha in ALPHAS:
        outputs = {r: state for r in regular_sequences(alpha, UNIVERSE, 5) if (state := output(alpha, HALF, r))}
        best: dict[Ratios, Rational] = defaultdict(Rational)
        for y, ratios in outputs.values():
            best[ratios] = max(best[ratios], y)
        for r, state in outputs.items():
            if len(r) <= 3 and state.ratios[0] != 0:
                undominated = not any(is_dominated(state, Full(y, ratios)) for ratios, y in best.items())
                condition = state.ratios == r and all(outputs[r[i:]].ratios[0] == 0 for i in range(1, len(r)))
                confirm(undominated == condition, alpha, r)
                cases += 1
    return cases
