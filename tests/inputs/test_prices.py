"""Currencies, separators, and advice that can be pasted."""

import ast
import csv
import io
import re
import shlex
from fractions import Fraction
from random import Random

import pytest
import scipy.stats

from exactcheck import api
from exactcheck.inputs.priors import read_prior


@pytest.fixture
def path(tmp_path):
    return tmp_path / "p.csv"


def read(path, content, columns=None, **options):
    path.write_text(content, encoding="utf-8")
    return read_prior(path, "seller", columns, **options)


@pytest.mark.parametrize(
    ("content", "columns", "values"),
    [
        ("a;R$ 25,50\nb;R$ 12,90", "2", "25.5 12.9"),
        ("Prices, spring 2026\nFlat 1, Main St;R$ 25,50\nFlat 2, Main St;R$ 12,90", "2", "25.5 12.9"),
        ("item\tprice\na\t₹1,250.00\nb\t₹2,100.00", "2", "1250 2100"),
        ("item\tprice\na\tRs. 1,25,000\nb\tRs.10", None, "125000 10"),
        ("price\n₹1,250.00\n₹750.00", None, "1250 750"),
        ("1 250 kr\n2 100 kr", "1", "1250 2100"),
        ("12,50 zł\n7,25 zł", "1", "12.5 7.25"),
        ("1,1 250 kr\n2,2 100 kr", "2", "1250 2100"),
        ("item;price\na;R$ 10\nb;R$ 20", None, "10 20"),
        ("item;price\na;₹10\nb;₹20", None, "10 20"),
        ("item;price\na;10 EUR\nb;20", None, "10 20"),
        ("price\n-10 Kr.\n20 kr", None, "-10 20"),
        ("Item 1,50\nItem 2,30", "2", "50 30"),
        ("Al 1,50\nBo 2,30", "2", "1.5 2.3"),
        ("10,a;b\n20,c;d", "1", "10 20"),
        ("price,ratings\n10,4;5\n20,3;1", "1", "10 20"),
        ("EUR 10\nEUR 20", "2", "10 20"),
        ("Al 10 EUR\nBo 20 EUR", "2", "10 20"),
        ("price currency\n10 EUR\n20 EUR", "price", "10 20"),
        ("Survey\nname,USD 2020\nAl,10\nBo,20", "2", "10 20"),
        ("Al,USD 2020\nBo,USD 20", "2", "2020 20"),
        ("room,price\nRM 101,10\nRM 102,20", None, "10 20"),
        ("price unit\n10 kg\n20 kg", "1", "10 20"),
        ("R1,10\nR2,20", "2", "10 20"),
    ],
)
def test_a_price_is_read_whole(content, columns, values, path):
    assert set(read(path, content, columns).prior) == set(map(Fraction, values.split()))


@pytest.mark.parametrize(
    ("content", "columns", "why"),
    [
        ("a;XYZ 25,50\nb;XYZ 12,90", "2", "no row of numbers"),
        ("price\n5\n10k", None, "'10k' is not a number"),
        ("price\n5\n10 M€", None, "'10 M€' is not a number"),
        ("price\n5\n10 M$", None, "not a number"),
        ("price\n5\n10 ft", None, "not a number"),
        ("10 k\n2 M", "1", "'10 k' may be one cell"),
        ("10 dozen\n20 dozen", "1", "may be one cell"),
        ("$1,250/mo\n$2,100/mo", "1", "may be one cell"),
        ("1 250 Ks\n2 100 Ks", "1", "'1 250' may be one cell"),
        ("a 1 250 kr\nb 2 100 kr", "2", "'1 250' may be one cell"),
        ("a,$750\nb,$1,250", "2", "line 2: .* may be one cell"),
        ("a,$1,250.00\nb,$2,100.00", "2", "line 1: .* may be one cell"),
        ("R$ 25,50\nR$ 12,90", None, "ambiguous.*--decimal-comma"),
        ("price\nRp 25.000", None, "ambiguous.*--decimal-comma"),
        ("10 EUR\n20 USD", "1", "line 2: .* another currency"),
        ("price\n$10\nR$10", None, "another currency"),
        ('item,price\nchair,10\n",20\n",30', None, "line 3: .*ditto"),
        ('price;item\n10;chair\n20;"\n30;lamp\n40;"\n', None, "line 3: .*ditto"),
        ('item,shop,price,year\nchair,A,10,2020\n",",20,2021', "price", "line 3: .*ditto"),
    ],
)
def test_a_number_is_never_cut_out_of_a_cell(content, columns, why, path):
    with pytest.raises(api.InputError, match=why):
        read(path, content, columns)


def test_a_title_with_a_comma_does_not_split_decimals(path):
    assert list(read(path, "Price, EUR\n12,50\n7,25", decimal_comma=True).prior) == [7.25, 12.5]


def test_two_cells_that_could_be_one_number_get_a_note(path):
    assert "'2 100' was read as two cells" in read(path, "a 1 250\nb 2 100", "2").notes[0]


def test_a_note_names_the_lines_that_quotation_marks_join(path):
    content = 'item,price\n"big,10\nnail 5",20\nlamp,30\n"a,1\nb,2\nc",40'
    assert read(path, content, "price").notes[0].endswith("2 rows: 2-3, 5-7")


CURRENCIES = ["€{}", "{} €", "₹{}", "R$ {}", "US${}", "{} kr", "kr. {}", "{} EUR", "EUR{}", "CHF {}", "{} zł", "{}円"]


def test_another_currency_leaves_the_prior_the_same(path):
    random = Random(5)
    for _ in range(200):
        separator, (point, gap) = random.choice(",;\t| "), random.choice([".,", ",.", ", ", ".'", (".", ""), (",", "")])
        cents = random.sample(range(100, random.choice([10**4, 10**7])), random.randint(2, 4))
        amounts = [f"{cent // 100:,}".replace(",", gap) + f"{point}{cent % 100:02}" for cent in cents]
        labels = random.sample(["a", "big chair", "Smith, J", "7", "A7"], k=len(cents))
        header, order = [("item", "price")] * random.randint(0, 1), random.choice([1, -1])
        for currency in "${}", random.choice(CURRENCIES):
            text = io.StringIO()
            rows = [*header, *zip(labels, map(currency.format, amounts), strict=True)]
            csv.writer(text, delimiter=separator).writerows(row[::order] for row in rows)
            prior = read(path, text.getvalue(), 2 if order == 1 else 1, decimal_comma=point == ",").prior
            assert prior == {Fraction(cent, 100): Fraction(1, len(cents)) for cent in cents}, text.getvalue()


def test_every_cell_that_is_no_number_can_be_dropped_and_counted(path):
    rows = [f"a,https://shop.example/item/{n}" for n in range(65)]
    content = "\n".join(["item,price", *rows, "b,10", "c,", "d,10k", "e,-99", "f,20"])
    prior, account, _ = read(path, content, missing="non-numeric,-99")
    assert (list(prior), account.dropped) == ([10, 20], {"missing": 68})
    one_column = "answer\n" + "https://shop.example/?a=1;b=2\n" * 5 + "10\n20"
    assert read(path, one_column, missing="non-numeric").account.dropped == {"missing": 5}
    assert read_prior(["10", "ask", None, 20], "seller", missing="non-numeric").account.dropped == {"missing": 2}


@pytest.mark.parametrize(
    "cells", [["Unsold"], ["call us " * 7], ["sold, 10"], ["--width 3"], ['it\'s "5" $x'], ["a\x1bb"], ["ask", "call"]]
)
def test_the_advice_on_a_word_works_when_pasted(cells, path):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("item", "price"), *(("a", cell) for cell in ["10", "-99", *cells, "20"])])
    with pytest.raises(api.InputError) as error:
        read_prior(path, "seller")
    words = re.fullmatch(r"--missing[ =](.*)", " ".join(shlex.split(str(error.value).rpartition("give ")[2])))[1]
    assert list(read_prior(path, "seller", missing=words).prior) == [-99, 10, 20]

    with pytest.raises(api.InputError) as error:
        api.solve(path, [30], missing=-99)
    words = ast.literal_eval(str(error.value).rpartition("give missing=")[2])
    assert [offer.value for offer in api.solve(path, [30], missing=words).sellers] == [10, 20]


def test_a_scipy_distribution_is_pointed_to_named_priors():
    with pytest.raises(api.InputError, match=r'a named prior such as "beta\(2,3\)"'):
        api.solve(scipy.stats.beta(2, 3), [1])
