(** The printed loop takes the steps of the closed-form run.

    This holds for any discriminant that is a positive multiple of the slack.
    The loop may count types and buyer values from some k on, as Algorithm 2
    does when it starts from a state: its index i stands for k + i. *)

From Coq Require Import Arith Reals Lra Lia List Bool FunctionalExtensionality.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Steps Ratios.
Import ListNotations.
Open Scope R_scope.

(** * Rows *)

Definition row (p : Position) (s : nat) : R := if s <? fst p then 1 else if s =? fst p then snd p else 0.

Definition with_row (x : Rule R) (b : nat) (p : Position) : Rule R :=
  fun s c => if c =? b then row p s else x s c.

(** Decides each test on indices in the goal, and closes the cases that are impossible or trivial. *)
Ltac compare_indices :=
  cbn [fst snd];
  repeat match goal with
  | |- context [Nat.eqb ?m ?n] => destruct (Nat.eqb_spec m n); try lia
  | |- context [Nat.ltb ?m ?n] => destruct (Nat.ltb_spec m n); try lia
  end; try reflexivity.

Lemma with_row_at x b p s : with_row x b p s b = row p s.
Proof. unfold with_row. now rewrite Nat.eqb_refl. Qed.

Lemma with_row_elsewhere x b p s c : c <> b -> with_row x b p s c = x s c.
Proof. intros. unfold with_row. compare_indices. Qed.

Lemma row_at_threshold t y : row (t, y) t = y.
Proof. unfold row. compare_indices. Qed.

Lemma set_threshold x b t y y' : set (with_row x b (t, y)) t b y' = with_row x b (t, y').
Proof. extensionality s. extensionality c. unfold set, with_row, row. compare_indices. Qed.

Lemma next_threshold x b t : with_row x b (t, 1) = with_row x b (S t, 0).
Proof. extensionality s. extensionality c. unfold with_row, row. compare_indices. Qed.

Lemma copy_last_row {x b p} : (forall s, x s b = row p s) -> copy_row x (S b) = with_row x (S b) p.
Proof.
  intros last. extensionality s. extensionality c. unfold copy_row. simpl (S b - 1)%nat.
  now rewrite Nat.sub_0_r, last.
Qed.

(** If the value at 0 is negative, the printed test finds a root in (0, 1] exactly when the value at 1 is
    not negative. *)
Lemma root_test (c0 c1 : R) : c0 < 0 ->
  BoolSpec (c0 + c1 >= 0) (c0 + c1 < 0)
    (negb (at_most c1 0 && at_most 0 c1) && negb (at_most ((0 - c0) / c1) 0) && at_most ((0 - c0) / c1) 1).
Proof.
  intros negative. destruct (equal_spec c1 0); [constructor; lra|].
  set (y := (0 - c0) / c1). assert (y * c1 = - c0) by (unfold y; now field).
  destruct (at_most_spec y 0), (at_most_spec y 1); constructor; nra.
Qed.

Section Loop.
Variables (α β : R) (f : nat -> R) (k : nat).

(** * What a list of steps says of the run *)

(** The step says what the buyer value b does after the row p and the total Q. *)
Definition Describes (b : nat) (Q : R) (p : Position) (step : Step R) : Prop :=
  match step with
  | Copy t y value => p = ((k + t)%nat, y) /\ slack α β f b Q p >= 0 /\ (value = 0 <-> slack α β f b Q p = 0)
  | Clear t y c0 c1 => Solves α β f b Q p ((k + t)%nat, y) /\ c0 + c1 * y = 0
  | Fail_virtual t => Fails α β f b Q p (k + t) /\ (k + t < b)%nat
  | Fail_exhausted => Fails α β f b Q p b
  end.

(** `Trace b n steps`: these are the n steps after step b, or as many as lead to a failure. *)
Inductive Trace : nat -> nat -> list (Step R) -> Prop :=
  | trace_end b : Trace b 0 []
  | trace_failure b n p Q step : Run α β f b p Q -> Describes (S b) Q p step -> position step = None ->
      Trace b (S n) [step]
  | trace_success b n p Q step t y later : Run α β f b p Q -> Describes (S b) Q p step ->
      position step = Some (t, y) -> Trace (S b) n later -> Trace b (S n) (step :: later).

Lemma described_move {b Q p step t y} : Describes b Q p step -> position step = Some (t, y) ->
  Moves α β f b Q p ((k + t)%nat, y) /\ (is_clear step = true -> slack α β f b Q ((k + t)%nat, y) = 0).
Proof.
  destruct step; intros described [= -> ->].
  - destruct described as (-> & feasible & zero). split; [now left|]. intros clear%equal_iff. tauto.
  - destruct described as [solves _]. split; [now right | intros _; apply solves].
Qed.

Lemma described_failure {b Q p step} :
  Describes b Q p step -> position step = None -> exists t, Fails α β f b Q p t.
Proof. destruct step; try discriminate; simpl; intros described _; eexists; apply described. Qed.

(** * The inner loop *)

Hypothesis (α_nonneg : α >= 0) (seller : Seller f).
Variable r : nat -> Ratio R.

Lemma search_described H_b scale x b Q p : scale > 0 ->
  (forall s, (s < b)%nat -> r s = ratio_of f (k + s)) ->
  (forall t y, (fst p <= k + t < k + b)%nat ->
     H_b (with_row x b (t, y)) = scale * slack α β f (k + b) Q ((k + t)%nat, y)) ->
  forall left t y, (t + left = b)%nat -> Reaches α β f (k + b) Q p (k + t) ->
  let result := search α r H_b b (with_row x b (t, y)) (seq t left) in
  Describes (k + b) Q p (fst result) /\
  forall p', position (fst result) = Some p' -> snd result = with_row x b p'.
Proof.
  intros scale_pos ratios multiple. induction left as [|left IH]; intros t y count reaches.
  { split; [|discriminate]. replace t with b in * by lia. apply reaches_failure; auto. intros []. lia. }
  cbn [seq search]. on_reals. rewrite !set_threshold.
  destruct (test_on_φ α f r k b t) as [refused | allowed]; [auto with zarith.. | |].
  { split; [split; [apply reaches_failure|] | discriminate]; auto; lia. }
  pose proof (reached_is_later reaches). pose proof (no_root_yet reaches).
  rewrite !multiple by lia.
  set (at_0 := slack α β f (k + b) Q ((k + t)%nat, 0)) in *.
  pose proof (slack_affine α β f (k + b) Q (k + t) 1) as at_1. fold at_0 in at_1.
  destruct (root_test (scale * at_0) (scale * slack α β f (k + b) Q ((k + t)%nat, 1) - scale * at_0))
    as [root | no_root]; [nra | |].
  - (* Both coefficients carry the scale, so their quotient, the root, does not. *)
    assert (full : slack α β f (k + b) Q ((k + t)%nat, 1) >= 0) by nra. cbn [fst snd position Describes].
    split; [|now intros p' [= <-]]. split; [|field; nra].
    replace (_ / _) with (- at_0 / γ α f (k + b) (k + t)) by (rewrite at_1; field; nra).
    apply reaches_root; auto. lia.
  - rewrite next_threshold. apply IH; [lia|]. rewrite Nat.add_succ_r. apply reaches_next; auto. nra.
Qed.

(** * The outer loop

    `Memory x t0 b0 b t Q` is what the discriminant needs of the loop's variables after step b. *)

Variables (discriminant : nat -> nat -> nat -> Rule R -> R).
Variable Memory : Rule R -> nat -> nat -> nat -> nat -> R -> Prop.

Definition Faithful (last : nat) : Prop :=
  forall x t0 b0 b t Q, (b < last)%nat -> Memory x t0 b0 b t Q -> exists scale, scale > 0 /\
  forall t' y, (t <= t' < S b)%nat ->
    let x' := with_row x (S b) (t', y) in
    let value := slack α β f (k + S b) Q ((k + t')%nat, y) in
    let Q' := Q + up_to f ((k + t')%nat, y) in
    discriminant t0 b0 (S b) x' = scale * value /\
    Memory x' t0 b0 (S b) t' Q' /\ (value = 0 -> Memory x' t' (S b) (S b) t' Q').

Lemma greedy_traces n x t0 b0 b t y Q : Faithful (b + n) ->
  (forall s, (s < b + n)%nat -> r s = ratio_of f (k + s)) ->
  Run α β f (k + b) ((k + t)%nat, y) Q -> (forall s, x s b = row (t, y) s) -> Memory x t0 b0 b t Q ->
  Trace (k + b) n (greedy α r discriminant x t t0 b0 (seq (S b) n)).
Proof.
  revert x t0 b0 b t y Q.
  induction n as [|n IH]; intros x t0 b0 b t y Q faithful ratios run last memory; [constructor|].
  destruct (faithful x t0 b0 b t Q) as (scale & scale_pos & next); [lia | assumption |]. cbv zeta in next.
  destruct (run_proper run) as [_ range]. cbn [fst] in range.
  cbn [seq greedy]. rewrite (copy_last_row last). set (result := if _ : bool then _ else _).
  (* The first step is a copy or a search, and in either case it describes the run. *)
  assert (described : Describes (k + S b) Q ((k + t)%nat, y) (fst result) /\
                      forall p', position (fst result) = Some p' -> snd result = with_row x (S b) p').
  { unfold result. destruct (next t y) as [-> _]; [lia|]. on_reals.
    destruct (at_most_spec 0 (scale * slack α β f (k + S b) Q ((k + t)%nat, y))).
    - rewrite with_row_at, row_at_threshold. split; [repeat split; nra | now intros p' [= <-]].
    - apply (search_described _ scale); [assumption | auto with zarith | | lia |].
      + cbn [fst]. intros. apply next. lia.
      + rewrite Nat.add_succ_r in *. apply (run_reaches _ _ _ α_nonneg seller _ _ _ run). nra. }
  destruct result as [step x'], described as [described new_rule]. cbn [fst snd] in described, new_rule.
  rewrite Nat.add_succ_r in described, next.
  destruct (position step) as [[t' y']|] eqn:ends; [|econstructor 2; eassumption].
  (* The later steps start from the new row. *)
  apply (trace_success _ _ _ _ _ t' y' _ run described ends). rewrite (new_rule _ eq_refl).
  destruct (described_move described ends) as [moves clear].
  pose proof (run_step run moves) as run'.
  destruct (next t' y') as (_ & memory' & memory_if_clear).
  { destruct (run_proper run') as [_ ?]. pose proof (no_later_threshold (move_rises moves)).
    cbn [fst] in *. lia. }
  rewrite <- Nat.add_succ_r in run' |- *. rewrite Nat.add_succ_r in faithful.
  destruct (is_clear step); eapply IH; eauto using with_row_at with zarith.
Qed.

End Loop.

Arguments described_move {α β f k b Q p step t y}.
Arguments described_failure {α β f k b Q p step}.
