"""The dependency graph, in layers for a wide screen and as a tree for a narrow one.

In the layers a long arrow gets a lane of its own, so that it never passes behind a box.
"""

from itertools import pairwise
from typing import NamedTuple

from .statuses import Row

WIDTH, ROW = 960, 66
BOX, LANE, HALF_HEIGHT = 108, 12, 18  # the room that a box and a lane take
SHORT = {
    "Theorem": "Thm",
    "Proposition": "Prop.",
    "Corollary": "Cor.",
    "Definition": "Def.",
    "Equation": "Eq.",
    "Algorithm": "Alg.",
    "Section ": "§",
    "Lemma 5.5, limit": "5.5, limit",
    "Eq. (15), identity": "(15), identity",
}


class Place(NamedTuple):
    """A statement at its own level, or the lane from it at a lower one."""

    label: str
    level: int


class Branch(NamedTuple):
    row: Row
    below: list["Branch"]
    elsewhere: list[Row]  # it uses these too, but they hang from another branch


class Node(NamedTuple):
    row: Row
    name: str
    x: int
    y: int


def levels(rows: dict[str, Row]) -> dict[str, int]:
    """Below all that it depends on, and a statement that depends on nothing just above its first use."""

    def depth(label: str) -> int:
        return max((1 + depth(used) for used in rows[label].depends_on if used in rows), default=0)

    level = {label: depth(label) for label in rows}
    for label in [label for label in rows if level[label] == 0]:
        level[label] = min((level[user] - 1 for user in rows if label in rows[user].depends_on), default=0)
    return level


def spread(wishes: dict[Place, int], room: dict[Place, int]) -> dict[Place, int]:
    """Positions in the wished order that do not overlap: the mean of packing from the left and from the right."""
    order = sorted(wishes, key=wishes.__getitem__)
    x = dict.fromkeys(order, 0)
    for sign, places in ((1, order), (-1, order[::-1])):
        edge, left = (0 if sign > 0 else -WIDTH), sum(room[place] for place in order)
        for place in places:
            edge = max(edge, min(sign * wishes[place] - room[place] // 2, (WIDTH if sign > 0 else 0) - left))
            x[place] += sign * (edge + room[place] // 2)
            edge, left = edge + room[place], left - room[place]
    return {place: total // 2 for place, total in x.items()}


def lay_out(statements: list[Row]) -> tuple[dict[str, Node], list[str]]:
    """The boxes by label, and the arrows as SVG paths."""
    rows = {row.label: row for row in statements}
    level = levels(rows)
    routes = [
        [*(Place(used, n) for n in range(level[used], level[label])), Place(label, level[label])]
        for label, row in rows.items()
        for used in row.depends_on
        if used in rows
    ]
    links = sorted({link for route in routes for link in pairwise(route)})
    boxes = [Place(*item) for item in level.items()]
    room = {place: LANE for link in links for place in link} | dict.fromkeys(boxes, BOX)
    order = list(rows)
    x = {place: WIDTH * order.index(place.label) // len(order) for place in room}
    for n in [*range(max(level.values()) + 1), *range(max(level.values()), -1, -1)] * 20:
        wishes = {}
        for place in (place for place in room if place.level == n):
            neighbours = [x[a if b == place else b] for a, b in links if place in (a, b)] or [x[place]]
            wishes[place] = sum(neighbours) // len(neighbours)
        x |= spread(wishes, room)

    def y(place: Place) -> int:
        return ROW * place.level + ROW // 2

    def curve(upper: Place, lower: Place) -> str:
        middle = (y(upper) + y(lower)) // 2
        return f"V{y(upper) + HALF_HEIGHT}C{x[upper]} {middle} {x[lower]} {middle} {x[lower]} {y(lower) - HALF_HEIGHT}"

    nodes = {}
    for place in boxes:
        name = rows[place.label].number
        for word, short in SHORT.items():
            name = name.replace(word, short)
        nodes[place.label] = Node(rows[place.label], name, x[place], y(place))
    return nodes, [f"M{x[r[0]]} {y(r[0])}" + "".join(curve(*link) for link in pairwise(r)) for r in routes]


def as_tree(statements: list[Row]) -> list[Branch]:
    """From the statements that nothing uses. Each other one hangs as near to them as it can."""
    rows = {row.label: row for row in statements}
    used = {label for row in statements for label in row.depends_on}
    roots = [Branch(row, [], []) for row in statements if row.label not in used]
    placed: set[str] = set()
    for root in roots:
        queue = [root]
        for branch in queue:
            for row in (rows[label] for label in branch.row.depends_on if label in rows):
                if row.label in placed:
                    branch.elsewhere.append(row)
                else:
                    placed.add(row.label)
                    branch.below.append(Branch(row, [], []))
            queue += branch.below
    return roots
