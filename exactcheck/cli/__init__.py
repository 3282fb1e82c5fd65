"""The command line: one module a command, each of which parses, calls and prints."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from exactcheck import __version__
from exactcheck.errors import InputError, Unfinished

from .output import emit, say

COMMANDS = ("referee", "verify", "run", "certify", "show", "solve", "tight", "hunt", "prove")

EPILOG = """\
examples:
  exactcheck referee      is the proof right, and how do we know?
  exactcheck verify       audit the shipped certificates

exit codes:
  0 established   1 invalid   2 bad input   3 incomplete   4 signer unknown   5 the answer is no"""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def build_parser() -> Parser:
    layout = argparse.RawDescriptionHelpFormatter
    parser = Parser(
        prog="exactcheck",
        description="Referee the proof in 'Second-Best Bilateral Trade is 1/2 Efficient' (arXiv:2606.03849).",
        epilog=EPILOG,
        formatter_class=layout,
    )
    parser.add_argument("--version", action="version", version=f"exactcheck {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = import_module(f"{__name__}.{name}")
        examples = "examples:\n" + "\n".join(f"  exactcheck {name} {line}".rstrip() for line in module.EXAMPLES)
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, epilog=examples, formatter_class=layout,
            allow_abbrev=False,
        )  # fmt: skip
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(execute=module.execute)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a terminal without Greek letters must not crash us
            stream.reconfigure(errors="backslashreplace")
    try:
        if not words:
            build_parser().print_help()
            return 2
        arguments = build_parser().parse_args(words)
        code: int = arguments.execute(arguments)
        sys.stdout.flush()
        return code
    except (InputError, Unfinished) as error:
        unfinished = isinstance(error, Unfinished)
        say(f"exactcheck: {'incomplete' if unfinished else 'error'}: {error}", file=sys.stderr)
        if "--json" in words:
            emit({"error": str(error)} | ({"verdict": "incomplete", "cases": 0} if unfinished else {}))
        return 3 if unfinished else 2
    except KeyboardInterrupt:
        resumes = " Finished shards are kept: the same command resumes." if words[0] == "certify" else ""
        say(f"exactcheck: interrupted.{resumes}", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (OSError, MemoryError) as error:
        say(f"exactcheck: incomplete: the system refused: {str(error) or 'out of memory'}", file=sys.stderr)
        return 3
