(** Theorems 1.1 and 3.5. The lower bound holds in every market, and the tight markets lie on the
    integers, so both infima of SB/FB are 1/2. *)

From Coq Require Import Arith Reals Lra.
From ExactCheck.Statements Require Import Market Program.
From ExactCheck.Proofs.Market Require Import Duality LowerBound Tight.
Open Scope R_scope.

Lemma theorem_1_1_holds : Theorem_1_1.
Proof. exact (conj theorem_5_12_holds theorem_6_2_holds). Qed.

Lemma theorem_3_5_holds : Theorem_3_5.
Proof.
  split; [exact theorem_1_1_holds | split].
  - intros ratio (W & f & g & sb & valid & gainful & best & ->).
    pose proof (half_on_integers W f g valid sb best).
    apply (Rmult_le_reg_r _ _ _ gainful). field_simplify; lra.
  - intros ε positive. destruct (tight_markets (ε / 2)) as (n & f & g & tight); [lra|].
    destruct (tight 1 INR) as (valid & gainful & at_most); [lra | intros; ring |].
    fold (integers (S n) f g) in *. set (M := integers (S n) f g) in *.
    destruct (second_best_exists M valid) as [sb best].
    exists (sb / first_best M). split; [now exists (S n), f, g, sb|].
    assert (sb <= (1/2 + ε / 2) * first_best M) by (apply best; intros u (x & admissible & ->); auto).
    apply (Rmult_lt_reg_r _ _ _ gainful). field_simplify; nra.
Qed.
