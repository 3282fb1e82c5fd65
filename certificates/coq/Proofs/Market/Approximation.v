(** A guarantee on the rounded grids is one for all priors.

    Rounding to the points k/n understates b - s, and by at most 2/n. So the grid's mechanism gains at
    least what it gains on the grid, and the first best loses at most 2/n. *)

From Coq Require Import Reals Arith Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Duality Expectation Feasibility Payments Rounding
  Integrals.
Open Scope R_scope.

(** * What rounding costs *)

Section Rounded.
Variables (n : nat) (ES EB : Expectation).
Hypotheses (proper : (1 <= n)%nat) (sellers : Prior ES) (buyers : Prior EB).
Let M := rounded n ES EB.

Lemma rounded_gap s b : Value s -> Value b ->
  let gap := worth M (pred (down n b)) - cost M (up n s) in gap <= b - s <= gap + 2 / INR n.
Proof.
  intros Hs Hb.
  pose proof (up_bounds n proper s Hs) as seller. pose proof (down_bounds n proper b Hb) as buyer.
  pose proof (down_between n proper b Hb). destruct (down n b) as [|j]; [lia|]. rewrite S_INR in buyer.
  pose proof (lt_0_INR n proper). simpl.
  split; apply (Rmult_le_reg_l (INR n)); auto; field_simplify; lra.
Qed.

(** A joint expectation of a function of the two ranks is a sum over the grid. *)
Lemma expect_by_ranks (h : nat -> nat -> R) :
  ES (fun s => EB (fun b => h (up n s) (down n b))) =
  over_pairs M (fun i j => seller_mass M i * buyer_mass M j * h i (S j)).
Proof.
  pose proof (priors_round n proper ES EB sellers buyers) as rounds.
  etransitivity; [apply (sellers_round rounds (fun i => EB (fun b => h i (down n b))))|].
  apply sum_ext. intros i _.
  rewrite (buyers_round rounds (h i) : EB (fun b => h i (down n b)) = _), <- sum_scale.
  apply sum_ext. intros. symmetry. apply Rmult_assoc.
Qed.

(** If a function of the two ranks understates u by at most c, so does its sum over the grid. *)
Lemma rounding_error (u : R -> R -> R) (h : nat -> nat -> R) c :
  (forall s, Value s -> Integrable (u s)) -> Integrable (fun s => EB (u s)) ->
  (forall s b, Value s -> Value b -> h (up n s) (down n b) <= u s b <= h (up n s) (down n b) + c) ->
  let on_grid := over_pairs M (fun i j => seller_mass M i * buyer_mass M j * h i (S j)) in
  on_grid <= ES (fun s => EB (u s)) <= on_grid + c.
Proof.
  intros inner outer close. rewrite <- expect_by_ranks.
  pose proof (fun i => integrable_of_index (down n) (h i) (down_rises n proper)) as grid_inner.
  pose proof (integrable_of_index (up n) (fun i => EB (fun b => h i (down n b))) (up_rises n proper)).
  assert (one_side : forall E f g, Prior E -> Integrable f -> Integrable g ->
            (forall v, Value v -> f v <= g v <= f v + c) -> E f <= E g <= E f + c).
  { intros E f g prior Hf Hg between.
    rewrite <- expect_shift by assumption.
    split; apply order_preserving; auto with integrable; intros v ?%between; lra. }
  apply one_side; auto.
Qed.

Lemma rounding_keeps_gains x : Admissible M x ->
  gains M x <= GFT ES EB (mechanism_of M x) <= gains M x + 2 / INR n.
Proof.
  intros admissible.
  assert (stepwise : Stepwise (mechanism_of M x)) by now apply mechanism_is_stepwise.
  assert (probabilities : Probabilities (mechanism_of M x)).
  { eapply feasible_probabilities, (mechanism_is_feasible M x ES EB);
      [now apply rounded_is_valid | assumption | now apply priors_round]. }
  set (h i k := (worth M (pred k) - cost M i) * by_rank M x i k).
  replace (gains M x) with (over_pairs M (fun i j => seller_mass M i * buyer_mass M j * h i (S j))).
  - apply rounding_error; [auto with integrable | now apply integrable_expected_gains |].
    intros s b Hs Hb.
    assert (0 <= by_rank M x (up n s) (down n b) <= 1) by now apply (probabilities s b).
    destruct (rounded_gap s b Hs Hb). change (trade _ s b) with (by_rank M x (up n s) (down n b)).
    unfold h. nra.
  - apply over_pairs_ext. intros. unfold h. rewrite by_rank_of_types by assumption. cbn [pred]. ring.
Qed.

Lemma rounding_keeps_first_best : first_best M <= FB ES EB <= first_best M + 2 / INR n.
Proof.
  apply (rounding_error (fun s b => Rmax (b - s) 0) (fun i k => Rmax (worth M (pred k) - cost M i) 0));
    auto using integrable_surplus, integrable_expected_surplus.
  intros s b Hs Hb. destruct (rounded_gap s b Hs Hb). unfold Rmax. do 2 destruct Rle_dec; lra.
Qed.

(** Whatever is below the grid's second best, a mechanism for the true priors exceeds. *)
Lemma mechanism_from_grid sb target : Second_best M sb -> target < sb ->
  exists m, Stepwise m /\ Feasible Strongly_balanced ES EB m /\ GFT ES EB m > target.
Proof.
  intros best lower.
  destruct (second_best_is_approached M sb ((sb - target) / 2) best) as (x & admissible & close); [lra|].
  exists (mechanism_of M x). split; [now apply mechanism_is_stepwise | split].
  - apply mechanism_is_feasible; [now apply rounded_is_valid | assumption | now apply priors_round].
  - pose proof (rounding_keeps_gains x admissible). lra.
Qed.

End Rounded.

(** * All priors *)

Lemma half_on_rounded_grids_suffices :
  (forall n ES EB, (1 <= n)%nat -> Prior ES -> Prior EB -> Guarantees (1/2) (rounded n ES EB)) ->
  Theorem_5_12.
Proof.
  intros half ES EB sellers buyers ε positive. destruct (archimed_cor1 ε positive) as (n & fine & proper).
  destruct (second_best_exists (rounded n ES EB)) as [sb best]; [now apply rounded_is_valid|].
  pose proof (half n ES EB proper sellers buyers sb best).
  pose proof (rounding_keeps_first_best n ES EB proper sellers buyers).
  destruct (mechanism_from_grid n ES EB proper sellers buyers sb (FB ES EB / 2 - ε) best)
    as (m & stepwise & feasible & gainful); [lra|].
  exists m. auto using Rgt_ge.
Qed.
