(** Theorem 5.12 by the paper's route. Priors are rounded to a grid, Lemma 4.1 gives the grid a
    multiplier, and by Theorem 5.10 Algorithm 2 never fails there at β = 1/2. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Algorithm Program Route.
From ExactCheck.Proofs Require Import Section5.Claims Route.Limit.
From ExactCheck.Proofs.Market Require Import Duality Rounding Approximation.
Open Scope R_scope.

Lemma half_on_finite_markets M : Valid M -> Guarantees (1/2) M.
Proof.
  intros valid sb best. destruct (multiplier_exists M sb valid best) as [α multiplier].
  apply (guarantee_at_own_multiplier M sb α); [assumption | assumption | lra |].
  intros rs. apply theorem_5_10_holds, multiplier.
Qed.

Theorem theorem_5_12_by_algorithm_2_holds : Theorem_5_12_by_algorithm_2.
Proof. apply half_on_rounded_grids_suffices. intros. now apply half_on_finite_markets, rounded_is_valid. Qed.
