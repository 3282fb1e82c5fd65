(** The algorithm of the theorems is the algorithm of the certificates.

    This file holds definitions and one claim, and no proof. It says what the
    record of an enumerated case is, field for field as in a certificate, from
    the definitions in Algorithm.v. On the rationals Coq can compute that record,
    and the project's tests compare it with the shipped ones. The t of an
    exhausted search is the number of ratios, so it is not kept here. *)

From Coq Require Import Arith Reals QArith Qreals List.
From ExactCheck.Statements Require Import Algorithm.
Import ListNotations.

Inductive Order := Dominated | Dominating | Equal | Incomparable.

Record Case (N : Type) := {
  last_of_run : option (Step N);     (* step, t, y, c0, c1 and H; None if an earlier step failed *)
  short_output : option (nat * N);   (* short *)
  comparison : option Order;         (* order *)
  D_and_K : option (N * N)
}.

Section Records.
Context {N : Type} {arithmetic : Arithmetic N} (α β : N).

Definition order (long short : State N) : Order :=
  if dominated long short then Dominated
  else if dominated short long then Dominating
  else if same (ratios long) (ratios short) then Equal
  else Incomparable.

Definition at_threshold_0 (step : option (Step N)) : bool :=
  match option_map position step with Some (Some (O, _)) => true | _ => false end.

(** The run on r_1, ..., r_n has the steps b = 2, ..., n+1, in the places 0, ..., n-1. *)
Definition case (rs : list (Ratio N)) : Case N :=
  let n := length rs in
  let steps := algorithm_2 α β (ω0 α β) rs in
  {| last_of_run := nth_error steps (n - 1);
     short_output := position (last_step α β (ω0 α β) (tl rs));
     comparison := match ALG2 α β (ω0 α β) rs, ALG2 α β (ω0 α β) (tl rs) with
                   | Some long, Some short => Some (order long short)
                   | _, _ => None
                   end;
     D_and_K := if (Nat.leb 2 n && at_threshold_0 (nth_error steps (n - 2)))%bool
                then Some (D α β rs, K α β rs) else None |}.
End Records.

(** Qred puts a fraction in lowest terms. *)
#[export] Instance rationals : Arithmetic Q := {|
  whole n := inject_Z (Z.of_nat n);
  plus u v := Qred (u + v); minus u v := Qred (u - v);
  times u v := Qred (u * v); over u v := Qred (u / v);
  at_most := Qle_bool
|}.

(** Q2R reads a rational as a real number. These do so in every field. *)
Definition real_ratio (r : Ratio Q) : Ratio R :=
  match r with Finite r => Finite (Q2R r) | Infinite => Infinite end.

Definition real_step (step : Step Q) : Step R :=
  match step with
  | Copy t y value => Copy t (Q2R y) (Q2R value)
  | Clear t y c0 c1 => Clear t (Q2R y) (Q2R c0) (Q2R c1)
  | Fail_virtual t => Fail_virtual t
  | Fail_exhausted => Fail_exhausted
  end.

Definition real_case (c : Case Q) : Case R := {|
  last_of_run := option_map real_step (last_of_run Q c);
  short_output := option_map (fun '(t, y) => (t, Q2R y)) (short_output Q c);
  comparison := comparison Q c;
  D_and_K := option_map (fun '(d, k) => (Q2R d, Q2R k)) (D_and_K Q c)
|}.

(** What Coq computes on the rationals is what the theorems say of the reals. *)
Definition Rationals_agree : Prop :=
  forall α β rs, case (Q2R α) (Q2R β) (map real_ratio rs) = real_case (case α β rs).
