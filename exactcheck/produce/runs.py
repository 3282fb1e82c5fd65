"""One run of Algorithm 2 beside its truncation."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from typing import Literal

from flint import ctx

from exactcheck.decimals import brief
from exactcheck.errors import InputError
from exactcheck.inputs.numbers import Given, parse_alpha, parse_ratios, parse_share
from exactcheck.parameters import parameter
from exactcheck.summaries import Summarised
from exactcheck.trade.arithmetic import Attempt, Enclosure, Number, Rational, TooWide, enclose, ladder
from exactcheck.trade.greedy import Stage, Type, base_stage, clear_stage, phi_falls, seller_type
from exactcheck.trade.reals import NamedReal
from exactcheck.trade.truncation import Truncation, compare_outputs, no_ratios

Value = Rational | Enclosure

MAX_LENGTH = 100_000
MAX_EXACT_SIZE = 1_000_000  # length × characters of α, β and the longest ratio
MAX_EXACT_WORK = 200_000_000  # the same, times the length again


@dataclass(frozen=True, repr=False)
class Step(Summarised):
    """The state after buyer value b. A search gives Ĥ = c0 + c1·y = 0, and a copy gives Ĥ itself."""

    b: int
    t: int
    y: Value
    clear: bool
    c0: Value | None = None
    c1: Value | None = None
    H: Value | None = None


@dataclass(frozen=True, repr=False)
class Failure(Summarised):
    b: int
    t: int
    reason: str  # "virtual": (1+α)·b ≤ φ(t); "exhausted": no threshold up to b−1 reaches Ĥ = 0


@dataclass(repr=False)
class Run(Summarised):
    alpha: str
    beta: str
    ratios: list[str]
    start: str | None
    verdict: Literal["ok", "fail", "undecided"] = "undecided"
    irregularity: str | None = None
    steps: list[Step] = field(default_factory=list)
    short_steps: list[Step] = field(default_factory=list)
    failure: Failure | None = None
    short_failure: Failure | None = None
    D: Value | None = None
    K: Value | None = None
    K_at_least_1: bool | None = None
    D_at_least_0: bool | None = None  # asked only where K ≥ 1
    order: str | None = None
    undecided: str | None = None  # the question at which the balls gave out


@dataclass(frozen=True)
class RunInputs:
    """The arguments of `run`, parsed."""

    alpha: NamedReal
    beta: NamedReal
    ratios: list[NamedReal]
    state: tuple[NamedReal, list[NamedReal]] | None
    balls: bool
    allow_irregular: bool

    def shown(self, number: Number) -> Value:
        return number if isinstance(number, Rational) and not self.balls else enclose(number)

    def follow(self, stage: Stage, types: list[Type], steps: list[Step]) -> Failure | tuple[int, Number]:
        """Append each step as it is decided, and return the failure or the output's (t, y)."""
        for newest in types:
            move = stage.move(newest)
            following = stage.following(newest, move)
            if following is None or move.threshold is None:
                return Failure(stage.b, move.t, move.kind.removeprefix("fail-"))
            y, H = self.shown(move.y), self.shown(move.H)
            if move.kind == "clear":
                steps.append(Step(stage.b, move.t, y, True, H, self.shown(move.threshold.rate)))
            else:
                steps.append(Step(stage.b, move.t, y, move.H <= 0, H=H))
            stage = following
        return stage.t, stage.y

    def irregularity(self, alpha: Number, types: list[Type], first: int) -> str | None:
        for i, (earlier, later) in enumerate(pairwise(types), first):
            if earlier.name == later.name and ".." not in later.name:
                continue
            if phi_falls(alpha, earlier, later):
                high, low = (
                    "∞" if kind.markup is None else brief(self.shown((1 + alpha) * index + kind.markup))
                    for index, kind in ((i, earlier), (i + 1, later))
                )
                return f"φ falls at index {i + 1}: φ({i}) = {high}, but φ({i + 1}) = {low}"
        return None

    def fill(self, run: Run, attempt: Attempt) -> None:
        """Raises TooWide with `run.undecided` naming the open question."""
        alpha, beta = self.alpha.value(), self.beta.value()
        run.undecided = "whether the sequence is regular"
        types = [seller_type(ratio, self.alpha) for ratio in self.ratios]
        held = [seller_type(ratio, self.alpha) for ratio in self.state[1]] if self.state else []
        try:
            run.irregularity = self.irregularity(alpha, held + types, 0 if held else 1)
        except TooWide:
            if not self.allow_irregular:
                raise
            run.irregularity = "the balls do not show whether φ falls"
        if run.irregularity and not self.allow_irregular:
            advice = f"Use {parameter('allow_irregular', True)} to run it"
            raise InputError(f"the sequence is not regular: {run.irregularity}. {advice}")

        run.undecided = "the long run's next step"
        if self.state:
            stage = clear_stage(alpha, beta, attempt.one * self.state[0].value(), held, attempt.one)
        else:
            stage = base_stage(alpha, beta, attempt.one)
            base = Step(1, 0, self.shown(stage.y), True, self.shown(-beta), self.shown(1 + alpha))
            run.steps.append(base)
        long = self.follow(stage, types, run.steps)
        run.failure = long if isinstance(long, Failure) else None

        if not self.state:
            run.undecided = "the short run's next step"
            run.short_steps.append(base)
            short = self.follow(base_stage(alpha, beta, attempt.one), types[1:], run.short_steps)
            run.short_failure = short if isinstance(short, Failure) else None
            k = len(types) - 1
            if k >= 1 and len(run.steps) > k and run.steps[k].t == 0:
                run.undecided = "whether K ≥ 1, and then whether 𝒟 ≥ 0"
                truncation = reduce(Truncation.extended, types[:k], no_ratios(alpha, beta, attempt.one))
                D, K = truncation.D(), truncation.K(types[k])
                run.D, run.K = self.shown(D), self.shown(K)
                run.K_at_least_1 = K >= 1
                run.D_at_least_0 = D >= 0 if run.K_at_least_1 else None
            if not isinstance(long, Failure) and not isinstance(short, Failure):
                run.undecided = "the dominance comparison"
                run.order = compare_outputs(*long, *short)
        run.undecided, run.verdict = None, "fail" if run.failure else "ok"


def parse_state(text: str, balls: bool) -> tuple[NamedReal, list[NamedReal]]:
    text = text.strip()
    y, semicolon, ratios = (text[1:-1] if text.startswith("(") and text.endswith(")") else text).partition(";")
    start = parameter("start")
    if not semicolon:
        raise InputError(f'{start} takes a state as "Y;R,R,...", for example "9/76;1/10"')
    return parse_share(y, f"the y of {start}", balls, True), parse_ratios(ratios, start, balls, True, True)


def run(
    alpha: Given,
    ratios: str | Iterable[Given],
    *,
    beta: Given = "1/2",
    start: str | None = None,
    balls: bool = False,
    allow_irregular: bool = False,
) -> Run:
    """Run Algorithm 2 from the base state, or from the clear state `start`, written "Y;R,R"."""
    if isinstance(ratios, set | frozenset) and len(ratios) > 1:
        raise InputError(f"{parameter('ratios')}: a set has no order; pass a list")
    inputs = RunInputs(
        parse_alpha(alpha, balls, True),
        parse_share(beta, parameter("beta"), balls, True),
        parse_ratios(ratios, parameter("ratios"), balls, True),
        None if start is None else parse_state(start, balls),
        balls,
        allow_irregular,
    )
    y, held = inputs.state or (None, [])
    length = len(held) + len(inputs.ratios)
    if length > MAX_LENGTH:
        raise InputError(f"{length:,} ratios are past the limit of {MAX_LENGTH:,}")
    size = length * (len(inputs.alpha.name + inputs.beta.name) + max(len(r.name) for r in held + inputs.ratios))
    exact_is_cheap = size <= MAX_EXACT_SIZE and size * length <= MAX_EXACT_WORK
    if not exact_is_cheap and not balls:
        raise InputError(f"exact numbers would pass the size limit on this sequence; use {parameter('balls', True)}")

    state = y and f"({y.name}; {', '.join(ratio.name for ratio in held)})"
    for attempt in ladder(balls):
        if isinstance(attempt.one, Rational) and not exact_is_cheap:
            attempt = attempt._replace(one=ladder(balls)[0].one)
        result = Run(inputs.alpha.name, inputs.beta.name, [ratio.name for ratio in inputs.ratios], state)
        with ctx.workprec(attempt.bits):
            try:
                inputs.fill(result, attempt)
                break
            except TooWide:
                continue
    return result
