import pytest

from exactcheck.referee import rounding_checks
from exactcheck.referee.check import Disagreement
from exactcheck.trade import narrowing
from exactcheck.trade.tightness import closed_forms


@pytest.fixture(autouse=True)
def small_markets(monkeypatch):
    monkeypatch.setattr(narrowing, "MAX_ROUNDED_POINTS", narrowing.FIRST_POINTS)


@pytest.mark.parametrize(
    "wrong",
    [
        lambda first, second, gap: (first * 101 / 100, second, gap),
        lambda first, second, gap: (first, second * 99 / 100, gap),
    ],
)
def test_a_closed_form_that_is_one_percent_off_is_rejected(wrong, monkeypatch):
    monkeypatch.setattr(rounding_checks, "closed_forms", lambda *arguments: wrong(*closed_forms(*arguments)))
    with pytest.raises(Disagreement):
        rounding_checks.closed_forms_are_enclosed.run()


def test_the_appendixs_c_is_rejected_and_the_texts_is_not(monkeypatch):
    assert rounding_checks.closed_forms_are_enclosed.run() == 3
    monkeypatch.setattr(rounding_checks, "closed_forms", lambda alpha, c, bits: closed_forms(alpha, c / alpha, bits))
    with pytest.raises(Disagreement):
        rounding_checks.closed_forms_are_enclosed.run()
