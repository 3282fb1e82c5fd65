"""Signs that a table would be misread. Each gives a refusal or a note, and none changes what is read."""

import re

from exactcheck.inputs.numbers import quoted
from exactcheck.trade.arithmetic import Rational

from .cells import CURRENCY, are_probabilities, is_number
from .header import evidence, is_named
from .limits import small_sum
from .names import YEAR, is_known
from .rows import SAMPLE, Row, counts_up, filled_columns
from .table import Table

TOTAL = re.compile(r"((grand |sub)?totals?|summe|gesamt|std):?", re.I)  # This is suspect in any row.
SUMMARY = re.compile(r"(.{,30} )?(total|sum)( .{,30}|:)?|(mean|average|median|all):?", re.I)  # This is in the last.
BESIDE_COUNTS = ("value", "values", "v", "x", "price")  # Beside a cost or a bid, a column p is as likely a price.
NUMBER_LIKE = re.compile(rf"[^\w\s]*(?!{YEAR.pattern}\b)\d|\W*(inf|infinity|∞|#.*[!?])$", re.I)


def doubt(table: Table, row: Row, cause: str, remedy: str) -> None:
    """The user's choice of columns overrules a doubt, which is then only a note."""
    if not table.options.columns:
        raise table.error(row, f"{cause}. {remedy}")
    table.notes.append(f"line {row.line}: {cause}, but all rows were read as data, as {table.flag} asks")


def check_top(table: Table, columns: list[int]) -> None:
    """No data may pass for a header or a title in silence, and no header for data."""
    titles = [row for row in table.above if row.cells]
    table.notes += [f"line {row.line}, {quoted(row.text)}, was skipped as a title" for row in titles[:3]]
    table.notes += [f"{len(titles) - 3:,} more lines were skipped as titles"] * (len(titles) > 3)
    header, first, options = table.header, table.rows[0], table.options
    last = header or (titles[-1] if titles else None)
    if last and not (last.has_number or any(map(is_known, last.cells)) or is_named(last, options)):
        one_column = len(filled_columns(table.rows[:SAMPLE])) == 1
        for cell in map(table.name, columns) if options.columns else last.cells:
            if any(map(NUMBER_LIKE.match, cell[:200].split() if one_column else [cell[:200]])):  # It may be `1O`.
                raise table.error(last, f"{quoted(cell)} is not a number. If it is a name, give it to {table.flag}")
    if header:
        if not (evidence(header.filled) == 2 or all(map(is_known, header.cells)) or is_named(header, options)):
            table.notes.append(f"{quoted(header.text)} on line {header.line} was read as a header")
        return
    advice = f"If this line is a header, give {table.flag}"
    for cell, under in zip(first.cells, table.rows[1].cells if table.rows[1:] else [], strict=False):
        if is_number(under) and not (is_number(cell) or options.is_missing(cell)):
            if any(YEAR.fullmatch(first.cell(i)) for i in columns):
                raise table.error(first, f"{quoted(cell)} is not a number. {advice} its names")
            doubt(table, first, f"{quoted(cell)} is not a number", f"{advice} its names")
    if first.may_be_numeric_names:
        names = ",".join(first.cells[:2])
        table.notes.append(f"line {first.line}, {quoted(first.text)}, was read as data. {advice} {names}")


def check_columns(table: Table, columns: list[int]) -> None:
    if len(columns) == 2 and not table.header and not table.options.columns:
        check_unnamed_pair(table, columns)
    check_widths(table, columns)
    labels = {cell.lower().removesuffix("s") for row in table.rows for cell in row.cells if cell.isalpha()}
    if labels >= {"seller", "buyer"}:
        remedy = f"Save each side in a file of its own, or pool them by giving {table.flag}"
        doubt(table, table.top, "it has rows of sellers and of buyers", remedy)


def check_unnamed_pair(table: Table, columns: list[int]) -> None:
    """Two columns that nobody has named are a value and a weight, unless they look otherwise."""
    values, weights = map(table.column, columns)
    first, second = (column + 1 for column in columns)
    advice = f"Give {table.flag} {first},{second} for a value and a weight, or {second},{first} for the reverse"
    if any(map(CURRENCY.search, weights)):
        raise table.error(table.top, f"the weights would be money. {advice}")
    if all("%" in value and "%" not in weight for value, weight in zip(values, weights, strict=True)):
        raise table.error(table.top, f"it is ambiguous which column holds the values. {advice}")
    if table.title and " " not in table.title.text and (counts_up(values) or counts_up(weights, (0,))):
        cause = f"{quoted(table.title.text)} may name observed values beside row numbers"
        raise table.error(table.title, f"{cause}. {advice}, or {first} or {second} alone for observed values")
    is_run = values[2:] and re.fullmatch("[0-9]{1,18}", values[0]) and counts_up(values, (int(values[0]),))
    if is_run and not are_probabilities(weights):
        other = f"If it holds row numbers, years or ids, give {table.flag} {second}"
        table.notes.append(f"column {first} was read as the values. {other}")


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


def check_weights(table: Table, columns: list[int], rows: list[Row], weights: list[Rational]) -> None:
    positive = [row for row, weight in zip(rows, weights, strict=True) if weight]
    plain = [row for row in positive if "%" not in row.cells[columns[1]]]
    total = small_sum(weights)
    if 0 < len(plain) < len(positive) and total != 1:
        raise table.error(plain[0], "this weight has no % sign although others do, so its scale is ambiguous")
    name, (value, weight) = table.name(columns[1]), (i + 1 for i in columns)
    slack = Rational(len(rows) + 1, 2)  # Rounding may add or take half a percentage point a row.
    are_no_shares = plain and total and 100 * total > max(100 + slack, Rational(105)) and abs(total - 100) > slack
    is_money = any(CURRENCY.search(row.cells[columns[1]]) for row in rows)
    if name.lower() in ("p", "pr") and (are_no_shares or is_money) and not table.options.columns:
        cause = f"{quoted(name)} does not look like probabilities, so it may be a price"
        advice = f"Give {table.flag} {value},{weight} if it is a weight, or {value} or {weight} for observed values"
        are_counts = not is_money and all(number.denominator == 1 for number in weights)
        if not (are_counts and table.name(columns[0]).lower() in BESIDE_COUNTS):
            raise table.error(table.top, f"{cause}. {advice}")
        table.notes.append(f"{cause}, but it was read as counts. {advice}")


def check_totals(table: Table, columns: list[int], rows: list[Row], values: list[Rational]) -> None:
    """A row that sums up the others is no observation."""
    if len(rows) < 2:
        return
    *others, last = rows
    label = next(i for i, cell in enumerate(last.cells) if cell)
    is_labelled = SUMMARY.fullmatch(last.cells[label]) and all(row.cell(label) != last.cells[label] for row in others)
    is_sum = len(rows) > 2 and small_sum(values) == 2 * values[-1] != 0
    lacks_label = not last.cells[0] and all(row.cells[0] for row in others)
    follows_gap = [row.line for row in table.body if not row.cells] == [last.line - 1]
    suspects = [row for row in rows if TOTAL.fullmatch(row.cells[0])]
    if suspects or is_labelled or (is_sum and (lacks_label or follows_gap)):
        row = suspects[0] if suspects else last
        remedy = f"Delete it if it does. If it is data, give {table.flag} {','.join(str(i + 1) for i in columns)}"
        doubt(table, row, f"{quoted(row.text)} seems to sum up other rows", remedy)
    elif is_sum and len(rows) > 3:
        table.notes.append(f"line {last.line} was read as data, although its value is the sum of those above")
