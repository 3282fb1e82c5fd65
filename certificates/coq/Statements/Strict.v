(** SB is strictly more than FB/2.

    This file holds claims, and no proof. All its words are those of Market.v. *)

From Coq Require Import Reals.
From ExactCheck.Statements Require Import Market.
Open Scope R_scope.

(** SB > FB/2, for all priors on [0, 1] with FB > 0. One mechanism shows it, and there is no ε. *)
Definition More_than_half : Prop :=
  forall ES EB, Prior ES -> Prior EB -> FB ES EB > 0 ->
  exists m, Stepwise m /\ Feasible Strongly_balanced ES EB m /\ GFT ES EB m > FB ES EB / 2.

(** The example of Market.v meets those hypotheses. *)
Definition More_than_half_example : Prop :=
  Prior example_seller /\ Prior example_buyer /\ FB example_seller example_buyer > 0.
