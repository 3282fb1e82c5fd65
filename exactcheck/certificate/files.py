"""Reading a stranger's files safely."""

import codecs
import os
import stat
from pathlib import Path

UNCHANGED = "A certificate is checked byte for byte, so get an unchanged copy"
LINE_ENDS_CHANGED = "line ends were changed from LF to CRLF or CR, as git's autocrlf or a text-mode transfer does"


class Damaged(Exception):
    """A file of a certificate is malformed, or does not match its digest or signature."""

    def __init__(self, message: str, file: str, line: int | None = None) -> None:
        super().__init__(message)
        self.file, self.line = file, line


def find_member(folder: Path, name: str) -> Path:
    """Where one file of a certificate really is. Raises OSError if it is absent."""
    path = Path(os.path.realpath(folder / name))
    if path.parent != Path(os.path.realpath(folder)):
        raise Damaged("this is a link that leads outside the certificate's folder", name)
    if (folder / name).is_symlink() and not os.path.exists(path):
        raise Damaged("this is a link that leads nowhere", name)
    if not stat.S_ISREG(path.stat().st_mode):  # a pipe or a device could block for ever
        raise Damaged("this is not a regular file", name)
    return path


def read_member(folder: Path, name: str, limit: int) -> bytes:
    with find_member(folder, name).open("rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise Damaged(f"the file is larger than the limit of {limit:,} bytes", name)
    return data


def refuse_recoded(data: bytes, name: str) -> None:
    """Name the accident, which would otherwise show up as a bad signature."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:4]:
        raise Damaged(f"its encoding was changed to UTF-16 or UTF-32. {UNCHANGED}", name)
    if data.startswith(codecs.BOM_UTF8):
        raise Damaged(f"its encoding was changed: it now begins with a byte-order mark (BOM). {UNCHANGED}", name)
