(** The paper's rule is monotone, spends its budget exactly, and gains the closed form. It is symmetric,
    so each of those sums is twice a sum along the edge s = 0, less the corner that both edges hold. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration Section6.
From ExactCheck.Proofs Require Import Market.Expectation.
From ExactCheck.Proofs.Integration Require Import Lebesgue Calculus Joint.
From ExactCheck.Proofs.Section6 Require Import Gap Tail Priors Virtual.
Open Scope R_scope.

(** The rule as a sum of two products, which every Integration holds. *)
Definition edges (y s b : R) : R :=
  if_at_most y b * if_at_most s 0 + if_at_most 1 b * (if_at_most s (1 - y) - if_at_most s 0).

Section Rule.
Context {α c y : R} (α_positive : α > 0) (c_positive : c > 0) (gap : Gap α c y).
Context {ES EB : Expectation} (I : Integration ES EB) (priors : Section_6_priors α c ES EB).
Let sellers : Prior ES := proj1 priors.
Let buyers : Prior EB := proj1 (proj2 priors).
Let inside : 0 < y < 1/2 := proj1 gap.
Local Notation "'P'" := (tail α c 1).

Lemma edges_are_boundary_rule s b : edges y s b = boundary_rule y s b.
Proof. unfold edges, boundary_rule, Rmax, if_at_most. repeat destruct (Rle_dec s), (Rle_dec _ b); by_cases. Qed.

Lemma edges_allocate : Allocation I (edges y).
Proof.
  split; [|split].
  - intros s b _ _. unfold edges. by_cases.
  - rewrite (same_function (edges y) (fun s b => 1 * (if_at_most s 0 * if_at_most y b * 1)
                                                + (if_at_most s (1 - y) - if_at_most s 0) * if_at_most 1 b * 1))
      by (intros; unfold edges; ring).
    apply sums; apply products; auto using has_one with integrable.
  - intros v _. split; [apply (seller_linear _ _ I) | apply (buyer_linear _ _ I)]; unfold edges; auto with integrable.
Qed.

Lemma buys_on_edges b : buys ES (edges y) b = P * if_at_most y b + (tail α c y - P) * if_at_most 1 b.
Proof.
  assert (distribution : forall t, 0 <= t <= 1 -> ES (fun s => if_at_most s t) = tail α c (1 - t)) by apply priors.
  unfold buys, edges.
  rewrite (expect_linear ES sellers (if_at_most y b - if_at_most 1 b) (fun s => if_at_most s 0)
                         (fun s => if_at_most 1 b * if_at_most s (1 - y))),
    (expect_scale ES sellers (if_at_most 1 b) (fun s => if_at_most s (1 - y)) (fun s => _ * _)), !distribution
    by (auto with integrable; intros; lra).
  rewrite Rminus_0_r. replace (1 - (1 - y)) with y; ring.
Qed.

Lemma sells_on_edges b : sells EB (edges y) (1 - b) = buys ES (edges y) b.
Proof.
  destruct lebesgue_exists_holds as [U lebesgue]. unfold sells, buys.
  rewrite (seller_is_reflection α c α_positive c_positive U lebesgue ES EB priors)
    by (unfold edges; auto with integrable).
  symmetry. apply (expect_ext EB buyers); unfold edges; [auto with integrable|]. intros v _.
  assert (flip : forall u t, if_at_most (1 - u) t = if_at_most (1 - t) u) by (intros; by_cases).
  rewrite !(flip v), !(flip b), Rminus_0_r. replace (1 - (1 - y)) with y; ring.
Qed.

Lemma edges_monotone : Monotone ES EB (edges y).
Proof.
  assert (rises : forall u v, u <= v -> buys ES (edges y) u <= buys ES (edges y) v).
  { intros u v ordered. rewrite !buys_on_edges. pose proof (tail_positive α c 1).
    pose proof (tail_falls α c α_positive c_positive y 1). by_cases. }
  intros u v _ _ ordered. split; [auto|].
  replace u with (1 - (1 - u)) by ring. replace v with (1 - (1 - v)) by ring.
  rewrite !(sells_on_edges (1 - _)). apply Rle_ge, rises. lra.
Qed.

Lemma joint_on_edges worth cost : Integrable worth -> worth 1 = 1 ->
  (forall s, Value s -> cost s = 1 - worth (1 - s)) ->
  joint ES EB (fun s b => (worth b - cost s) * edges y s b) = 2 * P * EB (fun b => if_at_most y b * worth b) - P ^ 2.
Proof.
  intros integrable at_1 mirrors. destruct lebesgue_exists_holds as [U lebesgue].
  assert (Integrable cost) by (apply (integrable_ext _ _ mirrors); auto using integrable_reflected with integrable).
  pose proof (integrable_buys edges_monotone). pose proof (integrable_sells edges_monotone).
  rewrite (joint_by_sides I sellers buyers edges_allocate edges_monotone) by assumption.
  rewrite (seller_is_reflection α c α_positive c_positive U lebesgue ES EB priors) by auto with integrable.
  rewrite (expect_linear EB buyers (-1) (fun b => worth b * buys ES (edges y) b)
                         (fun b => P * if_at_most y b + (tail α c y - P) * if_at_most 1 b)
                         (fun b => cost (1 - b) * _)); auto with integrable.
  2: { intros b value. rewrite mirrors, sells_on_edges, buys_on_edges by (unfold Value in *; lra).
       replace (1 - (1 - b)) with b; ring. }
  rewrite (expect_linear EB buyers P (fun b => if_at_most y b * worth b) (fun b => (tail α c y - P) * if_at_most 1 b)
                         (fun b => worth b * _)); auto with integrable.
  2: { intros b value. rewrite buys_on_edges. by_cases. replace b with 1 by lra. rewrite at_1. ring. }
  rewrite (linear EB buyers), (expect_scale EB buyers (tail α c y - P) (if_at_most 1) (fun b => (_ - P) * _))
    by auto with integrable.
  assert (tails : forall t, 0 <= t <= 1 -> EB (if_at_most t) = tail α c t) by apply priors.
  rewrite !tails by lra. ring.
Qed.

Lemma edges_balance :
  joint ES EB (fun s b => (φ_B EB (density α c) b - φ_S ES (fun s => density α c (1 - s)) s) * edges y s b) = 0.
Proof.
  rewrite (joint_on_edges _ _ (integrable_virtual_value α_positive c_positive priors) virtual_value_at_1
                          (virtual_cost_mirrors α_positive c_positive priors)).
  rewrite (expect_virtual_value_above α_positive c_positive priors), <- (proj2 gap) by (split; lra). ring.
Qed.

(** With r the quotient of the two bases, the gap's equation says that 2y = r^(α/(1+α)). *)
Lemma gap_power : 2 * y * Rpower (2 * y) (1 / α) = (α * c + (1 + α) * y) / (α * c + 1 + α).
Proof.
  set (r := (α * c + (1 + α) * y) / (α * c + 1 + α)). assert (0 < r) by (apply Rdiv_lt_0_compat; nra).
  replace (2 * y) with (Rpower r (α / (1 + α))).
  - rewrite Rpower_mult, <- Rpower_plus. rewrite <- (Rpower_1 r) at 2 by assumption. f_equal. field. lra.
  - apply (Rmult_eq_reg_r (tail α c y)); [|apply Rgt_not_eq, tail_positive]. rewrite (proj2 gap).
    rewrite (tail_quotient α c α_positive c_positive y 1), Rmult_1_r, <- Rplus_assoc by lra. apply Rmult_comm.
Qed.

Lemma edges_gain : joint ES EB (fun s b => (b - s) * edges y s b) = closed_form α c y.
Proof.
  rewrite (joint_on_edges (fun b => b) (fun s => s)) by (auto with integrable; intros; ring).
  rewrite (expect_value_above α_positive c_positive priors) by (split; lra). unfold closed_form.
  replace (Rpower (2 * y) (1 / α)) with ((α * c + (1 + α) * y) / (α * c + 1 + α) / (2 * y))
    by (rewrite <- gap_power; field; lra).
  rewrite <- (proj2 gap). field. split; nra.
Qed.
End Rule.
