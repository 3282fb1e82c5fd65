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
        ("a,US $12.50\nb,US $7.00", "2", "12.5 7"),
        ("価格\n12,800円\n980円", None, "12800 980"),
        ("a;1&nbsp;299\nb;2&nbsp;450", "2", "1299 2450"),
        ("\u200f12.50 ₪\n\u200e7 ₪", None, "12.5 7"),
        ("Lamp,12.99,4.5 stars\nDesk,45.00,4.1 stars", "2", "12.99 45"),
        # A label holds another separator.
        ("red 10\nred|blue 20", "2", "10 20"),
        ("item cost\nred;blue 10\nred;green 20", "2", "10 20"),
        ("1;2;3,31.59\n4;5,26.60", "2", "31.59 26.6"),
        ('Cy,"£9,789.33",4;5\nBo,"£8,624.24",4;5', "2", "9789.33 8624.24"),
        ("10.5|4;5|Al\n20.5|4;5|Bo", "1", "10.5 20.5"),
        ("item; house price\nNew York; 10.5\nbig chair; 20.5", "2", "10.5 20.5"),
        # A title holds one.
        ("Prices, spring\nAl 9,14\nBo 5,94", "2", "9.14 5.94"),
        ("Prices, spring\nhouse price\n10\n20", None, "10 20"),
        ("Prices, spring\n\nname, R1\nAl, 10\nBo, 20", "2", "10 20"),
        ("Shop | Prices\n\nAction|Comedy\t10\nWar|Noir\t20", "2", "10 20"),
        ("Source: survey, n = 40\nSeller costs\nA1 10.5", "2", "10.5"),
        ("Source: survey, n = 40\nitem n theta\nAl 1 10\nBo 8 20", "3,2", "10 20"),
        ("Price, EUR\n5 792.9\n116.6", ["Price, EUR"], "5792.9 116.6"),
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
        ("a,129,99 lei\nb,45,50 lei", "2", "'129,99 lei' may be one cell"),
        ("a,€12,50\nb,€7,05", "2", "'€7,05' may be one cell"),
        ("₹1,25,000\n₹2,80,000", "1", "ambiguous"),
        ("house price\n64 784\n98 811", "1", "'64 784' may be one cell"),
        ("house price\n89.9 k\n38.8 k", "1", "'89.9 k' may be one cell"),
        ("Price (EUR)\n10 M\n2 B", "1", "'10 M' may be one cell"),
        ("1,5kg\n2,25l", "1", "'1,5kg' may be one cell"),
        ("3 万元\n5 千元", "1", "may be one cell"),
        ("12 тыс. руб.\n4 млн руб.", "1", "may be one cell"),
        ("10 €/kg\n20 €/l", "1", "may be one cell"),
        ("a 10 %\nb 20 %", "2", "'10 %' may be one cell"),
        ("1.299,-\n450,-", "1", "may be one cell"),
        ("100 - 200\n50 - 80", "1", "may be one cell"),
        ("£1,500-2,500\n£3,500-4,500", "1", "may be one cell"),
        ('"big chair" ~7,57\n"Al Bo" ~7,10', "2", "no row of numbers"),
        ("price\n5\n10 KGS", None, "not a number"),
        ("price\n2\n50¢", None, "not a number"),
        ("month,price\n03/2026,10", "1", "'03/2026' is not a number"),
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


@pytest.mark.parametrize(
    ("content", "columns", "note"),
    [
        ("a 1 250\nb 2 100", "2", "'2 100' was read as two cells"),
        ("10 pints\n20 gallons", "1", "'20 gallons' was read as two cells"),
        ("TOP 10\nchair 8\nlamp 44", "2", "line 1 was read as data. If it is a title"),
        ("USD 2020\nUSD 70.51\nUSD 87.60", None, "line 1 was read as data. If it is a title"),
    ],
)
def test_a_reading_that_the_shape_leaves_open_gets_a_note(content, columns, note, path):
    assert note in read(path, content, columns).notes[0]


@pytest.mark.parametrize("currency", ["$", "₹", "¥", "Rs. ", "S/ ", "A$", "CHF "])
def test_a_currency_of_the_decimal_point_is_read_as_the_dollar(currency, path):
    assert read(path, f"{currency}10,3\n{currency}20,1").prior == {10: 0.75, 20: 0.25}
    assert list(read(path, f"price\n{currency}2.500").prior) == [2.5]


@pytest.mark.parametrize("content", ["{0}10,3\n{0}20,1", "price\n{0}2.500"])
@pytest.mark.parametrize("currency", ["Rp ", "R$", "kr ", "₺"])
def test_a_currency_of_the_decimal_comma_leaves_a_doubt(currency, content, path):
    with pytest.raises(api.InputError, match=r"ambiguous.*--decimal-comma"):
        read(path, content.format(currency))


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
    with pytest.raises(api.InputError, match="Pass a named prior"):
        api.solve(scipy.stats.beta(2, 3), [1])
