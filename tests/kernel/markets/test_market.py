"""Forgeries that are consistent everywhere except in the one condition under test."""

import json

import pytest

from exactcheck.kernel.markets import market
from exactcheck.produce import witnesses
from exactcheck.produce.markets import market_statement
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.second_best import second_best
from tests.kernel.pins import claim_of, described, pin, rejected
from tests.support import check, compact


def forged(seller, buyer, changes, **claimed):
    kind, claim, lines = market_statement(second_best(witnesses.prior(seller), witnesses.prior(buyer)))
    records = [compact(json.loads(line) | changes.get(i, {})) for i, line in enumerate(lines)]
    return kind, claim | claimed, records


def payments(*values):
    return {0: {"mean_payment": values[0]}} | {i: {"payment": value} for i, value in enumerate(values[1:], 1)}


TWO = ("0:1/2 1:1/2", "4:1")
FORGERIES = [
    (forged(*TWO, payments("1/2", "1/2", "1/2", "1/2")), "participation fails"),
    (forged(*TWO, payments("5", "5", "5", "5")), "participation fails"),
    (forged(*TWO, payments("2", "1", "3", "2")), "incentive compatibility fails"),
    (forged(*TWO, payments("2", "3", "1", "2")), "incentive compatibility fails"),
    (forged("0:1", "3:1/2 4:1/2", payments("2", "2", "1", "3")), "incentive compatibility fails"),
    (forged(*TWO, payments("2", "2", "2", "1")), "by the buyers"),
    (forged(*TWO, payments("2", "3", "3", "2")), "by the sellers"),
    (forged(*TWO, {0: {"multiplier": "-1"}}), "must not be negative"),
    (forged(*TWO, {0: {"tie": "2"}}), r"must lie in \[0, 1\]"),
    (forged(*TWO, {0: {"tie": "1/2"}}), "without a tie"),
    (forged(*TWO, {1: {"mass": "0"}, 2: {"mass": "1"}}), "positive mass"),
    (forged(*TWO, {1: {"mass": "1/3"}}), "total mass"),
    (forged(*TWO, {1: {"value": "1"}}), "must ascend"),
    (forged(*TWO, {1: {"ironed": "1/2"}, 2: {"ironed": "1/2"}}), "overstate"),
    (forged(*TWO, {1: {"ironed": "-1"}}), "does not average"),
    (forged(*witnesses.IRREGULAR, {0: {"multiplier": "1"}, 2: {"ironed": "9"}, 3: {"ironed": "8"}}), "not monotone"),
    (forged(*TWO, {}, first_best="4"), "first_best"),
    (forged(*TWO, {}, second_best="3"), "the mechanism's gains"),
    # A feasible mechanism that is not optimal: with α = 1 the dearer seller is left out.
    (
        forged(
            "0:1/2 3:1/2",
            "4:1",
            {
                0: {"multiplier": "1", "mean_payment": "1"},
                1: {"payment": "2"},
                2: {"ironed": "9", "trade": "0", "payment": "0"},
                3: {"ironed": "8", "trade": "1/2", "payment": "1", "sure": 1, "tied": 1},
            },
            second_best="2",
        ),
        "dual bound",
    ),
]


@pytest.mark.parametrize(("statement", "why"), FORGERIES)
def test_forgeries(statement, why):
    with rejected(why):
        check(*statement)


def test_other_valid_payments_are_accepted():
    """The kernel checks the definitions, and not that a mechanism is the producer's."""
    assert check(*forged(*TWO, payments("2", "2", "2", "2")))[0] == "valid"


def test_sums_that_grow_without_bound_are_refused(monkeypatch):
    monkeypatch.setattr(market, "MAX_SUM_BITS", 1000)
    with rejected("size limit"):
        market.partial_sums(Rational(1, n) for n in range(1, 100))


@pytest.mark.parametrize(
    ("changes", "claimed", "why"),
    [
        ({0: {"tie": "-1/2"}}, {}, "must lie in"),
        ({0: {"tie": "1"}}, {}, "without a tie"),
        ({0: {"tie": "x"}}, {}, "not a rational"),
        ({0: {"multiplier": "x"}}, {}, "not a rational"),
        ({0: {"mean_payment": "x"}}, {}, "not a rational"),
        ({0: {"tie": 0}}, {}, "malformed record"),
        ({2: {"value": "x"}}, {}, "not a rational"),
        ({2: {"value": 0}}, {}, "malformed record"),
        ({4: {"value": "x"}}, {}, "not a rational"),
        ({4: {"value": 0}}, {}, "malformed record"),
        ({4: {"value": "3"}}, {}, "must ascend"),
        ({4: {"mass": "1"}}, {}, "total mass"),
        ({4: {"ironed": "5"}}, {}, "does not average"),
        ({2: {"trade": "0"}}, {}, "trade probability"),
        ({4: {"trade": "0"}}, {}, "trade probability"),
        ({4: {"sure": 0}}, {}, "thresholds"),
        ({}, {"priors_sha256": "0"}, "priors_sha256"),
        ({}, {"buyers": 3}, "number of records"),
    ],
)
def test_one_wrong_field_is_named_with_its_record(changes, claimed, why):
    with rejected(why):
        check(*forged("0:1/2 1:1/2", "3:1/2 4:1/2", changes, **claimed))


def summary(**changes):
    return {"sellers": 1, "buyers": 1, "priors_sha256": "", "first_best": "1", "second_best": "1"} | changes


@pytest.mark.parametrize("side", ["sellers", "buyers"])
@pytest.mark.parametrize(("allowed", "past"), [(1, 0), (100_000, 100_001)])
def test_the_limits_on_types_are_exact(side, allowed, past):
    claim_of("market", summary(**{side: allowed}))
    with rejected("each side needs"):
        claim_of("market", summary(**{side: past}))


def test_the_limit_on_sums_is_exact(monkeypatch):
    numbers = [Rational(5, 2), Rational(1, 4)]  # 3 + 2 + 1 + 3 bits
    monkeypatch.setattr(market, "MAX_SUM_BITS", 9)
    assert list(market.bounded(numbers)) == numbers
    monkeypatch.setattr(market, "MAX_SUM_BITS", 8)
    with rejected("size limit"):
        list(market.bounded(numbers))


@pytest.mark.parametrize(
    ("ratio", "said"),
    [
        ("1/2", "< 0.50001"),
        ("2/3", "< 0.66667"),
        ("1/1000", "< 0.00101"),
        ("999999/1000000", "< 1.00000"),
        ("1", "= 1"),
        ("0", "= 0"),
    ],
)
def test_the_title_rounds_the_ratio_up(ratio, said):
    assert claim_of("market", summary(second_best=ratio)).title == f"a market of 1 × 1 types with SB/FB {said}"


def test_a_market_without_gains():
    pin(described(*forged("1:1", "0:1", {})))


@pytest.mark.parametrize(("sellers", "shown"), [(11, True), (12, False)])
def test_only_small_priors_are_shown(sellers, shown):
    _, tally = check(*forged(" ".join(f"{s}:1/{sellers}" for s in range(sellers)), "20:1", {}))
    assert ("priors" in tally.values) == shown
