"""Lines such as `1,5`, `1,200`, `1 200` and `1 1/2`, which may be one number or two columns."""

import re

from exactcheck.inputs.numbers import parse_rational, quoted

from .cells import NUMBER, are_probabilities, is_number
from .header import is_named
from .names import is_one_name, lists_names
from .rows import Row
from .table import Table

MIXED_NUMBER = re.compile(r"-?[0-9]+ [0-9]{1,3}/[1-9][0-9]{0,2}")
VALUE_AND_COUNT = re.compile(r"[-+$£]*[0-9]+,(0|[1-9][0-9]*)%?")


def could_be_one_number(text: str) -> bool:
    return bool(MIXED_NUMBER.fullmatch(text)) or (is_number(text) and not re.search("[/eE]", text))


def is_plausible_table(table: Table, rows: list[Row]) -> bool:
    """Values with probabilities or counts, as someone would type them without a header."""
    title = table.title.text if table.title else None
    under_one_name = title and is_one_name(title)
    if are_probabilities(table.column(1)):
        return "%" in rows[0].text or not under_one_name
    in_thousands = all(NUMBER["."].fullmatch(row.text) for row in rows)
    if under_one_name or in_thousands or not all(VALUE_AND_COUNT.fullmatch(row.text) for row in rows):
        return False
    values = [parse_rational(re.sub("[$£]", "", row.cells[0]), table.place(row)) for row in rows if title]
    return sorted(set(values)) in (values, values[::-1])  # A table under a title is in order, unlike observations.


def has_one_number_a_line(table: Table) -> bool:
    """Raises InputError if neither the file nor the user settles it."""
    options, rows = table.options, [row for row in table.rows if row.has_number]
    split = [row for row in rows if len(row.cells) > 1]
    if table.separator not in ", " or not split or not all(could_be_one_number(row.text) for row in split):
        return False
    if len(options.columns) == 2 or options.columns in ([2], ["2"]):
        return False
    header, commas, example = table.header, table.separator == ",", quoted(split[0].text)
    if header and len(header.cells) > 1 and (commas or lists_names(header.cells) or is_named(header, options)):
        if not options.columns and (padded := next((row for row in split if re.search(",0[0-9]+$", row.text)), None)):
            advice = f"delete the header and give --decimal-comma. If not, give the names to {options.flag}"
            raise table.error(padded, f"{quoted(padded.text)} is ambiguous. If it is one number, {advice}")
        return False
    if commas and options.decimal_comma:
        return True
    in_thousands = not commas and all(is_number(row.text) for row in rows)
    if in_thousands and (header or table.title or options.decimal_comma or split != rows):
        table.notes.append(f"{example} was read as one number; {options.flag} 1,2 reads two columns")
        return True
    if is_plausible_table(table, rows):
        other = "as a decimal comma, which --decimal-comma asks for" if commas else "as one number"
        table.notes.append(f"rows such as {example} were read as two columns, not {other}")
        return False
    other = "the comma is decimal, give --decimal-comma" if commas else "it is one number, write it without a space"
    if commas and NUMBER["."].fullmatch(split[0].text):
        other += ". If it separates thousands, leave it out"
    raise table.error(
        split[0], f"{example} is ambiguous. If {other}. If it is a value and a weight, give {options.flag} 1,2"
    )
