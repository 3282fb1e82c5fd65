from fractions import Fraction

import pytest
from flint import acb, ctx

from exactcheck.api import hunt, run, tight, tight_below
from exactcheck.audit.coq import shipped_claims
from exactcheck.referee.limit_checks import Family, agree, integral
from exactcheck.trade.tightness import closed_forms
from tests.support import KNOWN

TWO_OVER_PI = "0.636619772367581343075535053"


def is_near(enclosure, decimal):
    low, high = map(Fraction, enclosure)
    return abs(low - Fraction(decimal)) < Fraction(1, 10**26) and 0 < high - low < Fraction(1, 10**26)


@pytest.mark.parametrize("case", KNOWN["section_6"])
def test_section_6(case, cli):
    assert is_near(cli("tight", "--alpha", case["alpha"], "--c", case["c"], "--json").json["ratio"], case["ratio"])


@pytest.mark.parametrize("alpha", ["1/50", "1", "9"])
@pytest.mark.parametrize("c", ["1/1000", "2"])
def test_the_closed_forms_are_coqs_and_the_papers_integral(alpha, c):
    with ctx.workprec(128):
        family = Family(Fraction(alpha), Fraction(c))
        alpha, c = family.alpha, family.c
        first_best, second_best, y = closed_forms(alpha, c, 128)
        assert 0 < y < 0.5
        assert agree(2 * y * family.tail(acb(y)).real, family.atom)
        assert agree(second_best, 2 * (alpha * c + 1 + alpha) * family.atom**2 * (1 - (2 * y) ** (1 / alpha)))
        assert agree(first_best, integral(lambda b: family.tail(b) * family.tail(1 - b), 0, 1))


def test_tight_names_shipped_theorems_and_what_coq_leaves_out(cli):
    text = cli("tight", "--alpha", "1", "--c", "1").text
    assert {name for name in shipped_claims() if name in text} == {"section_6_second_best", "section_6_limit"}
    assert "Coq checks neither our formula for FB" in text


def test_a_tiny_alpha_keeps_its_digits():
    assert is_near(tight("1e-2000", 1), 1)


@pytest.mark.parametrize("case", KNOWN["frontier"])
def test_below_the_frontier(case, cli, tmp_path):
    result = cli("hunt", "--alpha", case["alpha"], "--beta", "1/2", "--out", tmp_path / "c", "--json")
    assert is_near(result.json["beta_star"], case["beta_star"].replace("2/pi", TWO_OVER_PI))
    assert (result.code, result.json["verdict"]) == (0, "valid")
    assert not (tmp_path / "c").exists()


@pytest.mark.parametrize("beta", ["0.499", "1/2", "0.6366"])
def test_below_the_frontier_the_answer_names_its_theorem_and_what_is_outside_it(beta, cli):
    reason = cli("hunt", "--alpha", "1", "--beta", beta, "--json").json["rests_on"]
    assert reason.split("`")[1] in shipped_claims()
    assert "checks that theorem, and this run did not" in reason
    assert "is outside Coq" in reason
    assert reason in cli("hunt", "--alpha", "1", "--beta", beta).text


def test_at_alpha_0_the_frontier_is_1():
    assert hunt(0, 1).verdict == "valid"


@pytest.mark.parametrize(("alpha", "beta"), [("1", "3/4"), ("1", "1"), ("1/2", "9/10"), ("4", "1")])
def test_the_failing_sequence_is_the_shortest_of_its_family(alpha, beta):
    n, step = hunt(alpha, beta).length, 1 + 1 / Fraction(alpha)
    verdicts = [run(alpha, [(m - i) * step for i in range(m)], beta=beta).verdict for m in range(1, n + 1)]
    assert verdicts == ["ok"] * (n - 1) + ["fail"]


def test_tens_of_thousands_of_steps_in_balls(cli, tmp_path):
    result = cli("hunt", "--alpha", "1", "--beta", "16/25", "--out", tmp_path / "c", "--json")
    assert (result.code, result.json["verdict"], result.json["arithmetic"]) == (5, "counterexample", "balls")
    assert 10_000 < result.json["cases"] <= 21_254
    assert cli("verify", tmp_path / "c").code == 0


def test_a_search_that_runs_out_of_budget(cli):
    result = cli("hunt", "--alpha", "1", "--beta", "16/25", "--max-length", "1000")
    assert result.code == 3
    assert "INCOMPLETE" in result.out


@pytest.mark.parametrize("target", ["2", "1", "0.9", "0.7", "0.55", "0.51"])
def test_a_market_below(target, tmp_path, cli):
    assert Fraction(1, 2) < tight_below(target, out=tmp_path / "c").ratio < Fraction(target)
    assert cli("verify", tmp_path / "c").code == 0


@pytest.mark.parametrize(("target", "why"), [("1/2", "main theorem"), ("-3", "main theorem"), ("0.5001", "size limit")])
def test_targets_that_get_an_explanation(target, why, cli):
    result = cli("tight", f"--below={target}")
    assert result.code == 2
    assert why in result.err
