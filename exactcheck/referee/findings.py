"""What we found in the paper. A finding counts only while its witness reproduces."""

from dataclasses import dataclass
from typing import Literal

from .evidence import Source, certificate, live
from .limit_checks import appendix_c_is_rescaled

Kind = Literal["false statement", "gap", "misprint"]

NO_REPAIR = "We know no local repair."


@dataclass(frozen=True)
class Lead:
    kind: Kind
    where: str
    headline: str
    printed: str
    affects: str
    repair: str
    witness: Source | None = None  # a misprint may be a matter of reading alone
    refutes: tuple[str, ...] = ()  # the labels of the statements that are false as printed
    undermines: tuple[str, ...] = ()  # those whose printed proof it leaves incomplete
    concerns: tuple[str, ...] = ()  # those that it only touches

    @property
    def labels(self) -> tuple[str, ...]:
        return self.refutes + self.undermines + self.concerns


def witness(name: str) -> Source:
    return certificate(f"witness-{name}", None)


LEADS = [
    Lead(
        "false statement", "Lemma 4.4", "ironing the seller can change SB and raise SB/FB",
        "Replacing the seller by its ironed version keeps SB and does not raise the ratio.",
        "The paper uses this to restrict Section 5 to regular sellers, so the printed route to the main theorem has a "
        "hole here. The paper does not construct the ironed distribution; the witness takes the one on the same grid "
        "whose φ is the ironed φ. It irons at α = 1, which the lemma allows but which is not this market's own "
        "multiplier. Section 5 and the truth of the main theorem are not affected.",
        f"{NO_REPAIR} The rescaling argument in docs/proofs.md needs no ironing.",
        witness("ironing-raises-ratio"), refutes=("lem:ironing-ratio",), undermines=("lem:ironing-ratio",),
    ),
    Lead(
        "false statement", "Proposition 5.9", "part 1 fails if an output at threshold 1 counts as a proper suffix",
        "A long output that is a proper suffix state is dominated by the short output.",
        "Only outputs at t = 1, and only on one reading. The paper does not define a proper suffix state. We follow "
        "Definition 5.2 and Lemma 5.8, where t = 1 counts. Theorem 5.10 uses the term, and this part, for t ≥ 2 alone.",
        "Require t ≥ 2, as Proposition 5.6 does.",
        witness("incomparable-at-one"), refutes=("prop:strict-decrease-non-stationary",),
    ),
    Lead(
        "false statement", "Theorem 5.11", "an output at threshold 0 can be undominated",
        "An undominated output has the ratios (r_1, …, r_k), so its threshold is 1.",
        "The direction ⇒, for outputs at threshold 0. The only state that could dominate the witness is (y; 2), and "
        "at α = 1 the virtual-value test rules that out after any prefix. The main theorem does not use Theorem 5.11.",
        "State the equivalence for outputs with t ≥ 1, where our finite search agrees with it.",
        witness("undominated-at-zero"), refutes=("thm:dominance",),
    ),
    Lead(
        "false statement", "Equation (3)", "it needs x(s,b) = 0 for s ≥ b",
        "The objective equals Σ f_B(b)·H(b;x) for any fixed rule x.",
        "Nothing later: the greedy rule never trades at s ≥ b, and such trade only lowers the objective.",
        "Add that condition.",
        witness("trade-above-diagonal"), refutes=("eq:buyer-wise-decomp",),
    ),
    Lead(
        "false statement", "Equation (18)", "SB can fall by more than 2^−M on the coarser grid",
        "A feasible rule stays feasible when pooled to the coarser grid, and so SB_{M+1} ≤ SB_M + 2^−M.",
        "One step of the proof of Lemma 3.4, and a sentence of Section 3. The rest of that proof uses only the other "
        "half of (18), that SB_M does not fall.",
        "Delete the upper bound and the pooling.",
        witness("coarser-grid-loses-more"), refutes=("eq:dyadic-sb-comparison",), undermines=("lem:convergence",),
    ),
    Lead(
        "false statement", "Proof of Lemma 4.4", "the ironed Φ can lie below Φ",
        "The ironed Φ is at least Φ everywhere.",
        "That proof only. It fails whether the ironed Φ is read as the ironed seller's own, at the same value s, or "
        "as Definition 4.2's convex minorant, at the same quantile.",
        f"{NO_REPAIR} The lemma itself does not hold as printed.",
        witness("ironed-Phi-below"), undermines=("lem:ironing-ratio",),
    ),
    Lead(
        "gap", "Proposition 5.6", "(13) assumes that the short run is still at threshold 0",
        "Expansion (13) is the short run's Ĥ whenever the long run is threshold-stationary.",
        "The cases in which the short run leaves threshold 0 by b = k. The conclusion held in every such case that we "
        "enumerated.",
        "Take p from recursion (7), continued past 1. The true run has traded at least that much, so (13) holds as ≤. "
        "We checked this on finite samples only.",
        witness("short-run-leaves-zero"), undermines=("prop:success-stationary-phi",),
        concerns=("eq:common-suffix-kplus1-zero-based",),
    ),
    Lead(
        "gap", "Proposition 5.6", "Lemma 5.7 is applied where its hypothesis may not hold",
        "The minimiser of 𝒟 at fixed K ≥ 1 has constant φ, and Lemma 5.7 then gives 𝒟 ≥ 0.",
        "Lemma 5.7 assumes an output with t ≥ 2, which constant φ and K > 1 do not imply. Its proof uses only K ≥ 1.",
        "State Lemmas 5.7 and 5.8 with K ≥ 1. The certificate proof-truncation gives 𝒟 > 0 under that hypothesis.",
        witness("minimiser-outside-lemma"), undermines=("prop:success-stationary-phi",),
    ),
    Lead(
        "gap", "Proposition 5.9", "the proof treats only a threshold-stationary short run",
        "It is enough to consider a short run that is threshold-stationary.",
        "The cases in which the short run leaves threshold 0 by b = k. The conclusion held in every such case with "
        "t ≥ 2 that we enumerated.",
        "Suggested, and not machine-checked: once the short run leaves threshold 0 while the long one has t ≤ 1, its "
        "state dominates, and Proposition 5.1 carries that to the end.",
        witness("short-run-not-stationary"), undermines=("prop:strict-decrease-non-stationary",),
    ),
    Lead(
        "gap", "Proposition 5.9", "𝒟 ≥ 0 is applied to a sequence that can be irregular",
        "Step 1 lowers the last ratio to r*, and applies the proof of Proposition 5.6 to the result.",
        "The first positive Q_b. That proof needs a regular sequence, and lowering a ratio can make φ fall.",
        "𝒟 does not depend on the last ratio, so it can be taken from the unchanged sequence.",
        witness("changed-sequence-irregular"), undermines=("prop:strict-decrease-non-stationary",),
    ),
    Lead(
        "misprint", "Before Lemma 3.4", "the sums leave out the atoms at s = 0 and b = 1",
        "The discretised SB and FB are sums over i, j = 1..2^M.",
        "Read literally they can have ratio 1 where the true ratio is less, against Lemma 3.4. The cells for those "
        "atoms are defined just above, so the intent is clear.",
        "Sum over all cells.",
        witness("sums-omit-atoms"), concerns=("lem:convergence",),
    ),
    Lead(
        "misprint", "Lemma 5.2", "it leaves the hypothesis α > 0 to the sentence before it",
        "G_b is strictly increasing.",
        "Nothing: the sentence before the lemma restricts the analysis to α > 0. At α = 0 it need not be strict.",
        "Add α > 0.",
        witness("G-not-strict"), concerns=("lem:mono-G",),
    ),
    Lead(
        "misprint", "Appendix D", "its c is α times Section 6's c",
        "The family's buyer has φ_B(b) = −(c + b)/α.",
        "The formulas at a fixed c. The limit c → 0 is the same.",
        "Write α·c for c in the appendix.",
        live(appendix_c_is_rescaled, None), concerns=("thm:ub",),
    ),
    Lead(
        "misprint", "Algorithm 1", "t_b is not set on a copy step",
        "If H(b;x) ≥ 0 the algorithm only advances b.",
        "The next search would start from an unset threshold.",
        "Set t_b = t_{b−1}, as Algorithm 2 does.",
        concerns=("alg:canonical-recursion",),
    ),
    Lead(
        "misprint", "Algorithm 2", "its initialisation is one-based",
        "x(0,·) = 1, x(1,·) = y and t = 1.",
        "It does not fit ω₀ = (β/(1+α); 0). We read the algorithm as zero-based throughout.",
        "Start with x(0,·) = y and t = 0.",
        concerns=("alg:state-recursion",),
    ),
    Lead(
        "misprint", "Proof of Proposition 5.9", "r_0 stands for r_1",
        "R_b and Q_b are written with r_0, and divide by it.",
        "Notation only: elsewhere r_0 = 0.",
        "Write r_1.",
        concerns=("prop:strict-decrease-non-stationary",),
    ),
    Lead(
        "misprint", "Figure for Theorem 5.11", "the caption reverses the order",
        "The caption has the new state dominated by the old, and the proof has it the other way round.",
        "The caption only.",
        "Follow the proof.",
        concerns=("thm:dominance",),
    ),
]  # fmt: skip
