(** Further statements: Lemmas 3.4 and 5.5, the frontier of Algorithm 2, Lemmas 5.7
    and 5.8 repaired, equations (10) to (15), and Theorem 5.11.

    This file holds definitions and claims, and no proof. The statement of the
    main theorem, in Market.v, does not depend on it. Besides the notation of
    the other files:

      firstn k l    the first k entries of l
      Un_cv u l     the sequence u converges to l
      Rpower u x    u to the power x, for u > 0
      fact n        n! *)

From Coq Require Import Arith Reals List.
From ExactCheck.Statements Require Import Algorithm Market Program.
Open Scope R_scope.

(** * Lemma 3.4

    The printed sums for SB and FB on the grid leave out the point s = 0. We take
    the whole rounded market. For each M, x M is an optimal rule on the grid of
    2^M cells (as in the paper, it is given), and m M is any mechanism that
    extends it in steps.

    The paper compares the limit of a subsequence with the limit of the grid's
    ratios. Here both whole sequences converge, and to the same limit. *)

Definition Lemma_3_4 : Prop :=
  forall ES EB (x : nat -> Rule R) (m : nat -> Mechanism), Prior ES -> Prior EB -> FB ES EB > 0 ->
  let grid M := rounded (2 ^ M) ES EB in
  let sb M := gains (grid M) (x M) in
  (forall M, Admissible (grid M) (x M) /\ Second_best (grid M) (sb M)) ->
  (forall M i j s b, Value s -> Value b -> rounds_up (2 ^ M) i s = 1 -> rounds_down (2 ^ M) j b = 1 ->
     trade (m M) s b = x M i j) ->
  exists limit, Un_cv (fun M => GFT ES EB (m M) / FB ES EB) limit /\
                Un_cv (fun M => sb M / first_best (grid M)) limit.

(** The program's supremum is attained in every finite market. And for any two priors
    there are rules x and mechanisms m as Lemma_3_4 assumes them. *)
Definition Optimal_rules_exist : Prop :=
  (forall M, Valid M -> exists x, Admissible M x /\ Second_best M (gains M x)) /\
  forall ES EB, Prior ES -> Prior EB ->
  let grid k := rounded (2 ^ k) ES EB in
  exists (x : nat -> Rule R) (m : nat -> Mechanism),
    (forall k, Admissible (grid k) (x k) /\ Second_best (grid k) (gains (grid k) (x k))) /\
    (forall k i j s b, Value s -> Value b -> rounds_up (2 ^ k) i s = 1 -> rounds_down (2 ^ k) j b = 1 ->
       trade (m k) s b = x k i j).

(** * Lemma 5.5 *)

(** Gauss's formula: Γ(x) is the limit of these numbers. *)
Definition gauss (x : R) (n : nat) : R := INR (fact n) * Rpower (INR n) x / Π 0 (n + 1) (fun j => x + INR j).

(** β is the frontier at α, which is (1+α)·Γ(2z)/Γ(z)² with z = 1/(1+α). For α > 0
    that is the reciprocal of the limit in Lemma 5.5. *)
Definition Frontier (α β : R) : Prop :=
  exists Γ_z Γ_2z, Un_cv (gauss (1 / (1 + α))) Γ_z /\ Un_cv (gauss (2 / (1 + α))) Γ_2z /\
                   β = (1 + α) * Γ_2z / Γ_z ^ 2.

(** Γ exists, and gives the limit. That has the supremum 2, which by the two
    bounds it approaches as α grows without bound, and only then. *)
Definition Lemma_5_5 : Prop :=
  Lemma_5_5_without_limit /\
  exists Γ : R -> R, (forall x, x > 0 -> Un_cv (gauss x) (Γ x) /\ Γ x > 0) /\
  let limit α := 1 / (1 + α) * (Γ (1 / (1 + α)) ^ 2 / Γ (2 / (1 + α))) in
  (forall α, α > 0 -> Un_cv (fun n => G α (constant_φ α 1 n) (n + 1)) (limit α) /\
                      2 - 2 / (1 + α) <= limit α <= 2 - 2 / (2 + α) ^ 2) /\
  is_lub (fun u => exists α, α > 0 /\ u = limit α) 2.

(** * The frontier of Algorithm 2 *)

(** For 0 < β <= 1, Algorithm 2 fails on no regular sequence exactly when β is at most
    the frontier. At α = 0 the frontier is 1, so no β in the range is above it. *)
Definition Greedy_frontier : Prop :=
  forall α, α >= 0 -> exists β_star, Frontier α β_star /\
  forall β, 0 < β <= 1 -> ((forall rs, Regular α rs -> output α β rs <> None) <-> β <= β_star).

(** Both sides of the frontier occur. At α = 1 it lies between 3/5 and 2/3, so no
    regular run fails at β = 3/5, and one does at β = 2/3. *)
Definition Frontier_example : Prop :=
  (exists β_star, Frontier 1 β_star /\ 3/5 < β_star < 2/3) /\
  (forall rs, Regular 1 rs -> output 1 (3/5) rs <> None) /\
  (exists rs, Regular 1 rs /\ output 1 (2/3) rs = None).

(** * Lemmas 5.7 and 5.8, with K >= 1 in place of their hypotheses on the output

    They are true as printed, but the paper applies them where only K >= 1 is known. *)

(** On a sequence of constant φ, K >= 1 gives D > 0. At λ = 0 the last ratio is 0, so K
    is infinite, which division by 0 does not express. D does not depend on that
    ratio, and is claimed there outright. *)
Definition Lemma_5_7_repaired : Prop :=
  forall α λ (k : nat), α > 0 -> λ >= 0 ->
  let rs := constant_φ α λ (k + 1) in
  λ = 0 \/ K α (1/2) rs >= 1 -> D α (1/2) rs > 0.

(** On a sequence of constant φ, K >= 1 gives λ < 1 - a. At λ = 0 that holds whatever K is. *)
Definition Lemma_5_8_repaired : Prop :=
  forall α λ (k : nat), α > 0 -> λ >= 0 ->
  K α (1/2) (constant_φ α λ (k + 1)) >= 1 -> λ < 1 - α / (1 + α).

(** Their hypothesis can hold with λ > 0. Here the ratios are 21/10 and 1/10. *)
Definition Large_K_example : Prop := K 1 (1/2) (constant_φ 1 (1/20) 2) >= 1.

(** * Equations (10) to (15)

    The long run has the ratios r1 :: rs, and the short run has rs, of length k. *)

(** The ratio r_i, with r_0 = 0. *)
Definition indexed (rs : list (Ratio R)) : nat -> Ratio R := entry (Finite 0 :: rs).

Definition Equation_10 : Prop :=
  forall α r1 rs (l : nat), let k := length rs in (1 <= l <= k)%nat ->
  match φ α (indexed (r1 :: rs)) (l + 1), φ α (indexed rs) l with
  | Finite long, Finite short => (1 + α) * INR (k + 2) - long = (1 + α) * INR (k + 1) - short
  | Infinite, Infinite => True
  | _, _ => False
  end.

(** Equation (11). At r_l = ∞, where the paper does not use it, we take its limit. *)
Definition δ (α : R) (rs : list (Ratio R)) (l : nat) : R :=
  match indexed rs l with
  | Finite r => ((1 + α) * INR (length rs + 1) - ((1 + α) * INR l + α * r)) * F rs (l - 1) * (1 / r)
  | Infinite => - α * F rs (l - 1)
  end.

(** Row b of x is 1, ..., 1, y, 0, ..., with y at the threshold t. *)
Definition Row (x : Rule R) (b t : nat) (y : R) : Prop :=
  (forall s, (s < t)%nat -> x s b = 1) /\ x t b = y /\ (forall s, (t < s)%nat -> x s b = 0).

(** The long run is at threshold 0 at b = k+1, and tries the threshold t at b = k+2. *)
Definition Equation_12 : Prop :=
  forall α β r1 rs x p (t : nat) y, let k := length rs in let long := Finite r1 :: rs in
  Positive long -> (2 <= t <= k + 1)%nat -> Row x (k + 1) 0 p -> Row x (k + 2) t y ->
  H_hat α β (indexed long) 0 (k + 1) (k + 2) x =
    p - β * F long (k + 1) + (1 - p) * INR (k + 2) * (1 + α) + ((1 + α) * INR (k + 1) - α * r1) * (1 / r1)
    + (1 + 1 / r1) * Σ 1 (t - 1) (δ α rs) + (1 + 1 / r1) * δ α rs (t - 1) * y.

(** Equation (13), with a condition that the paper leaves out: the short run is
    still at threshold 0 at b = k. *)
Definition Equation_13_at_threshold_0 : Prop :=
  forall α β rs x p (t : nat) y, let k := length rs in
  Positive rs -> (2 <= t <= k + 1)%nat -> Row x k 0 p -> Row x (k + 1) (t - 1) y ->
  H_hat α β (indexed rs) 0 k (k + 1) x =
    p - β * F rs k + (1 - p) * INR (k + 1) * (1 + α) + Σ 1 (t - 1) (δ α rs) + δ α rs (t - 1) * y.

(** If both runs are at threshold 0 before their last step, the left side of (14) is the D of (15). *)
Definition Equation_15_at_threshold_0 : Prop :=
  forall α β r1 rs x x' p p' (t : nat) y, let k := length rs in let long := Finite r1 :: rs in
  α >= 0 -> 0 < β <= 1 -> Positive long -> (2 <= t <= k + 1)%nat ->
  Ends_at α β (firstn k long) 0 p -> Row x (k + 1) 0 p -> Row x (k + 2) t y ->
  Ends_at α β (firstn (k - 1) rs) 0 p' -> Row x' k 0 p' -> Row x' (k + 1) (t - 1) y ->
  H_hat α β (indexed long) 0 (k + 1) (k + 2) x - (1 + 1 / r1) * H_hat α β (indexed rs) 0 k (k + 1) x'
  = D α β long.

(** * Theorem 5.11 *)

(** Definition 5.1, at β = 1/2: Algorithm 1 reaches ω at some buyer value b, on some regular seller. *)
Definition Achievable (α : R) (ω : State R) : Prop :=
  exists f b t y, Seller f /\ (forall n, Regular α (map (ratio_of f) (seq 1 n))) /\
    position (last (algorithm_1 α (1/2) f b) Fail_exhausted) = Some (t, y) /\
    ω = {| probability := y; ratios := map (ratio_of f) (seq t (b - t)) |}.

(** Definition 5.2. *)
Definition Undominated (α : R) (ω : State R) : Prop :=
  forall ω', Achievable α ω' -> dominated ω ω' = false.

(** The run on each proper suffix r' of rs has its output in S_(0, r'). *)
Definition Suffixes_stay_at_0 (α : R) (rs : list (Ratio R)) : Prop :=
  forall d, (1 <= d <= length rs)%nat ->
  exists ω, output α (1/2) (skipn d rs) = Some ω /\ ratios ω = Finite 0 :: skipn d rs.

(** The theorem as printed, for r_1 > 0 and an output that has left threshold 0. *)
Definition Theorem_5_11_past_threshold_0 : Prop :=
  forall α rs ω, α > 0 -> Regular α rs -> output α (1/2) rs = Some ω -> ratios ω <> Finite 0 :: rs ->
  (Undominated α ω <-> ratios ω = rs /\ Suffixes_stay_at_0 α rs).

(** Without the condition `ratios ω = rs`, it holds at every threshold. *)
Definition Theorem_5_11_repaired : Prop :=
  forall α rs ω, α > 0 -> Regular α rs -> output α (1/2) rs = Some ω ->
  (Undominated α ω <-> Suffixes_stay_at_0 α rs).
