(** Every claim of the statement files, and where it is proved. *)

From ExactCheck.Statements Require Import Market Program Algorithm Records Further Route Strict Unbounded
  Integration Section6.
From ExactCheck.Proofs.Market Require Duality Example Expectation Infimum Integrals Ironing LowerBound
  Payments Rounding Shift Tight.
From ExactCheck.Proofs.Algorithm Require Agreement Buyerwise Discriminants Maximin Monotonicity.
From ExactCheck.Proofs.Section5 Require Claims ConstantPhi Recursion.
From ExactCheck.Proofs.Further Require Beta Convergence Dominance Equations GreedyFrontier Optimum.
From ExactCheck.Proofs.Rationals Require Examples Transfer.
From ExactCheck.Proofs.Route Require Examples Guarantee Half IronedSeller.
From ExactCheck.Proofs.Strict Require Geometric HalfLine Stretching UnitInterval.
From ExactCheck.Proofs.Integration Require Examples Existence Implementation Lebesgue VirtualValues.
From ExactCheck.Proofs.Section6 Require Limit OtherOrder Priors SecondBest.

(** * The main theorem: Statements/Market.v *)

Theorem theorem_5_12 : Theorem_5_12.
Proof. exact Market.LowerBound.theorem_5_12_holds. Qed.

Theorem theorem_6_2 : Theorem_6_2.
Proof. exact Market.Tight.theorem_6_2_holds. Qed.

Theorem theorem_1_1 : Theorem_1_1.
Proof. exact Market.Infimum.theorem_1_1_holds. Qed.

Theorem expectations_are_integrals : Expectations_are_integrals.
Proof. exact Market.Integrals.expectations_are_integrals_holds. Qed.

Theorem finite_priors_are_priors : Finite_priors_are_priors.
Proof. exact Market.Expectation.finite_priors_are_priors_holds. Qed.

Theorem posted_price_is_feasible : Posted_price_is_feasible.
Proof. exact Market.Expectation.posted_price_is_feasible_holds. Qed.

Theorem efficient_trade_is_infeasible : Efficient_trade_is_infeasible.
Proof. exact Market.Example.efficient_trade_is_infeasible_holds. Qed.

Theorem example_ratio : Example_ratio.
Proof. exact Market.Example.example_ratio_holds. Qed.

(** * Sections 3 and 4: Statements/Program.v *)

Theorem corollary_3_2 : Corollary_3_2.
Proof. exact Market.Payments.corollary_3_2_holds. Qed.

Theorem lemma_3_3 : Lemma_3_3.
Proof. exact Market.Rounding.lemma_3_3_holds. Qed.

Theorem theorem_3_5 : Theorem_3_5.
Proof. exact Market.Infimum.theorem_3_5_holds. Qed.

Theorem lemma_4_1 : Lemma_4_1.
Proof. exact Market.Duality.lemma_4_1_holds. Qed.

Theorem lemma_4_2 : Lemma_4_2.
Proof. exact Market.Shift.lemma_4_2_holds. Qed.

Theorem lemma_4_3 : Lemma_4_3.
Proof. exact Market.Ironing.lemma_4_3_holds. Qed.

Theorem buyerwise_decomposition : Buyerwise_decomposition.
Proof. exact Algorithm.Buyerwise.buyerwise_decomposition_holds. Qed.

Theorem theorem_4_6 : Theorem_4_6.
Proof. exact Algorithm.Maximin.theorem_4_6_holds. Qed.

(** * The greedy algorithms: Statements/Algorithm.v *)

Theorem equation_6 : Equation_6.
Proof. exact Algorithm.Discriminants.equation_6_holds. Qed.

Theorem algorithms_agree : Algorithms_agree.
Proof. exact Algorithm.Agreement.algorithms_agree_holds. Qed.

Theorem claim_1 : Claim_1.
Proof. exact Algorithm.Agreement.claim_1_holds. Qed.

Theorem proposition_5_1 : Proposition_5_1.
Proof. exact Algorithm.Monotonicity.proposition_5_1_holds. Qed.

Theorem equation_7 : Equation_7.
Proof. exact Section5.Claims.equation_7_holds. Qed.

Theorem equation_8 : Equation_8.
Proof. exact Section5.Recursion.equation_8_holds. Qed.

Theorem lemma_5_2 : Lemma_5_2.
Proof. exact Section5.Recursion.lemma_5_2_holds. Qed.

Theorem lemma_5_3 : Lemma_5_3.
Proof. exact Section5.Claims.lemma_5_3_holds. Qed.

Theorem proposition_5_4 : Proposition_5_4.
Proof. exact Section5.Claims.proposition_5_4_holds. Qed.

Theorem lemma_5_5_without_limit : Lemma_5_5_without_limit.
Proof. exact Section5.ConstantPhi.lemma_5_5_without_limit_holds. Qed.

Theorem truncation_inequality : Truncation_inequality.
Proof. exact Section5.Recursion.truncation_inequality_holds. Qed.

Theorem truncation_dominates : Truncation_dominates.
Proof. exact Section5.Claims.truncation_dominates_holds. Qed.

Theorem lemma_5_7 : Lemma_5_7.
Proof. exact Section5.Claims.lemma_5_7_holds. Qed.

Theorem lemma_5_8 : Lemma_5_8.
Proof. exact Section5.Claims.lemma_5_8_holds. Qed.

Theorem theorem_5_10 : Theorem_5_10.
Proof. exact Section5.Claims.theorem_5_10_holds. Qed.

Theorem only_clear_steps : Only_clear_steps.
Proof. exact Section5.Claims.only_clear_steps_holds. Qed.

Theorem fails_at_three_quarters : Fails_at_three_quarters.
Proof. exact Further.GreedyFrontier.fails_at_three_quarters_holds. Qed.

Theorem negative_d : Negative_D.
Proof. exact Rationals.Examples.negative_d_holds. Qed.

(** * The algorithm of the certificates: Statements/Records.v *)

Theorem rationals_agree : Rationals_agree.
Proof. exact Rationals.Transfer.rationals_agree_holds. Qed.

(** * Further statements: Statements/Further.v *)

Theorem lemma_3_4 : Lemma_3_4.
Proof. exact Further.Convergence.lemma_3_4_holds. Qed.

Theorem optimal_rules_exist : Optimal_rules_exist.
Proof. exact Further.Optimum.optimal_rules_exist_holds. Qed.

Theorem lemma_5_5 : Lemma_5_5.
Proof. exact Further.Beta.lemma_5_5_holds. Qed.

Theorem greedy_frontier : Greedy_frontier.
Proof. exact Further.GreedyFrontier.greedy_frontier_holds. Qed.

Theorem frontier_example : Frontier_example.
Proof. exact Further.GreedyFrontier.frontier_example_holds. Qed.

Theorem lemma_5_7_repaired : Lemma_5_7_repaired.
Proof. exact Section5.Claims.lemma_5_7_repaired_holds. Qed.

Theorem lemma_5_8_repaired : Lemma_5_8_repaired.
Proof. exact Section5.Claims.lemma_5_8_repaired_holds. Qed.

Theorem large_k_example : Large_K_example.
Proof. exact Section5.Claims.large_k_example_holds. Qed.

Theorem equation_10 : Equation_10.
Proof. exact Further.Equations.equation_10_holds. Qed.

Theorem equation_12 : Equation_12.
Proof. exact Further.Equations.equation_12_holds. Qed.

Theorem equation_13_at_threshold_0 : Equation_13_at_threshold_0.
Proof. exact Further.Equations.equation_13_at_threshold_0_holds. Qed.

Theorem equation_15_at_threshold_0 : Equation_15_at_threshold_0.
Proof. exact Further.Equations.equation_15_at_threshold_0_holds. Qed.

Theorem theorem_5_11_past_threshold_0 : Theorem_5_11_past_threshold_0.
Proof. exact Further.Dominance.theorem_5_11_past_threshold_0_holds. Qed.

Theorem theorem_5_11_repaired : Theorem_5_11_repaired.
Proof. exact Further.Dominance.theorem_5_11_repaired_holds. Qed.

(** * The paper's route, repaired: Statements/Route.v *)

Theorem lemma_4_4_repaired : Lemma_4_4_repaired.
Proof. exact Route.IronedSeller.lemma_4_4_repaired_holds. Qed.

Theorem ironing_construction : Ironing_construction.
Proof. exact Route.IronedSeller.ironing_construction_holds. Qed.

Theorem guarantee_at_multiplier : Guarantee_at_multiplier.
Proof. exact Route.Guarantee.guarantee_at_multiplier_holds. Qed.

Theorem theorem_5_12_by_algorithm_2 : Theorem_5_12_by_algorithm_2.
Proof. exact Route.Half.theorem_5_12_by_algorithm_2_holds. Qed.

Theorem ironing_example : Ironing_example.
Proof. exact Route.Examples.ironing_example_holds. Qed.

Theorem guarantee_example : Guarantee_example.
Proof. exact Route.Examples.guarantee_example_holds. Qed.

(** * More than one half: Statements/Strict.v *)

Theorem more_than_half : More_than_half.
Proof. exact Strict.UnitInterval.more_than_half_holds. Qed.

Theorem more_than_half_example : More_than_half_example.
Proof. exact Strict.UnitInterval.more_than_half_example_holds. Qed.

(** * Priors without a bound: Statements/Unbounded.v *)

Theorem more_than_half_unbounded : More_than_half_unbounded.
Proof. exact Strict.HalfLine.more_than_half_unbounded_holds. Qed.

Theorem unbounded_expectations_are_integrals : Unbounded_expectations_are_integrals.
Proof. exact Strict.Stretching.unbounded_expectations_are_integrals_holds. Qed.

Theorem unbounded_example : Unbounded_example.
Proof. exact Strict.Geometric.unbounded_example_holds. Qed.

(** * Propositions 3.1 and 6.1: Statements/Integration.v *)

Theorem proposition_3_1 : Proposition_3_1.
Proof. exact Integration.Implementation.proposition_3_1_holds. Qed.

Theorem proposition_6_1 : Proposition_6_1.
Proof. exact Integration.VirtualValues.proposition_6_1_holds. Qed.

Theorem lebesgue_exists : Lebesgue_exists.
Proof. exact Integration.Lebesgue.lebesgue_exists_holds. Qed.

Theorem integrations_exist : Integrations_exist.
Proof. exact Integration.Existence.integrations_exist_holds. Qed.

Theorem finite_integrations_exist : Finite_integrations_exist.
Proof. exact Integration.Examples.finite_integrations_exist_holds. Qed.

Theorem monotone_sections_are_integrable : Monotone_sections_are_integrable.
Proof. exact Integration.Examples.monotone_sections_are_integrable_holds. Qed.

Theorem uniform_example : Uniform_example.
Proof. exact Integration.Examples.uniform_example_holds. Qed.

(** * Section 6's example: Statements/Section6.v *)

Theorem section_6_second_best : Section_6_second_best.
Proof. exact Section6.SecondBest.section_6_second_best_holds. Qed.

Theorem section_6_instance : Section_6_instance.
Proof. exact Section6.SecondBest.section_6_instance_holds. Qed.

Theorem section_6_limit : Section_6_limit.
Proof. exact Section6.Limit.section_6_limit_holds. Qed.

Theorem theorem_6_2_by_section_6 : Theorem_6_2_by_section_6.
Proof. exact Section6.Limit.theorem_6_2_by_section_6_holds. Qed.

Theorem section_6_other_order : Section_6_other_order.
Proof. exact Section6.OtherOrder.section_6_other_order_holds. Qed.

Theorem section_6_has_densities : Section_6_has_densities.
Proof. exact Section6.Priors.section_6_has_densities_holds. Qed.
