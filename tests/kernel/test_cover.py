import json
from fractions import Fraction

import pytest
from flint import fmpq

from exactcheck.api import prove, run
from exactcheck.kernel import cover
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.trade import covers
from exactcheck.trade.arithmetic import Rational
from tests import transcription as paper
from tests.support import check, compact, frozen


@pytest.mark.parametrize("k", [1, 2, 4])
def test_the_kernels_forms_are_the_papers_D_and_K(k):
    alpha, ratios = Fraction(3, 2), [Fraction(i + 2, 3) for i in range(k + 1)]
    F = [sum(paper.masses(ratios)[: m + 1]) for m in range(k + 2)]
    value = {
        reason: sum(Fraction(str(coefficient(fmpq(2, 5)))) * mass for coefficient, mass in zip(form, F, strict=False))
        for reason, form in cover.forms(k).items()
    }
    assert (value["D>0"], 1 - value["K<1"]) == paper.D_and_K(alpha, Fraction(1, 2), ratios)


def test_without_the_hypothesis_the_search_finds_a_counterexample(cli):
    found = prove(cover=1, assume_K=False).counterexample
    result = run(found.alpha, found.ratios)
    assert result.D == found.D < 0
    assert result.K == found.K < 1
    assert cli("prove", "--cover", "2", "--without-hypothesis").code == 5


@pytest.mark.parametrize(("reason", "key"), [("irregular", "irregular"), ("K<1", "small_K"), ("D>0", "positive_D")])
def test_no_single_reason_settles_the_whole_space(reason, key):
    claim = frozen("region-cover").claim | {"irregular": 0, "small_K": 0, "positive_D": 0, key: 1}
    with pytest.raises((Invalid, Undecided)):
        check("region-cover", claim, [compact({"box": "1/5..4/5,0..1,0..1", "step": reason})])


def test_a_false_leaf_is_rejected_even_with_matching_counts():
    original, rejected = frozen("region-cover"), 0
    for i, node in enumerate(map(json.loads, original.records)):
        if node["step"] == "D>0" and node["box"].split(",")[1].startswith("0.."):  # K is unbounded as r_1 → 0
            claim = original.claim | {
                "small_K": original.claim["small_K"] + 1,
                "positive_D": original.claim["positive_D"] - 1,
            }
            with pytest.raises(Invalid, match="the leaf says K<1"):
                check(
                    "region-cover",
                    claim,
                    [*original.records[:i], compact(node | {"step": "K<1"}), *original.records[i + 1 :]],
                )
            rejected += 1
    assert rejected


def test_a_tree_with_an_open_box_is_rejected():
    original = frozen("region-cover")
    with pytest.raises(Invalid, match="do not cover"):
        check("region-cover", original.claim, original.records[:-1])


def test_a_leaf_that_the_balls_cannot_settle_is_undecided():
    touches_the_boundary = ((Rational(1, 2),) * 2, (Rational(3, 4), Rational(1)), (Rational(0), Rational(1, 2)))
    with pytest.raises(Undecided):
        cover.check_leaf("irregular", touches_the_boundary, 0)


def test_a_search_past_its_budget_is_incomplete(cli, monkeypatch):
    monkeypatch.setattr(covers, "MAX_BOXES", 10)
    assert cli("prove", "--cover", "2").code == 3
