(** The sellers of constant φ, on either side of the extremal one, λ = 1 - a. *)

From Coq Require Import Arith Reals List Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Lengths Sums Algorithm.OnReals Algorithm.Ratios.
From ExactCheck.Proofs.Section5 Require Import Weights Extremal Frontier Linear Recursion.
Import ListNotations.
Open Scope R_scope.

Lemma constant_φ_length α λ n : length (constant_φ α λ n) = n.
Proof. unfold constant_φ. now rewrite length_of_map, length_of_seq. Qed.

Section ConstantPhi.
Variable α : R.
Hypothesis α_positive : α > 0.

Let a := α / (1 + α).
Let a_inside : 0 < a < 1 := share_inside α α_positive.

Lemma constant_φ_positive λ n : 0 < λ -> Positive (constant_φ α λ n).
Proof.
  intros positive r (i & [= <-] & [_ inside]%in_seq)%in_map_iff.
  assert (INR i <= INR n) by (apply le_INR; lia). fold a. apply Rdiv_lt_0_compat; lra.
Qed.

Lemma constant_φ_entry λ n i : (i < n)%nat ->
  entry (constant_φ α λ n) i = Finite ((INR n - INR (S i) + λ) / a).
Proof.
  intros inside. unfold entry. erewrite nth_indep by now rewrite constant_φ_length.
  unfold constant_φ. now rewrite map_nth with (d := 0%nat), seq_nth by assumption.
Qed.

Lemma constant_φ_regular λ n : 0 < λ -> Regular α (constant_φ α λ n).
Proof.
  intros positive. split; [now apply constant_φ_positive|]. apply regular_iff. intros i.
  destruct (Nat.lt_ge_cases (S i) n).
  - rewrite !constant_φ_entry, !S_INR by lia. right. unfold a. field. lra.
  - unfold entry at 2. rewrite nth_overflow by now rewrite constant_φ_length. now destruct (entry _ i).
Qed.

Lemma constant_φ_flat λ n m : (m <= n)%nat -> F (constant_φ α λ n) m = flat a λ n m.
Proof.
  induction m as [|m IH]; intros inside; [reflexivity|]. rewrite F_next, IH, constant_φ_entry by lia.
  cbn [flat inverse]. do 2 f_equal. on_reals. unfold Rdiv. rewrite Rinv_mult, Rinv_inv. ring.
Qed.

Lemma constant_φ_G λ n : G α (constant_φ α λ n) (n + 1) = (1 - a) * (total a n (flat a λ n) / INR (S n)).
Proof.
  replace (total a n (flat a λ n)) with (1 * total a n (F (constant_φ α λ n))).
  - unfold a. rewrite <- linear_total, linear_G, Nat.add_1_r, S_INR by lra.
    pose proof (pos_INR n). field. lra.
  - rewrite Rmult_1_l. apply sum_ext. intros m inside. now rewrite constant_φ_flat by lia.
Qed.

Theorem large_λ_small_G λ n : 1 - a <= λ -> G α (constant_φ α λ n) (n + 1) < 2.
Proof.
  intros large. pose proof (extremal_total_small a a_inside n). pose proof (E_below_two a a_inside n).
  pose proof (pos_INR n).
  assert (total a n (flat a λ n) <= total a n (flat a (1 - a) n)).
  { apply total_monotone; [lra|]. intros m inside%le_INR. apply flat_falls_with_λ; lra. }
  rewrite constant_φ_G, S_INR. apply (Rmult_lt_reg_r (INR n + 1)); [lra|].
  unfold Rdiv. rewrite !Rmult_assoc, Rinv_l by lra. nra.
Qed.

Theorem small_λ_positive_D λ k : 0 <= λ <= 1 - a -> 0 < D α (1/2) (constant_φ α λ (S k)).
Proof.
  intros small. rewrite D_truncation, constant_φ_length, truncation_deficit by (lra || easy). fold a.
  pose proof (E_below_two a a_inside (S k)). change (F _ 0) with 1 at 1.
  enough (deficit a (S k) (F (constant_φ α λ (S k))) <= E a (S k)) by lra.
  apply deficit_falls_with_F; [lra | reflexivity |]. intros m inside.
  rewrite constant_φ_flat by lia. apply lt_INR in inside. apply flat_falls_with_λ; lra.
Qed.

End ConstantPhi.

Lemma lemma_5_5_without_limit_holds : Lemma_5_5_without_limit.
Proof.
  intros α n positive. pose proof (share_inside α positive). cbv zeta. split.
  - rewrite !constant_φ_G, Nat.add_1_r by assumption. apply Rmult_lt_compat_l, frontier_rises; lra.
  - apply large_λ_small_G; lra.
Qed.
