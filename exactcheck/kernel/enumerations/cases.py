"""One case: the long run beside the short run, and the only record that describes them."""

from collections.abc import Callable
from typing import NamedTuple

from ..balls import Real
from ..objections import Invalid, clip
from ..rationals import ZERO
from ..records import mismatch
from .steps import FAILED_EARLIER, SUCCESS, Flat, Ratio, Row, Step, base_flat, base_row

Spell = Callable[[Real], str]
spell_exact: Spell = '"%s"'.__mod__

# The kind of step; the threshold before it, capped at 2; whether t ≥ 2 after it; the order;
# and whether 𝒟 ≥ 0, which is None unless the run is threshold-stationary with K ≥ 1.
Facts = tuple[str, int, bool, str | None, bool | None]
Case = tuple[str, Facts, Step, Step]  # the record, its facts, the long step and the short step

REASONS = {
    "r": "this is not the case that the claim puts here",
    "step": "this is not the kind of step that Algorithm 2 takes",
    "t": "this is not the threshold at which Algorithm 2's search stops",
    "y": "the state is wrong: a clear step needs Ĥ = 0 at y, and a copy step keeps y",
    "c0": "the clear-step equality has the wrong constant term",
    "c1": "the clear-step equality has the wrong slope",
    "H": "Ĥ has the wrong value on this copy step",
    "short": "the truncated run's state is wrong",
    "order": "the dominance comparison is wrong",
    "D": "𝒟 is not the value of equation (15)",
    "K": "K is not the value of recursion (7)",
}


def wrong_case(found: str, expected: str, record: int) -> Invalid:
    ratios = expected.split('"')[3].split(",")
    return mismatch(found, expected, record, f"ratios ({clip(', '.join(ratios))}), b = {len(ratios) + 1}", REASONS)


def order(t: int, y: Real, short_t: int, short_y: Real) -> str:
    """Definition 5.2, from the long output's side. Short index i is long index i+1, except for r₀ = 0."""
    if short_t == 0:
        return "dominating" if t >= 2 else "incomparable"
    if t != short_t + 1:
        return "dominated" if t <= short_t else "dominating"
    return "dominated" if y < short_y else "dominating" if y > short_y else "equal"


class Stationary(NamedTuple):
    """Recursion (7) on r_1..r_k and on r_2..r_k, and the 𝒟 of every extension by one ratio."""

    long: Flat
    short: Flat
    first_growth: Real
    D: Real


class Prefix(NamedTuple):
    """Both runs after r_1..r_k. A run that has failed is None."""

    alpha: Real
    beta: Real
    names: str
    long: Row | None
    short: Row | None
    stationary: Stationary | None

    def case(self, ratio: Ratio, spell: Spell) -> Case:
        alpha, beta, names, row, short_row, stationary = self
        long = row.step(ratio) if row else FAILED_EARLIER
        if names:
            short = short_row.step(ratio) if short_row else FAILED_EARLIER
        else:  # deleting the only ratio leaves ω₀
            short = "clear", 0, beta / (1 + alpha), ZERO, ZERO

        kind, t, y, c0, c1 = long
        if row is None:
            state = ""
        elif kind == "clear":
            state = f',"t":{t},"y":{spell(y)},"c0":{spell(c0 / row.unit)},"c1":{spell(c1 / row.unit)}'
        elif kind == "copy":
            state = f',"t":{t},"y":{spell(y)},"H":{spell(c0 / row.unit)}'
        else:
            state = f',"t":{t}'

        short_kind, short_t, short_y, _, _ = short
        comparison = None
        if short_kind not in SUCCESS:
            beside = 'null,"order":null'
        elif kind not in SUCCESS:
            beside = f'{{"t":{short_t},"y":{spell(short_y)}}},"order":null'
        else:
            comparison = order(t, y, short_t, short_y)
            beside = f'{{"t":{short_t},"y":{spell(short_y)}}},"order":"{comparison}"'

        holds = None
        if stationary:
            K = stationary.long.after(alpha, beta, ratio.growth).x
            beside += f',"D":{spell(stationary.D)},"K":{spell(K)}'
            if K >= 1:
                holds = stationary.D >= 0

        line = f'{{"r":"{names}{ratio.name}","step":"{kind}"{state},"short":{beside}}}'
        return line, (kind, row.t if row and row.t < 2 else 2, t >= 2, comparison, holds), long, short

    def extend(self, ratio: Ratio, long: Step, short: Step) -> "Prefix":
        alpha, beta, names, row, short_row, before = self
        row = row and row.after(ratio, long)
        if names:
            short_row = short_row and short_row.after(ratio, short)
        stationary = None
        if row and row.t == 0:
            flat = (before.long if before else base_flat(alpha, beta)).after(alpha, beta, ratio.growth)
            short_flat = before.short.after(alpha, beta, ratio.growth) if before else base_flat(alpha, beta)
            growth = before.first_growth if before else ratio.growth
            k = short_flat.b
            D = growth * ((k + 1) * (1 + alpha) - 1) * short_flat.x + 1 - ((k + 2) * (1 + alpha) - 1) * flat.x
            stationary = Stationary(flat, short_flat, growth, D)
        return Prefix(alpha, beta, f"{names}{ratio.name},", row, short_row, stationary)


def empty_prefix(alpha: Real, beta: Real) -> Prefix:
    return Prefix(alpha, beta, "", base_row(alpha, beta), base_row(alpha, beta), None)
