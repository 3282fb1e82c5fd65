(** Lemma 4.4, repaired. The ironed seller keeps the integers as values, and chooses its quantiles anew.

    Any seller's point (F(s), Φ) lies on the line ℓ_s(q) = (1+α) s q - F(0) - ... - F(s-1). The ironed
    seller goes along its own ℓ_s as far as the true seller's envelope allows. So its points lie above
    that envelope, which bounds its Lagrangian. That it can go no further gives all the rest. *)

From Coq Require Import Arith Reals Lra Lia Classical.
From ExactCheck.Statements Require Import Algorithm Program Route.
From ExactCheck.Proofs Require Import Sums Algorithm.Positions Market.Rules.
From ExactCheck.Proofs.Route Require Import Envelope Sellers Rows.
Open Scope R_scope.

(** A largest element is a supremum, so naming it takes no choice. *)
Lemma the_largest (P : R -> Prop) : {v | forall u, Largest P u -> v = u}.
Proof.
  set (Named u := Largest P u \/ u = 0 /\ ~ exists v, Largest P v).
  assert (only : forall u, Largest P u -> is_upper_bound Named u).
  { intros u largest v [[? _] | [_ []]]; [now apply largest | eauto]. }
  destruct (completeness Named) as [v [upper least]].
  - destruct (classic (exists v, Largest P v)) as [[v ?] | none]; [exists v; auto|].
    exists 0. intros v [? | [-> _]]; [destruct none; eauto | lra].
  - unfold Named. destruct (classic (exists v, Largest P v)) as [[v ?] | none]; eauto.
  - exists v. intros u largest. apply Rle_antisym; [auto | apply upper; now left].
Qed.

Section Ironing.
Variables (α : R) (W : nat) (f : nat -> R).
Hypotheses (α_pos : α > 0) (seller : Seller_up_to W f).

Local Notation "'Above'" := (Above_envelope α W f).

Lemma quantile_between q c : Above q c -> 0 <= q <= 1.
Proof.
  intros above. pose proof (fun k => partial_mass_between W f k (has_masses _ _ seller)) as between.
  enough (-1 * q + 0 <= 0 * c /\ 1 * q + -1 <= 0 * c) by lra.
  split; apply (mixture_bound _ _ _ above); try lra; intros k ?%between; lra.
Qed.

Lemma own_points_above k : Above (sum k f) (Φ α f k).
Proof.
  induction k as [|k IH]; [|destruct (Nat.le_gt_cases k W) as [|beyond]].
  1, 2: apply (mixture_of_point (S W) (fun k => sum k f)); lia.
  pose proof (mass_below_nonneg f k (up_to_is_seller seller)).
  unfold Φ. cbn [sum]. rewrite (has_none_above _ _ seller k beyond), Rplus_0_r.
  apply (mixture_higher _ IH). unfold Φ. nra.
Qed.

(** * The ironed seller exists *)

Let Allowed_at s T q := Above q ((1 + α) * INR s * q - T).

Lemma still_allowed s T q : Allowed_at s T q -> Allowed_at (S s) (T + q) q.
Proof.
  intros allowed. destruct (quantile_between _ _ allowed). apply (mixture_higher _ allowed).
  rewrite S_INR. nra.
Qed.

Lemma ironed_seller_exists : exists f', Ironed α W f f'.
Proof.
  set (next s T := proj1_sig (the_largest (Allowed_at s T))).
  set (T := fix T s := match s with O => 0 | S t => T t + next t (T t) end). set (G s := next s (T s)).
  assert (furthest : forall s q, Allowed_at s (T s) q -> Largest (Allowed_at s (T s)) (G s)).
  { intros s q [v largest]%furthest_under_line. unfold G, next.
    now rewrite (proj2_sig (the_largest (Allowed_at s (T s))) v largest). }
  assert (largest : forall s, Largest (Allowed_at s (T s)) (G s)).
  { induction s as [|s [allowed _]]; [|now apply (furthest _ (G s)), still_allowed].
    apply (furthest _ 0), (mixture_higher _ (own_points_above 0)). unfold Φ. simpl. lra. }
  set (f' s := match s with O => G s | S t => G s - G t end). exists f'.
  assert (quantiles : forall s, sum (S s) f' = G s) by (induction s; simpl in *; lra).
  assert (totals : forall s, sum s (fun t => sum (S t) f') = T s).
  { induction s as [|s IH]; [reflexivity|]. change (T (S s)) with (T s + G s).
    now rewrite <- IH, <- quantiles. }
  intros s. rewrite quantiles, totals. apply largest.
Qed.

(** * It can stand in for the true one *)

Variable f' : nat -> R.
Hypothesis ironed : Ironed α W f f'.

Local Notation "'G' s" := (sum (S s) f') (at level 10, s at level 9).

Lemma ironed_is_allowed s : Allowed_at s (surplus f' s) (G s).
Proof. apply ironed. Qed.

Lemma ironed_is_furthest s {q c} : Above q c -> c <= (1 + α) * INR s * q - surplus f' s -> q <= G s.
Proof. intros above under. apply ironed, (mixture_higher _ above under). Qed.

Lemma ironed_at_most_1 s : G s <= 1.
Proof. apply (quantile_between _ _ (ironed_is_allowed s)). Qed.

Lemma ironed_points_above k : Above (sum k f') (Φ α f' k).
Proof. destruct k; [exact (own_points_above 0) | rewrite Φ_by_surplus; apply ironed]. Qed.

Lemma ironed_is_seller : Seller f'.
Proof.
  assert (first : f' 0%nat > 0).
  { pose proof (has_mass_at_0 _ _ seller). enough (sum 1 f <= G 0) by (simpl in *; lra).
    apply (ironed_is_furthest 0 (own_points_above 1)). unfold Φ, surplus. simpl. lra. }
  split; [assumption|]. intros [|s]; [lra|]. enough (G s <= G (S s)) by (simpl in *; lra).
  apply ironed, still_allowed, ironed_is_allowed.
Qed.

(** ℓ_s(1) is at least α s, so in the end the line passes over the last point. *)
Lemma ironed_ends : exists W', (W <= W')%nat /\ G W' = 1.
Proof.
  destruct (multiple_above α (Φ α f (S W)) α_pos) as [m large]. exists (W + m)%nat. split; [lia|].
  apply Rle_antisym; [apply ironed_at_most_1|]. pose proof (own_points_above (S W)) as last.
  rewrite (proj2 (has_masses _ _ seller)) in last. apply (ironed_is_furthest _ last).
  assert (surplus f' (W + m) <= INR (W + m) * 1).
  { rewrite <- sum_const. apply sum_le. intros. apply ironed_at_most_1. }
  pose proof (pos_INR W). rewrite plus_INR in *. nra.
Qed.

Lemma ironed_up_to W' : G W' = 1 -> Seller_up_to W' f'.
Proof.
  intros total. destruct ironed_is_seller as [first nonneg]. split; [now split | assumption |].
  intros s beyond. pose proof (ironed_at_most_1 s). pose proof (nonneg s).
  enough (G W' <= sum s f') by (simpl in *; lra). apply sum_grows; [lia|]. intros. now apply Rge_le.
Qed.

(** The chord between the points s and s+2 crosses the line of s+1 no further than G(s+1). *)
Lemma ironed_is_regular : Regular_masses α f'.
Proof.
  destruct ironed_is_seller as [first nonneg]. intros [|s].
  { pose proof (nonneg 1%nat). assert (0 <= f' 0%nat * f' 1%nat) by nra.
    assert (0 <= f' 0%nat * f' 0%nat) by nra. simpl. nra. }
  set (under := - α * G s). set (over := (1 + α) * G (S (S s)) - G (S s)).
  assert (signs : under <= 0 < over).
  { pose proof (mass_below_pos f' s ironed_is_seller). pose proof (nonneg (S s)).
    pose proof (nonneg (S (S s))). unfold under, over. cbn [sum] in *. nra. }
  assert (crosses : crossing (G s) under (G (S (S s))) over <= G (S s)).
  { apply ironed, crossing_is_under; [assumption | |]; apply (mixture_higher _ (ironed_is_allowed _));
      unfold under, over, surplus; rewrite !S_INR; cbn [sum]; lra. }
  apply crossing_at_most in crosses; [|assumption]. unfold under, over in crosses. cbn [sum] in *. lra.
Qed.

(** Either G(b+1) >= F(b), or the true seller's point b is over the line of b+1. *)
Lemma ironed_surplus b : surplus f b <= surplus f' (S b).
Proof.
  pose proof (fun s => mass_below_nonneg f' s ironed_is_seller) as nonneg.
  induction b as [|b IH]; [specialize (nonneg 1%nat); unfold surplus; simpl in *; lra|].
  change (surplus f b + sum (S b) f <= surplus f' (S b) + G (S b)).
  destruct (Rle_lt_dec (surplus f b + sum (S b) f) (surplus f' (S b))); [specialize (nonneg (S (S b))); lra|].
  enough (sum (S b) f <= G (S b)) by lra. apply (ironed_is_furthest _ (own_points_above (S b))).
  pose proof (mass_below_nonneg f (S b) (up_to_is_seller seller)). rewrite Φ_by_surplus, S_INR. nra.
Qed.

Lemma ironed_stands_in W' : (W <= W')%nat -> G W' = 1 -> Stands_in α W f W' f'.
Proof.
  intros longer seller'%ironed_up_to. split; [assumption | assumption | | |].
  - apply regular_by_masses; [lra | exact ironed_is_seller | exact ironed_is_regular].
  - intros V g x' inside buyers. apply (lagrangian_above_envelope α W);
      [lra | lia | now apply (seller_masses V seller') | assumption | exact ironed_points_above].
  - intros V g _ buyers. rewrite !first_best_by_buyer, <- (average_const V g 1 buyers), <- sum_minus.
    apply Rle_ge, sum_le. intros b inside. pose proof (mass_nonneg V g b buyers ltac:(lia)).
    pose proof (ironed_surplus b : _ <= surplus f' b + G b). pose proof (ironed_at_most_1 b). nra.
Qed.

End Ironing.

Theorem ironing_construction_holds : Ironing_construction.
Proof.
  intros α W f α_pos seller. split; [now apply ironed_seller_exists|]. intros f' ironed.
  destruct (ironed_ends α W f α_pos seller f' ironed) as (W' & longer & total).
  exists W'. now apply ironed_stands_in.
Qed.

Theorem lemma_4_4_repaired_holds : Lemma_4_4_repaired.
Proof.
  intros α W f [α_pos | ->] seller.
  - destruct (ironing_construction_holds α W f α_pos seller) as [[f' ironed] stands].
    destruct (stands f' ironed). eauto.
  - exists W, f. pose proof (up_to_is_seller seller) as masses.
    split; [lia | assumption | | intros V g x; exists x; now split; [|right] | intros; lra].
    apply regular_by_masses; [lra | assumption |]. intros s.
    pose proof (proj2 masses s). pose proof (proj2 masses (S s)). nra.
Qed.
