"""The data files: what a slip in editing them is told, and how a statement is looked up."""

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
        ("statements", 'coq = ["lemma_4_1"]', 'coq_related = ["lemma_4_1"]', "needs a coq_note"),
        ("statements", "[paper]", "[article]", "must be paper and statement"),
        ("findings", 'id = "F2"', 'id = "2"', "F and a number"),
        ("findings", 'kind = "ambiguity"', 'kind = "fatal"', "F2: Invalid enum value 'fatal'"),
        ("findings", 'concerns = ["Algorithm 1"]', "", "F14: name a statement"),
        ("findings", 'concerns = ["Algorithm 1"]', 'refutes = ["Algorithm 1"]', "F14: only a witness"),
        ("findings", "[[left side]]", "−9/8", "F4: 9/8 is typed"),
        ("findings", '["seller", "SB", "SB/FB"]', '["seller"]', "F1: the rows of its table"),
        ("findings", 'certificate = "witness-G-not-strict"', "", "F12: a witness has either"),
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
        (["Equation (15)"], ["(15)", "15", "eq 15", "Eq. (15)", "equation 15", "eqn(15)"]),
        (["Theorem 5.10"], ["5.10", "Thm 5.10"]),
        (["Lemma 4.1", "Definition 4.1"], ["4.1"]),
        (["Definition 4.1"], ["def 4.1"]),
        (["Algorithm 1", "Claim 1"], ["1"]),
        (["Lemma 5.5", "Lemma 5.5, limit"], ["5.5"]),
        (["Lemma 5.5"], ["Lemma 5.5"]),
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
