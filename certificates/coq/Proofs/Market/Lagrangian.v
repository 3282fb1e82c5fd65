(** The Lagrangian gains + α Λ is the expected α-virtual surplus. *)

From Coq Require Import Arith Reals.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums Market.Rules.
Open Scope R_scope.

(** These are the paper's φ_B and φ_S, each multiplied by the type's mass. *)
Definition α_worth (M : Grid) (α : R) (j : nat) : R := buyer_mass M j * worth M j + α * virtual_worth M j.
Definition α_cost (M : Grid) (α : R) (i : nat) : R := seller_mass M i * cost M i + α * virtual_cost M i.

Lemma L_by_pairs M α x : L M α x =
  over_pairs M (fun i j => x i j * (seller_mass M i * α_worth M α j - buyer_mass M j * α_cost M α i)).
Proof.
  unfold L, gains, Λ, over_pairs. do 2 (rewrite <- sum_scale, <- sum_plus; apply sum_ext; intros).
  unfold α_worth, α_cost, virtual_worth, virtual_cost. ring.
Qed.
