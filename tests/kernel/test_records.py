"""One spelling for each record and number, and the words of an objection."""

import pytest

from exactcheck.kernel.objections import Invalid, clip
from exactcheck.kernel.rationals import rational
from exactcheck.kernel.records import Fields, expect, read
from tests.kernel.pins import rejected


class Pair(Fields):
    a: int
    b: str


@pytest.mark.parametrize(
    ("line", "record", "why"),
    [
        ('{"a":1', None, "malformed claim: .*truncated"),
        ('{"a":1', 7, "malformed record: .*truncated"),
        ('{"a":1,"b":"","c":1}', 7, "unknown field"),
        ('{"a":0,"a":1,"b":"é"}', 7, "repeated"),
    ],
)
def test_lines_that_are_not_read(line, record, why):
    with rejected(why):
        read(line, Pair, record)


@pytest.mark.parametrize(
    ("found", "why"),
    [
        ('{"a":1', "malformed record: .*truncated"),
        ('{"a":1}', "b is missing"),
        ('{"a":1,"b":3}', "b is wrong"),
        ('{"a":1,"b":2,"c":3}', "does not belong"),
        ('{"b":2,"a":1}', "out of order"),
    ],
)
def test_lines_that_are_not_the_derived_one(found, why):
    with rejected(why):
        expect(found, '{"a":1,"b":2}', 7, "the case")


@pytest.mark.parametrize("text", ["2/4", "-0", "1/1", "01", "1/0", "0.5", "½", ""])
def test_a_rational_has_one_spelling(text):
    with rejected("must be spelled|not a rational"):
        rational(text, 7)


def test_the_longest_rational():
    assert rational("1" * 200_000) > 0
    with rejected("the limit"):
        rational("1" * 200_001, 7)


def test_long_values_are_clipped_to_one_line():
    assert clip("a\nb") == "a\\nb"
    assert clip("x" * 200) == "x" * 200
    assert clip("a" * 100 + "b" * 101) == "a" * 80 + "…" + "b" * 80 + " (201 characters)"


def test_an_objection_is_to_the_claim_unless_it_names_a_record():
    assert (str(Invalid("why")), Invalid("why").record, Invalid("why", 0).record) == ("why", None, 0)


def test_the_first_spare_field_is_named():
    with rejected("'b' does not belong"):
        expect('{"a":1,"b":2,"c":3}', '{"a":1}', 0, "the case")
