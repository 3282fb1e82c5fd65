from fractions import Fraction
from itertools import product
from random import Random

import pytest
from scipy.optimize import linprog

from exactcheck.api import InputError, run, solve
from tests import transcription as paper
from tests.support import KNOWN


@pytest.mark.parametrize("case", KNOWN["markets"])
def test_known_markets(case):
    market = solve(case["seller"], case["buyer"])
    assert (str(market.first_best), str(market.second_best)) == (case["first_best"], case["second_best"])


def test_uniform_priors_approach_myerson_and_satterthwaite():
    grid = {Fraction(2 * i + 1, 800): 1 for i in range(400)}
    market = solve(grid, grid)
    assert (round(float(market.first_best), 6), round(float(market.second_best), 6)) == (0.166666, 0.140974)


def random_prior(random):
    weights = {value: random.choice((1, 1, 2, 5, 30)) for value in random.sample(range(-2, 12), random.randint(1, 6))}
    return {value: Fraction(weight, sum(weights.values())) for value, weight in weights.items()}


def full_program(seller, buyer):
    """Trade probabilities and one transfer for each profile, with every incentive and participation constraint."""
    cells = list(product(seller, buyer))

    def utility(side, true, report):
        sign, other = (1, seller) if side else (-1, buyer)
        weights = [float(other[cell[1 - side]]) * sign * (cell[side] == report) for cell in cells]
        return [weight * true for weight in weights] + [-weight for weight in weights]

    rows = []
    for side, prior in enumerate((seller, buyer)):
        for true in prior:
            truth = utility(side, true, true)
            rows.append([-value for value in truth])
            rows += [[a - b for a, b in zip(utility(side, true, lie), truth, strict=True)] for lie in prior]
    cost = [-float(seller[s] * buyer[b] * (b - s)) for s, b in cells] + [0] * len(cells)
    return -linprog(cost, rows, [0] * len(rows), bounds=[(0, 1)] * len(cells) + [(None, None)] * len(cells)).fun


def test_agrees_with_an_outside_solver_and_with_the_definitions():
    random, binding, ironed = Random(5), 0, 0
    for _ in range(300):
        seller, buyer = random_prior(random), random_prior(random)
        market = solve(seller, buyer)
        assert float(market.second_best) == pytest.approx(full_program(seller, buyer), abs=1e-7)
        binding += market.multiplier > 0
        ironed += len({offer.ironed for offer in market.sellers}) < len(seller)

        x, pay = {}, {}
        for (i, s), b in product(enumerate(market.sellers), market.buyers):
            x[s, b] = 1 if i < b.sure else market.tie if i < b.tied else 0
            pay[s, b] = s.payment + b.payment - market.mean_payment
        for true in market.sellers:
            gets = {r: sum(b.mass * (pay[r, b] - true.value * x[r, b]) for b in market.buyers) for r in market.sellers}
            assert gets[true] == max(gets.values()) >= 0
        for true in market.buyers:
            gets = {r: sum(s.mass * (true.value * x[s, r] - pay[s, r]) for s in market.sellers) for r in market.buyers}
            assert gets[true] == max(gets.values()) >= 0
        assert sum(s.mass * b.mass * (b.value - s.value) * trade for (s, b), trade in x.items()) == market.second_best
    assert binding > 30
    assert ironed > 10


def test_no_gains_is_an_ordinary_answer():
    market = solve({2: 1}, {1: 1, 2: 1})
    assert (market.first_best, market.second_best, market.ratio) == (0, 0, None)


def test_ten_thousand_types_a_side(tmp_path, cli):
    random = Random(6)
    priors = [{Fraction(v, 100): random.randint(1, 99) for v in random.sample(range(10**6), 10_000)} for _ in "sb"]
    market = solve(*priors, out=tmp_path / "c")
    assert Fraction(1, 2) < market.ratio < 1
    assert cli("verify", tmp_path / "c", "--json").json["cases"] == 20_001


def test_a_market_past_the_size_limit_is_refused():
    with pytest.raises(InputError, match="size limit"):
        solve({Fraction(1, n): 1 for n in range(1, 20_000)}, {1: 1})


def greedy_rule(alpha, beta, ratios):
    result = run(alpha, ratios, beta=beta)
    return result, {
        (s, step.b): Fraction(1 if s < step.t else step.y) for step in result.steps for s in range(step.t + 1)
    }


def test_the_greedy_rule_satisfies_equation_3_against_random_buyers():
    random, tried = Random(7), 0
    while tried < 60:
        alpha, beta = Fraction(random.randint(1, 6), 2), Fraction(1, 2)
        ratios = [Fraction(random.randint(1, 12), 4) for _ in range(5)]
        if paper.is_regular(alpha, ratios):
            tried += 1
            f, x = paper.masses(ratios), greedy_rule(alpha, beta, ratios)[1]
            g = [Fraction(random.randint(0, 9)) for _ in range(7)]
            gains = sum(p * f[s] * g[b] * (b - s) for (s, b), p in x.items())
            budget = gains - sum(p * (f[s] * sum(g[b + 1 :]) + g[b] * sum(f[:s])) for (s, b), p in x.items())
            first_best = sum(f[s] * g[b] * (b - s) for b in range(7) for s in range(b))
            assert (
                gains + alpha * budget - beta * first_best
                == sum(g[b] * paper.H(alpha, beta, f, x, b) for b in range(7))
                >= 0
            )


def maximin_is_feasible(alpha, beta, ratios):
    f = paper.masses(ratios)
    cells = [(s, b) for b in range(1, len(f) + 1) for s in range(b)]
    rows, bounds = [], []
    for b in range(1, len(f) + 1):
        constant = paper.H(alpha, beta, f, {}, b)
        rate = {s: (1 + alpha) * (b - s) * f[s] - alpha * sum(f[:s]) for s in range(b)}
        rows.append([-float(rate[s] if at == b else -alpha * f[s] * (at < b)) for s, at in cells])
        bounds.append(float(constant))
    for s, b in cells:
        for above in {(s - 1, b), (s, b + 1)} & set(cells):
            rows.append([(cell == (s, b)) - (cell == above) for cell in cells])
            bounds.append(0)
    return linprog([0] * len(cells), rows, bounds, bounds=(0, 1)).status == 0


@pytest.mark.parametrize("beta", ["1/2", "5/8", "3/4", "9/10", "1"])  # β*(1) = 2/π lies between 5/8 and 3/4
def test_greedy_fails_exactly_when_the_maximin_program_is_infeasible(beta):
    random, outcomes = Random(8), set()
    sequences = [[Fraction(2 * (n - i)) for i in range(n)] for n in (3, 8, 23, 24)]
    sequences += [[Fraction(random.randint(1, 16), 4) for _ in range(4)] for _ in range(40)]
    for ratios in (ratios for ratios in sequences if paper.is_regular(1, ratios)):
        succeeds = run(1, ratios, beta=beta).verdict == "ok"
        assert succeeds == maximin_is_feasible(Fraction(1), Fraction(beta), ratios)
        outcomes.add(succeeds)
    assert outcomes == ({True} if Fraction(beta) < Fraction(7, 11) else {True, False})
