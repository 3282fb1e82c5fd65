"""The public Python API, as docs/api.md describes it. Every other module is internal, and may change."""

import functools
import inspect
import os
import threading
import warnings
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from exactcheck.audit import verify as audits
from exactcheck.audit.signals import stop_on_signals
from exactcheck.errors import InputError, Unfinished
from exactcheck.inputs.arguments import check_arguments
from exactcheck.parameters import api_spelling, without_effect
from exactcheck.produce import certify as enumerations
from exactcheck.produce import hunt as hunts
from exactcheck.produce import markets, runs
from exactcheck.produce import prove as proofs
from exactcheck.referee import report
from exactcheck.results import Enclosure, exported

__all__ = [
    "Enclosure",
    "InputError",
    "Unfinished",
    "certify",
    "hunt",
    "prove",
    "referee",
    "run",
    "solve",
    "tight",
    "tight_below",
    "verify",
]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

# Calls take turns, because python-flint has one working precision for the whole process.
_turn = threading.RLock()


def _renew_lock() -> None:
    """The thread that held the lock does not exist in a forked child, and would never release it."""
    global _turn
    _turn = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def _public(
    function: Callable[_Arguments, _Result], has_numbers: bool = True, follows_coq: str | None = None
) -> Callable[_Arguments, _Result]:
    signature = inspect.signature(function)

    @functools.wraps(function)
    def call(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        bound = signature.bind(*args, **kwargs)
        with api_spelling():
            given = check_arguments(bound)
            for warning in without_effect(given):
                warnings.warn(warning, stacklevel=2)
            if follows_coq in given and not given.get("coq"):
                warnings.warn(f"{follows_coq} is not used without coq=True", stacklevel=2)
            with _turn, stop_on_signals():
                result = function(*bound.args, **bound.kwargs)
        return exported(result) if has_numbers else result

    call.__module__ = __name__  # This is where pickle looks for it.
    return call


certify = _public(enumerations.certify, has_numbers=False)
hunt = _public(hunts.hunt)
prove = _public(proofs.prove)
referee = _public(report.referee, has_numbers=False, follows_coq="progress")
run = _public(runs.run)
solve = _public(markets.solve)
tight = _public(markets.tight)
tight_below = _public(markets.tight_below)
verify = _public(audits.verify, has_numbers=False, follows_coq="coq_progress")
