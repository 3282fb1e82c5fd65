(** One step of the closed-form run: it succeeds in one way or fails in one way.

    The search goes up from the last threshold, and stops at the first one that
    it does not pass over. If that threshold is allowed, the slack has a root
    there. If not, the step fails. Nothing here needs regularity. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import Positions.
Open Scope R_scope.

Section Steps.
Variables (α β : R) (f : nat -> R).
Local Notation "'slack'" := (slack α β f).
Local Notation "'Allowed'" := (Allowed α f).
Local Notation "'Passes'" := (Passes α β f).
Local Notation "'Solves'" := (Solves α β f).
Local Notation "'Moves'" := (Moves α β f).
Local Notation "'Run'" := (Run α β f).

(** Step b cannot copy the row p, and its search reaches the threshold t, which is not allowed. *)
Record Fails (b : nat) (Q : R) (p : Position) (t : nat) : Prop := {
  failing_cannot_copy : slack b Q p < 0;
  failing_passes_over : Passes b Q (fst p) t;
  fails_in_range : (fst p <= t <= b)%nat;
  not_allowed : ~ Allowed b t
}.

Lemma slack_affine b Q t y : slack b Q (t, y) = slack b Q (t, 0) + y * γ α f b t.
Proof. unfold Positions.slack, up_to; simpl; ring. Qed.

Lemma slack_next_threshold b Q t : slack b Q (S t, 0) = slack b Q (t, 1).
Proof. unfold Positions.slack. now rewrite up_to_next. Qed.

Lemma passes_none b Q t : Passes b Q t t.
Proof. intros s impossible. lia. Qed.

Lemma passes_one_more b Q from t :
  Passes b Q from t -> Allowed b t -> slack b Q (t, 1) < 0 -> Passes b Q from (S t).
Proof.
  intros passes allowed negative s range. destruct (Nat.eq_dec s t) as [->|]; [auto | apply passes; lia].
Qed.

(** * What a step does *)

Lemma move_feasible b Q p p' : Moves b Q p p' -> slack b Q p' >= 0.
Proof. intros [[feasible ->] | []]; lra. Qed.

Lemma move_rises {b Q p p'} : Moves b Q p p' -> No_later p p'.
Proof.
  intros [[_ ->] | solves]; [apply no_later_refl|]. pose proof (stops_in_range solves).
  destruct (Nat.eq_dec (fst p) (fst p')) as [same|]; [right; [assumption|] | left; lia].
  pose proof (cannot_copy solves) as negative. pose proof (is_root solves) as root.
  pose proof (stops_rising solves). destruct p as [t y], p' as [t' y']; simpl in *. subst t'.
  rewrite slack_affine in negative, root. nra.
Qed.

(** * A step has only one outcome *)

(** A search that starts at the threshold `from` passes over those below t, and not over t. *)
Record Stops (b : nat) (Q : R) (from t : nat) : Prop := {
  stop_is_later : (from <= t)%nat;
  passed_earlier : Passes b Q from t;
  not_passed : ~ (Allowed b t /\ slack b Q (t, 1) < 0)
}.

Lemma stops_unique {b Q from t t'} : Stops b Q from t -> Stops b Q from t' -> t = t'.
Proof.
  assert (no_further : forall s s', Stops b Q from s -> Stops b Q from s' -> (s' <= s)%nat).
  { intros s s' one other. apply Nat.nlt_ge. intros further. apply (not_passed _ _ _ _ one), other.
    split; [apply one | assumption]. }
  auto using Nat.le_antisymm.
Qed.

Lemma solves_stops {b Q p p'} : Solves b Q p p' -> Stops b Q (fst p) (fst p').
Proof.
  intros solves. split; [apply solves .. |]. intros [_ negative].
  pose proof (is_root solves) as root. pose proof (stops_rising solves).
  assert (snd p' <= 1) by apply solves. destruct p' as [t y]; simpl in *.
  rewrite slack_affine in negative, root. nra.
Qed.

Lemma fails_stops {b Q p t} : Fails b Q p t -> Stops b Q (fst p) t.
Proof. intros []. split; tauto. Qed.

Lemma move_unique {b Q p p1 p2} : Moves b Q p p1 -> Moves b Q p p2 -> p1 = p2.
Proof.
  intros [[feasible1 ->] | solves1] [[feasible2 ->] | solves2];
    [reflexivity | destruct solves2; lra | destruct solves1; lra |].
  pose proof (stops_unique (solves_stops solves1) (solves_stops solves2)) as same.
  pose proof (is_root solves1) as root1. pose proof (is_root solves2) as root2.
  pose proof (stops_rising solves1). destruct p1 as [t y1], p2 as [t2 y2].
  simpl in *. subst t2. rewrite slack_affine in root1, root2. f_equal. nra.
Qed.

Lemma failure_unique b Q p t t' : Fails b Q p t -> Fails b Q p t' -> t = t'.
Proof. eauto using stops_unique, fails_stops. Qed.

Lemma move_excludes_failure {b Q p p' t} : Moves b Q p p' -> ~ Fails b Q p t.
Proof.
  intros [[feasible _] | solves] fails; [destruct fails; lra|].
  apply (not_allowed _ _ _ _ fails).
  rewrite (stops_unique (fails_stops fails) (solves_stops solves)).
  destruct solves. split; [lia | now right].
Qed.

(** * A step has an outcome *)

(** The search has come as far as the threshold t, and has not found a root. *)
Record Reaches (b : nat) (Q : R) (p : Position) (t : nat) : Prop := {
  had_to_search : slack b Q p < 0;
  reached_is_later : (fst p <= t)%nat;
  passed_so_far : Passes b Q (fst p) t;
  no_root_yet : slack b Q (t, 0) < 0
}.

Lemma reaches_next b Q p t :
  Reaches b Q p t -> Allowed b t -> slack b Q (t, 1) < 0 -> Reaches b Q p (S t).
Proof. intros [] allowed full. split; rewrite ?slack_next_threshold; auto using passes_one_more. Qed.

Lemma reaches_root b Q p t : Reaches b Q p t -> (t < b)%nat -> slack b Q (t, 1) >= 0 ->
  Solves b Q p (t, - slack b Q (t, 0) / γ α f b t).
Proof.
  intros [] below full. rewrite slack_affine in full.
  set (y := - slack b Q (t, 0) / γ α f b t).
  assert (rising : γ α f b t > 0) by lra.
  assert (root : y * γ α f b t = - slack b Q (t, 0)) by (unfold y; field; lra).
  split; simpl; auto; [nra | rewrite slack_affine; lra].
Qed.

Lemma reaches_failure b Q p t : Reaches b Q p t -> (t <= b)%nat -> ~ Allowed b t -> Fails b Q p t.
Proof. intros []. now split. Qed.

Lemma search_ends b Q p t : Reaches b Q p t -> (t <= b)%nat ->
  (exists p', Solves b Q p p') \/ exists t', Fails b Q p t'.
Proof.
  remember (b - t)%nat as left eqn:count. revert t count.
  induction left as [|left IH]; intros t count reaches range.
  - right. exists t. apply reaches_failure; auto. intros []. lia.
  - assert (Allowed b t \/ ~ Allowed b t) as [allowed | refused].
    { assert (t < b)%nat by lia. assert ((α = 0 \/ γ α f b t > 0) \/ ~ (α = 0 \/ γ α f b t > 0)) by lra.
      unfold Positions.Allowed. tauto. }
    + destruct (Rlt_or_le (slack b Q (t, 1)) 0).
      * apply (IH (S t)); auto using reaches_next; lia.
      * left. eexists. apply (reaches_root b Q p t); [assumption | lia | lra].
    + right. eauto using reaches_failure.
Qed.

(** * Runs *)

Lemma run_last_step {b p' Q'} :
  Run (S b) p' Q' -> exists p Q, Run b p Q /\ Moves (S b) Q p p' /\ Q' = Q + up_to f p'.
Proof. inversion 1; eauto. Qed.

Lemma run_proper {b p Q} : Run b p Q -> Proper_position p /\ (fst p <= b - 1)%nat.
Proof.
  unfold Proper_position.
  induction 1 as [|b p Q p' _ [] [[_ ->] | []]]; [simpl|..]; (split; [lra | lia]).
Qed.

Lemma run_earlier b n p Q : Run n p Q -> (b <= n)%nat -> exists p' Q', Run b p' Q'.
Proof.
  intros run earlier. revert p Q run. induction earlier as [|n _ IH]; intros p Q run; [eauto|].
  destruct (run_last_step run) as (p' & Q' & before & _). eauto.
Qed.

Lemma run_unique {b p Q p' Q'} : Run b p Q -> Run b p' Q' -> p = p' /\ Q = Q'.
Proof.
  intros run. revert p' Q'. induction run as [|b p0 Q0 p _ IH moves]; intros p' Q' run'.
  - now inversion run'.
  - destruct (run_last_step run') as (p0' & Q0' & before & moves' & ->).
    destruct (IH _ _ before) as [<- <-]. now rewrite (move_unique moves moves').
Qed.

Hypothesis (α_nonneg : α >= 0) (seller : Seller f).

Lemma allowed_γ_nonneg b s : Allowed b s -> 0 <= γ α f b s.
Proof.
  intros [below [-> | rising]]; [|lra]. apply lt_INR in below. pose proof (mass_nonneg f s seller).
  unfold γ. nra.
Qed.

Lemma γ_rises b s : γ α f b s <= γ α f (S b) s.
Proof. rewrite γ_next. pose proof (mass_nonneg f s seller). nra. Qed.

Lemma allowed_later b s : Allowed b s -> Allowed (S b) s.
Proof. intros [below test]. pose proof (γ_rises b s). split; [lia | lra]. Qed.

Lemma move_allowed {b Q p p'} : Moves b Q p p' ->
  (forall s, (s <= fst p)%nat -> Allowed b s) -> forall s, (s <= fst p')%nat -> Allowed b s.
Proof.
  intros [[_ ->] | solves] allowed s reached; [auto|].
  destruct (Nat.le_gt_cases s (fst p)); [auto|].
  destruct (Nat.eq_dec s (fst p')) as [->|]; [|apply (passes_over solves); lia].
  pose proof (stops_in_range solves). split; [lia | right; apply (stops_rising solves)].
Qed.

(** The thresholds that a run has reached stay allowed, and the last of them has a positive γ. *)
Lemma run_allowed b p Q :
  Run b p Q -> γ α f (S b) (fst p) > 0 /\ forall s, (s <= fst p)%nat -> Allowed (S b) s.
Proof.
  induction 1 as [|b p Q p' _ [positive allowed] moves].
  - assert (γ α f 1 0 > 0) by (destruct seller; unfold γ; simpl; nra).
    split; [assumption|]. intros s ->%Nat.le_0_r. split; auto.
  - split; [|eauto using allowed_later, move_allowed].
    pose proof (γ_rises (S b) (fst p')). destruct moves as [[_ ->] | []]; lra.
Qed.

Lemma run_reaches b p Q : Run b p Q -> slack (S b) Q p < 0 -> Reaches (S b) Q p (fst p).
Proof.
  intros run negative. destruct (run_allowed _ _ _ run) as [rising _], (run_proper run) as [[] _].
  split; auto using passes_none.
  destruct p as [t y]. rewrite slack_affine in negative. simpl in *. nra.
Qed.

Lemma moves_or_fails b p Q : Run b p Q -> (exists p', Moves (S b) Q p p') \/ exists t, Fails (S b) Q p t.
Proof.
  intros run. destruct (Rlt_or_le (slack (S b) Q p) 0) as [negative | feasible].
  2: { left. exists p. left. split; [lra | reflexivity]. }
  destruct (run_proper run) as [_ range].
  destruct (search_ends _ _ _ _ (run_reaches _ _ _ run negative)) as [[p' solves] | fails];
    [lia | left; exists p'; now right | now right].
Qed.

(** Up to the threshold at which a search stops, the slack rises, and it is still negative there. *)
Lemma stops_negative b p Q t : Run b p Q -> slack (S b) Q p < 0 -> Stops (S b) Q (fst p) t ->
  slack (S b) Q (t, 0) < 0 /\ forall s, (s < t)%nat -> 0 <= γ α f (S b) s.
Proof.
  intros run negative stops.
  pose proof (stop_is_later _ _ _ _ stops) as range. pose proof (passed_earlier _ _ _ _ stops) as passes.
  clear stops. split.
  - destruct range as [|t range]; [apply (no_root_yet _ _ _ _ (run_reaches _ _ _ run negative))|].
    rewrite slack_next_threshold. apply passes. lia.
  - intros s below. apply allowed_γ_nonneg.
    destruct (Nat.le_gt_cases s (fst p)); [now apply (run_allowed _ _ _ run) | apply passes; lia].
Qed.

End Steps.

Arguments reached_is_later {α β f b Q p t}.
Arguments no_root_yet {α β f b Q p t}.
Arguments run_proper {α β f b p Q}.
Arguments run_unique {α β f b p Q p' Q'}.
Arguments run_last_step {α β f b p' Q'}.
Arguments move_rises {α β f b Q p p'}.
Arguments move_unique {α β f b Q p p1 p2}.
Arguments move_excludes_failure {α β f b Q p p' t}.
Arguments move_allowed {α β f b Q p p'}.

(** After its first step a run trades at its threshold, and that threshold has a positive γ. *)
Lemma run_started α β f b p Q : α >= 0 -> β > 0 -> Seller f ->
  Run α β f (S b) p Q -> snd p > 0 /\ γ α f (S b) (fst p) > 0.
Proof.
  intros α_nonneg β_pos seller. revert p Q.
  induction b as [|b IH]; intros p Q (p0 & Q0 & run & [[feasible ->] | []] & _)%run_last_step; try lra.
  - inversion run; subst. destruct seller. unfold slack, up_to, surplus in feasible. simpl in feasible. nra.
  - split; [apply (IH _ _ run) | apply (run_allowed _ _ _ α_nonneg seller _ _ _ run)].
Qed.
