(** The limit of Lemma 5.5, with no integral.

    Let z = 1 - a, and let u(m) be the coefficients of (1-t)^(-z). The lemma's numbers are a
    convolution of the weights, and each weight lies between two quotients of values of u. The
    convolution of u is known exactly, since (1-t)^(-z) squared is (1-t)^(-2z). Both bounds then tend
    to the limit of 2·P(n), which is Gauss's formula for z·Γ(z)²/Γ(2z). *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program Further.
From ExactCheck.Proofs Require Import Sums Further.Limits Further.Gamma.
From ExactCheck.Proofs.Section5 Require Import Weights Extremal Frontier Linear ConstantPhi.
Open Scope R_scope.

Lemma square_nonneg x : 0 <= x ^ 2.
Proof. nra. Qed.

Lemma quotients_ordered p q p' q' : 0 < q -> 0 < q' -> p * q' <= p' * q -> p / q <= p' / q'.
Proof. intros. apply (Rmult_le_reg_r (q * q')); [nra|]. field_simplify; lra. Qed.

Fixpoint coefficient (x : R) (m : nat) : R :=
  match m with O => 1 | S k => coefficient x k * ((INR k + x) / (INR k + 1)) end.

Lemma coefficient_by_decay x m : 0 < x -> coefficient x m = x / ((INR m + x) * decay x m).
Proof.
  intros positive. induction m as [|m IH]; [simpl; field; lra|]. cbn [coefficient decay].
  pose proof (pos_INR m). pose proof (decay_positive x ltac:(lra) m). rewrite IH, S_INR. field. lra.
Qed.

(** This is Vandermonde's identity. *)
Lemma coefficients_convolve x n : convolution (coefficient x) n = coefficient (2 * x) n.
Proof.
  induction n as [|n IH]; [unfold convolution; simpl; ring|]. pose proof (pos_INR n).
  enough (step : (INR (S n) + 2 * 0) * convolution (coefficient x) (S n)
                 = (INR n + 2 * x) * convolution (coefficient x) n).
  { rewrite IH, S_INR in step. apply (Rmult_eq_reg_l (INR n + 1 + 2 * 0)); [|lra].
    rewrite step. cbn [coefficient]. field. lra. }
  rewrite <- !convolution_mean, sum_first. change (INR 0) with 0. rewrite Rplus_0_l, Rmult_0_l, Rplus_0_l.
  f_equal. apply sum_ext. intros m _. pose proof (pos_INR m).
  rewrite Nat.sub_succ, S_INR. cbn [coefficient]. field. lra.
Qed.

Section Beta.
Variable a : R.
Hypothesis a_inside : 0 < a < 1.

Local Notation "'z'" := (1 - a).
Local Notation "'u'" := (coefficient z).

Let u_positive m : 0 < u m.
Proof.
  induction m; simpl; [lra|]. pose proof (pos_INR m). apply Rmult_lt_0_compat, Rdiv_lt_0_compat; lra.
Qed.

(** * The product P *)

Definition P (n : nat) : R := decay z n * decay z n / decay (2 * z) n.

Lemma P_next n : P (S n) = P n * (1 - (z / (INR n + 1 + z)) ^ 2).
Proof.
  pose proof (pos_INR n). pose proof (decay_positive (2 * z) ltac:(lra) n). unfold P. cbn [decay]. field. lra.
Qed.

(** From n to n+1, P falls by at most z²/(n+z) - z²/(n+1+z), and these bounds telescope. *)
Lemma P_bounds n : 1 - z + z * z / (INR n + z) <= P n <= 1.
Proof.
  induction n as [|n IH]; [split; right; unfold P; simpl; field; lra|]. pose proof (pos_INR n).
  assert (0 < z * z / (INR n + z)) by (apply Rdiv_lt_0_compat; nra).
  assert (spare : 0 < z * z / ((INR n + z) * (INR n + 1 + z) * (INR n + 1 + z)))
    by (apply Rdiv_lt_0_compat; repeat apply Rmult_lt_0_compat; lra).
  replace (z * z / (_ * _)) with (z * z / (INR n + z) - z * z / (INR n + 1 + z) - (z / (INR n + 1 + z)) ^ 2)
    in spare by (field; lra).
  rewrite P_next, S_INR. pose proof (square_nonneg (z / (INR n + 1 + z))). set (q := _ ^ 2) in *. split; nra.
Qed.

Lemma P_inside n : a <= P n <= 1.
Proof.
  pose proof (P_bounds n). pose proof (pos_INR n).
  assert (0 < z * z / (INR n + z)) by (apply Rdiv_lt_0_compat; nra). lra.
Qed.

Lemma P_falls : Un_decreasing P.
Proof.
  intros n. pose proof (P_inside n). pose proof (square_nonneg (z / (INR n + 1 + z))).
  rewrite P_next. set (q := _ ^ 2) in *. nra.
Qed.

(** In this quotient of Gauss's terms the powers of n cancel, and P(n) is left. *)
Lemma P_by_gauss n : z / 2 * (gauss z n * gauss z n / gauss (2 * z) n) = P n.
Proof.
  rewrite !gauss_by_decay by lra. replace (2 * z) with (z + z) at 1 by ring. rewrite Rpower_plus.
  pose proof (decay_positive (2 * z) ltac:(lra) n). assert (0 < Rpower (INR n) z) by apply exp_pos.
  unfold P. field. lra.
Qed.

(** * Two bounds on the lemma's numbers *)

(** Multiply the inequalities (j+1)/(j+1-a) <= (j+a)/j <= j/(j-a) over m < j <= n. *)
Lemma weight_between n m : (m <= n)%nat -> u (S m) / u (S n) <= weight a n m <= u m / u n.
Proof.
  induction 1 as [|n _ [low high]].
  { rewrite weight_last by lra. split; right; field; apply Rgt_not_eq, u_positive. }
  pose proof (pos_INR n). pose proof (u_positive n). pose proof (u_positive (S n)).
  rewrite weight_longer by lra.
  replace (u (S m) / u (S (S n))) with ((INR n + 2) / (INR n + 2 - a) * (u (S m) / u (S n)))
    by (pose proof (pos_INR m); cbn [coefficient]; rewrite S_INR; field; lra).
  replace (u m / u (S n)) with ((INR n + 1) / (INR n + 1 - a) * (u m / u n))
    by (cbn [coefficient]; field; lra).
  split; apply Rmult_le_compat; try assumption.
  1, 2, 4: left; apply Rdiv_lt_0_compat; auto; lra.
  2: left; apply weight_positive; lra.
  all: apply quotients_ordered; nra.
Qed.

Lemma total_between n :
  (coefficient (2 * z) (S (S n)) - 2 * u (S (S n))) / (u (S n) * u (S n))
  <= total a n (flat a 1 n) <= coefficient (2 * z) n / (u n * u n).
Proof.
  pose proof (u_positive n). pose proof (u_positive (S n)). rewrite <- !coefficients_convolve.
  (* The lower bound is a convolution without its two end terms. *)
  replace (convolution u (S (S n)) - _) with (sum (S n) (fun m => u (S m) * u (S (n - m)))).
  2: { unfold convolution. rewrite (sum_first (S (S n))), (sum_ext (S n) _ (fun m => u (S m) * u (S n - m)))
         by (intros; now rewrite Nat.sub_succ_l by lia).
       cbn [sum]. rewrite !Nat.sub_0_r, !Nat.sub_diag. change (u 0) with 1. cbn [Nat.sub]. ring. }
  unfold convolution, Rdiv. rewrite <- !sum_scale_r.
  split; apply sum_le; intros m inside; rewrite flat_mirrors_weight, Rinv_mult by (lra || lia).
  all: destruct (weight_between n m) as [low high], (weight_between n (n - m)) as [low' high']; try lia.
  all: assert (0 < u (S m) / u (S n)) by now apply Rdiv_lt_0_compat.
  all: assert (0 < u (S (n - m)) / u (S n)) by now apply Rdiv_lt_0_compat.
  - apply Rle_trans with (u (S m) / u (S n) * (u (S (n - m)) / u (S n))); [|apply Rmult_le_compat]; lra.
  - apply Rle_trans with (u m / u n * (u (n - m) / u n)); [apply Rmult_le_compat|]; lra.
Qed.

Definition extremal (n : nat) : R := z * (total a n (flat a 1 n) / INR (S n)).

Lemma extremal_between n : 2 * P (S n) - 2 / (INR n + 1) - 2 * decay z n <= extremal n <= 2 * P n.
Proof.
  pose proof (pos_INR n). pose proof (P_inside n). pose proof (P_inside (S n)).
  pose proof (decay_positive z ltac:(lra) n). pose proof (decay_positive (2 * z) ltac:(lra) n).
  destruct (total_between n) as [low high].
  apply (Rmult_le_compat_l (z / (INR n + 1))) in low, high; try (left; apply Rdiv_lt_0_compat; lra).
  replace (extremal n) with (z / (INR n + 1) * total a n (flat a 1 n))
    by (unfold extremal; rewrite S_INR; lra).
  split; [refine (Rle_trans _ _ _ _ low) | apply (Rle_trans _ _ _ high)]; clear low high.
  - (* The lower bound is 2·P(n+1)·main - 2·decay(n)·ends, and both factors are close to 1. *)
    set (main := (INR n + 1 + z) * (INR n + 1 + z) / ((INR n + 1) * (INR n + 2))).
    set (ends := (INR n + 1 + z) / (INR n + 2)).
    assert (INR n / (INR n + 1) <= main) by (apply quotients_ordered; nra).
    assert (INR n / (INR n + 1) = 1 - / (INR n + 1)) by (field; lra).
    assert (0 < / (INR n + 1)) by (apply Rinv_0_lt_compat; lra).
    assert (ends <= 1 / 1) by (apply quotients_ordered; lra).
    apply Rle_trans with (2 * P (S n) * main - 2 * decay z n * ends); [unfold Rdiv at 1; nra | right].
    cbn [coefficient]. rewrite !coefficient_by_decay, S_INR by lra. unfold P, main, ends. cbn [decay].
    field. lra.
  - (* The upper bound is 2·P(n)·main. *)
    set (main := (INR n + z) * (INR n + z) / ((INR n + 1) * (INR n + 2 * z))).
    assert (main <= 1 / 1) by (apply quotients_ordered; nra).
    apply Rle_trans with (2 * P n * main); [right | nra].
    rewrite !coefficient_by_decay by lra. unfold P, main. field. lra.
Qed.

Lemma extremal_converges l : Un_cv P l -> Un_cv extremal (2 * l).
Proof.
  intros converges.
  apply (limit_nearby (fun n => 2 * P n) _ (fun n => 2 * (P n - P (S n) + / (INR n + 1) + decay z n))).
  - auto using CV_mult, limit_const.
  - replace 0 with (2 * (l - l + 0 + 0)) by ring. apply CV_mult; [apply limit_const|].
    apply CV_plus; [apply CV_plus; [|exact reciprocals_vanish] | apply decay_vanishes; lra].
    apply CV_minus; [|apply limit_shift]; assumption.
  - intros n. pose proof (extremal_between n). lra.
Qed.

End Beta.

(** * The lemma *)

Lemma limit_below_P α limit n : α > 0 ->
  Un_cv (fun n => G α (constant_φ α 1 n) (n + 1)) limit -> limit <= 2 * P (α / (1 + α)) n.
Proof.
  intros positive converges. pose proof (share_inside α positive) as inside.
  apply Rle_cv_lim with (2 := CV_shift' _ n _ converges) (3 := limit_const _). intros m.
  rewrite constant_φ_G by assumption. apply Rle_trans with (1 := proj2 (extremal_between _ inside (m + n))).
  pose proof (decreasing_prop _ n (m + n) (P_falls _ inside) ltac:(lia)). lra.
Qed.

Lemma limit_by_gamma α g g' : α > 0 ->
  Un_cv (gauss (1 / (1 + α))) g -> Un_cv (gauss (2 / (1 + α))) g' -> g' > 0 ->
  let limit := 1 / (1 + α) * (g ^ 2 / g') in
  Un_cv (fun n => G α (constant_φ α 1 n) (n + 1)) limit /\ 2 - 2 / (1 + α) <= limit <= 2 - 2 / (2 + α) ^ 2.
Proof.
  intros positive single double nonzero limit. pose proof (share_inside α positive) as inside.
  set (a := α / (1 + α)) in *. assert (z_is : 1 / (1 + α) = 1 - a) by (unfold a; field; lra).
  replace (2 / (1 + α)) with (2 * (1 - a)) in * by lra. rewrite z_is in single.
  assert (converges : Un_cv (P a) (limit / 2)).
  { apply (limit_ext _ _ (P_by_gauss a inside)).
    replace (limit / 2) with ((1 - a) / 2 * (g * g / g')) by (unfold limit; rewrite z_is; field; lra).
    apply CV_mult, limit_quotient; auto using limit_const, CV_mult with real. }
  repeat split.
  - replace limit with (2 * (limit / 2)) by lra. apply limit_ext with (extremal a).
    + intros n. now rewrite constant_φ_G.
    + now apply extremal_converges.
  - enough (a <= limit / 2) by lra. apply Rle_cv_lim with (2 := limit_const a) (3 := converges).
    intros n. now apply P_inside.
  - pose proof (decreasing_ineq _ _ (P_falls a inside) converges 1%nat) as first.
    replace (P a 1) with (1 - 1 / (2 + α) ^ 2) in first by (unfold P, a; simpl; field; lra). lra.
Qed.

Lemma lemma_5_5_holds : Lemma_5_5.
Proof.
  split; [exact lemma_5_5_without_limit_holds|]. destruct gamma_exists as [Γ formula].
  exists Γ. split; [assumption|]. intros limit.
  assert (limits : forall α, α > 0 -> Un_cv (fun n => G α (constant_φ α 1 n) (n + 1)) (limit α) /\
                                      2 - 2 / (1 + α) <= limit α <= 2 - 2 / (2 + α) ^ 2).
  { intros α positive. apply limit_by_gamma; [assumption | ..]; apply formula, Rdiv_lt_0_compat; lra. }
  split; [assumption | split].
  - intros ? (α & positive & ->). destruct (limits α positive) as (_ & _ & high).
    assert (0 < 2 / (2 + α) ^ 2) by (apply Rdiv_lt_0_compat; nra). lra.
  - intros bound above. apply Rnot_lt_le. intros small. set (α := 2 / (2 - bound)).
    assert (positive : α > 0) by (apply Rdiv_lt_0_compat; lra).
    assert (limit α <= bound) by (apply above; eauto). destruct (limits α positive) as (_ & low & _).
    replace (2 / (1 + α)) with ((2 - bound) - (2 - bound) / (1 + α)) in low by (unfold α; field; lra).
    assert (0 < (2 - bound) / (1 + α)) by (apply Rdiv_lt_0_compat; lra). lra.
Qed.
