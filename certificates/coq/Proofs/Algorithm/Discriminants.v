(** Equations (4) and (6): H with the coefficient of each x(s, c) collected, and
    Ĥ as the normalised difference H(b) - H(b0). *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Ratios.
Open Scope R_scope.

(** * Equation (4) *)

(** This is the mass that row c of the rule x trades. *)
Definition traded (f : nat -> R) (x : Rule R) (c : nat) : R := sum c (fun s => f s * x s c).

Lemma sum_triangle b (term : nat -> nat -> R) :
  sum b (fun s => Σ (s + 1) b (term s)) = sum b (fun c => sum c (fun s => term s c)).
Proof.
  induction b as [|b IH]; [reflexivity|]. cbn [sum]. rewrite <- IH, <- sum_plus.
  rewrite (Σ_difference (b + 1)), Nat.add_1_r, Rminus_diag_eq, Rplus_0_r by (lia || reflexivity).
  apply sum_ext. intros s below. rewrite !Σ_difference by lia. cbn [sum]. ring.
Qed.

Lemma H_collected α β f b x :
  H α β f b x = sum b (fun s => γ α f b s * x s b) - α * sum b (traded f x) - β * surplus f b.
Proof.
  transitivity (sum b (fun s => (1 + α) * (INR b - INR s) * f s * x s b)
                - α * sum b (fun s => Σ (s + 1) b (fun s' => f s * x s' b))
                - α * sum b (fun s => Σ (s + 1) b (fun c => f s * x s c)) - β * surplus f b).
  - unfold H. rewrite Σ_from_0, surplus_by_types, <- !sum_scale, <- !sum_minus. apply sum_ext. intros s _.
    on_reals. rewrite !Σ_as_sum, !sum_scale. ring.
  - rewrite !sum_triangle. do 2 f_equal. rewrite <- sum_scale, <- sum_minus. apply sum_ext. intros s _.
    rewrite sum_scale_r. unfold γ. ring.
Qed.

(** * Equation (6) *)

Lemma weight_of_masses f t0 s : Seller f -> (t0 < s)%nat ->
  Π (t0 + 1) s (fun i => 1 + inverse (ratio_of f i)) * inverse (ratio_of f s) = f s / sum (S t0) f.
Proof.
  intros seller above. pose proof (mass_below_pos f t0 seller). rewrite Nat.add_1_r.
  assert (product : Π (S t0) s (fun i => 1 + inverse (ratio_of f i)) = sum s f / sum (S t0) f).
  { induction above as [|[|s] above IH]; [rewrite Π_none; field; lra | lia |].
    rewrite Π_last, IH, inverse_ratio by assumption. pose proof (mass_below_pos f s seller).
    cbn [sum] in *. field. lra. }
  destruct s as [|s]; [lia|]. pose proof (mass_below_pos f s seller).
  rewrite product, inverse_ratio by assumption. field. lra.
Qed.

(** The four lines of (6) are the terms of H(b) - H(b0) with s < t0, s = t0, t0 < s < b0 and b0 <= s. *)
Lemma equation_6_holds : Equation_6.
Proof.
  intros α β f x t0 b0 b seller range no_loss threshold full.
  pose proof (mass_below_pos f t0 seller) as total.
  set (term c s := f s * ((INR c - INR s) * ((1 + α) * x s c - β)
                          - α * Σ (s + 1) c (fun s' => x s' c) - α * Σ (s + 1) c (fun c' => x s c'))).
  change (H α β f b x) with (Σ 0 b (term b)). change (H α β f b0 x) with (Σ 0 b0 (term b0)).
  assert (none_above : forall s, (t0 <= s < b0)%nat -> Σ (s + 1) b0 (fun s' => x s' b0) = 0).
  { intros. rewrite (Σ_constant 0); [ring | lia | intros; apply threshold; lia]. }
  assert (low : Σ 0 t0 (term b) = Σ 0 t0 (term b0) +
                sum t0 f * ((INR b - INR b0) * (1 - β) - α * Σ t0 b (fun t => x t b) + α * x t0 b0)).
  { rewrite !Σ_from_0, <- sum_scale_r, <- sum_plus. apply sum_ext. intros s below. unfold term.
    rewrite (Σ_split (s + 1) b0 b (fun c => x s c)), (Σ_split (s + 1) t0 b (fun s' => x s' b)),
      (Σ_split (s + 1) t0 b0 (fun s' => x s' b0)), (Σ_split t0 (t0 + 1) b0), Σ_one, none_above by lia.
    rewrite !(Σ_constant 1 (s + 1) t0), (Σ_constant 1 b0 b), (full s b), (full s b0)
      by (lia || (intros; apply full; lia)).
    ring. }
  assert (middle : forall s, (t0 <= s < b0)%nat -> term b s = term b0 s +
            f s * ((1 + α) * ((INR b - INR s) * x s b - (INR b0 - INR s) * x s b0) - (INR b - INR b0) * β
                   - α * Σ (s + 1) b (fun s' => x s' b) - α * Σ b0 b (fun c => x s c))).
  { intros s inside. unfold term. rewrite (Σ_split (s + 1) b0 b (fun c => x s c)), none_above by lia. ring. }
  assert (since : forall s, (b0 <= s < b)%nat -> Σ b0 b (fun c => x s c) = Σ (s + 1) b (fun c => x s c)).
  { intros. rewrite (Σ_split b0 (s + 1) b), (Σ_constant 0 b0) by (lia || (intros; apply no_loss; lia)).
    ring. }
  unfold H_hat. on_reals.
  set (third := Σ (t0 + 1) b0 _). set (fourth := Σ b0 b (fun s => _ * _)).
  assert (third_line : third = (Σ (t0 + 1) b0 (term b) - Σ (t0 + 1) b0 (term b0)) / sum (S t0) f).
  { unfold third, Rdiv. rewrite !(Σ_as_sum (t0 + 1) b0), <- sum_minus, <- sum_scale_r. apply sum_ext. intros.
    rewrite weight_of_masses, middle, (threshold (t0 + 1 + i)%nat) by (assumption || lia). field. lra. }
  assert (fourth_line : fourth = Σ b0 b (term b) / sum (S t0) f).
  { unfold fourth, Rdiv. rewrite !(Σ_as_sum b0 b), <- sum_scale_r. apply sum_ext. intros.
    rewrite weight_of_masses, since by (assumption || lia). unfold term. field. lra. }
  rewrite third_line, fourth_line, own_share_ratio by assumption.
  rewrite (Σ_split 0 b0 b), !(Σ_split 0 t0 b0), !(Σ_split t0 (t0 + 1) b0), !Σ_one, low, (middle t0) by lia.
  rewrite (Σ_from_0 (t0 + 1)), (Nat.add_1_r t0). cbn [sum] in *. field. lra.
Qed.

(** Ĥ does not change when all indices are shifted by k. It reads only the
    ratios below b, and the rows b0, ..., b. *)
Lemma H_hat_shift (α β : R) k r r' (x x' : Rule R) t0 b0 b : (t0 < b0 <= b)%nat ->
  (forall s, (s < b)%nat -> r s = r' (k + s)%nat) ->
  (forall s c, (b0 <= c <= b)%nat -> x s c = x' (k + s)%nat (k + c)%nat) ->
  H_hat α β r t0 b0 b x = H_hat α β r' (k + t0) (k + b0) (k + b) x'.
Proof.
  intros range ratios rows. unfold H_hat. on_reals.
  assert (difference : forall u v, INR (k + u) - INR (k + v) = INR u - INR v)
    by (intros; rewrite !plus_INR; ring).
  (* The two sides have the same shape, so we compare them piece by piece. *)
  repeat match goal with
  | |- Σ _ _ _ = Σ _ _ _ => apply (Σ_shift k); [lia | lia | intros]
  | |- Π _ _ _ = Π _ _ _ => apply (Π_shift k); [lia | lia | intros]
  | |- x _ _ = _ => apply rows; lia
  | |- r _ = _ => apply ratios; lia
  | |- INR _ - INR _ = _ => symmetry; apply difference
  | |- _ => progress f_equal
  end.
Qed.
