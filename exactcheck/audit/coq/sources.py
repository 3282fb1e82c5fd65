"""The Coq sources, and the claims that they state. Coq source can run code, so only pinned bytes leave this module."""

import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from exactcheck.certificate.files import LINE_ENDS_CHANGED, UNCHANGED
from exactcheck.kernel.objections import Invalid, Undecided

PINS = Path(__file__).with_name("sources.sha256")
PROJECT = "_CoqProject"
THEOREMS = "Theorems.v"
LIBRARY = "ExactCheck"
MAX_SOURCE_BYTES = 2**20

# Coq's own checks would find most of these too. They are refused first, in comments as well, to name the line.
FORBIDDEN = {
    "leaves a proof unfinished": "Admitted Admit admit give_up",
    "adds an axiom": "Axiom Axioms Parameter Parameters Conjecture Conjectures Primitive",
    "can switch off one of Coq's checks": "Unset bypass_check UIP native_compute native_cast_no_check",
    "can reach outside the sources": "Load LoadPath ML Redirect Extraction Cd",
}
# A claim, with the comment that stands directly above it.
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
            raise Invalid(f"{name} is not the file that this package pins, so nothing was compiled{hint(data)}")
        sources[name] = data.decode()
    return sources


def hint(data: bytes) -> str:
    """Name the change that an editor or a transfer may have made without being asked."""
    if data.startswith((BOM_UTF8, BOM_UTF16_LE, BOM_UTF16_BE)):
        cause = "It was saved again in another encoding, or with a byte-order mark"
    elif b"\r" in data:
        cause = f"Its {LINE_ENDS_CHANGED}"
    else:
        return ""
    return f". {cause}. {UNCHANGED}"


def refuse_forbidden_words(sources: dict[str, str]) -> None:
    for name, text in sources.items():
        for reason, words in FORBIDDEN.items():
            if found := re.search(rf"\b({'|'.join(words.split())})\b", text):
                line = text.count("\n", 0, found.start()) + 1
                raise Invalid(f"{name}, line {line}: `{found[0]}` {reason}")


def refuse_missing_theorems(sources: dict[str, str]) -> None:
    claimed = [claim.theorem for claim in claims_in(sources)]
    if not claimed:
        raise Invalid("the statement files claim nothing")
    listed = re.findall(r"^Theorem (\w+)", sources.get(THEOREMS, ""), re.MULTILINE)
    if missing := [name for name in claimed if name not in listed]:
        raise Invalid(f"{THEOREMS} has no theorem {', '.join(missing)}")


def module_of(name: str) -> str:
    return ".".join([LIBRARY, *name.removesuffix(".v").split("/")])


def claims_in(sources: dict[str, str]) -> list[CoqClaim]:
    """In a statement file, a Prop without parameters is a claim. Its theorem has the same name in lower case."""
    return [
        CoqClaim(found[1].lower(), f"{module_of(name)}.{found[1]}", found[0])
        for name, text in sources.items()
        if name.startswith("Statements/")
        for found in CLAIM.finditer(text)
    ]
