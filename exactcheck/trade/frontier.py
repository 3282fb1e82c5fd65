"""β*(α) = 1/(z·B(z,z)), and the regular sequences on which Algorithm 2 fails above it."""

from flint import arb, ctx

from exactcheck.errors import Unfinished

from .arithmetic import ONE, Enclosure, Fuzzy, Rational, TooWide, as_arb, enclose, spell_enclosure
from .greedy import base_stage, seller_type
from .reals import exactly
from .statements import Statement
from .truncation import recursion_7

MAX_EXACT_SIZE = 6000  # length × characters of α and β, up to which exact numbers are cheap
PRECISIONS = (128, 1024, 8192)


def frontier(alpha: Rational, bits: int = 128) -> Enclosure:
    if alpha == 0:
        return Enclosure(ONE, ONE)
    with ctx.workprec(bits):
        z = as_arb(1 / (1 + alpha))
        return enclose((1 + 2 * z).gamma() / (2 * (1 + z).gamma() ** 2))


def locate(alpha: Rational, beta: Rational) -> tuple[Enclosure, bool]:
    """An enclosure of β*(α) that β is not inside, and whether β is above it."""
    for bits in PRECISIONS:
        star = frontier(alpha, bits)
        if beta <= star.low or beta > star.high:
            return star, beta > star.high
    raise Unfinished(f"β cannot be told apart from β*(α) at {PRECISIONS[-1]:,} bits")


def failing_length(alpha: Rational, beta: Rational, budget: int) -> int | None:
    """The least n for which r_i = (n+1−i)/a certainly needs x(0,n+1) > 1, by the recurrence for Lemma 5.5."""
    with ctx.workprec(256):
        a, target = as_arb(alpha / (1 + alpha)), as_arb(1 / beta)
        G = corner = 1 - a
        for n in range(1, budget + 1):
            corner *= (n + a) / (n + 1)
            G = ((n + a) ** 2 / n * G + 2 * a * corner) / (n + 2 * a)
            if target < G:
                return n
    return None


def failing_run(alpha: Rational, beta: Rational, n: int) -> Statement:
    """Run Algorithm 2 itself on that sequence."""
    exact = n * len(f"{alpha}{beta}") <= MAX_EXACT_SIZE
    claim = {"alpha": str(alpha), "beta": str(beta), "length": n, "arithmetic": "exact" if exact else "balls"}
    for bits in PRECISIONS:
        try:
            with ctx.workprec(bits):
                return Statement("failing-run", claim, failing_records(alpha, beta, n, exact))
        except TooWide:
            continue
    raise Unfinished(f"the run of length {n:,} is undecided at {PRECISIONS[-1]:,} bits")


def failing_records(alpha: Rational, beta: Rational, n: int, exact: bool) -> list[str]:
    stage, typed_alpha = base_stage(alpha, beta, ONE if exact else Fuzzy(arb(1))), exactly(alpha)
    records = []
    for i in range(1, n + 1):
        newest = seller_type(exactly((n + 1 - i) * (1 + alpha) / alpha), typed_alpha)
        following = stage.following(newest, stage.move(newest))
        x = following.y if following else recursion_7(alpha, beta, i + 1, stage.y, stage.total * (1 + newest.hazard))
        written = f'"{x}"' if exact else spell_enclosure(x)
        records.append(f'{{"b":{i + 1},"r":"{newest.name}","x":{written}' + (f',"beta":"{beta}"}}' if i == 1 else "}"))
        if following is None:
            break
        stage = following
    return records
