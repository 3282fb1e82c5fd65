"""Forgeries that are consistent everywhere except in the one condition under test."""

import json

import pytest

from exactcheck.kernel import market
from exactcheck.kernel.objections import Invalid
from exactcheck.trade import witnesses
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.second_best import market_statement, second_best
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
    (forged("0:1/2 3:1/2", "4:1", {0: {"multiplier": "1", "mean_payment": "1"}, 1: {"payment": "2"},
            2: {"ironed": "9", "trade": "0", "payment": "0"},
            3: {"ironed": "8", "trade": "1/2", "payment": "1", "sure": 1, "tied": 1}}, second_best="2"), "dual bound"),
]  # fmt: skip


@pytest.mark.parametrize(("statement", "why"), FORGERIES)
def test_forgeries(statement, why):
    with pytest.raises(Invalid, match=why):
        check(*statement)


def test_other_valid_payments_are_accepted():
    """The kernel checks the definitions, and not that a mechanism is the producer's."""
    assert check(*forged(*TWO, payments("2", "2", "2", "2")))[0] == "valid"


def test_sums_that_grow_without_bound_are_refused(monkeypatch):
    monkeypatch.setattr(market, "MAX_SUM_BITS", 1000)
    with pytest.raises(Invalid, match="size limit"):
        market.partial_sums(Rational(1, n) for n in range(1, 100))
