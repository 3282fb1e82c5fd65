(** Propositions 3.1 and 6.1, and the integrals that they and Section 6 need.

    This file holds definitions and claims, and no proof. The statement of the
    main theorem, in Market.v, does not depend on it. *)

From Coq Require Import Reals.
From ExactCheck.Statements Require Import Market.
Open Scope R_scope.

(** * Lebesgue's integral on [0, 1]

    It is the prior U whose distribution function is t. *)

Definition Lebesgue (U : Expectation) : Prop :=
  Prior U /\ forall t, Value t -> U (fun v => if_at_most v t) = t.

(** The integral of g from a to b. *)
Definition integral (U : Expectation) (a b : R) (g : R -> R) : R :=
  U (fun t => if_at_most a t * if_at_most t b * g t).

(** * Mechanisms with integrable payments

    A prior says nothing of functions that are not differences of monotone ones,
    and a mechanism may be far rougher than that. So we let the reader choose the
    functions that can be integrated, and ask only for the rules of integration.

    Given two Borel probability measures on [0, 1], let ES and EB be their integrals,
    with the value 0 on a function that has none. Let of_s, of_b and of_both hold the
    Borel functions that are integrable for the seller's measure, the buyer's, and
    their product. Every rule below then holds. An Integrable function is bounded and
    Borel, which gives [has_integrable] and [products]. The last three rules are
    Fubini's theorem: an inner integral may not exist, but only on a null set of the
    outer variable, where the value 0 does no harm.

    With that choice, [Integrable_mechanism] says that x, p_B and p_S are Borel, that
    the payments have an expectation, and that each report has an expected payment.
    The last condition excepts no null set, but BIC compares the utilities of all
    reports, so the paper needs it too. A claim about every [Integration] thus covers
    every Borel mechanism with integrable payments whose utilities are defined.
    This argument is measure theory, and Coq does not check it. *)

Definition joint (ES EB : Expectation) (f : R -> R -> R) : R := ES (fun s => EB (fun b => f s b)).

Record Linear_on (E : Expectation) (class : (R -> R) -> Prop) : Prop := {
  has_integrable : forall f, Integrable f -> class f;
  combinations : forall c f g, class f -> class g ->
    class (fun v => c * f v + g v) /\ E (fun v => c * f v + g v) = c * E f + E g;
  keeps_sign : forall f, class f -> (forall v, Value v -> 0 <= f v) -> 0 <= E f
}.

Record Integration (ES EB : Expectation) := {
  of_s : (R -> R) -> Prop;
  of_b : (R -> R) -> Prop;
  of_both : (R -> R -> R) -> Prop;
  seller_linear : Linear_on ES of_s;
  buyer_linear : Linear_on EB of_b;
  has_one : of_both (fun _ _ => 1);
  products : forall u v f, Integrable u -> Integrable v -> of_both f -> of_both (fun s b => u s * v b * f s b);
  sums : forall c f g, of_both f -> of_both g -> of_both (fun s b => c * f s b + g s b);
  joint_linear : forall c f g, of_both f -> of_both g ->
    joint ES EB (fun s b => c * f s b + g s b) = c * joint ES EB f + joint ES EB g;
  joint_order : forall f g, of_both f -> of_both g ->
    (forall s b, Value s -> Value b -> f s b <= g s b) -> joint ES EB f <= joint ES EB g;
  either_order : forall f, of_both f -> joint ES EB f = EB (fun b => ES (fun s => f s b))
}.
Arguments of_s {ES EB}.
Arguments of_b {ES EB}.
Arguments of_both {ES EB}.

(** With the choice above, this is any Borel allocation rule. *)
Definition Allocation {ES EB} (I : Integration ES EB) (x : R -> R -> R) : Prop :=
  (forall s b, Value s -> Value b -> 0 <= x s b <= 1) /\ of_both I x /\
  forall v, Value v -> of_s I (fun s => x s v) /\ of_b I (fun b => x v b).

Definition Integrable_mechanism {ES EB} (I : Integration ES EB) (m : Mechanism) : Prop :=
  Allocation I (trade m) /\ of_both I (buyer_pays m) /\ of_both I (seller_gets m) /\
  forall v, Value v -> of_s I (fun s => buyer_pays m s v) /\ of_b I (fun b => seller_gets m v b).

(** The second best is sb. *)
Definition SB_is {ES EB} (I : Integration ES EB) (Balanced : Mechanism -> Prop) (sb : R) : Prop :=
  is_lub (fun u => exists m, Integrable_mechanism I m /\ Feasible Balanced ES EB m /\ u = GFT ES EB m) sb.

(** * Proposition 3.1 *)

(** The paper's x_S and x_B. *)
Definition sells (EB : Expectation) (x : R -> R -> R) (s : R) : R := EB (fun b => x s b).
Definition buys (ES : Expectation) (x : R -> R -> R) (b : R) : R := ES (fun s => x s b).

Definition Monotone (ES EB : Expectation) (x : R -> R -> R) : Prop :=
  forall u v, Value u -> Value v -> u <= v -> buys ES x u <= buys ES x v /\ sells EB x u >= sells EB x v.

Definition Λ_gen (U ES EB : Expectation) (x : R -> R -> R) : R :=
  EB (fun b => b * buys ES x b - integral U 0 b (buys ES x))
  - ES (fun s => s * sells EB x s + integral U s 1 (sells EB x)).

(** The rules of the feasible mechanisms are exactly those that the program admits, so
    SB is its value. Strong balance implies weak balance, so this holds under either. *)
Definition Proposition_3_1 : Prop :=
  forall U ES EB (I : Integration ES EB), Lebesgue U -> Prior ES -> Prior EB ->
  let admitted x := Allocation I x /\ Monotone ES EB x /\ Λ_gen U ES EB x >= 0 in
  (forall m, Integrable_mechanism I m -> Feasible Weakly_balanced ES EB m -> admitted (trade m)) /\
  (forall x, admitted x ->
     exists m, trade m = x /\ Integrable_mechanism I m /\ Feasible Strongly_balanced ES EB m) /\
  forall sb, let value := is_lub (fun u => exists x, admitted x /\ u = joint ES EB (fun s b => (b - s) * x s b)) sb in
    (SB_is I Strongly_balanced sb <-> value) /\ (SB_is I Weakly_balanced sb <-> value).

(** * Proposition 6.1 *)

(** E has an atom of this mass at the point, and otherwise the density f. We ask f to be
    Integrable and bounded away from 0, which is more than the paper asks. *)
Definition Atom_and_density (U E : Expectation) (point mass : R) (f : R -> R) : Prop :=
  Integrable f /\ (exists δ, δ > 0 /\ forall v, Value v -> f v >= δ) /\
  forall g, Integrable g -> E g = mass * g point + U (fun v => g v * f v).

(** The virtual values, with the paper's conventions at the two atoms. The paper leaves them
    undefined at s = 1 and at b = 0, which have no mass. *)
Definition φ_S (ES : Expectation) (f : R -> R) (s : R) : R :=
  if Rle_dec s 0 then 0 else s + ES (fun v => if_at_most v s) / f s.
Definition φ_B (EB : Expectation) (f : R -> R) (b : R) : R :=
  if Rle_dec 1 b then 1 else b - (1 - EB (fun v => if_at_most v b)) / f b.

(** Each section of x is Integrable, and so is its integral over b under any Integrable weight. *)
Definition Integrable_sections (U : Expectation) (x : R -> R -> R) : Prop :=
  (forall v, Value v -> Integrable (fun s => x s v) /\ Integrable (fun b => x v b)) /\
  forall w, Integrable w -> Integrable (fun s => U (fun b => w b * x s b)).

(** On all the rules that the two programs range over, Λ_gen is the expected virtual surplus, which is
    the paper's first form. It is also a buyer's part less a seller's, as in the paper's proof.
    The paper's second form has a term for the atom, each boundary and the interior. It puts x itself
    under U, which is known only on Integrable functions. So we claim it only for [Integrable_sections]. *)
Definition Proposition_6_1 : Prop :=
  forall U ES EB (I : Integration ES EB) p_S f_S p_B f_B x, Lebesgue U -> Prior ES -> Prior EB ->
  Atom_and_density U ES 0 p_S f_S -> Atom_and_density U EB 1 p_B f_B ->
  Allocation I x -> Monotone ES EB x ->
  let φS := φ_S ES f_S in
  let φB := φ_B EB f_B in
  Λ_gen U ES EB x = joint ES EB (fun s b => (φB b - φS s) * x s b) /\
  Λ_gen U ES EB x = p_B * buys ES x 1 + U (fun b => φB b * buys ES x b * f_B b)
                    - U (fun s => φS s * sells EB x s * f_S s) /\
  (Integrable_sections U x ->
   Λ_gen U ES EB x = p_S * p_B * x 0 1 + p_S * U (fun b => φB b * x 0 b * f_B b)
                     + p_B * U (fun s => (1 - φS s) * x s 1 * f_S s)
                     + joint U U (fun s b => (φB b - φS s) * x s b * f_S s * f_B b)).

(** * The definitions are not vacuous *)

Definition Lebesgue_exists : Prop := exists U, Lebesgue U.

(** Any two priors have an Integration, and it holds every stepwise mechanism. *)
Definition Integrations_exist : Prop :=
  forall ES EB, Prior ES -> Prior EB ->
  exists I : Integration ES EB, forall m, Stepwise m -> Probabilities m -> Integrable_mechanism I m.

(** Two finite priors have one that holds every mechanism. *)
Definition Finite_integrations_exist : Prop :=
  forall sellers buyers, Distribution sellers -> Distribution buyers ->
  exists I : Integration (finite sellers) (finite buyers), forall m, Probabilities m -> Integrable_mechanism I m.

(** Proposition 6.1's second form covers each rule that falls in s and rises in b, as Section 6's does. *)
Definition Monotone_sections_are_integrable : Prop :=
  forall U x, Lebesgue U ->
  (forall v, Value v -> Nondecreasing (fun s => - x s v) /\ Nondecreasing (fun b => x v b)) ->
  Integrable_sections U x.

(** Two uniform priors meet the hypotheses of both propositions. The program allows a posted price.
    It rules out trading exactly when s <= b, whose deficit is 1/6. *)
Definition Uniform_example : Prop :=
  forall U, Lebesgue U ->
  (forall point, Atom_and_density U U point 0 (fun _ => 1)) /\
  exists I : Integration U U,
  (let m := posted_price (1/2) in
   Integrable_mechanism I m /\ Monotone U U (trade m) /\ Λ_gen U U U (trade m) >= 0 /\ GFT U U m = 1/8) /\
  Allocation I if_at_most /\ Monotone U U if_at_most /\ Λ_gen U U U if_at_most = - 1/6.
