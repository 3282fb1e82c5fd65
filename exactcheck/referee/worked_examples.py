"""Examples that are recomputed for each report, outside the kernel, and have no certificate.

Each returns the values that its text in findings.toml shows, or raises Disagreement if it does not show its point.
"""

from collections.abc import Callable, Iterable, Mapping

from exactcheck.kernel.witnesses.witness import listed
from exactcheck.produce.runs import run
from exactcheck.produce.witnesses import COARSE, FINE, Priors, prior
from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Rational, enclose

from .check import confirm
from .limit_checks import Family, integral
from .literal import H, Ratios, algorithm_1, budget, masses, set_row

Values = Mapping[str, object]


def ratios(text: str) -> Ratios:
    return tuple(map(Rational, text.split()))


def in_braces(types: Iterable[tuple[object, Rational]]) -> str:
    return "{" + ", ".join(f"{value}: {mass}" for value, mass in types) + "}"


def pooling_runs_a_deficit() -> Values:
    """Efficient trade in F5's two markets, which lie on the multiples of 1/16."""

    def efficient(market: Priors) -> Rational:
        seller, buyer = ({int(16 * value): mass for value, mass in prior(side).items()} for side in market)
        f, g = ([side.get(value, ZERO) for value in range(17)] for side in (seller, buyer))
        return budget(f, g, lambda s, b: any(s <= low < high <= b for low in seller for high in buyer)) / 16

    finer, coarser = efficient(FINE), efficient(COARSE)
    confirm(finer >= 0 > coarser, FINE, COARSE)
    return {"finer": finer, "coarser": coarser}


def payment_without_expectation() -> Values:
    """The two means of F34's g, on the first nine intervals. The interval n has the length 2^−n."""
    g = {(n + step, n): factor * (4**n - 2**n) for n in range(1, 10) for step, factor in ((0, 1), (1, -2))}
    over_s = {sum(value * HALF**s for (s, b), value in g.items() if b == n) for n in range(1, 10)}
    over_b = {sum(value * HALF**b for (s, b), value in g.items() if s == n) for n in range(1, 10)}
    confirm((over_s, over_b) == ({0}, {1}), over_s, over_b)
    return {"over s": over_s.pop(), "over b": over_b.pop()}


def first_best_without_atoms() -> Values:
    """At α = 1 the two meanings of c agree. Without the atoms, each tail is smaller by P."""
    family = Family(ONE, c := Rational(1, 10))
    first = enclose(integral(lambda b: (family.tail(b) - family.atom) * (family.tail(1 - b) - family.atom), 0, 1))
    second = enclose(integral(lambda b: family.tail(b) * family.tail(1 - b), 0, 1))
    confirm(first.high < second.low, c)
    return {"α": ONE, "c": c, "first line": first.low, "second line": second.low}


def identity_15_fails() -> Values:
    """The long Ĥ(k+2) is 0, so the left side of (14) is −(1 + 1/r_1) times the artificial short row's Ĥ."""
    alpha, r = Rational(1, 4), ratios("5 1/3 1/3")
    k, growth, f = len(r) - 1, 1 + 1 / r[0], masses(r[1:])
    long, short = algorithm_1(alpha, HALF, r), algorithm_1(alpha, HALF, r[1:])
    t, y = long.states[-1]
    D = growth * ((k + 1) * (1 + alpha) - 1) * short.rule[0, k] + 1 - ((k + 2) * (1 + alpha) - 1) * long.rule[0, k + 1]
    H_hat = H(alpha, HALF, f, set_row(short.rule, k + 1, t - 1, y), k + 1) / sum(f[: short.states[k - 1].t + 1])
    confirm(long.states[k].t == 0 and t >= 2 and -growth * H_hat != D, alpha, r)
    return {"α": alpha, "r": listed(r), "left side": -growth * H_hat, "𝒟": D, "𝒟 from (7)": run(alpha, r).D}


def irregular_run_fails_alone() -> Values:
    alpha, r = Rational(1), ratios("4 1/10")
    result = run(alpha, r, allow_irregular=True)
    fails_at_1 = result.failure is not None and result.failure.t == 1 and all(step.t == 0 for step in result.steps)
    confirm(fails_at_1 and run(alpha, r[1:]).failure is None, alpha, r)
    return {"α": alpha, "r": listed(r)}


LISTED: tuple[Callable[[], Values], ...] = (
    pooling_runs_a_deficit,
    payment_without_expectation,
    first_best_without_atoms,
    identity_15_fails,
    irregular_run_fails_alone,
)
EXAMPLES = {example.__name__: example for example in LISTED}
