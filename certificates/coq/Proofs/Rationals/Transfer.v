(** Q2R preserves the five operations and the order. So it commutes with every
    definition of Algorithm.v, which we follow from the first to the last. *)

From Coq Require Import Arith Reals QArith Qreals List Bool Lra FunctionalExtensionality.
From ExactCheck.Statements Require Import Algorithm Records.
From ExactCheck.Proofs Require Import Lengths.
Import ListNotations.

Lemma real_zero : Q2R 0 = 0%R.
Proof. apply Rmult_0_l. Qed.

Lemma real_reduced q : Q2R (Qred q) = Q2R q.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma real_whole n : whole n = Q2R (whole n).
Proof. cbn. unfold Q2R. cbn. rewrite INR_IZR_INZ. field. Qed.

Lemma real_plus u v : plus (Q2R u) (Q2R v) = Q2R (plus u v).
Proof. cbn [plus rationals]. now rewrite real_reduced, Q2R_plus. Qed.

Lemma real_minus u v : minus (Q2R u) (Q2R v) = Q2R (minus u v).
Proof. cbn [minus rationals]. now rewrite real_reduced, Q2R_minus. Qed.

Lemma real_times u v : times (Q2R u) (Q2R v) = Q2R (times u v).
Proof. cbn [times rationals]. now rewrite real_reduced, Q2R_mult. Qed.

(** Division by 0 gives 0 on both sides. *)
Lemma real_over u v : over (Q2R u) (Q2R v) = Q2R (over u v).
Proof.
  cbn [over rationals reals]. rewrite real_reduced.
  destruct (Qeq_dec v 0) as [zero | nonzero]; [| now rewrite Q2R_div].
  rewrite (Qeq_eqR (u / v) 0), (Qeq_eqR v 0 zero), real_zero.
  - unfold Rdiv. rewrite Rinv_0. ring.
  - rewrite zero. apply Qmult_0_r.
Qed.

Lemma real_at_most u v : at_most (Q2R u) (Q2R v) = at_most u v.
Proof.
  cbn. symmetry. destruct (Rle_dec _ _) as [yes | no].
  - now apply Qle_bool_iff, Rle_Qle.
  - apply not_true_is_false. now intros yes%Qle_bool_iff%Qle_Rle.
Qed.

(** [both_sides] proves `e = Q2R e'` when e and e' are the same expression, by
    going through it operation by operation. It leaves what it does not know. *)
Lemma by_parts (op : R -> R -> R) (op' : Q -> Q -> Q) u v u' v' :
  (forall u v, op (Q2R u) (Q2R v) = Q2R (op' u v)) -> u = Q2R u' -> v = Q2R v' -> op u v = Q2R (op' u' v').
Proof. intros commutes -> ->. apply commutes. Qed.

Lemma real_Σ from below f f' : (forall i, f i = Q2R (f' i)) -> Σ from below f = Q2R (Σ from below f').
Proof.
  intros terms. unfold Σ. induction (seq _ _); [apply real_whole | now apply (by_parts plus plus _ _ _ _ real_plus)].
Qed.

Lemma real_Π from below f f' : (forall i, f i = Q2R (f' i)) -> Π from below f = Q2R (Π from below f').
Proof.
  intros terms. unfold Π. induction (seq _ _); [apply real_whole | now apply (by_parts times times _ _ _ _ real_times)].
Qed.

Ltac both_sides :=
  repeat lazymatch goal with
  | |- whole _ = _ => apply real_whole
  | |- plus _ _ = _ => apply (by_parts plus plus _ _ _ _ real_plus)
  | |- minus _ _ = _ => apply (by_parts minus minus _ _ _ _ real_minus)
  | |- times _ _ = _ => apply (by_parts times times _ _ _ _ real_times)
  | |- over _ _ = _ => apply (by_parts over over _ _ _ _ real_over)
  | |- Σ _ _ _ = _ => apply real_Σ; intro
  | |- Π _ _ _ = _ => apply real_Π; intro
  | |- Q2R _ = _ => reflexivity
  end.

(** This tactic also turns real operations into rational ones, but from the inside out, so it works on
    expressions that hold tests. *)
Ltac to_rationals :=
  rewrite ?real_whole;
  repeat (rewrite real_plus || rewrite real_minus || rewrite real_times || rewrite real_over);
  rewrite ?real_at_most.

Lemma real_inverse r : inverse (real_ratio r) = Q2R (inverse r).
Proof. destruct r; cbn [inverse real_ratio]; both_sides. Qed.

Lemma real_own_share r : own_share (real_ratio r) = Q2R (own_share r).
Proof. destruct r; cbn [own_share real_ratio]; both_sides. Qed.

Lemma real_entry rs : entry (map real_ratio rs) = fun i => real_ratio (entry rs i).
Proof. extensionality i. apply (map_nth real_ratio rs Infinite). Qed.

Lemma real_no_more u v : no_more (real_ratio u) (real_ratio v) = no_more u v.
Proof. destruct u, v; auto. apply real_at_most. Qed.

Definition real_rule (x : Rule Q) : Rule R := fun s b => Q2R (x s b).

Lemma real_set x t b y : set (real_rule x) t b (Q2R y) = real_rule (set x t b y).
Proof. extensionality s. extensionality b'. unfold set, real_rule. now destruct (andb _ _). Qed.

Lemma real_copy_row x b : copy_row (real_rule x) b = real_rule (copy_row x b).
Proof. extensionality s. extensionality b'. unfold copy_row, real_rule. now destruct (Nat.eqb _ _). Qed.

Lemma real_position step : position (real_step step) = option_map (fun '(t, y) => (t, Q2R y)) (position step).
Proof. now destruct step. Qed.

Lemma real_is_clear step : is_clear (real_step step) = is_clear step.
Proof. destruct step; auto. cbn [is_clear real_step]. now to_rationals. Qed.

Definition real_state (ω : State Q) : State R :=
  {| probability := Q2R (probability ω); ratios := map real_ratio (ratios ω) |}.

Lemma real_same rs rs' : same (map real_ratio rs) (map real_ratio rs') = same rs rs'.
Proof.
  revert rs'. induction rs as [|r rs IH]; intros [|r' rs']; auto.
  cbn [map same]. now rewrite !real_no_more, IH.
Qed.

Lemma real_dominated ω ω' : dominated (real_state ω) (real_state ω') = dominated ω ω'.
Proof.
  unfold dominated. cbn [real_state ratios probability]. rewrite real_same, real_at_most, length_of_map.
  do 2 f_equal. extensionality t. now rewrite skipn_map, real_same.
Qed.

Section Runs.
Variables α β : Q.

Lemma real_φ r i : φ (Q2R α) (fun i => real_ratio (r i)) i = real_ratio (φ α r i).
Proof. unfold φ. destruct (r i); cbn [real_ratio]; to_rationals; [| destruct (andb _ _)]; reflexivity. Qed.

Lemma real_regular rs : regular (Q2R α) (map real_ratio rs) = regular α rs.
Proof.
  unfold regular. rewrite length_of_map, real_entry. f_equal. extensionality i. now rewrite !real_φ, real_no_more.
Qed.

Lemma real_H_hat r t0 b0 b x :
  H_hat (Q2R α) (Q2R β) (fun i => real_ratio (r i)) t0 b0 b (real_rule x) = Q2R (H_hat α β r t0 b0 b x).
Proof. unfold H_hat, real_rule. both_sides; (apply real_inverse || apply real_own_share). Qed.

Lemma real_search r H_b H_b' b thresholds : (forall x, H_b (real_rule x) = Q2R (H_b' x)) -> forall x,
  search (Q2R α) (fun i => real_ratio (r i)) H_b b (real_rule x) thresholds
  = let (step, x) := search α r H_b' b x thresholds in (real_step step, real_rule x).
Proof.
  intros values. induction thresholds as [|t later IH]; intros x; [reflexivity|].
  cbn [search]. rewrite !real_whole, !real_set, !values, real_φ. to_rationals.
  change (Finite (Q2R ?u)) with (real_ratio (Finite u)). rewrite real_no_more, real_set, IH.
  destruct (no_more _ _); [| destruct (andb _ _)]; reflexivity.
Qed.

Lemma real_greedy r d d' buyers : (forall t0 b0 b x, d t0 b0 b (real_rule x) = Q2R (d' t0 b0 b x)) ->
  forall x t t0 b0,
  greedy (Q2R α) (fun i => real_ratio (r i)) d (real_rule x) t t0 b0 buyers
  = map real_step (greedy α r d' x t t0 b0 buyers).
Proof.
  intros values. induction buyers as [|b later IH]; intros x t t0 b0; [reflexivity|].
  cbn [greedy]. rewrite real_copy_row, values, (real_search _ _ _ _ _ (values t0 b0 b)).
  to_rationals. destruct (at_most _ _).
  - cbn [position is_clear map]. to_rationals. destruct (andb _ _); now rewrite IH.
  - destruct (search _ _ _ _ _ _) as [step x']. rewrite real_position, real_is_clear. cbn [map].
    destruct (position step) as [[t' y]|]; [| reflexivity].
    cbn [option_map]. destruct (is_clear step); now rewrite IH.
Qed.

Lemma real_algorithm_2 ω rs :
  algorithm_2 (Q2R α) (Q2R β) (real_state ω) (map real_ratio rs) = map real_step (algorithm_2 α β ω rs).
Proof.
  unfold algorithm_2. cbn [real_state ratios probability].
  rewrite <- map_app, real_entry, !length_of_map, <- (real_greedy _ _ _ _ (real_H_hat _)), <- real_set.
  unfold no_trade. now rewrite real_whole.
Qed.

Lemma real_last_step ω rs :
  last_step (Q2R α) (Q2R β) (real_state ω) (map real_ratio rs) = real_step (last_step α β ω rs).
Proof.
  unfold last_step. rewrite real_algorithm_2, real_whole.
  induction (algorithm_2 α β ω rs) as [|step [|] IH]; auto.
Qed.

Lemma real_ALG2 ω rs :
  ALG2 (Q2R α) (Q2R β) (real_state ω) (map real_ratio rs) = option_map real_state (ALG2 α β ω rs).
Proof.
  unfold ALG2. rewrite real_last_step, real_position. destruct (position _) as [[t y]|]; [| reflexivity].
  cbn [option_map real_state ratios]. now rewrite <- map_app, skipn_map.
Qed.

Lemma real_ω0 : ω0 (Q2R α) (Q2R β) = real_state (ω0 α β).
Proof. unfold ω0. now to_rationals. Qed.

Lemma real_linear_run rs b : linear_run (Q2R α) (Q2R β) (map real_ratio rs) b = Q2R (linear_run α β rs b).
Proof.
  induction b as [|b IH]; cbn [linear_run]; unfold F; rewrite ?real_entry; both_sides;
    [exact IH | apply real_inverse].
Qed.

Lemma real_tl (rs : list (Ratio Q)) : tl (map real_ratio rs) = map real_ratio (tl rs).
Proof. now destruct rs. Qed.

Lemma real_K rs : K (Q2R α) (Q2R β) (map real_ratio rs) = Q2R (K α β rs).
Proof. unfold K. now rewrite length_of_map, real_linear_run. Qed.

Lemma real_D rs : D (Q2R α) (Q2R β) (map real_ratio rs) = Q2R (D α β rs).
Proof. unfold D. rewrite length_of_map, real_tl, real_entry, real_inverse, !real_linear_run. both_sides. Qed.
End Runs.

Lemma rationals_agree_holds : Rationals_agree.
Proof.
  intros α β rs. unfold case, real_case. cbn [last_of_run short_output comparison D_and_K].
  rewrite real_ω0, real_tl, length_of_map, real_algorithm_2, !nth_error_map, real_last_step, real_position.
  rewrite !real_ALG2, real_D, real_K. f_equal.
  - destruct (ALG2 _ _ _ rs) as [long|], (ALG2 _ _ _ (tl rs)) as [short|]; try reflexivity.
    cbn [option_map]. unfold order. rewrite !real_dominated. cbn [real_state ratios]. now rewrite real_same.
  - replace (at_threshold_0 (option_map real_step _))
      with (at_threshold_0 (nth_error (algorithm_2 α β (ω0 α β) rs) (length rs - 2))).
    + now destruct (andb _ _).
    + now destruct (nth_error _ _) as [[]|].
Qed.
