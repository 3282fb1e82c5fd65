"""Where the shipped certificates are, and which ones the package expects."""

import json
import os
from pathlib import Path

from exactcheck.errors import InputError

PACKAGE = Path(__file__).parent.parent
INDEX = Path(__file__).with_name("shipped.json")
PREFIX = "shipped:"


def shipped_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    inside = PACKAGE / "certificates"
    in_checkout = not inside.is_dir() and (PACKAGE.parent / "pyproject.toml").exists()
    return PACKAGE.parent / inside.name if in_checkout else inside


def shipped_digests() -> dict[str, str]:
    """Each certificate's name and the SHA-256 of its manifest, so that a missing or swapped one is noticed."""
    return dict(json.loads(INDEX.read_text()))


def pin_of(folder: Path) -> str | None:
    """The digest that the package expects of the manifest in `folder`, if that is a shipped certificate's."""
    is_shipped = os.path.realpath(folder.parent) == os.path.realpath(shipped_folder())
    return shipped_digests().get(folder.name) if is_shipped else None


def resolve(path: str | Path) -> Path:
    """`shipped:NAME` names a shipped certificate, wherever the package is installed."""
    if path == "":  # an unset shell variable, which Path would read as the current folder
        raise InputError("a certificate's path is empty")
    if not str(path).startswith(PREFIX):
        return Path(path)
    if (name := str(path).removeprefix(PREFIX)) not in shipped_digests():
        raise InputError(f"no shipped certificate is called {name!r}; they are the folders in {shipped_folder()}")
    return shipped_folder() / name
