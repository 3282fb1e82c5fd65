"""Which column holds the values, and which the weights: by the user's word, or else by the header."""

import csv

from exactcheck.errors import InputError
from exactcheck.inputs.numbers import described, quoted, whole_number

from . import names
from .cells import are_probabilities, is_number
from .reading import Request
from .table import Table, counts_up, filled_columns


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
        return exact or [i for i, cell in enumerate(header) if names.loosely(cell) == names.loosely(name)]

    whole, columns = ",".join(map(str, request.columns)), []  # a name may hold a comma
    for column in [whole] if request.columns[1:] and called(whole) else request.columns:
        text = str(column)
        found, number = called(text), int(text) if text.isdecimal() and len(text) < 9 else 0
        numbered = [number - 1] if 1 <= number <= width else []
        if len(found) > 1:
            shared = listing(header, found)
            raise InputError(f"{place}: the columns {shared} share a name; give {request.flag} a number")
        if isinstance(column, int) and found and numbered not in (found, []):
            both = listing(header, numbered + found)
            raise InputError(f"{place}: {text} may mean either of the columns {both}; give {request.flag} a string")
        if not found and not numbered:
            known = listing(header, list(range(width))) + ("" if header else ", and there is no header")
            raise InputError(f"{place}: {request.flag} asks for {quoted(text)}, but the columns are {known}")
        columns += found or numbered
    if len(set(columns)) < len(columns):
        raise InputError(f"{request.flag} gives one column as both the value and the weight")
    return columns


def numeric_columns(table: Table) -> list[int]:
    found: set[int] = set()
    for row in table.rows:
        found.update([i for i, cell in enumerate(row.cells) if i not in found and cell and is_number(cell)])
    return sorted(found)


def by_header(table: Table, numeric: list[int], request: Request) -> list[int] | None:
    """The three rules of docs/priors.md, in their order. None if they leave a doubt."""
    name, filled = table.name, filled_columns([*table.rows, table.header or table.rows[0]])
    first = next(i for i in filled if any(row.cell(i) for row in table.rows))
    numbers_rows = counts_up(table.column(first))
    weights = [i for i in filled if names.is_weight(name(i))]
    if not weights and len(filled) == 2 and names.is_count_of(name(filled[1]), name(filled[0])):
        weights = filled[1:]
    others = [i for i in filled if i not in weights and not names.is_row_label(name(i), first=i == first)]
    left = [i for i in others if i in numeric]
    values = [i for i in left if names.is_value(name(i)) or names.ends_in_value(name(i))]
    may_be_label = name(first).lower() in ("num", "number") or (name(first).lower() == "n" and table.rows[2:])
    if len(weights) > 1 or (numbers_rows and may_be_label):
        return None

    if len(values) == 1 and weights:
        return values + weights
    if any(names.is_cumulative(name(i)) for i in left):
        return None

    # pandas writes the values of value_counts() in a first column without a name.
    index_has_values = name(first) in ("", "index") and first in numeric and not numbers_rows
    if not others:
        return [first, *weights] if index_has_values and weights else None
    if len(left) == 1 and (values or names.mentions_value(name(left[0]))):
        if index_has_values and not weights:
            request.notes.append(f"column {first + 1} was read as row labels; {request.flag} can make it the values")
        return left + weights
    if len(others) == 1 and weights:
        p_may_be_price = name(weights[0]).lower() == "p" and not are_probabilities(table.column(weights[0]))
        return None if p_may_be_price else others + weights
    if len(others) == 1 and not index_has_values:
        return others

    if len(left) == 2 and not weights and left[1] not in values and are_probabilities(table.column(left[1])):
        request.notes.append(f"{quoted(name(left[1]))} was read as the weight, because it adds up to 1")
        return left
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
            hint = "Each value needs a row of its own, and decimal commas need semicolons between the columns"
            raise table.error(top, f"there are {len(columns)} columns and no header. {hint}. {advice}")
        return columns
    numeric = numeric_columns(table)
    if chosen := by_header(table, numeric, request):
        return chosen
    cause = f"it is ambiguous which columns to read; those with numbers are {listing(header, numeric)}"
    if cumulative := next(filter(names.is_cumulative, header), None):
        cause += f". {quoted(cumulative)} is cumulative, and cannot be the weight"
    raise table.error(top, f"{cause}. {advice}")
