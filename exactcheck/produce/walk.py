"""The records of an enumeration: a depth-first walk in which a case costs at most one step of each run."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

from msgspec.structs import replace

from exactcheck.trade.arithmetic import FastStruct, Number, Rational, ladder
from exactcheck.trade.greedy import Move, Stage, Type, base_stage, seller_type
from exactcheck.trade.reals import NamedReal
from exactcheck.trade.truncation import Truncation, compare_outputs, no_ratios

from .statements import spell_enclosure

THRESHOLD_MEMORY, TAIL_MEMORY = 10**6, 45 * 10**6  # roughly, the bytes that remembered results may take
QUOTED = {order: f'"{order}"' for order in ("dominated", "equal", "dominating", "incomparable")}
LONG_GONE = Move("failed-earlier", 0)


class WalkInputs(NamedTuple):
    """What determines the records of an enumeration."""

    alpha: NamedReal
    beta: NamedReal
    ratios: tuple[NamedReal, ...]
    next_from: tuple[int, ...]  # for each ratio, the first that may follow it
    max_length: int
    balls: bool
    weight: int


class Output(FastStruct):
    """Where a short run ends."""

    t: int
    y: Number | None  # None if it fails
    text: str


class Tail(FastStruct):
    """The short run of a prefix, and its outputs after one more ratio so far. They do not depend on r_1."""

    stage: Stage | None
    outputs: dict[Type, Output]


class Node(FastStruct):
    """Both runs after a prefix, and the positions of the ratios that may still come next."""

    names: str
    long: Stage | None
    tail: Tail
    truncation: Truncation | None  # while the long run is at threshold 0
    choices: Iterator[int]


class Walker:
    def __init__(self, inputs: WalkInputs, attempt: int) -> None:
        """To be made and used at the precision of that attempt of the ladder."""
        (bits, one), alpha, beta = ladder(inputs.balls)[attempt], inputs.alpha.value(), inputs.beta.value()
        self.inputs = inputs
        self.spell: Callable[[Any], str] = spell_enclosure if inputs.balls else Rational.__str__  # faster than `str`
        types = (seller_type(ratio, inputs.alpha) for ratio in inputs.ratios)
        self.types = [replace(seller, hazard=one * seller.hazard) for seller in types]  # enclosed once for all steps
        size = inputs.weight + bits
        self.base, self.truncation = base_stage(alpha, beta, one, THRESHOLD_MEMORY // size), no_ratios(alpha, beta, one)
        self.tails = {"": Tail(self.base, {})}
        self.room = 0 if attempt else TAIL_MEMORY // (size * (len(self.types) + 3))

    def child(self, node: Node, newest: Type, move: Move, start: int) -> Node:
        names, long = f"{node.names}{newest.name},", node.long and node.long.following(newest, move)
        _, _, tail_names = names.partition(",")
        if (tail := self.tails.get(tail_names)) is None:
            short = node.tail.stage
            tail = Tail(short and short.fork().following(newest, short.move(newest)), {})
            if len(self.tails) < self.room:
                self.tails[tail_names] = tail
        truncation = node.truncation.extended(newest) if node.truncation and long and long.t == 0 else None
        return Node(names, long, tail, truncation, iter(range(start, len(self.types))))

    def short_output(self, node: Node, newest: Type) -> Output:
        short = node.tail.stage
        move = short.move(newest) if short else LONG_GONE if node.names else Move("clear", 0, self.base.y)
        y = move.y if move.kind in ("clear", "copy") else None
        text = "null" if y is None else f'{{"t":{move.t},"y":"{self.spell(y)}"}}'
        return node.tail.outputs.setdefault(newest, Output(move.t, y, text))

    def records(self, path: list[int], faults: dict[str, str]) -> Iterator[str]:
        """The records from the case `path` on, but with cells in quotes. Notes the `faults` of the claim."""
        types, spell, next_from, max_length = self.types, self.spell, self.inputs.next_from, self.inputs.max_length
        stack = [Node("", self.base.fork(), Tail(None, {}), self.truncation, iter(range(path[0], len(types))))]
        for start in path[1:]:
            node = stack[-1]
            newest = types[next(node.choices)]
            stack.append(self.child(node, newest, node.long.move(newest) if node.long else LONG_GONE, start))
        while stack:
            node, goes_deeper = stack[-1], len(stack) < max_length
            names, long, outputs, truncation = node.names, node.long, node.tail.outputs, node.truncation
            for i in node.choices:
                newest, fault, order, ending = types[i], None, "null", ""
                move = long.move(newest) if long else LONG_GONE
                short = outputs.get(newest) or self.short_output(node, newest)
                if (threshold := move.threshold) is None:
                    state, fault = f',"t":{move.t}' if long else "", "Algorithm 2 fails"
                else:
                    if move.kind == "copy":
                        state = f',"t":{move.t},"y":"{spell(move.y)}","H":"{spell(move.H)}"'
                    else:
                        if not threshold.note:
                            threshold.note = spell(threshold.rate)
                        state = f',"t":{move.t},"y":"{spell(move.y)}","c0":"{spell(move.H)}","c1":"{threshold.note}"'
                    if short.y is not None:
                        order = QUOTED[compare_outputs(move.t, move.y, short.t, short.y)]
                    if move.t >= 2 and order != '"dominated"':
                        fault = "a long output with t ≥ 2 is not dominated"
                if truncation and names:
                    D, K = truncation.D(), truncation.K(newest)
                    ending = f',"D":"{spell(D)}","K":"{spell(K)}"'
                    if K >= 1 and D < 0:
                        fault = fault or "𝒟 < 0 although K ≥ 1"
                if fault:
                    faults[names + newest.name] = fault
                yield (
                    f'{{"r":"{names}{newest.name}","step":"{move.kind}"{state},'
                    f'"short":{short.text},"order":{order}{ending}}}'
                )
                if goes_deeper:
                    stack.append(self.child(node, newest, move, next_from[i]))
                    break
            else:
                stack.pop()


@lru_cache(1)
def walkers(inputs: WalkInputs) -> Callable[[int], Walker]:
    """One for each attempt. What they remember serves the next shard that this process is given."""
    return cache(partial(Walker, inputs))
