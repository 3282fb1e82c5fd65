(** Algorithm 2 fails on no regular sequence exactly when β <= β*(α).

    Up to β*(α), every β·E(N) is below 1, which is all that Section 5 asks of β. Above it,
    recursion (7) passes 1 on a long enough sequence of Lemma 5.5, and there the test on φ
    allows no threshold but 0. *)

From Coq Require Import Arith Reals List Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program Further.
From ExactCheck.Proofs.Algorithm Require Import Positions Steps Ratios Outputs.
From ExactCheck.Proofs.Section5 Require Import Weights Extremal Linear Recursion ConstantPhi Claims.
From ExactCheck.Proofs.Further Require Import Limits Beta Deficits BetaStar.
Open Scope R_scope.

Theorem never_fails_below_frontier : forall α β_star β rs,
  α >= 0 -> Frontier α β_star -> 0 < β <= β_star -> Regular α rs -> output α β rs <> None.
Proof.
  intros α β_star β rs nonneg frontier below regular.
  assert (β_inside : 0 < β <= 1) by (pose proof (frontier_bounds α β_star nonneg frontier); lra).
  destruct nonneg as [positive | ->]; [|now apply never_fails_at_zero, regular].
  apply never_fails; try assumption. intros N.
  destruct (frontier_by_limit α β_star positive frontier) as (limit & reciprocal & converges & _).
  pose proof (E_below_limit α limit N positive converges).
  pose proof (E_at_least_one _ (share_inside α positive) N). nra.
Qed.

(** On the sequence of Lemma 5.5 with n ratios, φ is (1+α)(n+1) at every type but 0. *)
Lemma lemma_5_5_run_ends_at_zero α β n t y :
  α > 0 -> 0 < β <= 1 -> Ends_at α β (constant_φ α 1 n) t y -> t = 0%nat /\ y <= 1.
Proof.
  intros positive β_inside ends.
  destruct (seller_of_ratios _ (constant_φ_positive α positive 1 n Rlt_0_1)) as [f ratios].
  apply (ends_at_iff_run α β f) in ends; [|assumption || lra ..]. destruct ends as [Q run].
  rewrite constant_φ_length in run. destruct (run_proper run) as [[_ at_most_one] range].
  split; [|assumption]. destruct t as [|i]; [reflexivity | exfalso]. destruct ratios as [seller ratios].
  apply run_started in run as [_ gains]; [|assumption || lra ..]. cbn [fst] in *.
  specialize (ratios i). rewrite constant_φ_entry in ratios by (assumption || lia).
  destruct (ratio_cases f (S i) seller) as [[_ infinite] | (_ & r & finite & below)]; [congruence|].
  apply (Rgt_not_eq _ _ gains). unfold γ. rewrite below, (S_INR n).
  replace r with ((INR n - INR (S i) + 1) / (α / (1 + α))) by congruence. field. lra.
Qed.

Theorem fails_above_frontier α β_star β : α > 0 -> Frontier α β_star -> β_star < β -> 0 < β <= 1 ->
  exists rs, Regular α rs /\ output α β rs = None.
Proof.
  intros positive frontier above β_inside.
  destruct (frontier_by_limit α β_star positive frontier) as (limit & reciprocal & converges & _).
  pose proof (E_below_limit α limit 0 positive converges) as large.
  rewrite E_start in large by now apply share_inside.
  destruct (CV_mult _ _ _ _ (limit_const β) converges (β * limit - 1)) as [n near]; [nra|].
  destruct (Rabs_def2 _ _ (near n (le_n n))) as [_ overflow].
  pose proof (constant_φ_regular α positive 1 n Rlt_0_1) as regular.
  exists (constant_φ α 1 n). split; [assumption|].
  destruct (output α β _) as [ω|] eqn:succeeds; [exfalso | reflexivity].
  apply output_iff_ends_at in succeeds as (t & y & ends & _).
  destruct (lemma_5_5_run_ends_at_zero α β n t y) as [-> at_most_one]; try assumption.
  apply equation_7_holds in ends; [|lra || apply regular ..].
  rewrite equation_8_holds, constant_φ_length in ends; lra.
Qed.

Lemma greedy_frontier_holds : Greedy_frontier.
Proof.
  intros α nonneg. destruct (frontier_exists α nonneg) as [β_star frontier].
  exists β_star. split; [assumption|]. intros β β_inside. split.
  - intros succeeds. destruct nonneg as [positive | ->].
    + apply Rnot_lt_le. intros above.
      destruct (fails_above_frontier α β_star β) as (rs & regular & fails); auto. now apply (succeeds rs).
    + now rewrite (frontier_unique _ _ _ frontier frontier_at_zero).
  - intros below rs. now apply (never_fails_below_frontier α β_star).
Qed.

(** At α = 1 the limit of Lemma 5.5 lies above E(1) = 3/2, and is at most 2·P(4), which is below 5/3. *)
Lemma frontier_example_holds : Frontier_example.
Proof.
  destruct (frontier_exists 1) as [β_star frontier]; [lra|].
  assert (between : 3/5 < β_star < 2/3).
  { destruct (frontier_by_limit 1 β_star Rlt_0_1 frontier) as (limit & reciprocal & converges & _).
    pose proof (E_below_limit 1 limit 1 Rlt_0_1 converges) as low.
    rewrite E_next, E_start, T_start in low by lra. simpl in low.
    pose proof (limit_below_P 1 limit 4 Rlt_0_1 converges) as high. unfold P in high. simpl in high.
    assert (3/2 < limit < 5/3) by lra. nra. }
  split; [eauto | split].
  - intros rs. apply (never_fails_below_frontier 1 β_star); assumption || lra.
  - apply (fails_above_frontier 1 β_star); assumption || lra.
Qed.

Lemma fails_at_three_quarters_holds : Fails_at_three_quarters.
Proof.
  destruct frontier_example_holds as [(β_star & frontier & between) _].
  destruct (fails_above_frontier 1 β_star (3/4)) as [rs fails]; [lra | exact frontier | lra | lra |].
  exists 1, rs. split; [lra | exact fails].
Qed.
