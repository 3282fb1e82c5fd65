"""Finding the certificates at or below a path."""

import os
from collections.abc import Callable
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

from exactcheck.errors import InputError

from .manifest import MANIFEST
from .signatures import SIGNATURE

UNFINISHED = ".unfinished"  # A certificate that is still being written holds a folder of this name.
SHARD_PATTERN = "records-*.jsonl.gz"
MAX_FOLDERS = 100_000
MAX_SHARED_BYTES = 256 * 2**20
NOTHING = f"no certificate was found here: no folder holds a {MANIFEST}, and archives must be unpacked first"
ARCHIVES = (".zip", ".tar", ".tar.gz", ".tgz", ".tar.xz", ".tar.bz2", ".tar.zst", ".7z", ".rar")


def is_member(name: str) -> bool:
    return name in (MANIFEST, SIGNATURE, UNFINISHED) or fnmatch(name, SHARD_PATTERN)


def find_certificates(path: Path) -> list[tuple[Path, str | None]]:
    """Each folder that holds any part of a certificate, or the reason why a place could not be searched."""
    if not os.path.exists(path):
        raise InputError(f"{path} does not exist")
    if not path.is_dir():
        if path.name.lower().endswith(ARCHIVES):
            raise InputError(f"{path} is an archive: unpack it, and name the folder that it holds")
        if not is_member(path.name):
            raise InputError(f"{path} is a file: name the certificate's folder, which holds {MANIFEST}")
        return [(path.parent, None)]
    found = search(path, lambda entry: is_member(entry.name))
    if shared_bytes([folder for folder, obstacle in found if not obstacle]) > MAX_SHARED_BYTES:
        raise InputError(
            f"the certificates in {path} share more than {MAX_SHARED_BYTES:,} bytes by links; name them one by one"
        )
    return found or [(path, NOTHING)]


def shared_bytes(folders: list[Path]) -> int:
    """How much would be read again, because hard links put one file into several of the folders."""
    first_folder: dict[tuple[int, int], Path] = {}
    shared = 0
    for folder in folders:
        for name in filter(is_member, os.listdir(folder)):
            with suppress(OSError):  # The audit reports a file that cannot be read.
                status = (folder / name).stat()
                if status.st_nlink > 1 and first_folder.setdefault((status.st_dev, status.st_ino), folder) != folder:
                    shared += status.st_size
    return shared


def search(top: Path, is_wanted: Callable[[Path], bool]) -> list[tuple[Path, str | None]]:
    """Each folder at or below `top` that holds a wanted entry, and each that could not be searched, with the reason."""
    found: list[tuple[Path, str | None]] = []
    waiting, searched = [top], 0
    while waiting:
        folder, searched = waiting.pop(), searched + 1
        if searched + len(waiting) > MAX_FOLDERS:
            raise InputError(f"{top} holds more than {MAX_FOLDERS:,} folders; name the certificates more closely")
        try:
            entries = list(os.scandir(folder))
            below = [e for e in entries if e.is_dir() and not e.name.startswith(".") and e.name != "__MACOSX"]
            if any(is_wanted(folder / entry.name) for entry in entries):
                found.append((folder, None))
        except OSError as error:
            found.append((folder, f"cannot be searched: {error.strerror}"))
            continue
        for entry in below:
            if entry.is_symlink():
                found.append((folder / entry.name, "this link to a folder is not followed: name it alone as a PATH"))
            else:
                waiting.append(folder / entry.name)
    return sorted(found, key=lambda place: place[0])
