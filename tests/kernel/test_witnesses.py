"""A witness with correct records is still rejected unless it shows its finding."""

import json

import pytest

from exactcheck.kernel import market_witnesses, run_witnesses
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.frontier import failing_run
from exactcheck.trade.witnesses import (
    COARSE,
    FINE,
    IRONED,
    IRREGULAR,
    MARKETS,
    RUNS,
    all_witnesses,
    market_witness,
    run_witness,
)
from tests.kernel.pins import claim_of, described, pin, rejected
from tests.support import check, compact, frozen

REGULAR = ("0:1/2 1:1/2", "1:1/3 3:2/3")


def test_every_finding_has_a_witness_with_the_known_values():
    values = {name: check(*statement)[1].values for name, statement in all_witnesses().items()}
    assert set(values) == {*run_witnesses.FINDINGS, *market_witnesses.FINDINGS}
    assert values["negative-D"] == {"𝒟": "-1/100", "K": "1781/9000"}
    assert values["ironing-raises-ratio"]["SB/FB"] == "170/171"
    assert values["ironing-raises-ratio"]["ironed SB/FB"] == "20059/20170"
    assert list(values["ironed-Phi-below"].values())[2:] == ["5/2", "875/352", "9/10", "5/6"]
    assert values["sums-omit-atoms"]["true SB/FB"] == "54/55"
    assert values["coarser-grid-loses-more"]["SB on the coarser grid"] == "20/63"


@pytest.mark.parametrize(
    ("finding", "alpha", "ratios", "why"),
    [
        ("negative-D", "1", "2,1/20", "𝒟 = 1/4"),
        ("negative-D", "1", "1/10,1", "not threshold-stationary"),
        ("negative-D", "1", "6,1/4", "not regular"),
        ("negative-D", "0", "1,1", "must be positive"),
        ("no-such-finding", "1", "1", "unknown finding"),
        ("short-run-leaves-zero", "1", "2,1/20", "still at threshold 0"),
        ("short-run-leaves-zero", "1/4", "5,1/3", "outside the proposition"),
        ("short-run-not-stationary", "1/4", "5,1/3,1/3", "outside the proposition"),
        ("minimiser-outside-lemma", "1", "2,1/5", "not constant"),
        ("minimiser-outside-lemma", "1", "3,1", "K > 1"),
        ("minimiser-outside-lemma", "1", "41/20,1/20", "t < 2"),
        ("changed-sequence-irregular", "1", "1,1/4", "is regular"),
        ("changed-sequence-irregular", "1", "1,1", "turning point"),
        ("changed-sequence-irregular", "1/10", "3,275/459,inf", "no last ratio"),
        ("incomparable-at-one", "1", "1,1", "not at threshold 1"),
        ("undominated-at-zero", "1", "1", "does not rule out"),
        ("undominated-at-zero", "1", "2,2", "not of the form"),
        ("G-not-strict", "1", "inf", "G_2 > G_1"),
    ],
)
def test_sequences_that_do_not_show_the_finding(finding, alpha, ratios, why):
    with rejected(why):
        check(*run_witness(finding, alpha, ratios))


@pytest.mark.parametrize(
    ("finding", "parameter", "markets", "why"),
    [
        ("ironing-raises-ratio", "1", [REGULAR, REGULAR], "unchanged"),
        ("ironing-raises-ratio", "2", [IRREGULAR, IRONED], "not the first's ironed"),
        ("ironing-raises-ratio", "1", [IRREGULAR, (IRONED[0], "3:1")], "different buyers"),
        ("ironing-raises-ratio", "1", [(IRREGULAR[0], "3:1"), (IRONED[0], "3:1")], "does not raise"),
        ("ironing-raises-ratio", "1", [IRREGULAR], "number of markets"),
        ("ironed-Phi-below", "1", [REGULAR] * 2, "nowhere below"),
        ("ironed-Phi-below", "1", [("0:1/2 2:1/2", "3:1")] * 2, "not 0, 1, 2"),
        ("ironed-Phi-below", "0", [IRREGULAR, IRONED], "must be positive"),
        ("coarser-grid-loses-more", "1/8", [COARSE, COARSE], "at most one step"),
        ("coarser-grid-loses-more", "1/8", [FINE, FINE], "not the first on the coarser"),
        ("coarser-grid-loses-more", "1/4", [FINE, COARSE], "not on the grid"),
        ("coarser-grid-loses-more", "1/3", [FINE, COARSE], "power of 1/2"),
        ("coarser-grid-loses-more", "1/2", [("0:1", "1:1")] * 2, "leave out an atom"),
        ("sums-omit-atoms", "1/4", [("1/4:1", "1/2:1")], "is 1 too"),
        ("sums-omit-atoms", "1/8", [COARSE], "no posted price"),
        ("trade-above-diagonal", "1", [("0:1", "0:1")], "agree"),
    ],
)
def test_markets_that_do_not_show_the_finding(finding, parameter, markets, why):
    with rejected(why):
        check(*market_witness(finding, parameter, markets))


def test_a_run_that_does_not_fail_is_no_failing_run():
    with rejected("does not fail"):
        check(*failing_run(Rational(1), Rational(3, 4), 23))


def test_a_run_that_fails_earlier_than_claimed():
    kind, claim, records = failing_run(Rational(1), Rational(1), 60)
    assert len(records) < 60
    with rejected("before the claimed step"):
        check(kind, claim, records + [""] * (60 - len(records)))


@pytest.mark.parametrize("change", [{"alpha": "0"}, {"beta": "0"}, {"beta": "2"}, {"length": 0}, {"length": 2**63}])
def test_failing_run_claims_out_of_range(change):
    with rejected(r"needs α > 0|length must be"):
        check("failing-run", frozen("failing-run").claim | change, [])


def example(finding):
    return run_witness(finding, *RUNS[finding]) if finding in RUNS else market_witness(finding, *MARKETS[finding])


@pytest.mark.parametrize("finding", [*RUNS, *MARKETS])
def test_what_a_witness_says(finding):
    pin(described(*example(finding)))


@pytest.mark.parametrize("finding", ["negative-D", "ironing-raises-ratio"])
@pytest.mark.parametrize(("index", "why"), [(-1, "closing record"), (-2, "malformed record")])
def test_a_wrong_record_of_a_witness(finding, index, why):
    kind, claim, records = example(finding)
    records[index] = "{}" if index == -1 else "{"
    with rejected(why):
        check(kind, claim, records)


@pytest.mark.parametrize("name", ["run-witness", "market-witness", "failing-run"])
def test_a_spare_record(name):
    given = frozen(name)
    with rejected("number of records"):
        check(name, given.claim, given.records + given.records[-1:])


@pytest.mark.parametrize("name", ["failing-run", "failing-run-balls"])
def test_a_wrong_step_of_a_failing_run(name):
    given = frozen(name)
    first, second, *rest = given.records
    with rejected("x is wrong"):
        check(given.kind, given.claim, [first, compact(json.loads(second) | {"x": "1"}), *rest])


def sequence(ratios="1", alpha="1", finding="negative-D"):
    return "run-witness", {"finding": finding, "alpha": alpha, "ratios": list(ratios)}


def family(alpha="1", length=1):
    return "failing-run", {"alpha": alpha, "beta": "1", "length": length, "arithmetic": "exact"}


def sized(make, characters):
    return make(alpha="1" * (characters + 1 - len(compact(make()[1]))))


def one_market(sellers=1, finding="sums-omit-atoms"):
    summary = {"sellers": sellers, "buyers": 1, "priors_sha256": "", "first_best": "1", "second_best": "1"}
    return "market-witness", {"finding": finding, "parameter": "1", "markets": [summary]}


@pytest.mark.parametrize(
    ("allowed", "past", "why"),
    [
        (sequence("1"), sequence(""), "1 to 50 ratios"),
        (sequence("1" * 50), sequence("1" * 51), "1 to 50 ratios"),
        (sequence(["inf"]), sequence(["pi"]), "not a rational"),
        (sequence("1", "0", "G-not-strict"), sequence("1", "-1", "G-not-strict"), "must be positive"),
        (sequence("311"), sequence("411"), "not regular"),
        (sized(sequence, 2000), sized(sequence, 2001), "longer than"),
        (sized(family, 2000), sized(family, 2001), "longer than"),
        (family("1/2", 500_000), family("1/2", 500_001), "length must be"),
        (one_market(37), one_market(38), "at most 40 records"),
        (one_market(), one_market(finding="negative-D"), "unknown finding"),
    ],
)
def test_the_limits_of_a_claim_are_exact(allowed, past, why):
    claim_of(*allowed)
    with rejected(why):
        claim_of(*past)


@pytest.mark.parametrize(("characters", "why"), [(20_000, "malformed record"), (20_001, "at most 20,000")])
def test_the_limit_on_the_records_of_a_market_witness_is_exact(characters, why):
    with rejected(why):
        check(*one_market(), ["x" * characters, "", "", ""])
