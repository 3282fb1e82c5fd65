(** Finite sums, and the Archimedean property. *)

From Coq Require Import Arith ZArith Reals Lra Lia.
From ExactCheck.Statements Require Import Program.
Open Scope R_scope.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n as [|n IH]; intros E; simpl; [reflexivity | rewrite IH, E; auto]. Qed.

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof. induction n; intros E; simpl; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl | rewrite S_INR; cbn [sum]]; lra. Qed.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. intros E. rewrite (sum_ext n f _ E), sum_const. ring. Qed.

Lemma sum_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros E. rewrite <- (sum_zero n (fun _ => 0)) at 1 by auto. now apply sum_le. Qed.

Lemma sum_plus n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_minus n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n as [|n IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma sum_scale_r n c f : sum n (fun i => f i * c) = sum n f * c.
Proof. induction n as [|n IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma sum_swap n m (f : nat -> nat -> R) :
  sum n (fun i => sum m (fun j => f i j)) = sum m (fun j => sum n (fun i => f i j)).
Proof. induction n as [|n IH]; simpl; [now rewrite sum_zero | now rewrite sum_plus, IH]. Qed.

Lemma sum_first n f : sum (S n) f = f 0%nat + sum n (fun i => f (S i)).
Proof. induction n; simpl in *; lra. Qed.

Lemma sum_split n m f : sum (n + m) f = sum n f + sum m (fun i => f (n + i)%nat).
Proof. induction m; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lra. Qed.

Lemma sum_reverse n f : sum n (fun i => f (n - S i)%nat) = sum n f.
Proof.
  induction n as [|n IH]; [reflexivity|].
  rewrite sum_first. simpl. rewrite IH, Nat.sub_0_r. ring.
Qed.

Lemma telescope n f : sum n (fun i => f (S i) - f i) = f n - f 0%nat.
Proof. induction n; simpl; lra. Qed.

Lemma sum_single n k f : (k < n)%nat -> (forall i, (i < n)%nat -> i <> k -> f i = 0) -> sum n f = f k.
Proof.
  induction n as [|n IH]; intros inside others; [lia|]. simpl.
  destruct (Nat.eq_dec k n) as [->|earlier].
  - rewrite sum_zero; [ring | intros; apply others; lia].
  - rewrite IH, (others n); auto; [ring | lia].
Qed.

Lemma sum_grows k n f : (k <= n)%nat -> (forall i, (i < n)%nat -> 0 <= f i) -> sum k f <= sum n f.
Proof.
  induction 1 as [|n _ IH]; intros positive; simpl; [lra|].
  enough (sum k f <= sum n f /\ 0 <= f n) by lra. split; auto.
Qed.

Definition when (holds : bool) : R := if holds then 1 else 0.

Lemma sum_up_to n t u : sum n (fun i => when (Nat.ltb i t) * u i) = sum (Nat.min n t) u.
Proof.
  induction n as [|n IH]; [reflexivity|]. cbn [sum]. rewrite IH. destruct (Nat.ltb_spec n t).
  - rewrite !Nat.min_l by lia. cbn. ring.
  - rewrite !Nat.min_r by lia. cbn. ring.
Qed.

Lemma multiple_above ε bound : ε > 0 -> exists m, INR m * ε > bound.
Proof.
  intros positive. destruct (archimed (bound / ε)) as [large _]. exists (Z.abs_nat (up (bound / ε))).
  rewrite INR_IZR_INZ, Nat2Z.inj_abs_nat. set (k := up _) in *.
  assert (IZR k <= IZR (Z.abs k)) by (apply IZR_le; lia).
  replace bound with (bound / ε * ε) by (field; lra). nra.
Qed.
