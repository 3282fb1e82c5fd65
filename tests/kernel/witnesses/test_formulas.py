"""Numbers are rejected unless they show their finding."""

import pytest
import sympy

from exactcheck.kernel.witnesses.formulas import threshold_form
from exactcheck.produce.witnesses import EXAMPLES, Numbers
from exactcheck.trade.arithmetic import Rational
from tests.kernel.pins import rejected
from tests.support import check

MASSLESS, SHIFT, DENSITY = "type-without-mass", "shift-breaks-monotonicity", "density-with-gap"


def shown(finding, **changes):
    return check(*Numbers(**EXAMPLES[finding].given | changes).witness(finding))[1].values


def rows(text):
    return [row.split() for row in text.split(",")]


@pytest.mark.parametrize(
    ("finding", "changes", "why"),
    [
        (MASSLESS, {"alpha": "0"}, "must be positive"),
        (MASSLESS, {"alpha": "pi"}, "not a rational"),
        (MASSLESS, {"seller": []}, "not a distribution"),
        (MASSLESS, {"seller": ["1/2", "0", "1"]}, "not a distribution"),
        (MASSLESS, {"seller": ["1/2", "0", "1", "-1/2"]}, "not a distribution"),
        (MASSLESS, {"seller": ["1/2", *"0" * 19, "1/2"]}, "more than 20 types"),
        (MASSLESS, {"seller": ["0", "1/2", "1/2", "0"]}, "no type without mass"),
        (SHIFT, {"seller": ["1", "0"]}, "has no mass"),
        (SHIFT, {"seller": ["7/10", "1/10", "1/5"]}, "not regular"),
        (SHIFT, {"b": 0}, "must number one"),
        (SHIFT, {"b": 3}, "must number one"),
        (SHIFT, {"rows": rows("1/4 0" + ",3/4 3/4" * 20)}, "at most 20 rows"),
        (SHIFT, {"rows": rows("1/4,3/4 3/4")}, "one entry for each"),
        (SHIFT, {"rows": rows("1/4 0,3/4 4/5")}, "rises in s"),
        (SHIFT, {"rows": rows("1/4 -1,3/4 3/4")}, "leaves"),
        (SHIFT, {"rows": rows("1/4 0,2 3/4")}, "leaves"),
        (SHIFT, {"rows": rows("1/4 0,3/4 3/4 0")}, "one entry for each"),
        (SHIFT, {"rows": rows("1/4 0,3/4 3/4,3/4 1/2")}, "falls in b"),
        (SHIFT, {"rows": rows("4/5 0,3/4 3/4")}, "falls in b"),
        (SHIFT, {"rows": rows("1/4 1/4,3/4 3/4")}, "against Step 2"),
        (SHIFT, {"seller": ["2/3", "1/3"]}, "against Step 2"),
        (SHIFT, {"rows": rows("1/5 0,3/4 3/4")}, "is negative"),
        (SHIFT, {"rows": rows("1/4 0,3/4 1/5")}, "without bound"),
        (SHIFT, {"b": 1}, "stays below"),
        (SHIFT, {"rows": rows("1/4 0,3/4 3/4,15/16 3/4")}, "stays below"),
        (DENSITY, {"atom": "0"}, "atom must lie"),
        (DENSITY, {"atom": "1"}, "atom must lie"),
        (DENSITY, {"low": "2/5"}, "interval must lie"),
        (DENSITY, {"low": "4/5"}, "interval must lie"),
        (DENSITY, {"high": "11/10"}, "interval must lie"),
        (DENSITY, {"high": "3/4"}, "admits the rule too"),
        (DENSITY, {"low": "1/2", "high": "1", "atom": "1/4", "extra": "1"}, "malformed claim"),
        (SHIFT, {"seller": ["1"], "rows": rows("1/4"), "b": 1}, "without bound"),
    ],
)
def test_numbers_that_do_not_show_the_finding(finding, changes, why):
    with rejected(why):
        shown(finding, **changes)


def test_the_limits_are_reached():
    assert shown(MASSLESS, seller=["1/2", *"0" * 18, "1/2"])["s"] == "1"
    assert shown(SHIFT, rows=rows("1/4 0" + ",3/4 3/4" * 19), b=20)["b"] == "20"
    assert shown(SHIFT, rows=rows("1/4 0,3/4 1/4"))["least H"] == "0"  # H ends level
    assert shown(DENSITY, low="1/2", high="1")["printed Λ"] == "0"


def test_Phi_on_both_sides_of_a_later_gap():
    """At α = 2, φ·f is 0, 3/4 + 1/2 and then 2·F(1) = 1."""
    values = shown(MASSLESS, alpha="2", seller=["1/4", "1/4", "0", "0", "1/2"])
    assert [values[key] for key in ("s", "quantile", "Φ before", "Φ after")] == ["2", "1/2", "5/4", "9/4"]


def test_a_shift_passes_over_a_type_whose_rate_is_zero():
    f = [Rational(1, 3), Rational(1, 3), Rational(1, 3)]  # at α = 1 and b = 3 the rates are 2, 1 and 0
    assert threshold_form(Rational(1), f, [Rational(9, 10), Rational(9, 10), 0], 3) == [1, Rational(7, 10), 0]


def test_a_shift_keeps_H():
    """The rates are 2 and 1/2 at b = 2, and 3 and 3/2 at b = 3."""
    values = shown(SHIFT)
    assert (values["shifted row"], values["next row, shifted too"]) == ("(15/16, 0)", "(1, 1/4)")


@pytest.mark.parametrize("given", [("1/2", "7/10", "4/5"), ("3/5", "3/5", "9/10")])
def test_both_budgets_by_integration(given):
    values = shown(DENSITY, **dict(zip(("atom", "low", "high"), given, strict=True)))
    (p, low, high), v = map(sympy.Rational, given), sympy.Symbol("v")
    density, sellers, buyers = (1 - p) / (high - low), (v, low, high), (v, 1 - high, 1 - low)
    phi_S = v + (p + density * (v - low)) / density
    phi_B = v - (1 - density * (v - 1 + high)) / density
    printed = p * p + p * density * (sympy.integrate(phi_B, buyers) + sympy.integrate(1 - phi_S, sellers))
    # Proposition 3.1, where x_B = p from 1 − high up to b = 1, and x_S = p from s = 0 up to high.
    paid = p * (1 - p * high) + sympy.integrate((v * p - p * (v - 1 + high)) * density, buyers)
    received = p * p * high + sympy.integrate((v * p + p * (high - v)) * density, sellers)
    assert (values["printed Λ"], values["true Λ"]) == (str(printed), str(paid - received))
