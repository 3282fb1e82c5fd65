(** On a regular seller a step takes the least feasible position.

    Regularity says that the coefficients γ_b(s) change sign once, from positive
    to negative. So a search that fails has passed the maximum of the slack. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import Positions Steps.
Open Scope R_scope.

(** If φ(s) >= (1+α)L, then φ(s+1) >= (1+α)L, for any real L. *)
Lemma single_crossing α f L s : α > 0 -> Seller f -> Regular_masses α f ->
  (1 + α) * (L - INR s) * f s <= α * sum s f -> (1 + α) * (L - INR (S s)) * f (S s) <= α * sum (S s) f.
Proof.
  intros α_pos seller regular crossed. specialize (regular s). rewrite S_INR.
  pose proof (mass_nonneg f (S s) seller) as next_mass. pose proof (mass_below_pos f s seller) as total.
  destruct (mass_nonneg f s seller) as [mass | no_mass].
  - apply Rmult_le_reg_l with (f s); [assumption|].
    apply (Rmult_le_compat_l _ _ _ next_mass) in crossed. lra.
  - (* If the type s has no mass, then by regularity the type s+1 has none. *)
    cbn [sum] in *. rewrite <- no_mass in *.
    assert (0 < α * sum s f) by nra. replace (f (S s)) with 0 by nra. lra.
Qed.

Lemma stays_crossed α f L s t : α >= 0 -> Seller f -> Regular_masses α f ->
  α > 0 \/ f s > 0 -> (s <= t)%nat ->
  (1 + α) * (L - INR s) * f s <= α * sum s f -> (1 + α) * (L - INR t) * f t <= α * sum t f.
Proof.
  intros [α_pos | ->] seller regular mass later crossed.
  - induction later; auto using single_crossing.
  - apply le_INR in later. pose proof (mass_nonneg f t seller). assert (L <= INR s) by nra. nra.
Qed.

Lemma short_regular α f : α >= 0 -> Seller f -> Regular_masses α f -> Regular_masses α (short f).
Proof.
  intros α_nonneg seller regular [|s]; [|rewrite !short_mass_below; apply regular].
  pose proof (mass_nonneg _ 0 (short_seller f seller)) as first.
  pose proof (Rmult_le_pos _ _ first first). pose proof (Rmult_le_pos _ _ first (mass_nonneg f 2 seller)).
  simpl in *. nra.
Qed.

Section Least.
Variables (α β : R) (f : nat -> R).

(** From a threshold that is not allowed on, no coefficient is positive. *)
Lemma refused_γ_nonpos b t s : α >= 0 -> Seller f -> Regular_masses α f ->
  ~ Allowed α f b t -> (t <= s < b)%nat -> γ α f b s <= 0.
Proof.
  intros α_nonneg seller regular refused [later below].
  assert (~ (α = 0 \/ γ α f b t > 0)) by (contradict refused; split; [lia | assumption]).
  unfold γ in *. apply Rle_minus, (stays_crossed α f (INR b) t); auto; lra.
Qed.

(** The rows below the threshold at which a search stops have a negative slack. *)
Lemma passed_rows_negative b p Q t target : α >= 0 -> Seller f ->
  Run α β f b p Q -> slack α β f (S b) Q p < 0 -> Stops α β f (S b) Q (fst p) t ->
  Proper_position target -> (fst target < t)%nat -> slack α β f (S b) Q target < 0.
Proof.
  intros α_nonneg seller run no_copy stops proper below.
  destruct (stops_negative α β f α_nonneg seller b p Q t run no_copy stops) as [negative rising].
  pose proof (up_to_below _ _ _ proper below rising). unfold slack in *. lra.
Qed.

(** A step that succeeds stops short of any later row with a positive slack. This needs no regularity. *)
Lemma move_stops_short b p Q p' target : α >= 0 -> Seller f -> Run α β f b p Q -> Moves α β f (S b) Q p p' ->
  Proper_position target -> Before p target -> slack α β f (S b) Q target > 0 -> Before p' target.
Proof.
  intros α_nonneg seller run [[_ ->] | solves] proper before positive; [assumption|].
  destruct (Nat.lt_total (fst p') (fst target)) as [less | [same | more]];
    [now apply before_by_threshold | apply before_by_probability; [assumption|] | exfalso].
  - pose proof (is_root solves) as root. pose proof (stops_rising solves).
    destruct p' as [t y], target as [t' y']; simpl in *. subst t'.
    rewrite slack_affine in root, positive. nra.
  - apply (Rlt_asym _ _ positive), (passed_rows_negative b p Q (fst p')); auto using solves_stops.
    apply solves.
Qed.

(** If a step fails, every row has a negative slack. *)
Lemma failure_leaves_nothing b p Q t target : α >= 0 -> Seller f -> Regular_masses α f ->
  Run α β f b p Q -> Fails α β f (S b) Q p t -> Proper_position target -> (fst target < S b)%nat ->
  slack α β f (S b) Q target < 0.
Proof.
  intros α_nonneg seller regular run fails proper below.
  destruct (stops_negative α β f α_nonneg seller b p Q t) as [negative rising];
    [assumption | apply fails | now apply fails_stops |].
  enough (up_to (γ α f (S b)) target <= up_to (γ α f (S b)) (t, 0)) by (unfold slack in *; lra).
  destruct (Nat.lt_ge_cases (fst target) t); [now apply up_to_below|].
  enough (up_to (fun s => -1 * γ α f (S b) s) (t, 0) <= up_to (fun s => -1 * γ α f (S b) s) target) as falls
    by (unfold up_to in *; rewrite !sum_scale in falls; lra).
  apply up_to_grows; [unfold Proper_position; simpl; lra | assumption | |].
  - destruct (Nat.eq_dec t (fst target)); [right; [assumption | apply proper] | left; simpl; lia].
  - cbn [fst]. intros s range. enough (γ α f (S b) s <= 0) by lra.
    apply (refused_γ_nonpos _ t); auto; [apply fails | lia].
Qed.

(** A step succeeds if some later row has a positive slack, and it stops short of that row. *)
Lemma step_is_least b p Q target : α >= 0 -> Seller f -> Regular_masses α f ->
  Run α β f b p Q -> Proper_position target -> (fst target < S b)%nat -> Before p target ->
  slack α β f (S b) Q target > 0 ->
  exists p', Moves α β f (S b) Q p p' /\ Before p' target.
Proof.
  intros α_nonneg seller regular run proper below before positive.
  destruct (moves_or_fails α β f α_nonneg seller b p Q run) as [[p' moves] | [t fails]].
  2: { enough (slack α β f (S b) Q target < 0) by lra. now apply (failure_leaves_nothing b p Q t). }
  eauto using move_stops_short.
Qed.

End Least.

(** At α = 0 every threshold below b is allowed, and the full row has the slack (1-β)·S_b. *)
Lemma run_succeeds_at_zero β f n : β <= 1 -> Seller f -> exists p Q, Run 0 β f n p Q.
Proof.
  intros β_small seller. induction n as [|n (p & Q & run)]; [eauto using run_start|].
  destruct (moves_or_fails 0 β f (Rge_refl 0) seller n p Q run) as [[p' moves] | [t fails]];
    [eauto using run_step | exfalso].
  assert (regular : Regular_masses 0 f).
  { intros s. pose proof (mass_nonneg f s seller). pose proof (mass_nonneg f (S s) seller). nra. }
  assert (negative : slack 0 β f (S n) Q (n, 1) < 0).
  { apply (failure_leaves_nothing 0 β f n p Q t); auto; unfold Proper_position; simpl; lra. }
  assert (0 <= surplus f (S n)) by (apply sum_nonneg; auto using mass_below_nonneg).
  assert (full : up_to (γ 0 f (S n)) (n, 1) = surplus f (S n)).
  { rewrite <- up_to_next, surplus_by_types. unfold up_to; cbn [fst snd].
    rewrite Rmult_0_l, Rplus_0_r. apply sum_ext. intros. unfold γ. ring. }
  unfold slack in negative. nra.
Qed.
