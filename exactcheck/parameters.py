"""How a message names a parameter: `--max-length 5` on the command line, and `max_length=5` in the API."""

import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

FLAGS = {"start": "from", "target": "below", "signers": "signer"}  # the others are named like their arguments

_in_api = ContextVar("in_api", default=False)


@contextmanager
def api_spelling() -> Iterator[None]:
    token = _in_api.set(True)
    try:
        yield
    finally:
        _in_api.reset(token)


def parameter(name: str, value: str | int | None = None) -> str:
    """The parameter with this name in the API, alone or with a value that can be pasted. True turns a switch on."""
    if _in_api.get():
        return name if value is None else f"{name}={value!r}"
    flag = f"--{FLAGS.get(name, name.replace('_', '-'))}"
    separator = "=" if str(value).startswith("-") else " "  # or the value would be taken for another flag
    return flag if value is None or value is True else f"{flag}{separator}{shlex.quote(str(value))}"


def without_effect(given: Mapping[str, object]) -> Iterator[str]:
    """Warnings on arguments that are not used. They are no errors, since programs that pass them must keep working."""
    if given.get("key") is not None and given.get("out") is None:
        yield f"{parameter('key')} is not used without {parameter('out')}, since nothing is written"
    if given.get("jobs") is not None and given.get("scheduler") is not None and not given.get("coq"):
        yield f"{parameter('jobs')} is not used with {parameter('scheduler')}, since the cluster has its own workers"
