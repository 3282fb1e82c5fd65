"""The paper's quantities as formulas, at β = 1/2 unless β is an argument. docs/proofs.md defines each.

They use only + − × ÷, so the tests can put numbers into them and compare with the running algorithm. In the
annotations, F is a rational function. In the docstrings, F(m) is the seller's distribution, as in the paper.
"""

from .algebra import Function as F
from .obligations import Recurrence


def z(alpha: F) -> F:
    return 1 / (1 + alpha)


def a(alpha: F) -> F:
    return alpha / (1 + alpha)


def phi(alpha: F, i: F, r: F) -> F:
    return (1 + alpha) * i + alpha * r


def G_next(alpha: F, b: F | int, G: F | int, mass: F | int) -> F:
    """Recursion (7) over β: G_b from G_{b−1} and F(b−1)."""
    return (1 - z(alpha) / b) * G + z(alpha) / b * mass


def kept(alpha: F, b: F, weight: F | int) -> F:
    """W(b,m) from W(b−1,m), where W(b,m) is the coefficient of F(m) in G_b."""
    return G_next(alpha, b, weight, 0)


def entering(alpha: F, m: F) -> F:
    """W(m+1,m)."""
    return G_next(alpha, m + 1, 0, 1)


def shifted(alpha: F, m: F, weight: F | int) -> F:
    """W(b,m) from W(b,m−1), by the obligation weight-shift."""
    return weight * m / (m + a(alpha))


def D(alpha: F, k: F, growth: F | int, p_short: F | int, p_long: F | int) -> F:
    """Equation (15), with growth = 1 + 1/r_1."""
    return growth * ((k + 1) * (1 + alpha) - 1) * p_short + 1 - ((k + 2) * (1 + alpha) - 1) * p_long


def D_from_U(alpha: F, k: F, growth: F, U_short: F, U_long: F) -> F:
    """𝒟 from the short G_{k+1} and the long G_{k+2}, by the obligation D-one-step-on."""
    return 1 + (1 + alpha) * (growth * (k + 1) * U_short - (k + 2) * U_long) / 2


def rho(alpha: F, k: F, m: F) -> F:
    return alpha * (1 + alpha) * (k + 2) * (k + 1 - m) / (m * ((1 + alpha) * (k + 2) - 1))


def ratio(alpha: F, N: F, i: F | int, lam: F | int) -> F:
    """r_i of the constant-φ sequence of length N−1."""
    return (N - 1 - i + lam) / a(alpha)


def growth(r: F) -> F:
    return 1 + 1 / r


def along(alpha: F, N: F, t: F, lam: F | int) -> F:
    """A(N,t+1)/A(N,t), where A(N,t) = W(N,t−1)·F(t−1) on the constant-φ sequence, and U_N is their sum G_N."""
    return shifted(alpha, t, growth(ratio(alpha, N, t, lam)))


def diagonal(alpha: F, N: F, t: F, lam: F | int) -> F:
    """A(N+1,t+1)/A(N,t), by the obligation family-shift."""
    return shifted(alpha, t, kept(alpha, N + 1, growth(ratio(alpha, N + 1, 1, lam))))


def extremal_recurrence(alpha: F, N: F) -> Recurrence:
    """U_{N+1} from U_N, at λ = z."""
    return Recurrence(N * (N + z(alpha)) / ((N + 1) * (N - a(alpha))), first=a(alpha) / (N + a(alpha)), last=0 * N)


def frontier_recurrence(alpha: F, N: F) -> Recurrence:
    """The same at λ = 1, which is the family of Lemma 5.5."""
    edge = a(alpha) / (N + 2 * a(alpha))
    return Recurrence((N + a(alpha)) * (N + a(alpha)) / (N * (N + 2 * a(alpha))), first=edge, last=edge)


def T_next(alpha: F, s: F | int, T: F | int) -> F:
    """T_{s+1} from T_s = (a)_s/s!."""
    return T * (s + a(alpha)) / (s + 1)


def S_next(alpha: F, s: F, S: F, T_after: F) -> F:
    """S_s from S_{s−1} and T_s."""
    return S + z(alpha) / (s + z(alpha)) * T_after


def U_extremal(alpha: F, N: F | int, S: F | int) -> F:
    """The closed form of U_N at λ = z, from S_{N−1}."""
    return (N - a(alpha)) / N * S


def bound(alpha: F, k: F, S: F, T: F) -> F:
    """(2 − T_{k+1} − S_k)/2, from S_k and T_k."""
    return (2 - T_next(alpha, k, T) - S) / 2


def H_long(alpha: F, beta: F, k: F, r: F, p: F, product: F, candidate: F) -> F:
    """Equation (12). `product` is the short sequence's Π(1 + 1/r_i), and `candidate` is Σδ_ℓ + δ_{t−1}·y."""
    at_zero = p - beta * growth(r) * product + (1 - p) * (k + 2) * (1 + alpha)
    return at_zero + ((1 + alpha) * (k + 1) - alpha * r) / r + growth(r) * candidate


def H_short(alpha: F, beta: F, k: F, p: F, product: F, candidate: F) -> F:
    """Equation (13)."""
    return p - beta * product + (1 - p) * (k + 1) * (1 + alpha) + candidate


def R(alpha: F, b: F, r: F) -> F:
    return (b - 1) * (1 + alpha) - alpha * r


def Q(alpha: F, b: F, r: F, long: F, short: F) -> F:
    """Proposition 5.9's residual, from the long x(1,b) and the short x(0,b−1). Its r_0 is r = r_1."""
    return R(alpha, b, r) / r * (1 - long) - growth(r) * (b - 1) * (1 + alpha) * (1 - short)


def long_at_one(alpha: F, b: F, r: F, previous: F, cost: F) -> F:
    """x(1,b) after a clear step at threshold 1, where `cost` is β times the short run's F(b−2)."""
    return 1 - ((R(alpha, b, r) - 1) * (1 - previous) + (r + 1) * (1 - cost)) / R(alpha, b, r)
