"""The valid certificates of the shipped set, in a few lines for each kind."""

from exactcheck.audit.audits import Audit
from exactcheck.audit.shipped import shipped_digests
from exactcheck.display.words import plural
from exactcheck.kernel.claims import Claim

from .output import paragraph

MAX_LISTED = 10  # So few certificates are listed one by one.


def for_overview(audits: list[Audit]) -> list[Audit]:
    """The valid shipped certificates, if they are many. Of any other, the user must see what it claims."""
    pinned = set(shipped_digests().values())
    chosen = [audit for audit in audits if audit.manifest_digest in pinned and audit.verdict == "valid"]
    return chosen if len(chosen) > MAX_LISTED else []


def describe(family: str, claims: list[Claim]) -> list[str]:
    """What the certificates of one family establish together, and no more. Some are told by their titles."""
    count = len(claims)
    sequences = plural(sum(claim.cases for claim in claims), "regular sequence")
    steps = plural(len({step for claim in claims for step in claim.glue}), "step")
    summaries = {
        "enumeration": f"{count} enumerations, of {sequences}: on these Algorithm 2 does not fail, and the claims on "
        "𝒟 and on dominance hold. This is evidence: it establishes nothing about other α, other ratios or longer "
        "sequences.",
        "cover": f"{count} covers, each for one k and a range of α: regular and K ≥ 1 imply 𝒟 > 0.",
        "market": f"{count} markets, each an example with a bound on its own SB/FB.",
        "identity": f"{count} proofs by identities. Only their algebra is checked: they leave the reader {steps}, "
        "which no person has refereed.",
        "witness": f"{count} witnesses, each of one finding. They establish nothing about the paper's main theorem.",
    }
    if count > 1 and family in summaries:
        return [summaries[family]]
    return [f"{claim.title}. {claim.scope}" for claim in claims]


def print_overview(audits: list[Audit]) -> None:
    families: dict[str, list[Claim]] = {}  # A kind's family is its last word: a `run-witness` is a witness.
    for audit in audits:
        if audit.kind and audit.statement:
            families.setdefault(audit.kind.rpartition("-")[2], []).append(audit.statement)
    for family, claims in families.items():
        for text in describe(family, claims):
            paragraph(text, "VALID  ", "  ", widest=80)
