"""What we ask Coq, and how we read its answers. An answer counts only if every line of it is understood."""

import re
from dataclasses import dataclass
from textwrap import shorten

from exactcheck.kernel.objections import Invalid, Undecided

from .sources import THEOREMS, CoqClaim, module_of

# The standard library's real numbers rest on these. Any other axiom is refused, the library's own included.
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

# The whole of coqchk's summary, without its blank lines. Each group is "<none>" or full names, one to a line.
NAMES = r"( <none>|(?:\n +[\w']+(?:\.[\w']+)+)+)\n"
SUMMARY = re.compile(
    r"CONTEXT SUMMARY\n=+\n"
    r"\* Theory: Set is predicative\n"
    r"(?:\* Theory: Rewrite rules are not allowed\n)?"
    + "".join(rf"\* {re.escape(heading)}:{NAMES}" for heading in ("Axioms", *SWITCHED_OFF))
    + rf"(?:\* Inductives relying on indices not mattering:{NAMES})?"  # This is Coq's ordinary logic.
)

# One axiom as `Print Assumptions` lists it: its name, a colon and its type, which may go on in indented lines.
ASSUMPTION = r"([\w'.]+)\s+:.*\n(?: .*\n)*"
ASSUMPTIONS = rf"Closed under the global context\n|Axioms:\n(?:{ASSUMPTION})+"


@dataclass(frozen=True)
class CoqTheorem:
    name: str
    axioms: list[str]
    statement: str


def without_blank_lines(output: str) -> str:
    return "".join(f"{line.rstrip()}\n" for line in output.splitlines() if line.strip())


def not_understood(what: str, output: str) -> Undecided:
    return Undecided(f"{what} was not understood: {shorten(output, 600, placeholder=' …') or 'it is empty'}")


def check_summary(output: str) -> None:
    """coqchk's summary covers everything that the proofs load, whether or not a theorem uses it."""
    summary = SUMMARY.fullmatch(without_blank_lines(output))
    if not summary:
        raise not_understood("coqchk's summary of the axioms", output)
    axioms, *unchecked = (names.replace("<none>", "").split() for names in summary.groups(""))
    # The last group, on indices, is ordinary logic and has no heading here.
    for heading, names in zip(SWITCHED_OFF, unchecked, strict=False):
        if names:
            raise Invalid(f"one of Coq's checks was switched off. {heading}: {', '.join(names)}")
    # Rocq 9 calls the standard library Stdlib.
    if others := [name for name in axioms if re.sub(r"^Stdlib\.", "Coq.", name) not in AXIOMS]:
        raise Invalid(f"an axiom or an unfinished proof is not among the allowed axioms: {', '.join(others)}")


def questions(claims: list[CoqClaim]) -> str:
    """A Coq file that asks whether each theorem proves its claim, and what it assumes.

    It uses full names and imports nothing, so that no notation or name of the proofs can stand in for a claim.
    """
    lines = [f"Require {module_of(THEOREMS)}."]
    for claim in claims:
        theorem = f"{module_of(THEOREMS)}.{claim.theorem}"
        lines.append(
            f"Goal {claim.definition}. tryif exact {theorem} "
            f'then idtac "== {claim.theorem} proved" else idtac "== {claim.theorem} missing". Abort.'
        )
        lines.append(f"Print Assumptions {theorem}.")
    return "\n".join(lines) + "\n"


def read_answers(output: str, claims: list[CoqClaim]) -> list[CoqTheorem]:
    before, *answers = re.split(r"^== ", without_blank_lines(output), flags=re.MULTILINE)
    if before or len(answers) != len(claims):
        raise not_understood("Coq's list of the theorems", output)
    return [read_answer(answer, claim) for answer, claim in zip(answers, claims, strict=True)]


def read_answer(answer: str, claim: CoqClaim) -> CoqTheorem:
    found = re.fullmatch(rf"{claim.theorem} (proved|missing)\n({ASSUMPTIONS})", answer)
    if not found:
        raise not_understood(f"Coq's answer on {claim.theorem}", answer)
    if found[1] == "missing":
        raise Invalid(f"the theorem {claim.theorem} does not prove {claim.definition}")
    axioms = []
    for name in re.findall(f"^{ASSUMPTION}", found[2], re.MULTILINE):
        # Coq prints the shortest name that is not ambiguous. check_summary has seen the full one.
        known = [axiom for axiom in AXIOMS if axiom.endswith(f".{name}")]
        if not known:
            raise Invalid(f"{claim.theorem} assumes {name}, which is not among the allowed axioms")
        axioms += known
    return CoqTheorem(claim.theorem, sorted(axioms), claim.text)
