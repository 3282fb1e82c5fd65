(** Proposition 5.1: Algorithm 2 preserves the order of clear states.

    The two states come from two sellers, which from the dominating state's
    threshold on have the same ratios, and so the same masses up to a scale. On
    every row the dominated run has more slack, by a lead that does not depend on
    the row. So it stays behind, trades less, and its lead does not shrink.
    It meets no new threshold that the other run has not passed, so the further
    ratios need not be regular. *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Lengths.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Steps Least Ratios Printed Outputs.
Open Scope R_scope.

(** From the types k and k' on, the masses of f are those of f' times the scale. *)
Record Scaled (f f' : nat -> R) (k k' : nat) (scale : R) : Prop := {
  scale_positive : scale > 0;
  sums_scale : forall s, sum (k + s) f = scale * sum (k' + s) f'
}.
Arguments sums_scale {f f' k k' scale}.

Lemma equal_ratios_scale f f' k k' : Seller f -> Seller f' ->
  (forall s, ratio_of f (k + s) = ratio_of f' (k' + s)) -> exists scale, Scaled f f' k k' scale.
Proof.
  intros seller seller' same.
  pose proof (mass_below_pos f k seller). pose proof (mass_below_pos f' k' seller').
  exists (sum (S k) f / sum (S k') f'). split; [now apply Rdiv_lt_0_compat|].
  (* Equal ratios give equal quotients F(s-1)/F(s). *)
  assert (quotients : forall s, sum (k + s) f = sum (k' + s) f' * sum (S (k + s)) f / sum (S (k' + s)) f').
  { intros s. pose proof (mass_below_pos f (k + s) seller). pose proof (mass_below_pos f' (k' + s) seller').
    pose proof (f_equal own_share (same s)) as shares. rewrite !own_share_ratio in shares by assumption.
    transitivity (sum (S (k + s)) f * (1 - f (k + s)%nat / sum (S (k + s)) f)); [|rewrite shares];
      cbn [sum] in *; field; lra. }
  intros [|s]; [rewrite quotients, !Nat.add_0_r; field; lra|].
  induction s as [|s IH]; [rewrite !Nat.add_1_r; field; lra|].
  rewrite quotients in IH. rewrite !(Nat.add_succ_r _ (S s)).
  pose proof (mass_below_pos f' (k' + S s) seller'). pose proof (mass_below_pos f' (k' + s) seller') as below.
  rewrite <- Nat.add_succ_r in below.
  apply Rmult_eq_reg_l with (sum (k' + S s) f' / sum (S (k' + S s)) f');
    [|now apply Rgt_not_eq, Rdiv_lt_0_compat].
  etransitivity; [|etransitivity; [exact IH|]]; field; lra.
Qed.

Section Two_runs.
Variables (α β : R) (f f' : nat -> R) (k k' : nat) (scale : R).
Hypotheses (α_nonneg : α >= 0) (β_pos : β > 0) (seller : Seller f) (seller' : Seller f').
Hypothesis (scaled : Scaled f f' k k' scale).

Lemma masses_scale s : f (k + s)%nat = scale * f' (k' + s)%nat.
Proof.
  pose proof (sums_scale scaled s). pose proof (sums_scale scaled (S s)) as next.
  rewrite !Nat.add_succ_r in next. simpl in next. lra.
Qed.

Lemma γ_scales b s : γ α f (k + b) (k + s) = scale * γ α f' (k' + b) (k' + s).
Proof. unfold γ. rewrite masses_scale, (sums_scale scaled), !plus_INR. ring. Qed.

Lemma allowed_alike b s : Allowed α f' (k' + b) (k' + s) -> Allowed α f (k + b) (k + s).
Proof.
  intros [below test]. split; [lia|]. rewrite γ_scales. destruct scaled, test; [now left | right; nra].
Qed.

Definition lead (b : nat) (Q Q' : R) : R :=
  slack α β f (k + b) Q (k, 0) - scale * slack α β f' (k' + b) Q' (k', 0).

Lemma lead_on_every_row b Q Q' t y :
  slack α β f (k + b) Q ((k + t)%nat, y) = scale * slack α β f' (k' + b) Q' ((k' + t)%nat, y) + lead b Q Q'.
Proof.
  revert y. induction t as [|t IH]; intros y; rewrite slack_affine, (slack_affine _ _ f'), γ_scales.
  - rewrite !Nat.add_0_r. unfold lead. ring.
  - rewrite !Nat.add_succ_r, !slack_next_threshold, IH. ring.
Qed.

(** After step b the first run is at p, behind the second, which is at (t, y).
    Before that step they had traded Q and Q'. *)
Record Behind (b : nat) (p : Position) (t : nat) (y Q Q' : R) : Prop := {
  first_run : Run α β f (k + b) p (Q + up_to f p);
  second_run : Run α β f' (k' + b) ((k' + t)%nat, y) (Q' + up_to f' ((k' + t)%nat, y));
  first_is_before : Before p ((k + t)%nat, y);
  first_has_lead : lead b Q Q' > 0;
  earlier_allowed : forall s, (s < k)%nat -> Allowed α f (k + b) s
}.
Arguments first_run {b p t y Q Q'}.
Arguments second_run {b p t y Q Q'}.
Arguments first_is_before {b p t y Q Q'}.
Arguments first_has_lead {b p t y Q Q'}.
Arguments earlier_allowed {b p t y Q Q'}.

Lemma starts_behind b p y : (0 < b)%nat ->
  (forall s, (s < k)%nat -> Allowed α f (k + b) k -> Allowed α f (k + b) s) ->
  Clear_at α β f (k + b) p -> Clear_at α β f' (k' + b) (k', y) -> Before p (k, y) ->
  exists Q Q', Behind b p 0 y Q Q'.
Proof.
  intros started downwards (Q & run & clear) (Q' & run' & clear') before. exists Q, Q'.
  assert (y > 0 /\ γ α f (k + b) k > 0) as [trades rising].
  { pose proof (γ_scales b 0) as same. rewrite !Nat.add_0_r in same. rewrite same.
    destruct b; [lia|]. rewrite Nat.add_succ_r in *. apply run_started in run'; auto.
    destruct scaled. simpl in run'. split; nra. }
  assert (Allowed α f (k + b) k) by (split; [lia | now right]).
  split; rewrite ?Nat.add_0_r; auto.
  (* Both slacks are 0, so the lead is the gain from p up to (k, y). *)
  enough (slack α β f (k + b) Q p < slack α β f (k + b) Q (k, y)).
  { pose proof (lead_on_every_row b Q Q' 0 y) as rows. rewrite !Nat.add_0_r, clear' in rows. lra. }
  rewrite (slack_affine _ _ _ _ _ k). destruct before as [lower | same smaller].
  - enough (up_to (γ α f (k + b)) p <= up_to (γ α f (k + b)) (k, 0)) by (unfold slack; nra).
    apply up_to_below; [apply (run_proper run) | assumption | auto using allowed_γ_nonneg].
  - destruct p as [t u]. simpl in same, smaller. rewrite slack_affine, same. nra.
Qed.

Lemma lead_grows b p t y Q Q' : let p' := ((k' + t)%nat, y) in
  lead (S b) (Q + up_to f p) (Q' + up_to f' p') = lead b Q Q' + α * (up_to f ((k + t)%nat, y) - up_to f p).
Proof.
  intros p'. pose proof (lead_on_every_row b Q Q' t y) as before.
  pose proof (lead_on_every_row (S b) (Q + up_to f p) (Q' + up_to f' p') t y) as after.
  pose proof (slack_next α β f (k + b) Q ((k + t)%nat, y)) as next.
  rewrite !Nat.add_succ_r, slack_next in after. fold p' in before, after.
  assert (masses : up_to f ((k + t)%nat, y) = scale * up_to f' p')
    by (unfold up_to, p'; cbn [fst snd]; rewrite masses_scale, (sums_scale scaled); ring).
  pose proof (sums_scale scaled (S b)) as totals. rewrite !Nat.add_succ_r in totals.
  rewrite totals in next. unfold slack in *. lra.
Qed.

Lemma stays_behind {b p t y Q Q0 p' Q'} : Behind b p t y Q Q0 -> Run α β f' (k' + S b) p' Q' ->
  exists p1 t1 y1 Q1 Q1', p' = ((k' + t1)%nat, y1) /\ Behind (S b) p1 t1 y1 Q1 Q1'.
Proof.
  intros behind whole. rewrite Nat.add_succ_r in whole.
  pose proof (first_run behind) as run. pose proof (second_run behind) as run'.
  pose proof (first_has_lead behind). pose proof (earlier_allowed behind).
  destruct (run_proper whole) as [proper _].
  destruct (run_last_step whole) as (p0 & Q1 & previous & moves' & ->).
  destruct (run_unique run' previous) as [<- <-].
  pose proof (move_rises moves') as rises. pose proof (no_later_threshold rises).
  destruct p' as [t' y1], (Nat.le_exists_sub k' t') as (t1 & -> & _); cbn [fst snd] in *; [lia|].
  rewrite (Nat.add_comm t1) in *. set (target := ((k + t1)%nat, y1)).
  assert (still_ahead : lead (S b) (Q + up_to f p) (Q0 + up_to f' ((k' + t)%nat, y)) > 0).
  { rewrite lead_grows. enough (up_to f p <= up_to f ((k + t)%nat, y)) by nra.
    apply traded_grows; [assumption | exact (proj1 (run_proper run)) | exact (proj1 (run_proper run')) |].
    exact (before_no_later (first_is_before behind)). }
  (* The second run's new row has a positive slack in the first run, and the way to it is allowed. *)
  assert (positive : slack α β f (S (k + b)) (Q + up_to f p) target > 0).
  { unfold target. rewrite <- Nat.add_succ_r, (lead_on_every_row _ _ (Q0 + up_to f' ((k' + t)%nat, y))).
    rewrite Nat.add_succ_r. apply move_feasible in moves'. destruct scaled. nra. }
  assert (allowed : forall s, (s <= k + t1)%nat -> Allowed α f (S (k + b)) s).
  { intros s reached. destruct (Nat.lt_ge_cases s k); [auto using allowed_later|].
    replace s with (k + (s - k))%nat by lia. rewrite <- Nat.add_succ_r. apply allowed_alike.
    rewrite Nat.add_succ_r. apply (move_allowed moves'); [|simpl; lia].
    apply (run_allowed _ _ _ α_nonneg seller' _ _ _ run'). }
  (* So the first run does not fail, and stops short of that row. *)
  destruct (moves_or_fails _ _ _ α_nonneg seller _ _ _ run) as [[p1 moves] | [s fails]].
  - assert (Before p1 target).
    { apply (move_stops_short α β f _ _ _ _ _ α_nonneg seller run moves); [exact proper | | exact positive].
      apply (before_trans (first_is_before behind)), (no_later_shift _ _ rises). lia. }
    exists p1, t1, y1, (Q + up_to f p), (Q0 + up_to f' ((k' + t)%nat, y)). split; [reflexivity|].
    split; rewrite ?Nat.add_succ_r; eauto using run_step, allowed_later.
  - elim (Rlt_asym _ _ positive).
    apply (passed_rows_negative α β f _ p _ s); auto using fails_stops; [apply fails|].
    apply Nat.nle_gt. intros reached%allowed. now destruct fails.
Qed.

Lemma ends_behind {b p t y Q Q0} n p' Q' : Behind b p t y Q Q0 -> Run α β f' (k' + (b + n)) p' Q' ->
  exists p1 t1 y1 Q1 Q1', p' = ((k' + t1)%nat, y1) /\ Behind (b + n) p1 t1 y1 Q1 Q1'.
Proof.
  intros behind. revert p' Q'. induction n as [|n IH]; intros p' Q' whole.
  - rewrite Nat.add_0_r in *. exists p, t, y, Q, Q0. split; [|assumption].
    apply (run_unique whole (second_run behind)).
  - destruct (run_earlier _ _ _ (k' + (b + n)) _ _ _ whole) as (p0 & Q1 & earlier); [lia|].
    destruct (IH _ _ earlier) as (? & ? & ? & ? & ? & _ & so_far).
    rewrite (Nat.add_succ_r b) in *. exact (stays_behind so_far whole).
Qed.

End Two_runs.

Arguments first_run {α β f f' k k' scale b p t y Q Q'}.
Arguments first_is_before {α β f f' k k' scale b p t y Q Q'}.

Lemma run_never_falls {α β f b n p Q p' Q'} :
  Run α β f b p Q -> Run α β f (b + n) p' Q' -> (fst p <= fst p')%nat.
Proof.
  intros run. revert p' Q'. induction n as [|n IH]; intros p' Q' whole.
  - rewrite Nat.add_0_r in whole. now destruct (run_unique run whole) as [-> _].
  - rewrite Nat.add_succ_r in whole.
    destruct (run_last_step whole) as (p0 & Q0 & earlier%IH & rises%move_rises & _).
    apply no_later_threshold in rises. lia.
Qed.

(** Along a regular list, the thresholds below an allowed one are allowed. *)
Lemma allowed_downwards α f rs b s t : α >= 0 -> Begins_with f rs -> regular α rs = true ->
  (s <= t <= length rs)%nat -> Allowed α f b t -> Allowed α f b s.
Proof.
  intros α_nonneg (rest & seller & ratios) ordered [below inside].
  induction below as [|t _ IH]; [trivial|]. intros allowed. apply IH; [lia|]. pose proof (proj1 allowed).
  destruct t as [|i].
  - split; [lia | right]. assert (0 < INR b) by (apply lt_0_INR; lia).
    destruct seller. assert (0 < INR b * f 0%nat) by nra. unfold γ. simpl. nra.
  - assert (order : no_more (φ α (ratio_of f) (S i)) (φ α (ratio_of f) (S i + 1)) = true).
    { apply φ_in_order. rewrite Nat.add_1_r, !ratios. unfold entry. rewrite !app_nth1 by lia.
      now apply regular_iff. }
    pose proof (fun t below => test_on_φ α f (ratio_of f) 0 b t α_nonneg seller below eq_refl) as test.
    rewrite Nat.add_1_r in order.
    enough (no_more (Finite ((1 + α) * INR b)) (φ α (ratio_of f) (S i)) = true ->
            no_more (Finite ((1 + α) * INR b)) (φ α (ratio_of f) (S (S i))) = true) as upwards.
    { destruct (test (S i) ltac:(lia)), (test (S (S i)) ltac:(lia)); try easy. now discriminate upwards. }
    revert order. destruct (φ _ _ (S i)), (φ _ _ (S (S i))); cbn [no_more]; try easy.
    rewrite !at_most_iff. lra.
Qed.

Lemma seller_of_both rs further : Positive rs -> Positive further -> exists f, Has_ratios f (rs ++ further).
Proof. intros first second. apply seller_of_ratios. intros r [|]%in_app_or; auto. Qed.

Lemma proposition_5_1_holds : Proposition_5_1.
Proof.
  intros α β ω ω' further out' α_nonneg β_range clear clear' order positive succeeds.
  (* Each state is reached on a seller that goes on with the further ratios. *)
  apply clear_state_is_reached in clear as (rs & t & y & [positive_rs regular_rs] & -> & clear); auto.
  apply clear_state_is_reached in clear' as (rs' & k' & y' & [positive_rs' _] & -> & clear'); auto.
  destruct (seller_of_both rs further) as [f has], (seller_of_both rs' further) as [f' has']; auto.
  specialize (clear f (ex_intro _ further has)). specialize (clear' f' (ex_intro _ further has')).
  pose proof (clear_at_range clear) as range. pose proof (clear_at_range clear') as range'.
  (* The type t + d of the first seller matches the type k' of the second, and m types follow from there. *)
  apply dominated_iff in order as (d & _ & suffix & before). cbn [state ratios probability] in suffix, before.
  rewrite skipn_twice in suffix. set (m := (S (length rs') - k')%nat).
  assert (S (length rs) = t + d + m /\ S (length rs') = k' + m /\ 0 < m)%nat as (count & count' & started).
  { apply (f_equal (@length _)) in suffix. rewrite !length_of_skipn in suffix. cbn [length] in suffix. lia. }
  destruct (equal_ratios_scale f f' (t + d) k' (proj1 has) (proj1 has')) as [scale scaled].
  { intros s. rewrite (has_all_ratios _ _ has), (has_all_ratios _ _ has'). unfold entry.
    rewrite <- (nth_skipn (t + d)), <- (nth_skipn k'), !app_comm_cons, <- !skipn_app_within, suffix;
      cbn [length]; auto with zarith. }
  assert (exists Q Q', Behind α β f f' (t + d) k' scale m (t, y) 0 y' Q Q') as (Q & Q1 & behind).
  { apply starts_behind; rewrite <- ?count, <- ?count'; try easy; [apply has | apply has' | |].
    - intros s below. apply (allowed_downwards α f rs); [| exists further | |]; auto with zarith.
    - apply (before_shift _ _ before). lia. }
  (* The second run succeeds, so the first does, and ends behind it. *)
  apply (ALG2_iff_run α β f') in succeeds as (t1' & y1' & Q' & whole' & ->); auto.
  rewrite count', <- Nat.add_assoc in whole'.
  destruct (ends_behind α β f f' _ _ _ α_nonneg (proj1 has) (proj1 has') scaled _ _ _ behind whole')
    as ([t1 y1] & u & ? & ? & ? & [= ->%Nat.add_cancel_l <-] & at_the_end).
  pose proof (first_run at_the_end) as whole. pose proof (first_is_before at_the_end).
  rewrite Nat.add_assoc, <- count in whole. pose proof clear as (Q0 & run & _).
  pose proof (run_never_falls run whole) as rises. cbn [fst] in rises.
  destruct (run_proper whole) as [_ within], (run_proper whole') as [_ within'].
  exists (state (skipn t (Finite 0 :: rs) ++ further) (t1 - t) y1). split.
  - apply (ALG2_iff_run α β f); auto. exists (t1 - t)%nat, y1.
    replace (t + (t1 - t))%nat with t1 by lia. eauto.
  - unfold state. rewrite <- suffix, !skipn_app_within, !skipn_twice by (cbn [length]; lia).
    replace (t + (t1 - t))%nat with t1 by lia.
    apply dominated_iff_before; [rewrite length_of_app; cbn [fst length] in *; lia .. | assumption].
Qed.
