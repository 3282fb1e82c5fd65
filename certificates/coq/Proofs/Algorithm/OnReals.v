(** The generic arithmetic of the statement file, on the reals: its tests, sums and products. *)

From Coq Require Import Arith Reals Lra Lia List Bool.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
Open Scope R_scope.

(** Writes the generic operations as those of the reals. *)
Ltac on_reals :=
  cbn [whole plus minus times over reals] in *; change (INR 0) with 0 in *; change (INR 1) with 1 in *.

Lemma at_most_spec (u v : R) : BoolSpec (u <= v) (v < u) (at_most u v).
Proof. simpl. destruct (Rle_dec u v); constructor; lra. Qed.

Lemma equal_spec (u v : R) : BoolSpec (u = v) (u <> v) (at_most u v && at_most v u).
Proof. destruct (at_most_spec u v), (at_most_spec v u); constructor; lra. Qed.

Lemma at_most_iff (u v : R) : at_most u v = true <-> u <= v.
Proof. destruct (at_most_spec u v); split; auto; [discriminate | lra]. Qed.

Lemma equal_iff (u v : R) : at_most u v && at_most v u = true <-> u = v.
Proof. rewrite andb_true_iff, !at_most_iff. lra. Qed.

Lemma sum_cut b n term :
  (b <= n)%nat -> (forall s, (b <= s < n)%nat -> term s = 0) -> sum n term = sum b term.
Proof. induction 1 as [|n range IH]; intros none; simpl; [|rewrite IH, none]; auto with zarith real. Qed.

Lemma sum_cut_le b n term :
  (b <= n)%nat -> (forall s, (b <= s < n)%nat -> term s <= 0) -> sum n term <= sum b term.
Proof.
  induction 1 as [|n range IH]; intros losses; simpl; [lra|].
  enough (sum n term <= sum b term /\ term n <= 0) by lra. auto with zarith.
Qed.

Lemma Σ_as_sum from below (term : nat -> R) :
  Σ from below term = sum (below - from) (fun i => term (from + i)%nat).
Proof.
  unfold Σ. generalize (below - from)%nat. intros n. revert from.
  induction n as [|n IH]; intros from; [reflexivity|].
  rewrite sum_first, Nat.add_0_r. cbn [seq map fold_right]. rewrite IH. on_reals.
  f_equal. apply sum_ext. intros. f_equal. lia.
Qed.

Lemma Σ_from_0 below (term : nat -> R) : Σ 0 below term = sum below term.
Proof. now rewrite Σ_as_sum, Nat.sub_0_r. Qed.

Lemma Σ_difference from below (term : nat -> R) :
  (from <= below)%nat -> Σ from below term = sum below term - sum from term.
Proof.
  intros range. rewrite Σ_as_sum. replace below with (from + (below - from))%nat at 2 by lia.
  rewrite sum_split. ring.
Qed.

Lemma Σ_split from middle below (term : nat -> R) :
  (from <= middle <= below)%nat -> Σ from below term = Σ from middle term + Σ middle below term.
Proof. intros range. rewrite !Σ_difference by lia. ring. Qed.

Lemma Σ_one i (term : nat -> R) : Σ i (i + 1) term = term i.
Proof. rewrite Σ_difference, Nat.add_1_r by lia. simpl. ring. Qed.

Lemma Σ_constant c from below (term : nat -> R) : (from <= below)%nat ->
  (forall i, (from <= i < below)%nat -> term i = c) -> Σ from below term = (INR below - INR from) * c.
Proof.
  intros range constant. rewrite Σ_as_sum, <- minus_INR, <- sum_const by assumption.
  apply sum_ext. intros. apply constant. lia.
Qed.

Lemma Π_none from (factor : nat -> R) : Π from from factor = 1.
Proof. unfold Π. now rewrite Nat.sub_diag. Qed.

Lemma Π_last from below (factor : nat -> R) :
  (from <= below)%nat -> Π from (S below) factor = Π from below factor * factor below.
Proof.
  intros range. unfold Π. rewrite Nat.sub_succ_l, seq_S, map_app by assumption.
  replace (from + (below - from))%nat with below by lia.
  induction (map factor (seq from (below - from))) as [|u l IH]; simpl in *; [|rewrite IH]; ring.
Qed.

(** A sum or a product keeps its value when its index is shifted by k. *)
Lemma Σ_shift k from below from' below' (term term' : nat -> R) :
  from' = (k + from)%nat -> below' = (k + below)%nat ->
  (forall i, (from <= i < below)%nat -> term i = term' (k + i)%nat) ->
  Σ from below term = Σ from' below' term'.
Proof.
  intros -> -> same. rewrite !Σ_as_sum. replace (k + below - (k + from))%nat with (below - from)%nat by lia.
  apply sum_ext. intros. rewrite <- Nat.add_assoc. apply same. lia.
Qed.

Lemma Π_shift k from below from' (factor factor' : nat -> R) :
  from' = (k + from)%nat -> (from <= below)%nat ->
  (forall i, (from <= i < below)%nat -> factor i = factor' (k + i)%nat) ->
  Π from below factor = Π from' (k + below) factor'.
Proof.
  intros ->. induction 1 as [|below range IH]; intros same; [now rewrite !Π_none|].
  rewrite Nat.add_succ_r, !Π_last, IH, same; auto with zarith.
Qed.
