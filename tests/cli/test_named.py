"""`solve` with priors that are typed, and `show` on the markets that it writes."""

import json
import re
import shlex
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from random import Random
from statistics import NormalDist
from xml.etree import ElementTree

import pytest
from scipy import stats

from exactcheck import api
from exactcheck.errors import Unfinished
from exactcheck.produce import markets
from exactcheck.trade import narrowing
from tests.support import ROOT, contents

COARSE = ("--width", "1/10")
SELLER, BUYER = "{0: 7/10, 1: 1/10, 2: 1/5}", "{1: 1/3, 3: 2/3}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def small_markets(monkeypatch):
    monkeypatch.setattr(narrowing, "MAX_ROUNDED_POINTS", narrowing.FIRST_POINTS)


def ends(pair):
    return tuple(map(Fraction, pair))


def test_two_uniform_priors(cli, small_markets):
    result = cli("solve", "uniform", "uniform", "--json")
    low, high = ends(result.json["ratio"])
    assert (result.code, result.json["width_reached"]) == (0, True)
    assert low <= Fraction(27, 32) <= high <= low + Fraction(1, 10_000)
    assert (result.json["width"], result.json["obstacle"]) == ("1/100", None)
    coarse_low, coarse_high = ends(result.json["rounded_ratio"])
    assert coarse_low == Fraction(result.json["lower"]["second_best"]) / Fraction(result.json["upper"]["first_best"])
    assert coarse_low < low < high < coarse_high
    finite = cli("solve", SELLER, BUYER, "--json").json
    meaningful = {key for key in finite if result.json[key] is not None}
    assert meaningful == {"first_best", "second_best", "ratio", "notes", "read"}


def test_printed_enclosures_are_rounded_outwards(cli):
    words = ("solve", "beta(2,3)", "exponential(2)", *COARSE)
    exact, text = cli(*words, "--json").json, cli(*words).text
    printed = re.findall(r"\[([\d.]+), ([\d.]+)\]", text)
    for key, shown in zip(("first_best", "second_best", "ratio", "rounded_ratio"), printed, strict=True):
        assert ends(shown)[0] < ends(exact[key])[0] < ends(exact[key])[1] < ends(shown)[1]
    assert "caps the values" in text
    assert "Neither the kernel nor Coq has checked that they enclose your market, or the enclosures at the top" in text


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        (" Uniform ( -1 , 1/2 ) ", "uniform(-1,1/2)"),
        ("UNIFORM", "uniform(0,1)"),
        ("uniform[0, 2]", "uniform(0,2)"),
        ("Equal Revenue(h=10)", "equal-revenue(10)"),
        ("log_normal(mu = −1, sigma = .5)", "lognormal(−1,.5)"),
        ("Section 6(1, 1E-1)", "section6(1,1E-1)"),
        ("lognormal(σ=1/2, μ=-1,)", "lognormal(-1,1/2)"),
        ("beta(beta=3, alpha=2)", "beta(2,3)"),
        ("'uniform(–1, 50%)'", "uniform(–1,50%)"),
    ],
)
def test_case_and_spacing_do_not_matter(typed, name, cli):
    assert cli("solve", typed, "{-9: 1}", "--json").json["named"] == {"seller": name, "buyer": None}


@pytest.mark.parametrize(
    "typed", ["-uniform(0,1)", "-uniform(0, 1)", "-uniform", "−uniform", "-1*uniform", "-2/2+uniform"]
)
def test_a_leading_minus_is_neither_dropped_nor_a_flag(typed, cli):
    """On [−1, 0] a seller's mean is −1/2, and a buyer gains 1/2 from a seller at −1."""
    for words in (typed, "{0: 1}", *COARSE), ("{-1: 1}", *COARSE, typed):
        assert cli("solve", *words, "--json").json["first_best"] == ["1/2", "1/2"]


@pytest.mark.parametrize(
    ("typed", "why"),
    [
        ("gamma(2,1)", "neither a file nor a known prior"),
        ("1/2*N(0,1)", "neither a file nor a known prior"),
        ("uniform(0,1", "expected numbers and a closing ) at '0,1'"),
        ("1/2*uniform(0,1)+1/2*uniform(2,3)", "Mixtures, sums and quotients are not supported"),
        ("1/uniform", "Mixtures, sums and quotients are not supported"),
        ("0*uniform", "scales a prior by zero"),
        ("uniform/0", "divides by zero"),
        ("10 beta(2,2)", "expected one of + - * / or nothing more at 'beta(2,2)'"),
        ("uniform(0,1)^2", "at '^2'"),
        ("uniform-(0,1)", "expected a closing bracket at ',1)'"),
        ("np.random.normal(0,1)", "expected a number or a known prior at 'np."),
        ("uniform(-a=0,b=1)", "has no parameter '-a'"),
        ("(" * 500 + "uniform", "past the limit of 30"),
        ("truncated(uniform,2,3)", "leaves no interval"),
        ("truncated(uniform,1,0)", "leaves no interval"),
        ("truncated(normal(0,1),50,inf)", "below 2^-1024"),
        ("truncated(normal(0,1),inf,0)", "is not a number"),
        ("truncated(normal(0,1),0)", "truncated takes a and b"),
        ("truncated(3,0,1)*uniform", "truncated takes a named prior"),
        ("normal(0,0)", "needs sigma > 0"),
        ("pareto(0)", "needs shape > 0"),
        ("__import__('os')", "neither a file nor a known prior"),
        ("beta", "takes a and b"),
        ("exponential(0,5)", "Write decimals with a point"),
        ("exponential(scale=2)", "has no parameter 'scale'"),
        ("uniform(0, a=1)", "is given a twice"),
        ("uniform(50%, 1/2)", "needs a < b"),
        ("uniform(1,1)", "needs a < b"),
        ("uniform(0,inf)", "is not a number"),
        ("uniform(0,2**3)", "is not a number"),
        ("beta(0,1)", "needs 0 < a"),
        ("beta(1,1e9)", "≤ 1000"),
        ("exponential(-1)", "needs rate > 0"),
        ("exponential(1e-9999)", "limit of 100 digits"),
        ("lognormal(1e30,1)", "|mu| ≤ 100"),
        ("lognormal(0,0)", "0 < sigma"),
        ("equal-revenue(1)", "needs h > 1"),
        ("section6(9,0)", "needs alpha, c > 0"),
    ],
)
def test_a_wrong_name_or_parameter_gets_the_list(typed, why, cli):
    result = cli("solve", "uniform", typed)
    assert (result.code, why in result.text) == (2, True)
    assert "equal-revenue(h), section6(alpha,c)" in result.text


@pytest.mark.parametrize(
    ("typed", "takes", "is_comma"),
    [
        ("beta(2,2,0,10)", "beta takes a and b", False),
        ("exponential(1,loc=1)", "exponential takes rate", False),
        ("pareto(3,1)", "pareto takes shape", False),
        ("uniform(0,1,000)", "uniform takes a and b", True),
        ("normal(1,5, 2)", "normal takes mu and sigma", True),
    ],
)
def test_too_many_parameters_are_blamed_on_a_comma_only_if_that_is_likely(typed, takes, is_comma, cli):
    text = cli("solve", typed, "uniform").text
    assert (takes in text, "with a point" in text) == (True, is_comma)


@pytest.mark.parametrize("foreign", [stats.norm(0, 1), stats.uniform, stats.binom(3, 0.5), NormalDist(), lambda x: x])
def test_another_librarys_distribution_is_pointed_to_the_named_priors(foreign):
    with pytest.raises(api.InputError, match=r"buyer: .* named prior .*normal\(mu,sigma\)"):
        api.solve("uniform", foreign)


@pytest.mark.parametrize(
    ("words", "why"),
    [
        (["{0: 1", BUYER], "does not end in a closing brace"),
        (["{0:", "7/10,", "1:", "3/10}", BUYER], "unless it is in quotes"),
        (["0:7/10", "1:3/10", "0:1", "1:1"], "unless it is in quotes"),
        ([SELLER, BUYER, "--missing", "-,-99"], "--missing=-99,-98"),
        (["{0: 1}+1", BUYER], "only a named prior can be shifted"),
        (["{5': 1}", BUYER], "not a number"),
        (["uniform", "pareto(1)"], "the first best is infinite"),
        (["9 - pareto(1/2)", BUYER], "the seller '9 - pareto(1/2)' has the mean -∞"),
        (["uniform", "truncated(pareto(1),2,inf)"], "the first best is infinite"),
        (["data/uniform", BUYER], "No such file"),
        (["{}", BUYER], "holds no value"),
        (["{0,5: 1}", BUYER], "entry 1: '0' is not VALUE: WEIGHT"),
        (["{0: 1, 0.0: 2}", BUYER], "comes twice"),
        (["{0: 1, 1: -1}", BUYER], "entry 2: the weight -1 is negative"),
        (["{0: x}", BUYER], "not a number"),
        (["uniform(1).csv", BUYER], "No such file"),
        (["uniform", BUYER, "--seller-columns", "1"], "is for a file"),
        (["uniform", BUYER, "--buyer-columns", "1"], "is for a file"),
        ([SELLER, "uniform", "--csv", "m.csv"], "the buyer is continuous"),
        (["uniform", "uniform", "--width", "0"], "must be positive"),
        ([SELLER, BUYER, "--width", "narrow"], "not a number"),
    ],
)
def test_a_refusal_writes_nothing(words, why, cli):
    result = cli("solve", *words, "--out", "c")
    assert (result.code, why in result.text, list(Path().iterdir())) == (2, True, [])


def test_a_finite_prior_is_typed_as_the_report_prints_it(cli):
    assert cli("solve", SELLER, BUYER, "--json").json["ratio"] == "170/171"
    assert cli("solve", '{"0": 70%, "1": 10 %, "2": 0.2}', BUYER, "--json").json["ratio"] == "170/171"
    text = cli("solve", "{−1.5:1,0.25:3,}", BUYER).text
    assert ("2 values from -1.5 to 0.25" in text, "--missing" in text) == (True, False)


def test_an_existing_file_wins(cli):
    Path("uniform").write_text("value\n1\n")
    Path("beta(1,1)").mkdir()
    Path("data").mkdir()
    assert "it is a folder" in cli("solve", "data", "uniform").err
    assert cli("solve", "{0: 1}", "uniform", "--json").json["first_best"] == "1"
    assert cli("solve", "{0: 1}", "beta(1,1)", *COARSE, "--json").json["named"]["buyer"] == "beta(1,1)"


def test_a_file_beside_a_named_prior(cli):
    Path("s.csv").write_text("id,cost\n1,0.5\n2,NA\n")
    words = ("solve", "s.csv", "uniform", "--seller-columns", "cost", "--skip-missing", *COARSE)
    result = cli(*words, "--json").json
    low, high = ends(result["second_best"])
    assert low <= Fraction(1, 8) <= high
    assert (result["read"]["seller"]["rows_dropped"], result["read"]["buyer"]) == (1, None)
    assert "1 row used, 1 dropped" in cli(*words).text


def test_no_gains_from_trade(cli):
    result = cli("solve", "uniform(2,3)", "uniform", "--svg", "x.svg", "--json")
    assert (result.code, result.json["first_best"], result.json["ratio"]) == (0, ["0", "0"], None)
    assert "no gains from trade" in cli("solve", "uniform(2,3)", "uniform").text


@pytest.fixture
def few_points(small_markets, monkeypatch):
    monkeypatch.setattr(narrowing, "MAX_POINTS", 1500)
    monkeypatch.setattr(narrowing, "COARSE_POINTS", 0)


def test_a_width_out_of_reach_is_seen_at_once_and_the_advice_works(cli, few_points):
    result = cli("solve", "uniform", "uniform", "--width", "1e-9", "--json")
    low, high = ends(result.json["ratio"])
    assert (result.code, result.json["width_reached"], "1e-9 is out of reach" in result.err) == (3, False, True)
    assert low <= Fraction(27, 32) <= high
    advice = re.search(r"--width (\S+) should be within reach", result.text)[1]
    assert Fraction(advice) < high - low  # So the work was not done first.
    assert cli("solve", "uniform", "uniform", "--width", advice).code == 0
    assert f"width='{advice}'" in api.solve("uniform", "uniform", width="1e-400").obstacle


def test_missing_the_aim_is_no_failure(cli, few_points):
    result = cli("solve", *["section6(9,1/1000)"] * 2, "--json")
    low, high = ends(result.json["ratio"])
    assert (result.code, result.json["width_reached"], Fraction(1, 10_000) < high - low) == (0, True, True)


@pytest.mark.parametrize("seller", ["uniform(800,801)", "uniform(1e50,2e50)", "uniform(705,706)"])
def test_gains_that_are_too_rare_are_not_blamed_on_the_grid(seller, cli, small_markets):
    result = cli("solve", seller, "exponential(1)", "--json")
    assert (result.code, "below 2^-1024" in result.err, "grid" in result.err) == (3, True, False)


def test_a_finite_priors_probabilities_have_no_floor(cli, small_markets):
    assert cli("solve", "{0: 1e-400, 1/2: 1e-400, 5: 1}", "uniform", "--width", "1e-5").code == 0


@pytest.mark.parametrize(
    ("seller", "buyer", "is_one"),
    [
        ("uniform(0,1)", "uniform(2,3)", True),
        ("-exponential(1)", "exponential(1)", True),
        ("normal(0,1)", "{1: 1}", True),
        ("{0: 1, 1: 1, 3: 1}", "uniform(1,3)", True),
        ("{800: 1}", "exponential(1)", True),
        ("uniform(0,1)", "uniform(0.9,1.1)", False),
        ("{0: 1, 1: 1}", "exponential(1)", False),
    ],
)
def test_the_ratio_is_exactly_1_if_a_posted_price_makes_every_good_trade(seller, buyer, is_one):
    market = api.solve(seller, buyer, width="1/20")
    assert (market.ratio == (1, 1), market.first_best == market.second_best) == (is_one, is_one)


@pytest.mark.parametrize("spoiled", ["lower", "upper"])
def test_the_kernel_checks_both_markets(spoiled, monkeypatch):
    def narrow(*arguments):
        narrowed = narrowing.narrow(*arguments)
        market = getattr(narrowed.bracket, spoiled)
        wrong = replace(market, second_best=market.first_best)
        return narrowed._replace(bracket=narrowed.bracket._replace(**{spoiled: wrong}))

    monkeypatch.setattr(markets, "narrow", narrow)
    with pytest.raises(Unfinished, match="the kernel does not accept"):
        api.solve("uniform", "uniform", width="1/10")


def test_the_api_gives_enclosures_and_progress(small_markets):
    calls = []
    market = api.solve("uniform(0,1)", {1: 1, "1/2": 1}, width="0.5%", progress=lambda *call: calls.append(call))
    assert all(isinstance(x, api.Enclosure) for x in (market.first_best, market.second_best, market.ratio))
    assert market.first_best.low <= Fraction(5, 16) <= market.first_best.high
    assert (market.width, calls) == (Fraction(1, 200), sorted(calls))
    assert [done < total for done, total in calls] == [True] * (len(calls) - 1) + [False]


def test_finite_priors_give_progress_too():
    calls = []
    api.solve(SELLER, BUYER, progress=lambda *call: calls.append(call))
    assert calls == [(done, 3) for done in range(4)]


def test_the_two_certificates_are_ordinary_markets(cli):
    result = cli("solve", "uniform", "lognormal(0,1)", *COARSE, "--out", "c", "--json").json
    assert cli("verify", "c", "--jobs", "1").code == 0
    lower, upper = (contents(Path("c", name)).claim for name in ("lower", "upper"))
    assert (lower["second_best"], upper["first_best"]) == (
        result["lower"]["second_best"],
        result["upper"]["first_best"],
    )
    assert Fraction(lower["second_best"]) <= Fraction(result["second_best"][0])
    assert Fraction(result["first_best"][1]) <= Fraction(upper["first_best"]) + Fraction(result["tail"])
    assert ["bracket nothing" in note for note in result["notes"]] == [True]
    assert cli("solve", "uniform", "uniform", "--out", "c").code == 2


@pytest.mark.parametrize("prior", ["1 - normal(0,1)", "section6(9,1e-6)"])
def test_the_picture_names_the_priors(prior, cli):
    cli("solve", prior, prior, "--width", "1/2", "--svg", "x.svg")
    text = " ".join(ElementTree.parse("x.svg").getroot().itertext())
    assert (text.count(prior), "SB/FB: [" in text) == (2, True)


def test_show_describes_a_markets_priors(cli):
    cli("solve", SELLER, BUYER, "--out", "c")
    assert "seller 3 values from 0 to 2, mean 0.5" in cli("show", "c").text
    buyer = cli("show", "c", "--json").json["priors"]["buyer"]
    assert buyer == {"types": 2, "lowest": "1", "highest": "3", "mean": "7/3"}
    assert "ratio SB/FB ≈0.549988490961, exactly 358201552764" in cli("show", "shipped:market-below-0.55").text


def test_the_priors_that_show_writes_give_the_same_certificate(cli):
    random = Random(5)
    numbers = ["1", "2", "3", "6", "-99", "2021", "2022", "1.125", "2.375", "1/3", "1e40", "1e-40", "1200", "0"]
    certificates = [ROOT / "certificates" / "market-below-0.55"]
    for n in range(12):
        priors = ({v: random.randint(1, 3) for v in random.sample(numbers, random.randint(1, 4))} for _ in range(2))
        api.solve(*priors, out=f"random-{n}")
        certificates.append(Path(f"random-{n}"))
    for n, certificate in enumerate(certificates):
        assert cli("show", certificate, "--priors", f"p{n}").code == 0
        assert cli("solve", f"p{n}/seller.csv", f"p{n}/buyer.csv", "--out", f"again-{n}").code == 0
        assert contents(Path(f"again-{n}")) == contents(certificate)


def test_show_replaces_no_file_and_writes_only_a_markets_priors(cli):
    Path("buyer.csv").write_text("mine")
    assert "it exists" in cli("show", "shipped:market-below-0.55", "--priors", ".").err
    assert "as a folder" in cli("show", "shipped:market-below-0.55", "--priors", "buyer.csv").err
    assert cli("show", "shipped:alpha-1", "--priors", "p").code == 2
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"buyer.csv": "mine"}


def test_show_does_not_pass_on_priors_that_the_kernel_rejects(cli, signing):
    cli("solve", SELLER, BUYER, "--out", "c")
    given = contents(Path("c"))
    records = given.records
    records[1] = json.dumps(json.loads(records[1]) | {"value": "-1"}, separators=(",", ":"))
    result = cli("show", signing.write(Path("forged"), given.but(shards=[records])), "--priors", "p", "--json")
    assert (result.code, result.json["priors"], Path("p").exists()) == (1, None, False)


def test_the_example_in_the_manual(cli):
    page = (ROOT / "docs" / "distributions.md").read_text(encoding="utf-8")
    command, output = re.search(r"```console\n\$ exactcheck (.*?)\n…\n(.*?)…\n```", page, re.DOTALL).groups()
    assert output in cli(*shlex.split(command)).out


def test_a_truncation_far_in_the_tail(cli):
    """The exponential forgets its past, so this is uniform(0,1) against exponential(1), shifted."""
    far = cli("solve", "uniform(700,701)", "truncated(exponential(1),700,inf)", "--width", "1/20", "--json")
    near = cli("solve", "uniform(0,1)", "exponential(1)", "--width", "1/20", "--json")
    lows, highs = zip(*(map(Fraction, result.json["ratio"]) for result in (far, near)), strict=True)
    assert (far.code, max(lows) <= min(highs)) == (0, True)
    assert cli("solve", "uniform(1000,1001)", "truncated(exponential(1),700,inf)", "--width", "1/20").code == 0
