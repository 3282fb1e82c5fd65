"""The producer's two arithmetics behind one set of operators: GMP rationals and Arb balls."""

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from flint import arb, fmpq
from msgspec import Struct

if TYPE_CHECKING:
    from fractions import Fraction as Rational
else:
    from gmpy2 import mpq as Rational

__all__ = ["Rational"]

ZERO, HALF, ONE = Rational(0), Rational(1, 2), Rational(1)
MAX_BITS = 16384


class TooWide(ArithmeticError):
    """The balls are too wide to settle a comparison."""


class FastStruct(Struct, eq=False, gc=False):
    """Named fields for the inner loops. Such a value equals only itself, and is never part of a cycle."""


class Enclosure(NamedTuple):
    """A real number that is certain to lie between two rationals."""

    low: Rational
    high: Rational


def as_arb(number: "Number | int") -> arb:
    return number.ball if isinstance(number, Fuzzy) else arb(fmpq(int(number.numerator), int(number.denominator)))


def lifted(operation: Callable[[arb, arb], arb]) -> Callable[["Fuzzy", "Number | int"], "Fuzzy"]:
    return lambda left, right: Fuzzy(operation(left.ball, as_arb(right)))


def settled(
    yes: Callable[[arb, arb], bool], no: Callable[[arb, arb], bool]
) -> Callable[["Fuzzy", "Number | int"], bool]:
    def compare(left: "Fuzzy", right: "Number | int") -> bool:
        other = as_arb(right)
        answer = yes(left.ball, other)
        if answer == no(left.ball, other):
            raise TooWide
        return answer

    return compare


class Fuzzy(FastStruct):
    """An Arb ball whose comparisons have three outcomes: true, false, or TooWide."""

    ball: arb

    __add__ = __radd__ = lifted(operator.add)
    __mul__ = __rmul__ = lifted(operator.mul)
    __sub__, __rsub__ = lifted(operator.sub), lifted(lambda right, left: left - right)
    __truediv__, __rtruediv__ = lifted(operator.truediv), lifted(lambda right, left: left / right)
    __lt__, __ge__ = settled(operator.lt, operator.ge), settled(operator.ge, operator.lt)
    __gt__, __le__ = settled(operator.gt, operator.le), settled(operator.le, operator.gt)

    def __neg__(self) -> "Fuzzy":
        return Fuzzy(-self.ball)


Number = Rational | Fuzzy


def enclose(number: Number | arb) -> Enclosure:
    if isinstance(number, Rational):
        return Enclosure(number, number)
    ball = number.ball if isinstance(number, Fuzzy) else number
    if not ball.is_finite():
        raise TooWide
    low, high = ball.lower().fmpq(), ball.upper().fmpq()
    return Enclosure(Rational(int(low.p), int(low.q)), Rational(int(high.p), int(high.q)))


class Attempt(NamedTuple):
    """One level of the precision ladder."""

    bits: int
    one: Number  # F at the first threshold. As a ball it makes every state a ball.


def ladder(balls: bool) -> list[Attempt]:
    """No precision decides y = 1 in balls, so the later attempts keep rational quantities exact."""
    if not balls:
        return [Attempt(128, ONE)]
    rounded = [Attempt(bits, Fuzzy(arb(1))) for bits in (128, 512)]
    return rounded + [Attempt(bits, ONE) for bits in (512, 2048, MAX_BITS)]
