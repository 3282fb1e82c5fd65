(** The greedy run and recursion (7): they agree at threshold 0, and beyond it
    the run trades at least as much as the recursion. *)

From Coq Require Import Arith Reals Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums Algorithm.Positions Algorithm.Steps Algorithm.Least.
From ExactCheck.Proofs.Section5 Require Import Crossing Linear.
Open Scope R_scope.

Definition cumulative (f : nat -> R) (m : nat) : R := sum (S m) f.

Lemma cumulative_start f : cumulative f 0 = f 0%nat.
Proof. unfold cumulative. simpl. ring. Qed.

Lemma cumulative_grows f : Seller f -> forall m, cumulative f m <= cumulative f (S m).
Proof. intros seller m. apply sum_grows; auto using mass_nonneg. Qed.

Lemma regular_crosses_once α f :
  α > 0 -> Seller f -> Regular_masses α f -> Crosses_once (α / (1 + α)) (cumulative f).
Proof.
  intros positive seller regular L s reached.
  pose proof (single_crossing α f L (S s) positive seller regular) as next.
  assert (scaled : forall u, (1 + α) * (α / (1 + α) * u) = α * u) by (intros; field; lra).
  apply (Rmult_le_compat_l (1 + α)) in reached; [|lra]. apply (Rmult_le_reg_l (1 + α)); [lra|].
  rewrite scaled in *. unfold cumulative in *. cbn [sum] in *. lra.
Qed.

Lemma short_linear α β f b :
  linear α β (cumulative (short f)) b = linear α β (fun m => cumulative f (S m)) b.
Proof.
  rewrite <- Rmult_1_l. apply linear_scales. intros m. unfold cumulative. rewrite short_mass_below. ring.
Qed.

Section Stationary.
Variables (α β : R) (f : nat -> R).
Hypothesis α_nonneg : α >= 0.
Hypothesis β_positive : 0 < β.
Hypothesis seller : Seller f.

Local Notation "'x'" := (linear α β (cumulative f)).

Let first_mass : 0 < f 0%nat := proj1 seller.
Let starts : 0 < cumulative f 0 := mass_below_pos f 0 seller.
Let x_rises := linear_rises α β (cumulative f) α_nonneg β_positive starts (cumulative_grows f seller).

Let slope_positive b : 0 < (1 + α) * INR (S b).
Proof. apply Rmult_lt_0_compat; [lra | apply lt_0_INR; lia]. Qed.

Lemma slack_at_zero b y :
  slack α β f (S b) (sum (S b) x) (0%nat, y) = (1 + α) * INR (S b) * (y * f 0%nat - x (S b)).
Proof.
  pose proof (linear_balance α β (cumulative f) α_nonneg b).
  unfold slack, up_to, γ. change (surplus f (S b)) with (sum (S b) (cumulative f)).
  cbn [fst snd]. change (sum 0 ?w) with 0. change (INR 0) with 0. lra.
Qed.

Lemma at_zero_is_linear b p Q : Run α β f b p Q -> fst p = 0%nat -> snd p * f 0%nat = x b /\ Q = sum (S b) x.
Proof.
  induction 1 as [|b [t y] Q [t' y'] _ IH move]; cbn [fst snd] in *; [simpl; lra|]. intros ->.
  assert (t = 0%nat) as -> by apply Nat.le_0_r, (no_later_threshold (move_rises move)).
  destruct (IH eq_refl) as [traded ->].
  enough (root : y' * f 0%nat = x (S b)) by (unfold up_to; cbn [sum fst snd]; lra).
  pose proof (slope_positive b).
  destruct move as [[copies [= ->]] | root%is_root]; rewrite slack_at_zero in *;
    set (slope := (1 + α) * INR (S b)) in *.
  - (* A copy needs x(b+1) <= x(b). As x never falls, the two are equal. *)
    destruct (x_rises b) as [rises _]. nra.
  - nra.
Qed.

Lemma stays_at_zero b : α > 0 -> x b <= f 0%nat -> Run α β f b (0%nat, x b / f 0%nat) (sum (S b) x).
Proof.
  intros positive. induction b as [|b IH]; intros fits.
  - replace (x 0 / f 0%nat) with 0 by (simpl; field; lra).
    replace (sum 1 x) with 0 by (simpl; ring). constructor.
  - pose proof (proj2 (x_rises b) positive) as rises. pose proof (slope_positive b).
    pose proof (linear_nonneg α β _ α_nonneg β_positive starts (cumulative_grows f seller) b).
    assert (traded : forall c, x c / f 0%nat * f 0%nat = x c) by (intros; field; lra).
    replace (sum (S (S b)) x) with (sum (S b) x + up_to f (0%nat, x (S b) / f 0%nat))
      by (unfold up_to; cbn [sum fst snd]; rewrite traded; ring).
    eapply run_step; [apply IH; lra|]. right. split; cbn [fst snd]; rewrite ?slack_at_zero, ?traded.
    + nra.
    + intros s none. lia.
    + lia.
    + unfold γ. change (sum 0 f) with 0. change (INR 0) with 0. nra.
    + specialize (traded (S b)). nra.
    + ring.
Qed.

(** No type gains more than type 0 does for each unit of mass. *)
Lemma gain_bound b p : Proper_position p -> up_to (γ α f b) p <= (1 + α) * INR b * up_to f p.
Proof.
  assert (termwise : forall s, γ α f b s <= (1 + α) * INR b * f s).
  { intros s. pose proof (Rmult_le_pos _ _ (pos_INR s) (mass_nonneg f s seller)).
    pose proof (mass_below_nonneg f s seller). unfold γ. nra. }
  intros [nonneg _]. unfold up_to. rewrite Rmult_plus_distr_l, <- sum_scale.
  apply Rplus_le_compat; [now apply sum_le | specialize (termwise (fst p)); nra].
Qed.

Lemma trades_at_least_linear b p Q : Run α β f b p Q -> x b <= up_to f p /\ sum (S b) x <= Q.
Proof.
  induction 1 as [|b p Q p' run [_ earlier] move]; [unfold up_to; simpl; lra|].
  enough (x (S b) <= up_to f p') by (cbn [sum] in *; lra).
  pose proof (gain_bound (S b) p' (proj1 (run_proper (run_step run move)))).
  apply move_feasible in move. unfold slack in move.
  change (surplus f (S b)) with (sum (S b) (cumulative f)) in move.
  apply (Rmult_le_reg_l _ _ _ (slope_positive b)). rewrite linear_balance by assumption. nra.
Qed.

End Stationary.
