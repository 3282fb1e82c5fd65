(** The numbers of Lemma 5.5 rise.

    At λ = 1 the seller's F is the list of weights read backwards, so its total
    is a convolution, and symmetry gives a recursion for that. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums Section5.Weights Section5.Extremal.
Open Scope R_scope.

Definition convolution (v : nat -> R) (n : nat) : R := sum (S n) (fun m => v m * v (n - m)%nat).

(** The terms are symmetric in m and n-m, so the mean of m among them is n/2. *)
Lemma convolution_mean v n c :
  2 * sum (S n) (fun m => (INR m + c) * (v m * v (n - m)%nat)) = (INR n + 2 * c) * convolution v n.
Proof.
  set (term m := (INR m + c) * (v m * v (n - m)%nat)).
  replace (2 * sum (S n) term) with (sum (S n) term + sum (S n) (fun m => term (S n - S m)%nat))
    by (rewrite sum_reverse; ring).
  unfold convolution. rewrite <- sum_plus, <- sum_scale. apply sum_ext. intros m inside.
  unfold term. rewrite Nat.sub_succ, minus_INR by lia. replace (n - (n - m))%nat with m by lia. ring.
Qed.

Section Frontier.
Variable a : R.
Hypothesis a_positive : 0 < a.

Local Notation "'v'" := (decay a).
Let v_positive : forall m, 0 < v m := decay_positive a (Rlt_le _ _ a_positive).

Lemma flat_mirrors_weight n m : (m <= n)%nat -> flat a 1 n m = weight a n (n - m).
Proof.
  induction m as [|m IH]; intros inside; cbn [flat]; [rewrite Nat.sub_0_r, weight_last; lra|].
  rewrite IH, <- minus_INR by lia. replace (n - m)%nat with (S (n - S m)) by lia.
  pose proof (pos_INR (n - S m)). rewrite weight_next. field. lra.
Qed.

Lemma total_convolution n : total a n (flat a 1 n) = convolution v n / (v n * v n).
Proof.
  unfold total, convolution, Rdiv. rewrite <- sum_scale_r. apply sum_ext. intros m inside.
  rewrite flat_mirrors_weight by lia. pose proof (v_positive n). unfold weight. field. lra.
Qed.

Lemma convolution_next n :
  (INR n + 1 + 2 * a) * convolution v (S n) = 2 * a * v (S n) + (INR n + 2) * convolution v n.
Proof.
  rewrite <- S_INR, <- convolution_mean, sum_first.
  (* The index moves down by one, since (m+1+a)·v(m+1) = (m+1)·v(m). *)
  rewrite (sum_ext _ _ (fun m => (INR m + 1) * (v m * v (n - m)))).
  - pose proof (convolution_mean v n 1). rewrite Nat.sub_0_r. change (v 0) with 1. change (INR 0) with 0. lra.
  - intros m _. pose proof (pos_INR m). rewrite Nat.sub_succ, S_INR. cbn [decay]. field. lra.
Qed.

Lemma frontier_nonneg n : 0 <= total a n (flat a 1 n) / INR (S n).
Proof.
  apply Rmult_le_pos; [|left; apply Rinv_0_lt_compat, lt_0_INR; lia]. apply sum_nonneg. intros m inside.
  rewrite flat_mirrors_weight by lia. left. apply Rmult_lt_0_compat; apply weight_positive; lra.
Qed.

Theorem frontier_rises n :
  total a n (flat a 1 n) / INR (S n) < total a (S n) (flat a 1 (S n)) / INR (S (S n)).
Proof.
  pose proof (pos_INR n). pose proof (v_positive n). pose proof (v_positive (S n)).
  set (U := total a n (flat a 1 n) / INR (S n)).
  assert (recursion : total a (S n) (flat a 1 (S n)) / INR (S (S n))
    = U + a * a / ((INR n + 1) * (INR n + 1 + 2 * a)) * U
      + 2 * a / ((INR n + 2) * (INR n + 1 + 2 * a) * v (S n))).
  { unfold U. rewrite !total_convolution, !S_INR.
    replace (convolution v (S n)) with ((INR n + 1 + 2 * a) * convolution v (S n) / (INR n + 1 + 2 * a))
      by (field; lra).
    rewrite convolution_next. cbn [decay]. field. lra. }
  assert (0 <= U) by apply frontier_nonneg.
  assert (0 < a * a / ((INR n + 1) * (INR n + 1 + 2 * a))) by (apply Rdiv_lt_0_compat; nra).
  assert (0 < 2 * a / ((INR n + 2) * (INR n + 1 + 2 * a) * v (S n)))
    by (apply Rdiv_lt_0_compat; [lra | apply Rmult_lt_0_compat; nra]).
  rewrite recursion. nra.
Qed.

End Frontier.
