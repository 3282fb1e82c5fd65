"""Examples that are recomputed for each report, outside the kernel, and have no certificate.

Each returns the values that its text in findings.toml shows, or raises Disagreement if it does not show its point.
"""

from collections.abc import Callable, Iterable, Mapping

from exactcheck.produce.runs import run
from exactcheck.produce.witnesses import BINDING, prior
from exactcheck.trade.arithmetic import HALF, ZERO, Rational

from .check import confirm
from .literal import G, H, Masses, Ratios, algorithm_1, first_best, ironed_phi, is_regular, masses, ratios_of, set_row
from .market_checks import best_lagrangian, solve_finite
from .repairs import repaired_ironing

Values = Mapping[str, object]


def ratios(text: str) -> Ratios:
    return tuple(map(Rational, text.split()))


def in_brackets(numbers: Iterable[Rational]) -> str:
    return f"({', '.join(map(str, numbers))})"


def in_braces(types: Iterable[tuple[object, Rational]]) -> str:
    return "{" + ", ".join(f"{value}: {mass}" for value, mass in types) + "}"


def on_the_integers(text: str) -> Masses:
    types = prior(text)
    return [types.get(Rational(value), ZERO) for value in range(int(max(types)) + 1)]


def ironing_off_the_grid() -> Values:
    """The masses stay, and each value moves so that φ, with the gaps of Corollary 3.2, is the ironed φ."""
    alpha, f, buyer = Rational(5), on_the_integers("0:5/6 1:1/24 2:1/12 3:1/24"), prior("2:1/3 4:2/3")
    values = [ZERO]
    for phi, r in zip(ironed_phi(alpha, f)[1:], ratios_of(f), strict=True):
        values.append((phi + alpha * r * values[-1]) / (1 + alpha + alpha * r))
    ironed = dict(zip(values, f, strict=True))
    before, after = solve_finite(dict(enumerate(f)), buyer), solve_finite(ironed, buyer)
    old, new = (market.second_best / market.first_best for market in (before, after))
    confirm(before.second_best != after.second_best and new > old, old, new)
    sellers = {"seller": in_braces(enumerate(f)), "ironed seller": in_braces(ironed.items())}
    return {"α": alpha, "buyer": in_braces(buyer.items()), **sellers, "ratio": old, "ironed ratio": new}


def repaired_ironing_on_f1() -> Values:
    """The market is that of witness-ironing-at-own-multiplier."""
    seller, buyer = on_the_integers(BINDING.seller), on_the_integers(BINDING.buyer)
    alpha = solve_finite(prior(BINDING.seller), prior(BINDING.buyer)).multiplier
    ironed = repaired_ironing(alpha, seller)
    L, ironed_L = (best_lagrangian(alpha, f, buyer) for f in (seller, ironed))
    FB, ironed_FB = (first_best(f, buyer) for f in (seller, ironed))
    confirm(is_regular(alpha, ratios_of(ironed)) and ironed_L < L and FB - 1 <= ironed_FB < FB, ironed)
    return {
        "ironed seller": in_braces(enumerate(ironed)),
        "L": L,
        "ironed L": ironed_L,
        "FB": FB,
        "ironed FB": ironed_FB,
    }


def identity_15_fails() -> Values:
    """The long Ĥ(k+2) is 0, so the left side of (14) is −(1 + 1/r_1) times the artificial short row's Ĥ."""
    alpha, r = Rational(1, 4), ratios("5 1/3 1/3")
    k, growth, f = len(r) - 1, 1 + 1 / r[0], masses(r[1:])
    long, short = algorithm_1(alpha, HALF, r), algorithm_1(alpha, HALF, r[1:])
    t, y = long.states[-1]
    D = growth * ((k + 1) * (1 + alpha) - 1) * short.rule[0, k] + 1 - ((k + 2) * (1 + alpha) - 1) * long.rule[0, k + 1]
    H_hat = H(alpha, HALF, f, set_row(short.rule, k + 1, t - 1, y), k + 1) / sum(f[: short.states[k - 1].t + 1])
    confirm(long.states[k].t == 0 and t >= 2 and -growth * H_hat != D, alpha, r)
    return {"α": alpha, "r": in_brackets(r), "left side": -growth * H_hat, "𝒟": D, "𝒟 from (7)": run(alpha, r).D}


def lowered_ratio_is_irregular() -> Values:
    """The run turns at b = 3, before its last step. The short x_2 is affine in 1/r_2, and Step 1 makes it 1."""
    alpha, r = Rational(2), ratios("13/8 1/8 1/8")
    thresholds = [t for t, _ in algorithm_1(alpha, HALF, r).states]
    short_x = HALF * G(alpha, r[1:], 2)
    lowered = 1 / (1 / r[1] + (1 - short_x) * 2 * (1 + alpha) / HALF)
    confirm(is_regular(alpha, r) and thresholds[:3] == [0, 0, 1] and thresholds[3] >= 2, alpha, r)
    confirm(HALF * G(alpha, (lowered,), 2) == 1 and lowered < r[1] and not is_regular(alpha, (r[0], lowered)), lowered)
    phi = {f"φ({i})": (1 + alpha) * i + alpha * ratio for i, ratio in enumerate((r[0], lowered), 1)}
    return {"α": alpha, "r": in_brackets(r), "lowered": lowered, **phi}


def irregular_run_fails_alone() -> Values:
    alpha, r = Rational(1), ratios("4 1/10")
    result = run(alpha, r, allow_irregular=True)
    fails_at_1 = result.failure is not None and result.failure.t == 1 and all(step.t == 0 for step in result.steps)
    confirm(fails_at_1 and run(alpha, r[1:]).failure is None, alpha, r)
    return {"α": alpha, "r": in_brackets(r)}


def irregular_order_is_reversed() -> Values:
    alpha, r = Rational(10), ratios("3 1 1/60")
    (*earlier, long), (*_, short) = algorithm_1(alpha, HALF, r).states, algorithm_1(alpha, HALF, r[1:]).states
    confirm([t for t, _ in earlier] == [0] * len(r) and long.t == short.t + 1 >= 2 and long.y > short.y, alpha, r)
    return {"α": alpha, "r": in_brackets(r), "t": long.t, "long y": long.y, "short y": short.y}


LISTED: tuple[Callable[[], Values], ...] = (
    ironing_off_the_grid,
    repaired_ironing_on_f1,
    identity_15_fails,
    lowered_ratio_is_irregular,
    irregular_run_fails_alone,
    irregular_order_is_reversed,
)
EXAMPLES = {example.__name__: example for example in LISTED}
