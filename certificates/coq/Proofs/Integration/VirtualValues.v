(** Proposition 6.1. Each side's expected information rent is an integral of its chance of trade against a
    tail of its prior. Dividing by the density makes that an expectation again. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation Integration.Lebesgue Integration.Variation
  Integration.Primitives Integration.Joint.
Open Scope R_scope.

Lemma φ_S_at_0 E f : φ_S E f 0 = 0.
Proof. unfold φ_S. by_cases. Qed.

Lemma φ_B_at_1 E f : φ_B E f 1 = 1.
Proof. unfold φ_B. by_cases. Qed.

Section One_side.
Context {U E : Expectation} {point mass : R} {f : R -> R}.
Hypotheses (lebesgue : Lebesgue U) (prior : Prior E) (density : Atom_and_density U E point mass f).
Let F (t : R) : R := E (fun v => if_at_most v t).

Lemma integrable_density : Integrable f.
Proof. apply density. Qed.

Lemma by_density g : Integrable g -> E g = mass * g point + U (fun v => g v * f v).
Proof. apply density. Qed.

Lemma integrable_distribution : Integrable F.
Proof. apply integrable_rising. intros u v _ _ ?. apply prior; auto with integrable. intros. by_cases. Qed.

Lemma integrable_virtual_values : Integrable (φ_S E f) /\ Integrable (φ_B E f).
Proof.
  destruct density as (integrable & (δ & positive & above) & _).
  pose proof (integrable_reciprocal f δ integrable positive above). pose proof integrable_distribution. split.
  - apply integrable_ext with (fun s => (1 - if_at_most s 0) * (s + F s * / f s)); [|auto with integrable].
    intros. unfold φ_S. fold (F v). by_cases.
  - apply integrable_ext with (fun b => if_at_most 1 b + (1 - if_at_most 1 b) * (b - (1 - F b) * / f b));
      [|auto 7 with integrable].
    intros. unfold φ_B. fold (F v). by_cases.
Qed.

Lemma expected_rent y : Integrable y -> E (fun v => integral U 0 v y) = U (fun t => y t * (1 - F t)).
Proof.
  intros integrable. pose proof (integrable_primitive U lebesgue y integrable). pose proof integrable_distribution.
  rewrite (expect_ext E prior _ (fun v => 1 * integral U 0 v y)), (expected_primitive U lebesgue E prior (fun _ => 1))
    by (auto with integrable; intros; ring).
  apply expect_ext; [apply lebesgue | auto with integrable |]. intros t _. f_equal. unfold weight_above.
  rewrite (expect_linear E prior (-1) (fun v => if_at_most v t) (fun _ => 1)), (total_mass E prior), Rplus_comm
    by (auto with integrable; intros; ring).
  unfold F. ring.
Qed.

(** Two integrands need agree only inside (0, 1), where the density is not 0. *)
Lemma same_inside g h : Integrable g -> Integrable h -> (forall v, 0 < v < 1 -> f v <> 0 -> g v = h v) -> U g = U h.
Proof.
  intros ? ? same. rewrite <- (integral_whole U lebesgue g), <- (integral_whole U lebesgue h) by assumption.
  apply integral_ext; auto using value_0, value_1. intros v inside. apply same; [assumption|].
  destruct density as (_ & (δ & ? & above) & _). specialize (above v). unfold Value in above. lra.
Qed.

Lemma buyer_part y : Integrable y -> E (fun b => b * y b - integral U 0 b y)
  = mass * (point * y point) + U (fun b => φ_B E f b * y b * f b).
Proof.
  intros integrable. pose proof (integrable_primitive U lebesgue y integrable).
  pose proof integrable_distribution. pose proof integrable_density. destruct integrable_virtual_values.
  rewrite (expect_minus E prior), expected_rent, by_density by auto with integrable.
  rewrite (same_inside (fun b => φ_B E f b * y b * f b) (fun b => b * y b * f b - y b * (1 - F b))),
    (expect_minus U (proj1 lebesgue)); auto with integrable; [ring|].
  intros. unfold φ_B, F. destruct Rle_dec; [lra | now field].
Qed.

Lemma seller_part y : Integrable y -> E (fun s => s * y s + integral U s 1 y)
  = mass * (point * y point) + U (fun s => φ_S E f s * y s * f s).
Proof.
  intros integrable. pose proof (integrable_primitive U lebesgue y integrable).
  pose proof integrable_distribution. pose proof integrable_density. destruct integrable_virtual_values.
  rewrite (expect_ext E prior _ (fun s => s * y s - integral U 0 s y + U y))
    by (auto with integrable; intros; rewrite integral_to_1 by assumption; ring).
  rewrite (expect_shift E prior), (expect_minus E prior), expected_rent, by_density by auto with integrable.
  rewrite (same_inside (fun s => φ_S E f s * y s * f s) (fun s => s * y s * f s - (y s * (1 - F s) - y s))),
    !(expect_minus U (proj1 lebesgue)); auto 6 with integrable; [change (U (fun v => y v)) with (U y); ring|].
  intros. unfold φ_S, F. destruct Rle_dec; [lra | now field].
Qed.

End One_side.

Section Both_sides.
Context {U ES EB : Expectation} {p_S p_B : R} {f_S f_B : R -> R}.
Hypotheses (lebesgue : Lebesgue U) (sellers : Prior ES) (buyers : Prior EB).
Hypotheses (seller_density : Atom_and_density U ES 0 p_S f_S) (buyer_density : Atom_and_density U EB 1 p_B f_B).
Let φS := φ_S ES f_S.
Let φB := φ_B EB f_B.

Lemma four_terms x : Integrable_sections U x ->
  joint ES EB (fun s b => (φB b - φS s) * x s b)
  = p_S * p_B * x 0 1 + p_S * U (fun b => φB b * x 0 b * f_B b) + p_B * U (fun s => (1 - φS s) * x s 1 * f_S s)
    + joint U U (fun s b => (φB b - φS s) * x s b * f_S s * f_B b).
Proof.
  intros [sections weighted]. pose proof (proj1 lebesgue) as prior.
  pose proof (integrable_density seller_density). pose proof (integrable_density buyer_density).
  assert (Integrable φS) by apply (integrable_virtual_values sellers seller_density).
  assert (Integrable φB) by apply (integrable_virtual_values buyers buyer_density).
  assert (forall s, Value s -> Integrable (fun b => x s b)) by apply sections.
  assert (Integrable (fun s => x s 1)) by apply sections, value_1.
  set (row s := U (fun b => (φB b - φS s) * x s b * f_B b)).
  assert (Integrable row).
  { apply integrable_ext with (fun s => (0 - φS s) * U (fun b => f_B b * x s b) + U (fun b => φB b * f_B b * x s b)).
    - intros. apply expect_linear; auto with integrable. intros. ring.
    - apply integrable_plus; [apply integrable_mult|]; auto with integrable. }
  unfold joint. rewrite (expect_ext ES sellers _ (fun s => p_B * ((1 - φS s) * x s 1) + row s)); auto with integrable.
  2: { intros. rewrite (by_density buyer_density) by auto with integrable. unfold φB at 1. now rewrite φ_B_at_1. }
  rewrite (by_density seller_density) by auto with integrable.
  rewrite (expect_linear U prior p_B (fun s => (1 - φS s) * x s 1 * f_S s) (fun s => f_S s * row s))
    by (auto with integrable; intros; ring).
  rewrite (expect_ext U prior (fun s => U _) (fun s => f_S s * row s)); auto with integrable.
  2: { intros. apply expect_scale; auto with integrable. intros. ring. }
  assert (start : φS 0 = 0) by apply φ_S_at_0.
  replace (row 0) with (U (fun b => φB b * x 0 b * f_B b)); [rewrite start; ring|].
  apply expect_ext; auto using value_0 with integrable. intros. rewrite start. ring.
Qed.

Context (I : Integration ES EB) {x : R -> R -> R} (allocation : Allocation I x) (monotone : Monotone ES EB x).

Lemma budget_by_sides : Λ_gen U ES EB x
  = p_B * buys ES x 1 + U (fun b => φB b * buys ES x b * f_B b) - U (fun s => φS s * sells EB x s * f_S s).
Proof.
  unfold Λ_gen, φS, φB. rewrite (buyer_part lebesgue buyers buyer_density _ (integrable_buys monotone)),
    (seller_part lebesgue sellers seller_density _ (integrable_sells monotone)). ring.
Qed.

Lemma budget_is_virtual_surplus : Λ_gen U ES EB x = joint ES EB (fun s b => (φB b - φS s) * x s b).
Proof.
  pose proof (integrable_buys monotone). pose proof (integrable_sells monotone).
  assert (Integrable φS) by apply (integrable_virtual_values sellers seller_density).
  assert (Integrable φB) by apply (integrable_virtual_values buyers buyer_density).
  rewrite budget_by_sides, (joint_by_sides I), (by_density seller_density), (by_density buyer_density)
    by auto with integrable.
  unfold φS, φB. rewrite φ_S_at_0, φ_B_at_1. ring.
Qed.

End Both_sides.

Lemma proposition_6_1_holds : Proposition_6_1.
Proof.
  intros U ES EB I p_S f_S p_B f_B x lebesgue sellers buyers seller_density buyer_density allocation monotone.
  pose proof (budget_is_virtual_surplus lebesgue sellers buyers seller_density buyer_density I allocation monotone)
    as surplus.
  split; [assumption | split].
  - now apply (budget_by_sides lebesgue sellers buyers seller_density).
  - rewrite surplus. now apply four_terms.
Qed.
