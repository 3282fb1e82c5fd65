"""A witness with correct records is still rejected unless it shows its finding."""

import pytest

from exactcheck.kernel import market_witnesses, run_witnesses
from exactcheck.kernel.objections import Invalid
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.frontier import failing_run
from exactcheck.trade.witnesses import COARSE, FINE, IRONED, IRREGULAR, all_witnesses, market_witness, run_witness
from tests.support import check, frozen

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
    with pytest.raises(Invalid, match=why):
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
    with pytest.raises(Invalid, match=why):
        check(*market_witness(finding, parameter, markets))


def test_a_run_that_does_not_fail_is_no_failing_run():
    with pytest.raises(Invalid, match="does not fail"):
        check(*failing_run(Rational(1), Rational(3, 4), 23))


def test_a_run_that_fails_earlier_than_claimed():
    kind, claim, records = failing_run(Rational(1), Rational(1), 60)
    assert len(records) < 60
    with pytest.raises(Invalid, match="before the claimed step"):
        check(kind, claim, records + [""] * (60 - len(records)))


@pytest.mark.parametrize("change", [{"alpha": "0"}, {"beta": "0"}, {"beta": "2"}, {"length": 0}, {"length": 2**63}])
def test_failing_run_claims_out_of_range(change):
    with pytest.raises(Invalid, match=r"needs α > 0|length must be"):
        check("failing-run", frozen("failing-run").claim | change, [])
