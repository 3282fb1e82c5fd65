"""What markets must show, for each finding about Section 3's grids."""

from typing import NamedTuple

from ..objections import require
from ..rationals import ZERO, Rational
from .grid import Certified, Prior, on_dyadic_grid
from .witness import Values


def pooled(prior: Prior, step: Rational, upwards: bool) -> Prior:
    coarse: Prior = {}
    for value, mass in prior.items():
        # The division // rounds down, so between two negations it rounds up.
        point = step * int(-(-value // step) if upwards else value // step)
        coarse[point] = coarse.get(point, ZERO) + mass
    return coarse


def coarser_grid_loses_more(step: Rational, fine: Certified, coarse: Certified) -> Values:
    on_dyadic_grid(fine, step / 2)
    is_pooled = coarse.seller == pooled(fine.seller, step, True) and coarse.buyer == pooled(fine.buyer, step, False)
    require(is_pooled, "the second market is not the first on the coarser grid")
    require(0 not in fine.seller and 1 not in fine.buyer, "the printed sums would leave out an atom")
    loss = fine.second_best - coarse.second_best
    require(loss > step, "the second best falls by at most one step")
    return {"SB on the finer grid": fine.second_best, "SB on the coarser grid": coarse.second_best, "loss": loss}


class Prices(NamedTuple):
    lowest: Rational
    highest: Rational


def serving_prices(market: Certified) -> Prices:
    """The posted prices that serve every pair 0 < s < b < 1. A posted price is feasible on every grid."""
    kept = [(s, b) for s in market.seller for b in market.buyer if 0 < s < b < 1]
    sellers, buyers = [s for s, _ in kept], [b for _, b in kept]
    require(bool(kept) and max(sellers) <= min(buyers), "no posted price serves the kept pairs")
    return Prices(max(sellers), min(buyers))


def sums_omit_atoms(step: Rational, market: Certified) -> Values:
    """On one reading, b_{j−1} has the mass of [b_{j−1}, b_j), and the printed sums keep only the pairs 0 < s < b < 1.

    If one posted price serves all those pairs, the sums have the ratio 1 on this grid and on every finer one.
    """
    on_dyadic_grid(market, step)
    price = serving_prices(market).lowest
    require(market.second_best < market.first_best, "the true ratio is 1 too")
    ratio = market.second_best / market.first_best
    return {"posted price": price, "ratio of the printed sums": 1, "true SB/FB": ratio}


def sums_omit_seller_atom(step: Rational, market: Certified) -> Values:
    """On the other reading, b_{j−1} has the mass of [b_j, b_{j+1}), so each buyer moves down by one step.

    The finding holds on both readings if there is no buyer at 1, and the posted price leaves room for that step.
    """
    values = sums_omit_atoms(step, market)
    require(1 not in market.buyer, "the buyer has an atom at 1, which one reading keeps")
    prices = serving_prices(market)
    require(prices.lowest < prices.highest, "no posted price serves the kept pairs once the buyers move down")
    return values
