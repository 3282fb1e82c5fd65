"""A region cover's records: the search's tree of boxes, in preorder."""

from collections import Counter

from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.covers import Counterexample, halve, settle, whole_space

from .statements import Statement, line


def find_cover(k: int, low: Rational, high: Rational, assume_K: bool = True) -> Statement | Counterexample:
    space = whole_space(k, low, high)
    steps = settle(space, assume_K)
    if isinstance(steps, Counterexample):
        return steps
    records, stack = [], [space]
    while stack:
        box = stack.pop()
        step = steps[box]
        records.append(line(box=",".join(f"{side.low}..{side.high}" for side in box), step=step))
        stack += halve(box, step)[::-1] if isinstance(step, int) else []
    leaves = Counter(steps.values())
    counts = {"irregular": leaves["irregular"], "small_K": leaves["K<1"], "positive_D": leaves["D>0"]}
    return Statement("region-cover", {"k": k, "alpha_from": str(low), "alpha_to": str(high), **counts}, records)
