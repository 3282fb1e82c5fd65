"""Signs that a table would be misread."""

import re

from exactcheck.trade.arithmetic import Rational

from ..numbers import quoted
from .cells import are_probabilities, is_number
from .limits import small_sum
from .names import CURRENCY, YEAR, ends_in_value, is_known
from .rows import Row, counts_up, filled_columns
from .table import DATED, Table, evidence

TOTAL = re.compile(r"((grand |sub)?totals?|summe|gesamt|std):?", re.I)  # in any row
SUMMARY = re.compile(r"(.{,30} )?(total|sum)( .{,30}|:)?|(mean|average|median|all):?", re.I)  # in the last
NUMBER_LIKE = re.compile(rf"[^\w\s]*(?!{YEAR.pattern}\b)\d|\W*(inf|infinity|∞|#.*[!?])$", re.I)
PRICE = re.compile(r"^\D.*\b\d{3}\.|[^\d%]$")  # $1,250.00 and 7,50 kr
RUNS_ON = re.compile(r"0\d{1,2}|\d{2,3}[-–]\D?\d{1,3}")  # of 7,05 and 1,500-2,500
SCALE = re.compile(r"(k|mn|bn|mio|[mb]illion|thousand|lakh|crore|тыс|млн|[万千].?|[$€£]/.+)\.?", re.I)
UNITS = {"M", "B", "m", "g", "kg", "lb", "l", "-"}  # if all are: M may be male


def doubt(table: Table, row: Row, cause: str, remedy: str, is_firm: bool = False) -> None:
    if is_firm or not table.chosen:
        raise table.error(row, f"{cause}. {remedy}")
    table.note(f"line {row.line}: {cause}; all rows were read as data")


def check_top(table: Table, columns: list[int]) -> None:
    """Data and a header must not silently pass for each other."""
    header, first, title = table.header, table.rows[0], next((row for row in table.above[::-1] if row.cells), None)
    if title:
        table.note(f"{quoted(title.text)} on line {title.line} was skipped as a title, like any above")
    last = header or title
    remedy = f"If this line is a header, give its names to {table.choice()}"
    if last and not (last.has_number or any(map(is_known, last.cells)) or table.is_named):
        for cell in map(table.name, columns) if table.chosen else last.cells:
            if any(map(NUMBER_LIKE.match, [cell[:200]] if first.filled[1:] else cell[:200].split())):  # as in `1O`
                raise table.error(last, f"{quoted(cell)} is not a number. {remedy}")
    is_title = table.sep == " " and not table.has_names and re.fullmatch(r'[^\d"]+ \d+', first.text)  # Table 1
    if is_title or any(map(DATED.fullmatch, first.cells)):
        table.note(f"line {first.line} was read as data. If it is a title, begin it with '# '")
    if header:
        if evidence(header.filled) < 2 and not (all(map(is_known, header.cells)) or table.is_named):
            table.note(f"{quoted(header.text)} on line {header.line} was read as a header")
        return
    for cell, under in zip(first.cells, table.rows[:2][-1].cells, strict=False):
        if is_number(under) and not (is_number(cell) or table.options.is_missing(cell)):
            is_year = any(YEAR.fullmatch(first.cell(i)) for i in columns)
            doubt(table, first, f"{quoted(cell)} is not a number", remedy, is_year)
    if first.may_be_numeric_names:
        table.note(f"line {first.line} was read as data. For a header, give {table.choice(*first.cells[:2])}")


def check_columns(table: Table, columns: list[int]) -> None:
    check_top(table, columns)
    if len(columns) == 2 and not table.header and not table.chosen:
        check_unnamed_pair(table, *columns)
    check_widths(table, columns)
    if table.sep in ", " and columns[0] + 1 not in columns:
        check_cuts(table, columns[0])
    labels = {cell.lower().removesuffix("s") for row in table.rows for cell in row.cells if cell.isalpha()}
    if labels >= {"seller", "buyer"}:
        remedy = f"Give each a file of its own, or pool them with {table.choice(*columns)}"
        doubt(table, table.top, "it has rows of sellers and of buyers", remedy)


def check_unnamed_pair(table: Table, first: int, second: int) -> None:
    values, weights = table.column(first), table.column(second)
    advice = f"Give {table.choice('VALUE[,WEIGHT]')}"
    has_shares_first = all("%" in value for value in values) and not any("%" in weight for weight in weights)
    if has_shares_first or any(map(CURRENCY.search, weights)):
        raise table.error(table.top, f"money as weights or shares as values are ambiguous. {advice}")
    if table.title and " " not in table.title and (counts_up(values, 0, 1) or counts_up(weights, 0)):
        raise table.error(table.above[-1], f"a column may hold row numbers. {advice}")
    is_run = values[2:] and re.fullmatch(r"\d{1,18}", values[0]) and counts_up(values, int(values[0]))
    if is_run and not are_probabilities(weights):
        table.note(f"column {first + 1} was read as the values. If it holds ids, give {table.choice(second)}")


def check_quotes(table: Table) -> None:
    """Two ditto marks would quote all between them."""
    for row in (row for row in table.body if '"' in row.text):
        lines = [[cell.strip() for cell in line.split(table.sep)] for line in row.text.split("\n")]
        if all('"' in cells and len(cells) == len(table.top.cells) for cells in (lines[0], lines[-1])):
            raise table.error(row, "a lone quotation mark opens a cell. Write out ditto marks")
    if runs := [f"{row.line}-{row.line + breaks}" for row in table.body if (breaks := row.text.count("\n"))]:
        table.note(f"quotation marks join lines in {len(runs):,} rows: {', '.join(runs[:20])}")


def check_widths(table: Table, columns: list[int]) -> None:
    header, commas = table.names, table.sep == ","
    width = len(header) or filled_columns(table.rows)[-1] + 1
    # A spare last column may have taken a shifted cell.
    may_shift = commas and any(header[-1:]) and width - 1 not in columns and table.is_ragged
    least = width if table.sep == " " else 0 if header else max(columns) + 1
    for row in table.rows:
        count = len(row.cells)
        if any(row.cells[width:]) or (count > width and may_shift):
            advice = ". Quote numbers with decimal commas or thousands" * commas
            raise table.error(row, f"there are {count} cells, but {width} columns{advice}")
        if count < least:
            raise table.error(row, f"there are {count} of {width} columns, so a cell is missing")


def check_cuts(table: Table, column: int) -> None:
    """One cell may hold a space or a comma: `10 k`, `$1,250`, `house price`."""
    spaces, is_named = table.sep == " ", table.is_named or is_known(table.name(column))
    is_phrase = spaces and column == 0 and ends_in_value(table.top.text) and not is_named
    if table.has_names and not is_phrase:
        return
    units = {cell.lstrip("0123456789. ") for cell in table.column(column + 1)}
    is_unit = units <= UNITS or (len(units) == 1 < len(table.rows) and min(units)[-1:].isalpha())
    has_unit = any(map(SCALE.fullmatch, units)) or (is_unit and not (is_named and table.name(column + 1).islower()))
    ends = {row.cells[-1] for row in table.rows}
    may_join = table.is_ragged or is_phrase or (spaces and len(ends) == 1 and not is_number(min(ends)))
    for row in table.rows:
        pair, after = table.sep.join(row.cells[column : column + 2]), row.cell(column + 1)
        runs_on = re.match(r"\d|[-%]$", after) and not re.search(r"\.\d\d?,", pair)  # Cents end a number.
        is_cut = runs_on and (may_join or PRICE.search(pair)) if is_number(pair) else has_unit and (spaces or runs_on)
        if (is_cut or RUNS_ON.fullmatch(after)) and pair in row.text:
            raise table.error(row, f"{quoted(pair)} may be one cell. Quote it, or name the columns")
    if (row.cells[2:] and runs_on and is_number(pair)) or (spaces and after[:1].isalpha()):
        table.note(f"{quoted(pair)} was read as two cells")


def check_weights(table: Table, columns: list[int], rows: list[Row], weights: list[Rational]) -> None:
    cells = [row.cells[columns[1]] for row in rows]
    plain = [row for row, cell, weight in zip(rows, cells, weights, strict=True) if weight and "%" not in cell]
    total = small_sum(weights)
    if 0 < len(plain) < sum(map(bool, weights)) and total != 1:
        raise table.error(plain[0], "this weight is ambiguous, since others have a % sign")
    value, weight = (table.name(i).lower() for i in columns)
    slack = Rational(len(rows) + 1, 2)  # half a percent a row
    are_no_shares = plain and total and 100 * total > max(100 + slack, Rational(105)) and abs(total - 100) > slack
    is_money = any(map(CURRENCY.search, cells))
    if weight in ("p", "pr") and (are_no_shares or is_money) and not table.chosen:
        cause, advice = f"{weight!r} may be a price", f"Give {table.choice(*columns)} if it is a weight"
        are_counts = not is_money and all(number.denominator == 1 for number in weights)
        if not (are_counts and value in ("value", "values", "v", "x", "price")):
            raise table.error(table.top, f"{cause}. {advice}")
        table.note(f"{cause}, but was read as counts. {advice}")


def check_totals(table: Table, columns: list[int], rows: list[Row], values: list[Rational]) -> None:
    *others, last = rows
    label = last.filled[0]
    is_labelled = SUMMARY.fullmatch(label) and all(label not in row.cells for row in others)
    is_sum = len(rows) > 2 and small_sum(values) == 2 * values[-1] != 0
    lacks_label = not last.cells[0] and all(row.cells[0] for row in others)
    follows_gap = [row.line for row in table.body if not row.cells] == [last.line - 1]
    total = next((row for row in rows if TOTAL.fullmatch(row.cells[0])), None)
    if total or is_labelled or (is_sum and (lacks_label or follows_gap)):
        doubt(table, total or last, "this row seems to sum up others", f"If not, give {table.choice(*columns)}")
    elif is_sum and len(rows) > 3:
        table.note(f"line {last.line} was read as data, but is the sum of those above")
