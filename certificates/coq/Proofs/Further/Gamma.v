(** Gauss's formula for Γ converges.

    Its n-th term is n^x·decay(n)/x, where decay(n) is the product of j/(j+x) over 1 <= j <= n. The
    logarithm of that rises with n, and falls once x(1+x)/n is added. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Further.
From ExactCheck.Proofs Require Import Algorithm.OnReals Section5.Weights Further.Limits.
Open Scope R_scope.

Lemma ln_step u v : 0 < u -> 0 < v -> (v - u) / v <= ln v - ln u <= (v - u) / u.
Proof.
  assert (tangent : forall p q, 0 < p -> 0 < q -> ln q - ln p <= (q - p) / p).
  { intros p q Hp Hq. pose proof (exp_ineq1_le (ln q + - ln p)) as bound.
    rewrite exp_plus, exp_Ropp, !exp_ln in bound by assumption.
    replace ((q - p) / p) with (q * / p - 1) by (field; lra). lra. }
  intros Hu Hv. pose proof (tangent u v Hu Hv). pose proof (tangent v u Hv Hu). lra.
Qed.

Section Gauss.
Variable x : R.
Hypothesis x_positive : 0 < x.

Let positive : forall n, 0 < decay x n := decay_positive x (Rlt_le _ _ x_positive).

Lemma gauss_by_decay n : gauss x n = Rpower (INR n) x * decay x n / x.
Proof.
  unfold gauss. replace (Π 0 (n + 1) _) with (x * INR (fact n) / decay x n).
  { pose proof (positive n). pose proof (INR_fact_neq_0 n). field. lra. }
  induction n as [|n IH]; [cbn; field|]. pose proof (positive n). pose proof (pos_INR n).
  cbn [Nat.add decay]. rewrite Π_last, <- IH, fact_simpl, mult_INR, plus_INR, !S_INR by lia.
  change (INR 0) with 0. field. lra.
Qed.

Let logarithm n := x * ln (INR (S n)) + ln (decay x (S n)).

Lemma logarithm_step n :
  0 <= logarithm (S n) - logarithm n <= x * (1 + x) / INR (S n) - x * (1 + x) / INR (S (S n)).
Proof.
  unfold logarithm. change (decay x (S (S n))) with (decay x (S n) * ((INR (S n) + 1) / (INR (S n) + 1 + x))).
  rewrite (S_INR (S n)). assert (0 < INR (S n)) by (apply lt_0_INR; lia). set (m := INR (S n)) in *.
  rewrite ln_mult by (apply positive || apply Rdiv_lt_0_compat; lra).
  replace (ln ((m + 1) / (m + 1 + x))) with (ln (m + 1) - ln (m + 1 + x))
    by (unfold Rdiv; rewrite ln_mult, ln_Rinv; try apply Rinv_0_lt_compat; lra).
  destruct (ln_step m (m + 1)) as [low high], (ln_step (m + 1) (m + 1 + x)) as [low' high']; try lra.
  apply (Rmult_le_compat_l x) in low, high; try lra. split; [lra|].
  (* The step is at most x/m - x/(m+1+x). The claimed bound exceeds that by `spare`. *)
  assert (spare : 0 < x * x * (1 + x) / (m * (m + 1) * (m + 1 + x)))
    by (apply Rdiv_lt_0_compat; repeat apply Rmult_lt_0_compat; lra).
  replace (x * x * (1 + x) / _) with (x * (1 + x) / m - x * (1 + x) / (m + 1) - x / m + x / (m + 1 + x))
    in spare by (field; lra).
  lra.
Qed.

Lemma gauss_converges : {g | Un_cv (gauss x) g /\ g > 0}.
Proof.
  destruct (growing_cv logarithm) as [l converges].
  - intros n. pose proof (logarithm_step n). lra.
  - exists (logarithm 0%nat + x * (1 + x)). intros ? [n ->].
    assert (0 < x * (1 + x) / INR (S n)) by (apply Rdiv_lt_0_compat; [nra | apply lt_0_INR; lia]).
    enough (logarithm n + x * (1 + x) / INR (S n) <= logarithm 0%nat + x * (1 + x)) by lra.
    clear - x_positive positive.
    induction n as [|n IH]; [change (INR 1) with 1 | pose proof (logarithm_step n)]; lra.
  - exists (exp l / x). split; [|apply Rdiv_lt_0_compat; auto using exp_pos].
    apply limit_shift, limit_ext with (fun n => exp (logarithm n) / x).
    + intros n. unfold logarithm. now rewrite gauss_by_decay, exp_plus, exp_ln.
    + apply limit_quotient; [|apply limit_const | lra].
      apply continuity_seq; [apply derivable_continuous_pt, derivable_pt_exp | assumption].
Qed.

(** n^x·decay(n) converges, and n^x grows without bound. *)
Lemma decay_vanishes : Un_cv (decay x) 0.
Proof.
  destruct gauss_converges as (g & converges & _).
  apply limit_ext with (fun n => x * gauss x n * / Rpower (INR n) x).
  { intros n. rewrite gauss_by_decay. field. split; [apply Rgt_not_eq, exp_pos | lra]. }
  rewrite <- (Rmult_0_r (x * g)). apply CV_mult; [auto using CV_mult, limit_const|]. apply cv_infty_cv_0.
  intros bound. destruct (archimed_cor1 (/ exp (bound / x))) as (N & large & N_positive%lt_0_INR).
  { apply Rinv_0_lt_compat, exp_pos. }
  apply Rinv_lt_contravar in large; [|apply Rmult_lt_0_compat; auto using Rinv_0_lt_compat, exp_pos].
  rewrite !Rinv_inv in large. exists N. intros n later%le_INR.
  assert (grows : bound / x < ln (INR n))
    by (rewrite <- (ln_exp (bound / x)); apply ln_increasing; [apply exp_pos | lra]).
  apply (Rmult_lt_compat_l x) in grows; [|assumption].
  replace (x * (bound / x)) with bound in grows by (field; lra).
  pose proof (exp_ineq1_le (x * ln (INR n))). unfold Rpower. lra.
Qed.

End Gauss.

Lemma gamma_exists : exists Γ : R -> R, forall x, x > 0 -> Un_cv (gauss x) (Γ x) /\ Γ x > 0.
Proof.
  exists (fun x => match Rlt_dec 0 x with left known => proj1_sig (gauss_converges x known) | _ => 0 end).
  intros x positive. destruct Rlt_dec as [known|]; [apply (proj2_sig (gauss_converges x known)) | lra].
Qed.
