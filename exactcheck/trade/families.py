"""The named priors. Each gives its cdf, its density f, and an antiderivative of y·f, as `Family` describes."""

from flint import acb, arb, ctx

from .arithmetic import ONE, ZERO, Enclosure, Rational, as_arb, enclose
from .distributions import PRECISIONS, Continuous, Family

Balls = tuple[arb, arb, arb]


def whole(family: Family) -> Continuous:
    return Continuous(family, family.low, family.high)


def uniform(a: Rational, b: Rational) -> Continuous:
    return whole(Family(ZERO, ONE, lambda y: (as_arb(y), arb(1), as_arb(y * y / 2)))).moved(a, b - a)


def beta_tail(a: Rational, b: Rational, y: Rational) -> arb:
    """cdf/density for y ≤ 1/2, by a series of positive terms. Arb's own cdf can take minutes for a large a and b."""
    terms = ctx.prec + int(4 * b)  # Arb bounds the rest.
    return as_arb(y * (1 - y) / a) * acb(as_arb(y)).hypgeom([as_arb(a + b), 1], [as_arb(a + 1)], n=terms).real


def beta(a: Rational, b: Rational) -> Continuous:
    with ctx.workprec(PRECISIONS[-1]):
        area = as_arb(a).gamma() * as_arb(b).gamma() / as_arb(a + b).gamma()

    def at(y: Rational) -> Balls:
        if y in (0, 1):
            return as_arb(y), arb("nan"), as_arb(y * a / (a + b))
        density = as_arb(y) ** as_arb(a - 1) * as_arb(1 - y) ** as_arb(b - 1) / area
        cdf = density * beta_tail(a, b, y) if 2 * y < 1 else 1 - density * beta_tail(b, a, 1 - y)
        return cdf, density, (as_arb(a) * cdf - as_arb(y * (1 - y)) * density) / as_arb(a + b)

    return whole(Family(ZERO, ONE, at, enclose((a - 1) / (a + b - 2)) if a + b != 2 else None))


def exponential(rate: Rational) -> Continuous:
    def at(y: Rational) -> Balls:
        above = as_arb(-y).exp()
        return 1 - above, above, -as_arb(1 + y) * above

    return whole(Family(ZERO, None, at)).moved(ZERO, 1 / rate)


def standard_normal(z: arb) -> Balls:
    density = (-z * z / 2).exp() / (2 * arb.pi()).sqrt()
    return (-z / arb(2).sqrt()).erfc() / 2, density, -density


def normal(mu: Rational, sigma: Rational) -> Continuous:
    return whole(Family(None, None, lambda y: standard_normal(as_arb(y)), Enclosure(ZERO, ZERO))).moved(mu, sigma)


def lognormal(mu: Rational, sigma: Rational) -> Continuous:
    def at(y: Rational) -> Balls:
        mean = as_arb(mu + sigma**2 / 2).exp()
        if y == 0:
            return arb(0), arb(0), -mean
        z = (as_arb(y).log() - as_arb(mu)) / as_arb(sigma)
        cdf, density, _ = standard_normal(z)
        return cdf, density / as_arb(sigma * y), -mean * standard_normal(as_arb(sigma) - z)[0]

    with ctx.workprec(PRECISIONS[-1]):
        return whole(Family(ZERO, None, at, enclose(as_arb(mu - sigma**2).exp())))


def pareto(shape: Rational, cap: Rational | None = None) -> Continuous:
    def at(y: Rational) -> Balls:
        above = as_arb(y) ** as_arb(-shape)
        moment = as_arb(y).log() if shape == 1 else as_arb(y * shape / (1 - shape)) * above
        return 1 - above, as_arb(shape / y) * above, moment

    return whole(Family(ONE, cap, at, infinite_mean=shape <= 1 and cap is None))


def equal_revenue(h: Rational) -> Continuous:
    return pareto(ONE, cap=h)


def section_6_seller(alpha: Rational, c: Rational) -> Continuous:
    a = alpha / (1 + alpha)

    def at(s: Rational) -> Balls:
        distance = a * c + 1 - s
        cdf = as_arb(a * c / distance) ** as_arb(a)
        return cdf, as_arb(a / distance) * cdf, as_arb(s + (1 + alpha) * distance) * cdf

    return whole(Family(ZERO, ONE, at))


def section_6_buyer(alpha: Rational, c: Rational) -> Continuous:
    return section_6_seller(alpha, c).moved(ONE, -ONE)
