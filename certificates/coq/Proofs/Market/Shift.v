(** Lemma 4.2: it is enough to consider sellers with mass at 0.

    If the seller has no mass at 0, drop the value 0, condition the buyer on b >= 1, and lower every value
    by 1. A rule of the smaller market lifts to the larger one, and the gains, the budget and the first
    best are all multiplied by p = P(b >= 1). Repeat until the seller has mass at 0. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums Market.Rules Market.Duality.
Open Scope R_scope.

(** The buyer has b >= 1 with probability p, and then the masses g'. If p = 0, any masses will do. *)
Lemma buyer_can_be_conditioned W g : Masses (S W) g ->
  exists p g', 0 <= p <= 1 /\ Masses W g' /\ forall j, (j <= W)%nat -> g (S j) = p * g' j.
Proof.
  intros masses. set (p := sum (S W) (fun j => g (S j))). exists p.
  assert (nonneg : forall j, (j < S W)%nat -> 0 <= g (S j)) by (intros; now apply (mass_nonneg (S W))).
  assert (share : forall j, (j <= W)%nat -> 0 <= g (S j) <= p).
  { intros j Hj. split; [apply nonneg; lia|]. eapply Rle_trans, (sum_grows (S j)), nonneg; [|lia].
    enough (0 <= sum j (fun k => g (S k))) by (simpl; lra). apply sum_nonneg. intros. apply nonneg. lia. }
  assert (probability : 0 <= p <= 1).
  { pose proof (mass_nonneg _ _ 0 masses ltac:(lia)). pose proof (share W (le_n W)).
    pose proof (masses_add_up _ _ masses) as total. rewrite sum_first in total. fold p in total. lra. }
  destruct (Req_dec p 0) as [none|some].
  - pose proof (lt_0_INR (S W) ltac:(lia)). exists (fun _ => / INR (S W)).
    split; [assumption | split; [split|]].
    + intros _ _. now apply Rle_ge, Rlt_le, Rinv_0_lt_compat.
    + rewrite sum_const. field. lra.
    + intros j zero%share. rewrite none. lra.
  - exists (fun j => g (S j) * / p). split; [assumption | split; [split|]].
    + intros j between%share. apply Rle_ge, Rmult_le_pos, Rlt_le, Rinv_0_lt_compat; lra.
    + rewrite sum_scale_r. now apply Rinv_r.
    + intros. now field.
Qed.

Lemma integers_are_valid W f g : Masses W f -> Masses W g -> Valid (integers W f g).
Proof. split; [|now split]. intros i _. split; apply lt_INR; lia. Qed.

Section OneStep.
Variables (W : nat) (f g g' : nat -> R) (p : R).
Let M := integers (S W) f g.
Let M' := integers W (fun i => f (S i)) g'.
Hypotheses (valid : Valid M) (empty : f 0%nat = 0) (probability : 0 <= p <= 1).
Hypotheses (masses : Masses W g') (conditioned : forall j, (j <= W)%nat -> g (S j) = p * g' j).

Lemma shifted_is_valid : Valid M'.
Proof.
  apply integers_are_valid; [|assumption]. destruct (seller_masses M valid) as [nonneg total].
  split; [intros; apply nonneg; simpl; lia|]. cbn [M integers top seller_mass] in total.
  rewrite sum_first in total. lra.
Qed.

Lemma buyers_above j : (j <= W)%nat -> 1 - sum (S (S j)) g = p * (1 - sum (S j) g').
Proof.
  assert (partial : forall k, (k <= W)%nat -> sum (S (S k)) g = g 0%nat + p * sum (S k) g').
  { intros k Hk. rewrite sum_first, <- sum_scale. f_equal. apply sum_ext. intros. apply conditioned. lia. }
  intros Hj. assert (total : sum (S (S W)) g = 1) by apply valid.
  rewrite partial, (masses_add_up W g' masses) in total by lia. rewrite partial by assumption. lra.
Qed.

Lemma over_pairs_shift u u' : (forall j, u 0%nat j = 0) -> (forall i, u (S i) 0%nat = 0) ->
  (forall i j, (j <= W)%nat -> u (S i) (S j) = p * u' i j) -> over_pairs M u = p * over_pairs M' u'.
Proof.
  intros row column inner. unfold over_pairs. cbn [M M' integers top].
  rewrite sum_first, sum_zero, Rplus_0_l, <- sum_scale by auto. apply sum_ext. intros i _.
  rewrite sum_first, column, Rplus_0_l, <- sum_scale. apply sum_ext. intros. apply inner. lia.
Qed.

(** The buyer 0 never trades, and the seller 0 is treated as the seller 1. *)
Definition lift (x : Rule R) : Rule R := fun i j => match j with O => 0 | S l => x (pred i) l end.

Lemma shifted_first_best : first_best M = p * first_best M'.
Proof.
  apply over_pairs_shift; intros; cbn [M M' integers cost worth seller_mass buyer_mass].
  - rewrite empty. ring.
  - rewrite Rmax_right; [ring | apply Rle_minus, le_INR; lia].
  - rewrite conditioned, !S_INR by assumption. replace (_ - _) with (INR j - INR i) by ring. ring.
Qed.

Lemma lift_gains x : gains M (lift x) = p * gains M' x.
Proof.
  apply over_pairs_shift; intros; cbn [M M' integers cost worth seller_mass buyer_mass lift pred];
    rewrite ?empty, ?conditioned, ?S_INR by assumption; ring.
Qed.

Lemma lift_Λ x : Λ M (lift x) = p * Λ M' x.
Proof.
  apply over_pairs_shift; intros; cbn [M M' integers cost worth seller_mass buyer_mass lift pred].
  - rewrite empty. simpl. ring.
  - ring.
  - rewrite buyers_above, conditioned, (sum_first i f), empty, (minus_INR (S i)) by lia.
    destruct i as [|i]; [|rewrite minus_INR by lia]; rewrite !S_INR; simpl; ring.
Qed.

Lemma lift_is_monotone x : Interim_monotone M' x -> Interim_monotone M (lift x).
Proof.
  intros [bounded monotone]. split.
  { intros i [|j] Hi Hj; simpl; [lra | apply bounded; simpl in *; lia]. }
  assert (sellers : forall i, x_S M (lift x) i = p * x_S M' x (pred i)).
  { intros i. unfold x_S. cbn [M M' integers top buyer_mass]. rewrite sum_first, <- sum_scale. cbn [lift].
    rewrite Rmult_0_r, Rplus_0_l. apply sum_ext. intros. rewrite conditioned by lia. ring. }
  assert (buyers : forall j, x_B M (lift x) j = match j with O => 0 | S l => x_B M' x l end).
  { intros [|j]; [apply sum_zero; intros; simpl; ring|].
    unfold x_B. cbn [M integers top seller_mass]. now rewrite sum_first, empty, Rmult_0_l, Rplus_0_l. }
  intros k Hk. rewrite !sellers, !buyers. destruct k as [|k]; cbn [pred].
  - split; [lra | apply x_B_nonneg; [apply shifted_is_valid | assumption | lia]].
  - destruct (monotone k); [simpl in *; lia | nra].
Qed.

Lemma lift_is_admissible x : Admissible M' x -> Admissible M (lift x).
Proof. intros [monotone budget]. split; [now apply lift_is_monotone | rewrite lift_Λ; nra]. Qed.

Lemma guarantee_lifts β : Guarantees β M' -> Guarantees β M.
Proof.
  intros guarantee sb best. destruct (second_best_exists M' shifted_is_valid) as [sb' best'].
  specialize (guarantee sb' best'). rewrite shifted_first_best. enough (p * sb' <= sb) by nra.
  apply Rnot_lt_le. intros short.
  destruct (second_best_is_approached M' sb' ((p * sb' - sb) / 2) best') as (x & admissible & close); [lra|].
  pose proof (gains_le_second_best M sb _ best (lift_is_admissible x admissible)) as at_most.
  rewrite lift_gains in at_most. nra.
Qed.

End OneStep.

Lemma lemma_4_2_holds : Lemma_4_2.
Proof.
  intros β known W. induction W as [|W IH]; intros f g valid.
  - apply known; [assumption|]. pose proof (sellers_add_up _ valid) as total. simpl in total. lra.
  - destruct (mass_nonneg _ _ 0 (seller_masses _ valid)) as [some|empty%eq_sym]; [lia | now apply known |].
    destruct (buyer_can_be_conditioned W g (buyer_masses _ valid))
      as (p & g' & probability & masses & conditioned).
    apply (guarantee_lifts W f g g' p); auto. now apply IH, (shifted_is_valid W f g).
Qed.
