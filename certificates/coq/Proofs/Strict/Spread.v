(** Posted spreads. A broker who buys at c and sells at w earns σ = (w - c) P(s <= c) P(b >= w).

    If the first best is positive, some spread has σ > 0. On every fine grid, the rule that rounds that
    spread has Λ >= σ/2. *)

From Coq Require Import Reals Arith Lra Lia.
From ExactCheck.Statements Require Import Algorithm Market Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Market Require Import Rules Duality Expectation Payments Rounding Approximation.
Open Scope R_scope.

Definition mass_up_to (E : Expectation) (c : R) : R := E (fun s => if_at_most s c).
Definition mass_from (E : Expectation) (w : R) : R := E (fun b => if_at_most w b).

Definition spread_profit (ES EB : Expectation) (c w : R) : R := (w - c) * (mass_up_to ES c * mass_from EB w).

Lemma if_at_most_between u v : 0 <= if_at_most u v <= 1.
Proof. unfold if_at_most. destruct Rle_dec; lra. Qed.

Lemma mass_up_to_nonneg E c : Prior E -> 0 <= mass_up_to E c.
Proof. intros prior. apply expect_nonneg; auto with integrable. intros. apply if_at_most_between. Qed.

Lemma mass_from_nonneg E w : Prior E -> 0 <= mass_from E w.
Proof. intros prior. apply expect_nonneg; auto with integrable. intros. apply if_at_most_between. Qed.

Section Spread.
Variables ES EB : Expectation.
Hypotheses (sellers : Prior ES) (buyers : Prior EB).

(** On a fine grid the first best is still positive, so two cells with mass gain from trade. *)
Lemma some_spread_is_profitable : FB ES EB > 0 ->
  exists c w, 0 <= c < w /\ w <= 1 /\ spread_profit ES EB c w > 0.
Proof.
  intros gainful. destruct (archimed_cor1 (FB ES EB / 2)) as (n & fine & proper); [lra|].
  pose proof (rounding_keeps_first_best n ES EB proper sellers buyers).
  destruct (some_pair_gains (rounded n ES EB)) as (i & j & [Hi Hj seller_occurs buyer_occurs gains]);
    [now apply rounded_is_valid | lra |].
  cbn [rounded top cost worth seller_mass buyer_mass] in *.
  pose proof (scaled_point n proper i). pose proof (scaled_point n proper j).
  pose proof (lt_0_INR n proper). pose proof (pos_INR i). apply le_INR in Hj.
  set (c := INR i / INR n) in *. set (w := INR j / INR n) in *.
  assert (ES (rounds_up n i) <= mass_up_to ES c).
  { apply order_preserving; auto with integrable. intros s _.
    unfold rounds_up, if_at_most. do 3 destruct Rle_dec; nra. }
  assert (EB (rounds_down n j) <= mass_from EB w).
  { apply order_preserving; auto with integrable. intros b _.
    unfold rounds_down, if_at_most. do 3 destruct Rle_dec; nra. }
  exists c, w. split; [nra | split; [nra|]]. repeat apply Rmult_lt_0_compat; lra.
Qed.

Section Grid.
Variable n : nat.
Hypothesis proper : (1 <= n)%nat.
Let M := rounded n ES EB.

Lemma cheap_types_have_mass c : Value c -> mass_up_to ES c <= sum (S (up n c)) (seller_mass M).
Proof.
  intros value. pose proof (up_at_most n proper c value).
  rewrite <- (sum_below (S (top M))), (sum_ext _ _ _ (fun i _ => Rmult_comm _ _)) by (simpl; lia). unfold M.
  rewrite <- (sellers_round (priors_round n proper ES EB sellers buyers) (below (S (up n c)))).
  change (seller_rank _) with (up n).
  apply order_preserving; auto using integrable_of_index, up_rises with integrable.
  intros s Hs. unfold if_at_most, below, when.
  destruct (Rle_dec s c) as [cheap|], (Nat.ltb_spec (up n s) (S (up n c))); try lra.
  pose proof (up_rises n proper s c Hs value cheap). lia.
Qed.

Lemma keen_types_have_mass w : Value w -> mass_from EB w <= 1 - sum (pred (down n w)) (buyer_mass M).
Proof.
  intros value. pose proof (down_between n proper w value).
  set (keen k := 1 - below (down n w) k).
  replace (1 - sum _ _) with (sum (S (top M)) (fun j => buyer_mass M j * keen (S j))); unfold M.
  - rewrite <- (buyers_round (priors_round n proper ES EB sellers buyers) keen).
    change (buyer_rank _) with (down n).
    apply order_preserving; auto using integrable_of_index, down_rises with integrable.
    intros b Hb. unfold keen, if_at_most, below, when.
    destruct (Rle_dec w b) as [high|], (Nat.ltb_spec (down n b) (down n w)); try lra.
    pose proof (down_rises n proper w b value Hb high). lia.
  - pose proof (buyers_add_up _ (rounded_is_valid n proper ES EB sellers buyers)) as total.
    rewrite <- total, <- (sum_below (S (top M)) (pred _)), <- sum_minus by (simpl; lia).
    apply sum_ext. intros j _.
    unfold keen. destruct (down n w) as [|k]; [lia|]. change (below (S k) (S j)) with (below k j).
    cbn [pred]. ring.
Qed.

Lemma spread_on_grid c w : 0 <= c < w -> w <= 1 -> 4 / INR n <= w - c ->
  exists y, Admissible M y /\ spread_profit ES EB c w / 2 <= Λ M y.
Proof.
  intros prices highest fine. assert (Hc : Value c) by (split; lra). assert (Hw : Value w) by (split; lra).
  pose proof (rounded_is_valid n proper ES EB sellers buyers) as valid.
  pose proof (mass_up_to_nonneg ES c sellers). pose proof (mass_from_nonneg EB w buyers).
  assert (0 <= mass_up_to ES c * mass_from EB w) by now apply Rmult_le_pos.
  set (y := threshold_rule (S (up n c)) (pred (down n w))).
  assert (surplus : (w - c) / 2 * (mass_up_to ES c * mass_from EB w) <= Λ M y).
  { pose proof (up_at_most n proper c Hc). pose proof (down_between n proper w Hw).
    unfold y. rewrite threshold_rule_Λ by (assumption || simpl; lia).
    destruct (rounded_gap n ES EB proper c w Hc Hw). apply Rmult_le_compat; [unfold M; lra.. |].
    apply Rmult_le_compat; auto using cheap_types_have_mass, keen_types_have_mass. }
  exists y. split; [split | unfold spread_profit; lra].
  - now apply pointwise_is_interim, threshold_rule_monotone.
  - nra.
Qed.

End Grid.
End Spread.
