(** The claims of Section 5 about Algorithm 2, read off from the run in closed form. *)

From Coq Require Import Arith Reals List Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program Further.
From ExactCheck.Proofs.Algorithm Require Import Positions Steps Least Ratios Outputs.
From ExactCheck.Proofs.Section5 Require Import Linear Stationary Comparison Recursion ConstantPhi.
Import ListNotations.
Open Scope R_scope.

(** * No regular run fails *)

Lemma run_gives_output α β f rs p Q :
  α >= 0 -> 0 < β <= 1 -> Has_ratios f rs -> Run α β f (S (length rs)) p Q -> output α β rs <> None.
Proof.
  destruct p as [t y]. intros nonneg β_inside ratios run.
  assert (ends : Ends_at α β rs t y) by (apply (ends_at_iff_run α β f); eauto).
  unfold output, ALG2. now rewrite ends.
Qed.

Theorem never_fails_at_zero β rs : 0 < β <= 1 -> Positive rs -> output 0 β rs <> None.
Proof.
  intros β_inside [f ratios]%seller_of_ratios.
  destruct (run_succeeds_at_zero β f (S (length rs))) as (p & Q & run); [lra | apply ratios |].
  apply (run_gives_output 0 β f rs p Q); auto; lra.
Qed.

Theorem never_fails α β rs :
  α > 0 -> 0 < β <= 1 -> Below_frontier α β -> Regular α rs -> output α β rs <> None.
Proof.
  intros positive β_inside below regular.
  destruct (regular_seller α rs positive regular) as (f & ratios & seller & regular_f).
  destruct (regular_run_succeeds α β (S (length rs))) with (f := f) as (p & Q & run & _); auto.
  apply (run_gives_output α β f rs p Q); auto; lra.
Qed.

Lemma lemma_5_3_holds : Lemma_5_3.
Proof. intros rs. apply never_fails_at_zero. lra. Qed.

Lemma theorem_5_10_holds : Theorem_5_10.
Proof.
  intros α rs [positive | ->] regular; [|apply lemma_5_3_holds, regular].
  apply never_fails; auto using half_below_frontier. lra.
Qed.

Lemma only_clear_steps_holds : Only_clear_steps.
Proof.
  intros α rs step positive regular taken. pose proof (half_below_frontier α positive).
  destruct (regular_seller α rs positive regular) as (f & ratios & seller & regular_f).
  destruct (regular_run_succeeds α (1/2) (S (length rs))) with (f := f) as (p & Q & run & _); auto; [lra|].
  destruct (steps_of_run α (1/2) f rs p Q step) as [clear_step | (_ & b & p' & Q' & earlier & copies)];
    auto; try lra.
  apply regular_run_cannot_copy in earlier; auto; lra.
Qed.

Lemma proposition_5_4_holds : Proposition_5_4.
Proof.
  intros α rs positive regular.
  split; intros (t & y & c0 & c1 & clear_step & _)%only_clear_steps_holds; easy.
Qed.

(** * Threshold 0 *)

Lemma equation_7_holds : Equation_7.
Proof.
  intros α β rs y nonneg β_inside [f ratios]%seller_of_ratios ends. pose proof (proj1 ratios) as seller.
  apply (ends_at_iff_run α β f) in ends as [Q run]; try assumption.
  apply at_zero_is_linear in run as [traded _]; try easy.
  rewrite (linear_run_masses _ _ f rs) in traded by assumption.
  rewrite Nat.add_1_r. cbn [snd] in traded. destruct seller. nra.
Qed.

Lemma small_K_ends_at_zero α f rs t y : α > 0 -> Has_ratios f rs ->
  linear α (1/2) (cumulative f) (S (length rs)) <= f 0%nat -> Ends_at α (1/2) rs t y -> t = 0%nat.
Proof.
  intros positive ratios fits ends. apply (ends_at_iff_run α (1/2) f) in ends as [Q run]; auto; try lra.
  apply stays_at_zero in fits; [|lra || apply ratios ..].
  now destruct (run_unique run fits) as [[= -> _] _].
Qed.

Lemma lemma_5_8_repaired_holds : Lemma_5_8_repaired.
Proof.
  intros α λ k positive _ overflow. apply Rnot_le_lt. intros large.
  unfold K in overflow. rewrite equation_8_holds, constant_φ_length in overflow by lra.
  pose proof (large_λ_small_G α positive λ (k + 1) large). lra.
Qed.

Lemma lemma_5_7_repaired_holds : Lemma_5_7_repaired.
Proof.
  intros α λ k positive nonneg rs cases. pose proof (share_inside α positive).
  assert (λ < 1 - α / (1 + α)) by (destruct cases; [lra | now apply (lemma_5_8_repaired_holds α λ k)]).
  unfold rs. rewrite Nat.add_1_r. apply small_λ_positive_D; lra.
Qed.

Lemma large_k_example_holds : Large_K_example.
Proof. unfold Large_K_example. cbn. lra. Qed.

Lemma lemma_5_8_holds : Lemma_5_8.
Proof.
  intros α λ k t y positive [λ_positive | ->] ends left_zero; [|pose proof (share_inside α positive); lra].
  apply (lemma_5_8_repaired_holds α λ k); [lra .. |]. apply Rnot_lt_ge. intros small.
  destruct (seller_of_ratios _ (constant_φ_positive α positive λ (k + 1) λ_positive)) as [f ratios].
  apply (small_K_ends_at_zero α f) in ends; [lia | assumption .. |].
  rewrite (linear_run_masses _ _ _ _ _ ratios), <- (Nat.add_1_r (length _)).
  unfold K in small. destruct ratios as [[first_mass _] _]. nra.
Qed.

Lemma lemma_5_7_holds : Lemma_5_7.
Proof.
  intros α λ k positive nonneg rs cases. pose proof (share_inside α positive).
  assert (small : λ < 1 - α / (1 + α)).
  { destruct cases as [-> | (t & y & ends & beyond)]; [lra | apply (lemma_5_8_holds α λ k t y); auto; lia]. }
  left. unfold rs. rewrite Nat.add_1_r. apply small_λ_positive_D; lra.
Qed.

(** * Dominance *)

Lemma long_ends_before_short α r1 rs t y t' y' : α > 0 -> Regular α (r1 :: rs) -> (2 <= t)%nat ->
  Ends_at α (1/2) (r1 :: rs) t y -> Ends_at α (1/2) rs t' y' ->
  Before (t, y) (S t', y') /\ (t' <= length rs)%nat.
Proof.
  intros positive regular beyond long_ends short_ends.
  destruct (regular_seller α _ positive regular) as (f & ratios & seller & regular_f).
  assert (exists Q', Run α (1/2) (short f) (S (length rs)) (t', y') Q') as [Q' short_run].
  { apply ends_at_iff_run; [lra | lra | apply (short_ratios _ _ ratios) | assumption]. }
  split; [|apply run_proper in short_run; simpl in short_run; lia].
  destruct (long_follows_short α (1/2) f positive ltac:(lra) (half_below_frontier α positive)
              seller regular_f _ _ _ short_run) as [fits | (p & Q & long & behind)].
  - apply (small_K_ends_at_zero α f) in long_ends; [lia | assumption ..].
  - apply (ends_at_iff_run α (1/2) f) in long_ends; [destruct long_ends as [Q0 run] | lra || assumption ..].
    destruct (run_unique run long) as [<- _]. pose proof (long_is_before behind) as before.
    destruct t'; [apply before_no_later, no_later_threshold in before; simpl in before; lia | exact before].
Qed.

Lemma truncation_dominates_holds : Truncation_dominates.
Proof.
  intros α r1 rs positive regular. split; [|intros fails; apply theorem_5_10_holds in fails; easy || lra].
  intros t y long_output short_output ends beyond long_is (t' & y' & short_ends & ->)%output_iff_ends_at.
  unfold output, ALG2 in long_is. rewrite ends in long_is. injection long_is as <-.
  destruct (long_ends_before_short α r1 rs t y t' y') as [before in_range]; try assumption.
  assert (t <= S t')%nat by exact (no_later_threshold (before_no_later before)).
  (* Both outputs list a suffix of the long run's ratios. *)
  replace (skipn t' (Finite 0 :: rs)) with (skipn (S t') (Finite 0 :: r1 :: rs))
    by (destruct t'; [lia | easy]).
  apply (dominated_iff_before (Finite 0 :: r1 :: rs)); [simpl; lia .. | assumption].
Qed.
