"""The worked examples give the figures that were derived by hand or by other code, and each can fail."""

import pytest

from exactcheck.referee import worked_examples as examples
from exactcheck.referee.check import Disagreement
from exactcheck.referee.notes import read_notes
from exactcheck.referee.repairs import repaired_ironing
from exactcheck.trade.arithmetic import Rational


def numbers(text):
    return [Rational(word) for word in text.split()]


def test_the_repaired_ironing_fills_a_gap_and_keeps_a_regular_seller():
    assert repaired_ironing(Rational(1), numbers("1/2 0 1/2")) == numbers("1/2 1/8 5/16 1/16")
    assert repaired_ironing(Rational(3), numbers("1/3 1/3 1/3")) == numbers("1/3 1/3 1/3")
    assert repaired_ironing(Rational(3), numbers("1 0")) == [1]


def test_the_repair_is_tried_on_the_market_of_the_certificate(established):
    values, certified = examples.repaired_ironing_on_f1(), established.audits["witness-ironing-at-own-multiplier"]
    assert [str(values["L"]), str(values["FB"])] == [certified.tally.values[name] for name in ("SB 1", "FB 1")]
    assert [values["ironed L"], values["ironed FB"]] == numbers("11853297/4374100 475845/174964")


def test_the_three_readings_of_equation_15_differ():
    values = examples.identity_15_fails()
    assert [values["left side"], values["𝒟"], values["𝒟 from (7)"]] == numbers("209/1750 83/250 58/125")


def other_ratios(text):
    return "ratios", lambda _: tuple(numbers(text))


def one_market_twice(*_, solve=examples.solve_finite):
    return solve({0: 1}, {1: 1})


BREAKS = {
    "ironing_off_the_grid": ("solve_finite", one_market_twice),
    "repaired_ironing_on_f1": ("repaired_ironing", lambda alpha, f: f),
    "identity_15_fails": other_ratios("1 1/10"),
    "lowered_ratio_is_irregular": other_ratios("3/2 1/8 1/8"),
    "irregular_run_fails_alone": other_ratios("2 1/10"),
    "irregular_order_is_reversed": other_ratios("2 1 1/60"),
}


def test_every_example_is_used_and_can_be_broken():
    used = {shown.example for each in read_notes().suspicions for shown in each.witness + each.repair_evidence}
    assert used - {None} == set(examples.EXAMPLES) == set(BREAKS)


@pytest.mark.parametrize("name", BREAKS)
def test_an_example_can_fail(name, monkeypatch):
    monkeypatch.setattr(examples, *BREAKS[name])
    with pytest.raises(Disagreement):
        examples.EXAMPLES[name]()
