"""The Coq sources, and the claims that they state. Coq source can run code, so only pinned bytes leave this module."""

import re
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from exactcheck.kernel.objections import Invalid, Undecided

PINS = Path(__file__).with_name("sources.sha256")
PROJECT = "_CoqProject"
LIBRARY = "ExactCheck"
MAX_SOURCE_BYTES = 2**20

# Coq's own checks would find most of these too. They are refused first, in comments as well, to name the line.
FORBIDDEN = {
    "leaves a proof unfinished": "Admitted Admit admit give_up",
    "adds an axiom": "Axiom Axioms Parameter Parameters Conjecture Conjectures Primitive",
    "can switch off one of Coq's checks": "Unset bypass_check UIP native_compute native_cast_no_check",
    "can reach outside the sources": "Load LoadPath ML Redirect Extraction Cd",
}
CLAIM = re.compile(r"^(?:\(\*\*(?:(?!\*\)).)*\*\)\n)?Definition (\w+) : Prop :=.*?\.$", re.MULTILINE | re.DOTALL)


class CoqClaim(NamedTuple):
    theorem: str  # its name in Theorems.v
    definition: str  # the full name of what that theorem must prove
    text: str


def read_pinned(folder: Path) -> dict[str, str]:
    """The text of each pinned file. Any other file in the folder is never read."""
    sources = {}
    for digest, name in map(str.split, PINS.read_text().splitlines()):
        path = folder / name
        if not path.is_file():
            raise Undecided(f"{name} is missing from {folder}")
        with path.open("rb") as file:
            data = file.read(MAX_SOURCE_BYTES + 1)
        if sha256(data).hexdigest() != digest:
            raise Invalid(f"{name} is not the file that this package pins, so nothing was compiled")
        sources[name] = data.decode()
    return sources


def refuse_forbidden_words(sources: dict[str, str]) -> None:
    for name, text in sources.items():
        for reason, words in FORBIDDEN.items():
            if found := re.search(rf"\b({'|'.join(words.split())})\b", text):
                line = text.count("\n", 0, found.start()) + 1
                raise Invalid(f"{name}, line {line}: `{found[0]}` {reason}")


def module_of(name: str) -> str:
    return ".".join([LIBRARY, *name.removesuffix(".v").split("/")])


def claims_in(sources: dict[str, str]) -> list[CoqClaim]:
    """Each `Definition Name : Prop` of a statement file is a claim, and needs the theorem `name`."""
    return [
        CoqClaim(found[1].lower(), f"{module_of(name)}.{found[1]}", found[0])
        for name, text in sources.items()
        if name.startswith("Statements/")
        for found in CLAIM.finditer(text)
    ]
