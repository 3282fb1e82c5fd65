(** Equations (3) and (5): the objective is the buyer's average of H(b).

    A rule that also trades at s >= b has the same decomposition with longer
    sums, and the further terms only lose. *)

From Coq Require Import Arith Reals Lra Lia.
From ExactCheck.Statements Require Import Algorithm Program.
From ExactCheck.Proofs Require Import Sums.
From ExactCheck.Proofs.Algorithm Require Import OnReals Positions Discriminants.
Open Scope R_scope.

(** Row j pays a rent to each buyer value above j. *)
Lemma rents_by_buyer n g u :
  sum n (fun j => u j * (sum n g - sum (S j) g)) = sum n (fun b => g b * sum b u).
Proof.
  induction n as [|n IH]; [reflexivity|]. cbn [sum] in *. rewrite <- IH, <- sum_scale, <- sum_plus.
  rewrite Rminus_diag_eq, Rmult_0_r, Rplus_0_r by reflexivity. apply sum_ext. intros. ring.
Qed.

Definition point_mass (b : nat) : nat -> R := fun j => if Nat.eq_dec j b then 1 else 0.

Lemma point_mass_average W b term : (b <= W)%nat -> sum (S W) (fun j => point_mass b j * term j) = term b.
Proof.
  intros inside. unfold point_mass. rewrite (sum_single _ b); [|lia|].
  - destruct (Nat.eq_dec b b); [ring | lia].
  - intros j _ other. destruct (Nat.eq_dec j b); [lia | ring].
Qed.

Lemma point_mass_masses W b : (b <= W)%nat -> Masses W (point_mass b).
Proof.
  intros inside. split; [intros j _; unfold point_mass; destruct (Nat.eq_dec j b); lra|].
  rewrite <- (point_mass_average W b (fun _ => 1) inside). apply sum_ext. intros. ring.
Qed.

Section Buyerwise.
Variables (α β : R) (W : nat) (f : nat -> R) (x : Rule R).

(** This is H(b), with its sums taken over all the types 0, ..., W. *)
Definition H_on_all_types (b : nat) : R :=
  sum (S W) (fun s => γ α f b s * x s b) - α * sum b (fun c => sum (S W) (fun s => f s * x s c))
  - β * surplus f b.

Lemma surplus_is_first_best b :
  (b <= W)%nat -> surplus f b = sum (S W) (fun s => f s * Rmax (INR b - INR s) 0).
Proof.
  intros inside. rewrite surplus_by_types, (sum_cut b (S W)); [|lia|].
  - apply sum_ext. intros s below%lt_INR. rewrite Rmax_left; lra.
  - intros s [above%le_INR _]. rewrite Rmax_right; lra.
Qed.

Lemma objective_by_buyer g : Masses W g ->
  objective (integers W f g) α β x = sum (S W) (fun b => g b * H_on_all_types b).
Proof.
  intros [_ total]. set (M := integers W f g).
  set (rents := sum (S W) (fun j => x_B M x j * (sum (S W) g - sum (S j) g))).
  (* Apart from the buyers' rents, each term is already a sum over the buyer values. *)
  transitivity (sum (S W) (fun b => g b * (sum (S W) (fun s => γ α f b s * x s b) - β * surplus f b))
                - α * rents).
  - unfold objective, L, gains, Λ, first_best, over_pairs, rents, x_B.
    cbn [M integers top cost worth seller_mass buyer_mass]. rewrite total.
    rewrite <- !sum_scale, <- sum_plus, <- sum_minus.
    erewrite sum_ext
      by (intros; now rewrite <- (sum_scale _ α), <- (sum_scale _ β), <- sum_plus, <- sum_minus).
    rewrite sum_swap, <- sum_minus. apply sum_ext. intros b inside.
    rewrite surplus_is_first_best by lia.
    rewrite <- sum_scale_r, <- !sum_scale, <- sum_minus, <- sum_scale, <- sum_minus.
    apply sum_ext. intros s _. unfold γ.
    destruct s as [|s]; [|rewrite Nat.sub_succ, Nat.sub_0_r]; rewrite !S_INR; simpl; ring.
  - unfold rents. rewrite rents_by_buyer, <- sum_scale, <- sum_minus. apply sum_ext. intros.
    unfold H_on_all_types, x_B. cbn [M integers top seller_mass]. ring.
Qed.

Lemma without_losses b : (b <= W)%nat -> (forall s c, (c <= s)%nat -> x s c = 0) ->
  H_on_all_types b = H α β f b x.
Proof.
  intros inside no_loss. unfold H_on_all_types. rewrite H_collected. do 2 f_equal; [|f_equal; apply sum_ext];
    intros; (apply sum_cut; [lia|]); intros; rewrite no_loss by lia; ring.
Qed.

Lemma losses_lose b : α >= 0 -> Seller f -> (b <= W)%nat ->
  (forall s c, (s <= W)%nat -> (c <= W)%nat -> 0 <= x s c) -> H_on_all_types b <= H α β f b x.
Proof.
  intros α_nonneg seller inside nonneg. unfold H_on_all_types. rewrite H_collected.
  enough (sum (S W) (fun s => γ α f b s * x s b) <= sum b (fun s => γ α f b s * x s b) /\
          sum b (traded f x) <= sum b (fun c => sum (S W) (fun s => f s * x s c))) by nra.
  split.
  - apply sum_cut_le; [lia|]. intros s [above%le_INR within]. assert (0 <= x s b) by auto with zarith.
    pose proof (mass_nonneg f s seller). pose proof (mass_below_nonneg f s seller).
    assert (0 <= (INR s - INR b) * f s) by nra. enough (γ α f b s <= 0) by nra. unfold γ. nra.
  - apply sum_le. intros c earlier. apply sum_grows; [lia|].
    intros. apply Rmult_le_pos; auto using mass_nonneg with zarith.
Qed.

End Buyerwise.

Lemma buyerwise_decomposition_holds : Buyerwise_decomposition.
Proof.
  intros W f α β x _ no_loss.
  assert (average : forall g, Masses W g ->
            objective (integers W f g) α β x = sum (S W) (fun b => g b * H α β f b x)).
  { intros g masses. rewrite objective_by_buyer by assumption.
    apply sum_ext. intros. now rewrite without_losses by (assumption || lia). }
  split; [exact average | split].
  - intros nonneg b inside. specialize (nonneg _ (point_mass_masses W b inside)).
    now rewrite average, point_mass_average in nonneg by auto using point_mass_masses.
  - intros nonneg g masses. rewrite average by assumption. apply Rle_ge, sum_nonneg. intros b inside.
    apply Rmult_le_pos; apply Rge_le; [apply masses | apply nonneg]; lia.
Qed.
