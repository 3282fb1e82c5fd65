"""β*(α) = 1/(z·B(z,z)), and the regular sequences on which Algorithm 2 fails above it."""

from flint import ctx

from exactcheck.errors import Unfinished

from .arithmetic import ONE, Enclosure, Rational, as_arb, enclose

PRECISIONS = (128, 1024, 8192)


def frontier(alpha: Rational, bits: int = 128) -> Enclosure:
    if alpha == 0:
        return Enclosure(ONE, ONE)
    with ctx.workprec(bits):
        z = as_arb(1 / (1 + alpha))
        return enclose((1 + 2 * z).gamma() / (2 * (1 + z).gamma() ** 2))


def locate(alpha: Rational, beta: Rational) -> tuple[Enclosure, bool]:
    """An enclosure of β*(α) that β is not inside, and whether β is above it."""
    for bits in PRECISIONS:
        star = frontier(alpha, bits)
        if beta <= star.low or beta > star.high:
            return star, beta > star.high
    raise Unfinished(f"β cannot be told apart from β*(α) at {PRECISIONS[-1]:,} bits")


def failing_length(alpha: Rational, beta: Rational, budget: int) -> int | None:
    """The least n for which r_i = (n+1−i)/a certainly needs x(0,n+1) > 1, by the recurrence for Lemma 5.5."""
    with ctx.workprec(256):
        a, target = as_arb(alpha / (1 + alpha)), as_arb(1 / beta)
        G = corner = 1 - a
        for n in range(1, budget + 1):
            corner *= (n + a) / (n + 1)
            G = ((n + a) ** 2 / n * G + 2 * a * corner) / (n + 2 * a)
            if target < G:
                return n
    return None
