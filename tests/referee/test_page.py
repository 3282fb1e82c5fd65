"""The report as a page."""

import re
import shutil
from dataclasses import replace

from playwright.sync_api import sync_playwright

from exactcheck.audit.verify import Audit, Problem
from exactcheck.referee import page
from tests.support import needs


def test_a_certificates_text_stays_text_in_the_page(report, tmp_path):
    damaged = Audit(tmp_path, "alpha-1", problems=[Problem("invalid", "<script><img src=x>")])
    html = page.render(replace(report, certificates={"alpha-1": damaged}, statements=report.statements[:1]))
    assert "&lt;script&gt;" in html
    assert "<script" not in html
    assert "<img" not in html


def test_the_proofs_keep_their_formulas_and_lose_their_links(tmp_path, monkeypatch):
    source = "# Title\n\n## Proof\n\nIf x′_b < H_{b+1}, see *this* [page](trust.md).\n\n    y_1  (`a_name`)\n"
    (tmp_path / "proofs.md").write_text(source, encoding="utf-8")
    monkeypatch.setattr(page, "FOLDER", tmp_path)
    assert page.replacement_proofs().splitlines() == [
        "<h3>Proof</h3>",
        "<p>If x′<sub>b</sub> &lt; H<sub>b+1</sub>, see <em>this</em> page.</p>",
        "<pre>y<sub>1</sub>  (<code>a_name</code>)",
        "</pre>",
    ]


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
        assert tab.evaluate("document.documentElement.scrollWidth") <= 375
        assert tab.locator("figure > svg").count() == 3
        assert tab.evaluate(
            "[...document.querySelectorAll('a')].every(a => document.getElementById(a.getAttribute('href').slice(1)))"
        )
        top, bottom = (tab.locator("mfrac").first.locator("> *").nth(i).bounding_box() for i in range(2))
        assert top["y"] < bottom["y"]  # the fraction is stacked
        text = tab.inner_text("body")
        assert re.findall(r"\$|\\[a-z]|\[\[|kernel|producer|seeded|Run now|flagged|\.md\b|\.py\b", text) == []
        assert "Definition Theorem_5_12" in text
        assert tab.locator("#proofs ~ h3").count() == page.REPLACEMENT_PROOFS
        assert tab.locator("#tree li > a").count() == tab.locator("#graph a").count() == len(coq_report.statements)
        for width, graph in ((375, "#tree li >"), (1200, "#graph")):
            tab.set_viewport_size({"width": width, "height": 700})
            tab.evaluate("location.hash = ''")
            tab.locator(f"{graph} a[href='#lem:ironing-ratio']").click()
            assert tab.evaluate("document.querySelector(':target').id") == "lem:ironing-ratio"
