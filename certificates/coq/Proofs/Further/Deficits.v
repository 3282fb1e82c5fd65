(** The extremal deficits E(N) stay below the limit of Lemma 5.5.

    Up to its last value, the F of the extremal seller with N+1 ratios is at most that
    of the lemma's seller with N ratios. So E(N+1) exceeds the lemma's N-th number by
    an error that vanishes. As E rises strictly, it never reaches their limit. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs.Section5 Require Import Weights Extremal Frontier Linear ConstantPhi.
From ExactCheck.Proofs.Further Require Import Limits Gamma Beta.
Open Scope R_scope.

Section Deficits.
Variable a : R.
Hypothesis a_inside : 0 < a < 1.

Local Notation "'z'" := (1 - a).

(** (N+a)/(N+1) is at most (N+1)/(N+1+z), so T(N) is at most decay z N. *)
Lemma T_vanishes : Un_cv (T a) 0.
Proof.
  apply (limit_nearby _ _ (decay z) _ (limit_const 0)); [apply decay_vanishes; lra|].
  intros N. pose proof (T_positive a a_inside N) as positive. enough (T a N <= decay z N) by lra.
  clear positive. induction N as [|N IH]; [rewrite T_start by assumption; simpl; lra|].
  pose proof (pos_INR N). pose proof (T_positive a a_inside N). rewrite T_next by assumption.
  apply Rmult_le_compat; [lra | apply Rlt_le, Rdiv_lt_0_compat; lra | assumption |].
  apply quotients_ordered; nra.
Qed.

Lemma extremal_below_flat N m : (m <= N)%nat -> flat a z (S N) m <= flat a 1 N m.
Proof.
  intros inside%le_INR. replace (flat a z (S N) m) with (flat a (1 + z) N m); [apply flat_falls_with_λ; lra|].
  clear inside. induction m as [|m IH]; [reflexivity|]. cbn [flat]. rewrite IH, !S_INR. do 3 f_equal. ring.
Qed.

(** `extremal a N` is the N-th number of Lemma 5.5. The last term of the total gives `weight a N 0`. *)
Lemma extremal_total_below N :
  z * total a (S N) (flat a z (S N)) <= (INR N + 1 + a) * extremal a N + weight a N 0.
Proof.
  pose proof (pos_INR N). rewrite total_next, Rmult_plus_distr_l by lra. apply Rplus_le_compat.
  - apply Rle_trans with (z * ((INR N + 1 + a) / (INR N + 1) * total a N (flat a 1 N))).
    + apply Rmult_le_compat_l, Rmult_le_compat_l, total_monotone, extremal_below_flat;
        [| apply Rlt_le, Rdiv_lt_0_compat |]; lra.
    + right. unfold extremal. rewrite S_INR. field. lra.
  - replace (z * _) with (flat a z (S N) N) by (cbn [flat]; field; lra).
    rewrite <- (Nat.sub_diag N), <- flat_mirrors_weight by (lra || lia). now apply extremal_below_flat.
Qed.

Lemma E_near_extremal N : E a (S N) <= extremal a N + (2 * / (INR N + 1) + (1 + / a) * T a N).
Proof.
  pose proof (pos_INR N). pose proof (extremal_total_below N) as bound.
  rewrite extremal_total, T_next, S_INR in bound by assumption.
  replace (weight a N 0) with ((INR N + a) * (/ a * T a N)) in bound by (unfold T; field; lra).
  replace ((INR N + 1) * (T a N * _)) with ((INR N + a) * T a N) in bound by (field; lra).
  assert (0 <= extremal a N <= 2).
  { pose proof (extremal_between a a_inside N). pose proof (P_inside a a_inside N). split; [|lra].
    apply Rmult_le_pos, frontier_nonneg; lra. }
  assert (0 < / (INR N + 1) /\ (INR N + 1) * / (INR N + 1) = 1) as [? ?]
    by (split; [apply Rinv_0_lt_compat | field]; lra).
  assert (0 < (1 + / a) * T a N)
    by (pose proof (Rinv_0_lt_compat a); pose proof (T_positive a a_inside N); nra).
  apply (Rmult_le_reg_l (INR N + 1 + z)); [lra | nra].
Qed.

End Deficits.

Theorem E_below_limit α limit N : α > 0 ->
  Un_cv (fun n => G α (constant_φ α 1 n) (n + 1)) limit -> E (α / (1 + α)) N < limit.
Proof.
  intros positive converges. pose proof (share_inside α positive) as inside.
  apply (limit_ext _ _ (constant_φ_G α positive 1)) in converges. set (a := α / (1 + α)) in *.
  assert (growing : Un_growing (E a)) by (intros n; now apply Rlt_le, E_rises).
  destruct (growing_cv _ growing) as [l E_converges].
  { exists 2. intros ? [n ->]. now apply Rlt_le, E_below_two. }
  pose proof (E_rises a inside N). pose proof (growing_ineq _ _ growing E_converges (S N)).
  enough (l <= limit + (2 * 0 + (1 + / a) * 0)) by lra.
  apply (Rle_cv_lim (E_near_extremal a inside)); [now apply (limit_shift (E a))|].
  apply CV_plus; [assumption|]. apply CV_plus; apply CV_mult; auto using limit_const, T_vanishes.
  exact reciprocals_vanish.
Qed.
