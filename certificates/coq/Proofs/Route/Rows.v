(** If the points of one seller lie above the envelope of another, its Lagrangian is no larger.

    A row of a rule that falls with the seller is a mixture of thresholds. So the pairs (mass traded,
    virtual cost) of such rows are the mixtures of the seller's points. By Lemma 4.3 the first seller's
    best rule has such rows. Give the second seller rows that trade the same masses at no greater cost. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program Route.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Lagrangian Ironing Shift.
From ExactCheck.Proofs.Route Require Import Envelope.
Open Scope R_scope.

Record Falling_row (V : nat) (r : nat -> R) : Prop := {
  row_between : forall s, (s <= V)%nat -> 0 <= r s <= 1;
  row_falling : forall s, (s < V)%nat -> r (S s) <= r s
}.

Definition row_total (V : nat) (u r : nat -> R) : R := sum (S V) (fun s => u s * r s).

(** f(s) φ(s), whose partial sums are Φ. *)
Definition seller_cost (α : R) (f : nat -> R) (s : nat) : R := (1 + α) * INR s * f s + α * sum s f.

Lemma row_is_mixture n X Y u v V r : Falling_row V r ->
  (forall k, Mixture n X Y 1 (sum k u) (sum k v)) -> Mixture n X Y 1 (row_total V u r) (row_total V v r).
Proof.
  intros [between falls] points.
  assert (partial : forall s, (s <= V)%nat -> Mixture n X Y (1 - r s)
            (row_total s u r - r s * sum (S s) u) (row_total s v r - r s * sum (S s) v)).
  { unfold row_total. induction s as [|s IH]; intros inside.
    - destruct (between 0%nat inside).
      apply (mixture_of_two (1 - r 0%nat) 0 _ _ _ (points 0%nat) (points 0%nat)); simpl; lra.
    - specialize (falls s inside).
      apply (mixture_of_two 1 (r s - r (S s)) _ _ _ (IH ltac:(lia)) (points (S s))); simpl; lra. }
  destruct (between V (le_n V)).
  apply (mixture_of_two 1 (r V) _ _ _ (partial V (le_n V)) (points (S V))); lra.
Qed.

Lemma mixture_is_row α W f V q c : (W <= V)%nat -> Above_envelope α W f q c ->
  exists r, Falling_row V r /\ row_total V f r = q /\ row_total V (seller_cost α f) r <= c.
Proof.
  intros longer (weight & masses & mass & cost).
  set (r s := sum (S (S W)) (fun k => weight k * when (s <? k)%nat)). exists r.
  assert (totals : forall u, row_total V u r = sum (S (S W)) (fun k => weight k * sum k u)).
  { intros u. unfold row_total, r. rewrite <- (sum_ext _ _ _ (fun s _ => sum_scale _ _ _)), sum_swap.
    apply sum_ext. intros k inside. replace (sum k u) with (sum (Nat.min (S V) k) u) by (f_equal; lia).
    rewrite <- sum_up_to, <- sum_scale. apply sum_ext. intros. ring. }
  rewrite !totals. split; [split | now split]; intros s _.
  - rewrite <- (average_const _ _ 0 masses), <- (average_const _ _ 1 masses).
    split; apply average_le; auto; intros k _; destruct (s <? k)%nat; simpl; lra.
  - apply average_le; [assumption|]. intros k _.
    destruct (Nat.ltb_spec (S s) k), (Nat.ltb_spec s k); simpl; lra || lia.
Qed.

Lemma rule_of_rows n (P : nat -> (nat -> R) -> Prop) : (forall b, (b < n)%nat -> exists r, P b r) ->
  exists rows, forall b, (b < n)%nat -> P b (rows b).
Proof.
  induction n as [|n IH]; intros some; [exists (fun _ _ => 0); lia|].
  destruct IH as [rows good], (some n) as [r last]; auto.
  exists (fun b => if Nat.eq_dec b n then r else rows b). intros b inside.
  destruct Nat.eq_dec as [->|]; [assumption | apply good; lia].
Qed.

(** The buyer's virtual values do not depend on the seller. *)
Lemma L_by_rows α V f g x : L (integers V f g) α x =
  sum (S V) (fun b => row_total V f (fun s => x s b) * α_worth (integers V g g) α b
                      - g b * row_total V (seller_cost α f) (fun s => x s b)).
Proof.
  rewrite L_by_pairs. unfold over_pairs, row_total. rewrite sum_swap. apply sum_ext. intros b _.
  rewrite <- sum_scale_r, <- sum_scale, <- sum_minus. apply sum_ext. intros s _.
  unfold α_worth, α_cost, virtual_worth, virtual_cost, seller_cost.
  cbn [integers cost worth seller_mass buyer_mass].
  destruct s as [|s]; [|rewrite Nat.sub_succ, Nat.sub_0_r]; rewrite !S_INR; simpl; ring.
Qed.

Lemma lagrangian_above_envelope α W f f' V g x' : α >= 0 -> (W <= V)%nat -> Masses V f' -> Masses V g ->
  (forall k, Above_envelope α W f (sum k f') (Φ α f' k)) -> Interim_monotone (integers V f' g) x' ->
  exists x, Interim_monotone (integers V f g) x /\ L (integers V f' g) α x' <= L (integers V f g) α x.
Proof.
  intros α_nonneg longer sellers buyers points monotone.
  pose proof (integers_are_valid V f' g sellers buyers) as valid.
  destruct (lemma_4_3_holds _ α valid α_nonneg) as (best & pointwise & optimal).
  destruct (rule_of_rows (S V) (fun b r => Falling_row V r /\
              row_total V f r = row_total V f' (fun s => best s b) /\
              row_total V (seller_cost α f) r <= row_total V (seller_cost α f') (fun s => best s b)))
    as [rows good].
  { intros b inside. apply (mixture_is_row α W), row_is_mixture, points; [assumption|].
    split; intros s Hs; [|apply Rge_le]; apply pointwise; simpl; lia. }
  exists (fun s b => rows b s). split; [split; [|intros k Hk; split]|]; cbn [integers top] in *.
  - intros s b Hs Hb. apply good; simpl in *; lia.
  - apply Rle_ge, average_le; [assumption|]. intros b Hb. apply good; simpl in *; lia.
  - change (row_total V f (rows k) <= row_total V f (rows (S k))).
    destruct (good k ltac:(lia)) as (_ & -> & _), (good (S k) ltac:(lia)) as (_ & -> & _).
    now apply (pointwise_is_interim _ _ valid pointwise).
  - apply Rle_trans with (1 := optimal x' monotone). rewrite !L_by_rows. apply sum_le. intros b inside.
    change (fun s => rows b s) with (rows b). destruct (good b inside) as (_ & -> & cheaper).
    pose proof (mass_nonneg V g b buyers ltac:(lia)). nra.
Qed.
