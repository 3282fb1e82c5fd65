"""What a sequence must show, for each finding about Section 5."""

from itertools import pairwise

from ..enumerations.algorithm import INCOMPARABLE, order
from ..objections import clip, require
from ..rationals import rational
from .coefficient import BETA, rate
from .trace import Trace, cumulative, growth, masses, recursion_7
from .witness import Values


def G_not_strict(trace: Trace) -> Values:
    """Lemma 5.2 says that G_1 < G_2. Recursion (7) gives β·G_b."""
    G_1, G_2 = (recursion_7(trace.alpha, trace.ratios[:length]) / BETA for length in (0, 1))
    require(trace.k == 0 and G_2 <= G_1, "G_2 > G_1, or there is more than one ratio")
    return {"G_1": G_1, "G_2": G_2}


def negative_D(trace: Trace) -> Values:
    trace.require_stationary()
    D, K = trace.D(), trace.K()
    require(D < 0 and K < 1, f"𝒟 = {clip(D)} and K = {clip(K)}")
    return {"𝒟": D, "K": K}


def short_run_has_moved(trace: Trace, before: int) -> Values:
    """The proofs of Propositions 5.6 and 5.9 take the short run to be still at threshold 0 at b = k."""
    trace.require_case(before)
    require(trace.short[-2].t > 0, "the short run is still at threshold 0 at b = k")
    return {"long threshold at b = k+2": trace.long[-1].t, "short threshold at b = k": trace.short[-2].t}


def expansion_13_differs(trace: Trace) -> Values:
    """The printed expansion is neither H of the artificial row nor equation (6)'s Ĥ = H/F(t₀)."""
    trace.require_case(0)
    alpha, k, f = trace.alpha, trace.k, masses(trace.ratios[1:])
    output, last = trace.long[-1], trace.short[-2]
    p = last.allocation(0)
    candidate = sum(rate(alpha, f, s, k + 1) * output.allocation(s + 1) for s in range(1, output.t))
    expansion = p - BETA * sum(f) + (1 - p) * (k + 1) * (1 + alpha) + candidate
    H = trace.artificial_H()
    H_hat = H / sum(f[: last.t + 1])
    require(expansion not in (H, H_hat), "expansion (13) is right here")
    return {"short threshold at b = k": last.t, "p": p, "expansion 13": expansion, "true H": H, "true Ĥ": H_hat}


def raising_phi_changes_K(trace: Trace) -> Values:
    """The proof of Proposition 5.6 raises φ_0 alone, and keeps K fixed. We raise φ_0 halfway to φ_1."""
    trace.require_case(0)
    alpha, first, second = trace.alpha, rational(trace.ratios[0]), rational(trace.ratios[1])
    # The proof's φ_0 and φ_1 belong to r_1 and r_2, and are equal when r_1 = r_2 + (1+α)/α.
    raised = (first + second + (1 + alpha) / alpha) / 2
    K, raised_K = trace.K(), recursion_7(alpha, [str(raised), *trace.ratios[1:]])
    require(raised_K != K, "K does not change, as φ_0 = φ_1 already")
    return {"r_1": first, "raised r_1": raised, "K": K, "raised K": raised_K}


def minimiser_outside_lemma(trace: Trace) -> Values:
    """The minimiser of 𝒟 has constant φ and K ≥ 1, but Lemma 5.7 also needs an output with t ≥ 2."""
    trace.require_stationary()
    steps = pairwise(map(rational, trace.ratios))
    require(all(trace.alpha * (r - later) == 1 + trace.alpha for r, later in steps), "φ is not constant")
    K, t = trace.K(), trace.long[-1].t
    require(K > 1 and t < 2, "the output is not one with K > 1 and t < 2")
    return {"K": K, "t": t, "𝒟": trace.D()}


def changed_sequence_irregular(trace: Trace) -> Values:
    """The proof lowers the last ratio until the short run's recursion (7) gives exactly 1."""
    alpha, k, earlier_ratios = trace.alpha, trace.k, trace.ratios[1:-1]
    turns = k >= 1 and trace.long[-2].t == 0 and trace.long[-1].t == 1
    require(turns and trace.short[-1].t == 0, "this is not a turning point at which the short run stays at threshold 0")
    # A last ratio of ∞ gives the least x. A last ratio r adds β·F/(r·(1+α)(k+1)) to that, where F is the sum before it.
    least_x = recursion_7(alpha, [*earlier_ratios, "inf"])
    require(least_x < 1, "no last ratio makes the short run's x equal 1")
    changed = BETA * cumulative(earlier_ratios)[-1] / ((1 + alpha) * (k + 1) * (1 - least_x))
    phi_before = (1 + alpha) * k + alpha * rational(trace.ratios[-2])
    phi_last = (1 + alpha) * (k + 1) + alpha * changed
    require(phi_last < phi_before, "the changed sequence is regular")
    return {"the last ratio becomes": changed, "φ before the last": phi_before, "changed last φ": phi_last}


def no_ratio_to_lower(trace: Trace) -> Values:
    """The long row b = 2 is compared with the short row b = 1. That depends on no ratio, so none can raise it to 1."""
    require(trace.k >= 1 and trace.long[1].t == 1, "b = 2 is not a turning point before the last step")
    trace.require_case(1)
    return {"turning point": 2, "short allocation": trace.short[0].y, "Q": trace.Q(2)}


def last_residual_is_zero(trace: Trace) -> Values:
    """Step 3 of the proof equates Q_{k+2} with the long Ĥ less (1 + 1/r_1) times the artificial short row's Ĥ.

    The long Ĥ is 0, since its last step is clear. The short Ĥ is its H, since that run is at threshold 0 and F(0) = 1.
    """
    trace.require_case(1)
    require(trace.short[-2].t == 0, "the short run is not threshold-stationary")
    b = trace.k + 2
    Q, difference = trace.Q(b), -growth(trace.ratios[0]) * trace.artificial_H()
    require(Q == 0 and difference != 0, f"Q = {clip(Q)} and the difference is {clip(difference)}")
    return {
        "long allocation": trace.long[-1].allocation(1),
        "short allocation": trace.short[-1].allocation(0),
        "Q": Q,
        "difference": difference,
        "repaired Q": trace.residual((b - 1) * (1 + trace.alpha) - 1, b - 1),
    }


def incomparable_at_one(trace: Trace) -> Values:
    long, short = trace.long[-1], trace.short[-1]
    require(trace.long[-2].t == 1 and long.t == 1, "the long run is not at threshold 1 on its last two steps")
    require(order(long.t, long.y, short.t, short.y) == INCOMPARABLE, "the outputs are comparable")
    return {
        "long (t, y)": f"({long.t}, {long.y})",
        "short (t, y)": f"({short.t}, {short.y})",
        "long output": f"({long.y}; {', '.join(trace.ratios)})",
        "short output": f"({short.y}; 0, {', '.join(trace.ratios[1:])})",
    }


def undominated_at_zero(trace: Trace) -> Values:
    """The ratios (0, r_1) fix y, so only a state (y′; r_1) could dominate the output (y; 0, r_1).

    That state has the threshold b−1, and the virtual-value test forbids that threshold if α·r_1 ≥ 1+α.
    """
    output, ratio = trace.long[-1], trace.ratios[0]
    require(trace.k == 0 and output.t == 0, "the output is not of the form (y; 0, r_1)")
    rent = None if ratio == "inf" else trace.alpha * rational(ratio)
    require(rent is None or rent >= 1 + trace.alpha, "the virtual-value test does not rule out the state (y′; r_1)")
    return {"output": f"({output.y}; 0, {ratio})", "α·r_1": rent or ratio, "1+α": 1 + trace.alpha}
