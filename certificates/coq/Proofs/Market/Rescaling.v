(** At every multiplier some rule has a Lagrangian of nearly FB/2.

    Average the shrunken rules over the pairs (λ_c, λ_{N-c}). The hinges telescope to the two overhangs of
    the first-best staircase, and the staircase less its overhangs is the rectangle F_t·G_t. So the weighted
    Lagrangians add up to N·FB less a constant, while the weights add up to at most 2N. *)

From Coq Require Import Arith Reals Lra Lia Classical.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Scales Layers Shrinking.
Open Scope R_scope.

Section Rescaling.
Variable M : Grid.
Hypothesis valid : Valid M.
Hypothesis same_values : forall i, cost M i = worth M i.
Local Notation "'n'" := (top M).
Local Notation "'f'" := (seller_mass M).
Local Notation "'g'" := (buyer_mass M).
Local Notation "'F'" := (sellers_to M).
Local Notation "'G'" := (buyers_above M).

Lemma staircase_is_ordered k t : (k <= t <= n)%nat -> F k <= F t /\ G t <= G k.
Proof.
  intros order. unfold sellers_to, buyers_above.
  split; [| apply Rplus_le_compat_l, Ropp_le_contravar]; (apply sum_grows; [lia | intros]);
    [apply f_nonneg | apply g_nonneg]; auto; lia.
Qed.

(** The first-best region is a staircase with a corner at (F_t, G_t). Its overhangs are the parts beyond F_t
    and beyond G_t, and without them a rectangle is left. *)
Lemma staircase_less_overhangs t : (t < n)%nat ->
  sum n (fun k => g (S k) * F k - f k * excess (G k - G t) - g (S k) * excess (F k - F t)) = F t * G t.
Proof.
  intros inside.
  (* The first k terms add up to this closed form. *)
  pose (partial k := if le_lt_dec k t then sum k f * (G t - G k) else F t * (G t - G k)).
  rewrite (sum_ext _ _ (fun k => partial (S k) - partial k)), telescope.
  - unfold partial. destruct (le_lt_dec n t); [lia|]. rewrite G_top by assumption. cbn. ring.
  - intros k below. unfold partial.
    assert (F_step : F k = sum k f + f k) by reflexivity.
    assert (G_step : G (S k) = G k - g (S k)) by (unfold buyers_above; cbn [sum]; ring).
    fold (F k). rewrite G_step. unfold excess. destruct (le_lt_dec k t), (le_lt_dec (S k) t); try lia.
    + destruct (staircase_is_ordered k t); [lia|]. rewrite Rmax_left, Rmax_right by lra. rewrite F_step. ring.
    + replace t with k by lia. rewrite !Rmax_right by lra. ring.
    + destruct (staircase_is_ordered t k); [lia|]. rewrite Rmax_right, Rmax_left by lra. ring.
Qed.

Definition area : R := sum n (fun k => g (S k) * F k).

Variable α : R.
Hypothesis α_nonneg : α >= 0.
Local Notation "'z'" := (/ (1 + α)).

Lemma z_between : 0 < z <= 1.
Proof. split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1 at 2; apply Rinv_le_contravar]; lra. Qed.

Lemma scale_is_a_share m i : (i <= m)%nat -> 0 < scale z m i <= 1.
Proof. split; [apply scale_positive | apply scale_at_most_1]; auto using z_between. Qed.

Definition candidate (m i : nat) : Rule R := shrunk M (scale z m i) (scale z m (m - S i)).

Lemma average_layer m t : (t < n)%nat ->
  INR (S m) * (F t * G t) - area <= sum m (fun i => weight z m i * layer M α (candidate m i) t).
Proof.
  intros inside.
  apply Rle_trans with (sum m (fun i => sum n (strip_value M (scale z m i) (scale z m (m - S i)) z t))).
  - rewrite sum_swap, <- staircase_less_overhangs by assumption. unfold area.
    rewrite <- sum_scale, <- sum_minus. apply sum_le. intros k below. unfold strip_value.
    rewrite !sum_minus, sum_const, !sum_scale, (sum_reverse m (fun i => hinge z (scale z m i) (G k) (G t))).
    pose proof (hinges_telescope z m z_between (G k) (G t)) as buyers.
    pose proof (hinges_telescope z m z_between (F k) (F t)) as sellers.
    apply (Rmult_le_compat_l (f k)) in buyers; [| apply f_nonneg; auto; lia].
    apply (Rmult_le_compat_l (g (S k))) in sellers; [| now apply g_nonneg].
    rewrite S_INR in *. lra.
  - apply sum_le. intros i below.
    pose proof (scale_is_a_share m i ltac:(lia)) as λ_between.
    pose proof (scale_is_a_share m (m - S i) ltac:(lia)) as μ_between.
    eapply Rle_trans;
      [| apply Rmult_le_compat_l; [apply Rlt_le, weight_positive, z_between | now apply shrunk_layer]].
    apply Req_le. unfold weight. field. lra.
Qed.

Lemma average_lagrangian m :
  INR (S m) * first_best M - sum n (gap M) * area <= sum m (fun i => weight z m i * L M α (candidate m i)).
Proof.
  erewrite (sum_ext m) by (intros; rewrite L_by_gaps by assumption; reflexivity).
  rewrite average_of_sums, first_best_by_gaps, <- sum_scale, <- sum_scale_r, <- sum_minus by assumption.
  apply sum_le. intros t inside.
  rewrite (sum_ext m _ (fun i => gap M t * (weight z m i * layer M α (candidate m i) t))), sum_scale
    by (intros; ring).
  assert (0 < gap M t) by (now apply Rgt_minus, valid). pose proof (average_layer m t inside). nra.
Qed.
End Rescaling.

Lemma half_at_every_multiplier M α ε : Valid M -> (forall i, cost M i = worth M i) -> α >= 0 -> ε > 0 ->
  exists x, Pointwise_monotone M x /\ L M α x >= first_best M / 2 - ε.
Proof.
  intros valid same_values α_nonneg ε_positive. set (target := first_best M / 2 - ε).
  destruct (Rle_lt_dec target 0) as [trivial | positive].
  { exists never_trade. unfold L. rewrite never_trade_gains, never_trade_Λ.
    unfold Pointwise_monotone, Bounded, never_trade. repeat split; intros; lra. }
  (* Take N so large that the constant is below N·ε, and suppose that every candidate falls short. *)
  destruct (multiple_above ε (sum (top M) (gap M) * area M) ε_positive) as [m large].
  apply NNPP. intros none. pose proof (z_between α α_nonneg) as z_share.
  assert (short : sum m (fun i => weight (/ (1 + α)) m i * L M α (candidate M α m i))
                  <= sum m (weight (/ (1 + α)) m) * target).
  { rewrite <- sum_scale_r. apply sum_le. intros i inside.
    apply Rmult_le_compat_l; [now apply Rlt_le, weight_positive|].
    apply Rnot_lt_le. intros better. apply none. exists (candidate M α m i). split; [| lra].
    apply shrunk_is_monotone; [assumption | |]; apply scale_is_a_share; auto; lia. }
  pose proof (average_lagrangian M valid same_values α α_nonneg m) as average.
  pose proof (Rmult_le_compat_r target _ _ (Rlt_le _ _ positive) (weights_add_up _ m z_share)) as weights.
  pose proof (pos_INR m). rewrite S_INR in *. unfold target in *. nra.
Qed.
