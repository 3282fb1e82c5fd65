(** Limits over a family, as the size of its member falls to 0.

    The standard library's limits are of functions of a number. FB and the gap are not given as such. *)

From Coq Require Import Reals Lra.
Open Scope R_scope.

Section Tends.
Context {X : Type} (among : X -> Prop) (size : X -> R).

Definition Eventually (P : X -> Prop) : Prop := exists δ, δ > 0 /\ forall x, among x -> size x < δ -> P x.

Definition Tends (f : X -> R) (l : R) : Prop := forall ε, ε > 0 -> Eventually (fun x => l - ε < f x < l + ε).

Lemma eventually_both (P Q S : X -> Prop) :
  Eventually P -> Eventually Q -> (forall x, among x -> P x -> Q x -> S x) -> Eventually S.
Proof.
  intros (δ & positive & first) (δ' & positive' & second) follows. exists (Rmin δ δ').
  split; [now apply Rmin_pos|]. intros x member []%Rmin_Rgt_l. auto.
Qed.

Lemma tends_const l : Tends (fun _ => l) l.
Proof. exists 1. split; intros; lra. Qed.

Lemma tends_size : (forall x, among x -> 0 <= size x) -> Tends size 0.
Proof. intros nonneg ε positive. exists ε. split; [assumption|]. intros x ?%nonneg. lra. Qed.

Lemma tends_between low high f l l' l'' : Tends low l' -> Tends high l'' -> l' = l -> l'' = l ->
  (forall x, among x -> low x <= f x <= high x) -> Tends f l.
Proof.
  intros below above -> -> between ε positive.
  apply (eventually_both _ _ _ (below ε positive) (above ε positive)). intros x ?%between. lra.
Qed.

Lemma tends_ext g f l l' : Tends g l' -> l' = l -> (forall x, among x -> f x = g x) -> Tends f l.
Proof. intros tends limit same. apply (tends_between g g f l l' l'); auto. intros x ?%same. lra. Qed.

Lemma tends_continuous g f l : continuity_pt g l -> Tends f l -> Tends (fun x => g (f x)) (g l).
Proof.
  intros continuous tends ε positive. destruct (continuous ε positive) as (η & (δ & ? & near)%tends & close).
  exists δ. split; [assumption|]. intros x member small. specialize (near x member small).
  destruct (Req_dec l (f x)) as [<-|apart]; [lra|].
  enough (Rabs (g (f x) - g l) < ε) as ?%Rabs_def2 by lra.
  apply close. repeat split; [assumption | apply Rabs_def1; lra].
Qed.

Lemma tends_plus f g l l' : Tends f l -> Tends g l' -> Tends (fun x => f x + g x) (l + l').
Proof.
  intros first second ε positive. assert (half : ε / 2 > 0) by lra.
  apply (eventually_both _ _ _ (first _ half) (second _ half)). intros. lra.
Qed.

Lemma tends_minus f g l l' : Tends f l -> Tends g l' -> Tends (fun x => f x - g x) (l - l').
Proof. intros. apply tends_plus, (tends_continuous (fun u => - u)); [|reg|]; assumption. Qed.

(** A product is a difference of two squares. *)
Lemma tends_mult f g l l' : Tends f l -> Tends g l' -> Tends (fun x => f x * g x) (l * l').
Proof.
  intros first second. set (square u := u * u * / 4).
  assert (continuous : continuity square) by (unfold square; reg).
  apply tends_ext with (fun x => square (f x + g x) - square (f x - g x)) (square (l + l') - square (l - l')).
  - apply tends_minus; apply tends_continuous; auto using tends_plus, tends_minus.
  - unfold square. field.
  - intros. unfold square. field.
Qed.

Lemma tends_div f g l l' : Tends f l -> Tends g l' -> l' <> 0 -> Tends (fun x => f x / g x) (l / l').
Proof. intros. apply tends_mult, (tends_continuous (fun u => / u)); [|reg|]; assumption. Qed.

Lemma tends_ln f l : Tends f l -> 0 < l -> Tends (fun x => ln (f x)) (ln l).
Proof.
  intros. apply tends_continuous; [|assumption].
  apply derivable_continuous_pt. eexists. now apply derivable_pt_lim_ln.
Qed.

Lemma tends_power_0 f z : 0 < z -> (forall x, among x -> 0 < f x) -> Tends f 0 -> Tends (fun x => Rpower (f x) z) 0.
Proof.
  intros exponent f_positive tends ε positive. pose proof (tends (Rpower ε (/ z)) (exp_pos _)) as small.
  apply (eventually_both _ _ _ small small). intros x ?%f_positive ? _.
  assert (0 < Rpower (f x) z) by apply exp_pos.
  assert (below : Rpower (f x) z < Rpower (Rpower ε (/ z)) z) by (apply Rlt_Rpower_l; lra).
  rewrite Rpower_mult, Rinv_l, Rpower_1 in below; lra.
Qed.

End Tends.

(** Finds the limit of an arithmetic expression from the known limits of its parts. It leaves to be shown
    that no divisor tends to 0. *)
Ltac termwise :=
  repeat first [ apply tends_const | eassumption
               | match goal with
                 | |- Tends _ _ (fun _ => _ + _) _ => apply tends_plus
                 | |- Tends _ _ (fun _ => _ - _) _ => apply tends_minus
                 | |- Tends _ _ (fun _ => _ * _) _ => apply tends_mult
                 | |- Tends _ _ (fun _ => _ / _) _ => apply tends_div
                 end ].
