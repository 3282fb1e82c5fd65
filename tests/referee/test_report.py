import shutil

import pytest
from playwright.sync_api import sync_playwright

from exactcheck import api
from exactcheck.referee import page
from exactcheck.referee.statements import ENTRIES
from tests.support import ROOT, needs


@pytest.fixture(scope="module")
def report():
    return api.referee()


def test_the_statuses(report):
    assert report.verdict == "valid"
    by_status = {}
    for row in report.statements:
        by_status.setdefault(row.status, set()).add(row.label)
        assert row.evidence or row.reason
        assert set(row.depends_on) <= {entry.label for entry in ENTRIES}
    assert by_status["refuted"] == {"lem:ironing-ratio", "prop:strict-decrease-non-stationary", "thm:dominance",
                                    "eq:buyer-wise-decomp", "eq:dyadic-sb-comparison"}  # fmt: skip
    assert by_status["proved"] == {"lem:mono-G", "lem:zero-ratio-case", "lem:extremal-t1", "lem:1", "eq:D-zero-based",
                                   "eq:phi-shift-zero-based"}  # fmt: skip
    assert by_status["gap"] == {"prop:success-stationary-phi", "lem:convergence"}
    assert (by_status["cited"], by_status["unchecked"]) == ({"thm:sion"}, {"thm:main_reduction"})
    main = next(row for row in report.statements if row.label == "cor:main")
    assert (main.standing, main.printed_proof) == ("checked", "flagged premise")
    assert len(report.summary) == 5
    assert all(finding.confirmed for finding in report.findings)


def test_one_row_in_full(cli):
    result = cli("referee", "--only", "f4")
    assert result.code == 0
    assert "GFT + αΛ - β·FB = Σ_b f_B(b) H(b;x)." in result.out
    assert "left side = -9/8; right side = 3/8" in result.text


def test_every_numbered_statement_has_a_row():
    counts = {"1": 1, "3": 5, "4": 6, "5": 12, "6": 2}
    expected = {f"{section}.{n}" for section, count in counts.items() for n in range(1, count + 1)}
    results = [e.number.split() for e in ENTRIES if e.number.startswith(("Theorem", "Lemma", "Prop", "Cor"))]
    assert {number[1] for number in results if len(number) == 2} == expected


def test_the_terminal_version_fits_two_screens(report, cli, monkeypatch):
    monkeypatch.setattr("exactcheck.referee.report.referee", lambda **_: report)
    result = cli("referee")
    assert result.code == 0
    assert len(result.out.splitlines()) <= 82
    assert max(map(len, result.out.splitlines())) <= 120
    assert {"label", "number", "status"} <= set(cli("referee", "--json").json["statements"][0])


@pytest.mark.parametrize(
    ("label", "name", "damage", "code"),
    [("lem:ironing-ratio", "witness-ironing-raises-ratio", "delete", 3), ("lem:1", "proof-lemma-5-8", "corrupt", 1),
     ("lem:alpha-zero-never-fail", "alpha-0", "unsign", 3),
     ("thm:dominance", "witness-undominated-at-zero", "delete", 3)],
)  # fmt: skip
def test_a_row_falls_back_with_its_certificate(label, name, damage, code, tmp_path, cli):
    copy = shutil.copytree(ROOT / "certificates", tmp_path / "set")
    if damage == "delete":
        shutil.rmtree(copy / name)
    elif damage == "unsign":
        (copy / name / "manifest.json.minisig").unlink()
    else:
        (copy / name / "records-00000.jsonl.gz").write_bytes(b"x")
    result = cli("referee", "--only", label, "--certificates", copy, "--json")
    assert result.code == code
    assert result.json["statements"][0]["standing"] == "unchecked"


def test_without_certificates_there_is_no_verdict_and_hostile_names_stay_text(tmp_path, monkeypatch):
    monkeypatch.setattr("exactcheck.referee.report.ENTRIES", [e for e in ENTRIES if e.label == "def:virtual-value"])
    monkeypatch.setattr("exactcheck.referee.report.ancestors", lambda _: set())
    (tmp_path / "<script>").mkdir()
    (tmp_path / "<script>" / "manifest.json").write_text('{"format":1,"<img src=x>":1}')
    report = api.referee(certificates=tmp_path)
    assert "no verdict" in report.summary[0]
    assert "not proved" in report.summary[3]
    html = page.render(report)
    assert "&lt;script&gt;" in html
    assert "<script" not in html
    assert "<img" not in html


@needs("chromium")
def test_the_page_in_a_real_browser(report, tmp_path):
    (tmp_path / "report.html").write_text(page.render(report), encoding="utf-8")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        tab, requests = browser.new_context(offline=True, viewport={"width": 375, "height": 700}).new_page(), []
        tab.on("request", lambda request: requests.append(request.url))
        tab.goto((tmp_path / "report.html").as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [tab.url]
        assert tab.evaluate("document.documentElement.scrollWidth") <= 375
        assert tab.locator("figure > svg").count() == 3
        assert tab.locator("#graph a").count() == tab.locator("article:has(.badge)").count() == len(ENTRIES)
        assert tab.evaluate(
            "[...document.querySelectorAll('a')].every(a => document.getElementById(a.getAttribute('href').slice(1)))"
        )
        top, bottom = (tab.locator("mfrac").first.locator("> *").nth(i).bounding_box() for i in range(2))
        assert top["y"] < bottom["y"]  # the fraction is stacked
        assert not set("$\\") & set(tab.inner_text("body"))
        node = tab.locator("#graph a[href='#lem:ironing-ratio']")
        assert "✗ refuted" in node.text_content()
        node.click()
        assert tab.evaluate("document.querySelector(':target').id") == "lem:ironing-ratio"
        assert tab.pdf().startswith(b"%PDF")
