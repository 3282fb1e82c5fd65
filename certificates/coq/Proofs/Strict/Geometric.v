(** The geometric distribution on 0, 1, 2, ... is a prior, and with it on both sides FB = 2/3.

    Its expectation is the sum of a series, which converges for every function of bounded variation. A
    function that is constant from N on has a finite sum, and that gives the first best at the cap N. *)

From Coq Require Import Reals Arith Lra Lia Classical.
From ExactCheck.Statements Require Import Market Program Unbounded.
From ExactCheck.Proofs Require Import Sums Further.Limits Strict.Capping.
Open Scope R_scope.

(** * The limit of a sequence, where there is one *)

Lemma limit_if_any (u : nat -> R) : {l | forall l', Un_cv u l' -> l = l'}.
Proof.
  destruct (completeness (fun l => Un_cv u l \/ l = 0 /\ ~ exists l', Un_cv u l')) as [l [upper least]].
  - destruct (classic (exists l, Un_cv u l)) as [[l converges]|diverges]; [exists l | exists 0].
    + intros l' [other|[_ []]]; [right; now apply (UL_sequence u) | eauto].
    + intros l' [other|[-> _]]; [destruct diverges; eauto | lra].
  - destruct (classic (exists l, Un_cv u l)) as [[l converges]|diverges]; eauto.
  - exists l. intros l' converges. apply Rle_antisym; [apply least | apply upper; auto].
    intros k [other|[_ []]]; [right; now apply (UL_sequence u) | eauto].
Qed.

Lemma halves_positive n : 0 < (1/2) ^ n.
Proof. apply pow_lt. lra. Qed.

Lemma halves_vanish : Un_cv (fun n => (1/2) ^ n) 0.
Proof.
  intros ε positive. destruct (pow_lt_1_zero (1/2) ltac:(split_Rabs; lra) ε positive) as [N small].
  exists N. intros n late. change (Rabs ((1/2) ^ n - 0) < ε). rewrite Rminus_0_r. now apply small.
Qed.

(** * The prior *)

(** The first n terms of the series. *)
Definition partial (f : R -> R) (n : nat) : R := sum n (fun k => (1/2) ^ S k * f (INR k)).
Definition geometric : Expectation := fun f => proj1_sig (limit_if_any (partial f)).

Lemma geometric_is_limit f l : Un_cv (partial f) l -> geometric f = l.
Proof. apply (proj2_sig (limit_if_any (partial f))). Qed.

Lemma partial_const c n : partial (fun _ => c) n = (1 - (1/2) ^ n) * c.
Proof. unfold partial. induction n as [|n IH]; cbn [sum]; [|rewrite IH]; simpl; field. Qed.

Lemma partial_le f g n : (forall v, 0 <= v -> f v <= g v) -> partial f n <= partial g n.
Proof.
  intros below. apply sum_le. intros k _.
  apply Rmult_le_compat_l; auto using Rlt_le, halves_positive, pos_INR.
Qed.

(** With the tail counted at f(0), the partial sums of a rising function rise, and keep its bound. *)
Lemma rising_series_converges f : Bounded_rising f -> exists l, Un_cv (partial f) l.
Proof.
  intros [[bound at_most] rises]. destruct (growing_cv (fun n => partial f n + (1/2) ^ n * f 0)) as [l limit].
  - intros n. pose proof (halves_positive n). pose proof (pos_INR n). pose proof (rises 0 (INR n)).
    unfold partial. cbn [sum pow]. nra.
  - exists bound. intros u [n ->]. pose proof (partial_le f _ n at_most) as below.
    rewrite partial_const in below. pose proof (halves_positive n). pose proof (at_most 0). nra.
  - eexists. eapply limit_ext, (CV_minus _ _ _ _ limit), (CV_mult _ _ _ _ halves_vanish (limit_const (f 0))).
    intros. cbv beta. ring.
Qed.

Lemma series_converges f : Bounded_variation f -> Un_cv (partial f) (geometric f).
Proof.
  intros (p & q & [l p_limit]%rising_series_converges & [l' q_limit]%rising_series_converges & difference).
  enough (limit : Un_cv (partial f) (l - l')) by now rewrite (geometric_is_limit f _ limit).
  eapply limit_ext, (CV_minus _ _ _ _ p_limit q_limit). intros n. unfold partial. rewrite <- sum_minus.
  apply sum_ext. intros. rewrite difference by apply pos_INR. ring.
Qed.

Lemma geometric_with_flat_tail f N c : (forall k, (N <= k)%nat -> f (INR k) = c) ->
  geometric f = partial f N + (1/2) ^ N * c.
Proof.
  intros flat. apply geometric_is_limit, (CV_shift _ N).
  replace (_ + _) with (partial f N + (1/2) ^ N * c - 0 * ((1/2) ^ N * c)) by ring.
  eapply limit_ext, (CV_minus _ _ _ _ (limit_const _)), (CV_mult _ _ _ _ halves_vanish (limit_const _)).
  intros n. symmetry. unfold partial. induction n as [|n IH]; [simpl; ring|].
  cbn [Nat.add sum]. rewrite IH, flat by lia. cbn [pow]. rewrite pow_add. field.
Qed.

Lemma geometric_is_prior : Half_line_prior geometric.
Proof.
  split.
  - rewrite (geometric_with_flat_tail _ 0 1) by reflexivity. unfold partial. simpl. ring.
  - intros c f g f_limit%series_converges g_limit%series_converges. apply geometric_is_limit.
    eapply limit_ext, CV_plus, g_limit; [|apply (CV_mult _ _ _ _ (limit_const c) f_limit)].
    intros n. unfold partial. rewrite <- sum_scale, <- sum_plus. apply sum_ext. intros. ring.
  - intros f g f_limit%series_converges g_limit%series_converges below.
    exact (Rle_cv_lim (fun n => partial_le f g n below) f_limit g_limit).
Qed.

(** * Its first best *)

Lemma surplus_at_cap (s N : nat) : (s <= N)%nat ->
  geometric (fun b => Rmax (Rmin b (INR N) - INR s) 0) = (1/2) ^ s - (1/2) ^ N.
Proof.
  intros inside. pose proof (le_INR _ _ inside). set (f := fun b => _).
  assert (rising_part : forall n, (s <= n <= N)%nat ->
                        partial f n + (1/2) ^ n * (INR n - INR s) = (1/2) ^ s - (1/2) ^ n).
  { intros n [later capped]. unfold partial. induction later as [|n later IH].
    - rewrite sum_zero; [ring|]. intros k ?%lt_INR. unfold f. rewrite Rmin_left, Rmax_right by lra. ring.
    - specialize (IH ltac:(lia)). apply le_INR in later. apply lt_INR in capped.
      assert (f_is : f (INR n) = INR n - INR s) by (unfold f; now rewrite Rmin_left, Rmax_left by lra).
      rewrite S_INR. cbn [sum]. rewrite f_is. cbn [pow] in *. lra. }
  rewrite (geometric_with_flat_tail f N (INR N - INR s)); [auto|].
  intros k ?%le_INR. unfold f. now rewrite Rmin_right, Rmax_left by lra.
Qed.

Lemma first_best_at_cap (N : nat) :
  capped_FB (INR N) geometric geometric = 2/3 - (1/2) ^ N + (1/2) ^ N * (1/2) ^ N / 3.
Proof.
  unfold capped_FB. rewrite (geometric_with_flat_tail _ N 0).
  - assert (closed : forall n c, sum n (fun s => (1/2) ^ S s * ((1/2) ^ s - c)) =
                                 2/3 * (1 - (1/2) ^ n * (1/2) ^ n) - (1 - (1/2) ^ n) * c).
    { intros n c. induction n as [|n IH]; cbn [sum]; [|rewrite IH]; simpl; field. }
    unfold partial. erewrite sum_ext by (intros; rewrite surplus_at_cap by lia; reflexivity).
    rewrite closed. field.
  - intros s dear%le_INR. rewrite (geometric_with_flat_tail _ 0 0); [unfold partial; simpl; ring|].
    intros b _. apply Rmax_right. pose proof (Rmin_r (INR b) (INR N)). lra.
Qed.

Lemma geometric_first_best : First_best_is geometric geometric (2/3).
Proof.
  split.
  - intros u (M & positive & ->). destruct (multiple_above 1 M Rlt_0_1) as [N large].
    apply Rle_trans with (capped_FB (INR N) geometric geometric).
    + apply capped_FB_rises; auto using geometric_is_prior. lra.
    + rewrite first_best_at_cap. pose proof (halves_positive N).
      pose proof (pow_incr (1/2) 1 N ltac:(lra)) as at_most_1. rewrite pow1 in at_most_1. nra.
  - intros bound upper. apply Rnot_lt_le. intros short.
    destruct (pow_lt_1_zero (1/2) ltac:(split_Rabs; lra) (2/3 - bound) ltac:(lra)) as [N small].
    specialize (small (S N) ltac:(lia)). pose proof (Rle_abs ((1/2) ^ S N)).
    assert (at_most : capped_FB (INR (S N)) geometric geometric <= bound).
    { apply upper. exists (INR (S N)). split; [apply lt_0_INR; lia | reflexivity]. }
    rewrite first_best_at_cap in at_most. nra.
Qed.

Lemma unbounded_example_holds : Unbounded_example.
Proof.
  exists geometric. split; [|exact (conj geometric_is_prior geometric_first_best)].
  intros f limit%series_converges ε [N close]%limit. exists N. intros n late.
  replace (sum_f_R0 _ n) with (partial f (S n)); [apply close; lia|]. clear late.
  unfold partial. induction n as [|n IH]; [simpl; ring|]. cbn [sum_f_R0]. now rewrite <- IH, Nat.add_1_r.
Qed.
