"""The paper's statements in our own words, what each depends on, and where its evidence comes from."""

from dataclasses import dataclass

from exactcheck.kernel.enumerations.enumeration import DOMINANCE, RUNS, TRUNCATION
from exactcheck.produce.prove import COVERS

from . import greedy_checks as greedy
from . import limit_checks as limits
from . import market_checks as markets
from .evidence import Source, certificate, cited, enumerated, live


@dataclass(frozen=True)
class Entry:
    number: str
    label: str  # the paper's LaTeX label; ours begin with "unlabelled:"
    title: str
    statement: str  # formulas are LaTeX between dollar signs
    depends_on: str = ""  # labels, separated by spaces
    sources: tuple[Source, ...] = ()
    has_proof: bool = True
    unchecked_because: str = "its evidence did not reproduce"


LIMITS = "it is about limits of measures, which no finite computation reaches"
PROGRAM, AGREE = live(markets.program_gives_second_best), live(greedy.algorithms_agree)
DECOMPOSITION, RECURSION = live(markets.buyerwise_decomposition), live(greedy.stationary_recursion)
EXPANSIONS, HALF = live(greedy.expansions), live(markets.half_is_guaranteed)
ARGUMENT, CANCELLATION = certificate("proof-rescaling", None), certificate("proof-cancellation", "proved")
TIGHT = tuple(certificate(f"market-below-{bound}", "checked") for bound in ("2-over-e", "0.55", "0.51"))
PART_2 = "Part 2 is not exercised, because no run fails."

ENTRIES = [
    Entry("Theorem 1.1", "unlabelled:main-result", "the worst ratio is exactly 1/2",
          r"The least possible $\mathrm{SB}/\mathrm{FB}$ is $1/2$.", "cor:main thm:ub", (HALF, *TIGHT), False),
    Entry("Definition 2.1", "unlabelled:budget-balance", "strong and weak budget balance",
          "The buyer pays exactly, or at least, what the seller receives at every profile.", "", (PROGRAM,), False),
    Entry("Proposition 3.1", "prop:general_mixed", "feasible means monotone, Λ ≥ 0",
          r"SB is the most that a rule with monotone interim probabilities and $\Lambda \ge 0$ gains, under either "
          "budget balance. We check finite measures only.", "unlabelled:budget-balance", (PROGRAM,)),
    Entry("Corollary 3.2", "prop:discrete", "the finite program",
          "For finite priors that program is linear, with virtual values that use the gaps between values.",
          "prop:general_mixed", (PROGRAM,)),
    Entry("Lemma 3.3", "lem:feasibility-preservation", "a grid rule extends feasibly",
          "A rule that is feasible for the rounded priors, extended in steps, is feasible for the original ones.",
          "prop:discrete", (live(markets.extension_is_feasible),)),
    Entry("Equation (18)", "eq:dyadic-sb-comparison", "SB on neighbouring grids",
          r"$\mathrm{SB}_M \le \mathrm{SB}_{M+1} \le \mathrm{SB}_M + 2^{-M}$.", "prop:discrete", has_proof=False),
    Entry("Lemma 3.4", "lem:convergence", "the grids' ratios pass to the limit",
          "Along a subsequence, the extended rules gain at least the limit of the grids' ratios.",
          "lem:feasibility-preservation eq:dyadic-sb-comparison", unchecked_because=LIMITS),
    Entry("Theorem 3.5", "thm:main_reduction", "integer grids are the worst case",
          "The worst ratio over all priors equals the worst over finite priors on the integers.",
          "lem:convergence", unchecked_because=LIMITS),
    Entry("Lemma 4.1", "lem:Lagrangian", "Lagrangian duality",
          r"$\mathrm{SB} = \inf_{\alpha \ge 0} \sup_x L(x,\alpha)$ over rules with monotone interim probabilities.",
          "prop:discrete", (live(markets.duality),)),
    Entry("Lemma 4.2", "lem:wlog-fS0", "the lowest seller type can be 0",
          r"It is enough to treat sellers with $f_S(0) > 0$.", "lem:Lagrangian", (live(markets.shift_loses_nothing),)),
    Entry("Definition 4.1", "def:virtual-value", "φ and regularity",
          r"$\phi(s) = (1+\alpha)s + \alpha r_s$, and a seller is regular if $\phi$ never falls.", "",
          (enumerated(RUNS, "producer and kernel agree on which sequences are regular."),), False),
    Entry("Definition 4.2", "def:ironing", "ironing",
          r"The ironed $\phi$ is the slope of the convex envelope of $\Phi$, the running sum of $\phi f$.",
          "def:virtual-value", (live(markets.duality),), False),
    Entry("Lemma 4.3", "lem:position-wise-monotone", "pointwise monotone rules suffice",
          "The Lagrangian has a maximiser that is monotone in each report separately.",
          "lem:Lagrangian def:ironing", (live(markets.pointwise_suffices),)),
    Entry("Lemma 4.4", "lem:ironing-ratio", "ironing only lowers the ratio",
          "Ironing the seller keeps SB and does not lower FB.", "def:ironing"),
    Entry("Theorem 4.5", "thm:sion", "Sion's minimax theorem",
          "For a semicontinuous function, quasiconcave on a compact convex set and quasiconvex on a convex one, the "
          "supremum and the infimum can be swapped.", "", (cited("Sion (1958)"),), False),
    Entry("Equation (4)", "eq:Hb-def", "the buyer's coefficient H",
          r"$H(b;x)$ is the objective when the buyer is known to be $b$, for a rule that trades only at $s < b$.",
          "", (DECOMPOSITION,), False),
    Entry("Equation (3)", "eq:buyer-wise-decomp", "the objective, buyer by buyer",
          r"$\mathrm{GFT} + \alpha\Lambda - \beta\,\mathrm{FB} = \sum_b f_B(b) H(b;x)$.", "eq:Hb-def",
          (DECOMPOSITION,), False),
    Entry("Equation (5)", "eq:decomp-iff", "all buyers, or each value",
          r"For a rule that trades only at $s < b$, the objective is non-negative against every buyer exactly when "
          r"every $H(b;x) \ge 0$.", "eq:buyer-wise-decomp", (DECOMPOSITION,), False),
    Entry("Algorithm 1", "alg:canonical-recursion", "the greedy construction",
          r"For each $b$, copy the last row, and raise it from the cheapest seller up until $H(b;x) = 0$.",
          "eq:Hb-def def:virtual-value", (AGREE,), False),
    Entry("Theorem 4.6", "thm:minimax-recursion-equivalence", "greedy works if any rule does",
          r"For a regular seller, some monotone rule has every $H(b;x) \ge 0$ exactly when Algorithm 1 never fails.",
          "eq:decomp-iff alg:canonical-recursion", (live(markets.greedy_is_maximin),)),
    Entry("Definition 5.1", "def:state", "states and clear steps",
          r"A state is $(y; r_t, \ldots, r_{b-1})$, and it is clear if $H(b;x) = 0$.", "alg:canonical-recursion",
          (enumerated(RUNS, "producer and kernel agree on every state."),), False),
    Entry("Equation (6)", "eq:Hhat", "the normalised Ĥ",
          r"$\hat H = (H(b) - H(b_0))/F(t_0)$, written in the ratios from $t_0$ on.", "def:state",
          (live(greedy.normalised_discriminant),), False),
    Entry("Claim 1", "clm:state-sufficiency", "a clear state determines the future",
          "After a clear step the run depends only on the state and the later ratios.", "eq:Hhat",
          (live(greedy.state_is_sufficient),), False),
    Entry("Algorithm 2", "alg:state-recursion", "the state transition",
          r"Algorithm 1, started from a clear state and run on $\hat H$.", "clm:state-sufficiency", (AGREE,), False),
    Entry("Definition 5.2", "def:order", "the dominance order",
          r"A state is dominated by one whose ratios are a proper suffix of its own, or the same with a larger $y$.",
          "def:state", (enumerated(RUNS, "producer and kernel agree on every comparison."),), False),
    Entry("Proposition 5.1", "prop:mono", "Algorithm 2 preserves the order",
          "On the same further ratios, a dominated state stays dominated, and fails only if the other does.",
          "def:order alg:state-recursion", (live(greedy.order_is_preserved),)),
    Entry("Equation (7)", "eq:big-jump-rec", "the recursion at threshold 0",
          r"$x_b = \left(1 - \frac{1}{b(1+\alpha)}\right) x_{b-1} + \frac{\beta F(b-1)}{b(1+\alpha)F(0)}$.",
          "alg:state-recursion", (RECURSION,), False),
    Entry("Equation (8)", "eq:Gm-def", "that recursion unrolled",
          r"$x_b = \beta G_b$, where $G_b$ is a positive combination of $F(0), \ldots, F(b-1)$.", "eq:big-jump-rec",
          (RECURSION,), False),
    Entry("Lemma 5.2", "lem:mono-G", "G rises strictly, for α > 0",
          r"$G_{b+1} > G_b$, under the paper's standing assumption $\alpha > 0$.", "eq:Gm-def",
          (certificate("proof-lemma-5-2", "proved"),)),
    Entry("Lemma 5.3", "lem:alpha-zero-never-fail", "no failure at α = 0",
          r"At $\alpha = 0$ and $\beta = 1/2$, Algorithm 2 does not fail.", "alg:state-recursion",
          (enumerated(RUNS, "no run at α = 0 fails.", only="alpha-0"),)),
    Entry("Lemma 5.5", "lem:zero-ratio-case", "the extremal G rises, below 2",
          r"On the constant-$\phi$ sequences with $r = 0$, $\tilde G_{N-1}^{(N)}$ rises strictly with $N$ and stays "
          "below 2. The lemma's limit has the next row.", "eq:Gm-def", (certificate("proof-lemma-5-5", "proved"),)),
    Entry("Lemma 5.5, limit", "unlabelled:zero-ratio-limit", "the extremal G tends to 1/β*",
          r"Its limit is $z\,\Gamma(z)^2/\Gamma(2z)$ with $z = 1/(1+\alpha)$, and the supremum of that is 2.",
          "eq:Gm-def", (live(greedy.limit_is_approached),)),
    Entry("Proposition 5.4", "prop:regular-never-fail", "no failure at threshold 1",
          r"At $\beta = 1/2$ a regular run does not fail at $t = 1$.", "lem:zero-ratio-case",
          (live(greedy.threshold_one_is_not_needed), enumerated(RUNS, "no run fails at any threshold."))),
    Entry("Equation (10)", "eq:phi-shift-zero-based", "truncation keeps the test on φ",
          r"Deleting $r_1$ lowers $b$ and every index by 1, and leaves $(1+\alpha)b - \phi$ unchanged.",
          "def:virtual-value", (CANCELLATION,), False),
    Entry("Equation (12)", "eq:common-suffix-kplus2-zero-based", "Ĥ of the long run",
          r"The long $\hat H(k+2)$, expanded in $p_{k+2}$ and the $\delta_\ell$.", "eq:Hhat", (EXPANSIONS,), False),
    Entry("Equation (13)", "eq:common-suffix-kplus1-zero-based", "Ĥ of the artificial short row",
          r"The short $\hat H(k+1)$, expanded likewise, while the short run is at threshold 0.", "eq:Hhat",
          (EXPANSIONS,), False),
    Entry("Equation (15)", "eq:D-zero-based", "the truncation inequality 𝒟 ≥ 0",
          r"$\mathcal{D}$ is (12) less $(1 + 1/r_1)$ times (13). For $\alpha > 0$, a regular sequence with $K \ge 1$ "
          r"has $\mathcal{D} \ge 0$.",
          "eq:common-suffix-kplus2-zero-based eq:common-suffix-kplus1-zero-based eq:phi-shift-zero-based",
          (certificate("proof-truncation", "proved"), certificate("proof-cancellation", None),
           *(certificate(f"cover-k{k}", None) for k in COVERS),
           enumerated(TRUNCATION, "𝒟 ≥ 0 on each threshold-stationary run with K ≥ 1."),
           certificate("witness-negative-D", None)), False),
    Entry("Lemma 5.8", "lem:1", "leaving threshold 0 needs λ < 1 − a",
          r"If the run on a constant-$\phi$ sequence outputs $t \ge 1$, then $\lambda < 1 - a$.", "eq:Gm-def",
          (certificate("proof-lemma-5-8", "proved"),)),
    Entry("Lemma 5.7", "lem:extremal-t1", "𝒟 ≥ 0 for constant φ",
          r"If the run on a constant-$\phi$ sequence outputs $t \ge 2$, then $\mathcal{D} \ge 0$.",
          "lem:1 eq:D-zero-based", (certificate("proof-lemma-5-7", "proved"),)),
    Entry("Proposition 5.6", "prop:success-stationary-phi", "truncation dominates while t = 0",
          r"For a threshold-stationary long run: (1) an output with $t \ge 2$ is dominated by the short output, "
          "unless the short run fails; (2) if the long run fails, so does the short.",
          "lem:extremal-t1 prop:regular-never-fail def:order",
          (enumerated(DOMINANCE[0], f"each such output is dominated. {PART_2}"),
           certificate("proof-truncation", None))),
    Entry("Proposition 5.9", "prop:strict-decrease-non-stationary", "truncation dominates while t ≤ 1",
          r"The same two parts when $t_b \le 1$ before the last step, with part 1 stated for any proper suffix state.",
          "prop:success-stationary-phi lem:mono-G",
          (enumerated(DOMINANCE[1], f"each such output with t ≥ 2 is dominated. {PART_2}"),
           live(greedy.residual_is_positive), certificate("proof-residual", None))),
    Entry("Theorem 5.10", "thm:never-fail", "Algorithm 2 never fails at β = 1/2",
          r"At $\beta = 1/2$, Algorithm 2 fails on no regular sequence.",
          "prop:strict-decrease-non-stationary prop:mono lem:alpha-zero-never-fail",
          (enumerated(RUNS, "no run fails."), certificate("failure-beta-2-3", None))),
    Entry("Theorem 5.11", "thm:dominance", "which outputs are undominated",
          "An output is undominated exactly when its threshold is 1 and the run on each proper suffix of its ratios "
          "stays at threshold 0.", "prop:strict-decrease-non-stationary prop:mono", (live(greedy.undominated_states),)),
    Entry("Theorem 5.12", "cor:main", "SB ≥ FB/2",
          r"For all independent priors, $\mathrm{SB} \ge \mathrm{FB}/2$.",
          "thm:never-fail thm:minimax-recursion-equivalence thm:sion lem:ironing-ratio lem:position-wise-monotone "
          "lem:wlog-fS0 thm:main_reduction", (HALF, ARGUMENT)),
    Entry("Proposition 6.1", "prop:endpoint_mass_phi", "Λ with atoms at the ends",
          r"With atoms only at $s = 0$ and $b = 1$, $\Lambda$ is the mean virtual surplus, where those atoms keep "
          "their own values.", "prop:general_mixed", (live(limits.endpoint_budget),)),
    Entry("Theorem 6.2", "thm:ub", "1/2 cannot be improved",
          r"No mechanism guarantees more than $1/2$ of the first best.", "prop:endpoint_mass_phi",
          (live(limits.closed_forms_hold), live(limits.ratio_approaches_half), *TIGHT)),
]  # fmt: skip
