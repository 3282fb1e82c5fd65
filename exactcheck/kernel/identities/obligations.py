"""The four kinds of algebraic obligation, and how each is checked against its evidence.

An obligation is a Python function of its domain's variables. The evidence is data: quotients of polynomials.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..objections import Invalid, clip, require, require_equal
from ..records import Fields, spell
from .algebra import Domain, Function, Terms

MAX_TERMS, MAX_DEGREE, MAX_COEFFICIENT = 60, 6, 10**9  # These limit a telescoping multiplier.


class Quotient(Fields):
    numerator: Terms
    denominator: Terms


class Recurrence(NamedTuple):
    carry: Function
    first: Function
    last: Function


def only(evidence: list[Quotient]) -> Quotient:
    require_equal("the number of quotients", len(evidence), 1)
    return evidence[0]


def check_form(what: str, value: Function | int, evidence: Quotient, domain: Domain) -> None:
    """The evidence is the value in lowest terms, with its terms and their variables in dictionary order."""
    value = domain.lift(value)
    expected = Quotient(domain.terms(value.top), domain.terms(value.bottom))
    require_equal(f"the evidence for {what}", spell(evidence), spell(expected))


def check_relation(what: str, value: Function | int, relation: str, domain: Domain) -> None:
    if not domain.lift(value).satisfies(relation):
        raise Invalid(f"{what} is {clip(value)}, whose terms do not show that it is {relation}")


@dataclass(frozen=True)
class Obligation:
    name: str
    says: str

    def check(self, evidence: list[Quotient]) -> None:
        raise NotImplementedError


@dataclass(frozen=True)
class Identity(Obligation):
    """Two rational functions are equal. The evidence is their common value."""

    domain: Domain
    sides: Callable[..., tuple[Function, Function]]

    def check(self, evidence: list[Quotient]) -> None:
        left, right = self.sides(**self.domain.variables())
        check_relation("the difference of the sides", left - right, "= 0", self.domain)
        check_form("the common value", left, only(evidence), self.domain)


@dataclass(frozen=True)
class Sign(Obligation):
    """A rational function has a sign. The evidence is a form in which every term has that sign."""

    domain: Domain
    value: Callable[..., Function]
    relation: str = "> 0"

    def check(self, evidence: list[Quotient]) -> None:
        value = self.value(**self.domain.variables())
        check_relation("the function", value, self.relation, self.domain)
        check_form("the function", value, only(evidence), self.domain)


@dataclass(frozen=True)
class Induction(Obligation):
    """Some quantities satisfy their relations at the base, and one step keeps that so.

    The index is one of the domain's variables, so the step is checked at every index at once.
    The step sees each quantity as a variable that satisfies its relation: that is the induction hypothesis.
    The evidence is each quantity at the base, then each after a step.
    """

    domain: Domain
    relations: dict[str, str]
    base: Callable[..., Sequence[Function | int]]
    step: Callable[..., Sequence[Function | int]]

    def check(self, evidence: list[Quotient]) -> None:
        require_equal("the number of quotients", len(evidence), 2 * len(self.relations))

        def named(relation: str) -> list[str]:
            return [name for name, its in self.relations.items() if its == relation]

        given = self.domain
        assumed = Domain(
            " ".join(given.positive + named("> 0")), " ".join(given.nonnegative + named("≥ 0")), " ".join(given.real)
        )
        zeros = dict.fromkeys(named("= 0"), assumed.lift(0))
        quotients = iter(evidence)
        for stage, domain, values in (
            ("at the base", given, self.base(**given.variables())),
            ("after a step", assumed, self.step(**assumed.variables(), **zeros)),
        ):
            for (name, relation), value in zip(self.relations.items(), values, strict=True):
                check_relation(f"{name} {stage}", value, relation, domain)
                check_form(f"{name} {stage}", value, next(quotients), domain)


@dataclass(frozen=True)
class Telescoping(Obligation):
    """For U_N = Σ_{t=1..N} A(N,t) and every N ≥ 1: U_{N+1} = carry·U_N + first·A(N+1,1) + last·A(N+1,N+1).

    The evidence is R(N,t) with A(N+1,t) − carry·A(N,t) = Γ(t+1) − Γ(t) for 1 ≤ t ≤ N, where Γ(t) = R(N,t)·A(N+1,t).
    Summing over t leaves the boundary terms Γ(N+1) − Γ(1).
    """

    along: Callable[[Function, Function, Function], Function]  # It takes α, N and t to A(N,t+1)/A(N,t).
    diagonal: Callable[[Function, Function, Function], Function]  # It takes them to A(N+1,t+1)/A(N,t).
    recurrence: Callable[[Function, Function], Recurrence]  # It takes α and N to carry, first and last.

    def check(self, evidence: list[Quotient]) -> None:
        multiplier = only(evidence)
        for terms in (multiplier.numerator, multiplier.denominator):
            require(len(terms) <= MAX_TERMS, f"the multiplier has more than {MAX_TERMS} terms")
            for coefficient, powers in terms:
                small = abs(coefficient) <= MAX_COEFFICIENT and all(0 < p <= MAX_DEGREE for p in powers.values())
                require(small and powers.keys() <= {"N", "alpha", "t"}, "the multiplier has a term past the limits")

        def R(alpha: Function, N: Function, t: Function) -> Function:
            point, domain = {"alpha": alpha, "N": N, "t": t}, alpha.domain
            return domain.evaluate(multiplier.numerator, point) / domain.evaluate(multiplier.denominator, point)

        plain = Domain("N alpha t")
        check_form("the multiplier", R(**plain.variables()), multiplier, plain)

        domain = Domain(positive="alpha", nonnegative="i j")
        alpha, i, j = domain.variables().values()  # A domain keeps its variables in alphabetical order.
        t, N = 1 + i, 1 + i + j  # As i and j range from 0, this is every 1 ≤ t ≤ N.
        carry, first, last = self.recurrence(alpha, N)
        onwards = self.along(alpha, N + 1, t)
        # Both sides of the equation are divided by A(N+1,t).
        summand = 1 - carry * onwards / self.diagonal(alpha, N, t)
        difference = R(alpha, N, t + 1) * onwards - R(alpha, N, t)
        check_relation("the summand less Γ(t+1) − Γ(t)", summand - difference, "= 0", domain)
        check_relation("the error in the boundary term at t = 1", first + R(alpha, N, domain.lift(1)), "= 0", domain)
        check_relation("the error in the boundary term at t = N+1", 1 + R(alpha, N, N + 1) - last, "= 0", domain)
