(** The extremal seller has K < 1 and D > 0, as long as β·E(N) < 1.

    It is the seller of constant φ with λ = z, where z = 1 - a, and E(N) is its deficit
    when it has N ratios. One sum telescopes, and gives its total in terms of E(N).
    Its short seller is the extremal seller with N-1 ratios, which gives a recursion for E. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums Section5.Weights.
Open Scope R_scope.

(** This is F(m) for the ratios r_i = (N - i + λ)/a, whose φ is constant. *)
Fixpoint flat (a λ : R) (N m : nat) : R :=
  match m with O => 1 | S k => flat a λ N k * (1 + a / (INR N - INR (S k) + λ)) end.

Lemma flat_positive a λ N m : 0 <= a -> INR m < INR N + λ -> 0 < flat a λ N m.
Proof.
  intros a_nonneg. induction m as [|m IH]; cbn [flat]; [lra|]. rewrite S_INR. intros inside.
  assert (0 < / (INR N - (INR m + 1) + λ)) by (apply Rinv_0_lt_compat; lra).
  apply Rmult_lt_0_compat; [apply IH; lra | unfold Rdiv; nra].
Qed.

Lemma flat_falls_with_λ a λ λ' N m :
  0 <= a -> λ <= λ' -> INR m < INR N + λ -> flat a λ' N m <= flat a λ N m.
Proof.
  intros a_nonneg larger. induction m as [|m IH]; cbn [flat]; [lra|]. rewrite S_INR. intros inside.
  assert (0 < / (INR N - (INR m + 1) + λ')) by (apply Rinv_0_lt_compat; lra).
  assert (/ (INR N - (INR m + 1) + λ') <= / (INR N - (INR m + 1) + λ)) by (apply Rinv_le_contravar; lra).
  apply Rmult_le_compat; [left; apply flat_positive; lra | | apply IH; lra |]; unfold Rdiv; nra.
Qed.

Lemma flat_short a λ N m : flat a λ (S N) (S m) = (1 + a / (INR N + λ)) * flat a λ N m.
Proof.
  induction m as [|m IH]; [cbn [flat]; rewrite !S_INR, Rmult_comm; simpl; do 3 f_equal; ring|].
  change (flat a λ (S N) (S (S m))) with (flat a λ (S N) (S m) * (1 + a / (INR (S N) - INR (S (S m)) + λ))).
  rewrite IH, Rmult_assoc. cbn [flat]. rewrite !S_INR. do 4 f_equal. ring.
Qed.

Section Extremal.
Variable a : R.

Local Notation "'z'" := (1 - a).
Local Notation "'B'" := (flat a z).

(** The extremal seller with N ratios has D = 1 - β·E(N). *)
Definition E (N : nat) : R := deficit a N (B N).

(** T(N) is a(a+1)...(a+N-1)/N!. *)
Definition T (N : nat) : R := a * weight a N 0 / (INR N + a).

Hypothesis a_inside : 0 < a < 1.

Lemma T_positive N : 0 < T N.
Proof.
  pose proof (pos_INR N). pose proof (weight_positive a ltac:(lra) N 0). apply Rdiv_lt_0_compat; nra.
Qed.

Lemma T_start : T 0 = 1.
Proof. unfold T. rewrite weight_last by lra. simpl. field. lra. Qed.

Lemma T_next N : T (S N) = T N * ((INR N + a) / (INR N + 1)).
Proof. pose proof (pos_INR N). unfold T. rewrite weight_longer, S_INR by lra. field. lra. Qed.

Lemma extremal_next N m : (m < N)%nat -> B N (S m) = B N m * ((INR N - INR m) / (INR N - INR m - a)).
Proof. intros inside%le_INR. cbn [flat]. rewrite S_INR in *. field. lra. Qed.

Lemma extremal_total N : z * total a N (B N) = (INR N + z) * E N - INR N * T N.
Proof.
  pose proof (pos_INR N). set (n := INR N) in *. set (term m := weight a N m * B N m).
  set (rest m := - (n / (n + a) * ((n - INR m) * term m))).
  assert (telescoped : (n + z) * sum N (fun i => ρ a N (S i) * term (S i)) + z * sum N (fun i => term (S i))
                       = rest N - rest 0%nat).
  { rewrite <- telescope, <- !sum_scale, <- sum_plus. apply sum_ext. intros i inside.
    assert (INR i + 1 <= n) by (rewrite <- S_INR; now apply le_INR). pose proof (pos_INR i).
    unfold rest, term, ρ. rewrite weight_next, extremal_next, S_INR by lia. fold n. field. lra. }
  assert (ends : rest N - rest 0%nat = n * weight a N 0 - n * T N)
    by (unfold rest, term, T; fold n; simpl; field; lra).
  unfold E, deficit, total, term in *. rewrite sum_first. change (B N 0%nat) with 1. lra.
Qed.

Lemma E_start : E 0 = 1.
Proof. unfold E, deficit. rewrite weight_last by lra. simpl. ring. Qed.

Lemma E_next N : E (S N) = E N + a * z * T N / ((INR N + z) * (INR N + 1)).
Proof.
  pose proof (pos_INR N). pose proof (extremal_total (S N)) as long. rewrite T_next, S_INR in long.
  assert (difference : z * E (S N)
                       = z * total a (S N) (B (S N)) - (1 + a / (INR N + z)) * (z * total a N (B N))).
  { unfold E. rewrite deficit_by_totals by lra.
    replace (total a N (fun m => _)) with ((1 + a / (INR N + z)) * total a N (B N)); [ring|].
    unfold total. rewrite <- sum_scale. apply sum_ext. intros. rewrite flat_short. ring. }
  rewrite long, extremal_total in difference. apply (Rmult_eq_reg_l (INR N + 1)); [|lra].
  replace ((INR N + 1) * E (S N)) with ((INR N + 1 + z) * E (S N) - z * E (S N)) by ring.
  rewrite difference. field. lra.
Qed.

Lemma E_rises N : E N < E (S N).
Proof.
  pose proof (pos_INR N). pose proof (T_positive N). rewrite E_next.
  enough (0 < a * z * T N / ((INR N + z) * (INR N + 1))) by lra.
  apply Rdiv_lt_0_compat; apply Rmult_lt_0_compat; nra.
Qed.

Lemma E_at_least_one N : 1 <= E N.
Proof. induction N as [|N IH]; [rewrite E_start | pose proof (E_rises N)]; lra. Qed.

(** E(N) + z·T(N)/(N+z) starts at 2 and falls. *)
Lemma E_below_two N : E N < 2.
Proof.
  enough (falls : E N + z * T N / (INR N + z) <= 2).
  { pose proof (pos_INR N). pose proof (T_positive N).
    assert (0 < z * T N / (INR N + z)) by (apply Rdiv_lt_0_compat; nra). lra. }
  induction N as [|N IH]; [rewrite E_start, T_start; right; simpl; field; lra|].
  pose proof (pos_INR N). pose proof (T_positive N).
  assert (0 < 2 * z * z * T N / ((INR N + 1) * (INR N + 1 + z)))
    by (apply Rdiv_lt_0_compat; apply Rmult_lt_0_compat; nra).
  replace (E (S N) + _) with (E N + z * T N / (INR N + z) - 2 * z * z * T N / ((INR N + 1) * (INR N + 1 + z)))
    by (rewrite E_next, T_next, S_INR; field; lra).
  lra.
Qed.

(** This says that the extremal seller's K is below β·E(N). *)
Theorem extremal_total_small N : z * total a N (B N) < (INR N + 1) * E N.
Proof.
  pose proof (pos_INR N). pose proof (T_positive N). pose proof (E_at_least_one N).
  rewrite extremal_total. nra.
Qed.

End Extremal.
