(** Rules on a finite market. The gains and the budget Λ are linear in the rule, depend on it only
    through the interim probabilities x_S and x_B, and satisfy Λ <= gains <= first best. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums.
Open Scope R_scope.

(** * The conditions that make up Valid, each under its own name *)

Lemma cost_steps_up M i : Valid M -> (i < top M)%nat -> cost M i < cost M (S i).
Proof. intros valid. apply valid. Qed.

Lemma worth_steps_up M j : Valid M -> (j < top M)%nat -> worth M j < worth M (S j).
Proof. intros valid. apply valid. Qed.

Lemma seller_masses M : Valid M -> Masses (top M) (seller_mass M).
Proof. intros valid. apply valid. Qed.

Lemma buyer_masses M : Valid M -> Masses (top M) (buyer_mass M).
Proof. intros valid. apply valid. Qed.

Lemma masses_add_up n f : Masses n f -> sum (S n) f = 1.
Proof. intros masses. apply masses. Qed.

Lemma sellers_add_up M : Valid M -> sum (S (top M)) (seller_mass M) = 1.
Proof. intros valid. apply valid. Qed.

Lemma buyers_add_up M : Valid M -> sum (S (top M)) (buyer_mass M) = 1.
Proof. intros valid. apply valid. Qed.

(** * Masses and values *)

Lemma mass_nonneg n f i : Masses n f -> (i <= n)%nat -> 0 <= f i.
Proof. intros [nonneg _] inside. now apply Rge_le, nonneg. Qed.

Lemma partial_mass_between n f k : Masses n f -> (k <= S n)%nat -> 0 <= sum k f <= 1.
Proof.
  intros masses inside. split.
  - apply sum_nonneg. intros. apply (mass_nonneg n); [assumption | lia].
  - rewrite <- (masses_add_up n f masses). apply sum_grows; [assumption|].
    intros. apply (mass_nonneg n); [assumption | lia].
Qed.

Lemma average_le n f u v : Masses n f -> (forall i, (i <= n)%nat -> u i <= v i) ->
  sum (S n) (fun i => f i * u i) <= sum (S n) (fun i => f i * v i).
Proof.
  intros masses below. apply sum_le. intros i inside.
  apply Rmult_le_compat_l; [apply (mass_nonneg n) | apply below]; auto; lia.
Qed.

Lemma average_const n f c : Masses n f -> sum (S n) (fun i => f i * c) = c.
Proof. intros. rewrite sum_scale_r, masses_add_up by assumption. ring. Qed.

Lemma rises_by_steps n (u : nat -> R) : (forall k, (k < n)%nat -> u k <= u (S k)) ->
  forall i j, (i <= j <= n)%nat -> u i <= u j.
Proof.
  intros step i j [ordered inside]. induction ordered as [|j _ IH]; [lra|].
  apply Rle_trans with (u j); [apply IH | apply step]; lia.
Qed.

Lemma cost_rises M i j : Valid M -> (i <= j <= top M)%nat -> cost M i <= cost M j.
Proof. intros valid. apply rises_by_steps. intros. now apply Rlt_le, cost_steps_up. Qed.

Lemma worth_rises M i j : Valid M -> (i <= j <= top M)%nat -> worth M i <= worth M j.
Proof. intros valid. apply rises_by_steps. intros. now apply Rlt_le, worth_steps_up. Qed.

Lemma over_pairs_ext M u v : (forall i j, (i <= top M)%nat -> (j <= top M)%nat -> u i j = v i j) ->
  over_pairs M u = over_pairs M v.
Proof. intros same. do 2 (apply sum_ext; intros). apply same; lia. Qed.

Lemma over_pairs_le M u v : (forall i j, (i <= top M)%nat -> (j <= top M)%nat -> u i j <= v i j) ->
  over_pairs M u <= over_pairs M v.
Proof. intros below. do 2 (apply sum_le; intros). apply below; lia. Qed.

(** * Mixtures *)

(** The rule that follows y with probability t, and x otherwise. *)
Definition mix (t : R) (x y : Rule R) : Rule R := fun i j => (1 - t) * x i j + t * y i j.

Definition never_trade : Rule R := fun _ _ => 0.

Lemma sum_mix n t w u v : (forall i, w i = (1 - t) * u i + t * v i) ->
  sum n w = (1 - t) * sum n u + t * sum n v.
Proof. intros mixed. rewrite <- !sum_scale, <- sum_plus. now apply sum_ext. Qed.

Lemma gains_mix M t x y : gains M (mix t x y) = (1 - t) * gains M x + t * gains M y.
Proof. do 2 (apply sum_mix; intro). unfold mix. ring. Qed.

Lemma Λ_mix M t x y : Λ M (mix t x y) = (1 - t) * Λ M x + t * Λ M y.
Proof. do 2 (apply sum_mix; intro). unfold mix. ring. Qed.

Lemma x_S_mix M t x y i : x_S M (mix t x y) i = (1 - t) * x_S M x i + t * x_S M y i.
Proof. apply sum_mix. intro. unfold mix. ring. Qed.

Lemma x_B_mix M t x y j : x_B M (mix t x y) j = (1 - t) * x_B M x j + t * x_B M y j.
Proof. apply sum_mix. intro. unfold mix. ring. Qed.

Lemma interim_monotone_mix M t x y : 0 <= t <= 1 ->
  Interim_monotone M x -> Interim_monotone M y -> Interim_monotone M (mix t x y).
Proof.
  intros weight [x_bounded x_monotone] [y_bounded y_monotone]. split.
  - intros i j Hi Hj. specialize (x_bounded i j Hi Hj). specialize (y_bounded i j Hi Hj).
    unfold mix. nra.
  - intros k Hk. destruct (x_monotone k Hk), (y_monotone k Hk). rewrite !x_S_mix, !x_B_mix. nra.
Qed.

(** * Monotonicity *)

Lemma pointwise_is_interim M x : Valid M -> Pointwise_monotone M x -> Interim_monotone M x.
Proof.
  intros valid [bounded monotone]. split; [assumption|]. intros k Hk. split.
  - apply Rle_ge, average_le; [now apply buyer_masses|]. intros. now apply Rge_le, monotone.
  - apply average_le; [now apply seller_masses|]. intros. now apply monotone.
Qed.

Lemma x_S_nonneg M x i : Valid M -> Bounded M x -> (i <= top M)%nat -> 0 <= x_S M x i.
Proof.
  intros buyers%buyer_masses bounded Hi. rewrite <- (average_const _ _ 0 buyers).
  apply average_le; [assumption|]. intros. now apply bounded.
Qed.

Lemma x_B_nonneg M x j : Valid M -> Bounded M x -> (j <= top M)%nat -> 0 <= x_B M x j.
Proof.
  intros sellers%seller_masses bounded Hj. rewrite <- (average_const _ _ 0 sellers).
  apply average_le; [assumption|]. intros. now apply bounded.
Qed.

Lemma never_trade_gains M : gains M never_trade = 0.
Proof. do 2 (apply sum_zero; intros). unfold never_trade. ring. Qed.

Lemma never_trade_Λ M : Λ M never_trade = 0.
Proof. do 2 (apply sum_zero; intros). unfold never_trade. ring. Qed.

Lemma never_trade_admissible M : Admissible M never_trade.
Proof.
  split; [split | rewrite never_trade_Λ; lra]; unfold Bounded, x_S, x_B, never_trade; intros; lra.
Qed.

(** * The gains and the budget, through the interim probabilities *)

Lemma over_pairs_by_sides M x (u v : nat -> R) :
  over_pairs M (fun i j => x i j * (seller_mass M i * u j - buyer_mass M j * v i)) =
  sum (S (top M)) (fun j => x_B M x j * u j) - sum (S (top M)) (fun i => x_S M x i * v i).
Proof.
  unfold x_B, x_S. do 2 rewrite <- (sum_ext _ _ _ (fun i _ => sum_scale_r _ _ _)).
  rewrite sum_swap, <- sum_minus. apply sum_ext. intros.
  rewrite <- sum_minus. apply sum_ext. intros. ring.
Qed.

Lemma gains_by_sides M x : gains M x =
  sum (S (top M)) (fun j => x_B M x j * (buyer_mass M j * worth M j)) -
  sum (S (top M)) (fun i => x_S M x i * (seller_mass M i * cost M i)).
Proof. rewrite <- over_pairs_by_sides. apply over_pairs_ext. intros. ring. Qed.

(** These are a type's virtual value and its virtual cost, each multiplied by the type's mass. *)
Definition virtual_worth (M : Grid) (j : nat) : R :=
  buyer_mass M j * worth M j - (worth M (S j) - worth M j) * (1 - sum (S j) (buyer_mass M)).
Definition virtual_cost (M : Grid) (i : nat) : R :=
  seller_mass M i * cost M i + (cost M i - cost M (i - 1)) * sum i (seller_mass M).

Lemma Λ_by_sides M x : Λ M x =
  sum (S (top M)) (fun j => x_B M x j * virtual_worth M j) -
  sum (S (top M)) (fun i => x_S M x i * virtual_cost M i).
Proof.
  rewrite <- over_pairs_by_sides. apply over_pairs_ext. intros.
  unfold virtual_worth, virtual_cost. ring.
Qed.

(** * Λ <= gains <= first best *)

Lemma virtual_worth_le M j : Valid M -> (j <= top M)%nat -> virtual_worth M j <= buyer_mass M j * worth M j.
Proof.
  intros valid Hj. pose proof (buyer_masses M valid) as buyers. unfold virtual_worth.
  destruct (Nat.eq_dec j (top M)) as [->|lower]; [rewrite (buyers_add_up M valid); lra|].
  assert (worth M j < worth M (S j)) by (apply worth_steps_up; [assumption | lia]).
  assert (sum (S j) (buyer_mass M) <= 1) by (apply (partial_mass_between _ _ _ buyers); lia). nra.
Qed.

Lemma virtual_cost_ge M i : Valid M -> (i <= top M)%nat -> seller_mass M i * cost M i <= virtual_cost M i.
Proof.
  intros valid Hi. unfold virtual_cost.
  assert (cost M (i - 1) <= cost M i) by (apply cost_rises; [assumption | lia]).
  assert (0 <= sum i (seller_mass M)) by (apply (partial_mass_between (top M)); [apply valid | lia]). nra.
Qed.

Lemma Λ_le_gains M x : Valid M -> Bounded M x -> Λ M x <= gains M x.
Proof.
  intros valid bounded. rewrite Λ_by_sides, gains_by_sides.
  apply Rplus_le_compat; [|apply Ropp_le_contravar]; apply sum_le; intros; apply Rmult_le_compat_l.
  - apply x_B_nonneg; auto; lia.
  - apply virtual_worth_le; auto; lia.
  - apply x_S_nonneg; auto; lia.
  - apply virtual_cost_ge; auto; lia.
Qed.

Lemma gains_le_first_best M x : Valid M -> Bounded M x -> gains M x <= first_best M.
Proof.
  intros valid bounded. apply over_pairs_le. intros i j Hi Hj.
  specialize (bounded i j Hi Hj). set (gap := worth M j - cost M i).
  assert (mass : 0 <= seller_mass M i * buyer_mass M j)
    by (apply Rmult_le_pos; eauto using mass_nonneg, seller_masses, buyer_masses).
  assert (best : x i j * gap <= Rmax gap 0) by (unfold Rmax; destruct (Rle_dec gap 0); nra).
  pose proof (Rmult_le_compat_l _ _ _ mass best). lra.
Qed.
