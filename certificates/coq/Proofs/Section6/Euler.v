(** Powers with an exponent between 0 and 1, and the Riemann sums of Euler's integral.

    Let z = 1 - a. The integral of t^(-a)·(1-t)^(-a) is Γ(z)²/Γ(2z), and we show this of its Riemann sums.
    Lemma 5.5's numbers are the same sums with weights for the powers, and each power lies between two
    weights. So the sums, times z, have that lemma's limit. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums Section5.Weights Section5.Extremal Section5.Frontier.
From ExactCheck.Proofs.Further Require Import Limits Gamma Beta.
Open Scope R_scope.

Section Euler.
Variable a : R.
Hypothesis a_inside : 0 < a < 1.

(** This is Bernoulli's inequality. *)
Lemma power_below_tangent q : 0 < q -> Rpower q a <= a * q + (1 - a).
Proof.
  intros positive. assert (power : 0 < Rpower q a) by apply exp_pos.
  destruct (ln_step _ q power positive) as [_ first], (ln_step _ 1 power Rlt_0_1) as [_ second].
  rewrite ln_Rpower, ?ln_1 in *. set (p := Rpower q a) in *.
  assert (0 <= a * ((q - p) / p) + (1 - a) * ((1 - p) / p)) by nra.
  replace (a * q + (1 - a)) with (p + p * (a * ((q - p) / p) + (1 - a) * ((1 - p) / p))) by (field; lra). nra.
Qed.

Lemma power_scaled p q s : 0 < p <= s * q -> 1 <= s -> Rpower p a <= s * Rpower q a.
Proof.
  intros below large. apply Rle_trans with (Rpower (s * q) a); [apply Rle_Rpower_l; lra|].
  rewrite <- Rpower_mult_distr by nra. apply Rmult_le_compat_r; [left; apply exp_pos|].
  rewrite <- (Rpower_1 s) at 2 by lra. apply Rle_Rpower; lra.
Qed.

(** The value of t^(-a) at the end of cell m, among the cells 0, ..., n. *)
Definition height (n m : nat) : R := Rpower ((INR n + 1) / (INR m + 1)) a.

Definition euler_sum (n : nat) : R := sum (S n) (fun m => height n (n - m) * height n m) / (INR n + 1).

Lemma height_between n m : (m <= n)%nat -> weight a (S n) (S m) <= height n m <= weight a n m.
Proof.
  pose proof (pos_INR m). unfold height. induction 1 as [|n _ [low high]].
  { rewrite !weight_last by lra. unfold Rpower, Rdiv. rewrite Rinv_r, ln_1, Rmult_0_r, exp_0; lra. }
  pose proof (pos_INR n). rewrite (weight_longer a) with (N := S n), S_INR by lra.
  rewrite (weight_longer a) with (m := m) by lra. set (q := (INR n + 2) / (INR n + 1)).
  assert (positive : 0 < q) by (apply Rdiv_lt_0_compat; lra).
  replace (_ / (INR m + 1)) with (q * ((INR n + 1) / (INR m + 1))) by (unfold q; field; lra).
  rewrite <- Rpower_mult_distr by (apply Rdiv_lt_0_compat; lra).
  split; apply Rmult_le_compat; try assumption; try (left; apply exp_pos).
  - left. apply Rdiv_lt_0_compat; lra.
  - left. apply weight_positive. lra.
  - destruct (ln_step 1 q) as [step _]; try lra. rewrite ln_1 in step.
    apply Rle_trans with (2 := exp_ineq1_le _).
    apply Rle_trans with (1 + a * ((q - 1) / q)); [right; unfold q; field | nra]; lra.
  - apply Rle_trans with (1 := power_below_tangent q positive). right. unfold q. field. lra.
Qed.

Lemma euler_sum_below n : (1 - a) * euler_sum n <= extremal a n.
Proof.
  pose proof (pos_INR n). unfold extremal. rewrite S_INR. apply Rmult_le_compat_l; [lra|].
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra|]. apply sum_le. intros m inside.
  rewrite flat_mirrors_weight, Rmult_comm by (lra || lia).
  apply Rmult_le_compat; try (left; apply exp_pos); apply height_between; lia.
Qed.

(** Two cells more give two end terms, and the others are each at most a term of the shorter sum. *)
Lemma longer_total n :
  total a (S (S n)) (flat a 1 (S (S n))) <= 2 * weight a (S (S n)) 0 + (INR n + 3) * euler_sum n.
Proof.
  pose proof (pos_INR n). set (s := (INR n + 3) / (INR n + 2)).
  assert (weights : forall m, (m <= n)%nat -> 0 <= weight a (S (S n)) (S m) <= s * height n m).
  { intros m inside. split; [left; apply weight_positive; lra|]. rewrite weight_longer, S_INR by lra.
    apply Rmult_le_compat; [left; apply Rdiv_lt_0_compat | left; apply weight_positive
                           | apply quotients_ordered; nra | now apply height_between]; lra. }
  assert (squared : s * s <= (INR n + 3) / (INR n + 1)).
  { replace (s * s) with ((INR n + 3) * (INR n + 3) / ((INR n + 2) * (INR n + 2))) by (unfold s; field; lra).
    apply quotients_ordered; nra. }
  unfold total. rewrite sum_first. change (sum (S (S n)) ?term) with (sum (S n) term + term (S n)). cbv beta.
  rewrite !flat_mirrors_weight, Nat.sub_0_r, Nat.sub_diag, weight_last by (lra || lia).
  enough (sum (S n) (fun m => weight a (S (S n)) (S m) * flat a 1 (S (S n)) (S m))
          <= sum (S n) (fun m => (INR n + 3) / (INR n + 1) * (height n (n - m) * height n m))) as inner
    by (rewrite sum_scale in inner; unfold euler_sum; lra).
  apply sum_le. intros m inside. rewrite flat_mirrors_weight by (lra || lia).
  replace (S (S n) - S m)%nat with (S (n - m)) by lia.
  apply Rle_trans with (s * height n m * (s * height n (n - m))); [apply Rmult_le_compat; apply weights; lia|].
  assert (product : 0 <= height n (n - m) * height n m) by (left; apply Rmult_lt_0_compat; apply exp_pos).
  pose proof (Rmult_le_compat_r _ _ _ product squared). lra.
Qed.

Lemma euler_sum_above n : extremal a (S (S n)) - 2 * decay (1 - a) (S (S n)) <= (1 - a) * euler_sum n.
Proof.
  pose proof (pos_INR n). pose proof (longer_total n) as bound.
  pose proof (decay_positive (1 - a) ltac:(lra) (S (S n))).
  destruct (weight_between a a_inside (S (S n)) 0) as [_ ends]; [lia|].
  rewrite (coefficient_by_decay _ (S (S n))), !S_INR in ends by lra. set (d := decay _ _) in *.
  replace (_ / _) with ((INR n + 3 - a) * d / (1 - a)) in ends by (simpl; field; lra).
  apply (Rmult_le_compat_l (1 - a)) in ends, bound; try lra.
  replace ((1 - a) * (_ / _)) with ((INR n + 3 - a) * d) in ends by (field; lra).
  replace ((1 - a) * total _ _ _) with ((INR n + 3) * extremal a (S (S n))) in bound
    by (unfold extremal; rewrite !S_INR; field; lra).
  apply (Rmult_le_reg_l (INR n + 3)); nra.
Qed.

Lemma euler_sum_converges l : Un_cv (extremal a) l -> Un_cv (fun n => (1 - a) * euler_sum n) l.
Proof.
  intros converges. set (low n := extremal a n - 2 * decay (1 - a) n).
  apply (limit_nearby _ _ (fun n => extremal a n - low (S (S n))) _ converges).
  - replace 0 with (l - (l - 2 * 0)) by ring. apply CV_minus; [assumption|].
    apply (limit_shift (fun n => low (S n))), (limit_shift low), CV_minus, CV_mult, decay_vanishes;
      [assumption | apply limit_const | lra].
  - intros n. pose proof (euler_sum_below n). pose proof (euler_sum_above n). unfold low. lra.
Qed.

End Euler.
