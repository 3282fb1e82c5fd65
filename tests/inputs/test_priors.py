import csv
import io
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest

from exactcheck.api import InputError
from exactcheck.inputs.priors import read_prior

CLEAN = {Fraction(1, 2): Fraction(1, 4), Fraction(3): Fraction(3, 4)}


def read(tmp_path, content, columns=None, **options):
    (tmp_path / "p.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_prior(tmp_path / "p.csv", "seller", columns, **options)


@pytest.mark.parametrize(
    "content",
    [
        "0.5,0.25\n3,0.75\n",
        "value,probability\n1/2,1/4\n3,3/4",
        "Value\tWeight\r\n3\t3\r\n0.5\t1\r\n",
        "value,count\r3,1\r.5,1\r3,2\r7,0\r",
        "Seller costs, spring 2026\n\nvalue,prob\n,\n0.5,25%\n\n3,75 %\n,,\n",
        "Seller costs\n0.5,1\n3,3\n",
        "Wert;Anteil\n0,5;0,25\n3;0,75\n",
        "sep=;\n0,5;25%\n3,0;75%\n",
        "0,5\t0,25\n3\t0,75\n",
        '"value","p"\n"0,5","0,25"\n"3","0,75"\n',
        "probability,value\n0.25,0.5\n0.75,3\n",
        ",value,count\n0,0.5,1\n1,3,3\n",
        "name,price,count\nAl,$0.50,1\nBo,$3.00,3\n",
        "# a comment\n0.5 0.25\n3   0.75\n",
        'value,count,\n0.5,1000,\n3,"3,000",\n',
        "3\n0.5\n3\n3\n",
        "type,value,probability\nlow,0.5,0.25\nhigh,3,0.75\n",
        "v,f(v),F(v)\n0.5,0.25,0.25\n3,0.75,1\n",
        "Prices in 2026\n3\n0.5\n3\n3\n",
        "price,remark\n3,ok\n0.5,ok\n3,\n3,ok\n",
        "price\n3\n5e-1\n3.0\n+3\n",
        "Observed values\n3\n1/2\n3\n3\n",
        "id,value\n1,3\n2,0.5\n3,3\n4,3\n",
        'value\n3\n"0,5"\n3\n3\n',
        ",proportion\n3,0.75\n0.5,0.25\n",
        ",0\n0,3\n1,0.5\n2,3\n3,3\n",
        "respondent,value\n1,3\n2,0.5\n3,3\n4,3\n",
        'value,count,note\n0.5,1,"was:\n15,2,dropped"\n3,3,\n',
        'value,count,note\n0.5,1,"a\n# b, ""c"""\n3,3,5" long\n',
        "value,count,note\n0.5,1,a;5\n3,3,order 12345\n",
        "Price (USD),discount,Number of buyers\n0.5,10,1\n3,20,3\n",
        "house price,year,count\n0.5,2020,1\n3,2021,3\n",
        "price,buyers\n0.5,1\n3,3\n",
        "bid,Count of bid\n0.5,1\n3,3\n",
        "value,# of obs\n0.5,1\n3,3\n",
        "type,value,count\nlow,0.5,1\naverage,3,2\nhigh,3,1\n",
        "theta,foo\n0.5,0.25\n3,0.75\n",
        "Year,2026\nvalue,count\n0.5,1\n3,3\n",
        "Survey,Spring\nYear,2026\n\nname,price\nAl,3\nBo,0.5\nCy,3\nDi,3\n",
        "Exported,today\nname,v,note\nAl,3,\nBo,0.5,\nCy,3,\nDi,3,\n",
        "Seller costs\nv\n3\n0.5\n3\n3\n",
        "Willingness to pay\nv\n3\n0.5\n3\n3\n",
        "Willingness to pay\nhouse price\n3\n0.5\n3\n3\n",
        "Year,2026\nitem,v\nAl,3\nBo,0.5\nCy,3\nDi,3\n",
        "Survey,Spring\nRespondents,40\n\n,theta,p\n1,0.5,25%\n2,3,75%\n",
        "name,bid\r\r\n,(EUR)\r\r\nAl,3\r\r\nBo,0.5\r\r\nCy,3\r\r\nDi,3\r\r\n",
        "cost,p\n0.5,17\n3,17\n3,17\n3,17\n0.5,8.5\n3,25.5\n",
        "value,p\n0.5,2\n3,6\n",
        "0.5 €,10\n3 €,25\n3 €,5\n",
        "value,p\n0.5,25\n3,75\n",
        "Seller costs\nhouse price\n3\n0.5\n3\n3\n",
        "price,count\n-,-\n0.5,1\n3,3\n",
        "price,count\n(EUR),(people)\n0.5,1\n3,3\n",
        "# count,value\n1,0.5\n3,3\n",
        "#\tvalue\n1\t3\n2\t0.5\n3\t3\n4\t3\n",
        '"","Var1","Freq"\n"1","0.5",1\n"2","3",3\n',
        '"wtp"\n"2" 3\n"4" 0.5\n"5" 3\n"9" 3\n',
        ",,\n,value,count\n,0.5,1\n,3,3\n",
        "0,5 100\n3,0 300\n",
        "€0,50 1\n€3,00 3\n",
        "3 €\n0.5 €\n3 €\n3 €\n",
        "Seller costs\ntheta freq\n0.5 1\n3 3\n",
        "Table 1\n0.5, 100\n3, 300\n",
        "# seller costs\n0.5 1\n3 3\n",
        "| value | count |\n|---|---|\n| 0.5 | 1 |\n| 3 | 3 |\n",
        "Row Labels,Count of price\n0.5,1\n3,3\n",
        "respondent number,value\n7,3\n2,0.5\n9,3\n4,3\n",
        "name,price_2020\nAl,3\nBo,0.5\nCy,3\nDi,3\n",
        "Seller's value,year,n\n0.5,2020,1\n3,2021,3\n",
        "Prices\n\ntheta\n3\n0.5\n3\n3\n",
        '"Survey"\n"0.5","1"\n"3","3"\n',
        *(
            "coût,poids\n0.5,1\n3,3\n".encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
    ],
)
def test_files_as_people_save_them(content, tmp_path):
    assert read(tmp_path, content).prior == CLEAN


def test_it_says_when_weights_were_normalised(tmp_path):
    assert read(tmp_path, "value,p\n1,0.25\n2,75%\n").notes == []
    assert "add up to 0.9, so they were normalised" in read(tmp_path, "value,p\n1,0.2\n2,0.7\n").notes[0]
    assert "'l0' on line 1 was read as a header" in read(tmp_path, "l0\n20\n").notes[0]
    assert "not as thousands" in read(tmp_path, "2.500\t1\n7\t1\n").notes[0]
    assert "not as a decimal comma" in read(tmp_path, "1,5\n2,5\n").notes[0]


@pytest.mark.parametrize(
    ("content", "line", "why"),
    [
        ("value,p\n1,0.5\n2,abc\n", 3, "not a number"),
        ("1O,0.5\n2,0.5\n", 1, "not a number"),
        ("price\nabout 12.5\n3\n", 2, "not a number"),
        ("nan\n1\n2\n", 1, "not a number"),
        ("value,p\n1,x\n2,0.5\n", 2, "not a number"),
        ("value,p\n\n1,0.5\n2\n", 4, "weight is missing"),
        ("value,p\n1,0.5\n2,-0.5\n", 3, "negative"),
        ("value,p\n1,1/0\n", 2, "divides by zero"),
        ("value,p\n1,1e999999999\n", 2, "limit"),
        ("value,p\n1,0.5\nTotal,0.5\n", 3, "not a number"),
        ("0,5,0,25\n3,0,0,75\n", 1, "4 columns"),
        ("value,p\n0,5,0,25\n", 2, "decimal commas"),
        ("value,p\n1,0.5\n2,0.5,7\n", 3, "3 cells"),
        ("price\n1,5\n2,25\n", 2, "ambiguous"),
        ("1,5\n2\n", 1, "ambiguous"),
        ("1,05\n2,5\n", 1, "ambiguous"),
        ("1,250\t1\n2\t1\n", 1, "ambiguous"),
        ("1.250;1\n2;1\n", 1, "ambiguous"),
        ("0,5;1\n1.5;1\n", 2, "another decimal mark"),
        ("value,cdf\n1,0.5\n2,1\n", 1, "ambiguous. Give --seller-columns"),
        ("v,F(v)\n1,0.2\n2,1\n", 1, "ambiguous. Give --seller-columns"),
        ("$1,200\n$2,500\n", 1, "thousands"),
        ("1,200\n2,500\n750\n", 1, "thousands"),
        ("value,count\n$1,2\n€2,3\n", 3, "another currency"),
        ("a,b,c\n1,2,3\n", 1, "ambiguous"),
        ("value,p\n1,50%\n2,50\n", 3, "ambiguous"),
        ("25%,1\n75%,2\n", 1, "ambiguous"),
        ("value,p\n", 1, "no row of numbers"),
        ("price,discount\n10,0\n20,5\n", 1, "--seller-columns"),
        ("price,sold\n10,0\n20,1\n", 1, "--seller-columns"),
        ("price,weight_kg\n10,2\n20,5\n", 1, "--seller-columns"),
        ("price,review count\n10,2\n20,5\n", 1, "--seller-columns"),
        ("price,P(X<=x)\n10,0.5\n20,1\n", 1, "--seller-columns"),
        ("price,No.\n10,5\n20,3\n", 1, "--seller-columns"),
        ("cost,wtp\n10,15\n", 1, "1 'cost', 2 'wtp'"),
        ("# cost wtp\n10 15\n", 1, "--seller-columns"),
        ("# of buyers,price\n3,10\n", 1, "--seller-columns"),
        ("p,q\n10,3\n20,1\n", 1, "--seller-columns"),
        ("number,price\n1,50\n2,30\n", 1, "--seller-columns"),
        ("cost,\n10.5,0\n20,1\n", 1, "row numbers"),
        pytest.param("words\n" * 250 + "1\n", 201, "not a number", id="header past the sample"),
        ("n,price\n1,50\n2,30\n3,45\n", 1, "--seller-columns"),
        (",count\n0,5\n1,3\n", 1, "--seller-columns"),
        (",foo\n10,5\n20,3\n", 1, "--seller-columns"),
        ("price,age\n10 kg,30\n", 1, "--seller-columns"),
        ("wtp\n1 50\n2 30\n", 1, "row numbers"),
        ("id,2020\n1,50\n", 1, "'id' is not a number"),
        ("value,count\n1 1/2,1\n", 2, "'1 1/2' is not a number"),
        ("1 1/2\n2 1/4\n", 1, "without a space"),
        ("10 100\n20 300\n", 1, "ambiguous"),
        ("10kg\n20\n", 1, "'10kg' is not a number"),
        ("price\n5\nUnsold\n7\n", 3, "--missing Unsold"),
        ("price\nx\n20\n", 2, "'x' is not a number"),
        ("bid\nno bid\n20\n", 2, "'no bid' is not a number"),
        ("cost,p\n1,15\n2,30\n3,45\n", 1, "may be a price. Give --seller-columns 1,2"),
        ("value,p\n1,2.50\n2,7\n", 1, "may be a price"),
        ("cost,p\n1,$15\n2,$85\n", 1, "may be a price"),
        ("id,P,house price\n1,0.8,10\n2,0.9,20\n", 1, "may be a price. Give --seller-columns 3,2"),
        ("grade,price\nstd,10\npremium,20\n", 2, "sum up.*--seller-columns 2"),
        ("price\nten\n20\n", 2, "'ten' is not a number"),
        ("price\nNA\n20\n", 2, "--skip-missing"),
        ("0,00\n12,50\n", 1, "--decimal-comma"),
        ("value,count\n0,00\n12,50\n", 2, "--decimal-comma"),
        ("Willingness to pay\n7,5\n12,5\n", 2, "--decimal-comma"),
        ("What would you give?\n12,5\n7,5\n20,5\n", 2, "--decimal-comma"),
        ("1.200,50\n950,25\n", 1, "--decimal-comma"),
        ("3,$10.50\n1,$20\n", 1, "money"),
        ("price,note\n3,ok\n12,5,\n", 1, "--seller-columns"),
        ("price,count,note\n3,1,ok\n1,200,5,\n", 3, "4 cells"),
        ("name,price,count\nAl,10,1\nBo,20,2\nTotal,30,3\n", 4, "sum up"),
        ("name,price\nAl,10\nBo,20\n,30\n", 4, "sum up"),
        ("name,price\nAl,10\nSubtotal,10\nBo,20\n", 3, "sum up"),
        ("name,price\nAl,10\nBo,20\nAverage,15\n", 4, "sum up"),
        ("price\n10\n20\n\n30\n", 5, "sum up"),
        (",cost\ncount,3\nmean,20\nstd,10\nmax,30\n", 4, "sum up"),
        ("side,value\nseller,10\nbuyer,15\n", 1, "a file of its own"),
        ("Preis\n750 €\n2.500 €\n", 3, "--decimal-comma"),
        ("sellers,buyers\n10,15\n", 1, "--seller-columns"),
        ("id,cdf\n1,0.5\n2,1\n", 1, "ambiguous. Give --seller-columns"),
        ("age,price\n30,0.25\n40,0.75\n", 1, "--seller-columns"),
        ("theta,count,note\n10,1,ok\n", 1, "--seller-columns"),
        ("wtp\n1 1/2\n2 1/2\n", 2, "without a space"),
        ("house price\n43,18\n50,16\n", 2, "--decimal-comma"),
        ("#DIV/0!\n20\n", 1, "not a number"),
        ("under 10\n20\n", 1, "not a number"),
        ("10,20,30\n", 1, "a row of its own"),
        ("price,bid_count\n10,2\n20,5\n", 1, "--seller-columns"),
        ('value,count,note\n10,1,"was\n15,2,ok\n', 2, "never closed"),
        ('value,count,note\n10,1,"was\n15,2,"ok"\n', 2, "not valid CSV"),
    ],
)
def test_a_wrong_or_ambiguous_file_names_the_line_and_the_cause(content, line, why, tmp_path):
    with pytest.raises(InputError, match=f"p.csv, line {line}: .*{why}"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("content", "why"),
    [
        ("", "empty"),
        ("v,p\n1,0\n", "no value has"),
        (b"PK\x03\x04", "workbook"),
        (b"\xff\xfe1", "UTF-16"),
        ("1\n" * 1_100_001, "limit"),
        ("1," * 60_000, "limit of 50,000 columns"),
        ("".join(f"{n}e99999\n" for n in range(1, 700)), "limit"),
    ],
    ids=range(7),
)
def test_files_without_a_prior(content, why, tmp_path):
    with pytest.raises(InputError, match=why):
        read(tmp_path, content)


R_CSV2 = '"";"name";"cost";"wtp"\n"1";"a;b";0,5;15\n"2";"c";NA;25\n"3";"d";3;NA\n"4";"e";3;1\n"5";"f";3;2\n'
QUALTRICS = (
    'Date,Q1\nDate,"How much for 1 kg?"\n"{""ImportId"":""date""}","{""ImportId"":""QID1""}"\n'
    "2026-01-01,3\n2026-01-01,\n2026-01-01,0.5\n2026-01-02,3\n2026-01-02,3\n"
)


@pytest.mark.parametrize(
    ("content", "columns", "options"),
    [
        (R_CSV2, "cost", {"skip_missing": True}),
        (R_CSV2, 3, {"skip_missing": True, "decimal_comma": True}),
        (QUALTRICS, "q1", {"skip_missing": True}),
        (QUALTRICS, "2", {"skip_missing": True}),
        ("Respondent,How much?\n,Open-Ended Response\n11,3\n12,0.5\n13,3\n14,3\n", "2", {}),
        ("side,value\nseller,3\nseller,0.5\nbuyer,3\nbuyer,3\n", "value", {}),
        ("2023,2024\n1,3\n2,0.5\n3,3\n4,3\n", "2024", {}),
        ('id,"At most, what?"\n1,3\n2,0.5\n3,3\n4,3\n', "At most, what?", {}),
        ("value,cdf\n0.5,0.25\n3,1\n", "value,cdf", {}),
        ("value,ECDF\n3,100%\n2,25%\n0.5,25%\n", "1,2", {}),
        ("value,cum_count\n0.5,2\n3,8\n", "1,2", {}),
        ("v,P(V<=v)\n0.5,1/4\n3,1\n", "1,2", {}),
        ("v,F\n0.5,0.25\n3,1\n", "v,F", {}),
        ("v,F\n0.5,0.245\n3,0.98\n", "v,F", {}),
        ("v,empiricalCDF\n0.5,0.25\n3,1\n", "1,2", {}),
        ("score,F\n0.5,2\n3,6\n", "score,F", {}),
        ("cost,p\n0.5,15\n3,45\n", "cost,p", {}),
        ("grade,price\nstd,0.5\nb,3\nc,3\nall,3\n", "price", {}),
        ("A7,3\n8,0.5\n9,3\n10,3\n", "2", {}),
        ("2nd try,answer\n1,3\n2,0.5\n3,3\n4,3\n", "2", {}),
        ("2026,survey\nname,answer\nAl,3\nBo,0.5\nCy,3\nDi,3\n", "answer", {}),
        ("price\n3\nUnsold\n0.5\n3\nno bid\n3\n", None, {"missing": "unsold, No bid"}),
        ("ask\n3\n0.5\n3\n3\n", None, {"missing": "ask"}),
        ("wtp,n\n3,3\n-99.0,1\n0.5,1\n7,-98\n", None, {"missing": "-99,-98"}),
        ("price,unsold\n3,1\n0.5,2\n3,1\n3,1\n", "1", {"missing": ["unsold"]}),
        ("v,F,f\n0.5,0.25,0.25\n3,1,0.75\n", "v,f", {}),
        ("price,discount\n0.5,1\n3,3\n", "price,discount", {}),
        ("price,discount\n1,0.5\n3,3\n", ["discount", 1], {}),
        ('id,"At most, in $, what?"\n1,3\n2,0.5\n3,3\n4,3\n', "At most, in $, what?", {}),
        ("id,2020\n1,3\n2,0.5\n3,3\n4,3\n", "2020", {}),
        ("0\n3\n0.5\n3\n3\n", "0", {}),
        (",0,1\n0,0.5,1\n1,3,3\n", "0,1", {}),
        ("7,0.5,1\n8,3,3\n", "2,3", {}),
        ("WTP\r3\r0,5\r3,0\rNA\r3", None, {"decimal_comma": True, "skip_missing": True}),
        ("3,00\n0,50\n3,00\n3,00\n", None, {"decimal_comma": True}),
        ("0,5;1.000\n3;3.000\n", None, {"decimal_comma": True}),
        ("value,count\n0.5,1\n3,3\n", None, {"decimal_comma": True}),
        ("nan\n3\n0.5\n3\n3\n", None, {"skip_missing": True}),
        ("value,count\n0.5,1\n7,\n8\n3,3\n", None, {"skip_missing": True}),
    ],
)
def test_the_users_word_settles_it(content, columns, options, tmp_path):
    assert read(tmp_path, content, columns, **options).prior == CLEAN


def test_a_decimal_comma_does_not_join_the_other_sides_columns(tmp_path):
    assert read(tmp_path, "value,count\n10,3\n", decimal_comma=True).prior == {10: 1}
    assert read(tmp_path, "10,3\n", "1,2", decimal_comma=True).prior == {10: 1}
    assert read(tmp_path, "1.250;1\n", decimal_comma=True).prior == {1250: 1}
    assert read(tmp_path, "price\n1 200\n").prior == {1200: 1}


@pytest.mark.parametrize(
    ("content", "columns", "values"),
    [
        ('price\n"$1,000"\n$750\n', None, [750, 1000]),
        ("Survey\n47,25%\n3,75%\n", None, [3, 47]),
        ("value count\n33 178\n18 703\n", None, [18, 33]),
        ("14,5 919\n13,5 307\n", None, [13.5, 14.5]),
        ("1,200\n2,500\n", "2", [200, 500]),
    ],
)
def test_lines_that_could_be_split_otherwise(content, columns, values, tmp_path):
    assert list(read(tmp_path, content, columns).prior) == values


@pytest.mark.parametrize(
    ("content", "flag"),
    [
        ("2021,10.5\n2022,20\n2023,30\n", "--seller-columns 2"),
        ("2024\n10.5\n", "--seller-columns 2024"),
        (",cost\n10,3\n30,2\n", "left out column 1. To choose, give --seller-columns"),
        ('price\n"$1,000"\n', "--decimal-comma"),
        ("model,price,weight\nFiat,9000,950\n", "'model', and took 'weight' for the weight. To choose, give --seller-"),
        ("value,p\n1,2\n3,4\n", "read as counts. Give --seller-columns 1,2"),
        ("wtp\n10\n-99\n20\n-99\n", "--missing=-99"),
        ("wtp\n10\n-99\n20\n-98\n", "--missing=-99,-98"),
        ("value,probability\n1,0.2\n2,0.7\n3,1\n", "name their column cdf"),
    ],
)
def test_a_note_names_the_flag_for_the_other_reading(content, flag, tmp_path):
    assert flag in read(tmp_path, content).notes[0]


@pytest.mark.parametrize(
    ("content", "columns", "why"),
    [
        ("cost,wtp\n1,2\n", "price", "'price', but the columns are 1 'cost', 2 'wtp'"),
        ("cost,wtp\n1,2\n", "3", "asks for '3'"),
        ("cost,wtp\n1,2\n", 0, "asks for '0'"),
        ("theta,foo\nten,half\n1,1\n", "1,2", "'ten' is not a number"),
        ("0,7\n1,1\n", "0", "asks for '0'"),
        ("cost,wtp\n1,2\n", "cost,1", "both the value and the weight"),
        ("cost,wtp\n1,2\n", "cost,", "VALUE,WEIGHT"),
        ("cost,cost\n1,2\n", "cost", "share a name"),
        ("price\n1,5\n2,5\n", "1", "ambiguous"),
        ("price\n3\nabout 12\n", "price", "not a number"),
        ("name,answer\nAl,10\nBo,20\nCy,x\nDi,30\nEd,40\n", "2", "line 4: 'x' is not a number"),
        ("name,answer\nAl,10\n\nCy,x\nDi,30\n", "2", "line 4: 'x' is not a number"),
        ("name,answer\n\nAl,10\n\nCy,price\n\nDi,30\n", "2", "line 5: 'price' is not a number"),
        ("name,answer\nCy,x\nDi,30\n", "2", "line 2: 'x' is not a number"),
        ("Al,10\nBo,20\nCy,ask\nDi,30\n", "2", "line 3: 'ask' is not a number"),
        ("id,answer\n1,10\nx,Response\n3,30\n", "2", "line 3: 'Response' is not a number"),
        ("value,cumulative\n1,1\n2,0.4\n", "1,2", "line 3: 'cumulative' is cumulative, but falls"),
        ("value,survival\n1,1\n2,0.4\n", "1,2", "but falls"),
        ("value,P(V>=v)\n1,1\n2,0.4\n", "1,2", "but falls"),
        ("value,1-F\n1,0.4\n2,0\n", "1,2", "but falls"),
        ("name,q,note\nAl,10,\nBo,20,\nCy,?,price\nDi,30,\n", "2", "line 4: '.' is not a number"),
        ("id,2020\n1,50\n", "2", "If this line is a header"),
        ("0.5,1\n3\n", None, "a cell is missing"),
        ("a b c\n1 2 3\n4 5\n", "a", "a cell is missing"),
    ],
)
def test_the_options_excuse_no_misreading(content, columns, why, tmp_path):
    with pytest.raises(InputError, match=why):
        read(tmp_path, content, columns, skip_missing=True)


def test_the_account_of_what_was_read(tmp_path):
    content = "Survey\nid,wtp,n\n1,10.5,1\n2,NA,4\n\n# late\n3,7,0\n4,20,3\n\n"
    account = read(tmp_path, content, skip_missing=True).account
    assert (account.header_line, account.value_column.name, account.weight_column.number) == (2, "wtp", 3)
    assert (account.rows_used, account.rows_dropped) == (2, 4)
    assert account.dropped == {"missing": 1, "blank": 1, "comment": 1, "zero_weight": 1}
    assert (account.lowest, account.highest, account.mean) == (Fraction(21, 2), 20, Fraction(141, 8))
    assert "the sum of those above" in read(tmp_path, "price\n1\n2\n4\n7\n").notes[0]
    assert "--seller-columns 0" in read(tmp_path, "0\n51.55\n37.04\n").notes[0]
    assert "'count' was not used; --seller-columns 1,2" in read(tmp_path, "value,count\n1,2\n", "value").notes[0]


def test_the_users_words_for_missing_drop_only_their_own_rows(tmp_path):
    assert read(tmp_path, "price\n5\nUnsold\n7\n-9\n", missing="Unsold,-9").account.dropped == {"missing": 2}
    with pytest.raises(InputError, match=r"line 3.*--skip-missing"):
        read(tmp_path, "price\n5\nNA\n", missing="Unsold")


def test_values_that_are_often_negative_get_no_note(tmp_path):
    assert read(tmp_path, "value,p\n-2,0.2\n-1,0.8\n").notes == []


WORDS = ["x", "v", "ask", "no bid", "price", "count", "Response", "Unsold", "NA", "-", "", "(none)", "Total"]


def test_every_number_in_the_chosen_column_is_used_or_counted_or_refused(tmp_path):
    random, outcomes = Random(3), Counter()
    for _ in range(1000):
        separator, numbers = random.choice(",;\t"), random.sample(range(3, 1000), random.randint(2, 6))
        cells = [*map(str, numbers), *random.choices(WORDS, k=random.randint(0, 2))]
        random.shuffle(cells)
        rows = [[random.choice(["Al"] * 20 + ["Price", "A7", "7", "", "# 3"]), cell] for cell in cells]
        rows = [row for row in rows if row[0] != "# 3" or row[1].isdigit()]
        header = random.choice([[], ["name", "answer"], ["name", "price"]])
        if has_gap := random.random() < 0.3:
            rows.insert(random.randrange(len(rows)), [])
        content = "\n".join(map(separator.join, [header, *rows]))
        columns, missing = random.choice([None, "2", "2", "price"]), random.choice([None, WORDS[:8]])
        try:
            prior, account, notes = read(tmp_path, content, columns, skip_missing=True, missing=missing)
        except InputError:
            outcomes["refused"] += 1
            continue
        if account.value_column.number == 2:
            as_titles, as_comments = (account.dropped.get(reason, 0) for reason in ("title", "comment"))
            assert set(prior) <= set(numbers) and account.rows_used == len(prior), content
            assert len(numbers) == account.rows_used + as_titles + as_comments, content
            assert not as_titles or any("skipped as a title" in note for note in notes), content
            outcomes["title" if as_titles else "comment" if as_comments else "used"] += 1
            if header == ["name", "price"] and not has_gap:
                assert not as_titles, content
    assert min(outcomes[outcome] for outcome in ("refused", "title", "comment", "used")) > 2


def test_the_users_choice_of_columns_always_wins(tmp_path):
    random = Random(4)
    names = ["price", "cost", "p", "weight", "count", "id", "n", "cdf", "cumulative share", "year", "theta", "Q1"]
    labels = ["Al", "std", "Total", "Mean", "all", "seller", "buyer", "x", "price", "7", ""]
    for _ in range(500):
        header, length = random.sample(names, random.randint(2, 5)), random.randint(1, 5)
        table = [sorted(random.sample(range(1, random.choice([6, 99])), length)) for _ in header]
        chosen = random.sample(range(len(header)), random.randint(1, 2))
        values, weights = table[chosen[0]], table[chosen[1]] if chosen[1:] else [1] * length
        if chosen[1:] and header[chosen[1]] in ("cdf", "cumulative share"):
            weights = [high - low for low, high in pairwise([0, *weights])]
        rows = [["name", *header], *zip(random.choices(labels, k=length), *table, strict=True)]
        separator = random.choice(",;\t|")
        content = "".join(separator.join(map(str, row)) + "\n" for row in rows)
        columns = [random.choice([header[i], header[i].upper(), i + 2]) for i in chosen]
        expected = {value: Fraction(weight, sum(weights)) for value, weight in zip(values, weights, strict=True)}
        assert read(tmp_path, content, columns).prior == expected, (content, columns)


PIECES = [
    *("0", "1", "2", "12", "250", "007", "0.5", "1,5", "1/3", "1e3", "25%", *"$€-+./'#∞²١"),
    *("value", "count", "p", "cost", "cdf", "id", "NA", "Total", "sep=", "Response"),
    *'\n\n\n\n\n\n\r,,,,,;;\t|  ""\0\x1f\xa0\ufeff\u2028',
    *("value,count\n", "1,2\n", "3\n", "1e999999", "9" * 5000),
]


def test_no_file_gives_a_traceback(tmp_path):
    random, outcomes = Random(1), Counter()
    for _ in range(1000):
        text = "".join(random.choices(PIECES, k=random.randint(0, 12)))
        data = bytearray(text.encode(random.choice(["utf-8"] * 6 + ["utf-16", "utf-16-be", "utf-32"])))
        if data and random.random() < 0.1:
            data[random.randrange(len(data))] = random.randrange(256)
        columns = random.choice([None] * 6 + ["1", "2", "1,2", "2,1", "value", "value,count", "0", "²", '"', ","])
        options = {name: random.random() < 0.3 for name in ("decimal_comma", "skip_missing")}
        try:
            outcomes[sum(read(tmp_path, bytes(data), columns, **options).prior.values())] += 1
        except InputError:
            outcomes["refused"] += 1
    assert set(outcomes) == {1, "refused"}
    assert outcomes[1] > 15


def test_what_a_csv_writer_wrote_is_read_back(tmp_path):
    random = Random(2)
    for _ in range(300):
        separator, mark = random.choice(",;\t|"), random.choice(".,")
        counts = {cents: random.randint(1, 999) for cents in random.sample(range(-500, 10**6), random.randint(1, 5))}
        names = random.sample(["price", "count", "note", "id", "year"], 5)
        text = io.StringIO()
        writer = csv.DictWriter(
            text, names, delimiter=separator, quoting=random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        )
        writer.writeheader()
        for cents, count in counts.items():
            price, note = str(Decimal(cents).scaleb(-2)).replace(".", mark), "".join(random.choices(PIECES[:-1], k=5))
            writer.writerow({"price": price, "count": count, "note": f"x{note}", "id": cents, "year": 2026})
        expected = {Fraction(cents, 100): Fraction(count, sum(counts.values())) for cents, count in counts.items()}
        assert read(tmp_path, text.getvalue()).prior == expected, text.getvalue()
