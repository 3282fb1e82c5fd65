(** The seller of cost 1 can be kept out of the market at no loss.

    Condition the seller on s < 1, and take a mechanism for that market. Let U be its utility for the cost 1.
    Lower its payment by U, and let a seller who reports 1 neither trade nor be paid. That report is then
    worth 0, and no report is worth more to the cost 1. The buyer only gains by paying less. *)

From Coq Require Import Reals Arith Lra Lia.
From ExactCheck.Statements Require Import Market.
From ExactCheck.Proofs.Market Require Import Expectation Feasibility Integrals.
From ExactCheck.Proofs.Strict Require Import Spread Multipliers.
Open Scope R_scope.

(** * A utility is linear in the true value, which may be any real number *)

Lemma buyer_utility_slope ES m v v' report : Prior ES -> Stepwise m -> Value report ->
  buyer_utility ES m v' report = (v' - v) * ES (fun s => trade m s report) + buyer_utility ES m v report.
Proof. intros. apply expect_linear; auto with integrable. intros. ring. Qed.

Lemma seller_utility_slope EB m v v' report : Prior EB -> Stepwise m -> Value report ->
  seller_utility EB m v' report = (v - v') * EB (fun b => trade m report b) + seller_utility EB m v report.
Proof. intros. apply expect_linear; auto with integrable. intros. ring. Qed.

Lemma dearer_seller_earns_less EB m v v' report :
  Prior EB -> Stepwise m -> Probabilities m -> Value report -> v <= v' ->
  seller_utility EB m v' report <= seller_utility EB m v report.
Proof.
  intros buyers stepwise probabilities value dearer. rewrite (seller_utility_slope EB m v v') by assumption.
  enough (0 <= EB (fun b => trade m report b)) by nra.
  apply expect_nonneg; auto with integrable. intros. now apply probabilities.
Qed.

(** * The seller, given that s < 1 *)

Definition stays (s : R) : R := 1 - if_at_most 1 s.

Lemma stays_cases s : Value s -> s < 1 /\ stays s = 1 \/ s = 1 /\ stays s = 0.
Proof. unfold Value, stays, if_at_most. destruct Rle_dec; lra. Qed.

Lemma stays_at_1 : stays 1 = 0.
Proof. pose proof (stays_cases 1 value_1). lra. Qed.

Lemma integrable_stays : Integrable stays.
Proof. unfold stays. auto with integrable. Qed.
#[local] Hint Resolve integrable_stays : integrable.

Definition Top_seller_stays_out (m : Mechanism) : Prop := forall b, Value b -> trade m 1 b = 0.

Section Conditioning.
Variables ES EB : Expectation.
Hypotheses (sellers : Prior ES) (buyers : Prior EB) (some_stay : 0 < ES stays).

Definition staying : Expectation := fun f => ES (fun s => stays s * f s) / ES stays.

Lemma expect_staying f g : Integrable g -> (forall s, Value s -> f s = stays s * g s) ->
  ES f = ES stays * staying g.
Proof.
  intros. rewrite (expect_ext ES sellers f (fun s => stays s * g s)) by auto with integrable.
  unfold staying. field. lra.
Qed.

Lemma staying_is_prior : Prior staying.
Proof.
  split.
  - pose proof (expect_staying stays (fun _ => 1) (integrable_const 1) ltac:(intros; simpl; ring)). nra.
  - intros c f g Hf Hg. unfold staying.
    rewrite (expect_linear ES sellers c (fun s => stays s * f s) (fun s => stays s * g s));
      auto with integrable; intros; field; lra.
  - intros f g Hf Hg below. apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat|].
    apply order_preserving; auto with integrable. intros s value. specialize (below s value).
    destruct (stays_cases s value) as [[_ ->]|[_ ->]]; lra.
Qed.

Lemma staying_first_best : FB ES EB = ES stays * FB staying EB.
Proof.
  apply expect_staying; [now apply integrable_expected_surplus|]. intros s value.
  destruct (stays_cases s value) as [[_ ->]|[-> ->]]; [ring|]. rewrite Rmult_0_l.
  apply expect_zero; [assumption|]. intros b [_ at_most_1]. apply Rmax_right. lra.
Qed.

Lemma staying_spread c w : c < 1 -> spread_profit ES EB c w = ES stays * spread_profit staying EB c w.
Proof.
  intros cheap. unfold spread_profit, mass_up_to.
  rewrite (expect_staying _ (fun s => if_at_most s c)); [ring | auto with integrable |].
  intros s _. unfold stays, if_at_most. do 2 destruct Rle_dec; lra.
Qed.

(** * The mechanism *)

Variable m : Mechanism.
Hypotheses (stepwise : Stepwise m) (feasible : Feasible Strongly_balanced staying EB m).
Let U := seller_utility EB m 1 1.

Definition with_exit : Mechanism := {|
  trade s b := stays s * trade m s b;
  buyer_pays s b := stays s * (buyer_pays m s b - U);
  seller_gets s b := stays s * (seller_gets m s b - U)
|}.

Lemma exit_is_stepwise : Stepwise with_exit.
Proof.
  destruct (stepwise_on_proper_grid m stepwise) as (n & proper%lt_0_INR & constant). exists n.
  intros s s' b b' Hs Hs' Hb Hb' same_s same_b. simpl.
  destruct (constant s s' b b') as (-> & -> & ->); auto. replace (stays s) with (stays s'); [auto|].
  destruct (same_s n) as [_ same_top], (stays_cases s Hs), (stays_cases s' Hs'); nra.
Qed.

Lemma exit_buyer_utility v report : Value report ->
  buyer_utility ES with_exit v report = ES stays * (buyer_utility staying m v report + U).
Proof.
  intros value. unfold buyer_utility. rewrite <- expect_shift by auto using staying_is_prior with integrable.
  apply expect_staying; [auto with integrable|]. intros. simpl. ring.
Qed.

Lemma exit_seller_utility v report : Value report ->
  seller_utility EB with_exit v report = stays report * (seller_utility EB m v report - U).
Proof.
  intros value. unfold seller_utility, Rminus at 2. rewrite <- expect_shift by auto with integrable.
  apply expect_scale; auto with integrable. intros. simpl. ring.
Qed.

Lemma every_seller_earns_U v : Value v -> U <= seller_utility EB m v v.
Proof.
  intros value. pose proof (seller_is_truthful feasible v 1 value value_1).
  pose proof (dearer_seller_earns_less EB m v 1 1 buyers stepwise (feasible_probabilities feasible) value_1).
  unfold U, Value in *. lra.
Qed.

Lemma exit_is_feasible : Feasible Strongly_balanced ES EB with_exit.
Proof.
  split; [|split; [|split]].
  - intros s b Hs Hb. pose proof (feasible_probabilities feasible s b Hs Hb). simpl.
    destruct (stays_cases s Hs) as [[_ ->]|[_ ->]]; lra.
  - intros v report Hv Hr. rewrite !exit_buyer_utility, !exit_seller_utility by assumption. split.
    + pose proof (buyer_is_truthful feasible v report Hv Hr). nra.
    + pose proof (seller_is_truthful feasible v report Hv Hr). pose proof (every_seller_earns_U v Hv).
      destruct (stays_cases v Hv) as [[_ ->]|[-> ->]], (stays_cases report Hr) as [[_ ->]|[_ ->]];
        unfold U in *; lra.
  - intros v Hv. rewrite exit_buyer_utility, exit_seller_utility by assumption. split.
    + pose proof (buyer_takes_part feasible v Hv). pose proof (seller_takes_part feasible 1 value_1).
      unfold U. nra.
    + pose proof (every_seller_earns_U v Hv). destruct (stays_cases v Hv) as [[_ ->]|[_ ->]]; lra.
  - intros s b Hs Hb. simpl. now rewrite (feasible_balance feasible s b Hs Hb).
Qed.

Lemma exit_gains : GFT ES EB with_exit = ES stays * GFT staying EB m.
Proof.
  apply expect_staying; [now apply integrable_expected_gains|]. intros s value.
  apply expect_scale; auto with integrable. intros. simpl. ring.
Qed.

End Conditioning.

(** Conditioning divides the first best, the spread's profit and the gains by the same P(s < 1). *)
Lemma mechanism_with_exit_beats ES EB c w A target :
  Prior ES -> Prior EB -> 0 <= c < w -> w <= 1 -> 0 <= A ->
  target < guaranteed_share A * FB ES EB -> 0 <= target < A * spread_profit ES EB c w / 2 ->
  exists m, Stepwise m /\ Top_seller_stays_out m /\ Feasible Strongly_balanced ES EB m /\
            GFT ES EB m > target.
Proof.
  intros sellers buyers prices highest nonneg below_share below_profit.
  assert (some_stay : 0 < ES stays).
  { apply Rlt_le_trans with (mass_up_to ES c).
    - destruct (mass_up_to_nonneg ES c sellers) as [|none]; [assumption|].
      unfold spread_profit in below_profit. rewrite <- none in below_profit. lra.
    - apply order_preserving; auto with integrable.
      intros s _. unfold stays, if_at_most. do 2 destruct Rle_dec; lra. }
  rewrite staying_first_best in below_share by assumption.
  rewrite staying_spread in below_profit by (assumption || lra).
  assert (scaled : ES stays * (target / ES stays) = target) by (field; lra).
  destruct (mechanism_beats (staying ES) EB c w A (target / ES stays)) as (m & stepwise & feasible & gainful);
    auto using staying_is_prior; [apply (Rmult_lt_reg_l (ES stays)); lra.. |].
  exists (with_exit EB m). split; [|split; [|split]].
  - now apply exit_is_stepwise.
  - intros b _. simpl. rewrite stays_at_1. ring.
  - now apply exit_is_feasible.
  - rewrite exit_gains by assumption. nra.
Qed.
