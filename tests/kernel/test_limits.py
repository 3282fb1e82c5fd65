"""The format's large limits, met at their true size. The others are tested beside their modules."""

from fractions import Fraction
from itertools import repeat
from math import prod

import pytest

from exactcheck.kernel.covers import cover
from exactcheck.kernel.markets import market
from exactcheck.kernel.objections import Invalid, Undecided
from exactcheck.kernel.rationals import ONE, ZERO, Rational
from tests.kernel.pins import claim_of
from tests.support import check, compact


def test_an_enumeration_may_have_almost_a_billion_cases():
    def every_triple_of(count):
        ratios = [str(n + 1) for n in range(count)]
        return claim_of("rational-enumeration", {"alpha": "0", "beta": "1", "ratios": ratios, "max_length": 3})

    assert every_triple_of(999).cases == 999 + 999**2 + 999**3
    with pytest.raises(Invalid, match="more than 1,000,000,000 cases"):
        every_triple_of(1000)


def test_a_markets_sums_may_fill_600_million_bits():
    full = [*repeat(Rational(2 ** (10**6 - 2)), 600)]  # With its denominator, each has a million bits.
    assert len(list(market.bounded(full))) == 600
    with pytest.raises(Invalid, match="size limit"):
        list(market.bounded([*full, ZERO]))


def cut_along_z(leaves, low=Fraction(1, 4), high=Fraction(1, 2)):
    box, middle = f"{low}..{high},0..1,0..1", (low + high) / 2
    yield compact({"box": box, "step": 0 if leaves > 1 else "K<1"})
    if leaves > 1:
        yield from cut_along_z(leaves // 2, low, middle)
        yield from cut_along_z(leaves - leaves // 2, middle, high)


def verdict_on_cover(leaves):
    claim = {"k": 1, "alpha_from": "1", "alpha_to": "3", "irregular": 0, "small_K": leaves, "positive_D": 0}
    return check("region-cover", claim, list(cut_along_z(leaves)))[0]


def test_a_cover_may_have_4000_intervals_of_z(monkeypatch):
    monkeypatch.setattr(cover, "is_certain", lambda *_: True)
    assert verdict_on_cover(4000) == "valid"
    with pytest.raises(Invalid, match="too many intervals"):
        verdict_on_cover(4001)


def test_a_leaf_may_be_halved_8_more_times(monkeypatch):
    def certain_after(halvings):
        return lambda _, box: prod(high - low for low, high in box) <= Rational(1, 4 * 2**halvings)

    monkeypatch.setattr(cover, "holds_at", lambda *_: True)
    monkeypatch.setattr(cover, "is_certain", certain_after(8))
    assert verdict_on_cover(1) == "valid"
    monkeypatch.setattr(cover, "is_certain", certain_after(9))
    with pytest.raises(Undecided, match="whole leaf"):
        verdict_on_cover(1)


def test_a_cover_may_need_20000_further_bisections(monkeypatch):
    monkeypatch.setattr(cover, "check_leaf", lambda *_: 20_000)
    assert verdict_on_cover(1) == "valid"
    monkeypatch.setattr(cover, "check_leaf", lambda *_: 20_001)
    with pytest.raises(Undecided, match="further bisections"):
        verdict_on_cover(1)


def test_a_cover_does_not_remember_every_interval():
    for n in range(20_000):
        cover.ball(cover.Interval(Rational(n), n + ONE))
    assert cover.ball.cache_info().currsize < 20_000
