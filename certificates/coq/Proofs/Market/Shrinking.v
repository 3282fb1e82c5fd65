(** Shrink the first-best region by λ along the sellers' quantiles, and by μ along the buyers'.
    That gives a monotone rule, and its Lagrangian across each gap is an area less two hinges. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Scales Layers.
Open Scope R_scope.

(** * The share of the interval from low to high that lies below w *)

Definition share (low high w : R) : R :=
  if Rle_dec w low then 0 else if Rle_dec high w then 1 else (w - low) / (high - low).

Lemma share_cases low high w : let p := share low high w in
  w <= low /\ p = 0 \/ low < w /\ high <= w /\ p = 1 \/
  low < w < high /\ 0 < p < 1 /\ (high - low) * p = w - low.
Proof.
  unfold share. destruct (Rle_dec w low); [lra|]. destruct (Rle_dec high w); [lra|]. cbv zeta.
  assert ((high - low) * ((w - low) / (high - low)) = w - low) by (field; lra).
  right. right. repeat split; nra.
Qed.

Lemma share_between low high w : 0 <= share low high w <= 1.
Proof. pose proof (share_cases low high w). lra. Qed.

Lemma share_rises low high w w' : w <= w' -> share low high w <= share low high w'.
Proof.
  intros. destruct (share_cases low high w) as [|[|]], (share_cases low high w') as [|[|]]; lra || nra.
Qed.

Lemma share_of_next low middle high w : low <= middle ->
  share middle high w <= share low middle w.
Proof. intros. pose proof (share_cases low middle w). pose proof (share_cases middle high w). lra. Qed.

Lemma share_mass low high w : low <= high ->
  (high - low) * share low high w = excess (w - low) - excess (w - high).
Proof. intros. destruct (share_cases low high w) as [[? ->]|[(?&?&->)|]]; by_cases; lra. Qed.

(** The left side is what the Lagrangian pays, across a gap at the quantile θ, to serve the quantiles up to
    λ·w. The hinge bounds it. *)
Lemma cost_below_hinge α λ w θ high : α >= 0 -> 0 < λ -> 0 <= θ ->
  (1 + α) * excess (λ * w - θ) + α * θ * share θ high (λ * w) <= (1 + α) * λ * hinge (/ (1 + α)) λ w θ.
Proof.
  intros α_nonneg λ_positive θ_nonneg. unfold hinge. destruct (Rle_dec (λ * w) θ).
  - replace (share θ high (λ * w)) with 0 by (pose proof (share_cases θ high (λ * w)); lra). by_cases; nra.
  - replace (_ * (w - _)) with ((1 + α) * (λ * w - θ) + α * θ) by (field; lra).
    pose proof (share_between θ high (λ * w)). assert (0 <= α * θ) by nra. by_cases; nra.
Qed.

Section Shrinking.
Variable M : Grid.
Hypothesis valid : Valid M.
Local Notation "'n'" := (top M).
Local Notation "'f'" := (seller_mass M).
Local Notation "'g'" := (buyer_mass M).
Local Notation "'F'" := (sellers_to M).
Local Notation "'G'" := (buyers_above M).

Lemma F_between k : (k <= n)%nat -> 0 <= F k <= 1.
Proof. intros. apply (partial_mass_between n); [apply valid | lia]. Qed.

Lemma G_between k : (k <= n)%nat -> 0 <= G k <= 1.
Proof.
  intros. pose proof (partial_mass_between n g (S k) ltac:(apply valid) ltac:(lia)). unfold buyers_above. lra.
Qed.

Lemma G_top : G n = 0.
Proof. pose proof (buyers_add_up M valid). unfold buyers_above. lra. Qed.

Lemma f_nonneg k : (k <= n)%nat -> 0 <= f k.
Proof. apply mass_nonneg, valid. Qed.

Lemma g_nonneg k : (k <= n)%nat -> 0 <= g k.
Proof. apply mass_nonneg, valid. Qed.

(** A i w is the share of seller type i that lies within the cheapest mass w of sellers. B j w is the share of
    buyer type j that lies within the keenest mass w of buyers. *)
Definition A (i : nat) : R -> R := share (sum i f) (F i).
Definition B (j : nat) : R -> R := share (G j) (1 - sum j g).

Lemma A_mass t w : (t <= n)%nat -> 0 <= w -> sum (S t) (fun i => f i * A i w) = w - excess (w - F t).
Proof.
  intros inside positive. pose (potential i := - excess (w - sum i f)).
  rewrite (sum_ext _ _ (fun i => potential (S i) - potential i)), telescope.
  - unfold potential, sellers_to. change (sum 0 f) with 0. by_cases; lra.
  - intros i below. pose proof (f_nonneg i ltac:(lia)).
    pose proof (share_mass (sum i f) (F i) w). unfold A, potential, sellers_to in *. cbn [sum] in *. lra.
Qed.

Lemma B_mass t w : (t <= n)%nat -> w <= 1 -> sum (S t) (fun j => g j * B j w) = excess (w - G t).
Proof.
  intros inside bounded. pose (potential j := excess (w - (1 - sum j g))).
  rewrite (sum_ext _ _ (fun j => potential (S j) - potential j)), telescope.
  - unfold potential, buyers_above. change (sum 0 g) with 0. by_cases; lra.
  - intros j below. pose proof (g_nonneg j ltac:(lia)).
    pose proof (share_mass (G j) (1 - sum j g) w). unfold B, potential, buyers_above in *. cbn [sum] in *.
    lra.
Qed.

Lemma A_total w : 0 <= w <= 1 -> sum (S n) (fun i => f i * A i w) = w.
Proof.
  intros. rewrite A_mass by (lia || lra). unfold sellers_to. rewrite (sellers_add_up M valid).
  by_cases; lra.
Qed.

Lemma B_total w : 0 <= w <= 1 -> sum (S n) (fun j => g j * B j w) = w.
Proof. intros. rewrite B_mass, G_top by (lia || lra). by_cases; lra. Qed.

Variables λ μ : R.
Hypothesis λ_between : 0 < λ <= 1.
Hypothesis μ_between : 0 < μ <= 1.

(** The k-th strip of sellers trades with the buyers up to μ·G_k. *)
Definition shrunk : Rule R :=
  fun i j => sum n (fun k => (A i (λ * F k) - A i (λ * sum k f)) * B j (μ * G k)).

Lemma A_at_0 i : (i <= n)%nat -> A i (λ * sum 0 f) = 0.
Proof.
  intros. pose proof (partial_mass_between n f i ltac:(apply valid) ltac:(lia)).
  unfold A. cbn [sum]. pose proof (share_cases (sum i f) (F i) (λ * 0)). lra.
Qed.

(** Summation by parts gives the same rule from the other side: the k-th strip of buyers trades with the
    sellers up to λ·F_k. *)
Lemma shrunk_by_buyers i j : (i <= n)%nat -> (j <= n)%nat ->
  shrunk i j = sum n (fun k => (B j (μ * G k) - B j (μ * G (S k))) * A i (λ * F k)).
Proof.
  intros i_inside j_inside. pose (corner k := A i (λ * sum k f) * B j (μ * G k)).
  assert (first : corner 0%nat = 0) by (unfold corner; rewrite A_at_0 by assumption; ring).
  assert (last : corner n = 0).
  { unfold corner. rewrite G_top. replace (B j (μ * 0)) with 0; [ring|].
    pose proof (G_between j j_inside). pose proof (share_cases (G j) (1 - sum j g) (μ * 0)). unfold B. lra. }
  apply Rminus_diag_uniq. unfold shrunk. rewrite <- sum_minus.
  rewrite (sum_ext _ _ (fun k => corner (S k) - corner k)), telescope; [lra|].
  intros. unfold corner, sellers_to. ring.
Qed.

Lemma seller_strip i k : (k < n)%nat -> 0 <= A i (λ * F k) - A i (λ * sum k f).
Proof.
  intros. pose proof (f_nonneg k ltac:(lia)).
  apply Rge_le, Rge_minus, Rle_ge, share_rises. unfold sellers_to. cbn [sum]. nra.
Qed.

Lemma buyer_strip j k : (k < n)%nat -> 0 <= B j (μ * G k) - B j (μ * G (S k)).
Proof.
  intros. pose proof (g_nonneg (S k) ltac:(lia)).
  apply Rge_le, Rge_minus, Rle_ge, share_rises. unfold buyers_above. cbn [sum]. nra.
Qed.

Lemma shrunk_is_monotone : Pointwise_monotone M shrunk.
Proof.
  split; [intros i j i_inside j_inside; split | intros k l k_inside l_inside; split].
  - apply sum_nonneg. intros. apply Rmult_le_pos; [now apply seller_strip | apply share_between].
  - (* Each B is at most 1, and the differences of A telescope to a single share. *)
    apply Rle_trans with (sum n (fun k => A i (λ * sum (S k) f) - A i (λ * sum k f))).
    + apply sum_le. intros k inside. rewrite <- Rmult_1_r.
      apply Rmult_le_compat_l; [now apply seller_strip | apply share_between].
    + rewrite (telescope n (fun k => A i (λ * sum k f))), A_at_0, Rminus_0_r by assumption.
      apply share_between.
  - rewrite !shrunk_by_buyers by lia. apply Rle_ge, sum_le. intros.
    apply Rmult_le_compat_l; [now apply buyer_strip | apply share_of_next].
    pose proof (f_nonneg k ltac:(lia)). unfold sellers_to. cbn [sum]. lra.
  - apply sum_le. intros. apply Rmult_le_compat_l; [now apply seller_strip | apply share_of_next].
    pose proof (g_nonneg (S k) k_inside). unfold buyers_above. cbn [sum]. lra.
Qed.

(** * Its interim probabilities, and its Lagrangian *)

Lemma average_of_sums m (p : nat -> R) (term : nat -> nat -> R) :
  sum m (fun i => p i * sum n (term i)) = sum n (fun k => sum m (fun i => p i * term i k)).
Proof. rewrite <- sum_swap. apply sum_ext. intros. now rewrite sum_scale. Qed.

Lemma shrunk_x_B j : x_B M shrunk j = sum n (fun k => λ * f k * B j (μ * G k)).
Proof.
  unfold x_B, shrunk. rewrite average_of_sums. apply sum_ext. intros k inside.
  pose proof (F_between k ltac:(lia)). pose proof (partial_mass_between n f k ltac:(apply valid) ltac:(lia)).
  rewrite (sum_ext _ _ (fun i => (f i * A i (λ * F k) - f i * A i (λ * sum k f)) * B j (μ * G k)))
    by (intros; ring).
  rewrite sum_scale_r, sum_minus, !A_total by nra. unfold sellers_to. cbn [sum]. ring.
Qed.

Lemma shrunk_x_S i : (i <= n)%nat -> x_S M shrunk i = sum n (fun k => μ * g (S k) * A i (λ * F k)).
Proof.
  intros i_inside. unfold x_S. erewrite sum_ext by (intros; rewrite shrunk_by_buyers by lia; reflexivity).
  rewrite average_of_sums. apply sum_ext. intros k inside.
  pose proof (G_between k ltac:(lia)). pose proof (G_between (S k) ltac:(lia)).
  rewrite (sum_ext _ _ (fun j => (g j * B j (μ * G k) - g j * B j (μ * G (S k))) * A i (λ * F k)))
    by (intros; ring).
  rewrite sum_scale_r, sum_minus, !B_total by nra. unfold buyers_above. cbn [sum]. ring.
Qed.

Lemma sellers_traded t : (t <= n)%nat -> sum (S t) (fun i => f i * x_S M shrunk i)
  = sum n (fun k => μ * g (S k) * (λ * F k - excess (λ * F k - F t))).
Proof.
  intros t_inside. erewrite sum_ext by (intros; rewrite shrunk_x_S by lia; reflexivity).
  rewrite average_of_sums. apply sum_ext. intros k inside. pose proof (F_between k ltac:(lia)).
  rewrite <- A_mass, <- sum_scale by (assumption || nra). apply sum_ext. intros. ring.
Qed.

Lemma buyers_traded t : (t <= n)%nat -> sum (S t) (fun j => g j * x_B M shrunk j)
  = sum n (fun k => λ * f k * excess (μ * G k - G t)).
Proof.
  intros t_inside. erewrite sum_ext by (intros; rewrite shrunk_x_B; reflexivity).
  rewrite average_of_sums. apply sum_ext. intros k inside. pose proof (G_between k ltac:(lia)).
  rewrite <- B_mass, <- sum_scale by (assumption || nra). apply sum_ext. intros. ring.
Qed.

(** This is the area of strip k of the first-best region, less what its two sides cost across gap t. *)
Definition strip_value (z : R) (t k : nat) : R :=
  g (S k) * F k - f k * hinge z μ (G k) (G t) - g (S k) * hinge z λ (F k) (F t).

Lemma shrunk_layer α t : α >= 0 -> (t < n)%nat ->
  (1 + α) * λ * μ * sum n (strip_value (/ (1 + α)) t) <= layer M α shrunk t.
Proof.
  intros α_nonneg t_inside. unfold layer.
  rewrite sellers_traded, buyers_traded, shrunk_x_B, shrunk_x_S by lia.
  repeat (rewrite <- sum_minus || rewrite <- sum_plus || rewrite <- sum_scale). apply sum_le. intros k inside.
  assert (seller_weight : 0 <= μ * g (S k)) by (pose proof (g_nonneg (S k) inside); nra).
  assert (buyer_weight : 0 <= λ * f k) by (pose proof (f_nonneg k ltac:(lia)); nra).
  assert (F_nonneg : 0 <= F t) by (apply F_between; lia).
  assert (G_nonneg : 0 <= G t) by (apply G_between; lia).
  pose proof (cost_below_hinge α λ (F k) _ (F (S t)) α_nonneg ltac:(lra) F_nonneg) as sellers.
  pose proof (cost_below_hinge α μ (G k) _ (1 - sum t g) α_nonneg ltac:(lra) G_nonneg) as buyers.
  apply (Rmult_le_compat_l _ _ _ seller_weight) in sellers.
  apply (Rmult_le_compat_l _ _ _ buyer_weight) in buyers.
  unfold strip_value, A, B. fold (F t). lra.
Qed.
End Shrinking.
