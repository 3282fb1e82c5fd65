"""Who trades with whom, as SVG. Floats here only place ink: they decide nothing."""

from bisect import bisect_left
from itertools import accumulate

from matplotlib.figure import Figure

from exactcheck.produce.markets import Solution

from .numbers import as_typed, brief
from .pictures import BLUE, ORANGE, PALE, as_svg, own_style


@own_style
def who_trades(market: Solution) -> str:
    """Drawn over quantiles, so that an area is a probability."""
    costs = [seller.value for seller in market.sellers]
    reach, edges = (
        list(accumulate((float(o.mass) for o in side), initial=0.0)) for side in (market.sellers, market.buyers)
    )
    figure = Figure(figsize=(6.4, 5.2), layout="constrained")
    axes = figure.add_subplot()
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
    read = market.read
    for axis, side, ends, decimals in (
        (axes.xaxis, market.sellers, reach, bool(read and read.seller.decimal_values)),
        (axes.yaxis, market.buyers, edges, bool(read and read.buyer.decimal_values)),
    ):
        shown = sorted({min(bisect_left(ends, (i + 0.5) / 8), len(side)) - 1 for i in range(8)})
        shown = list(range(len(side))) if min(offer.mass for offer in side) * 12 >= 1 else shown
        labels = [as_typed(side[i].value, decimals, 6, 10) for i in shown]
        crowded = axis is axes.xaxis and len(labels) * max(map(len, labels)) > 48
        axis.set_ticks([(ends[i] + ends[i + 1]) / 2 for i in shown], labels, rotation=90 if crowded else 0)
    ratio = "no gains from trade" if market.ratio is None else f"SB/FB: {brief(market.ratio, 5, 14)}"
    axes.set(xlim=(0, 1), ylim=(0, 1), title=f"Who trades with whom ({ratio})")
    axes.set(xlabel="seller's value (width is probability)", ylabel="buyer's value (height is probability)")
    figure.legend(loc="outside lower center", ncols=2, fontsize=9)
    return as_svg(figure, "market")
