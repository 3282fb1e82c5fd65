"""FB and SB of two regular priors in floating point, as a researcher would write it. It shares nothing with `solve`.

SB is the least, over α, of E(φ_B − φ_S)₊, which is the integral over t of P(φ_S < t)·P(φ_B > t).
"""

from collections.abc import Callable
from math import exp, log, pi, sqrt
from typing import NamedTuple

from scipy import integrate, optimize, special


class Prior(NamedTuple):
    text: str  # for `solve`
    marks: list[float]  # rising values; what lies outside them is negligible, or an atom at the end
    cdf: Callable[[float], float]
    pdf: Callable[[float], float]


def uniform(a, b):
    return Prior(f"uniform({a},{b})", [a, b], lambda x: (x - a) / (b - a), lambda x: 1 / (b - a))


def beta(a, b):
    def pdf(x):
        return x ** (a - 1) * (1 - x) ** (b - 1) / area

    area = float(special.beta(a, b))
    return Prior(f"beta({a},{b})", [1e-12, 1 - 1e-12], lambda x: float(special.betainc(a, b, x)), pdf)


def exponential(rate):
    marks = [0, 4 / rate, 27 / rate]
    return Prior(f"exponential({rate})", marks, lambda x: 1 - exp(-rate * x), lambda x: rate * exp(-rate * x))


def normal(mu, sigma):
    def pdf(x):
        return exp(-(((x - mu) / sigma) ** 2) / 2) / sigma / sqrt(2 * pi)

    marks = [mu + z * sigma for z in (-7, -2, 2, 7)]
    return Prior(f"normal({mu},{sigma})", marks, lambda x: float(special.ndtr((x - mu) / sigma)), pdf)


def lognormal(mu, sigma):
    _, marks, cdf, pdf = normal(mu, sigma)
    return Prior(f"lognormal({mu},{sigma})", [*map(exp, marks)], lambda x: cdf(log(x)), lambda x: pdf(log(x)) / x)


def pareto(shape):
    marks = [10 ** (digits / shape) for digits in (0, 1, 3, 5, 7, 10, 14)]
    return Prior(f"pareto({shape})", marks, lambda x: 1 - x**-shape, lambda x: shape * x ** (-shape - 1))


def moved(prior, shift, scale):
    def cdf(x):
        below = prior.cdf((x - shift) / scale)
        return below if scale > 0 else 1 - below

    marks = sorted(shift + scale * mark for mark in prior.marks)
    return Prior(f"{shift} + {scale}*({prior.text})", marks, cdf, lambda x: prior.pdf((x - shift) / scale) / abs(scale))


def truncated(prior, a, b):
    start, total = prior.cdf(a), prior.cdf(b) - prior.cdf(a)
    text, marks = f"truncated({prior.text},{a},{b})", [a, *(mark for mark in prior.marks if a < mark < b), b]
    return Prior(text, marks, lambda x: (prior.cdf(x) - start) / total, lambda x: prior.pdf(x) / total)


def scores(seller, alpha):
    """The virtual costs at the marks, and their distribution function."""

    def score(cost, less=0):
        return (1 + alpha) * cost + alpha * seller.cdf(cost) / seller.pdf(cost) - less

    def share(t):
        if not marks[0] < t < marks[-1]:
            return float(t > marks[0])
        i = next(i for i, mark in enumerate(marks) if mark >= t)
        return seller.cdf(optimize.brentq(score, seller.marks[i - 1], seller.marks[i], args=(t,)))

    marks = [score(mark) for mark in seller.marks]
    return marks, share


def first_and_second_best(seller, buyer):
    def dual(alpha):
        (asks, supply), (bids, demand) = scores(seller, alpha), scores(moved(buyer, 0, -1), alpha)
        ends = asks[0], -bids[0]
        marks = [t for t in (*asks, *(-bid for bid in bids)) if ends[0] < t < ends[1]]
        return integrate.quad(lambda t: supply(t) * demand(-t), *ends, points=marks, limit=200, epsabs=0, epsrel=1e-9)[
            0
        ]

    first_best = dual(0)
    return first_best, min(first_best, optimize.minimize_scalar(dual, bounds=(0, 20)).fun)


def random_prior(random):
    """Its density is log-concave, so it is regular on either side."""

    def number(low, high):
        return round(random.uniform(low, high), 2)

    prior = random.choice(
        [
            uniform(0, number(1, 2)),
            beta(number(1, 4), number(1, 4)),
            exponential(number(1, 3)),
            normal(0.5, number(0.3, 1)),
        ]
    )
    if random.random() < 0.4:
        prior = truncated(prior, number(0.05, 0.3), number(0.6, 0.95))
    return moved(prior, number(-0.2, 0.2), number(1, 2)) if random.random() < 0.5 else moved(prior, 1, -number(1, 2))
