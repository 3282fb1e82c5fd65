(** The main theorem of "Second-Best Bilateral Trade is 1/2 Efficient"
    (arXiv:2606.03849), from the definitions of its Section 2.

    This file holds definitions and claims, and no proof. Theorems.v proves
    each claim. To read it you need only this:

      R, nat            the real numbers; the integers 0, 1, 2, ...
      INR n             the integer n as a real number
      f x y             f(x, y)
      fun v => e        the function that takes v to e
      P -> Q            P implies Q, or the functions from P to Q
      /\   ~   <->      and, not, if and only if
      Prop              a statement
      let a := e in P   P, where a stands for e
      Record            a tuple with named parts, or a list of conditions

    Division by 0 gives 0 in Coq. Below, every divisor is a numeral. *)

From Coq Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

Definition Value (v : R) : Prop := 0 <= v <= 1.

(** * Priors

    A prior is given by its expectation E, which takes a function of the value
    to a number. We ask three things of E, and only on the functions that are
    differences of two non-decreasing ones. Those are bounded and Borel, so
    integration against any Borel probability measure on [0, 1] is a prior.
    Nothing is known of E on other functions, so no proof can rely on it. *)

Definition Expectation := (R -> R) -> R.

Definition Nondecreasing (f : R -> R) : Prop :=
  forall u v, Value u -> Value v -> u <= v -> f u <= f v.

Definition Integrable (f : R -> R) : Prop :=
  exists g h, Nondecreasing g /\ Nondecreasing h /\
              forall v, Value v -> f v = g v - h v.

Record Prior (E : Expectation) : Prop := {
  total_mass : E (fun _ => 1) = 1;
  linear : forall c f g, Integrable f -> Integrable g ->
    E (fun v => c * f v + g v) = c * E f + E g;
  order_preserving : forall f g, Integrable f -> Integrable g ->
    (forall v, Value v -> f v <= g v) -> E f <= E g
}.

(** A finite prior is a list of pairs (value, probability). Its expectation is
    the weighted sum, for every function at all. *)

Fixpoint finite (types : list (R * R)) : Expectation :=
  fun f => match types with
           | [] => 0
           | (v, p) :: others => p * f v + finite others f
           end.

Definition Distribution (types : list (R * R)) : Prop :=
  (forall v p, In (v, p) types -> Value v /\ 0 <= p) /\
  finite types (fun _ => 1) = 1.

(** * Mechanisms

    The seller reports s and the buyer b. As in the paper, a payment is any real
    number, with or without trade. Its x, p_B and p_S are: *)

Record Mechanism := {
  trade : R -> R -> R;
  buyer_pays : R -> R -> R;
  seller_gets : R -> R -> R
}.

(** From here on ES is the seller's prior and EB the buyer's. They are
    independent: a joint expectation is one taken inside the other. *)

Definition buyer_utility (ES : Expectation) (m : Mechanism) (b report : R) : R :=
  ES (fun s => trade m s report * b - buyer_pays m s report).

Definition seller_utility (EB : Expectation) (m : Mechanism) (s report : R) : R :=
  EB (fun b => seller_gets m report b - trade m report b * s).

Definition Probabilities (m : Mechanism) : Prop :=
  forall s b, Value s -> Value b -> 0 <= trade m s b <= 1.

Definition BIC (ES EB : Expectation) (m : Mechanism) : Prop :=
  forall v report, Value v -> Value report ->
    buyer_utility ES m v v >= buyer_utility ES m v report /\
    seller_utility EB m v v >= seller_utility EB m v report.

Definition IR (ES EB : Expectation) (m : Mechanism) : Prop :=
  forall v, Value v -> buyer_utility ES m v v >= 0 /\ seller_utility EB m v v >= 0.

Definition Strongly_balanced (m : Mechanism) : Prop :=
  forall s b, Value s -> Value b -> buyer_pays m s b = seller_gets m s b.

Definition Weakly_balanced (m : Mechanism) : Prop :=
  forall s b, Value s -> Value b -> buyer_pays m s b >= seller_gets m s b.

Definition Feasible (Balanced : Mechanism -> Prop) (ES EB : Expectation) (m : Mechanism) : Prop :=
  Probabilities m /\ BIC ES EB m /\ IR ES EB m /\ Balanced m.

(** The gains from trade of a mechanism, and of the first best. *)

Definition GFT (ES EB : Expectation) (m : Mechanism) : R :=
  ES (fun s => EB (fun b => (b - s) * trade m s b)).

Definition FB (ES EB : Expectation) : R :=
  ES (fun s => EB (fun b => Rmax (b - s) 0)).

(** A mechanism is stepwise if it asks only how each report compares with the
    points k/n of some grid. It is then constant on each of finitely many
    rectangles, so it is bounded and Borel. *)

Definition Same_cell (n : nat) (u v : R) : Prop :=
  forall k : nat, (INR n * u <= INR k <-> INR n * v <= INR k) /\
                  (INR n * u >= INR k <-> INR n * v >= INR k).

Definition Stepwise (m : Mechanism) : Prop :=
  exists n : nat, forall s s' b b', Value s -> Value s' -> Value b -> Value b' ->
    Same_cell n s s' -> Same_cell n b b' ->
    trade m s b = trade m s' b' /\
    buyer_pays m s b = buyer_pays m s' b' /\
    seller_gets m s b = seller_gets m s' b'.

(** * The claims

    SB is the supremum of GFT over the feasible mechanisms. The lower bound
    supplies a stepwise one, and the upper bound excepts none, so both hold
    whichever measurability one asks of a mechanism. *)

(** SB >= FB/2, for all priors on [0, 1]. *)
Definition Theorem_5_12 : Prop :=
  forall ES EB, Prior ES -> Prior EB -> forall ε, ε > 0 ->
  exists m, Stepwise m /\ Feasible Strongly_balanced ES EB m /\
            GFT ES EB m >= FB ES EB / 2 - ε.

(** No constant above 1/2 is guaranteed, even with weak budget balance. *)
Definition Theorem_6_2 : Prop :=
  forall ε, ε > 0 ->
  exists sellers buyers, Distribution sellers /\ Distribution buyers /\
    let ES := finite sellers in
    let EB := finite buyers in
    FB ES EB > 0 /\
    forall m, Feasible Weakly_balanced ES EB m -> GFT ES EB m <= (1/2 + ε) * FB ES EB.

(** The infimum of SB/FB is 1/2, which is the paper's informal Theorem 1.1 as its
    Sections 5 and 6 make it precise. Its last sentence can be read as saying that
    some market attains 1/2. Strict.v shows that none does. *)
Definition Theorem_1_1 : Prop := Theorem_5_12 /\ Theorem_6_2.

(** * The claims are not vacuous

    The theorem's statement ends above. The rest tests its definitions. *)

(** Every expectation in Theorem 5.12 is of an integrable function. So for a
    Borel measure it is the true integral. *)
Definition Expectations_are_integrals : Prop :=
  forall EB m, Prior EB -> Stepwise m ->
  (forall v report, Value v -> Value report ->
     Integrable (fun s => trade m s report * v - buyer_pays m s report) /\
     Integrable (fun b => seller_gets m report b - trade m report b * v)) /\
  (forall s, Value s ->
     Integrable (fun b => (b - s) * trade m s b) /\
     Integrable (fun b => Rmax (b - s) 0)) /\
  Integrable (fun s => EB (fun b => (b - s) * trade m s b)) /\
  Integrable (fun s => EB (fun b => Rmax (b - s) 0)).

(** Every finite distribution is a prior. *)
Definition Finite_priors_are_priors : Prop :=
  forall types, Distribution types -> Prior (finite types).

Definition if_at_most (u v : R) : R := if Rle_dec u v then 1 else 0.

Definition posted_price (p : R) : Mechanism :=
  let x s b := if_at_most s p * if_at_most p b in
  {| trade := x; buyer_pays s b := p * x s b; seller_gets s b := p * x s b |}.

(** Trading at the price p when both sides accept it is feasible. *)
Definition Posted_price_is_feasible : Prop :=
  forall ES EB p, Prior ES -> Prior EB -> Feasible Strongly_balanced ES EB (posted_price p).

(** A small market. With its values times 3, it is exactcheck's first example of `solve`. *)
Definition example_seller : Expectation := finite [(0, 7/10); (1/3, 1/10); (2/3, 2/10)].
Definition example_buyer : Expectation := finite [(1/3, 1/3); (1, 2/3)].

(** In the example no payments make it feasible to trade exactly when s <= b. *)
Definition Efficient_trade_is_infeasible : Prop :=
  forall m, (forall s b, Value s -> Value b -> trade m s b = if_at_most s b) ->
  ~ Feasible Weakly_balanced example_seller example_buyer m.

(** In the example SB/FB = 170/171, under either budget balance. *)
Definition Example_ratio : Prop :=
  let ES := example_seller in
  let EB := example_buyer in
  FB ES EB = 19/30 /\
  (exists m, Feasible Strongly_balanced ES EB m /\ GFT ES EB m = 170/171 * FB ES EB) /\
  (forall m, Feasible Weakly_balanced ES EB m -> GFT ES EB m <= 170/171 * FB ES EB).
