"""One case: the long run beside the short run, and the only record that describes them."""

from collections.abc import Callable

from msgspec import Struct

from ..balls import Real
from ..objections import Invalid, clip
from ..records import mismatch
from .steps import FAILED_EARLIER, SUCCESS, Flat, Parts, Ratio, Row, Step, Thresholds, base_flat, base_row

Spell = Callable[[Real], str]

ORDERS = {None: "null"} | {name: f'"{name}"' for name in ("dominated", "equal", "dominating", "incomparable")}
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


class Short(Parts):
    """The output of a short run that does not fail."""

    t: int
    y: Real
    text: str  # as records spell it


class Tail(Parts):
    """The short run on r_2..r_k. Prefixes that differ only in r_1 can share it."""

    row: Row | None
    outputs: dict[Ratio, Short | None]  # after one more ratio, as far as they have been needed


class Facts(Struct, frozen=True, gc=False):
    """All that the verdict and the counts need of a case."""

    kind: str  # of the long run's last step
    before: int | None  # the threshold before that step, unless the run had failed
    t: int  # the threshold after it
    order: str | None
    D: Real | None  # 𝒟, if the run is threshold-stationary with K ≥ 1
    D_is_negative: bool


class Case(Parts):
    line: str
    facts: Facts
    long: Step


class Stationary(Parts):
    """Recursion (7) on r_1..r_k and on r_2..r_k, and the 𝒟 of every extension by one ratio."""

    long: Flat
    short: Flat
    D: Real


class Setting(Parts):
    """What all the cases of a claim share."""

    alpha: Real
    beta: Real
    spell: Spell
    tails: dict[str, Tail]  # the first `room` that were needed, by the names of their ratios
    room: int


class Prefix(Parts):
    """Both runs after r_1..r_k. A row is None if its run has failed."""

    setting: Setting
    names: str  # each with a comma after it
    long: Row | None
    short: Tail
    stationary: Stationary | None

    def short_step(self, ratio: Ratio) -> Step:
        if not self.names:  # deleting the only ratio leaves ω₀
            return Step("clear", 0, self.setting.beta / (1 + self.setting.alpha))
        return self.short.row.step(ratio) if self.short.row else FAILED_EARLIER

    def case(self, ratio: Ratio) -> Case:
        """The case r_1..r_k and one more ratio."""
        spell, row = self.setting.spell, self.long
        long = row.step(ratio) if row else FAILED_EARLIER
        short = self.short.outputs.get(ratio)
        if short is None and (step := self.short_step(ratio)).kind in SUCCESS:
            short = self.short.outputs[ratio] = Short(step.t, step.y, f'{{"t":{step.t},"y":"{spell(step.y)}"}}')

        if long.at is None:
            state = f',"t":{long.t}' if row else ""
        elif long.kind == "copy":
            state = f',"t":{long.t},"y":"{spell(long.y)}","H":"{spell(long.y * long.at.slope - long.lack)}"'
        else:
            if not long.at.c1:
                long.at.c1 = spell(long.at.slope)
            state = f',"t":{long.t},"y":"{spell(long.y)}","c0":"{spell(-long.lack)}","c1":"{long.at.c1}"'

        D, ending = None, ""
        if self.stationary:
            K = self.stationary.long.after(self.setting.alpha, self.setting.beta, ratio.growth).x
            D, ending = self.stationary.D if K >= 1 else None, f',"D":"{spell(self.stationary.D)}","K":"{spell(K)}"'

        comparison = order(long.t, long.y, short.t, short.y) if long.at and short else None
        line = (
            f'{{"r":"{self.names}{ratio.name}","step":"{long.kind}"{state},'
            f'"short":{short.text if short else "null"},"order":{ORDERS[comparison]}{ending}}}'
        )
        facts = Facts(long.kind, row.t if row else None, long.t, comparison, D, D is not None and D < 0)
        return Case(line, facts, long)

    def extend(self, ratio: Ratio, long: Step) -> "Prefix":
        setting, names = self.setting, f"{self.names}{ratio.name},"
        row = self.long and self.long.after(ratio, long)

        _, _, tail_names = names.partition(",")
        if (tail := setting.tails.get(tail_names)) is None:
            tail = Tail(self.short.row and self.short.row.after(ratio, self.short_step(ratio)), {})
            if len(setting.tails) < setting.room:
                setting.tails[tail_names] = tail

        stationary = None
        if row and row.t == 0:
            alpha, beta, before = setting.alpha, setting.beta, self.stationary
            flat = (before.long if before else base_flat(alpha, beta)).after(alpha, beta, ratio.growth)
            short_flat = before.short.after(alpha, beta, ratio.growth) if before else base_flat(alpha, beta)
            k, growth = short_flat.b, row.ratios[0].growth
            D = growth * ((k + 1) * (1 + alpha) - 1) * short_flat.x + 1 - ((k + 2) * (1 + alpha) - 1) * flat.x
            stationary = Stationary(flat, short_flat, D)
        return Prefix(setting, names, row, tail, stationary)


def empty_prefix(alpha: Real, beta: Real, spell: Spell = str, thresholds: int = 0, tails: int = 0) -> Prefix:
    """The last two say how many of each may be remembered, which changes no result."""
    row = base_row(Thresholds(alpha, thresholds), beta)
    return Prefix(Setting(alpha, beta, spell, {"": Tail(row, {})}, tails), "", row, Tail(None, {}), None)
