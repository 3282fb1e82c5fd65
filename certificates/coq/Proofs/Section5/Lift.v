(** A row of the short seller, as a row of the long one.

    The short seller merges the types 0 and 1. A row of it that trades more than
    f(0) is also a row of the long seller, and gains at least f(0) more there. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums Algorithm.Positions.
Open Scope R_scope.

(** The row of the long seller that trades the same mass as the short seller's row p. *)
Definition lift (f : nat -> R) (p : Position) : Position :=
  match p with
  | (O, y) => (1%nat, (y * (f 0%nat + f 1%nat) - f 0%nat) / f 1%nat)
  | (t, y) => (S t, y)
  end.

Lemma lift_threshold f p : fst (lift f p) = S (fst p).
Proof. now destruct p as [[|t] y]. Qed.

Section Lift.
Variables (α β : R) (f : nat -> R).
Hypothesis α_positive : α > 0.
Hypothesis seller : Seller f.

Let first_mass : 0 < f 0%nat := proj1 seller.

Record Liftable (p : Position) : Prop := {
  is_proper : Proper_position p;
  trades_past_first : f 0%nat < up_to (short f) p
}.

Lemma second_mass y : Liftable (0%nat, y) -> 0 < f 1%nat.
Proof.
  intros []. unfold Proper_position, up_to in *. simpl in *. pose proof (mass_nonneg f 1 seller). nra.
Qed.

Lemma lift_trades p : Liftable p -> up_to f (lift f p) = up_to (short f) p.
Proof.
  destruct p as [[|t] y]; unfold up_to; cbn [lift fst snd].
  - intros ?%second_mass. simpl. field. lra.
  - now rewrite short_mass_below.
Qed.

Lemma lift_proper p : Liftable p -> Proper_position (lift f p).
Proof.
  intros liftable. destruct p as [[|t] y]; [|apply liftable].
  pose proof (second_mass y liftable). pose proof (lift_trades _ liftable) as same.
  destruct liftable as [proper past]. revert proper past same. unfold Proper_position, up_to. simpl.
  generalize ((y * (f 0%nat + f 1%nat) - f 0%nat) / f 1%nat). intros. nra.
Qed.

Lemma before_trades_less p p' :
  Proper_position p -> Liftable p' -> Before p (lift f p') -> up_to f p <= up_to (short f) p'.
Proof.
  intros proper liftable before. rewrite <- lift_trades by assumption.
  apply traded_grows; auto using lift_proper, before_no_later.
Qed.

Lemma lift_monotone p p' : Liftable p -> No_later p p' -> No_later (lift f p) (lift f p').
Proof.
  intros liftable [later | same larger]; [left | right]; rewrite ?lift_threshold; try lia.
  destruct p as [t y], p' as [t' y']. cbn [fst snd] in *. subst t'.
  destruct t; [apply second_mass in liftable | exact larger].
  apply Rmult_le_compat_r; [left; now apply Rinv_0_lt_compat | nra].
Qed.

Lemma lift_gains b p : Liftable p -> up_to (γ α (short f) b) p + f 0%nat <= up_to (γ α f (S b)) (lift f p).
Proof.
  assert (later : forall s, γ α (short f) b (S s) = γ α f (S b) (S (S s))).
  { intros s. unfold γ. rewrite short_mass_below, !S_INR. simpl. ring. }
  intros liftable. destruct p as [[|t] y].
  - (* The gains differ by (1+α)·f(0) - α·f(0)·y', for the lifted row (1, y'). *)
    pose proof (second_mass y liftable). destruct (lift_proper _ liftable) as [_ at_most_one].
    set (extra := α * f 0%nat * (1 - snd (lift f (0%nat, y)))).
    assert (up_to (γ α f (S b)) (lift f (0%nat, y))
            = up_to (γ α (short f) b) (0%nat, y) + f 0%nat + extra) as ->.
    { unfold extra, up_to, γ. cbn [lift fst snd sum short]. rewrite !S_INR. simpl. field. lra. }
    enough (0 <= extra) by lra. apply Rmult_le_pos; nra.
  - right. unfold up_to. cbn [lift fst snd]. rewrite !sum_first, later, (sum_ext _ _ _ (fun s _ => later s)).
    enough (γ α (short f) b 0 + f 0%nat = γ α f (S b) 0 + γ α f (S b) 1) by lra.
    unfold γ. rewrite !S_INR. simpl. ring.
Qed.

(** If the long run has traded Q in all and the short run Q', lifting a row adds at least
    this much to its slack. *)
Definition lead (Q Q' : R) : R := (1 - β) * f 0%nat - α * (Q - Q').

Lemma lift_slack b Q Q' p : Liftable p ->
  slack α β (short f) b Q' p + lead Q Q' <= slack α β f (S b) Q (lift f p).
Proof.
  intros gains%(lift_gains b).
  assert (owed : surplus f (S b) = f 0%nat + surplus (short f) b).
  { unfold surplus. rewrite sum_first, (sum_ext _ _ _ (fun m _ => short_mass_below f m)). simpl. ring. }
  unfold slack, lead. rewrite owed. lra.
Qed.

End Lift.
