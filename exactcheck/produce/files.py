"""Writing a file whole or not at all."""

import os
import secrets
from functools import partial
from pathlib import Path


def write_whole(path: Path, data: bytes, scratch: Path | None = None, mode: int = 0o666) -> None:
    """Replace `path` in one step, so that a crash or a full disk leaves no half of a file."""
    temporary = (scratch or path.parent) / f".{secrets.token_hex(8)}.tmp"
    try:
        with open(temporary, "xb", opener=partial(os.open, mode=mode)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
