(** Mixtures of finitely many points (X k, Y k) of the plane.

    Among the mixtures on or below a line, one lies furthest to the right. Two points are enough for it:
    take the best of the finitely many pairs. No point is then to the right of some line through that
    pair's mixture, and so no mixture is. *)

From Coq Require Import Arith Reals Lra Lia List Classical.
From ExactCheck.Statements Require Import Program Route.
From ExactCheck.Proofs Require Import Sums.
Open Scope R_scope.

Lemma best_in_list {A} (u : A -> R) (P : A -> Prop) l : (exists a, In a l /\ P a) ->
  exists a, In a l /\ P a /\ forall b, In b l -> P b -> u b <= u a.
Proof.
  induction l as [|first l IH]; intros (a & inside & holds); [contradiction|].
  destruct (classic (exists a, In a l /\ P a)) as [(b & later & good & best)%IH | none].
  - destruct (classic (P first /\ u b <= u first)) as [[good' better] | worse].
    + exists first. repeat split; [now left | assumption |].
      intros c [<- | ?] ?; [lra | apply Rle_trans with (u b); auto].
    + exists b. repeat split; [now right | assumption |].
      intros c [<- | ?] ?; [apply Rnot_lt_le; intros ?%Rlt_le; tauto | auto].
  - destruct inside as [<- | ?]; [|destruct none; eauto].
    exists first. repeat split; [now left | assumption |]. intros c [<- | ?] ?; [lra | destruct none; eauto].
Qed.

Lemma best_up_to n (u : nat -> R) : exists k, (k <= n)%nat /\ forall l, (l <= n)%nat -> u l <= u k.
Proof.
  destruct (best_in_list u (fun _ => True) (seq 0 (S n))) as (k & inside%in_seq & _ & best).
  - exists 0%nat. simpl. auto.
  - exists k. split; [lia|]. intros. apply best; [apply in_seq; lia | trivial].
Qed.

Section Mixtures.
Variables (n : nat) (X Y : nat -> R).

(** Weights with the total w put the points 0, ..., n at (q, c), or straight below. *)
Definition Mixture (w q c : R) : Prop :=
  exists weight, ((forall k, (k <= n)%nat -> weight k >= 0) /\ sum (S n) weight = w) /\
    sum (S n) (fun k => weight k * X k) = q /\ sum (S n) (fun k => weight k * Y k) <= c.

Lemma mixture_of_point k : (k <= n)%nat -> Mixture 1 (X k) (Y k).
Proof.
  intros inside. exists (fun l => when (l =? k)%nat).
  rewrite !(sum_single (S n) k), Nat.eqb_refl; try lia; try (intros l _ ->%Nat.eqb_neq; simpl; ring).
  repeat split; simpl; try lra. intros l _. destruct (l =? k)%nat; simpl; lra.
Qed.

Lemma mixture_of_two a b {w1 q1 c1 w2 q2 c2} w q c : Mixture w1 q1 c1 -> Mixture w2 q2 c2 ->
  0 <= a -> 0 <= b -> a * w1 + b * w2 = w -> a * q1 + b * q2 = q -> a * c1 + b * c2 <= c -> Mixture w q c.
Proof.
  intros (p1 & [nonneg1 <-] & <- & below1) (p2 & [nonneg2 <-] & <- & below2) Ha Hb <- <- below.
  assert (linear : forall u, sum (S n) (fun k => (a * p1 k + b * p2 k) * u k) =
                   a * sum (S n) (fun k => p1 k * u k) + b * sum (S n) (fun k => p2 k * u k)).
  { intros u. rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros. ring. }
  exists (fun k => a * p1 k + b * p2 k). rewrite !linear, sum_plus, !sum_scale. repeat split; [|nra].
  intros k inside. specialize (nonneg1 k inside). specialize (nonneg2 k inside). nra.
Qed.

Lemma mixture_higher {w q c} c' : Mixture w q c -> c <= c' -> Mixture w q c'.
Proof. intros mixture higher. apply (mixture_of_two 1 0 _ _ _ mixture mixture); lra. Qed.

(** What is true of every point, and linear, is true of a mixture. *)
Lemma mixture_bound a b d {q c} : Mixture 1 q c -> 0 <= b ->
  (forall k, (k <= n)%nat -> a * X k + d <= b * Y k) -> a * q + d <= b * c.
Proof.
  intros (p & [nonneg total] & <- & below) Hb points.
  apply Rle_trans with (b * sum (S n) (fun k => p k * Y k)); [|nra].
  rewrite <- (Rmult_1_r d), <- total, <- !sum_scale, <- sum_plus. apply sum_le. intros k inside.
  specialize (nonneg k ltac:(lia)). specialize (points k ltac:(lia)). nra.
Qed.

(** * The mixtures on or below the line c = m q - T *)

Variables m T : R.

Definition Under_line (q : R) : Prop := Mixture 1 q (m * q - T).

(** Where the chord from a point under the line to a point over it crosses the line. The points lie
    above the line by e1 <= 0 and e2 > 0. *)
Definition crossing (q1 e1 q2 e2 : R) : R := (q1 * e2 - q2 * e1) / (e2 - e1).

Lemma crossing_is_under q1 e1 q2 e2 : e1 <= 0 < e2 ->
  Mixture 1 q1 (m * q1 - T + e1) -> Mixture 1 q2 (m * q2 - T + e2) -> Under_line (crossing q1 e1 q2 e2).
Proof.
  intros signs under over. assert (0 < / (e2 - e1)) by (apply Rinv_0_lt_compat; lra).
  apply (mixture_of_two (e2 / (e2 - e1)) (- e1 / (e2 - e1)) _ _ _ under over); unfold crossing.
  1, 2: unfold Rdiv; nra. 3: right. all: field; lra.
Qed.

Lemma crossing_at_most q1 e1 q2 e2 v : e1 <= 0 < e2 ->
  crossing q1 e1 q2 e2 <= v -> q1 * e2 - q2 * e1 <= v * (e2 - e1).
Proof.
  intros signs at_most. replace (q1 * e2 - q2 * e1) with (crossing q1 e1 q2 e2 * (e2 - e1)); [nra|].
  unfold crossing. field. lra.
Qed.

Let excess k := Y k - (m * X k - T).

(** The furthest that one gets under the line on the way from point k to point l. *)
Let reach k l := if Rle_dec (excess l) 0 then X l else crossing (X k) (excess k) (X l) (excess l).

Lemma reach_is_under k l : (k <= n)%nat -> (l <= n)%nat -> excess k <= 0 -> Under_line (reach k l).
Proof.
  intros Hk%mixture_of_point Hl%mixture_of_point under. unfold reach. destruct Rle_dec.
  - apply (mixture_higher _ Hl). unfold excess in *. lra.
  - apply crossing_is_under; [lra | apply (mixture_higher _ Hk) | apply (mixture_higher _ Hl)];
      unfold excess; lra.
Qed.

Lemma pairs_are_enough v q :
  (forall k l, (k <= n)%nat -> (l <= n)%nat -> excess k <= 0 -> reach k l <= v) -> Under_line q -> q <= v.
Proof.
  intros pairs under.
  set (slope l := if Rle_dec (excess l) 0 then 0 else Rmax 0 ((X l - v) / excess l)).
  destruct (best_up_to n slope) as (l & Hl & steepest).
  assert (cases : slope l = 0 \/ 0 < slope l /\ 0 < excess l /\ slope l * excess l = X l - v).
  { unfold slope, Rmax. destruct Rle_dec; [auto|]. destruct Rle_dec as [[|]|]; auto.
    right. repeat split; [assumption | lra | field; lra]. }
  assert (separates : forall k, (k <= n)%nat -> X k - v <= slope l * excess k).
  { intros k Hk. destruct (Rle_dec (excess k) 0) as [low|high].
    - pose proof (pairs k k Hk Hk low) as alone. pose proof (pairs k l Hk Hl low) as pair.
      unfold reach in alone, pair. destruct (Rle_dec (excess k) 0); [|contradiction].
      destruct cases as [-> | (_ & over & through)]; [lra|]. destruct Rle_dec; [lra|].
      apply crossing_at_most in pair; [|lra]. apply (Rmult_le_reg_r (excess l)); [assumption | nra].
    - assert (flatter : (X k - v) / excess k <= slope l).
      { apply Rle_trans with (2 := steepest k Hk). unfold slope. destruct Rle_dec; [lra | apply Rmax_r]. }
      replace (X k - v) with ((X k - v) / excess k * excess k) by (field; lra). nra. }
  enough ((1 + slope l * m) * q + (- v - slope l * T) <= slope l * (m * q - T)) by lra.
  apply (mixture_bound _ _ _ under); [lra|]. intros k point%separates. unfold excess in point. lra.
Qed.

Lemma furthest_under_line q : Under_line q -> exists v, Largest Under_line v.
Proof.
  intros under. set (points := seq 0 (S n)).
  assert (listed : forall k l, In (k, l) (list_prod points points) <-> (k <= n /\ l <= n)%nat).
  { intros. unfold points. rewrite in_prod_iff, !in_seq. lia. }
  destruct (best_in_list (fun p => reach (fst p) (snd p)) (fun p => excess (fst p) <= 0)
                         (list_prod points points)) as ([k l] & [Hk Hl]%listed & low & best).
  - destruct (best_up_to n (fun k => - excess k)) as (k & Hk & lowest).
    exists (k, k). split; [now apply listed|]. cbn [fst].
    enough (m * q + (excess k - T) <= 1 * (m * q - T)) by lra.
    apply (mixture_bound _ _ _ under); [lra|]. intros l point%lowest. unfold excess in *. lra.
  - exists (reach k l). split; [now apply reach_is_under|]. intros u. apply pairs_are_enough.
    intros i j Hi Hj. apply (best (i, j)). now apply listed.
Qed.

End Mixtures.

Arguments mixture_of_two {n X Y} a b {w1 q1 c1 w2 q2 c2} w q c.
Arguments mixture_higher {n X Y w q c} c'.
Arguments mixture_bound {n X Y} a b d {q c}.
