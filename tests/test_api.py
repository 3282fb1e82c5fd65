import copy
import doctest
import inspect
import itertools
import multiprocessing
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import flint
import gmpy2
import mpmath
import numpy
import pytest
import sympy

from exactcheck import api
from exactcheck.api import InputError
from exactcheck.inputs.arguments import CHECKS
from tests.support import ROOT

BUYER = [15, 25, 35]


class Index(list):
    name = None


class Series:
    """What we use of a pandas Series."""

    def __init__(self, data, index=None, name=None):
        self.data, self.name, self.index = data, name, range(len(data)) if index is None else Index(index)

    def __iter__(self):
        return iter(self.data)

    def items(self):
        return zip(self.index, self.data, strict=True)


class Frame(dict):
    columns, shape = property(list), None


def test_the_manuals_examples():
    result = doctest.testfile(
        str(ROOT / "docs" / "api.md"), module_relative=False, encoding="utf-8", optionflags=doctest.ELLIPSIS
    )
    assert result.attempted > 0 == result.failed


@pytest.mark.parametrize(
    ("seller", "options"),
    [
        ([10, 20, 30], {}),
        (range(10, 31, 10), {}),
        (numpy.array([10, 20, 30], dtype=numpy.uint8), {}),
        (numpy.array([10.0, 20.0, 30.0]).astype(str), {}),
        ([sympy.Rational(20, 2), Decimal("20.0"), flint.fmpq(30)], {}),
        ({numpy.int64(10): sympy.Rational(1, 3), "20": Fraction(gmpy2.mpq(1, 3)), gmpy2.mpz(30): "1/3"}, {}),
        (Series([10, 20, 30], name="cost"), {}),
        (sympy.Matrix([10, 20, 30]), {}),
        (Frame({0: [10, 20, 30]}), {"seller_columns": 0}),
        (Series([2, 2, 2], [10, 20, 30], "count"), {}),
        (Frame(n=[1, 1, 1], cost=[10, 20, 30]), {"seller_columns": "cost,n"}),
        ([10, None, 20, float("nan"), "NA", 30], {"skip_missing": True}),
        (numpy.ma.array([10, 20, 30, 40], mask=[0, 0, 0, 1]), {"skip_missing": True}),
        (["10,0", "20", 30], {"decimal_comma": True}),
        ([10, " unsold", 20, -99, 30], {"missing": "Unsold,-99"}),
        (Frame(cost=[30, 10, 20], cdf=[1, "1/3", "2/3"]), {"seller_columns": "cost,cdf"}),
    ],
)
def test_priors_as_programs_hold_them(seller, options):
    assert api.solve(seller, BUYER, **options).ratio == Fraction(20, 21)


@pytest.mark.parametrize(
    ("seller", "remedy"),
    [
        (Series([7, 1], [10, 11]), "tolist.*to_dict"),
        (Series([7, 1], [10, 11], "cost"), "tolist.*to_dict"),
        (Series([7, 1], name="count"), "tolist.*to_dict"),
        (sympy.Matrix([[10, 3], [20, 1]]), r"dict\(rows\)"),
        (([10, 20], [3, 1]), r"dict\(zip"),
        (Frame(cost=[1]), "seller_columns"),
        ([(10, 3), (20, 1)], r"dict\(rows\)"),
        (numpy.array([[10, 3], [20, 1]]), r"dict\(rows\)"),
        ([10, None], "skip_missing"),
        ([True], "an integer or a Fraction"),
        (b"seller.csv", "a file's path"),
        ({1: -1}, "negative"),
        ([], "no value"),
        (itertools.count(), "limit"),
    ],
)
def test_a_doubtful_prior_is_refused_with_the_remedy(seller, remedy):
    with pytest.raises(InputError, match=remedy):
        api.solve(seller, BUYER)


def test_named_priors():
    market = api.solve("uniform(0,1)", "uniform(0,1)", width=Fraction(1, 50))
    assert isinstance(market.ratio, api.Enclosure) and market.width_reached
    assert market.ratio.low < Fraction(27, 32) < market.ratio.high <= market.ratio.low + Fraction(1, 50)
    assert len(repr(market)) + len(repr(market.lower)) + len(repr(market.first_best)) < 10 * 80
    assert pickle.loads(pickle.dumps(market)) == market
    assert api.solve("{10: 1, 20: 1, 30: 1}", BUYER).ratio == Fraction(20, 21)


def test_a_number_that_is_also_another_columns_label_is_refused():
    frame = Frame({0: [1, 1, 1], 1: [10, 20, 30]})
    with pytest.raises(InputError, match=r"1 may mean either.*a string"):
        api.solve(frame, BUYER, seller_columns=1)
    assert api.solve(frame, BUYER, seller_columns="1").ratio == Fraction(20, 21)


FLOATS = [0.5, 1.0, numpy.float32(1), numpy.longdouble(1), gmpy2.mpfr(1), mpmath.mpf(1), sympy.Float(1)]


@pytest.mark.parametrize("number", FLOATS, ids=repr)
def test_every_binary_float_is_refused(number):
    for call in (lambda: api.run(number, "1"), lambda: api.solve([number], [2]), lambda: api.verify(jobs=number)):
        with pytest.raises(InputError, match=r"binary float.*Pass a string"):
            call()


def test_sympys_irrationals_and_the_order_of_ratios():
    result = api.run(sympy.sqrt(2), [sympy.sqrt(5) / 5, sympy.pi, sympy.oo], balls=True)
    assert (result.alpha, result.ratios) == ("sqrt(2)", ["sqrt(1/5)", "pi", "inf"])
    with pytest.raises(InputError, match="no order"):
        api.run(1, {2, 3})


# Calls that stop early, so that each argument can be spoiled in turn.
CALLS = {
    api.run: {"alpha": 1, "ratios": "2"},
    api.solve: {"seller": [1], "buyer": [2]},
    api.tight: {"alpha": 1, "c": 0},
    api.tight_below: {"target": "1/2"},
    api.hunt: {"alpha": 1, "beta": 1},
    api.certify: {"alpha": 1, "ratios": "2", "max_length": 1, "out": "c", "jobs": 0},
    api.prove: {"cover": 1, "alpha": "0..1"},
    api.referee: {"only": "absent"},
    api.verify: {"jobs": 0},
}
ODD = [
    *(None, True, -1, 10**5000, 0.5, float("nan"), 1j, Decimal("sNaN"), Fraction(1, 3), object(), int, ..., print),
    *(
        "",
        "x",
        "\0",
        "\ud800",
        "9" * 5000,
        "é" * 200,
        b"1",
        Path("a\0"),
        [],
        [[]],
        [None],
        [0.5],
        ("1", 2, 3),
        {1: None},
    ),
    *(numpy.array(3), numpy.zeros((2, 2)), numpy.array([]), numpy.ma.masked, numpy.timedelta64(1), numpy.int8),
    *(
        sympy.Symbol("a"),
        sympy.I,
        sympy.nan,
        sympy.Integer,
        flint.arb(1),
        api.Enclosure(2, 1),
        api.Enclosure(None, 0.5),
    ),
]


@pytest.mark.parametrize("function", CALLS, ids=lambda function: function.__name__)
@pytest.mark.filterwarnings("ignore:.* is not used with")
def test_no_argument_gives_a_traceback_or_names_a_flag(function, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    random, refused = Random(3), 0
    names = list(inspect.signature(function).parameters)
    assert set(names) <= set(CHECKS)
    for name, odd in itertools.product(names, ODD):
        spoiled = {name: odd} | ({random.choice(names): random.choice(ODD)} if random.random() < 0.2 else {})
        if any(spoiled.get(guard, 0) is None for guard in ("only", "jobs", "cover")):
            continue  # these would ask for the whole work
        if isinstance(spoiled.get("scheduler"), str):
            continue  # a test must not try an address that it did not set up
        if isinstance(spoiled.get("progress"), type):
            continue  # an error in the caller's own function is passed on
        paths = [spoiled.pop("paths", "shipped:cover-k1")] if function is api.verify else []
        try:
            function(*paths, **CALLS[function] | spoiled)
        except (InputError, api.Unfinished) as error:
            assert "--" not in str(error)
            refused += 1
    assert refused > len(names) * len(ODD) / 2


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        (lambda: api.run(1, "2", balls="no"), "True or False"),
        (lambda: api.run(1, 2), "a list, or a string"),
        (lambda: api.hunt(1, 1, max_length="3/2"), "whole number"),
        (lambda: api.hunt(1, api.tight(1, 1)), "low or high"),
        (lambda: api.verify([]), r"verify\(\*paths\)"),
        (lambda: api.verify(progress=True), "a function"),
        (lambda: api.solve([1], [2], out=3), "pathlib.Path"),
        (lambda: api.solve([1], [2], seller_columns=1), "for a file or a data frame"),
    ],
)
def test_a_wrong_argument_is_told_what_to_be(call, remedy):
    with pytest.raises(InputError, match=remedy):
        call()


def exact(number):
    return api.run(1, "2,1/20").D * 4 * Fraction(number)


def test_results_format_as_floats_do():
    parts = [
        ["", "", "<", ">", "^", "=", "*<", "0=", "0>", "é^", "_="],
        *(["", "+", "-", " "], ["", "z"], ["", "", "#"], ["", "0"], ["", "1", "8", "9", "12", "31"], ["", ",", "_"]),
        ["", ".0", ".1", ".3", ".15", ".20", ".60"],
        ["", *"eEfFgGn%"],
    ]
    random, one, compared = Random(4), exact(1), 0
    for _ in range(5000):
        # A float holds such a number exactly, and a hundred times it too.
        number = random.choice([0, 1, 999_999, random.randint(-(10**6), 10**6)]) * 2.0 ** random.randint(-40, 40)
        *layout, precision, style = map(random.choice, parts)
        spec = "".join([*layout, precision, style])
        if style == "n" and layout[-1]:
            with pytest.raises(ValueError, match="Invalid format"):
                format(one, spec)
        elif precision or style:
            assert format(one * Fraction(number), spec) == format(number, spec), (number, spec)
            compared += 1
    assert compared > 4000


@pytest.mark.parametrize(
    ("number", "spec", "text"),
    [
        ("47/16", "", "47/16"),
        ("47/16", "+", "+47/16"),
        ("-1234567/1000", ",", "-1,234,567/1,000"),
        ("-1/3", "*=7", "-***1/3"),
        ("-1/3", "07", "-0001/3"),
        ("1/3", "6", "   1/3"),
        ("2", "#", "2/1"),
        ("10000/3", "_.20f", "3_333.33333333333333333333"),
        ("1/3", ".7_f", "0.333_333_3"),
        ("3/20", ".1f", "0.2"),
        ("1e400", ".2e", "1.00e+400"),
        ("-1e-5000", "z.2f", "0.00"),
    ],
)
def test_formats_that_no_float_could_give(number, spec, text):
    assert format(exact(number), spec) == text


def test_an_enclosure_is_formatted_outwards():
    enclosure = api.Enclosure(exact("-1/3"), exact("10000/3"))
    assert f"{enclosure:+,} {enclosure:_.2f}" == "[-1/3, +10,000/3] [-0.34, 3_333.34]"
    assert f"{enclosure:.2g} {enclosure:.0%}" == "[-0.34, 3.4e+03] [-34%, 333334%]"
    for spec in ("d", "x", ".f", "5.2q"):
        with pytest.raises(ValueError, match="Invalid format"):
            format(enclosure, spec)


def test_every_result_prints_in_a_few_lines(tmp_path):
    long = "1/" + "7" * 900
    market, run = api.solve([long, *range(1000)], range(1000)), api.run(long, ["2"] * 30)
    certified = api.certify(1, "1,2,3", 4, tmp_path / "c", jobs=1)
    verified = api.verify("shipped:market-below-0.55", "shipped:cover-k1", jobs=1)
    results = [market, market.sellers[1], market.read, run, run.steps[-1], certified, verified, *verified.certificates]
    results += [api.tight_below("0.55"), api.tight(1, long), api.hunt(long, "1/2"), api.prove(cover=1)]
    for result in [*results, api.Enclosure(run.steps[-1].y, 1)]:
        assert str(result) == repr(result) == f"{result}"
        assert len(repr(result)) < 8 * 80
    assert "sellers=<1,001 items>" in repr(market)
    assert "verdict='valid'" in repr(verified)
    assert inspect.signature(api.referee).return_annotation.__repr__ is type(run).__repr__


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: api.prove(alpha="garbage"), "alpha: 'garbage' is not a number"),
        (lambda: api.prove(alpha="2..1"), "ends before it begins"),
        (lambda: api.run(1, api.solve([1], [2]).sellers), "^ratios, entry 1 must be"),
        (lambda: api.run("pi", "2"), "^alpha: 'pi' .* needs balls=True$"),
        (lambda: api.run("--beta", "2"), "^alpha: '--beta' is not"),
        (lambda: api.run(1, "2", start="x"), "^start takes"),
        (lambda: api.run(1, "9,1/9"), "allow_irregular=True"),
        (lambda: api.tight("1..2", 1), "needs run with balls=True"),
        (lambda: api.tight_below("x"), "^target: "),
        (lambda: api.certify(1, "1,2,3,4,5,6,7,8,9", 99, "c"), r"max_length=\d+ is the most"),
        (lambda: api.verify("shipped:absent"), "they are the folders in"),
        (lambda: api.verify(signers="x"), "signers takes"),
        (lambda: api.verify(ROOT / "certificates" / "coq"), "which coq=True checks"),
        (lambda: api.solve([1], [2], width=0), "^width must be positive"),
        (lambda: api.solve("uniform", [2], seller_columns=1), "^seller_columns"),
        (lambda: api.solve([None], [1]), "skip_missing=True leaves"),
        (lambda: api.solve(Frame(a=[1]), [1]), r"seller_columns='VALUE\[,WEIGHT\]'$"),
    ],
)
def test_errors_are_in_the_words_of_the_api(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_the_advice_of_a_note_or_an_error_can_be_followed(tmp_path):
    (path := tmp_path / "p.csv").write_text("cost,p\n10,3\n-99,2\n20,3\nUnsold,1\n30,3\n")
    with pytest.raises(InputError, match=r"missing='Unsold'$"):
        api.solve(path, BUYER)
    with pytest.raises(InputError, match="seller_columns='1,2' if"):
        api.solve(path, BUYER, missing="Unsold")
    assert api.solve(path, BUYER, missing="Unsold", seller_columns="1,2").notes[0].endswith("missing='unsold,-99'")
    assert api.solve(path, BUYER, missing=["Unsold", -99], seller_columns="1,2").ratio == Fraction(20, 21)


def test_a_users_text_is_never_rewritten(tmp_path):
    (path := tmp_path / "bids --width 3 cm.csv").write_text("cost\n1\n--missing 2\n3\n")
    with pytest.raises(InputError, match=r"bids --width 3 cm\.csv.*'--missing 2'"):
        api.solve(path, [5])
    with pytest.raises(InputError, match=r"^run the same command --jobs 2 does not exist"):
        api.verify("run the same command --jobs 2")


def test_the_command_line_warns_as_the_api_does(cli):
    result = cli("solve", "{1: 1}", "{2: 1}", "--key", "absent", "--json")
    assert (result.code, "warning: --key is not used without --out" in result.err) == (0, True)
    assert cli("solve", "{1: 1}", "{2: 1}").err == ""


def test_an_argument_that_has_no_effect_gets_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="key is not used without out"):
        assert api.solve([1], [2], key=tmp_path / "absent").public_key is None
    with pytest.warns(UserWarning, match="alpha is not used without cover"), pytest.raises(ZeroDivisionError):
        api.prove(alpha="1..2", progress=lambda done, total: total / done)  # This stops the work as it begins.
    with pytest.warns(UserWarning, match="jobs is not used with scheduler"), pytest.raises(InputError, match="alpha"):
        api.certify("x", "2", 1, tmp_path / "c", jobs=1, scheduler="never reached")
    with pytest.warns(UserWarning, match="progress is not used without coq"), pytest.raises(InputError, match="absent"):
        api.referee(only="absent", progress=print)


def test_results_still_behave_as_gmpy2s_rationals():
    K, plain = api.run(1, "2,1/20").K, gmpy2.mpq(47, 16)
    assert isinstance(K, gmpy2.mpq) and isinstance(K, Fraction)
    assert (K, hash(K), repr(K), K.digits(2), gmpy2.numer(K)) == (plain, hash(plain), repr(plain), plain.digits(2), 47)
    for other in (2, Fraction(1, 3), gmpy2.mpq(1, 3), 0.5):
        assert (K + other, other - K, other / K, other > K) == (plain + other, other - plain, other / plain, False)
    assert (type(K + 0.5), type(round(K))) == (gmpy2.mpfr, gmpy2.mpz)
    assert Fraction(K) + plain == 2 * plain
    assert sympy.sympify(K) == sympy.Rational(47, 16)
    long = api.run(1, "1e-9000,1").steps[-1].y
    assert len(str(long)) > len(str(long.numerator)) > 4300


def test_results_can_be_passed_back_and_pickled():
    market, run = api.solve([10, 20, 30], BUYER), api.run(1, "2,1/20")
    assert api.solve(market.sellers, market.buyers).ratio == market.ratio
    assert api.run(Fraction(run.D), [run.K]).alpha == "1/4"
    assert api.run(1, "2", beta=market.guarantee, balls=True).verdict == "ok"
    for result in (market, run, api.tight(1, 1), api.hunt(1, 1), api.solve):
        assert pickle.loads(pickle.dumps(result)) == result == copy.deepcopy(result)
    assert pickle.loads(pickle.dumps(api.verify("shipped:proof-residual", jobs=1))).verdict == "valid"
    assert f"{pickle.loads(pickle.dumps(market)).ratio:.4f}" == "0.9524"


def test_threads_do_not_disturb_one_anothers_precision():
    def run(_):
        return api.run("sqrt(2)", f"sqrt({Fraction(1, 50) + Fraction(1, 10**200)})", balls=True)

    alone, interval = run(0), sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(run, range(40))) == [alone] * 40
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore:.*multi-threaded")
def test_a_process_forked_during_a_call_can_make_its_own():
    inside, release = threading.Event(), threading.Event()

    def slow_ratios():
        yield api.run(1, "2,1/20").K  # a call within a call
        inside.set()
        release.wait(30)

    thread = threading.Thread(target=api.run, args=(1, slow_ratios()))
    thread.start()
    child = multiprocessing.get_context("fork").Process(target=api.run, args=(1, "2"), daemon=True)
    try:
        assert inside.wait(30)
        child.start()
        child.join(20)
    finally:
        release.set()
        thread.join()
    assert child.exitcode == 0
