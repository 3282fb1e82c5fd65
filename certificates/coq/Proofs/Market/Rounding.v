(** Any two priors, rounded to the points k/n, make a valid grid, and the mechanism of a rule on that
    grid is stepwise. That gives Lemma 3.3. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums Market.Expectation Market.Payments.
Open Scope R_scope.

Lemma INR_lt_step i j : (i < j)%nat -> INR i + 1 <= INR j.
Proof. rewrite <- S_INR. apply le_INR. Qed.

Lemma nat_by_predecessors k l : (forall i, (i < k <-> i < l)%nat) -> k = l.
Proof. intros same. pose proof (same k). pose proof (same l). lia. Qed.

Lemma integrable_rounds_up n k : Integrable (rounds_up n k).
Proof.
  pose proof (pos_INR n). apply integrable_minus; apply integrable_falling.
  all: intros u v _ _ ordered; unfold if_at_most; do 2 destruct Rle_dec; nra.
Qed.

Lemma integrable_rounds_down n k : Integrable (rounds_down n k).
Proof.
  pose proof (pos_INR n). apply integrable_minus; apply integrable_rising.
  all: intros u v _ _ ordered; unfold if_at_most; do 2 destruct Rle_dec; nra.
Qed.
#[export] Hint Resolve integrable_rounds_up integrable_rounds_down : integrable.

(** * The cells of the points k/n *)

Section Cells.
Variable n : nat.
Hypothesis proper : (1 <= n)%nat.

(** These are the ranks of a value on the grid: s rounds up to (up s)/n, and b down to (down b - 1)/n. *)
Definition up (s : R) : nat := rank (fun i => Rlt_dec (INR i / INR n) s) (S n).
Definition down (b : R) : nat := rank (fun j => Rle_dec (INR j / INR n) b) (S n).

Let n_positive : 0 < INR n := lt_0_INR n proper.

Lemma scaled_point k : INR n * (INR k / INR n) = INR k.
Proof. field. lra. Qed.

Lemma points_rise i j : (i <= j)%nat -> INR i / INR n <= INR j / INR n.
Proof. intros ordered%le_INR. pose proof (scaled_point i). pose proof (scaled_point j). nra. Qed.

Lemma point_is_inside v k : Value v -> INR k <= INR n * v -> (k < S n)%nat.
Proof. intros [low high] below. apply INR_lt. rewrite S_INR. nra. Qed.

Lemma up_spec v k : Value v -> (k < up v)%nat <-> INR k < INR n * v.
Proof.
  intros value. unfold up. rewrite rank_spec by (intros i j ?; apply Rle_lt_trans, points_rise; lia).
  pose proof (scaled_point k). split; [intros [] | split; [apply (point_is_inside v k value)|]]; nra.
Qed.

Lemma down_spec v k : Value v -> (k < down v)%nat <-> INR k <= INR n * v.
Proof.
  intros value. unfold down. rewrite rank_spec by (intros i j ?; apply Rle_trans, points_rise; lia).
  pose proof (scaled_point k). split; [intros [] | split; [apply (point_is_inside v k value)|]]; nra.
Qed.

Lemma up_bounds v : Value v -> INR (up v) - 1 < INR n * v <= INR (up v).
Proof.
  intros value. split; [|apply Rnot_lt_le; rewrite <- up_spec by assumption; lia].
  destruct (up v) as [|k] eqn:rank_is; [destruct value; simpl; nra|].
  rewrite S_INR. ring_simplify. apply up_spec; [assumption | lia].
Qed.

Lemma down_bounds v : Value v -> INR (down v) - 1 <= INR n * v < INR (down v).
Proof.
  intros value. split; [|apply Rnot_le_lt; rewrite <- down_spec by assumption; lia].
  destruct (down v) as [|k] eqn:rank_is; [destruct value; simpl; nra|].
  rewrite S_INR. ring_simplify. apply down_spec; [assumption | lia].
Qed.

Lemma up_at_most v : Value v -> (up v <= n)%nat.
Proof. intros value. apply Nat.nlt_ge. rewrite up_spec by assumption. destruct value. nra. Qed.

Lemma down_between v : Value v -> (1 <= down v <= S n)%nat.
Proof. intros value. split; [apply down_spec; [assumption | destruct value; simpl; nra] | apply rank_le]. Qed.

Lemma up_rises u v : Value u -> Value v -> u <= v -> (up u <= up v)%nat.
Proof. intros ?%up_bounds ?%up_bounds ordered. apply Nat.lt_succ_r, INR_lt. rewrite S_INR. nra. Qed.

Lemma down_rises u v : Value u -> Value v -> u <= v -> (down u <= down v)%nat.
Proof. intros ?%down_bounds ?%down_bounds ordered. apply Nat.lt_succ_r, INR_lt. rewrite S_INR. nra. Qed.

Lemma same_cell_same_up u v : Value u -> Value v -> Same_cell n u v -> up u = up v.
Proof.
  intros Hu Hv same. apply nat_by_predecessors. intros k.
  rewrite !up_spec by assumption. destruct (same k). lra.
Qed.

Lemma same_cell_same_down u v : Value u -> Value v -> Same_cell n u v -> down u = down v.
Proof.
  intros Hu Hv same. apply nat_by_predecessors. intros k.
  rewrite !down_spec by assumption. destruct (same k). lra.
Qed.

Lemma rounds_up_is i s : Value s -> rounds_up n i s = if Nat.eq_dec i (up s) then 1 else 0.
Proof.
  intros value%up_bounds. unfold rounds_up, if_at_most.
  destruct (Nat.eq_dec i (up s)) as [->|[?%INR_lt_step|?%INR_lt_step]%Nat.lt_gt_cases];
    do 2 destruct Rle_dec; lra.
Qed.

Lemma rounds_down_is j b : Value b -> rounds_down n j b = if Nat.eq_dec (S j) (down b) then 1 else 0.
Proof.
  intros value%down_bounds. unfold rounds_down, if_at_most. pose proof (S_INR j).
  destruct (Nat.eq_dec (S j) (down b)) as [?%(f_equal INR)|[?%INR_lt_step|?%INR_lt_step]%Nat.lt_gt_cases];
    do 2 destruct Rle_dec; lra.
Qed.

(** * The rounded priors *)

Variables ES EB : Expectation.
Hypotheses (sellers : Prior ES) (buyers : Prior EB).

(** A function of the rank is a combination of the indicators of the cells. *)
Lemma priors_round : Rounds_to ES EB (rounded n ES EB).
Proof.
  split; intros h; cbn [top rounded seller_mass buyer_mass].
  - change (seller_rank _) with up.
    rewrite <- (expect_sum ES sellers _ (rounds_up n)) by auto with integrable.
    apply expect_ext; auto using integrable_sum with integrable. intros s value.
    pose proof (up_at_most s value).
    rewrite (sum_single _ (up s)); intros; rewrite ?rounds_up_is by assumption; try lia.
    all: destruct Nat.eq_dec; contradiction || ring.
  - change (buyer_rank _) with down.
    rewrite <- (expect_sum EB buyers _ (rounds_down n)) by auto with integrable.
    apply expect_ext; auto using integrable_sum with integrable. intros b value.
    pose proof (down_between b value).
    rewrite (sum_single _ (down b - 1)); intros; rewrite ?rounds_down_is by assumption; try lia.
    all: destruct Nat.eq_dec as [equal|]; try lia; try ring. now rewrite equal, Rmult_1_l.
Qed.

Lemma rounded_is_valid : Valid (rounded n ES EB).
Proof.
  pose proof (sellers_round priors_round (fun _ => 1)) as seller_total.
  pose proof (buyers_round priors_round (fun _ => 1)) as buyer_total. cbv beta in *.
  rewrite total_mass, sum_scale_r in seller_total, buyer_total by assumption. split; [|split; split].
  - intros i _. pose proof (scaled_point i). pose proof (scaled_point (S i)). pose proof (S_INR i).
    cbn [cost worth rounded]. split; nra.
  - intros i _. apply Rle_ge, expect_nonneg; auto with integrable.
    intros. rewrite rounds_up_is by assumption. destruct Nat.eq_dec; lra.
  - lra.
  - intros j _. apply Rle_ge, expect_nonneg; auto with integrable.
    intros. rewrite rounds_down_is by assumption. destruct Nat.eq_dec; lra.
  - lra.
Qed.

Lemma mechanism_is_stepwise x : Stepwise (mechanism_of (rounded n ES EB) x).
Proof.
  exists n. intros s s' b b' Hs Hs' Hb Hb' same_s same_b. cbn [mechanism_of trade buyer_pays seller_gets].
  change (seller_rank _) with up. change (buyer_rank _) with down.
  now rewrite (same_cell_same_up s s'), (same_cell_same_down b b').
Qed.

End Cells.

Lemma lemma_3_3_holds : Lemma_3_3.
Proof.
  intros ES EB n x sellers buyers proper admissible. exists (mechanism_of (rounded n ES EB) x).
  split; [now apply mechanism_is_stepwise|].
  split; [apply mechanism_is_feasible; auto using rounded_is_valid, priors_round|].
  intros i j s b Hs Hb. rewrite rounds_up_is, rounds_down_is by assumption.
  destruct Nat.eq_dec as [->|]; [|lra]. destruct Nat.eq_dec as [rounds|]; [|lra]. intros _ _.
  rewrite <- (by_rank_of_types (rounded n ES EB) x), rounds; [reflexivity | now apply up_at_most].
Qed.
