(** What follows from the rules of an Integration. A weight that depends on one report alone meets an
    allocation rule only through that side's chance of trade. *)

From Coq Require Import Reals Lra FunctionalExtensionality.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation.
Open Scope R_scope.

(** * One report *)

Section One_report.
Context {E : Expectation} {class : (R -> R) -> Prop} (rules : Linear_on E class) (prior : Prior E).

Lemma class_scale c f h : class f -> (forall v, h v = c * f v) -> class h /\ E h = c * E f.
Proof.
  intros member same. replace h with (fun v => c * f v + 0) by (extensionality v; rewrite same; ring).
  destruct (combinations _ _ rules c f _ member (has_integrable _ _ rules _ (integrable_const 0))) as [closed ->].
  rewrite (expect_const E prior). split; [assumption | ring].
Qed.

Lemma class_linear c d f g h : class f -> class g -> (forall v, h v = c * f v + d * g v) ->
  E h = c * E f + d * E g.
Proof.
  intros f_member g_member ->%functional_extensionality.
  destruct (class_scale d g (fun v => d * g v)) as [closed <-]; auto. now apply (combinations _ _ rules).
Qed.

End One_report.

(** * Both reports *)

Lemma same_function (f g : R -> R -> R) : (forall s b, f s b = g s b) -> f = g.
Proof. intros same. extensionality s. extensionality b. apply same. Qed.

Section Both_reports.
Context {ES EB : Expectation} (I : Integration ES EB) (sellers : Prior ES) (buyers : Prior EB).

Lemma both_separate u v : Integrable u -> Integrable v -> of_both I (fun s b => u s + v b).
Proof.
  intros u_integrable v_integrable.
  rewrite (same_function _ (fun s b => 1 * (u s * 1 * 1) + 1 * v b * 1)) by (intros; ring).
  apply sums; apply products; auto using has_one with integrable.
Qed.

Context {x : R -> R -> R} (allocation : Allocation I x).

Lemma allocation_in_s b : Value b -> of_s I (fun s => x s b).
Proof. apply allocation. Qed.

Lemma allocation_in_b s : Value s -> of_b I (fun b => x s b).
Proof. apply allocation. Qed.

Lemma chances_nonneg v : Value v -> 0 <= buys ES x v /\ 0 <= sells EB x v.
Proof.
  split; [apply (keeps_sign _ _ (seller_linear _ _ I)) | apply (keeps_sign _ _ (buyer_linear _ _ I))];
    intros; now apply allocation.
Qed.

Hypothesis monotone : Monotone ES EB x.

Lemma integrable_buys : Integrable (buys ES x).
Proof. apply integrable_rising. intros u v Hu Hv ordered. now apply monotone. Qed.

Lemma integrable_sells : Integrable (sells EB x).
Proof. apply integrable_falling. intros u v Hu Hv ordered. now apply Rge_le, monotone. Qed.

Lemma joint_by_sides u v : Integrable u -> Integrable v ->
  joint ES EB (fun s b => (v b - u s) * x s b) = EB (fun b => v b * buys ES x b) - ES (fun s => u s * sells EB x s).
Proof.
  intros u_integrable v_integrable. pose proof integrable_buys. pose proof integrable_sells.
  assert (of_both I (fun s b => u s * 1 * x s b) /\ of_both I (fun s b => 1 * v b * x s b)) as [of_u of_v].
  { split; apply products; auto with integrable; apply allocation. }
  rewrite (same_function (fun s b => _ * x s b) (fun s b => -1 * (u s * 1 * x s b) + 1 * v b * x s b))
    by (intros; ring).
  rewrite (joint_linear _ _ I _ _ _ of_u of_v), (either_order _ _ I _ of_v). unfold joint.
  rewrite (expect_ext ES sellers _ (fun s => u s * sells EB x s)),
    (expect_ext EB buyers _ (fun b => v b * buys ES x b)); auto with integrable; [ring | |].
  - intros b Hb. apply (class_scale (seller_linear _ _ I) sellers); [now apply allocation_in_s | intros; ring].
  - intros s Hs. apply (class_scale (buyer_linear _ _ I) buyers); [now apply allocation_in_b | intros; ring].
Qed.

End Both_reports.
