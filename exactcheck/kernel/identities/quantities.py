"""The paper's quantities as formulas, at β = 1/2 unless β is an argument. docs/proofs.md defines each.

They use only + − × ÷, so the tests can put numbers into them and compare with the running algorithm.
"""

from .algebra import Function as Fn
from .obligations import Recurrence


def z(alpha: Fn) -> Fn:
    return 1 / (1 + alpha)


def a(alpha: Fn) -> Fn:
    return alpha / (1 + alpha)


def phi(alpha: Fn, i: Fn, r: Fn) -> Fn:
    return (1 + alpha) * i + alpha * r


def G_next(alpha: Fn, b: Fn | int, G: Fn | int, mass: Fn | int) -> Fn:
    """Recursion (7) over β: G_b from G_{b−1} and F(b−1)."""
    return (1 - z(alpha) / b) * G + z(alpha) / b * mass


def W_next_b(alpha: Fn, b: Fn, weight: Fn | int) -> Fn:
    """W(b,m) from W(b−1,m), where W(b,m) is the coefficient of F(m) in G_b."""
    return G_next(alpha, b, weight, 0)


def W_first(alpha: Fn, m: Fn) -> Fn:
    """W(m+1,m)."""
    return G_next(alpha, m + 1, 0, 1)


def W_next_m(alpha: Fn, m: Fn, weight: Fn | int) -> Fn:
    """W(b,m) from W(b,m−1), by the obligation weight-shift."""
    return weight * m / (m + a(alpha))


def D(alpha: Fn, k: Fn, growth: Fn | int, p_short: Fn | int, p_long: Fn | int) -> Fn:
    """Equation (15), with growth = 1 + 1/r_1."""
    return growth * ((k + 1) * (1 + alpha) - 1) * p_short + 1 - ((k + 2) * (1 + alpha) - 1) * p_long


def D_from_U(alpha: Fn, k: Fn, growth: Fn, U_short: Fn, U_long: Fn) -> Fn:
    """𝒟 from the short G_{k+1} and the long G_{k+2}, by the obligation D-one-step-on."""
    return 1 + (1 + alpha) * (growth * (k + 1) * U_short - (k + 2) * U_long) / 2


def rho(alpha: Fn, k: Fn, m: Fn) -> Fn:
    """ρ_m is the coefficient of F(m) in 𝒟, over κ_m, its coefficient in K."""
    return alpha * (1 + alpha) * (k + 2) * (k + 1 - m) / (m * ((1 + alpha) * (k + 2) - 1))


def ratio(alpha: Fn, N: Fn, i: Fn | int, lam: Fn | int) -> Fn:
    """r_i of the constant-φ sequence of length N−1."""
    return (N - 1 - i + lam) / a(alpha)


def growth(r: Fn) -> Fn:
    return 1 + 1 / r


def A_ratio_t(alpha: Fn, N: Fn, t: Fn, lam: Fn | int) -> Fn:
    """A(N,t+1)/A(N,t), where A(N,t) = W(N,t−1)·F(t−1) on the constant-φ sequence, and U_N is their sum G_N."""
    return W_next_m(alpha, t, growth(ratio(alpha, N, t, lam)))


def A_ratio_N_t(alpha: Fn, N: Fn, t: Fn, lam: Fn | int) -> Fn:
    """A(N+1,t+1)/A(N,t), by the obligation family-shift."""
    return W_next_m(alpha, t, W_next_b(alpha, N + 1, growth(ratio(alpha, N + 1, 1, lam))))


def extremal_recurrence(alpha: Fn, N: Fn) -> Recurrence:
    """U_{N+1} from U_N, at λ = z."""
    return Recurrence(N * (N + z(alpha)) / ((N + 1) * (N - a(alpha))), first=a(alpha) / (N + a(alpha)), last=0 * N)


def frontier_recurrence(alpha: Fn, N: Fn) -> Recurrence:
    """The same at λ = 1, which is the family of Lemma 5.5."""
    edge = a(alpha) / (N + 2 * a(alpha))
    return Recurrence((N + a(alpha)) * (N + a(alpha)) / (N * (N + 2 * a(alpha))), first=edge, last=edge)


def T_next(alpha: Fn, s: Fn | int, T: Fn | int) -> Fn:
    """T_{s+1} from T_s = (a)_s/s!."""
    return T * (s + a(alpha)) / (s + 1)


def S_next(alpha: Fn, s: Fn, S: Fn, T_after: Fn) -> Fn:
    """S_s from S_{s−1} and T_s."""
    return S + z(alpha) / (s + z(alpha)) * T_after


def U_extremal(alpha: Fn, N: Fn | int, S: Fn | int) -> Fn:
    """The closed form of U_N at λ = z, from S_{N−1}."""
    return (N - a(alpha)) / N * S


def D_extremal(alpha: Fn, k: Fn, S: Fn, T: Fn) -> Fn:
    """(2 − T_{k+1} − S_k)/2, from S_k and T_k."""
    return (2 - T_next(alpha, k, T) - S) / 2


def H_long(alpha: Fn, beta: Fn, k: Fn, r: Fn, p: Fn, product: Fn, candidate: Fn) -> Fn:
    """Equation (12). `product` is the short sequence's Π(1 + 1/r_i), and `candidate` is Σδ_ℓ + δ_{t−1}·y."""
    at_zero = p - beta * growth(r) * product + (1 - p) * (k + 2) * (1 + alpha)
    return at_zero + ((1 + alpha) * (k + 1) - alpha * r) / r + growth(r) * candidate


def H_short(alpha: Fn, beta: Fn, k: Fn, p: Fn, product: Fn, candidate: Fn) -> Fn:
    """Equation (13)."""
    return p - beta * product + (1 - p) * (k + 1) * (1 + alpha) + candidate


def R(alpha: Fn, b: Fn, r: Fn) -> Fn:
    return (b - 1) * (1 + alpha) - alpha * r


def Q(alpha: Fn, b: Fn, r: Fn, long: Fn, short: Fn) -> Fn:
    """Proposition 5.9's residual, from the long x(1,b) and the short x(0,b−1). Its r_0 is r = r_1."""
    return R(alpha, b, r) / r * (1 - long) - growth(r) * (b - 1) * (1 + alpha) * (1 - short)


def long_at_one(alpha: Fn, b: Fn, r: Fn, previous: Fn, cost: Fn) -> Fn:
    """x(1,b) after a clear step at threshold 1, where `cost` is β times the short run's F(b−2)."""
    return 1 - ((R(alpha, b, r) - 1) * (1 - previous) + (r + 1) * (1 - cost)) / R(alpha, b, r)
