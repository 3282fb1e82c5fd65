(** SB/FB is the closed form over FB, so their limits give its limit.

    We write a for α/(1+α) and k for a·c. The tail at u is then (k/(k+u))^a. With q = (k+y)/(k+1), the gap's
    equation is 2y = q^a, and the power in the closed form is q^(1-a). *)

From Coq Require Import Reals Lra Psatz.
From ExactCheck.Statements Require Import Market Integration Section6.
From ExactCheck.Proofs Require Import Section5.Linear Integration.Implementation.
From ExactCheck.Proofs.Section6 Require Import Gap SecondBest FirstBest Tends.
Open Scope R_scope.

(** A member of Section 6's family, with its gap. *)
Record Member := {
  α_of : R;
  c_of : R;
  y_of : R;
  ES_of : Expectation;
  EB_of : Expectation;
  α_of_positive : α_of > 0;
  c_of_positive : c_of > 0;
  gap_of : Gap α_of c_of y_of;
  priors_of : Section_6_priors α_of c_of ES_of EB_of
}.

Definition a_of (x : Member) : R := α_of x / (1 + α_of x).
Definition k_of (x : Member) : R := a_of x * c_of x.
Definition q_of (x : Member) : R := (k_of x + y_of x) / (k_of x + 1).
Definition tail_of (x : Member) : R -> R := tail (α_of x) (c_of x).
Definition SB_of (x : Member) : R := closed_form (α_of x) (c_of x) (y_of x).
Definition FB_of (x : Member) : R := FB (ES_of x) (EB_of x).

Section Member.
Variable x : Member.
Local Notation "'α'" := (α_of x).
Local Notation "'a'" := (a_of x).
Local Notation "'k'" := (k_of x).
Local Notation "'q'" := (q_of x).

Lemma member_bounds : α > 0 /\ 0 < a < 1 /\ 0 < k < c_of x /\ 0 < y_of x < 1/2 /\ 0 < q < 1.
Proof.
  pose proof (α_of_positive x). pose proof (c_of_positive x). destruct (gap_of x) as [? _].
  assert (0 < a < 1) by now apply share_inside. assert (0 < k < c_of x) by (unfold k_of; nra).
  assert (q * (k + 1) = k + y_of x) by (unfold q_of; field; lra). repeat split; nra.
Qed.

Lemma tail_by_k u : 0 <= u -> tail_of x u = Rpower (k / (k + u)) a.
Proof.
  intros. pose proof (α_of_positive x). pose proof (c_of_positive x).
  unfold tail_of, tail, k_of, a_of. f_equal. field. split; nra.
Qed.

Lemma tail_by_atom u : 0 <= u -> tail_of x u = tail_of x 1 * Rpower ((k + 1) / (k + u)) a.
Proof.
  intros. pose proof member_bounds.
  rewrite !tail_by_k, Rpower_mult_distr by (try apply Rdiv_lt_0_compat; lra). f_equal. field. lra.
Qed.

Lemma gap_by_q : 2 * y_of x = Rpower q a.
Proof.
  pose proof member_bounds. destruct (gap_of x) as [_ balanced]. fold (tail_of x) in balanced.
  apply (Rmult_eq_reg_r (tail_of x (y_of x))); [|apply Rgt_not_eq, exp_pos].
  rewrite balanced, !tail_by_k, Rpower_mult_distr by (try apply Rdiv_lt_0_compat; lra).
  f_equal. unfold q_of. field. lra.
Qed.

Lemma closed_form_by_q : SB_of x = 2 * (k + 1) * tail_of x 1 ^ 2 * ((1 - Rpower q (1 - a)) / (1 - a)).
Proof.
  pose proof (α_of_positive x). unfold SB_of, closed_form. rewrite gap_by_q, Rpower_mult.
  replace (a * (1 / α)) with (1 - a) by (unfold a_of; field; lra).
  unfold tail_of, k_of. generalize (Rpower q (1 - a)). intros. unfold a_of. field. lra.
Qed.

End Member.

Lemma second_best_is x (I : Integration (ES_of x) (EB_of x)) :
  SB_is I Strongly_balanced (SB_of x) /\ SB_is I Weakly_balanced (SB_of x).
Proof. exact (second_best_is_closed_form (α_of_positive x) (c_of_positive x) (gap_of x) I (priors_of x)). Qed.

Lemma ratio_tends (among : R -> R -> Prop) (size : R -> R -> R) r :
  Tends (fun x => among (α_of x) (c_of x)) (fun x => size (α_of x) (c_of x)) (fun x => SB_of x / FB_of x) r ->
  forall ε, ε > 0 -> exists δ, δ > 0 /\
  forall α c, α > 0 -> c > 0 -> among α c -> size α c < δ -> Ratio_near α c r ε.
Proof.
  intros tends ε (δ & positive & near)%tends. exists δ. split; [assumption|].
  intros α c α_positive c_positive member small ES EB I priors. split; [now apply (first_best_positive α c)|].
  destruct (gap_exists α c α_positive c_positive) as (y & gap & _).
  set (x := Build_Member α c y ES EB α_positive c_positive gap priors).
  exists (SB_of x). destruct (second_best_is x I). do 2 (split; [assumption|]).
  specialize (near x member small). change (FB ES EB) with (FB_of x). apply Rabs_def1; lra.
Qed.
