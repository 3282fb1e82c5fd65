"""Output that is not understood is never a verdict."""

import pytest

from exactcheck.audit.coq.answers import AXIOMS, check_summary, read_answers
from exactcheck.audit.coq.sources import CoqClaim
from exactcheck.kernel.objections import Invalid, Undecided

SUMMARY = """
CONTEXT SUMMARY
===============

* Theory: Set is predicative

* Axioms:
    Stdlib.Logic.Classical_Prop.classic

* Constants/Inductives relying on type-in-type: <none>

* Constants/Inductives relying on unsafe (co)fixpoints: <none>

* Inductives whose positivity is assumed: <none>
"""
ANSWERS = "== it proved\nAxioms:\nClassical_Prop.classic\n  : forall P : Prop, P \\/ ~ P\n"
CLAIMS = [CoqClaim("it", "It", "")]
NOISE = ["minor_words: 12345", "Warning: something is odd", "* Another heading: <none>", "word", "Some.name"]


def with_a_line_added(output, line):
    lines = output.splitlines()
    return ["\n".join([*lines[:place], line, *lines[place:]]) for place in range(len(lines) + 1)]


def with_a_line_left_out(output):
    lines = [line for line in output.splitlines() if line]
    return ["\n".join(lines[:place] + lines[place + 1 :]) for place in range(len(lines))]


def test_clean_output_is_read():
    check_summary(SUMMARY)
    assert [theorem.axioms for theorem in read_answers(ANSWERS, CLAIMS)] == [[AXIOMS[0]]]


def test_a_foreign_axiom_is_invalid():
    with pytest.raises(Invalid, match=r"Mine\.Classical_Prop"):
        check_summary(SUMMARY.replace("Stdlib.Logic", "Mine"))
    with pytest.raises(Invalid, match=r"assumes Mine\.classic"):
        read_answers(ANSWERS.replace("Classical_Prop", "Mine"), CLAIMS)


def test_a_summary_with_a_line_more_or_less_is_undecided():
    added = [output for line in NOISE for output in with_a_line_added(SUMMARY, line)]
    for output in [*added, *with_a_line_left_out(SUMMARY), SUMMARY * 2, SUMMARY.replace("predicative", "other")]:
        with pytest.raises(Undecided):
            check_summary(output)


@pytest.mark.parametrize("answers", [ANSWERS, ANSWERS.replace("proved", "missing")], ids=["proved", "missing"])
def test_answers_with_a_line_more_or_less_are_undecided(answers):
    added = [output for line in NOISE for output in with_a_line_added(answers, line)]
    for output in [*added, *with_a_line_left_out(answers), "", answers * 2, answers.replace("it", "other")]:
        with pytest.raises(Undecided):
            read_answers(output, CLAIMS)
