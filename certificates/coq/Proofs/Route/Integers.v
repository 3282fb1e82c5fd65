(** If Algorithm 2 never fails at (α, β), every market on the integers has a rule with L >= β (FB - 1).

    Against a regular seller that rule is the algorithm's own, and nothing is lost. The repaired Lemma 4.4
    carries it to any seller with mass at 0, and the shift of Lemma 4.2 to all the others. *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Algorithm Program Route.
From ExactCheck.Proofs Require Import Lengths Sums.
From ExactCheck.Proofs.Algorithm Require Import Positions Steps Outputs Maximin.
From ExactCheck.Proofs.Market Require Import Rules Shift.
From ExactCheck.Proofs.Route Require Import Sellers IronedSeller.
Open Scope R_scope.

Definition Never_fails (α β : R) : Prop := forall rs, Regular α rs -> output α β rs <> None.

Section Integers.
Variables α β : R.
Hypotheses (α_nonneg : α >= 0) (β_range : 0 < β <= 1) (succeeds : Never_fails α β).

Lemma regular_seller_runs W f : Seller_up_to W f -> Regular_seller α f -> Runs_for_ever α β f.
Proof.
  intros seller regular b. set (rs := map (ratio_of f) (seq 1 (W + b))).
  assert (long : exists p Q, Run α β f (S W + b) p Q).
  { destruct (output α β rs) as [ω|] eqn:out; [|now apply succeeds in out; [|apply regular]].
    apply output_iff_ends_at in out as (t & y & ends & _). exists (t, y).
    replace (S W + b)%nat with (S (length rs)) by (unfold rs; now rewrite length_of_map, length_of_seq).
    apply ends_at_iff_run; try assumption.
    apply finite_seller; [apply (seller_masses _ seller); lia | apply seller | intros; apply seller; lia]. }
  induction (S W) as [|more IH]; [assumption|]. destruct long as (p' & Q' & run).
  destruct (run_last_step run) as (p & Q & shorter & _). eauto.
Qed.

(** Ironing lengthens the grid, so the market's own must have room for that. *)
Definition Served_from (W : nat) (f : nat -> R) : Prop :=
  forall V g, (W <= V)%nat -> Masses V g ->
  exists x, Interim_monotone (integers V f g) x /\
            L (integers V f g) α x >= β * (first_best (integers V f g) - 1).

Lemma served_with_mass_at_0 W f : Seller_up_to W f -> exists W', (W <= W')%nat /\ Served_from W' f.
Proof.
  intros seller.
  destruct (lemma_4_4_repaired_holds α W f α_nonneg seller)
    as (W' & f' & [longer seller' regular no_larger within_1]).
  exists W'. split; [assumption|]. intros V g inside buyers.
  destruct (greedy_rule_serves α β f' α_nonneg (up_to_is_seller seller') V g) as [pointwise serves];
    [now apply (regular_seller_runs W') | assumption |].
  apply pointwise_is_interim in pointwise; [|now apply integers_are_valid; [apply (seller_masses V seller')|]].
  destruct (no_larger V g _ inside buyers pointwise) as (x & monotone & better).
  exists x. split; [assumption|]. specialize (within_1 V g inside buyers). unfold objective in serves. nra.
Qed.

Lemma served_after_shift W f : f 0%nat = 0 -> (forall V, (W < V)%nat -> Masses V f) ->
  Served_from W (fun s => f (S s)) -> Served_from (S W) f.
Proof.
  intros empty sellers served [|V] g inside buyers; [lia|].
  destruct (buyer_can_be_conditioned V g buyers) as (p & g' & probability & masses & conditioned).
  destruct (served V g' ltac:(lia) masses) as (x & monotone & good).
  pose proof (integers_are_valid _ f g (sellers _ inside) buyers) as valid.
  exists (lift x). split; [now apply (lift_is_monotone V f g g' p)|]. unfold L in *.
  rewrite (lift_gains V f g g' p), (lift_Λ V f g g' p), (shifted_first_best V f g g' p) by assumption. nra.
Qed.

Lemma integers_are_served W f : Masses W f -> (forall s, (W < s)%nat -> f s = 0) ->
  exists W', (W <= W')%nat /\ Served_from W' f.
Proof.
  revert f. induction W as [|W IH]; intros f masses none; pose proof masses as [nonneg total].
  { apply served_with_mass_at_0. split; [assumption | simpl in total; lra | assumption]. }
  destruct (nonneg 0%nat ltac:(lia)) as [some|empty]; [now apply served_with_mass_at_0|].
  destruct (IH (fun s => f (S s))) as (W' & longer & served); [|intros; apply none; lia|].
  - rewrite sum_first in total. split; [intros; apply nonneg; lia | lra].
  - exists (S W'). split; [lia|]. apply served_after_shift; try assumption.
    intros. apply (masses_on_longer_grid (S W)); [assumption.. | lia].
Qed.

End Integers.
