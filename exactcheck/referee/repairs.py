"""The proofs that we offer, tried on examples: the new seller of Lemma 4.4, and the paper's symbols."""

from itertools import accumulate, pairwise, product

from exactcheck.produce.runs import run
from exactcheck.trade.arithmetic import HALF, ONE, ZERO, Rational

from .formulas import Symbols
from .literal import G, H, Masses, algorithm_1, budget, ratios_of


def repaired_ironing(alpha: Rational, f: Masses) -> Masses:
    """The new seller of proof 1 in requests.toml, for α > 0 and f(0) > 0. G is its distribution function."""
    F = list(accumulate(f))
    points = [(ZERO, ZERO), *((F[s], (1 + alpha) * s * F[s] - sum(F[:s])) for s in range(len(f)))]
    G: list[Rational] = []
    while ONE not in G:
        heights = [(q, Phi - ((1 + alpha) * len(G) * q - sum(G))) for q, Phi in points]
        below = [(q, height) for q, height in heights if height <= 0]
        above = [(q, height) for q, height in heights if height > 0]
        # The envelope is the least of the chords, so it leaves the line at a point or where a chord crosses it.
        crossings = [q + (far - q) * low / (low - high) for (q, low), (far, high) in product(below, above)]
        G.append(max([q for q, _ in below] + crossings))
    return [later - earlier for earlier, later in pairwise([ZERO, *G])]


def seller_symbols(alpha: Rational, f: Masses) -> Symbols:
    """From the paper's definitions, and from none of our formulas. The rule x is Algorithm 1's."""
    r, x = ratios_of(f), algorithm_1(alpha, HALF, ratios_of(f)).rule
    phi = [(1 + alpha) * s + alpha * ratio for s, ratio in enumerate((ZERO, *r))]
    return {
        "α": alpha,
        "f": f.__getitem__,
        "F": lambda s: sum(f[: s + 1]),
        "φ": phi.__getitem__,
        "Φ": lambda s: sum(phi[i] * f[i] for i in range(s + 1)),
        "x": lambda s, b: x[s, b],
        "x_": lambda b: f[0] * HALF * G(alpha, r, b),
        "H": lambda b: H(alpha, HALF, f, x, b),
    }


def symbols_of(example: dict[str, int | str | tuple[str, ...]]) -> Symbols:
    given: Symbols = {name: Rational(v) if isinstance(v, str) else v for name, v in example.items()}
    alpha, f, buyer = Rational(given["α"]), *(list(map(Rational, given.get(name, ()))) for name in ("f", "f_B"))
    symbols = given | seller_symbols(alpha, f)
    result = run(alpha, ratios_of(f)[: given.get("n", 1)])
    return symbols | {
        "K": result.K,
        "D": result.D,
        "f_B": buyer.__getitem__,
        "Λ_D": budget(f, buyer, symbols["x"]),
        "short": seller_symbols(alpha, [f[0] + f[1], *f[2:]]),
        "ironed": seller_symbols(alpha, repaired_ironing(alpha, [mass / sum(f) for mass in f])),
    }
