(** Deleting r_1 never helps, at any β below the frontier.

    The long run is compared with the short one, which is one step earlier. Once the long run
    has left threshold 0, the short run's row always has a positive slack in it. So it succeeds
    and stops before that row. It then trades less, and so its lead does not fall. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums Algorithm.Positions Algorithm.Steps Algorithm.Least.
From ExactCheck.Proofs.Section5 Require Import Linear Stationary Lift.
Open Scope R_scope.

Section Comparison.
Variables (α β : R) (f : nat -> R).
Hypothesis α_positive : α > 0.
Hypothesis β_inside : 0 < β <= 1.
Hypothesis below_frontier : Below_frontier α β.
Hypothesis seller : Seller f.

Let first_mass : 0 < f 0%nat := proj1 seller.

(** The long run is at p and has traded Q in all; the short run is at p' and has traded Q'. *)
Record Behind (p : Position) (Q : R) (p' : Position) (Q' : R) : Prop := {
  short_is_past : Liftable f p';
  long_is_before : Before p (lift f p');
  lead_positive : 0 < lead α β f Q Q'
}.
Arguments short_is_past {p Q p' Q'}.
Arguments long_is_before {p Q p' Q'}.
Arguments lead_positive {p Q p' Q'}.

Hypothesis regular : Regular_masses α f.

Local Notation "'Long'" := (Run α β f).
Local Notation "'Short'" := (Run α β (short f)).
Local Notation "'x'" := (linear α β (cumulative f)).

(** The short run's next row is feasible for the long run's next step, which takes the least one. *)
Lemma stays_behind b p Q p' Q' next :
  Long (S b) p Q -> Short b p' Q' -> Moves α β (short f) (S b) Q' p' next ->
  Behind p Q next Q' -> exists p Q, Long (S (S b)) p Q /\ Behind p Q next (Q' + up_to (short f) next).
Proof.
  intros long short_run move behind. pose proof (short_is_past behind) as liftable.
  pose proof (long_is_before behind). pose proof (lead_positive behind).
  destruct (run_proper (run_step short_run move)) as [_ in_range].
  pose proof (lift_slack α β f α_positive seller (S b) Q Q' next liftable). apply move_feasible in move.
  destruct (step_is_least α β f (S b) p Q (lift f next)) as (new & long_move & still_before);
    auto using lift_proper; [lra | rewrite lift_threshold; lia | lra |].
  pose proof (run_step long long_move) as longer.
  exists new, (Q + up_to f new). split; [|split]; try assumption.
  (* The long run trades no more than the short one, so the lead does not fall. *)
  assert (up_to f new <= up_to (short f) next).
  { apply before_trades_less; try assumption. apply (run_proper longer). }
  unfold lead in *. nra.
Qed.

(** Where the long run must leave threshold 0, the truncation inequality gives it a lead. *)
Lemma falls_behind b y p' Q' next : Short b p' Q' -> Moves α β (short f) (S b) Q' p' next ->
  f 0%nat < x (S (S b)) -> Behind (0%nat, y) (sum (S (S b)) x) next Q'.
Proof.
  intros short_run move overflow. pose proof (run_step short_run move) as longer.
  assert (D_positive : 0 < truncation α β (cumulative f) (S b)).
  { apply truncation_positive; rewrite ?cumulative_start; auto using regular_crosses_once; lra. }
  unfold truncation in D_positive. rewrite <- short_linear, cumulative_start in D_positive.
  pose proof (trades_at_least_linear α β (short f) ltac:(lra) (short_seller f seller)) as at_least.
  destruct (at_least _ _ _ short_run) as [_ in_all], (at_least _ _ _ longer) as [last_row _].
  set (x' := linear α β (cumulative (short f))) in *.
  repeat split; try apply (run_proper longer).
  - (* D > 0 says that (b+1)·x'(b+1) > (b+2)·x(b+2) - f(0)/(1+α) > (b+1)·f(0). *)
    assert (0 < INR (S b)) by (apply lt_0_INR; lia). rewrite (S_INR (S b)) in D_positive.
    assert (0 < (1 + α) * (INR (S b) + 1) * (x (S (S b)) - f 0%nat)) by (apply Rmult_lt_0_compat; nra).
    apply Rlt_le_trans with (2 := last_row), (Rmult_lt_reg_l ((1 + α) * INR (S b))); nra.
  - apply before_by_threshold. rewrite lift_threshold. simpl. lia.
  - (* D is the lead that two runs at threshold 0 would have. *)
    pose proof (linear_balance α β (cumulative f) ltac:(lra) (S b)) as long_balance.
    pose proof (linear_balance α β (cumulative (short f)) ltac:(lra) b) as short_balance.
    rewrite (sum_first _ (cumulative f)), cumulative_start in long_balance.
    rewrite (sum_ext _ (cumulative (short f)) (fun m => cumulative f (S m))) in short_balance
      by (intros; apply short_mass_below).
    fold x' in short_balance. apply (Rmult_le_compat_l α) in in_all; unfold lead; lra.
Qed.

(** Either the long run can stay at threshold 0, or it succeeds and is behind the short run. *)
Theorem long_follows_short b p' Q' : Short b p' Q' ->
  x (S b) <= f 0%nat \/ exists p Q, Long (S b) p Q /\ Behind p Q p' Q'.
Proof.
  induction 1 as [|b p' Q' next short_run IH move].
  - left. pose proof (linear_next α β (cumulative f) ltac:(lra) 0) as first.
    rewrite cumulative_start in first. change (x 0) with 0 in first. change (INR 1) with 1 in first. nra.
  - destruct (Rle_lt_dec (x (S (S b))) (f 0%nat)) as [fits|overflow]; [now left | right].
    destruct IH as [fitted | (p & Q & long & behind)].
    + apply stays_at_zero in fitted; [|lra || assumption ..].
      eapply stays_behind; eauto using falls_behind.
    + apply (stays_behind b p Q p' Q' next); try assumption.
      destruct (run_proper (run_step short_run move)) as [proper _].
      apply move_rises in move. pose proof (short_is_past behind) as liftable.
      split; [split; [assumption|] | | exact (lead_positive behind)].
      * eapply Rlt_le_trans; [apply liftable | apply traded_grows; auto using short_seller; apply liftable].
      * now apply (before_trans (long_is_before behind)), lift_monotone.
Qed.

End Comparison.

Arguments long_is_before {α β f p Q p' Q'}.

(** * Induction on the length, over all regular sellers *)

(** The short seller is regular too. The bound on the traded mass passes from its run to the long one. *)
Theorem regular_run_succeeds α β b : α > 0 -> 0 < β <= 1 -> Below_frontier α β ->
  forall f, Seller f -> Regular_masses α f ->
  exists p Q, Run α β f b p Q /\ up_to f p < β * cumulative f b.
Proof.
  intros positive β_inside below. induction b as [|b IH]; intros f seller regular; pose proof (proj1 seller).
  { exists (0%nat, 0), 0. split; [constructor | unfold up_to, cumulative; simpl; nra]. }
  destruct (IH (short f)) as (p' & Q' & short_run & trades_less);
    [now apply short_seller | apply short_regular; auto; lra |].
  destruct (long_follows_short α β f positive β_inside below seller regular b p' Q' short_run)
    as [fits | (p & Q & long & behind)].
  - do 2 eexists. split; [apply stays_at_zero; auto; lra|].
    apply Rle_lt_trans with (linear α β (cumulative f) (S b)).
    + right. unfold up_to. cbn [fst snd sum]. field. lra.
    + apply linear_below; auto using cumulative_grows; try lra. now apply mass_below_pos.
  - exists p, Q. split; [assumption|]. unfold cumulative in *. rewrite short_mass_below in trades_less.
    apply Rle_lt_trans with (2 := trades_less), before_trades_less; try apply behind; [assumption|].
    apply (run_proper long).
Qed.

(** If row b has the slack 0, a copy of it has the slack q - β·F(b), where q is the mass that it trades.
    That is negative. *)
Theorem regular_run_cannot_copy α β f b p Q : α > 0 -> 0 < β <= 1 -> Below_frontier α β ->
  Seller f -> Regular_masses α f -> Run α β f b p Q -> slack α β f (S b) Q p < 0.
Proof.
  intros positive β_inside below seller regular. induction 1 as [|b p Q p' run IH move].
  { unfold slack, up_to, surplus. simpl. destruct seller. nra. }
  destruct (regular_run_succeeds α β (S b) positive β_inside below f seller regular)
    as (same & total & run' & trades_less).
  destruct (run_unique (run_step run move) run') as [<- _].
  destruct move as [[copies _] | root%is_root]; [lra|].
  rewrite slack_next, root. unfold cumulative in trades_less. lra.
Qed.
