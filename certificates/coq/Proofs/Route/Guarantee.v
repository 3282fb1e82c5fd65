(** Algorithm 2 never fails at β = β*(α). So SB >= β*(α) FB at a market's own multiplier α. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Algorithm Program Further Route.
From ExactCheck.Proofs Require Import Market.Duality.
From ExactCheck.Proofs.Further Require Import BetaStar GreedyFrontier.
From ExactCheck.Proofs.Route Require Import Integers Limit.
Open Scope R_scope.

Lemma frontier_between α β : α >= 0 -> Frontier α β -> 1/2 < β <= 1.
Proof.
  intros α_nonneg [lower upper]%frontier_bounds; [|assumption]. split; [|assumption].
  apply Rlt_le_trans with (2 := lower). assert (square : 4 <= (2 + α) ^ 2) by nra.
  assert (2 / (2 + α) ^ 2 * (2 + α) ^ 2 = 2) by (field; lra). set (gain := 2 / (2 + α) ^ 2) in *.
  assert (0 < gain < 1) by (split; nra). assert (1 / (2 - gain) * (2 - gain) = 1) by (field; lra). nra.
Qed.

Lemma frontier_never_fails α β : α >= 0 -> Frontier α β -> Never_fails α β.
Proof.
  intros α_nonneg frontier rs. pose proof (frontier_between α β α_nonneg frontier).
  apply (never_fails_below_frontier α β); assumption || lra.
Qed.

Theorem guarantee_at_multiplier_holds : Guarantee_at_multiplier.
Proof.
  intros M sb valid best. split.
  - destruct (multiplier_exists M sb valid best) as [α multiplier].
    destruct (frontier_exists α (proj1 multiplier)) as [β frontier]. now exists α, β.
  - intros α β multiplier frontier. pose proof (frontier_between α β (proj1 multiplier) frontier).
    apply (guarantee_at_own_multiplier M sb α); [assumption | assumption | lra |].
    now apply frontier_never_fails; [apply multiplier|].
Qed.
