"""Who trades with whom, as SVG. Floats here only place ink: they decide nothing."""

from bisect import bisect_left
from itertools import accumulate

from exactcheck.decimals import brief, decimal
from exactcheck.produce.markets import Enclosed, Solution
from exactcheck.trade.second_best import Offer, SecondBest

from .numbers import as_typed
from .pictures import BLUE, ORANGE, PALE, Axes, Figure, as_svg, own_style

RARE = 0.02  # Gains that are less likely than this would be a sliver on linear axes.


def quantiles(side: list[Offer]) -> list[float]:
    return list(accumulate((float(offer.mass) for offer in side), initial=0.0))


def draw_trades(axes: Axes, market: SecondBest, edges: list[float]) -> None:
    """`edges` are the heights between which each buyer's type lies."""
    costs, reach = [seller.value for seller in market.sellers], quantiles(market.sellers)
    efficient = [bisect_left(costs, buyer.value) for buyer in market.buyers]
    outline = [reach[n] for n in efficient]
    axes.stairs(
        outline, edges, orientation="horizontal", color=ORANGE, linewidth=2.5, zorder=3, label="first best: b > s"
    )
    layers = [(efficient, "#f3c9a8", "trades in the first best only")]
    if market.tie:
        layers.append(([b.tied for b in market.buyers], PALE, f"second best: probability {brief(market.tie, 4, 12)}"))
    layers.append(([b.sure for b in market.buyers], BLUE, "second best: certain trade"))
    for counts, colour, label in layers:
        axes.stairs([reach[n] for n in counts], edges, orientation="horizontal", fill=True, color=colour, label=label)


def draw_finite(axes: Axes, market: Solution) -> None:
    draw_trades(axes, market, quantiles(market.buyers))
    accounts = (market.read.seller, market.read.buyer) if market.read else (None, None)
    for axis, side, account in zip((axes.xaxis, axes.yaxis), (market.sellers, market.buyers), accounts, strict=True):
        ends = quantiles(side)
        shown = sorted({min(bisect_left(ends, (i + 0.5) / 8), len(side)) - 1 for i in range(8)})
        shown = list(range(len(side))) if min(offer.mass for offer in side) * 12 >= 1 else shown
        labels = [as_typed(side[i].value, bool(account and account.decimal_values), 6, 10) for i in shown]
        crowded = axis is axes.xaxis and len(labels) * max(map(len, labels)) > 48
        axis.set_ticks([(ends[i] + ends[i + 1]) / 2 for i in shown], labels, rotation=90 if crowded else 0)
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.set(xlabel="seller's value (width is probability)", ylabel="buyer's value (height is probability)")


def axis_name(prior: str) -> str:
    """A prior that is cut short must not pass for another."""
    return prior if len(prior) <= 36 else f"{prior[:35]}…"


def draw_enclosed(axes: Axes, market: Enclosed) -> None:
    """The lower market's rule, which the true priors can also afford. Each axis counts from the keenest type."""
    rounded = market.lower
    sellers, buyers = rounded.sellers, rounded.buyers[::-1]
    reach, demand, costs = quantiles(sellers), quantiles(buyers), [seller.value for seller in sellers]
    draw_trades(axes, rounded, demand[::-1])
    trading = [(buyer, n) for buyer in buyers if (n := bisect_left(costs, buyer.value))]
    chance = sum(float(buyer.mass) * reach[n] for buyer, n in trading)
    is_rare = 1e-300 < chance < RARE
    for name, ends, own, other in ("x", reach, sellers, buyers), ("y", demand, buyers, sellers):
        least = max(ends[1] / 10, chance / 100) if is_rare else 0
        places = [least ** (1 - i / 10) if is_rare else i / 10 for i in (1, 3, 5, 7, 9)]
        limits = (least, 1) if name == "x" else (1, least)
        axes.set(**{f"{name}scale": "log" if is_rare else "linear", f"{name}lim": limits})
        labels = []
        for place in places:
            value = own[min(bisect_left(ends, place), len(own)) - 1].value
            # Types that can never trade were merged, and their value is not the prior's.
            is_merged = value > other[0].value if name == "x" else value < other[0].value
            labels.append("no gains" if is_merged else decimal(value, 3))
        values = axes.secondary_xaxis("top") if name == "x" else axes.secondary_yaxis("right")
        values.set_ticks(places, labels)
        values.minorticks_off()
        values.set(**{f"{name}label": f"{'seller' if name == 'x' else 'buyer'}'s value, rounded"})
    seller, buyer = (axis_name(name or "finite") for name in (market.named.seller, market.named.buyer))
    axes.set(xlabel=f"share of sellers this cheap: {seller}", ylabel=f"share of buyers this keen: {buyer}")


@own_style
def who_trades(market: Solution | Enclosed) -> str:
    """Drawn over quantiles, so that on linear axes an area is a probability."""
    figure = Figure(figsize=(6.4, 5.2), layout="constrained")
    axes = figure.add_subplot()
    if isinstance(market, Enclosed):
        draw_enclosed(axes, market)
    else:
        draw_finite(axes, market)
    ratio = "no gains from trade" if market.ratio is None else f"SB/FB: {brief(market.ratio, 5, 14)}"
    axes.set_title(f"Who trades with whom ({ratio})")
    figure.legend(loc="outside lower center", ncols=2, fontsize=9)
    return as_svg(figure, "market")
