(** The integral of f from 0 is the only function whose change over a short interval is about f times the
    length. That gives the envelope formula, and the case of Fubini's theorem that turns an expected
    information rent into a virtual value. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation Integration.Lebesgue Integration.Calculus
  Integration.Variation.
Open Scope R_scope.

Section Primitives.
Variable U : Expectation.
Hypothesis lebesgue : Lebesgue U.

Lemma primitive_change f u v low high : Integrable f -> Value u -> Value v -> u <= v ->
  (forall t, Value t -> u <= t <= v -> low <= f t <= high) ->
  low * (v - u) <= integral U 0 v f - integral U 0 u f <= high * (v - u).
Proof.
  intros integrable Hu Hv ordered within. rewrite (integral_split U lebesgue 0 u v) by (auto; destruct Hu; lra).
  enough (low * (v - u) <= integral U u v f <= high * (v - u)) by lra.
  apply integral_bounds; auto. intros. apply within; unfold Value in *; lra.
Qed.

Lemma primitive_slope f M : Integrable f -> (forall v, Value v -> Rabs (f v) <= M) ->
  Variation (fun v => integral U 0 v f) (fun v => M * v).
Proof.
  intros integrable bounded u v Hu Hv ordered. apply abs_at_most.
  enough (- M * (v - u) <= integral U 0 v f - integral U 0 u f <= M * (v - u)) by lra.
  apply primitive_change; auto. intros. now apply abs_at_most, bounded.
Qed.

Lemma integrable_primitive f : Integrable f -> Integrable (fun v => integral U 0 v f).
Proof.
  intros integrable. destruct (integrable_bounded f integrable) as [M bounded].
  exact (integrable_by_variation _ _ (primitive_slope f M integrable bounded)).
Qed.

Lemma integral_to_1 f v : Integrable f -> Value v -> integral U v 1 f = U f - integral U 0 v f.
Proof. intros. rewrite <- (integral_whole U lebesgue f), (integral_split U lebesgue 0 v 1); auto. ring. Qed.

Lemma integrable_to_1 f : Integrable f -> Integrable (fun v => integral U v 1 f).
Proof.
  intros integrable. apply (integrable_ext _ _ (fun v => integral_to_1 f v integrable)).
  auto using integrable_primitive with integrable.
Qed.

(** W has the slope f, up to the change of g. *)
Definition Slope (W f g : R -> R) : Prop :=
  forall u v, Value u -> Value v -> u <= v -> Rabs (W v - W u - f u * (v - u)) <= (g v - g u) * (v - u).

Lemma slope_of_primitive f : Integrable f -> exists g, Nondecreasing g /\ Slope (fun v => integral U 0 v f) f g.
Proof.
  intros integrable. destruct (integrable_variation f integrable) as (g & rises & variation).
  exists g. split; [assumption|]. intros u v Hu Hv ordered. apply abs_at_most.
  enough ((f u - (g v - g u)) * (v - u) <= integral U 0 v f - integral U 0 u f <= (f u + (g v - g u)) * (v - u))
    by lra.
  apply primitive_change; auto. intros t Ht [after before].
  specialize (variation u t Hu Ht after). apply abs_at_most in variation. specialize (rises t v Ht Hv before). lra.
Qed.

Lemma primitive_by_slope W f g v : Integrable f -> Slope W f g -> Value v -> W v = W 0 + integral U 0 v f.
Proof.
  intros (h & _ & own)%slope_of_primitive slope value.
  enough (same : W v - integral U 0 v f = W 0 - integral U 0 0 f)
    by (rewrite integral_point in same by auto using value_0; lra).
  apply (constant_by_halving (fun t => W t - integral U 0 t f) (fun t => g t + h t)); [apply value|].
  intros a b ? ordered ?. assert (Value a /\ Value b) as [Ha Hb] by (unfold Value in *; lra).
  specialize (own a b Ha Hb ordered). specialize (slope a b Ha Hb ordered).
  apply abs_at_most in own. apply abs_at_most in slope. lra.
Qed.

(** * The envelope formula *)

(** No type v gains by the report r, if W is the truthful utility and a report r gives it the slope y(r). *)
Definition Supported (W y : R -> R) : Prop := forall v r, Value v -> Value r -> W v >= W r + y r * (v - r).

Lemma supported_rises W y : Supported W y -> Nondecreasing y.
Proof.
  intros supported u v Hu Hv [less | ->]; [|lra].
  pose proof (supported u v Hu Hv). pose proof (supported v u Hv Hu). nra.
Qed.

Lemma envelope W y v : Supported W y -> Value v -> W v = W 0 + integral U 0 v y.
Proof.
  intros supported. apply (primitive_by_slope W y y); [apply integrable_rising, (supported_rises W), supported|].
  intros a b Ha Hb _. pose proof (supported a b Ha Hb). pose proof (supported b a Hb Ha). apply abs_at_most. lra.
Qed.

Lemma primitive_is_supported y : Nondecreasing y -> Supported (fun v => integral U 0 v y) y.
Proof.
  intros rises v r Hv Hr.
  assert (change : forall a b, Value a -> Value b -> a <= b ->
                   y a * (b - a) <= integral U 0 b y - integral U 0 a y <= y b * (b - a)).
  { intros. apply primitive_change; auto using integrable_rising. intros t ? []. auto. }
  pose proof (change v r Hv Hr). pose proof (change r v Hr Hv). lra.
Qed.

(** * Exchanging an expectation with an integral *)

Variable E : Expectation.
Hypothesis prior : Prior E.

(** The expectation of w over the values above t. *)
Definition weight_above (w : R -> R) (t : R) : R := E (fun b => w b * (1 - if_at_most b t)).

Lemma integrable_weight_above w : Integrable w -> Integrable (weight_above w).
Proof.
  intros integrable. destruct (integrable_bounded w integrable) as [M bounded].
  apply (integrable_by_variation _ (fun t => M * E (fun b => if_at_most b t))). intros u v _ _ ordered.
  unfold weight_above. rewrite <- Rmult_minus_distr_l, <- !(expect_minus E prior) by auto with integrable.
  rewrite (expect_ext E prior _ (fun b => w b * (if_at_most b u - if_at_most b v)))
    by (auto with integrable; intros; ring).
  apply expect_weighted; auto with integrable. intros b _. apply abs_at_most. by_cases.
Qed.

(** Cap the upper end of the integral at r. As r rises, the expectation has the slope f(r) times the
    weight above r. *)
Lemma expected_primitive w f : Integrable w -> Integrable f ->
  E (fun b => w b * integral U 0 b f) = U (fun t => f t * weight_above w t).
Proof.
  intros w_integrable f_integrable. pose proof (integrable_weight_above w w_integrable).
  destruct (integrable_bounded w w_integrable) as [N w_bounded], (integrable_bounded f f_integrable) as [M bounded].
  destruct (slope_of_primitive f f_integrable) as (g & rises & slope).
  pose proof (primitive_slope f M f_integrable bounded) as gentle. pose proof (integrable_primitive f f_integrable).
  set (capped r b := if_at_most b r * integral U 0 b f + (1 - if_at_most b r) * integral U 0 r f).
  assert (forall r, Integrable (capped r)) by (unfold capped; auto with integrable).
  set (W r := E (fun b => w b * capped r b)).
  transitivity (W 1); [symmetry; apply expect_ext; auto with integrable; intros b [_ ?]; unfold capped; by_cases|].
  assert (start : W 0 = 0).
  { apply expect_zero; auto. intros b [? _]. unfold capped, if_at_most.
    destruct Rle_dec; [replace b with 0 by lra|]; rewrite integral_point by auto using value_0; ring. }
  rewrite <- (integral_whole U lebesgue), <- Rplus_0_l by auto with integrable. rewrite <- start at 1.
  apply (primitive_by_slope W _ (fun t => N * (2 * M * E (fun b => if_at_most b t) + g t)));
    auto using value_1 with integrable.
  intros u v Hu Hv ordered.
  set (error b := capped v b - capped u b - f u * (v - u) * (1 - if_at_most b u)).
  set (bound b := 2 * M * (v - u) * (if_at_most b v - if_at_most b u) + (g v - g u) * (v - u)).
  assert (small : Rabs (E (fun b => w b * error b)) <= N * E bound).
  { apply expect_weighted; auto; unfold error, bound; auto with integrable. intros b Hb.
    specialize (rises u v Hu Hv ordered). specialize (slope u v Hu Hv ordered). specialize (gentle u b Hu Hb).
    specialize (bounded u Hu). rewrite abs_at_most in *. unfold capped, if_at_most. do 2 destruct Rle_dec; nra. }
  unfold bound in small.
  rewrite (linear E prior), (expect_minus E prior), (expect_const E prior) in small by auto with integrable.
  rewrite (expect_linear E prior (- (f u * (v - u))) (fun b => w b * (1 - if_at_most b u))
             (fun b => w b * capped v b - w b * capped u b)), (expect_minus E prior) in small
    by (auto with integrable; intros; unfold error; ring).
  unfold W, weight_above. rewrite abs_at_most in *. lra.
Qed.

End Primitives.
