"""The paper's formulas, term by term in Fraction. Slow on purpose, and shares nothing with the product."""

from fractions import Fraction

INF = None


def fractions(text):
    return [INF if part == "inf" else Fraction(part) for part in text.split(",")]


def inverse(r):
    return Fraction(0) if r is INF else 1 / r


def masses(ratios):
    """f(0), f(1), ... with F(0) = 1."""
    f = [Fraction(1)]
    for r in ratios:
        f.append(sum(f) * inverse(r))
    return f


def H(alpha, beta, f, x, b):
    """Equation (4), where x maps (s, b) to a probability and is 0 elsewhere."""
    return sum(
        f[s]
        * (
            (b - s) * ((1 + alpha) * x.get((s, b), 0) - beta)
            - alpha * sum(x.get((s2, b), 0) for s2 in range(s + 1, b))
            - alpha * sum(x.get((s, b2), 0) for b2 in range(s + 1, b))
        )
        for s in range(b)
    )


def H_hat(alpha, beta, r, x, t0, b0, b):
    """Equation (6), where r[i] is r_i."""

    def above(s):
        return sum(x.get((s2, b), 0) for s2 in range(s + 1, b))

    def since(s):
        return sum(x.get((s, b2), 0) for b2 in range(b0, b))

    def weight(s):
        product = Fraction(1)
        for i in range(t0 + 1, s):
            product *= 1 + inverse(r[i])
        return product * inverse(r[s])

    at_threshold = Fraction(0) if r[t0] is INF else Fraction(1) / (1 + r[t0])
    y0, y = x[t0, b0], x.get((t0, b), 0)
    total = ((b - b0) * (1 - beta) - alpha * (y + above(t0)) + alpha * y0) * (1 - at_threshold)
    total += (
        (1 + alpha) * ((b - t0) * y - (b0 - t0) * y0) - (b - b0) * beta - alpha * above(t0) - alpha * since(t0)
    ) * at_threshold
    for s in range(t0 + 1, b):
        trade = (1 + alpha) * (b - s) * x.get((s, b), 0) - alpha * above(s) - alpha * since(s)
        total += (trade - (b - max(s, b0)) * beta) * weight(s)
    return total


def greedy(alpha, r, x, t, first, discriminant):
    """The loop that Algorithms 1 and 2 share. Returns the steps (b, t, y, clear, c0, c1), and ok or the failure."""
    steps, t0, b0 = [], t, first - 1
    for b in range(first, len(r) + 1):
        for s in range(b):
            x[s, b] = x.get((s, b - 1), 0)
        copied = discriminant(t0, b0, b)
        if copied >= 0:
            steps.append((b, t, x[t, b], copied == 0, copied, None))
        else:
            for t in range(t, b):  # noqa: B020
                if alpha > 0 and (r[t] is INF or (1 + alpha) * b <= (1 + alpha) * t + alpha * r[t]):
                    return steps, ("virtual", b, t)
                x[t, b] = 0
                c0 = discriminant(t0, b0, b)
                x[t, b] = 1
                c1 = discriminant(t0, b0, b) - c0
                if c1 != 0 and 0 < -c0 / c1 <= 1:
                    x[t, b] = -c0 / c1
                    steps.append((b, t, x[t, b], True, c0, c1))
                    break
            else:
                return steps, ("exhausted", b, t)
        if steps[-1][3]:
            t0, b0 = t, b
    return steps, "ok"


def algorithm_1(alpha, beta, ratios):
    f, x = masses(ratios), {}
    return greedy(alpha, [0, *ratios], x, 0, 1, lambda t0, b0, b: H(alpha, beta, f, x, b))


def algorithm_2(alpha, beta, y, held, ratios):
    r, x = [*held, *ratios], {(0, len(held)): y}
    return greedy(alpha, r, x, 0, len(held) + 1, lambda t0, b0, b: H_hat(alpha, beta, r, x, t0, b0, b))


def x_of(alpha, beta, ratios, b):
    """β·G_b by equation (8)."""
    f, total = masses(ratios), Fraction(0)
    for t in range(1, b + 1):
        term = sum(f[:t]) / (t * (1 + alpha))
        for j in range(t + 1, b + 1):
            term *= 1 - 1 / (j * (1 + alpha))
        total += term
    return beta * total


def D_and_K(alpha, beta, ratios):
    k = len(ratios) - 1
    short = (1 + inverse(ratios[0])) * ((k + 1) * (1 + alpha) - 1) * x_of(alpha, beta, ratios[1:], k)
    return short + 1 - ((k + 2) * (1 + alpha) - 1) * x_of(alpha, beta, ratios, k + 1), x_of(alpha, beta, ratios, k + 2)


def is_regular(alpha, ratios):
    if alpha == 0:
        return True
    phi = [(r is INF, 0 if r is INF else (1 + alpha) * i + alpha * r) for i, r in enumerate(ratios, 1)]
    return phi == sorted(phi)


def order(long, short):
    """Definition 5.2 on two states (y, ratios)."""
    (y, r), (y2, r2) = long, short
    if r == r2:
        return "dominated" if y < y2 else "equal" if y == y2 else "dominating"
    if r[-len(r2) :] == r2:
        return "dominated"
    return "dominating" if r2[-len(r) :] == r else "incomparable"
