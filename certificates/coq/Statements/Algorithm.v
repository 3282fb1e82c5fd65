(** The greedy algorithms of Sections 4 and 5, and the claims about them.

    This file holds definitions and claims, and no proof. Market.v explains the
    notation. Besides that:

      [a; b], a :: l, l ++ l'   a list; a put before l; one list after another
      seq k n                   the list k, k+1, ..., k+n-1
      nth i l d                 entry i of l, counted from 0, or d if there is none
      skipn t l                 l without its first t entries
      last l d                  the last entry of l, or d if there is none
      map f l                   f of each entry
      forallb, existsb          whether a test holds of every entry, or of some entry
      Forall2 P l l'            l and l' are equally long, and P holds place by place
      match ... with | ... =>   a definition by cases
      (...)%nat, #n             arithmetic in nat; the integer n as a number
      Some a, None              a result, or none
      <=?  <?  =?  &&  ||       the tests <=, <, =, and, or

    On nat, m - n is 0 if m < n, so #m - #n is used wherever the sign matters.

    Division by 0 gives 0. Where a claim allows a divisor of 0, its comment says so.

    The algorithms are as printed, but for the start of Algorithm 2. The paper
    gives the first state's threshold the index 1 in x and t, and 0 in ℓ. We give
    it 0 throughout, as the rest of Section 5 does. Where H does not depend on
    x(t, b), there is no root to choose, and the search goes on.

    For the main results read the definitions, and then Truncation_inequality,
    Truncation_dominates and Theorem_5_10. *)

From Coq Require Import Arith Reals List Bool.
Import ListNotations.

(** The definitions are written once, for any numbers N. The claims take the
    reals for N, and Records.v runs the same definitions on the rationals. *)

Class Arithmetic (N : Type) := {
  whole : nat -> N;
  plus : N -> N -> N;
  minus : N -> N -> N;
  times : N -> N -> N;
  over : N -> N -> N;
  at_most : N -> N -> bool
}.

Declare Scope arithmetic.
Notation "# n" := (whole n%nat) (at level 1, format "# n") : arithmetic.
Infix "+" := plus : arithmetic.
Infix "-" := minus : arithmetic.
Infix "*" := times : arithmetic.
Infix "/" := over : arithmetic.
Infix "<=?" := at_most : arithmetic.
Notation "u <? v" := (negb (at_most v u)) : arithmetic.
Notation "u =? v" := (at_most u v && at_most v u) : arithmetic.

Section Definitions.
Context {N : Type} {arithmetic : Arithmetic N}.
Local Open Scope arithmetic.

(** Sums and products over from <= i < below. *)
Definition Σ (from below : nat) (term : nat -> N) : N :=
  fold_right plus #0 (map term (seq from (below - from))).
Definition Π (from below : nat) (factor : nat -> N) : N :=
  fold_right times #1 (map factor (seq from (below - from))).

(** * Ratios

    A seller with the masses f has the ratios r_i = F(i-1)/f(i), so r_0 = 0. *)

Inductive Ratio := Finite (r : N) | Infinite.

Definition ratio_of (f : nat -> N) (i : nat) : Ratio :=
  if f i =? #0 then Infinite else Finite (Σ 0 i f / f i).

(** 1/r and 1/(1+r). *)
Definition inverse (r : Ratio) : N := match r with Finite r => #1 / r | Infinite => #0 end.
Definition own_share (r : Ratio) : N := match r with Finite r => #1 / (#1 + r) | Infinite => #0 end.

Definition entry (rs : list Ratio) (i : nat) : Ratio := nth i rs Infinite.

Variables α β : N.

(** Definition 4.1: φ(i) = (1+α)i + α r_i, where 0·∞ = 0. *)
Definition φ (r : nat -> Ratio) (i : nat) : Ratio :=
  match r i with
  | Finite r => Finite ((#1 + α) * #i + α * r)
  | Infinite => if α =? #0 then Finite #i else Infinite
  end.

Definition no_more (u v : Ratio) : bool :=
  match u, v with
  | Finite u, Finite v => u <=? v
  | Infinite, Finite _ => false
  | _, Infinite => true
  end.

(** φ never falls along the list. Only differences of indices matter, so the list
    may begin at any r_i. *)
Definition regular (rs : list Ratio) : bool :=
  forallb (fun i => no_more (φ (entry rs) i) (φ (entry rs) (i + 1))) (seq 0 (length rs - 1)).

(** * Equations (4) and (6)

    A rule x gives the probability x s b that seller s trades with buyer b. *)

Definition Rule := nat -> nat -> N.

(** Equation (4). *)
Definition H (f : nat -> N) (b : nat) (x : Rule) : N :=
  Σ 0 b (fun s => f s * ((#b - #s) * ((#1 + α) * x s b - β)
                         - α * Σ (s + 1) b (fun s' => x s' b)
                         - α * Σ (s + 1) b (fun b' => x s b'))).

(** Equation (6). *)
Definition H_hat (r : nat -> Ratio) (t0 b0 b : nat) (x : Rule) : N :=
  let above s := Σ (s + 1) b (fun s' => x s' b) in
  let since s := Σ b0 b (fun b' => x s b') in
  let weight s := Π (t0 + 1) s (fun i => #1 + inverse (r i)) * inverse (r s) in
  ((#b - #b0) * (#1 - β) - α * Σ t0 b (fun t => x t b) + α * x t0 b0) * (#1 - own_share (r t0))
  + ((#1 + α) * ((#b - #t0) * x t0 b - (#b0 - #t0) * x t0 b0)
     - (#b - #b0) * β - α * above t0 - α * since t0) * own_share (r t0)
  + Σ (t0 + 1) b0 (fun s =>
      ((#1 + α) * (#b - #s) * x s b - (#b - #b0) * β - α * above s - α * since s) * weight s)
  + Σ b0 b (fun s =>
      ((#b - #s) * ((#1 + α) * x s b - β) - α * above s - α * since s) * weight s).

(** * The loop that both algorithms share

    A step ends with the row 1, ..., 1, y, 0, ..., where y stands at the
    threshold t, or it fails. *)

Inductive Step :=
  | Copy (t : nat) (y value : N)     (* the last row serves again, with this value of H *)
  | Clear (t : nat) (y c0 c1 : N)    (* y solves H = c0 + c1·y = 0 *)
  | Fail_virtual (t : nat)           (* (1+α)b <= φ(t) *)
  | Fail_exhausted.                  (* no threshold below b is left *)

Definition is_clear (step : Step) : bool :=
  match step with Clear _ _ _ _ => true | Copy _ _ value => value =? #0 | _ => false end.

Definition position (step : Step) : option (nat * N) :=
  match step with Copy t y _ | Clear t y _ _ => Some (t, y) | _ => None end.

(** The rule x, with x t b replaced by y. *)
Definition set (x : Rule) (t b : nat) (y : N) : Rule :=
  fun s b' => if Nat.eqb s t && Nat.eqb b' b then y else x s b'.

Definition copy_row (x : Rule) (b : nat) : Rule :=
  fun s b' => if Nat.eqb b' b then x s (b - 1)%nat else x s b'.

(** The inner loop. H is affine in x t b, so two of its values give the root. *)
Fixpoint search (r : nat -> Ratio) (H_b : Rule -> N) (b : nat) (x : Rule) (thresholds : list nat)
    : Step * Rule :=
  match thresholds with
  | [] => (Fail_exhausted, x)
  | t :: later =>
      if no_more (Finite ((#1 + α) * #b)) (φ r t) then (Fail_virtual t, x) else
      let c0 := H_b (set x t b #0) in
      let c1 := H_b (set x t b #1) - c0 in
      let y := (#0 - c0) / c1 in
      if negb (c1 =? #0) && (#0 <? y) && (y <=? #1) then (Clear t y c0 c1, set x t b y)
      else search r H_b b (set x t b #1) later
  end.

(** The outer loop, which lists the steps and stops at a failure. The last
    threshold is t, and the latest clear step was at b0, with the threshold t0. *)
Fixpoint greedy (r : nat -> Ratio) (discriminant : nat -> nat -> nat -> Rule -> N)
    (x : Rule) (t t0 b0 : nat) (buyers : list nat) : list Step :=
  match buyers with
  | [] => []
  | b :: later =>
      let H_b := discriminant t0 b0 b in
      let x := copy_row x b in
      let (step, x) := if #0 <=? H_b x then (Copy t (x t b) (H_b x), x)
                       else search r H_b b x (seq t (b - t)) in
      step :: match position step with
              | None => []
              | Some (t, _) => if is_clear step then greedy r discriminant x t t b later
                               else greedy r discriminant x t t0 b0 later
              end
  end.

Definition no_trade : Rule := fun _ _ => #0.

(** Algorithm 1, on the buyer values 1, ..., n. *)
Definition algorithm_1 (f : nat -> N) (n : nat) : list Step :=
  greedy (ratio_of f) (fun _ _ => H f) no_trade 0 0 0 (seq 1 n).

(** Definition 5.1: the state (y; r_t, ..., r_m), and the base state. *)
Record State := { probability : N; ratios : list Ratio }.

Definition ω0 : State := {| probability := β / (#1 + α); ratios := [Finite #0] |}.

(** Algorithm 2, from the clear state ω, with one step for each further ratio.
    The threshold of ω has the index 0. *)
Definition algorithm_2 (ω : State) (further : list Ratio) : list Step :=
  let r := entry (ratios ω ++ further) in
  let b0 := length (ratios ω) in
  greedy r (H_hat r) (set no_trade 0 b0 (probability ω)) 0 0 b0 (seq (b0 + 1) (length further)).

(** Its last step, and its output, which is None if it fails. *)
Definition last_step (ω : State) (further : list Ratio) : Step :=
  last (algorithm_2 ω further) (Copy 0 (probability ω) #0).

Definition ALG2 (ω : State) (further : list Ratio) : option State :=
  match position (last_step ω further) with
  | Some (t, y) => Some {| probability := y; ratios := skipn t (ratios ω ++ further) |}
  | None => None
  end.

(** * Definition 5.2: ω is dominated by ω' *)

Fixpoint same (rs rs' : list Ratio) : bool :=
  match rs, rs' with
  | [], [] => true
  | r :: rs, r' :: rs' => no_more r r' && no_more r' r && same rs rs'
  | _, _ => false
  end.

Definition dominated (ω ω' : State) : bool :=
  existsb (fun t => same (skipn t (ratios ω)) (ratios ω')) (seq 1 (length (ratios ω)))
  || same (ratios ω) (ratios ω') && (probability ω <? probability ω').

(** * Recursion (7), equation (8), K and equation (15)

    Here rs is r_1, ..., r_{k+1}, so its entry 0 is r_1, and tl rs is the short
    sequence without r_1. *)

(** F(m)/F(0). *)
Definition F (rs : list Ratio) (m : nat) : N := Π 0 m (fun i => #1 + inverse (entry rs i)).

(** The x_b of recursion (7), continued past 1. S c is c+1. *)
Fixpoint linear_run (rs : list Ratio) (b : nat) : N :=
  match b with
  | O => #0
  | S c => (#1 - #1 / (#b * (#1 + α))) * linear_run rs c + β / (#b * (#1 + α)) * F rs c
  end.

(** The G of equation (8). *)
Definition G (rs : list Ratio) (b : nat) : N :=
  Σ 1 (b + 1) (fun t => F rs (t - 1) / (#t * (#1 + α))
                        * Π (t + 1) (b + 1) (fun j => #1 - #1 / (#j * (#1 + α)))).

(** K is the x_{k+2} of recursion (7). *)
Definition K (rs : list Ratio) : N := linear_run rs (length rs + 1).

(** Both p of equation (15) come from recursion (7), as in the paper's proofs. They
    are the runs' own x(0, b) for as long as those stay at threshold 0. *)
Definition D (rs : list Ratio) : N :=
  let k := (length rs - 1)%nat in
  (#1 + inverse (entry rs 0)) * (#(k + 1) * (#1 + α) - #1) * linear_run (tl rs) k
  + #1 - (#(k + 2) * (#1 + α) - #1) * linear_run rs (k + 1).

End Definitions.

Arguments Ratio : clear implicits.
Arguments Rule : clear implicits.
Arguments Step : clear implicits.
Arguments State : clear implicits.

(** * The claims, for all real inputs and every length *)

Open Scope R_scope.

#[export] Instance reals : Arithmetic R := {|
  whole := INR; plus := Rplus; minus := Rminus; times := Rmult; over := Rdiv;
  at_most u v := if Rle_dec u v then true else false
|}.

(** The masses of a seller, which need not add up to 1. *)
Definition Seller (f : nat -> R) : Prop := f 0%nat > 0 /\ forall s, f s >= 0.

(** The ratios r_1, r_2, ... of a seller, and of a regular one. *)
Definition Positive (rs : list (Ratio R)) : Prop := forall r, In (Finite r) rs -> r > 0.
Definition Regular (α : R) (rs : list (Ratio R)) : Prop := Positive rs /\ regular α rs = true.

(** The output of the run from the base state, and its threshold. *)
Definition output (α β : R) (rs : list (Ratio R)) : option (State R) := ALG2 α β (ω0 α β) rs.

Definition Ends_at (α β : R) (rs : list (Ratio R)) (t : nat) (y : R) : Prop :=
  position (last_step α β (ω0 α β) rs) = Some (t, y).

(** Equation (6) is (H(b) - H(b0))/F(t0), for every rule that does not trade at
    s >= b, has a threshold at t0 in row b0, and keeps the ones below it. *)
Definition Equation_6 : Prop :=
  forall α β f x (t0 b0 b : nat), Seller f -> (t0 < b0 <= b)%nat ->
  (forall s b', (b' <= s)%nat -> x s b' = 0) ->
  (forall s, (t0 < s)%nat -> x s b0 = 0) ->
  (forall s b', (s < t0 /\ b0 <= b' <= b)%nat -> x s b' = 1) ->
  H_hat α β (ratio_of f) t0 b0 b x = (H α β f b x - H α β f b0 x) / Σ 0 (t0 + 1) f.

(** Two steps do the same, with the first one's thresholds larger by `shift`.
    Their values of H and Ĥ differ by a positive factor, and are not compared. *)
Definition Same_step (shift : nat) (step step' : Step R) : Prop :=
  match step, step' with
  | Copy t y _, Copy t' y' _ | Clear t y _ _, Clear t' y' _ _ =>
      t = (shift + t')%nat /\ y = y' /\ is_clear step = is_clear step'
  | Fail_virtual t, Fail_virtual t' => t = (shift + t')%nat
  | Fail_exhausted, Fail_exhausted => True
  | _, _ => False
  end.

(** Algorithm 1 reaches the base state at b = 1. From there on the two
    algorithms take the same steps, one for one, on any seller. *)
Definition Algorithms_agree : Prop :=
  forall α β f n, α >= 0 -> 0 < β <= 1 -> Seller f ->
  exists c0 c1 later,
    algorithm_1 α β f (1 + n) = Clear 0 (β / (1 + α)) c0 c1 :: later /\
    Forall2 (Same_step 0) later (algorithm_2 α β (ω0 α β) (map (ratio_of f) (seq 1 n))).

(** After a clear step at b0, Algorithm 1 does what Algorithm 2 does, which
    sees only the state and the later ratios. *)
Definition Claim_1 : Prop :=
  forall α β f (b0 n t0 : nat) y, α >= 0 -> 0 < β <= 1 -> Seller f ->
  let step := last (algorithm_1 α β f b0) Fail_exhausted in
  is_clear step = true -> position step = Some (t0, y) ->
  let ω := {| probability := y; ratios := map (ratio_of f) (seq t0 (b0 - t0)) |} in
  Forall2 (Same_step t0) (skipn b0 (algorithm_1 α β f (b0 + n)))
                         (algorithm_2 α β ω (map (ratio_of f) (seq b0 n))).

Definition Clear_state (α β : R) (ω : State R) : Prop :=
  exists rs, Regular α rs /\ output α β rs = Some ω /\ is_clear (last_step α β (ω0 α β) rs) = true.

(** Algorithm 2 preserves the order, on any further ratios, regular or not. *)
Definition Proposition_5_1 : Prop :=
  forall α β ω ω' rs out', α >= 0 -> 0 < β <= 1 ->
  Clear_state α β ω -> Clear_state α β ω' -> dominated ω ω' = true -> Positive rs ->
  ALG2 α β ω' rs = Some out' ->
  exists out, ALG2 α β ω rs = Some out /\ dominated out out' = true.

(** A run that is still at threshold 0 has followed recursion (7). *)
Definition Equation_7 : Prop :=
  forall α β rs y, α >= 0 -> 0 < β <= 1 -> Positive rs ->
  Ends_at α β rs 0 y -> y = linear_run α β rs (length rs + 1).

(** Recursion (7), unrolled. *)
Definition Equation_8 : Prop :=
  forall (α β : R) rs b, α >= 0 -> linear_run α β rs b = β * G α rs b.

(** G rises strictly, under the paper's standing assumption that α > 0. *)
Definition Lemma_5_2 : Prop :=
  forall α rs (b : nat), α > 0 -> Positive rs -> (1 <= b)%nat -> G α rs b < G α rs (b + 1).

(** At α = 0 no run fails. *)
Definition Lemma_5_3 : Prop := forall rs, Positive rs -> output 0 (1/2) rs <> None.

(** No regular run fails at threshold 1: neither by the test on φ, nor by
    running out of thresholds. *)
Definition Proposition_5_4 : Prop :=
  forall α rs, α > 0 -> Regular α rs ->
  let steps := algorithm_2 α (1/2) (ω0 α (1/2)) rs in
  ~ In (Fail_virtual 1) steps /\ ~ In Fail_exhausted steps.

(** The ratios r_i = (n - i + λ)/a for i = 1, ..., n, with a = α/(1+α). *)
Definition constant_φ (α λ : R) (n : nat) : list (Ratio R) :=
  map (fun i => Finite ((INR n - INR i + λ) / (α / (1 + α)))) (seq 1 n).

(** The numbers of Lemma 5.5, with N = n+2, rise strictly and stay below 2. Its
    sequence ends in the ratio r = 0, which G does not read; those before are the
    ratios of λ = 1. Further.v states their limit. *)
Definition Lemma_5_5_without_limit : Prop :=
  forall α n, α > 0 ->
  let extremal n := G α (constant_φ α 1 n) (n + 1) in
  extremal n < extremal (n + 1)%nat /\ extremal n < 2.

(** The truncation inequality, strictly, with D as defined from recursion (7). *)
Definition Truncation_inequality : Prop :=
  forall α rs, α > 0 -> Regular α rs -> rs <> [] -> K α (1/2) rs >= 1 -> D α (1/2) rs > 0.

(** Both parts of Propositions 5.6 and 5.9, with part 1 for outputs at t >= 2;
    at t = 1 it is false. Nothing is asked of the earlier thresholds of either run.
    By Theorem 5.10, which the paper derives from it, the case of part 2 never arises. *)
Definition Truncation_dominates : Prop :=
  forall α r1 rs, α > 0 -> Regular α (r1 :: rs) ->
  (forall t y long short, Ends_at α (1/2) (r1 :: rs) t y -> (2 <= t)%nat ->
     output α (1/2) (r1 :: rs) = Some long -> output α (1/2) rs = Some short ->
     dominated long short = true) /\
  (output α (1/2) (r1 :: rs) = None -> output α (1/2) rs = None).

(** At λ = 0 the last ratio is 0, which no seller has, so the paper's run is not
    defined. D does not depend on that ratio, and is claimed there outright. *)
Definition Lemma_5_7 : Prop :=
  forall α λ (k : nat), α > 0 -> λ >= 0 ->
  let rs := constant_φ α λ (k + 1) in
  λ = 0 \/ (exists t y, Ends_at α (1/2) rs t y /\ (2 <= t)%nat) -> D α (1/2) rs >= 0.

(** A constant-φ run leaves threshold 0 only if λ < 1 - a. At λ = 0 that is plain. *)
Definition Lemma_5_8 : Prop :=
  forall α λ (k t : nat) y, α > 0 -> λ >= 0 ->
  Ends_at α (1/2) (constant_φ α λ (k + 1)) t y -> (1 <= t)%nat -> λ < 1 - α / (1 + α).

(** Algorithm 2 never fails at β = 1/2 on a regular seller. *)
Definition Theorem_5_10 : Prop :=
  forall α rs, α >= 0 -> Regular α rs -> output α (1/2) rs <> None.

(** At α > 0 such a run never copies: each step solves the clear-step equality. *)
Definition Only_clear_steps : Prop :=
  forall α rs step, α > 0 -> Regular α rs -> In step (algorithm_2 α (1/2) (ω0 α (1/2)) rs) ->
  exists t y c0 c1, step = Clear t y c0 c1 /\ c0 + c1 * y = 0.

(** * The hypotheses matter *)

(** At β = 3/4 a regular run fails. *)
Definition Fails_at_three_quarters : Prop :=
  exists α rs, α > 0 /\ Regular α rs /\ output α (3/4) rs = None.

(** Without K >= 1 the truncation inequality is false. *)
Definition Negative_D : Prop :=
  let rs := [Finite 4; Finite 3] in
  Regular 4 rs /\ K 4 (1/2) rs < 1 /\ D 4 (1/2) rs = - (1/100).
