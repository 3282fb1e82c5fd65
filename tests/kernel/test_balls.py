import json

import pytest
from flint import arb, ctx

from exactcheck.kernel.balls import Ball, cell, decide, real, spell_cell
from exactcheck.kernel.objections import Undecided
from exactcheck.kernel.rationals import Rational
from tests.kernel.pins import rejected


@pytest.mark.parametrize(
    "name", ["sqrt(4)", "sqrt(1/4)", "sqrt(0)", "sqrt(-2)", "sqrt(4/2)", "sqrt(pi)", "Pi", "sqrt(2", "cbrt(2)"]
)
def test_an_irrational_has_one_spelling(name):
    with rejected("square|rational|spelled"):
        real(name)


@pytest.mark.parametrize(
    "question", [lambda x: x < 0, lambda x: x <= 0, lambda x: x > 0, lambda x: x >= 0, lambda x: 1 / x, cell]
)
def test_a_ball_around_zero_settles_nothing(question):
    with rejected("ball", Undecided):
        question(Ball(arb(0, 1)))


def test_a_cell_holds_its_lower_end_but_not_its_upper():
    low, high = Rational(1, 10**16), Rational(11, 10**16)
    assert cell(low) == (low, high)
    assert cell(high)[0] == high
    assert cell(Rational(0)) == (Rational(-9, 10**16), low)


def test_a_ball_computes_and_compares_as_its_number_does():
    two = Ball(arb(2))
    results = [two + 3, 3 + two, two - 3, 3 - two, two * 3, 3 * two, two / 4, 6 / two, -two]
    assert [result.arb for result in results] == [5, 5, -1, 1, 6, 6, arb(1) / 2, 3, -2]
    for n in (1, 2, 3):
        assert (two < n, two <= n, two >= n, two > n) == (n > 2, n >= 2, n <= 2, n < 2)


def test_a_ball_that_touches_a_number_is_not_above_it():
    touching = Ball(arb(0, 1))
    with pytest.raises(Undecided):
        touching.__le__(Ball(touching.arb.lower()))


def test_precision_rises_until_the_question_is_settled():
    tried = []

    def question():
        tried.append(ctx.prec)
        raise Undecided

    with rejected("undecided at", Undecided):
        decide(question)
    assert tried == [128, 512, 2048, 32768]


@pytest.mark.parametrize("value", ["0", "-1/3", "5/8", "-7/10000000000000000", "1" + "0" * 5000 + "/7"], ids=len)
def test_a_cell_is_spelled_in_lowest_terms(value):
    assert json.loads(spell_cell(Rational(value))) == [str(end) for end in cell(Rational(value))]


@pytest.mark.parametrize("value", [0, 1, -3])
def test_an_exact_ball_has_the_cell_of_its_number(value):
    with ctx.workprec(128):
        assert cell(Ball(arb(value))) == cell(Rational(value))
