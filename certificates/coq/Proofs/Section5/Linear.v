(** Recursion (7) on any cumulative masses F, and the truncation inequality for it.

    F(0) is not scaled to 1, so `linear F b` is the mass that buyer b trades
    with, for as long as the run stays at threshold 0. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums Section5.Weights Section5.Extremal Section5.Crossing.
Open Scope R_scope.

Fixpoint linear (α β : R) (F : nat -> R) (b : nat) : R :=
  match b with
  | O => 0
  | S c => (1 - 1 / (INR b * (1 + α))) * linear α β F c + β / (INR b * (1 + α)) * F c
  end.

Lemma share_inside α : α > 0 -> 0 < α / (1 + α) < 1.
Proof. intros positive. assert (α / (1 + α) * (1 + α) = α) by (field; lra). nra. Qed.

Lemma linear_scales α β c F F' b : (forall m, F' m = c * F m) -> linear α β F' b = c * linear α β F b.
Proof. intros scaled. induction b as [|b IH]; cbn [linear]; [|rewrite IH, scaled]; ring. Qed.

Section Linear.
Variables (α β : R) (F : nat -> R).
Hypothesis α_nonneg : α >= 0.

Local Notation "'x'" := (linear α β F).

Lemma linear_next b : (1 + α) * INR (S b) * x (S b) = ((1 + α) * INR (S b) - 1) * x b + β * F b.
Proof. pose proof (pos_INR b). cbn [linear]. rewrite S_INR. field. lra. Qed.

(** Summed over b, the recursion says that H(b+1) = 0. *)
Lemma linear_balance b : (1 + α) * INR (S b) * x (S b) = α * sum (S b) x + β * sum (S b) F.
Proof.
  induction b as [|b IH]; rewrite linear_next; [simpl; ring|].
  rewrite (S_INR (S b)). cbn [sum] in *. lra.
Qed.

Lemma linear_total N : (1 + α) * INR (S N) * x (S N) = β * total (α / (1 + α)) N F.
Proof.
  assert (0 <= α / (1 + α)) by (apply Rmult_le_pos; [|left; apply Rinv_0_lt_compat]; lra).
  induction N as [|N IH]; rewrite linear_next.
  - unfold total. simpl. rewrite weight_last by assumption. ring.
  - pose proof (pos_INR N). rewrite total_next, Rmult_plus_distr_l with (r1 := β) by assumption.
    rewrite (Rmult_comm _ (total _ _ _)), <- Rmult_assoc, <- IH, !S_INR. field. lra.
Qed.

(** * Each step moves x part of the way towards β·F *)

Hypothesis β_positive : 0 < β.
Hypothesis F_starts : 0 < F 0%nat.
Hypothesis F_grows : forall m, F m <= F (S m).

Lemma linear_below b : x b <= β * F b /\ (α > 0 -> x b < β * F b).
Proof.
  induction b as [|b [weakly strictly]]; [simpl; nra|].
  assert (step : (1 + α) * INR (S b) * (β * F b - x (S b)) = ((1 + α) * INR (S b) - 1) * (β * F b - x b))
    by (pose proof (linear_next b); lra).
  assert (1 + α <= (1 + α) * INR (S b)) by (rewrite S_INR; pose proof (pos_INR b); nra).
  assert (β * F b <= β * F (S b)) by (apply Rmult_le_compat_l; [lra | apply F_grows]).
  set (c := (1 + α) * INR (S b)) in *. split.
  - assert (0 <= (c - 1) * (β * F b - x b)) by (apply Rmult_le_pos; lra). nra.
  - intros positive. specialize (strictly positive).
    assert (0 < (c - 1) * (β * F b - x b)) by (apply Rmult_lt_0_compat; lra). nra.
Qed.

Lemma linear_rises b : x b <= x (S b) /\ (α > 0 -> x b < x (S b)).
Proof.
  destruct (linear_below b) as [weakly strictly].
  assert (step : (1 + α) * INR (S b) * (x (S b) - x b) = β * F b - x b) by (pose proof (linear_next b); lra).
  assert (0 < (1 + α) * INR (S b)) by (apply Rmult_lt_0_compat; [lra | apply lt_0_INR; lia]).
  set (c := (1 + α) * INR (S b)) in *. split; [|intros positive%strictly]; nra.
Qed.

Lemma linear_nonneg b : 0 <= x b.
Proof. induction b as [|b IH]; [simpl | destruct (linear_rises b)]; lra. Qed.

End Linear.

(** * The truncation inequality *)

(** Every extremal seller has D > 0. Further/GreedyFrontier.v shows that this holds up to β*(α). *)
Definition Below_frontier (α β : R) : Prop := forall N, β * E (α / (1 + α)) N < 1.

Lemma half_below_frontier α : α > 0 -> Below_frontier α (1/2).
Proof. intros inside%share_inside N. pose proof (E_below_two _ inside N). lra. Qed.

(** This is F(0) times the paper's D, for k = N-1. The short seller has the cumulative masses F(m+1). *)
Definition truncation (α β : R) (F : nat -> R) (N : nat) : R :=
  F 0%nat - (1 + α) * (INR (S N) * linear α β F (S N) - INR N * linear α β (fun m => F (S m)) N).

Lemma truncation_deficit α β F N :
  α > 0 -> truncation α β F (S N) = F 0%nat - β * deficit (α / (1 + α)) (S N) F.
Proof.
  intros positive. pose proof (share_inside α positive).
  rewrite deficit_by_totals, Rmult_minus_distr_l, <- !linear_total by lra. unfold truncation. ring.
Qed.

Theorem truncation_positive α β F N : α > 0 -> 0 < β -> Below_frontier α β ->
  0 < F 0%nat -> Crosses_once (α / (1 + α)) F ->
  F 0%nat <= linear α β F (S (S N)) -> 0 < truncation α β F (S N).
Proof.
  intros positive β_positive below start crosses overflow. rewrite truncation_deficit by assumption.
  enough (β * deficit (α / (1 + α)) (S N) F < F 0%nat) by lra. apply deficit_small; auto using share_inside.
  apply Rle_trans with ((INR (S N) + 1) * linear α β F (S (S N))); [pose proof (pos_INR (S N)); nra | right].
  rewrite <- Rmult_assoc, (Rmult_comm β), Rmult_assoc, <- linear_total, (S_INR (S N)) by lra. field. lra.
Qed.
