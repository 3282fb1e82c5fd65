(** As c falls to 0, SB/FB tends to the frontier. Theorem 6.2 follows.

    We measure both in units of (1+α)·P², where P is the atom. SB is then 1 + 2k - k/y, which tends to 1.
    And tail(t)/P is near t^(-a), so FB's Riemann sums are near those of Euler's integral: the lower ones
    when the cells are much wider than k, and the upper ones when they are narrower. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program Further Section6.
From ExactCheck.Proofs Require Import Sums Section5.Linear Section5.ConstantPhi.
From ExactCheck.Proofs.Further Require Import Limits Beta BetaStar.
From ExactCheck.Proofs.Section6 Require Import FirstBest Tends Euler Ratio.
Open Scope R_scope.

Definition unit_of (x : Member) : R := tail_of x 1 ^ 2 / (1 - a_of x).

Section Member.
Variable x : Member.
Local Notation "'a'" := (a_of x).
Local Notation "'k'" := (k_of x).
Local Notation "'y'" := (y_of x).
Local Notation "'atom'" := (tail_of x 1).

Let bounds := member_bounds x.
Let atom_positive : 0 < atom := exp_pos _.

Lemma unit_positive : 0 < unit_of x.
Proof. apply Rdiv_lt_0_compat; [now apply pow_lt | lra]. Qed.

Lemma second_best_in_units : SB_of x / unit_of x = 1 + 2 * k - k / y.
Proof.
  rewrite closed_form_by_q. unfold Rminus at 2. rewrite Rpower_plus, Rpower_Ropp, Rpower_1, <- gap_by_q by lra.
  unfold unit_of, q_of. field. lra.
Qed.

(** The gap is at least half the atom. *)
Lemma k_by_gap : k / y <= 2 * (k + 1) * Rpower (k / (k + 1)) (1 - a).
Proof.
  assert (0 < k / (k + 1)) by (apply Rdiv_lt_0_compat; lra).
  assert (atom <= 2 * y).
  { rewrite gap_by_q, tail_by_k by lra. apply Rle_Rpower_l; [|split; [|apply quotients_ordered]]; nra. }
  unfold Rminus. rewrite Rpower_plus, Rpower_Ropp, Rpower_1, <- tail_by_k by lra.
  apply Rle_trans with (2 * k / atom); [apply quotients_ordered; nra | right; field; lra].
Qed.

Section Cells.
Variable n : nat.
Let h := / (INR n + 1).

Let whole : INR (S n) * h = 1.
Proof. pose proof (pos_INR n). rewrite S_INR. unfold h. field. lra. Qed.

Let mirrored m : (m < S n)%nat ->
  1 - INR m * h = (INR (n - m) + 1) * h /\ 1 - (INR m + 1) * h = INR (n - m) * h.
Proof. intros. pose proof whole as one. rewrite S_INR in one. rewrite minus_INR by lia. lra. Qed.

Let scaled_sum s : (1 - a) * euler_sum a n * (s * s) * unit_of x =
  sum (S n) (fun m => s * atom * height a n (n - m) * (s * atom * height a n m) * h).
Proof.
  rewrite (sum_ext _ _ (fun m => s * s * atom * atom * h * (height a n (n - m) * height a n m))), sum_scale
    by (intros; ring).
  pose proof (pos_INR n). unfold euler_sum, unit_of, h. field. lra.
Qed.

Lemma first_best_above : (1 - a) * euler_sum a n * (1 / (1 + k * (INR n + 1)) * (1 / (1 + k * (INR n + 1))))
                         <= FB_of x / unit_of x.
Proof.
  pose proof (pos_INR n). pose proof unit_positive. set (s := 1 + k * (INR n + 1)).
  assert (large : 1 <= s) by (unfold s; nra).
  assert (tails : forall m, 0 <= 1 / s * atom * height a n m <= tail_of x ((INR m + 1) * h)).
  { intros m. pose proof (pos_INR m). assert (0 < h) by (apply Rinv_0_lt_compat; lra).
    assert (factor : 0 < 1 / s * atom) by (apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat|]; lra).
    split; [left; apply Rmult_lt_0_compat, exp_pos; lra|]. rewrite (tail_by_atom x (_ * h)) by nra.
    replace (atom * Rpower _ _) with (1 / s * atom * (s * Rpower ((k + 1) / (k + (INR m + 1) * h)) a)) by (field; lra).
    apply Rmult_le_compat_l, power_scaled; try lra. split; [apply Rdiv_lt_0_compat; lra|].
    replace (s * _) with ((INR n + 1) * (s * (k + 1)) / (s + INR m)) by (unfold s, h; field; split; nra).
    apply quotients_ordered; try lra. rewrite Rmult_assoc. apply Rmult_le_compat_l; [lra|].
    assert (s <= s * (k + 1)) by nra. nra. }
  apply (Rmult_le_reg_r (unit_of x)); [assumption|]. rewrite scaled_sum.
  replace (FB_of x / _ * _) with (FB_of x) by (field; lra).
  apply Rle_trans with (2 := proj1 (first_best_between _ _ _ _ (priors_of x) _ _ whole)), sum_le. intros m inside.
  rewrite (proj1 (mirrored m inside)). apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra|].
  apply Rmult_le_compat; apply tails.
Qed.

Lemma first_best_below : 1 <= k * (INR n + 1) -> FB_of x / unit_of x <= (1 - a) * euler_sum a n * ((1 + k) * (1 + k)).
Proof.
  intros narrow. pose proof (pos_INR n). pose proof unit_positive.
  assert (0 < h) by (apply Rinv_0_lt_compat; lra).
  assert (tails : forall m, 0 <= tail_of x (INR m * h) <= (1 + k) * atom * height a n m).
  { intros m. pose proof (pos_INR m). split; [left; apply exp_pos|].
    rewrite (tail_by_atom x (_ * h)), (Rmult_comm (1 + k)), Rmult_assoc by nra.
    apply Rmult_le_compat_l, power_scaled; try lra. split; [apply Rdiv_lt_0_compat; nra|].
    replace ((k + 1) / _) with ((1 + k) * ((INR n + 1) / (k * (INR n + 1) + INR m))) by (unfold h; field; lra).
    apply Rmult_le_compat_l, quotients_ordered, Rmult_le_compat_l; lra. }
  apply (Rmult_le_reg_r (unit_of x)); [assumption|]. rewrite scaled_sum.
  replace (FB_of x / _ * _) with (FB_of x) by (field; lra).
  apply Rle_trans with (1 := proj2 (first_best_between _ _ _ _ (priors_of x) _ _ whole)), sum_le. intros m inside.
  rewrite (proj2 (mirrored m inside)). apply Rmult_le_compat_r; [lra|]. apply Rmult_le_compat; apply tails.
Qed.

End Cells.

Lemma first_best_below_limit l :
  Un_cv (fun n => (1 - a) * euler_sum a n) l -> FB_of x / unit_of x <= l * ((1 + k) * (1 + k)).
Proof.
  intros converges. destruct (multiple_above k 1) as [N large]; [lra|].
  apply Rle_cv_lim with (2 := limit_const _) (3 := CV_mult _ _ _ _ (CV_shift' _ N _ converges) (limit_const _)).
  intros n. apply first_best_below. rewrite plus_INR. pose proof (pos_INR n). nra.
Qed.

End Member.

Section SmallC.
Variable α : R.
Hypothesis α_positive : α > 0.
Local Notation "'a'" := (α / (1 + α)).
Local Notation "'among'" := (fun x => α_of x = α).

Let k_vanishes : Tends among c_of k_of 0.
Proof. intros ε positive. exists ε. split; [assumption|]. intros x _. pose proof (member_bounds x). lra. Qed.

Lemma second_best_at_small_c : Tends among c_of (fun x => SB_of x / unit_of x) 1.
Proof.
  pose proof (share_inside α α_positive).
  assert (Tends among c_of (fun x => Rpower (k_of x / (k_of x + 1)) (1 - a)) 0).
  { apply tends_power_0; [lra | intros x _; pose proof (member_bounds x); apply Rdiv_lt_0_compat; lra |].
    eapply tends_ext; [| | reflexivity]; [termwise|]; lra. }
  eapply (tends_between _ _ (fun x => 1 - 2 * (k_of x + 1) * Rpower (k_of x / (k_of x + 1)) (1 - a))
                            (fun x => 1 + 2 * k_of x)); [termwise | termwise | ring | ring |].
  intros x <-. rewrite second_best_in_units. pose proof (member_bounds x). pose proof (k_by_gap x).
  assert (0 < k_of x / y_of x) by (apply Rdiv_lt_0_compat; lra). fold (a_of x). lra.
Qed.

Lemma first_best_at_small_c l : Un_cv (extremal a) l -> Tends among c_of (fun x => FB_of x / unit_of x) l.
Proof.
  intros converges%euler_sum_converges ε positive; [|now apply share_inside]. assert (half : ε / 2 > 0) by lra.
  destruct (converges _ half) as [n near]. specialize (near n (le_n n)). apply Rabs_def2 in near.
  eassert (low : Tends among c_of (fun x => (1 - a) * euler_sum a n *
                   (1 / (1 + k_of x * (INR n + 1)) * (1 / (1 + k_of x * (INR n + 1))))) _) by (termwise; lra).
  eassert (high : Tends among c_of (fun x => l * ((1 + k_of x) * (1 + k_of x))) _) by termwise.
  rewrite Rmult_0_l in low. apply (eventually_both _ _ _ _ _ (low _ half) (high _ half)). clear low high.
  intros x <-. fold (a_of x) in *. pose proof (first_best_above x n).
  pose proof (first_best_below_limit x l converges). lra.
Qed.

Lemma ratio_at_small_c β : Frontier α β -> Tends among c_of (fun x => SB_of x / FB_of x) β.
Proof.
  intros (l & reciprocal & converges & _)%frontier_by_limit; [|assumption].
  assert (nonzero : l <> 0) by (intros ->; lra).
  apply tends_ext with (fun x => SB_of x / unit_of x / (FB_of x / unit_of x)) (1 / l).
  - apply tends_div; [apply second_best_at_small_c | apply first_best_at_small_c | assumption].
    apply limit_ext with (2 := converges). intros n. now rewrite constant_φ_G.
  - rewrite <- reciprocal. now field.
  - intros x _. pose proof (unit_positive x). pose proof (first_best_positive _ _ _ _ (priors_of x)).
    unfold FB_of. field. lra.
Qed.

End SmallC.

Lemma frontier_near_half α β : α > 0 -> Frontier α β -> 1/2 <= β <= 1/2 + 1 / (1 + α).
Proof.
  intros positive frontier. destruct (frontier_bounds α β) as [_ at_most_1]; [lra | assumption |].
  destruct (frontier_by_limit α β positive frontier) as (l & reciprocal & converges & _).
  destruct lemma_5_5_holds as (_ & Γ & _ & limits & _). destruct (limits α positive) as (converges' & bounds).
  rewrite <- (UL_sequence _ _ _ converges converges') in bounds.
  assert (0 < 2 / (2 + α) ^ 2) by (apply Rdiv_lt_0_compat; nra).
  assert (0 < 1 / (1 + α) < 1) by (assert (1 / (1 + α) * (1 + α) = 1) by (field; lra); nra).
  assert (0 < β) by nra. split; nra.
Qed.

Lemma section_6_limit_holds : Section_6_limit.
Proof.
  intros α β α_positive frontier ε positive.
  destruct (ratio_tends (fun α' _ => α' = α) (fun _ c => c) β (ratio_at_small_c α α_positive β frontier) ε positive)
    as (c0 & ? & near).
  exists c0. split; [assumption|]. intros c []. now apply near.
Qed.

Lemma theorem_6_2_by_section_6_holds : Theorem_6_2_by_section_6.
Proof.
  intros ε positive. assert (0 < 2 / ε) by (apply Rdiv_lt_0_compat; lra). exists (2 / ε). split; [assumption|].
  intros α large. destruct (frontier_exists α) as [β frontier]; [lra|].
  assert (1 / (1 + α) <= ε / 2).
  { apply quotients_ordered; try lra. assert (2 / ε * ε = 2) by (field; lra). nra. }
  pose proof (frontier_near_half α β ltac:(lra) frontier).
  destruct (section_6_limit_holds α β ltac:(lra) frontier (ε / 2)) as (c0 & ? & near); [lra|].
  exists c0. split; [assumption|]. intros c small ES EB I priors.
  destruct (near c small ES EB I priors) as (gains & sb & strong & weak & ?%Rabs_def2).
  split; [assumption|]. exists sb. do 2 (split; [assumption|]). apply Rabs_def1; lra.
Qed.
