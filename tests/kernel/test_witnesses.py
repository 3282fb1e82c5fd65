"""A witness with correct records is still rejected unless it shows its finding."""

import json
from fractions import Fraction

import pytest

from exactcheck.kernel.balls import Ball, spell_cell
from exactcheck.kernel.enumerations.cases import empty_prefix, spell_exact
from exactcheck.kernel.enumerations.steps import read_ratio
from exactcheck.kernel.markets import market_witnesses
from exactcheck.kernel.markets.market import Solved
from exactcheck.kernel.objections import Invalid
from exactcheck.kernel.runs import failure, run_witnesses
from exactcheck.produce.witnesses import (
    COARSE,
    FINE,
    IRONED,
    IRREGULAR,
    MARKETS,
    RUNS,
    all_witnesses,
    market_witness,
    prior,
    run_witness,
)
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.frontier import failing_run
from tests import transcription as paper
from tests.kernel.pins import claim_of, described, pin, rejected
from tests.support import check, compact, frozen

REGULAR = ("0:1/2 1:1/2", "1:1/3 3:2/3")


def test_every_finding_has_a_witness_with_the_known_values():
    values = {name: check(*statement)[1].values for name, statement in all_witnesses().items()}
    assert set(values) == {*run_witnesses.FINDINGS, *market_witnesses.FINDINGS}
    assert values["negative-D"] == {"𝒟": "-1/100", "K": "1781/9000"}
    assert values["ironing-raises-ratio"]["SB/FB"] == "170/171"
    assert values["ironing-raises-ratio"]["ironed SB/FB"] == "20059/20170"
    assert list(values["ironed-Phi-below"].values())[2:] == ["5/2", "875/352", "9/10", "5/6"]
    assert values["sums-omit-atoms"]["true SB/FB"] == "54/55"
    assert values["coarser-grid-loses-more"]["SB on the coarser grid"] == "20/63"


@pytest.mark.parametrize(
    ("finding", "alpha", "ratios", "why"),
    [
        ("negative-D", "1", "2,1/20", "𝒟 = 1/4"),
        ("negative-D", "1", "1/10,1", "not threshold-stationary"),
        ("negative-D", "1", "6,1/4", "not regular"),
        ("negative-D", "0", "1,1", "must be positive"),
        ("no-such-finding", "1", "1", "unknown finding"),
        ("short-run-leaves-zero", "1", "2,1/20", "still at threshold 0"),
        ("short-run-leaves-zero", "1/4", "5,1/3", "outside the proposition"),
        ("short-run-not-stationary", "1/4", "5,1/3,1/3", "outside the proposition"),
        ("minimiser-outside-lemma", "1", "2,1/5", "not constant"),
        ("minimiser-outside-lemma", "1", "3,1", "K > 1"),
        ("minimiser-outside-lemma", "1", "41/20,1/20", "t < 2"),
        ("changed-sequence-irregular", "1", "1,1/4", "is regular"),
        ("changed-sequence-irregular", "1", "1,1", "turning point"),
        ("changed-sequence-irregular", "1/10", "3,275/459,inf", "no last ratio"),
        ("incomparable-at-one", "1", "1,1", "not at threshold 1"),
        ("undominated-at-zero", "1", "1", "does not rule out"),
        ("undominated-at-zero", "1", "2,2", "not of the form"),
        ("G-not-strict", "1", "inf", "G_2 > G_1"),
        ("G-not-strict", "0", "inf,inf", "more than one ratio"),
        ("short-run-leaves-zero", "1", "11/5,1/5", "outside the proposition"),
        ("minimiser-outside-lemma", "1", "3,1,1", "not constant"),
        ("changed-sequence-irregular", "1/4", "5,1/3", "turning point"),
        ("changed-sequence-irregular", "1", "1/10,1", "turning point"),
        ("incomparable-at-one", "1/4", "1/20,1/20", "not at threshold 1"),
        ("incomparable-at-one", "1", "1/20", "not at threshold 1"),
        ("incomparable-at-one", "1/4", "1/4,1/3", "are comparable"),
        ("undominated-at-zero", "1", "1/20", "not of the form"),
    ],
)
def test_sequences_that_do_not_show_the_finding(finding, alpha, ratios, why):
    with rejected(why):
        check(*run_witness(finding, alpha, ratios))


@pytest.mark.parametrize(
    ("finding", "parameter", "markets", "why"),
    [
        ("ironing-raises-ratio", "1", [REGULAR, REGULAR], "unchanged"),
        ("ironing-raises-ratio", "2", [IRREGULAR, IRONED], "not the first's ironed"),
        ("ironing-raises-ratio", "1", [IRREGULAR, (IRONED[0], "3:1")], "different buyers"),
        ("ironing-raises-ratio", "1", [(IRREGULAR[0], "3:1"), (IRONED[0], "3:1")], "does not raise"),
        ("ironing-raises-ratio", "1", [IRREGULAR], "number of markets"),
        ("ironed-Phi-below", "1", [REGULAR] * 2, "nowhere below"),
        ("ironed-Phi-below", "1", [("0:1/2 2:1/2", "3:1")] * 2, "not 0, 1, 2"),
        ("ironed-Phi-below", "0", [IRREGULAR, IRONED], "must be positive"),
        ("coarser-grid-loses-more", "1/8", [COARSE, COARSE], "at most one step"),
        ("coarser-grid-loses-more", "1/8", [FINE, FINE], "not the first on the coarser"),
        ("coarser-grid-loses-more", "1/4", [FINE, COARSE], "not on the grid"),
        ("coarser-grid-loses-more", "1/3", [FINE, COARSE], "power of 1/2"),
        ("coarser-grid-loses-more", "1/2", [("0:1", "1:1")] * 2, "leave out an atom"),
        ("sums-omit-atoms", "1/4", [("1/4:1", "1/2:1")], "is 1 too"),
        ("sums-omit-atoms", "1/8", [COARSE], "no posted price"),
        ("trade-above-diagonal", "1", [("0:1", "0:1")], "agree"),
        ("trade-above-diagonal", "1", [("0:1", "1/2:1")], "not on the grid"),
        ("trade-above-diagonal", "1", [("0:1", "21:1")], "not on the grid"),
        ("trade-above-diagonal", "1", [("-1:1", "1:1")], "not on the grid"),
        ("ironed-Phi-below", "1", [(IRREGULAR[0], "21:1"), (IRONED[0], "21:1")], "not on the grid"),
        ("ironed-Phi-below", "2", [IRREGULAR, IRONED], "not the first's ironed"),
        ("coarser-grid-loses-more", "1/2", [("0:1", "1/2:1")] * 2, "leave out an atom"),
        ("coarser-grid-loses-more", "1/2", [("1/2:1", "1:1")] * 2, "leave out an atom"),
        ("coarser-grid-loses-more", "1/2", [("1:1", "0:1")] * 2, "at most one step"),
        ("sums-omit-atoms", "3/4", [("0:1", "3/4:1")], "power of 1/2"),
        ("sums-omit-atoms", "1/2", [("1/2:1", "3/2:1")], "not on the grid"),
        ("sums-omit-atoms", "1/2", [("1/2:1", "1/2:1")], "no posted price"),
        ("sums-omit-atoms", "1/2", [("0:1", "1/2:1")], "no posted price"),
        ("sums-omit-atoms", "1/4", [("1/4:1/2 1/2:1/2", "1/2:1/2 3/4:1/2")], "is 1 too"),
    ],
)
def test_markets_that_do_not_show_the_finding(finding, parameter, markets, why):
    with rejected(why):
        check(*market_witness(finding, parameter, markets))


def test_a_run_that_does_not_fail_is_no_failing_run():
    with rejected("does not fail"):
        check(*failing_run(Rational(1), Rational(3, 4), 23))


def test_a_run_that_fails_earlier_than_claimed():
    kind, claim, records = failing_run(Rational(1), Rational(1), 60)
    assert len(records) < 60
    with rejected("before the claimed step"):
        check(kind, claim, records + [""] * (60 - len(records)))


@pytest.mark.parametrize("change", [{"alpha": "0"}, {"beta": "0"}, {"beta": "2"}, {"length": 0}, {"length": 2**63}])
def test_failing_run_claims_out_of_range(change):
    with rejected(r"needs α > 0|length must be"):
        check("failing-run", frozen("failing-run").claim | change, [])


def example(finding):
    return run_witness(finding, *RUNS[finding]) if finding in RUNS else market_witness(finding, *MARKETS[finding])


@pytest.mark.parametrize("finding", [*RUNS, *MARKETS])
def test_what_a_witness_says(finding):
    pin(described(*example(finding)))


@pytest.mark.parametrize("finding", ["negative-D", "ironing-raises-ratio"])
@pytest.mark.parametrize(("index", "why"), [(-1, "closing record"), (-2, "malformed record")])
def test_a_wrong_record_of_a_witness(finding, index, why):
    kind, claim, records = example(finding)
    records[index] = "{}" if index == -1 else "{"
    with rejected(why):
        check(kind, claim, records)


@pytest.mark.parametrize("name", ["run-witness", "market-witness", "failing-run"])
def test_a_spare_record(name):
    given = frozen(name)
    with rejected("number of records"):
        check(name, given.claim, given.records + given.records[-1:])


@pytest.mark.parametrize("name", ["failing-run", "failing-run-balls"])
def test_a_wrong_step_of_a_failing_run(name):
    given = frozen(name)
    first, second, *rest = given.records
    with rejected("x is wrong"):
        check(given.kind, given.claim, [first, compact(json.loads(second) | {"x": "1"}), *rest])


def sequence(ratios="1", alpha="1", finding="negative-D"):
    return "run-witness", {"finding": finding, "alpha": alpha, "ratios": list(ratios)}


def family(alpha="1", length=1):
    return "failing-run", {"alpha": alpha, "beta": "1", "length": length, "arithmetic": "exact"}


def sized(make, characters):
    return make(alpha="1" * (characters + 1 - len(compact(make()[1]))))


def one_market(sellers=1, finding="sums-omit-atoms"):
    summary = {"sellers": sellers, "buyers": 1, "priors_sha256": "", "first_best": "1", "second_best": "1"}
    return "market-witness", {"finding": finding, "parameter": "1", "markets": [summary]}


@pytest.mark.parametrize(
    ("allowed", "past", "why"),
    [
        (sequence("1"), sequence(""), "1 to 50 ratios"),
        (sequence("1" * 50), sequence("1" * 51), "1 to 50 ratios"),
        (sequence(["inf"]), sequence(["pi"]), "not a rational"),
        (sequence("1", "0", "G-not-strict"), sequence("1", "-1", "G-not-strict"), "must be positive"),
        (sequence("311"), sequence("411"), "not regular"),
        (sized(sequence, 2000), sized(sequence, 2001), "longer than"),
        (sized(family, 2000), sized(family, 2001), "longer than"),
        (family("1/2", 500_000), family("1/2", 500_001), "length must be"),
        (one_market(37), one_market(38), "at most 40 records"),
        (one_market(), one_market(finding="negative-D"), "unknown finding"),
    ],
)
def test_the_limits_of_a_claim_are_exact(allowed, past, why):
    claim_of(*allowed)
    with rejected(why):
        claim_of(*past)


@pytest.mark.parametrize(("characters", "why"), [(20_000, "malformed record"), (20_001, "at most 20,000")])
def test_the_limit_on_the_records_of_a_market_witness_is_exact(characters, why):
    with rejected(why):
        check(*one_market(), ["x" * characters, "", "", ""])


def test_a_run_fails_only_where_x_passes_one():
    alpha, n = Rational(1, 2), 10
    ratios = [Fraction(3 * (n - i)) for i in range(n)]
    before_last, last = (1 / Rational(paper.x_of(Fraction(1, 2), 1, ratios, b)) for b in (n, n + 1))
    assert check(*failing_run(alpha, before_last, n))[0] == "valid"
    with pytest.raises(Invalid, match="does not fail"):
        check(*failing_run(alpha, last, n))
    kind, claim, records = failing_run(alpha, before_last + Rational(1, 10**9), n)
    with rejected("before the claimed step"):
        check(kind, claim, [*records, ""])


def test_a_run_in_balls_keeps_no_growing_rational(monkeypatch):
    given, spelled = frozen("failing-run-balls"), set()
    monkeypatch.setattr(failure, "spell_cell", lambda x: spelled.add(type(x)) or spell_cell(x))
    check(given.kind, given.claim, given.records)
    assert spelled == {Ball}


def walk(prefix, names):
    """The records of a sequence, and its trace but for the thresholds before the last step."""
    ratios, lines = [read_ratio(name, prefix.alpha) for name in names], []
    for ratio in ratios:
        line, _, long, short = prefix.case(ratio, spell_exact)
        trace = run_witnesses.Trace(prefix.alpha, ratios, prefix, long, short, 0, 0)
        prefix = prefix.extend(ratio, long, short)
        lines.append(line)
    return lines, trace


def traced(alpha, ratios):
    return walk(empty_prefix(Rational(alpha), Rational(1, 2)), ratios.split(","))[1]


@pytest.mark.parametrize("which", ["long", "short"])
def test_a_witness_needs_both_runs(monkeypatch, which):
    """No run fails at β = 1/2, so one is made to."""
    start = empty_prefix(Rational(1), Rational(1, 2))._replace(**{which: None})
    monkeypatch.setattr(run_witnesses, "empty_prefix", lambda *_: start)
    with rejected("a run fails"):
        check(*sequence("11"), [*walk(start, "11")[0], ""])


def test_D_and_K_are_the_papers():
    expected = paper.D_and_K(Fraction(2), Fraction(1, 2), paper.fractions("3,2,1"))
    assert run_witnesses.D_and_K(traced(2, "3,2,1")) == expected


@pytest.mark.parametrize(("D", "K"), [(0, 0), (-1, 1)])
def test_negative_D_needs_both_strict_inequalities(monkeypatch, D, K):
    monkeypatch.setattr(run_witnesses, "D_and_K", lambda _: (D, K))
    with rejected("and K = "):
        run_witnesses.negative_D(None)


def test_a_minimiser_with_K_exactly_one_shows_nothing(monkeypatch):
    monkeypatch.setattr(run_witnesses, "D_and_K", lambda _: (0, 1))
    with rejected("K > 1"):
        check(*example("minimiser-outside-lemma"))


def test_the_changed_ratio_makes_x_one_and_must_break_regularity_strictly():
    trace = traced(2, "3,2,1")
    trace = trace._replace(long=("clear", 1, *trace.long[2:]))
    (changed,) = run_witnesses.changed_sequence_irregular(trace).values()
    assert paper.x_of(Fraction(2), Fraction(1, 2), [Fraction(2), Fraction(changed)], 3) == 1
    just_regular = read_ratio(str(changed + Rational(3, 2)), trace.alpha)
    with rejected("is regular"):
        run_witnesses.changed_sequence_irregular(trace._replace(ratios=[just_regular, trace.ratios[-1]]))


def test_an_infinite_ratio_is_undominated_at_zero():
    assert check(*run_witness("undominated-at-zero", "1", "inf"))[1].values == {"output": "(5/16; 0, inf)"}


def solved(seller, buyer, first_best=1, second_best=0):
    return Solved(prior(seller), prior(buyer), Rational(first_best), Rational(second_best))


def test_the_envelope_pools_an_interval_away_from_the_origin():
    q, Phi, envelope = market_witnesses.curves(prior("0:1/10 1:3/5 2:1/10 3:1/5"), Rational(1))
    assert market_witnesses.slopes(q, Phi) == [0, Rational(13, 6), 11, 10]
    assert market_witnesses.slopes(q, envelope) == [0, Rational(13, 6), Rational(31, 3), Rational(31, 3)]


def test_the_first_value_at_which_Phi_is_lower_is_shown():
    masses = [Rational(1)]
    for s, phi in enumerate([Rational(25, 3), Rational(25, 3), 16], 1):  # φ = 0, 9, 8, 16, ironed
        masses.append(sum(masses) / (phi - 2 * s))
    ironed = " ".join(f"{s}:{mass / sum(masses)}" for s, mass in enumerate(masses))
    pin(described(*market_witness("ironed-Phi-below", "1", [("0:7/11 1:1/11 2:2/11 3:1/11", "3:1"), (ironed, "3:1")])))


def test_pooling_adds_the_masses_of_a_cell():
    fine = prior("1/8:1/2 1/4:1/4 3/8:1/4")
    assert market_witnesses.pooled(fine, Rational(1, 4), True) == prior("1/4:3/4 1/2:1/4")
    assert market_witnesses.pooled(fine, Rational(1, 4), False) == prior("0:1/2 1/4:1/2")


def test_a_loss_of_exactly_one_step_shows_nothing():
    fine, coarse = (solved("1/4:1", "3/4:1", second_best=gains) for gains in ("1/2", "1/4"))
    with rejected("at most one step"):
        market_witnesses.coarser_grid_loses_more(Rational(1, 4), fine, coarse)


def test_both_sides_of_equation_3():
    """The gains and the first best are 35/12, and W = 4."""
    values = check(*market_witness("trade-above-diagonal", "3", [("0:1/4 1:3/4", "3:1/3 4:2/3")]))[1].values
    assert (values["left side"], values["right side"]) == ("-253/24", "-31/24")


def test_no_turning_point_if_the_short_run_has_moved():
    trace = traced(2, "3,2,1")
    moved = ("clear", 1, *trace.long[2:])
    with rejected("turning point"):
        run_witnesses.changed_sequence_irregular(trace._replace(long=moved, short=moved))
