"""The data files: what a slip in editing them is told, and how a statement is looked up."""

import re
import shutil

import pytest

from exactcheck.audit.coq import shipped_claims
from exactcheck.errors import InputError
from exactcheck.referee.lookup import look_up
from exactcheck.referee.notes import FOLDER, read_notes
from exactcheck.referee.report import assemble

NOTES = read_notes()


@pytest.fixture
def folder(tmp_path):
    for path in FOLDER.glob("*.toml"):
        shutil.copy(path, tmp_path)
    return tmp_path


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_every_numbered_statement_has_a_row():
    counts = {"1": 1, "3": 5, "4": 6, "5": 12, "6": 2}
    expected = {f"{section}.{n}" for section, count in counts.items() for n in range(1, count + 1)}
    results = [number.split() for number in NOTES.entries if number.startswith(("Theorem", "Lemma", "Prop", "Cor"))]
    assert {number[1] for number in results if len(number) == 2} == expected


def test_every_theorem_that_we_name_is_shipped():
    named = {name for entry in NOTES.entries.values() for name in entry.coq + entry.coq_related}
    named |= {name for suspicion in NOTES.suspicions for name in suspicion.coq}
    assert named - set(shipped_claims()) == set()


# A hypothesis as Coq's claims write it, and as a row must.
HYPOTHESES = {
    "α > 0": r"\alpha > 0",
    "α >= 0": r"\alpha \ge 0",
    "β >= 0": r"\beta \ge 0",
    "0 < β <= 1": r"0 < \beta \le 1",
    "λ >= 0": r"\lambda \ge 0",
    "α (1/2)": r"\beta = 1/2",
    "Regular α": "regular",
    "Clear_state": "regular sequences of positive ratios",
    "0 -> Regular α": "positive ratios",
    "integers W": "integers",
    "Positive ": "positive",
    "Seller f": "f(0) > 0",
    "f 0%nat > 0": "(0) > 0",
    "FB ES EB > 0": r"\mathrm{FB} > 0",
    "Prior ES": "[0,1]",
    "Valid ": "finitely many",
    "Masses W": "finitely many",
    "Interim_monotone": "monotone interim probabilities",
    "Monotone ES EB": "monotone interim probabilities",
    "Integrable_mechanism": "integrable payments",
    "Ratio_near": "integrable payments",
    "Allocation I": "Borel rule",
    "Atom_and_density": "of bounded variation and bounded away from 0",
    ", c > 0 ->": "c > 0",
}


def lacking(says, claim):
    code = re.sub(r"\(\*.*?\*\)", "", claim, flags=re.DOTALL)
    return [words for coq, words in HYPOTHESES.items() if coq in code and words not in says]


def test_a_row_has_the_hypotheses_of_its_coq_claims():
    claims = shipped_claims()
    gaps = {(e.number, name): lacking(e.says, claims[name]) for e in NOTES.entries.values() for name in e.coq}
    assert {place: words for place, words in gaps.items() if words} == {}
    assert lacking("The short run dominates.", claims["truncation_dominates"]) == [
        r"\alpha > 0",
        r"\beta = 1/2",
        "regular",
        "positive ratios",
    ]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("statements", 'cited = "Sion (1958)"', 'status = "proved"', "Theorem 4.5: .*cannot be typed"),
        ("statements", 'title = "ironing"', "", "Definition 4.2: .*missing.*title"),
        ("statements", 'title = "ironing"', r'title = "$\phi$"', "line .*single quotes"),
        ("statements", '["Lemma 3.4"]', '["Lemma 3,4"]', 'Theorem 3.5: .*"Lemma 3,4"; did you mean "Lemma 3.4"'),
        ("statements", '["Lemma 3.4"]', '"Lemma 3.4"', "Theorem 3.5: Expected `array`"),
        ("statements", '["Definition 2.1"]', '["Lemma 3.4"]', "in a circle: .*Proposition 3.1"),
        ("statements", 'number = "Lemma 4.2"', 'number = "Lemma 4.1"', "Lemma 4.1 occurs 2 times"),
        ("statements", '"lem:1"', '"cor:main"', "cor:main occurs 2 times"),
        ("statements", '"proof-lemma-5-2"', '"mine"', 'no shipped certificate "mine"'),
        ("statements", '"duality"', '"os.abort"', 'Lemma 4.1: there is no check "os.abort"'),
        ("statements", 'cases = "runs"', 'cases = "run"', "no count of cases"),
        ("statements", "$f_S(0) > 0$", "$f_S(0) > 0", "Lemma 4.2: .*dollar"),
        ("statements", 'coq = ["lemma_4_3"]', 'coq_related = ["lemma_4_3"]', "needs a coq_note"),
        ("statements", "[paper]", "[article]", "must be paper and statement"),
        ("requests", '["F19"]', '["F190"]', 'Lemma 3.3 without densities: there is no finding "F190"'),
        ("findings", 'id = "F2"', 'id = "2"', "F and a number"),
        ("findings", 'kind = "ambiguity"', 'kind = "fatal"', "F2: Invalid enum value 'fatal'"),
        ("findings", 'concerns = ["Algorithm 1"]', "", "F14: name a statement"),
        ("findings", 'concerns = ["Algorithm 1"]', 'refutes = ["Algorithm 1"]', "F14: only a witness"),
        ("findings", "[[left side]]", "−9/8", "F4: 9/8 is typed"),
        ("findings", '["seller", "given", "ironed"]', '["seller"]', "F1: the rows of its table"),
        ("findings", 'certificate = "witness-G-not-strict"', "", "F12: a witness has either"),
        ("findings", '"identity_15_fails"', '"identity"', 'F7: there is no worked example "identity"'),
    ],
)
def test_a_slip_is_named_with_its_place(file, old, new, message, folder):
    edit(folder / f"{file}.toml", old, new)
    with pytest.raises(InputError, match=rf"^{file}\.toml.*{message}"):
        read_notes(folder)


def test_a_value_that_the_certificate_lacks_is_named(folder, established):
    edit(folder / "findings.toml", "[[left side]]", "[[left]]")
    with pytest.raises(InputError, match=r"F4: .* has no value \[\[left\]\]; it has .*left side"):
        assemble(read_notes(folder), established)


def test_the_files_as_windows_saves_them(folder):
    text = (folder / "findings.toml").read_text(encoding="utf-8")
    (folder / "findings.toml").write_text(text, encoding="utf-8-sig", newline="\r\n")
    assert read_notes(folder) == NOTES
    (folder / "findings.toml").write_text(text, encoding="utf-16")
    with pytest.raises(InputError, match="save it as UTF-8"):
        read_notes(folder)


@pytest.mark.parametrize(
    ("numbers", "spellings"),
    [
        (["Lemma 4.4"], ["4.4", "lemma4.4", " Lem. 4.4 ", "Lemma~4.4", "Lemma\xa04.4.", "lem:ironing-ratio", "f1"]),
        (["Proposition 5.6"], ["Prop 5.6", "prop. 5.6", "F7"]),
        (["Equation (15), identity", "Equation (15)"], ["(15)", "15", "eq 15", "Eq. (15)", "equation 15", "eqn(15)"]),
        (["Equation (15)"], ["eq:D-zero-based", "Equation (15)"]),
        (["Theorem 5.10"], ["5.10", "Thm 5.10"]),
        (["Lemma 4.1", "Definition 4.1"], ["4.1"]),
        (["Definition 4.1"], ["def 4.1"]),
        (["Algorithm 1", "Claim 1"], ["1"]),
        (["Lemma 5.5", "Lemma 5.5, limit"], ["5.5"]),
        (["Lemma 5.5"], ["Lemma 5.5"]),
        (["Theorem 6.2"], ["6.2", "thm:ub"]),
        (["Equation (6)"], ["(6)", "eq 6"]),
        ([f"Section 6, {part}" for part in ("SB", "limit", "half", "order")], ["Section 6", "sec. 6"]),
    ],
)
def test_only_takes_what_people_type(numbers, spellings):
    for typed in spellings:
        assert [entry.number for entry in look_up(NOTES, typed)] == numbers, typed


@pytest.mark.parametrize(
    ("typed", "hint"), [("Theorem 4.4", "did you mean Lemma 4.4"), ("(1)", "did you"), ("", "such as"), ("F99", "such")]
)
def test_an_unknown_name_gets_a_hint(typed, hint):
    with pytest.raises(InputError, match=hint):
        look_up(NOTES, typed)
