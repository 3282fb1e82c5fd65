"""Deriving one case after another without repeating work. This module sets what an enumeration remembers.

A case is a sequence r_1, …, r_n. Its long run reads all of it, and its short run reads r_2, …, r_n. The case is given
as a `prefix` and a `last` ratio, by their positions in a list of ratios.

Cases share work in three ways, and none of them changes a result:

- Cases with a common prefix share both runs up to their last step.
- Cases with the same b − t and the same ratios from t₀ to t share that threshold, and the spelling of its slope.
- Cases that differ only in r_1 share the whole short run.

The last two have a fixed allowance, so memory does not grow with the number of cases.
"""

from msgspec import Struct

from ..balls import Ball, Real, cell
from ..rationals import Rational
from .algorithm import CLEAR, COPY, Algorithm, Ratio, Run, Stationary, Step, order
from .spelling import Spelling

THRESHOLD_MEMORY, SHORT_RUN_MEMORY = 10**6, 45 * 10**6  # These are rough numbers of bytes.


class Output(Struct, gc=False):
    """The output of a short run that does not fail."""

    t: int
    y: Real
    text: str  # A record spells the output so.


class ShortRun(Struct, gc=False):
    """The run on r_2, …, r_k, which prefixes that differ only in r_1 share. Both tables go by the next ratio."""

    run: Run | None
    outputs: dict[int, Output]
    longer: dict[int, "ShortRun"]


class BothRuns(Struct, gc=False):
    """Both runs after a prefix r_1, …, r_k."""

    prefix: tuple[int, ...]
    names: str  # Each name has a comma after it.
    long: Run | None
    short: ShortRun
    stationary: Stationary | None  # It is None unless k ≥ 1 and the long run is still at threshold 0.


class Observation(Struct, frozen=True, gc=False):
    """All that the verdict and the counts need of a case."""

    outcome: int  # This is how the long run's last step ends.
    t_before: int | None  # The long run had this threshold before that step, unless it had failed.
    t: int
    order: int | None  # It is None if either run fails.
    D: tuple[Rational, Rational] | None  # These bound 𝒟, if the run is threshold-stationary and K ≥ 1.
    D_is_negative: bool


class Walk:
    """Derives the cases over some ratios. `size` is roughly the bytes of a number, and limits what is remembered."""

    def __init__(
        self, alpha: Real, beta: Real, ratios: list[tuple[str, Ratio]], cells: bool, size: int, max_length: int = 1
    ) -> None:
        self.algorithm = algorithm = Algorithm(alpha, beta, THRESHOLD_MEMORY // size)
        self.ratios, self.max_length, self.spelling = ratios, max_length, Spelling(cells, THRESHOLD_MEMORY // size)

        # The short runs come round again with each r_1, so it pays to keep the first ones and not the latest.
        self.room = SHORT_RUN_MEMORY // (size * (len(ratios) + 3))

        # The short run skips r_1, so before it there is no step to take and no run is needed. Whichever ratio r_1 is,
        # the short run after it is in the base state.
        before_r_1 = ShortRun(None, {}, dict.fromkeys(range(len(ratios)), ShortRun(algorithm.start(), {}, {})))
        # The path holds both runs after 0, 1, …, k ratios of the latest prefix.
        self.path = [BothRuns((), "", algorithm.start(), before_r_1, None)]

    def case(self, prefix: tuple[int, ...], last: int, ending: str = "") -> tuple[str, Observation]:
        """The case's record, with `ending` after its usual fields, and what that record shows."""
        runs, (name, ratio) = self.path[-1], self.ratios[last]
        if runs.prefix != prefix:
            runs = self.reach(prefix)
        long = self.algorithm.step(runs.long, ratio)
        short = runs.short.outputs.get(last) or self.short_output(runs, last, ratio)
        if len(self.path) < self.max_length:  # The next case extends this one, so its step is put to use at once.
            self.path.append(self.extend(runs, last, long))
        compared = order(long.t, long.y, short.t, short.y) if long.threshold and short else None

        bounds, negative = None, False
        if runs.stationary:
            D, K = runs.stationary.D, self.algorithm.K(runs.stationary, ratio)
            ending = self.spelling.D_and_K(D, K) + ending
            if K >= 1:
                bounds = cell(D) if isinstance(D, Ball) else (D, D)
                negative = D < 0

        line = self.spelling.record(runs.names + name, long, short.text if short else "null", compared, ending)
        return line, Observation(long.outcome, runs.long.t if runs.long else None, long.t, compared, bounds, negative)

    def short_output(self, runs: BothRuns, last: int, ratio: Ratio) -> Output | None:
        """In a case of one ratio, the short run reads nothing and outputs the base state."""
        step = self.algorithm.step(runs.short.run, ratio) if runs.prefix else Step(CLEAR, 0, self.algorithm.base_y)
        if step.outcome in (CLEAR, COPY):
            runs.short.outputs[last] = Output(step.t, step.y, self.spelling.output(step))
        return runs.short.outputs.get(last)

    def reach(self, prefix: tuple[int, ...]) -> BothRuns:
        """Go back along the path to where it parts from `prefix`, and then forward along `prefix`."""
        while self.path[-1].prefix != prefix[: len(self.path) - 1]:
            self.path.pop()
        for position in prefix[len(self.path) - 1 :]:
            self.path.append(self.extend(self.path[-1], position))
        return self.path[-1]

    def extend(self, runs: BothRuns, position: int, step: Step | None = None) -> BothRuns:
        """Let both runs read one more ratio. `step` is the long run's step on it, if that is already known."""
        algorithm, (name, ratio) = self.algorithm, self.ratios[position]
        long = algorithm.advance(runs.long, ratio, step or algorithm.step(runs.long, ratio))
        if (short := runs.short.longer.get(position)) is None:
            short = ShortRun(algorithm.advance(runs.short.run, ratio, algorithm.step(runs.short.run, ratio)), {}, {})
            if self.room:
                runs.short.longer[position], self.room = short, self.room - 1
        stationary = algorithm.stationary(runs.stationary, long) if long and long.t == 0 else None
        return BothRuns((*runs.prefix, position), f"{runs.names}{name},", long, short, stationary)
