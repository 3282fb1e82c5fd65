(** An ironed seller, and a market with a positive multiplier.

    The seller's points are (0, 0), (1/2, 0), (1/2, 1/2) and (1, 3). So from q = 1/2 on its envelope
    is 6 q - 3. *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Algorithm Program Further Route.
From ExactCheck.Proofs Require Import Sums Further.BetaStar.
From ExactCheck.Proofs.Algorithm Require Import Positions Ratios Maximin.
From ExactCheck.Proofs.Market Require Import Budget Example.
From ExactCheck.Proofs.Route Require Import Envelope IronedSeller Guarantee.
Import ListNotations.
Open Scope R_scope.

Section SellerWithGap.
Let f := listed [1/2; 0; 1/2].
Let f' := listed [1/2; 1/8; 5/16; 1/16].

Lemma gap_is_seller : Seller_up_to 2 f.
Proof.
  split; [split; [intros [|[|[|s]]] inside|] | |]; try (cbn; lra || lia).
  intros s beyond. now apply nth_overflow.
Qed.

Lemma gap_is_irregular : ~ Regular_seller 1 f.
Proof.
  intros regular. destruct gap_is_seller as [masses first none].
  pose proof (regular_masses 1 f _ ltac:(lra) (finite_seller 2 f masses first none)
                (proj2 (regular 2%nat)) 1%nat) as ordered.
  cbn in ordered. lra.
Qed.

Lemma gap_envelope q c : 1/2 <= q -> Above_envelope 1 2 f q c <-> q <= 1 /\ 6 * q - 3 <= c.
Proof.
  intros half. split.
  - intros above. enough (1 * q + -1 <= 0 * c /\ 6 * q + -3 <= 1 * c) by lra.
    split; apply (mixture_bound _ _ _ above); try lra; intros [|[|[|[|k]]]] inside; cbn; lra || lia.
  - intros [inside above]. exists (listed [0; 2 - 2 * q; 0; 2 * q - 1]).
    repeat split; [intros [|[|[|[|k]]]] Hk|..]; cbn; lra || lia.
Qed.

Lemma gap_is_ironed : Ironed 1 2 f f'.
Proof.
  assert (largest : forall m T v, 1/2 <= v <= 1 -> 6 * v - 3 <= m * v - T ->
            v = 1 \/ m < 6 /\ 6 * v - 3 = m * v - T ->
            Largest (fun q => Above_envelope 1 2 f q (m * q - T)) v).
  { intros m T v range under last. split; [apply gap_envelope; lra|]. intros q above.
    apply Rnot_lt_le. intros further. apply gap_envelope in above; nra. }
  intros [|[|[|s]]]; [apply largest; cbn; lra..|]. cbv zeta.
  assert (late : sum (4 + s) f' = 1 /\ surplus f' (3 + s) = 33/16 + INR s).
  { induction s as [|s [total earlier]]; [cbn; lra|].
    change (sum (4 + s) f' + f' (4 + s)%nat = 1 /\ surplus f' (3 + s) + sum (4 + s) f' = 33/16 + INR (S s)).
    replace (f' (4 + s)%nat) with 0 by now destruct s. rewrite S_INR. lra. }
  destruct late as [total earlier]. unfold surplus in earlier. cbn [Nat.add] in total, earlier.
  rewrite total, earlier, !S_INR. pose proof (pos_INR s). apply largest; lra.
Qed.

End SellerWithGap.

Theorem ironing_example_holds : Ironing_example.
Proof.
  refine (conj gap_is_seller (conj gap_is_irregular (conj gap_is_ironed _))).
  apply ironed_stands_in; [lra | exact gap_is_seller | exact gap_is_ironed | lia | cbn; lra].
Qed.

Theorem guarantee_example_holds : Guarantee_example.
Proof.
  unfold Guarantee_example. change (Build_Grid _ _ _ _ _) with example.
  split; [exact example_is_valid|]. repeat split.
  - rewrite first_best_on_grid. destruct example_priors as [<- <-]. exact example_first_best.
  - intros u (x & [[bounded%example_lagrangian _] budget] & ->). unfold L in bounded. lra.
  - intros u upper. apply upper. exists optimal_rule. split; [exact optimal_rule_is_admissible | cbn; lra].
  - lra.
  - intros x [bounded _]. now apply example_lagrangian.
  - destruct (frontier_exists (1/3)) as [β frontier]; [lra|]. exists β. split; [assumption|].
    apply frontier_between in frontier; lra.
Qed.
