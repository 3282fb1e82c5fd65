(** The scales by which the first-best region is shrunk.

    With z = 1/(1+α) and N = m+1, put W_N = N and W_{c+1} = W_c·(1 + z/c). The scales are λ_c = c/W_c for
    c = 1, ..., m. They are chosen so that the cost of a shrunken region, the hinge, telescopes. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums.
Open Scope R_scope.

Definition excess (u : R) : R := Rmax u 0.

Ltac by_cases := unfold excess, Rmax in *; repeat destruct (Rle_dec _ _).

(** The hinge bounds the cost of serving the quantiles up to λ·w, across a gap at the quantile θ. *)
Definition hinge (z λ w θ : R) : R := if Rle_dec (λ * w) θ then 0 else w - z * θ / λ.

Section Scales.
Variables (z : R) (m : nat).
Hypothesis z_between : 0 < z <= 1.

(** Index i stands for c = i+1. *)
Fixpoint growth (i : nat) : R := match i with O => 1 | S j => growth j * (1 + z / INR i) end.
Definition W (i : nat) : R := INR (S m) * growth i / growth m.
Definition scale (i : nat) : R := INR (S i) / W i.

Lemma count_positive i : 0 < INR (S i).
Proof. apply lt_0_INR. lia. Qed.

Lemma growth_positive i : 0 < growth i.
Proof.
  induction i as [|i IH]; cbn [growth]; [lra|].
  pose proof (Rdiv_lt_0_compat z _ ltac:(lra) (count_positive i)). nra.
Qed.

Lemma W_positive i : 0 < W i.
Proof. apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat|]; auto using count_positive, growth_positive. Qed.

Lemma W_last : W m = INR (S m).
Proof. pose proof (growth_positive m). unfold W. field. lra. Qed.

Lemma W_step i : W (S i) - W i = z / scale i.
Proof.
  pose proof (growth_positive m). pose proof (growth_positive i).
  pose proof (count_positive i). pose proof (count_positive m).
  unfold scale, W. cbn [growth]. field. lra.
Qed.

Lemma scale_times_W i : scale i * W i = INR (S i).
Proof. pose proof (W_positive i). unfold scale. field. lra. Qed.

Lemma scale_positive i : 0 < scale i.
Proof. apply Rdiv_lt_0_compat; auto using count_positive, W_positive. Qed.

(** We have c <= W_c <= N, by induction from c = N down, since a step multiplies W by a factor
    between 1 and (c+1)/c. *)
Lemma W_between gap : forall i, (gap + i = m)%nat -> INR (S i) <= W i <= INR (S m).
Proof.
  induction gap as [|gap IH]; intros i place; [cbn in place; rewrite place, W_last; lra|].
  specialize (IH (S i) ltac:(lia)). rewrite (S_INR (S i)) in IH.
  pose proof (count_positive i) as c_positive. pose proof (W_positive i) as positive.
  assert (step : INR (S i) * W (S i) = (INR (S i) + z) * W i).
  { replace (W (S i)) with (W i + z / scale i) by (rewrite <- W_step; ring). unfold scale. field. lra. }
  split.
  - apply Rmult_le_reg_l with (INR (S i) + 1); nra.
  - enough (W i <= W (S i)) by lra. apply Rmult_le_reg_l with (INR (S i)); nra.
Qed.

Lemma scale_at_least i : (i <= m)%nat -> INR (S i) <= INR (S m) * scale i.
Proof.
  intros inside. pose proof (W_between (m - i) i ltac:(lia)).
  pose proof (scale_times_W i). pose proof (scale_positive i). nra.
Qed.

Lemma scale_at_most_1 i : (i <= m)%nat -> scale i <= 1.
Proof.
  intros inside. pose proof (W_between (m - i) i ltac:(lia)).
  pose proof (scale_times_W i). pose proof (W_positive i). nra.
Qed.

(** The pair (λ_c, λ_{N-c}) gets this weight. *)
Definition weight (i : nat) : R := z / (scale i * scale (m - S i)).

Lemma weight_positive i : 0 < weight i.
Proof. apply Rdiv_lt_0_compat; [lra | apply Rmult_lt_0_compat; apply scale_positive]. Qed.

(** Since λ_c + λ_{N-c} >= 1, the weight is at most z/λ_c + z/λ_{N-c}, and each of those telescopes. *)
Lemma weights_add_up : sum m weight <= 2 * INR (S m).
Proof.
  pose (rise i := W (S i) - W i).
  apply Rle_trans with (sum m (fun i => rise i + rise (m - S i)%nat)).
  - apply sum_le. intros i inside.
    pose proof (scale_at_least i ltac:(lia)). pose proof (scale_at_least (m - S i) ltac:(lia)).
    assert (partners : INR (S i) + INR (S (m - S i)) = INR (S m)) by (rewrite <- plus_INR; f_equal; lia).
    assert (cover : 1 <= scale i + scale (m - S i)) by (pose proof (count_positive m); nra).
    replace (rise i + rise (m - S i)%nat) with (weight i * (scale i + scale (m - S i))).
    + pose proof (weight_positive i). nra.
    + unfold rise, weight. rewrite !W_step. field. split; apply Rgt_not_eq, scale_positive.
  - rewrite sum_plus, sum_reverse. unfold rise. rewrite telescope, W_last. pose proof (W_positive 0). lra.
Qed.

(** Each hinge is at most the rise of (c·w - W_c·θ)+. *)
Lemma hinges_telescope w θ : sum m (fun i => hinge z (scale i) w θ) <= INR (S m) * excess (w - θ).
Proof.
  pose (potential i := excess (INR (S i) * w - W i * θ)).
  apply Rle_trans with (sum m (fun i => potential (S i) - potential i)).
  - apply sum_le. intros i _. unfold potential, hinge.
    replace (z * θ / scale i) with ((W (S i) - W i) * θ) by (rewrite W_step; unfold Rdiv; ring).
    rewrite (S_INR (S i)), <- (scale_times_W i). pose proof (W_positive i). by_cases; nra.
  - rewrite telescope. unfold potential. rewrite W_last. pose proof (count_positive m). by_cases; nra.
Qed.
End Scales.
