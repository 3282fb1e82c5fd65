"""Checking the Coq proofs: build them afresh, check them again with coqchk, and ask what each theorem assumes."""

import re
import tempfile
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from exactcheck.audit.shipped import shipped_folder
from exactcheck.audit.signals import stop_on_signals
from exactcheck.audit.workers import Progress, all_cores
from exactcheck.kernel.claims import Verdict
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.summaries import Summarised

from .answers import CoqTheorem, check_summary, questions, read_answers
from .installation import TESTED, TESTED_VERSIONS, Coq, find_coq
from .programs import Task, run_all
from .sources import claims_in, module_of, read_pinned, refuse_forbidden_words, refuse_missing_theorems

__all__ = ["CoqAudit", "CoqTheorem", "audit_coq", "shipped_claims", "shipped_sources"]

RECHECK, QUESTIONS = "the compiled proofs", "Questions.v"


@dataclass(repr=False)
class CoqAudit(Summarised):
    verdict: Verdict = "incomplete"
    version: str | None = None
    theorems: list[CoqTheorem] = field(default_factory=list)  # empty unless the verdict is valid
    problems: list[str] = field(default_factory=list)
    settings: list[str] = field(default_factory=list)  # the user's environment variables that this Coq needed


def shipped_sources() -> dict[str, str]:
    """The text of each shipped file, unchecked by Coq. There are none if they are not the pinned ones."""
    try:
        return read_pinned(shipped_folder() / "coq")
    except (Invalid, Undecided, OSError):
        return {}


def shipped_claims() -> dict[str, str]:
    """Each theorem's name and statement, unchecked by Coq."""
    return {claim.theorem: claim.text for claim in claims_in(shipped_sources())}


def audit_coq(jobs: int | None = None, progress: Progress | None = None, copies: Sequence[Path] = ()) -> CoqAudit:
    """Check the shipped proofs, or `copies` of their folder, each of which must hold the same pinned bytes."""
    audit = CoqAudit()
    try:
        for copy in copies or [shipped_folder() / "coq"]:
            sources = read_pinned(copy)  # Each copy is held to the pins, so all are the same.
        refuse_forbidden_words(sources)
        refuse_missing_theorems(sources)
        with stop_on_signals(), tempfile.TemporaryDirectory(prefix="exactcheck-coq-") as folder:
            coq = find_coq(Path(folder).absolute())
            audit.settings = list(coq.settings)
            audit.version = coq.version()
            theorems = check(sources, coq, jobs or all_cores(), progress or (lambda *_: None))
        audit.verdict, audit.theorems = "valid", theorems
    except Invalid as error:
        audit.verdict, audit.problems = "invalid", [str(error)]
    except (Undecided, OSError) as error:
        audit.problems = [str(error)]
        if audit.version not in (None, *TESTED_VERSIONS):
            audit.problems.append(f"{TESTED}, and this is {audit.version}")
    return audit


def check(sources: dict[str, str], coq: Coq, jobs: int, progress: Progress) -> list[CoqTheorem]:
    claims = claims_in(sources)
    for name, text in (sources | {QUESTIONS: questions(claims)}).items():
        (coq.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (coq.folder / name).write_bytes(text.encode())
    files = [name for name in sources if name.endswith(".v")]
    tasks = compilations(files, coq)
    tasks[RECHECK] = coq.task("coqchk", "-silent", "-o", *map(module_of, files), after=files)
    tasks[QUESTIONS] = coq.task("coqc", QUESTIONS, after=files)
    outputs = {}
    progress(0, len(tasks))
    with closing(run_all(tasks, jobs)) as results:
        for name, output in results:
            outputs[name] = output
            progress(len(outputs), len(tasks))
    check_summary(outputs[RECHECK].stdout + outputs[RECHECK].stderr)
    return read_answers(outputs[QUESTIONS].stdout, claims)


def compilations(files: list[str], coq: Coq) -> dict[str, Task]:
    """A task for each file, which waits for the files that it imports. coqdep lists those as `A.vo …: B.vo …`."""
    rules = dict(re.findall(r"^(\S+\.v)o .*?: (.*)", coq.run("the sources", "coqdep", *files).stdout, re.MULTILINE))
    imports = {name: [other for other in files if f"{other}o" in rules.get(name, "").split()] for name in files}
    return {name: coq.task("coqc", name, after=imports[name]) for name in files}
