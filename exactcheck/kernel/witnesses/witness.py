"""What the three kinds of witness share."""

from collections.abc import Iterable, Mapping

from ..claims import Claim, Tally
from ..objections import clip, require, require_equal

MAX_CLAIM_CHARACTERS = 2000

Values = Mapping[str, object]  # A finding's check returns these for the reader, once it has passed.


def require_short(claim: str) -> None:
    require(len(claim) <= MAX_CLAIM_CHARACTERS, f"the claim is longer than {MAX_CLAIM_CHARACTERS:,} characters")


def listed(items: Iterable[object]) -> str:
    return f"({', '.join(map(str, items))})"


class Witness(Claim):
    scope = "A witness establishes its one finding, and nothing about the paper's main theorem."

    def check_finding(self, records: list[str]) -> Values:
        """Check all the records, and that they show the finding."""
        raise NotImplementedError

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        records = list(lines)
        require_equal("the number of records", len(records), self.cases)
        return Tally(
            cases=self.cases, values={name: clip(value) for name, value in self.check_finding(records).items()}
        )
