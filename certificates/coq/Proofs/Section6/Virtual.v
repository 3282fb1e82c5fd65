(** Below the atom, the buyer's virtual value in Section 6 is -(αc + b)/α, and the seller's mirrors it.
    Any affine function of the value has an explicit expectation above a threshold. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration Section6.
From ExactCheck.Proofs Require Import Market.Expectation Integration.Lebesgue Integration.Calculus.
From ExactCheck.Proofs.Section6 Require Import Tail Priors.
Open Scope R_scope.

Section Virtual.
Context {α c : R} (α_positive : α > 0) (c_positive : c > 0).
Context {ES EB : Expectation} (priors : Section_6_priors α c ES EB).
Let density_integrable : Integrable (density α c) := integrable_density α c α_positive c_positive.
Local Notation "'φB'" := (φ_B EB (density α c)).
Local Notation "'φS'" := (φ_S ES (fun s => density α c (1 - s))).

Lemma buyer_distribution b : 0 <= b < 1 -> EB (fun v => if_at_most v b) = 1 - tail α c b.
Proof.
  intros below. destruct lebesgue_exists_holds as [U lebesgue].
  rewrite (buyer_expectation α c α_positive c_positive U lebesgue ES EB priors) by auto with integrable.
  replace (U _) with (integral U 0 b (density α c)).
  - rewrite integral_of_density, tail_at_0; auto; by_cases.
  - apply (expect_ext U (proj1 lebesgue)); auto with integrable. intros. by_cases.
Qed.

Lemma inverse_hazard u : 0 <= u -> tail α c u / density α c u = (α * c + u) / α + u.
Proof. intros. pose proof (tail_positive α c u). unfold density. field. repeat split; nra. Qed.

Lemma virtual_value_at_1 : φB 1 = 1.
Proof. unfold φ_B. by_cases. Qed.

Lemma virtual_value_below b : 0 <= b < 1 -> φB b = - ((α * c + b) / α).
Proof.
  intros below. unfold φ_B. destruct Rle_dec; [lra|]. rewrite buyer_distribution by assumption.
  pose proof (inverse_hazard b). lra.
Qed.

Lemma virtual_cost_mirrors s : Value s -> φS s = 1 - φB (1 - s).
Proof.
  intros value. unfold φ_S. destruct Rle_dec; [unfold φ_B; by_cases|].
  rewrite (proj1 (proj2 (proj2 priors) s value)), virtual_value_below, inverse_hazard; unfold Value in *; lra.
Qed.

Lemma integrable_virtual_value : Integrable φB.
Proof.
  apply integrable_ext with (fun b => if_at_most 1 b + (if_at_most 1 b - 1) * ((α * c + b) * / α));
    [|auto 6 with integrable].
  intros b [from_0 [below | ->]]; [rewrite virtual_value_below | rewrite virtual_value_at_1]; by_cases.
Qed.

Lemma integrable_virtual_cost : Integrable φS.
Proof.
  apply (integrable_ext _ _ virtual_cost_mirrors), integrable_minus, integrable_reflected, integrable_virtual_value.
  apply integrable_const.
Qed.

(** Such a function times the density is the derivative of (p + qv)·tail(v). *)
Lemma expect_above p q g y : Value y -> Integrable g -> (forall v, y < v < 1 -> g v = q * (α * c + v) / α - p) ->
  EB (fun b => if_at_most y b * g b) = (g 1 + p + q) * tail α c 1 - (p + q * y) * tail α c y.
Proof.
  intros value integrable affine. destruct lebesgue_exists_holds as [U lebesgue].
  pose proof (integrable_tail α c α_positive c_positive). pose proof value_1.
  rewrite (buyer_expectation α c α_positive c_positive U lebesgue ES EB priors) by auto with integrable.
  replace (U _) with (integral U y 1 (fun v => g v * density α c v))
    by (apply (expect_ext U (proj1 lebesgue)); auto with integrable; intros; by_cases).
  rewrite (integral_ext U lebesgue y 1 _ (fun v => q * tail α c v - (p + q * v) * density α c v)),
    (integral_of_derivative U (fun v => (p + q * v) * tail α c v)); auto 6 with integrable.
  - by_cases.
  - apply value.
  - intros. apply affine_tail_derivative; unfold Value in *; lra.
  - intros v inside. rewrite affine by assumption. destruct value. unfold density. field. split; nra.
Qed.

Lemma expect_virtual_value_above y : Value y -> EB (fun b => if_at_most y b * φB b) = y * tail α c y.
Proof.
  intros value. rewrite (expect_above 0 (-1)), virtual_value_at_1; auto using integrable_virtual_value; [ring|].
  intros. rewrite virtual_value_below; unfold Value in *; lra.
Qed.

Lemma expect_value_above y : Value y ->
  EB (fun b => if_at_most y b * b) = (α * c + 1 + α) * tail α c 1 - (α * c + α * y) * tail α c y.
Proof. intros. rewrite (expect_above (α * c) α (fun b => b)); auto with integrable; intros; field; lra. Qed.
End Virtual.
