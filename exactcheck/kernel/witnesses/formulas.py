"""`formula-witness`: a finding that needs no run and no second best, only a formula at given numbers.

The claim holds the numbers, and the one record repeats it.
"""

from itertools import pairwise
from typing import ClassVar

from ..objections import clip, require
from ..rationals import ONE, ZERO, Rational, rational
from ..records import Fields, expect, read
from .coefficient import least_H, rate
from .witness import Values, Witness, listed, require_short

MAX_TYPES = MAX_ROWS = 20


class Example(Fields, tag_field="finding"):
    title: ClassVar[str]
    reading: ClassVar[str]

    def check_finding(self) -> Values:
        raise NotImplementedError


class WithSeller(Example):
    alpha: str
    seller: list[str]  # These are the masses f(0), f(1), …

    def multiplier(self) -> Rational:
        require(rational(self.alpha) > 0, "α must be positive")
        return rational(self.alpha)

    def masses(self) -> list[Rational]:
        require(len(self.seller) <= MAX_TYPES, f"the seller has more than {MAX_TYPES} types")
        f = [rational(mass) for mass in self.seller]
        require(sum(f) == 1 and min(f) >= 0, "the seller's masses are not a distribution")
        return f

    def given(self) -> Values:
        return {"α": self.alpha, "seller": f"{{{', '.join(f'{s}: {mass}' for s, mass in enumerate(self.seller))}}}"}


class TypeWithoutMass(WithSeller, tag="type-without-mass"):
    title = "at an inner type without mass, Definition 4.2 gives Φ two values at one quantile"
    reading = "The product φ(s)·f(s) is read as (1+α)·s·f(s) + α·F(s−1), as in the proof of Lemma 4.4."

    def check_finding(self) -> Values:
        alpha, f = self.multiplier(), self.masses()
        gaps = [s for s, mass in enumerate(f) if mass == 0 and 0 < sum(f[:s]) < 1]
        require(bool(gaps), "no type without mass lies between two with mass")
        s = min(gaps)
        terms = [(1 + alpha) * t * f[t] + alpha * sum(f[:t]) for t in range(s + 1)]
        return {**self.given(), "s": s, "quantile": sum(f[:s]), "Φ before": sum(terms[:-1]), "Φ after": sum(terms)}


def threshold_form(alpha: Rational, f: list[Rational], row: list[Rational], b: int) -> list[Rational]:
    """The row (1, …, 1, y, 0, …, 0) with the same H(b). The rates are positive as far as `row` trades."""
    remaining = sum(rate(alpha, f, s, b) * x for s, x in enumerate(row))
    shifted = []
    for s in range(len(f)):
        shifted.append(min(ONE, remaining / rate(alpha, f, s, b)) if remaining else ZERO)
        remaining -= rate(alpha, f, s, b) * shifted[-1]
    return shifted


def is_at_most(row: list[Rational], other: list[Rational]) -> bool:
    return all(x <= y for x, y in zip(row, other, strict=True))


class ShiftBreaksMonotonicity(WithSeller, tag="shift-breaks-monotonicity"):
    title = "shifting one row to threshold form, as Theorem 4.6's Step 3 does, can break monotonicity in b"
    reading = "It says nothing of the rule in which every row has been shifted. Here β = 1/2."

    rows: list[list[str]]  # These are x(·,1), x(·,2), …, and the last one repeats.
    b: int

    def check_finding(self) -> Values:
        alpha, f, b = self.multiplier(), self.masses(), self.b
        require(min(f) > 0, "a type has no mass")
        phi = [(1 + alpha) * s + alpha * sum(f[:s]) / f[s] for s in range(len(f))]
        require(phi == sorted(phi), "the seller is not regular")
        require(1 <= b <= len(self.rows) <= MAX_ROWS, f"b must number one of at most {MAX_ROWS} rows")
        require(all(len(row) == len(f) for row in self.rows), "a row needs one entry for each type")
        rows = [[rational(x) for x in row] for row in self.rows]
        # Each row must have 1 ≥ x(0) ≥ x(1) ≥ … ≥ 0.
        require(all(is_at_most([*row, ZERO], [ONE, *row]) for row in rows), "a row leaves [0, 1] or rises in s")
        require(all(is_at_most(*pair) for pair in pairwise(rows)), "the rule falls in b")
        traded = [(1 + alpha) * value - phi[s] for value, row in enumerate(rows, 1) for s, x in enumerate(row) if x]
        require(all(margin > 0 for margin in traded), "the rule trades where (1+α)·b ≤ φ(s), against Step 2")
        least = least_H(alpha, f, rows)
        shifted, following = threshold_form(alpha, f, rows[b - 1], b), rows[min(b, len(rows) - 1)]
        require(not is_at_most(shifted, following), "the shifted row stays below the next")
        return {
            **self.given(),
            "rule": ", ".join(f"x(·,{value}) = {listed(row)}" for value, row in enumerate(rows, 1)) + " and so on",
            "least H": least,
            "b": b,
            "shifted row": listed(shifted),
            "next row": listed(following),
            "next row, shifted too": listed(threshold_form(alpha, f, following, b + 1)),
        }


class DensityWithGap(Example, tag="density-with-gap"):
    title = "where a density vanishes, Proposition 6.1's Λ can admit a rule that Proposition 3.1's excludes"
    reading = (
        "The seller has an atom at 0 and is otherwise uniform from low to high, the buyer is 1 − seller, and the "
        "rule is efficient. The printed integrals are taken where the densities are positive."
    )

    atom: str
    low: str
    high: str

    def check_finding(self) -> Values:
        p, low, high = rational(self.atom), rational(self.low), rational(self.high)
        require(0 < p < 1, "the atom must lie in (0, 1)")
        require(1 <= 2 * low < 2 * high <= 2, "the interval must lie in [1/2, 1]")
        # The efficient rule therefore trades exactly if s = 0 or b = 1, and the buyer is uniform on [first, last].
        first, last = 1 - high, 1 - low
        # φ_B·f_B is the derivative of −b·(1 − F_B(b)), and 1 − F_B falls from 1 at `first` to p at `last`.
        buyer_integral = first - last * p
        # The two atoms give p². Trade at s = 0 adds p times that integral, and by the mirror so does trade at b = 1.
        # The sum is at least p²·(1 − 2·last), and last ≤ 1/2, so Proposition 6.1 admits the rule.
        printed = p * p + 2 * p * buyer_integral
        # The buyer pays most if x_B is as low as monotonicity allows: 0 below `first`, then p, and 1 at b = 1.
        paid = (1 - p) * p * first + p * (1 - p * (1 - first))
        # The seller mirrors the buyer, so the two payments add up to the probability of trade.
        received = 1 - (1 - p) ** 2 - paid
        true = paid - received
        require(true < 0, f"Proposition 3.1 admits the rule too, with Λ = {clip(true)}")
        return {"atom": p, "low": low, "high": high, "printed Λ": printed, "true Λ": true}


FINDINGS = TypeWithoutMass | ShiftBreaksMonotonicity | DensityWithGap


class FormulaWitness(Witness):
    cases = 1

    def __init__(self, claim: str) -> None:
        require_short(claim)
        self.claim = claim
        self.example: Example = read(claim, FINDINGS)  # type: ignore[arg-type]
        self.title = self.example.title
        self.words = f"As the record shows, {self.title}. {self.example.reading}"

    def check_finding(self, records: list[str]) -> Values:
        expect(records[0], self.claim, 0, "the record")
        return self.example.check_finding()
