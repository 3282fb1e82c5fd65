"""The algebraic facts behind the lemmas. They are fixed here, and a file holds only the evidence for them.

Indices are written with non-negative variables so that each domain is an orthant: m = 1 + i and k = m + j
stand for all 1 ≤ m ≤ k. docs/proofs.md puts the obligations in order.
"""

from . import quantities as q
from .algebra import Domain
from .algebra import Function as Fn
from .obligations import Identity, Induction, Sign, Telescoping, check_relation

# Recursion (7) and its weights.

CLEAR_STEP = Identity(
    "clear-step",
    "At threshold 0, recursion (7) solves x_{b−1} − β·F(b−1) + (1+α)·b·(x_b − x_{b−1}) = 0.",
    Domain(positive="alpha b", real="G beta mass"),
    lambda alpha, b, G, beta, mass: ((1 + alpha) * b * beta * (q.G_next(alpha, b, G, mass) - G), beta * (mass - G)),
)
G_BELOW_F = Induction(
    "G-below-F",
    "G_b < F(b−1) for every b ≥ 1.",
    Domain(positive="alpha", nonnegative="f i", real="mass"),
    {"gap": "> 0"},
    lambda alpha, **_: [1 - q.G_next(alpha, 1, 0, 1)],
    lambda alpha, f, i, mass, gap: [mass + f - q.G_next(alpha, i + 2, mass - gap, mass + f)],
)
G_RISES = Sign(
    "G-rises",
    "G_b < F(b−1) ≤ F(b) gives G_{b+1} > G_b.",
    Domain(positive="alpha gap", nonnegative="f i", real="mass"),
    lambda alpha, gap, f, i, mass: q.G_next(alpha, i + 2, mass - gap, mass + f) - (mass - gap),
)
WEIGHTS_POSITIVE = Induction(
    "weights-positive",
    "W(b,m) > 0 for every b > m ≥ 0.",
    Domain(positive="alpha", nonnegative="j m"),
    {"W": "> 0"},
    lambda alpha, j, m: [q.W_first(alpha, m)],
    lambda alpha, j, m, W: [q.W_next_b(alpha, m + 2 + j, W)],
)
WEIGHT_SHIFT = Induction(
    "weight-shift",
    "W(b,m) = W(b,m−1)·m/(m+a) for every b > m ≥ 1.",
    Domain(positive="alpha", nonnegative="i j", real="W"),
    {"error": "= 0"},
    lambda alpha, i, **_: [
        q.W_first(alpha, i + 1) - q.W_next_m(alpha, i + 1, q.W_next_b(alpha, i + 2, q.W_first(alpha, i)))
    ],
    lambda alpha, i, j, W, error: [
        q.W_next_b(alpha, i + 3 + j, q.W_next_m(alpha, i + 1, W) + error)
        - q.W_next_m(alpha, i + 1, q.W_next_b(alpha, i + 3 + j, W))
    ],
)

# 𝒟 and K as linear forms in F.


def coefficients(alpha: Fn, W: Fn, i: Fn, j: Fn) -> tuple[Fn, Fn]:
    m, k = 1 + i, 1 + i + j
    long = q.W_next_m(alpha, m, q.W_next_b(alpha, k + 1, W))  # W stands for W(k,m−1), so this is W(k+1,m).
    kappa = q.W_next_b(alpha, k + 2, long) / 2
    return q.D(alpha, k, 1, W / 2, long / 2) - q.D(alpha, k, 1, 0, 0), q.rho(alpha, k, m) * kappa


COEFFICIENTS = Identity(
    "coefficients",
    "For 1 ≤ m ≤ k, the coefficient of F(m) in 𝒟 is ρ_m·κ_m.",
    Domain(positive="W alpha", nonnegative="i j"),
    coefficients,
)
RHO_FALLS = Sign(
    "rho-falls",
    "ρ_m > ρ_{m+1} for 1 ≤ m ≤ k.",
    Domain(positive="alpha", nonnegative="i j"),
    lambda alpha, i, j: q.rho(alpha, 1 + i + j, 1 + i) - q.rho(alpha, 1 + i + j, 2 + i),
)
RHO_ENDS = Identity(
    "rho-ends",
    "ρ_{k+1} = 0, as 𝒟 does not involve F(k+1).",
    Domain(positive="alpha", nonnegative="k"),
    lambda alpha, k: (q.rho(alpha, k, k + 1), 0 * k),
)

# The constant-φ sequences.

REGULAR_GAP = Identity(
    "regular-gap",
    "φ(i+1) − φ(i) is α times the rise of r − r*, where r* is any constant-φ sequence.",
    Domain(positive="alpha", real="N i lam r s"),
    lambda alpha, N, i, lam, r, s: (
        q.phi(alpha, i + 1, s) - q.phi(alpha, i, r),
        alpha * ((s - q.ratio(alpha, N, i + 1, lam)) - (r - q.ratio(alpha, N, i, lam))),
    ),
)
GROWTH_FALLS = Sign(
    "growth-falls",
    "F(i)/F(i−1) = 1 + 1/r_i does not rise with r_i.",
    Domain(positive="r", nonnegative="more"),
    lambda r, more: q.growth(r) - q.growth(r + more),
    "≥ 0",
)
LAMBDA_GROWTH = Sign(
    "lambda-growth",
    "For λ ≥ z, every F(i)/F(i−1) is at most its value at λ = z.",
    Domain(positive="alpha", nonnegative="i j more"),
    lambda alpha, i, j, more: (
        q.growth(q.ratio(alpha, 2 + i + j, 1 + i, q.z(alpha)))
        - q.growth(q.ratio(alpha, 2 + i + j, 1 + i, q.z(alpha) + more))
    ),
    "≥ 0",
)
FAMILY_SHIFT = Identity(
    "family-shift",
    "Deleting the first ratio of a constant-φ sequence gives the one with N smaller by 1.",
    Domain(positive="alpha", real="N i lam"),
    lambda alpha, N, i, lam: (q.ratio(alpha, N + 1, i + 1, lam), q.ratio(alpha, N, i, lam)),
)
EXTREMAL_SUM = Telescoping(
    "extremal-sum",
    "At λ = z: U_{N+1} = N(N+z)/((N+1)(N−a))·U_N + a/(N+a)·A(N+1,1).",
    lambda alpha, N, at: q.A_ratio_t(alpha, N, at, q.z(alpha)),
    lambda alpha, N, at: q.A_ratio_N_t(alpha, N, at, q.z(alpha)),
    q.extremal_recurrence,
)


def closed_form_step(alpha: Fn, i: Fn, S: Fn, T: Fn, sum_error: Fn, corner_error: Fn) -> list[Fn]:
    N = 1 + i  # S is S_{N−1}, and T is T_N
    U, corner = q.U_extremal(alpha, N, S) + sum_error, q.W_next_b(alpha, N + 1, T / alpha + corner_error)
    times = q.extremal_recurrence(alpha, N)  # Its last coefficient is 0.
    closed = q.U_extremal(alpha, N + 1, q.S_next(alpha, N, S, T))
    return [times.carry * U + times.first * corner - closed, corner - q.T_next(alpha, N, T) / alpha]


CLOSED_FORM = Induction(
    "closed-form",
    "At λ = z: U_N = (N−a)/N·S_{N−1} and A(N,1) = T_N/α for every N ≥ 1.",
    Domain(positive="alpha", nonnegative="i", real="S T"),
    {"sum_error": "= 0", "corner_error": "= 0"},
    lambda alpha, **_: [
        q.G_next(alpha, 1, 0, 1) - q.U_extremal(alpha, 1, 1),
        q.G_next(alpha, 1, 0, 1) - q.T_next(alpha, 0, 1) / alpha,
    ],
    closed_form_step,
)


def slack_next(alpha: Fn, k: Fn, T: Fn, slack: Fn) -> Fn:
    """2 − S_{k+1} − T_{k+1}, from T_k and slack = 2 − S_k − T_k."""
    following = q.T_next(alpha, k, T)
    return 2 - q.S_next(alpha, k + 1, 2 - T - slack, following) - following


TAIL = Induction(
    "tail",
    "T_k > 0 and S_k + T_k ≤ 2 for every k ≥ 0.",
    Domain(positive="alpha", nonnegative="k"),
    {"T": "> 0", "slack": "≥ 0"},
    lambda **_: [1, 2 - 1 - 1],  # At the base, T_0 = S_0 = 1.
    lambda alpha, k, T, slack: [q.T_next(alpha, k, T), slack_next(alpha, k, T, slack)],
)
BELOW_TWO = Sign(
    "below-two",
    "At λ = z: U_N < 2 for every N ≥ 1, so K* < 1.",
    Domain(positive="T alpha", nonnegative="i slack"),
    lambda T, alpha, i, slack: 2 - q.U_extremal(alpha, 1 + i, 2 - T - slack),
)


def one_step_on(alpha: Fn, growth: Fn, k: Fn, long: Fn, short: Fn, mass: Fn) -> tuple[Fn, Fn]:
    U_long, U_short = q.G_next(alpha, k + 2, long, growth * mass), q.G_next(alpha, k + 1, short, mass)
    return q.D(alpha, k, growth, short / 2, long / 2), q.D_from_U(alpha, k, growth, U_short, U_long)


D_ONE_STEP_ON = Identity(
    "D-one-step-on",
    "𝒟 = 1 + (1+α)·((1 + 1/r_1)(k+1)·G′_{k+1} − (k+2)·G_{k+2})/2, where G′ is the short run's.",
    Domain(positive="alpha growth", nonnegative="k", real="long mass short"),
    one_step_on,
)


def extremal_D(alpha: Fn, k: Fn, S: Fn, T: Fn) -> tuple[Fn, Fn]:
    U_long = q.U_extremal(alpha, k + 2, q.S_next(alpha, k + 1, S, q.T_next(alpha, k, T)))
    growth = q.growth(q.ratio(alpha, k + 2, 1, q.z(alpha)))
    return q.D_from_U(alpha, k, growth, q.U_extremal(alpha, k + 1, S), U_long), q.D_extremal(alpha, k, S, T)


EXTREMAL_D = Identity(
    "extremal-D", "𝒟* = (2 − T_{k+1} − S_k)/2.", Domain(positive="alpha", nonnegative="k", real="S T"), extremal_D
)
BOUND_POSITIVE = Sign(
    "bound-positive",
    "(2 − T_{k+1} − S_k)/2 > 0.",
    Domain(positive="T alpha", nonnegative="k slack"),
    lambda T, alpha, k, slack: q.D_extremal(alpha, k, 2 - T - slack, T),
)
FRONTIER_SUM = Telescoping(
    "frontier-sum",
    "At λ = 1: U_{N+1} = (N+a)²/(N(N+2a))·U_N + a/(N+2a)·(A(N+1,1) + A(N+1,N+1)).",
    lambda alpha, N, at: q.A_ratio_t(alpha, N, at, 1),
    lambda alpha, N, at: q.A_ratio_N_t(alpha, N, at, 1),
    q.frontier_recurrence,
)


def frontier_rise(U: Fn, alpha: Fn, first: Fn, last: Fn, i: Fn) -> Fn:
    times = q.frontier_recurrence(alpha, 1 + i)
    return times.carry * U + times.first * first + times.last * last - U


FRONTIER_RISES = Sign(
    "frontier-rises", "At λ = 1: U_{N+1} > U_N.", Domain(positive="U alpha first last", nonnegative="i"), frontier_rise
)

# The cancellation, and the residual of Proposition 5.9.

CANCELLATION = Identity(
    "cancellation",
    "(12) − (1 + 1/r_1)·(13) = (15).",
    Domain(positive="alpha r", real="beta candidate k long product short"),
    lambda alpha, r, beta, candidate, k, long, product, short: (
        q.H_long(alpha, beta, k, r, long, product, candidate)
        - q.growth(r) * q.H_short(alpha, beta, k, short, product, candidate),
        q.D(alpha, k, q.growth(r), short, long),
    ),
)
PHI_SHIFT = Identity(
    "phi-shift",
    "Equation (10): truncation leaves (1+α)·b − φ unchanged.",
    Domain(real="alpha i k r"),
    lambda alpha, i, k, r: (
        (1 + alpha) * (k + 2) - q.phi(alpha, i + 1, r),
        (1 + alpha) * (k + 1) - q.phi(alpha, i, r),
    ),
)


def residuals(alpha: Fn, r: Fn, R: Fn, long: Fn, short: Fn, cost: Fn) -> tuple[Fn, Fn]:
    """Q_{b−1} and Q_b, at the b for which R_{b−1} = R."""
    b = 2 + (R + alpha * r) / (1 + alpha)
    after = q.Q(alpha, b, r, q.long_at_one(alpha, b, r, long, cost), q.G_next(alpha, b - 1, short, cost))
    return q.Q(alpha, b - 1, r, long, short), after


def Q_recursion(alpha: Fn, r: Fn, R: Fn, long: Fn, short: Fn, cost: Fn) -> tuple[Fn, Fn]:
    before, after = residuals(alpha, r, R, long, short, cost)
    return after - before, alpha * ((1 - long) / r - q.growth(r) * (1 - short))


def Q_rise(alpha: Fn, r: Fn, R: Fn, Q: Fn, room: Fn, cost: Fn) -> Fn:
    long = 1 - (Q + q.growth(r) * (R + alpha * r) * room) * r / R  # This x(1,b−1) makes Q_{b−1} equal Q.
    before, after = residuals(alpha, r, R, long, 1 - room, cost)
    check_relation("the error in Q_{b−1}", before - Q, "= 0", Q.domain)
    return after - before


Q_RECURSION = Identity(
    "Q-recursion",
    "Q_b − Q_{b−1} = α·((1 − x(1,b−1))/r_1 − (1 + 1/r_1)(1 − x′(0,b−2))), where x′ is the short run's.",
    Domain(positive="R alpha r", real="cost long short"),
    Q_recursion,
)
Q_RISES = Sign(
    "Q-rises",
    "Q_{b−1} > 0, R_{b−1} > 0 and x′(0,b−2) ≤ 1 give Q_b > Q_{b−1}.",
    Domain(positive="Q R alpha r", nonnegative="room", real="cost"),
    Q_rise,
)

# The rescaling argument for the main theorem.

RESCALED_COST = Identity(
    "rescaled-cost",
    "d/du [u^z·C(u^a·q)] = z·u^(z−1)·Φ(u^a·q), where Φ(v) = C(v) + α·v·C′(v), given the chain rule.",
    Domain(positive="alpha power u v", real="C slope"),  # Here power = u^z, v = u^a·q and slope = C′(v).
    lambda alpha, power, u, v, C, slope: (
        q.z(alpha) * power / u * C + power * slope * (q.a(alpha) * v / u),
        q.z(alpha) * power / u * (C + alpha * v * slope),
    ),
)
RESCALED_MASS = Identity(
    "rescaled-mass",
    "The other side's mass (1−u)^a cancels the density's (1−u)^(z−1).",
    Domain(positive="alpha"),
    lambda alpha: (q.a(alpha), 1 - q.z(alpha)),
)
SLACK_GROWS = Sign(
    "slack-grows",
    "2 − S_k − T_k rises strictly with k, so the limit of S_k is below 2.",
    Domain(positive="T alpha", nonnegative="k slack"),
    lambda alpha, k, T, slack: slack_next(alpha, k, T, slack) - slack,
)
