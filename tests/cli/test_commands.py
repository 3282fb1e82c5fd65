from xml.etree import ElementTree

import pytest

from exactcheck.cli import COMMANDS
from exactcheck.errors import Unfinished
from exactcheck.produce.seal import confirm
from exactcheck.produce.statements import Statement
from tests.support import ROOT, frozen


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(command, cli, capsys):
    with pytest.raises(SystemExit):
        cli(command, "--help")
    assert f"examples:\n  exactcheck {command}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("nonsense", "invalid choice"),
        ("run --alpha 1", "--ratios"),
        ("run --alpha=-1 --ratios 1", "at least 0"),
        ("run --alpha inf --ratios 1", "finite"),
        ("run --alpha 1 --ratios 1 --beta 0", "(0, 1]"),
        ("run --alpha 1 --ratios 1,,2", "entry 2"),
        ("run --alpha 1 --ratios 0,5", "must be positive"),
        ("run --alpha 1 --ratios 1/sqrt(50) --balls", "sqrt(1/50)"),
        ("run --alpha 1 --ratios 1 --svg x.png", "pictures are SVG"),
        ("run --alpha pi --ratios 1", "needs --balls"),
        ("run --alpha 1 --ratios 1,6,1/4", "index 3: φ(2) = 10, but φ(3) = 25/4"),
        ("run --alpha 1 --ratios inf,1", "φ(1) = ∞"),
        ("run --alpha 1 --ratios 1 --from 1/2", "Y;R"),
        ("run --alpha 1 --ratios 1 --from 2;1", "(0, 1]"),
        ("run --alpha 1 --ratios 1 --svg absent/x.svg", "cannot write"),
        (f"run --alpha 1 --ratios {'1e-9999,' * 200}", "use --balls"),
        ("certify --alpha 1 --ratios 1,2 --max-length 0 --out c", "--max-length"),
        ("certify --alpha 1 --ratios 1,2 --max-length 63 --out c", "--max-length 28 is the most"),
        ("certify --alpha 1 --ratios 1..2 --max-length 1 --balls --out c", "needs run with --balls"),
        ("certify --alpha 1 --ratios 1e-99999 --max-length 9 --out c", "too long"),
        ("certify --alpha 1 --ratios 1 --max-length 1 --jobs 0 --out c", "--jobs"),
        ("verify shipped:absent", "no shipped certificate"),
        ("show shipped:alpha-1 --ratios 3,1/20", "not one of the claim's cases"),
        ("show shipped:cover-k1 --ratios 1", "an enumeration"),
        ("show .", "no certificate"),
        ("solve absent.csv absent.csv", "cannot read"),
        ("tight --alpha 1", "either"),
        ("tight --alpha 0 --c 1", "positive"),
        ("hunt --alpha 1 --beta 2", "(0, 1]"),
        ("prove --cover 0", "--cover"),
        ("prove --cover 1 --alpha 0..1", "positive"),
        ("referee --only lem:absent", "no statement"),
    ],
    ids=lambda value: value[:50],
)
def test_bad_input_names_its_cause_and_writes_nothing(line, why, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = cli(*line.split(), "--json")
    assert result.code == 2
    assert why in result.err
    assert why in result.json["error"]
    assert list(tmp_path.iterdir()) == []


def test_the_table_of_a_run(cli):
    text = cli("run", "--alpha", "1", "--ratios", "2, 0.05").text
    assert "3 2 85/468 -85/8 + 117/2·y = 0 │ 2 1 29/156 -29/4 + 39·y = 0" in text
    assert "𝒟 = 1/4 = 0.25" in text
    assert "K = 47/16" in text
    assert "the long output is dominated by the short output" in text


@pytest.mark.parametrize(
    "line",
    [
        "--ratios 2,1/20",
        "--ratios 1/2,6,4 --beta 1",
        "--ratios 2,2 --from 1;0",
        "--ratios 1/10..1 --balls",
        "--ratios 1..9,1 --balls",
    ],
)
def test_every_run_can_be_drawn(line, cli, tmp_path):
    cli("run", "--alpha", "1/2", *line.split(), "--svg", tmp_path / "x.svg")
    assert "seller value s" in "".join(ElementTree.parse(tmp_path / "x.svg").getroot().itertext())


def test_on_a_narrow_terminal_the_runs_are_stacked(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert "117/2·y = 0 short run b t y" in cli("run", "--alpha", "1", "--ratios", "2,1/20").text


def test_show_writes_a_case_as_equations(cli):
    text = cli("show", "shipped:alpha-1", "--ratios", "2,0.05").text
    assert "Ĥ = -85/8 + 117/2·y = 0 at threshold t = 2" in text
    assert "an exactcheck release key" in text
    assert "No record has been checked" in cli("show", ROOT / "certificates" / "alpha-1").text
    assert "copy step" in cli("show", "shipped:alpha-0", "--ratios", "inf").text
    assert cli("show", "shipped:balls-alpha-pi", "--ratios", "sqrt(3),inf", "--json").json["record"]["t"] == 0


@pytest.mark.parametrize(("buyer", "ratio"), [("1,1\n3,2\n", "170/171"), ("-1,1\n", None)])
def test_solve(buyer, ratio, cli, tmp_path):
    (tmp_path / "s").write_text("value,count\n0,7\n1,1\n2,2\n")
    (tmp_path / "b").write_text(buyer)
    files = (tmp_path / "s", tmp_path / "b")
    assert cli("solve", *files, "--json").json["ratio"] == ratio
    result = cli("solve", *files, "--svg", tmp_path / "x.svg", "--out", tmp_path / "c")
    assert result.code == 0 == cli("verify", tmp_path / "c").code
    assert cli("solve", *files, "--svg", files[0]).code == 2
    assert files[0].read_text().startswith("value,count")
    assert "normalised" in result.out
    assert "β*(α)" in result.out
    assert "first best only" in "".join(ElementTree.parse(tmp_path / "x.svg").getroot().itertext())


def test_prove_writes_what_is_shipped(cli, tmp_path):
    assert cli("prove", "--out", tmp_path).code == 0
    result = cli("verify", tmp_path, "--json").json
    assert result["verdict"] == "valid"
    shipped = {path.name for path in (ROOT / "certificates").iterdir() if path.name.startswith(("proof", "cover"))}
    assert {path.name for path in tmp_path.iterdir()} == shipped
    assert "3 steps left to the reader" in cli("verify", tmp_path / "proof-truncation").text
    assert cli("prove", "--out", tmp_path).code == 2


def test_a_result_that_the_kernel_rejects_is_not_reported():
    market = frozen("market")
    with pytest.raises(Unfinished, match="does not accept"):
        confirm(Statement("market", market.claim | {"second_best": "19/10"}, market.records))
