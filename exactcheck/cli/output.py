"""Printing. Every character that could steer a terminal is shown as an escape."""

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from numbers import Rational
from pathlib import Path
from typing import TextIO

from exactcheck.audit.workers import Progress

from .spelling import SPELL_OUT

EXIT_CODES = {"valid": 0, "ok": 0, "invalid": 1, "incomplete": 3, "undecided": 3, "untrusted": 4}
EXIT_CODES |= {"counterexample": 5, "fail": 5}
SHELL_PIECE = re.compile(r"""(?:--[a-z-]+ (?!-))?(?:'[^']*'|"[^"]*"|\S)+""")  # a word, or an option with its value


def printable(text: str) -> str:
    """The text as it will be shown, so that its width can be measured."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, SPELL_OUT).decode(encoding)


def terminal_width(stream: TextIO) -> int:
    """A file or a pipe has no edge."""
    return shutil.get_terminal_size().columns if stream.isatty() else sys.maxsize


def wrap(text: str, width: int, indent: str = "", hanging: str = "") -> list[str]:
    return textwrap.TextWrapper(width, indent, hanging, break_long_words=False, break_on_hyphens=False).wrap(text)


def folded(line: str, width: int) -> list[str]:
    """Broken between words, where a terminal would break inside one. The rest hangs under the last column."""
    if len(line) <= width or line.isspace():
        return [line]
    room = min(width * 3 // 5, width - max(map(len, line.split())))
    columns = [gap.end() for gap in re.finditer("  +", line) if gap.end() <= room]
    return wrap(line, width, hanging=" " * max(columns, default=2))


def say(*lines: str, file: TextIO | None = None) -> None:
    width = terminal_width(file or sys.stdout)
    for line in lines:
        print(*folded(printable(line), width), sep="\n", file=file)


def command_lines(label: str, command: str) -> list[str]:
    """Broken so that it can still be pasted. Windows' shells agree on no way to do that."""
    first, *rest = SHELL_PIECE.findall(printable(command))
    lines, width = [label + first], terminal_width(sys.stdout)
    if sys.platform == "win32" or len(label + printable(command)) <= width:
        return [label + printable(command)]
    for piece in rest:
        if len(f"{lines[-1]} {piece} \\") > width:
            lines[-1:] = [f"{lines[-1]} \\", " " * (len(label) - len(label.lstrip()) + 4) + piece]
        else:
            lines[-1] += f" {piece}"
    return lines


def say_command(label: str, command: str) -> None:
    print(*command_lines(label, command), sep="\n")


def paragraph(text: str, indent: str = "", hanging: str | None = None, widest: int = 110) -> None:
    width = min(max(60, shutil.get_terminal_size((110, 24)).columns), widest, terminal_width(sys.stdout))
    rest = " " * len(indent) if hanging is None else hanging
    say(*wrap(printable(text), width, indent, rest))


def table(rows: Iterable[Sequence[str]], indent: str = "") -> None:
    """Aligned columns. A number is never cut, whatever the terminal's width."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        say((indent + "  ".join(map(str.ljust, row, widths))).rstrip())


def table_width(rows: Sequence[Sequence[str]]) -> int:
    return sum(max(map(len, column)) + 2 for column in zip(*rows, strict=True)) - 2


def fits(rows: Sequence[Sequence[str]]) -> bool:
    return table_width(rows) <= terminal_width(sys.stdout)


def emit(result: dict[str, object]) -> None:
    def as_text(value: object) -> str:
        if isinstance(value, Rational | Path):
            return str(value)
        raise TypeError(f"no JSON form for {type(value)}")

    print(json.dumps(result, default=as_text))


@contextmanager
def progress_bar(label: str) -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (label, progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    # No refresh thread, because the workers are forked while the bar is up.
    bar = progress.Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=sys.stdout.isatty()
    )
    task = bar.add_task(label, total=None)

    def update(done: int, total: int) -> None:
        with suppress(OSError):  # A terminal that hung up cannot be written to.
            bar.start()  # It starts only now, so that it does not run into a password prompt.
            bar.update(task, completed=done, total=total, refresh=True)

    try:
        yield update
    finally:
        if bar.live.is_started:
            with suppress(OSError):
                bar.stop()
