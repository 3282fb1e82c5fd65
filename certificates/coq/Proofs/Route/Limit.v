(** If Algorithm 2 never fails at (α, β), the Lagrangian at α comes as close to β FB as one likes, in
    every finite market. Rounding loses two steps of the first best, and ironing a third. *)

From Coq Require Import Arith ZArith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program Route.
From ExactCheck.Proofs Require Import Sums Market.Rules.
From ExactCheck.Proofs.Route Require Import Integers PullBack.
Open Scope R_scope.

(** The number of whole steps in v >= 0. *)
Lemma whole_steps step v : step > 0 -> {k | 0 <= v -> 0 <= v - step * INR k <= step}.
Proof.
  intros positive. exists (Z.to_nat (up (v / step) - 1)). intros nonneg.
  destruct (archimed (v / step)) as [above close]. assert (scaled : step * (v / step) = v) by (field; lra).
  assert (0 < up (v / step))%Z by (apply lt_IZR; nra).
  rewrite INR_IZR_INZ, Z2Nat.id, minus_IZR by lia. nra.
Qed.

Lemma points_are_bounded n (point : nat -> nat) : exists W, forall i, (i <= n)%nat -> (point i <= W)%nat.
Proof.
  induction n as [|n [W bound]]; [exists (point 0%nat); now intros i ->%Nat.le_0_r|].
  exists (W + point (S n))%nat. intros i [?%bound | ->]%Nat.le_succ_r; lia.
Qed.

Lemma guarantee_from_algorithm_2 M α β ε :
  Valid M -> α >= 0 -> 0 < β <= 1 -> Never_fails α β -> ε > 0 ->
  exists x, Interim_monotone M x /\ L M α x >= β * first_best M - ε.
Proof.
  intros valid α_nonneg β_range succeeds ε_pos. pose proof valid as (_ & sellers & buyers).
  set (step := ε / 3). assert (step_pos : step > 0) by (unfold step; lra).
  set (origin := Rmin (cost M 0) (worth M 0)).
  set (up i := S (proj1_sig (whole_steps step (cost M i - origin) step_pos))).
  set (down j := proj1_sig (whole_steps step (worth M j - origin) step_pos)).
  assert (up_rounds : forall i, (i <= top M)%nat -> 0 <= origin + step * INR (up i) - cost M i <= step).
  { intros i Hi. unfold up. rewrite S_INR. destruct whole_steps as [k close]. cbn [proj1_sig].
    pose proof (cost_rises M 0 i valid ltac:(lia)). assert (origin <= cost M 0) by apply Rmin_l. lra. }
  assert (down_rounds : forall j, (j <= top M)%nat ->
            0 <= worth M j - (origin + step * INR (down j)) <= step).
  { intros j Hj. unfold down. destruct whole_steps as [k close]. cbn [proj1_sig].
    pose proof (worth_rises M 0 j valid ltac:(lia)). assert (origin <= worth M 0) by apply Rmin_r. lra. }
  clearbody up down.
  destruct (points_are_bounded (top M) (fun i => up i + down i)%nat) as [W bound].
  destruct (integers_are_served α β α_nonneg β_range succeeds W (gathered (top M) (seller_mass M) up))
    as (V & longer & served).
  { apply gathered_masses; [assumption|]. intros i ?%bound. lia. }
  { intros s beyond. apply gathered_none_above. intros i ?%bound. lia. }
  assert (up_inside : forall i, (i <= top M)%nat -> (up i <= V)%nat) by (intros i ?%bound; lia).
  assert (down_inside : forall j, (j <= top M)%nat -> (down j <= V)%nat) by (intros j ?%bound; lia).
  destruct (served V _ (le_n V) (gathered_masses _ _ down V buyers down_inside)) as (y & monotone & good).
  fold (on_points M up down V) in monotone, good. set (N := on_points M up down V) in *.
  exists (pulled_back up down y). split; [now apply (pulled_back_is_monotone M origin step up down V)|].
  assert (step * L N α y <= L M α (pulled_back up down y)) by now apply (pulled_back_L M origin).
  assert (close : first_best M <= step * first_best N + 2 * step)
    by now apply (first_best_on_points M origin).
  apply (Rmult_le_compat_l β) in close; [|lra]. replace ε with (3 * step) by (unfold step; lra). nra.
Qed.

Lemma guarantee_at_own_multiplier M sb α β :
  Valid M -> Multiplier M sb α -> 0 < β <= 1 -> Never_fails α β -> sb >= β * first_best M.
Proof.
  intros valid [α_nonneg supports] β_range succeeds. apply Rnot_lt_ge. intros short.
  destruct (guarantee_from_algorithm_2 M α β ((β * first_best M - sb) / 2)) as (x & at_most%supports & close);
    assumption || lra.
Qed.
