"""The kernel's two ways of not accepting something."""


class Invalid(Exception):
    """The certificate is wrong. `record` counts from 0 across all shards, and is None for the claim."""

    def __init__(self, message: str, record: int | None = None) -> None:
        super().__init__(message)
        self.record = record


class Undecided(Exception):
    """Ball arithmetic could not settle a comparison. That is never a pass."""


def require(condition: bool, message: str, record: int | None = None) -> None:
    if not condition:
        raise Invalid(message, record)


def require_equal(what: str, recorded: object, derived: object, record: int | None = None) -> None:
    if recorded != derived:
        raise Invalid(f"{what} is wrong\nrecorded {clip(recorded)}, but it must be {clip(derived)}", record)


def clip(value: object) -> str:
    """Keep a value on one short line, although it may have thousands of digits."""
    text = str(value).replace("\n", "\\n")
    return text if len(text) <= 200 else f"{text[:80]}…{text[-80:]} ({len(text):,} characters)"
