(** A stepwise mechanism puts only integrable functions under its expectations. A function that is
    constant on the cells is a function of a rising index, and so has bounded variation. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Market.
From ExactCheck.Proofs Require Import Market.Expectation Market.Rounding.
Open Scope R_scope.

(** The index up + down rises with the value, and the point (up + down - 1)/2n is in the value's cell. *)
Lemma integrable_stepwise n f : (1 <= n)%nat ->
  (forall u v, Value u -> Value v -> Same_cell n u v -> f u = f v) -> Integrable f.
Proof.
  intros proper stepwise. pose proof (lt_0_INR n proper). set (middle c := (INR c - 1) / (2 * INR n)).
  apply integrable_ext with (fun v => f (middle (up n v + down n v)%nat)).
  2: { apply (integrable_of_index (fun v => up n v + down n v)%nat (fun c => f (middle c))).
       intros u v Hu Hv ordered. pose proof (cells_rise n proper u v Hu Hv ordered). lia. }
  intros v value. pose proof (cells_bounds n proper v value). set (w := middle _).
  assert (scaled : 2 * (INR n * w) = INR (up n v) + INR (down n v) - 1).
  { unfold w, middle. rewrite plus_INR. field. lra. }
  assert (same : Same_cell n v w).
  { intros k.
    assert (apart : forall l, INR k + 1 <= INR l \/ INR l <= INR k).
    { intros l. destruct (Nat.lt_ge_cases k l); auto using INR_lt_step, le_INR. }
    destruct (apart (up n v)), (apart (down n v)); lra. }
  apply stepwise; auto. destruct (same 0%nat) as [_ [low _]], (same n) as [[high _] _], value. simpl in low.
  assert (INR n * w >= 0) by (apply low; nra). assert (INR n * w <= INR n) by (apply high; nra). split; nra.
Qed.

Lemma integrable_surplus s : Integrable (fun b => Rmax (b - s) 0).
Proof. apply integrable_rising. intros u v _ _ ordered. apply Rle_max_compat_r. lra. Qed.

Lemma integrable_expected_surplus EB : Prior EB -> Integrable (fun s => EB (fun b => Rmax (b - s) 0)).
Proof.
  intros prior. apply integrable_falling. intros s s' _ _ ordered.
  apply order_preserving; auto using integrable_surplus. intros b _. apply Rle_max_compat_r. lra.
Qed.

Lemma expectations_are_integrals_holds : Expectations_are_integrals.
Proof.
  intros EB m prior [n stepwise].
  assert (steps : forall f, (forall u v, Value u -> Value v -> Same_cell n u v -> f u = f v) -> Integrable f).
  { intros f same. destruct n as [|n]; [|apply (integrable_stepwise (S n)); [lia | assumption]].
    apply (integrable_stepwise 1); [lia|]. intros u v Hu Hv _. apply same; auto. intros k. simpl. lra. }
  assert (itself : forall v, Same_cell n v v) by (intros v k; tauto).
  assert (in_b : forall s, Value s -> Integrable (fun b => trade m s b)).
  { intros s Hs. apply steps. intros. now apply stepwise. }
  repeat split.
  - apply steps. intros s s' Hs Hs' same. now destruct (stepwise s s' report report) as (-> & -> & _).
  - apply steps. intros b b' Hb Hb' same. now destruct (stepwise report report b b') as (-> & _ & ->).
  - auto with integrable.
  - apply integrable_surplus.
  - (* The inner expectation is E(b x) - s E(x), and both of those are stepwise in s. *)
    apply integrable_ext with (fun s => (0 - s) * EB (fun b => trade m s b) + EB (fun b => b * trade m s b)).
    { intros s Hs. apply expect_linear; auto with integrable. intros. ring. }
    apply integrable_plus; [apply integrable_mult; [auto with integrable|] |]; apply steps.
    all: intros s s' Hs Hs' same; apply expect_ext; auto with integrable.
    all: intros b Hb; now destruct (stepwise s s' b b) as (-> & _).
  - now apply integrable_expected_surplus.
Qed.
