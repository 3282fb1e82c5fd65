(** Rounding a finite market to the points origin + k·step, and taking a rule back from there.

    Sellers round up and buyers down. Each type trades as its point does, and so gains no less. At the
    rounded market's payments no type would report a worse neighbour's value, and none loses. So the
    budget Λ is no smaller either. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Budget Shift.
Open Scope R_scope.

(** * Masses, gathered at the points *)

Definition gathered (n : nat) (f : nat -> R) (point : nat -> nat) (k : nat) : R :=
  sum (S n) (fun i => f i * when (point i =? k)%nat).

Lemma gathered_average n f point V u : (forall i, (i <= n)%nat -> (point i <= V)%nat) ->
  sum (S V) (fun k => gathered n f point k * u k) = sum (S n) (fun i => f i * u (point i)).
Proof.
  intros inside. unfold gathered. rewrite <- (sum_ext _ _ _ (fun k _ => sum_scale_r _ _ _)), sum_swap.
  apply sum_ext. intros i Hi. rewrite (sum_single _ (point i)), Nat.eqb_refl.
  - simpl. ring.
  - specialize (inside i). lia.
  - intros k _ ->%not_eq_sym%Nat.eqb_neq. simpl. ring.
Qed.

Lemma gathered_masses n f point V : Masses n f -> (forall i, (i <= n)%nat -> (point i <= V)%nat) ->
  Masses V (gathered n f point).
Proof.
  intros masses inside. split.
  - intros k _. rewrite <- (average_const n f 0 masses). apply Rle_ge, average_le; [assumption|].
    intros i _. destruct (point i =? k)%nat; simpl; lra.
  - rewrite <- (average_const n f 1 masses), <- (gathered_average n f point V (fun _ => 1) inside).
    apply sum_ext. intros. ring.
Qed.

Lemma gathered_none_above n f point k : (forall i, (i <= n)%nat -> (point i < k)%nat) ->
  gathered n f point k = 0.
Proof.
  intros below. apply sum_zero. intros i Hi. specialize (below i).
  destruct (Nat.eqb_spec (point i) k); [lia | simpl; ring].
Qed.

(** * Myerson's payments on the integers 0, ..., V, for the probabilities of trade q *)

Definition buyer_payment (q : nat -> R) (k : nat) : R := INR k * q k - sum k q.
Definition seller_payment (V : nat) (q : nat -> R) (k : nat) : R := INR k * q k + sum (S V) q - sum (S k) q.

Lemma Λ_by_payments V f g x : let M := integers V f g in Valid M ->
  Λ M x = sum (S V) (fun k => g k * buyer_payment (x_B M x) k)
          - sum (S V) (fun k => f k * seller_payment V (x_S M x) k).
Proof.
  intros M valid. rewrite Λ_by_sides.
  pose proof (buyer_payments_by_parts M (x_B M x) (buyer_payment (x_B M x)) valid) as buyers.
  pose proof (seller_payments_by_parts M (x_S M x) (seller_payment V (x_S M x)) valid) as sellers.
  cbn [M integers top cost worth seller_mass buyer_mass] in *. fold M in buyers, sellers |- *.
  rewrite buyers, sellers, !(sum_zero V); unfold buyer_payment, seller_payment; intros;
    rewrite ?S_INR; simpl; ring.
Qed.

Lemma buyer_payment_rise q k l : (k <= l)%nat -> (forall i, (i < l)%nat -> q i <= q (S i)) ->
  buyer_payment q l - buyer_payment q k <= INR l * (q l - q k).
Proof.
  induction 1 as [|l ordered IH]; intros rises; [lra|].
  pose proof (rises_by_steps (S l) q rises k l ltac:(lia)). specialize (IH ltac:(auto)).
  unfold buyer_payment in *. rewrite S_INR. cbn [sum]. lra.
Qed.

Lemma seller_payment_fall V q k l : (k <= l)%nat -> (forall i, (i < l)%nat -> q (S i) <= q i) ->
  INR k * (q k - q l) <= seller_payment V q k - seller_payment V q l.
Proof.
  induction 1 as [|l ordered%le_INR IH]; intros falls; [lra|].
  pose proof (falls l ltac:(lia)). specialize (IH ltac:(auto)).
  unfold seller_payment in *. rewrite S_INR. cbn [sum] in *. nra.
Qed.

(** * The rule, taken back *)

Section PullBack.
Variables (M : Grid) (origin step : R) (up down : nat -> nat) (V : nat).
Local Notation "'n'" := (top M).
Local Notation "'f'" := (seller_mass M).
Local Notation "'g'" := (buyer_mass M).

Hypotheses (valid : Valid M) (step_pos : step > 0).
Hypothesis up_rounds : forall i, (i <= n)%nat -> 0 <= origin + step * INR (up i) - cost M i <= step.
Hypothesis down_rounds : forall j, (j <= n)%nat -> 0 <= worth M j - (origin + step * INR (down j)) <= step.
Hypotheses (up_inside : forall i, (i <= n)%nat -> (up i <= V)%nat)
           (down_inside : forall j, (j <= n)%nat -> (down j <= V)%nat).

Definition on_points : Grid := integers V (gathered n f up) (gathered n g down).

Lemma on_points_is_valid : Valid on_points.
Proof. apply integers_are_valid; apply gathered_masses; apply valid || assumption. Qed.

Lemma points_keep_order k : (k < n)%nat -> (up k <= up (S k) /\ down k <= down (S k))%nat.
Proof.
  intros Hk. destruct (proj1 valid k Hk), (up_rounds k ltac:(lia)), (up_rounds (S k) Hk),
    (down_rounds k ltac:(lia)), (down_rounds (S k) Hk).
  split; apply Nat.lt_succ_r, INR_lt; rewrite S_INR; nra.
Qed.

Lemma over_pairs_on_points u :
  over_pairs on_points (fun k l => gathered n f up k * gathered n g down l * u k l) =
  over_pairs M (fun i j => f i * g j * u (up i) (down j)).
Proof.
  transitivity (sum (S V) (fun k => gathered n f up k * sum (S n) (fun j => g j * u k (down j)))).
  - apply sum_ext. intros k _. rewrite <- (gathered_average n g down V (u k)), <- sum_scale by assumption.
    apply sum_ext. intros. ring.
  - rewrite gathered_average by assumption. apply sum_ext. intros. rewrite <- sum_scale.
    apply sum_ext. intros. ring.
Qed.

(** A bound that holds for each pair of types holds on average. *)
Lemma rounding_bound a c u v :
  (forall i j, (i <= n)%nat -> (j <= n)%nat -> v i j <= a * u (up i) (down j) + c) ->
  over_pairs M (fun i j => f i * g j * v i j) <=
  a * over_pairs on_points (fun k l => gathered n f up k * gathered n g down l * u k l) + c.
Proof.
  intros bound. destruct valid as (_ & sellers & buyers). rewrite over_pairs_on_points. unfold over_pairs.
  rewrite <- (average_const n f c sellers), <- sum_scale, <- sum_plus. apply sum_le. intros i Hi.
  rewrite <- (average_const n g (f i * c) buyers), <- sum_scale, <- sum_plus. apply sum_le. intros j Hj.
  assert (mass : 0 <= f i * g j) by (apply Rmult_le_pos; apply (mass_nonneg n); auto; lia).
  pose proof (Rmult_le_compat_l _ _ _ mass (bound i j ltac:(lia) ltac:(lia))). lra.
Qed.

Lemma first_best_on_points : first_best M <= step * first_best on_points + 2 * step.
Proof.
  apply (rounding_bound _ _ (fun k l => Rmax (INR l - INR k) 0)). intros i j ?%up_rounds ?%down_rounds.
  unfold Rmax. do 2 destruct Rle_dec; nra.
Qed.

Variable y : Rule R.
Hypothesis monotone : Interim_monotone on_points y.

Definition pulled_back : Rule R := fun i j => y (up i) (down j).

Local Notation "'q_S'" := (x_S on_points y).
Local Notation "'q_B'" := (x_B on_points y).

Lemma pulled_back_x_S i : x_S M pulled_back i = q_S (up i).
Proof. symmetry. now apply (gathered_average n g down V (y (up i))). Qed.

Lemma pulled_back_x_B j : x_B M pulled_back j = q_B (down j).
Proof. symmetry. now apply (gathered_average n f up V (fun k => y k (down j))). Qed.

Lemma q_S_falls k : (k < V)%nat -> q_S (S k) <= q_S k.
Proof. intros. now apply Rge_le, monotone. Qed.

Lemma q_B_rises k : (k < V)%nat -> q_B k <= q_B (S k).
Proof. intros. now apply monotone. Qed.

Lemma neighbours_keep_order k : (k < n)%nat ->
  q_S (up (S k)) <= q_S (up k) /\ q_B (down k) <= q_B (down (S k)).
Proof.
  intros Hk. destruct (points_keep_order k Hk). split.
  - apply Ropp_le_cancel, (rises_by_steps V (fun k => - q_S k)); [|auto]. intros l ?%q_S_falls. lra.
  - apply (rises_by_steps V); [exact q_B_rises | auto].
Qed.

Lemma pulled_back_is_monotone : Interim_monotone M pulled_back.
Proof.
  split; [intros i j Hi Hj; apply monotone; simpl; auto|].
  intros k ?%neighbours_keep_order. rewrite !pulled_back_x_S, !pulled_back_x_B. lra.
Qed.

Lemma pulled_back_gains : step * gains on_points y <= gains M pulled_back.
Proof.
  assert (as_average : forall N x, gains N x = - over_pairs N (fun i j =>
            seller_mass N i * buyer_mass N j * (x i j * (cost N i - worth N j)))).
  { intros. apply Rminus_diag_uniq. unfold Rminus at 1. rewrite Ropp_involutive.
    unfold gains, over_pairs. do 2 (rewrite <- sum_plus; apply sum_zero; intros). ring. }
  rewrite !as_average, <- Ropp_mult_distr_r. apply Ropp_le_contravar. rewrite <- (Rplus_0_r (step * _)).
  apply (rounding_bound _ _ (fun k l => y k l * (INR k - INR l))). intros i j Hi Hj.
  destruct (up_rounds i Hi), (down_rounds j Hj), (proj1 monotone (up i) (down j)); simpl; auto.
  unfold pulled_back. nra.
Qed.

Lemma buyers_can_pay :
  sum (S n) (fun j => g j * (origin * q_B (down j) + step * buyer_payment q_B (down j))) <=
  sum (S n) (fun j => q_B (down j) * virtual_worth M j).
Proof.
  rewrite (buyer_payments_by_parts M (fun j => q_B (down j)) _ valid). set (slack := sum n _).
  assert (nonneg : forall k, (k <= V)%nat -> 0 <= q_B k)
    by (intros; apply x_B_nonneg; [exact on_points_is_valid | apply monotone | assumption]).
  enough (0 <= slack).
  - pose proof (down_inside 0%nat ltac:(lia)) as inside. pose proof (nonneg _ inside).
    assert (0 <= sum (down 0%nat) q_B) by (apply sum_nonneg; intros; apply nonneg; lia).
    destruct (down_rounds 0%nat ltac:(lia)). unfold buyer_payment. nra.
  - apply sum_nonneg. intros j Hj. apply Rmult_le_pos.
    + destruct (partial_mass_between n g (S j)); [apply valid | lia | lra].
    + destruct (points_keep_order j Hj) as [_ order], (neighbours_keep_order j Hj), (down_rounds (S j) Hj).
      pose proof (down_inside (S j) Hj).
      pose proof (buyer_payment_rise q_B _ _ order ltac:(intros; apply q_B_rises; lia)). nra.
Qed.

Lemma sellers_are_paid :
  sum (S n) (fun i => q_S (up i) * virtual_cost M i) <=
  sum (S n) (fun i => f i * (origin * q_S (up i) + step * seller_payment V q_S (up i))).
Proof.
  rewrite (seller_payments_by_parts M (fun i => q_S (up i)) _ valid). set (slack := sum n _).
  assert (nonneg : forall k, (k <= V)%nat -> 0 <= q_S k)
    by (intros; apply x_S_nonneg; [exact on_points_is_valid | apply monotone | assumption]).
  enough (0 <= slack).
  - pose proof (up_inside n (le_n n)) as inside. pose proof (nonneg _ inside).
    assert (sum (S (up n)) q_S <= sum (S V) q_S) by (apply sum_grows; [|intros; apply nonneg]; lia).
    destruct (up_rounds n (le_n n)). unfold seller_payment. nra.
  - apply sum_nonneg. intros i Hi. apply Rmult_le_pos.
    + apply (partial_mass_between n); [apply valid | lia].
    + destruct (points_keep_order i Hi) as [order _], (neighbours_keep_order i Hi), (up_rounds i ltac:(lia)).
      pose proof (up_inside (S i) Hi).
      pose proof (seller_payment_fall V q_S _ _ order ltac:(intros; apply q_S_falls; lia)). nra.
Qed.

(** The origin drops out, since the two sides trade equally often. *)
Lemma pulled_back_Λ : step * Λ on_points y <= Λ M pulled_back.
Proof.
  assert (same_trade : sum (S n) (fun i => f i * q_S (up i)) = sum (S n) (fun j => g j * q_B (down j))).
  { rewrite <- (sum_ext _ _ _ (fun i _ => f_equal (Rmult (f i)) (pulled_back_x_S i))).
    rewrite <- (sum_ext _ _ _ (fun j _ => f_equal (Rmult (g j)) (pulled_back_x_B j))).
    unfold x_S, x_B. do 2 rewrite <- (sum_ext _ _ _ (fun i _ => sum_scale _ _ _)).
    rewrite sum_swap. do 2 (apply sum_ext; intros). ring. }
  assert (linear : forall m u v, sum (S n) (fun i => m i * (origin * u i + step * v i)) =
                   origin * sum (S n) (fun i => m i * u i) + step * sum (S n) (fun i => m i * v i)).
  { intros. rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros. ring. }
  pose proof buyers_can_pay as buyers. pose proof sellers_are_paid as sellers.
  rewrite linear in buyers, sellers. rewrite same_trade in sellers.
  rewrite (Λ_by_payments _ _ _ y on_points_is_valid : Λ on_points y = _), !gathered_average by assumption.
  rewrite Λ_by_sides.
  erewrite (sum_ext _ (fun j => x_B M _ j * _)) by (intros; now rewrite pulled_back_x_B).
  erewrite (sum_ext _ (fun i => x_S M _ i * _)) by (intros; now rewrite pulled_back_x_S).
  fold on_points. lra.
Qed.

Lemma pulled_back_L α : α >= 0 -> step * L on_points α y <= L M α pulled_back.
Proof. intros. pose proof pulled_back_gains. pose proof pulled_back_Λ. unfold L. nra. Qed.

End PullBack.
