"""A prior is read in the only sensible way, or it is refused."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from exactcheck.decimals import brief

from ..arguments import as_path
from ..numbers import Given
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
    is_path = isinstance(source, str | os.PathLike)
    read = read_file(Path(as_path(source, side)), options) if is_path else read_object(source, options)
    codes = [brief(value) for value in read.prior if value < 0]
    if 0 < len(codes) < min(4, len(read.prior)):
        advice = f"If it marks a missing one, give {options.also_missing(*codes)}"
        read.notes.insert(0, f"{read.account.source}: the negative {codes[0]} was read as a value. {advice}")
    return read
