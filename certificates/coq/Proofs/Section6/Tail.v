(** The tail of Section 6's priors is positive and falls from 1. The density, which is minus its
    derivative, is positive and falls too. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Section6.
From ExactCheck.Proofs Require Import Market.Expectation.
Open Scope R_scope.

(** The buyer's density below 1. *)
Definition density (α c u : R) : R := α * tail α c u / (α * c + (1 + α) * u).

Lemma tail_positive α c u : 0 < tail α c u.
Proof. apply exp_pos. Qed.

Section Tail.
Variables α c : R.
Hypothesis α_positive : α > 0.
Hypothesis c_positive : c > 0.

Lemma tail_base_positive u : 0 <= u -> 0 < α * c + (1 + α) * u.
Proof. nra. Qed.

Lemma tail_at_0 : tail α c 0 = 1.
Proof.
  unfold tail, Rpower. replace (α * c / _) with 1 by (field; lra). now rewrite ln_1, Rmult_0_r, exp_0.
Qed.

Lemma tail_by_logs u : 0 <= u -> tail α c u = exp (α / (1 + α) * (ln (α * c) - ln (α * c + (1 + α) * u))).
Proof.
  intros positive%tail_base_positive. unfold tail, Rpower, Rdiv at 2.
  rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat, Rmult_lt_0_compat.
Qed.

Lemma tail_falls u v : 0 <= u <= v -> tail α c v <= tail α c u.
Proof.
  intros [from_0 [less | <-]]; [left | lra]. rewrite !tail_by_logs by lra.
  apply exp_increasing, Rmult_lt_compat_l; [apply Rdiv_lt_0_compat; lra|].
  apply Rplus_lt_compat_l, Ropp_lt_contravar, ln_increasing; [now apply tail_base_positive | nra].
Qed.

Lemma density_positive u : 0 <= u -> 0 < density α c u.
Proof. intros. apply Rdiv_lt_0_compat; auto using Rmult_lt_0_compat, tail_positive, tail_base_positive. Qed.

Lemma density_falls u v : 0 <= u <= v -> density α c v <= density α c u.
Proof.
  intros ordered. pose proof (tail_positive α c v). pose proof (tail_falls u v ordered).
  apply Rmult_le_compat; [nra | left; apply Rinv_0_lt_compat, tail_base_positive; lra | nra |].
  apply Rinv_le_contravar; [now apply tail_base_positive | nra].
Qed.

Lemma integrable_tail : Integrable (tail α c).
Proof. apply integrable_falling. intros u v [] _ ?. now apply tail_falls. Qed.

Lemma integrable_density : Integrable (density α c).
Proof. apply integrable_falling. intros u v [] _ ?. now apply density_falls. Qed.

Lemma affine_derivative p q u : derivable_pt_lim (fun v => p + q * v) u q.
Proof.
  rewrite <- (Rplus_0_l q), <- (Rmult_1_r q) at 1.
  apply (derivable_pt_lim_plus (fun _ => p)), derivable_pt_lim_scal, derivable_pt_lim_id.
  apply derivable_pt_lim_const.
Qed.

Lemma tail_derivative u : 0 <= u -> derivable_pt_lim (tail α c) u (- density α c u).
Proof.
  intros positive%tail_base_positive.
  assert (base : 0 < α * c / (α * c + (1 + α) * u)) by (apply Rdiv_lt_0_compat; nra).
  pose proof (derivable_pt_lim_div _ _ u _ _ (derivable_pt_lim_const (α * c) u) (affine_derivative (α * c) (1 + α) u)
                                   (Rgt_not_eq _ _ positive)) as quotient.
  pose proof (derivable_pt_lim_comp _ _ _ _ _ quotient (derivable_pt_lim_ln _ base)) as log.
  pose proof (derivable_pt_lim_comp _ _ _ _ _ (derivable_pt_lim_scal _ (α / (1 + α)) _ _ log)
                                    (derivable_pt_lim_exp _)) as power.
  refine (eq_ind _ (derivable_pt_lim _ u) power _ _). change (exp _) with (tail α c u).
  unfold density, fct_cte, Rsqr. field. lra.
Qed.

(** The derivative of any affine function times the tail. *)
Lemma affine_tail_derivative p q u : 0 <= u ->
  derivable_pt_lim (fun v => (p + q * v) * tail α c v) u (q * tail α c u - (p + q * u) * density α c u).
Proof.
  intros from_0. unfold Rminus. rewrite Ropp_mult_distr_r.
  exact (derivable_pt_lim_mult _ _ u _ _ (affine_derivative p q u) (tail_derivative u from_0)).
Qed.
End Tail.
