"""Which column holds the values, and which the weights: by the user's word, or else by the header."""

import csv
from contextlib import suppress

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import described, quoted, whole_number
from exactcheck.trade.arithmetic import Rational

from . import names
from .cells import NUMBER, is_number, read_cell
from .reading import Request
from .table import Table, filled_columns


def parse_columns(given: object, side: str) -> list[str | int]:
    """`VALUE[,WEIGHT]` as text, or a sequence of one or two names or numbers."""
    flag = f"--{side}-columns"
    if given is None:
        return []
    if isinstance(given, str):
        try:
            cells = next(csv.reader([given], skipinitialspace=True))
        except csv.Error:
            cells = [given]
        given = cells if len(cells) <= 2 else [given]  # a survey's question, with its commas
    parts = list(given) if isinstance(given, list | tuple) else [given]
    if not 1 <= len(parts) <= 2 or any(isinstance(part, str) and not part.strip() for part in parts):
        raise InputError(f"{flag} takes VALUE or VALUE,WEIGHT: one or two names or numbers of columns")
    try:
        return [part.strip() if isinstance(part, str) else whole_number(part, flag) for part in parts]
    except InputError:
        raise InputError(f"{flag} takes names or numbers of columns, not {described(given)}") from None


def listing(header: list[str], columns: list[int]) -> str:
    shown = [f"{i + 1} {quoted(header[i])}" if i < len(header) and header[i] else str(i + 1) for i in columns[:20]]
    return ", ".join(shown) + ", …" * (len(columns) > 20)


def look_up(header: list[str], width: int, place: str, request: Request) -> list[int]:
    """The user's columns, counted from 0. A name comes before a number, and its exact case before any other."""

    def called(name: str) -> list[int]:
        exact = [i for i, cell in enumerate(header) if cell == name]
        loose = name.casefold().replace(", ", ",")
        return exact or [i for i, cell in enumerate(header) if cell.casefold().replace(", ", ",") == loose]

    wanted, columns = request.columns, []
    if called(whole := ",".join(map(str, wanted))) and len(wanted) == 2:
        wanted = [whole]
    for column in wanted:
        found = called(column) if isinstance(column, str) else []
        if len(found) > 1:
            raise InputError(
                f"{place}: the columns {listing(header, found)} share a name; give {request.flag} a number"
            )
        number = int(column) if str(column).isdecimal() and len(str(column)) < 9 else 0
        if not found and not 1 <= number <= width:
            known = listing(header, list(range(width))) + ("" if header else ", and there is no header")
            raise InputError(f"{place}: {request.flag} asks for {quoted(str(column))}, but the columns are {known}")
        columns.append(found[0] if found else number - 1)
    if len(set(columns)) < len(columns):
        raise InputError(f"{request.flag} gives one column as both the value and the weight")
    return columns


def numeric_columns(table: Table) -> list[int]:
    found: set[int] = set()
    for row in table.rows:
        found.update([i for i, cell in enumerate(row.cells) if i not in found and cell and is_number(cell)])
    return sorted(found)


def holds_probabilities(table: Table, column: int) -> bool:
    cells = [row.cell(column) for row in table.rows]
    for mark, pattern in NUMBER.items():
        if len(cells) <= 10_000 and all(len(cell) < 30 and pattern.fullmatch(cell) for cell in cells):
            with suppress(InputError):
                total = Rational(0)
                for cell in cells:
                    total += (share := read_cell(cell, mark, ""))
                    if not 0 <= share < 1 or total > 1 or total.denominator.bit_length() > 1000:
                        break
                else:
                    return total == 1
    return False


def by_header(table: Table, numeric: list[int], request: Request) -> list[int] | None:
    """The rules of docs/priors.md, in their order. None if they leave a doubt."""
    name, filled = table.name, filled_columns([*table.rows, table.header or table.rows[0]])
    first = next(i for i in filled if any(row.cell(i) for row in table.rows))
    labels = [i for i in filled if names.is_row_label(name(i), first=i == first)]
    weights = [i for i in filled if names.is_weight(name(i))]
    if not weights and len(filled) == 2 and names.is_count_of(name(filled[1]), name(filled[0])):
        weights = filled[1:]
    others = [i for i in filled if i not in labels + weights]
    rest = [i for i in others if i in numeric]
    values = [i for i in rest if names.is_value(name(i))]
    values = values or [i for i in rest if weights and names.ends_in_value(name(i))]
    may_number_rows = name(first).lower() in ("n", "num", "number") and table.counts_rows(first)
    if len(weights) > 1 or len(values) > 1 or (may_number_rows and (table.rows[2:] or len(name(first)) > 1)):
        return None
    if values and (weights or rest == values):
        return values + weights
    if any(names.is_cumulative(name(i)) for i in rest):
        return None
    # pandas writes the values of value_counts() in a first column without a name.
    index_has_values = name(first) in ("", "index") and first in numeric and not table.counts_rows(first)
    if weights and not others:
        return [first, *weights] if index_has_values else None
    if len(rest) == 1 and names.mentions_value(name(rest[0])):
        return rest + weights
    if len(rest) == 1 and weights:
        p_may_be_price = name(weights[0]).lower() == "p" and not holds_probabilities(table, weights[0])
        return None if p_may_be_price or any(names.mentions_value(name(i)) for i in others) else rest + weights
    if len(others) == 1 and not index_has_values:
        return others + weights
    if len(rest) == 2 and not weights and rest[1] not in values and holds_probabilities(table, rest[1]):
        request.notes.append(f"{quoted(name(rest[1]))} was read as the weight, because it adds up to 1")
        return rest
    return None


def choose_columns(table: Table, request: Request) -> list[int]:
    """The column of the values, and that of the weights if there is one."""
    header, top = table.header.cells if table.header else [], table.header or table.rows[0]
    if request.columns:
        columns = look_up(header, len(header) or max(len(row.cells) for row in table.rows), table.place(top), request)
        unused = [name for i, name in enumerate(header) if i not in columns and names.is_weight(name)]
        if len(columns) == 1 and unused:
            request.notes.append(f"{quoted(unused[0])} was not used as a weight; {request.flag} VALUE,WEIGHT does that")
        return columns
    advice = f"Choose with {request.flag} VALUE or {request.flag} VALUE,WEIGHT"
    if not header:
        columns = filled_columns(table.rows)
        if len(columns) > 2:
            commas = ", or separate the columns by semicolons if these are decimal commas" * (table.separator == ",")
            raise table.error(top, f"there are {len(columns)} columns and no header. {advice}{commas}")
        if len(columns) == 2 and all(
            "%" in row.cell(columns[0]) and "%" not in row.cell(columns[1]) for row in table.rows
        ):
            raise table.error(top, f"it is ambiguous which column holds the values. {advice}")
        return columns
    numeric = numeric_columns(table)
    if chosen := by_header(table, numeric, request):
        return chosen
    cumulative = next((name for name in header if names.is_cumulative(name)), None)
    warning = f" {quoted(cumulative)} is cumulative, and cannot be the weight." if cumulative else ""
    raise table.error(
        top,
        f"it is ambiguous which columns to read; those with numbers are {listing(header, numeric)}.{warning} {advice}",
    )
