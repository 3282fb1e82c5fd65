"""What each kind of certificate says, and how tallies become verdicts."""

from collections import Counter
from typing import get_args

import pytest

from exactcheck.kernel.claims import Claim, Least, Tally, Verdict, worst
from tests.kernel.pins import claim_of, described, pin, rejected
from tests.support import FROZEN, frozen


@pytest.mark.parametrize("name", sorted(path.name for path in FROZEN.iterdir() if path.is_dir()))
def test_what_a_frozen_certificate_says(name):
    given = frozen(name)
    pin(described(given.kind, given.claim, given.records))


def test_an_unknown_kind():
    with rejected("unknown kind"):
        claim_of("märket", {})


def test_the_base_claim_accepts_nothing():
    with pytest.raises(NotImplementedError):
        Claim().check([])


def test_tallies_add_up_and_keep_the_first_fault():
    tally = Tally(1, 2, 3, {"a": "first"}, Counter(x=1), None, {"p": "1"})
    tally.add(Tally(10, 20, 30, {"a": "second", "b": "only"}, Counter(x=2, y=1), None, {"q": "2"}))
    assert tally == Tally(11, 22, 33, {"a": "first", "b": "only"}, Counter(x=3, y=1), None, {"p": "1", "q": "2"})


def test_the_smallest_value_is_the_first_of_the_least():
    tally = Tally()
    for least in (Least(2, 2, "a"), Least(1, 1, "b"), None, Least(1, 1, "c"), Least(3, 3, "d")):
        tally.add(Tally(smallest=least))
    assert tally.smallest.case == "b"


def test_only_a_whole_clean_tally_is_valid():
    claim = Claim()
    claim.cases = 2
    assert claim.verdict(Tally(cases=2)) == "valid"
    assert claim.verdict(Tally(cases=2, counterexamples=1)) == "counterexample"
    for tally in (Tally(), Tally(cases=1), Tally(cases=3), Tally(cases=2, undecided=1, counterexamples=1)):
        assert claim.verdict(tally) == "incomplete"


def test_the_worst_verdict_wins_and_nothing_is_no_pass():
    best_first = ["valid", "untrusted", "counterexample", "incomplete", "invalid"]
    assert set(best_first) == set(get_args(Verdict))
    assert [worst(best_first[:n]) for n in range(6)] == ["incomplete", *best_first]
