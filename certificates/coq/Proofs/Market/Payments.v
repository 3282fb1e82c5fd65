(** Payments that make an admissible rule feasible, and with them Corollary 3.2.

    The seller's report is rounded up to the grid and the buyer's down; a report that falls off the
    grid does not trade. Each side pays or gets the threshold value for each rise in its probability
    of trade. The construction serves any priors that round to the grid's masses. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums Market.Rules Market.Budget.
Open Scope R_scope.

(** * Rounding a value *)

(** The rank is one more than the last i < n that passes the test. It is 0 if none passes. *)
Fixpoint rank {P : nat -> Prop} (test : forall i, {P i} + {~ P i}) (n : nat) : nat :=
  match n with O => O | S k => if test k then S k else rank test k end.

Lemma rank_le P (test : forall i, {P i} + {~ P i}) n : (rank test n <= n)%nat.
Proof. induction n as [|n IH]; simpl; [|destruct (test n)]; lia. Qed.

Lemma rank_spec P (test : forall i, {P i} + {~ P i}) n : (forall i j, (i <= j < n)%nat -> P j -> P i) ->
  forall i, (i < rank test n)%nat <-> (i < n)%nat /\ P i.
Proof.
  induction n as [|n IH]; intros downward i; simpl; [lia|]. destruct (test n) as [passes|fails].
  - split; [|tauto]. split; [|apply (downward i n)]; auto; lia.
  - rewrite IH by (intros k l ?; apply downward; lia).
    destruct (Nat.eq_dec i n) as [->|]; intuition lia.
Qed.

(** A seller's rank counts the costs below s, and a buyer's counts the worths up to b. So s rounds up to the
    type [seller_rank M s], and b rounds down to the type j if [buyer_rank M b] is j + 1. *)
Definition seller_rank (M : Grid) (s : R) : nat := rank (fun i => Rlt_dec (cost M i) s) (S (top M)).
Definition buyer_rank (M : Grid) (b : R) : nat := rank (fun j => Rle_dec (worth M j) b) (S (top M)).

Lemma seller_rank_spec M s i : Valid M -> (i < seller_rank M s)%nat <-> (i < S (top M))%nat /\ cost M i < s.
Proof. intros valid. apply rank_spec. intros k l ?. apply Rle_lt_trans, cost_rises; auto; lia. Qed.

Lemma buyer_rank_spec M b j : Valid M -> (j < buyer_rank M b)%nat <-> (j < S (top M))%nat /\ worth M j <= b.
Proof. intros valid. apply rank_spec. intros k l ?. apply Rle_trans, worth_rises; auto; lia. Qed.

Lemma seller_rank_of_type M k : Valid M -> (k <= top M)%nat -> seller_rank M (cost M k) = k.
Proof.
  intros valid Hk. apply Nat.le_antisymm.
  - apply Nat.nlt_ge. rewrite seller_rank_spec by assumption. lra.
  - destruct k as [|k]; [lia|]. apply seller_rank_spec; [|split]; auto using cost_steps_up.
Qed.

Lemma buyer_rank_of_type M k : Valid M -> (k <= top M)%nat -> buyer_rank M (worth M k) = S k.
Proof.
  intros valid Hk. apply Nat.le_antisymm.
  - apply Nat.nlt_ge. rewrite buyer_rank_spec by assumption. intros [inside falls].
    pose proof (worth_steps_up M k valid ltac:(lia)). lra.
  - apply buyer_rank_spec; [assumption | split; [lia | lra]].
Qed.

(** The priors give each rank the mass of its type. *)
Record Rounds_to (ES EB : Expectation) (M : Grid) : Prop := {
  sellers_round : forall h : nat -> R,
    ES (fun s => h (seller_rank M s)) = sum (S (top M)) (fun i => seller_mass M i * h i);
  buyers_round : forall h : nat -> R,
    EB (fun b => h (buyer_rank M b)) = sum (S (top M)) (fun j => buyer_mass M j * h (S j))
}.
Arguments sellers_round {ES EB M}.
Arguments buyers_round {ES EB M}.

Lemma partial_sums_peak n u k l : (k <= n)%nat -> (l <= n)%nat ->
  (forall i, (i < k)%nat -> 0 <= u i) -> (forall i, (k <= i < n)%nat -> u i <= 0) -> sum l u <= sum k u.
Proof.
  intros Hk Hl before after. destruct (Nat.le_ge_cases l k) as [|later]; [now apply sum_grows|].
  induction later as [|l later IH]; simpl; [lra|].
  enough (sum l u <= sum k u /\ u l <= 0) by lra. split; [apply IH | apply after]; lia.
Qed.

(** * The mechanism *)

Section Mechanism.
Variables (M : Grid) (x : Rule R).

(** These are the rule and its interim probabilities, as functions of the ranks. The buyer's rank 0 and the
    seller's rank top + 1 are off the grid. *)
Definition by_rank (i k : nat) : R := match k with O => 0 | S j => if i <=? top M then x i j else 0 end.
Let q_B k := match k with O => 0 | S j => x_B M x j end.
Let q_S i := if i <=? top M then x_S M x i else 0.

(** Each step of an interim probability is paid for at the value where it happens. *)
Let p_B k := sum k (fun j => (q_B (S j) - q_B j) * worth M j).
Let p_S k := let up_to n := sum n (fun i => (q_S i - q_S (S i)) * cost M i) in up_to (S (top M)) - up_to k.
Let mean_p_S := sum (S (top M)) (fun i => seller_mass M i * p_S i).

(** The buyer pays this to the seller. Its mean over the seller is p_B, and over the buyer it is p_S + Λ. *)
Let transfer i k := p_B k + p_S i - mean_p_S.

Definition mechanism_of : Mechanism := {|
  trade s b := by_rank (seller_rank M s) (buyer_rank M b);
  buyer_pays s b := transfer (seller_rank M s) (buyer_rank M b);
  seller_gets s b := transfer (seller_rank M s) (buyer_rank M b)
|}.

Lemma by_rank_of_types i j : (i <= top M)%nat -> by_rank i (S j) = x i j.
Proof. intros inside%Nat.leb_le. simpl. now rewrite inside. Qed.

Variables ES EB : Expectation.
Hypotheses (valid : Valid M) (admissible : Admissible M x) (rounds : Rounds_to ES EB M).

(** Each type is indifferent to reporting its worse neighbour, and the worst types gain nothing. So the
    corrections in Budget.v vanish, and the expected payments differ by exactly Λ. *)
Lemma payments_leave_Λ : sum (S (top M)) (fun j => buyer_mass M j * p_B (S j)) - mean_p_S = Λ M x.
Proof.
  unfold mean_p_S. rewrite Λ_by_sides, (buyer_payments_by_parts M (x_B M x) _ valid).
  rewrite (seller_payments_by_parts M q_S _ valid), !(sum_zero (top M))
    by (intros; unfold p_B, p_S; simpl; ring).
  rewrite (sum_ext _ (fun i => q_S i * _) (fun i => x_S M x i * virtual_cost M i))
    by (intros; unfold q_S; now rewrite leb_correct by lia).
  assert (off_grid : q_S (S (top M)) = 0) by (unfold q_S; now rewrite leb_correct_conv by lia).
  unfold p_B, p_S. cbn [sum q_B]. rewrite off_grid. ring.
Qed.

Lemma buyer_utility_by_rank b report : buyer_utility ES mechanism_of b report =
  sum (buyer_rank M report) (fun j => (q_B (S j) - q_B j) * (b - worth M j)).
Proof.
  unfold buyer_utility. simpl. generalize (buyer_rank M report) as k. intros k.
  rewrite (sellers_round rounds (fun i => by_rank i k * b - transfer i k)).
  transitivity (q_B k * b - p_B k); [|unfold p_B; induction k; simpl in *; lra].
  assert (interim : q_B k = sum (S (top M)) (fun i => seller_mass M i * by_rank i k)).
  { destruct k; [rewrite sum_zero; auto; intros; simpl; ring|].
    apply sum_ext. intros. now rewrite by_rank_of_types by lia. }
  transitivity (q_B k * b - sum (S (top M)) (fun i => seller_mass M i * (p_B k - mean_p_S)) - mean_p_S).
  - rewrite interim, <- sum_scale_r. unfold mean_p_S at 2. rewrite <- !sum_minus.
    apply sum_ext. intros. unfold transfer. ring.
  - rewrite average_const by apply valid. ring.
Qed.

Lemma seller_utility_by_rank s report :
  let rent n := sum n (fun i => (q_S i - q_S (S i)) * (s - cost M i)) in
  seller_utility EB mechanism_of s report = Λ M x + rent (seller_rank M report) - rent (S (top M)).
Proof.
  intros rent. unfold seller_utility. simpl. generalize (seller_rank M report) as i. intros i.
  rewrite (buyers_round rounds (fun k => transfer i k - by_rank i k * s)).
  assert (rent_is : forall n, rent n = p_S n - q_S n * s - (p_S 0%nat - q_S 0%nat * s)).
  { unfold rent, p_S. induction n; simpl in *; lra. }
  assert (off_grid : p_S (S (top M)) - q_S (S (top M)) * s = 0).
  { unfold q_S, p_S. rewrite leb_correct_conv by lia. ring. }
  assert (interim : q_S i = sum (S (top M)) (fun j => buyer_mass M j * by_rank i (S j))).
  { unfold q_S, by_rank. destruct (i <=? top M); [|rewrite sum_zero]; auto; intros; ring. }
  transitivity (sum (S (top M)) (fun j => buyer_mass M j * p_B (S j)) +
                sum (S (top M)) (fun j => buyer_mass M j * (p_S i - mean_p_S)) - q_S i * s).
  - rewrite interim, <- sum_scale_r, <- sum_plus, <- sum_minus. apply sum_ext. intros. unfold transfer. ring.
  - rewrite average_const, !rent_is, <- payments_leave_Λ by apply valid. lra.
Qed.

Lemma buyer_step_nonneg k : (k < S (top M))%nat -> 0 <= q_B (S k) - q_B k.
Proof.
  intros Hk. destruct admissible as [[bounded monotone] _], k as [|k]; simpl.
  - pose proof (x_B_nonneg M x 0 valid bounded ltac:(lia)). lra.
  - destruct (monotone k); [lia | lra].
Qed.

Lemma seller_step_nonneg k : (k < S (top M))%nat -> 0 <= q_S k - q_S (S k).
Proof.
  intros Hk. destruct admissible as [[bounded monotone] _].
  unfold q_S. rewrite (leb_correct k) by lia. destruct (Nat.leb_spec (S k) (top M)).
  - destruct (monotone k); [lia | lra].
  - pose proof (x_S_nonneg M x k valid bounded ltac:(lia)). lra.
Qed.

(** Each utility is a partial sum up to the reported rank. Its terms below the true rank are at least 0, and
    the others are at most 0, so the true rank is best. *)
Lemma true_buyer_rank_is_best v l : (l <= S (top M))%nat ->
  let term j := (q_B (S j) - q_B j) * (v - worth M j) in sum l term <= sum (buyer_rank M v) term.
Proof.
  intros Hl. apply (partial_sums_peak (S (top M))); [apply rank_le | assumption | |].
  - intros j [step%buyer_step_nonneg low]%(buyer_rank_spec _ _ _ valid). nra.
  - intros j Hj. pose proof (buyer_step_nonneg j ltac:(lia)).
    assert (~ worth M j <= v) by (pose proof (buyer_rank_spec M v j valid); intuition lia). nra.
Qed.

Lemma true_seller_rank_is_best v l : (l <= S (top M))%nat ->
  let term i := (q_S i - q_S (S i)) * (v - cost M i) in sum l term <= sum (seller_rank M v) term.
Proof.
  intros Hl. apply (partial_sums_peak (S (top M))); [apply rank_le | assumption | |].
  - intros i [step%seller_step_nonneg low]%(seller_rank_spec _ _ _ valid). nra.
  - intros i Hi. pose proof (seller_step_nonneg i ltac:(lia)).
    assert (~ cost M i < v) by (pose proof (seller_rank_spec M v i valid); intuition lia). nra.
Qed.

Lemma mechanism_is_feasible : Feasible Strongly_balanced ES EB mechanism_of.
Proof.
  split; [|split; [|split]].
  - intros s b _ _. simpl. assert (buyer_rank M b <= S (top M))%nat by apply rank_le.
    destruct (buyer_rank M b); simpl; [lra|].
    destruct (Nat.leb_spec (seller_rank M s) (top M)); [apply admissible; lia | lra].
  - intros v report _ _. rewrite !buyer_utility_by_rank, !seller_utility_by_rank.
    pose proof (true_buyer_rank_is_best v (buyer_rank M report) (rank_le _ _ _)).
    pose proof (true_seller_rank_is_best v (seller_rank M report) (rank_le _ _ _)). cbv zeta in *. lra.
  - (* The ranks that do not trade are worth 0 to the buyer, and Λ to the seller. *)
    intros v _. rewrite buyer_utility_by_rank, seller_utility_by_rank. destruct admissible as [_ budget].
    pose proof (true_seller_rank_is_best v (S (top M)) (le_n _)). cbv zeta in *.
    split; [apply Rle_ge, (true_buyer_rank_is_best v 0); lia | lra].
  - now intros s b.
Qed.

End Mechanism.

(** * Corollary 3.2 *)

Lemma corollary_3_2_holds : Corollary_3_2.
Proof.
  intros M valid values ES EB. split.
  { intros m feasible. split; [now apply feasible_is_admissible | apply gains_on_grid]. }
  intros x admissible. exists (mechanism_of M x).
  assert (follows : forall i j, (i <= top M)%nat -> (j <= top M)%nat ->
                    on_grid M (mechanism_of M x) i j = x i j).
  { intros i j Hi Hj. unfold on_grid. simpl.
    rewrite seller_rank_of_type, buyer_rank_of_type by assumption.
    now apply by_rank_of_types. }
  split; [|split; [|exact follows]].
  - apply mechanism_is_feasible; auto.
    split; intros h; apply sum_ext; intros;
      now rewrite ?seller_rank_of_type, ?buyer_rank_of_type by (auto; lia).
  - unfold ES, EB. rewrite <- gains_on_grid. apply over_pairs_ext. intros. now rewrite follows.
Qed.
