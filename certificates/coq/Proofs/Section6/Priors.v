(** Section 6's priors exist. The buyer's is an atom at 1 plus a density, and the seller's is its
    reflection. Any other priors with the same distribution functions have the same expectations. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration Section6.
From ExactCheck.Proofs Require Import Market.Expectation Integration.Lebesgue Integration.Calculus Section6.Tail.
Open Scope R_scope.

Section Priors.
Variables α c : R.
Hypothesis α_positive : α > 0.
Hypothesis c_positive : c > 0.
Variable U : Expectation.
Hypothesis lebesgue : Lebesgue U.
Let prior : Prior U := proj1 lebesgue.
Let density_integrable : Integrable (density α c) := integrable_density α c α_positive c_positive.

Lemma integral_of_density u v : Value u -> Value v -> u <= v ->
  integral U u v (density α c) = tail α c u - tail α c v.
Proof.
  intros Hu Hv ordered. rewrite (integral_of_derivative U (fun t => - tail α c t)); auto; [ring|].
  intros t inside. rewrite <- (Ropp_involutive (density α c t)).
  apply (derivable_pt_lim_opp (tail α c)), tail_derivative; unfold Value in *; lra.
Qed.

Definition buyer_of_section_6 : Expectation := fun g => tail α c 1 * g 1 + U (fun v => g v * density α c v).

Lemma buyer_has_tail t : Value t -> buyer_of_section_6 (fun b => if_at_most t b) = tail α c t.
Proof.
  intros value. unfold buyer_of_section_6.
  replace (U _) with (integral U t 1 (density α c)).
  - rewrite integral_of_density; auto using value_1; by_cases.
  - apply (expect_ext U prior); auto with integrable. intros. by_cases.
Qed.

Lemma buyer_is_prior : Prior buyer_of_section_6.
Proof.
  unfold buyer_of_section_6. split.
  - rewrite (expect_ext U prior _ (density α c)), <- (integral_whole U), integral_of_density, tail_at_0;
      auto; intros; unfold Value; lra.
  - intros k f g ? ?.
    rewrite (expect_linear U prior k (fun v => f v * density α c v) (fun v => g v * density α c v));
      auto with integrable; intros; ring.
  - intros f g ? ? below. apply Rplus_le_compat.
    + apply Rmult_le_compat_l; [left; apply tail_positive | apply below, value_1].
    + apply prior; auto with integrable. intros v value.
      apply Rmult_le_compat_r; [left; apply density_positive, value |]; auto.
Qed.

Lemma reflected_tail EB t : Prior EB -> reflected EB (fun s => if_at_most s t) = EB (fun b => if_at_most (1 - t) b).
Proof. intros buyers. apply (expect_ext EB buyers); auto with integrable. intros. by_cases. Qed.

Lemma priors_by_density : Section_6_priors α c (reflected buyer_of_section_6) buyer_of_section_6.
Proof.
  split; [|split]; auto using reflected_prior, buyer_is_prior. intros t value.
  rewrite reflected_tail, !buyer_has_tail; auto using buyer_is_prior. unfold Value in *. lra.
Qed.

(** The density is at most its value at 0, so the distribution function has bounded slope. *)
Lemma seller_by_distribution E g : Prior E ->
  (forall t, Value t -> E (fun s => if_at_most s t) = tail α c (1 - t)) ->
  Integrable g -> E g = reflected buyer_of_section_6 g.
Proof.
  intros sellers distribution. destruct priors_by_density as (sellers' & _ & distribution').
  apply (same_distribution _ _ (fun t => tail α c (1 - t)) (density α c 0)); auto.
  - intros t value. split; [|apply distribution']; auto.
  - intros u v Hu Hv ordered. rewrite <- integral_of_density by (unfold Value in *; lra).
    replace (v - u) with (1 - u - (1 - v)) by ring.
    apply (integral_bounds U lebesgue _ _ _ 0); auto; unfold Value in *; try lra.
    split; [left; apply density_positive | apply density_falls]; lra.
Qed.

Variables ES EB : Expectation.
Hypothesis priors : Section_6_priors α c ES EB.

Lemma buyer_expectation g : Integrable g -> EB g = tail α c 1 * g 1 + U (fun v => g v * density α c v).
Proof.
  intros integrable. destruct priors as (_ & buyers & distribution).
  assert (twice : forall E, Prior E -> E g = reflected E (fun v => g (1 - v))).
  { intros E is_prior. symmetry. apply (expect_ext E is_prior); auto. intros. f_equal. ring. }
  change (EB g = buyer_of_section_6 g). rewrite (twice EB buyers), (twice _ buyer_is_prior).
  apply seller_by_distribution; auto using reflected_prior, integrable_reflected.
  intros t value. rewrite reflected_tail by assumption. apply distribution. unfold Value in *. lra.
Qed.

Lemma seller_is_reflection g : Integrable g -> ES g = EB (fun b => g (1 - b)).
Proof.
  intros integrable. rewrite buyer_expectation by now apply integrable_reflected.
  apply seller_by_distribution; auto; apply priors.
Qed.

Lemma buyer_has_density : Atom_and_density U EB 1 (tail α c 1) (density α c).
Proof.
  split; [assumption | split; [|exact buyer_expectation]]. exists (density α c 1).
  split; [apply density_positive | intros v []; apply Rle_ge, density_falls]; lra.
Qed.

Lemma seller_has_density : Atom_and_density U ES 0 (tail α c 1) (fun s => density α c (1 - s)).
Proof.
  split; [now apply integrable_reflected | split].
  - exists (density α c 1). split; [apply density_positive | intros v []; apply Rle_ge, density_falls]; lra.
  - intros g integrable. pose proof (integrable_reflected g integrable).
    rewrite seller_is_reflection, buyer_expectation, <- (lebesgue_reflected U) by auto with integrable.
    f_equal; [do 2 f_equal; ring|]. apply (expect_ext U prior); auto using integrable_mult, integrable_reflected.
    intros. do 2 f_equal. ring.
Qed.
End Priors.

Lemma section_6_priors_exist α c : α > 0 -> c > 0 -> exists ES EB, Section_6_priors α c ES EB.
Proof. intros. destruct lebesgue_exists_holds as [U lebesgue]. eauto using priors_by_density. Qed.

Lemma section_6_has_densities_holds : Section_6_has_densities.
Proof.
  intros α c U ES EB ? ? ? priors. split; [eapply seller_has_density | eapply buyer_has_density]; eassumption.
Qed.
