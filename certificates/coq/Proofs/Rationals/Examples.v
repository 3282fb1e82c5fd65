(** A counterexample, checked by running the definitions on rationals. *)

From Coq Require Import Arith Reals QArith Qreals List Lra.
From ExactCheck.Statements Require Import Algorithm Records.
From ExactCheck.Proofs.Rationals Require Import Transfer.
Import ListNotations.

Lemma regular_by_computation α rs :
  forallb (fun r => negb (no_more r (Finite 0%Q))) rs = true -> regular α rs = true ->
  Regular (Q2R α) (map real_ratio rs).
Proof.
  intros positive rises. split; [| now rewrite real_regular].
  intros r ([q|] & [= <-] & member)%in_map_iff.
  apply (proj1 (forallb_forall _ _) positive) in member.
  cbn [no_more] in member. rewrite <- real_at_most, real_zero in member.
  cbn in member. destruct (Rle_dec _ _); [discriminate | lra].
Qed.

Lemma negative_d_holds : Negative_D.
Proof.
  pose (rs := [Finite 4%Q; Finite 3%Q]). unfold Negative_D. cbv zeta.
  change (1 / 2)%R with (Q2R (Qmake 1 2)).
  replace 4%R with (Q2R 4) by (unfold Q2R; cbn; lra).
  replace 3%R with (Q2R 3) by (unfold Q2R; cbn; lra).
  change [Finite (Q2R 4); Finite (Q2R 3)] with (map real_ratio rs). rewrite real_K, real_D.
  split; [| split].
  - apply regular_by_computation; vm_compute; reflexivity.
  - replace (K _ _ rs) with (Qmake 1781 9000) by (vm_compute; reflexivity). unfold Q2R. cbn. lra.
  - replace (D _ _ rs) with (Qmake (-1) 100) by (vm_compute; reflexivity). unfold Q2R. cbn. lra.
Qed.
