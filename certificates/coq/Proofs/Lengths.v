(** Lengths of lists. The standard library has these facts, but under names that differ between
    the versions of Coq that we support. *)

From Coq Require Import List.

Lemma length_of_map {A B} (f : A -> B) l : length (map f l) = length l.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_seq n : forall start, length (seq start n) = n.
Proof. induction n; simpl; auto. Qed.

Lemma length_of_app {A} (l l' : list A) : length (l ++ l') = length l + length l'.
Proof. induction l; simpl; auto. Qed.

Lemma length_of_skipn {A} n : forall l : list A, length (skipn n l) = length l - n.
Proof. induction n; destruct l; simpl; auto. Qed.
