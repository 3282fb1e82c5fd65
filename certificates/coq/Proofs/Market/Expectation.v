(** What follows from the three properties of a prior. The integrable functions are closed under sums
    and products, and an expectation is linear on them. Finite distributions are priors, and a posted
    price is feasible. *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Market Program.
Open Scope R_scope.

Lemma value_1 : Value 1.
Proof. split; lra. Qed.

(** * Integrable functions *)

Lemma integrable_ext f g : (forall v, Value v -> f v = g v) -> Integrable g -> Integrable f.
Proof.
  intros same (p & q & p_rises & q_rises & difference). exists p, q. repeat split; auto.
  intros. rewrite same; auto.
Qed.

Lemma integrable_rising f : Nondecreasing f -> Integrable f.
Proof. exists f, (fun _ => 0). repeat split; [assumption | intros ? ? | ]; intros; lra. Qed.

Lemma integrable_const c : Integrable (fun _ => c).
Proof. apply integrable_rising. intros u v _ _ _. lra. Qed.

Lemma integrable_id : Integrable (fun v => v).
Proof. apply integrable_rising. now intros u v. Qed.

Lemma integrable_minus f g : Integrable f -> Integrable g -> Integrable (fun v => f v - g v).
Proof.
  intros (p & q & p_rises & q_rises & f_is) (p' & q' & p'_rises & q'_rises & g_is).
  exists (fun v => p v + q' v), (fun v => q v + p' v). repeat split.
  1, 2: intros u v Hu Hv ordered; apply Rplus_le_compat; auto.
  intros. rewrite f_is, g_is by assumption. ring.
Qed.

Lemma integrable_plus f g : Integrable f -> Integrable g -> Integrable (fun v => f v + g v).
Proof.
  intros. apply integrable_ext with (fun v => f v - (0 - g v)); [intros; ring|].
  auto using integrable_minus, integrable_const.
Qed.

Lemma integrable_falling f : (forall u v, Value u -> Value v -> u <= v -> f v <= f u) -> Integrable f.
Proof.
  intros falls. apply integrable_ext with (fun v => 0 - - f v); [intros; ring|].
  apply integrable_minus; [apply integrable_const | apply integrable_rising].
  intros u v Hu Hv ordered. now apply Ropp_le_contravar, falls.
Qed.

(** The two rising parts of each factor can be taken non-negative, and products of such parts rise. *)
Lemma integrable_mult f g : Integrable f -> Integrable g -> Integrable (fun v => f v * g v).
Proof.
  set (Part p := Nondecreasing p /\ forall v, Value v -> 0 <= p v).
  assert (parts : forall h, Integrable h ->
                  exists p q, Part p /\ Part q /\ forall v, Value v -> h v = p v - q v).
  { intros h (p & q & p_rises & q_rises & difference). set (c := Rmin (p 0) (q 0)).
    assert (shifted : forall r, Nondecreasing r -> c <= r 0 -> Part (fun v => r v - c)).
    { intros r rises start. split.
      - intros u v Hu Hv ordered. specialize (rises u v Hu Hv ordered). lra.
      - intros v Hv. enough (r 0 <= r v) by lra. apply rises; unfold Value in *; lra. }
    exists (fun v => p v - c), (fun v => q v - c). split; [|split].
    - apply shifted, Rmin_l. assumption.
    - apply shifted, Rmin_r. assumption.
    - intros. rewrite difference by assumption. ring. }
  assert (product : forall p q, Part p -> Part q -> Integrable (fun v => p v * q v)).
  { intros p q [] []. apply integrable_rising. intros u v Hu Hv ordered. apply Rmult_le_compat; auto. }
  intros (p & q & Hp & Hq & f_is)%parts (p' & q' & Hp' & Hq' & g_is)%parts.
  apply integrable_ext with (fun v => (p v * p' v - p v * q' v) - (q v * p' v - q v * q' v)).
  - intros. rewrite f_is, g_is by assumption. ring.
  - auto using integrable_minus.
Qed.

(** A function h of a rising index is integrable. The total size V of its jumps so far rises, and so does
    V - h. *)
Lemma integrable_of_index (index : R -> nat) (h : nat -> R) :
  (forall u v, Value u -> Value v -> u <= v -> (index u <= index v)%nat) -> Integrable (fun v => h (index v)).
Proof.
  intros rises. set (variation n := sum n (fun k => Rabs (h (S k) - h k))).
  assert (grows : forall k l, (k <= l)%nat ->
                  variation k <= variation l /\ variation k - h k <= variation l - h l).
  { induction 1 as [|l _ IH]; [lra|]. unfold variation in *. simpl.
    pose proof (Rabs_pos (h (S l) - h l)). pose proof (Rle_abs (h (S l) - h l)). lra. }
  exists (fun v => variation (index v)), (fun v => variation (index v) - h (index v)). repeat split.
  1, 2: intros u v Hu Hv ordered; now apply grows, rises.
  intros. ring.
Qed.

Lemma integrable_at_most p : Integrable (fun v => if_at_most v p).
Proof.
  apply integrable_falling. intros u v _ _ ordered. unfold if_at_most.
  destruct (Rle_dec u p), (Rle_dec v p); lra.
Qed.

Lemma integrable_at_least p : Integrable (fun v => if_at_most p v).
Proof.
  apply integrable_rising. intros u v _ _ ordered. unfold if_at_most.
  destruct (Rle_dec p u), (Rle_dec p v); lra.
Qed.

Create HintDb integrable.
#[export] Hint Resolve integrable_const integrable_id integrable_plus integrable_minus integrable_mult
  integrable_at_most integrable_at_least : integrable.

Lemma integrable_sum n (f : nat -> R -> R) (c : nat -> R) : (forall i, Integrable (f i)) ->
  Integrable (fun v => sum n (fun i => f i v * c i)).
Proof. intros integrable. induction n; simpl; auto with integrable. Qed.

(** * Expectations *)

Section Linearity.
Variable E : Expectation.
Hypothesis prior : Prior E.

Lemma expect_ext f g : Integrable g -> (forall v, Value v -> f v = g v) -> E f = E g.
Proof.
  intros g_integrable same. pose proof (integrable_ext f g same g_integrable).
  apply Rle_antisym; apply (order_preserving E prior); auto; intros; rewrite same; auto; lra.
Qed.

Lemma expect_linear c f g h : Integrable f -> Integrable g -> (forall v, Value v -> h v = c * f v + g v) ->
  E h = c * E f + E g.
Proof. intros. rewrite <- (linear E prior) by assumption. apply expect_ext; auto with integrable. Qed.

Lemma expect_const c : E (fun _ => c) = c.
Proof.
  rewrite (expect_linear (c - 1) (fun _ => 1) (fun _ => 1)), (total_mass E prior);
    auto with integrable; intros; ring.
Qed.

Lemma expect_nonneg f : Integrable f -> (forall v, Value v -> 0 <= f v) -> 0 <= E f.
Proof. intros. rewrite <- (expect_const 0). apply (order_preserving E prior); auto with integrable. Qed.

Lemma expect_zero f : (forall v, Value v -> f v = 0) -> E f = 0.
Proof. intros zero. rewrite <- (expect_const 0). apply expect_ext; auto with integrable. Qed.

Lemma expect_scale c f h : Integrable f -> (forall v, Value v -> h v = c * f v) -> E h = c * E f.
Proof.
  intros integrable scaled. rewrite (expect_linear c f (fun _ => 0)), expect_const; auto with integrable.
  - ring.
  - intros. rewrite scaled by assumption. ring.
Qed.

Lemma expect_shift c f : Integrable f -> E (fun v => f v + c) = E f + c.
Proof.
  intros. rewrite (expect_linear 1 f (fun _ => c)), expect_const; auto with integrable; intros; ring.
Qed.

Lemma expect_sum n (f : nat -> R -> R) (c : nat -> R) : (forall i, Integrable (f i)) ->
  E (fun v => sum n (fun i => f i v * c i)) = sum n (fun i => E (f i) * c i).
Proof.
  intros integrable. induction n as [|n IH]; simpl; [apply expect_const|].
  rewrite (expect_linear (c n) _ _ _ (integrable n) (integrable_sum n f c integrable)), IH; intros; ring.
Qed.

End Linearity.

(** * The definitions can be met *)

Lemma finite_linear types c f g : finite types (fun v => c * f v + g v) = c * finite types f + finite types g.
Proof. induction types as [|[v p] others IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma finite_order types f g : Distribution types -> (forall v, Value v -> f v <= g v) ->
  finite types f <= finite types g.
Proof.
  intros [proper _] below. induction types as [|[v p] others IH]; simpl in *; [lra|].
  destruct (proper v p); auto using Rplus_le_compat, Rmult_le_compat_l.
Qed.

Lemma finite_priors_are_priors_holds : Finite_priors_are_priors.
Proof. intros types distribution. split; [apply distribution | |]; auto using finite_linear, finite_order. Qed.

(** Whatever the other side reports, accepting exactly the favourable prices is best, and loses nothing. *)
Lemma posted_price_is_feasible_holds : Posted_price_is_feasible.
Proof.
  intros ES EB p sellers buyers. split; [|split; [|split]].
  - intros s b _ _. simpl. unfold if_at_most. do 2 destruct Rle_dec; lra.
  - intros v report _ _. split; apply Rle_ge, order_preserving; simpl; auto 6 with integrable;
      intros other _; unfold if_at_most; do 3 destruct Rle_dec; lra.
  - intros v _. split; apply Rle_ge, expect_nonneg; simpl; auto 6 with integrable;
      intros other _; unfold if_at_most; do 2 destruct Rle_dec; lra.
  - now intros s b.
Qed.
