(** Lemma 4.1: the value of the program is the least of the Lagrangian's suprema.

    The pairs (Λ, gains) of the monotone rules form a convex set, and the multiplier is the slope of a
    line that supports it at (0, SB). That line is not vertical, because a posted price has Λ > 0
    unless the first best is 0; and if the first best is 0, the multiplier 0 will do. *)

From Coq Require Import Arith Reals Lra Lia Classical.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums Market.Rules.
Open Scope R_scope.

(** * A rule with a surplus *)

Definition below (k i : nat) : R := when (i <? k).

(** This rule trades if the seller's type is below i and the buyer's is at least j. *)
Definition threshold_rule (i j : nat) : Rule R := fun s b => below i s * (1 - below j b).

Lemma sum_below n k u : (k <= n)%nat -> sum n (fun i => below k i * u i) = sum k u.
Proof. intros. unfold below. now rewrite sum_up_to, Nat.min_r. Qed.

Lemma threshold_rule_monotone M i j : Pointwise_monotone M (threshold_rule i j).
Proof.
  assert (bounded : forall k l, 0 <= below k l <= 1) by (intros; unfold below, when; destruct (l <? k); lra).
  assert (falls : forall k l, below k (S l) <= below k l).
  { intros. unfold below, when. destruct (Nat.ltb_spec (S l) k), (Nat.ltb_spec l k); lra || lia. }
  unfold threshold_rule. split; intros k l _ _; pose proof (bounded j l).
  - pose proof (bounded i k). nra.
  - pose proof (bounded i l). pose proof (falls i k). pose proof (falls j k). nra.
Qed.

(** The virtual values telescope, and the budget is the spread times the probability of trade. *)
Lemma threshold_rule_Λ M i j : Valid M -> (i <= top M)%nat -> (j <= top M)%nat ->
  Λ M (threshold_rule (S i) j) =
  (worth M j - cost M i) * (sum (S i) (seller_mass M) * (1 - sum j (buyer_mass M))).
Proof.
  intros total%buyers_add_up Hi Hj.
  set (F := sum (S i) (seller_mass M)). set (G k := 1 - sum k (buyer_mass M)).
  assert (costs : forall k, sum (S k) (virtual_cost M) = cost M k * sum (S k) (seller_mass M)).
  { induction k as [|k IH]; [|cbn [sum] in *; rewrite IH]; unfold virtual_cost; simpl;
      rewrite ?Nat.sub_0_r; ring. }
  assert (worths : forall k, sum k (virtual_worth M) = worth M 0 - worth M k * G k).
  { unfold G. induction k as [|k IH]; simpl; [|rewrite IH; unfold virtual_worth; simpl]; ring. }
  assert (buyer_side : forall b u, x_B M (threshold_rule (S i) j) b * u = F * (u - below j b * u)).
  { intros. unfold F. rewrite <- (sum_below (S (top M))) by lia.
    unfold x_B. rewrite <- !sum_scale_r. apply sum_ext. intros. unfold threshold_rule. ring. }
  assert (seller_side : forall s u, x_S M (threshold_rule (S i) j) s * u = G j * (below (S i) s * u)).
  { intros. unfold G. rewrite <- total, <- (sum_below (S (top M)) j), <- sum_minus by lia.
    unfold x_S. rewrite <- !sum_scale_r. apply sum_ext. intros. unfold threshold_rule. ring. }
  rewrite Λ_by_sides, (sum_ext _ _ _ (fun b _ => buyer_side b _)).
  rewrite (sum_ext _ _ _ (fun s _ => seller_side s _)), !sum_scale, sum_minus, !sum_below by lia.
  rewrite costs, !worths. unfold G, F. rewrite total. ring.
Qed.

Lemma sum_positive n u : 0 < sum n u -> exists i, (i < n)%nat /\ 0 < u i.
Proof.
  induction n as [|n IH]; simpl; intros positive; [lra|].
  destruct (Rlt_dec 0 (u n)); [now exists n; auto|].
  destruct IH as (i & Hi & found); [lra|]. exists i. auto.
Qed.

Record Gainful_pair (M : Grid) (i j : nat) : Prop := {
  seller_on_grid : (i <= top M)%nat;
  buyer_on_grid : (j <= top M)%nat;
  seller_occurs : 0 < seller_mass M i;
  buyer_occurs : 0 < buyer_mass M j;
  pair_gains : cost M i < worth M j
}.

Lemma some_pair_gains M : Valid M -> first_best M > 0 -> exists i j, Gainful_pair M i j.
Proof.
  intros valid (i & Hi & (j & Hj & positive)%sum_positive)%sum_positive. exists i, j.
  pose proof (mass_nonneg _ _ i (seller_masses M valid) ltac:(lia)).
  pose proof (mass_nonneg _ _ j (buyer_masses M valid) ltac:(lia)).
  unfold Rmax in positive. destruct (Rle_dec (worth M j - cost M i) 0); [lra|].
  assert (0 < seller_mass M i * buyer_mass M j) by nra. split; lia || nra.
Qed.

(** The rule that has a gainful pair for its thresholds trades with at least that pair's mass. *)
Lemma some_rule_has_surplus M : Valid M -> first_best M > 0 -> exists y, Interim_monotone M y /\ Λ M y > 0.
Proof.
  intros valid positive. destruct (some_pair_gains M valid positive) as (i & j & []).
  exists (threshold_rule (S i) j). split; [now apply pointwise_is_interim, threshold_rule_monotone|].
  rewrite threshold_rule_Λ by assumption.
  pose proof (partial_mass_between _ _ i (seller_masses M valid) ltac:(lia)).
  pose proof (partial_mass_between _ _ (S j) (buyer_masses M valid) ltac:(lia)).
  repeat apply Rmult_lt_0_compat; simpl in *; lra.
Qed.

(** * The multiplier *)

Lemma second_best_exists M : Valid M -> exists sb, Second_best M sb.
Proof.
  intros valid. destruct (completeness (fun u => exists x, Admissible M x /\ u = gains M x)) as [sb lub].
  - exists (first_best M). intros u (x & admissible & ->). now apply gains_le_first_best, admissible.
  - eauto using never_trade_admissible.
  - now exists sb.
Qed.

Lemma gains_le_second_best M sb x : Second_best M sb -> Admissible M x -> gains M x <= sb.
Proof. intros [upper _] admissible. apply upper. now exists x. Qed.

(** A rule in deficit and a rule in surplus have a mixture with Λ = 0, which gains at most SB. *)
Lemma slopes_are_ordered M sb x y : Second_best M sb -> Interim_monotone M x -> Interim_monotone M y ->
  Λ M x < 0 < Λ M y -> (gains M x - sb) / - Λ M x <= (sb - gains M y) / Λ M y.
Proof.
  intros best x_monotone y_monotone signs. set (t := - Λ M x / (Λ M y - Λ M x)).
  assert (balanced : t * (Λ M y - Λ M x) = - Λ M x) by (unfold t; field; lra).
  assert (weight : 0 < t < 1) by nra.
  assert (mixture : gains M (mix t x y) <= sb).
  { apply gains_le_second_best; [assumption|].
    split; [apply interim_monotone_mix; auto; lra | rewrite Λ_mix; lra]. }
  rewrite gains_mix in mixture. apply (Rmult_le_reg_r (t * Λ M y)); [nra|].
  replace (_ / - Λ M x * _) with ((1 - t) * (gains M x - sb)) by (unfold t; field; lra).
  replace (_ / Λ M y * _) with (t * (sb - gains M y)) by (field; lra). lra.
Qed.

Lemma multiplier_exists M sb : Valid M -> Second_best M sb ->
  exists α, α >= 0 /\ forall x, Interim_monotone M x -> L M α x <= sb.
Proof.
  intros valid best. unfold L. destruct (Rle_lt_dec (first_best M) 0) as [trivial|positive].
  { exists 0. split; [lra|]. intros x [bounded _]. pose proof (gains_le_first_best M x valid bounded).
    pose proof (gains_le_second_best M sb _ best (never_trade_admissible M)) as nonneg.
    rewrite never_trade_gains in nonneg. lra. }
  (* α is the supremum of 0 and of the slopes from (0, SB) to the rules in deficit. *)
  set (Slope a := a = 0 \/ exists x, Interim_monotone M x /\ Λ M x < 0 /\ a = (gains M x - sb) / - Λ M x).
  assert (capped : forall y, Interim_monotone M y -> Λ M y > 0 ->
                   is_upper_bound Slope ((sb - gains M y) / Λ M y)).
  { intros y y_monotone surplus a [->|(x & x_monotone & deficit & ->)]; [|now apply slopes_are_ordered].
    assert (gains M y <= sb) by (apply gains_le_second_best; [|split]; auto; lra).
    apply Rmult_le_pos; [lra | now apply Rlt_le, Rinv_0_lt_compat]. }
  destruct (completeness Slope) as [α [upper least]].
  { destruct (some_rule_has_surplus M valid positive) as (y & monotone & surplus). eexists. eauto. }
  { exists 0. now left. }
  exists α. split; [apply Rle_ge, upper; now left|]. intros x monotone.
  destruct (Rtotal_order (Λ M x) 0) as [deficit|[balanced|surplus]].
  - assert (steep : (gains M x - sb) / - Λ M x <= α) by (apply upper; right; eauto).
    apply (Rmult_le_compat_r (- Λ M x)) in steep; [|lra]. field_simplify in steep; lra.
  - assert (gains M x <= sb) by (apply gains_le_second_best; [|split]; auto; lra). rewrite balanced. lra.
  - pose proof (least _ (capped x monotone surplus)) as flat.
    apply (Rmult_le_compat_r (Λ M x)) in flat; [|lra]. field_simplify in flat; lra.
Qed.

(** * Lemma 4.1 *)

Lemma lagrangian_has_supremum M α : Valid M -> α >= 0 ->
  {v | is_lub (fun u => exists x, Interim_monotone M x /\ u = L M α x) v}.
Proof.
  intros valid nonneg. apply completeness.
  - exists ((1 + α) * first_best M). intros u (x & [bounded _] & ->). unfold L.
    pose proof (gains_le_first_best M x valid bounded). pose proof (Λ_le_gains M x valid bounded). nra.
  - exists (L M α never_trade), never_trade. split; [apply never_trade_admissible | reflexivity].
Qed.

Lemma lemma_4_1_holds : Lemma_4_1.
Proof.
  intros M valid. destruct (second_best_exists M valid) as [sb best].
  set (dual α := match Rge_dec α 0 with
                 | left nonneg => proj1_sig (lagrangian_has_supremum M α valid nonneg)
                 | right _ => 0 end).
  assert (suprema : forall α, α >= 0 ->
                    is_lub (fun u => exists x, Interim_monotone M x /\ u = L M α x) (dual α)).
  { intros α nonneg. unfold dual. destruct (Rge_dec α 0); [apply proj2_sig | contradiction]. }
  exists sb, dual. do 2 (split; [assumption|]). split.
  - (* An admissible rule has gains <= L. *)
    intros u (α & nonneg & ->). apply best. intros u (x & [monotone budget] & ->).
    apply Rle_trans with (L M α x); [unfold L; nra | apply (suprema α nonneg); eauto].
  - intros ε positive. destruct (multiplier_exists M sb valid best) as (α & nonneg & supports).
    exists (dual α). split; [eauto|]. enough (dual α <= sb) by lra.
    apply (suprema α nonneg). intros u (x & monotone & ->). auto.
Qed.

(** Admissible rules come as close to SB as one likes. *)
Lemma second_best_is_approached M sb ε : Second_best M sb -> ε > 0 ->
  exists x, Admissible M x /\ gains M x >= sb - ε.
Proof.
  intros [_ least] positive. apply NNPP. intros none. enough (sb <= sb - ε) by lra.
  apply least. intros u (x & admissible & ->). apply Rnot_lt_le. intros close.
  apply none. exists x. split; [assumption | lra].
Qed.
