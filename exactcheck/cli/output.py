"""Printing. Every character that could steer a terminal is shown as an escape."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from numbers import Rational
from pathlib import Path
from typing import TextIO

from exactcheck.audit.workers import Progress

from .spelling import SPELL_OUT

EXIT_CODES = {"valid": 0, "ok": 0, "invalid": 1, "incomplete": 3, "undecided": 3, "untrusted": 4}
EXIT_CODES |= {"counterexample": 5, "fail": 5}


def printable(text: str) -> str:
    """The text as it will be shown, so that its width can be measured."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, SPELL_OUT).decode(encoding)


def say(*lines: str, file: TextIO | None = None) -> None:
    for line in lines:
        print(printable(line), file=file)


def paragraph(text: str, indent: str = "", hanging: str | None = None) -> None:
    width = max(60, min(shutil.get_terminal_size((110, 24)).columns, 110))
    rest = " " * len(indent) if hanging is None else hanging
    wrapper = textwrap.TextWrapper(width, indent, rest, break_long_words=False, break_on_hyphens=False)
    say(*wrapper.wrap(printable(text)))


def table(rows: Iterable[Sequence[str]], indent: str = "") -> None:
    """Aligned columns. Numbers are never wrapped or cut, whatever the terminal's width."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        say((indent + "  ".join(map(str.ljust, row, widths))).rstrip())


def fits(rows: Sequence[Sequence[str]]) -> bool:
    width = sum(max(map(len, column)) + 2 for column in zip(*rows, strict=True)) - 2
    return not sys.stdout.isatty() or width <= shutil.get_terminal_size().columns


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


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
        bar.start()  # only now, so that it does not run into a password prompt
        bar.update(task, completed=done, total=total, refresh=True)

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()
