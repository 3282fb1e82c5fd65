(** The first half of Corollary 3.2: a feasible mechanism is an admissible rule on the grid.

    Summation by parts writes each side's expected payment as its virtual surplus, corrected by the
    utility of its worst type and by the slack in the incentive constraints between neighbours. BIC
    and IR give those corrections a sign, so Λ is at least the mechanism's expected profit. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums Market.Rules Market.Feasibility.
Open Scope R_scope.

(** * Payments by parts

    Type k trades with probability q k, and pays or gets p k. *)

Lemma buyer_payments_by_parts M (q p : nat -> R) : Valid M ->
  let utility j report := q report * worth M j - p report in
  sum (S (top M)) (fun j => buyer_mass M j * p j) =
  sum (S (top M)) (fun j => q j * virtual_worth M j) - utility 0%nat 0%nat -
  sum (top M) (fun j => (1 - sum (S j) (buyer_mass M)) * (utility (S j) (S j) - utility (S j) j)).
Proof.
  intros total%buyers_add_up utility.
  assert (partial : forall n, sum (S n) (fun j => buyer_mass M j * p j) =
    sum (S n) (fun j => q j * virtual_worth M j) - utility 0%nat 0%nat -
    sum n (fun j => (1 - sum (S j) (buyer_mass M)) * (utility (S j) (S j) - utility (S j) j)) +
    (1 - sum (S n) (buyer_mass M)) * utility (S n) n).
  { unfold utility, virtual_worth. induction n; simpl in *; lra. }
  rewrite partial, total. ring.
Qed.

Lemma seller_payments_by_parts M (q p : nat -> R) : Valid M ->
  let utility i report := p report - q report * cost M i in
  sum (S (top M)) (fun i => seller_mass M i * p i) =
  sum (S (top M)) (fun i => q i * virtual_cost M i) + utility (top M) (top M) +
  sum (top M) (fun i => sum (S i) (seller_mass M) * (utility i i - utility i (S i))).
Proof.
  intros total%sellers_add_up utility. rewrite <- (Rmult_1_l (utility (top M) (top M))), <- total.
  clear total. unfold utility, virtual_cost. induction (top M); simpl in *; rewrite ?Nat.sub_0_r; lra.
Qed.

(** * From a mechanism to a rule *)

Definition on_grid (M : Grid) (m : Mechanism) : Rule R := fun i j => trade m (cost M i) (worth M j).

Lemma gains_on_grid M m : gains M (on_grid M m) = GFT (seller_prior M) (buyer_prior M) m.
Proof.
  apply sum_ext. intros. unfold buyer_prior, on_grid. rewrite <- sum_scale. apply sum_ext. intros. ring.
Qed.

Lemma first_best_on_grid M : first_best M = FB (seller_prior M) (buyer_prior M).
Proof. apply sum_ext. intros. unfold buyer_prior. rewrite <- sum_scale. apply sum_ext. intros. ring. Qed.

Section FeasibleMechanism.
Variables (M : Grid) (m : Mechanism).
Hypotheses (valid : Valid M) (values : In_unit_interval M).
Hypothesis feasible : Feasible Weakly_balanced (seller_prior M) (buyer_prior M) m.

Let x := on_grid M m.
Let p_B j := seller_prior M (fun s => buyer_pays m s (worth M j)).
Let p_S i := buyer_prior M (fun b => seller_gets m (cost M i) b).

Lemma buyer_utility_on_grid b j : buyer_utility (seller_prior M) m b (worth M j) = x_B M x j * b - p_B j.
Proof.
  unfold buyer_utility, p_B, seller_prior, x_B, x, on_grid.
  rewrite <- sum_scale_r, <- sum_minus. apply sum_ext. intros. ring.
Qed.

Lemma seller_utility_on_grid s i : seller_utility (buyer_prior M) m s (cost M i) = p_S i - x_S M x i * s.
Proof.
  unfold seller_utility, p_S, buyer_prior, x_S, x, on_grid.
  rewrite <- sum_scale_r, <- sum_minus. apply sum_ext. intros. ring.
Qed.

Lemma buyer_truthful_on_grid k l : (k <= top M)%nat -> (l <= top M)%nat ->
  x_B M x k * worth M k - p_B k >= x_B M x l * worth M k - p_B l.
Proof. intros. rewrite <- !buyer_utility_on_grid. apply (buyer_is_truthful feasible); now apply values. Qed.

Lemma seller_truthful_on_grid k l : (k <= top M)%nat -> (l <= top M)%nat ->
  p_S k - x_S M x k * cost M k >= p_S l - x_S M x l * cost M k.
Proof. intros. rewrite <- !seller_utility_on_grid. apply (seller_is_truthful feasible); now apply values. Qed.

(** Neither of two neighbouring types wants to report the other. The sum of those two constraints says that
    the probability of trade is monotone. *)
Lemma feasible_is_monotone : Interim_monotone M x.
Proof.
  split; [intros i j Hi Hj; apply (feasible_probabilities feasible); now apply values|].
  intros k Hk. assert (inside : (k <= top M)%nat) by lia. split.
  - pose proof (seller_truthful_on_grid k (S k) inside Hk). pose proof (cost_steps_up M k valid Hk).
    pose proof (seller_truthful_on_grid (S k) k Hk inside). nra.
  - pose proof (buyer_truthful_on_grid k (S k) inside Hk). pose proof (worth_steps_up M k valid Hk).
    pose proof (buyer_truthful_on_grid (S k) k Hk inside). nra.
Qed.

Lemma buyers_pay_at_most : sum (S (top M)) (fun j => buyer_mass M j * p_B j) <=
                           sum (S (top M)) (fun j => x_B M x j * virtual_worth M j).
Proof.
  rewrite (buyer_payments_by_parts M (x_B M x) p_B valid). set (slack := sum (top M) _).
  enough (x_B M x 0 * worth M 0 - p_B 0%nat >= 0 /\ 0 <= slack) by lra. split.
  - rewrite <- buyer_utility_on_grid. apply (buyer_takes_part feasible), values. lia.
  - apply sum_nonneg. intros j Hj. pose proof (buyer_truthful_on_grid (S j) j Hj ltac:(lia)).
    destruct (partial_mass_between (top M) (buyer_mass M) (S j)); [apply valid | lia |].
    apply Rmult_le_pos; lra.
Qed.

Lemma sellers_get_at_least : sum (S (top M)) (fun i => x_S M x i * virtual_cost M i) <=
                             sum (S (top M)) (fun i => seller_mass M i * p_S i).
Proof.
  rewrite (seller_payments_by_parts M (x_S M x) p_S valid). set (slack := sum (top M) _).
  enough (p_S (top M) - x_S M x (top M) * cost M (top M) >= 0 /\ 0 <= slack) by lra. split.
  - rewrite <- seller_utility_on_grid. apply (seller_takes_part feasible), values. lia.
  - apply sum_nonneg. intros i Hi. pose proof (seller_truthful_on_grid i (S i) ltac:(lia) Hi).
    destruct (partial_mass_between (top M) (seller_mass M) (S i)); [apply valid | lia |].
    apply Rmult_le_pos; lra.
Qed.

Lemma balanced_on_average : sum (S (top M)) (fun i => seller_mass M i * p_S i) <=
                            sum (S (top M)) (fun j => buyer_mass M j * p_B j).
Proof.
  unfold p_S, p_B, seller_prior, buyer_prior.
  do 2 rewrite <- (sum_ext _ _ _ (fun i _ => sum_scale _ _ _)). rewrite sum_swap.
  apply sum_le. intros j Hj. apply sum_le. intros i Hi.
  rewrite <- !Rmult_assoc, (Rmult_comm (buyer_mass M j)). apply Rmult_le_compat_l.
  - apply Rmult_le_pos; apply (mass_nonneg (top M)); auto using seller_masses, buyer_masses; lia.
  - apply Rge_le, (feasible_balance feasible); apply values; lia.
Qed.

Lemma feasible_is_admissible : Admissible M (on_grid M m).
Proof.
  split; [exact feasible_is_monotone|]. fold x. rewrite Λ_by_sides.
  pose proof buyers_pay_at_most. pose proof sellers_get_at_least. pose proof balanced_on_average. lra.
Qed.

End FeasibleMechanism.
