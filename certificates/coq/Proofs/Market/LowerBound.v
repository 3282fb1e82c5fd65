(** Theorem 5.12: the second best is at least half of the first best.

    On a grid, the Lagrangian reaches half of the first best at every multiplier, so SB does too.
    Other priors are rounded to a grid. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Program.
From ExactCheck.Proofs.Market Require Import Rules Rescaling Duality Rounding Approximation.
Open Scope R_scope.

Lemma half_on_grids M : Valid M -> (forall i, cost M i = worth M i) -> Guarantees (1/2) M.
Proof.
  intros valid shared sb best. destruct (multiplier_exists M sb valid best) as (α & nonneg & supports).
  apply Rnot_lt_ge. intros short. set (ε := (first_best M / 2 - sb) / 2).
  assert (positive : ε > 0) by (unfold ε; lra).
  destruct (half_at_every_multiplier M α ε valid shared nonneg positive) as (x & monotone & half).
  pose proof (supports x (pointwise_is_interim M x valid monotone)). unfold ε in half. lra.
Qed.

Lemma half_on_integers W f g : Valid (integers W f g) -> Guarantees (1/2) (integers W f g).
Proof. intros valid. now apply half_on_grids. Qed.

Lemma theorem_5_12_holds : Theorem_5_12.
Proof. apply half_on_rounded_grids_suffices. intros. apply half_on_grids; auto using rounded_is_valid. Qed.
