(** Section 6's second best, by duality. At the multiplier αy/(αc + y), the Lagrangian's coefficient is
    non-negative on the pairs that the paper's rule trades, and non-positive on all others. So that rule
    maximises the Lagrangian. It also spends its budget exactly, so no admitted rule gains more. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration Section6.
From ExactCheck.Proofs Require Import Market.Expectation.
From ExactCheck.Proofs.Integration Require Import Lebesgue Joint Existence Implementation VirtualValues.
From ExactCheck.Proofs.Section6 Require Import Gap Tail Priors Virtual BoundaryRule.
Open Scope R_scope.

Section Duality.
Context {α c y : R} (α_positive : α > 0) (c_positive : c > 0) (gap : Gap α c y).
Context {ES EB : Expectation} (I : Integration ES EB) (priors : Section_6_priors α c ES EB).
Let sellers : Prior ES := proj1 priors.
Let buyers : Prior EB := proj1 (proj2 priors).
Let inside : 0 < y < 1/2 := proj1 gap.
Local Notation "'φB'" := (φ_B EB (density α c)).
Local Notation "'φS'" := (φ_S ES (fun s => density α c (1 - s))).

(** The Lagrangian's coefficient, times αc + y. *)
Let coefficient s b := α * y * (φB b - φS s) + (α * c + y) * (b - s).

Lemma coefficient_sign s b : Value s -> Value b ->
  edges y s b = 1 /\ 0 <= coefficient s b \/ edges y s b = 0 /\ coefficient s b <= 0.
Proof.
  intros seller buyer. unfold coefficient. rewrite (virtual_cost_mirrors α_positive c_positive priors s seller).
  assert (positive : 0 < α * c) by nra.
  assert (below : forall u, 0 <= u < 1 -> α * y * φB u = - y * (α * c + u)).
  { intros. rewrite (virtual_value_below α_positive c_positive priors) by assumption. field. lra. }
  pose proof (below b) as at_b. pose proof (below (1 - s)) as at_s. clear below coefficient.
  destruct seller as [[? | <-] ?], buyer as [? [? | ->]]; rewrite ?Rminus_0_r, ?virtual_value_at_1.
  - right. split; [unfold edges; clear at_b at_s; by_cases|]. assert (α * c * (b - s) <= α * c) by nra.
    enough (α * c < y * (2 * α * c + 1 + α)) by lra.
    pose proof (gap_is_large α c α_positive c_positive y gap) as large.
    apply (Rmult_lt_compat_r (2 * α * c + 1 + α)) in large; [|lra]. field_simplify in large; lra.
  - specialize (at_s ltac:(lra)). clear at_b.
    destruct (Rle_dec s (1 - y)); [left | right]; (split; [unfold edges; by_cases | nra]).
  - specialize (at_b ltac:(lra)). clear at_s.
    destruct (Rle_dec y b); [left | right]; (split; [unfold edges; by_cases | nra]).
  - clear at_b at_s. left. split; [unfold edges; by_cases | nra].
Qed.

Lemma weighted_allocation x u v : Allocation I x -> Integrable u -> Integrable v ->
  of_both I (fun s b => (v b - u s) * x s b).
Proof.
  intros (_ & member & _) ? ?.
  rewrite (same_function _ (fun s b => -1 * (u s * 1 * x s b) + 1 * v b * x s b)) by (intros; ring).
  apply sums; apply products; auto with integrable.
Qed.

Lemma budget_by_virtual_values U x : Lebesgue U -> Allocation I x -> Monotone ES EB x ->
  Λ_gen U ES EB x = joint ES EB (fun s b => (φB b - φS s) * x s b).
Proof.
  intros lebesgue. destruct (section_6_has_densities_holds α c U ES EB) as [of_seller of_buyer]; auto.
  now apply (proposition_6_1_holds U ES EB I _ _ _ _ x lebesgue sellers buyers of_seller of_buyer).
Qed.

Lemma no_mechanism_gains_more m : Integrable_mechanism I m -> Feasible Weakly_balanced ES EB m ->
  GFT ES EB m <= closed_form α c y.
Proof.
  intros integrable feasible. destruct lebesgue_exists_holds as [U lebesgue].
  destruct (proj1 (proposition_3_1_holds U ES EB I lebesgue sellers buyers) m integrable feasible)
    as (allocation & monotone & budget).
  rewrite budget_by_virtual_values in budget by assumption.
  assert (positive : 0 < α * c + y) by nra. set (multiplier := α * y / (α * c + y)).
  assert (0 < multiplier) by (apply Rdiv_lt_0_compat; nra).
  set (lagrangian x s b := multiplier * ((φB b - φS s) * x s b) + (b - s) * x s b).
  pose proof (integrable_virtual_cost α_positive c_positive priors).
  pose proof (integrable_virtual_value α_positive c_positive priors). pose proof (edges_allocate gap I).
  assert (best : joint ES EB (lagrangian (trade m)) <= joint ES EB (lagrangian (edges y))).
  { apply (joint_order _ _ I); try (apply sums; apply weighted_allocation; auto with integrable).
    intros s b seller buyer. apply (Rmult_le_reg_l _ _ _ positive).
    assert (scaled : forall x, (α * c + y) * lagrangian x s b = coefficient s b * x s b)
      by (intros; unfold lagrangian, multiplier, coefficient; field; lra).
    rewrite !scaled. pose proof (proj1 allocation s b seller buyer).
    destruct (coefficient_sign s b seller buyer) as [[-> ?] | [-> ?]]; nra. }
  unfold lagrangian in best.
  rewrite !(joint_linear _ _ I) in best by (apply weighted_allocation; auto with integrable).
  rewrite (edges_balance α_positive c_positive gap I priors), (edges_gain α_positive c_positive gap I priors) in best.
  change (GFT ES EB m) with (joint ES EB (fun s b => (b - s) * trade m s b)). nra.
Qed.

Lemma boundary_rule_is_feasible :
  exists m, (forall s b, Value s -> Value b -> trade m s b = boundary_rule y s b) /\
            Integrable_mechanism I m /\ Feasible Strongly_balanced ES EB m /\ GFT ES EB m = closed_form α c y.
Proof.
  destruct lebesgue_exists_holds as [U lebesgue].
  pose proof (edges_allocate gap I). pose proof (edges_monotone α_positive c_positive gap priors).
  destruct (proj1 (proj2 (proposition_3_1_holds U ES EB I lebesgue sellers buyers)) (edges y))
    as (m & rule & integrable & feasible).
  { do 2 (split; [assumption|]). rewrite budget_by_virtual_values by assumption. right. now apply edges_balance. }
  exists m. unfold GFT. rewrite rule, <- (edges_gain α_positive c_positive gap I priors).
  pose proof (edges_are_boundary_rule gap). auto.
Qed.

Lemma second_best_is_closed_form :
  SB_is I Strongly_balanced (closed_form α c y) /\ SB_is I Weakly_balanced (closed_form α c y).
Proof.
  destruct boundary_rule_is_feasible as (best & _ & integrable & feasible & gains).
  repeat split.
  1, 3: intros u (m & ? & ? & ->); auto using no_mechanism_gains_more, strong_is_weak.
  all: intros u bound; apply bound; exists best; auto using strong_is_weak.
Qed.
End Duality.

Lemma section_6_second_best_holds : Section_6_second_best.
Proof.
  intros α c α_positive c_positive. split; [now apply section_6_priors_exist | split; [now apply gap_exists|]].
  intros ES EB I y priors gap. split; [apply boundary_rule_is_feasible | apply no_mechanism_gains_more]; assumption.
Qed.

(** At α = 1 the tail is a square root, and here the tail at 1 is two thirds of the tail at 1/3. *)
Lemma section_6_instance_holds : Section_6_instance.
Proof.
  assert (square : forall u, 0 <= u -> tail 1 (2/5) u ^ 2 = 1 / (1 + 5 * u)).
  { intros. unfold tail. simpl. rewrite Rmult_1_r, <- Rpower_plus.
    replace (1 / (1 + 1) + 1 / (1 + 1)) with 1 by lra. rewrite Rpower_1; [field | apply Rdiv_lt_0_compat]; lra. }
  assert (gap : Gap 1 (2/5) (1/3)).
  { split; [lra|]. pose proof (tail_positive 1 (2/5) 1). pose proof (tail_positive 1 (2/5) (1/3)).
    apply Rsqr_inj; [lra .. |]. rewrite Rsqr_mult, !Rsqr_pow2, !square by lra. field. }
  split; [assumption|]. destruct (section_6_priors_exist 1 (2/5)) as (ES & EB & priors); [lra .. |].
  destruct (integrations_exist_holds ES EB) as [I _]; [apply priors .. |]. exists ES, EB, I. split; [assumption|].
  replace (4/15) with (closed_form 1 (2/5) (1/3)); [apply second_best_is_closed_form; assumption || lra|].
  unfold closed_form. replace (1 / 1) with 1 by lra. rewrite square, Rpower_1 by lra. field.
Qed.
