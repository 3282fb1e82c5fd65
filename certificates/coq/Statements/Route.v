(** The paper's own route to its theorem, with Lemma 4.4 repaired: rounding,
    duality, ironing and Algorithm 2.

    This file holds definitions and claims, and no proof. The statement of the
    main theorem, in Market.v, does not depend on it. From Program.v:

      sum n f           f(0) + ... + f(n-1); so sum (S s) f is the paper's F(s)
      Masses W f        f(0), ..., f(W) are at least 0 and add up to 1
      integers V f g    the market on 0, ..., V with the seller f and the buyer g
      L M α x           the Lagrangian gains + α Λ of the rule x in the market M *)

From Coq Require Import Reals List.
From ExactCheck.Statements Require Import Algorithm Market Program Further.
Import ListNotations.
Open Scope R_scope.

(** * Lemma 4.4, repaired *)

(** A seller on 0, ..., W with mass at 0, as after Lemma 4.2. Gaps are allowed. *)
Record Seller_up_to (W : nat) (f : nat -> R) : Prop := {
  has_masses : Masses W f;
  has_mass_at_0 : f 0%nat > 0;
  has_none_above : forall s, (W < s)%nat -> f s = 0
}.

(** Definition 4.1: the seller's φ never falls. *)
Definition Regular_seller (α : R) (f : nat -> R) : Prop :=
  forall n, Regular α (map (ratio_of f) (seq 1 n)).

(** The regular seller f' on 0, ..., W' can stand in for f. Take any buyer g
    on 0, ..., V, with V >= W'. The supremum of the Lagrangian at α is no larger
    with f' than with f, and the first best is smaller by at most 1. *)
Record Stands_in (α : R) (W : nat) (f : nat -> R) (W' : nat) (f' : nat -> R) : Prop := {
  grid_no_shorter : (W <= W')%nat;
  is_a_seller : Seller_up_to W' f';
  is_regular : Regular_seller α f';
  lagrangian_no_larger : forall V g x', (W' <= V)%nat -> Masses V g ->
    Interim_monotone (integers V f' g) x' ->
    exists x, Interim_monotone (integers V f g) x /\
              L (integers V f' g) α x' <= L (integers V f g) α x;
  first_best_within_1 : forall V g, (W' <= V)%nat -> Masses V g ->
    first_best (integers V f' g) >= first_best (integers V f g) - 1
}.

(** Every seller has a regular one that can stand in for it. The printed lemma,
    which is false, compares SB and allows no loss in the first best. *)
Definition Lemma_4_4_repaired : Prop :=
  forall α W f, α >= 0 -> Seller_up_to W f -> exists W' f', Stands_in α W f W' f'.

(** * The ironed seller *)

(** The sum of f(s) φ(s) over s < k, multiplied out. So a value without mass,
    where φ is infinite, still adds α F(s-1). *)
Definition Φ (α : R) (f : nat -> R) (k : nat) : R :=
  sum k (fun s => (1 + α) * INR s * f s + α * sum s f).

(** Definition 4.2's convex envelope is at most c at q: some average of the
    points (sum k f, Φ k), for k = 0, ..., W+1, lies at (q, c) or straight below. *)
Definition Above_envelope (α : R) (W : nat) (f : nat -> R) (q c : R) : Prop :=
  exists weight, Masses (S W) weight /\
    sum (S (S W)) (fun k => weight k * sum k f) = q /\
    sum (S (S W)) (fun k => weight k * Φ α f k) <= c.

Definition Largest (P : R -> Prop) (v : R) : Prop := P v /\ forall u, P u -> u <= v.

(** Write G for the distribution function of f', and T for G(0) + ... + G(s-1).
    G(s) is the largest q at which the envelope of f is at most (1+α) s q - T.
    At q = G(s), that bound is the sum of f'(t) φ'(t) over t <= s. *)
Definition Ironed (α : R) (W : nat) (f f' : nat -> R) : Prop :=
  forall s, let T := sum s (fun t => sum (S t) f') in
  Largest (fun q => Above_envelope α W f q ((1 + α) * INR s * q - T)) (sum (S s) f').

(** For α > 0 the ironed seller exists, and it is one that Lemma_4_4_repaired
    asks for. At α = 0 every seller is regular already. *)
Definition Ironing_construction : Prop :=
  forall α W f, α > 0 -> Seller_up_to W f ->
  (exists f', Ironed α W f f') /\
  (forall f', Ironed α W f f' -> exists W', Stands_in α W f W' f').

(** * The guarantee

    The market M is any finite one. Its costs and worths are any real numbers,
    and need not be the same on the two sides. *)

(** α is a multiplier of M, whose second best is sb, if it attains the infimum
    of Lemma 4.1: no monotone rule has a Lagrangian above sb. *)
Definition Multiplier (M : Grid) (sb α : R) : Prop :=
  α >= 0 /\ forall x, Interim_monotone M x -> L M α x <= sb.

(** Every market has a multiplier α, and at each of them SB >= β*(α) FB.
    `Frontier α β`, from Further.v, says that β is β*(α). *)
Definition Guarantee_at_multiplier : Prop :=
  forall M sb, Valid M -> Second_best M sb ->
  (exists α β, Multiplier M sb α /\ Frontier α β) /\
  (forall α β, Multiplier M sb α -> Frontier α β -> sb >= β * first_best M).

(** The main theorem once more. The claim is Market.v's, and only the proof
    differs: it goes through Lemma_4_4_repaired and Theorem_5_10. A statement
    cannot show that, so the project's tests check which files the proof loads. *)
Definition Theorem_5_12_by_algorithm_2 : Prop := Theorem_5_12.

(** * The claims are not vacuous *)

(** The values that a list gives to 0, 1, 2, ..., and 0 after its end. *)
Definition listed (values : list R) (i : nat) : R := nth i values 0.

(** At α = 1 a seller with a gap is not regular. This is its ironed seller. *)
Definition Ironing_example : Prop :=
  let f := listed [1/2; 0; 1/2] in
  let f' := listed [1/2; 1/8; 5/16; 1/16] in
  Seller_up_to 2 f /\ ~ Regular_seller 1 f /\ Ironed 1 2 f f' /\ Stands_in 1 2 f 3 f'.

(** Market.v's example, where SB < FB, has the multiplier 1/3. Its guarantee is
    more than one half. *)
Definition Guarantee_example : Prop :=
  let M := {| top := 2;
              cost := listed [0; 1/3; 2/3]; seller_mass := listed [7/10; 1/10; 2/10];
              worth := listed [0; 1/3; 1];  buyer_mass := listed [0; 1/3; 2/3] |} in
  Valid M /\ first_best M = 19/30 /\ Second_best M (17/27) /\ Multiplier M (17/27) (1/3) /\
  exists β, Frontier (1/3) β /\ β > 1/2.
