"""Lines such as `1,5`, `1,200`, `1 200` and `1 1/2`, which may be one number or two columns."""

import re

from exactcheck.inputs.numbers import parse_rational, quoted

from .cells import NUMBER, is_number
from .columns import holds_probabilities
from .names import is_value
from .reading import Request
from .records import Row
from .table import Table, lists_names

MIXED_NUMBER = re.compile(r"-?[0-9]+ [0-9]{1,3}/[1-9][0-9]{0,2}")
VALUE_AND_COUNT = re.compile(r"[-+$£]*[0-9]+,(0|[1-9][0-9]*)%?")


def could_be_one_number(text: str) -> bool:
    return bool(MIXED_NUMBER.fullmatch(text)) or (is_number(text) and not re.search("[/eE]", text))


def is_plausible_table(table: Table, rows: list[Row]) -> bool:
    """Values with counts or probabilities, as someone would type them without a header."""
    if all(row.text.endswith("%") for row in rows) and (len(rows) == 1 or holds_probabilities(table, 1)):
        return True
    title = table.title.text if table.title else None
    if title and (" " not in title or (is_value(title) and not title.endswith("s"))):
        return False  # `Max price` is more likely a column's name, and `Seller costs` a title
    if all(MIXED_NUMBER.fullmatch(row.text) for row in rows):
        return holds_probabilities(table, 1)
    if not all(VALUE_AND_COUNT.fullmatch(row.text) for row in rows) or all(NUMBER["."].fullmatch(r.text) for r in rows):
        return False
    values = [parse_rational(re.sub("[$£]", "", row.cells[0]), table.place(row)) for row in rows if title]
    return sorted(set(values)) in (values, values[::-1])  # a table under a title is in order, unlike observations


def has_one_number_a_line(table: Table, request: Request) -> bool:
    """Raises InputError if neither the file nor the user settles it."""
    split = next((row for row in table.rows if len(row.cells) > 1 and row.has_number), None)
    if table.separator not in ", " or not split or not could_be_one_number(split.text):
        return False
    rows = [row for row in table.rows if row.has_number]
    if not all(could_be_one_number(row.text) for row in rows if len(row.cells) > 1):
        return False
    if len(request.columns) == 2 or request.columns in ([2], ["2"]):
        return False
    header, first_only = table.header, request.columns in ([1], ["1"])
    if header and len(header.cells) > 1 and (table.separator == "," or lists_names(header.cells)):
        padded = next((row for row in rows if re.fullmatch(r".*,0[0-9]+", row.text)), None)
        doubt = padded if not request.columns else split if first_only and request.decimal_comma else None
        if doubt:
            raise table.error(
                doubt,
                f"{quoted(doubt.text)} is ambiguous under {len(header.cells)} column names. If it is one number, "
                f"delete the header and give --decimal-comma. If not, give the names to {request.flag}",
            )
        return False
    if table.separator == "," and request.decimal_comma:
        return True
    in_thousands = table.separator == " " and all(is_number(row.text) for row in rows)
    if in_thousands and (header or table.title or request.decimal_comma or any(len(r.cells) == 1 for r in rows)):
        request.notes.append(f"{quoted(split.text)} was read as one number; {request.flag} 1,2 reads two columns")
        return True
    if is_plausible_table(table, rows):
        other = "as a decimal comma, which --decimal-comma asks for" if "," in split.text else "as one number"
        request.notes.append(f"rows such as {quoted(split.text)} were read as two columns, not {other}")
        return False
    if table.separator == " ":
        other = "If it is one number, write it without a space"
    else:
        other = "If the comma is decimal, give --decimal-comma"
        other += ". If it separates thousands, leave it out" * bool(NUMBER["."].fullmatch(split.text))
    raise table.error(
        split, f"{quoted(split.text)} is ambiguous. {other}. If it is a value and a weight, give {request.flag} 1,2"
    )
