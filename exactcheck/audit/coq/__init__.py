"""The certificates whose kernel is Coq's: build them afresh, check them again with coqchk, and list their axioms."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from exactcheck.audit.shipped import shipped_folder
from exactcheck.audit.workers import Progress, all_cores
from exactcheck.kernel.claims import Verdict
from exactcheck.kernel.objections import Invalid, Undecided

from .programs import Task, locate, run_all
from .sources import LIBRARY, CoqClaim, claims_in, module_of, read_pinned, refuse_forbidden_words

TESTED_VERSION = "8.16.1"
LOAD_PATH = ("-Q", ".", LIBRARY)
THEOREMS, RECHECK, QUESTIONS = "Theorems.v", "the compiled proofs", "Questions.v"

# What the standard library's real numbers rest on. Any other axiom is refused, the library's own included.
AXIOMS = (
    "Coq.Logic.Classical_Prop.classic",
    "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Coq.Reals.ClassicalDedekindReals.sig_forall_dec",
    "Coq.Reals.ClassicalDedekindReals.sig_not_dec",
)
SWITCHED_OFF = (
    "Constants/Inductives relying on type-in-type",
    "Constants/Inductives relying on unsafe (co)fixpoints",
    "Inductives whose positivity is assumed",
)


@dataclass(frozen=True)
class CoqTheorem:
    name: str
    axioms: list[str]
    statement: str


@dataclass
class CoqAudit:
    verdict: Verdict = "incomplete"
    version: str | None = None
    theorems: list[CoqTheorem] = field(default_factory=list)  # empty unless the verdict is valid
    problems: list[str] = field(default_factory=list)


def shipped_claims() -> dict[str, str]:
    """Each theorem's name and statement, unchecked. There are none if the sources are not the pinned ones."""
    try:
        return {claim.theorem: claim.text for claim in claims_in(read_pinned(shipped_folder() / "coq"))}
    except (Invalid, Undecided, OSError):
        return {}


def questions(claims: list[CoqClaim]) -> str:
    """Full names, and nothing imported, so that no notation or name of the proofs can stand in for a claim."""
    lines = [f"Require {module_of(THEOREMS)}."]
    for claim in claims:
        theorem = f"{module_of(THEOREMS)}.{claim.theorem}"
        lines.append(
            f"Goal {claim.definition}. tryif exact {theorem} "
            f'then idtac "== proved {claim.theorem}" else idtac "== missing {claim.theorem}". Abort.'
        )
        lines.append(f"Print Assumptions {theorem}.")
    return "\n".join(lines) + "\n"


def check_summary(output: str) -> None:
    """coqchk's summary covers everything that the last file loads, whether or not a theorem uses it."""
    sections = {
        heading: [name for name in names.split() if name != "<none>"]
        for heading, names in re.findall(r"^\* ([^:\n]+):([^*]*)", output, re.MULTILINE)
    }
    if not {"Axioms", *SWITCHED_OFF} <= sections.keys():
        raise Undecided("coqchk did not print its summary of the axioms")
    for heading in SWITCHED_OFF:
        if sections[heading]:
            raise Invalid(f"one of Coq's checks was switched off. {heading}: {', '.join(sections[heading])}")
    if others := [name for name in sections["Axioms"] if re.sub(r"^Stdlib\.", "Coq.", name) not in AXIOMS]:
        raise Invalid(f"an axiom or an unfinished proof is not among the allowed axioms: {', '.join(others)}")


def read_answers(output: str, claims: list[CoqClaim]) -> Iterator[CoqTheorem]:
    answers = dict(re.findall(r"^== proved (\w+)\n(.*?)(?=^== |\Z)", output, re.MULTILINE | re.DOTALL))
    for claim in claims:
        if f"== missing {claim.theorem}\n" in output:
            raise Invalid(f"the theorem {claim.theorem} does not prove {claim.definition}")
        heading, _, listing = answers.get(claim.theorem, "").partition("\n")
        if heading not in ("Axioms:", "Closed under the global context"):
            raise Undecided(f"coqc did not say what {claim.theorem} assumes")
        axioms = []
        for name in re.findall(r"^\S+", listing, re.MULTILINE):  # Coq prints the shortest unambiguous name
            known = [axiom for axiom in AXIOMS if axiom.endswith(f".{name}")]
            if not known:
                raise Invalid(f"{claim.theorem} assumes {name}, which is not among the allowed axioms")
            axioms += known
        yield CoqTheorem(claim.theorem, sorted(axioms), claim.text)


def compilation(sources: dict[str, str], folder: Path) -> dict[str, Task]:
    """Write the sources into an empty folder, and say how to compile each."""
    for name, text in sources.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    files = [name for name in sources if name.endswith(".v")]
    [(_, rules)] = run_all({"the sources": Task(["coqdep", *LOAD_PATH, *files])}, folder, 1)
    needs = dict(re.findall(r"^(\S+\.v)o .*?: (.*)", rules, re.MULTILINE))
    return {
        name: Task(["coqc", *LOAD_PATH, name], [other for other in files if f"{other}o" in needs.get(name, "").split()])
        for name in files
    }


def find_version(folder: Path) -> str:
    for program in ("coqc", "coqdep", "coqchk"):
        locate(program)
    [(_, output)] = run_all({"its version": Task(["coqc", "--version"])}, folder, 1)
    if found := re.search(r"version ([0-9][\w.+~-]*)", output):
        return found[1]
    raise Undecided("`coqc --version` did not name a version of Coq")


def check(sources: dict[str, str], folder: Path, jobs: int, progress: Progress) -> list[CoqTheorem]:
    claims = claims_in(sources)
    listed = re.findall(r"^Theorem (\w+)", sources.get(THEOREMS, ""), re.MULTILINE)
    if missing := [claim.theorem for claim in claims if claim.theorem not in listed]:
        raise Invalid(f"{THEOREMS} has no theorem {', '.join(missing)}")
    if not claims:
        raise Invalid("the statement files claim nothing")
    tasks = compilation(sources, folder)
    (folder / QUESTIONS).write_text(questions(claims), encoding="utf-8")
    built = list(tasks)
    tasks[RECHECK] = Task(["coqchk", "-silent", "-o", *LOAD_PATH, *map(module_of, built)], built)
    tasks[QUESTIONS] = Task(["coqc", *LOAD_PATH, QUESTIONS], built)
    outputs = {}
    progress(0, len(tasks))
    for name, output in run_all(tasks, folder, jobs):
        outputs[name] = output.replace("\r\n", "\n")
        progress(len(outputs), len(tasks))
    check_summary(outputs[RECHECK])
    return list(read_answers(outputs[QUESTIONS], claims))


def audit_coq(jobs: int | None = None, progress: Progress | None = None, copies: Sequence[Path] = ()) -> CoqAudit:
    """Check the shipped proofs, or `copies` of their folder, each of which must hold the same pinned bytes."""
    audit = CoqAudit()
    try:
        sources, *_ = map(read_pinned, copies or [shipped_folder() / "coq"])
        refuse_forbidden_words(sources)
        with tempfile.TemporaryDirectory(prefix="exactcheck-coq-") as scratch:
            audit.version = find_version(Path(scratch))
            audit.theorems = check(sources, Path(scratch), jobs or all_cores(), progress or (lambda *_: None))
        audit.verdict = "valid"
    except Invalid as error:
        audit.verdict, audit.problems = "invalid", [str(error)]
    except (Undecided, OSError) as error:
        audit.theorems, audit.problems = [], [str(error)]
        if audit.version not in (None, TESTED_VERSION):
            audit.problems.append(f"the proofs were tested with Coq {TESTED_VERSION}, and this is {audit.version}")
    return audit
