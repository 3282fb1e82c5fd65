"""A regular sequence on which Algorithm 2 fails: r_i = (n+1−i)/a for i = 1..n, where a = α/(1+α).

Its φ is (1+α)(n+1) at every i ≥ 1, so the virtual-value test rules out threshold 1 at every b ≤ n+1. The run
therefore follows recursion (7), which rises at every step (Lemma 5.2), and it fails when that passes 1.
"""

from collections.abc import Iterable
from typing import Literal

from ..balls import Ball, decide, to_arb
from ..claims import Claim, Tally
from ..enumerations.algorithm import Algorithm, Recursion
from ..enumerations.spelling import Spelling
from ..objections import Undecided, clip, require, require_equal
from ..rationals import ONE, rational
from ..records import Fields, expect, read

MAX_LENGTH, MAX_CLAIM_CHARACTERS = 500_000, 2000


class Family(Fields):
    """The claim as a manifest gives it."""

    alpha: str
    beta: str
    length: int
    arithmetic: Literal["exact", "balls"]


class FailingRun(Claim):
    scope = "A failure at one β establishes nothing about any smaller β."

    def __init__(self, claim: str) -> None:
        require(len(claim) <= MAX_CLAIM_CHARACTERS, f"the claim is longer than {MAX_CLAIM_CHARACTERS:,} characters")
        self.family = family = read(claim, Family)
        self.alpha, self.beta = rational(family.alpha), rational(family.beta)
        require(self.alpha > 0 and 0 < self.beta <= 1, "a failing run needs α > 0 and β in (0, 1]")
        require(1 <= family.length <= MAX_LENGTH, f"the length must be 1 to {MAX_LENGTH:,}")
        self.cases = n = family.length
        at = f"α = {clip(self.alpha)}, β = {clip(self.beta)}"
        self.title = f"{at}: Algorithm 2 fails on a regular sequence of length {n:,}"
        self.words = f"{self.title}, namely r_i = ({n + 1} − i)·(1+α)/α, at its last step b = {n + 1}."

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        held = list(lines)
        require_equal("the number of records", len(held), self.cases)
        return decide(lambda: self.follow(held))

    def follow(self, lines: list[str]) -> Tally:
        """Check every record at the current precision."""
        alpha, beta, n, balls = self.alpha, self.beta, self.cases, self.family.arithmetic == "balls"
        algorithm, spelling = Algorithm(alpha, beta), Spelling(cells=balls)
        # If F(0) is a ball, so is every later value, and no rational grows long.
        recursion = Recursion(1, algorithm.base_y, Ball(to_arb(1)) if balls else ONE, beta)
        undecided = None
        for record, found in enumerate(lines):
            ratio = (n - record) * (1 + alpha) / alpha
            recursion = algorithm.recursion(recursion, 1 + 1 / ratio)
            b, x = recursion.b, recursion.x
            # The first record names β, because cells alone would also fit a β that differs by 10^−20.
            ending = "" if record else f',"beta":"{beta}"'
            try:
                expect(found, f'{{"b":{b},"r":"{ratio}","x":{spelling.value(x)}{ending}}}', record, f"b = {b}")
                require(b > n or x <= 1, f"b = {b}: x > 1, so the run fails before the claimed step", record)
                require(b <= n or x > 1, f"b = {b}: x ≤ 1, so the run does not fail", record)
            except Undecided as objection:  # A later record may still be wrong, which is worse.
                undecided = objection
        if undecided:
            raise undecided
        return Tally(cases=n)
