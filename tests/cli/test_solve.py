import csv
import re
import shlex
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pytest

from tests.support import ROOT

WIDE = "id,cost,wtp\n1,10.25,15.5\n2,NA,25\n3,-1234.56,35.75\n4,30.1,12\n"
SOLVE = ["solve", "wide.csv", "wide.csv", "--seller-columns", "cost", "--buyer-columns", "3", "--skip-missing"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("wide.csv").write_text(WIDE)


def test_it_says_what_it_read(cli):
    text = cli(*SOLVE).text
    assert "values in column 2 'cost', one observation a row, header on line 1" in text
    assert "3 rows used, 1 dropped (1 missing); 3 values from -1234.56 to 30.1, mean -398.07" in text
    buyer = cli(*SOLVE, "--json").json["read"]["buyer"]
    assert buyer["value_column"] == {"number": 3, "name": "wtp"}
    assert [buyer[key] for key in ("rows_used", "rows_dropped", "lowest", "mean")] == [4, 0, "12", "353/16"]


def test_numbers_print_as_they_were_typed(cli):
    assert "10.25 1/3" in cli(*SOLVE, "--svg", "x.svg").text
    labels = {text.strip() for text in ElementTree.parse("x.svg").getroot().itertext()}
    assert labels >= {"-1234.56", "10.25", "35.75"}
    Path("halves.csv").write_text("1/2,0.25\n3/2,0.75\n")
    assert "1/2 0.25" in cli("solve", "halves.csv", "halves.csv").text


def test_the_csv_file_alone_gives_the_second_best(cli):
    Path("s.csv").write_text("value,count\n-1,7\n0,1\n1,2\n")
    Path("b.csv").write_text("=cmd(),count\n0,1\n2,2\n")
    result = cli("solve", "s.csv", "b.csv", "--csv", "m.csv", "--json").json
    rows = list(csv.DictReader(Path("m.csv").read_text().splitlines()))
    for row in rows:
        for name, cell in list(row.items())[1:]:
            assert re.fullmatch(r"('-?[\d/]+)?" if name.endswith("_exact") else r"(-?[\d.]+)?", cell)

    def exact(row, name):
        return Fraction(row[f"{name}_exact"][1:]) if row[name] else -99

    gains = 0
    for s, b in ((s, b) for s in rows[:3] for b in rows[3:]):
        cost = exact(s, "value")
        trade = 1 if cost <= exact(b, "trades_with") else exact(b, "tie") * (cost <= exact(b, "ties_with"))
        gains += exact(s, "mass") * exact(b, "mass") * (exact(b, "value") - cost) * trade
    assert gains == Fraction(result["second_best"]) == Fraction(17, 9)
    assert [str(exact(row, "payment")) for row in rows] == [o["payment"] for o in result["sellers"] + result["buyers"]]


@pytest.mark.parametrize(
    ("words", "why"),
    [
        ("--csv wide.csv", "the seller's prior"),
        ("--csv link.csv", "the seller's prior"),
        ("--csv notes.txt", "it exists"),
        ("--csv m.xlsx", "is CSV"),
        ("--csv absent/m.csv", "does not exist"),
        ("--csv x --svg x", "also given to --svg"),
        ("--csv c", "the certificate's folder"),
        ("--csv m.csv --svg x.png", "pictures are SVG"),
    ],
)
def test_a_refused_target_loses_nothing_and_leaves_nothing(words, why, cli):
    Path("notes.txt").write_text("mine")
    Path("link.csv").symlink_to("wide.csv")
    result = cli(*SOLVE, "--out", "c", *words.split())
    assert (result.code, why in result.err) == (2, True)
    files = {path.name: path.read_text() for path in Path().iterdir()}
    assert files == {"wide.csv": WIDE, "link.csv": WIDE, "notes.txt": "mine"}


@pytest.mark.parametrize("words", [SOLVE, ["tight", "--below", "0.9"], ["hunt", "--alpha", "1", "--beta", "1"]])
def test_a_certificate_comes_with_its_key(words, cli):
    assert cli(*words, "--json").json["public_key"] is None
    key = cli(*words, "--out", "first", "--json").json["public_key"]
    assert f"exactcheck verify second --signer {key}" in cli(*words, "--out", "second").text


def test_the_example_in_the_manual(cli):
    page = (ROOT / "docs" / "priors.md").read_text(encoding="utf-8")
    example = re.search(r"```console\n\$ cat (\S+)\n(.*?)\$ exactcheck (.*?)\n(.*?)…\n```", page, re.DOTALL)
    Path(example[1]).write_text(example[2])
    assert cli(*shlex.split(example[3])).out.startswith(example[4])


@pytest.mark.parametrize("columns", [80, 60])
@pytest.mark.parametrize(("offset", "scale"), [(0, 1), (-5, 1e-7), (0, -1e-120), (10**9, 1)])
def test_the_tables_fit_and_tell_the_types_apart(offset, scale, columns, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    random = numpy.random.default_rng(1)
    for name in ("s.txt", "b.txt"):
        numpy.savetxt(name, offset + scale * random.random(12))
    tables = [part.splitlines() for part in cli("solve", "s.txt", "b.txt").out.split("\n\n")[2:-2]]
    assert max(len(line) for lines in tables for line in lines) <= columns
    assert all(len(lines) == 13 for lines in tables)
    assert sum("else ties with" in lines[0] for lines in tables) == 2
    if scale == 1:
        assert all(len({line.split()[0] for line in lines}) == 13 for lines in tables)


@pytest.mark.parametrize("words", [["solve", "{0: 7, 1: 1, 2: 2}", "{1: 1, 3: 2}"], ["tight", "--below", "0.7"]])
def test_the_guarantee_is_the_same_in_text_and_json_and_names_its_theorem(words, cli):
    text, exact = cli(*words).text, cli(*words, "--json").json["guarantee"]
    low, high = map(Fraction, re.search(r"guarantee β\*\(α\) = \[(\S+), (\S+)\]", text).groups())
    assert low <= Fraction(exact[0]) <= Fraction(exact[1]) <= high < low + Fraction(1, 10**7)
    assert "Coq theorem guarantee_at_multiplier. This run did not check the theorem" in text
