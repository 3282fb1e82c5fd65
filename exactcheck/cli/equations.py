"""Steps and comparisons in the paper's words, for `run` and `show`."""

from collections.abc import Callable

from exactcheck.produce.runs import Failure, Step, Value

ORDERS = {
    "dominated": "the long output is dominated by the short output",
    "equal": "the long and short outputs are equal",
    "dominating": "the long output dominates the short output",
    "incomparable": "the outputs are incomparable: neither's ratios are a suffix of the other's",
}


def equation(step: Step, written: Callable[[Value], str]) -> str:
    if step.c0 is not None and step.c1 is not None:
        return f"{written(step.c0)} + {written(step.c1)}·y = 0"
    return "copy" if step.H is None else f"copy, Ĥ = {written(step.H)}"


def failure_in_words(failure: Failure) -> str:
    if failure.reason == "virtual":
        return f"fails at b = {failure.b}: the search reaches t = {failure.t}, where (1+α)·b ≤ φ(t)"
    return f"fails at b = {failure.b}: Ĥ stays negative even when every type up to t = {failure.t} trades"


def state(y: str, ratios: list[str]) -> str:
    shown = ratios if len(ratios) <= 12 else [*ratios[:6], "…", *ratios[-3:]]
    return f"({y}; {', '.join(shown)})"
