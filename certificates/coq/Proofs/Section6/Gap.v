(** There is exactly one gap.

    The tail falls more slowly than 1/(αc + (1+α)u), since its exponent is below 1. So y·tail(y) rises.
    Twice that is below the atom at y = 0, and above it at y = 1/2. *)

From Coq Require Import Reals Lra Psatz.
From ExactCheck.Statements Require Import Section6.
Open Scope R_scope.

Lemma power_between q a : 0 < q < 1 -> 0 < a < 1 -> q < Rpower q a < 1.
Proof.
  intros fraction exponent. assert (ln q < 0) by (rewrite <- ln_1; apply ln_increasing; lra).
  rewrite <- exp_0, <- (exp_ln q) at 1 by lra. split; apply exp_increasing; nra.
Qed.

Section Gap.
Variables α c : R.
Hypotheses (α_positive : α > 0) (c_positive : c > 0).

Lemma tail_quotient u v : 0 <= u -> 0 <= v ->
  tail α c v = tail α c u * Rpower ((α * c + (1 + α) * u) / (α * c + (1 + α) * v)) (α / (1 + α)).
Proof.
  intros. unfold tail. rewrite Rpower_mult_distr by (apply Rdiv_lt_0_compat; nra). f_equal. field. split; nra.
Qed.

Lemma tail_falls_slowly u v : 0 <= u < v ->
  tail α c v < tail α c u /\ (α * c + (1 + α) * u) * tail α c u < (α * c + (1 + α) * v) * tail α c v.
Proof.
  intros ordered. rewrite (tail_quotient u v) by lra. assert (0 < tail α c u) by apply exp_pos.
  assert (bases : 0 < α * c + (1 + α) * u < α * c + (1 + α) * v) by (split; nra).
  set (p := α * c + (1 + α) * u) in *. set (q := α * c + (1 + α) * v) in *.
  assert (product : p / q * q = p) by (field; lra). assert (α / (1 + α) * (1 + α) = α) by (field; lra).
  destruct (power_between (p / q) (α / (1 + α))) as [low high]; [split; nra .. |].
  apply (Rmult_lt_compat_r q) in low; [|lra]. rewrite product in low. split; nra.
Qed.

Lemma revenue_rises u v : 0 < u < v -> u * tail α c u < v * tail α c v.
Proof.
  intros ordered. destruct (tail_falls_slowly u v) as [falls slowly]; [lra|].
  apply (Rmult_lt_compat_l (α * c)) in falls; [|nra]. apply (Rmult_lt_reg_l (1 + α)); lra.
Qed.

Lemma gap_exists : exists! y, Gap α c y.
Proof.
  (* The absolute value makes the function continuous on the whole line. *)
  set (excess y := 2 * y * tail α c (Rabs y) - tail α c 1).
  assert (start : excess 0 < 0) by (assert (0 < tail α c 1) by apply exp_pos; unfold excess; lra).
  assert (finish : 0 < excess (1/2)).
  { unfold excess. rewrite Rabs_pos_eq by lra. destruct (tail_falls_slowly (1/2) 1); lra. }
  destruct (IVT excess 0 (1/2)) as (y & inside & root); try lra.
  - intros y. pose proof (Rabs_pos y). apply continuity_pt_minus; [apply continuity_pt_mult|]; [reg | | reg].
    apply (continuity_pt_comp (fun y => α * c / (α * c + (1 + α) * Rabs y)) (fun q => Rpower q _)); [reg; nra|].
    apply derivable_continuous_pt. eexists. apply derivable_pt_lim_power, Rdiv_lt_0_compat; nra.
  - assert (y <> 0 /\ y <> 1/2) by (split; intros ->; lra).
    unfold excess in root. rewrite Rabs_pos_eq in root by lra. exists y. split; [split; lra|].
    intros y' [inside' root']. pose proof (revenue_rises y y'). pose proof (revenue_rises y' y). lra.
Qed.

Lemma gap_is_large y : Gap α c y -> y > α * c / (2 * α * c + 1 + α).
Proof.
  intros [inside root]. destruct (tail_falls_slowly y 1) as [_ slowly]; [lra|]. rewrite <- root in slowly.
  assert (α * c + (1 + α) * y < (α * c + (1 + α)) * (2 * y))
    by (apply (Rmult_lt_reg_r (tail α c y)); [apply exp_pos | lra]).
  apply (Rmult_lt_reg_r (2 * α * c + 1 + α)); [nra|]. unfold Rdiv. rewrite Rmult_assoc, Rinv_l; nra.
Qed.

End Gap.
