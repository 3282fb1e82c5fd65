"""What a market must show, for the findings about equations (3) and (5). In both, trade is certain and β = 1/2."""

from ..objections import clip, require
from ..rationals import ONE, Rational
from .coefficient import BETA, least_H
from .grid import Certified, on_integer_grid, without_gaps
from .witness import Values


def objective(alpha: Rational, market: Certified, top: Rational) -> Rational:
    """GFT + α·Λ − β·FB for the rule that always trades with the sellers up to `top`.

    The buyer then pays its lowest value, 0, and the seller gets `top`, so Λ = −top.
    """
    gains = sum((b - s) * f * g for s, f in market.seller.items() for b, g in market.buyer.items())
    return gains - alpha * top - BETA * market.first_best


def trade_above_diagonal(alpha: Rational, market: Certified) -> Values:
    """Both sides of equation (3) for x ≡ 1 on the grid 0..W."""
    on_integer_grid(market)
    W = max(*market.seller, *market.buyer)
    left = objective(alpha, market, W)
    # This is Σ f_B(b)·H(b), since at x ≡ 1 each inner sum of equation (4) has b − s − 1 terms.
    right = sum(
        f * g * ((b - s) * (1 + alpha - BETA) - 2 * alpha * (b - s - 1))
        for s, f in market.seller.items()
        for b, g in market.buyer.items()
        if s < b
    )
    require(left != right, "the two sides of equation (3) agree")
    sides = {"s": market.seller, "b": market.buyer}
    empty = [f"{name} = {value}" for name, prior in sides.items() for value in range(int(W) + 1) if value not in prior]
    return {"W": W, "types without mass": ", ".join(empty) or "none", "left side": left, "right side": right}


def H_hides_loss(alpha: Rational, market: Certified) -> Values:
    """The rule that trades with each of the seller's types at every b has all H(b) ≥ 0, and a negative objective."""
    on_integer_grid(market)
    f = without_gaps(market.seller, "seller")
    without_gaps(market.buyer, "buyer")
    least, value = least_H(alpha, f, [[ONE] * len(f)]), objective(alpha, market, max(market.seller))
    require(value < 0, f"the objective is not negative: {clip(value)}")
    return {"least H": least, "objective": value}
