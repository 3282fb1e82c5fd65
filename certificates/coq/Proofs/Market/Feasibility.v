(** The conditions that make up Feasible, each under its own name. *)

From Coq Require Import Reals.
From ExactCheck.Statements Require Import Market.
Open Scope R_scope.

Section Conditions.
Context {Balanced : Mechanism -> Prop} {ES EB : Expectation} {m : Mechanism}.
Hypothesis feasible : Feasible Balanced ES EB m.

Lemma feasible_probabilities : Probabilities m.
Proof. apply feasible. Qed.

Lemma buyer_is_truthful v report : Value v -> Value report ->
  buyer_utility ES m v v >= buyer_utility ES m v report.
Proof. apply feasible. Qed.

Lemma seller_is_truthful v report : Value v -> Value report ->
  seller_utility EB m v v >= seller_utility EB m v report.
Proof. apply feasible. Qed.

Lemma buyer_takes_part v : Value v -> buyer_utility ES m v v >= 0.
Proof. apply feasible. Qed.

Lemma seller_takes_part v : Value v -> seller_utility EB m v v >= 0.
Proof. apply feasible. Qed.

Lemma feasible_balance : Balanced m.
Proof. apply feasible. Qed.

End Conditions.
