"""The records of a failing run, on the sequence r_i = (n+1−i)·(1+α)/α."""

from flint import arb, ctx

from exactcheck.errors import Unfinished
from exactcheck.trade.arithmetic import ONE, Fuzzy, Rational, TooWide
from exactcheck.trade.frontier import PRECISIONS
from exactcheck.trade.greedy import base_stage, seller_type
from exactcheck.trade.reals import exactly
from exactcheck.trade.truncation import recursion_7

from .statements import Statement, spell_enclosure

MAX_EXACT_SIZE = 6000  # length × characters of α and β, up to which exact numbers are cheap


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
        F = stage.cost / beta * (1 + newest.hazard)
        x = following.y if following else recursion_7(alpha, beta, i + 1, stage.y, F)
        written = f'"{x}"' if exact else spell_enclosure(x)
        records.append(f'{{"b":{i + 1},"r":"{newest.name}","x":{written}' + (f',"beta":"{beta}"}}' if i == 1 else "}"))
        if following is None:
            break
        stage = following
    return records
