(** As α grows, SB and FB tend to the paper's SB(c) and FB(c). Their quotient tends to 1 as c falls to 0.

    Let z = 1 - a. The tail is within z of c/(c+u). So the Riemann sums for FB are near the increments of a
    logarithm, and FB is within 2z of FB(c). In the closed form, q tends to 2c/(2c+1), and (1 - q^z)/z to
    the logarithm of 1/q. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program Section6.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Further Require Import Gamma Beta.
From ExactCheck.Proofs.Section6 Require Import Tail Gap FirstBest Tends Euler Ratio.
Open Scope R_scope.

Lemma ln_quotient u v : 0 < u -> 0 < v -> ln (u / v) = ln u - ln v.
Proof. intros. unfold Rdiv. rewrite ln_mult, ln_Rinv; auto using Rinv_0_lt_compat. Qed.

Lemma ln_above_1 u : 0 < u -> 0 < ln (1 + 1 / u).
Proof. intros. rewrite <- ln_1. assert (0 < 1 / u) by (apply Rdiv_lt_0_compat; lra). apply ln_increasing; lra. Qed.

Lemma power_near q a : 0 < q <= 1 -> 0 < a < 1 -> q <= Rpower q a <= q + (1 - a).
Proof.
  intros [positive [below | ->]] exponent.
  - pose proof (power_between q a (conj positive below) exponent).
    pose proof (power_below_tangent a exponent q positive). nra.
  - unfold Rpower. rewrite ln_1, Rmult_0_r, exp_0. lra.
Qed.

Lemma products_near p q p' q' δ : 0 <= p <= 1 -> 0 <= q' <= 1 -> 0 <= δ -> p <= p' + δ -> q <= q' + δ ->
  p * q <= p' * q' + 2 * δ.
Proof. intros. apply Rle_trans with (p * q' + δ); nra. Qed.

(** * The tail c/(c+u) *)

Section Hyperbola.
Variable c : R.
Hypothesis c_positive : c > 0.

Definition hyperbola (u : R) : R := c / (c + u).

(** Its derivative is hyperbola(1-t)·hyperbola(t). *)
Definition primitive (t : R) : R := c ^ 2 / (1 + 2 * c) * (ln (c + t) - ln (c + (1 - t))).

Lemma hyperbola_inside u : 0 <= u -> 0 < hyperbola u <= 1.
Proof. intros. assert (hyperbola u * (c + u) = c) by (unfold hyperbola; field; lra). nra. Qed.

Lemma hyperbola_step u h : 0 <= u -> 0 <= h -> hyperbola u <= hyperbola (u + h) + h / c.
Proof.
  intros. pose proof (hyperbola_inside u ltac:(lra)). pose proof (hyperbola_inside (u + h) ltac:(lra)).
  assert (0 <= h / c) by now apply Rle_mult_inv_pos.
  assert (hyperbola u * hyperbola (u + h) <= 1) by nra.
  replace (hyperbola u) with (hyperbola (u + h) + hyperbola u * hyperbola (u + h) * (h / c))
    by (unfold hyperbola; field; lra).
  nra.
Qed.

Lemma primitive_step s t : 0 <= s <= t -> t <= 1 ->
  hyperbola (1 - s) * hyperbola t * (t - s) <= primitive t - primitive s
  <= hyperbola (1 - t) * hyperbola s * (t - s).
Proof.
  intros ordered last. set (scale := c ^ 2 / (1 + 2 * c)). assert (0 < scale) by (apply Rdiv_lt_0_compat; nra).
  assert (fractions : forall u v, 0 <= u -> 0 <= v ->
    scale * ((t - s) / (c + u) + (t - s) / (c + v))
    = hyperbola u * hyperbola v * (t - s) + hyperbola u * hyperbola v * ((t - s) / (1 + 2 * c)) * (u + v - 1)).
  { intros. unfold scale, hyperbola. field. lra. }
  assert (excess : forall u v, 0 <= u -> 0 <= v ->
    0 <= hyperbola u * hyperbola v * ((t - s) / (1 + 2 * c)) * (t - s)).
  { intros u v ?%hyperbola_inside ?%hyperbola_inside.
    apply Rmult_le_pos; [apply Rmult_le_pos; [apply Rmult_le_pos | apply Rle_mult_inv_pos]|]; lra. }
  destruct (ln_step (c + s) (c + t)) as [low high], (ln_step (c + (1 - t)) (c + (1 - s))) as [low' high']; try lra.
  apply (Rmult_le_compat_l scale) in low, high, low', high'; try lra. unfold primitive. fold scale. split.
  - specialize (fractions (1 - s) t ltac:(lra) ltac:(lra)). specialize (excess (1 - s) t ltac:(lra) ltac:(lra)). lra.
  - specialize (fractions (1 - t) s ltac:(lra) ltac:(lra)). specialize (excess (1 - t) s ltac:(lra) ltac:(lra)). lra.
Qed.

End Hyperbola.

(** The paper's FB(c) and SB(c). *)
Definition FB_at (c : R) : R := 2 * c ^ 2 / (1 + 2 * c) * ln (1 + 1 / c).
Definition SB_at (c : R) : R := 2 * c ^ 2 / (1 + c) * ln (1 + 1 / (2 * c)).

(** * Bounds at each α *)

Section Member.
Variable x : Member.
Local Notation "'z'" := (1 - a_of x).
Local Notation "'c'" := (c_of x).
Local Notation "'k'" := (k_of x).
Local Notation "'q'" := (q_of x).

Let bounds := member_bounds x.

Lemma tail_near u : 0 <= u -> hyperbola c u - z <= tail_of x u <= hyperbola c u + z.
Proof.
  intros nonneg. rewrite tail_by_k by assumption. pose proof (hyperbola_inside c ltac:(lra) u nonneg).
  pose proof (power_near _ (a_of x) (hyperbola_inside k ltac:(lra) u nonneg) ltac:(lra)).
  assert (hyperbola k u <= hyperbola c u) by (apply quotients_ordered; nra).
  assert (k / (c + u) <= hyperbola k u) as low by (apply quotients_ordered; nra).
  replace (k / (c + u)) with (a_of x * hyperbola c u) in low by (unfold k_of, hyperbola; lra).
  fold (hyperbola k u). nra.
Qed.

Lemma cell_near s t : 0 <= s <= t -> t <= 1 -> let error := 2 * (z + (t - s) / c) * (t - s) in
  primitive c t - primitive c s - error <= tail_of x (1 - s) * tail_of x t * (t - s) /\
  tail_of x (1 - t) * tail_of x s * (t - s) <= primitive c t - primitive c s + error.
Proof.
  intros ordered last. pose proof (c_of_positive x) as positive.
  assert (0 <= (t - s) / c) by (apply Rle_mult_inv_pos; lra).
  assert (inside : forall u, 0 <= u -> 0 <= hyperbola c u <= 1 /\ 0 <= tail_of x u <= 1).
  { intros u nonneg. pose proof (hyperbola_inside c positive u nonneg). repeat split; try lra; [left; apply exp_pos|].
    rewrite <- (tail_at_0 _ c (α_of_positive x) positive). apply tail_falls; lra. }
  assert (near : forall u v, 0 <= u -> v = u + (t - s) ->
    hyperbola c u <= tail_of x v + (z + (t - s) / c) /\ tail_of x u <= hyperbola c v + (z + (t - s) / c)).
  { intros u v nonneg ->. pose proof (hyperbola_step c positive u (t - s) nonneg ltac:(lra)).
    pose proof (tail_near u nonneg). pose proof (tail_near (u + (t - s)) ltac:(lra)). lra. }
  assert (hyperbola c (1 - t) * hyperbola c s <= tail_of x (1 - s) * tail_of x t + 2 * (z + (t - s) / c) /\
          tail_of x (1 - t) * tail_of x s <= hyperbola c (1 - s) * hyperbola c t + 2 * (z + (t - s) / c))
    as [low high] by (split; (apply products_near; [apply inside | apply inside | | apply near ..]); lra).
  apply (Rmult_le_compat_r (t - s)) in low, high; try lra.
  pose proof (primitive_step c positive s t ordered last). cbv zeta. lra.
Qed.

Lemma first_best_near : FB_at c - 4 * z <= FB_of x <= FB_at c + 4 * z.
Proof.
  destruct (archimed_cor1 (z * c)) as (n & narrow & many%lt_0_INR); [nra|]. set (h := / INR n) in *.
  assert (whole : INR n * h = 1) by (unfold h; field; lra).
  assert (small : h / c <= z / 1) by (apply quotients_ordered; lra).
  set (step i := primitive c (INR (S i) * h) - primitive c (INR i * h)).
  assert (total : forall e, sum n (fun i => step i + e * h) = FB_at c + e).
  { intros e. rewrite sum_plus, sum_const. unfold step. rewrite (telescope n (fun i => primitive c (INR i * h))).
    replace (INR n * (e * h)) with (e * (INR n * h)) by ring. change (INR 0) with 0. rewrite whole, Rmult_0_l.
    unfold FB_at, primitive. replace (1 + 1 / c) with ((c + 1) / c) by (field; lra).
    rewrite ln_quotient, Rminus_0_r, (Rminus_diag_eq 1 1), Rplus_0_r; lra. }
  destruct (first_best_between _ _ _ _ (priors_of x) n h whole) as [low high]. fold (tail_of x) in low, high.
  unfold Rminus at 1. rewrite <- !total.
  split; [apply Rle_trans with (2 := low) | apply Rle_trans with (1 := high)]; apply sum_le; clear low high.
  all: intros i ?%(cell_inside n h i whole); unfold step; rewrite S_INR.
  all: pose proof (cell_near (INR i * h) ((INR i + 1) * h) ltac:(lra) ltac:(lra)) as near; cbv zeta in near.
  all: replace ((INR i + 1) * h - INR i * h) with h in near by ring.
  all: apply (Rmult_le_compat_r h) in small; lra.
Qed.

Lemma q_near : 2 * k / (2 * k + 1) <= q <= (2 * k + z) / (2 * k + 1).
Proof.
  pose proof (power_near q (a_of x) ltac:(lra) ltac:(lra)) as near. rewrite <- gap_by_q in near.
  assert (q * (k + 1) = k + y_of x) by (unfold q_of; field; lra).
  replace q with (q / 1) by field. split; apply quotients_ordered; lra.
Qed.

(** The logarithm of 1/q is written as a difference, so that its limit can be taken termwise. *)
Lemma slope_near : (0 - ln q) * (1 + z * ln q) <= (1 - Rpower q z) / z <= 0 - ln q.
Proof.
  assert (ln q < 0) by (rewrite <- ln_1; apply ln_increasing; lra).
  pose proof (exp_ineq1_le (z * ln q) : _ <= Rpower q z). assert (positive : 0 < Rpower q z) by apply exp_pos.
  destruct (ln_step _ 1 positive Rlt_0_1) as [low high]. rewrite ln_Rpower, ln_1 in low, high.
  set (w := Rpower q z) in *. apply (Rmult_le_compat_r w) in high; [|lra].
  replace ((1 - w) / w * w) with (1 - w) in high by (field; lra).
  split; [apply Rle_trans with ((0 - ln q) * w / 1); [nra|] | apply Rle_trans with ((0 - ln q) / 1); [|lra]].
  all: apply quotients_ordered; lra.
Qed.

End Member.

(** * The two limits *)

Lemma ratio_at_large_α c : c > 0 ->
  Tends (fun x => c_of x = c) (fun x => 1 - a_of x) (fun x => SB_of x / FB_of x) (SB_at c / FB_at c).
Proof.
  intros positive. set (among x := c_of x = c). set (z x := 1 - a_of x).
  assert (vanishes : Tends among z z 0) by (apply tends_size; intros x _; pose proof (member_bounds x); unfold z; lra).
  assert (k_tends : Tends among z k_of c).
  { eapply tends_ext with (g := fun x => (1 - z x) * c); [termwise | ring |].
    intros x member. rewrite <- member. unfold k_of, z. ring. }
  assert (atom_tends : Tends among z (fun x => tail_of x 1) (hyperbola c 1)).
  { eapply (tends_between _ _ (fun x => hyperbola c 1 - z x) (fun x => hyperbola c 1 + z x));
      [termwise | termwise | ring | ring |].
    intros x member. rewrite <- member. apply tail_near. lra. }
  assert (ln_tends : Tends among z (fun x => ln (q_of x)) (ln (2 * c / (2 * c + 1)))).
  { apply tends_ln; [|apply Rdiv_lt_0_compat; lra].
    eapply tends_between with (5 := fun x _ => q_near x); [termwise | termwise | ..]; lra. }
  assert (slope_tends : Tends among z (fun x => (1 - Rpower (q_of x) (z x)) / z x) (ln (1 + 1 / (2 * c)))).
  { replace (1 + 1 / (2 * c)) with ((2 * c + 1) / (2 * c)) by (field; lra).
    eapply tends_between with (5 := fun x _ => slope_near x); [termwise | termwise | ..]; rewrite !ln_quotient; lra. }
  apply tends_div.
  - eapply tends_ext with (3 := fun x _ => closed_form_by_q x); [cbn [pow]; termwise|].
    unfold SB_at, hyperbola. field. lra.
  - eapply (tends_between _ _ (fun x => FB_at c - 4 * z x) (fun x => FB_at c + 4 * z x));
      [termwise | termwise | ring | ring |].
    intros x member. rewrite <- member. apply first_best_near.
  - apply Rgt_not_eq, Rmult_lt_0_compat, ln_above_1; [apply Rdiv_lt_0_compat|]; nra.
Qed.

(** The two logarithms differ by at most 1, and grow without bound. *)
Lemma limit_ratio_at_small_c : Tends (fun c => 0 < c) (fun c => c) (fun c => SB_at c / FB_at c) 1.
Proof.
  assert (vanishes : Tends (fun c => 0 < c) (fun c => c) (fun c => c) 0) by (apply tends_size; intros; lra).
  assert (logarithms : Tends (fun c => 0 < c) (fun c => c) (fun c => ln (1 + 1 / (2 * c)) / ln (1 + 1 / c)) 1).
  { intros ε positive. exists (exp (- (1 / ε))). split; [apply exp_pos|].
    intros c c_positive small%ln_increasing; [|lra].
    assert (0 < 1 / c) by (apply Rdiv_lt_0_compat; lra). pose proof (ln_above_1 c c_positive).
    assert (large : ln (1 / c) < ln (1 + 1 / c)) by (apply ln_increasing; lra).
    rewrite ln_quotient, ln_1 in large by lra. rewrite ln_exp in small.
    replace (1 / (2 * c)) with (1 / c / 2) by (field; lra). set (u := 1 / c) in *.
    assert (ln (1 + u / 2) < ln (1 + u)) by (apply ln_increasing; lra).
    destruct (ln_step (1 + u / 2) (1 + u)) as [_ step]; try lra.
    assert ((1 + u - (1 + u / 2)) / (1 + u / 2) <= 1 / 1) by (apply quotients_ordered; lra).
    assert (1 < ε * ln (1 + u)) by (assert (1 / ε * ε = 1) by (field; lra); nra).
    assert (ln (1 + u / 2) / ln (1 + u) * ln (1 + u) = ln (1 + u / 2)) by (field; lra).
    split; apply (Rmult_lt_reg_r (ln (1 + u))); lra. }
  eapply tends_ext with (g := fun c => (1 + 2 * c) / (1 + c) * (ln (1 + 1 / (2 * c)) / ln (1 + 1 / c))).
  - apply tends_mult with (2 := logarithms).
    apply (tends_continuous _ _ (fun c => (1 + 2 * c) / (1 + c))) with (2 := vanishes). reg. lra.
  - cbv beta. lra.
  - intros c positive. pose proof (ln_above_1 c positive). unfold SB_at, FB_at. field. lra.
Qed.

Lemma section_6_other_order_holds : Section_6_other_order.
Proof.
  unfold Section_6_other_order. intros ε positive. split.
  - intros c c_positive.
    destruct (ratio_tends (fun _ c' => c' = c) (fun α _ => 1 - α / (1 + α)) _ (ratio_at_large_α c c_positive) ε)
      as (δ & δ_positive & near); [assumption|].
    assert (0 < 1 / δ) by (apply Rdiv_lt_0_compat; lra). exists (1 / δ). split; [assumption|].
    intros α large. apply near; try lra. assert (1 / δ * δ = 1) by (field; lra).
    assert ((1 - α / (1 + α)) * (1 + α) = 1) by (field; lra). apply (Rmult_lt_reg_r (1 + α)); nra.
  - destruct (limit_ratio_at_small_c ε positive) as (c0 & ? & near). exists c0. split; [assumption|].
    intros c [c_positive small]. specialize (near c c_positive small).
    unfold SB_at, FB_at in near. apply Rabs_def1; lra.
Qed.
