"""Which columns hold the values and the weights."""

from exactcheck.errors import InputError

from ..numbers import quoted
from . import names
from .cells import are_probabilities, is_number
from .options import Options
from .rows import counts_up, filled_columns
from .table import Table


def listing(header: list[str], columns: list[int]) -> str:
    shown = [f"{i + 1} {quoted(header[i])}" if i < len(header) and header[i] else str(i + 1) for i in columns[:20]]
    return ", ".join(shown) + ", …" * (len(columns) > 20)


def look_up(header: list[str], width: int, place: str, options: Options) -> list[int]:
    """Counted from 0. A name comes before a number."""

    def called(name: str) -> list[int]:
        exact = [i for i, cell in enumerate(header) if cell == name]
        return exact or [i for i, cell in enumerate(header) if names.loosely(cell) == names.loosely(name)]

    flag, columns = options.choice(), []
    whole = ",".join(map(str, options.columns))  # One name may hold a comma.
    for column in [whole] if options.columns[1:] and called(whole) else options.columns:
        text = str(column)
        found, number = called(text), int(text) if text.isdecimal() and len(text) < 9 else 0
        numbered = [number - 1] if 1 <= number <= width else []
        if len(found) > 1:
            raise InputError(f"{place}: the columns {listing(header, found)} share a name; give {flag} a number")
        if isinstance(column, int) and found and numbered not in (found, []):
            raise InputError(f"{place}: {text} may mean either of {listing(header, numbered + found)}; give a string")
        if not found and not numbered:
            known = listing(header, list(range(width)))
            raise InputError(f"{place}: {flag} asks for {quoted(text)}, but the columns are {known}")
        columns += found or numbered
    if len(set(columns)) < len(columns):
        raise InputError(f"{flag} gives one column as both the value and the weight")
    return columns


def by_header(table: Table, filled: list[int], numeric: list[int]) -> list[int] | None:
    """The three rules of docs/priors.md, or None if they leave a doubt."""
    name, first = table.name, next(i for i in filled if any(table.column(i)))
    numbers_rows = counts_up(table.column(first), 0, 1)
    weights = [i for i in filled if names.is_weight(name(i))]
    if not weights and len(filled) == 2 and names.is_count_of(name(filled[1]), name(filled[0])):
        weights = filled[1:]
    others = [i for i in filled if i not in weights and not names.is_row_label(name(i), first=i == first)]
    left = [i for i in others if i in numeric]
    values = [i for i in left if names.is_value(name(i)) or names.ends_in_value(name(i))]
    if values:  # `RM 101` may be a room.
        left = [i for i in left if i in values or not all(cell[:1].isalpha() for cell in table.column(i))]
    may_be_label = name(first).lower() in ("num", "number") or (name(first) in ("n", "N") and table.rows[2:])
    if len(weights) > 1 or (numbers_rows and may_be_label):
        return None

    if len(values) == 1 and weights:
        return values + weights
    if any(names.is_cumulative(name(i)) for i in left):
        return None

    # as in pandas' value_counts()
    index_has_values = name(first) in ("", "index") and first in numeric and not numbers_rows
    if not others:
        return [first, *weights] if index_has_values and weights else None
    if len(left) == 1 and (values or names.mentions_value(name(left[0]))):
        return left + weights
    if len(others) == 1 and (weights or not index_has_values):
        is_demand_curve = any(name(i).lower() == "p" and not are_probabilities(table.column(i)) for i in weights)
        return None if is_demand_curve else others + weights

    if len(left) == 2 and not weights and left[1] not in values and are_probabilities(table.column(left[1])):
        table.note(f"{quoted(name(left[1]))} adds up to 1, so it is the weight")
        return left
    return None


def choose_columns(table: Table) -> list[int]:
    header, advice = table.names, table.choice("VALUE[,WEIGHT]")
    if table.chosen:
        width = len(header) or max(len(row.cells) for row in table.rows)
        columns = look_up(header, width, table.place(table.top), table.options)
        unused = [i for i, name in enumerate(header) if i not in columns and names.is_weight(name)]
        if len(columns) == 1 and unused:
            table.note(f"{quoted(header[unused[0]])} was not used; {table.choice(*columns, unused[0])} weights by it")
        return columns
    filled = filled_columns([table.top, *table.rows])
    if not header:
        if len(filled) > 2:
            hint = "Each value needs a row of its own, and decimal commas need quotes"
            raise table.error(table.top, f"there are {len(filled)} columns and no header. {hint}. Give {advice}")
        return filled
    numeric = [i for i in filled if any(map(is_number, table.column(i)))]
    if chosen := by_header(table, filled, numeric):
        if left_out := listing(header, [i for i in filled if i not in chosen]):
            weight = "".join(f", and took {quoted(header[i])} for the weight" for i in chosen[1:])
            table.note(f"the header left out column {left_out}{weight}. To choose, give {advice}")
        return chosen
    raise table.error(table.top, f"the columns of numbers, {listing(header, numeric)}, are ambiguous. Give {advice}")
