"""The dependency graph's layout: each statement one row below the lowest thing that it depends on."""

from typing import NamedTuple

from .report import Row

WIDTH, COLUMN, ROW = 900, 128, 58
SHORT = {"Theorem": "Thm", "Proposition": "Prop.", "Corollary": "Cor.", "Definition": "Def.", "Equation": "Eq.",
         "Algorithm": "Alg.", "Lemma 5.5, limit": "5.5, limit"}  # fmt: skip


class Node(NamedTuple):
    row: Row
    name: str
    x: int
    y: int


def lay_out(rows: list[Row]) -> dict[str, Node]:
    by_label = {row.label: row for row in rows}

    def depth(row: Row) -> int:
        return max((1 + depth(by_label[label]) for label in row.depends_on if label in by_label), default=0)

    nodes: dict[str, Node] = {}
    depths = {row.label: depth(row) for row in rows}
    for level in range(max(depths.values()) + 1):
        layer = [row for row in rows if depths[row.label] == level]
        wishes = []
        for i, row in enumerate(layer):
            above = [nodes[label].x for label in row.depends_on if label in nodes]
            wishes.append((sum(above) // len(above) if above else WIDTH * (2 * i + 1) // (2 * len(layer)), i))
        x = -COLUMN // 2
        for placed, (wish, i) in enumerate(sorted(wishes)):
            x = max(x + COLUMN, min(wish, WIDTH - COLUMN // 2 - COLUMN * (len(layer) - 1 - placed)))
            name = layer[i].number
            for word, short in SHORT.items():
                name = name.replace(word, short)
            nodes[layer[i].label] = Node(layer[i], name, x, ROW * level + ROW // 2)
    return nodes
