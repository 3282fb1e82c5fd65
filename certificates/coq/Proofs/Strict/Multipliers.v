(** A posted spread bounds the multiplier, and a bounded multiplier gives more than one half.

    Let a spread earn σ, so that every fine grid has a rule with Λ >= σ/2. Fix any A >= 0. If the grid's
    multiplier α is above A, then SB >= α Λ >= A σ/2. If not, SB >= β*(α) FB, and β*(α) is at least a share
    above 1/2 that depends on A alone, and not on the grid. *)

From Coq Require Import Reals Arith Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program Further.
From ExactCheck.Proofs Require Import Further.BetaStar Route.Guarantee Strict.Spread.
From ExactCheck.Proofs.Market Require Import Rules Duality Expectation Rounding Approximation.
Open Scope R_scope.

(** * The share *)

(** This is Lemma 5.5's lower bound on β*(A). *)
Definition guaranteed_share (A : R) : R := 1 / (2 - 2 / (2 + A) ^ 2).

Lemma share_denominator A : 0 <= A -> 3/2 <= 2 - 2 / (2 + A) ^ 2 < 2.
Proof.
  intros nonneg. assert (2 / (2 + A) ^ 2 * (2 + A) ^ 2 = 2) by (field; lra).
  assert (4 <= (2 + A) ^ 2) by nra. set (square := (2 + A) ^ 2) in *. nra.
Qed.

Lemma share_above_half A : 0 <= A -> 1/2 < guaranteed_share A <= 1.
Proof.
  intros bounds%share_denominator. unfold guaranteed_share. set (d := 2 - _) in *.
  assert (1 / d * d = 1) by (field; lra). nra.
Qed.

Lemma share_falls α A : 0 <= α <= A -> guaranteed_share A <= guaranteed_share α.
Proof.
  intros ordered. pose proof (share_denominator α). unfold guaranteed_share, Rdiv in *. rewrite !Rmult_1_l.
  apply Rinv_le_contravar; [lra|].
  enough (/ (2 + A) ^ 2 <= / (2 + α) ^ 2) by lra. apply Rinv_le_contravar; nra.
Qed.

(** * One grid *)

Lemma share_or_surplus M sb A y : Valid M -> Second_best M sb -> 0 <= A -> Admissible M y ->
  guaranteed_share A * first_best M <= sb \/ A * Λ M y <= sb.
Proof.
  intros valid best nonneg [monotone surplus]. assert (bounded : Bounded M y) by apply monotone.
  pose proof (Λ_le_gains M y valid bounded). pose proof (gains_le_first_best M y valid bounded).
  destruct (guarantee_at_multiplier_holds M sb valid best) as [(α & β & multiplier & frontier) guarantee].
  specialize (guarantee α β multiplier frontier). destruct multiplier as [α_nonneg supports].
  destruct (Rle_lt_dec α A) as [small|large]; [left | right].
  - enough (guaranteed_share A <= β) by nra.
    apply Rle_trans with (guaranteed_share α); [apply share_falls; lra | now apply frontier_bounds].
  - pose proof (supports y monotone) as at_most. unfold L in at_most. nra.
Qed.

(** * All priors on [0, 1] *)

(** The grid is so fine that rounding costs less than the room above the target. *)
Lemma mechanism_beats ES EB c w A target : Prior ES -> Prior EB -> 0 <= c < w -> w <= 1 -> 0 <= A ->
  target < guaranteed_share A * FB ES EB -> target < A * spread_profit ES EB c w / 2 ->
  exists m, Stepwise m /\ Feasible Strongly_balanced ES EB m /\ GFT ES EB m > target.
Proof.
  intros sellers buyers prices highest nonneg below_share below_profit.
  destruct (archimed_cor1 (Rmin ((guaranteed_share A * FB ES EB - target) / 2) ((w - c) / 4)))
    as (n & fine & proper); [apply Rmin_pos; lra|].
  apply Rmin_Rgt_l in fine as [small_loss narrow_cells].
  pose proof (rounded_is_valid n proper ES EB sellers buyers) as valid.
  destruct (second_best_exists _ valid) as [sb best].
  apply (mechanism_from_grid n ES EB proper sellers buyers sb target best).
  destruct (spread_on_grid ES EB sellers buyers n proper c w) as (y & admissible & surplus);
    [assumption.. | lra |].
  pose proof (rounding_keeps_first_best n ES EB proper sellers buyers).
  pose proof (share_above_half A nonneg).
  destruct (share_or_surplus _ sb A y valid best nonneg admissible); nra.
Qed.
