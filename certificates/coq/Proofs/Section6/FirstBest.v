(** FB lies between the Riemann sums of tail(1-t)·tail(t).

    Cut [0, 1] into n cells of width h. The surplus b - s is at least the width of the cells inside
    [s, b], and at most that of the cells which meet it. Either event, for one cell, is a condition on s
    and one on b, so its chance is a product of two tails. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Market Program Section6.
From ExactCheck.Proofs Require Import Sums Market.Expectation Market.Integrals.
Open Scope R_scope.

Lemma surplus_between n h s b : 0 < h -> 0 <= s ->
  sum n (fun i => if_at_most ((INR i + 1) * h) b * (if_at_most s (INR i * h) * h))
  <= Rmax (Rmin b (INR n * h) - s) 0 <=
  sum n (fun i => if_at_most (INR i * h) b * (if_at_most s ((INR i + 1) * h) * h)).
Proof.
  intros positive nonneg. induction n as [|n IH].
  { simpl. pose proof (Rmin_r b (0 * h)). rewrite Rmax_right; lra. }
  cbn [sum]. rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l. set (t := INR n * h) in *.
  enough (if_at_most (t + h) b * (if_at_most s t * h) <= Rmax (Rmin b (t + h) - s) 0 - Rmax (Rmin b t - s) 0
          <= if_at_most t b * (if_at_most s (t + h) * h)) by lra.
  clear IH. unfold if_at_most, Rmin, Rmax.
  destruct (Rle_dec b t), (Rle_dec b (t + h)); split; repeat (destruct Rle_dec; try lra).
Qed.

Lemma cell_inside n h i : INR n * h = 1 -> (i < n)%nat -> 0 < h /\ 0 <= INR i * h /\ (INR i + 1) * h <= 1.
Proof.
  intros whole inside%le_INR. rewrite S_INR in inside. pose proof (pos_INR i).
  assert (0 < h) by nra. repeat split; nra.
Qed.

Section FirstBest.
Variables (α c : R) (ES EB : Expectation).
Hypothesis priors : Section_6_priors α c ES EB.

(** The expected width of the cells i for which s <= p i and q i <= b. *)
Lemma expected_width n h p q : (forall i, (i < n)%nat -> Value (p i) /\ Value (q i)) ->
  let inner s := EB (fun b => sum n (fun i => if_at_most (q i) b * (if_at_most s (p i) * h))) in
  Integrable inner /\ ES inner = sum n (fun i => tail α c (1 - p i) * tail α c (q i) * h).
Proof.
  intros values inner. destruct priors as (sellers & buyers & tails).
  assert (inner_is : forall s, Value s -> inner s = sum n (fun i => if_at_most s (p i) * (tail α c (q i) * h))).
  { intros s _. unfold inner. rewrite expect_sum by auto with integrable. apply sum_ext. intros i inside.
    rewrite (proj2 (tails _ (proj2 (values i inside)))). ring. }
  split; [apply integrable_ext with (1 := inner_is), integrable_sum; auto with integrable|].
  rewrite expect_ext with (3 := inner_is), expect_sum by auto using integrable_sum with integrable.
  apply sum_ext. intros i inside. rewrite (proj1 (tails _ (proj1 (values i inside)))). ring.
Qed.

Lemma first_best_between n h : INR n * h = 1 ->
  sum n (fun i => tail α c (1 - INR i * h) * tail α c ((INR i + 1) * h) * h) <= FB ES EB <=
  sum n (fun i => tail α c (1 - (INR i + 1) * h) * tail α c (INR i * h) * h).
Proof.
  intros whole. assert (positive : 0 < h) by (pose proof (pos_INR n); nra).
  destruct (expected_width n h (fun i => INR i * h) (fun i => (INR i + 1) * h)) as [low <-].
  { intros i ?%(cell_inside n h i whole). unfold Value. lra. }
  destruct (expected_width n h (fun i => (INR i + 1) * h) (fun i => INR i * h)) as [high <-].
  { intros i ?%(cell_inside n h i whole). unfold Value. lra. }
  destruct priors as (sellers & buyers & _).
  split; apply (order_preserving ES sellers); auto using integrable_expected_surplus; intros s [Hs _].
  all: apply (order_preserving EB buyers); auto using integrable_surplus, integrable_sum with integrable.
  all: intros b [_ Hb]; pose proof (surplus_between n h s b positive Hs) as between.
  all: rewrite whole, Rmin_left in between by assumption; apply between.
Qed.

Lemma first_best_positive : FB ES EB > 0.
Proof.
  destruct (first_best_between 1 1) as [low _]; [simpl; lra|]. apply Rlt_le_trans with (2 := low).
  cbn [sum]. rewrite Rplus_0_l, Rmult_1_r. apply Rmult_lt_0_compat; apply exp_pos.
Qed.

End FirstBest.
