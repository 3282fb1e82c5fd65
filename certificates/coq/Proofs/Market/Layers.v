(** When both sides have the same values v_0 < ... < v_n, every quantity of the market is a sum over the
    gaps d_t = v_{t+1} - v_t. Here F_t is the sellers' mass up to t, and G_t the buyers' mass above t. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules.
Open Scope R_scope.

Definition gap (M : Grid) (t : nat) : R := cost M (S t) - cost M t.
Definition sellers_to (M : Grid) (t : nat) : R := sum (S t) (seller_mass M).
Definition buyers_above (M : Grid) (t : nat) : R := 1 - sum (S t) (buyer_mass M).

(** This is summation by parts. *)
Lemma sum_by_gaps n (u v : nat -> R) :
  sum (S n) (fun i => u i * v i) = sum (S n) u * v n - sum n (fun t => (v (S t) - v t) * sum (S t) u).
Proof. induction n as [|n IH]; cbn [sum] in *; [| rewrite IH]; ring. Qed.

Section Layers.
Variable M : Grid.
Hypothesis valid : Valid M.
Hypothesis same_values : forall i, cost M i = worth M i.
Local Notation "'n'" := (top M).
Local Notation "'f'" := (seller_mass M).
Local Notation "'g'" := (buyer_mass M).

(** (v_j - v_i)+ is the sum of the gaps t with i <= t < j. *)
Lemma surplus_by_gaps i j : (i <= n)%nat -> (j <= n)%nat ->
  Rmax (worth M j - cost M i) 0
  = sum n (fun t => gap M t * (when (Nat.ltb i (S t)) * (1 - when (Nat.ltb j (S t))))).
Proof.
  intros i_inside j_inside. rewrite <- same_values.
  rewrite (sum_ext _ _ (fun t => when (Nat.ltb t j) * gap M t - when (Nat.ltb t (Nat.min i j)) * gap M t)).
  - rewrite sum_minus, !sum_up_to, !(Nat.min_r n) by lia. unfold gap. rewrite !telescope.
    destruct (Nat.le_ge_cases i j).
    + pose proof (cost_rises M i j valid ltac:(lia)). rewrite Nat.min_l, Rmax_left by (lia || lra). ring.
    + pose proof (cost_rises M j i valid ltac:(lia)). rewrite Nat.min_r, Rmax_right by (lia || lra). ring.
  - intros t _.
    destruct (Nat.ltb_spec i (S t)), (Nat.ltb_spec j (S t)), (Nat.ltb_spec t j),
      (Nat.ltb_spec t (Nat.min i j)); lia || (cbn; ring).
Qed.

Lemma first_best_by_gaps : first_best M = sum n (fun t => gap M t * (sellers_to M t * buyers_above M t)).
Proof.
  pose (seller t i := when (Nat.ltb i (S t)) * f i). pose (buyer t j := g j - when (Nat.ltb j (S t)) * g j).
  transitivity (over_pairs M (fun i j => sum n (fun t => gap M t * (seller t i * buyer t j)))).
  - apply over_pairs_ext. intros i j i_inside j_inside. rewrite surplus_by_gaps, <- sum_scale by assumption.
    apply sum_ext. intros. unfold seller, buyer. ring.
  - unfold over_pairs. rewrite (sum_ext _ _ _ (fun i _ => sum_swap _ _ _)), sum_swap. apply sum_ext.
    intros t inside. rewrite (sum_ext _ _ (fun i => gap M t * (seller t i * sum (S n) (buyer t))))
      by (intros; now rewrite !sum_scale).
    rewrite sum_scale, sum_scale_r. unfold seller, buyer. rewrite sum_minus, !sum_up_to, Nat.min_r by lia.
    now rewrite (buyers_add_up M valid).
Qed.

(** The layer is the Lagrangian's coefficient of gap t. The trades that cross the gap are those with a seller
    at or below t, less those with such a buyer. From them we subtract the information rents: each buyer above
    the gap could report t, and each seller below it could report t+1. *)
Definition layer (α : R) (x : Rule R) (t : nat) : R :=
  (1 + α) * (sum (S t) (fun i => f i * x_S M x i) - sum (S t) (fun j => g j * x_B M x j))
  - α * (buyers_above M t * x_B M x t + sellers_to M t * x_S M x (S t)).

Lemma same_trade x : sum (S n) (fun i => f i * x_S M x i) = sum (S n) (fun j => g j * x_B M x j).
Proof.
  unfold x_S, x_B. do 2 rewrite <- (sum_ext _ _ _ (fun i _ => sum_scale _ _ _)).
  rewrite sum_swap. do 2 (apply sum_ext; intros). ring.
Qed.

Lemma gains_by_gaps x : gains M x =
  sum n (fun t => gap M t * (sum (S t) (fun i => f i * x_S M x i) - sum (S t) (fun j => g j * x_B M x j))).
Proof.
  rewrite gains_by_sides.
  rewrite (sum_ext _ _ (fun j => g j * x_B M x j * cost M j)) by (intros; rewrite same_values; ring).
  rewrite (sum_ext _ (fun i => x_S M x i * _) (fun i => f i * x_S M x i * cost M i)) by (intros; ring).
  rewrite !(sum_by_gaps n _ (cost M)), same_trade.
  rewrite (sum_ext _ _ _ (fun t _ => Rmult_minus_distr_l (gap M t) _ _)), sum_minus. unfold gap. ring.
Qed.

Lemma rents_by_gaps x : gains M x - Λ M x =
  sum n (fun t => gap M t * (buyers_above M t * x_B M x t + sellers_to M t * x_S M x (S t))).
Proof.
  transitivity (sum (S n) (fun t => gap M t * buyers_above M t * x_B M x t)
                + sum (S n) (fun i => (cost M i - cost M (i - 1)) * sum i f * x_S M x i)).
  - rewrite gains_by_sides, Λ_by_sides, <- !sum_minus, <- sum_plus. apply sum_ext. intros.
    unfold virtual_worth, virtual_cost, gap, buyers_above. rewrite !same_values. ring.
  - assert (nobody : buyers_above M n = 0) by (pose proof (buyers_add_up M valid); unfold buyers_above; lra).
    rewrite Rplus_comm, sum_first. cbn [sum]. rewrite nobody. ring_simplify.
    rewrite <- sum_plus. apply sum_ext. intros t _.
    replace (S t - 1)%nat with t by lia. unfold gap, sellers_to. cbn [sum]. ring.
Qed.

Lemma L_by_gaps α x : L M α x = sum n (fun t => gap M t * layer α x t).
Proof.
  replace (L M α x) with ((1 + α) * gains M x - α * (gains M x - Λ M x)) by (unfold L; ring).
  rewrite rents_by_gaps, gains_by_gaps, <- !sum_scale, <- sum_minus.
  apply sum_ext. intros. unfold layer. ring.
Qed.
End Layers.
