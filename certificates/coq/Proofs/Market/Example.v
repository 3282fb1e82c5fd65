(** In the example of Market.v, a rule with Λ = 0 gains 17/27, and the multiplier 1/3
    shows that no admissible rule gains more. The first best is 19/30. *)

From Coq Require Import Arith Reals Lra Lia List FunctionalExtensionality.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs.Market Require Import Budget Payments.
Import ListNotations.
Open Scope R_scope.

(** The buyer gets a third type, without mass. *)
Definition example : Grid := {|
  top := 2;
  cost i := nth i [0; 1/3; 2/3] 0;   seller_mass i := nth i [7/10; 1/10; 2/10] 0;
  worth j := nth j [0; 1/3; 1] 0;    buyer_mass j := nth j [0; 1/3; 2/3] 0
|}.

(** Each seller has a row. The two pairs whose α-virtual surplus is 0 trade with probability 32/33. *)
Definition optimal_rule : Rule R := fun i j => nth j (nth i [[0; 32/33; 1];
                                                             [0; 0;     1];
                                                             [0; 0; 32/33]] []) 0.

Lemma example_priors : example_seller = seller_prior example /\ example_buyer = buyer_prior example.
Proof. split; apply functional_extensionality; intros h; unfold seller_prior, buyer_prior; cbn; lra. Qed.

Lemma example_is_valid : Valid example.
Proof.
  split; [|split; split; [|simpl; lra | |simpl; lra]].
  all: intros [|[|[|k]]] inside; simpl in *; lra || lia.
Qed.

Lemma example_values : In_unit_interval example.
Proof. intros [|[|[|k]]] inside; unfold Value; simpl in *; lra || lia. Qed.

Lemma example_first_best : FB example_seller example_buyer = 19/30.
Proof. unfold FB. cbn. repeat (rewrite Rmax_left by lra) || (rewrite Rmax_right by lra). lra. Qed.

Lemma optimal_rule_is_admissible : Admissible example optimal_rule.
Proof.
  split; [split|].
  - intros [|[|[|i]]] [|[|[|j]]] Hi Hj; cbn in *; lra || lia.
  - intros [|[|k]] inside; cbn in *; lra || lia.
  - cbn. lra.
Qed.

Lemma example_lagrangian x : Bounded example x -> L example (1/3) x <= 17/27.
Proof.
  intros bounded.
  assert (row : forall i, (i <= 2)%nat -> 0 <= x i 0%nat <= 1 /\ 0 <= x i 1%nat <= 1 /\ 0 <= x i 2%nat <= 1).
  { intros i Hi. repeat split; apply bounded; simpl; lia. }
  pose proof (row 0%nat ltac:(lia)). pose proof (row 1%nat ltac:(lia)). pose proof (row 2%nat ltac:(lia)).
  unfold L. cbn. lra.
Qed.

Lemma example_gains_at_most m : Feasible Weakly_balanced example_seller example_buyer m ->
  GFT example_seller example_buyer m <= 17/27.
Proof.
  destruct example_priors as [-> ->]. intros feasible. rewrite <- gains_on_grid.
  destruct (feasible_is_admissible _ m example_is_valid example_values feasible) as [[bounded _] budget].
  apply example_lagrangian in bounded. unfold L in bounded. lra.
Qed.

Lemma example_ratio_holds : Example_ratio.
Proof.
  unfold Example_ratio. rewrite example_first_best. split; [reflexivity | split].
  - destruct example_priors as [-> ->], (corollary_3_2_holds _ example_is_valid example_values) as [_ pay].
    destruct (pay _ optimal_rule_is_admissible) as (m & feasible & same & _).
    exists m. split; [assumption|]. rewrite same. cbn. lra.
  - intros m at_most%example_gains_at_most. lra.
Qed.

(** Efficient trade would gain the first best. *)
Lemma efficient_trade_is_infeasible_holds : Efficient_trade_is_infeasible.
Proof.
  intros m efficient at_most%example_gains_at_most. revert at_most. unfold GFT. cbn.
  rewrite !efficient by (unfold Value; lra). unfold if_at_most. repeat (destruct Rle_dec; try lra).
Qed.
