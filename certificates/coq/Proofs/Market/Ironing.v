(** Lemma 4.3: a pointwise monotone rule maximises the Lagrangian over the interim monotone ones.

    Each side's α-virtual values are ironed, one type at a time. That can only raise the Lagrangian of a
    monotone rule, and it leaves unchanged that of a rule which looks at the ironed values alone. So it is
    best to trade exactly when the ironed worth exceeds the ironed cost. No step divides by a mass. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums Market.Rules Market.Lagrangian.
Open Scope R_scope.

(** * Ironing one side *)

Lemma continuous_min c : continuity (Rmin c).
Proof.
  intros t ε positive. exists ε. split; [assumption|]. intros u [_ close]. revert close.
  simpl. unfold R_dist, Rmin. do 2 destruct Rle_dec; split_Rabs; lra.
Qed.

Lemma continuous_capped_sum n f a : continuity (fun t => sum n (fun i => f i * Rmin (a i) t)).
Proof.
  induction n as [|n IH]; simpl; [now apply continuity_const|].
  apply (continuity_plus _ _ IH), (continuity_scal (Rmin (a n))), continuous_min.
Qed.

Section OneSide.
(** Type i has the mass f i, and c i is its virtual cost times that mass. *)
Variables (f c : nat -> R) (K : R).

Definition slack (a : nat -> R) (k : nat) : R := sum k c - sum k (fun i => f i * a i).

(** The ironed costs a of the first n types rise from -K to K. Their partial sums are at most those of c,
    and equal to them wherever a rises strictly. *)
Record Irons (n : nat) (a : nat -> R) : Prop := {
  starts : - K <= a 0%nat;
  rises : forall i j, (i <= j)%nat -> a i <= a j;
  ends : forall i, (n <= i)%nat -> a i = K;
  stays_below : forall k, (k <= n)%nat -> 0 <= slack a k;
  touches : forall k, (k < n)%nat -> a k < a (S k) -> slack a (S k) = 0
}.
Arguments starts {n a}.
Arguments rises {n a}.
Arguments ends {n a}.
Arguments stays_below {n a}.
Arguments touches {n a}.

Lemma ironed_between n a i : Irons n a -> - K <= a i <= K.
Proof.
  intros ironed. split; [apply Rle_trans with (1 := starts ironed), (rises ironed); lia|].
  rewrite <- (ends ironed (i + n)%nat) by lia. apply (rises ironed). lia.
Qed.

(** To add a type, cap the ironed costs at a level t that makes the new slack 0. *)
Lemma capping_irons n a t : (forall i, (i <= n)%nat -> 0 <= f i) -> Irons n a -> - K <= t <= K ->
  sum (S n) (fun i => f i * Rmin (a i) t) = sum (S n) c ->
  Irons (S n) (fun i => if i <=? n then Rmin (a i) t else K).
Proof.
  intros nonneg [start rise last below touch] level balanced. set (capped i := if i <=? n then _ else K).
  assert (inside : forall i, (i <= n)%nat -> capped i = Rmin (a i) t).
  { intros. unfold capped. now rewrite leb_correct. }
  assert (closed : slack capped (S n) = 0).
  { apply Rminus_diag_eq. rewrite <- balanced. apply sum_ext. intros. now rewrite inside by lia. }
  split.
  - apply Rmin_glb; lra.
  - intros i j ordered. unfold capped. pose proof (Rmin_r (a i) t).
    destruct (Nat.leb_spec i n), (Nat.leb_spec j n); try (lra || lia). now apply Rle_min_compat_r, rise.
  - intros. unfold capped. now rewrite leb_correct_conv.
  - intros k [Hk| ->]%Nat.le_succ_r; [|lra].
    apply Rle_trans with (1 := below k Hk), Rplus_le_compat_l, Ropp_le_contravar, sum_le. intros.
    rewrite inside by lia. apply Rmult_le_compat_l, Rmin_l. apply nonneg. lia.
  - (* Up to a strict rise, the cap has changed nothing. *)
    intros k Hk strict. destruct (Nat.eq_dec k n) as [->|earlier]; [assumption|].
    assert (a k < t /\ a k < a (S k)) as [uncapped before].
    { rewrite !inside in strict by lia. revert strict. unfold Rmin. do 2 destruct Rle_dec; lra. }
    rewrite <- (touch k) by (assumption || lia). unfold slack. f_equal. apply sum_ext. intros i Hi.
    pose proof (rise i k ltac:(lia)). now rewrite inside, Rmin_left by (lra || lia).
Qed.

Lemma ironing_exists n : 0 <= K -> (forall i, (i < n)%nat -> 0 <= f i /\ f i * - K <= c i) ->
  exists a, Irons n a.
Proof.
  intros K_nonneg. induction n as [|n IH]; intros bounds.
  { exists (fun _ => K). split; intros; try (lra || lia).
    replace k with 0%nat by lia. unfold slack. simpl. lra. }
  destruct IH as [a ironed]; [auto|]. pose proof (fun i => ironed_between n a i ironed) as between.
  destruct (Rle_lt_dec 0 (slack a (S n))) as [enough|short].
  - (* The new type can keep the cost K. *)
    exists a. destruct ironed as [start rise last below touch]. split; auto with arith.
    + intros k [Hk| ->]%Nat.le_succ_r; auto.
    + intros k Hk strict. destruct (Nat.eq_dec k n) as [->|]; [rewrite !last in strict by lia; lra|].
      apply touch; [lia | assumption].
  - (* The cap -K leaves a slack >= 0, and the cap K a slack < 0. *)
    set (total t := sum (S n) (fun i => f i * Rmin (a i) t)).
    assert (low : total (- K) <= sum (S n) c).
    { apply sum_le. intros i Hi. rewrite Rmin_right by apply between. now apply bounds. }
    assert (high : total K = sum (S n) (fun i => f i * a i)).
    { apply sum_ext. intros. now rewrite Rmin_left by apply between. }
    destruct (IVT_cor (fun t => total t - sum (S n) c) (- K) K) as (t & level & balanced).
    + apply (continuity_minus total); [apply continuous_capped_sum | now apply continuity_const].
    + lra.
    + unfold slack in short. nra.
    + eexists. apply (capping_irons n a t); auto using Rminus_diag_uniq. intros. apply bounds. lia.
Qed.

Lemma ironing_by_parts a q n : sum (S n) (fun i => q i * c i) =
  sum (S n) (fun i => q i * (f i * a i)) + sum n (fun k => (q k - q (S k)) * slack a (S k)) +
  q n * slack a (S n).
Proof. unfold slack. induction n; simpl in *; lra. Qed.

Lemma ironing_lowers_cost n a q : Irons (S n) a -> (forall k, (k < n)%nat -> q (S k) <= q k) -> 0 <= q n ->
  sum (S n) (fun i => q i * (f i * a i)) <= sum (S n) (fun i => q i * c i).
Proof.
  intros ironed falls nonneg. pose proof (stays_below ironed) as below.
  rewrite (ironing_by_parts a). set (inner := sum n _).
  enough (0 <= inner /\ 0 <= q n * slack a (S n)) by lra. split; [|apply Rmult_le_pos; auto].
  apply sum_nonneg. intros k Hk. specialize (falls k Hk). apply Rmult_le_pos; [lra | apply below; lia].
Qed.

Lemma ironing_keeps_cost n a h : Irons (S n) a -> h K = 0 ->
  sum (S n) (fun i => h (a i) * c i) = sum (S n) (fun i => h (a i) * (f i * a i)).
Proof.
  intros ironed vanishes.
  assert (flat_or_tight : forall k, (k <= n)%nat -> (h (a k) - h (a (S k))) * slack a (S k) = 0).
  { intros k Hk. destruct (rises ironed k (S k)) as [strict| ->]; [lia | | ring].
    rewrite (touches ironed) by (assumption || lia). ring. }
  rewrite (ironing_by_parts a), (sum_zero n) by (intros; apply flat_or_tight; lia).
  specialize (flat_or_tight n (le_n n)). rewrite (ends ironed (S n)), vanishes in flat_or_tight by lia. lra.
Qed.

End OneSide.

(** * Both sides *)

Section BothSides.
Variables (M : Grid) (α K : R) (a mirrored : nat -> R).
Let n := top M.
Hypothesis valid : Valid M.
Hypothesis sellers : Irons (seller_mass M) (α_cost M α) K (S n) a.
(** A buyer is ironed as a seller, with the order and the signs reversed. *)
Hypothesis buyers : Irons (fun k => buyer_mass M (n - k)) (fun k => - α_worth M α (n - k)) K (S n) mirrored.
Let b j := - mirrored (n - j)%nat.

(** This is the Lagrangian with the ironed costs a and the ironed worths b. *)
Let ironed_L x :=
  over_pairs M (fun i j => x i j * (seller_mass M i * (buyer_mass M j * b j) -
                                    buyer_mass M j * (seller_mass M i * a i))).

(** Read from the top type down, the buyer's two sums have the form of a seller's. *)
Lemma mirror q :
  sum (S n) (fun j => q j * α_worth M α j) = - sum (S n) (fun k => q (n - k)%nat * - α_worth M α (n - k)) /\
  sum (S n) (fun j => q j * (buyer_mass M j * b j)) =
  - sum (S n) (fun k => q (n - k)%nat * (buyer_mass M (n - k) * mirrored k)).
Proof.
  split; rewrite <- sum_reverse at 1; cbn [Nat.sub]; apply Rminus_diag_uniq; unfold Rminus;
    rewrite Ropp_involutive, <- sum_plus; apply sum_zero; intros k Hk; [ring|].
  unfold b. replace (n - (n - k))%nat with k by lia. ring.
Qed.

Lemma ironing_raises_L x : Interim_monotone M x -> L M α x <= ironed_L x.
Proof.
  intros [bounded monotone]. unfold ironed_L. rewrite L_by_pairs, !over_pairs_by_sides. fold n.
  destruct (mirror (x_B M x)) as [-> ->]. apply Rplus_le_compat; apply Ropp_le_contravar.
  - apply (ironing_lowers_cost _ _ _ _ _ _ buyers); [|apply x_B_nonneg; auto; lia].
    intros k Hk. replace (n - k)%nat with (S (n - S k)) by lia. apply monotone. lia.
  - apply (ironing_lowers_cost _ _ _ _ _ _ sellers); [|now apply x_S_nonneg].
    intros k Hk. now apply Rge_le, monotone.
Qed.

Let trades (s w : R) : R := if Rlt_dec s w then 1 else 0.
Definition ironed_rule : Rule R := fun i j => trades (a i) (b j).

Lemma ironed_rule_is_monotone : Pointwise_monotone M ironed_rule.
Proof.
  unfold ironed_rule, trades, b. split; intros k l _ _; [destruct Rlt_dec; lra|].
  pose proof (rises _ _ _ _ _ sellers k (S k) ltac:(lia)).
  pose proof (rises _ _ _ _ _ buyers (n - S k) (n - k) ltac:(lia)). split; do 2 destruct Rlt_dec; lra.
Qed.

(** Its interim probabilities depend on the ironed values alone, and are 0 at the cost K and the worth -K. *)
Lemma ironing_keeps_L : L M α ironed_rule = ironed_L ironed_rule.
Proof.
  unfold ironed_L. rewrite L_by_pairs, !over_pairs_by_sides. fold n.
  destruct (mirror (x_B M ironed_rule)) as [-> ->]. f_equal; [f_equal|].
  - set (h w := sum (S n) (fun i => seller_mass M i * trades (a i) (- w))).
    assert (interim : forall u, sum (S n) (fun k => x_B M ironed_rule (n - k) * u k) =
                                sum (S n) (fun k => h (mirrored k) * u k)).
    { intros u. apply sum_ext. intros k Hk. unfold x_B, ironed_rule, b.
      now replace (n - (n - k))%nat with k by lia. }
    rewrite !interim. apply (ironing_keeps_cost _ _ _ _ _ h buyers), sum_zero. intros i _.
    pose proof (ironed_between _ _ _ _ _ i sellers). unfold trades. destruct Rlt_dec; lra.
  - set (h s := sum (S n) (fun j => buyer_mass M j * trades s (b j))).
    apply (ironing_keeps_cost _ _ _ _ _ h sellers), sum_zero. intros j _.
    pose proof (ironed_between _ _ _ _ _ (n - j) buyers). unfold trades, b. destruct Rlt_dec; lra.
Qed.

Lemma ironed_rule_is_best x : Interim_monotone M x -> L M α x <= L M α ironed_rule.
Proof.
  intros monotone. rewrite ironing_keeps_L. apply Rle_trans with (1 := ironing_raises_L x monotone).
  apply over_pairs_le. intros i j Hi Hj. assert (0 <= x i j <= 1) by now apply monotone.
  assert (mass : 0 <= seller_mass M i * buyer_mass M j).
  { apply Rmult_le_pos; apply (mass_nonneg n); assumption || apply valid. }
  assert (best : x i j * (b j - a i) <= ironed_rule i j * (b j - a i)).
  { unfold ironed_rule, trades. destruct Rlt_dec; nra. }
  pose proof (Rmult_le_compat_l _ _ _ mass best). lra.
Qed.

End BothSides.

(** No α-virtual cost is below (1 + α) times the least cost, and likewise for the buyer. *)
Lemma lemma_4_3_holds : Lemma_4_3.
Proof.
  intros M α valid nonneg%Rge_le. set (n := top M).
  pose proof (seller_masses M valid) as f_masses. pose proof (buyer_masses M valid) as g_masses.
  assert (exists V, 0 <= V /\ - V <= cost M 0 /\ worth M n <= V) as (V & V_nonneg & lowest & highest).
  { exists (Rabs (cost M 0) + Rabs (worth M n)). split_Rabs; lra. }
  assert (K_nonneg : 0 <= (1 + α) * V) by nra.
  destruct (ironing_exists (seller_mass M) (α_cost M α) _ (S n) K_nonneg) as [a sellers].
  { intros i Hi. pose proof (mass_nonneg _ _ i f_masses ltac:(lia)). split; [assumption|].
    pose proof (cost_rises M 0 i valid ltac:(lia)). pose proof (virtual_cost_ge M i valid ltac:(lia)).
    assert (seller_mass M i * - V <= seller_mass M i * cost M i) by nra. unfold α_cost. nra. }
  destruct (ironing_exists (fun k => buyer_mass M (n - k)) (fun k => - α_worth M α (n - k)) _ (S n) K_nonneg)
    as [mirrored buyers].
  { intros k _. set (j := (n - k)%nat). pose proof (mass_nonneg _ _ j g_masses ltac:(lia)).
    split; [assumption|].
    pose proof (worth_rises M j n valid ltac:(lia)). pose proof (virtual_worth_le M j valid ltac:(lia)).
    assert (buyer_mass M j * worth M j <= buyer_mass M j * V) by nra. unfold α_worth. nra. }
  exists (ironed_rule M a mirrored). eauto using ironed_rule_is_monotone, ironed_rule_is_best.
Qed.
