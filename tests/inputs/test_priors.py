from fractions import Fraction

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from exactcheck.api import InputError
from exactcheck.inputs.priors import read_prior

CLEAN = {Fraction(1, 2): Fraction(1, 4), Fraction(3): Fraction(3, 4)}


def read(tmp_path, content):
    (tmp_path / "p.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_prior(tmp_path / "p.csv", "seller")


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
    assert "add up to 9/10, so they were normalised" in read(tmp_path, "value,p\n1,0.2\n2,0.7\n").notes[0]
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
        ("value,p\n1,1/0\n", 2, "not a number"),
        ("value,p\n1,1e999999999\n", 2, "limit"),
        ("value,p\n1,0.5\nTotal,0.5\n", 3, "not a number"),
        ("0,5,0,25\n3,0,0,75\n", 1, "4 columns"),
        ("value,p\n0,5,0,25\n", 2, "decimal commas"),
        ("value,p\n1,0.5\n2,0.5,7\n", 3, "3 cells"),
        ("price\n1,5\n2,25\n", 2, "ambiguous"),
        ("1,5\n2\n", 2, "ambiguous"),
        ("1,05\n2,5\n", 1, "ambiguous"),
        ("1,250\t1\n2\t1\n", 1, "ambiguous"),
        ("1.250;1\n2;1\n", 1, "ambiguous"),
        ("0,5;1\n1.5;1\n", 2, "another decimal mark"),
        ("value,cdf\n1,0.5\n2,1\n", 1, "cumulative"),
        ("v,F(v)\n1,0.2\n2,1\n", 1, "cumulative"),
        ("$1,200\n$2,500\n", 1, "thousands"),
        ("1,200\n2,500\n750\n", 1, "thousands"),
        ("value,count\n$1,2\n€2,3\n", 3, "another currency"),
        ("a,b,c\n1,2,3\n", 1, "ambiguous"),
        ("value,p\n1,50%\n2,50\n", 3, "ambiguous"),
        ("25%,1\n75%,2\n", 1, "ambiguous"),
        ("value,p\n", 1, "no row of numbers"),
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
    ],
    ids=range(5),
)
def test_files_without_a_prior(content, why, tmp_path):
    with pytest.raises(InputError, match=why):
        read(tmp_path, content)


@settings(max_examples=1500, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text('0123,,;;\n\n\n\t ."%/-ep#$\0', max_size=25))
def test_any_text_gives_a_prior_or_an_input_error(tmp_path, text):
    try:
        prior = read(tmp_path, text).prior
    except InputError:
        return
    assert sum(prior.values()) == 1
