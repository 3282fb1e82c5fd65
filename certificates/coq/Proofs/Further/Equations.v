(** Equations (10) to (15): Ĥ one step after a row at threshold 0.

    One expansion serves both runs. The long run's coefficient of the type l+1 is 1 + 1/r_1 times the
    short run's coefficient of the type l, so these terms cancel in the difference. *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Algorithm Program Further.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import OnReals Ratios.
From ExactCheck.Proofs.Section5 Require Import Recursion Claims.
Open Scope R_scope.

Lemma equation_10_holds : Equation_10.
Proof.
  intros α r1 rs [|l] k range; [lia|]. unfold φ. rewrite (Nat.add_1_r (S l)).
  change (indexed (r1 :: rs) (S (S l))) with (indexed rs (S l)). on_reals.
  destruct (indexed rs (S l)); [|destruct (equal_spec α 0) as [->|]; [|trivial]];
    rewrite !plus_INR, !S_INR; ring.
Qed.

(** * One run *)

Section Expansion.
Variables (α β : R) (rs : list (Ratio R)).
Hypothesis positive : Positive rs.
Local Notation "'k'" := (length rs).

(** The mass of the type i+1, if that of the type 0 is 1. *)
Let mass i := F rs (S i) - F rs i.

Lemma weight_is_mass i :
  Π 1 (S i) (fun j => 1 + inverse (indexed rs j)) * inverse (indexed rs (S i)) = mass i.
Proof.
  replace (Π 1 (S i) _) with (F rs i) by (apply (Π_shift 1); auto; lia).
  unfold mass. rewrite F_next. change (indexed rs (S i)) with (entry rs i). ring.
Qed.

Lemma δ_by_mass i : δ α rs (S i) = (1 + α) * (INR k - INR i) * mass i - α * F rs i.
Proof.
  unfold δ, mass. change (indexed rs (S i)) with (entry rs i).
  rewrite F_next, Nat.sub_succ, Nat.sub_0_r, Nat.add_1_r, !S_INR.
  destruct (entry rs i) as [r|] eqn:found; unfold inverse; on_reals; [|ring].
  pose proof (entry_positive _ _ _ positive found). field. lra.
Qed.

(** Each type pays a rent to all the types below it, whose mass is F. *)
Lemma rents_collected (row : nat -> R) n :
  Σ 1 (S n) row + sum n (fun i => Σ (S i + 1) (S n) row * mass i) = sum n (fun i => row (S i) * F rs i).
Proof.
  induction n as [|n IH]; [cbn; ring|]. cbn [sum]. rewrite <- IH.
  rewrite (sum_ext n _ (fun i => Σ (S i + 1) (S n) row * mass i + row (S n) * mass i)).
  - rewrite sum_plus, sum_scale, (telescope n (F rs) : sum n mass = _), !Σ_difference, Nat.add_1_r by lia.
    change (F rs 0) with 1. cbn [sum]. ring.
  - intros i inside. rewrite !Σ_difference by lia. cbn [sum]. ring.
Qed.

Lemma H_hat_expanded x p : (1 <= k)%nat -> Row x k 0 p -> x 0%nat (S k) = 1 ->
  H_hat α β (indexed rs) 0 k (S k) x =
  p - β * F rs k + (1 - p) * INR (S k) * (1 + α) + sum k (fun i => δ α rs (S i) * x (S i) (S k)).
Proof.
  intros nonempty (_ & first & others) full. set (row s := x s (S k)).
  assert (since : forall s, Σ k (S k) (fun b => x s b) = x s k)
    by (intros; now rewrite <- Nat.add_1_r, Σ_one).
  (* The last two lines of (6) have the same form, since their last type is k. *)
  set (term s := ((1 + α) * (INR (S k) - INR s) * row s - β - α * Σ (s + 1) (S k) row) * mass (pred s)).
  unfold H_hat. on_reals. change (0 + 1)%nat with 1%nat. fold row.
  set (third := Σ 1 k _). set (fourth := Σ k (S k) (fun s => _ * _)).
  assert (lines : third + fourth = Σ 1 (S k) term).
  { rewrite (Σ_split 1 k (S k)) by lia. f_equal; apply (Σ_shift 0); auto; intros [|i] range; try lia.
    all: rewrite weight_is_mass, since, (others (S i)) by lia; unfold term, row; cbn [Nat.add pred].
    - rewrite (S_INR k). ring.
    - replace (INR (S k) - INR (S i)) with 1 by (replace (S i) with k by lia; rewrite S_INR; ring). ring. }
  assert (terms : Σ 1 (S k) term = sum k (fun i => δ α rs (S i) * row (S i)) - β * sum k mass
            + α * (sum k (fun i => row (S i) * F rs i) - sum k (fun i => Σ (S i + 1) (S k) row * mass i))).
  { rewrite Σ_as_sum, Nat.sub_succ, Nat.sub_0_r, <- sum_minus, <- !sum_scale, <- sum_minus, <- sum_plus.
    apply sum_ext. intros i _. unfold term. cbn [Nat.add pred]. rewrite δ_by_mass, !S_INR. ring. }
  rewrite Rplus_assoc, lines, terms, <- rents_collected, (telescope k (F rs) : sum k mass = _).
  rewrite since, first, full, S_INR. change (F rs 0) with 1.
  change (own_share (indexed rs 0)) with (1 / (1 + 0)). unfold row. field.
Qed.

Lemma H_hat_at_threshold x p t y : (t < k)%nat -> Row x k 0 p -> Row x (S k) (S t) y ->
  H_hat α β (indexed rs) 0 k (S k) x =
  p - β * F rs k + (1 - p) * INR (S k) * (1 + α) + sum t (fun i => δ α rs (S i)) + δ α rs (S t) * y.
Proof.
  intros range previous (below & threshold & above). rewrite (H_hat_expanded x p) by auto with zarith.
  rewrite (sum_cut (S t)) by (lia || (intros; rewrite above by lia; ring)). cbn [sum].
  rewrite threshold, (sum_ext t _ (fun i => δ α rs (S i))); [ring|]. intros. rewrite below by lia. ring.
Qed.

End Expansion.

(** * The two runs *)

Lemma equation_13_at_threshold_0_holds : Equation_13_at_threshold_0.
Proof.
  intros α β rs x p [|[|t]] y k positive range; try lia.
  rewrite Σ_as_sum, Nat.add_1_r, !Nat.sub_succ, !Nat.sub_0_r, Nat.sub_succ, Nat.sub_0_r.
  apply H_hat_at_threshold; [assumption | lia].
Qed.

Lemma δ_long α r1 rs i : δ α (r1 :: rs) (S (S i)) = (1 + inverse r1) * δ α rs (S i).
Proof.
  unfold δ. change (indexed (r1 :: rs) (S (S i))) with (indexed rs (S i)). cbn [length Nat.add].
  rewrite !Nat.sub_succ, !Nat.sub_0_r, F_short, !S_INR. destruct (indexed rs (S i)); ring.
Qed.

Lemma equation_12_holds : Equation_12.
Proof.
  intros α β r1 rs x p [|[|t]] y k long positive range; try lia.
  replace (k + 2)%nat with (S (S k)) by lia. rewrite Nat.add_1_r. intros previous candidate.
  etransitivity; [apply (H_hat_at_threshold α β long positive x p (S t) y); assumption || (simpl; lia)|].
  replace (S (S t) - 1)%nat with (S t) by lia. rewrite Σ_as_sum, Nat.sub_succ, Nat.sub_0_r, sum_first.
  unfold long. rewrite δ_long, (sum_ext _ _ _ (fun i _ => δ_long α _ rs i)), sum_scale.
  unfold δ at 1. cbn [indexed entry nth inverse length Nat.add]. fold k. on_reals.
  change (F _ (1 - 1)) with 1. rewrite Nat.add_1_r, !S_INR. ring.
Qed.

(** Recursion (7) up to b reads only the ratios below b. *)
Lemma linear_run_prefix (α β : R) n rs b :
  (b <= S n)%nat -> linear_run α β (firstn n rs) b = linear_run α β rs b.
Proof.
  induction b as [|b IH]; intros range; [reflexivity|]. cbn [linear_run]. rewrite IH by lia. do 2 f_equal.
  apply (Π_shift 0); [lia .. | intros i inside]. do 2 f_equal. unfold entry. cbn [Nat.add].
  assert (within : (i < n)%nat) by lia. clear - within. revert i rs within.
  induction n as [|n IH]; intros [|i] [|r rs] within; simpl; auto with arith; lia.
Qed.

Lemma prefix_is_linear α β rs n p : α >= 0 -> 0 < β <= 1 -> Positive rs -> (n <= length rs)%nat ->
  Ends_at α β (firstn n rs) 0 p -> p = linear_run α β rs (n + 1).
Proof.
  intros nonneg β_range positive range ->%equation_7_holds; try assumption.
  - rewrite firstn_length_le, linear_run_prefix; auto; lia.
  - intros r inside. apply positive. rewrite <- (firstn_skipn n rs). auto with datatypes.
Qed.

Lemma equation_15_at_threshold_0_holds : Equation_15_at_threshold_0.
Proof.
  intros α β r1 rs x x' p p' t y k long nonneg β_range positive range ends previous candidate
    ends' previous' candidate'.
  assert (positive' : Positive rs) by (intros r inside; apply positive; now right).
  assert (r1 > 0) by (apply positive; now left).
  unfold long, k in *.
  rewrite (equation_12_holds α β r1 rs x p t y), (equation_13_at_threshold_0_holds α β rs x' p' t y)
    by assumption.
  apply prefix_is_linear in ends, ends'; try assumption; [|simpl; lia ..].
  rewrite Nat.sub_add in ends' by lia.
  unfold D. cbn [length tl entry nth]. on_reals. rewrite Nat.sub_succ, Nat.sub_0_r, <- ends, <- ends'.
  rewrite Nat.add_1_r, F_short, plus_INR, !S_INR. unfold inverse. on_reals. field. lra.
Qed.
