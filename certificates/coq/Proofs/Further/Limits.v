(** Limits of sequences: what the standard library lacks. *)

From Coq Require Import Arith Reals Lra Lia.
Open Scope R_scope.

Lemma limit_const c : Un_cv (fun _ => c) c.
Proof. intros ε positive. exists 0%nat. intros. now rewrite R_dist_eq. Qed.

Lemma limit_ext u v : (forall n, u n = v n) -> forall l, Un_cv u l -> Un_cv v l.
Proof. intros same l converges ε [N near]%converges. exists N. intros n. rewrite <- same. apply near. Qed.

Lemma reciprocals_vanish : Un_cv (fun n => / (INR n + 1)) 0.
Proof.
  intros ε (N & small & positive%lt_0_INR)%archimed_cor1. exists N. intros n large%le_INR.
  assert (0 < / (INR n + 1) <= / INR N) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
  apply Rabs_def1; lra.
Qed.

Lemma limit_quotient u v l l' : Un_cv u l -> Un_cv v l' -> l' <> 0 -> Un_cv (fun n => u n / v n) (l / l').
Proof.
  intros top bottom nonzero. apply CV_mult; [assumption|]. apply (continuity_seq (/ id)%F); [|assumption].
  apply continuity_pt_inv; [apply derivable_continuous_pt, derivable_pt_id | assumption].
Qed.

(** v has the limit of u, if they differ by at most an error that vanishes. *)
Lemma limit_nearby u v error l : Un_cv u l -> Un_cv error 0 ->
  (forall n, u n - error n <= v n <= u n + error n) -> Un_cv v l.
Proof.
  intros converges vanishes close ε positive.
  destruct (converges (ε / 2)) as [N near], (vanishes (ε / 2)) as [N' small]; try lra.
  exists (N + N')%nat. intros n large. specialize (close n). unfold R_dist in *.
  destruct (Rabs_def2 _ _ (near n ltac:(lia))), (Rabs_def2 _ _ (small n ltac:(lia))). apply Rabs_def1; lra.
Qed.

Lemma limit_shift u l : Un_cv (fun n => u (S n)) l <-> Un_cv u l.
Proof.
  split; intros converges ε [N near]%converges; exists (S N).
  - intros [|n] large; [|apply near]; lia.
  - intros n large. apply near. lia.
Qed.
