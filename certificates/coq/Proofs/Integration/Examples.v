(** The hypotheses of Propositions 3.1 and 6.1 can be met. Finite sums may be taken in either order, and for
    uniform priors the two orders agree on efficient trade by integration by parts. *)

From Coq Require Import Reals Lra List FunctionalExtensionality.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation Integration.Lebesgue Integration.Calculus
  Integration.Variation Integration.Primitives Integration.Joint Integration.Existence Integration.Implementation.
Open Scope R_scope.

(** * Finite priors *)

Lemma finite_zero types : finite types (fun _ => 0) = 0.
Proof. induction types as [|[v p] others IH]; simpl; lra. Qed.

Lemma finite_integrations_exist_holds : Finite_integrations_exist.
Proof.
  assert (everything : forall types, Distribution types -> Linear_on (finite types) (fun _ => True)).
  { split; auto using finite_linear. intros. rewrite <- (finite_zero types). now apply finite_order. }
  intros sellers buyers Hs Hb.
  unshelve eexists {| of_both _ := True; seller_linear := everything _ Hs; buyer_linear := everything _ Hb |};
    unfold joint; auto.
  - intros. rewrite <- finite_linear. f_equal. extensionality s. apply finite_linear.
  - auto using finite_order.
  - intros f _. clear. induction sellers as [|[v p] others IH]; simpl; [now rewrite finite_zero|].
    now rewrite finite_linear, IH.
  - intros m probabilities. now split; [split|].
Qed.

(** * Monotone sections *)

(** Adding a constant makes the weight non-negative, and then the integral falls in s. *)
Lemma monotone_sections_are_integrable_holds : Monotone_sections_are_integrable.
Proof.
  intros U x [prior _] monotone.
  assert (falls : forall b s s', Value b -> Value s -> Value s' -> s <= s' -> x s' b <= x s b).
  { intros b s s' Hb ? ? ?. now apply Ropp_le_cancel, (proj1 (monotone b Hb)). }
  assert (forall s, Value s -> Integrable (fun b => x s b)) by (intros; now apply integrable_rising, monotone).
  split; [auto using integrable_falling|]. intros w integrable.
  destruct (integrable_bounded w integrable) as [M bounded].
  assert (positive_weight : forall p, Integrable p -> (forall b, Value b -> 0 <= p b) ->
                            Integrable (fun s => U (fun b => p b * x s b))).
  { intros. apply integrable_falling. intros. apply prior; auto using Rmult_le_compat_l with integrable. }
  apply integrable_ext with (fun s => - M * U (fun b => 1 * x s b) + U (fun b => (w b + M) * x s b)).
  { intros. apply expect_linear; auto with integrable. intros. ring. }
  apply integrable_plus; [apply integrable_mult; [apply integrable_const|]|];
    apply positive_weight; auto with integrable; intros b Hb%bounded%abs_at_most; lra.
Qed.

(** * Uniform priors *)

Section Uniform.
Variable U : Expectation.
Hypothesis lebesgue : Lebesgue U.
Let prior : Prior U := proj1 lebesgue.

Lemma integral_of_quadratic c0 c1 c2 f a b : Value a -> Value b -> a <= b ->
  (forall t, f t = c0 + c1 * t + c2 * t * t) ->
  integral U a b f = c0 * (b - a) + c1 * (b ^ 2 - a ^ 2) / 2 + c2 * (b ^ 3 - a ^ 3) / 3.
Proof.
  intros Ha Hb ordered ->%functional_extensionality.
  rewrite (integral_of_derivative U (fun t => c0 * t ^ 1 + c1 / 2 * t ^ 2 + c2 / 3 * t ^ 3));
    auto 6 with integrable; [field|].
  intros t _. replace (c0 + c1 * t + c2 * t * t)
    with (c0 * (INR 1 * t ^ 0) + c1 / 2 * (INR 2 * t ^ 1) + c2 / 3 * (INR 3 * t ^ 2)) by (simpl; field).
  apply (derivable_pt_lim_plus (fun t => _ + _)); [apply (derivable_pt_lim_plus (fun t => _ * _))|];
    apply (derivable_pt_lim_scal (fun t => t ^ _)), derivable_pt_lim_pow.
Qed.

Lemma from_below f c t h : Integrable f -> (forall v, h v = c * (if_at_most v t * f v)) ->
  U h = c * integral U 0 t f.
Proof. intros ? same. apply (expect_scale U prior); auto with integrable. intros. rewrite same. by_cases. Qed.

Lemma from_above f c t h : Integrable f -> (forall v, h v = c * (if_at_most t v * f v)) ->
  U h = c * integral U t 1 f.
Proof. intros ? same. apply (expect_scale U prior); auto with integrable. intros. rewrite same. by_cases. Qed.

Lemma efficient_trade_is_tame : Tame U U if_at_most.
Proof.
  intros u v u_integrable v_integrable.
  assert (row : forall s, Value s -> U (fun b => u s * v b * if_at_most s b) = u s * integral U s 1 v)
    by (intros; apply from_above; auto; intros; ring).
  assert (column : forall b, Value b -> U (fun s => u s * v b * if_at_most s b) = v b * integral U 0 b u)
    by (intros; apply from_below; auto; intros; ring).
  pose proof (integrable_to_1 U lebesgue v v_integrable). pose proof (integrable_primitive U lebesgue u u_integrable).
  split; [split | split; [split|]]; auto with integrable.
  - apply (integrable_ext _ _ row). auto with integrable.
  - apply (integrable_ext _ _ column). auto with integrable.
  - transitivity (U (fun b => v b * integral U 0 b u)); [|symmetry; apply expect_ext; auto with integrable].
    rewrite (expected_primitive U lebesgue U prior) by assumption.
    apply expect_ext; auto using integrable_weight_above with integrable. intros s Hs.
    rewrite row, integral_to_1, <- (Rmult_1_l (integral U 0 s v)) by assumption. f_equal.
    rewrite <- (from_below v 1 s (fun b => if_at_most b s * v b)), <- (expect_minus U prior)
      by (auto with integrable; intros; ring).
    apply expect_ext; auto with integrable. intros. ring.
Qed.

Lemma efficient_chances v : Value v -> buys U if_at_most v = v /\ sells U if_at_most v = 1 - v.
Proof.
  intros value. split; [now apply lebesgue|]. unfold sells.
  rewrite (from_above _ 1 v _ (integrable_const 1)), integral_const; auto using value_1;
    [ring | apply value | intros; ring].
Qed.

Lemma efficient_trade_is_monotone : Monotone U U if_at_most.
Proof. intros u v [-> ->]%efficient_chances [-> ->]%efficient_chances. lra. Qed.

Lemma efficient_deficit : Λ_gen U U U if_at_most = - 1/6.
Proof.
  pose proof value_0. pose proof value_1. unfold Λ_gen.
  pose proof (integrable_buys efficient_trade_is_monotone). pose proof (integrable_sells efficient_trade_is_monotone).
  assert (mean : forall c0 c2 f, (forall t, Value t -> f t = c0 + c2 * t * t) -> U f = c0 + c2 / 3).
  { intros c0 c2 f same. rewrite (expect_ext U prior f (fun t => c0 + c2 * t * t)), <- (integral_whole U lebesgue),
      (integral_of_quadratic c0 0 c2); auto with integrable; intros; lra. }
  rewrite (mean 0 (1/2) (fun b => _ - _)), (mean (1/2) (- 1/2) (fun s => _ + _)); [lra | |];
    intros v value; pose proof value as [? ?]; destruct (efficient_chances v value) as [buys_is sells_is].
  - rewrite sells_is, (integral_ext U lebesgue v 1 _ (fun t => 1 - t)), (integral_of_quadratic 1 (-1) 0);
      auto with integrable; intros; try lra. apply efficient_chances. split; lra.
  - rewrite buys_is, (integral_ext U lebesgue 0 v _ (fun t => t)), (integral_of_quadratic 0 1 0);
      auto with integrable; intros; try lra. apply efficient_chances. split; lra.
Qed.

Lemma posted_price_gains : GFT U U (posted_price (1/2)) = 1/8.
Proof.
  pose proof value_0. pose proof value_1. assert (Value (1/2)) by (split; lra). unfold GFT. simpl.
  rewrite (from_below (fun s => 3/8 - 1/2 * s) 1 (1/2)), (integral_of_quadratic (3/8) (- 1/2) 0);
    auto with integrable; intros; try lra.
  rewrite (from_above (fun b => b - v) (if_at_most v (1/2)) (1/2)), (integral_of_quadratic (- v) 1 0);
    auto with integrable; intros; lra.
Qed.

End Uniform.

Lemma posted_price_is_tame ES EB sellers buyers p :
  Integrable_mechanism (tame_integration ES EB sellers buyers) (posted_price p).
Proof.
  assert (payment : Tame ES EB (buyer_pays (posted_price p))).
  { apply (tame_product ES EB sellers buyers (fun s => p * if_at_most s p) (fun b => if_at_most p b));
      auto with integrable. intros. simpl. ring. }
  split; [split; [|split] | split; [|split]]; simpl; auto 6 with integrable.
  - intros. by_cases.
  - apply (tame_product ES EB sellers buyers _ _ _ (integrable_at_most p) (integrable_at_least p)). reflexivity.
Qed.

Lemma uniform_example_holds : Uniform_example.
Proof.
  intros U lebesgue. pose proof (proj1 lebesgue) as prior. split.
  { intros point. split; [apply integrable_const | split; [exists 1; split; intros; lra|]].
    intros g ?. rewrite (expect_scale U prior 1 g (fun v => g v * 1)); auto; intros; ring. }
  exists (tame_integration U U prior prior). split; [|split].
  - pose proof (posted_price_is_tame U U prior prior (1/2)) as integrable.
    destruct (proj1 (proposition_3_1_holds U U U _ lebesgue prior prior) _ integrable) as (_ & ? & ?);
      [now apply strong_is_weak, posted_price_is_feasible_holds|].
    cbv zeta. auto using posted_price_gains.
  - split; [intros; by_cases | split; [now apply efficient_trade_is_tame | simpl; auto with integrable]].
  - auto using efficient_trade_is_monotone, efficient_deficit.
Qed.
