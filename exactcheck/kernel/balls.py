"""Real numbers as Arb balls, behind comparisons that are either certain or raise Undecided."""

from collections.abc import Callable
from typing import TypeVar

from flint import arb, ctx
from gmpy2 import mpz
from msgspec import Struct

from .objections import Undecided, require
from .rationals import Rational, rational

PRECISIONS = (128, 512, 2048, 32768)
CELL_DENOMINATOR = 10**16
T = TypeVar("T")


class Ball(Struct, eq=False, gc=False):
    """An interval that holds one real number. It mixes with exact rationals in arithmetic and in comparisons."""

    arb: arb

    def __add__(self, other: "Real | int") -> "Ball":
        return Ball(self.arb + to_arb(other))

    def __sub__(self, other: "Real | int") -> "Ball":
        return Ball(self.arb - to_arb(other))

    def __rsub__(self, other: Rational | int) -> "Ball":
        return Ball(to_arb(other) - self.arb)

    def __mul__(self, other: "Real | int") -> "Ball":
        return Ball(self.arb * to_arb(other))

    def __truediv__(self, other: "Real | int") -> "Ball":
        return quotient(self.arb, to_arb(other))

    def __rtruediv__(self, other: Rational | int) -> "Ball":
        return quotient(to_arb(other), self.arb)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Ball":
        return Ball(-self.arb)

    def __le__(self, other: "Real | int") -> bool:
        return at_most(self.arb, to_arb(other))

    def __ge__(self, other: "Real | int") -> bool:
        return at_most(to_arb(other), self.arb)

    def __lt__(self, other: "Real | int") -> bool:
        return not at_most(to_arb(other), self.arb)

    def __gt__(self, other: "Real | int") -> bool:
        return not at_most(self.arb, to_arb(other))


Real = Rational | Ball


def quotient(top: arb, bottom: arb) -> Ball:
    """Division is the only operation that can give an infinite ball, namely when the divisor's ball holds 0."""
    value = top / bottom
    if not value.is_finite():
        raise Undecided("a ball is not finite")
    return Ball(value)


def at_most(left: arb, right: arb) -> bool:
    """Arb's comparisons mean "certainly", so ≤ and > are both false when the balls overlap."""
    if left <= right:
        return True
    if left > right:
        return False
    raise Undecided("two balls overlap")


def to_arb(value: Real | int) -> arb:
    if isinstance(value, Ball):
        return value.arb
    return arb(int(value.numerator)) / int(value.denominator)


def decide(question: Callable[[], T]) -> T:
    """Answer at the lowest precision that settles every comparison on the way."""
    for bits in PRECISIONS:
        before, ctx.prec = ctx.prec, bits  # This runs for every record, and `ctx.workprec` takes twice as long.
        try:
            return question()
        except Undecided:
            continue
        finally:
            ctx.prec = before
    raise Undecided(f"undecided at {PRECISIONS[-1]:,} bits")


def real(text: str) -> Real:
    """Read pi, e, sqrt(p/q) or a rational. Rationals stay exact, so that their boundaries are decided."""
    if text == "pi":
        return Ball(arb.pi())
    if text == "e":
        return Ball(arb.const_e())
    if text.startswith("sqrt(") and text.endswith(")"):
        square = rational(text[5:-1])
        require(square > 0, "a square root needs a positive argument")
        is_square = mpz(square.numerator * square.denominator).is_square()
        require(not is_square, "the square root of a square must be spelled as a rational")
        return Ball(to_arb(square).sqrt())
    return rational(text)


def short_real(text: str) -> Real:
    """Like `real`, but a rational that is long for the current precision is enclosed, which is far quicker.

    At the highest precision every rational stays exact, so this leaves nothing undecided that `real` decides there.
    """
    value = real(text)
    return Ball(to_arb(value)) if ctx.prec < min(len(text), PRECISIONS[-1]) else value


def cell_start(value: Real) -> int:
    """The m of the value's cell: m/10^16 ≤ value < (m+10)/10^16, where m ≡ 1 (mod 10).

    A record gives the cell, because that depends on the value alone and not on any library's rounding. No ball can
    place a value that lies on the end of a cell, so the offset of 1 keeps round numbers such as 1/2 off the ends.
    """
    if not isinstance(value, Ball):
        return 10 * int((value * CELL_DENOMINATOR - 1) // 10) + 1
    floor = ((value.arb * CELL_DENOMINATOR - 1) / 10).floor().unique_fmpz()
    if floor is None:
        raise Undecided("a ball meets two cells")
    return 10 * int(floor) + 1


def cell(value: Real) -> tuple[Rational, Rational]:
    m = cell_start(value)
    return Rational(m, CELL_DENOMINATOR), Rational(m + 10, CELL_DENOMINATOR)


def spell_cell(value: Real) -> str:
    """The cell as a JSON array. Neither 2 nor 5 divides m, so both ends are already in lowest terms."""
    m = mpz(cell_start(value))  # Python's int refuses to print thousands of digits.
    return f'["{m!s}/10000000000000000","{m + 10!s}/10000000000000000"]'
