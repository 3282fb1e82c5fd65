(** Lebesgue's integral exists: it is the limit of the means over the points k/2^n. On a rising function
    those means rise, so they converge. The rules for an integral from a to b follow from the
    distribution function alone. *)

From Coq Require Import ClassicalDedekindReals Reals Lra Classical_Prop.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation Further.Limits.
Open Scope R_scope.

(** Splits on every comparison in the goal. *)
Ltac by_cases := unfold if_at_most, Value in *; repeat destruct Rle_dec; try lra.

(** * Existence *)

Fixpoint dyadic_mean (n : nat) (f : R -> R) : R :=
  match n with
  | O => f 0
  | S k => (dyadic_mean k (fun v => f (v / 2)) + dyadic_mean k (fun v => f ((1 + v) / 2))) / 2
  end.

Lemma dyadic_mean_le n : forall f g, (forall v, Value v -> f v <= g v) -> dyadic_mean n f <= dyadic_mean n g.
Proof.
  unfold Value. induction n as [|n IH]; intros f g below; simpl; [apply below; lra|].
  apply Rmult_le_compat_r; [lra|]. apply Rplus_le_compat; apply IH; intros; apply below; lra.
Qed.

Lemma dyadic_mean_ext n f g : (forall v, Value v -> f v = g v) -> dyadic_mean n f = dyadic_mean n g.
Proof. intros same. apply Rle_antisym; apply dyadic_mean_le; intros; rewrite same by assumption; lra. Qed.

Lemma dyadic_mean_const n c : dyadic_mean n (fun _ => c) = c.
Proof. induction n; simpl; lra. Qed.

Lemma dyadic_mean_linear n c : forall f g,
  dyadic_mean n (fun v => c * f v + g v) = c * dyadic_mean n f + dyadic_mean n g.
Proof. induction n as [|n IH]; intros; simpl; [|rewrite !IH]; lra. Qed.

Lemma dyadic_mean_rises n : forall f, Nondecreasing f -> dyadic_mean n f <= dyadic_mean (S n) f.
Proof.
  unfold Nondecreasing, Value. induction n as [|n IH]; intros f rises.
  - simpl. enough (f 0 <= f (0 / 2) /\ f 0 <= f ((1 + 0) / 2)) by lra. split; apply rises; lra.
  - apply Rmult_le_compat_r; [lra|]. apply Rplus_le_compat; apply IH; intros; apply rises; lra.
Qed.

Lemma dyadic_means_converge f : Integrable f -> exists l, Un_cv (fun n => dyadic_mean n f) l.
Proof.
  assert (rising : forall g, Nondecreasing g -> {l | Un_cv (fun n => dyadic_mean n g) l}).
  { intros g rises. apply growing_cv; [intros n; now apply dyadic_mean_rises|].
    exists (g 1). intros r [n ->]. rewrite <- (dyadic_mean_const n (g 1)). apply dyadic_mean_le.
    intros v value. apply rises; unfold Value in *; lra. }
  intros (g & h & [l to_l]%rising & [l' to_l']%rising & difference). exists (-1 * l' + l).
  apply limit_ext with (fun n => -1 * dyadic_mean n h + dyadic_mean n g).
  - intros n. rewrite <- dyadic_mean_linear. apply dyadic_mean_ext. intros. rewrite difference by assumption. ring.
  - auto using CV_plus, CV_mult, limit_const.
Qed.

Lemma dyadic_mean_at_most n : forall t, Value t -> t <= dyadic_mean n (fun v => if_at_most v t) <= t + (/ 2) ^ n.
Proof.
  induction n as [|n IH]; intros t value; simpl; [by_cases|]. destruct (Rlt_le_dec t (1 / 2)).
  - rewrite (dyadic_mean_ext n _ (fun v => if_at_most v (2 * t))) by (clear IH; intros; by_cases).
    rewrite (dyadic_mean_ext n (fun v => if_at_most (_ / 2) t) (fun _ => 0)) by (clear IH; intros; by_cases).
    rewrite dyadic_mean_const. specialize (IH (2 * t)). unfold Value in *. lra.
  - rewrite (dyadic_mean_ext n _ (fun _ => 1)), dyadic_mean_const by (clear IH; intros; by_cases).
    rewrite (dyadic_mean_ext n _ (fun v => if_at_most v (2 * t - 1))) by (clear IH; intros; by_cases).
    specialize (IH (2 * t - 1)). unfold Value in *. lra.
Qed.

Lemma halves_vanish : Un_cv (fun n => (/ 2) ^ n) 0.
Proof.
  intros ε positive. destruct (pow_lt_1_zero (/ 2)) with (y := ε) as [N small]; [rewrite Rabs_right; lra | lra |].
  exists N. intros n large. change (Rabs ((/ 2) ^ n - 0) < ε). rewrite Rminus_0_r. auto.
Qed.

(** The limit of a sequence, or 0 if it has none. *)
Definition limit_or_0 (u : nat -> R) : R :=
  match sig_not_dec (Cauchy_crit u) with
  | left cauchy => proj1_sig (R_complete u (NNPP _ cauchy))
  | right _ => 0
  end.

Lemma limit_or_0_is u l : Un_cv u l -> limit_or_0 u = l.
Proof.
  intros converges. unfold limit_or_0. destruct sig_not_dec as [cauchy | []].
  - destruct R_complete. now apply (UL_sequence u).
  - apply CV_Cauchy. now exists l.
Qed.

Lemma lebesgue_exists_holds : Lebesgue_exists.
Proof.
  exists (fun f => limit_or_0 (fun n => dyadic_mean n f)). split; [split|].
  - apply limit_or_0_is, (limit_ext (fun _ => 1)), limit_const. intros. now rewrite dyadic_mean_const.
  - intros c f g [l to_l]%dyadic_means_converge [l' to_l']%dyadic_means_converge.
    rewrite (limit_or_0_is _ l to_l), (limit_or_0_is _ l' to_l'). apply limit_or_0_is.
    apply (limit_ext _ _ (fun n => eq_sym (dyadic_mean_linear n c f g))). auto using CV_plus, CV_mult, limit_const.
  - intros f g [l to_l]%dyadic_means_converge [l' to_l']%dyadic_means_converge below.
    rewrite (limit_or_0_is _ l to_l), (limit_or_0_is _ l' to_l').
    exact (Rle_cv_lim (fun n => dyadic_mean_le n f g below) to_l to_l').
  - intros t value. apply limit_or_0_is, (limit_nearby _ _ _ _ (limit_const t) halves_vanish).
    intros n. pose proof (dyadic_mean_at_most n t value). lra.
Qed.

(** * Integrals from a to b *)

Section Rules.
Variable U : Expectation.
Hypothesis lebesgue : Lebesgue U.
Let prior : Prior U := proj1 lebesgue.

Lemma integral_linear a b c f g h : Integrable f -> Integrable g ->
  (forall v, Value v -> a <= v <= b -> h v = c * f v + g v) ->
  integral U a b h = c * integral U a b f + integral U a b g.
Proof.
  intros ? ? same. apply (expect_linear U prior); auto with integrable. intros v value.
  specialize (same v value). by_cases.
Qed.

Lemma integral_whole f : Integrable f -> integral U 0 1 f = U f.
Proof. intros. apply (expect_ext U prior); auto. intros. by_cases. Qed.

(** The point t lies in (t - ε, t], whose mass is ε. *)
Lemma integral_point t f : Value t -> integral U t t f = 0.
Proof.
  intros value. set (point v := if_at_most t v * if_at_most v t).
  assert (integrable : Integrable point) by (unfold point; auto with integrable).
  unfold integral. rewrite (expect_scale U prior (f t) point); [|assumption|].
  2: { intros v _. unfold point. by_cases. replace v with t by lra. ring. }
  apply Rmult_eq_0_compat_l, Rle_antisym; [|apply (expect_nonneg U prior); auto; intros; unfold point; by_cases].
  apply Rnot_lt_le. intros positive. set (ε := U point / 2).
  destruct (Rlt_le_dec t ε).
  - assert (bound : U point <= U (fun v => if_at_most v t))
      by (apply prior; auto with integrable; intros; unfold point; by_cases).
    rewrite (proj2 lebesgue) in bound by assumption. unfold ε in *. lra.
  - assert (bound : U (fun v => 1 * point v + if_at_most v (t - ε)) <= U (fun v => if_at_most v t)).
    { assert (ε > 0) by (unfold ε; lra). apply prior; auto with integrable. intros. unfold point. by_cases. }
    rewrite (linear U prior), !(proj2 lebesgue) in bound; auto with integrable; unfold ε, Value in *; lra.
Qed.

Lemma integral_split a t b f : Integrable f -> Value t -> a <= t <= b ->
  integral U a b f = integral U a t f + integral U t b f.
Proof.
  intros integrable value between.
  enough (both : 1 * integral U t t f + integral U a b f = 1 * integral U a t f + integral U t b f)
    by (rewrite integral_point in both by assumption; lra).
  unfold integral. rewrite <- !(linear U prior) by auto with integrable.
  apply (expect_ext U prior); auto 6 with integrable. intros. by_cases.
Qed.

Lemma integral_const a b c : Value a -> Value b -> a <= b -> integral U a b (fun _ => c) = c * (b - a).
Proof.
  assert (from_0 : forall t, Value t -> integral U 0 t (fun _ => c) = c * t).
  { intros t value. rewrite <- (proj2 lebesgue t value) at 2. apply (expect_scale U prior); auto with integrable.
    intros. by_cases. }
  intros Ha Hb ordered. pose proof (integral_split 0 a b _ (integrable_const c) Ha) as parts.
  rewrite !from_0 in parts by assumption. unfold Value in *. lra.
Qed.

(** The values at the two ends do not count. *)
Lemma integral_le a b f g : Value a -> Value b -> Integrable f -> Integrable g ->
  (forall v, a < v < b -> f v <= g v) -> integral U a b f <= integral U a b g.
Proof.
  intros Ha Hb ? ? below. set (excess (_ : R) := Rmax (Rmax (f a - g a) (f b - g b)) 0).
  assert (Integrable excess) by (unfold excess; auto with integrable).
  replace (integral U a b g) with (1 * integral U a a excess + (1 * integral U b b excess + integral U a b g))
    by (rewrite !integral_point by assumption; ring).
  unfold integral. rewrite <- !(linear U prior) by auto 6 with integrable.
  apply prior; auto 7 with integrable. intros v _. specialize (below v).
  assert (0 <= excess v /\ (v = a \/ v = b -> f v - g v <= excess v)).
  { unfold excess, Rmax. split; [|intros [-> | ->]]; repeat destruct Rle_dec; lra. }
  by_cases.
Qed.

Lemma integral_ext a b f g : Value a -> Value b -> Integrable f -> Integrable g ->
  (forall v, a < v < b -> f v = g v) -> integral U a b f = integral U a b g.
Proof. intros ? ? ? ? same. apply Rle_antisym; apply integral_le; auto; intros; rewrite same by assumption; lra. Qed.

Lemma integral_bounds a b f low high : Value a -> Value b -> a <= b -> Integrable f ->
  (forall v, a < v < b -> low <= f v <= high) -> low * (b - a) <= integral U a b f <= high * (b - a).
Proof.
  intros ? ? ? ? between. rewrite <- !integral_const by assumption.
  split; apply integral_le; auto with integrable; apply between.
Qed.
End Rules.
