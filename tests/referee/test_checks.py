"""Every check that the report runs can fail: break one thing that it relies on, and it objects."""

import inspect
from dataclasses import replace

import pytest
from flint import arb

from exactcheck.referee import greedy_checks as greedy
from exactcheck.referee import limit_checks as limits
from exactcheck.referee import market_checks as markets
from exactcheck.referee import rounding_checks as rounding
from exactcheck.referee.check import Check, Disagreement
from exactcheck.referee.listed_checks import CHECKS, LISTED
from exactcheck.referee.notes import read_notes
from exactcheck.trade.arithmetic import Enclosure, Rational


def doubled(original):
    return lambda *arguments: 2 * original(*arguments)


def plus_one(original):
    return lambda *arguments: original(*arguments) + 1


def other_beta(original):
    return lambda *arguments, **options: original(*arguments, **options | {"beta": "1/3"})


def reversed_order(original):
    return lambda state, other: original(other, state) if state.ratios != other.ratios else original(state, other)


def changed_solution(**changes):
    return lambda original: lambda *priors: replace(original(*priors), **changes)


def certain_trade(original):
    def solution(*priors):
        market = original(*priors)
        return replace(market, sellers=[replace(offer, trade=Rational(1)) for offer in market.sellers])

    return solution


def not_ironed(_):
    return lambda alpha, f: sorted((1 + alpha) * s + alpha * sum(f[:s]) / f[s] for s in range(len(f)))


def mirrored_virtual_value(family):
    return type("Family", (family,), {"virtual": lambda self, b: b + self.tail(b) / self.density(b)})


def without_interior(budgets):
    def three_terms(family):
        general, terms = budgets(family)
        return general, terms[:3]

    return three_terms


def without_sellers_rent(_):
    def budget(seller, buyer, x_S, x_B):
        paid = sum(mass * (b * x_B[b] - sum(x_B[:b])) for b, mass in enumerate(buyer))
        return paid - sum(mass * s * x_S[s] for s, mass in enumerate(seller))

    return budget


def limits_swapped(tight):
    """A c that is small for its α gives the first order's limit."""
    return lambda alpha, c: tight(99, c)


BREAKS = [
    (greedy.algorithms_agree, "run", other_beta),
    (greedy.normalised_discriminant, "H_hat", doubled),
    (greedy.state_is_sufficient, "run", other_beta),
    (greedy.order_is_preserved, "is_dominated", reversed_order),
    (greedy.stationary_recursion, "G", doubled),
    (greedy.limit_is_approached, "G", doubled),
    (greedy.expansions, "G", doubled),
    (greedy.undominated_states, "is_dominated", reversed_order),
    (markets.program_gives_second_best, "solution", changed_solution(second_best=Rational(0))),
    (markets.extension_is_feasible, "solution", certain_trade),
    (markets.duality, "solution", changed_solution(multiplier=Rational(50))),
    (markets.shift_loses_nothing, "first_best", plus_one),
    (markets.pointwise_suffices, "best_lagrangian", plus_one),
    (markets.repaired_ironing_loses_little, "repaired_ironing", lambda _: lambda alpha, f: [Rational(1)]),
    (markets.buyerwise_decomposition, "H", doubled),
    (markets.each_buyer_value_decides, "H", plus_one),
    (markets.ironing_is_the_envelope, "ironed_phi", not_ironed),
    (markets.greedy_is_maximin, "run", other_beta),
    (markets.half_is_guaranteed, "solution", changed_solution(second_best=Rational(0))),
    (markets.program_gives_second_best, "general_budget", without_sellers_rent),
    (markets.program_gives_second_best, "general_budget", doubled),
    (limits.endpoint_budget, "Family", mirrored_virtual_value),
    (limits.endpoint_budget, "budgets", without_interior),
    (limits.other_order_gives_one, "tight", limits_swapped),
    (limits.other_order_gives_one, "integral", doubled),
    (limits.other_order_gives_one, "closed_forms", lambda forms: lambda _, c, bits: forms(arb(10) ** 10, c, bits)),
    (limits.ratio_approaches_half, "frontier", lambda _: lambda alpha: Enclosure(Rational(1, 2), Rational(1, 2))),
    (rounding.closed_forms_are_enclosed, "closed_forms", lambda forms: lambda *given: [2 * x for x in forms(*given)]),
    (limits.appendix_c_is_rescaled, "PARAMETERS", lambda _: [(Rational(1), Rational(1))]),
]


def test_every_check_is_listed_and_used_and_can_be_broken():
    written = {
        each for module in (greedy, limits, markets, rounding) for each in vars(module).values() if type(each) is Check
    }
    assert written == set(LISTED) == {check for check, _, _ in BREAKS}
    notes = read_notes()
    used = {name for entry in notes.entries.values() for name in entry.checks}
    used |= {example.check for each in notes.suspicions for example in each.witness + each.repair_evidence}
    assert used - {None} == set(CHECKS)


@pytest.mark.parametrize(("check", "name", "broken"), BREAKS, ids=[check.run.__name__ for check, _, _ in BREAKS])
def test_a_check_can_fail(check, name, broken, monkeypatch):
    module = inspect.getmodule(check.run)
    monkeypatch.setattr(module, name, broken(getattr(module, name)))
    with pytest.raises(Disagreement):
        check.run()
