"""The evidence of the identity certificates, found with sympy from the closed forms of docs/proofs.md."""

from functools import cache
from typing import Any

import sympy
from sympy import gamma
from sympy.concrete.gosper import gosper_term

from .statements import Statement, line

Expression = Any

MONOTONE = "G-below-F G-rises"
EXTREMAL = "weights-positive weight-shift family-shift extremal-sum closed-form tail below-two"
TRUNCATION = (
    f"{EXTREMAL} coefficients rho-falls rho-ends regular-gap growth-falls D-one-step-on extremal-D bound-positive"
)
LEMMAS = {
    "truncation": TRUNCATION,
    "lemma-5-2": MONOTONE,
    "lemma-5-5": f"{EXTREMAL} lambda-growth frontier-sum frontier-rises",
    "lemma-5-7": f"clear-step {MONOTONE} {TRUNCATION}",
    "lemma-5-8": f"clear-step {MONOTONE} {EXTREMAL} lambda-growth",
    "cancellation": "cancellation phi-shift",
    "residual": "Q-recursion Q-rises",
    "rescaling": "rescaled-cost rescaled-mass tail slack-grows",
}


def quotient(expression: Expression) -> dict[str, object]:
    """Lowest terms over the integers, in the order that docs/format.md fixes."""
    parts = sympy.fraction(sympy.cancel(sympy.together(expression)))
    symbols = sorted(set().union(*(part.free_symbols for part in parts)), key=str) or [sympy.Dummy()]
    top, bottom = (sympy.Poly(part, *symbols, domain="QQ") for part in parts)
    scale = sympy.sign(bottom.LC()) / sympy.gcd_list([*top.coeffs(), *bottom.coeffs()])

    def terms(poly: Expression) -> list[object]:
        return [
            [int(coefficient * scale), {str(symbol): p for symbol, p in zip(symbols, powers, strict=True) if p}]
            for powers, coefficient in poly.terms()
            if coefficient
        ]

    return {"numerator": terms(top), "denominator": terms(bottom)}


def multiplier(summand: Expression, carry: Expression, N: Expression, t: Expression) -> Expression:
    """Gosper's algorithm on A(N+1,t) − carry·A(N,t), as a multiple of A(N+1,t)."""
    following = summand.subs(N, N + 1)
    share = sympy.factor(1 - carry * sympy.gammasimp(summand / following))
    return gosper_term(following * share, t) * share


@cache
def evidence() -> dict[str, list[Expression]]:
    alpha, beta, lam, a = sympy.symbols("alpha beta lam a")
    i, j, k, m, r, s, t, u, N = sympy.symbols("i j k m r s t u N")
    G, Q, R, S, T, U, W, C = sympy.symbols("G Q R S T U W C")
    f, gap, mass, more, slack, room, growth = sympy.symbols("f gap mass more slack room growth")
    long, short, first, last, power, slope, v = sympy.symbols("long short first last power slope v")
    z = 1 - a

    # The terms A(N,t) of the two constant-φ sums, in Gamma functions and up to constant factors.
    extremal = (N - a) / N * gamma(N + a) / gamma(N + 1 - a) * gamma(t) / gamma(t + a)
    extremal *= gamma(N + 1 - t - a) / gamma(N + 1 - t)
    frontier = (gamma(N + a) / gamma(N)) ** 2 / N * gamma(t) / gamma(t + a) * gamma(N + 1 - t) / gamma(N + 1 - t + a)

    def D(factor: Expression, p_short: Expression, p_long: Expression) -> Expression:
        return 1 + (factor * (k + a) * p_short - (k + 1 + a) * p_long) / z

    T_after = T * (k + a) / (k + 1)
    gain = T - T_after - z / (k + 1 + z) * T_after
    found = {
        "clear-step": [beta * (mass - G)],
        "G-below-F": [a, (gap + f) * (i + 1 + a) / (i + 2)],
        "G-rises": [(gap + f) * z / (i + 2)],
        "weights-positive": [z / (m + 1), W * (m + 1 + j + a) / (m + 2 + j)],
        "weight-shift": [0, 0],
        "coefficients": [W * alpha * (1 + i + j + a) * (j + 1) / (2 * (2 + i + j) * (1 + i + a))],
        "rho-falls": [alpha * (3 + i + j) * (2 + i + j) / ((2 + i + j + a) * (1 + i) * (2 + i))],
        "rho-ends": [0],
        "regular-gap": [1 + alpha + alpha * (s - r)],
        "growth-falls": [more / (r * (r + more))],
        "lambda-growth": [a * more / ((j + z) * (j + z + more))],
        "family-shift": [(N - 1 - i + lam) / a],
        "extremal-sum": [multiplier(extremal, N * (N + z) / ((N + 1) * (N - a)), N, t)],
        "closed-form": [0, 0, 0, 0],
        "tail": [1, 0, T_after, slack + gain],
        "below-two": [(2 * a + (i + z) * (T + slack)) / (1 + i)],
        "D-one-step-on": [D(growth, short / 2, long / 2)],
        "extremal-D": [(2 - T_after - S) / 2],
        "bound-positive": [(slack + T * z / (k + 1)) / 2],
        "frontier-sum": [multiplier(frontier, (N + a) ** 2 / (N * (N + 2 * a)), N, t)],
        "frontier-rises": [(a * a * U / (1 + i) + a * (first + last)) / (1 + i + 2 * a)],
        "cancellation": [D(1 + 1 / r, short, long)],
        "phi-shift": [(k + 1 - i) / z - alpha * r],
        "Q-recursion": [alpha * (short - 1 + (short - long) / r)],
        "Q-rises": [alpha * (Q + alpha * (r + 1) * room) / R],
        "rescaled-cost": [power * (z * C + a * v * slope) / u],
        "rescaled-mass": [a],
        "slack-grows": [gain],
    }
    return {name: [sympy.S.One * value for value in values] for name, values in found.items()}


def identity_statement(lemma: str) -> Statement:
    alpha, a = sympy.symbols("alpha a")
    records = [
        line(obligation=name, evidence=[quotient(value.subs(a, alpha / (1 + alpha))) for value in evidence()[name]])
        for name in LEMMAS[lemma].split()
    ]
    return Statement("identity", {"lemma": lemma}, records)
