"""Priors as people save and hold them. A reading is either the only sensible one, or it is refused."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from exactcheck.inputs.arguments import as_path
from exactcheck.inputs.numbers import Given

from .columns import parse_columns
from .files import read_file
from .objects import read_object
from .reading import Reading, Request

Source = str | Path | Iterable[Given]
Columns = str | int | Sequence[str | int] | None


def read_prior(
    source: Source, side: str, columns: Columns = None, decimal_comma: bool = False, skip_missing: bool = False
) -> Reading:
    request = Request(side, parse_columns(columns, side), decimal_comma, skip_missing)
    if isinstance(source, str | os.PathLike):
        return read_file(Path(as_path(source, side)), request)
    return read_object(source, request)
