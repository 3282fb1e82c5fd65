(** Theorem 6.2: markets on 0, ..., W whose SB/FB comes as close to 1/2 as one likes.

    The buyer's α-virtual value is 0 at every value from 1 to W - 1, and the seller is W less the buyer.
    So only the pair (0, W) adds to the Lagrangian, while all pairs with s = 0 or b = W add to the first
    best. With p = P(b = W) and r = W p,

        SB <= p (1 + α) r,        FB >= p (r + 2 α (r - 1)),

    and r grows without bound with W. *)

From Coq Require Import Arith Reals Lra Lia List FunctionalExtensionality.
From ExactCheck.Statements Require Import Market Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Budget Lagrangian.
Open Scope R_scope.

Section Family.
Variable α : R.
Hypothesis α_positive : 0 < α.

(** * The buyer *)

(** This is P(b > k), for k < W. *)
Fixpoint above (k : nat) : R :=
  match k with O => 1 | S l => above l * ((1 + α) * INR (S l) / ((1 + α) * INR (S l) + α)) end.

(** This says that the α-virtual value at k + 1 is 0. *)
Lemma above_step k : (1 + α) * INR (S k) * (above k - above (S k)) = α * above (S k).
Proof. pose proof (pos_INR (S k)). cbn [above]. field. nra. Qed.

Lemma above_positive k : 0 < above k.
Proof.
  induction k as [|k IH]; cbn [above]; [lra|]. pose proof (lt_0_INR (S k) ltac:(lia)).
  apply Rmult_lt_0_compat, Rdiv_lt_0_compat; nra.
Qed.

Lemma above_falls k : above (S k) <= above k.
Proof.
  pose proof (lt_0_INR (S k) ltac:(lia)). pose proof (above_positive (S k)). pose proof (above_step k).
  apply (Rmult_le_reg_l ((1 + α) * INR (S k))); nra.
Qed.

(** A seller who asks the price k + 1 earns this much. *)
Definition revenue (k : nat) : R := INR (S k) * above k.

Lemma revenue_step k : (1 + α) * (revenue (S k) - revenue k) = above (S k).
Proof. unfold revenue. rewrite (S_INR (S k)). pose proof (above_step k). lra. Qed.

Lemma revenue_grows k l : INR l * above (k + l) <= (1 + α) * (revenue (k + l) - revenue k).
Proof.
  induction l as [|l IH]; [rewrite Nat.add_0_r; simpl; lra|]. rewrite Nat.add_succ_r, S_INR.
  pose proof (revenue_step (k + l)).
  pose proof (Rmult_le_compat_l _ _ _ (pos_INR l) (above_falls (k + l))). lra.
Qed.

(** As in the harmonic series, each doubling of the price adds at least a constant. *)
Lemma revenue_is_unbounded bound : exists n, bound <= revenue n.
Proof.
  assert (doublings : forall c, exists n, INR c <= 2 * (1 + α) * (revenue n - 1)).
  { induction c as [|c [k IH]]; [exists 0%nat; unfold revenue; simpl; lra|]. exists (k + S k)%nat.
    pose proof (revenue_grows k (S k)) as grows. pose proof (pos_INR c). rewrite S_INR.
    assert (half : revenue (k + S k) = 2 * (INR (S k) * above (k + S k))).
    { unfold revenue. rewrite <- Nat.add_succ_l, plus_INR. ring. }
    pose proof (Rmult_le_pos _ _ (pos_INR (S k)) (Rlt_le _ _ (above_positive (k + S k)))).
    assert (1 <= revenue k <= revenue (k + S k)) by (split; apply (Rmult_le_reg_l (1 + α)); lra). lra. }
  destruct (multiple_above 1 (2 * (1 + α) * (bound - 1)) Rlt_0_1) as [count large].
  destruct (doublings count) as [n reached]. exists n. apply (Rmult_le_reg_l (1 + α)); lra.
Qed.

Variable n : nat.
Let W := S n.
Let p := above n.

Definition tight_buyer (j : nat) : R :=
  match j with O => 0 | S k => if k <? n then above k - above (S k) else above k end.
Definition tight_seller (i : nat) : R := tight_buyer (W - i).
Let f := tight_seller.
Let g := tight_buyer.

Lemma inner_mass k : (k < n)%nat -> g (S k) = above k - above (S k).
Proof. intros inner%Nat.ltb_lt. unfold g, tight_buyer. now rewrite inner. Qed.

Lemma top_mass : g W = p.
Proof. unfold g, tight_buyer, W. now rewrite Nat.ltb_irrefl. Qed.

Lemma buyer_mass_nonneg j : 0 <= g j.
Proof.
  destruct j as [|k]; unfold g, tight_buyer; [lra|].
  pose proof (above_falls k). pose proof (above_positive k). destruct (k <? n); lra.
Qed.

Lemma buyers_up_to k : (k <= n)%nat -> sum (S k) g = 1 - above k.
Proof.
  induction k as [|k IH]; intros inside; [simpl; lra|]. cbn [sum] in *. rewrite IH, inner_mass by lia. ring.
Qed.

Lemma mean_up_to k : (k <= n)%nat -> sum (S k) (fun j => g j * INR j) = α * (revenue k - 1).
Proof.
  induction k as [|k IH]; intros inside; [unfold revenue; simpl; lra|].
  cbn [sum] in *. rewrite IH, inner_mass by lia.
  unfold revenue. rewrite (S_INR (S k)). pose proof (above_step k). lra.
Qed.

Lemma buyers_total : sum (S W) g = 1.
Proof. change (sum (S n) g + g W = 1). rewrite top_mass, buyers_up_to by lia. unfold p. ring. Qed.

Lemma sellers_below i : (i <= W)%nat -> sum i f = 1 - sum (S (W - i)) g.
Proof.
  induction i as [|i IH]; intros inside; [rewrite Nat.sub_0_r, buyers_total; simpl; ring|].
  replace (S (W - S i)) with (W - i)%nat by lia. cbn [sum] in *. rewrite IH by lia.
  change (f i) with (g (W - i)%nat). ring.
Qed.

(** * The market, with its values measured in any unit *)

Variables (unit : R) (value : nat -> R).
Hypotheses (unit_positive : 0 < unit) (evenly : forall k, value k = unit * INR k).
Let M := {| top := W; cost := value; worth := value; seller_mass := f; buyer_mass := g |}.

Lemma tight_is_valid : Valid M.
Proof.
  split; [|split; split]; cbn [M top cost worth seller_mass buyer_mass].
  - intros i _. rewrite !evenly, S_INR. lra.
  - intros i _. apply Rle_ge, buyer_mass_nonneg.
  - rewrite <- buyers_total. apply (sum_reverse (S W) g).
  - intros j _. apply Rle_ge, buyer_mass_nonneg.
  - apply buyers_total.
Qed.

(** K is the α-virtual value at W, and the α-virtual cost everywhere but at 0. *)
Let K := (1 + α) * (unit * INR W).
Let is (k l : nat) : R := if Nat.eq_dec k l then 1 else 0.

Lemma tight_α_worth j : (j <= W)%nat -> α_worth M α j <= K * g j * is j W.
Proof.
  intros inside. unfold α_worth, virtual_worth, is, K. cbn [M worth buyer_mass]. rewrite !evenly, (S_INR j).
  destruct (Nat.eq_dec j W) as [->|lower]; [rewrite buyers_total; lra|].
  rewrite buyers_up_to by lia. destruct j as [|k]; [simpl; nra|].
  rewrite inner_mass by lia. pose proof (f_equal (Rmult unit) (above_step k)). lra.
Qed.

Lemma tight_α_cost i : (i <= W)%nat -> α_cost M α i = K * f i - α_worth M α (W - i).
Proof.
  intros inside. unfold α_cost, α_worth, virtual_cost, virtual_worth, K.
  cbn [M cost worth seller_mass buyer_mass]. change (g (W - i)%nat) with (f i).
  rewrite <- sellers_below, !evenly, (S_INR (W - i)), (minus_INR W) by assumption.
  destruct i as [|i]; [simpl; ring | rewrite minus_INR by lia; change (INR 1) with 1; ring].
Qed.

(** Only the pair (0, W) has a positive α-virtual surplus. *)
Lemma tight_lagrangian x : Bounded M x -> L M α x <= unit * p * ((1 + α) * revenue n).
Proof.
  intros bounded. rewrite L_by_pairs.
  apply Rle_trans with (over_pairs M (fun i j => K * (f i * g j) * (is (W - i) W * is j W))).
  - apply over_pairs_le. intros i j Hi Hj. specialize (bounded i j Hi Hj).
    rewrite tight_α_cost by assumption. cbn [M seller_mass buyer_mass].
    assert (f_nonneg : 0 <= f i) by apply buyer_mass_nonneg. pose proof (buyer_mass_nonneg j) as g_nonneg.
    assert (0 <= K * (f i * g j)) by (pose proof (pos_INR W); repeat apply Rmult_le_pos; lra).
    set (surplus := f i * _ - _).
    assert (at_most : surplus <= K * (f i * g j) * (is (W - i) W + is j W - 1)).
    { pose proof (Rmult_le_compat_l _ _ _ f_nonneg (tight_α_worth j Hj)).
      pose proof (Rmult_le_compat_l _ _ _ g_nonneg (tight_α_worth (W - i) ltac:(lia))).
      change (g (W - i)%nat) with (f i) in *. unfold surplus. lra. }
    revert at_most. unfold is. clearbody surplus. do 2 destruct Nat.eq_dec; nra.
  - unfold over_pairs, is. cbn [M top]. rewrite (sum_single _ 0), (sum_single _ W); try lia.
    + change (f 0%nat) with (g W). rewrite top_mass, Nat.sub_0_r. destruct Nat.eq_dec; [|lia].
      unfold K, revenue. fold W p. lra.
    + intros j _ lower. destruct (Nat.eq_dec j W); [lia | ring].
    + intros i Hi higher. apply sum_zero. intros j _. destruct (Nat.eq_dec (W - i) W); [lia | ring].
Qed.

(** The pair (0, W) gives p r, the other pairs with s = 0 give p α (r - 1), and so do those with b = W. *)
Lemma tight_first_best : unit * p * (revenue n + 2 * α * (revenue n - 1)) <= first_best M.
Proof.
  set (term i j := f i * g j * Rmax (value j - value i) 0).
  assert (weight : forall i j, 0 <= f i * g j) by (intros; apply Rmult_le_pos; apply buyer_mass_nonneg).
  assert (gain : forall i j, f i * g j * (unit * (INR j - INR i)) <= term i j).
  { intros. apply Rmult_le_compat_l; [apply weight|]. rewrite Rmult_minus_distr_l, <- !evenly. apply Rmax_l. }
  assert (edge : sum W (fun j => unit * p * (g j * INR j)) = unit * p * (α * (revenue n - 1))).
  { rewrite sum_scale. f_equal. apply mean_up_to, le_n. }
  assert (corner : unit * p * revenue n <= term 0%nat W).
  { eapply Rle_trans, gain. change (f 0%nat) with (g W). rewrite top_mass. unfold revenue. fold W p.
    change (INR 0) with 0. lra. }
  assert (row : unit * p * (α * (revenue n - 1)) <= sum W (term 0%nat)).
  { rewrite <- edge. apply sum_le. intros j _. eapply Rle_trans, gain.
    change (f 0%nat) with (g W). rewrite top_mass. simpl. lra. }
  assert (column : unit * p * (α * (revenue n - 1)) <= sum W (fun i => sum (S W) (term (S i)))).
  { rewrite <- edge, <- sum_reverse. apply sum_le. intros i Hi. cbn [sum].
    assert (0 <= sum W (term (S i))) by (apply sum_nonneg; intros; apply Rmult_le_pos, Rmax_r; apply weight).
    pose proof (gain (S i) W) as last. rewrite top_mass, <- minus_INR in last by lia.
    change (g (W - S i)%nat) with (f (S i)). lra. }
  change (first_best M) with (sum (S W) (fun i => sum (S W) (term i))).
  rewrite sum_first. cbn [sum] in *. lra.
Qed.

End Family.

(** * Theorem 6.2 *)

(** Take α = 1/2ε, and W so large that r >= 2α. Then FB >= 2α p r, and (1 + α)/2α = 1/2 + ε. *)
Lemma tight_markets ε : ε > 0 -> exists n f g,
  forall unit value, 0 < unit -> (forall k, value k = unit * INR k) ->
  let M := {| top := S n; cost := value; worth := value; seller_mass := f; buyer_mass := g |} in
  Valid M /\ first_best M > 0 /\ forall x, Admissible M x -> gains M x <= (1/2 + ε) * first_best M.
Proof.
  intros positive. set (α := / (2 * ε)). assert (α_positive : 0 < α) by (apply Rinv_0_lt_compat; lra).
  destruct (revenue_is_unbounded α α_positive (2 * α)) as [n large].
  exists n, (tight_seller α n), (tight_buyer α n). intros unit value unit_positive evenly M.
  split; [now apply (tight_is_valid α α_positive n unit)|].
  set (scale := unit * above α n). assert (0 < scale) by now apply Rmult_lt_0_compat, above_positive.
  assert (floor : scale * (2 * α * revenue α n) <= first_best M).
  { eapply Rle_trans, (tight_first_best α α_positive n unit value evenly). fold scale.
    apply Rmult_le_compat_l; lra. }
  split; [eapply Rlt_le_trans, floor; apply Rmult_lt_0_compat; nra|]. intros x [[bounded _] budget].
  apply Rle_trans with (L M α x); [unfold L; nra|].
  eapply Rle_trans; [now apply (tight_lagrangian α α_positive n unit)|].
  eapply Rle_trans, Rmult_le_compat_l, floor; [|lra]. right. unfold scale, α. field. lra.
Qed.

Lemma masses_make_a_distribution n mass value :
  Masses n mass -> (forall k, (k <= n)%nat -> Value (value k)) ->
  exists types, Distribution types /\ finite types = fun h => sum (S n) (fun k => mass k * h (value k)).
Proof.
  intros masses values. set (types l := map (fun k => (value k, mass k)) (rev (seq 0 l))).
  assert (same : forall l h, finite (types l) h = sum l (fun k => mass k * h (value k))).
  { intros l h. unfold types. induction l as [|l IH]; [reflexivity|].
    rewrite seq_S, rev_unit. simpl. rewrite IH. ring. }
  exists (types (S n)). split; [split | apply functional_extensionality, same].
  - intros v q (k & [= <- <-] & inside%in_rev%in_seq)%in_map_iff.
    split; [apply values | apply (mass_nonneg n)]; auto; lia.
  - now rewrite same, average_const.
Qed.

(** Measure the values in units of 1/W. *)
Lemma theorem_6_2_holds : Theorem_6_2.
Proof.
  intros ε positive. destruct (tight_markets ε positive) as (n & f & g & tight).
  pose proof (lt_0_INR (S n) ltac:(lia)). set (unit := / INR (S n)). set (value k := unit * INR k).
  assert (0 < unit /\ unit * INR (S n) = 1) as [? ?] by (split; [apply Rinv_0_lt_compat | apply Rinv_l]; lra).
  destruct (tight unit value) as (valid & gainful & at_most); auto. set (M := Build_Grid _ _ _ _ _) in *.
  assert (values : forall k, (k <= S n)%nat -> Value (value k)).
  { intros k inside%le_INR. pose proof (pos_INR k). unfold Value, value. nra. }
  destruct (masses_make_a_distribution (S n) f value) as (sellers & ? & ES_is); [apply valid | assumption |].
  destruct (masses_make_a_distribution (S n) g value) as (buyers & ? & EB_is); [apply valid | assumption |].
  exists sellers, buyers. do 2 (split; [assumption|]).
  rewrite (ES_is : _ = seller_prior M), (EB_is : _ = buyer_prior M). cbv zeta. rewrite <- first_best_on_grid.
  split; [assumption|]. intros m feasible. rewrite <- gains_on_grid.
  apply at_most, feasible_is_admissible; auto. intros k Hk. split; now apply values.
Qed.
