"""The API's arguments. Each check returns the plain Python value, or says what to pass instead."""

import os
from collections.abc import Callable
from inspect import BoundArguments

from exactcheck.errors import InputError

from .numbers import described, items_of, whole_number

Check = Callable[[object, str], object]


def as_path(given: object, what: str) -> str:
    path = given.__fspath__() if isinstance(given, os.PathLike) else given
    if not isinstance(path, str):
        raise InputError(f"{what} must be a path, as a string or a pathlib.Path, not {described(given)}")
    try:
        encoded = os.fsencode(path)
    except UnicodeError:
        encoded = b"\0"
    if b"\0" in encoded:
        raise InputError(f"{what}: {described(path)} has a character that no path may have")
    if len(encoded) > 4000 or any(
        len(part.encode(errors="replace")) > 255 for part in path.replace(os.sep, "/").split("/")
    ):
        raise InputError(f"{what}: {described(path)} is too long for a path")
    return str(path)


def as_paths(given: object, what: str) -> tuple[str, ...]:
    """These are verify's *paths. A list is refused, because an empty one would mean the shipped set."""
    paths = items_of(given, what, "paths", 10**6)
    if any(isinstance(path, list | tuple | set) for path in paths):
        raise InputError(f"{what}: pass each path as an argument of its own, as in verify(*paths)")
    return tuple(as_path(path, what) for path in paths)


def as_signers(given: object, what: str) -> list[str]:
    many = [given] if isinstance(given, str | os.PathLike) else items_of(given, what, "a list of public keys", 10**4)
    return [as_path(signer, what) for signer in many]


def as_switch(given: object, what: str) -> bool:
    is_plain = isinstance(given, int | None) or type(given).__name__ in ("bool", "bool_")  # numpy has its own.
    if not is_plain or given not in (None, False, True):
        raise InputError(f"{what} must be True or False, not {described(given)}")
    return bool(given)


def as_string(given: object, what: str) -> str:
    if not isinstance(given, str):
        raise InputError(f"{what} must be a string, not {described(given)}")
    return str(given)


def as_callback(given: object, what: str) -> object:
    if not callable(given):
        raise InputError(f"{what} must be a function, not {described(given)}")
    return given


def parsed_later(given: object, what: str) -> object:
    """Numbers, ratios, priors and columns are checked where they are parsed, for the command line too."""
    return given


def by_name(*groups: tuple[Check, str]) -> dict[str, Check]:
    return {name: check for check, names in groups for name in names.split()}


CHECKS = by_name(
    (as_path, "out key certificates"),
    (as_paths, "paths"),
    (as_signers, "signers"),
    (as_switch, "balls allow_irregular assume_K decimal_comma skip_missing coq"),
    (as_string, "start only scheduler"),
    (whole_number, "max_length jobs cover"),
    (as_callback, "progress coq_progress"),
    (parsed_later, "alpha beta c target ratios seller buyer seller_columns buyer_columns missing width"),
)


def check_arguments(call: BoundArguments) -> dict[str, object]:
    """Make each argument plain, and return those that are not the default."""
    defaults = {name: parameter.default for name, parameter in call.signature.parameters.items()}
    given = {name: CHECKS[name](value, name) for name, value in call.arguments.items() if value is not defaults[name]}
    call.arguments.update(given)
    return given
