(** Section 6's example, on the paper's own priors.

    This file holds definitions and claims, and no proof. Here c is that of
    Section 6's text. Appendix D writes c for our α·c. *)

From Coq Require Import Reals.
From ExactCheck.Statements Require Import Market Integration Further.
Open Scope R_scope.

(** The chance that the buyer's value is at least u, and that the seller's is at most 1 - u. *)
Definition tail (α c u : R) : R := Rpower (α * c / (α * c + (1 + α) * u)) (α / (1 + α)).

Definition Section_6_priors (α c : R) (ES EB : Expectation) : Prop :=
  Prior ES /\ Prior EB /\ forall t, Value t ->
  ES (fun s => if_at_most s t) = tail α c (1 - t) /\ EB (fun b => if_at_most t b) = tail α c t.

(** The gap y at which the budget balances: 2y·F_S(1-y) = P. *)
Definition Gap (α c y : R) : Prop := 0 < y < 1/2 /\ 2 * y * tail α c y = tail α c 1.

(** The paper's x*: trade when s = 0 and b >= y, or when b = 1 and s <= 1 - y. *)
Definition boundary_rule (y s b : R) : R :=
  Rmax (if_at_most s 0 * if_at_most y b) (if_at_most 1 b * if_at_most s (1 - y)).

(** Appendix D's closed form. *)
Definition closed_form (α c y : R) : R :=
  2 * (α * c + 1 + α) * tail α c 1 ^ 2 * (1 - Rpower (2 * y) (1 / α)).

(** Such priors exist, and the gap does. The paper's rule is that of a feasible mechanism
    which gains the closed form, and no feasible mechanism gains more, even with weak balance.
    Integration.v says why that covers every Borel one with integrable payments. *)
Definition Section_6_second_best : Prop :=
  forall α c, α > 0 -> c > 0 ->
  (exists ES EB, Section_6_priors α c ES EB) /\ (exists! y, Gap α c y) /\
  forall ES EB (I : Integration ES EB) y, Section_6_priors α c ES EB -> Gap α c y ->
  (exists m, (forall s b, Value s -> Value b -> trade m s b = boundary_rule y s b) /\
             Integrable_mechanism I m /\ Feasible Strongly_balanced ES EB m /\
             GFT ES EB m = closed_form α c y) /\
  (forall m, Integrable_mechanism I m -> Feasible Weakly_balanced ES EB m ->
             GFT ES EB m <= closed_form α c y).

(** An instance, in which all of those hypotheses are met. At α = 1 and c = 2/5, the gap is 1/3 and SB is 4/15. *)
Definition Section_6_instance : Prop :=
  Gap 1 (2/5) (1/3) /\
  exists ES EB (I : Integration ES EB), Section_6_priors 1 (2/5) ES EB /\
  SB_is I Strongly_balanced (4/15) /\ SB_is I Weakly_balanced (4/15).

(** At these α and c, FB is positive, SB is the same under both budget balances,
    and SB/FB is within ε of the number r. *)
Definition Ratio_near (α c r ε : R) : Prop :=
  forall ES EB (I : Integration ES EB), Section_6_priors α c ES EB ->
  FB ES EB > 0 /\
  exists sb, SB_is I Strongly_balanced sb /\ SB_is I Weakly_balanced sb /\ Rabs (sb / FB ES EB - r) < ε.

(** As c falls to 0, SB/FB tends to the frontier β*(α) = (1+α)·Γ(2z)/Γ(z)². *)
Definition Section_6_limit : Prop :=
  forall α β, α > 0 -> Frontier α β ->
  forall ε, ε > 0 -> exists c0, c0 > 0 /\ forall c, 0 < c < c0 -> Ratio_near α c β ε.

(** Theorem 6.2 by the paper's family: for large α, and then for small c, SB/FB is near 1/2. *)
Definition Theorem_6_2_by_section_6 : Prop :=
  forall ε, ε > 0 -> exists α0, α0 > 0 /\ forall α, α > α0 ->
  exists c0, c0 > 0 /\ forall c, 0 < c < c0 -> Ratio_near α c (1/2) ε.

(** In the other order the limit is 1. As α grows, SB/FB tends to the quotient of the
    paper's SB(c) and FB(c), and that tends to 1 as c falls to 0. *)
Definition Section_6_other_order : Prop :=
  let ratio c := (2 * c ^ 2 / (1 + c) * ln (1 + 1 / (2 * c))) / (2 * c ^ 2 / (1 + 2 * c) * ln (1 + 1 / c)) in
  forall ε, ε > 0 ->
  (forall c, c > 0 -> exists α0, α0 > 0 /\ forall α, α > α0 -> Ratio_near α c (ratio c) ε) /\
  (exists c0, c0 > 0 /\ forall c, 0 < c < c0 -> Rabs (ratio c - 1) < ε).

(** Section 6's priors are of the kind that Proposition_6_1 is about. *)
Definition Section_6_has_densities : Prop :=
  forall α c U ES EB, α > 0 -> c > 0 -> Lebesgue U -> Section_6_priors α c ES EB ->
  let f u := α * tail α c u / (α * c + (1 + α) * u) in
  Atom_and_density U ES 0 (tail α c 1) (fun s => f (1 - s)) /\ Atom_and_density U EB 1 (tail α c 1) f.
