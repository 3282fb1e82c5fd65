(** Proposition 3.1. By the envelope formula each side's expected payment is fixed by its chance of trade, up
    to the utility of its worst type. So Λ_gen is the expected surplus of the budget plus those two
    utilities. Conversely, a payment that is a sum of one term for each report balances the budget. *)

From Coq Require Import Reals Lra.
From ExactCheck.Statements Require Import Market Integration.
From ExactCheck.Proofs Require Import Market.Expectation Market.Feasibility Integration.Lebesgue
  Integration.Variation Integration.Primitives Integration.Joint.
Open Scope R_scope.

Section Implementation.
Context {U ES EB : Expectation} (I : Integration ES EB).
Hypotheses (lebesgue : Lebesgue U) (sellers : Prior ES) (buyers : Prior EB).

(** The expected payments that leave the worst type of each side with nothing. *)
Definition charge (x : R -> R -> R) (b : R) : R := b * buys ES x b - integral U 0 b (buys ES x).
Definition reward (x : R -> R -> R) (s : R) : R := s * sells EB x s + integral U s 1 (sells EB x).

Lemma integrable_payments x : Monotone ES EB x -> Integrable (charge x) /\ Integrable (reward x).
Proof.
  intros monotone. pose proof (integrable_buys monotone). pose proof (integrable_sells monotone).
  unfold charge, reward. auto using integrable_primitive, integrable_to_1 with integrable.
Qed.

(** The seller is a buyer whose chance of trade is -x_S. *)
Lemma integral_negated f v : Integrable f -> Value v -> integral U 0 v (fun t => - f t) = integral U v 1 f - U f.
Proof.
  intros integrable value. rewrite (integral_linear U lebesgue 0 v (-2) f f), (integral_to_1 U lebesgue);
    auto; intros; ring.
Qed.

Section Utilities.
Variable m : Mechanism.
Hypothesis integrable : Integrable_mechanism I m.

Lemma buyer_utility_is v r : Value r ->
  buyer_utility ES m v r = v * buys ES (trade m) r - ES (fun s => buyer_pays m s r).
Proof.
  intros value. unfold buyer_utility, buys.
  rewrite (class_linear (seller_linear _ _ I) sellers v (-1) (fun s => trade m s r) (fun s => buyer_pays m s r));
    intros; try ring; now apply integrable.
Qed.

Lemma seller_utility_is v r : Value r ->
  seller_utility EB m v r = EB (fun b => seller_gets m r b) - v * sells EB (trade m) r.
Proof.
  intros value. unfold seller_utility, sells.
  rewrite (class_linear (buyer_linear _ _ I) buyers (- v) 1 (fun b => trade m r b) (fun b => seller_gets m r b));
    intros; try ring; now apply integrable.
Qed.

(** * Necessity *)

Hypothesis feasible : Feasible Weakly_balanced ES EB m.

Lemma buyer_is_supported : Supported (fun v => buyer_utility ES m v v) (buys ES (trade m)).
Proof.
  intros v r Hv Hr. pose proof (buyer_is_truthful feasible v r Hv Hr) as truthful.
  rewrite !buyer_utility_is in * by assumption. lra.
Qed.

Lemma seller_is_supported : Supported (fun v => seller_utility EB m v v) (fun s => - sells EB (trade m) s).
Proof.
  intros v r Hv Hr. pose proof (seller_is_truthful feasible v r Hv Hr) as truthful.
  rewrite !seller_utility_is in * by assumption. lra.
Qed.

Lemma feasible_is_monotone : Monotone ES EB (trade m).
Proof.
  intros u v Hu Hv ordered. pose proof (supported_rises _ _ buyer_is_supported u v Hu Hv ordered).
  pose proof (supported_rises _ _ seller_is_supported u v Hu Hv ordered). lra.
Qed.

Lemma feasible_has_budget : Λ_gen U ES EB (trade m) >= 0.
Proof.
  destruct (integrable_payments _ feasible_is_monotone). pose proof (integrable_sells feasible_is_monotone).
  assert (balance : joint ES EB (seller_gets m) <= joint ES EB (buyer_pays m)).
  { apply (joint_order _ _ I); try apply integrable. intros. now apply Rge_le, (feasible_balance feasible). }
  rewrite (either_order _ _ I (buyer_pays m)) in balance by apply integrable. unfold joint in balance.
  rewrite (expect_ext ES sellers _ (fun s => reward (trade m) s + seller_utility EB m 1 1)),
    (expect_ext EB buyers _ (fun b => charge (trade m) b + - buyer_utility ES m 0 0)), !expect_shift in balance;
    auto with integrable.
  - pose proof (buyer_takes_part feasible 0 value_0). pose proof (seller_takes_part feasible 1 value_1).
    change (EB (charge (trade m)) - ES (reward (trade m)) >= 0). lra.
  - intros b Hb. pose proof (envelope U lebesgue _ _ b buyer_is_supported Hb) as utility. cbv beta in utility.
    rewrite buyer_utility_is in utility by assumption. unfold charge. lra.
  - intros s Hs. pose proof (envelope U lebesgue _ _ s seller_is_supported Hs) as utility.
    pose proof (envelope U lebesgue _ _ 1 seller_is_supported value_1) as worst. cbv beta in utility, worst.
    rewrite integral_negated, integral_point in worst by auto using value_1.
    rewrite integral_negated, seller_utility_is in utility by assumption. unfold reward. lra.
Qed.

End Utilities.

(** * Sufficiency *)

Section Payments.
Variable x : R -> R -> R.
Hypotheses (allocation : Allocation I x) (monotone : Monotone ES EB x) (budget : Λ_gen U ES EB x >= 0).

(** The paper's payment. The seller keeps what the budget has to spare. *)
Definition implementation : Mechanism :=
  let p s b := reward x s - ES (reward x) + charge x b in {| trade := x; buyer_pays := p; seller_gets := p |}.

Lemma implementation_is_integrable : Integrable_mechanism I implementation.
Proof.
  destruct (integrable_payments x monotone). split; [assumption|]. simpl. repeat split.
  1, 2: apply both_separate; auto with integrable.
  - apply (seller_linear _ _ I). auto with integrable.
  - apply (buyer_linear _ _ I). auto with integrable.
Qed.

Lemma implementation_is_feasible : Feasible Strongly_balanced ES EB implementation.
Proof.
  destruct (integrable_payments x monotone).
  pose proof (integrable_buys monotone). pose proof (integrable_sells monotone).
  assert (buyer : forall v r, Value r ->
                  buyer_utility ES implementation v r = integral U 0 r (buys ES x) + buys ES x r * (v - r)).
  { intros. rewrite buyer_utility_is by auto using implementation_is_integrable. simpl.
    rewrite expect_shift, expect_minus, expect_const by auto with integrable. unfold charge. ring. }
  assert (seller : forall v r, Value r -> seller_utility EB implementation v r
                   = integral U r 1 (sells EB x) - sells EB x r * (v - r) + Λ_gen U ES EB x).
  { intros. rewrite seller_utility_is by auto using implementation_is_integrable. simpl.
    rewrite (expect_ext EB buyers _ (fun b => charge x b + (reward x r - ES (reward x)))), expect_shift
      by (auto with integrable; intros; ring).
    unfold Λ_gen, charge, reward. ring. }
  assert (truthful : forall v r, Value v -> Value r ->
            integral U 0 v (buys ES x) >= integral U 0 r (buys ES x) + buys ES x r * (v - r) /\
            integral U 0 v (fun s => - sells EB x s) >= integral U 0 r (fun s => - sells EB x s)
                                                        + - sells EB x r * (v - r)).
  { intros v r Hv Hr. split; [|apply (primitive_is_supported U lebesgue (fun s => - sells EB x s))];
      [apply primitive_is_supported|..]; auto; intros a b Ha Hb ordered; destruct (monotone a b Ha Hb ordered); lra. }
  split; [exact (proj1 allocation) | split; [|split; [|now intros s b]]].
  - intros v r Hv Hr. specialize (truthful v r Hv Hr). rewrite !integral_negated in truthful by assumption.
    rewrite !buyer, !seller by assumption. lra.
  - intros v Hv. destruct (truthful v 0 Hv value_0) as [as_lowest _], (truthful v 1 Hv value_1) as [_ as_highest].
    rewrite !integral_negated in as_highest by auto using value_1.
    rewrite integral_point in as_lowest, as_highest by auto using value_0, value_1.
    rewrite buyer, seller by assumption. destruct Hv.
    destruct (chances_nonneg I allocation 0 value_0), (chances_nonneg I allocation 1 value_1). nra.
Qed.

End Payments.
End Implementation.

Lemma lub_of_same_set (P Q : R -> Prop) v : (forall u, P u <-> Q u) -> is_lub P v <-> is_lub Q v.
Proof. unfold is_lub, is_upper_bound. intros same. now setoid_rewrite same. Qed.

Lemma strong_is_weak ES EB m : Feasible Strongly_balanced ES EB m -> Feasible Weakly_balanced ES EB m.
Proof. intros (? & ? & ? & balanced). split; [|split; [|split]]; auto. intros s b ? ?. right. now apply balanced. Qed.

Lemma proposition_3_1_holds : Proposition_3_1.
Proof.
  intros U ES EB I lebesgue sellers buyers admitted.
  assert (necessary : forall m, Integrable_mechanism I m -> Feasible Weakly_balanced ES EB m -> admitted (trade m)).
  { intros m integrable feasible. split; [apply integrable|].
    split; [now apply (feasible_is_monotone I) | now apply (feasible_has_budget I)]. }
  assert (sufficient : forall x, admitted x ->
            exists m, trade m = x /\ Integrable_mechanism I m /\ Feasible Strongly_balanced ES EB m).
  { intros x (? & ? & ?). exists (@implementation U ES EB x). split; [reflexivity|].
    split; [now apply implementation_is_integrable | now apply (implementation_is_feasible I)]. }
  split; [assumption | split; [assumption|]]. intros sb. split; apply lub_of_same_set; split.
  1, 3: intros (m & ? & ? & ->); exists (trade m); auto using strong_is_weak.
  all: intros (x & (m & <- & ? & ?)%sufficient & ->); exists m; auto using strong_is_weak.
Qed.
