(** A prior on [0, ∞), capped at M and measured in units of M, is a prior on [0, 1].

    Every function whose expectation we need depends on the value only through min(v, M). So all that is
    known of priors on [0, 1] carries over, and nothing about expectations is proved twice. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Unbounded.
From ExactCheck.Proofs.Market Require Import Expectation Integrals.
From ExactCheck.Proofs.Strict Require Import Spread.
Open Scope R_scope.

Lemma bounded_variation_ext f g :
  (forall v, 0 <= v -> f v = g v) -> Bounded_variation g -> Bounded_variation f.
Proof.
  intros same (p & q & p_rises & q_rises & difference). exists p, q. do 2 (split; [assumption|]).
  intros. rewrite same; auto.
Qed.

Definition squeeze (M v : R) : R := Rmin v M / M.
Definition capped (M : R) (E : Expectation) : Expectation := fun f => E (fun v => f (squeeze M v)).

Section Cap.
Variable M : R.
Hypothesis positive : M > 0.

Lemma squeeze_scaled v : M * squeeze M v = Rmin v M.
Proof. unfold squeeze. field. lra. Qed.

Lemma squeeze_cases v : v <= M /\ M * squeeze M v = v \/ M < v /\ squeeze M v = 1.
Proof. pose proof (squeeze_scaled v). unfold Rmin in *. destruct Rle_dec; nra. Qed.

Lemma squeeze_in_units v : squeeze M v = v / M \/ 1 <= v / M /\ squeeze M v = 1.
Proof. assert (M * (v / M) = v) by (field; lra). destruct (squeeze_cases v); [left | right]; nra. Qed.

Lemma squeeze_is_value v : 0 <= v -> Value (squeeze M v).
Proof. intros. destruct (squeeze_cases v); split; nra. Qed.

Lemma squeeze_rises u v : u <= v -> squeeze M u <= squeeze M v.
Proof. intros. destruct (squeeze_cases u), (squeeze_cases v); nra. Qed.

Lemma squeezed_variation F : Integrable F -> Bounded_variation (fun v => F (squeeze M v)).
Proof.
  assert (rising : forall p, Nondecreasing p -> Bounded_rising (fun v => p (squeeze M v))).
  { intros p rises. split.
    - exists (p 1). intros v value%squeeze_is_value. apply rises; [assumption | apply value_1 | apply value].
    - intros u v ordered. apply rises; [apply squeeze_is_value.. | apply squeeze_rises]; lra. }
  intros (p & q & p_rises & q_rises & difference).
  exists (fun v => p (squeeze M v)), (fun v => q (squeeze M v)). auto 6 using squeeze_is_value.
Qed.

Lemma capped_is_prior E : Half_line_prior E -> Prior (capped M E).
Proof.
  intros prior. split.
  - apply (has_mass_1 E prior).
  - intros. apply (is_linear E prior); now apply squeezed_variation.
  - intros. apply (keeps_order E prior); auto using squeezed_variation, squeeze_is_value.
Qed.

(** * Functions of the capped value *)

(** The function f on [0, ∞) is c times the integrable function F on [0, 1], read at the capped value. *)
Record Factors (c : R) (f F : R -> R) : Prop := {
  factor_is_integrable : Integrable F;
  factor_agrees : forall v, 0 <= v -> f v = c * F (squeeze M v)
}.

Lemma factors_variation c f F : Factors c f F -> Bounded_variation f.
Proof.
  intros [integrable agrees]. apply (bounded_variation_ext _ _ agrees).
  apply (squeezed_variation (fun v => c * F v)). auto with integrable.
Qed.

Lemma factors_expectation E c f F : Half_line_prior E -> Factors c f F -> E f = c * capped M E F.
Proof.
  intros prior factors. pose proof (factors_variation c f F factors). destruct factors as [integrable agrees].
  rewrite <- (expect_scale _ (capped_is_prior E prior) c F (fun v => c * F v)) by auto.
  pose proof (squeezed_variation (fun v => c * F v) ltac:(auto with integrable)).
  apply Rle_antisym; apply (keeps_order E prior); auto; intros; rewrite agrees by assumption; lra.
Qed.

(** * The first best and the spreads *)

Lemma surplus_factors s : 0 <= s ->
  Factors M (fun b => Rmax (Rmin b M - s) 0) (fun b => Rmax (b - squeeze M s) 0).
Proof.
  split; [apply integrable_surplus|]. intros b value%squeeze_is_value. rewrite <- squeeze_scaled.
  unfold Value, Rmax in *. destruct (squeeze_cases s); do 2 destruct Rle_dec; nra.
Qed.

Lemma expected_surplus_factors EB : Half_line_prior EB ->
  Factors M (fun s => EB (fun b => Rmax (Rmin b M - s) 0)) (fun s => capped M EB (fun b => Rmax (b - s) 0)).
Proof.
  split; [now apply integrable_expected_surplus, capped_is_prior|].
  intros. now apply factors_expectation, surplus_factors.
Qed.

Variables ES EB : Expectation.
Hypotheses (sellers : Half_line_prior ES) (buyers : Half_line_prior EB).

Lemma capped_first_best : capped_FB M ES EB = M * FB (capped M ES) (capped M EB).
Proof. now apply factors_expectation, expected_surplus_factors. Qed.

Lemma capped_spread c w : c < w <= 1 ->
  spread_profit ES EB (M * c) (M * w) = M * spread_profit (capped M ES) (capped M EB) c w.
Proof.
  intros prices. unfold spread_profit, mass_up_to, mass_from.
  rewrite (factors_expectation ES 1 _ (fun s => if_at_most s c)),
          (factors_expectation EB 1 _ (fun b => if_at_most w b)); [ring | assumption | | assumption |].
  all: split; [auto with integrable|]; intros v _; unfold if_at_most.
  all: destruct (squeeze_cases v); do 2 destruct Rle_dec; nra.
Qed.

End Cap.

Lemma capped_FB_rises M M' ES EB : Half_line_prior ES -> Half_line_prior EB -> 0 < M <= M' ->
  capped_FB M ES EB <= capped_FB M' ES EB.
Proof.
  intros sellers buyers [positive ordered]. assert (M' > 0) by lra.
  apply (keeps_order ES sellers); [eapply factors_variation, expected_surplus_factors; assumption.. |].
  intros s nonneg. apply (keeps_order EB buyers); [eapply factors_variation, surplus_factors; assumption.. |].
  intros b _. now apply Rle_max_compat_r, Rplus_le_compat_r, Rle_min_compat_l.
Qed.
