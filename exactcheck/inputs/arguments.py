"""The API's arguments. Each check returns the plain Python value, or says what to pass instead."""

import os
import re
import warnings
from collections.abc import Callable
from inspect import BoundArguments

from exactcheck.errors import InputError

from .numbers import described, items_of, parse_real, whole_number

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


def check_arguments(call: BoundArguments) -> None:
    """Make each argument plain, and warn of one that the call would not use."""
    defaults = {name: parameter.default for name, parameter in call.signature.parameters.items()}
    given = {name: CHECKS[name](value, name) for name, value in call.arguments.items() if value is not defaults[name]}
    call.arguments.update(given)
    # These cannot change a result, and programs that pass them must keep working.
    makes_no_single_cover = "cover" in defaults and "cover" not in given and given.get("assume_K", True)
    if makes_no_single_cover and "alpha" in given and described(given["alpha"]) != described(defaults["alpha"]):
        parse_real(given["alpha"], "alpha", balls=True, intervals=True)
        warnings.warn("alpha is not used without cover, since the standard certificates are fixed", stacklevel=3)
    if "key" in given and "out" not in given:
        warnings.warn("key is not used without out, since nothing is written", stacklevel=3)
    if "jobs" in given and "scheduler" in given and not given.get("coq"):
        warnings.warn("jobs is not used with scheduler, since the cluster has its own workers", stacklevel=3)
    follows_coq = "progress" if "only" in defaults else "coq_progress"  # Only referee has `only`.
    if follows_coq in given and not given.get("coq"):
        warnings.warn(f"{follows_coq} is not used without coq=True", stacklevel=3)


RENAMED = {"from": "start", "below": "target", "signer": "signers", "without-hypothesis": "assume_K"}
PHRASES = {
    "`exactcheck verify --details`": "verify().certificates",
    r"`(?:exactcheck )?(\w+) (--[a-z-]+)`": r"\1(\2)",
    "run the same command": "make the same call",
}
QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*")(?!\w)"""
SETTING = rf"{QUOTED}|-?[0-9](?:[-0-9,./]*[0-9])?|[A-Z]{{3,}}(?:\[?,[A-Z]+\]?)?"
FLAG = re.compile(rf"{QUOTED}|(?<![^\s(`])--(?P<flag>[a-z-]++)(?![\w/]|\.\w)(?:[ =](?P<setting>{SETTING}))?")


def in_api_words(message: str) -> str:
    """Messages are written for the command line. Put arguments for their flags, and leave quoted text alone."""

    def argument(match: re.Match[str]) -> str:
        flag, setting = match["flag"] or "", match["setting"]
        name = RENAMED.get(flag, flag.replace("-", "_"))
        if name not in CHECKS:
            return match[0]
        if CHECKS[name] is as_switch:
            return f"{name}={name != 'assume_K'}{match[0].removeprefix(f'--{flag}')}"
        if not setting:
            return name
        is_literal = setting[0] in "'\"" or setting.removeprefix("-").isdecimal()
        return f"{name}={setting}" if is_literal else f'{name}="{setting}"'

    for phrase, replacement in PHRASES.items():
        message = re.sub(phrase, replacement, message)
    return FLAG.sub(argument, message)
