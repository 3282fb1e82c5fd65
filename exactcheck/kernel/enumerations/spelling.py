"""How a case is written as a record, and how a record that differs is explained. Nothing is decided here."""

from functools import lru_cache

from ..balls import Real, spell_cell
from ..objections import Invalid, clip
from ..records import mismatch
from .algorithm import COPY, FAIL_EXHAUSTED, FAIL_VIRTUAL, FAILED_EARLIER, H, Step, Threshold

FAILURES = {FAIL_VIRTUAL: "fail-virtual", FAIL_EXHAUSTED: "fail-exhausted", FAILED_EARLIER: "failed-earlier"}
ORDERS = ("dominated", "equal", "dominating", "incomparable")  # These follow the constants in algorithm.py.
ORDER_JSON = {None: "null"} | {order: f'"{name}"' for order, name in enumerate(ORDERS)}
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


class Spelling:
    """The fields of a record, in their order. A value is written as its cell, or as a rational in quotes."""

    def __init__(self, cells: bool, memory: int = 0) -> None:
        self.cells = cells
        self.c1 = lru_cache(memory)(self.slope)  # Thresholds recur, so `memory` of their slopes are kept.

    def record(self, names: str, long: Step, short: str, order: int | None, ending: str) -> str:
        if (threshold := long.threshold) is None:
            step = f'"{FAILURES[long.outcome]}"' + ("" if long.outcome == FAILED_EARLIER else f',"t":{long.t}')
        elif long.outcome == COPY:
            step = f'"copy","t":{long.t},"y":{self.value(long.y)},"H":{self.value(H(long, threshold))}'
        elif self.cells:
            step = f'"clear","t":{long.t},"y":{spell_cell(long.y)},"c0":{spell_cell(long.c0)},"c1":{self.c1(threshold)}'
        else:  # Most steps are clear, so it pays to write out both cases of `value`.
            step = f'"clear","t":{long.t},"y":"{long.y!s}","c0":"{long.c0!s}","c1":{self.c1(threshold)}'
        return f'{{"r":"{names}","step":{step},"short":{short},"order":{ORDER_JSON[order]}{ending}}}'

    def value(self, value: Real) -> str:
        return spell_cell(value) if self.cells else f'"{value!s}"'

    def slope(self, threshold: Threshold) -> str:
        return self.value(threshold.slope)

    def output(self, step: Step) -> str:
        return f'{{"t":{step.t},"y":{self.value(step.y)}}}'

    def D_and_K(self, D: Real, K: Real) -> str:
        return f',"D":{self.value(D)},"K":{self.value(K)}'


def wrong_case(found: str, expected: str, record: int) -> Invalid:
    ratios = expected.split('"')[3].split(",")
    return mismatch(found, expected, record, f"ratios ({clip(', '.join(ratios))}), b = {len(ratios) + 1}", REASONS)
