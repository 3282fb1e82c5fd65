(** More than one half, for priors on [0, ∞).

    This file holds definitions and claims, and no proof. From Market.v it takes
    Expectation, Mechanism, the two utilities and Same_cell, none of which
    mentions [0, 1]. Besides the notation of that file:

      Rmin u v, Rmax u v   the smaller and the larger of u and v
      is_lub P v           v is the supremum of the numbers with the property P
      infinite_sum u v     the series u(0) + u(1) + ... converges to v *)

From Coq Require Import Reals.
From ExactCheck.Statements Require Import Market.
Open Scope R_scope.

(** * Priors

    We ask three things of an expectation, and only on the differences of two
    bounded non-decreasing functions. Those are bounded and Borel, so integration
    against any Borel probability measure on [0, ∞) is a prior, whether or not
    its mean is finite. Nothing is known of E on other functions, where you may
    take it to be 0. This step, and the two below that use measure theory, are
    yours to check. Coq's library has no measures. *)

Definition Bounded_rising (f : R -> R) : Prop :=
  (exists bound, forall v, 0 <= v -> f v <= bound) /\
  (forall u v, 0 <= u <= v -> f u <= f v).

Definition Bounded_variation (f : R -> R) : Prop :=
  exists g h, Bounded_rising g /\ Bounded_rising h /\
              forall v, 0 <= v -> f v = g v - h v.

Record Half_line_prior (E : Expectation) : Prop := {
  has_mass_1 : E (fun _ => 1) = 1;
  is_linear : forall c f g, Bounded_variation f -> Bounded_variation g ->
    E (fun v => c * f v + g v) = c * E f + E g;
  keeps_order : forall f g, Bounded_variation f -> Bounded_variation g ->
    (forall v, 0 <= v -> f v <= g v) -> E f <= E g
}.

(** * The first best

    The surplus max(b - s, 0) has no bound, so we count the buyer's value only up
    to a cap M. The capped surplus rises to the true one with M. By monotone
    convergence, FB is finite and equal to fb exactly when First_best_is holds. *)

Definition capped_FB (M : R) (ES EB : Expectation) : R :=
  ES (fun s => EB (fun b => Rmax (Rmin b M - s) 0)).

Definition First_best_is (ES EB : Expectation) (fb : R) : Prop :=
  is_lub (fun u => exists M, M > 0 /\ u = capped_FB M ES EB) fb.

(** * Mechanisms

    Nothing is capped in the constraints. They hold at every value and report. *)

Record Feasible_everywhere (ES EB : Expectation) (m : Mechanism) : Prop := {
  has_probabilities : forall s b, 0 <= s -> 0 <= b -> 0 <= trade m s b <= 1;
  is_BIC : forall v report, 0 <= v -> 0 <= report ->
    buyer_utility ES m v v >= buyer_utility ES m v report /\
    seller_utility EB m v v >= seller_utility EB m v report;
  is_IR : forall v, 0 <= v -> buyer_utility ES m v v >= 0 /\ seller_utility EB m v v >= 0;
  is_strongly_balanced : forall s b, 0 <= s -> 0 <= b -> buyer_pays m s b = seller_gets m s b
}.

(** The mechanism asks only how each report compares with the points kM/n, for k
    from 0 to n. It is then constant on each of finitely many rectangles, so it
    is bounded and Borel. A seller who reports M or more does not trade. *)

Record Stepwise_up_to (M : R) (m : Mechanism) : Prop := {
  cap_is_positive : M > 0;
  has_finitely_many_cells : exists n : nat,
    let Alike u v := 0 <= u /\ 0 <= v /\ Same_cell n (Rmin u M / M) (Rmin v M / M) in
    forall s s' b b', Alike s s' -> Alike b b' ->
      trade m s b = trade m s' b' /\
      buyer_pays m s b = buyer_pays m s' b' /\
      seller_gets m s b = seller_gets m s' b';
  dear_sellers_stay_out : forall s b, M <= s -> 0 <= b -> trade m s b = 0
}.

(** The gains from trade, with the buyer's value counted only up to M. For such a
    mechanism the integrand is bounded, so by Fubini's theorem this is the joint
    integral. The true gains, with b for min(b, M), are no smaller. They exist,
    since their integrand lies between -M and max(b - s, 0). *)

Definition capped_GFT (M : R) (ES EB : Expectation) (m : Mechanism) : R :=
  ES (fun s => EB (fun b => (Rmin b M - s) * trade m s b)).

(** * The claim *)

(** SB > FB/2, for all priors on [0, ∞) whose FB is finite and positive. The
    mechanism's capped gains already exceed half of the whole first best. *)
Definition More_than_half_unbounded : Prop :=
  forall ES EB fb, Half_line_prior ES -> Half_line_prior EB -> First_best_is ES EB fb -> fb > 0 ->
  exists M m, Stepwise_up_to M m /\ Feasible_everywhere ES EB m /\ capped_GFT M ES EB m > fb / 2.

(** * The claim is not vacuous

    The theorem's statement ends above. The rest tests its definitions. *)

(** Every expectation in the claim is of a function of bounded variation. So for
    a Borel measure it is the true integral. *)
Definition Unbounded_expectations_are_integrals : Prop :=
  forall EB M, Half_line_prior EB -> M > 0 ->
  (forall s, 0 <= s -> Bounded_variation (fun b => Rmax (Rmin b M - s) 0)) /\
  Bounded_variation (fun s => EB (fun b => Rmax (Rmin b M - s) 0)) /\
  forall m, Stepwise_up_to M m ->
    (forall v report, 0 <= v -> 0 <= report ->
       Bounded_variation (fun s => trade m s report * v - buyer_pays m s report) /\
       Bounded_variation (fun b => seller_gets m report b - trade m report b * v)) /\
    (forall s, 0 <= s -> Bounded_variation (fun b => (Rmin b M - s) * trade m s b)) /\
    Bounded_variation (fun s => EB (fun b => (Rmin b M - s) * trade m s b)).

(** The geometric distribution gives each k = 0, 1, 2, ... the probability
    1/2^(k+1). It is a prior, and with it on both sides FB = 2/3. *)
Definition Unbounded_example : Prop :=
  exists E, (forall f, Bounded_variation f -> infinite_sum (fun k => (1/2) ^ (k + 1) * f (INR k)) (E f)) /\
            Half_line_prior E /\ First_best_is E E (2/3).
