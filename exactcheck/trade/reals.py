"""Real numbers that can be enclosed afresh at any precision."""

from typing import NamedTuple

from flint import arb, ctx

from .arithmetic import MAX_BITS, Enclosure, Fuzzy, Number, Rational, as_arb, enclose


class NamedReal(NamedTuple):
    """A real number or ∞, under its canonical name."""

    name: str
    exact: Rational | None = None
    square: Rational | None = None
    interval: Enclosure | None = None

    @property
    def infinite(self) -> bool:
        return self.name == "inf"

    def value(self) -> Number:
        """The number, enclosed at the current precision if it is not rational."""
        if self.exact is not None:
            return self.exact
        if self.interval:
            return Fuzzy(as_arb(self.interval.low).union(as_arb(self.interval.high)))
        if self.square is not None:
            return Fuzzy(as_arb(self.square).sqrt())
        return Fuzzy(arb.pi() if self.name == "pi" else arb.const_e())

    def bounds(self) -> Enclosure:
        with ctx.workprec(MAX_BITS):
            return self.interval or enclose(self.value())


def exactly(value: Rational) -> NamedReal:
    return NamedReal(str(value), value)
