"""Identity certificates: each lemma's statement, all its obligations, and the steps left to the reader."""

from collections.abc import Iterable
from typing import NamedTuple

from ..claims import Claim, Tally
from ..objections import Invalid, clip, require, require_equal
from ..records import Fields, read
from . import facts as f
from .obligations import Obligation, Quotient

MAX_RECORD_CHARACTERS = 100_000

# In these steps z = 1/(1+α) and a = α/(1+α). A star marks the constant-φ sequence with λ = z, and κ_m is the
# coefficient of F(m) in K.
LINEARITY = (
    "Linearity: recursion (7) is linear in F, so G_b = Σ W(b,m)·F(m), and a quotient of two terms of that sum is "
    "the quotient of their W times that of their F. The short F, times 1 + 1/r_1, is the long F moved by one."
)
CROSSING = (
    "Single crossing: r − r* never falls, so F/F* starts at 1, rises and then falls. Hence for some c in 1..k+1, "
    "F(m) ≥ F*(m) for m < c and F(m) ≤ F*(m) for m > c."
)
EXCHANGE = "Exchange: each (ρ_m − ρ_c)·κ_m·(F(m) − F*(m)) is ≥ 0, so 𝒟 − 𝒟* ≥ ρ_c·(K − K*) ≥ 0."
COMPARISON = "Comparison: smaller factors F(i)/F(i−1) give a smaller F, and with positive weights a smaller G."
STAYS = (
    "Staying: at threshold 0, equation (6) is the expression in clear-step. As x_b rises with b, K ≤ 1 makes every "
    "step a clear step at threshold 0."
)
RESCALING = (
    "Rescaling: in quantiles, x_u(q,p) = x(q/u^a, p/(1−u)^a) is monotone, and for it the Lagrangian charges the "
    "seller at most Φ and credits the buyer at least the mirror of Φ."
)
AVERAGING = (
    "Averaging: draw u from Beta(z,z), swap the integrals and integrate the derivative. The mean Lagrangian is then "
    "at least FB/(z·B(z,z)), and z·B(z,z) is the limit of S_k by the binomial series."
)
DUALITY = "Duality: some u does as well as the mean, and by Lemma 4.1 SB is the best Lagrangian at the optimal α."


class Lemma(NamedTuple):
    title: str
    statement: str
    obligations: tuple[Obligation, ...]
    glue: tuple[str, ...] = ()


MONOTONE = (f.G_BELOW_F, f.G_RISES)
EXTREMAL = (f.WEIGHTS_POSITIVE, f.WEIGHT_SHIFT, f.FAMILY_SHIFT, f.EXTREMAL_SUM, f.CLOSED_FORM, f.TAIL, f.BELOW_TWO)
LINEAR_FORMS = (f.COEFFICIENTS, f.RHO_FALLS, f.RHO_ENDS)
TRUNCATION = (*EXTREMAL, *LINEAR_FORMS, f.REGULAR_GAP, f.GROWTH_FALLS, f.D_ONE_STEP_ON, f.EXTREMAL_D, f.BOUND_POSITIVE)

LEMMAS = {
    "truncation": Lemma(
        "every k, every α > 0: regular and K ≥ 1 imply 𝒟 > 0",
        "For α > 0, β = 1/2, every k and every regular sequence with K ≥ 1: 𝒟 ≥ (2 − T_{k+1} − S_k)/2 > 0, where "
        "T_s = (a)_s/s!, S_k = Σ_{s≤k} z/(s+z)·T_s, and both p in equation (15) come from recursion (7).",
        TRUNCATION,
        (LINEARITY, CROSSING, EXCHANGE),
    ),
    "lemma-5-2": Lemma(
        "Lemma 5.2 for every α > 0",
        "For α > 0 and every seller, the G_b of recursion (7) rise strictly with b.",
        MONOTONE,
    ),
    "lemma-5-5": Lemma(
        "Lemma 5.5's monotonicity and its bound < 2, for every α > 0",
        "For α > 0, the G_{N−1} of Lemma 5.5 rise strictly with N and stay below 2. Their limit is not claimed.",
        (*EXTREMAL, f.LAMBDA_GROWTH, f.FRONTIER_SUM, f.FRONTIER_RISES),
        (LINEARITY, COMPARISON),
    ),
    "lemma-5-7": Lemma(
        "Lemma 5.7 for every k and every α > 0",
        "For α > 0, β = 1/2 and every k: if the run on a constant-φ sequence outputs a threshold t ≥ 2, then 𝒟 > 0.",
        (f.CLEAR_STEP, *MONOTONE, *TRUNCATION),
        (STAYS, LINEARITY, CROSSING, EXCHANGE),
    ),
    "lemma-5-8": Lemma(
        "Lemma 5.8 for every k and every α > 0",
        "For α > 0, β = 1/2 and every k: on a constant-φ sequence with λ ≥ 1 − a, the output has threshold 0.",
        (f.CLEAR_STEP, *MONOTONE, *EXTREMAL, f.LAMBDA_GROWTH),
        (LINEARITY, COMPARISON, STAYS),
    ),
    "cancellation": Lemma(
        "the algebra from (12) and (13) to (15), and equation (10)",
        "As identities in all their symbols: (12) less (1 + 1/r_1) times (13) is (15), and equation (10) holds. "
        "That (12) and (13) are the values of Ĥ is not claimed.",
        (f.CANCELLATION, f.PHI_SHIFT),
    ),
    "residual": Lemma(
        "the algebra of Proposition 5.9's recursion for Q_b",
        "Taking the printed clear-step equations at thresholds 1 and 0 as given, Q_b obeys the printed recursion, and "
        "a positive Q_b rises while the short x is at most 1. That the first Q_b is positive is not claimed.",
        (f.Q_RECURSION, f.Q_RISES),
    ),
    "rescaling": Lemma(
        "the algebra of this project's own argument for SB ≥ FB/2",
        "The algebraic steps hold in the argument that a finite market has SB ≥ β*(α)·FB at its multiplier α > 0, "
        "where β*(α) = 1/(z·B(z,z)) > 1/2. The analysis, which is most of that argument, is left to the reader.",
        (f.RESCALED_COST, f.RESCALED_MASS, f.TAIL, f.SLACK_GROWS),
        (RESCALING, AVERAGING, DUALITY),
    ),
}


class LemmaName(Fields):
    lemma: str


class ObligationRecord(Fields):
    obligation: str
    evidence: list[Quotient]


class Proof(Claim):
    scope = "The machine has checked the algebra only. No person has refereed the steps that are left to the reader."

    def __init__(self, claim: str) -> None:
        self.name = read(claim, LemmaName).lemma
        require(self.name in LEMMAS, f"unknown lemma {clip(ascii(self.name))}")
        lemma = LEMMAS[self.name]  # We keep only its name, since polynomials cannot be copied to another process.
        self.words, self.glue, self.cases = lemma.statement, lemma.glue, len(lemma.obligations)
        self.title = f"{lemma.title} ({len(self.glue) or 'no'} steps left to the reader)"

    def check(self, lines: Iterable[str], first: int = 0) -> Tally:
        held, obligations = list(lines), LEMMAS[self.name].obligations
        require_equal("the number of records", len(held), self.cases)
        for record, (line, obligation) in enumerate(zip(held, obligations, strict=True)):
            require(len(line) <= MAX_RECORD_CHARACTERS, f"the limit is {MAX_RECORD_CHARACTERS:,} characters", record)
            given = read(line, ObligationRecord, record)
            require_equal("the obligation", given.obligation, obligation.name, record)
            try:
                obligation.check(given.evidence)
            except Invalid as error:
                raise Invalid(f"obligation {obligation.name}: {error}\nIt says: {obligation.says}", record) from None
        return Tally(cases=self.cases, values={"obligations checked": ", ".join(o.name for o in obligations)})
