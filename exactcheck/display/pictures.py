"""The pictures, as SVG. Floats here only place ink: they decide nothing."""

import io
import os
from collections.abc import Sequence
from contextlib import chdir, nullcontext
from math import asinh, log

from exactcheck.decimals import brief
from exactcheck.produce.runs import Failure, Run, Step, Value
from exactcheck.trade.arithmetic import Enclosure, Rational
from exactcheck.trade.frontier import frontier

# On import, matplotlib reads this file from the current folder, which may be a stranger's. So it is
# imported here alone.
with chdir(os.path.dirname(__file__)) if os.path.lexists("matplotlibrc") else nullcontext():
    import matplotlib.style
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure as Figure
    from matplotlib.ticker import MaxNLocator

BLUE, PALE, ORANGE, GREY = "#1f5fa8", "#a9c7e8", "#c2570c", "#555555"
MAX_LABELLED = 12  # rows of a staircase

# Decorates every picture, so that a user's matplotlibrc can neither change nor break it.
own_style = matplotlib.style.context(["default", {"font.size": 11, "svg.fonttype": "none"}])


def place(value: Value) -> float:
    return float((value.low + value.high) / 2 if isinstance(value, Enclosure) else value)


def as_svg(figure: Figure, salt: str) -> str:
    """The salt keeps ids repeatable, and distinct between pictures on one page."""
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": salt}):
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
    return text.getvalue()[text.getvalue().index("<svg") :].replace('<g id="', f'<g id="{salt}-')


def label(y: Value) -> str:
    return brief(y, 3, 9) if isinstance(y, Rational) else f"≈{place(y):.3f}"


def staircase(axes: Axes, title: str, steps: list[Step], failure: Failure | None, size: int) -> None:
    edges = [step.b - 0.5 for step in steps] + [steps[-1].b + 0.5] if steps else [0.5]
    for ends, colour, meaning in (
        ([step.t + place(step.y) for step in steps], PALE, "x = y at the threshold"),
        ([float(step.t) for step in steps], BLUE, "x = 1"),
    ):
        if steps:
            stops = [end - 0.5 for end in ends]
            axes.stairs(stops, edges, baseline=-0.5, orientation="horizontal", fill=True, color=colour, label=meaning)
    for step in steps if size <= MAX_LABELLED else []:
        axes.text(step.t + place(step.y) - 0.42, step.b, label(step.y), va="center", fontsize=10)
    if failure:
        axes.plot([failure.t], [failure.b], "X", color=ORANGE, markersize=10, label="fails here")
    axes.set(title=title, xlabel="seller value s", xlim=(-0.5, size + 0.5), ylim=(0.5, size + 0.5))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))


def outputs(axes: Axes, run: Run) -> None:
    """The two last rows, with the short one moved one seller along so that equal ratios lie in one column."""
    long, short, size = run.steps[-1], run.short_steps[-1], len(run.ratios) + 1
    for height, step, shift in ((1, long, 0), (0, short, 1)):
        axes.barh(height, step.t + place(step.y), 0.7, left=shift - 0.5, color=PALE)
        axes.barh(height, step.t, 0.7, left=shift - 0.5, color=BLUE)
        axes.text(shift + step.t + place(step.y) - 0.44, height, f"y = {label(step.y)}", va="center", fontsize=10)
    axes.axvline(long.t + place(long.y) - 0.5, color=ORANGE, linewidth=1.5)
    if run.order == "dominated":
        where = "at the same ratio, with a larger y" if short.t + 1 == long.t else "at a later ratio"
        title = f"The long output is dominated: the short row\nends further right, {where}"
    else:
        title = "The outputs, aligned by ratio. The long one is not dominated"
    axes.set_title(title, fontsize=11)
    axes.set(xlim=(-0.5, size - 0.5), xlabel="the seller's ratio, in the long run")
    axes.set_yticks([1, 0], ["long", "short"])
    axes.set_xticks(range(size), [ratio if len(ratio) <= 7 else "…" for ratio in ("0", *run.ratios)])
    axes.set_xticks([s - 0.5 for s in range(size)], minor=True)
    axes.grid(which="minor", axis="x", color="#cccccc")
    axes.tick_params(which="both", length=0)


@own_style
def staircases(run: Run) -> str:
    panels = [("run from the given state" if run.start else "long run", run.steps, run.failure)]
    panels += [] if run.start else [("short run", run.short_steps, run.short_failure)]
    size = max([2, *(step.b for step in run.steps), *(f.b for f in (run.failure, run.short_failure) if f)])
    compared = run.order is not None and size <= MAX_LABELLED
    figure = Figure(figsize=(6, 5.6 if compared else 3.8), layout="constrained")
    grid = figure.add_gridspec(1 + compared, len(panels), height_ratios=[3, 1][: 1 + compared])
    for i, panel in enumerate(panels):
        staircase(figure.add_subplot(grid[0, i]), *panel, size)
    figure.axes[0].set_ylabel("buyer value b")
    if run.steps:
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, fontsize=10)
    if compared:
        outputs(figure.add_subplot(grid[1, :]), run)
    ratios = ", ".join(run.ratios)
    figure.suptitle(f"α = {run.alpha[:20]}, β = {run.beta[:20]}, r = ({ratios if len(ratios) < 40 else '…'})")
    return as_svg(figure, "staircases")


@own_style
def D_against_K(points: Sequence[tuple[Rational, Rational]]) -> str:
    figure = Figure(figsize=(6, 3.8), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="K (drawn at 1,000 if larger)", ylabel="D")
    axes.set_yscale("symlog", linthresh=0.1)
    # One mark for each small patch keeps the page light.
    points = [(min(K, Rational(1000)), D) for K, D in points]
    marks = {(round(12 * log(K)), round(12 * asinh(20 * D)), K >= 1, D < 0): (float(K), float(D)) for K, D in points}
    for wanted, colour, marker, meaning in ((False, BLUE, ".", "D ≥ 0"), (True, ORANGE, "x", "D < 0")):
        chosen = [point for key, point in marks.items() if key[3] == wanted]
        axes.plot([K for K, _ in chosen], [D for _, D in chosen], marker, color=colour, markersize=4, label=meaning)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.axvline(1, color=GREY, linewidth=0.8)
    axes.text(0.98, 0.05, "the claim: no case here", ha="right", transform=axes.transAxes)
    axes.legend(loc="upper left")
    return as_svg(figure, "D-against-K")


@own_style
def frontier_with_markets(markets: Sequence[tuple[str, Rational, Rational]]) -> str:
    """Each market is a label, its multiplier and its ratio."""
    figure = Figure(figsize=(6, 3.8), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="multiplier α", ylabel="SB/FB", ylim=(0.47, 1))
    alphas = [Rational(6, 5) ** n for n in range(-20, 31)]
    axes.plot(list(map(float, alphas)), [place(frontier(alpha)) for alpha in alphas], color=BLUE, label="β*(α)")
    axes.axhline(0.5, color=GREY, linestyle="--", linewidth=0.8, label="1/2")
    axes.plot(
        [float(m[1]) for m in markets], [float(m[2]) for m in markets], "o", color=ORANGE, label="certified markets"
    )
    for name, alpha, ratio in markets:
        axes.annotate(name, (float(alpha), float(ratio)), xytext=(0, 8), textcoords="offset points", ha="center")
    axes.legend()
    return as_svg(figure, "frontier")
