"""Markets with correct records are still rejected unless they show their finding."""

import pytest

from exactcheck.kernel.witnesses import ironing, rounding
from exactcheck.kernel.witnesses.grid import Certified
from exactcheck.produce.witnesses import (
    BINDING,
    BINDING_IRONED,
    COARSE,
    EXAMPLES,
    FINE,
    IRONED,
    IRREGULAR,
    Markets,
    prior,
)
from exactcheck.trade.arithmetic import Rational
from tests.kernel.pins import described, pin, rejected
from tests.support import check

REGULAR = ("0:1/2 1:1/2", "1:1/3 3:2/3")


def shown(finding, example=None):
    return check(*(example or EXAMPLES[finding]).witness(finding))[1].values


@pytest.mark.parametrize(
    ("finding", "known"),
    [
        ("ironing-raises-ratio", {"SB/FB": "170/171", "ironed SB/FB": "20059/20170"}),
        ("ironing-at-own-multiplier", {"multiplier 1": "4/25", "ratio 1": "2809/2825", "ratio 2": "54071/54375"}),
        ("ironed-Phi-below", {"Φ(2)": "5/2", "the ironed seller's Φ(2)": "875/352", "the envelope there": "5/6"}),
        ("equivalence-23-fails", {"s": "1", "Φ": "9/10", "ironed Φ": "325/352", "sum": "4/5", "ironed sum": "13/16"}),
        ("sums-omit-atoms", {"true SB/FB": "54/55"}),
        ("sums-omit-seller-atom", {"true SB/FB": "54/55"}),
        ("coarser-grid-loses-more", {"SB on the coarser grid": "20/63"}),
        ("H-hides-loss", {"least H": "3/4", "objective": "-3/2"}),
    ],
)
def test_known_values(finding, known):
    assert known.items() <= shown(finding).items()


@pytest.mark.parametrize(
    ("finding", "parameter", "markets", "why"),
    [
        ("ironing-raises-ratio", "1", [REGULAR, REGULAR], "unchanged"),
        ("ironing-raises-ratio", "2", [IRREGULAR, IRONED], "not the first's ironed"),
        ("ironing-raises-ratio", "1", [IRREGULAR, (IRONED.seller, "3:1")], "different buyers"),
        ("ironing-raises-ratio", "1", [(IRREGULAR.seller, "3:1"), (IRONED.seller, "3:1")], "does not raise"),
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
        ("trade-above-diagonal", "1", [("0:1", "1/2:1")], "not on the grid"),
        ("trade-above-diagonal", "1", [("0:1", "21:1")], "not on the grid"),
        ("trade-above-diagonal", "1", [("-1:1", "1:1")], "not on the grid"),
        ("ironed-Phi-below", "1", [(IRREGULAR.seller, "21:1"), (IRONED.seller, "21:1")], "not on the grid"),
        ("ironed-Phi-below", "2", [IRREGULAR, IRONED], "not the first's ironed"),
        ("coarser-grid-loses-more", "1/2", [("0:1", "1/2:1")] * 2, "leave out an atom"),
        ("coarser-grid-loses-more", "1/2", [("1/2:1", "1:1")] * 2, "leave out an atom"),
        ("coarser-grid-loses-more", "1/2", [("1:1", "0:1")] * 2, "at most one step"),
        ("sums-omit-atoms", "3/4", [("0:1", "3/4:1")], "power of 1/2"),
        ("sums-omit-atoms", "1/2", [("1/2:1", "3/2:1")], "not on the grid"),
        ("sums-omit-atoms", "1/2", [("1/2:1", "1/2:1")], "no posted price"),
        ("sums-omit-atoms", "1/2", [("0:1", "1/2:1")], "no posted price"),
        ("sums-omit-atoms", "1/4", [("1/4:1/2 1/2:1/2", "1/2:1/2 3/4:1/2")], "is 1 too"),
        ("sums-omit-seller-atom", "1/4", EXAMPLES["sums-omit-atoms"].priors, "atom at 1"),
        ("sums-omit-seller-atom", "1/4", [("1/4:1", "1/2:1")], "is 1 too"),
        ("sums-omit-seller-atom", "1/8", [("0:9/10 1/8:1/100 1/2:9/100", "1/16:1")], "not on the grid"),
        ("sums-omit-seller-atom", "1/16", [("0:3/4 1/4:1/100 1/2:6/25", "1/8:1/4 1/2:1/100 5/8:37/50")], "move down"),
        ("ironing-at-own-multiplier", "1", [IRREGULAR, IRONED], "multiplier, 1/3"),
        ("ironing-at-own-multiplier", "4/25", [BINDING, BINDING], "not the first's ironed"),
        ("ironing-at-own-multiplier", "4/25", [BINDING_IRONED] * 2, "unchanged"),
        ("equivalence-23-fails", "1", [REGULAR] * 2, "holds with the ironed seller"),
        ("equivalence-23-fails", "2", [IRREGULAR, IRONED], "not the first's ironed"),
        ("H-hides-loss", "1", [("0:1", "0:1")], "not negative: 0"),
        ("H-hides-loss", "1", [("0:1/2 2:1/2", "0:1")], "seller's values"),
        ("H-hides-loss", "1", [("0:1/2 1:1/2", "1:1")], "buyer's values"),
        ("H-hides-loss", "1", [("0:1", "1/2:1")], "not on the grid"),
        ("H-hides-loss", "9", [("0:7/10 1:1/10 2:1/10 3:1/10", "0:1")], "is negative"),
        ("coarser-grid-loses-more", "1/8", [FINE, COARSE._replace(seller="1:1")], "not the first on the coarser"),
        ("coarser-grid-loses-more", "1/8", [FINE, COARSE._replace(buyer="0:1")], "not the first on the coarser"),
    ],
)
def test_markets_that_do_not_show_the_finding(finding, parameter, markets, why):
    with rejected(why):
        shown(finding, Markets(parameter, markets))


def test_equivalence_23_must_fail_with_the_envelope_too(monkeypatch):
    curves = ironing.check_ironed(Rational(1), *(certified(*market) for market in (IRREGULAR, IRONED)))
    agreeing = curves.envelope._replace(Phi=[0, 0, 0, 0])
    monkeypatch.setattr(ironing, "check_ironed", lambda *_: curves._replace(envelope=agreeing))
    with rejected("holds with the envelope"):
        shown("equivalence-23-fails")


def certified(seller, buyer, second_best=0):
    return Certified(prior(seller), prior(buyer), Rational(1), Rational(second_best), Rational(0))


def test_the_envelope_pools_an_interval_away_from_the_origin():
    curve = ironing.curve(prior("0:1/10 1:3/5 2:1/10 3:1/5"), Rational(1))
    assert curve.slopes() == [0, Rational(13, 6), 11, 10]
    assert curve.envelope().slopes() == [0, Rational(13, 6), Rational(31, 3), Rational(31, 3)]


def four_types_ironed():
    masses = [Rational(1)]
    for s, phi in enumerate([Rational(25, 3), Rational(25, 3), 16], 1):  # φ = 0, 9, 8, 16, ironed
        masses.append(sum(masses) / (phi - 2 * s))
    ironed = " ".join(f"{s}:{mass / sum(masses)}" for s, mass in enumerate(masses))
    return Markets("1", [("0:7/11 1:1/11 2:2/11 3:1/11", "3:1"), (ironed, "3:1")])


def test_the_first_value_at_which_Phi_is_lower_is_shown():
    pin(described(*four_types_ironed().witness("ironed-Phi-below")))


def test_the_first_failure_of_equivalence_23_is_shown():
    """With the envelope it fails at s = 2 and at s = 3."""
    assert shown("equivalence-23-fails", four_types_ironed())["s for the envelope"] == "2"


def test_pooling_adds_the_masses_of_a_cell():
    fine = prior("1/8:1/2 1/4:1/4 3/8:1/4")
    assert rounding.pooled(fine, Rational(1, 4), True) == prior("1/4:3/4 1/2:1/4")
    assert rounding.pooled(fine, Rational(1, 4), False) == prior("0:1/2 1/4:1/2")


def test_a_loss_of_exactly_one_step_shows_nothing():
    fine, coarse = (certified("1/4:1", "3/4:1", second_best=gains) for gains in ("1/2", "1/4"))
    with rejected("at most one step"):
        rounding.coarser_grid_loses_more(Rational(1, 4), fine, coarse)


def test_both_sides_of_equation_3():
    """The gains and the first best are 35/12, and W = 4."""
    values = shown("trade-above-diagonal", Markets("3", [("0:1/4 1:3/4", "3:1/3 4:2/3")]))
    assert (values["left side"], values["right side"]) == ("-253/24", "-31/24")


def test_a_failure_through_types_without_mass_says_so():
    told = described(*Markets("1", [("0:1", "1:1")]).witness("trade-above-diagonal"))
    assert "verdict: valid" in told
    assert "the failure may go through them alone" in told
    assert "types without mass: s = 1, b = 0" in told


def test_the_highest_value_is_allowed():
    assert shown("trade-above-diagonal", Markets("2", [("0:1", "20:1")]))["W"] == "20"


def test_any_loss_is_a_hidden_loss():
    assert shown("H-hides-loss", Markets("1/10", [("0:1/2 1:1/2", "0:1")]))["objective"] == "-3/5"
