"""Section 6's closed forms against a method that uses none of its calculus: rounding, and the exact solver."""

from flint import ctx

from exactcheck.produce.markets import Enclosed, solve
from exactcheck.trade.arithmetic import Rational, as_arb, enclose
from exactcheck.trade.tightness import closed_forms

from .check import check, confirm

PARAMETERS = (("1/2", "1/10"), ("1", "1/100"), ("2", "1/1000"))
BITS = 128


@check(
    "For three pairs (α, c), we round Section 6's priors both ways and certify the two finite markets. The paper's "
    "formulas for FB and SB lie between their values, which enclose SB/FB to within 1/100. This uses nothing of "
    "Section 6 but its two distribution functions."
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
