"""What the three kinds of witness share: their words, their records and their limits."""

from typing import get_args

import pytest

from exactcheck.kernel.witnesses import formulas, markets, runs
from exactcheck.kernel.witnesses.witness import Witness
from exactcheck.produce.witnesses import EXAMPLES, Numbers
from tests.kernel.pins import claim_of, described, pin, rejected
from tests.support import ROOT, check, compact

KINDS = ["negative-D", "ironing-raises-ratio", "density-with-gap"]


def example(finding):
    return EXAMPLES[finding].witness(finding)


def test_every_finding_has_an_example_and_a_description():
    tags = [shape.__struct_config__.tag for shape in get_args(formulas.FINDINGS)]
    assert set(EXAMPLES) == {*runs.FINDINGS, *markets.FINDINGS, *tags}
    manual = (ROOT / "docs" / "witnesses.md").read_text("utf-8")
    assert [finding for finding in EXAMPLES if f"`{finding}`" not in manual] == []


@pytest.mark.parametrize("finding", EXAMPLES)
def test_what_a_witness_says(finding):
    pin(described(*example(finding)))


@pytest.mark.parametrize("finding", KINDS)
def test_a_wrong_last_record(finding):
    kind, claim, records = example(finding)
    with rejected("the field finding is missing"):
        check(kind, claim, [*records[:-1], "{}"])


@pytest.mark.parametrize("finding", KINDS[:2])
def test_a_wrong_earlier_record(finding):
    kind, claim, records = example(finding)
    with rejected("malformed record"):
        check(kind, claim, [*records[:-2], "{", records[-1]])


@pytest.mark.parametrize("finding", KINDS)
def test_a_spare_record(finding):
    kind, claim, records = example(finding)
    with rejected("number of records"):
        check(kind, claim, records + records[-1:])


def sequence(ratios="1", alpha="1", finding="negative-D"):
    return "run-witness", {"finding": finding, "alpha": alpha, "ratios": list(ratios)}


def sized(make, characters):
    return make(alpha="1" * (characters + 1 - len(compact(make()[1]))))


def one_market(sellers=1, finding="sums-omit-atoms"):
    summary = {"sellers": sellers, "buyers": 1, "priors_sha256": "", "first_best": "1", "second_best": "1"}
    return "market-witness", {"finding": finding, "parameter": "1", "markets": [summary]}


def numbers(alpha="1", finding="type-without-mass"):
    return Numbers(alpha=alpha, seller=["1"]).witness(finding)[:2]


@pytest.mark.parametrize(
    ("allowed", "past", "why"),
    [
        (sequence("1"), sequence(""), "1 to 50 ratios"),
        (sequence("1" * 50), sequence("1" * 51), "1 to 50 ratios"),
        (sequence(["inf"]), sequence(["pi"]), "not a rational"),
        (sequence("1", "0", "G-not-strict"), sequence("1", "-1", "G-not-strict"), "must be positive"),
        (sequence("311"), sequence("411"), "not regular"),
        (sized(sequence, 2000), sized(sequence, 2001), "longer than"),
        (one_market(37), one_market(38), "at most 40 records"),
        (one_market(), one_market(finding="negative-D"), "unknown finding"),
        (sized(numbers, 2000), sized(numbers, 2001), "longer than"),
        (numbers(), numbers(finding="negative-D"), "malformed claim"),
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


def test_the_base_classes_accept_nothing():
    with pytest.raises(NotImplementedError):
        Witness().check_finding([])
    with pytest.raises(NotImplementedError):
        formulas.Example().check_finding()
