"""Where the shipped certificates are, and which ones the package expects."""

import json
from pathlib import Path

PACKAGE = Path(__file__).parent
INDEX = PACKAGE / "shipped.json"


def shipped_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    inside = PACKAGE / "certificates"
    return (
        inside
        if inside.is_dir() or not (PACKAGE.parent / "pyproject.toml").exists()
        else PACKAGE.parent / inside.name
    )


def shipped_digests() -> dict[str, str]:
    """Each certificate's name and the SHA-256 of its manifest, so that a missing or swapped one is noticed."""
    return dict(json.loads(INDEX.read_text()))
