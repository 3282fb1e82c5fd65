(** The program's supremum is attained, so the rules that Lemma 3.4 takes as given exist.

    The nearly optimal rules cluster at some rule, which is found one entry at a time, each
    as a supremum. No sequence is chosen, so no principle of choice is needed. The gains and
    the constraints are linear, and so they pass to that rule. *)

From Coq Require Import Arith Reals Lra Lia List Classical.
From ExactCheck.Statements Require Import Algorithm Market Program Further.
From ExactCheck.Proofs.Market Require Import Duality Payments Rounding.
Open Scope R_scope.

(** * A cluster point *)

(** `Good ε` is a set of rules that is never empty, and shrinks as ε falls to 0. *)
Record Nested (Good : R -> Rule R -> Prop) : Prop := {
  never_empty : forall ε, ε > 0 -> exists y, Good ε y;
  shrinks : forall ε ε' y, ε <= ε' -> Good ε y -> Good ε' y
}.

(** The value c is the limit superior of the entry (i, j). *)
Lemma entry_clusters Good i j : Nested Good -> (forall ε y, Good ε y -> 0 <= y i j <= 1) ->
  {c | forall ε, ε > 0 -> exists y, Good ε y /\ Rabs (c - y i j) <= ε}.
Proof.
  intros nested bounded. set (Reached c := forall ε, ε > 0 -> exists y, Good ε y /\ c <= y i j).
  destruct (completeness Reached) as [c [upper least]].
  { exists 1. intros c reached. destruct (reached 1 Rlt_0_1) as (y & good%bounded & below). lra. }
  { exists 0. intros ε [y good]%(never_empty _ nested). exists y. split; [|apply (bounded ε)]; assumption. }
  exists c. intros ε positive. apply NNPP. intros none.
  enough (c <= c - ε) by lra. apply least. intros low reached. apply Rnot_lt_le. intros close.
  enough (c + ε <= c) by lra. apply upper. intros ε' positive'.
  destruct (reached (Rmin ε ε')) as (y & good & above); [now apply Rmin_pos|].
  exists y. split; [exact (shrinks _ nested _ _ _ (Rmin_r _ _) good)|].
  apply Rnot_lt_le. intros below. apply none. exists y.
  split; [exact (shrinks _ nested _ _ _ (Rmin_l _ _) good) | apply Rabs_le; lra].
Qed.

Definition Close (pairs : list (nat * nat)) (ε : R) (x y : Rule R) : Prop :=
  forall i j, In (i, j) pairs -> Rabs (x i j - y i j) <= ε.

Lemma rules_cluster Good pairs : Nested Good ->
  (forall ε y i j, Good ε y -> In (i, j) pairs -> 0 <= y i j <= 1) ->
  {x | forall ε, ε > 0 -> exists y, Good ε y /\ Close pairs ε x y}.
Proof.
  intros nested. induction pairs as [|[i j] pairs IH]; intros bounded.
  { exists no_trade. intros ε [y good]%(never_empty _ nested). now exists y. }
  destruct IH as [x clusters]; [eauto using in_cons|].
  destruct (entry_clusters (fun ε y => Good ε y /\ Close pairs ε x y) i j) as [c near].
  - split; [assumption|]. intros ε ε' y larger [good close]. split; [eapply shrinks; eassumption|].
    intros k l inside%close. lra.
  - intros ε y [good _]. eauto using in_eq.
  - exists (set x i j c). intros ε (y & [good close] & entry)%near. exists y. split; [assumption|].
    intros k l inside. unfold set. destruct (Nat.eqb_spec k i), (Nat.eqb_spec l j); subst; simpl; trivial.
    all: destruct inside; [congruence | auto].
Qed.

(** * Linear functions pass to it *)

Section Optimum.
Variable M : Grid.

Let pairs := list_prod (seq 0 (S (top M))) (seq 0 (S (top M))).

Let in_pairs i j : In (i, j) pairs <-> (i <= top M /\ j <= top M)%nat.
Proof. unfold pairs. rewrite in_prod_iff, !in_seq. lia. Qed.

Definition Lipschitz (h : Rule R -> R) : Prop :=
  exists C, forall ε x y, Close pairs ε x y -> Rabs (h x - h y) <= C * ε.

Lemma lipschitz_entry i j : (i <= top M)%nat -> (j <= top M)%nat -> Lipschitz (fun x => x i j).
Proof. exists 1. intros ε x y close. rewrite Rmult_1_l. now apply close, in_pairs. Qed.

Lemma lipschitz_scale k h h' : (forall x, h' x = h x * k) -> Lipschitz h -> Lipschitz h'.
Proof.
  intros scaled [C bound]. exists (C * Rabs k). intros ε x y close%bound.
  rewrite !scaled, <- Rmult_minus_distr_r, Rabs_mult. pose proof (Rabs_pos k). nra.
Qed.

Lemma lipschitz_plus h h' : Lipschitz h -> Lipschitz h' -> Lipschitz (fun x => h x + h' x).
Proof.
  intros [C bound] [C' bound']. exists (C + C'). intros ε x y close.
  specialize (bound ε x y close). specialize (bound' ε x y close). split_Rabs; lra.
Qed.

Lemma lipschitz_sum n h :
  (forall i, (i < n)%nat -> Lipschitz (fun x => h x i)) -> Lipschitz (fun x => sum n (h x)).
Proof.
  induction n as [|n IH]; intros terms; [|apply lipschitz_plus; auto].
  exists 0. intros. simpl. split_Rabs; lra.
Qed.

Lemma lipschitz_gains : Lipschitz (gains M).
Proof.
  do 2 (apply lipschitz_sum; intros ? ?%le_S_n). do 3 (eapply lipschitz_scale; [intros; reflexivity|]).
  now apply lipschitz_entry.
Qed.

Lemma lipschitz_Λ : Lipschitz (Λ M).
Proof.
  do 2 (apply lipschitz_sum; intros ? ?%le_S_n). eapply lipschitz_scale; [intros; reflexivity|].
  now apply lipschitz_entry.
Qed.

Lemma lipschitz_interim k :
  (k <= top M)%nat -> Lipschitz (fun x => x_S M x k) /\ Lipschitz (fun x => x_B M x k).
Proof.
  split; apply lipschitz_sum; intros ? ?%le_S_n.
  all: eapply lipschitz_scale; [intros; apply Rmult_comm | now apply lipschitz_entry].
Qed.

Let Nearly_optimal ε y := Admissible M y /\ forall y', Admissible M y' -> gains M y' <= gains M y + ε.

Lemma optimal_rule : Valid M -> {x | Admissible M x /\ Second_best M (gains M x)}.
Proof.
  intros valid. destruct (rules_cluster Nearly_optimal pairs) as [x clusters].
  { split; [|intros ε ε' y larger [admissible near]; split; [assumption | intros y' ?%near; lra]].
    intros ε positive. destruct (second_best_exists M valid) as [sb best].
    destruct (second_best_is_approached M sb ε best positive) as (y & admissible & near).
    exists y. split; [assumption|]. intros y' ?%(gains_le_second_best M sb y' best). lra. }
  { intros ε y i j [admissible _] [? ?]%in_pairs. now apply admissible. }
  (* An inequality that the nearly optimal rules meet up to ε holds exactly at x. *)
  assert (passes : forall h h', Lipschitz h -> Lipschitz h' ->
            (forall ε y, ε > 0 -> Nearly_optimal ε y -> h y <= h' y + ε) -> h x <= h' x).
  { intros h h' [C bound] [C' bound'] holds. apply Rnot_lt_le. intros above. set (δ := (h x - h' x) / 2).
    assert (positive : δ > 0) by (unfold δ; lra).
    pose proof (Rabs_pos (C + C')). pose proof (Rle_abs (C + C')). set (ε := δ / (Rabs (C + C') + 1)).
    assert (small : ε > 0) by (apply Rdiv_lt_0_compat; lra).
    assert ((C + C' + 1) * ε <= δ)
      by (replace δ with ((Rabs (C + C') + 1) * ε) by (unfold ε; field; lra); nra).
    destruct (clusters ε small) as (y & good%holds & close); [|assumption].
    specialize (bound ε x y close). specialize (bound' ε x y close).
    clearbody ε. unfold δ in *. split_Rabs; lra. }
  assert (constant : forall c, Lipschitz (fun _ => c)) by (exists 0; intros; split_Rabs; lra).
  assert (inherits : forall h h', Lipschitz h -> Lipschitz h' ->
            (forall y, Admissible M y -> h y <= h' y) -> h x <= h' x).
  { intros h h' ? ? holds. apply passes; try assumption. intros ε y positive [?%holds _]. lra. }
  assert (admissible : Admissible M x).
  { split; [split; [intros i j Hi Hj | intros k inside]; split|]; try apply Rle_ge;
      [ apply (inherits (fun _ => 0) (fun x => x i j))
      | apply (inherits (fun x => x i j) (fun _ => 1))
      | apply (inherits (fun x => x_S M x (S k)) (fun x => x_S M x k))
      | apply (inherits (fun x => x_B M x k) (fun x => x_B M x (S k)))
      | apply (inherits (fun _ => 0) (Λ M)) ].
    all: auto using lipschitz_entry, lipschitz_Λ; try (apply lipschitz_interim; lia).
    all: intros y admissible; (now apply admissible) || now apply Rge_le, admissible. }
  exists x. split; [assumption | split; [|intros bound above; apply above; eauto]].
  intros ? (y' & admissible' & ->).
  apply (passes (fun _ => gains M y') (gains M)); auto using lipschitz_gains.
  intros ε y _ [_ near]. auto.
Qed.

End Optimum.

Lemma optimal_rules_exist_holds : Optimal_rules_exist.
Proof.
  split; [intros M valid; destruct (optimal_rule M valid); eauto|].
  intros ES EB sellers buyers grid.
  assert (proper : forall M, (1 <= 2 ^ M)%nat) by (intros; now apply Nat.neq_0_lt_0, Nat.pow_nonzero).
  pose (best M := optimal_rule (grid M) (rounded_is_valid _ (proper M) ES EB sellers buyers)).
  exists (fun M => proj1_sig (best M)), (fun M => mechanism_of (grid M) (proj1_sig (best M))).
  split; intros M; [exact (proj2_sig (best M))|].
  intros i j s b Hs Hb. rewrite rounds_up_is, rounds_down_is by auto.
  destruct Nat.eq_dec as [->|]; [|lra]. destruct Nat.eq_dec as [rounds|]; [|lra]. intros _ _.
  rewrite <- (by_rank_of_types (grid M) (proj1_sig (best M))), rounds; [reflexivity|].
  exact (up_at_most _ (proper M) s Hs).
Qed.
