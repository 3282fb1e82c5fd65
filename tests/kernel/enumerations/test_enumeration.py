import json
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

from exactcheck.kernel.enumerations import enumeration, sequences
from exactcheck.kernel.enumerations.algorithm import CLEAR
from exactcheck.kernel.enumerations.walk import Observation
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.kernel.rationals import ONE, rational
from exactcheck.produce.enumeration import Enumerator
from tests.kernel.pins import claim_of, described, pin, rejected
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
    assert sum(tally.counts[name] for name in enumeration.DOMINANCE) == sum(r["t"] >= 2 for r in records.values())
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
        ({"alpha": "-1"}, "not be negative"),
        ({"beta": "0"}, "must lie in"),
        ({"beta": "3/2"}, "must lie in"),
        ({"ratios": []}, "1 to 1,000 ratios"),
        ({"ratios": ["0"]}, "positive"),
        ({"ratios": ["2", "1"]}, "ascend"),
        ({"ratios": ["inf", "1"]}, "ascend"),
        ({"ratios": ["1", "1"]}, "twice"),
        ({"ratios": ["pi"]}, "not a rational"),
        ({"max_length": 0}, "max_length"),
        ({"max_length": 2**63}, "max_length"),
        ({"max_length": 63}, "cases, the limit"),
        ({"alpha": "1" * 200_001, "max_length": 1}, "the limit is 200,000"),
        ({"alpha": "1" * 199_000}, "length × characters"),
        ({"alpha": "1" * 2000, "max_length": 1, "ratios": list(map(str, range(1, 999)))}, "ratios × characters"),
    ],
)
def test_claims_out_of_range(change, why):
    with rejected(why):
        check("rational-enumeration", frozen("rational-enumeration").claim | change, [])


def test_an_undecided_case_is_never_a_pass():
    verdict, tally, lines = tallied("sqrt(2)", "sqrt(1/50),1", 1, balls=True)  # y = 1 exactly, in irrationals
    assert (verdict, tally.undecided) == ("incomplete", 1)
    guessed = compact(json.loads(lines[1]) | {"r": "sqrt(1/50)"})
    claim = {"alpha": "sqrt(2)", "beta": "1/2", "ratios": ["sqrt(1/50)", "1"], "max_length": 1}
    with rejected("undecided at", Undecided):
        check("ball-enumeration", claim, [guessed, lines[1]])


def test_the_kernel_raises_its_precision():
    assert tallied("sqrt(2)", f"sqrt({Fraction(1, 50) + Fraction(1, 10**200)}),1", 2, balls=True)[0] == "valid"


def grid(alpha="1", ratios=("1",), length=1, beta="1"):
    return {"alpha": alpha, "beta": beta, "ratios": list(ratios), "max_length": length}


def counting(n):
    return [str(i) for i in range(1, n + 1)]


def padded(characters, **rest):
    """α, β and the longest ratio have this many characters together."""
    return grid("1" * (characters - 1 - max(map(len, rest.get("ratios", "1")))), **rest)


@pytest.mark.parametrize(
    ("kind", "largest", "past", "why"),
    [
        ("rational", grid(ratios=counting(1000)), grid(ratios=counting(1001)), "ratios"),
        ("rational", grid(length=2000), grid(length=2001), "max_length"),
        ("rational", padded(5000, length=100), padded(166_667, length=3), "500,001"),
        ("rational", padded(9000, ratios=counting(100)), padded(9001, ratios=counting(100)), "900,100"),
        ("ball", padded(2000, length=10), padded(2001, length=10), "in balls"),
    ],
)
def test_the_limits_are_exact(kind, largest, past, why):
    claim_of(f"{kind}-enumeration", largest)
    with rejected(why):
        claim_of(f"{kind}-enumeration", past)


def test_the_limit_on_cases_is_exact(monkeypatch):
    claim = grid(ratios=counting(2), length=3)
    monkeypatch.setattr(sequences, "MAX_CASES", 14)
    assert claim_of("rational-enumeration", claim).cases == 14
    monkeypatch.setattr(sequences, "MAX_CASES", 13)
    with rejected("cases, the limit"):
        claim_of("rational-enumeration", claim)


def test_a_deep_claim_with_long_numbers_is_not_light():
    assert [claim_of("rational-enumeration", padded(n, length=10)).light for n in (2000, 2001)] == [True, False]


@pytest.mark.parametrize("key", ["alpha", "beta"])
def test_an_exact_claim_has_no_irrational(key):
    with rejected("not a rational"):
        claim_of("rational-enumeration", grid() | {key: "sqrt(1/2)"})


@pytest.mark.parametrize(
    "given",
    [
        ("1/2", "4", 4, "1"),
        ("0", "1", 2, "1"),
        ("4", "1/2", 2, "1"),
        ("1", "1/10,1,3", 3, "1"),
        ("1/4", "1/20,1/3,5", 3, "4/5"),
        ("1", "1/4,2,inf", 3, "1"),
        ("pi", "1/20,e", 2, "1/2", True),
        ("sqrt(2)", "1/20,1", 2, "1/2", True),
        ("1/10", "3,20", 5, "1"),
        ("1/2", "1/10,3", 2, "3/4"),
    ],
    ids=str,
)
def test_what_an_enumeration_says(given):
    alpha, ratios, length, beta, *balls = given
    tree = Enumerator(alpha, ratios, length, beta, bool(balls))
    kind = "ball-enumeration" if balls else "rational-enumeration"
    pin(described(kind, tree.claim(), tree.records(0, tree.cases)[0]))


@pytest.mark.parametrize("key", ["r", "step", "t", "y", "c0", "c1", "H", "short", "order", "D", "K"])
def test_each_wrong_field_is_explained(key):
    given = frozen("rational-enumeration-copies" if key == "H" else "rational-enumeration")
    lines = given.records
    index = next(i for i, line in enumerate(lines) if i and key in json.loads(line))
    with rejected(f"recorded {key} = "):
        claim_of(given.kind, given.claim).check([compact(json.loads(lines[index]) | {key: "x"})], index)


@pytest.mark.parametrize("name", ["rational-enumeration", "ball-enumeration"])
@pytest.mark.parametrize("last", [True, False])
def test_a_record_past_the_last_case(name, last):
    given = frozen(name)
    extra = compact({"r": json.loads(given.records[-1])["r"], "step": "undecided"})
    with rejected("has only"):
        check(name, given.claim, [*given.records, given.records[-1] if last else extra])


def test_only_balls_may_leave_a_case_undecided_and_only_the_right_case():
    lines = ['{"r":"1","step":"undecided"}', '{"r":"1,1","step":"undecided"}']
    verdict, tally = check("ball-enumeration", grid(length=2), lines)
    assert (verdict, tally.cases, tally.undecided) == ("incomplete", 2, 2)
    for kind, records in (("rational-enumeration", lines), ("ball-enumeration", lines[::-1])):
        with pytest.raises(Invalid):
            check(kind, grid(length=2), records)


def test_the_cases_around_an_undecided_one_are_still_checked():
    _, whole, lines = tallied("pi", "1,2", 2, balls=True)
    lines[0] = '{"r":"1","step":"undecided"}'
    _, tally = check("ball-enumeration", grid("pi", "12", 2, "1/2"), lines)
    assert (tally.undecided, tally.counts[enumeration.RUNS]) == (1, whole.cases - 1)


def test_a_later_stretch_names_its_own_fault():
    _, whole, lines = tallied("1/2", "4", 4, "1")
    index = next(i for i, line in enumerate(lines) if "fail" in line)
    later = claim_of("rational-enumeration", grid("1/2", "4", 4)).check(lines[index:], index)
    assert index > 0
    assert later.faults["Algorithm 2 fails"] == whole.faults["Algorithm 2 fails"]


@pytest.mark.parametrize(("t", "why"), [(2, "the short run fails"), (1, None)])
def test_a_short_run_that_fails_is_a_fault_where_it_had_to_dominate(t, why):
    assert enumeration.fault(Observation(CLEAR, 0, t, None, None, False)) == why


@pytest.mark.parametrize(
    ("alpha", "ratios", "step"),
    [("1/4", "4,4", "fail-exhausted"), ("1/4", "10,5", "fail-virtual"), ("1/4", "4,4,4", "failed-earlier")],
)
def test_each_failure_has_its_name(alpha, ratios, step):
    verdict, _, lines = tallied(alpha, ratios, 3, "1")
    assert verdict == "counterexample"
    assert {record["r"]: record["step"] for record in map(json.loads, lines)}[ratios] == step


def test_a_ratio_may_follow_itself_however_wide_its_ball():
    assert claim_of("ball-enumeration", grid("pi", ["1" + "0" * 10_000], 2)).cases == 2


@pytest.mark.parametrize("side", [1, -1])
def test_a_D_next_to_the_edge_of_its_cell_is_decided(side):
    # At α = 1 and k = 1, 𝒟 = 1/4 + (1/r_1 − 1/2)/8. This r_1 puts it within 10^−60 of an edge.
    on_the_edge = 1 / (Fraction(1, 2) + Fraction(8, 10**16))
    verdict, tally, _ = tallied("1", f"1/20,sqrt({on_the_edge**2 + Fraction(side, 10**60)})", 2, balls=True)
    assert verdict == "valid"
    assert (tally.smallest.high if side > 0 else tally.smallest.low) == Fraction(1, 4) + Fraction(1, 10**16)


def test_a_sequences_index_is_found_from_its_ratios():
    numbered = claim_of("rational-enumeration", grid(ratios="146", length=3)).sequences
    known = {tuple(numbered.at(index)): index for index in range(numbered.count)}
    assert len(known) == numbered.count < 39  # some are irregular
    for sequence in (each for length in range(5) for each in product(range(3), repeat=length)):
        assert numbered.index_of(list(sequence)) == known.get(sequence)
    assert numbered.index_of([3]) is None


def test_infinity_may_follow_any_ratio_and_only_infinity_may_follow_it():
    one, infinity = (sequences.read_ratio(name, ONE, rational) for name in ("1", "inf"))
    pairs = [(one, infinity), (infinity, infinity), (infinity, one)]
    assert [sequences.may_follow(ONE, *pair) for pair in pairs] == [True, True, False]


def test_the_least_D_is_found_among_neighbouring_cells():
    cells = [(Fraction(11, 10**16), Fraction(21, 10**16)), (Fraction(1, 10**16), Fraction(11, 10**16))]
    seen = {Observation(CLEAR, 0, 0, None, cell, False): [index] for index, cell in enumerate(cells)}
    assert claim_of("ball-enumeration", grid(length=2)).tally(seen).smallest[:2] == cells[1]


def test_a_stretch_may_begin_after_a_failure_but_not_after_the_last_case():
    _, _, lines = tallied("1/2", "4", 5, "1")
    claim = claim_of("rational-enumeration", grid("1/2", "4", 5))
    assert "failed-earlier" in lines[3]
    assert claim.check(lines[4:], 4).counterexamples == 1
    with rejected("has only"):
        claim.check(lines[4:], 7)
