"""What is remembered saves work, stays within its allowance, and changes no record. Work is counted, never timed."""

import json
from collections import Counter
from random import Random

import pytest

from exactcheck.kernel.enumerations import walk
from exactcheck.kernel.enumerations.algorithm import CLEAR, Algorithm
from exactcheck.kernel.enumerations.spelling import Spelling
from exactcheck.produce.enumeration import Enumerator
from tests.benchmarks.throughput import RATIOS
from tests.kernel.pins import claim_of


def made(alpha, ratios, length, beta="1/2"):
    tree = Enumerator(alpha, ratios, length, beta, False)
    return claim_of("rational-enumeration", tree.claim()), tree.records(0, tree.cases)[0]


@pytest.fixture
def calls(monkeypatch):
    counts = Counter()

    def counted(name, method):
        return lambda *given: counts.update([name]) or method(*given)

    for owner, name in ((Algorithm, "step"), (Algorithm, "advance"), (Algorithm, "threshold"), (Spelling, "slope")):
        monkeypatch.setattr(owner, name, counted(name, getattr(owner, name)))
    return counts


def kept(short):
    return 1 + sum(map(kept, short.longer.values()))


@pytest.mark.parametrize("room", [0, 1, 5])
def test_what_is_remembered_is_bounded_and_changes_no_record(monkeypatch, room):
    claim, lines = made("1/2", "1/2,4,6,inf", 4, "4/5")
    size = 4 * len("1/2" + "4/5" + "inf") + 128
    monkeypatch.setattr(walk, "THRESHOLD_MEMORY", room * size)
    monkeypatch.setattr(walk, "SHORT_RUN_MEMORY", (room + 1) * size * 7 - 1)
    assert claim.check(lines).cases == len(lines)
    [used] = claim.walks.values()
    assert kept(used.path[0].short.longer[0]) == 1 + room
    for remembered in (used.algorithm.first_threshold, used.algorithm.next_threshold, used.spelling.c1):
        assert remembered.cache_info().currsize <= room


def test_the_allowance_holds_the_benchmarks_short_runs_but_not_twice_as_many():
    def of_length(length):
        return claim_of("rational-enumeration", Enumerator("1", RATIOS, length, "1/2", False).claim())

    needed = of_length(5).cases  # At length 7, a prefix has at most five ratios after r_1.
    assert needed <= of_length(7).walk(128).room < 2 * needed


def test_the_cases_may_be_checked_in_any_order():
    claim, lines = made("1/2", "1/2,4,6,inf", 4, "4/5")
    for index in Random(0).sample(range(len(lines)), len(lines)):
        assert claim.check([lines[index]], index).cases == 1


def test_a_later_stretch_takes_one_step_for_each_case(calls):
    claim, lines = made("1", "1/4,1/2", 4)
    half = len(lines) // 2  # The second half differs from the first only in r_1.
    claim.check(lines[:half])
    calls.clear()
    claim.check(lines[half:], half)
    assert (calls["step"], calls["advance"]) == (half, half // 2)


def test_no_threshold_is_derived_or_spelled_twice(calls):
    claim, lines = made("1", "1/4,1/2", 4)
    claim.check(lines)
    assert min(calls["threshold"], calls["slope"]) > 0
    calls.clear()
    claim.check(lines)
    assert calls["threshold"] == calls["slope"] == 0


def test_a_short_run_that_has_failed_is_compared_with_nothing():
    claim, _ = made("1", "1", 2)
    claim.walk(128).reach((0,)).short.run = None
    line, observed = claim.walk(128).case((0,), 0)
    assert (observed.outcome, observed.order) == (CLEAR, None)
    assert (json.loads(line)["short"], json.loads(line)["order"]) == (None, None)
