(** A mechanism on [0, 1], stretched to [0, ∞). A report above the cap M counts as M.

    If the seller of cost 1 does not trade, the stretched mechanism is feasible at every value. A buyer
    above the cap likes the top report best, since it trades most often. A seller above the cap likes it
    best, since it never trades. And every mechanism that is stepwise up to M is such a stretch. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Unbounded.
From ExactCheck.Proofs.Market Require Import Expectation Feasibility Integrals.
From ExactCheck.Proofs.Strict Require Import Exit Capping.
Open Scope R_scope.

(** * Values above 1 *)

Section AboveOne.
Variables (ES EB : Expectation) (m : Mechanism).
Hypotheses (sellers : Prior ES) (buyers : Prior EB).
Hypotheses (stepwise : Stepwise m) (stays_out : Top_seller_stays_out m).
Hypothesis feasible : Feasible Strongly_balanced ES EB m.

(** The report is worth at least 0 to the utility u, and no report is worth more. *)
Record Best_report (u : R -> R) (report : R) : Prop := {
  loses_nothing : u report >= 0;
  beats_others : forall other, Value other -> u report >= u other
}.

Lemma top_report_trades_most report : Value report ->
  ES (fun s => trade m s report) <= ES (fun s => trade m s 1).
Proof.
  intros value. destruct (Req_dec report 1) as [->|lower]; [lra|].
  pose proof (buyer_is_truthful feasible 1 report value_1 value).
  pose proof (buyer_is_truthful feasible report 1 value value_1).
  pose proof (buyer_utility_slope ES m 1 report 1 sellers stepwise value_1).
  pose proof (buyer_utility_slope ES m 1 report report sellers stepwise value).
  assert (report < 1) by (destruct value; lra). nra.
Qed.

Lemma buyer_above_1 v : 1 <= v -> Best_report (buyer_utility ES m v) 1.
Proof.
  intros high. pose proof (buyer_utility_slope ES m 1 v 1 sellers stepwise value_1). split.
  - pose proof (buyer_takes_part feasible 1 value_1). enough (0 <= ES (fun s => trade m s 1)) by nra.
    apply expect_nonneg; auto using value_1 with integrable.
    intros. apply (feasible_probabilities feasible); auto using value_1.
  - intros other value. rewrite (buyer_utility_slope ES m 1 v other) by assumption.
    pose proof (buyer_is_truthful feasible 1 other value_1 value).
    pose proof (top_report_trades_most other value). nra.
Qed.

Lemma seller_above_1 v : 1 <= v -> Best_report (seller_utility EB m v) 1.
Proof.
  intros high. pose proof (seller_utility_slope EB m 1 v 1 buyers stepwise value_1) as flat.
  rewrite (expect_zero EB buyers (fun b => trade m 1 b) stays_out) in flat. split.
  - pose proof (seller_takes_part feasible 1 value_1). lra.
  - intros other value. pose proof (seller_is_truthful feasible 1 other value_1 value).
    pose proof (dearer_seller_earns_less EB m 1 v other buyers stepwise (feasible_probabilities feasible)).
    intuition lra.
Qed.

Lemma buyer_reports_capped M v : M > 0 -> 0 <= v -> Best_report (buyer_utility ES m (v / M)) (squeeze M v).
Proof.
  intros positive value%(squeeze_is_value M positive).
  destruct (squeeze_in_units M positive v) as [<-|[high ->]]; [split | now apply buyer_above_1].
  - now apply (buyer_takes_part feasible).
  - intros. now apply (buyer_is_truthful feasible).
Qed.

Lemma seller_reports_capped M v : M > 0 -> 0 <= v -> Best_report (seller_utility EB m (v / M)) (squeeze M v).
Proof.
  intros positive value%(squeeze_is_value M positive).
  destruct (squeeze_in_units M positive v) as [<-|[high ->]]; [split | now apply seller_above_1].
  - now apply (seller_takes_part feasible).
  - intros. now apply (seller_is_truthful feasible).
Qed.

End AboveOne.

(** * The integrands of a stretched mechanism *)

Definition stretch (M : R) (m : Mechanism) : Mechanism := {|
  trade s b := trade m (squeeze M s) (squeeze M b);
  buyer_pays s b := M * buyer_pays m (squeeze M s) (squeeze M b);
  seller_gets s b := M * seller_gets m (squeeze M s) (squeeze M b)
|}.

Record Agree_at (m m' : Mechanism) (s b : R) : Prop := {
  same_trade : trade m s b = trade m' s b;
  same_payment : buyer_pays m s b = buyer_pays m' s b;
  same_receipt : seller_gets m s b = seller_gets m' s b
}.

Section Integrands.
Variables (M : R) (small large : Mechanism).
Hypotheses (positive : M > 0) (stepwise : Stepwise small) (stays_out : Top_seller_stays_out small).
Hypothesis stretched : forall s b, 0 <= s -> 0 <= b -> Agree_at large (stretch M small) s b.
Let is_value := squeeze_is_value M positive.

Lemma buyer_payoff_factors v report : 0 <= report ->
  Factors M M (fun s => trade large s report * v - buyer_pays large s report)
              (fun s => trade small s (squeeze M report) * (v / M) - buyer_pays small s (squeeze M report)).
Proof.
  split; [auto with integrable|]. intros s Hs. destruct (stretched s report) as [-> -> _]; auto.
  simpl. field. lra.
Qed.

Lemma seller_payoff_factors v report : 0 <= report ->
  Factors M M (fun b => seller_gets large report b - trade large report b * v)
              (fun b => seller_gets small (squeeze M report) b - trade small (squeeze M report) b * (v / M)).
Proof.
  split; [auto with integrable|]. intros b Hb. destruct (stretched report b) as [-> _ ->]; auto.
  simpl. field. lra.
Qed.

(** A seller above the cap does not trade, so capping the cost changes nothing. *)
Lemma gains_factors s : 0 <= s ->
  Factors M M (fun b => (Rmin b M - s) * trade large s b)
              (fun b => (b - squeeze M s) * trade small (squeeze M s) b).
Proof.
  split; [auto with integrable|]. intros b Hb. destruct (stretched s b) as [-> _ _]; auto.
  rewrite <- (squeeze_scaled M positive). simpl.
  destruct (squeeze_cases M positive s) as [[_ inside]|[_ ->]].
  - rewrite <- inside at 1. ring.
  - rewrite stays_out by auto. ring.
Qed.

Lemma expected_gains_factors EB : Half_line_prior EB ->
  Factors M M (fun s => EB (fun b => (Rmin b M - s) * trade large s b))
              (fun s => capped M EB (fun b => (b - s) * trade small s b)).
Proof.
  split; [auto using integrable_expected_gains, capped_is_prior|].
  intros. now apply factors_expectation, gains_factors.
Qed.

End Integrands.

(** * The stretch keeps feasibility and gains *)

Section Stretch.
Variables (M : R) (ES EB : Expectation) (m : Mechanism).
Hypotheses (positive : M > 0) (sellers : Half_line_prior ES) (buyers : Half_line_prior EB).
Hypotheses (stepwise : Stepwise m) (stays_out : Top_seller_stays_out m).
Let is_value := squeeze_is_value M positive.

Lemma stretch_is_stepwise : Stepwise_up_to M (stretch M m).
Proof.
  split; [assumption | |].
  - destruct stepwise as [n constant]. exists n.
    intros Alike s s' b b' (Hs & Hs' & same_s) (Hb & Hb' & same_b). simpl.
    destruct (constant (squeeze M s) (squeeze M s') (squeeze M b) (squeeze M b')) as (-> & -> & ->); auto.
  - intros s b dear Hb. simpl. replace (squeeze M s) with 1; [auto|].
    destruct (squeeze_cases M positive s); nra.
Qed.

Lemma stretch_buyer_utility v report : 0 <= report ->
  buyer_utility ES (stretch M m) v report = M * buyer_utility (capped M ES) m (v / M) (squeeze M report).
Proof. intros. now apply factors_expectation, buyer_payoff_factors. Qed.

Lemma stretch_seller_utility v report : 0 <= report ->
  seller_utility EB (stretch M m) v report = M * seller_utility (capped M EB) m (v / M) (squeeze M report).
Proof. intros. now apply factors_expectation, seller_payoff_factors. Qed.

Lemma stretch_gains : capped_GFT M ES EB (stretch M m) = M * GFT (capped M ES) (capped M EB) m.
Proof. now apply factors_expectation, expected_gains_factors. Qed.

Lemma stretch_is_feasible :
  Feasible Strongly_balanced (capped M ES) (capped M EB) m -> Feasible_everywhere ES EB (stretch M m).
Proof.
  intros feasible.
  assert (Prior (capped M ES)) by now apply capped_is_prior.
  assert (Prior (capped M EB)) by now apply capped_is_prior.
  split.
  - intros. apply (feasible_probabilities feasible); auto.
  - intros v report Hv Hr. rewrite !stretch_buyer_utility, !stretch_seller_utility by assumption.
    split; apply Rmult_ge_compat_l; try lra; apply beats_others;
      eauto using buyer_reports_capped, seller_reports_capped.
  - intros v Hv. rewrite stretch_buyer_utility, stretch_seller_utility by assumption.
    split; apply Rle_ge, Rmult_le_pos; try lra; apply Rge_le, loses_nothing;
      eauto using buyer_reports_capped, seller_reports_capped.
  - intros. simpl. rewrite (feasible_balance feasible); auto.
Qed.

End Stretch.

(** * Every expectation in the claim is a true integral *)

Lemma stepwise_is_a_stretch M m : Stepwise_up_to M m -> exists small,
  Stepwise small /\ Top_seller_stays_out small /\
  forall s b, 0 <= s -> 0 <= b -> Agree_at m (stretch M small) s b.
Proof.
  intros [positive [n constant] stay_out]. cbv zeta in constant.
  assert (nonneg : forall v, Value v -> 0 <= M * v) by (intros v []; nra).
  assert (back : forall v, Value v -> Rmin (M * v) M / M = v).
  { intros v []. rewrite Rmin_left by nra. field. lra. }
  exists {| trade s b := trade m (M * s) (M * b);
            buyer_pays s b := buyer_pays m (M * s) (M * b) / M;
            seller_gets s b := seller_gets m (M * s) (M * b) / M |}. split; [|split].
  - exists n. intros s s' b b' Hs Hs' Hb Hb' same_s same_b. simpl.
    destruct (constant (M * s) (M * s') (M * b) (M * b')) as (-> & -> & ->); rewrite ?back; auto.
  - intros b Hb. apply stay_out; [lra | auto].
  - intros s b Hs Hb. pose proof (squeeze_is_value M positive).
    destruct (constant s (M * squeeze M s) b (M * squeeze M b)) as (trades & pays & gets);
      [rewrite back; auto using same_cell_itself.. |].
    split; simpl; rewrite ?trades, ?pays, ?gets; field; lra.
Qed.

Lemma unbounded_expectations_are_integrals_holds : Unbounded_expectations_are_integrals.
Proof.
  intros EB M buyers positive. pose proof (factors_variation M positive) as variation. split; [|split].
  - eauto using surplus_factors.
  - eauto using expected_surplus_factors.
  - intros m (small & stepwise & stays_out & stretched)%stepwise_is_a_stretch. split; [split | split].
    + eapply variation, buyer_payoff_factors; eassumption.
    + eapply variation, seller_payoff_factors; eassumption.
    + intros. eapply variation, gains_factors; eassumption.
    + eapply variation, expected_gains_factors; eassumption.
Qed.
