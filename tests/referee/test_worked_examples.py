"""The worked examples give the figures that were derived by hand or by other code, and each can fail."""

import math

import pytest
from flint import arb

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


def test_pooling_and_the_atoms_give_their_closed_forms():
    assert list(examples.pooling_runs_a_deficit().values()) == numbers("0 -1/9")
    values, atom, c = examples.first_best_without_atoms(), 21**-0.5, 0.1
    first_best = c * math.asin(1 / (1 + c))
    on_the_edges = (3 + 2 * c) * atom**2 - 2 * c * atom
    assert float(values["second line"]) == pytest.approx(first_best, rel=1e-9)
    assert float(values["first line"]) == pytest.approx(first_best - on_the_edges, rel=1e-9)


def test_the_three_readings_of_equation_15_differ():
    values = examples.identity_15_fails()
    assert [values["left side"], values["𝒟"], values["𝒟 from (7)"]] == numbers("209/1750 83/250 58/125")


def other_ratios(text):
    return "ratios", lambda _: tuple(numbers(text))


BREAKS = {
    "pooling_runs_a_deficit": ("COARSE", examples.FINE),
    "payment_without_expectation": ("HALF", Rational(1, 3)),
    "first_best_without_atoms": ("integral", lambda *_: arb(1)),
    "identity_15_fails": other_ratios("1 1/10"),
    "irregular_run_fails_alone": other_ratios("2 1/10"),
}


def test_every_example_is_used_and_can_be_broken():
    used = {shown.example for each in read_notes().suspicions for shown in each.witness + each.repair_evidence}
    assert used - {None} == set(examples.EXAMPLES) == set(BREAKS)


@pytest.mark.parametrize("name", BREAKS)
def test_an_example_can_fail(name, monkeypatch):
    monkeypatch.setattr(examples, *BREAKS[name])
    with pytest.raises(Disagreement):
        examples.EXAMPLES[name]()
