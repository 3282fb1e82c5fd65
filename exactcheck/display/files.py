"""Writing a picture, a page or a letter. An earlier one is replaced, but never a file that holds someone's work."""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from exactcheck.errors import InputError
from exactcheck.produce.files import write_whole

Objection = Callable[[Path], str | None]  # why this path is not for this sort of file


def not_for_markup(target: Path) -> str | None:
    if target.suffix.lower() in (".png", ".jpg", ".jpeg", ".pdf"):
        return "pictures are SVG and the report is HTML"
    if target.exists() and target.suffix.lower() not in (".svg", ".html"):
        with target.open("rb") as file:
            if file.read(1) not in (b"", b"<"):
                return "it exists, and is neither SVG nor HTML"
    return None


def is_same_file(one: str, other: str) -> bool:
    """Some file systems ignore case, which cannot be seen before either file exists."""
    if os.path.exists(one) or os.path.exists(other):
        return os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other)
    return os.path.realpath(one).casefold() == os.path.realpath(other).casefold()


def check_target(path: str | Path, objection: Objection = not_for_markup) -> None:
    """Refuse what `save` would refuse, before the work is done."""
    target, why = Path(path), None
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            target.stat()  # It fails on a loop of links, which `exists` and `resolve` may pass over.
        if target.exists() and not target.is_file():
            why = "it is not a regular file"
        elif not target.parent.is_dir():
            why = "its folder does not exist"
        why = why or objection(target)
        if not why:  # `save` makes a temporary file beside the one that the path leads to.
            tempfile.TemporaryFile(dir=target.resolve().parent).close()
    except OSError as error:
        why = error.strerror
    except ValueError as error:  # The name has a NUL.
        why = str(error)
    if why:
        raise InputError(f"cannot write {path}: {why}")


def save(path: str | Path, content: str, objection: Objection = not_for_markup) -> None:
    check_target(path, objection)
    try:
        write_whole(Path(path).resolve(), content.encode(errors="backslashreplace"))
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
