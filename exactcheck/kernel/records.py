"""Records have one spelling each: either the kernel derives the whole line, or it reads and re-spells it."""

from collections.abc import Mapping
from typing import TypeVar

import msgspec

from .objections import Invalid, clip

T = TypeVar("T")
UNREADABLE = (msgspec.DecodeError, RecursionError, UnicodeError)


class Fields(msgspec.Struct, forbid_unknown_fields=True):
    """A JSON object with exactly the declared fields."""


def spell(value: object) -> str:
    return msgspec.json.encode(value).decode()


def read(line: str, shape: type[T], record: int | None = None) -> T:
    """Parse a record or a claim. Spelling it again exposes repeated keys, escapes and stray spaces."""
    try:
        value = msgspec.json.decode(line, type=shape)
    except UNREADABLE as error:
        raise Invalid(f"malformed {'claim' if record is None else 'record'}: {clip(error)}", record) from None
    if spell(value) != line:
        raise Invalid(misspelled(line, spell(value)), record)
    return value


def misspelled(found: str, expected: str) -> str:
    sides = f"recorded {clip(ascii(found))}\nexpected {clip(ascii(expected))}"
    return f"a key is repeated or out of order, or the spelling is not the canonical one\n{sides}"


def expect(found: str, expected: str, record: int, case: str) -> None:
    if found != expected:
        raise mismatch(found, expected, record, case, {})


def mismatch(found: str, expected: str, record: int, case: str, reasons: Mapping[str, str]) -> Invalid:
    """Explain why two lines differ, with both sides. The rejection does not depend on this explanation."""
    wanted = msgspec.json.decode(expected, type=dict[str, msgspec.Raw])
    try:
        given = msgspec.json.decode(found, type=dict[str, msgspec.Raw])
    except UNREADABLE as error:
        return Invalid(f"{case}: malformed record: {clip(error)}\nrecorded {clip(ascii(found))}", record)
    for key, value in wanted.items():
        if key not in given:
            return Invalid(f"{case}: the field {key} is missing; it must be {clip(spell(value))}", record)
        if given[key] != value:
            sides = f"recorded {key} = {clip(spell(given[key]))}, but it must be {clip(spell(value))}"
            return Invalid(f"{case}: {reasons.get(key, f'{key} is wrong')}\n{sides}", record)
    if spare := [key for key in given if key not in wanted]:
        return Invalid(f"{case}: the field {clip(ascii(spare[0]))} does not belong in this record", record)
    return Invalid(f"{case}: {misspelled(found, expected)}", record)
