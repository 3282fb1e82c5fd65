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

Lemma integrable_rounds n k : Integrable (rounds_up n k) /\ Integrable (rounds_down n k).
Proof.
  pose proof (pos_INR n).
  split; apply integrable_minus.
  1, 2: apply integrable_falling. 3, 4: apply integrable_rising.
  all: intros u v _ _ ordered; unfold if_at_most; do 2 destruct Rle_dec; nra.
Qed.

(** * The cells of the points k/n *)

Section Cells.
Variable n : nat.
Hypothesis proper : (1 <= n)%nat.

(** The ranks of a value, which do not depend on the priors. *)
Definition up (s : R) : nat := rank (fun i => Rlt_dec (INR i / INR n) s) (S n).
Definition down (b : R) : nat := rank (fun j => Rle_dec (INR j / INR n) b) (S n).

Let n_positive : 0 < INR n := lt_0_INR n proper.

Lemma scaled_point k : INR n * (INR k / INR n) = INR k.
Proof. field. lra. Qed.

Lemma points_rise i j : (i <= j)%nat -> INR i / INR n <= INR j / INR n.
Proof. intros ordered%le_INR. pose proof (scaled_point i). pose proof (scaled_point j). nra. Qed.

Lemma cells_spec v k : Value v ->
  ((k < up v)%nat <-> INR k < INR n * v) /\ ((k < down v)%nat <-> INR k <= INR n * v).
Proof.
  intros [low high]. unfold up, down. rewrite !rank_spec.
  2: { intros i j ?. apply Rle_trans, points_rise. lia. }
  2: { intros i j ?. apply Rle_lt_trans, points_rise. lia. }
  assert (inside : INR k <= INR n * v -> (k < S n)%nat) by (intros; apply INR_lt; rewrite S_INR; nra).
  pose proof (scaled_point k). split; (split; [intros [] | split; [apply inside|]]); nra.
Qed.

Lemma cells_bounds v : Value v ->
  INR (up v) - 1 < INR n * v <= INR (up v) /\ INR (down v) - 1 <= INR n * v < INR (down v).
Proof.
  intros value. assert (0 <= INR n * v) by (destruct value; nra).
  pose proof (fun k => proj1 (cells_spec v k value)) as up_spec.
  pose proof (fun k => proj2 (cells_spec v k value)) as down_spec. repeat split.
  - destruct (up v) as [|k]; [simpl; lra|]. rewrite S_INR. ring_simplify. apply up_spec. lia.
  - apply Rnot_lt_le. rewrite <- up_spec. lia.
  - destruct (down v) as [|k]; [simpl; lra|]. rewrite S_INR. ring_simplify. apply down_spec. lia.
  - apply Rnot_le_lt. rewrite <- down_spec. lia.
Qed.

Lemma cells_inside v : Value v -> (up v <= n)%nat /\ (1 <= down v <= S n)%nat.
Proof.
  intros value. destruct (cells_spec v n value) as [last _], (cells_spec v 0 value) as [_ first], value.
  repeat split; [apply Nat.nlt_ge; rewrite last; nra | apply first; simpl; nra | apply rank_le].
Qed.

Lemma cells_rise u v : Value u -> Value v -> u <= v -> (up u <= up v /\ down u <= down v)%nat.
Proof.
  intros Hu Hv ordered. pose proof (cells_bounds u Hu). pose proof (cells_bounds v Hv).
  split; apply Nat.lt_succ_r, INR_lt; rewrite S_INR; nra.
Qed.

Lemma same_cell_same_ranks u v : Value u -> Value v -> Same_cell n u v -> up u = up v /\ down u = down v.
Proof.
  intros Hu Hv same.
  split; apply nat_by_predecessors; intros k; destruct (same k), (cells_spec u k Hu), (cells_spec v k Hv).
  - transitivity (INR k < INR n * u); [|transitivity (INR k < INR n * v)]; tauto || lra.
  - transitivity (INR k <= INR n * u); [|transitivity (INR k <= INR n * v)]; tauto || lra.
Qed.

Lemma rounds_up_is i s : Value s -> rounds_up n i s = if Nat.eq_dec i (up s) then 1 else 0.
Proof.
  intros value%cells_bounds. unfold rounds_up, if_at_most.
  destruct (Nat.eq_dec i (up s)) as [->|[?%INR_lt_step|?%INR_lt_step]%Nat.lt_gt_cases];
    do 2 destruct Rle_dec; lra.
Qed.

Lemma rounds_down_is j b : Value b -> rounds_down n j b = if Nat.eq_dec (S j) (down b) then 1 else 0.
Proof.
  intros value%cells_bounds. unfold rounds_down, if_at_most. pose proof (S_INR j).
  destruct (Nat.eq_dec (S j) (down b)) as [?%(f_equal INR)|[?%INR_lt_step|?%INR_lt_step]%Nat.lt_gt_cases];
    do 2 destruct Rle_dec; lra.
Qed.

(** * The rounded priors *)

Variables ES EB : Expectation.
Hypotheses (sellers : Prior ES) (buyers : Prior EB).

(** A function of the rank is a combination of the indicators of the cells. *)
Lemma priors_round : Rounds_to ES EB (rounded n ES EB).
Proof.
  intros h. change (seller_rank _) with up. change (buyer_rank _) with down.
  cbn [top rounded seller_mass buyer_mass]. split.
  - destruct (expect_sum ES sellers (S n) (rounds_up n) h) as [integrable <-]; [apply integrable_rounds|].
    apply expect_ext; auto. intros s value. destruct (cells_inside s value).
    rewrite (sum_single _ (up s)); intros; rewrite ?rounds_up_is by assumption; try lia.
    all: destruct Nat.eq_dec; contradiction || ring.
  - destruct (expect_sum EB buyers (S n) (rounds_down n) (fun j => h (S j))) as [integrable <-];
      [apply integrable_rounds|].
    apply expect_ext; auto. intros b value. destruct (cells_inside b value).
    rewrite (sum_single _ (down b - 1)); intros; rewrite ?rounds_down_is by assumption; try lia.
    all: destruct Nat.eq_dec as [equal|]; try lia; try ring. now rewrite equal, Rmult_1_l.
Qed.

Lemma rounded_is_valid : Valid (rounded n ES EB).
Proof.
  destruct (priors_round (fun _ => 1)) as [seller_total buyer_total].
  rewrite total_mass, sum_scale_r in seller_total, buyer_total by assumption. split; [|split; split].
  - intros i _. pose proof (scaled_point i). pose proof (scaled_point (S i)). pose proof (S_INR i).
    cbn [cost worth rounded]. split; nra.
  - intros i _. apply Rle_ge, expect_nonneg; [assumption | apply integrable_rounds |].
    intros. rewrite rounds_up_is by assumption. destruct Nat.eq_dec; lra.
  - lra.
  - intros j _. apply Rle_ge, expect_nonneg; [assumption | apply integrable_rounds |].
    intros. rewrite rounds_down_is by assumption. destruct Nat.eq_dec; lra.
  - lra.
Qed.

Lemma mechanism_is_stepwise x : Stepwise (mechanism_of (rounded n ES EB) x).
Proof.
  exists n. intros s s' b b' Hs Hs' Hb Hb' same_s same_b. cbn [mechanism_of trade buyer_pays seller_gets].
  change (seller_rank _) with up. change (buyer_rank _) with down.
  now destruct (same_cell_same_ranks s s' Hs Hs' same_s) as [-> _],
               (same_cell_same_ranks b b' Hb Hb' same_b) as [_ ->].
Qed.

End Cells.

Lemma lemma_3_3_holds : Lemma_3_3.
Proof.
  intros ES EB n x sellers buyers proper admissible. exists (mechanism_of (rounded n ES EB) x).
  split; [now apply mechanism_is_stepwise|].
  split; [apply mechanism_is_feasible; auto using rounded_is_valid, priors_round|].
  intros i j s b Hs Hb. rewrite rounds_up_is, rounds_down_is by assumption.
  destruct Nat.eq_dec as [->|]; [|lra]. destruct Nat.eq_dec as [rounds|]; [|lra]. intros _ _.
  rewrite <- (by_rank_of_types (rounded n ES EB) x), rounds; [reflexivity | now apply cells_inside].
Qed.
