"""A regular sequence on which Algorithm 2 fails: r_i = (n+1−i)/a for i = 1..n, where a = α/(1+α).

Its φ is (1+α)(n+1) at every i ≥ 1, so the virtual-value test rules out threshold 1 at every b ≤ n+1. The run
therefore follows recursion (7), which rises at every step (Lemma 5.2), and it fails when that passes 1.
"""

from collections.abc import Iterable
from typing import Literal

from ..balls import Ball, Real, decide, spell_cell, to_arb
from ..claims import Claim, Tally
from ..enumerations.cases import Spell
from ..enumerations.steps import base_flat
from ..objections import clip, require, require_equal
from ..rationals import ONE, rational
from ..records import Fields, expect, read

MAX_LENGTH, MAX_CLAIM_CHARACTERS = 500_000, 2000


class Family(Fields):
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
        alpha, beta, n = self.alpha, self.beta, self.cases
        balls = self.family.arithmetic == "balls"
        spell: Spell = spell_cell if balls else '"{!s}"'.format
        one: Real = Ball(to_arb(1)) if balls else ONE
        flat = base_flat(alpha, beta)._replace(F=one)
        for record, found in enumerate(lines):
            ratio = (n - record) * (1 + alpha) / alpha
            flat = flat.after(alpha, beta, 1 + 1 / ratio)
            named = "" if record else f',"beta":"{beta}"'  # cells alone would also fit a β that differs by 10^−20
            expect(found, f'{{"b":{flat.b},"r":"{ratio}","x":{spell(flat.x)}{named}}}', record, f"b = {flat.b}")
            if flat.b <= n:
                require(flat.x <= 1, f"b = {flat.b}: x > 1, so the run fails before the claimed step", record)
        require(flat.x > 1, f"b = {flat.b}: x ≤ 1, so the run does not fail", n - 1)
        return Tally(cases=n)
