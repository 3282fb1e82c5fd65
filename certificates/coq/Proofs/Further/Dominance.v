(** Theorem 5.11: which outputs are undominated.

    Deleting the ratios below a run's threshold, one at a time, can only move the run up. So if any
    regular seller achieves the state (y; r), then the run on r alone gets at least that far. *)

From Coq Require Import Arith Reals Lra Lia List Bool.
From ExactCheck.Statements Require Import Algorithm Program Further.
From ExactCheck.Proofs Require Import Lengths.
From ExactCheck.Proofs.Algorithm Require Import Positions Steps Ratios Outputs Agreement.
From ExactCheck.Proofs.Section5 Require Import Claims.
Import ListNotations.
Open Scope R_scope.

(** * The achievable states are the outputs of the regular runs *)

Lemma same_steps_end_alike steps steps' : Forall2 (Same_step 0) steps steps' -> forall start start',
  position start = position start' -> position (last steps start) = position (last steps' start').
Proof.
  induction 1 as [|step step' ? ? same _ IH]; intros start start' starts; [assumption|].
  rewrite !last_cons. apply IH. destruct step, step'; simpl in *; intuition congruence.
Qed.

Lemma algorithms_end_alike α f n t y : α > 0 -> Seller f ->
  position (last (algorithm_1 α (1/2) f (S n)) Fail_exhausted) = Some (t, y) <->
  Ends_at α (1/2) (map (ratio_of f) (seq 1 n)) t y.
Proof.
  intros positive seller.
  destruct (algorithms_agree_holds α (1/2) f n) as (c0 & c1 & later & steps & same); auto; try lra.
  change (S n) with (1 + n)%nat. unfold Ends_at, last_step. rewrite steps, last_cons.
  erewrite (same_steps_end_alike _ _ same); reflexivity.
Qed.

Lemma listed_ratios f n t : Seller f ->
  map (ratio_of f) (seq t (S n - t)) = skipn t (Finite 0 :: map (ratio_of f) (seq 1 n)).
Proof.
  intros seller. rewrite <- (first_ratio f seller), <- map_cons, cons_seq, skipn_map. f_equal.
  change t with (0 + t)%nat at 1. generalize 0%nat, (S n).
  induction t as [|t IH]; intros from [|m]; simpl; rewrite <- ?IH; auto using f_equal2 with zarith.
Qed.

Lemma entry_listed (r : nat -> Ratio R) n i :
  entry (map r (seq 1 n)) i = if i <? n then r (S i) else Infinite.
Proof.
  unfold entry. destruct (Nat.ltb_spec i n); [|apply nth_overflow; now rewrite length_of_map, length_of_seq].
  rewrite nth_indep with (d' := r 0%nat) by now rewrite length_of_map, length_of_seq.
  now rewrite map_nth, seq_nth.
Qed.

Lemma seller_is_regular α f rs n : Has_ratios f rs -> Regular α rs -> Regular α (map (ratio_of f) (seq 1 n)).
Proof.
  intros [_ has] [positive ordered]. split.
  - intros r ([|i] & found & range%in_seq)%in_map_iff; [lia|]. rewrite has in found.
    exact (entry_positive _ _ _ positive found).
  - rewrite regular_iff in *. intros i. rewrite !entry_listed, !has.
    destruct (Nat.ltb_spec i n), (Nat.ltb_spec (S i) n); [auto | now destruct (entry rs i) | lia | easy].
Qed.

Lemma achievable_iff α ω : α > 0 -> Achievable α ω <->
  exists rs t y, Regular α rs /\ Ends_at α (1/2) rs t y /\ ω = state (Finite 0 :: rs) t y.
Proof.
  intros positive. split.
  - intros (f & [|n] & t & y & seller & regular & ends & ->); [discriminate|].
    exists (map (ratio_of f) (seq 1 n)), t, y. rewrite <- algorithms_end_alike, listed_ratios; auto.
  - intros (rs & t & y & regular & ends & ->). destruct (seller_of_ratios rs (proj1 regular)) as [f has].
    assert (listed : map (ratio_of f) (seq 1 (length rs)) = rs).
    { apply (nth_ext _ _ Infinite Infinite); rewrite length_of_map, length_of_seq; [reflexivity|].
      intros i inside%Nat.ltb_lt. rewrite (entry_listed _ _ _ : nth _ _ _ = _), inside. apply has. }
    exists f, (S (length rs)), t, y. rewrite algorithms_end_alike, listed_ratios, listed by apply has || lra.
    split; [apply has | eauto using seller_is_regular].
Qed.

(** * Deleting a prefix *)

Section Dominance.
Variable α : R.
Hypothesis α_positive : α > 0.
Local Notation "'Ends'" := (Ends_at α (1/2)).

Lemma regular_suffix d rs : Regular α rs -> Regular α (skipn d rs).
Proof.
  intros [positive ordered]. split.
  - intros r inside. apply positive. rewrite <- (firstn_skipn d rs). auto with datatypes.
  - rewrite regular_iff in *. intros i. unfold entry. rewrite !nth_skipn, Nat.add_succ_r. apply ordered.
Qed.

Lemma regular_run_ends rs : Regular α rs -> exists t y, Ends rs t y.
Proof.
  intros regular. destruct (output α (1/2) rs) as [ω|] eqn:out.
  - apply output_iff_ends_at in out as (t & y & ends & _). eauto.
  - apply theorem_5_10_holds in out; easy || lra.
Qed.

Lemma threshold_in_range {rs t y} : Regular α rs -> Ends rs t y -> (t <= length rs)%nat.
Proof.
  intros [[f has]%seller_of_ratios _] ends. apply (ends_at_iff_run α (1/2) f) in ends; auto; try lra.
  destruct ends as [Q [_ range]%run_proper]. simpl in range. lia.
Qed.

(** Without its first d ratios, a run that ends beyond them ends at least as far up. *)
Lemma prefix_never_helps d : forall rs t y, Regular α rs -> Ends rs t y -> (d < t)%nat ->
  exists t' y', Ends (skipn d rs) t' y' /\ No_later (t, y) ((d + t')%nat, y').
Proof.
  induction d as [|d IH]; intros rs t y regular ends beyond.
  { exists t, y. auto using no_later_refl. }
  pose proof (threshold_in_range regular ends) as range. destruct rs as [|r1 rs]; [simpl in range; lia|].
  pose proof (regular_suffix 1 _ regular) as regular'.
  destruct (regular_run_ends rs regular') as (t1 & y1 & ends1).
  destruct (long_ends_before_short α r1 rs t y t1 y1) as [before _]; auto; [lia|].
  pose proof (no_later_threshold (before_no_later before)). cbn [fst] in *.
  destruct (IH rs t1 y1) as (t' & y' & ends' & further); auto; [lia|].
  exists t', y'. split; [assumption|].
  apply before_no_later, (before_trans before), (no_later_shift _ _ further). lia.
Qed.

(** An achievable state is the output of the run on its own ratios, or that output is further up. *)
Lemma own_run_is_best ω : Achievable α ω ->
  (exists rs, ratios ω = Finite 0 :: rs /\ Ends rs 0 (probability ω)) \/
  (Positive (ratios ω) /\ ratios ω <> [] /\
   exists t y, Ends (ratios ω) t y /\ No_later (1%nat, probability ω) (t, y)).
Proof.
  intros (rs & [|d] & y & regular & ends & ->)%achievable_iff; [left; now exists rs | right | assumption].
  cbn [state ratios probability skipn]. split; [now apply regular_suffix | split].
  - pose proof (threshold_in_range regular ends). intros empty%(f_equal (@length _)).
    rewrite length_of_skipn in empty. simpl in empty. lia.
  - destruct (prefix_never_helps d rs (S d) y) as (t' & y' & ends' & further); auto.
    exists t', y'. split; [assumption | apply (no_later_shift _ _ further); lia].
Qed.

(** * The theorem *)

Lemma ends_unique {rs t y t' y'} : Ends rs t y -> Ends rs t' y' -> t = t' /\ y = y'.
Proof. unfold Ends_at. intros -> [= -> ->]. easy. Qed.

Lemma zero_comes_first rs d rest : Positive rs -> skipn d (Finite 0 :: rs) = Finite 0 :: rest -> d = 0%nat.
Proof.
  intros positive. destruct d as [|d]; [easy|]. simpl. intros found. enough (0 > 0) by lra.
  apply positive. rewrite <- (firstn_skipn d rs), found. auto with datatypes.
Qed.

Lemma suffixes_stay_iff rs : Regular α rs -> Suffixes_stay_at_0 α rs <->
  forall d t y, (1 <= d <= length rs)%nat -> Ends (skipn d rs) t y -> t = 0%nat.
Proof.
  intros regular. split.
  - intros stay d t y (ω & (t' & y' & ends' & ->)%output_iff_ends_at & all)%stay ends.
    destruct (ends_unique ends ends') as [-> _]. revert all. now apply zero_comes_first, regular_suffix.
  - intros stay d range. destruct (regular_run_ends _ (regular_suffix d rs regular)) as (t & y & ends).
    rewrite (stay d t y range ends) in ends. eexists. split; [apply output_iff_ends_at; eauto | reflexivity].
Qed.

(** If the run on a proper suffix leaves threshold 0, its output dominates. *)
Lemma undominated_suffixes_stay rs t y : Regular α rs -> Ends rs t y ->
  Undominated α (state (Finite 0 :: rs) t y) -> (t <= 1)%nat /\ Suffixes_stay_at_0 α rs.
Proof.
  intros regular ends undominated. pose proof (threshold_in_range regular ends) as range.
  assert (no_better : forall d t' y', Ends (skipn d rs) (S t') y' -> ~ Before (t, y) ((S d + t')%nat, y')).
  { intros d t' y' ends' before. pose proof (regular_suffix d rs regular) as regular'.
    pose proof (threshold_in_range regular' ends') as range'. rewrite length_of_skipn in range'.
    apply (dominated_iff_before (Finite 0 :: rs)) in before; [|simpl; lia ..].
    rewrite undominated in before; [discriminate|]. apply achievable_iff; [assumption|].
    exists (skipn d rs), (S t'), y'. unfold state. cbn [skipn Nat.add]. now rewrite skipn_twice. }
  assert (low : (t <= 1)%nat).
  { apply Nat.nlt_ge. intros beyond. destruct rs as [|r1 rs]; [simpl in range; lia|].
    destruct (regular_run_ends rs (regular_suffix 1 _ regular)) as (t' & y' & ends').
    destruct (long_ends_before_short α r1 rs t y t' y') as [before _]; auto.
    destruct t' as [|t']; [apply before_no_later, no_later_threshold in before; simpl in before; lia|].
    now apply (no_better 1%nat t' y'). }
  split; [assumption|]. apply suffixes_stay_iff; [assumption|]. intros d [|t'] y' proper ends'; [easy|].
  elim (no_better d t' y' ends'). apply before_by_threshold. simpl. lia.
Qed.

(** A state that dominates lists a suffix, and the run on that suffix gets at least as far. *)
Lemma staying_is_undominated rs t y : Regular α rs -> Ends rs t y -> Suffixes_stay_at_0 α rs ->
  Undominated α (state (Finite 0 :: rs) t y).
Proof.
  intros regular ends stay ω achievable. rewrite suffixes_stay_iff in stay by assumption.
  apply not_true_is_false. intros (d & _ & suffix & before)%dominated_iff.
  cbn [state ratios probability] in *. rewrite skipn_twice in suffix.
  destruct (own_run_is_best ω achievable)
    as [(rs' & own & ends') | (positive & listed & t' & y' & ends' & up)].
  - (* The ratio 0 stands only at the start, so this is the same run. *)
    rewrite own in suffix. pose proof (zero_comes_first _ _ _ (proj1 regular) suffix) as start.
    rewrite start in suffix. injection suffix as <-. destruct (ends_unique ends ends') as [_ same].
    apply (before_irrefl (0%nat, y)). rewrite same at 2. apply (before_shift _ _ before). lia.
  - rewrite <- suffix in *. destruct (t + d)%nat as [|[|c]] eqn:deleted.
    + enough (0 > 0) by lra. apply positive. now left.
    + destruct (ends_unique ends ends') as [<- <-]. apply (before_irrefl (t, y)).
      refine (before_trans _ up). apply (before_shift _ _ before). lia.
    + apply no_later_threshold in up. cbn [fst] in up.
      apply (stay (S c)) in ends'; [lia|]. split; [lia|]. apply Nat.nlt_ge. contradict listed.
      apply skipn_all2. simpl. lia.
Qed.

End Dominance.

Lemma theorem_5_11_repaired_holds : Theorem_5_11_repaired.
Proof.
  intros α rs ω positive regular (t & y & ends & ->)%output_iff_ends_at.
  split; [now apply (undominated_suffixes_stay α positive rs t y) | now apply staying_is_undominated].
Qed.

Lemma theorem_5_11_past_threshold_0_holds : Theorem_5_11_past_threshold_0.
Proof.
  intros α rs ω positive regular (t & y & ends & ->)%output_iff_ends_at left_zero. split.
  - intros [low stay]%(undominated_suffixes_stay α positive rs t y); try assumption.
    destruct t as [|[|t]]; easy || lia.
  - intros [_ stay]. now apply staying_is_undominated.
Qed.
