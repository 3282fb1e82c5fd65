"""Rational functions on a domain, in FLINT's exact polynomials. A division that might meet a pole is refused."""

from collections.abc import Mapping

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from ..objections import require

Terms = list[tuple[int, dict[str, int]]]  # A term is a coefficient and its variables' exponents.


class Domain:
    """Variables that range over the positive, the non-negative or all real numbers."""

    def __init__(self, positive: str = "", nonnegative: str = "", real: str = "") -> None:
        self.positive, self.nonnegative, self.real = positive.split(), nonnegative.split(), real.split()
        self.names = sorted(self.positive + self.nonnegative + self.real)
        self.ring = fmpz_mpoly_ctx.get(self.names, "lex")

    def variables(self) -> dict[str, "Function"]:
        one = self.ring.constant(1)
        return {name: Function(self, self.ring.gen(i), one) for i, name in enumerate(self.names)}

    def lift(self, value: "Function | int") -> "Function":
        if isinstance(value, Function):
            return value
        return Function(self, self.ring.constant(value), self.ring.constant(1))

    def terms(self, polynomial: fmpz_mpoly) -> Terms:
        return [
            (int(coefficient), {name: int(power) for name, power in zip(self.names, powers, strict=True) if power})
            for powers, coefficient in polynomial.terms()
        ]

    def evaluate(self, terms: Terms, point: Mapping[str, "Function"]) -> "Function":
        total = self.lift(0)
        for coefficient, powers in terms:
            term = self.lift(coefficient)
            for name, power in powers.items():
                for _ in range(power):
                    term *= point[name]
            total += term
        return total

    def has_sign(self, polynomial: fmpz_mpoly, strict: bool) -> bool:
        """Every term is ≥ 0 on the whole domain and, if `strict`, one of them is > 0."""
        terms = self.terms(polynomial)
        if any(coefficient < 0 or not powers.keys().isdisjoint(self.real) for coefficient, powers in terms):
            return False
        return not strict or any(powers.keys() <= set(self.positive) for _, powers in terms)


class Function:
    """A quotient in lowest terms whose denominator has no zero on the domain."""

    def __init__(self, domain: Domain, top: fmpz_mpoly, bottom: fmpz_mpoly) -> None:
        common = top.gcd(bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
        self.domain, self.top, self.bottom = domain, top / common, bottom / common

    def __add__(self, other: "Function | int") -> "Function":
        other = self.domain.lift(other)
        return Function(self.domain, self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other: "Function | int") -> "Function":
        other = self.domain.lift(other)
        return Function(self.domain, self.top * other.top, self.bottom * other.bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: "Function | int") -> "Function":
        return self + other * -1

    def __rsub__(self, other: int) -> "Function":
        return self * -1 + other

    def __truediv__(self, other: "Function | int") -> "Function":
        other = self.domain.lift(other)
        safe = self.domain.has_sign(other.top, True) or self.domain.has_sign(-other.top, True)
        require(safe, "a denominator may vanish inside the domain")
        return Function(self.domain, self.top * other.bottom, self.bottom * other.top)

    def __rtruediv__(self, other: int) -> "Function":
        return self.domain.lift(other) / self

    def satisfies(self, relation: str) -> bool:
        """`relation` is "= 0", "≥ 0" or "> 0". False means only that the terms do not show it."""
        if relation == "= 0":
            return self.top.is_zero()
        strict = {"> 0": True, "≥ 0": False}[relation]
        return self.domain.has_sign(self.top, strict) and self.domain.has_sign(self.bottom, True)

    def __str__(self) -> str:
        return f"({self.top})/({self.bottom})"
