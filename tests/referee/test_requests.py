"""The proofs that we offer: what they name exists, and a slip in a displayed formula shows."""

import re
from copy import copy
from dataclasses import replace

import pytest
from msgspec import structs

from exactcheck.audit.coq import shipped_claims, shipped_sources
from exactcheck.referee import letter
from exactcheck.referee.formulas import DISPLAY, MARKS, parse, value
from exactcheck.referee.notes import read_notes
from exactcheck.referee.repairs import symbols_of
from exactcheck.referee.report import assemble, try_proof
from exactcheck.trade.arithmetic import Rational

NOTES = read_notes()
REQUESTS = NOTES.requests


def with_paragraph(request, old, new):
    assert old in request.proof
    return structs.replace(request, proof=tuple(new if text == old else text for text in request.proof))


def all_hold(requests, start):
    return all(try_proof(requests[n], requests[:n]).reproduced for n in range(start, len(requests)))


def test_every_serious_finding_has_one_request():
    answered = [key for request in REQUESTS for key in request.findings]
    assert len(answered) == len(set(answered))
    assert {each.id for each in NOTES.suspicions if each.consequence != "nothing"} <= set(answered)
    for each in NOTES.suspicions:
        numbers = [str(n) for n, request in enumerate(REQUESTS, 1) if each.id in request.findings]
        assert re.findall(r"request (\d)", each.repair) == numbers, each.id


def test_every_lemma_that_a_proof_follows_is_in_the_pinned_sources():
    lemmas = set(re.findall(r"^(?:Lemma|Theorem) (\w+)", "".join(shipped_sources().values()), re.MULTILINE))
    assert {name for request in REQUESTS for name in request.lemmas} - lemmas == set()
    assert {name for request in REQUESTS for name in request.coq} - set(shipped_claims()) == set()


# A hypothesis as Coq's claims write it, and as ours must.
HYPOTHESES = {
    "α >= 0": "α ≥ 0",
    "β >= 0": "β ≥ 0",
    "α (1/2)": "β = 1/2",
    "Regular α": "regular",
    "-> Regular α rs": "positive ratios",
    "Seller_up_to": "finitely many non-negative integers with f(0) > 0",
    "f 0%nat > 0": "f(0) > 0",
    "rs <> []": "n ≥ 1",
    "(1/2) rs >= 1": "at least 1",
    "(2 <= t)": "t ≥ 2",
    "(1 <= n)": "N ≥ 1",
    "Prior ES": "priors on [0, 1]",
    "Admissible": "constraints of Corollary 3.2",
    "α > 0 -> Regular": "α > 0",
}


def test_a_claim_has_the_hypotheses_of_its_theorems():
    met = set()
    for request in REQUESTS:
        code = " ".join(shipped_claims()[name] for name in request.coq)
        met |= (asked := {coq for coq in HYPOTHESES if coq in code})
        assert [coq for coq in asked if HYPOTHESES[coq] not in request.claim] == [], request.title
    assert met == set(HYPOTHESES)


def test_the_formulas_are_numbered_in_order_and_cited_after_they_stand():
    shown = []
    for text in (text for request in REQUESTS for text in request.proof):
        shown += [found[1] for found in [DISPLAY.fullmatch(text)] if found]
        assert all(int(n) <= len(shown) + 2 for n in re.findall(r"\(R(\d+)\)", text)), text
    assert shown == [f"(R{n})" for n in range(1, len(shown) + 1)]


def test_a_formula_is_read_as_a_mathematician_reads_it():
    symbols = {"n": 3, "x_": lambda i: i * i, "short": {"x_": lambda i: 10 * i}}
    assert value(parse("1/3 − 2·Σ_{i=1}^{n−1} x_i/2 + x′_{n+1}"), symbols) == Rational(1, 3) - 5 + 40
    assert value(parse("Π_{j=1}^{n} (j+1)/j − Π_{j=1}^{0} j + n^2"), symbols) == 4 - 1 + 9


FLIPPED = {"+": "−", "−": "+"}


@pytest.mark.parametrize("n", range(len(REQUESTS)))
def test_any_wrong_sign_in_a_formula_shows(n, monkeypatch):
    """Signs in the limits of sums aside, where a further term may be 0."""
    known = {repr(request.example): symbols_of(request.example) for request in REQUESTS}

    def copied(example):
        return {
            name: copy(symbol) if name in MARKS.values() else symbol for name, symbol in known[repr(example)].items()
        }

    monkeypatch.setattr("exactcheck.referee.report.symbols_of", copied)
    assert all_hold(REQUESTS, n)
    unnoticed = []
    for text in filter(DISPLAY.fullmatch, REQUESTS[n].proof):
        for sign in re.finditer(r"[ΣΠ]\S+|([+−])", text):
            if sign[1]:
                wrong = text[: sign.start()] + FLIPPED[sign[1]] + text[sign.end() :]
                try:
                    if all_hold([*REQUESTS[:n], with_paragraph(REQUESTS[n], text, wrong), *REQUESTS[n + 1 :]], n):
                        unnoticed.append(wrong)
                except (IndexError, ZeroDivisionError):
                    pass  # as loud as a disagreement
    assert unnoticed == []


@pytest.mark.parametrize("definition", ["S_b ≔ b", "F(s) ≔ s"])
def test_a_symbol_cannot_be_given_a_second_meaning(definition):
    second = structs.replace(REQUESTS[1], proof=(f"(R99) {definition}",))
    assert "has two meanings" in try_proof(second, REQUESTS[:1]).summary


def test_a_proof_whose_formula_fails_is_not_offered(established, accepted):
    *others, last = REQUESTS
    text = next(filter(DISPLAY.fullmatch, last.proof))
    notes = replace(NOTES, requests=[*others, with_paragraph(last, text, f"{text} + 1")])
    report = assemble(notes, replace(established, coq=accepted))
    assert (report.verdict, "no verdict" in report.summary[0]) == ("incomplete", True)
    assert ("Proof 5" in letter.render(report), "Proof 6" in letter.render(report)) == (True, False)
