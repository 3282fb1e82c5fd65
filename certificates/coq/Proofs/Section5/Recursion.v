(** Recursion (7), G and D of the statement file are those of Linear.v. This gives
    equation (8), Lemma 5.2 and the truncation inequality. *)

From Coq Require Import Arith Reals List Lra Lia Psatz.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums Algorithm.OnReals Algorithm.Positions Algorithm.Ratios.
From ExactCheck.Proofs.Section5 Require Import Crossing Linear Stationary.
Import ListNotations.
Open Scope R_scope.

Lemma F_short r (rs : list (Ratio R)) m : F (r :: rs) (S m) = (1 + inverse r) * F rs m.
Proof. induction m as [|m IH]; [cbn; ring|]. rewrite F_next, IH, F_next. apply Rmult_assoc. Qed.

Lemma linear_run_linear α β rs b : linear_run α β rs b = linear α β (F rs) b.
Proof. induction b as [|b IH]; [reflexivity|]. cbn [linear_run linear]. now rewrite IH. Qed.

Lemma linear_run_masses α β f rs b :
  Has_ratios f rs -> linear α β (cumulative f) b = f 0%nat * linear_run α β rs b.
Proof. intros ratios. rewrite linear_run_linear. apply linear_scales. intros m. now apply F_of_masses. Qed.

Lemma G_next (α : R) rs b :
  G α rs (S b) = (1 - 1 / (INR (S b) * (1 + α))) * G α rs b + F rs b / (INR (S b) * (1 + α)).
Proof.
  unfold G. rewrite !Σ_as_sum, !Nat.add_sub, !Nat.add_1_r. cbn [sum Nat.add]. f_equal.
  - rewrite <- sum_scale. apply sum_ext. intros i inside. rewrite Π_last by lia. on_reals. ring.
  - rewrite Nat.add_1_r, Π_none, Nat.sub_succ, Nat.sub_0_r. apply Rmult_1_r.
Qed.

Lemma linear_G α β rs b : linear α β (F rs) b = β * G α rs b.
Proof. induction b as [|b IH]; [cbn; ring|]. cbn [linear]. rewrite G_next, IH. unfold Rdiv. ring. Qed.

Lemma equation_8_holds : Equation_8.
Proof. intros α β rs b _. now rewrite linear_run_linear, linear_G. Qed.

Lemma lemma_5_2_holds : Lemma_5_2.
Proof.
  intros α rs b positive [f ratios]%seller_of_ratios _. pose proof (proj1 ratios) as seller.
  assert (rises : linear α 1 (cumulative f) b < linear α 1 (cumulative f) (S b)).
  { apply linear_rises; auto using cumulative_grows; try lra. now apply mass_below_pos. }
  rewrite !(linear_run_masses _ _ f rs), !linear_run_linear, !linear_G in rises by assumption.
  rewrite Nat.add_1_r. destruct seller. nra.
Qed.

(** Equation (15) stops one step short of K. One more step of both recursions gives `truncation`. *)
Lemma D_truncation α β rs : α >= 0 -> rs <> [] -> D α β rs = truncation α β (F rs) (length rs).
Proof.
  intros nonneg. destruct rs as [|r rs]; [easy | intros _].
  unfold D, truncation. cbn [length tl entry nth]. on_reals.
  replace (S (length rs) - 1)%nat with (length rs) by lia. generalize (length rs). intros k.
  rewrite !linear_run_linear, (linear_scales _ _ _ _ _ _ (F_short r rs)).
  replace (k + 2)%nat with (S (S k)) by lia. rewrite Nat.add_1_r.
  pose proof (linear_next α β (F (r :: rs)) nonneg (S k)) as long. rewrite F_short in long.
  pose proof (f_equal (Rmult (1 + inverse r)) (linear_next α β (F rs) nonneg k)) as short.
  change (F (r :: rs) 0) with 1. lra.
Qed.

Lemma regular_seller α rs :
  α > 0 -> Regular α rs -> exists f, Has_ratios f rs /\ Seller f /\ Regular_masses α f.
Proof.
  intros positive [[f ratios]%seller_of_ratios regular]. exists f.
  split; [|split]; [assumption | apply ratios | apply regular_masses with rs; auto; lra].
Qed.

Lemma truncation_inequality_holds : Truncation_inequality.
Proof.
  intros α rs positive regular nonempty overflow.
  destruct (regular_seller α rs positive regular) as (f & ratios & seller & regular_f).
  rewrite D_truncation by (assumption || lra). destruct rs as [|r rs]; [easy|].
  apply truncation_positive; [assumption | lra | now apply half_below_frontier | exact Rlt_0_1 | |].
  - apply (crosses_once_scaled _ (f 0%nat) _ (cumulative f)); [apply seller | |].
    + intros m. now apply F_of_masses.
    + now apply regular_crosses_once.
  - rewrite <- linear_run_linear, <- Nat.add_1_r. now apply Rge_le.
Qed.
