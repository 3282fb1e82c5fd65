(** Both printed algorithms trace the closed-form run.

    Algorithm 1 computes the slack itself. Algorithm 2 computes it divided by
    F(t0), by equation (6), as the slack of the latest clear step was 0. *)

From Coq Require Import Arith Reals Lra Lia List FunctionalExtensionality.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Steps Loop Discriminants.
Open Scope R_scope.

Lemma sum_over_row w p b : (fst p < b)%nat -> sum b (fun s => w s * row p s) = up_to w p.
Proof.
  unfold up_to, row. induction 1 as [|b below IH]; cbn [sum]; [|rewrite IH; compare_indices; ring].
  rewrite (sum_ext _ _ w); intros; compare_indices; ring.
Qed.

Section Printed.
Variables (α β : R) (f : nat -> R).

(** * H, when a row is added *)

Definition traded_before (x : Rule R) (b : nat) : R := sum b (traded f x).

Lemma H_of_row x b p : (fst p < b)%nat -> (forall s, x s b = row p s) ->
  H α β f b x = slack α β f b (traded_before x b) p /\
  traded_before x (S b) = traded_before x b + up_to f p.
Proof.
  intros below last. unfold slack, traded_before. rewrite H_collected, <- !(sum_over_row _ p b below).
  split; [do 2 f_equal | cbn [sum]; f_equal]; apply sum_ext; intros; now rewrite last.
Qed.

Lemma earlier_trade x b p c : (c <= b)%nat -> traded_before (with_row x b p) c = traded_before x c.
Proof. intros. do 2 (apply sum_ext; intros). now rewrite with_row_elsewhere by lia. Qed.

Lemma earlier_H x b p c : (c < b)%nat -> H α β f c (with_row x b p) = H α β f c x.
Proof.
  intros. rewrite !H_collected. f_equal. f_equal; [|f_equal; apply earlier_trade; lia].
  apply sum_ext. intros. now rewrite with_row_elsewhere by lia.
Qed.

Lemma H_with_row x b p : (fst p < b)%nat ->
  H α β f b (with_row x b p) = slack α β f b (traded_before x b) p /\
  traded_before (with_row x b p) (S b) = traded_before x b + up_to f p.
Proof. intros. rewrite <- (earlier_trade x b p b) by lia. auto using H_of_row, with_row_at. Qed.

Hypothesis (α_nonneg : α >= 0) (seller : Seller f).

(** * Algorithm 1 *)

Lemma algorithm_1_traces n : Trace α β f 0 0 n (algorithm_1 α β f n).
Proof.
  apply (greedy_traces α β f 0 α_nonneg seller _ _ (fun x _ _ b _ Q => Q = traded_before x (S b)))
    with (b := 0%nat) (y := 0) (Q := 0).
  - intros x _ _ b t Q _ ->. exists 1. split; [lra|]. intros t' y [_ below]. cbn [Nat.add].
    destruct (H_with_row x (S b) (t', y) below) as [-> ->]. repeat split. ring.
  - reflexivity.
  - constructor.
  - intros s. unfold row. compare_indices.
  - unfold traded_before, traded. simpl. ring.
Qed.

(** * Algorithm 2, from a state whose threshold is k *)

Variable k : nat.

(** The loop's rule x is the part from k on of a rule X, to which equation (6)
    applies. X may lack the rows before b0, and so trade less than Q. *)
Record Since_clear (X x : Rule R) (t0 b0 b t : nat) (Q : R) : Prop := {
  in_order : (t0 < b0 <= b /\ t0 <= t)%nat;
  shifted : forall s c, (b0 <= c <= b)%nat -> x s c = X (k + s)%nat (k + c)%nat;
  no_loss : forall s c, (c <= s)%nat -> X s c = 0;
  zeros_above : forall s, (k + t0 < s)%nat -> X s (k + b0)%nat = 0;
  ones_below : forall s c, (s < k + t0 /\ k + b0 <= c <= k + b)%nat -> X s c = 1;
  was_clear : H α β f (k + b0) X = α * (Q - traded_before X (S (k + b)))
}.
Arguments in_order {X x t0 b0 b t Q}.
Arguments shifted {X x t0 b0 b t Q}.
Arguments was_clear {X x t0 b0 b t Q}.

Lemma since_clear_starts x b t y Q : (t < b)%nat -> slack α β f (k + b) Q ((k + t)%nat, y) = 0 ->
  exists X, Since_clear X (with_row x b (t, y)) t b b t (Q + up_to f ((k + t)%nat, y)).
Proof.
  intros below clear. exists (with_row no_trade (k + b) ((k + t)%nat, y)).
  split; [lia | intros; unfold with_row, row; compare_indices .. |].
  destruct (H_with_row no_trade (k + b) ((k + t)%nat, y)) as [-> ->]; [simpl; lia|].
  unfold slack in *. lra.
Qed.

Lemma since_clear_continues X x t0 b0 b t Q t' y : Since_clear X x t0 b0 b t Q -> (t <= t' < S b)%nat ->
  Since_clear (with_row X (S (k + b)) ((k + t')%nat, y)) (with_row x (S b) (t', y))
              t0 b0 (S b) t' (Q + up_to f ((k + t')%nat, y)).
Proof.
  intros [order same lossless zeros ones clear] range.
  split; [lia | intros; unfold with_row, row; compare_indices; auto with zarith .. |].
  rewrite earlier_H, clear, Nat.add_succ_r by lia.
  destruct (H_with_row X (S (k + b)) ((k + t')%nat, y)) as [_ ->]; [simpl; lia | ring].
Qed.

Lemma H_hat_faithful r n : (forall s, (s < n)%nat -> r s = ratio_of f (k + s)) ->
  Faithful α β f k (H_hat α β r) (fun x t0 b0 b t Q => exists X, Since_clear X x t0 b0 b t Q) n.
Proof.
  intros ratios x t0 b0 b t Q inside [X since]. pose proof (mass_below_pos f (k + t0) seller).
  exists (/ sum (S (k + t0)) f). split; [now apply Rinv_0_lt_compat|]. intros t' y range. cbv zeta.
  pose proof (since_clear_continues _ _ _ _ _ _ _ t' y since range) as since'.
  split; [|split; [eauto | apply since_clear_starts; lia]].
  pose proof (in_order since).
  erewrite (H_hat_shift α β k r (ratio_of f)); [| lia | auto with zarith | exact (shifted since')].
  rewrite equation_6_holds, Σ_from_0, Nat.add_1_r, Nat.add_succ_r
    by (assumption || apply since' || lia).
  destruct (H_with_row X (S (k + b)) ((k + t')%nat, y)) as [-> _]; [simpl; lia|].
  rewrite earlier_H, (was_clear since) by lia. unfold slack. field. lra.
Qed.

(** The step b of the run ends at p with H(b) = 0. *)
Definition Clear_at (b : nat) (p : Position) : Prop :=
  exists Q, Run α β f b p (Q + up_to f p) /\ slack α β f b Q p = 0.

Lemma algorithm_2_traces ω further :
  let b0 := length (ratios ω) in
  (0 < b0)%nat -> Clear_at (k + b0) (k, probability ω) ->
  (forall s, (s < b0 + length further)%nat -> entry (ratios ω ++ further) s = ratio_of f (k + s)) ->
  Trace α β f k (k + b0) (length further) (algorithm_2 α β ω further).
Proof.
  intros b0 nonempty (Q & run & clear) same. unfold algorithm_2. fold b0. rewrite Nat.add_1_r.
  replace (set no_trade 0 b0 (probability ω)) with (with_row no_trade b0 (0%nat, probability ω))
    by (extensionality s; extensionality c; unfold set, with_row, row; compare_indices).
  rewrite <- (Nat.add_0_r k) in run at 2 3. rewrite <- (Nat.add_0_r k) in clear at 2.
  eapply greedy_traces; eauto using H_hat_faithful, with_row_at. now apply since_clear_starts.
Qed.

End Printed.
