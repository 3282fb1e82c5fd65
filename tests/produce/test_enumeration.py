import json
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from exactcheck.kernel import read_claim
from exactcheck.produce import walk
from exactcheck.produce.enumeration import Enumerator
from tests import transcription as paper
from tests.support import check, compact

GRIDS = [
    ("1", "1/20,1,3,inf", "1/2"),
    ("0", "1/10,5,inf", "1/2"),
    ("1/4", "3/4,5/4,23/4", "1/2"),
    ("1/2", "1/2,4,6,inf", "1"),
    ("0", "1,inf", "1"),
    ("4", "1/10,3,4", "4/5"),
]


@pytest.mark.parametrize(("alpha", "ratios", "beta"), GRIDS)
def test_producer_kernel_and_transcription_agree(alpha, ratios, beta):
    tree = Enumerator(alpha, ratios, 4, beta, balls=False)
    lines, outcome = tree.records(0, tree.cases)
    names, a, b = ratios.split(","), Fraction(alpha), Fraction(beta)
    positions = sorted(p for n in range(1, 5) for p in product(range(len(names)), repeat=n))
    cases = [text for p in positions if paper.is_regular(a, paper.fractions(text := ",".join(names[i] for i in p)))]
    assert [json.loads(line)["r"] for line in lines] == cases
    for index, record in enumerate(map(json.loads, lines)):
        assert tree.index_of(record["r"].split(",")) == index
        steps, ending = paper.algorithm_2(a, b, b / (1 + a), [0], paper.fractions(record["r"]))
        assert ("y" in record) == (ending == "ok")
        if ending == "ok":
            numbers = [record["y"], record.get("c0", record.get("H")), record.get("c1")]
            assert [record["t"], *(n and Fraction(n) for n in numbers)] == [*steps[-1][1:3], *steps[-1][4:]]
    _, tally = check("rational-enumeration", tree.claim(), lines)
    assert (tally.cases, tally.counterexamples) == (len(cases), outcome.counterexamples)


@pytest.mark.parametrize(("alpha", "ratios", "beta"), GRIDS)
def test_balls_contain_the_exact_values_even_on_boundaries(alpha, ratios, beta):
    exact, balls = (Enumerator(alpha, ratios, 3, beta, flag) for flag in (False, True))
    lines, outcome = balls.records(0, balls.cases)
    assert outcome.undecided == 0 == check("ball-enumeration", balls.claim(), lines)[1].undecided
    for line, ball in zip(exact.records(0, exact.cases)[0], map(json.loads, lines), strict=True):
        for key, value in json.loads(line).items():
            if isinstance(ball[key], list):
                assert Fraction(ball[key][0]) <= Fraction(value) < Fraction(ball[key][1])
            elif key != "short":
                assert ball[key] == value


@pytest.mark.parametrize("grid", [("1", "1/20,1,3,inf", False), ("sqrt(2)", "1/20,sqrt(1/50),pi", True)])
def test_any_stretch_gives_the_same_records(grid):
    tree, random = Enumerator(grid[0], grid[1], 3, "1/2", grid[2]), Random(3)
    whole = tree.records(0, tree.cases)[0]
    claim = read_claim("ball-enumeration" if grid[2] else "rational-enumeration", compact(tree.claim()))
    for first in range(tree.cases):
        count = random.randint(1, min(5, tree.cases - first))
        assert tree.records(first, count)[0] == whole[first : first + count]
        assert claim.check(whole[first : first + count], first).cases == count


@pytest.mark.parametrize(("length", "cases"), [(6, 127_359), (7, 846_431), (8, 5_625_216), (9, 37_383_848)])
def test_the_workload_has_the_known_size(length, cases):
    tree = Enumerator("1", "5,1/20,1/4,1/2,1,3/2,2,3,0.5", length, "1/2", balls=False)
    assert tree.cases == read_claim("rational-enumeration", compact(tree.claim())).cases == cases


def test_a_grid_gives_the_same_records_however_little_is_remembered(monkeypatch):
    def records(memory):
        monkeypatch.setattr(walk, "TAIL_MEMORY", memory)
        monkeypatch.setattr(walk, "THRESHOLD_MEMORY", memory // 7)
        walk.walkers.cache_clear()
        tree = Enumerator("1/2", "1/2,4,6,inf", 4, "4/5", balls=False)
        return tree.records(0, tree.cases), len(walk.walkers(tree.inputs)(0).tails)

    (none, one), (few, three), (plenty, more) = map(records, (0, 3600, 10**6))
    assert none == few == plenty
    assert (one, three) == (1, 3)
    assert more > 3
