"""The command line: one module a command, each of which parses, calls and prints.

Only the standard library is imported before `main` is ready to catch a crash.
"""

import argparse
import io
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from exactcheck import __version__
from exactcheck.audit.crashes import describe_crash
from exactcheck.audit.signals import Terminated, stop_on_signals
from exactcheck.errors import InputError, Unfinished
from exactcheck.parameters import without_effect

from .output import command_lines, emit, say, wrap
from .spelling import SPELL_OUT

COMMANDS = ("referee", "verify", "run", "certify", "show", "solve", "tight", "hunt", "prove")

EPILOG = """\
examples:
  exactcheck referee      is the proof right, and how do we know?
  exactcheck verify       audit the shipped certificates

exit codes:
  0 established   1 invalid   2 bad input   3 incomplete
  4 signer unknown   5 the answer is no"""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if re.match(r"unrecognized arguments: .*([{}]|\d:)", message):
            message += '. The shell splits a prior such as "{0: 7/10, 1: 3/10}" unless it is in quotes'
        if message == "argument --missing: expected one argument":
            message += ". Negative codes need an equals sign, as in --missing=-99,-98"
        raise InputError(f"{message} (see `{self.prog} --help`)")


def build_parser(names: Sequence[str] = COMMANDS) -> Parser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = Parser(
        prog="exactcheck",
        description="Referee the proof in 'Second-Best Bilateral Trade is 1/2 Efficient'\n(arXiv:2606.03849).",
        epilog=EPILOG,
        formatter_class=layout,
    )
    parser.add_argument("--version", action="version", version=f"exactcheck {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in names:
        module = import_module(f"{__name__}.{name}")
        lines = (
            line for words in module.EXAMPLES for line in command_lines("  ", f"exactcheck {name} {words}".strip())
        )
        examples, summary = "\n".join(["examples:", *lines]), "\n".join(wrap(module.__doc__ or "", 78))
        command = commands.add_parser(
            name, help=summary, description=summary, epilog=examples, formatter_class=layout, allow_abbrev=False
        )
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(execute=module.execute)
    return parser


def execute(words: list[str]) -> int:
    if not words:
        build_parser().print_help()
        return 2
    # A command loads its own module only, so a library that it does not need cannot break it.
    arguments = build_parser(words[:1] if words[0] in COMMANDS else COMMANDS).parse_args(words)
    for warning in without_effect(vars(arguments)):
        with suppress(OSError):
            say(f"exactcheck: warning: {warning}", file=sys.stderr)
    code: int = arguments.execute(arguments)
    return code


def explain(error: BaseException, command: str) -> tuple[int, str]:
    """The exit code and the message. Never 1, which Python gives to a crash and we give to a wrong certificate."""
    if isinstance(error, InputError):
        return 2, str(error)
    if isinstance(error, Unfinished):
        return 3, str(error)
    if isinstance(error, KeyboardInterrupt | Terminated):
        advice = " Finished shards are kept: the same command resumes." if command == "certify" else ""
        return error.args[0] if isinstance(error, Terminated) else 130, f"interrupted.{advice}"
    return 3, f"the system refused: {error}" if isinstance(error, OSError) else describe_crash(error)


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the caller, who wants the exit code alone
            setattr(sys, name, io.StringIO())
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)


def release_streams() -> None:
    """Drop what cannot be written, or Python would fail on it again as it exits, and change the exit code."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@stop_on_signals()
def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    prepare_streams()
    os.environ.pop("MPLBACKEND", None)  # we use no backend, and an unknown one would stop matplotlib's import
    try:
        code = execute(words)
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        return 141
    except BaseException as error:
        if isinstance(error, SystemExit) and not error.code:  # --help and --version
            raise
        code, message = explain(error, "".join(words[:1]))
        label = {2: "error: ", 3: "incomplete: "}.get(code, "")
        with suppress(OSError):
            say(f"exactcheck: {label}{message}", file=sys.stderr)
        if "--json" in words:
            with suppress(OSError):
                emit({"error": message} | ({} if code == 2 else {"verdict": "incomplete", "cases": 0}))
        return code
    finally:
        release_streams()
