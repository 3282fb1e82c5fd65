"""Finding a statement by what people type: 4.4, Prop 5.6, (15), F1 or a LaTeX label."""

import re
import unicodedata

from exactcheck.errors import InputError

from .notes import Entry, Notes

ABBREVIATIONS = {"thm": "theorem", "eqn": "equation", "defn": "definition", "dfn": "definition", "lm": "lemma"}
EXAMPLES = 'give a number such as 4.4, "Prop 5.6" or "(15)", a finding such as F1, or a label such as prop:mono'


def parts(name: str) -> tuple[str, str]:
    """The kind and the number: ("prop", "5.6") for "Prop. 5.6", and ("equation", "15") for "(15)"."""
    match = re.fullmatch(r"([a-z]*)[.~ ]*(\(?)([0-9]+(?:\.[0-9]+)?)\)?(?:, [a-z]+|\.)?", name.lower())
    if not match:
        return "", ""
    kind, bracket, number = match.groups()
    return ABBREVIATIONS.get(kind, kind) or ("equation" if bracket and "." not in number else ""), number


def look_up(notes: Notes, typed: str) -> list[Entry]:
    """A bare number can name several, such as Lemma 4.1 and Definition 4.1. A finding gives its subject."""
    name, entries = " ".join(unicodedata.normalize("NFKC", typed).lower().split()), notes.entries
    exact = [entries[suspicion.about[0]] for suspicion in notes.suspicions if suspicion.id.lower() == name]
    exact += [entry for entry in entries.values() if name in (entry.label.lower(), entry.number.lower())]
    kind, number = parts(name)
    numbered = [entry for entry in entries.values() if number and number in parts(entry.number)]
    if found := exact or [entry for entry in numbered if entry.number.lower().startswith(kind)]:
        return found
    hint = f"did you mean {' or '.join(entry.number for entry in numbered)}?" if numbered else EXAMPLES
    raise InputError(f"no statement is called {typed!r} in the report; {hint}")
