(** The integrable functions are those of bounded variation. So they are bounded, and one that stays away
    from 0 has an integrable reciprocal. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market.
From ExactCheck.Proofs Require Import Market.Expectation.
Open Scope R_scope.

Lemma value_0 : Value 0.
Proof. split; lra. Qed.

Lemma abs_at_most u c : Rabs u <= c <-> - c <= u <= c.
Proof. unfold Rabs. destruct Rcase_abs; lra. Qed.

(** On each interval, f changes by no more than g rises. *)
Definition Variation (f g : R -> R) : Prop :=
  forall u v, Value u -> Value v -> u <= v -> Rabs (f v - f u) <= g v - g u.

Lemma integrable_by_variation f g : Variation f g -> Integrable f.
Proof.
  intros variation. exists g, (fun v => g v - f v). repeat split; [| |intros; ring].
  all: intros u v Hu Hv ordered; specialize (variation u v Hu Hv ordered); apply abs_at_most in variation; lra.
Qed.

Lemma integrable_variation f : Integrable f -> exists g, Nondecreasing g /\ Variation f g.
Proof.
  intros (g & h & g_rises & h_rises & difference). exists (fun v => g v + h v).
  split; intros u v Hu Hv ordered; specialize (g_rises u v Hu Hv ordered); specialize (h_rises u v Hu Hv ordered).
  - lra.
  - apply abs_at_most. rewrite !difference by assumption. lra.
Qed.

Lemma integrable_bounded f : Integrable f -> exists M, forall v, Value v -> Rabs (f v) <= M.
Proof.
  intros (g & rises & variation)%integrable_variation. exists (Rabs (f 0) + g 1 - g 0). intros v value.
  pose proof (variation 0 v value_0 value (proj1 value)). pose proof (rises v 1 value value_1 (proj2 value)).
  pose proof (Rabs_triang_inv (f v) (f 0)). lra.
Qed.

Lemma integrable_reciprocal f δ : Integrable f -> δ > 0 -> (forall v, Value v -> f v >= δ) ->
  Integrable (fun v => / f v).
Proof.
  intros (g & _ & variation)%integrable_variation positive above.
  apply (integrable_by_variation _ (fun v => / (δ * δ) * g v)). intros u v Hu Hv ordered.
  pose proof (above u Hu). pose proof (above v Hv).
  assert (0 < δ * δ <= f u * f v) by nra.
  replace (/ f v - / f u) with (/ (f u * f v) * - (f v - f u)) by (field; lra).
  assert (0 < / (f u * f v)) by (apply Rinv_0_lt_compat; lra).
  rewrite <- Rmult_minus_distr_l, Rabs_mult, Rabs_Ropp, Rabs_pos_eq by lra.
  apply Rmult_le_compat; auto using Rabs_pos; [lra | apply Rinv_le_contravar; lra].
Qed.

Lemma expect_weighted E w f g M : Prior E -> Integrable w -> Integrable f -> Integrable g ->
  (forall v, Value v -> Rabs (w v) <= M) -> (forall v, Value v -> Rabs (f v) <= g v) ->
  Rabs (E (fun v => w v * f v)) <= M * E g.
Proof.
  intros prior ? ? ? bounded below.
  assert (pointwise : forall v, Value v -> - (M * g v) <= w v * f v <= M * g v).
  { intros. apply abs_at_most. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. }
  apply abs_at_most. rewrite Ropp_mult_distr_l.
  rewrite <- (expect_scale E prior M g (fun v => M * g v)), <- (expect_scale E prior (- M) g (fun v => - M * g v))
    by auto.
  split; apply prior; auto with integrable; intros v value; specialize (pointwise v value); lra.
Qed.

Lemma expect_minus E (prior : Prior E) f g : Integrable f -> Integrable g -> E (fun v => f v - g v) = E f - E g.
Proof. intros. rewrite (expect_linear E prior (-1) g f); auto; intros; ring. Qed.
