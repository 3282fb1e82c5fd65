(** More than one half, for priors on [0, ∞).

    One profitable spread serves for every cap above its prices. It fixes A, and so a share above 1/2, before
    the cap is chosen. Then take the cap so high that this share of the capped first best exceeds FB/2. *)

From Coq Require Import Reals Lra Classical.
From ExactCheck.Statements Require Import Market Unbounded.
From ExactCheck.Proofs.Strict Require Import Spread Multipliers Exit Capping Stretching.
Open Scope R_scope.

Section HalfLine.
Variables (ES EB : Expectation) (fb : R).
Hypotheses (sellers : Half_line_prior ES) (buyers : Half_line_prior EB) (supremum : First_best_is ES EB fb).

Lemma high_caps_exceed target lowest : target < fb ->
  exists M, M > 0 /\ lowest <= M /\ target < capped_FB M ES EB.
Proof.
  intros lower. apply NNPP. intros none. enough (fb <= target) by lra.
  apply supremum. intros u (M & positive & ->).
  pose proof (Rmax_l M lowest). pose proof (Rmax_r M lowest).
  apply Rle_trans with (capped_FB (Rmax M lowest) ES EB); [apply capped_FB_rises; auto|].
  apply Rnot_lt_le. intros exceeds. apply none. exists (Rmax M lowest). lra.
Qed.

Lemma some_wide_spread_is_profitable : fb > 0 -> exists c w, 0 <= c < w /\ spread_profit ES EB c w > 0.
Proof.
  intros gainful. destruct (high_caps_exceed 0 0 gainful) as (M & positive & _ & exceeds).
  rewrite capped_first_best in exceeds by assumption.
  destruct (some_spread_is_profitable (capped M ES) (capped M EB)) as (c & w & prices & highest & profitable);
    [now apply capped_is_prior.. | nra |].
  exists (M * c), (M * w). rewrite capped_spread by (assumption || lra). nra.
Qed.

(** Measuring in units of M divides the first best, the spread's profit and the gains by M. *)
Lemma stretched_mechanism_beats M c w A target : 0 <= c < w -> w <= M -> 0 <= A ->
  target < guaranteed_share A * capped_FB M ES EB -> 0 <= target < A * spread_profit ES EB c w / 2 ->
  exists m, Stepwise_up_to M m /\ Feasible_everywhere ES EB m /\ capped_GFT M ES EB m > target.
Proof.
  intros prices highest nonneg. assert (positive : M > 0) by lra.
  assert (in_units : forall u, exists u', u = M * u') by (intros u; exists (u / M); field; lra).
  destruct (in_units c) as [c' ->], (in_units w) as [w' ->], (in_units target) as [target' ->].
  assert (0 <= c' < w') by nra. assert (w' <= 1) by nra.
  rewrite capped_first_best, capped_spread by (assumption || lra). intros below_share below_profit.
  destruct (mechanism_with_exit_beats (capped M ES) (capped M EB) c' w' A target')
    as (m & stepwise & stays_out & feasible & gainful); auto using capped_is_prior.
  { apply (Rmult_lt_reg_l M); lra. }
  { split; [apply (Rmult_le_reg_l M) | apply (Rmult_lt_reg_l M)]; lra. }
  exists (stretch M m). split; [now apply stretch_is_stepwise|]. split; [now apply stretch_is_feasible|].
  rewrite stretch_gains by assumption. nra.
Qed.

End HalfLine.

Lemma more_than_half_unbounded_holds : More_than_half_unbounded.
Proof.
  intros ES EB fb sellers buyers supremum gainful.
  destruct (some_wide_spread_is_profitable ES EB fb) as (c & w & prices & profitable); auto.
  set (A := 2 * fb / spread_profit ES EB c w).
  assert (scaled : A * spread_profit ES EB c w = 2 * fb) by (unfold A; field; lra).
  assert (nonneg : 0 <= A) by nra. pose proof (share_above_half A nonneg).
  set (needed := fb / 2 / guaranteed_share A).
  assert (suffices : guaranteed_share A * needed = fb / 2) by (unfold needed; field; lra).
  destruct (high_caps_exceed ES EB fb sellers buyers supremum needed w) as (M & _ & highest & exceeds);
    [nra|].
  exists M. apply (stretched_mechanism_beats ES EB sellers buyers M c w A); auto; nra.
Qed.
