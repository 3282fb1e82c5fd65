(** More than one half, for priors on [0, 1].

    Take a spread with the profit σ > 0, and A = 2 FB/σ. A multiplier above A would give the whole first best,
    and one up to A gives a fixed share above 1/2. *)

From Coq Require Import Reals Lra List.
From ExactCheck.Statements Require Import Market Strict.
From ExactCheck.Proofs.Market Require Import Expectation Example.
From ExactCheck.Proofs.Strict Require Import Spread Multipliers.
Open Scope R_scope.

Lemma more_than_half_holds : More_than_half.
Proof.
  intros ES EB sellers buyers gainful.
  destruct (some_spread_is_profitable ES EB sellers buyers gainful)
    as (c & w & prices & highest & profitable).
  set (A := 2 * FB ES EB / spread_profit ES EB c w).
  assert (scaled : A * spread_profit ES EB c w = 2 * FB ES EB) by (unfold A; field; lra).
  assert (nonneg : 0 <= A) by nra. pose proof (share_above_half A nonneg).
  apply (mechanism_beats ES EB c w A); auto; nra.
Qed.

Lemma more_than_half_example_holds : More_than_half_example.
Proof.
  split; [|split; [|rewrite example_first_best; lra]]; apply finite_priors_are_priors_holds.
  all: split; [intros v p listed | simpl; lra]; unfold Value.
  all: repeat (destruct listed as [[= <- <-] | listed]; [lra|]); contradiction.
Qed.
