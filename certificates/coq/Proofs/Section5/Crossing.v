(** A regular F crosses the extremal seller's only once, from above.

    So where F has the larger total, the excess lies early, where ρ is large,
    and F has the smaller deficit. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums Section5.Weights Section5.Extremal.
Open Scope R_scope.

(** Once φ has reached a level (1+α)L, it stays there. Nothing else is used of regularity. *)
Definition Crosses_once (a : R) (F : nat -> R) : Prop :=
  let reached L s := (L - INR (S s)) * (F (S s) - F s) <= a * F s in
  forall L s, reached L s -> reached L (S s).

Lemma crosses_once_scaled a c F F' :
  0 < c -> (forall m, F' m = c * F m) -> Crosses_once a F' -> Crosses_once a F.
Proof.
  intros positive scaled crosses L s reached. specialize (crosses L s). cbv beta in crosses.
  rewrite !scaled in crosses.
  apply (Rmult_le_compat_l c) in reached; [apply (Rmult_le_reg_l c)|]; lra.
Qed.

Section Signs.
Variables (d : nat -> R) (N : nat).
Hypothesis stays_negative : forall i, (S i < N)%nat -> d i < 0 -> d (S i) < 0.

Lemma sum_nonneg_before k : (k < N)%nat -> 0 <= d k -> 0 <= sum k d.
Proof.
  induction k as [|k IH]; intros inside last; simpl; [lra|].
  destruct (Rlt_le_dec (d k) 0) as [negative|nonneg].
  - apply stays_negative in negative; [lra | lia].
  - specialize (IH ltac:(lia) nonneg). lra.
Qed.

(** No partial sum of d is negative and the factors fall, so summation by parts gives this bound. *)
Lemma falling_factors (factor : nat -> R) :
  (forall i, (S i < N)%nat -> factor (S i) <= factor i) ->
  forall k, (k < N)%nat -> 0 <= sum (S k) d -> factor k * sum (S k) d <= sum (S k) (fun i => factor i * d i).
Proof.
  intros falls. induction k as [|k IH]; intros inside whole; [simpl; lra|].
  change (sum (S (S k)) ?term) with (sum (S k) term + term (S k)) in *. cbv beta.
  assert (partial : 0 <= sum (S k) d).
  { destruct (Rlt_le_dec (d (S k)) 0); [lra | now apply sum_nonneg_before]. }
  specialize (IH ltac:(lia) partial). specialize (falls k inside). nra.
Qed.

End Signs.

Section Crossing.
Variables (a : R) (N : nat) (F : nat -> R).
Hypothesis a_inside : 0 < a < 1.
Hypothesis crosses : Crosses_once a F.

Local Notation "'z'" := (1 - a).
Local Notation "'n'" := (INR N).
Local Notation "'w'" := (weight a N).
Local Notation "'B'" := (flat a z N).

Let excess m := F m - F 0%nat * B m.
Let push m := (n + z - INR (S m)) * (F (S m) - F m) - a * F m.

Lemma excess_next m : (m < N)%nat ->
  0 < n - INR m - a /\ (n - INR m - a) * excess (S m) = (n - INR m) * excess m + push m.
Proof.
  intros inside. assert (INR m + 1 <= n) by (rewrite <- S_INR; now apply le_INR).
  split; [lra|]. unfold excess, push. rewrite extremal_next, S_INR by assumption. field. lra.
Qed.

(** F gets below the extremal seller only after φ has passed the level N+z. *)
Lemma no_push_when_below m : (m <= N)%nat -> excess m < 0 -> push m <= 0.
Proof.
  induction m as [|m IH]; intros inside below; [unfold excess in below; simpl in below; lra|].
  assert (earlier : push m <= 0).
  { destruct (Rlt_le_dec (excess m) 0); [apply IH; [lia | assumption]|].
    destruct (excess_next m inside). nra. }
  apply Rle_minus, crosses, Rminus_le, earlier.
Qed.

Lemma stays_below m : (m < N)%nat -> excess m < 0 -> excess (S m) < 0.
Proof.
  intros inside below. pose proof (no_push_when_below m ltac:(lia) below).
  destruct (excess_next m inside). assert ((n - INR m) * excess m < 0) by nra. nra.
Qed.

Lemma extremal_has_largest_deficit :
  F 0%nat * total a N B <= total a N F -> deficit a N F <= F 0%nat * E a N.
Proof.
  set (d i := w (S i) * excess (S i)).
  assert (totals : sum N d = total a N F - F 0%nat * total a N B).
  { unfold total. rewrite <- sum_scale, <- sum_minus, sum_first. change (B 0%nat) with 1.
    ring_simplify. apply sum_ext. intros. unfold d, excess. ring. }
  assert (deficits : sum N (fun i => ρ a N (S i) * d i) = F 0%nat * E a N - deficit a N F).
  { rewrite (sum_ext _ _ (fun i => ρ a N (S i) * (w (S i) * F (S i))
                                   - F 0%nat * (ρ a N (S i) * (w (S i) * B (S i)))))
      by (intros; unfold d, excess; ring).
    rewrite sum_minus, sum_scale. unfold E, deficit. change (B 0%nat) with 1. ring. }
  assert (signs : forall i, (S i < N)%nat -> d i < 0 -> d (S i) < 0).
  { unfold d. intros i inside negative.
    assert (0 < w (S i) /\ 0 < w (S (S i))) as [? ?] by (split; apply weight_positive; lra).
    assert (excess (S (S i)) < 0) by (apply stays_below; [assumption | nra]). nra. }
  intros larger. enough (0 <= sum N (fun i => ρ a N (S i) * d i)) by lra.
  assert (N = 0 \/ exists k, N = S k)%nat as [->|[k last]] by (destruct N; eauto); [simpl; lra|].
  pose proof (falling_factors d N signs (fun i => ρ a N (S i))) as by_parts. cbv beta in by_parts.
  specialize (by_parts ltac:(intros; apply ρ_falls; [lra | lia]) k).
  rewrite <- last, ρ_last, Rmult_0_l in by_parts. apply by_parts; [lia | lra].
Qed.

(** The hypothesis on the total says that K >= 1, and the conclusion that D > 0. *)
Theorem deficit_small β : 0 < β -> β * E a N < 1 -> 0 < F 0%nat ->
  (n + 1) * F 0%nat <= β * (z * total a N F) -> β * deficit a N F < F 0%nat.
Proof.
  intros β_positive below start large. pose proof (pos_INR N).
  assert (small : β * (z * total a N B) < n + 1) by (pose proof (extremal_total_small a a_inside N); nra).
  apply (Rmult_lt_compat_l _ _ _ start) in small.
  enough (deficit a N F <= F 0%nat * E a N) by nra.
  apply extremal_has_largest_deficit, (Rmult_le_reg_l (β * z)); [nra | lra].
Qed.

End Crossing.
