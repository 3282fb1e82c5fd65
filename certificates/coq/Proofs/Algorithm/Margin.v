(** If the greedy run fails on a regular seller, every monotone rule fails too, and by a margin.

    Among rows that trade the same mass, a threshold row gains most. So a rule
    with every H(b) >= -ε trades as much as the greedy run, up to a multiple of ε.
    It then pays as much rent, and cannot do better where the run fails. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Steps Least Discriminants.
Open Scope R_scope.

Lemma threshold_is_best w z t b : (t <= b)%nat -> (forall s, (s < b)%nat -> 0 <= z s <= 1) ->
  (forall s, (s < t)%nat -> 0 <= w s) -> (forall s, (t <= s < b)%nat -> w s <= 0) ->
  sum b (fun s => w s * z s) <= sum t w.
Proof.
  intros range bounded gains losses. eapply Rle_trans; [apply (sum_cut_le t); [assumption|] | apply sum_le].
  - intros s inside. specialize (losses s inside). destruct (bounded s); [lia | nra].
  - intros s inside. specialize (gains s inside). destruct (bounded s); [lia | nra].
Qed.

Section Margin.
Variables (α β : R) (f : nat -> R).
Hypotheses (α_nonneg : α >= 0) (seller : Seller f) (regular : Regular_masses α f).

(** By regularity the gain per unit of mass, γ_b(s)/f(s), does not rise with s. *)
Lemma rates_fall b s t : (s <= t)%nat -> γ α f b t * f s <= γ α f b s * f t.
Proof.
  intros later. pose proof (mass_nonneg f t seller). pose proof (mass_below_nonneg f s seller).
  pose proof (fun L mass => stays_crossed α f L s t α_nonneg seller regular mass later) as crossed. unfold γ.
  destruct (mass_nonneg f s seller) as [mass | no_mass].
  - set (L := INR s + α * sum s f / ((1 + α) * f s)).
    assert (root : α * sum s f = (1 + α) * (L - INR s) * f s) by (unfold L; field; lra).
    specialize (crossed L (or_intror mass) (Req_le _ _ (eq_sym root))). rewrite root. nra.
  - rewrite <- no_mass in *. destruct α_nonneg as [α_pos | ->]; [|lra].
    enough (f t = 0) as -> by lra.
    (* A type without mass has φ = ∞, and so has every later one. *)
    apply Rle_antisym; [apply Rnot_lt_le; intros mass | assumption].
    specialize (crossed (INR t + (α * sum t f + 1) / ((1 + α) * f t)) (or_introl α_pos)).
    replace (_ * _ * f t) with (α * sum t f + 1) in crossed by (field; lra). nra.
Qed.

(** Any row gains at most what the row (t, y) does, plus its further mass at the rate of the type t. *)
Lemma gain_at_the_threshold_rate b t y z : (t < b)%nat -> (forall s, (s < b)%nat -> 0 <= z s <= 1) ->
  f t * (sum b (fun s => γ α f b s * z s) - up_to (γ α f b) (t, y))
  <= γ α f b t * (sum b (fun s => f s * z s) - up_to f (t, y)).
Proof.
  intros below bounded. set (w s := f t * γ α f b s - γ α f b t * f s).
  assert (best : sum b (fun s => w s * z s) <= sum t w).
  { apply threshold_is_best; [lia | assumption | |]; intros s range; unfold w;
      [pose proof (rates_fall b s t ltac:(lia)) | pose proof (rates_fall b t s ltac:(lia))]; lra. }
  rewrite (sum_ext b _ (fun s => f t * (γ α f b s * z s) - γ α f b t * (f s * z s))) in best
    by (intros; unfold w; ring).
  unfold w in best. rewrite !sum_minus, !sum_scale in best. unfold up_to. cbn [fst snd]. lra.
Qed.

(** Up to the buyer value n, the rule x has probabilities that rise with b, and H(b) >= -ε. *)
Record Nearly_feasible (n : nat) (x : Rule R) (ε : R) : Prop := {
  probabilities : forall s b, (s < b <= n)%nat -> 0 <= x s b <= 1;
  rising : forall s b, (s < b < n)%nat -> x s b <= x s (S b);
  nearly : forall b, (b <= n)%nat -> H α β f b x >= - ε
}.

Lemma run_trades_least n b p Q : Run α β f b p Q -> (b <= n)%nat ->
  exists c C, forall x ε, Nearly_feasible n x ε ->
    up_to f p - c * ε <= traded f x b /\ Q - C * ε <= sum (S b) (traded f x).
Proof.
  induction 1 as [|b p Q p' _ IH moves]; intros inside.
  { exists 0, 0. intros. unfold up_to, traded. simpl. lra. }
  destruct IH as (c & C & least); [lia|].
  enough (exists c', forall x ε, Nearly_feasible n x ε -> up_to f p' - c' * ε <= traded f x (S b))
    as [c' row].
  { exists c', (C + c'). intros x ε feasible.
    specialize (row x ε feasible). specialize (least x ε feasible). cbn [sum] in *. lra. }
  destruct moves as [[_ ->] | solves].
  - (* The run copies its row, and the rule's row is no smaller than its last. *)
    exists c. intros x ε feasible. destruct (least x ε feasible) as [last _].
    enough (traded f x b <= sum b (fun s => f s * x s (S b)) /\ 0 <= f b * x b (S b))
      by (unfold traded in *; cbn [sum]; lra).
    split; [apply sum_le; intros; apply Rmult_le_compat_l | apply Rmult_le_pos];
      auto using mass_nonneg; apply feasible; lia.
  - (* The run solves H = 0. The rule gains at most (1 + αC)ε less,
       so it must trade nearly as much. *)
    pose proof (stops_in_range solves) as range. pose proof (stops_rising solves).
    pose proof (is_root solves) as root. destruct p' as [t y]. cbn [fst] in *.
    exists ((1 + α * C) * f t / γ α f (S b) t). intros x ε feasible.
    destruct (least x ε feasible) as [_ rents]. pose proof (nearly _ _ _ feasible _ inside) as value.
    rewrite H_collected in value. unfold slack in root.
    assert (gain : - (1 + α * C) * ε <=
                   sum (S b) (fun s => γ α f (S b) s * x s (S b)) - up_to (γ α f (S b)) (t, y)) by nra.
    apply (Rmult_le_compat_l _ _ _ (mass_nonneg f t seller)) in gain.
    pose proof (gain_at_the_threshold_rate (S b) t y (fun s => x s (S b)) (proj2 range)
                  ltac:(intros; apply feasible; lia)) as rate.
    apply Rmult_le_reg_l with (γ α f (S b) t); [assumption|]. unfold traded.
    replace (_ * (_ - _ * ε)) with (γ α f (S b) t * up_to f (t, y) - (1 + α * C) * f t * ε) by (field; lra).
    lra.
Qed.

Lemma failure_has_a_margin b p Q t : Run α β f b p Q -> Fails α β f (S b) Q p t ->
  exists δ, δ > 0 /\ forall x, ~ Nearly_feasible (S b) x δ.
Proof.
  intros run fails. destruct (run_trades_least (S b) _ _ _ run) as (c & C & least); [lia|].
  destruct (stops_negative α β f α_nonneg seller b p Q t) as [negative gains];
    [assumption | apply fails | now apply fails_stops |].
  (* No row gains more than (t, 0), so H(b+1) is at most that row's slack plus αCδ. *)
  set (factor := Rabs (1 + α * C) + 1). pose proof (Rabs_pos (1 + α * C)). pose proof (Rle_abs (1 + α * C)).
  set (δ := - slack α β f (S b) Q (t, 0) / factor).
  assert (δ_pos : δ > 0) by (apply Rdiv_lt_0_compat; unfold factor; lra).
  assert (margin : (1 + α * C) * δ < - slack α β f (S b) Q (t, 0)).
  { replace (- slack _ _ _ _ _ _) with (factor * δ) by (unfold δ, factor; field; lra). unfold factor. nra. }
  exists δ. split; [assumption|]. intros x feasible. destruct (least x δ feasible) as [_ rents].
  pose proof (nearly _ _ _ feasible _ (le_n _)) as value. rewrite H_collected in value.
  assert (best : sum (S b) (fun s => γ α f (S b) s * x s (S b)) <= sum t (γ α f (S b))).
  { apply threshold_is_best; [apply fails | intros; apply feasible; lia | assumption |].
    intros s. apply refused_γ_nonpos; auto. apply fails. }
  apply (Rmult_le_compat_l α) in rents; [|lra]. unfold slack, up_to in margin. cbn [fst snd] in margin. lra.
Qed.

End Margin.
