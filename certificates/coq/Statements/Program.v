(** The finite theory of Sections 3 and 4: the linear program for SB, its
    Lagrangian, and the greedy algorithm's place in it. Integration.v states
    Proposition 3.1, and Route.v repairs Lemma 4.4.

    This file holds definitions and claims, and no proof. The statement of the
    main theorem, in Market.v, does not depend on it. `is_lub P v` says that v
    is the supremum of the numbers with the property P. *)

From Coq Require Import Reals List.
From ExactCheck.Statements Require Import Algorithm Market.
Open Scope R_scope.

(** The sum over 0 <= i < n. S n is n+1. *)
Fixpoint sum (n : nat) (term : nat -> R) : R :=
  match n with O => 0 | S k => sum k term + term k end.

Definition is_glb (P : R -> Prop) (v : R) : Prop :=
  (forall u, P u -> v <= u) /\ forall ε, ε > 0 -> exists u, P u /\ u < v + ε.

(** * Finite markets

    Each side has the types 0, ..., top. The paper's s_i, b_j, f_S and f_B are: *)

Record Grid := {
  top : nat;
  cost : nat -> R;
  worth : nat -> R;
  seller_mass : nat -> R;
  buyer_mass : nat -> R
}.

Definition Masses (n : nat) (f : nat -> R) : Prop :=
  (forall i, (i <= n)%nat -> f i >= 0) /\ sum (S n) f = 1.

(** The values rise strictly. A type may have no mass. *)
Definition Valid (M : Grid) : Prop :=
  (forall i, (i < top M)%nat -> cost M i < cost M (S i) /\ worth M i < worth M (S i)) /\
  Masses (top M) (seller_mass M) /\ Masses (top M) (buyer_mass M).

Definition In_unit_interval (M : Grid) : Prop :=
  forall i, (i <= top M)%nat -> Value (cost M i) /\ Value (worth M i).

Definition integers (W : nat) (f g : nat -> R) : Grid :=
  {| top := W; cost := INR; worth := INR; seller_mass := f; buyer_mass := g |}.

Definition seller_prior (M : Grid) : Expectation :=
  fun h => sum (S (top M)) (fun i => seller_mass M i * h (cost M i)).
Definition buyer_prior (M : Grid) : Expectation :=
  fun h => sum (S (top M)) (fun j => buyer_mass M j * h (worth M j)).

(** * The program of Corollary 3.2

    A rule x gives the probability x i j that seller i trades with buyer j. *)

Definition x_S (M : Grid) (x : Rule R) (i : nat) : R := sum (S (top M)) (fun j => buyer_mass M j * x i j).
Definition x_B (M : Grid) (x : Rule R) (j : nat) : R := sum (S (top M)) (fun i => seller_mass M i * x i j).

Definition over_pairs (M : Grid) (term : nat -> nat -> R) : R :=
  sum (S (top M)) (fun i => sum (S (top M)) (fun j => term i j)).

Definition gains (M : Grid) (x : Rule R) : R :=
  over_pairs M (fun i j => x i j * seller_mass M i * buyer_mass M j * (worth M j - cost M i)).

Definition first_best (M : Grid) : R :=
  over_pairs M (fun i j => seller_mass M i * buyer_mass M j * Rmax (worth M j - cost M i) 0).

(** The budget Λ_D, with the masses multiplied in, so that nothing is divided by
    a mass of 0. At j = top and at i = 0 the gap is multiplied by 0. *)
Definition Λ (M : Grid) (x : Rule R) : R :=
  let f := seller_mass M in
  let g := buyer_mass M in
  over_pairs M (fun i j => x i j *
    (f i * g j * (worth M j - cost M i)
     - f i * (worth M (S j) - worth M j) * (1 - sum (S j) g)
     - g j * (cost M i - cost M (i - 1)) * sum i f)).

Definition Bounded (M : Grid) (x : Rule R) : Prop :=
  forall i j, (i <= top M)%nat -> (j <= top M)%nat -> 0 <= x i j <= 1.

(** The paper's sets R_1 and R_2. *)
Definition Interim_monotone (M : Grid) (x : Rule R) : Prop :=
  Bounded M x /\
  forall k, (k < top M)%nat -> x_S M x k >= x_S M x (S k) /\ x_B M x k <= x_B M x (S k).

Definition Pointwise_monotone (M : Grid) (x : Rule R) : Prop :=
  Bounded M x /\
  forall k l, (k < top M)%nat -> (l <= top M)%nat -> x k l >= x (S k) l /\ x l k <= x l (S k).

Definition Admissible (M : Grid) (x : Rule R) : Prop := Interim_monotone M x /\ Λ M x >= 0.

(** The value of the program is v. *)
Definition Second_best (M : Grid) (v : R) : Prop :=
  is_lub (fun u => exists x, Admissible M x /\ u = gains M x) v.

Definition L (M : Grid) (α : R) (x : Rule R) : R := gains M x + α * Λ M x.

(** * The claims *)

(** A feasible mechanism is an admissible rule on the grid, and an admissible
    rule is that of a feasible mechanism, with the same gains. So SB is the
    value of the program, under either budget balance. *)
Definition Corollary_3_2 : Prop :=
  forall M, Valid M -> In_unit_interval M ->
  let ES := seller_prior M in
  let EB := buyer_prior M in
  (forall m, Feasible Weakly_balanced ES EB m ->
     let x i j := trade m (cost M i) (worth M j) in
     Admissible M x /\ gains M x = GFT ES EB m) /\
  (forall x, Admissible M x ->
     exists m, Feasible Strongly_balanced ES EB m /\ GFT ES EB m = gains M x /\
       forall i j, (i <= top M)%nat -> (j <= top M)%nat -> trade m (cost M i) (worth M j) = x i j).

(** 1 if s rounds up to i/n, and 1 if b rounds down to j/n; otherwise 0. *)
Definition rounds_up (n i : nat) (s : R) : R :=
  if_at_most (INR n * s) (INR i) - if_at_most (INR n * s) (INR i - 1).
Definition rounds_down (n j : nat) (b : R) : R :=
  if_at_most (INR j) (INR n * b) - if_at_most (INR j + 1) (INR n * b).

Definition rounded (n : nat) (ES EB : Expectation) : Grid := {|
  top := n; cost i := INR i / INR n; worth j := INR j / INR n;
  seller_mass i := ES (rounds_up n i); buyer_mass j := EB (rounds_down n j)
|}.

(** Every rule that is admissible for the rounded priors, extended in steps, is
    that of a feasible mechanism for the original priors, atoms or not. *)
Definition Lemma_3_3 : Prop :=
  forall ES EB n x, Prior ES -> Prior EB -> (1 <= n)%nat -> Admissible (rounded n ES EB) x ->
  exists m, Stepwise m /\ Feasible Strongly_balanced ES EB m /\
    forall i j s b, Value s -> Value b -> rounds_up n i s = 1 -> rounds_down n j b = 1 ->
      trade m s b = x i j.

(** The infimum of SB/FB is 1/2 over all priors, and 1/2 over integer grids. *)
Definition Theorem_3_5 : Prop :=
  Theorem_1_1 /\
  is_glb (fun ratio => exists W f g sb, let M := integers W f g in
            Valid M /\ first_best M > 0 /\ Second_best M sb /\ ratio = sb / first_best M) (1/2).

(** The value of the program exists, and is the infimum over α >= 0 of the
    supremum of the Lagrangian over R_1. *)
Definition Lemma_4_1 : Prop :=
  forall M, Valid M ->
  exists (sb : R) (dual : R -> R), Second_best M sb /\
    (forall α, α >= 0 -> is_lub (fun u => exists x, Interim_monotone M x /\ u = L M α x) (dual α)) /\
    is_glb (fun u => exists α, α >= 0 /\ u = dual α) sb.

Definition Guarantees (β : R) (M : Grid) : Prop :=
  forall sb, Second_best M sb -> sb >= β * first_best M.

(** A guarantee for the integer markets with f_S(0) > 0 holds for all of them. *)
Definition Lemma_4_2 : Prop :=
  forall β, (forall W f g, Valid (integers W f g) -> f 0%nat > 0 -> Guarantees β (integers W f g)) ->
  forall W f g, Valid (integers W f g) -> Guarantees β (integers W f g).

(** Some rule in R_2 maximises the Lagrangian over R_1. *)
Definition Lemma_4_3 : Prop :=
  forall M α, Valid M -> α >= 0 ->
  exists best, Pointwise_monotone M best /\ forall x, Interim_monotone M x -> L M α x <= L M α best.

Definition objective (M : Grid) (α β : R) (x : Rule R) : R := L M α x - β * first_best M.

(** Equations (3) and (5), for the rules that do not trade at s >= b. *)
Definition Buyerwise_decomposition : Prop :=
  forall W f α β x, Masses W f -> (forall s b, (b <= s)%nat -> x s b = 0) ->
  (forall g, Masses W g -> objective (integers W f g) α β x = sum (S W) (fun b => g b * H α β f b x)) /\
  ((forall g, Masses W g -> objective (integers W f g) α β x >= 0) <->
   (forall b, (b <= W)%nat -> H α β f b x >= 0)).

(** For a regular seller on 0, ..., W0, with f(0) > 0 as after Lemma 4.2, the sup over
    R_2 of the inf over the buyers is at least 0 exactly when Algorithm 1 never fails.
    The buyers have finite support. The objective is linear in their masses, so the
    inf is the same over all buyers of finite mean, for whom FB is finite. *)
Definition Theorem_4_6 : Prop :=
  forall α β W0 f, α >= 0 -> β >= 0 ->
  Masses W0 f -> f 0%nat > 0 -> (forall s, (W0 < s)%nat -> f s = 0) ->
  Regular α (map (ratio_of f) (seq 1 W0)) ->
  ((forall ε, ε > 0 -> exists x, forall W g, (W0 <= W)%nat -> Masses W g ->
     Pointwise_monotone (integers W f g) x /\ objective (integers W f g) α β x >= - ε)
  <->
  (forall n step, In step (algorithm_1 α β f n) ->
     position step <> None)).
