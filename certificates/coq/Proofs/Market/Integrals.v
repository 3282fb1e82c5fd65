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
       intros u v Hu Hv ordered. apply Nat.add_le_mono; auto using up_rises, down_rises. }
  intros v value. pose proof (up_bounds n proper v value). pose proof (down_bounds n proper v value).
  set (w := middle _).
  assert (scaled : 2 * (INR n * w) = INR (up n v) + INR (down n v) - 1).
  { unfold w, middle. rewrite plus_INR. field. lra. }
  assert (same : Same_cell n v w).
  { intros k.
    assert (apart : forall l, INR k + 1 <= INR l \/ INR l <= INR k).
    { intros l. destruct (Nat.lt_ge_cases k l); auto using INR_lt_step, le_INR. }
    destruct (apart (up n v)), (apart (down n v)); lra. }
  apply stepwise; auto. destruct value.
  assert (low : INR n * w >= INR 0) by (apply same; simpl; nra).
  assert (high : INR n * w <= INR n) by (apply same; nra). simpl in low. split; nra.
Qed.

Lemma integrable_surplus s : Integrable (fun b => Rmax (b - s) 0).
Proof. apply integrable_rising. intros u v _ _ ordered. apply Rle_max_compat_r. lra. Qed.

Lemma integrable_expected_surplus EB : Prior EB -> Integrable (fun s => EB (fun b => Rmax (b - s) 0)).
Proof.
  intros prior. apply integrable_falling. intros s s' _ _ ordered.
  apply order_preserving; auto using integrable_surplus. intros b _. apply Rle_max_compat_r. lra.
Qed.

Lemma same_cell_itself n v : Same_cell n v v.
Proof. intros k. tauto. Qed.

Definition Constant_on_cells (n : nat) (m : Mechanism) : Prop :=
  forall s s' b b', Value s -> Value s' -> Value b -> Value b' -> Same_cell n s s' -> Same_cell n b b' ->
  trade m s b = trade m s' b' /\ buyer_pays m s b = buyer_pays m s' b' /\
  seller_gets m s b = seller_gets m s' b'.

(** With n = 0 all values share one cell, so the mechanism is constant, and n = 1 will do as well. *)
Lemma stepwise_on_proper_grid m : Stepwise m -> exists n, (1 <= n)%nat /\ Constant_on_cells n m.
Proof.
  intros [[|n] constant]; [exists 1%nat | exists (S n)]; (split; [lia|]); [|assumption].
  intros s s' b b' Hs Hs' Hb Hb' _ _. apply constant; auto; intros k; simpl; lra.
Qed.

(** With one report fixed, each part of a stepwise mechanism is constant on the cells of the other. *)
Local Ltac by_cells :=
  intros (n & proper & constant)%stepwise_on_proper_grid value; apply (integrable_stepwise n _ proper);
  intros; apply constant; auto using same_cell_itself.

Lemma trade_integrable_in_s m b : Stepwise m -> Value b -> Integrable (fun s => trade m s b).
Proof. by_cells. Qed.

Lemma trade_integrable_in_b m s : Stepwise m -> Value s -> Integrable (fun b => trade m s b).
Proof. by_cells. Qed.

Lemma payment_integrable m b : Stepwise m -> Value b -> Integrable (fun s => buyer_pays m s b).
Proof. by_cells. Qed.

Lemma receipt_integrable m s : Stepwise m -> Value s -> Integrable (fun b => seller_gets m s b).
Proof. by_cells. Qed.

#[export] Hint Resolve trade_integrable_in_s trade_integrable_in_b payment_integrable receipt_integrable
  : integrable.

(** The inner expectation is E(b x) - s E(x), and both of those are stepwise in s. *)
Lemma integrable_expected_gains EB m : Prior EB -> Stepwise m ->
  Integrable (fun s => EB (fun b => (b - s) * trade m s b)).
Proof.
  intros prior stepwise. destruct (stepwise_on_proper_grid m stepwise) as (n & proper & constant).
  apply integrable_ext with (fun s => (0 - s) * EB (fun b => trade m s b) + EB (fun b => b * trade m s b)).
  { intros s Hs. apply expect_linear; auto with integrable. intros. ring. }
  apply integrable_plus; [apply integrable_mult; [auto with integrable|] |];
    apply (integrable_stepwise n _ proper); intros s s' Hs Hs' same; apply expect_ext; auto with integrable.
  - intros. apply constant; auto using same_cell_itself.
  - intros. f_equal. apply constant; auto using same_cell_itself.
Qed.

Lemma expectations_are_integrals_holds : Expectations_are_integrals.
Proof.
  intros EB m prior stepwise.
  repeat split;
    auto using integrable_surplus, integrable_expected_surplus, integrable_expected_gains with integrable.
Qed.
