(** The extremal seller has K < 1 and D > 0.

    It is the seller of constant φ with λ = z, where z = 1 - a. Both facts follow
    from one inequality, `extremal_bound`, and every sum on the way telescopes. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums Section5.Weights.
Open Scope R_scope.

(** F(m) for the ratios r_i = (N - i + λ)/a. *)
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

Lemma rising_steps (u : nat -> R) N :
  (forall m, (m < N)%nat -> u m <= u (S m)) -> forall m n, (m <= n <= N)%nat -> u m <= u n.
Proof.
  intros step m n [order inside]. induction order as [|n _ IH]; [lra|].
  apply Rle_trans with (u n); [apply IH | apply step]; lia.
Qed.

Section Extremal.
Variables (a : R) (N : nat).
Hypothesis a_inside : 0 < a < 1.

Local Notation "'z'" := (1 - a).
Local Notation "'n'" := (INR N).
Local Notation "'w'" := (weight a N).
Local Notation "'B'" := (flat a z N).

Let a_nonneg : 0 <= a := Rlt_le _ _ (proj1 a_inside).
Let n_nonneg : 0 <= n := pos_INR N.

Lemma extremal_positive m : (m <= N)%nat -> 0 < B m.
Proof. intros inside%le_INR. apply flat_positive; lra. Qed.

Lemma extremal_next m : (m < N)%nat -> B (S m) = B m * ((n - INR m) / (n - INR m - a)).
Proof. intros inside%le_INR. cbn [flat]. rewrite S_INR in *. field. lra. Qed.

(** (m+a)·w(m) rises with m. *)
Lemma weight_bound m : (m <= N)%nat -> (INR m + a) * w m <= n + a.
Proof.
  intros inside. replace (n + a) with ((n + a) * w N) by (rewrite weight_last; lra).
  apply (rising_steps (fun m => (INR m + a) * w m) N); [|lia]. intros k _.
  pose proof (weight_positive a a_nonneg N k). pose proof (pos_INR k).
  replace ((INR (S k) + a) * w (S k)) with ((INR k + 1) * w k) by (rewrite weight_next, S_INR; field; lra).
  nra.
Qed.

(** (N+z-m)·B(m) falls with m. *)
Lemma extremal_below m : (m <= N)%nat -> (n + z - INR m) * B m <= n + z.
Proof.
  induction m as [|m IH]; intros inside; [simpl; lra|].
  assert (0 < B m) by (apply extremal_positive; lia).
  assert (INR m + 1 <= n) by (rewrite <- S_INR; now apply le_INR).
  replace ((n + z - INR (S m)) * B (S m)) with ((n - INR m) * B m)
    by (rewrite extremal_next, S_INR by lia; field; lra).
  specialize (IH ltac:(lia)). nra.
Qed.

Lemma weight_sum k : z * sum (S k) w = (INR k + 1) * w k - a * w 0%nat.
Proof.
  induction k as [|k IH]; [simpl; ring|]. pose proof (pos_INR k).
  change (sum (S (S k)) w) with (sum (S k) w + w (S k)).
  rewrite Rmult_plus_distr_l, IH, weight_next, S_INR. field. lra.
Qed.

Lemma extremal_sum k : (k <= N)%nat -> z * sum (S k) B = n + z - (n - INR k) * B k.
Proof.
  induction k as [|k IH]; intros inside; [simpl; ring|].
  assert (INR k + 1 <= n) by (rewrite <- S_INR; now apply le_INR).
  change (sum (S (S k)) B) with (sum (S k) B + B (S k)).
  rewrite Rmult_plus_distr_l, IH, extremal_next, S_INR by lia. field. lra.
Qed.

Let M := z * total a N B.
Let T := a * w 0%nat / (n + a).

Lemma T_inside : 0 < T <= 1.
Proof.
  pose proof (weight_positive a a_nonneg N 0).
  pose proof (weight_bound 0 ltac:(lia)) as bound. simpl in bound.
  assert (T * (n + a) = a * w 0%nat) by (unfold T; field; lra).
  split; nra.
Qed.

(** Since (m+a) + (N+z-m) = N+1, the two bounds above split the product w·B. *)
Lemma total_split : (n + 1) * M <= (n + z) * (n + 1 + (1 - T) * (n + a)).
Proof.
  assert (termwise : (n + 1) * total a N B <= (n + a) * sum (S N) B + (n + z) * sum (S N) w).
  { unfold total. rewrite <- !sum_scale, <- sum_plus. apply sum_le. intros m inside%le_S_n.
    assert ((INR m + a) * w m * B m <= (n + a) * B m).
    { apply Rmult_le_compat_r; auto using Rlt_le, extremal_positive, weight_bound. }
    assert ((n + z - INR m) * B m * w m <= (n + z) * w m).
    { apply Rmult_le_compat_r; auto using Rlt_le, weight_positive, extremal_below. }
    lra. }
  apply Rle_trans with ((n + a) * (z * sum (S N) B) + (n + z) * (z * sum (S N) w)).
  - apply (Rmult_le_compat_l z) in termwise; unfold M; lra.
  - rewrite extremal_sum, weight_sum, weight_last by auto. right. unfold T. field. lra.
Qed.

Lemma extremal_bound : M + n * T < 2 * (n + z).
Proof.
  pose proof total_split. pose proof T_inside.
  (* What is left over is z·((1-T)·(N+z) + T·(N+1)), which is positive. *)
  assert (0 <= z * ((1 - T) * (n + z))) by (apply Rmult_le_pos; nra).
  assert (0 < z * (T * (n + 1))) by (apply Rmult_lt_0_compat; nra).
  apply (Rmult_lt_reg_l (n + 1)); lra.
Qed.

Lemma extremal_margin : (n + z) * margin a N B = 2 * (n + z) - (M + n * T).
Proof.
  set (rest m := - (n / (n + a) * ((n - INR m) * (w m * B m)))).
  assert (telescoped : (n + z) * sum N (fun i => ρ a N (S i) * (w (S i) * B (S i)))
                       + z * sum N (fun i => w (S i) * B (S i)) = rest N - rest 0%nat).
  { rewrite <- telescope, <- !sum_scale, <- sum_plus. apply sum_ext. intros i inside.
    assert (INR i + 1 <= n) by (rewrite <- S_INR; now apply le_INR). pose proof (pos_INR i).
    unfold rest, ρ. rewrite weight_next, extremal_next, S_INR by lia. field. lra. }
  assert (ends : rest N - rest 0%nat = n * w 0%nat - n * T) by (unfold rest, T; simpl; field; lra).
  unfold M, margin, total. rewrite sum_first. change (B 0%nat) with 1. lra.
Qed.

Theorem extremal_total_small : z * total a N B < 2 * (n + 1).
Proof. pose proof extremal_bound. pose proof T_inside. fold M. nra. Qed.

Theorem extremal_margin_positive : 0 < margin a N B.
Proof. pose proof extremal_bound. pose proof extremal_margin. nra. Qed.

End Extremal.
