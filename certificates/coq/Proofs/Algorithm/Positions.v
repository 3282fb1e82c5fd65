(** The greedy run in closed form.

    Every row that the algorithms build is 1, ..., 1, y, 0, ..., so it is a
    position (t, y). And H(b) depends on the earlier rows only through the total
    mass Q that they trade. So a run is a sequence of pairs (position, Q).

    For a seller f, `sum s f` is F(s-1), the mass below the type s. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
Open Scope R_scope.

Definition Position : Type := nat * R.

Definition Proper_position (p : Position) : Prop := 0 <= snd p <= 1.

(** Positions are ordered by their threshold, and then by the probability there. *)
Inductive Before (p p' : Position) : Prop :=
  | before_by_threshold : (fst p < fst p')%nat -> Before p p'
  | before_by_probability : fst p = fst p' -> snd p < snd p' -> Before p p'.

Inductive No_later (p p' : Position) : Prop :=
  | no_later_by_threshold : (fst p < fst p')%nat -> No_later p p'
  | no_later_by_probability : fst p = fst p' -> snd p <= snd p' -> No_later p p'.

(** The sum of w over the row p. With the masses for w it is the traded mass q(p). *)
Definition up_to (w : nat -> R) (p : Position) : R := sum (fst p) w + snd p * w (fst p).

(** The sum S_b = F(0) + ... + F(b-1) is the first best against the buyer value b. *)
Definition surplus (f : nat -> R) (b : nat) : R := sum b (fun m => sum (S m) f).

(** The seller whose types 0 and 1 are merged. Its ratios are r_2, r_3, ... *)
Definition short (f : nat -> R) (s : nat) : R := match s with O => f 0%nat + f 1%nat | _ => f (S s) end.

(** The seller f has the ratios r_1, r_2, ... of the list, and no mass after them. *)
Definition Has_ratios (f : nat -> R) (rs : list (Ratio R)) : Prop :=
  Seller f /\ forall i, ratio_of f (S i) = entry rs i.

Section Run.
Variables (α β : R) (f : nat -> R).

(** This is φ(s) <= φ(s+1), multiplied out so that no mass is a divisor. *)
Definition Regular_masses : Prop :=
  forall s, α * (f (S s) * sum s f - f s * sum (S s) f) <= (1 + α) * f s * f (S s).

(** The coefficient of x(s, b) in H(b). *)
Definition γ (b s : nat) : R := (1 + α) * (INR b - INR s) * f s - α * sum s f.

(** The slack is H(b), if row b is p and the earlier rows trade Q in all. *)
Definition slack (b : nat) (Q : R) (p : Position) : R := up_to (γ b) p - α * Q - β * surplus f b.

(** The threshold s passes the test φ(s) < (1+α)b. *)
Definition Allowed (b s : nat) : Prop := (s < b)%nat /\ (α = 0 \/ γ b s > 0).

(** The search of step b passes over the thresholds from <= s < below. *)
Definition Passes (b : nat) (Q : R) (from below : nat) : Prop :=
  forall s, (from <= s < below)%nat -> Allowed b s /\ slack b Q (s, 1) < 0.

(** Step b cannot copy the row p, and its search stops at the root p'. *)
Record Solves (b : nat) (Q : R) (p p' : Position) : Prop := {
  cannot_copy : slack b Q p < 0;
  passes_over : Passes b Q (fst p) (fst p');
  stops_in_range : (fst p <= fst p' < b)%nat;
  stops_rising : γ b (fst p') > 0;
  root_in_range : 0 < snd p' <= 1;
  is_root : slack b Q p' = 0
}.

(** Step b succeeds, by a copy or by a search. *)
Definition Moves (b : nat) (Q : R) (p p' : Position) : Prop :=
  (slack b Q p >= 0 /\ p' = p) \/ Solves b Q p p'.

(** `Run b p Q`: the steps 1, ..., b succeed, row b is p, and the rows 1, ..., b trade Q in all. *)
Inductive Run : nat -> Position -> R -> Prop :=
  | run_start : Run 0 (0%nat, 0) 0
  | run_step b p Q p' : Run b p Q -> Moves (S b) Q p p' -> Run (S b) p' (Q + up_to f p').

End Run.

Arguments run_step {α β f b p Q p'}.
Arguments cannot_copy {α β f b Q p p'}.
Arguments passes_over {α β f b Q p p'}.
Arguments stops_in_range {α β f b Q p p'}.
Arguments stops_rising {α β f b Q p p'}.
Arguments is_root {α β f b Q p p'}.

(** * The order *)

Lemma before_no_later {p p'} : Before p p' -> No_later p p'.
Proof. intros []; [left | right]; auto with real. Qed.

Lemma no_later_threshold {p p'} : No_later p p' -> (fst p <= fst p')%nat.
Proof. intros []; lia. Qed.

Lemma no_later_refl p : No_later p p.
Proof. right; auto with real. Qed.

Lemma before_irrefl p : ~ Before p p.
Proof. intros []; [lia | lra]. Qed.

Lemma before_trans {p p' p''} : Before p p' -> No_later p' p'' -> Before p p''.
Proof. intros [] []; [left; lia .. | right; [lia | lra]]. Qed.

(** The order is kept when both thresholds move by the same amount. *)
Lemma before_shift {t y t' y'} s s' :
  Before (t, y) (t', y') -> (s + t' = s' + t)%nat -> Before (s, y) (s', y').
Proof. intros [] same; [left | right]; simpl in *; lia || lra. Qed.

Lemma no_later_shift {t y t' y'} s s' :
  No_later (t, y) (t', y') -> (s + t' = s' + t)%nat -> No_later (s, y) (s', y').
Proof. intros [] same; [left | right]; simpl in *; lia || lra. Qed.

(** * Sums over a row *)

Lemma up_to_next w t : up_to w (S t, 0) = up_to w (t, 1).
Proof. unfold up_to; simpl; ring. Qed.

(** A sum over a row grows with the position, if the terms in between are not negative. *)
Lemma up_to_grows w p p' : Proper_position p -> Proper_position p' -> No_later p p' ->
  (forall s, (fst p <= s <= fst p')%nat -> 0 <= w s) -> up_to w p <= up_to w p'.
Proof.
  destruct p as [t y], p' as [t' y']. unfold Proper_position, up_to.
  intros proper proper' [earlier | same smaller] positive; simpl in *; subst.
  - replace t' with (S t + (t' - S t))%nat at 1 by lia. rewrite sum_split. cbn [sum].
    assert (0 <= sum (t' - S t) (fun i => w (S t + i)%nat))
      by (apply sum_nonneg; intros; apply positive; lia).
    assert (0 <= (1 - y) * w t) by (apply Rmult_le_pos; [lra | apply positive; lia]).
    assert (0 <= y' * w t') by (apply Rmult_le_pos; [lra | apply positive; lia]).
    lra.
  - assert (0 <= (y' - y) * w t') by (apply Rmult_le_pos; [lra | apply positive; lia]). lra.
Qed.

Lemma up_to_below w p t : Proper_position p -> (fst p < t)%nat ->
  (forall s, (s < t)%nat -> 0 <= w s) -> up_to w p <= up_to w (t, 0).
Proof.
  intros [_ proper] below positive.
  pose proof (sum_grows _ _ w below positive). pose proof (positive _ below).
  unfold up_to. simpl in *. nra.
Qed.

(** * Masses *)

Lemma surplus_by_types f b : surplus f b = sum b (fun s => (INR b - INR s) * f s).
Proof.
  unfold surplus. induction b as [|b IH]; [reflexivity|]. cbn [sum] in *. rewrite IH, S_INR.
  rewrite (sum_ext b (fun s => (INR b + 1 - INR s) * f s) (fun s => (INR b - INR s) * f s + f s)), sum_plus;
    intros; ring.
Qed.

Lemma mass_nonneg f s : Seller f -> 0 <= f s.
Proof. intros [_ masses]. apply Rge_le, masses. Qed.

Lemma mass_below_nonneg f s : Seller f -> 0 <= sum s f.
Proof. intros seller. apply sum_nonneg. auto using mass_nonneg. Qed.

Lemma mass_below_pos f s : Seller f -> 0 < sum (S s) f.
Proof.
  intros seller. apply Rlt_le_trans with (sum 1 f); [destruct seller; simpl; lra|].
  apply sum_grows; [lia | auto using mass_nonneg].
Qed.

Lemma traded_grows f p p' :
  Seller f -> Proper_position p -> Proper_position p' -> No_later p p' -> up_to f p <= up_to f p'.
Proof. intros. apply up_to_grows; auto using mass_nonneg. Qed.

Lemma short_mass_below f s : sum (S s) (short f) = sum (S (S s)) f.
Proof. induction s; simpl in *; lra. Qed.

Lemma short_seller f : Seller f -> Seller (short f).
Proof. intros [first masses]. pose proof (masses 1%nat). split; [|intros [|s]]; simpl; auto; lra. Qed.

(** * The slack of one row, from one buyer value to the next *)

Lemma γ_next α f b s : γ α f (S b) s = γ α f b s + (1 + α) * f s.
Proof. unfold γ. rewrite S_INR. ring. Qed.

Lemma slack_next α β f b Q p :
  slack α β f (S b) (Q + up_to f p) p = slack α β f b Q p + up_to f p - β * sum (S b) f.
Proof.
  unfold slack, up_to, surplus.
  rewrite (sum_ext _ _ _ (fun s _ => γ_next α f b s)), sum_plus, sum_scale, γ_next. cbn [sum]. ring.
Qed.
