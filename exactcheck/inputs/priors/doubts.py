"""Signs that a table would be misread. Each gives a refusal or a note, and none changes what is read."""

import re

from exactcheck.inputs.numbers import quoted
from exactcheck.trade.arithmetic import Rational

from .cells import CURRENCY, are_probabilities, is_missing, is_number
from .limits import common_bits
from .names import YEAR, is_known
from .reading import Request
from .records import SAMPLE, Row
from .table import Table, counts_up, filled_columns

TOTAL = re.compile(r"((grand |sub)?totals?|summe|gesamt|std):?", re.I)  # in any row
SUMMARY = re.compile(r"(.{,30} )?(total|sum)( .{,30}|:)?|(mean|average|median|all):?", re.I)  # in the last
NUMBER_LIKE = re.compile(rf"[^\w\s]*(?!{YEAR.pattern}\b)\d|\W*(inf|infinity|∞|#.*[!?])$", re.I)


def check_heading(table: Table, request: Request) -> None:
    """A first row with a slip in it, such as `1O` or `under 10`, must not pass for a header or a title."""
    titles = [row for row in table.above if row.cells]
    request.notes += [f"line {row.line}, {quoted(row.text)}, was skipped as a title" for row in titles[:3]]
    request.notes += [f"{len(titles) - 3:,} more lines were skipped as titles"] * (len(titles) > 3)
    last = table.header or (titles[-1] if titles else None)
    if not last or last.cells[:2] == ["", "0"] or any(is_known(c) or c in request.columns for c in last.cells):
        return
    one_column = len(filled_columns(table.rows[:SAMPLE])) == 1
    for cell in last.cells:
        if any(map(NUMBER_LIKE.match, cell[:200].split() if one_column else [cell[:200]])):
            raise table.error(last, f"{quoted(cell)} is not a number. If it is a name, give it to {request.flag}")
    if table.header and len(last.cells) == 1:
        request.notes.append(f"{quoted(last.text)} on line {last.line} was read as a header")


def check_first_row(table: Table, request: Request) -> None:
    """In a table without a header, the first row may be one all the same."""
    first, advice = table.rows[0], f"If this line is a header, give {request.flag}"
    for column, cell in enumerate(first.cells):
        if not (is_number(cell) or is_missing(cell)) and any(is_number(row.cell(column)) for row in table.rows[1:2]):
            raise table.error(first, f"{quoted(cell)} is not a number. {advice} its names")
    if counts_up(first.cells, (0,)) or all(map(YEAR.fullmatch, first.cells)):
        names = ",".join(first.cells[:2])
        request.notes.append(f"line {first.line}, {quoted(first.text)}, was read as data. {advice} {names}")


def check_unnamed_pair(table: Table, columns: list[int], request: Request) -> None:
    """Two columns that nobody has named are a value and a weight, unless they look otherwise."""
    values, weights = map(table.column, columns)
    first, second = (column + 1 for column in columns)
    advice = f"Give {request.flag} {first},{second} for a value and a weight, or {second},{first} for the reverse"
    if any(map(CURRENCY.search, weights)):
        raise table.error(table.rows[0], f"the weights would be money. {advice}")
    if all("%" in value and "%" not in weight for value, weight in zip(values, weights, strict=True)):
        raise table.error(table.rows[0], f"it is ambiguous which column holds the values. {advice}")
    if table.title and " " not in table.title.text and (counts_up(values) or counts_up(weights, (0,))):
        cause = f"{quoted(table.title.text)} may name observed values beside row numbers"
        raise table.error(table.title, f"{cause}. {advice}, or {first} or {second} alone for observed values")
    is_run = values[2:] and re.fullmatch("[0-9]{1,18}", values[0]) and counts_up(values, (int(values[0]),))
    if is_run and not are_probabilities(weights):
        other = f"If it holds row numbers, years or ids, give {request.flag} {second}"
        request.notes.append(f"column {first} was read as the values. {other}")


def check_widths(table: Table, columns: list[int]) -> None:
    """A cell too many or too few would put a number under the wrong name."""
    header, commas = table.header, table.separator == ","
    width = len(header.cells) if header else filled_columns(table.rows)[-1] + 1
    # An empty cell past the end is a slip of the pen, unless a spare column could have taken in a shifted cell.
    spare = header and header.cells[-1] and width - 1 not in columns
    may_shift = commas and spare and len({len(row.cells) for row in table.rows}) > 1
    least = width if table.separator == " " else 0 if header else max(columns) + 1
    for row in table.rows:
        count = len(row.cells)
        if any(row.cells[width:]) or (count > width and may_shift):
            advice = ". If these are decimal commas or thousands, quote the numbers or separate columns by semicolons"
            raise table.error(row, f"there are {count} cells, but {width} columns{advice * commas}")
        if count < least:
            raise table.error(row, f"{quoted(row.text)} has {count} of the {width} columns, so a cell is missing")


def check_sides(table: Table, request: Request) -> None:
    """A file may list both sides one below the other, and only whole columns can be chosen."""
    labels = {cell.lower().removesuffix("s") for row in table.rows for cell in row.cells if cell.isalpha()}
    if labels >= {"seller", "buyer"}:
        if not request.columns:
            advice = f"Save each side in a file of its own, or pool them by giving {request.flag}"
            raise table.error(table.header or table.rows[0], f"it has rows of sellers and of buyers. {advice}")
        request.notes.append("its rows of sellers and of buyers were pooled")


def check_percentages(table: Table, rows: list[Row], column: int) -> None:
    positive = [row for row in rows if re.search("[1-9]", row.cells[column])]
    plain = [row for row in positive if "%" not in row.cells[column]]
    if 0 < len(plain) < len(positive) and not are_probabilities([row.cells[column] for row in rows]):
        raise table.error(plain[0], "this weight has no % sign although others do, so its scale is ambiguous")


def check_totals(table: Table, rows: list[Row], values: list[Rational], request: Request) -> None:
    """A row that sums up the others is no observation."""
    if len(rows) < 2:
        return
    *others, last = rows
    label = next(i for i, cell in enumerate(last.cells) if cell)
    is_labelled = SUMMARY.fullmatch(last.cells[label]) and all(row.cell(label) != last.cells[label] for row in others)
    is_sum = len(rows) > 2 and common_bits(list(set(values)), 1000) <= 1000 and sum(values) == 2 * values[-1] != 0
    lacks_label = not last.cells[0] and all(row.cells[0] for row in others)
    follows_gap = [row.line for row in table.body if not row.cells] == [last.line - 1]
    suspects = [row for row in rows if TOTAL.fullmatch(row.cells[0])]
    if suspects or is_labelled or (is_sum and (lacks_label or follows_gap)):
        row = suspects[0] if suspects else last
        remedy = "delete it if it does, or else give it another label or place"
        raise table.error(row, f"{quoted(row.text)} seems to sum up other rows; {remedy}")
    if is_sum and len(rows) > 3:
        request.notes.append(f"line {last.line} was read as data, although its value is the sum of those above")
