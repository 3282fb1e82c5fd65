"""A tiny project stands in for the shipped one, so that each case takes a moment."""

from tests.support import needs

needs_coq = needs("coqc", "rocq")

STATEMENT = "(** Adding nothing. *)\nDefinition Right_zero : Prop :=\n  forall n, n + 0 = n."
HONEST = "Theorem right_zero : Right_zero.\nProof. intro n. induction n; simpl; congruence. Qed."


def refused(cli, folder, code, *phrases):
    result = cli("verify", "--coq", folder, "--json")
    assert (result.code, result.json["coq"]["theorems"]) == (code, [])
    assert result.json["verdict"] == result.json["coq"]["verdict"] != "valid"
    assert [phrase for phrase in phrases if phrase not in " ".join(result.json["coq"]["problems"])] == []
