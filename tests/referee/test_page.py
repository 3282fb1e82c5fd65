"""The report as a page."""

import re
import shutil
from dataclasses import replace

from playwright.sync_api import sync_playwright

from exactcheck.audit.audits import Audit, Problem
from exactcheck.audit.coq import shipped_sources
from exactcheck.referee import page
from exactcheck.referee.typeset import scripts
from tests.support import needs


def test_a_certificates_text_stays_text_in_the_page(report, tmp_path):
    damaged = Audit(tmp_path, "alpha-1", problems=[Problem("invalid", "<script><img src=x>")])
    html = page.render(replace(report, certificates={"alpha-1": damaged}, statements=report.statements[:1]))
    assert "&lt;script&gt;" in html
    assert "<script" not in html
    assert "<img" not in html


def test_the_page_has_each_proof_once(report):
    html = page.render(report)
    for offer in report.offers:
        for text in (offer.request.claim, offer.request.proof[0], offer.request.proof[-1], offer.example.summary):
            assert html.count(scripts(text)) == 1, text
    assert html.count('<p class="formula">') == html.count('<span class="meta">(R') > 30
    findings = html.partition('id="findings"')[2].partition('id="proofs"')[0]
    assert ("In Coq" in findings, "Coq states the result, and not the repair" in findings) == (False, True)


def marks_on_the_map(report):
    steps = page.render(report).partition('<ol id="map">')[2].partition("</ol>")[0]
    return re.findall('<li class="(.*?)">', steps), steps


def test_the_map_has_every_serious_finding_that_the_main_theorem_meets(report, coq_report):
    marks, steps = marks_on_the_map(report)
    assert marks == ["repair", "", "breaks", "repair", "repair", ""]
    left_out = [f.subject for f in report.findings if f.consequence != "nothing" and f'"#{f.id}"' not in steps]
    assert left_out == ["Theorem 5.11"]
    assert ("Coq checked" in steps, "Coq checked" in marks_on_the_map(coq_report)[1]) == (False, True)


def test_the_map_follows_the_findings(report):
    assert marks_on_the_map(replace(report, findings=[]))[0] == [""] * 6


def test_the_coq_beside_the_theorem_defines_every_term_that_it_uses(report):
    shown = page.render(report).partition('id="theorem"')[2].partition('id="findings"')[0]
    code = " ".join(re.findall("<pre>(.*?)</pre>", shown, re.DOTALL))
    defined = {name for _, name in page.COQ_DEFINITION.findall(shipped_sources()["Statements/Market.v"])}
    used = defined & set(re.findall(r"\w+", code))
    assert "Theorem_5_12" in used
    assert used <= set(re.findall(r"(?:Definition|Fixpoint|Record) (\w+)", code))


@needs("chromium")
def test_the_page_in_a_real_browser(coq_report, tmp_path):
    (tmp_path / "report.html").write_text(page.render(coq_report), encoding="utf-8")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        tab, requests = browser.new_context(offline=True, viewport={"width": 375, "height": 700}).new_page(), []
        tab.on("request", lambda request: requests.append(request.url))
        tab.goto((tmp_path / "report.html").as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [tab.url]
        assert tab.locator("h2").all_inner_texts()[:2] == ["Verdict", "Map of the proof"]
        assert not tab.locator("#F12 dl").is_visible()  # a minor finding
        tab.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
        assert tab.evaluate("document.documentElement.scrollWidth") <= 375
        assert tab.evaluate(
            "[...document.querySelectorAll('.formula span')].every(m => m.scrollWidth <= m.clientWidth + 1)"
        )
        assert tab.locator("figure > svg").count() == 3
        broken = "[...document.links].filter(a => !document.getElementById(a.hash.slice(1))).map(a => a.href)"
        assert tab.evaluate(broken) == [coq_report.paper.url]
        top, bottom = (tab.locator("mfrac").first.locator("> *").nth(i).bounding_box() for i in range(2))
        assert top["y"] < bottom["y"]  # the fraction is stacked
        text = tab.inner_text("body")
        assert re.findall(r"\$|\\[a-z]|\[\[|kernel|producer|seeded|Run now|flagged|\.md\b|\.py\b", text) == []
        assert "Definition Theorem_5_12" in text
        assert text.count("Claim.") == text.count("∎") == tab.locator("#proofs ~ h3").count()
        assert tab.locator("#tree li > a").count() == tab.locator("#graph a").count() == len(coq_report.statements)
        for width, graph in ((375, "#tree li >"), (1200, "#graph")):
            tab.set_viewport_size({"width": width, "height": 700})
            tab.evaluate("location.hash = ''")
            tab.locator(f"{graph} a[href='#lem:ironing-ratio']").click()
            assert tab.evaluate("document.querySelector(':target').id") == "lem:ironing-ratio"
