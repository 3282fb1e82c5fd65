"""Our notes on the paper: statements.toml, findings.toml and requests.toml, whose comments explain their fields."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any, Literal, TypeVar
from unicodedata import normalize

import msgspec

from exactcheck.audit.shipped import shipped_digests
from exactcheck.errors import InputError
from exactcheck.kernel.enumerations.enumeration import DOMINANCE, RUNS, TRUNCATION

from .listed_checks import CHECKS
from .worked_examples import EXAMPLES

FOLDER = Path(__file__).parent
PLACEHOLDER = re.compile(r"\[\[(~?)(.*?)\]\]")

Kind = Literal["false statement", "gap", "ambiguity", "misprint"]
Consequence = Literal["breaks the route", "local repair", "nothing"]
InLetter = Literal["first", "in full", "headline", "with witness", "omitted"]

COUNTS = {
    "runs": RUNS,
    "stationary with K ≥ 1": TRUNCATION,
    "under Proposition 5.6": DOMINANCE[0],
    "under Proposition 5.9": DOMINANCE[1],
}


class Table(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A table of a data file. A field that is not listed, such as a status, is an error."""


class Paper(Table, frozen=True):
    title: str
    authors: str
    reference: str
    url: str
    version: str
    abstract: str
    notation: str
    in_favour: tuple[str, ...]


class Enumerated(Table, frozen=True):
    cases: str
    holds: str
    only: str | None = None


class Entry(Table, frozen=True):
    number: str
    label: str
    title: str
    says: str
    uses: tuple[str, ...] = ()
    has_proof: bool = True
    coq: tuple[str, ...] = ()
    coq_related: tuple[str, ...] = ()
    coq_note: str | None = None
    certificates: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    enumerated: Enumerated | None = None
    cited: str | None = None
    unchecked_because: str = "its evidence did not reproduce"


class Witness(Table, frozen=True):
    certificate: str | None = None
    example: str | None = None
    check: str | None = None
    text: str = ""
    table: tuple[tuple[str, ...], ...] = ()


class Suspicion(Table, frozen=True):
    """A finding, before its witnesses have reproduced."""

    id: str
    kind: Kind
    consequence: Consequence
    where: str
    headline: str
    printed: str
    affects: str
    repair: str
    argument: tuple[str, ...] = ()  # the report fills it in from requests.toml
    witness: tuple[Witness, ...] = ()
    repair_evidence: tuple[Witness, ...] = ()
    undermines: tuple[str, ...] = ()
    refutes: tuple[str, ...] = ()
    concerns: tuple[str, ...] = ()
    in_letter: InLetter = "in full"
    coq: tuple[str, ...] = ()

    @property
    def about(self) -> tuple[str, ...]:
        """The statements that it touches, with its subject first."""
        return self.undermines + self.refutes + self.concerns


class Request(Table, frozen=True):
    title: str
    asks: str
    findings: tuple[str, ...]
    coq: tuple[str, ...]
    lemmas: tuple[str, ...]
    claim: str
    proof: tuple[str, ...]
    example: dict[str, int | str | tuple[str, ...]]


@dataclass(frozen=True)
class Notes:
    paper: Paper
    entries: dict[str, Entry]  # by number
    suspicions: list[Suspicion]
    requests: list[Request]

    def premises(self, number: str) -> set[str]:
        """All that a statement uses, directly or not."""
        direct = self.entries[number].uses
        return set(direct).union(*map(self.premises, direct))


def unwrapped(value: Any) -> Any:
    """A text may run over several lines of the file."""
    if isinstance(value, dict):
        return {key: unwrapped(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(unwrapped, value))
    return " ".join(normalize("NFC", value).split()) if isinstance(value, str) else value


def parse(path: Path, *keys: str) -> dict[str, Any]:
    try:
        document: dict[str, Any] = unwrapped(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except UnicodeDecodeError:
        raise InputError(f"{path.name}: save it as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        hint = "; LaTeX needs single quotes around its text" if "\\" in str(error) else ""
        raise InputError(f"{path.name}: {error}{hint}") from None
    if document.keys() != set(keys):
        raise InputError(f"{path.name}: its tables must be {' and '.join(keys)}, not {', '.join(document) or 'none'}")
    return document


T = TypeVar("T", bound=Table)


def convert(table: Any, shape: type[T], place: str) -> T:
    try:
        return msgspec.convert(table, shape)
    except msgspec.ValidationError as error:
        hint = "; a status is computed, and cannot be typed" if "`status`" in str(error) else ""
        raise InputError(f"{place}: {error}{hint}") from None


def convert_all(tables: Any, shape: type[T], file: str, name: str) -> dict[str, T]:
    """By the field `name`, which also says where an error is."""
    if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise InputError(f"{file}: each entry begins with its heading in double brackets")
    names = [str(table.get(name, f"entry {n}")) for n, table in enumerate(tables, 1)]
    require_distinct(names, file)
    return {key: convert(table, shape, f"{file}, {key}") for key, table in zip(names, tables, strict=True)}


def require(condition: object, place: str, message: str) -> None:
    if not condition:
        raise InputError(f"{place}: {message}")


def require_distinct(names: Iterable[str], place: str) -> None:
    for name, count in Counter(names).items():
        require(count == 1, place, f"{name} occurs {count} times")


def require_known(names: Iterable[str | None], known: Iterable[str], what: str, place: str) -> None:
    for name in names:
        if name is not None and name not in known:
            near = "".join(f'; did you mean "{other}"?' for other in get_close_matches(name, list(known), 1))
            raise InputError(f'{place}: there is no {what} "{name}"{near}')


def validate_entry(entry: Entry, numbers: Iterable[str], shipped: Iterable[str]) -> None:
    place = f"statements.toml, {entry.number}"
    require_known(entry.uses, numbers, "statement", place)
    require_known(entry.certificates + entry.related, shipped, "shipped certificate", place)
    require_known(entry.checks, CHECKS, "check", place)
    require(entry.says.count("$") % 2 == 0, place, "a formula has no closing dollar sign")
    require(entry.coq_note or not entry.coq_related, place, "coq_related needs a coq_note on how the theorem differs")
    if entry.enumerated:
        require_known([entry.enumerated.cases], COUNTS, "count of cases", place)
        require_known([entry.enumerated.only], shipped, "shipped certificate", place)


def validate_suspicion(suspicion: Suspicion, numbers: Iterable[str], shipped: Iterable[str]) -> None:
    place = f"findings.toml, {suspicion.id}"
    require(re.fullmatch("F[1-9][0-9]*", suspicion.id), place, "an id is F and a number")
    require(suspicion.about, place, "name a statement under refutes, undermines or concerns")
    require_known(suspicion.about, numbers, "statement", place)
    require(suspicion.witness or not suspicion.refutes, place, "only a witness can refute a statement")
    for witness in suspicion.witness + suspicion.repair_evidence:
        sources = [name for name in (witness.certificate, witness.example, witness.check) if name]
        is_worded = not (witness.text or witness.table) if witness.check else witness.text
        require(
            len(sources) == 1 and is_worded,
            place,
            "a witness has either a certificate or an example, and a text, or a check alone",
        )
        require_known([witness.example], EXAMPLES, "worked example", place)
        require_known([witness.certificate], shipped, "shipped certificate", place)
        require_known([witness.check], CHECKS, "check", place)
        require(len(set(map(len, witness.table))) <= 1, place, "the rows of its table differ in length")
        typed = PLACEHOLDER.sub("", " ".join(sum(witness.table, (witness.text,)))).replace("β = 1/2", "")
        for fraction in re.findall("[0-9]+/[0-9]+", typed):
            raise InputError(f"{place}: {fraction} is typed; write [[name]] for the recomputed value")


def read_notes(folder: Path = FOLDER) -> Notes:
    statements = parse(folder / "statements.toml", "paper", "statement")
    entries = convert_all(statements["statement"], Entry, "statements.toml", "number")
    suspicions = convert_all(parse(folder / "findings.toml", "finding")["finding"], Suspicion, "findings.toml", "id")
    requests = convert_all(parse(folder / "requests.toml", "request")["request"], Request, "requests.toml", "title")
    for title, request in requests.items():
        require_known(request.findings, suspicions, "finding", f"requests.toml, {title}")
    require_distinct((entry.label for entry in entries.values()), "statements.toml")
    shipped = shipped_digests()
    for entry in entries.values():
        validate_entry(entry, entries, shipped)
    for suspicion in suspicions.values():
        validate_suspicion(suspicion, entries, shipped)
    try:
        TopologicalSorter({number: entry.uses for number, entry in entries.items()}).prepare()
    except CycleError as error:
        _, circle = error.args
        raise InputError(f"statements.toml: these use one another in a circle: {', '.join(circle)}") from None
    paper = convert(statements["paper"], Paper, "statements.toml, paper")
    return Notes(paper, entries, list(suspicions.values()), list(requests.values()))
