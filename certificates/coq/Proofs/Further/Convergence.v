(** Lemma 3.4: the ratios of the dyadic grids converge.

    To round to a grid is to round to the next finer one, and then again. So the finer market is one
    more pair of priors that rounds to the coarser, and its SB is no smaller. Thus SB converges. The
    true gains of a grid's rule, and the true first best, are within 2/n of those on the grid. *)

From Coq Require Import Arith Reals Lra Lia FunctionalExtensionality.
From ExactCheck.Statements Require Import Algorithm Market Program Further.
From ExactCheck.Proofs Require Import Sums Further.Limits.
From ExactCheck.Proofs.Market Require Import Rules Budget Duality Expectation Payments Rounding Integrals
  Approximation.
Open Scope R_scope.

Lemma masses_are_a_prior n f (value : nat -> R) : Masses n f -> (forall i, (i <= n)%nat -> Value (value i)) ->
  Prior (fun h => sum (S n) (fun i => f i * h (value i))).
Proof.
  intros masses values. split.
  - now apply average_const.
  - intros. rewrite <- sum_scale, <- sum_plus. apply sum_ext. intros. ring.
  - intros. apply average_le; auto.
Qed.

(** * A finer grid *)

Section Finer.
Variables (n : nat) (ES EB : Expectation).
Hypotheses (proper : (1 <= n)%nat) (sellers : Prior ES) (buyers : Prior EB).
Let fine := rounded (2 * n) ES EB.
Let fine_proper : (1 <= 2 * n)%nat. Proof. lia. Qed.

(** The points k/n are points of the finer grid, so rounding to it passes none of them. *)
Lemma rounding_twice k v : Value v ->
  rounds_up n k (cost fine (up (2 * n) v)) = rounds_up n k v /\
  rounds_down n k (worth fine (pred (down (2 * n) v))) = rounds_down n k v.
Proof.
  intros value. pose proof (lt_0_INR n proper). pose proof (down_between _ fine_proper v value).
  pose proof (up_bounds _ fine_proper v value) as upper. pose proof (down_bounds _ fine_proper v value) as lower.
  destruct (down (2 * n) v) as [|j]; [lia|].
  assert (halved : forall i, INR n * (INR i / INR (2 * n)) = INR i / 2)
    by (intros; rewrite mult_INR; simpl; field; lra).
  assert (apart : forall i l, INR i <= 2 * INR l \/ 2 * INR l + 1 <= INR i).
  { intros i l. rewrite <- (mult_INR 2 l : _ = 2 * _).
    destruct (Nat.le_gt_cases i (2 * l)); auto using INR_lt_step, le_INR. }
  unfold rounds_up, rounds_down, if_at_most. cbn [fine rounded cost worth pred]. rewrite !halved.
  rewrite (mult_INR 2 n : _ = 2 * _) in upper, lower. split; f_equal.
  - destruct (apart (up (2 * n) v) k); do 2 destruct Rle_dec; lra.
  - destruct (apart (S (S (up (2 * n) v))) k); rewrite !S_INR in *; do 2 destruct Rle_dec; lra.
  - destruct (apart (S j) k); rewrite S_INR in *; do 2 destruct Rle_dec; lra.
  - destruct (apart (S j) (S k)); rewrite !S_INR in *; do 2 destruct Rle_dec; lra.
Qed.

Lemma fine_rounds_to_coarse : rounded n (seller_prior fine) (buyer_prior fine) = rounded n ES EB.
Proof.
  pose proof (priors_round _ fine_proper ES EB sellers buyers) as rounds.
  unfold rounded. f_equal; extensionality k.
  - etransitivity; [symmetry; apply (sellers_round rounds (fun i => rounds_up n k (cost fine i)))|].
    apply expect_ext; [assumption | auto with integrable | apply rounding_twice].
  - etransitivity; [symmetry; apply (buyers_round rounds (fun j => rounds_down n k (worth fine (pred j))))|].
    apply expect_ext; [assumption | auto with integrable | apply rounding_twice].
Qed.

(** The mechanism of a coarse rule is feasible in the finer market, and gains no less there. *)
Lemma finer_is_better x sb :
  Admissible (rounded n ES EB) x -> Second_best fine sb -> gains (rounded n ES EB) x <= sb.
Proof.
  rewrite <- fine_rounds_to_coarse. intros admissible best.
  assert (valid : Valid fine) by now apply rounded_is_valid.
  assert (values : In_unit_interval fine).
  { intros i inside%le_INR. pose proof (scaled_point _ fine_proper i). pose proof (lt_0_INR _ fine_proper).
    pose proof (pos_INR i). unfold Value. cbn [fine rounded top cost worth] in *. split; nra. }
  assert (Prior (seller_prior fine)) by (apply masses_are_a_prior; [apply valid | apply values]).
  assert (Prior (buyer_prior fine)) by (apply masses_are_a_prior; [apply valid | apply values]).
  eapply Rle_trans; [now apply rounding_keeps_gains|]. rewrite <- gains_on_grid.
  apply gains_le_second_best with (1 := best), feasible_is_admissible; try assumption.
  edestruct mechanism_is_feasible as (probabilities & truthful & willing & balanced);
    [| exact admissible | apply priors_round |]; auto using rounded_is_valid.
  repeat (split; [assumption|]). intros s b Hs Hb. right. now apply balanced.
Qed.

End Finer.

(** * The limit *)

Lemma extensions_gain_alike n ES EB x m : (1 <= n)%nat -> Prior ES -> Prior EB ->
  (forall i j s b, Value s -> Value b -> rounds_up n i s = 1 -> rounds_down n j b = 1 ->
     trade m s b = x i j) ->
  GFT ES EB m = GFT ES EB (mechanism_of (rounded n ES EB) x).
Proof.
  intros proper sellers buyers extends.
  destruct (expectations_are_integrals_holds EB _ buyers (mechanism_is_stepwise n proper ES EB x))
    as (_ & inner & outer & _).
  apply expect_ext; auto. intros s Hs. apply expect_ext; [assumption | now apply inner |]. intros b Hb.
  pose proof (up_at_most n proper s Hs). pose proof (down_between n proper b Hb). f_equal.
  rewrite (extends (up n s) (pred (down n b))), <- (by_rank_of_types (rounded n ES EB) x); auto.
  - now rewrite Nat.succ_pred by lia.
  - rewrite rounds_up_is by assumption. now destruct Nat.eq_dec.
  - rewrite rounds_down_is by assumption. destruct Nat.eq_dec; [reflexivity | lia].
Qed.

Lemma lemma_3_4_holds : Lemma_3_4.
Proof.
  intros ES EB x m sellers buyers positive grid sb optimal extends.
  assert (proper : forall M, (1 <= 2 ^ M)%nat) by (intros; now apply Nat.neq_0_lt_0, Nat.pow_nonzero).
  pose proof (fun M => rounding_keeps_first_best _ ES EB (proper M) sellers buyers) as first_best_close.
  assert (mesh : Un_cv (fun M => 2 / INR (2 ^ M)) 0).
  { apply limit_ext with (2 := cv_pow_half 2). intros M. now rewrite pow_INR. }
  destruct (growing_cv sb) as [limit converges].
  { intros M. apply finer_is_better; auto; [apply optimal | apply (optimal (S M))]. }
  { exists (FB ES EB). intros ? [M ->]. apply Rle_trans with (first_best (grid M)); [|apply first_best_close].
    apply gains_le_first_best; [now apply rounded_is_valid | apply optimal]. }
  exists (limit / FB ES EB). split; apply limit_quotient; auto using limit_const; try lra.
  - apply (limit_nearby _ _ _ _ converges mesh). intros M.
    rewrite (extensions_gain_alike (2 ^ M) ES EB (x M)) by auto.
    pose proof (rounding_keeps_gains _ ES EB (proper M) sellers buyers (x M) (proj1 (optimal M))).
    unfold sb, grid. lra.
  - apply (limit_nearby _ _ _ _ (limit_const _) mesh). intros M. specialize (first_best_close M).
    unfold grid. lra.
Qed.
