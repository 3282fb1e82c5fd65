import json
from fractions import Fraction
from itertools import product

import pytest
from flint import arb, ctx, fmpq, fmpq_poly

from exactcheck.api import prove, run
from exactcheck.kernel.covers import cover
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.trade.arithmetic import Rational
from tests import transcription as paper
from tests.kernel.pins import claim_of, rejected
from tests.support import check, compact, frozen


@pytest.mark.parametrize("k", [1, 2, 4])
def test_the_kernels_forms_are_the_papers_D_and_K(k):
    alpha, ratios = Fraction(3, 2), [Fraction(i + 2, 3) for i in range(k + 1)]
    F = [sum(paper.masses(ratios)[: m + 1]) for m in range(k + 2)]
    value = {
        reason: sum(Fraction(str(coefficient(fmpq(2, 5)))) * mass for coefficient, mass in zip(form, F, strict=False))
        for reason, form in cover.forms(k).items()
    }
    assert (value["D>0"], 1 - value["K<1"]) == paper.D_and_K(alpha, Fraction(1, 2), ratios)


def test_without_the_hypothesis_the_search_finds_a_counterexample(cli):
    found = prove(cover=1, assume_K=False).counterexample
    result = run(found.alpha, found.ratios)
    assert result.D == found.D < 0
    assert result.K == found.K < 1
    assert cli("prove", "--cover", "2", "--without-hypothesis").code == 5


@pytest.mark.parametrize(("reason", "key"), [("irregular", "irregular"), ("K<1", "small_K"), ("D>0", "positive_D")])
def test_no_single_reason_settles_the_whole_space(reason, key):
    claim = frozen("region-cover").claim | {"irregular": 0, "small_K": 0, "positive_D": 0, key: 1}
    with pytest.raises((Invalid, Undecided)):
        check("region-cover", claim, [compact({"box": "1/5..4/5,0..1,0..1", "step": reason})])


def test_a_false_leaf_is_rejected_even_with_matching_counts():
    original, forged = frozen("region-cover"), 0
    for i, node in enumerate(map(json.loads, original.records)):
        if node["step"] == "D>0" and node["box"].split(",")[1].startswith("0.."):  # K is unbounded as r_1 → 0
            claim = original.claim | {
                "small_K": original.claim["small_K"] + 1,
                "positive_D": original.claim["positive_D"] - 1,
            }
            with pytest.raises(Invalid, match="the leaf says K<1"):
                check(
                    "region-cover",
                    claim,
                    [*original.records[:i], compact(node | {"step": "K<1"}), *original.records[i + 1 :]],
                )
            forged += 1
    assert forged


def test_a_tree_with_an_open_box_is_rejected():
    original = frozen("region-cover")
    with rejected("do not cover"):
        check("region-cover", original.claim, original.records[:-1])


def test_a_leaf_that_the_balls_cannot_settle_is_undecided():
    touches_the_boundary = box("1/2", "3/4..1", "0..1/2")
    with pytest.raises(Undecided):
        cover.check_leaf("irregular", touches_the_boundary, 0)


def test_a_search_past_its_budget_is_incomplete(cli, monkeypatch):
    monkeypatch.setattr("exactcheck.trade.covers.MAX_BOXES", 10)
    assert cli("prove", "--cover", "2").code == 3


def region(k=1, low="1", high="1", irregular=0, small_K=0, positive_D=1):
    return {"k": k, "alpha_from": low, "alpha_to": high} | {
        "irregular": irregular,
        "small_K": small_K,
        "positive_D": positive_D,
    }


def box(*intervals):
    return tuple(cover.Interval(Rational(text.split("..")[0]), Rational(text.split("..")[-1])) for text in intervals)


def sized(characters):
    return region(high="1" * (characters + 1 - len(compact(region()))))


@pytest.mark.parametrize(
    ("allowed", "past", "why"),
    [
        (region(k=1), region(k=0), "k must be"),
        (region(k=8), region(k=9), "k must be"),
        (region(low="1/9"), region(low="0"), "interval of positive"),
        (region(), region(low="2"), "interval of positive"),
        (region(), region(positive_D=0), "leaves"),
        (region(), region(irregular=-1, positive_D=2), "leaves"),
        (region(small_K=249_999), region(small_K=250_000), "leaves"),
        (sized(400), sized(401), "longer than"),
    ],
)
def test_the_limits_of_a_claim_are_exact(allowed, past, why):
    claim_of("region-cover", allowed)
    with rejected(why):
        claim_of("region-cover", past)


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"step": -1}, "no coordinate"),
        ({"step": 3}, "no coordinate"),
        ({"step": "true"}, "malformed record"),
        ({"box": "0..1"}, "the box is wrong"),
    ],
)
def test_a_wrong_node(change, why):
    given = frozen("region-cover")
    with rejected(why):
        check(given.kind, given.claim, [given.records[0], compact(json.loads(given.records[1]) | change)])


def test_a_record_after_the_last_leaf():
    given = frozen("region-cover")
    with rejected("already complete"):
        check(given.kind, given.claim, given.records + given.records[-1:])


def test_leaves_that_are_miscounted():
    given = frozen("region-cover")
    with rejected("number of leaves"):
        check(given.kind, given.claim | {"small_K": 0}, given.records)


def test_the_deepest_tree():
    nodes = [compact({"box": f"1/2..1/2,0..{Fraction(1, 2**n)},0..1", "step": 1}) for n in range(201)]
    with rejected("deeper than"):  # at record 200
        check("region-cover", region(), nodes)


def test_the_limit_on_intervals_of_z_is_exact(monkeypatch):
    given = frozen("region-cover")
    used = {node["box"].split(",")[0] for node in map(json.loads, given.records) if isinstance(node["step"], str)}
    monkeypatch.setattr(cover, "MAX_Z_INTERVALS", len(used))
    assert check(given.kind, given.claim, given.records)[0] == "valid"
    monkeypatch.setattr(cover, "MAX_Z_INTERVALS", len(used) - 1)
    with rejected("too many intervals"):
        check(given.kind, given.claim, given.records)


def test_spare_bisections_are_limited_over_all_leaves(monkeypatch):
    given = frozen("region-cover")
    monkeypatch.setattr(cover, "check_leaf", lambda *_: 1)
    leaves = (len(given.records) + 1) // 2
    monkeypatch.setattr(cover, "SPARE_TOTAL", leaves)
    assert check(given.kind, given.claim, given.records)[0] == "valid"
    monkeypatch.setattr(cover, "SPARE_TOTAL", leaves - 1)
    with rejected("further bisections", Undecided):
        check(given.kind, given.claim, given.records)


def test_spare_bisections_take_the_coordinates_in_turn_and_check_both_halves(monkeypatch):
    settled = []

    def once_small(reason, part):
        volume = (part[0][1] - part[0][0]) * (part[1][1] - part[1][0]) * (part[2][1] - part[2][0])
        if volume == Rational(1, 4):
            settled.append(part)
        return reason == "K<1" and volume <= Rational(1, 4)

    monkeypatch.setattr(cover, "is_certain", once_small)
    monkeypatch.setattr(cover, "holds_at", lambda *_: True)
    assert cover.check_leaf("K<1", box("0..1", "0..1", "0..1"), 6, spare=2) == 3
    assert settled == [box("0..1", first, second) for second in ("0..1/2", "1/2..1") for first in ("0..1/2", "1/2..1")]
    with rejected("whole leaf", Undecided):
        cover.check_leaf("K<1", box("0..1", "0..1", "0..1"), 6, spare=1)


def test_a_false_leaf_is_named_with_a_point():
    with rejected("the leaf says"):
        check("region-cover", region(), [compact({"box": "1/2..1/2,0..1,0..1", "step": "irregular"})])


def test_a_leaf_that_is_false_away_from_its_centre():
    with rejected("the leaf says"):
        cover.check_leaf("irregular", box("1/2", "5/8..1", "0..1/2"), 6)


def beside_the_root_of_D(bits):
    """At k = 1 and α = 9, the two multiples of 2^-bits in w_1 between which 𝒟 changes its sign."""
    low, high = Fraction(0), Fraction(1)
    for _ in range(bits):
        w = (low + high) / 2
        D, _ = paper.D_and_K(Fraction(9), Fraction(1, 2), [w / (1 - w), Fraction(1)])
        low, high = (w, high) if D > 0 else (low, w)
    return low, high


def test_a_true_leaf_that_is_too_close_to_call_is_undecided():
    true, _ = beside_the_root_of_D(150)
    with rejected("later records", Undecided), ctx.workprec(128):
        cover.check_leaf("D>0", box("1/10", f"{true - Fraction(1, 2**150)}..{true}", "0..1"), 0)


def test_a_false_leaf_is_invalid_however_close():
    _, false = beside_the_root_of_D(150)
    with pytest.raises(Invalid, match="is false at"), ctx.workprec(128):
        cover.check_leaf("D>0", box("1/10", str(false), "0..1"), 0)


def test_no_ball_outlives_its_precision():
    given = frozen("region-cover")

    def with_another_thread_meddling():
        for line in given.records:
            ctx.prec = 2
            yield line

    with pytest.raises(Undecided):
        check(given.kind, given.claim, with_another_thread_meddling())
    assert cover.ball.cache_info().currsize == cover.coefficient_balls.cache_info().currsize == 0
    assert check(given.kind, given.claim, given.records)[0] == "valid"


def test_irregular_means_irregular_at_every_corner():
    ends = [Rational(n, 4) for n in range(4)]
    intervals = [cover.Interval(low, high) for low in ends for high in ends if low <= high]
    for z in box("1/4..1/2", "1/2..3/4"):
        for first in intervals:
            for second in intervals:
                gaps = [v / (1 - v) - w / (1 - w) - 1 / (1 - end) for end in z for v in first for w in second]
                assert cover.is_certain("irregular", (z, first, second)) == (min(gaps) > 0)


@pytest.mark.parametrize("reason", ["K<1", "D>0"])
@pytest.mark.parametrize("z", ["1/100..99/100", "1/4..1/2", "1/3..34/100", "1/3"])
def test_a_coefficients_ball_holds_it_on_the_whole_interval(reason, z):
    ((low, high),) = box(z)
    with ctx.workprec(128):
        for form, ball in zip(cover.forms(2)[reason], cover.coefficient_balls(2, reason, (low, high)), strict=True):
            assert all(ball.contains(form(fmpq(str(low + (high - low) * n / 8)))) for n in range(9))


def test_a_form_that_is_exactly_zero_is_not_positive(monkeypatch):
    monkeypatch.setattr(cover, "forms", lambda k: {"D>0": [fmpq_poly([0])]})
    assert not cover.holds_at("D>0", [Rational(1, 2)] * 3)
    monkeypatch.setattr(cover, "coefficient_balls", lambda *_: [arb(0)])
    assert not cover.is_certain("D>0", box("1/2", "1", "1"))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_at_a_point_each_reason_is_the_papers(k):
    alpha, seen = Fraction(4), set()
    for ratios in product([Fraction(1, 9), Fraction(2), Fraction(7)], repeat=k + 1):
        point = box(str(1 / (1 + alpha)), *(str(r / (1 + r)) for r in ratios))
        D, K = paper.D_and_K(alpha, Fraction(1, 2), list(ratios))
        truth = {"irregular": not paper.is_regular(alpha, list(ratios)), "K<1": K < 1, "D>0": D > 0}
        assert {reason: cover.is_certain(reason, point) for reason in truth} == truth
        assert {reason: cover.holds_at(reason, [side.low for side in point]) for reason in truth} == truth
        seen |= set(truth.items())
    assert len(seen) == 6


def test_a_coefficients_ball_is_no_wider_than_its_expansion(monkeypatch):
    monkeypatch.setattr(cover, "forms", lambda k: {"z": [fmpq_poly([0, 1])]})
    (ball,) = cover.coefficient_balls(1, "z", *box("1/4..3/4"))
    assert arb("0.5 +/- 0.251").contains(ball)


def test_leaves_are_checked_at_128_bits_whatever_the_caller_uses(monkeypatch):
    given, used = frozen("region-cover"), set()
    monkeypatch.setattr(cover, "check_leaf", lambda *_: used.add(ctx.prec) or 0)
    with ctx.workprec(10):
        check(given.kind, given.claim, given.records)
    assert used == {128}
