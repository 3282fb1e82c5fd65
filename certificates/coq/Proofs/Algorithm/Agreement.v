(** The two algorithms agree, because both trace the closed-form run, and a
    step of that run has only one outcome. *)

From Coq Require Import Arith Reals Lra Lia List Bool.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Lengths.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Steps Ratios Loop Printed Outputs.
Import ListNotations.
Open Scope R_scope.

Section Agreement.
Variables (α β : R) (f : nat -> R).

Lemma descriptions_agree {k b Q p step step'} :
  Describes α β f 0 b Q p step -> Describes α β f k b Q p step' -> Same_step k step step'.
Proof.
  intros one other. destruct (position step) as [[t y]|] eqn:ends, (position step') as [[t' y']|] eqn:ends'.
  - (* Both succeed. A copy has a slack of at least 0, and a search a negative one. *)
    pose proof (move_unique (proj1 (described_move one ends)) (proj1 (described_move other ends')))
      as [= -> ->].
    destruct step, step'; try discriminate; injection ends as -> ->; injection ends' as -> ->.
    + repeat split. apply eq_true_iff_eq. cbn [is_clear]. rewrite !equal_iff. simpl in *. tauto.
    + destruct one as (_ & feasible & _), other as [[] _]. lra.
    + destruct other as (_ & feasible & _), one as [[] _]. lra.
    + now repeat split.
  - destruct (described_move one ends) as [moves _].
    now destruct (described_failure other ends') as [? []%(move_excludes_failure moves)].
  - destruct (described_move other ends') as [moves _].
    now destruct (described_failure one ends) as [? []%(move_excludes_failure moves)].
  - (* Both fail, at the same threshold. It is b exactly if the thresholds are exhausted. *)
    pose proof (failure_unique α β f b Q p) as unique.
    destruct step as [| |t|], step' as [| |t'|]; try discriminate; simpl in *.
    + apply unique; tauto.
    + enough (t = b) by lia. apply unique; tauto.
    + enough (k + t' = b)%nat by lia. apply unique; tauto.
    + trivial.
Qed.

Lemma traces_agree k b n steps : Trace α β f 0 b n steps ->
  forall steps', Trace α β f k b n steps' -> Forall2 (Same_step k) steps steps'.
Proof.
  induction 1 as [b | b n p Q step run one ends | b n p Q step t y later run one ends _ IH];
    inversion 1 as [| ? ? p' Q' step' run' other ends'
                    | ? ? p' Q' step' t' y' later' run' other ends' trace'];
    [constructor|..].
  all: destruct (run_unique run run') as [<- <-].
  all: pose proof (descriptions_agree one other) as same.
  1, 4: now auto.
  all: now destruct step, step'.
Qed.

Lemma trace_skip m n p Q : forall b steps, Trace α β f 0 b (m + n) steps -> Run α β f (b + m) p Q ->
  Trace α β f 0 (b + m) n (skipn m steps).
Proof.
  induction m as [|m IH]; intros b steps trace longer; [now rewrite Nat.add_0_r|].
  inversion trace as [| ? ? p' Q' step run described failed |].
  - destruct (described_failure described failed) as [t fails].
    exfalso. revert longer. apply (failure_is_final run fails). lia.
  - rewrite Nat.add_succ_r in *. now apply (IH (S b)).
Qed.

Lemma entry_of_ratios from n s :
  (s < n)%nat -> entry (map (ratio_of f) (seq from n)) s = ratio_of f (from + s).
Proof.
  intros inside. unfold entry.
  rewrite (nth_indep _ _ (ratio_of f 0)) by now rewrite length_of_map, length_of_seq.
  now rewrite map_nth, seq_nth.
Qed.

Lemma agree_after_clear_step b0 n t0 y : α >= 0 -> Seller f -> (0 < b0)%nat -> Clear_at α β f b0 (t0, y) ->
  Forall2 (Same_step t0) (skipn b0 (algorithm_1 α β f (b0 + n)))
    (algorithm_2 α β {| probability := y; ratios := map (ratio_of f) (seq t0 (b0 - t0)) |}
                 (map (ratio_of f) (seq b0 n))).
Proof.
  intros α_nonneg seller started clear. pose proof clear as (Q & run & _).
  destruct (run_proper run) as [_ range]. cbn [fst] in range.
  apply (traces_agree t0 b0 n).
  - eapply (trace_skip b0 n _ _ 0); [now apply algorithm_1_traces | exact run].
  - set (ω := {| probability := y |}). set (further := map _ (seq b0 n)).
    pose proof (algorithm_2_traces α β f α_nonneg seller t0 ω further) as traces.
    assert (count : (t0 + (b0 - t0))%nat = b0) by lia.
    cbn [ω ratios probability] in traces. unfold further in traces.
    rewrite !length_of_map, !length_of_seq, count in traces. apply traces; [lia | assumption |].
    intros s inside. rewrite <- count at 2. rewrite <- map_app, <- seq_app. now apply entry_of_ratios.
Qed.

End Agreement.

Arguments descriptions_agree {α β f k b Q p step step'}.

Lemma claim_1_holds : Claim_1.
Proof.
  intros α β f b0 n t0 y α_nonneg _ seller step clear ends.
  apply agree_after_clear_step; [assumption | assumption | destruct b0; [discriminate | lia] |].
  pose proof (algorithm_1_traces α β f α_nonneg seller b0) as trace.
  now apply (trace_last_clear α β f 0 0 b0 _ t0 y trace Fail_exhausted).
Qed.

Lemma algorithms_agree_holds : Algorithms_agree.
Proof.
  intros α β f n α_nonneg β_range seller.
  pose proof (agree_after_clear_step α β f 1 n 0 _ α_nonneg seller Nat.lt_0_1
                (base_state_is_clear α β f α_nonneg β_range seller)) as later_steps.
  cbn [Nat.sub seq map] in later_steps. rewrite first_ratio in later_steps by assumption.
  (* The first step of Algorithm 1 is the one that reaches the base state. *)
  assert (first : Describes α β f 0 1 0 (0%nat, 0) (Clear 0 (β / (1 + α)) 0 0))
    by (split; [now apply first_step | ring]).
  pose proof (algorithm_1_traces α β f α_nonneg seller (1 + n)) as trace.
  assert (exists step later, algorithm_1 α β f (1 + n) = step :: later /\
                             Describes α β f 0 1 0 (0%nat, 0) step)
    as (step & later & steps & described).
  { inversion trace as [| ? ? p Q ? run | ? ? p Q ? ? ? ? run]; inversion run; subst; eauto. }
  pose proof (descriptions_agree described first) as same.
  destruct step as [| t y c0 c1 | |]; try contradiction. destruct same as (-> & -> & _).
  exists c0, c1, later. now rewrite steps in *.
Qed.
