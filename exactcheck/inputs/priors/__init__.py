"""Priors as people save and hold them. A prior is read in the only sensible way, or it is refused."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from exactcheck.inputs.arguments import as_path
from exactcheck.inputs.numbers import Given

from .account import Account, Column, PriorAsRead
from .files import read_file
from .objects import read_object
from .options import Options, parse_columns, parse_missing

__all__ = ["Account", "Column", "Columns", "Missing", "Source", "read_prior"]

Source = str | Path | Iterable[Given]
Columns = str | int | Sequence[str | int] | None
Missing = Given | Iterable[Given] | None


def read_prior(
    source: Source,
    side: str,
    columns: Columns = None,
    decimal_comma: bool = False,
    skip_missing: bool = False,
    missing: Missing = None,
) -> PriorAsRead:
    options = Options(side, parse_columns(columns, side), decimal_comma, skip_missing, parse_missing(missing))
    if isinstance(source, str | os.PathLike):
        return read_file(Path(as_path(source, side)), options)
    return read_object(source, options)
