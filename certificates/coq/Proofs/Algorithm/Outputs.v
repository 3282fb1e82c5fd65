(** What the steps and the output of Algorithm 2 say of the closed-form run. *)

From Coq Require Import Arith Reals Lra Lia List Bool.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Lengths.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Steps Ratios Loop Printed.
Import ListNotations.
Open Scope R_scope.

Lemma last_cons {A} (a : A) l default : last (a :: l) default = last l a.
Proof.
  revert a default. induction l as [|a' l IH]; intros; [reflexivity|].
  change (last (a' :: l) default = last (a' :: l) a). now rewrite !IH.
Qed.

Lemma nth_skipn {A} t i (l : list A) default : nth i (skipn t l) default = nth (t + i) l default.
Proof. revert l. induction t as [|t IH]; intros [|a l]; simpl; auto. now destruct i. Qed.

(** * Reading a trace *)

Section Traces.
Variables (α β : R) (f : nat -> R) (k : nat).

Lemma failure_is_final {b n p Q t p' Q'} :
  Run α β f b p Q -> Fails α β f (S b) Q p t -> (b < n)%nat -> ~ Run α β f n p' Q'.
Proof.
  intros run fails later longer.
  destruct (run_earlier _ _ _ _ _ _ _ longer later) as (p1 & Q1 & (p0 & Q0 & run0 & moves & _)%run_last_step).
  destruct (run_unique run run0) as [<- <-].
  exact (move_excludes_failure moves fails).
Qed.

Lemma trace_member {b n steps step} : Trace α β f k b n steps -> In step steps ->
  exists c p Q, (c < b + n)%nat /\ Run α β f c p Q /\ Describes α β f k (S c) Q p step.
Proof.
  induction 1 as [|b n p Q|b n p Q ? ? ? ? ? ? ? ? IH]; [intros [] | intros [<- | []] | intros [<- | inside]].
  1, 2: exists b, p, Q; split; [lia | auto].
  rewrite Nat.add_succ_r. exact (IH inside).
Qed.

Lemma trace_last {b n steps} : Trace α β f k b n steps ->
  forall start t0 y0 Q0, position start = Some (t0, y0) -> Run α β f b ((k + t0)%nat, y0) Q0 ->
  forall t y, position (last steps start) = Some (t, y) <-> exists Q, Run α β f (b + n) ((k + t)%nat, y) Q.
Proof.
  induction 1 as [b | b n p Q step run described failed | b n p Q step t1 y1 later run described ends _ IH];
    intros start t0 y0 Q0 starts run0 t y.
  - simpl. rewrite Nat.add_0_r, starts. split; [intros [= <- <-]; eauto | intros [Q run]].
    destruct (run_unique run0 run) as [[= same <-] _]. do 2 f_equal. lia.
  - simpl. rewrite failed. split; [discriminate | intros [Q' longer]; exfalso].
    destruct (described_failure described failed) as [t' fails].
    revert longer. apply (failure_is_final run fails). lia.
  - rewrite last_cons, Nat.add_succ_r. eapply IH; [exact ends|].
    apply (run_step run), (described_move described ends).
Qed.

Lemma trace_last_clear b n steps t y : Trace α β f k b n steps -> forall start,
  (is_clear start = true -> position start = Some (t, y) -> Clear_at α β f b ((k + t)%nat, y)) ->
  is_clear (last steps start) = true -> position (last steps start) = Some (t, y) ->
  Clear_at α β f (b + n) ((k + t)%nat, y).
Proof.
  induction 1 as [b | b n p Q step _ _ failed | b n p Q step t1 y1 later run described _ _ IH]; intros start.
  - now rewrite Nat.add_0_r.
  - simpl. congruence.
  - intros _. rewrite last_cons, Nat.add_succ_r. apply IH. intros clear ends.
    destruct (described_move described ends). exists Q. eauto using run_step.
Qed.

End Traces.

Arguments failure_is_final {α β f b n p Q t p' Q'}.
Arguments trace_member {α β f k b n steps step}.
Arguments trace_last {α β f k b n steps}.

(** * From a clear state *)

Definition state (rs : list (Ratio R)) (t : nat) (y : R) : State R :=
  {| probability := y; ratios := skipn t rs |}.

(** The seller f has these first ratios, whatever follows them. *)
Definition Begins_with (f : nat -> R) (rs : list (Ratio R)) : Prop := exists rest, Has_ratios f (rs ++ rest).

Lemma begins_with_all f rs : Has_ratios f rs -> Begins_with f rs.
Proof. exists []. now rewrite app_nil_r. Qed.

Lemma has_all_ratios f rs : Has_ratios f rs -> forall s, ratio_of f s = entry (Finite 0 :: rs) s.
Proof. intros [seller ratios] [|s]; [now apply first_ratio | apply ratios]. Qed.

Lemma skipn_app_within {A} t (l l' : list A) : (t <= length l)%nat -> skipn t l ++ l' = skipn t (l ++ l').
Proof. intros within%Nat.sub_0_le. now rewrite skipn_app, within. Qed.

Lemma clear_at_range {α β f b t y} : Clear_at α β f (S b) (t, y) -> (t <= b)%nat.
Proof. intros (Q & [_ range]%run_proper & _). simpl in range. lia. Qed.

Lemma clear_state_traces {α β f rs further k y} : α >= 0 -> Begins_with f (rs ++ further) ->
  Clear_at α β f (S (length rs)) (k, y) ->
  Trace α β f k (S (length rs)) (length further) (algorithm_2 α β (state (Finite 0 :: rs) k y) further).
Proof.
  intros α_nonneg [rest has] clear. pose proof (clear_at_range clear) as range.
  assert (count : S (length rs) = (k + length (skipn k (Finite 0%R :: rs)))%nat)
    by (rewrite length_of_skipn; cbn [length]; lia).
  rewrite count in clear |- *.
  apply (algorithm_2_traces α β f α_nonneg (proj1 has) k (state (Finite 0 :: rs) k y)); cbn [state ratios];
    [lia | assumption | intros s inside].
  unfold entry. rewrite skipn_app_within, nth_skipn, (has_all_ratios _ _ has) by (simpl; lia).
  symmetry. apply (app_nth1 (Finite 0 :: rs ++ further)). cbn [length]. rewrite length_of_app. lia.
Qed.

Lemma ALG2_iff_run α β f rs further k y out : α >= 0 -> Has_ratios f (rs ++ further) ->
  Clear_at α β f (S (length rs)) (k, y) ->
  ALG2 α β (state (Finite 0 :: rs) k y) further = Some out <->
  exists t y' Q, Run α β f (S (length rs) + length further) ((k + t)%nat, y') Q /\
                 out = state (skipn k (Finite 0 :: rs) ++ further) t y'.
Proof.
  intros α_nonneg has%begins_with_all clear. pose proof clear as (Q0 & run & _).
  rewrite <- (Nat.add_0_r k) in run at 1.
  pose proof (trace_last (clear_state_traces α_nonneg has clear)
                (Copy 0 y 0) _ _ _ eq_refl run) as ends.
  unfold ALG2, last_step. cbn [state probability ratios]. on_reals. split.
  - destruct (position _) as [[t y']|]; intros [= <-]. destruct (proj1 (ends t y') eq_refl) as [Q ?].
    now exists t, y', Q.
  - intros (t & y' & Q & whole & ->). rewrite (proj2 (ends t y')); eauto.
Qed.

(** * From the base state *)

Lemma first_step α β f : α >= 0 -> 0 < β <= 1 -> Seller f -> Solves α β f 1 0 (0%nat, 0) (0%nat, β / (1 + α)).
Proof.
  intros α_nonneg β_range [first _]. set (y := β / (1 + α)).
  assert (root : y * (1 + α) = β) by (unfold y; field; lra).
  split; [|apply passes_none|..]; unfold slack, up_to, surplus, γ; simpl; [nra | lia | nra | nra |].
  rewrite <- root. ring.
Qed.

Lemma base_state_is_clear α β f : α >= 0 -> 0 < β <= 1 -> Seller f -> Clear_at α β f 1 (0%nat, β / (1 + α)).
Proof.
  intros α_nonneg β_range seller. pose proof (first_step α β f α_nonneg β_range seller) as solves.
  exists 0. split; [apply (run_step (run_start _ _ _)); now right | apply solves].
Qed.

Section Base.
Variables (α β : R) (f : nat -> R) (rs : list (Ratio R)).

Lemma base_state_traces : α >= 0 -> 0 < β <= 1 -> Begins_with f rs ->
  Trace α β f 0 1 (length rs) (algorithm_2 α β (ω0 α β) rs).
Proof.
  intros α_nonneg β_range has. apply (@clear_state_traces α β f [] rs 0); auto.
  destruct has as [rest [seller _]]. now apply base_state_is_clear.
Qed.

Lemma ends_at_iff_run t y : α >= 0 -> 0 < β <= 1 -> Has_ratios f rs ->
  Ends_at α β rs t y <-> exists Q, Run α β f (S (length rs)) (t, y) Q.
Proof.
  intros α_nonneg β_range has.
  destruct (base_state_is_clear α β f α_nonneg β_range (proj1 has)) as (Q & run & _).
  eapply (@trace_last α β f 0 1); [auto using base_state_traces, begins_with_all | reflexivity | exact run].
Qed.

(** If the run succeeds, each printed step solves its equation, or is a copy. *)
Lemma steps_of_run p Q step : α >= 0 -> 0 < β <= 1 -> Has_ratios f rs ->
  Run α β f (S (length rs)) p Q -> In step (algorithm_2 α β (ω0 α β) rs) ->
  (exists t y c0 c1, step = Clear t y c0 c1 /\ c0 + c1 * y = 0) \/
  (position step <> None /\ exists b p' Q', Run α β f b p' Q' /\ slack α β f (S b) Q' p' >= 0).
Proof.
  intros α_nonneg β_range has%begins_with_all whole inside.
  destruct (trace_member (base_state_traces α_nonneg β_range has) inside)
    as (b & p' & Q' & earlier & run & described).
  destruct step as [t y value | t y c0 c1 | |]; simpl in described.
  - right. split; [discriminate|]. exists b, p', Q'. tauto.
  - left. exists t, y, c0, c1. tauto.
  - elim (failure_is_final run (proj1 described) earlier whole).
  - elim (failure_is_final run described earlier whole).
Qed.

Lemma output_iff_ends_at ω : output α β rs = Some ω <->
  exists t y, Ends_at α β rs t y /\ ω = {| probability := y; ratios := skipn t (Finite 0 :: rs) |}.
Proof.
  unfold output, ALG2, Ends_at. destruct (position _) as [[t y]|].
  - split; [intros [= <-]; eauto | now intros (? & ? & [= <- <-] & ->)].
  - split; [discriminate | now intros (? & ? & ? & _)].
Qed.

End Base.

(** A clear state is where the run stands on every seller that begins with its ratios. *)
Lemma clear_state_is_reached α β ω : α >= 0 -> 0 < β <= 1 -> Clear_state α β ω ->
  exists rs t y, Regular α rs /\ ω = state (Finite 0 :: rs) t y /\
                 forall f, Begins_with f rs -> Clear_at α β f (S (length rs)) (t, y).
Proof.
  intros α_nonneg β_range (rs & regular & (t & y & ends & ->)%output_iff_ends_at & clear).
  exists rs, t, y. do 2 (split; [easy|]). intros f begins.
  pose proof (base_state_traces α β f rs α_nonneg β_range begins) as trace.
  refine (trace_last_clear α β f 0 1 _ _ t y trace _ _ clear ends).
  intros _ [= <- <-]. destruct begins as [rest [seller _]]. now apply base_state_is_clear.
Qed.

(** * Definition 5.2 is the order of positions *)

Lemma same_iff (rs rs' : list (Ratio R)) : same rs rs' = true <-> rs = rs'.
Proof.
  revert rs'. induction rs as [|r rs IH]; intros [|r' rs']; try easy.
  cbn [same]. rewrite andb_true_iff, IH.
  destruct r, r'; cbn [no_more]; rewrite ?equal_iff; cbn [andb]; intuition congruence.
Qed.

Lemma skipn_twice {A} d t (l : list A) : skipn d (skipn t l) = skipn (t + d) l.
Proof. revert l. induction t as [|t IH]; intros [|a l]; simpl; auto using skipn_nil. Qed.

Lemma dominated_iff (ω ω' : State R) : dominated ω ω' = true <->
  exists d, (d <= length (ratios ω))%nat /\ skipn d (ratios ω) = ratios ω' /\
            Before (0%nat, probability ω) (d, probability ω').
Proof.
  unfold dominated. rewrite orb_true_iff, andb_true_iff, existsb_exists, same_iff. split.
  - intros [(d & range%in_seq & suffix%same_iff) | [equal smaller]].
    + exists d. repeat split; [lia | assumption | apply before_by_threshold; simpl; lia].
    + exists 0%nat. destruct (at_most_spec (probability ω') (probability ω));
        [easy | auto using before_by_probability with zarith].
  - intros (d & range & suffix & [proper | equal smaller]); cbn [fst snd] in *; subst.
    + left. exists d. rewrite in_seq, same_iff. auto with zarith.
    + right. destruct (at_most_spec (probability ω') (probability ω)); [lra | auto].
Qed.

Lemma dominated_iff_before (rs : list (Ratio R)) t y t' y' : (t < length rs)%nat -> (t' < length rs)%nat ->
  dominated {| probability := y; ratios := skipn t rs |} {| probability := y'; ratios := skipn t' rs |} = true
  <-> Before (t, y) (t', y').
Proof.
  intros inside inside'. rewrite dominated_iff. cbn [ratios probability]. split.
  - intros (d & range & count%(f_equal (@length _)) & before). rewrite !length_of_skipn in *.
    apply (before_shift _ _ before). lia.
  - intros before. pose proof (no_later_threshold (before_no_later before)) as order. cbn [fst] in order.
    exists (t' - t)%nat. rewrite skipn_twice, length_of_skipn. replace (t + (t' - t))%nat with t' by lia.
    repeat split; [lia | apply (before_shift _ _ before); lia].
Qed.
