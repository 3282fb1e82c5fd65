(** Theorem 4.6. If Algorithm 1 never fails, its rows are a monotone rule with
    every H(b) >= 0. If it fails at b, a buyer whose value is certain, and at most
    b, holds any monotone rule below 0 by a fixed margin. *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Lengths.
From ExactCheck.Proofs.Algorithm Require Import
  OnReals Positions Steps Ratios Loop Printed Outputs Agreement Buyerwise Margin.
Open Scope R_scope.

Lemma row_bounded p s : Proper_position p -> 0 <= row p s <= 1.
Proof. unfold Proper_position, row. compare_indices; lra. Qed.

Lemma row_falls p s : Proper_position p -> row p s >= row p (S s).
Proof. unfold Proper_position, row. compare_indices; lra. Qed.

Lemma row_rises p p' s : Proper_position p -> Proper_position p' -> No_later p p' -> row p s <= row p' s.
Proof. unfold Proper_position, row. intros proper proper' []; compare_indices; lra. Qed.

Section Maximin.
Variables (α β : R) (f : nat -> R).
Hypotheses (α_nonneg : α >= 0) (seller : Seller f).

(** `reached b` is the position of Algorithm 1 after b steps, and `greedy_rule` has these positions as its
    rows. *)
Definition reached (b : nat) : option Position := position (last (algorithm_1 α β f b) (Copy 0 0 0)).

Definition greedy_rule : Rule R := fun s b => match reached b with Some p => row p s | None => 0 end.

Lemma reached_iff_run b p : reached b = Some p <-> exists Q, Run α β f b p Q.
Proof.
  destruct p. exact (trace_last (algorithm_1_traces α β f α_nonneg seller b)
                       (Copy 0 0 0) _ _ _ eq_refl (run_start _ _ _) _ _).
Qed.

Definition Runs_for_ever : Prop := forall b, exists p Q, Run α β f b p Q.

Lemma never_fails_iff :
  (forall n step, In step (algorithm_1 α β f n) -> position step <> None) <-> Runs_for_ever.
Proof.
  split.
  - intros succeeds b. destruct (reached b) as [p|] eqn:ends; [exists p; now apply reached_iff_run | exfalso].
    revert ends. unfold reached. specialize (succeeds b).
    destruct (algorithm_1 α β f b) as [|step steps _] using rev_ind; [discriminate|].
    rewrite last_last. apply succeeds, in_elt.
  - intros runs n step inside failed. destruct (runs n) as (p' & Q' & whole).
    destruct (trace_member (algorithm_1_traces α β f α_nonneg seller n) inside)
      as (b & p & Q & earlier & run & described).
    destruct (described_failure described failed) as [t fails].
    exact (failure_is_final run fails earlier whole).
Qed.

Lemma greedy_row {b p Q} : Run α β f b p Q -> forall s, greedy_rule s b = row p s.
Proof. intros run s. unfold greedy_rule. rewrite (proj2 (reached_iff_run b p)); eauto. Qed.

Lemma greedy_rule_feasible b p Q : Run α β f b p Q ->
  traded_before f greedy_rule (S b) = Q /\ H α β f b greedy_rule >= 0.
Proof.
  induction 1 as [|b p Q p' run [total _] moves].
  - unfold traded_before, Discriminants.traded, H, Σ. simpl. lra.
  - pose proof (run_step run moves) as run'. destruct (run_proper run') as [_ range].
    destruct (H_of_row α β f greedy_rule (S b) p') as [-> ->]; [lia | exact (greedy_row run') |].
    rewrite total. eauto using move_feasible.
Qed.

Lemma greedy_rule_serves W g : Runs_for_ever -> Masses W g ->
  Pointwise_monotone (integers W f g) greedy_rule /\ objective (integers W f g) α β greedy_rule >= 0.
Proof.
  intros runs masses. split; [split|].
  - intros s b _ _. destruct (runs b) as (p & Q & run).
    rewrite (greedy_row run). apply row_bounded, (run_proper run).
  - intros k l _ _. split.
    + destruct (runs l) as (p & Q & run).
      rewrite !(greedy_row run). apply row_falls, (run_proper run).
    + destruct (runs (S k)) as (p' & Q' & run'), (run_last_step run') as (p & Q & run & moves & _).
      rewrite (greedy_row run), (greedy_row run').
      apply row_rises; [eapply run_proper .. | eapply move_rises]; eassumption.
  - assert (no_loss : forall s b, (b <= s)%nat -> greedy_rule s b = 0).
    { intros s b loss. destruct (runs b) as (p & Q & run). rewrite (greedy_row run).
      destruct (run_proper run) as [_ range], run; unfold row; compare_indices. }
    rewrite objective_by_buyer by assumption. apply Rle_ge, Sums.sum_nonneg. intros b inside.
    destruct (runs b) as (p & Q & [_ feasible]%greedy_rule_feasible).
    rewrite without_losses by (assumption || lia). apply Rmult_le_pos; [apply Rge_le, masses; lia | lra].
Qed.

Lemma good_rule_is_nearly_feasible W n x ε : (n <= W)%nat ->
  (forall g, Masses W g ->
     Pointwise_monotone (integers W f g) x /\ objective (integers W f g) α β x >= - ε) ->
  Nearly_feasible α β f n x ε.
Proof.
  intros inside good. destruct (good _ (point_mass_masses W n inside)) as [[bounded monotone] _].
  split; [intros; apply bounded; simpl; lia | intros; apply monotone; simpl; lia |].
  intros b range. assert (within : (b <= W)%nat) by lia.
  destruct (good _ (point_mass_masses W b within)) as [_ value].
  rewrite objective_by_buyer, point_mass_average in value by auto using point_mass_masses.
  enough (H_on_all_types α β W f x b <= H α β f b x) by lra.
  apply losses_lose; auto. intros. now apply bounded.
Qed.

End Maximin.

Lemma finite_seller W f : Masses W f -> f 0%nat > 0 -> (forall s, (W < s)%nat -> f s = 0) ->
  Has_ratios f (map (ratio_of f) (seq 1 W)).
Proof.
  intros [nonneg _] first none.
  assert (seller : Seller f).
  { split; [assumption|]. intros s. destruct (Nat.le_gt_cases s W); [auto | right; auto]. }
  split; [assumption|]. intros i. destruct (Nat.lt_ge_cases i W); [now rewrite entry_of_ratios|].
  unfold entry. rewrite nth_overflow by now rewrite length_of_map, length_of_seq.
  destruct (ratio_cases f (S i) seller) as [[] | [mass _]]; [assumption | rewrite none in mass by lia; lra].
Qed.

Lemma theorem_4_6_holds : Theorem_4_6.
Proof.
  intros α β W0 f α_nonneg _ masses first none [_ ordered].
  pose proof (finite_seller W0 f masses first none) as has. pose proof (proj1 has) as seller.
  pose proof (regular_masses _ _ _ α_nonneg has ordered) as regular.
  rewrite never_fails_iff by assumption. split.
  - intros nearly_optimal b. induction b as [|b (p & Q & run)]; [eauto using run_start|].
    destruct (moves_or_fails α β f α_nonneg seller _ _ _ run) as [[p' moves] | [t fails]];
      [eauto using run_step | exfalso].
    destruct (failure_has_a_margin α β f α_nonneg seller regular _ _ _ _ run fails) as (δ & δ_pos & margin).
    destruct (nearly_optimal δ δ_pos) as [x good].
    apply (margin x), (good_rule_is_nearly_feasible α β f α_nonneg seller (W0 + S b)); auto with zarith.
  - intros runs ε ε_pos. exists (greedy_rule α β f). intros W g _ buyer.
    destruct (greedy_rule_serves α β f α_nonneg seller W g runs buyer). split; [assumption | lra].
Qed.
