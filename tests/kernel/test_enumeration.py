import json
from collections import Counter
from fractions import Fraction

import pytest
from flint import arb

from exactcheck.kernel.balls import Ball, cell, real
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.kernel.rationals import Rational
from exactcheck.trade.enumeration import Enumerator
from tests.support import check, compact, frozen


def tallied(alpha, ratios, length, beta="1/2", balls=False):
    tree = Enumerator(alpha, ratios, length, beta, balls)
    lines = tree.records(0, tree.cases)[0]
    return *check("ball-enumeration" if balls else "rational-enumeration", tree.claim(), lines), lines


@pytest.mark.parametrize("alpha", ["0", "1/4", "1"])
def test_the_counts_are_those_of_the_records(alpha):
    _, tally, lines = tallied(alpha, "1/20,1/3,3/4,5/4,inf", 4)
    records = {record["r"]: record for record in map(json.loads, lines)}
    expected, margins = Counter(), []
    for names, record in records.items():
        before = records.get(names.rpartition(",")[0], {"t": 0})["t"]
        expected["theorem_5_10"] += 1
        expected["copy_steps"] += record["step"] == "copy"
        if record["t"] >= 2:
            expected["beyond_both" if alpha == "0" or before > 1 else f"proposition_5_{9 if before else 6}"] += 1
        if Fraction(record.get("K", 0)) >= 1:
            margins.append(Fraction(record["D"]))
    assert +tally.counts == expected + Counter(truncation_inequality=len(margins))
    assert tally.smallest.low == tally.smallest.high == min(margins)


@pytest.mark.parametrize(
    ("grid", "fault"),
    [
        (("1/2", "4", 4, "1"), "Algorithm 2 fails"),
        (("0", "1", 2, "1"), "the long output is equal"),
        (("4", "1/2", 2, "1"), "𝒟 < 0 although K ≥ 1"),
    ],
)
def test_each_way_to_contradict_the_claim(grid, fault):
    verdict, tally, _ = tallied(*grid)
    assert verdict == "counterexample"
    assert any(fault in found for found in tally.faults)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"alpha": "-1"}, "not be negative"), ({"beta": "0"}, "must lie in"), ({"beta": "3/2"}, "must lie in"),
        ({"ratios": []}, "1 to 1,000 ratios"), ({"ratios": ["0"]}, "positive"), ({"ratios": ["2", "1"]}, "ascend"),
        ({"ratios": ["inf", "1"]}, "ascend"), ({"ratios": ["1", "1"]}, "twice"), ({"ratios": ["pi"]}, "not a rational"),
        ({"max_length": 0}, "max_length"), ({"max_length": 2**63}, "max_length"),
        ({"max_length": 63}, "cases, the limit"),
        ({"alpha": "1" * 200_001, "max_length": 1}, "the limit is 200,000"),
        ({"alpha": "1" * 199_000}, "length × characters"),
        ({"alpha": "1" * 2000, "max_length": 1, "ratios": list(map(str, range(1, 999)))}, "ratios × characters"),
    ],
)  # fmt: skip
def test_claims_out_of_range(change, why):
    with pytest.raises(Invalid, match=why):
        check("rational-enumeration", frozen("rational-enumeration").claim | change, [])


@pytest.mark.parametrize(
    "name", ["sqrt(4)", "sqrt(1/4)", "sqrt(0)", "sqrt(-2)", "sqrt(4/2)", "sqrt(pi)", "Pi", "sqrt(2"]
)
def test_an_irrational_has_one_spelling(name):
    with pytest.raises(Invalid):
        real(name)


def test_an_undecided_case_is_never_a_pass():
    verdict, tally, lines = tallied("sqrt(2)", "sqrt(1/50),1", 1, balls=True)  # y = 1 exactly, in irrationals
    assert (verdict, tally.undecided) == ("incomplete", 1)
    guessed = compact(json.loads(lines[1]) | {"r": "sqrt(1/50)"})
    claim = {"alpha": "sqrt(2)", "beta": "1/2", "ratios": ["sqrt(1/50)", "1"], "max_length": 1}
    with pytest.raises(Undecided):
        check("ball-enumeration", claim, [guessed, lines[1]])


def test_the_kernel_raises_its_precision():
    assert tallied("sqrt(2)", f"sqrt({Fraction(1, 50) + Fraction(1, 10**200)}),1", 2, balls=True)[0] == "valid"


@pytest.mark.parametrize(
    "question", [lambda x: x < 0, lambda x: x <= 0, lambda x: x > 0, lambda x: x >= 0, lambda x: 1 / x, cell]
)
def test_a_ball_around_zero_settles_nothing(question):
    with pytest.raises(Undecided):
        question(Ball(arb(0, 1)))


def test_a_cell_holds_its_lower_end_but_not_its_upper():
    low, high = Rational(1, 10**16), Rational(11, 10**16)
    assert cell(low) == (low, high)
    assert cell(high)[0] == high
    assert cell(Rational(0)) == (Rational(-9, 10**16), low)
