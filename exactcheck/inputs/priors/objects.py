"""A prior that a Python program holds."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import islice
from typing import Any

from exactcheck.errors import InputError
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.second_best import Offer

from ..numbers import described, items_of, parse_rational
from . import names
from .account import Column, Ledger, Origin, Point, PriorAsRead
from .cells import is_dropped, read_cells
from .columns import look_up
from .limits import MAX_ROWS, bounded
from .options import Options

WANTED = 'a file\'s path, a named prior such as "beta(2,3)", observed values, or a mapping from values to weights'


def as_cell(given: object) -> str:
    """What is not missing counts as a number."""
    if isinstance(given, str):
        return given.strip()
    kind = type(given).__name__
    is_nan = (isinstance(given, float | Decimal) or kind.startswith("float")) and str(given).lower() == "nan"
    return "" if is_nan or kind in ("NoneType", "NAType", "MaskedConstant") else "0/1"


def series_is_mapping(series: Any, side: str) -> bool:
    """Observations stand beside the default index, and weights under a weight's name."""
    index, has_weights = series.index, names.is_weight(str(getattr(series, "name", "")))
    is_default = [getattr(index, key, None) for key in ("name", "start", "step")] == [None, 0, 1]
    if has_weights != is_default:
        return has_weights
    remedy = "Pass series.tolist() for observations, or series.to_dict() for weights"
    raise InputError(f"{side}: this Series is ambiguous. {remedy}")


def unpack(source: Any, options: Options) -> tuple[list[list[object]], Origin]:
    side = options.side
    if hasattr(source, "columns") and hasattr(source, "shape"):
        header = [str(name) for name in source.columns]
        if not options.columns:
            raise InputError(f"{side}: a data frame needs {options.choice('VALUE[,WEIGHT]')}")
        chosen = look_up(header, len(header), side, options)
        value, weight = [*(Column(i + 1, header[i]) for i in chosen), None][:2]
        held = [items_of(source[list(source.columns)[i]], side, WANTED, MAX_ROWS) for i in chosen]
        return held, Origin(side, bool(weight), None, value, weight)
    if options.columns:
        raise InputError(f"{options.choice()} is for a file or a data frame, and the {side} is {described(source)}")
    is_series = hasattr(source, "items") and hasattr(source, "index")
    if isinstance(source, Mapping) or (is_series and series_is_mapping(source, side)):
        parts = (source.index, source) if is_series else (source.keys(), source.values())
        return [items_of(part, side, WANTED, MAX_ROWS) for part in parts], Origin(side, weighted=True)
    if hasattr(source, "read") or (hasattr(source, "items") and not is_series):
        raise InputError(f"{side} must be {WANTED}, not {described(source)}")
    items = items_of(source, side, WANTED, MAX_ROWS)
    offers = [item for item in items if isinstance(item, Offer)]
    if items and len(offers) == len(items):
        return [[offer.value for offer in offers], [offer.mass for offer in offers]], Origin(side, weighted=True)
    is_matrix = getattr(source, "is_Matrix", False) and min(source.shape) > 1  # sympy's yields single cells.
    if is_matrix or any(isinstance(item, list | tuple | Mapping) or getattr(item, "ndim", 0) for item in items[:1]):
        remedy = "Pass one column, dict(rows) for pairs, or dict(zip(values, weights))"
        raise InputError(f"{side}: its entries are rows. {remedy}")
    return [items], Origin(side, weighted=False)


def read_object(source: object, options: Options) -> PriorAsRead:
    columns, origin = unpack(source, options)
    ledger, rows = Ledger(options), {}
    for position, row in enumerate(zip(*columns, strict=True), 1):
        place = f"{options.side}, entry {position}"
        if not is_dropped(map(as_cell, row), place, ledger):
            rows[place] = row
    texts = {cell.strip(): place for place, row in rows.items() for cell in row if isinstance(cell, str)}
    spelled = read_cells(texts, ";", ledger) if options.decimal_comma else {}

    def number(given: object, place: str) -> Rational:
        return spelled[given.strip()] if spelled and isinstance(given, str) else parse_rational(given, place)

    numbers = bounded((place, number(cell, place)) for place, row in rows.items() for cell in row)
    return ledger.close([Point(place, *islice(numbers, len(columns))) for place in rows], origin)
