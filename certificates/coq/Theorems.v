(** Every claim of the statement files, and where it is proved. *)

From ExactCheck.Statements Require Import Market Program Algorithm Records Further.
From ExactCheck.Proofs.Market Require Duality Example Expectation Infimum Integrals Ironing LowerBound
  Payments Rounding Shift Tight.
From ExactCheck.Proofs.Algorithm Require Agreement Buyerwise Discriminants Maximin Monotonicity.
From ExactCheck.Proofs.Section5 Require Claims ConstantPhi Recursion.
From ExactCheck.Proofs.Rationals Require Examples Transfer.
From ExactCheck.Proofs.Further Require Beta Convergence Dominance Equations.

(** * The main theorem: Statements/Market.v *)

Theorem theorem_5_12 : Theorem_5_12.
Proof. exact LowerBound.theorem_5_12_holds. Qed.

Theorem theorem_6_2 : Theorem_6_2.
Proof. exact Tight.theorem_6_2_holds. Qed.

Theorem theorem_1_1 : Theorem_1_1.
Proof. exact Infimum.theorem_1_1_holds. Qed.

Theorem expectations_are_integrals : Expectations_are_integrals.
Proof. exact Integrals.expectations_are_integrals_holds. Qed.

Theorem finite_priors_are_priors : Finite_priors_are_priors.
Proof. exact Expectation.finite_priors_are_priors_holds. Qed.

Theorem posted_price_is_feasible : Posted_price_is_feasible.
Proof. exact Expectation.posted_price_is_feasible_holds. Qed.

Theorem efficient_trade_is_infeasible : Efficient_trade_is_infeasible.
Proof. exact Example.efficient_trade_is_infeasible_holds. Qed.

Theorem example_ratio : Example_ratio.
Proof. exact Example.example_ratio_holds. Qed.

(** * Sections 3 and 4: Statements/Program.v *)

Theorem corollary_3_2 : Corollary_3_2.
Proof. exact Payments.corollary_3_2_holds. Qed.

Theorem lemma_3_3 : Lemma_3_3.
Proof. exact Rounding.lemma_3_3_holds. Qed.

Theorem theorem_3_5 : Theorem_3_5.
Proof. exact Infimum.theorem_3_5_holds. Qed.

Theorem lemma_4_1 : Lemma_4_1.
Proof. exact Duality.lemma_4_1_holds. Qed.

Theorem lemma_4_2 : Lemma_4_2.
Proof. exact Shift.lemma_4_2_holds. Qed.

Theorem lemma_4_3 : Lemma_4_3.
Proof. exact Ironing.lemma_4_3_holds. Qed.

Theorem buyerwise_decomposition : Buyerwise_decomposition.
Proof. exact Buyerwise.buyerwise_decomposition_holds. Qed.

Theorem theorem_4_6 : Theorem_4_6.
Proof. exact Maximin.theorem_4_6_holds. Qed.

(** * The greedy algorithms: Statements/Algorithm.v *)

Theorem equation_6 : Equation_6.
Proof. exact Discriminants.equation_6_holds. Qed.

Theorem algorithms_agree : Algorithms_agree.
Proof. exact Agreement.algorithms_agree_holds. Qed.

Theorem claim_1 : Claim_1.
Proof. exact Agreement.claim_1_holds. Qed.

Theorem proposition_5_1 : Proposition_5_1.
Proof. exact Monotonicity.proposition_5_1_holds. Qed.

Theorem equation_7 : Equation_7.
Proof. exact Claims.equation_7_holds. Qed.

Theorem equation_8 : Equation_8.
Proof. exact Recursion.equation_8_holds. Qed.

Theorem lemma_5_2 : Lemma_5_2.
Proof. exact Recursion.lemma_5_2_holds. Qed.

Theorem lemma_5_3 : Lemma_5_3.
Proof. exact Claims.lemma_5_3_holds. Qed.

Theorem proposition_5_4 : Proposition_5_4.
Proof. exact Claims.proposition_5_4_holds. Qed.

Theorem lemma_5_5_without_limit : Lemma_5_5_without_limit.
Proof. exact ConstantPhi.lemma_5_5_without_limit_holds. Qed.

Theorem truncation_inequality : Truncation_inequality.
Proof. exact Recursion.truncation_inequality_holds. Qed.

Theorem truncation_dominates : Truncation_dominates.
Proof. exact Claims.truncation_dominates_holds. Qed.

Theorem lemma_5_7 : Lemma_5_7.
Proof. exact Claims.lemma_5_7_holds. Qed.

Theorem lemma_5_8 : Lemma_5_8.
Proof. exact Claims.lemma_5_8_holds. Qed.

Theorem theorem_5_10 : Theorem_5_10.
Proof. exact Claims.theorem_5_10_holds. Qed.

Theorem only_clear_steps : Only_clear_steps.
Proof. exact Claims.only_clear_steps_holds. Qed.

Theorem fails_at_three_quarters : Fails_at_three_quarters.
Proof. exact Examples.fails_at_three_quarters_holds. Qed.

Theorem negative_d : Negative_D.
Proof. exact Examples.negative_d_holds. Qed.

(** * The algorithm of the certificates: Statements/Records.v *)

Theorem rationals_agree : Rationals_agree.
Proof. exact Transfer.rationals_agree_holds. Qed.

(** * Further statements: Statements/Further.v *)

Theorem lemma_3_4 : Lemma_3_4.
Proof. exact Convergence.lemma_3_4_holds. Qed.

Theorem lemma_5_5 : Lemma_5_5.
Proof. exact Beta.lemma_5_5_holds. Qed.

Theorem equation_10 : Equation_10.
Proof. exact Equations.equation_10_holds. Qed.

Theorem equation_12 : Equation_12.
Proof. exact Equations.equation_12_holds. Qed.

Theorem equation_13_at_threshold_0 : Equation_13_at_threshold_0.
Proof. exact Equations.equation_13_at_threshold_0_holds. Qed.

Theorem equation_15_at_threshold_0 : Equation_15_at_threshold_0.
Proof. exact Equations.equation_15_at_threshold_0_holds. Qed.

Theorem theorem_5_11_past_threshold_0 : Theorem_5_11_past_threshold_0.
Proof. exact Dominance.theorem_5_11_past_threshold_0_holds. Qed.

Theorem theorem_5_11_repaired : Theorem_5_11_repaired.
Proof. exact Dominance.theorem_5_11_repaired_holds. Qed.
