"""False variants are rejected, and each symbolic term is the running algorithm's at concrete k."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import prod
from random import Random

import pytest

from exactcheck.api import run
from exactcheck.kernel.identities import facts, quantities
from exactcheck.kernel.identities.algebra import Domain, Function
from exactcheck.kernel.identities.lemmas import LEMMAS, ObligationRecord
from exactcheck.kernel.identities.obligations import Obligation, Quotient, Sign
from exactcheck.kernel.objections import Invalid
from exactcheck.kernel.records import read
from tests import transcription as paper
from tests.kernel.pins import claim_of, described, pin, rejected
from tests.support import ROOT, check, compact, contents

HALF = Fraction(1, 2)
ALPHAS = [Fraction(1, 2), Fraction(1), Fraction(5, 2)]


@cache
def records(lemma):
    return contents(ROOT / "certificates" / f"proof-{lemma}").records


def evidence(obligation):
    lines = (line for lemma in LEMMAS for line in records(lemma))
    return next(
        read(line, ObligationRecord).evidence for line in lines if json.loads(line)["obligation"] == obligation.name
    )


@pytest.mark.parametrize("lemma", LEMMAS)
def test_only_its_own_complete_evidence_proves_a_lemma(lemma):
    assert check("identity", {"lemma": lemma}, records(lemma))[0] == "valid"
    wrong = [records(other) for other in LEMMAS if other != lemma]
    for i, line in enumerate(records(lemma)):
        own = json.loads(line)
        true_but_other = json.loads(records("cancellation" if lemma == "residual" else "residual")[0])["evidence"]
        for substitute in ([], [compact(own | {"evidence": []})], [compact(own | {"evidence": true_but_other})]):
            wrong.append([*records(lemma)[:i], *substitute, *records(lemma)[i + 1 :]])
    for lines in wrong:
        with pytest.raises(Invalid):
            check("identity", {"lemma": lemma}, lines)


def flipped(obligation):
    return replace(obligation, value=lambda **v: 0 - obligation.value(**v))


def with_pole(obligation):
    """The same function, but for a removable pole at α = 1."""
    return replace(obligation, value=lambda **v: obligation.value(**v) * (v["alpha"] - 1) / (v["alpha"] - 1))


def negated(obligation):
    return replace(obligation, sides=lambda **v: (obligation.sides(**v)[0], 0 - obligation.sides(**v)[1]))


def with_recurrence(obligation, factors):
    return replace(
        obligation, recurrence=lambda *v: [c * f for c, f in zip(obligation.recurrence(*v), factors, strict=True)]
    )


SIGNS = [
    facts.G_RISES,
    facts.BOUND_POSITIVE,
    facts.BELOW_TWO,
    facts.FRONTIER_RISES,
    facts.LAMBDA_GROWTH,
    facts.RHO_FALLS,
    facts.Q_RISES,
    facts.SLACK_GROWS,
]
IDENTITIES = [facts.CANCELLATION, facts.Q_RECURSION, facts.EXTREMAL_D, facts.RESCALED_COST]
FALSE_VARIANTS = [
    *((flipped(sign), "do not show") for sign in SIGNS),
    *((with_pole(sign), "may vanish") for sign in SIGNS),
    *((negated(same), "difference of the sides") for same in IDENTITIES),
    (replace(facts.BELOW_TWO, value=lambda **v: (2 * facts.BELOW_TWO.value(**v) - 1) / 2), "do not show"),  # 3/2 for 2
    (replace(facts.TAIL, base=lambda alpha, k: [1, alpha / alpha * 3 / 2 - 2]), "slack at the base"),
    (replace(facts.TAIL, step=lambda **v: [facts.TAIL.step(**v)[0], v["slack"] - v["T"]]), "slack after a step"),
    (replace(facts.TAIL, relations={"T": "> 0", "slack": "> 0"}), "slack at the base"),
    (replace(facts.G_BELOW_F, domain=Domain("", "alpha f i", "mass")), "gap at the base"),  # Lemma 5.2 at α = 0
    (replace(facts.LAMBDA_GROWTH, relation="> 0"), "do not show"),
    (replace(facts.CLOSED_FORM, base=lambda **_: [1, 0]), "sum_error at the base"),
    (with_recurrence(facts.FRONTIER_SUM, (2, 1, 1)), "the summand"),
    (with_recurrence(facts.FRONTIER_SUM, (1, -1, 1)), "at t = 1"),
    (with_recurrence(facts.FRONTIER_SUM, (1, 1, 0)), r"at t = N\+1"),
]


@pytest.mark.parametrize(("variant", "why"), FALSE_VARIANTS, ids=lambda v: getattr(v, "name", ""))
def test_a_false_variant_is_rejected_before_its_evidence_matters(variant, why):
    with rejected(why):
        variant.check(evidence(variant))


def test_a_multiplier_with_a_pole_inside_the_sum_is_rejected():
    pole = {"numerator": [[1, {}]], "denominator": [[1, {"N": 1}], [-1, {"t": 1}]]}
    given = read(compact({"obligation": "", "evidence": [pole]}), ObligationRecord).evidence
    with rejected("may vanish"):
        facts.EXTREMAL_SUM.check(given)


@pytest.mark.parametrize(
    "value", [lambda p, n, r: r * r * p + 1, lambda p, n, r: n, lambda p, n, r: p / n, lambda p, n, r: p * n]
)
def test_signs_that_the_terms_do_not_show(value):
    with pytest.raises(Invalid, match=r"do not show|may vanish"):
        Sign("", "", Domain("p", "n", "r"), value).check(evidence(facts.G_RISES))


def W(alpha, b, m):
    weight = quantities.W_first(alpha, m)
    for later in range(m + 2, b + 1):
        weight = quantities.W_next_b(alpha, later, weight)
    return weight


def T_and_S(alpha, k):
    T = S = Fraction(1)
    for s in range(k):
        T = quantities.T_next(alpha, s, T)
        S = quantities.S_next(alpha, s + 1, S, T)
    return T, S


def family(alpha, N, lam):
    return [quantities.ratio(alpha, N, i, lam) for i in range(1, N)]


def A(alpha, N, t, lam):
    return W(alpha, N, t - 1) * sum(paper.masses(family(alpha, N, lam))[:t])


def U(alpha, N, lam):
    return sum(A(alpha, N, t, lam) for t in range(1, N + 1))


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("k", [1, 2, 5])
def test_the_constant_phi_terms_are_the_algorithms(alpha, k):
    N, z = k + 2, quantities.z(alpha)
    for lam, recurrence in ((z, quantities.extremal_recurrence), (Fraction(1), quantities.frontier_recurrence)):
        ratios = family(alpha, N, lam)
        assert len({quantities.phi(alpha, i, r) for i, r in enumerate(ratios, 1)}) == 1
        assert run(alpha, ratios).steps[-1].y == U(alpha, N, lam) / 2
        for t in range(1, N):
            assert quantities.A_ratio_t(alpha, N, t, lam) == A(alpha, N, t + 1, lam) / A(alpha, N, t, lam)
            assert quantities.A_ratio_N_t(alpha, N, t, lam) == A(alpha, N + 1, t + 1, lam) / A(alpha, N, t, lam)
        carry, first, last = recurrence(alpha, N)
        assert U(alpha, N + 1, lam) == carry * U(alpha, N, lam) + first * A(alpha, N + 1, 1, lam) + last * A(
            alpha, N + 1, N + 1, lam
        )
    extremal, (T, S) = run(alpha, family(alpha, N, z)), T_and_S(alpha, k)
    assert quantities.D_extremal(alpha, k, S, T) == extremal.D
    assert quantities.U_extremal(alpha, N, T_and_S(alpha, k + 1)[1]) / 2 == extremal.K


def sampled(alpha):
    random, lingering = Random(9), [Fraction(1, 20), Fraction(2), Fraction(2)]
    yield lingering, run(alpha, lingering)
    for _ in range(300):
        ratios = [Fraction(random.randint(1, 4), random.randint(1, 20))]
        for _ in range(random.randint(1, 4)):
            ratios.insert(0, (ratios[0] + 1 + 1 / alpha) * Fraction(random.randint(2, 8), 8))
        yield ratios, run(alpha, ratios)


@pytest.mark.parametrize("alpha", ALPHAS)
def test_the_linear_forms_and_the_bound_are_the_algorithms(alpha):
    met = 0
    for ratios, result in sampled(alpha):
        if result.D is not None:
            k, f = len(ratios) - 1, paper.masses(ratios)
            parts = [W(alpha, k + 2, m) * sum(f[: m + 1]) / 2 for m in range(k + 2)]
            constant = quantities.D(alpha, k, 0, 0, W(alpha, k + 1, 0) / 2)
            assert sum(parts) == result.K
            assert constant + sum(quantities.rho(alpha, k, m) * parts[m] for m in range(1, k + 2)) == result.D
            short = paper.x_of(alpha, 1, ratios[1:], k + 1)
            assert quantities.D_from_U(alpha, k, quantities.growth(ratios[0]), short, 2 * result.K) == result.D
            if result.K >= 1:
                met += 1
                assert quantities.D_extremal(alpha, k, *T_and_S(alpha, k)[::-1]) <= result.D
    assert met > 20


@pytest.mark.parametrize("alpha", ALPHAS)
def test_equations_12_and_13_and_the_residual_are_the_algorithms(alpha):
    expansions = residuals = 0
    for ratios, result in sampled(alpha):
        k, r, f = len(ratios) - 1, ratios[0], paper.masses(ratios[1:])
        long, short = ([(step.t, Fraction(step.y)) for step in steps] for steps in (result.steps, result.short_steps))
        t, y = long[-1]
        if long[k][0] == short[k - 1][0] == 0 and t >= 2:
            expansions += 1
            delta = [((1 + alpha) * (k + 1) - quantities.phi(alpha, i, ratios[i])) * f[i] for i in range(1, t)]
            candidate, product = sum(delta[:-1]) + delta[-1] * y, prod(map(quantities.growth, ratios[1:]))
            assert quantities.H_long(alpha, HALF, k, r, long[k][1], product, candidate) == 0
            x = {(0, b): p for b, (_, p) in enumerate(short[:k], 1)} | {
                (s, k + 1): 1 if s < t - 1 else y for s in range(t)
            }
            assert quantities.H_short(alpha, HALF, k, short[k - 1][1], product, candidate) == paper.H(
                alpha, HALF, f, x, k + 1
            )
        for b in range(3, k + 3):
            if long[b - 2][0] == long[b - 1][0] == 1 and short[b - 2][0] == 0:
                residuals += 1
                before, cost = (long[b - 2][1], short[b - 3][1]), sum(f[: b - 1]) / 2
                assert quantities.long_at_one(alpha, b, r, before[0], cost) == long[b - 1][1]
                running = (
                    quantities.Q(alpha, b - 1, r, *before),
                    quantities.Q(alpha, b, r, long[b - 1][1], short[b - 2][1]),
                )
                assert facts.residuals(alpha, r, quantities.R(alpha, b - 1, r), *before, cost) == running
                assert 0 < running[0] < running[1]
    assert expansions > 5
    assert residuals > 0


OBLIGATIONS = {obligation.name: obligation for lemma in LEMMAS.values() for obligation in lemma.obligations}


@pytest.mark.parametrize("lemma", LEMMAS)
def test_what_a_lemma_says(lemma):
    pin(described("identity", {"lemma": lemma}, records(lemma)))


def test_what_the_obligations_say_and_where_they_hold():
    """A narrower domain or a weaker relation would still check, and would prove less."""
    lines = []
    for name, obligation in OBLIGATIONS.items():
        lines.append(f"{name}: {obligation.says}")
        if domain := getattr(obligation, "domain", None):
            lines.append(f"    positive {domain.positive}, non-negative {domain.nonnegative}, real {domain.real}")
        if shown := getattr(obligation, "relation", None) or getattr(obligation, "relations", None):
            lines.append(f"    shows {shown}")
    pin("\n".join(lines))


KINDS = ["clear-step", "G-rises", "tail", "extremal-sum"]


@pytest.mark.parametrize("name", KINDS)
def test_spare_evidence(name):
    with rejected("number of quotients"):
        OBLIGATIONS[name].check(evidence(OBLIGATIONS[name]) * 2)


@pytest.mark.parametrize("name", KINDS)
def test_evidence_that_is_not_in_lowest_terms(name):
    *others, last = evidence(OBLIGATIONS[name])
    doubled = Quotient(*([(2 * c, powers) for c, powers in part] for part in (last.numerator, last.denominator)))
    with rejected("the evidence for"):
        OBLIGATIONS[name].check([*others, doubled])


def many(count):
    return [(1, {"N": n, "alpha": a, "t": t}) for n in range(1, 7) for a in range(1, 7) for t in (1, 2)][:count]


@pytest.mark.parametrize(
    ("allowed", "past", "why"),
    [
        (many(60), many(61), "more than 60 terms"),
        ([(10**9, {})], [(10**9 + 1, {})], "past the limits"),
        ([(-(10**9), {})], [(-(10**9) - 1, {})], "past the limits"),
        ([(1, {"N": 6, "t": 1})], [(1, {"N": 7, "t": 1})], "past the limits"),
        ([(1, {"N": 1})], [(1, {"N": 0})], "past the limits"),
        ([(1, {"N": 1, "alpha": 1, "t": 1})], [(1, {"x": 1})], "past the limits"),
    ],
)
def test_the_limits_of_a_multiplier_are_exact(allowed, past, why):
    with pytest.raises(Invalid, match=r"the evidence for|the summand"):
        facts.EXTREMAL_SUM.check([Quotient(allowed, [(1, {})])])
    with rejected(why):
        facts.EXTREMAL_SUM.check([Quotient([(1, {})], past)])


@pytest.mark.parametrize(
    ("second", "why"),
    [
        ([], "number of records"),
        (["{"], "malformed record"),
        (['{"obligation":"tail","evidence":[]}'], "the obligation is wrong"),
        (['{"obligation":"G-rises","evidence":[]}'], "obligation G-rises"),
        (["x" * 100_000], "malformed record"),
        (["x" * 100_001], "the limit is"),
    ],
)
def test_a_wrong_record(second, why):
    with rejected(why):
        check("identity", {"lemma": "lemma-5-2"}, records("lemma-5-2")[:1] + second)


def test_an_unknown_lemma():
    with rejected("unknown lemma"):
        claim_of("identity", {"lemma": "lemma-5-1"})


def test_the_base_obligation_accepts_nothing():
    with pytest.raises(NotImplementedError):
        Obligation("", "").check([])


@pytest.mark.parametrize("name", KINDS)
def test_an_obligation_cannot_be_altered(name):
    with pytest.raises(AttributeError):
        OBLIGATIONS[name].name = name


def test_a_quotient_is_kept_in_lowest_terms_with_a_positive_denominator():
    p = Domain("p").variables()["p"]
    assert str((2 * p * p) / (0 - 4 * p)) == "(-p)/(2)"
    assert str(p / -1) == "(-p)/(1)"
    assert (p / -1 * -1).satisfies("> 0")


def test_a_divisor_that_may_be_zero_is_refused_with_either_sign():
    n = Domain(nonnegative="n").variables()["n"]
    for divisor in (n, 0 - n, 0):
        with pytest.raises(Invalid, match="may vanish"):
            n / divisor


def test_terms_evaluate_to_their_polynomial():
    domain = Domain("p")
    assert str(domain.evaluate([(2, {"p": 2}), (-3, {})], domain.variables())) == "(2*p^2 - 3)/(1)"


def test_a_sign_needs_a_positive_denominator():
    domain = Domain("p", "n")
    n, p = (variable.top for variable in domain.variables().values())
    for bottom in (p - n, n):
        assert not Function(domain, domain.ring.constant(1), bottom).satisfies("> 0")


@pytest.mark.parametrize("i", [0, 3])
def test_the_inductive_steps_start_at_the_base_and_carry_an_error_forward(i):
    """With no error a step gives 0 at any index, so the evidence alone does not show which index it is."""
    alpha, N, S, T = HALF, Fraction(1 + i), Fraction(5), Fraction(7)
    (carry, first, _), corner = quantities.extremal_recurrence(alpha, N), quantities.W_next_b(alpha, N + 1, 1)
    assert facts.closed_form_step(alpha, N - 1, S, T, 1, 0) == [carry, 0]
    assert facts.closed_form_step(alpha, N - 1, S, T, 0, 1) == [first * corner, corner]
    assert facts.WEIGHT_SHIFT.step(alpha, i, 0, S, 1) == [quantities.W_next_b(alpha, i + 3, 1)]


def test_Q_rises_only_from_the_Q_that_it_assumes(monkeypatch):
    true = facts.residuals
    monkeypatch.setattr(facts, "residuals", lambda *values: [Q + 1 for Q in true(*values)])
    with rejected("the error in Q"):
        facts.Q_RISES.check(evidence(facts.Q_RISES))


def test_an_induction_cannot_leave_out_a_quantity():
    short = replace(facts.TAIL, step=lambda **v: facts.TAIL.step(**v)[:1])
    with pytest.raises(ValueError, match="shorter"):
        short.check(evidence(facts.TAIL))
