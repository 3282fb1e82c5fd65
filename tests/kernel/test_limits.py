"""Limits that are too large to reach in a test. The tests of each module check their boundaries at smaller values."""

from exactcheck.kernel.covers import cover
from exactcheck.kernel.enumerations import enumeration, sequences
from exactcheck.kernel.markets import market


def test_the_limits_are_the_formats():
    assert sequences.MAX_CASES == 10**9
    assert (enumeration.MAX_WEIGHT, enumeration.MAX_BREADTH, enumeration.LIGHT) == (500_000, 900_000, 200_000)
    assert market.MAX_SUM_BITS == 600_000_000
    assert (cover.MAX_Z_INTERVALS, cover.SPARE_DEPTH, cover.SPARE_TOTAL) == (4000, 8, 20_000)


def test_a_covers_caches_are_bounded():
    assert cover.ball.cache_info().maxsize == cover.coefficient_balls.cache_info().maxsize == 16_000
