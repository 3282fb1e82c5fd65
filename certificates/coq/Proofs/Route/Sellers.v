(** Sellers on the integers: their Φ, their first best and their regularity, in terms of the masses. *)

From Coq Require Import Arith Reals Lra Lia List.
From ExactCheck.Statements Require Import Algorithm Program Route.
From ExactCheck.Proofs Require Import Lengths Sums.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Ratios Agreement Buyerwise.
Open Scope R_scope.

Lemma up_to_is_seller {W f} : Seller_up_to W f -> Seller f.
Proof.
  intros [[nonneg _] first none]. split; [assumption|]. intros s.
  destruct (Nat.le_gt_cases s W); [auto | right; auto].
Qed.

Lemma masses_on_longer_grid W V f : Masses W f -> (forall s, (W < s)%nat -> f s = 0) -> (W <= V)%nat ->
  Masses V f.
Proof.
  intros [nonneg total] none longer. split.
  - intros s _. destruct (Nat.le_gt_cases s W); [auto | right; auto].
  - rewrite <- total. apply sum_cut; [lia|]. intros. apply none. lia.
Qed.

Lemma seller_masses {W f} V : Seller_up_to W f -> (W <= V)%nat -> Masses V f.
Proof. intros []. now apply masses_on_longer_grid. Qed.

(** `surplus f s` is F(0) + ... + F(s-1), which is the first best against the buyer s. *)
Lemma Φ_by_surplus α f s : Φ α f (S s) = (1 + α) * INR s * sum (S s) f - surplus f s.
Proof.
  unfold Φ, surplus. induction s as [|s IH]; [simpl; ring|]. cbn [sum] in *. rewrite IH, S_INR. ring.
Qed.

Lemma first_best_by_buyer V f g : first_best (integers V f g) = sum (S V) (fun b => g b * surplus f b).
Proof.
  unfold first_best, over_pairs. cbn [integers top cost worth seller_mass buyer_mass].
  rewrite sum_swap. apply sum_ext. intros b inside.
  rewrite (surplus_is_first_best V), <- sum_scale by lia. apply sum_ext. intros. ring.
Qed.

Lemma regular_by_masses α f : α >= 0 -> Seller f -> Regular_masses α f -> Regular_seller α f.
Proof.
  intros α_nonneg seller ordered n. split.
  - intros r ([|s] & ratio & inside%in_seq)%in_map_iff; [lia|]. pose proof (mass_below_pos f s seller).
    destruct (ratio_cases f (S s) seller) as [[_ ?] | (mass & r' & ? & below)]; [congruence|].
    replace r with r' by congruence. nra.
  - apply regular_iff. intros s. destruct (Nat.lt_ge_cases (S s) n) as [inside|beyond].
    + rewrite !entry_of_ratios by lia. cbn [Nat.add]. specialize (ordered (S s)). revert ordered.
      pose proof (mass_below_pos f s seller) as some.
      destruct (ratio_cases f (S (S s)) seller) as [[_ ->] | (mass' & r' & -> & ->)];
        [now destruct (ratio_of f (S s))|].
      destruct (ratio_cases f (S s) seller) as [[-> ->] | (mass & r & -> & ->)]; cbn [In_order].
      * pose proof (Rmult_lt_0_compat _ _ mass' some). nra.
      * pose proof (Rmult_lt_0_compat _ _ mass mass'). nra.
    + replace (entry _ (S s)) with (@Infinite R); [now destruct (entry _ s)|].
      symmetry. apply nth_overflow. rewrite length_of_map, length_of_seq. assumption.
Qed.
