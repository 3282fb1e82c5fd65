(** The frontier β*(α) exists, is unique, and lies between the bounds of Lemma 5.5.

    For α > 0 it is the reciprocal of that lemma's limit. At α = 0 it is Γ(2)/Γ(1)², which is 1. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Further.
From ExactCheck.Proofs Require Import Section5.Weights Section5.Extremal Section5.Linear.
From ExactCheck.Proofs.Further Require Import Limits Gamma Beta Deficits.
Open Scope R_scope.

Lemma frontier_exists : forall α, α >= 0 -> exists β, Frontier α β.
Proof.
  intros α nonneg. destruct gamma_exists as [Γ formula]. eexists. exists (Γ (1 / (1 + α))), (Γ (2 / (1 + α))).
  repeat split; apply formula, Rdiv_lt_0_compat; lra.
Qed.

Lemma frontier_unique : forall α β β', Frontier α β -> Frontier α β' -> β = β'.
Proof.
  intros α β β' (g & h & single & double & ->) (g' & h' & single' & double' & ->).
  now rewrite (UL_sequence _ _ _ single single'), (UL_sequence _ _ _ double double').
Qed.

Lemma frontier_at_zero : Frontier 0 1.
Proof.
  assert (decays : forall n, decay 1 n = 1 / (INR n + 1) /\ decay 2 n = 2 / ((INR n + 1) * (INR n + 2))).
  { induction n as [|n [one two]]; [simpl; lra|]. pose proof (pos_INR n).
    cbn [decay]. rewrite one, two, S_INR. split; field; lra. }
  assert (near_one : forall c, Un_cv (fun n => 1 - c * / (INR n + 1)) 1).
  { intros c. replace 1 with (1 - c * 0) at 1 by ring.
    apply CV_minus, CV_mult; [apply limit_const .. | exact reciprocals_vanish]. }
  assert (one : Un_cv (gauss 1) 1).
  { apply limit_shift, limit_ext with (2 := proj2 (limit_shift _ _) (near_one 1)). intros n.
    pose proof (pos_INR n). rewrite gauss_by_decay, Rpower_1, (proj1 (decays _)); rewrite ?S_INR; try lra.
    field. lra. }
  exists 1, (1 * 1). replace (1 / (1 + 0)) with 1 by lra. replace (2 / (1 + 0)) with 2 by lra.
  split; [assumption | split; [|lra]].
  apply limit_shift, limit_ext with (fun n => (1 - 1 * / (INR (S n) + 1)) * (1 - 2 * / (INR (S (S n)) + 1))).
  - intros n. pose proof (pos_INR n). rewrite gauss_by_decay, (proj2 (decays _)) by lra.
    replace (Rpower (INR (S n)) 2) with (Rpower (INR (S n)) (1 + 1)) by (f_equal; lra).
    rewrite Rpower_plus, Rpower_1; rewrite !S_INR; [field|]; lra.
  - apply CV_mult; [exact (proj2 (limit_shift _ _) (near_one 1))|].
    exact (proj2 (limit_shift _ _) (proj2 (limit_shift _ _) (near_one 2))).
Qed.

(** For α > 0 the frontier is the reciprocal of the limit of Lemma 5.5. *)
Lemma frontier_by_limit α β : α > 0 -> Frontier α β -> exists limit, β * limit = 1 /\
  Un_cv (fun n => G α (constant_φ α 1 n) (n + 1)) limit /\ limit <= 2 - 2 / (2 + α) ^ 2.
Proof.
  intros positive (g & h & single & double & ->).
  assert (gamma_positive : forall x l, 0 < x -> Un_cv (gauss x) l -> l > 0).
  { intros x l x_positive converges. destruct (gauss_converges x x_positive) as (l' & converges' & ?).
    now rewrite (UL_sequence _ _ _ converges converges'). }
  assert (g > 0) by (apply gamma_positive with (2 := single), Rdiv_lt_0_compat; lra).
  assert (h > 0) by (apply gamma_positive with (2 := double), Rdiv_lt_0_compat; lra).
  destruct (limit_by_gamma α g h) as (converges & _ & high); try assumption.
  exists (1 / (1 + α) * (g ^ 2 / h)). split; [field; lra | now split].
Qed.

Lemma frontier_bounds : forall α β, α >= 0 -> Frontier α β -> 1 / (2 - 2 / (2 + α) ^ 2) <= β <= 1.
Proof.
  intros α β [positive | ->] frontier; [|rewrite (frontier_unique _ _ _ frontier frontier_at_zero); lra].
  destruct (frontier_by_limit α β positive frontier) as (limit & reciprocal & converges & high).
  pose proof (E_below_limit α limit 0 positive converges) as low.
  rewrite E_start in low by now apply share_inside.
  split; [|nra]. replace β with (1 / limit) by (rewrite <- reciprocal; field; lra).
  apply quotients_ordered; lra.
Qed.
