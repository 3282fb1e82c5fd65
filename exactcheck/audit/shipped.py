"""Where the shipped certificates are, and which ones the package expects."""

import json
from pathlib import Path

from exactcheck.errors import InputError

PACKAGE = Path(__file__).parent.parent
INDEX = Path(__file__).with_name("shipped.json")
PREFIX = "shipped:"


def shipped_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    inside = PACKAGE / "certificates"
    return (
        inside if inside.is_dir() or not (PACKAGE.parent / "pyproject.toml").exists() else PACKAGE.parent / inside.name
    )


def shipped_digests() -> dict[str, str]:
    """Each certificate's name and the SHA-256 of its manifest, so that a missing or swapped one is noticed."""
    return dict(json.loads(INDEX.read_text()))


def resolve(path: str | Path) -> Path:
    """`shipped:NAME` names a shipped certificate, wherever the package is installed."""
    name = str(path).removeprefix(PREFIX)
    if name == str(path):
        return Path(path)
    if name not in shipped_digests():
        raise InputError(f"no shipped certificate is called {name!r}; `exactcheck verify` lists them")
    return shipped_folder() / name
