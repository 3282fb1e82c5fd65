(** Theorem 5.12: the second best is at least half of the first best.

    On a grid, the Lagrangian reaches half of the first best at every multiplier, so SB does too.
    Other priors are rounded to the points k/n. Rounding understates b - s, and by at most 2/n. So the
    grid's mechanism gains at least what it gains on the grid, and the first best loses at most 2/n. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Rescaling Duality Expectation Payments Rounding Integrals.
Open Scope R_scope.

(** * Grids *)

Lemma half_on_grids M : Valid M -> (forall i, cost M i = worth M i) -> Guarantees (1/2) M.
Proof.
  intros valid shared sb best. destruct (multiplier_exists M sb valid best) as (α & nonneg & supports).
  apply Rnot_lt_ge. intros short. set (ε := (first_best M / 2 - sb) / 2).
  assert (positive : ε > 0) by (unfold ε; lra).
  destruct (half_at_every_multiplier M α ε valid shared nonneg positive) as (x & monotone & half).
  pose proof (supports x (pointwise_is_interim M x valid monotone)). unfold ε in half. lra.
Qed.

Lemma half_on_integers W f g : Valid (integers W f g) -> Guarantees (1/2) (integers W f g).
Proof. intros valid. now apply half_on_grids. Qed.

Lemma admissible_rule_gains_half M ε : Valid M -> (forall i, cost M i = worth M i) -> ε > 0 ->
  exists x, Admissible M x /\ gains M x >= first_best M / 2 - ε.
Proof.
  intros valid shared positive. destruct (second_best_exists M valid) as [sb best].
  destruct (second_best_is_approached M sb ε best positive) as (x & admissible & close).
  pose proof (half_on_grids M valid shared sb best). exists x. split; [assumption | lra].
Qed.

(** * What rounding costs *)

Section Rounded.
Variables (n : nat) (ES EB : Expectation).
Hypotheses (proper : (1 <= n)%nat) (sellers : Prior ES) (buyers : Prior EB).
Let M := rounded n ES EB.

Lemma rounded_gap s b : Value s -> Value b ->
  let gap := worth M (pred (down n b)) - cost M (up n s) in gap <= b - s <= gap + 2 / INR n.
Proof.
  intros Hs Hb.
  destruct (cells_bounds n proper s Hs) as [seller _], (cells_bounds n proper b Hb) as [_ buyer].
  destruct (cells_inside n proper b Hb) as [_ inside], (down n b) as [|j]; [lia|]. rewrite S_INR in buyer.
  pose proof (lt_0_INR n proper). simpl.
  split; apply (Rmult_le_reg_l (INR n)); auto; field_simplify; lra.
Qed.

(** A joint expectation of a function of the two ranks is a sum over the grid. *)
Lemma expect_by_ranks (h : nat -> nat -> R) :
  let inner s := EB (fun b => h (up n s) (down n b)) in
  (forall s, Integrable (fun b => h (up n s) (down n b))) /\ Integrable inner /\
  ES inner = over_pairs M (fun i j => seller_mass M i * buyer_mass M j * h i (S j)).
Proof.
  pose proof (priors_round n proper ES EB sellers buyers) as rounds. repeat split.
  - intros s. apply (integrable_of_index (down n)). intros. now apply cells_rise.
  - apply (integrable_of_index (up n) (fun i => EB (fun b => h i (down n b)))). intros. now apply cells_rise.
  - etransitivity; [apply (rounds (fun i => EB (fun b => h i (down n b))))|]. apply sum_ext. intros i _.
    rewrite (proj2 (rounds (h i)) : EB (fun b => h i (down n b)) = _), <- sum_scale.
    apply sum_ext. intros. symmetry. apply Rmult_assoc.
Qed.

(** If a function of the two ranks understates u by at most c, so does its sum over the grid. *)
Lemma rounding_error (u : R -> R -> R) (h : nat -> nat -> R) c :
  (forall s, Value s -> Integrable (u s)) -> Integrable (fun s => EB (u s)) ->
  (forall s b, Value s -> Value b -> h (up n s) (down n b) <= u s b <= h (up n s) (down n b) + c) ->
  let on_grid := over_pairs M (fun i j => seller_mass M i * buyer_mass M j * h i (S j)) in
  on_grid <= ES (fun s => EB (u s)) <= on_grid + c.
Proof.
  intros inner outer close. destruct (expect_by_ranks h) as (grid_inner & grid_outer & <-).
  assert (one_side : forall E f g, Prior E -> Integrable f -> Integrable g ->
            (forall v, Value v -> f v <= g v <= f v + c) -> E f <= E g <= E f + c).
  { intros E f g prior Hf Hg between.
    replace (E f + c) with (E (fun v => 1 * f v + c))
      by (rewrite linear, expect_const by auto with integrable; ring).
    split; apply order_preserving; auto with integrable; intros v ?%between; lra. }
  apply one_side; auto.
Qed.

Lemma rounding_keeps_gains x : Admissible M x ->
  gains M x <= GFT ES EB (mechanism_of M x) <= gains M x + 2 / INR n.
Proof.
  intros admissible.
  destruct (expectations_are_integrals_holds EB _ buyers (mechanism_is_stepwise n proper ES EB x))
    as (_ & inner & outer & _).
  destruct (mechanism_is_feasible M x ES EB) as [probabilities _];
    [now apply rounded_is_valid | assumption | now apply priors_round |].
  set (h i k := (worth M (pred k) - cost M i) * by_rank M x i k).
  replace (gains M x) with (over_pairs M (fun i j => seller_mass M i * buyer_mass M j * h i (S j))).
  - apply rounding_error; [apply inner | assumption |]. intros s b Hs Hb.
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

End Rounded.

(** * All priors *)

Lemma theorem_5_12_holds : Theorem_5_12.
Proof.
  intros ES EB sellers buyers ε positive.
  destruct (archimed_cor1 (ε / 2)) as (n & fine & proper); [lra|]. set (M := rounded n ES EB).
  assert (valid : Valid M) by now apply rounded_is_valid.
  destruct (admissible_rule_gains_half M (ε / 2)) as (x & admissible & half); [auto.. | lra |].
  exists (mechanism_of M x). split; [now apply mechanism_is_stepwise|].
  split; [apply mechanism_is_feasible; auto; now apply priors_round|].
  pose proof (rounding_keeps_gains n ES EB proper sellers buyers x admissible).
  pose proof (rounding_keeps_first_best n ES EB proper sellers buyers). unfold M in *. lra.
Qed.
