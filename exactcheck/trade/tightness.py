"""Why 1/2 cannot be improved: Section 6's family in balls, and a finite family in rationals."""

from typing import NamedTuple

from flint import arb, ctx

from exactcheck.errors import Unfinished

from .arithmetic import Enclosure, Rational, TooWide, as_arb, enclose
from .reals import NamedReal
from .second_best import Prior

DIGITS = 30
PRECISIONS = (256, 1024, 4096)
MAX_SCALES = 900  # types a side, which keeps the market within the solver's size limit


def budget_gap(a: arb, epsilon: arb, bits: int) -> arb:
    """The y with 2y = ((ε+y)/(1+ε))^a. The log of their quotient rises with y, so bisect log y."""
    low, high = (epsilon / (1 + 2 * epsilon)).log().lower(), arb(0)
    for _ in range(bits):
        middle = ((low + high) / 2).mid()
        y = middle.exp()
        excess = (2 * y).log() - a * ((epsilon + y) / (1 + epsilon)).log()
        if excess > 0:
            high = middle
        elif excess < 0:
            low = middle
        else:
            break
    return low.union(high).exp()


def closed_forms(alpha: arb, c: arb, bits: int) -> tuple[arb, arb, arb]:
    """FB, SB and the gap y, with c as in Section 6's text. SB is `closed_form` of Statements/Section6.v."""
    a, z = alpha / (1 + alpha), 1 / (1 + alpha)
    epsilon = a * c
    y = budget_gap(a, epsilon, bits)
    middle = z.gamma() ** 2 / (2 * z).gamma() - 2 * (epsilon / (1 + 2 * epsilon)).beta_lower(z, z)
    first_best = epsilon ** (2 * a) * (1 + 2 * epsilon) ** (1 - 2 * a) * middle
    atom = (epsilon / (1 + epsilon)) ** a
    power = ((epsilon + y) / (1 + epsilon)) ** z  # (2y)^(1/α) by the gap's equation, but accurate for tiny α too
    return first_best, 2 * (alpha * c + 1 + alpha) * atom**2 * (1 - power), y


def section_6_ratio(alpha: NamedReal, c: NamedReal) -> Enclosure:
    for bits in PRECISIONS:
        with ctx.workprec(bits):
            first_best, second_best, _ = closed_forms(as_arb(alpha.value()), as_arb(c.value()), bits)
            try:
                low, high = enclose(second_best / first_best)
            except TooWide:
                continue
        if (high - low) * 10 ** (DIGITS + 2) < 1:
            return Enclosure(
                Rational(low * 10**DIGITS // 1, 10**DIGITS), -Rational(-high * 10**DIGITS // 1, 10**DIGITS)
            )
    raise Unfinished(f"{PRECISIONS[-1]:,} bits do not give {DIGITS} digits for these α and c")


class Scales(NamedTuple):
    """The arguments of `geometric_market`."""

    n: int
    M: int
    m: int


def geometric_market(n: int, M: int, m: int) -> tuple[Prior, Prior]:
    """Buyer values M^−j with P(b ≥ M^−j) = m^−(n−1−j) for j < n, and the seller 1 − buyer."""
    tails = [Rational(0), *(Rational(1, m ** (n - 1 - j)) for j in range(n))]
    buyer = {Rational(1, M**j): tails[j + 1] - tails[j] for j in range(n)}
    return {1 - value: mass for value, mass in buyer.items()}, buyer


def fewest_scales(target: Rational) -> Scales | None:
    """The (n, M, M−1) with the fewest types whose ratio bound 1/(1 + a − 2a(m/M)^(n−1)) is below the target.

    The bound only guides the search. The market's exact ratio is what gets reported.
    """
    best = None
    for M in range(3, MAX_SCALES):
        a = Rational(M - 2, M - 1)
        allowed, tail = (1 + a - 1 / target) / (2 * a), Rational(1)
        for n in range(2, (best.n if best else MAX_SCALES + 1) if allowed > 0 else 0):
            tail *= Rational(M - 1, M)
            if tail < allowed:
                best = Scales(n, M, M - 1)
                break
    return best
