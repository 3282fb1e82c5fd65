from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcheck.api import InputError, run
from exactcheck.inputs.numbers import parse_rational, parse_real
from tests import transcription as paper
from tests.support import KNOWN

RUNS = KNOWN["runs"] + KNOWN["runs_from_a_state"]


def words(case):
    start = ["--from", case["from"]] if "from" in case else []
    return ["run", "--alpha", case["alpha"], "--beta", case["beta"], "--ratios", case["ratios"], *start, "--json"]


def holds(recorded, value):
    low, high = recorded if isinstance(recorded, list) else (recorded, recorded)
    return Fraction(low) <= Fraction(value) <= Fraction(high) < Fraction(low) + Fraction(1, 10**25)


@pytest.mark.parametrize("balls", [[], ["--balls"]])
@pytest.mark.parametrize("case", RUNS, ids=lambda case: case["ratios"])
def test_known_answers(case, balls, cli):
    assert (cli(*words(case), *balls).code == 2) == (case.get("regular") is False)
    result = cli(*words(case), *balls, "--allow-irregular")
    assert (result.json["verdict"], result.code) == (case["verdict"], {"ok": 0, "fail": 5}[case["verdict"]])
    for key in {"steps", "short_steps"} & set(case):
        for step, expected in zip(result.json[key], case[key], strict=True):
            assert [step[field] for field in ("b", "t", "clear")] == [expected[field] for field in ("b", "t", "clear")]
            assert holds(step["y"], expected["y"])
            assert isinstance(step["y"], list) == bool(balls)
    for key in {"D", "K"} & set(case):
        assert holds(result.json["truncation"][key], case[key])


def spelled(ratios):
    return ["inf" if ratio is None else str(ratio) for ratio in ratios]


def random_case(random):
    def ratio():
        return None if random.random() < 0.1 else Fraction(random.randint(1, 8), random.choice((1, 2, 4, 20)))

    alpha, beta = Fraction(random.randint(0, 6), random.randint(1, 4)), Fraction(random.randint(1, 4), 4)
    return alpha, beta, [ratio() for _ in range(random.randint(1, 6))], ratio


def as_ending(failure):
    return "ok" if failure is None else (failure.reason, failure.b, failure.t)


def test_agrees_with_algorithm_1_and_equations_8_and_15():
    random, endings, orders = Random(1), set(), set()
    for _ in range(500):
        alpha, beta, ratios, _ = random_case(random)
        result = run(alpha, spelled(ratios), beta=beta, allow_irregular=True)
        assert (result.irregularity is None) == paper.is_regular(alpha, ratios)
        outputs = []
        for steps, failure, read in (
            (result.steps, result.failure, ratios),
            (result.short_steps, result.short_failure, ratios[1:]),
        ):
            expected, ending = paper.algorithm_1(alpha, beta, read)
            assert [(s.b, s.t, s.y, s.clear) for s in steps] == [step[:4] for step in expected]
            assert as_ending(failure) == ending
            endings.add(ending[0])
            outputs += [(steps[-1].y, [0, *read][steps[-1].t :])] if ending == "ok" else []
        assert result.order == (paper.order(*outputs) if len(outputs) == 2 else None)
        orders.add(result.order)
        stationary = len(ratios) > 1 and [step.t for step in result.steps[: len(ratios)]] == [0] * len(ratios)
        assert (paper.D_and_K(alpha, beta, ratios) if stationary else (None, None)) == (result.D, result.K)
    assert {"o", "virtual"} <= endings
    assert orders == {"dominated", "equal", "dominating", "incomparable", None}


def test_agrees_with_equation_6_from_any_state_and_balls_contain_it():
    random, seen = Random(2), set()
    for _ in range(600):
        alpha, beta, ratios, ratio = random_case(random)
        y, held = (
            Fraction(random.randint(1, 4), 4),
            [random.choice((0, ratio())), *(ratio() for _ in range(random.randint(0, 2)))],
        )
        options = {"beta": beta, "start": f"{y};{','.join(spelled(held))}", "allow_irregular": True}
        result, in_balls = (run(alpha, spelled(ratios), balls=balls, **options) for balls in (False, True))
        expected, ending = paper.algorithm_2(alpha, beta, y, held, ratios)
        assert [(s.b, s.t, s.y, s.clear, s.H if s.c0 is None else s.c0, s.c1) for s in result.steps] == expected
        assert as_ending(result.failure) == as_ending(in_balls.failure) == ending
        for step, ball in zip(result.steps, in_balls.steps, strict=True):
            assert (ball.t, ball.clear) == (step.t, step.clear)
            assert ball.y.low <= step.y <= ball.y.high
        seen |= {ending[0], *((step.H is None, step.clear) for step in result.steps)}
    assert seen == {"o", "virtual", "exhausted", (True, True), (False, True), (False, False)}


def test_an_interval_encloses_each_of_its_points():
    wide = run("1..21/20", "1..11/10,1", balls=True)
    for alpha, ratio in (("1", "1"), ("21/20", "11/10"), ("1.01", "1.05")):
        assert wide.steps[-1].y.low <= run(alpha, [ratio, "1"]).steps[-1].y <= wide.steps[-1].y.high


def test_precision_rises_by_itself():
    # At r = 1/√50 and α = √2, y is exactly 1. These ratios miss that by about 10^−200.
    for square, threshold in ((Fraction(1, 50) + Fraction(1, 10**200), 0), (Fraction(1, 50) - Fraction(1, 10**200), 1)):
        result = run("sqrt(2)", f"sqrt({square})", balls=True)
        assert (result.verdict, result.steps[-1].t) == ("ok", threshold)


@pytest.mark.parametrize(("alpha", "ratios"), [("sqrt(2)", "sqrt(1/50)"), ("1", "1/10..1"), ("1", "2..4,1")])
def test_what_cannot_be_decided_is_not_a_pass(alpha, ratios, cli):
    assert cli("run", "--alpha", alpha, "--ratios", ratios, "--balls", "--json").json["verdict"] == "undecided"
    result = cli("run", "--alpha", alpha, "--ratios", ratios, "--balls")
    assert result.code == 3
    assert "UNDECIDED" in result.out


def test_equal_phi_is_regular_in_balls():
    assert run("1/3", "25/3,13/3,1/3", balls=True).irregularity is None


def test_numbers_far_past_4300_digits(cli):
    y = cli("run", "--alpha", "1", "--ratios", "1e-9000,1", "--json").json["steps"][-1]["y"]
    assert len(y) > 18000
    assert cli("run", "--alpha", "1", "--ratios", "1e-9000,1").code == 0


@pytest.mark.parametrize(
    ("text", "name"),
    [(" 3 ", "3"), ("2 / 4", "1/2"), ("0.25", "1/4"), (".5", "1/2"), ("1E-3", "1/1000"), ("+1.e1", "10"),
     ("INF", "inf"), ("∞", "inf"), ("sqrt(9/4)", "3/2"), ("√2", "sqrt(2)"), ("Sqrt( 0.5 )", "sqrt(1/2)"),
     ("π", "pi"), ("1..1", "1")],
)  # fmt: skip
def test_numbers_as_typed(text, name):
    assert parse_real(text, "x", balls=True, intervals=True).name == name


@pytest.mark.parametrize(
    "text",
    ["", "1 2/5", "1/0", "1\0", "nan", "1e999999999", "0x10", "1_000", "2**3", "sqrt(-1)", "2..1", "1/2/3", "٣", 0.1],
)
def test_bad_numbers(text):
    with pytest.raises(InputError):
        parse_real(text, "x", balls=True, intervals=True)


@given(st.fractions(), st.text("0123456789./e-+ ()sqrtinf,", max_size=9))
def test_parsing_round_trips_and_never_crashes(value, junk):
    assert parse_rational(str(value), "x") == value
    try:
        name = parse_real(junk, "x", balls=True, intervals=True).name
    except InputError:
        return
    assert parse_real(name, "x", balls=True, intervals=True).name == name
