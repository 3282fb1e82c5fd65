"""The numbers that the API returns, which can be formatted."""

import copy
import dataclasses
import numbers
import operator
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from exactcheck.formats import formatted
from exactcheck.trade import arithmetic

MAX_SHOWN = 240  # A longer enclosure is rounded in its repr.


class LowestTerms(NamedTuple):
    """Fraction copies a Rational's two parts without a gcd, which is slow on long numbers."""

    numerator: int
    denominator: int


numbers.Rational.register(LowestTerms)


class LongInteger(int):
    """Python refuses to print an int of over 4,300 digits, and GMP does not."""

    def __repr__(self) -> str:
        return str(mpz(self))


def by_gmp(operation: Callable[..., Any], reflected: bool = False) -> Any:
    def method(*operands: Any) -> Any:
        plain = [mpq(int(x.numerator), int(x.denominator)) if isinstance(x, Fraction) else x for x in operands]
        return exported(operation(*(reversed(plain) if reflected else plain)))

    return method


def both_ways(operation: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    return by_gmp(operation), by_gmp(operation, reflected=True)


class Exact(Fraction):
    """A Fraction that can be formatted on every Python, and that stands in for a gmpy2.mpq.

    The first release returned mpq, which can be neither formatted nor subclassed. Programs written for it keep
    working: this passes `isinstance`, prints and calculates as an mpq does, and gmpy2's functions take it.
    """

    __slots__ = ()
    __class__ = property(lambda _: mpq)

    __add__, __radd__ = both_ways(operator.add)
    __sub__, __rsub__ = both_ways(operator.sub)
    __mul__, __rmul__ = both_ways(operator.mul)
    __truediv__, __rtruediv__ = both_ways(operator.truediv)
    __mod__, __rmod__ = both_ways(operator.mod)
    __pow__, __rpow__ = both_ways(operator.pow)
    __neg__, __pos__ = by_gmp(operator.neg), by_gmp(operator.pos)
    __abs__, __round__ = by_gmp(abs), by_gmp(round)
    __str__, __repr__, digits, is_integer = map(by_gmp, (str, repr, mpq.digits, lambda x: x.denominator == 1))
    __format__ = formatted

    def __mpq__(self) -> Any:
        return mpq(self.numerator, self.denominator)

    def _sympy_(self) -> Any:
        from sympy import Rational  # sympy would otherwise make a float of an mpq.

        return Rational(self.numerator, self.denominator)

    def __reduce__(self) -> tuple[Any, ...]:
        return exported, (self.__mpq__(),)

    def __copy__(self, memo: object = None) -> "Exact":
        return self

    __deepcopy__ = __copy__


class Enclosure(arithmetic.Enclosure):
    """A real number that is certain to lie between the rationals `low` and `high`. It is formatted outwards."""

    __slots__ = ()

    def __repr__(self) -> str:
        exact = super().__repr__()
        return exact if len(exact) <= MAX_SHOWN else f"Enclosure({self:.30g})"

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        low, high = (Exact(end) for end in self)
        return f"[{formatted(low, spec, ROUND_FLOOR)}, {formatted(high, spec, ROUND_CEILING)}]"


def exported(result: Any) -> Any:
    """A copy of the result, with our numbers for GMP's."""
    if type(result) is mpq:
        parts = (LongInteger(n) if n.bit_length() > 14_000 else int(n) for n in (result.numerator, result.denominator))
        return Exact(LowestTerms(*parts))  # type: ignore[call-overload]
    if type(result) is list:
        return list(map(exported, result))
    if isinstance(result, tuple) and hasattr(result, "_fields"):
        kind = Enclosure if isinstance(result, arithmetic.Enclosure) else type(result)
        return kind(*map(exported, result))
    if dataclasses.is_dataclass(result):
        result = copy.copy(result)
        vars(result).update({name: exported(value) for name, value in vars(result).items()})
    return result
