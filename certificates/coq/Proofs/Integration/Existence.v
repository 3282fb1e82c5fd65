(** Any two priors have an Integration. It holds the functions whose two iterated expectations are of
    integrable functions and agree, and stay so under any weight u(s)·v(b). A stepwise function is a finite
    sum of such weights. *)

From Coq Require Import Arith Reals Lra Lia Classical.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation Market.Rounding Market.Integrals.
Open Scope R_scope.

Lemma linear_on_integrable E : Prior E -> Linear_on E Integrable.
Proof.
  intros prior. split; [trivial | | now apply expect_nonneg]. split; [auto with integrable | now apply linear].
Qed.

(** * Expectations taken one inside the other *)

Definition Iterable (inner : Expectation) (f : R -> R -> R) : Prop :=
  (forall s, Value s -> Integrable (f s)) /\ Integrable (fun s => inner (f s)).

Section One_order.
Variables (outer inner : Expectation).
Hypotheses (outer_prior : Prior outer) (inner_prior : Prior inner).

Lemma iterable_product u v f : Integrable u -> Integrable v -> (forall s b, Value s -> Value b -> f s b = u s * v b) ->
  Iterable inner f /\ joint outer inner f = outer u * inner v.
Proof.
  intros u_integrable v_integrable same.
  assert (inside : forall s, Value s -> inner (f s) = inner v * u s).
  { intros s Hs. rewrite Rmult_comm. apply expect_scale; auto. }
  split; [split|].
  - intros s Hs. apply integrable_ext with (fun b => u s * v b); auto with integrable.
  - apply (integrable_ext _ _ inside). auto with integrable.
  - rewrite Rmult_comm. now apply expect_scale.
Qed.

Lemma iterable_sum c f g h : Iterable inner f -> Iterable inner g ->
  (forall s b, Value s -> Value b -> h s b = c * f s b + g s b) ->
  Iterable inner h /\ joint outer inner h = c * joint outer inner f + joint outer inner g.
Proof.
  intros [f_sections f_outside] [g_sections g_outside] same.
  assert (inside : forall s, Value s -> inner (h s) = c * inner (f s) + inner (g s)).
  { intros s Hs. apply expect_linear; auto. }
  split; [split|].
  - intros s Hs. apply integrable_ext with (fun b => c * f s b + g s b); auto with integrable.
  - apply (integrable_ext _ _ inside). auto with integrable.
  - now apply expect_linear.
Qed.

End One_order.

Section Both_orders.
Variables (ES EB : Expectation).
Hypotheses (sellers : Prior ES) (buyers : Prior EB).

Definition Exchangeable (f : R -> R -> R) : Prop :=
  Iterable EB f /\ Iterable ES (fun b s => f s b) /\ joint ES EB f = joint EB ES (fun b s => f s b).

Lemma exchangeable_sum c f g h : Exchangeable f -> Exchangeable g ->
  (forall s b, Value s -> Value b -> h s b = c * f s b + g s b) -> Exchangeable h.
Proof.
  intros (f_one & f_other & f_agrees) (g_one & g_other & g_agrees) same.
  destruct (iterable_sum ES EB sellers buyers c f g h) as [one one_is]; auto.
  destruct (iterable_sum EB ES buyers sellers c _ _ (fun b s => h s b) f_other g_other) as [other other_is]; auto.
  split; [|split]; auto. now rewrite one_is, other_is, f_agrees, g_agrees.
Qed.

Lemma exchangeable_product u v f : Integrable u -> Integrable v ->
  (forall s b, Value s -> Value b -> f s b = u s * v b) -> Exchangeable f.
Proof.
  intros u_integrable v_integrable same.
  destruct (iterable_product ES EB sellers buyers u v f) as [one one_is]; auto.
  destruct (iterable_product EB ES buyers sellers v u (fun b s => f s b)) as [other other_is]; auto.
  { intros. rewrite Rmult_comm. auto. }
  split; [|split]; auto. rewrite one_is, other_is. ring.
Qed.

Lemma exchangeable_ext f g : Exchangeable g -> (forall s b, Value s -> Value b -> f s b = g s b) -> Exchangeable f.
Proof. intros member same. apply (exchangeable_sum 0 g g); auto. intros. rewrite same by assumption. ring. Qed.

(** * The Integration *)

Definition Tame (f : R -> R -> R) : Prop :=
  forall u v, Integrable u -> Integrable v -> Exchangeable (fun s b => u s * v b * f s b).

Lemma tame_exchangeable f : Tame f -> Exchangeable f.
Proof.
  intros tame. apply (exchangeable_ext _ _ (tame _ _ (integrable_const 1) (integrable_const 1))). intros. ring.
Qed.

Lemma tame_product u v f : Integrable u -> Integrable v -> (forall s b, Value s -> Value b -> f s b = u s * v b) ->
  Tame f.
Proof.
  intros ? ? same p q ? ?. apply (exchangeable_product (fun s => p s * u s) (fun b => q b * v b));
    auto with integrable. intros. rewrite same by assumption. ring.
Qed.

Lemma tame_sum c f g h : Tame f -> Tame g -> (forall s b, Value s -> Value b -> h s b = c * f s b + g s b) -> Tame h.
Proof.
  intros f_tame g_tame same u v Hu Hv. apply (exchangeable_sum c _ _ _ (f_tame u v Hu Hv) (g_tame u v Hu Hv)).
  intros. rewrite same by assumption. ring.
Qed.

Definition tame_integration : Integration ES EB.
Proof.
  refine {| of_s := Integrable; of_b := Integrable; of_both := Tame |}; auto using linear_on_integrable.
  - apply (tame_product _ _ _ (integrable_const 1) (integrable_const 1)). intros. ring.
  - intros u v f ? ? tame p q ? ?.
    apply exchangeable_ext with (fun s b => (p s * u s) * (q b * v b) * f s b); [|intros; ring].
    apply tame; auto with integrable.
  - intros c f g ? ?. now apply (tame_sum c f g).
  - intros c f g [? _]%tame_exchangeable [? _]%tame_exchangeable. now apply iterable_sum.
  - intros f g [[] _]%tame_exchangeable [[] _]%tame_exchangeable below.
    apply order_preserving; auto. intros s Hs. apply order_preserving; auto.
  - intros f member%tame_exchangeable. apply member.
Defined.

(** * Stepwise mechanisms *)

(** The seller's values are added one index at a time. *)
Lemma tame_of_index (index : R -> nat) f :
  (forall u v, Value u -> Value v -> u <= v -> (index u <= index v)%nat) ->
  (forall s, Value s -> Integrable (f s)) ->
  (forall s s' b, Value s -> Value s' -> Value b -> index s = index s' -> f s b = f s' b) -> Tame f.
Proof.
  intros rises sections constant.
  assert (below : forall k, Tame (fun s b => if lt_dec (index s) k then f s b else 0)).
  { induction k as [|k IH].
    { apply (tame_product _ _ _ (integrable_const 0) (integrable_const 0)).
      intros. destruct lt_dec; [lia | ring]. }
    assert (exists row, Integrable row /\ forall s b, Value s -> Value b -> index s = k -> f s b = row b)
      as (row & row_integrable & row_is).
    { destruct (classic (exists s, Value s /\ index s = k)) as [(s & Hs & <-)|none].
      - exists (f s). auto.
      - exists (fun _ => 0). split; [apply integrable_const|]. intros s b ? _ ?. destruct none. now exists s. }
    pose proof (integrable_of_index index (fun i => if Nat.eq_dec i k then 1 else 0) rises) as cell.
    apply (tame_sum 1 _ _ _ (tame_product _ _ _ cell row_integrable (fun _ _ _ _ => eq_refl)) IH).
    intros s b Hs Hb. destruct Nat.eq_dec; [rewrite row_is by assumption|]; do 2 destruct lt_dec; lia || ring. }
  apply (tame_sum 0 _ _ _ (below 0%nat) (below (S (index 1)))). intros s b Hs _.
  pose proof (rises s 1 Hs value_1 (proj2 Hs)). do 2 destruct lt_dec; lia || ring.
Qed.

Lemma tame_stepwise n f : (1 <= n)%nat ->
  (forall s s' b b', Value s -> Value s' -> Value b -> Value b' -> Same_cell n s s' -> Same_cell n b b' ->
     f s b = f s' b') -> Tame f.
Proof.
  intros proper constant. apply (tame_of_index (fun v => up n v + down n v)%nat).
  - intros u v Hu Hv ordered. apply Nat.add_le_mono; auto using up_rises, down_rises.
  - intros s Hs. apply (integrable_stepwise n _ proper). auto using same_cell_itself.
  - intros s s' b Hs Hs' Hb same. apply constant; auto using same_cell_itself.
    assert (up n s = up n s' /\ down n s = down n s') as [same_up same_down].
    { pose proof (up_rises n proper s s' Hs Hs'). pose proof (down_rises n proper s s' Hs Hs').
      pose proof (up_rises n proper s' s Hs' Hs). pose proof (down_rises n proper s' s Hs' Hs).
      destruct (Rle_or_lt s s') as [?|?%Rlt_le]; intuition lia. }
    intros k. pose proof (up_spec n proper s k Hs) as above. pose proof (down_spec n proper s k Hs) as at_least.
    rewrite same_up, up_spec in above by assumption. rewrite same_down, down_spec in at_least by assumption. lra.
Qed.

Lemma stepwise_is_tame m : Stepwise m -> Probabilities m -> Integrable_mechanism tame_integration m.
Proof.
  intros stepwise probabilities. destruct (stepwise_on_proper_grid m stepwise) as (n & proper & constant).
  split; [split; [assumption | split] | split; [|split]]; simpl; auto with integrable;
    apply (tame_stepwise n _ proper); intros; now apply constant.
Qed.

End Both_orders.

Lemma integrations_exist_holds : Integrations_exist.
Proof. intros ES EB sellers buyers. exists (tame_integration ES EB sellers buyers). apply stepwise_is_tame. Qed.
