"""The pictures, as SVG. Floats here only place ink: they decide nothing."""

import io
from collections.abc import Sequence
from math import asinh, log
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from exactcheck.certificate.files import write_whole
from exactcheck.errors import InputError
from exactcheck.produce.runs import Failure, Run, Step, Value
from exactcheck.trade.arithmetic import Enclosure, Rational
from exactcheck.trade.frontier import frontier

from .numbers import brief

BLUE, PALE, ORANGE, GREY = "#1f5fa8", "#a9c7e8", "#c2570c", "#555555"


def place(value: Value) -> float:
    return float((value.low + value.high) / 2 if isinstance(value, Enclosure) else value)


def as_svg(figure: Figure, salt: str) -> str:
    """The salt keeps ids repeatable, and distinct between pictures on one page."""
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": salt, "svg.fonttype": "none"}):
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
    return text.getvalue()[text.getvalue().index("<svg") :].replace('<g id="', f'<g id="{salt}-')


def save(path: str | Path, content: str) -> None:
    """Write SVG or HTML. An earlier picture or page is replaced, but never a file of another sort."""
    target = Path(path)
    if target.suffix.lower() in (".png", ".jpg", ".jpeg", ".pdf"):
        raise InputError(f"cannot write {path}: pictures are SVG and the report is HTML")
    try:
        if target.exists():
            if not target.is_file():
                raise InputError(f"cannot write {path}: it is not a regular file")
            with target.open("rb") as file:
                if file.read(1) not in (b"", b"<") and target.suffix.lower() not in (".svg", ".html"):
                    raise InputError(f"cannot write {path}: it exists, and is neither SVG nor HTML")
        write_whole(target.resolve(), content.encode())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def staircase(axes: Axes, title: str, steps: list[Step], failure: Failure | None, size: int) -> None:
    edges = [step.b - 0.5 for step in steps] + [steps[-1].b + 0.5] if steps else [0.5]
    for ends, colour, label in (
        ([step.t + place(step.y) for step in steps], PALE, "x = y at the threshold"),
        ([float(step.t) for step in steps], BLUE, "x = 1"),
    ):
        if steps:
            stops = [end - 0.5 for end in ends]
            axes.stairs(stops, edges, baseline=-0.5, orientation="horizontal", fill=True, color=colour, label=label)
    for step in steps if size <= 12 else []:
        label = brief(step.y, 3, 9) if isinstance(step.y, Rational) else f"≈{place(step.y):.3f}"
        axes.text(step.t + place(step.y) - 0.42, step.b, label, va="center", fontsize=9)
    if failure:
        axes.plot([failure.t], [failure.b], "X", color=ORANGE, markersize=10, label="fails here")
    axes.set(title=title, xlabel="seller value s", xlim=(-0.5, size + 0.5), ylim=(0.5, size + 0.5))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))


def staircases(run: Run) -> str:
    panels = [("run from the given state" if run.start else "long run", run.steps, run.failure)]
    panels += [] if run.start else [("short run", run.short_steps, run.short_failure)]
    size = max([2, *(step.b for step in run.steps), *(f.b for f in (run.failure, run.short_failure) if f)])
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    for i, panel in enumerate(panels, 1):
        staircase(figure.add_subplot(1, len(panels), i), *panel, size)
    figure.axes[0].set_ylabel("buyer value b")
    if run.steps:
        figure.axes[0].legend(loc="lower right", fontsize=8)
    ratios = ", ".join(run.ratios)
    figure.suptitle(f"α = {run.alpha[:20]}, β = {run.beta[:20]}, r = ({ratios if len(ratios) < 50 else '…'})")
    return as_svg(figure, "staircases")


def D_against_K(points: Sequence[tuple[Rational, Rational]]) -> str:
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="K (drawn at 1,000 if larger)", ylabel="D")
    axes.set_yscale("symlog", linthresh=0.1)
    # One mark for each small patch keeps the page light.
    points = [(min(K, Rational(1000)), D) for K, D in points]
    marks = {(round(12 * log(K)), round(12 * asinh(20 * D)), K >= 1, D < 0): (float(K), float(D)) for K, D in points}
    for wanted, colour, marker, label in ((False, BLUE, ".", "D ≥ 0"), (True, ORANGE, "x", "D < 0")):
        chosen = [point for key, point in marks.items() if key[3] == wanted]
        axes.plot([K for K, _ in chosen], [D for _, D in chosen], marker, color=colour, markersize=4, label=label)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.axvline(1, color=GREY, linewidth=0.8)
    axes.text(0.98, 0.05, "the claim: no case with K ≥ 1 and D < 0", ha="right", transform=axes.transAxes)
    axes.legend(loc="upper left")
    return as_svg(figure, "D-against-K")


def frontier_with_markets(markets: Sequence[tuple[str, Rational, Rational]]) -> str:
    """Each market is a label, its multiplier and its ratio."""
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="multiplier α", ylabel="SB/FB", ylim=(0.47, 1))
    alphas = [Rational(6, 5) ** n for n in range(-20, 31)]
    axes.plot(list(map(float, alphas)), [place(frontier(alpha)) for alpha in alphas], color=BLUE, label="β*(α)")
    axes.axhline(0.5, color=GREY, linestyle="--", linewidth=0.8, label="1/2")
    axes.plot(
        [float(m[1]) for m in markets], [float(m[2]) for m in markets], "o", color=ORANGE, label="certified markets"
    )
    for label, alpha, ratio in markets:
        axes.annotate(label, (float(alpha), float(ratio)), xytext=(0, 8), textcoords="offset points", ha="center")
    axes.legend()
    return as_svg(figure, "frontier")
