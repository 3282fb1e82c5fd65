(** Ratios and masses say the same: every list of positive ratios is that of a
    seller, and the tests on φ are tests on that seller's masses. *)

From Coq Require Import Arith Reals Lra Lia List Bool.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions.
Open Scope R_scope.

Lemma ratio_cases f s : Seller f ->
  (f s = 0 /\ ratio_of f s = Infinite) \/
  (f s > 0 /\ exists r, ratio_of f s = Finite r /\ sum s f = r * f s).
Proof.
  intros seller. pose proof (mass_nonneg f s seller). unfold ratio_of. rewrite Σ_from_0. on_reals.
  destruct (equal_spec (f s) 0); [now left | right]. split; [lra|]. eexists. split; [reflexivity | now field].
Qed.

Lemma first_ratio f : Seller f -> ratio_of f 0 = Finite 0.
Proof.
  intros seller. destruct (ratio_cases f 0 seller) as [[] | (mass & r & -> & below)]; [destruct seller; lra|].
  f_equal. simpl in below. nra.
Qed.

Lemma inverse_ratio f s : Seller f -> inverse (ratio_of f (S s)) = f (S s) / sum (S s) f.
Proof.
  intros seller. pose proof (mass_below_pos f s seller).
  destruct (ratio_cases f (S s) seller) as [[-> ->] | (mass & r & -> & below)]; unfold inverse; on_reals;
    [|rewrite below]; field; nra.
Qed.

Lemma own_share_ratio f s : Seller f -> own_share (ratio_of f s) = f s / sum (S s) f.
Proof.
  intros seller. pose proof (mass_below_pos f s seller). cbn [sum] in *.
  destruct (ratio_cases f s seller) as [[none ->] | (mass & r & -> & below)]; unfold own_share; on_reals;
    [rewrite none | rewrite below]; field; nra.
Qed.

(** * The seller of a list *)

Lemma F_next (rs : list (Ratio R)) m : F rs (S m) = F rs m * (1 + inverse (entry rs m)).
Proof. unfold F. now rewrite Π_last by lia. Qed.

Lemma F_of_masses f rs m : Has_ratios f rs -> sum (S m) f = f 0%nat * F rs m.
Proof.
  intros [seller ratios]. induction m as [|m IH]; [unfold F; rewrite Π_none; simpl; ring|].
  rewrite F_next, <- Rmult_assoc, <- IH, <- ratios, inverse_ratio by assumption.
  pose proof (mass_below_pos f m seller). cbn [sum] in *. field. lra.
Qed.

Lemma entry_positive rs i r : Positive rs -> entry rs i = Finite r -> r > 0.
Proof.
  unfold entry. intros positive found. apply positive.
  destruct (nth_in_or_default i rs Infinite); congruence.
Qed.

Lemma seller_of_ratios rs : Positive rs -> exists f, Has_ratios f rs.
Proof.
  intros positive. set (f s := match s with O => 1 | S i => F rs i * inverse (entry rs i) end). exists f.
  assert (inverses : forall i, 0 <= inverse (entry rs i)).
  { intros i. destruct (entry rs i) as [r|] eqn:found; simpl; [|lra].
    apply Rlt_le, Rdiv_lt_0_compat; [lra | exact (entry_positive _ _ _ positive found)]. }
  assert (totals : forall i, sum (S i) f = F rs i /\ F rs i > 0).
  { induction i as [|i [total pos]]; [unfold F; rewrite Π_none; simpl; lra|].
    specialize (inverses i). rewrite F_next. cbn [sum f] in *. split; nra. }
  split.
  - split; [|intros [|i]]; cbn [f]; try lra. specialize (inverses i). destruct (totals i). nra.
  - intros i. destruct (totals i) as [total pos]. unfold ratio_of. rewrite Σ_from_0, total. cbn [f].
    destruct (entry rs i) as [r|] eqn:found; unfold inverse; on_reals.
    + pose proof (entry_positive _ _ _ positive found). assert (0 < 1 / r) by (apply Rdiv_lt_0_compat; lra).
      destruct (equal_spec (F rs i * (1 / r)) 0); [nra | f_equal; field; lra].
    + destruct (equal_spec (F rs i * 0) 0); [reflexivity | lra].
Qed.

Lemma short_ratios f rs : Has_ratios f rs -> Has_ratios (short f) (tl rs).
Proof.
  intros [seller ratios]. split; [now apply short_seller|]. intros i.
  transitivity (ratio_of f (S (S i))); [|rewrite ratios; now destruct rs, i].
  unfold ratio_of. now rewrite !Σ_from_0, short_mass_below.
Qed.

(** * The tests on φ *)

(** On a list that starts at the type k, the algorithms' test on φ refuses exactly the thresholds that are
    not allowed. *)
Lemma test_on_φ α f r k b t : α >= 0 -> Seller f -> (t < b)%nat -> r t = ratio_of f (k + t) ->
  BoolSpec (~ Allowed α f (k + b) (k + t)) (Allowed α f (k + b) (k + t))
           (no_more (Finite ((1 + α) * INR b)) (φ α r t)).
Proof.
  intros α_nonneg seller below same. pose proof (lt_INR _ _ below). unfold φ, Allowed, γ.
  rewrite same, !plus_INR. on_reals. assert (k + t < k + b)%nat by lia.
  destruct (ratio_cases f (k + t) seller) as [[none ->] | (mass & ratio & -> & ->)].
  - pose proof (mass_below_pos f (k + t) seller) as total. cbn [sum] in total. rewrite none in *.
    destruct (equal_spec α 0); cbn [no_more]; [|constructor; intros [_ []]; nra].
    destruct (at_most_spec ((1 + α) * INR b) (INR t)); [nra | constructor; auto].
  - cbn [no_more]. destruct (at_most_spec ((1 + α) * INR b) ((1 + α) * INR t + α * ratio)); constructor.
    + intros [_ []]; nra.
    + split; [assumption | right; nra].
Qed.

(** The ratios r at i and r' at i+1 have φ(i) <= φ(i+1). That does not depend on i. *)
Definition In_order (α : R) (r r' : Ratio R) : Prop :=
  match r, r' with
  | Finite r, Finite r' => α * r <= 1 + α + α * r'
  | Infinite, Finite _ => α = 0
  | _, Infinite => True
  end.

Lemma φ_in_order α r i : no_more (φ α r i) (φ α r (i + 1)) = true <-> In_order α (r i) (r (i + 1)%nat).
Proof.
  unfold φ. on_reals. rewrite plus_INR.
  destruct (r i), (r (i + 1)%nat), (equal_spec α 0) as [->|]; cbn [no_more In_order INR];
    rewrite ?at_most_iff; split; intros; (reflexivity || discriminate || lra).
Qed.

Lemma regular_iff α (rs : list (Ratio R)) :
  regular α rs = true <-> forall i, In_order α (entry rs i) (entry rs (S i)).
Proof.
  unfold regular. rewrite forallb_forall. split; intros ordered i.
  - destruct (Nat.lt_ge_cases (S i) (length rs)).
    + rewrite <- Nat.add_1_r. apply φ_in_order, ordered, in_seq. lia.
    + unfold entry at 2. rewrite nth_overflow by assumption. now destruct (entry rs i).
  - intros _. apply φ_in_order. now rewrite Nat.add_1_r.
Qed.

Lemma regular_masses α f rs : α >= 0 -> Has_ratios f rs -> regular α rs = true -> Regular_masses α f.
Proof.
  intros α_nonneg [seller ratios] ordered s. rewrite regular_iff in ordered.
  assert (order : In_order α (ratio_of f s) (ratio_of f (S s))).
  { destruct s as [|i]; [|now rewrite !ratios]. rewrite first_ratio by assumption.
    pose proof (mass_below_pos f 0 seller).
    destruct (ratio_cases f 1 seller) as [[_ ->] | (mass & r & -> & below)]; simpl; [trivial|].
    assert (0 < r) by nra. nra. }
  revert order. destruct (ratio_cases f (S s) seller) as [[-> _] | (mass' & r' & -> & ->)].
  - pose proof (Rmult_le_pos _ _ (mass_nonneg f s seller) (mass_below_nonneg f (S s) seller)). nra.
  - destruct (ratio_cases f s seller) as [[-> ->] | (mass & r & -> & ->)]; cbn [In_order]; [intros ->; lra|].
    pose proof (Rmult_lt_0_compat _ _ mass mass'). nra.
Qed.
