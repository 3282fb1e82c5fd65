(** A function is constant if its change over each interval is at most the interval's length times the
    change of one fixed function: halving the interval halves the bound. That gives the fundamental
    theorem of calculus, and shows that a distribution function determines its prior. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation Further.Limits Integration.Lebesgue.
Open Scope R_scope.

Lemma constant_by_halving (D W : R -> R) a b : a <= b ->
  (forall u v, a <= u -> u <= v -> v <= b -> - ((W v - W u) * (v - u)) <= D v - D u <= (W v - W u) * (v - u)) ->
  D b = D a.
Proof.
  intros ordered small.
  assert (halved : forall n u v, a <= u -> u <= v -> v <= b ->
                   - ((W v - W u) * (v - u) * (/ 2) ^ n) <= D v - D u <= (W v - W u) * (v - u) * (/ 2) ^ n).
  { induction n as [|n IH]; intros u v ? ? ?; simpl; [rewrite Rmult_1_r; auto|].
    pose proof (IH u ((u + v) / 2)). pose proof (IH ((u + v) / 2) v). lra. }
  apply (UL_sequence (fun _ => D b)); [apply limit_const|].
  apply (limit_nearby (fun _ => D a) _ (fun n => (W b - W a) * (b - a) * (/ 2) ^ n)); [apply limit_const | |].
  - rewrite <- (Rmult_0_r ((W b - W a) * (b - a))). apply CV_mult; [apply limit_const | apply halves_vanish].
  - intros n. specialize (halved n a b). lra.
Qed.

(** On an interval, an integrable function stays in a range whose length is the change of one function W. *)
Lemma integrable_range f : Integrable f -> exists W, forall u v, Value u -> Value v -> u <= v ->
  exists low, forall t, u <= t <= v -> low <= f t <= low + (W v - W u).
Proof.
  intros (g & h & g_rises & h_rises & difference). exists (fun v => g v + h v). intros u v Hu Hv ordered.
  exists (g u - h v). intros t [after before]. assert (Ht : Value t) by (unfold Value in *; lra).
  rewrite difference by assumption.
  pose proof (g_rises u t Hu Ht after). pose proof (g_rises t v Ht Hv before).
  pose proof (h_rises u t Hu Ht after). pose proof (h_rises t v Ht Hv before). lra.
Qed.

Lemma integral_of_derivative U F f a b : Lebesgue U -> Value a -> Value b -> a <= b -> Integrable f ->
  (forall t, a <= t <= b -> derivable_pt_lim F t (f t)) -> integral U a b f = F b - F a.
Proof.
  intros lebesgue Ha Hb ordered integrable derivative. destruct (integrable_range f integrable) as [W range].
  enough (same : integral U a b f - F b = integral U a a f - F a) by (rewrite integral_point in same; auto; lra).
  apply (constant_by_halving (fun t => integral U a t f - F t) W a b ordered). intros u v ? [less | <-] ?; [|lra].
  assert (Value u /\ Value v /\ u <= v) as (Hu & Hv & at_most) by (unfold Value in *; lra).
  destruct (range u v Hu Hv at_most) as [low within].
  destruct (MVT_cor2 F f u v less) as (t & mean & inside); [intros; apply derivative; lra|].
  rewrite (integral_split U lebesgue a u v) by (assumption || lra).
  assert (low * (v - u) <= integral U u v f <= (low + (W v - W u)) * (v - u))
    by (apply integral_bounds; auto; intros; apply within; lra).
  assert (low * (v - u) <= f t * (v - u) <= (low + (W v - W u)) * (v - u))
    by (split; apply Rmult_le_compat_r; try apply within; lra).
  lra.
Qed.

(** * A distribution function determines its prior *)

Lemma expect_between E f u v low high : Prior E -> Integrable f -> u <= v ->
  (forall t, u <= t <= v -> low <= f t <= high) ->
  let mass := E (fun t => if_at_most t v) - E (fun t => if_at_most t u) in
  low * mass <= E (fun t => if_at_most t v * f t) - E (fun t => if_at_most t u * f t) <= high * mass.
Proof.
  intros prior integrable ordered within. set (inside t := if_at_most t v - if_at_most t u).
  assert (Integrable inside) by (unfold inside; auto with integrable).
  rewrite (expect_linear E prior 1 inside (fun t => if_at_most t u) (fun t => if_at_most t v)),
    (expect_linear E prior 1 (fun t => inside t * f t) (fun t => if_at_most t u * f t) (fun t => if_at_most t v * f t))
    by (auto with integrable; intros; unfold inside; ring).
  enough (low * E inside <= E (fun t => inside t * f t) <= high * E inside) by (simpl; lra).
  rewrite <- (expect_scale E prior low inside (fun t => low * inside t)),
    <- (expect_scale E prior high inside (fun t => high * inside t)) by auto.
  split; apply prior; auto with integrable; intros t _; specialize (within t); unfold inside; by_cases.
Qed.

(** The distribution function F has bounded slope on [0, 1], so only 0 may be an atom. *)
Lemma same_distribution E E' (F : R -> R) slope f : Prior E -> Prior E' ->
  (forall t, Value t -> E (fun v => if_at_most v t) = F t /\ E' (fun v => if_at_most v t) = F t) ->
  (forall u v, Value u -> Value v -> u <= v -> F v - F u <= slope * (v - u)) ->
  Integrable f -> E f = E' f.
Proof.
  intros prior prior' distribution gentle integrable. destruct (integrable_range f integrable) as [W range].
  set (D t := E (fun v => if_at_most v t * f v) - E' (fun v => if_at_most v t * f v)).
  assert (ends : D 1 = D 0).
  { apply (constant_by_halving D (fun t => slope * W t)); [lra|]. intros u v ? ordered ?.
    assert (Value u /\ Value v) as [Hu Hv] by (unfold Value; lra).
    destruct (range u v Hu Hv ordered) as [low within].
    pose proof (expect_between E f u v _ _ prior integrable ordered within) as bounds.
    pose proof (expect_between E' f u v _ _ prior' integrable ordered within) as bounds'.
    destruct (distribution u Hu) as [at_u at_u'], (distribution v Hv) as [at_v at_v'].
    rewrite at_u, at_v in bounds. rewrite at_u', at_v' in bounds'.
    assert ((W v - W u) * (F v - F u) <= (W v - W u) * (slope * (v - u)))
      by (apply Rmult_le_compat_l; [specialize (within u); lra | auto]).
    unfold D. cbv zeta in bounds, bounds'. lra. }
  assert (at_ends : forall P, Prior P -> P (fun v => if_at_most v 1 * f v) = P f /\
                              P (fun v => if_at_most v 0 * f v) = f 0 * P (fun v => if_at_most v 0)).
  { split; [apply expect_ext | apply expect_scale]; auto with integrable; intros v ?; clear - H0; by_cases.
    replace v with 0 by lra. ring. }
  destruct (at_ends E prior), (at_ends E' prior'), (distribution 0) as [at_0 at_0']; [split; lra|].
  unfold D in ends. rewrite at_0, at_0' in *. lra.
Qed.

(** * Reflection *)

Lemma integrable_reflected f : Integrable f -> Integrable (fun v => f (1 - v)).
Proof.
  intros (g & h & g_rises & h_rises & difference). exists (fun v => - h (1 - v)), (fun v => - g (1 - v)).
  unfold Nondecreasing, Value in *. repeat split; intros.
  - apply Ropp_le_contravar, h_rises; lra.
  - apply Ropp_le_contravar, g_rises; lra.
  - rewrite difference; lra.
Qed.

Definition reflected (E : Expectation) : Expectation := fun f => E (fun v => f (1 - v)).

Lemma reflected_prior E : Prior E -> Prior (reflected E).
Proof.
  intros prior. unfold reflected. split.
  - apply prior.
  - intros. apply prior; now apply integrable_reflected.
  - intros f g ? ? below. apply prior; try now apply integrable_reflected.
    intros. apply below. unfold Value in *. lra.
Qed.

Lemma lebesgue_reflected U f : Lebesgue U -> Integrable f -> U (fun v => f (1 - v)) = U f.
Proof.
  intros lebesgue. pose proof (proj1 lebesgue) as prior.
  apply (same_distribution (reflected U) U (fun t => t) 1); auto using reflected_prior; [|intros; lra].
  intros t value. split; [|now apply lebesgue]. transitivity (integral U (1 - t) 1 (fun _ => 1)).
  - apply (expect_ext U prior); auto with integrable. intros. by_cases.
  - rewrite integral_const; auto; unfold Value in *; lra.
Qed.
