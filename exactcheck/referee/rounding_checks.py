"""Section 6's closed forms against a method that uses none of its calculus: `solve` on its priors."""

from flint import ctx

from exactcheck.produce.markets import Enclosed, solve
from exactcheck.trade.arithmetic import Rational, as_arb, enclose
from exactcheck.trade.tightness import closed_forms

from .check import check, confirm

PARAMETERS = (("1/2", "1/10"), ("1", "1/100"), ("2", "1/1000"))
BITS = 128


@check(
    "For three pairs (α, c), we enclose FB and SB by the general method of `solve`, which gives SB/FB to within "
    "1/100 or better. The paper's formulas lie inside. This uses nothing of Section 6 but its two priors."
)
def closed_forms_are_enclosed() -> int:
    for alpha, c in PARAMETERS:
        prior = f"section6({alpha},{c})"
        market = solve(prior, prior, width="1/100")
        assert isinstance(market, Enclosed)  # The priors are named.
        with ctx.workprec(BITS):
            first, second, _ = map(enclose, closed_forms(as_arb(Rational(alpha)), as_arb(Rational(c)), BITS))
        confirm(market.width_reached, alpha, c)
        for bounds, claimed in (market.first_best, first), (market.second_best, second):
            confirm(bounds.low <= claimed.low and claimed.high <= bounds.high, alpha, c)
    return len(PARAMETERS)
