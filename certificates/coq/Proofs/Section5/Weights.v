(** The weights with which K and D depend on the cumulative masses F.

    Throughout a = α/(1+α). For a run of N+1 steps, K will be a multiple of `total`,
    and F(0)·D will be F(0) less β times `deficit`. Both are linear in F. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Program.
From ExactCheck.Proofs Require Import Sums.
Open Scope R_scope.

Section Weights.
Variable a : R.

(** The product of j/(j+a) over 1 <= j <= m. *)
Fixpoint decay (m : nat) : R :=
  match m with O => 1 | S k => decay k * ((INR k + 1) / (INR k + 1 + a)) end.

(** The product of 1 + a/j over m < j <= N. *)
Definition weight (N m : nat) : R := decay m / decay N.

(** The short run gives F(m) the long run's weight times 1 + ρ. *)
Definition ρ (N m : nat) : R := a * (INR N - INR m) / (INR m * (INR N + a)).

Definition total (N : nat) (F : nat -> R) : R := sum (S N) (fun m => weight N m * F m).

Definition deficit (N : nat) (F : nat -> R) : R :=
  weight N 0 * F 0%nat - sum N (fun i => ρ N (S i) * (weight N (S i) * F (S i))).

Hypothesis a_nonneg : 0 <= a.

Lemma decay_positive m : 0 < decay m.
Proof.
  induction m as [|m IH]; simpl; [lra|]. pose proof (pos_INR m).
  apply Rmult_lt_0_compat, Rdiv_lt_0_compat; lra.
Qed.

Lemma weight_positive N m : 0 < weight N m.
Proof. apply Rdiv_lt_0_compat; apply decay_positive. Qed.

Lemma weight_last N : weight N N = 1.
Proof. pose proof (decay_positive N). unfold weight. field. lra. Qed.

Lemma weight_next N m : weight N (S m) = weight N m * ((INR m + 1) / (INR m + 1 + a)).
Proof. unfold weight, Rdiv. simpl. unfold Rdiv. ring. Qed.

Lemma weight_longer N m : weight (S N) m = (INR N + 1 + a) / (INR N + 1) * weight N m.
Proof. pose proof (decay_positive N). pose proof (pos_INR N). unfold weight. simpl. field. lra. Qed.

(** The short run meets F(m+1) one step earlier, and so weighs it more. *)
Lemma weight_shorter N m : weight N m = (1 + ρ (S N) (S m)) * weight (S N) (S m).
Proof.
  pose proof (pos_INR N). pose proof (pos_INR m).
  rewrite weight_next, weight_longer. unfold ρ. rewrite !S_INR. field. lra.
Qed.

Lemma ρ_last N : ρ N N = 0.
Proof. unfold ρ, Rdiv. ring. Qed.

Lemma ρ_nonneg N m : (1 <= m <= N)%nat -> 0 <= ρ N m.
Proof.
  intros [first%le_INR last%le_INR]. simpl in first.
  apply Rmult_le_pos; [apply Rmult_le_pos | left; apply Rinv_0_lt_compat, Rmult_lt_0_compat]; lra.
Qed.

Lemma ρ_falls N m : (1 <= m <= N)%nat -> ρ N (S m) <= ρ N m.
Proof.
  intros [first%le_INR last%le_INR]. simpl in first.
  assert (drop : ρ N m - ρ N (S m) = a * INR N * / (INR m * (INR m + 1) * (INR N + a))).
  { unfold ρ. rewrite S_INR. field. lra. }
  enough (0 <= ρ N m - ρ N (S m)) by lra. rewrite drop.
  apply Rmult_le_pos; [nra | left; apply Rinv_0_lt_compat; repeat apply Rmult_lt_0_compat; lra].
Qed.

Lemma total_next N F : total (S N) F = (INR N + 1 + a) / (INR N + 1) * total N F + F (S N).
Proof.
  unfold total. change (sum (S (S N)) ?term) with (sum (S N) term + term (S N)). cbv beta.
  rewrite weight_last, <- sum_scale. f_equal; [|ring].
  apply sum_ext. intros m _. rewrite weight_longer. ring.
Qed.

Lemma total_monotone N F F' : (forall m, (m <= N)%nat -> F m <= F' m) -> total N F <= total N F'.
Proof.
  intros below. apply sum_le. intros m inside.
  apply Rmult_le_compat_l; [left; apply weight_positive | apply below; lia].
Qed.

(** The deficit is the long run's total less the short run's. *)
Lemma deficit_by_totals N F : deficit (S N) F = total (S N) F - total N (fun m => F (S m)).
Proof.
  unfold total, deficit. rewrite (sum_first (S N)).
  rewrite (sum_ext (S N) (fun m => weight N m * F (S m))
             (fun i => weight (S N) (S i) * F (S i) + ρ (S N) (S i) * (weight (S N) (S i) * F (S i))))
    by (intros; rewrite weight_shorter; ring).
  rewrite sum_plus. ring.
Qed.

(** F(N) has no weight in the deficit, so the hypothesis leaves it out. *)
Lemma deficit_falls_with_F N F F' :
  F 0%nat = F' 0%nat -> (forall m, (m < N)%nat -> F m <= F' m) -> deficit N F' <= deficit N F.
Proof.
  intros start below. unfold deficit. rewrite start.
  apply Rplus_le_compat_l, Ropp_le_contravar, sum_le. intros i inside.
  destruct (Nat.eq_dec (S i) N) as [->|earlier]; [rewrite ρ_last; lra|].
  apply Rmult_le_compat_l; [apply ρ_nonneg; lia|].
  apply Rmult_le_compat_l; [left; apply weight_positive | apply below; lia].
Qed.

End Weights.
