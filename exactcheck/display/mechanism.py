"""A mechanism or a prior as CSV. No cell comes from the user's text."""

import csv
import io
from pathlib import Path

from exactcheck.decimals import as_decimal
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.second_best import Prior, SecondBest

NUMBERS = ("value", "mass", "ironed", "trade", "payment", "trades_with", "ties_with", "tie", "mean_payment")


def not_for_csv(target: Path) -> str | None:
    if target.suffix.lower() in (".xlsx", ".xls", ".ods"):
        return "the mechanism is CSV, which a spreadsheet opens"
    if target.exists() and target.suffix.lower() != ".csv":
        with target.open("rb") as file:
            if file.read(11) not in (b"", b"side,value,"):
                return "it exists, and its name does not end in .csv"
    return None


def cells(numbers: list[Rational | None]) -> list[str]:
    """Each as a decimal, and then exactly. Without its apostrophe a spreadsheet would make a date of 1/3."""
    decimals = ["" if number is None else as_decimal(number, 15, 30).removeprefix("≈") for number in numbers]
    return decimals + ["" if number is None else f"'{number}" for number in numbers]


def as_csv(market: SecondBest) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["side", *NUMBERS, *(f"{name}_exact" for name in NUMBERS)])
    for side, own, other in ("seller", market.sellers, market.buyers[::-1]), ("buyer", market.buyers, market.sellers):
        for offer in own:
            sure = other[offer.sure - 1].value if offer.sure else None
            tied = other[offer.tied - 1].value if offer.tied > offer.sure else None
            terms = [offer.value, offer.mass, offer.ironed, offer.trade, offer.payment, sure, tied]
            writer.writerow([side, *cells([*terms, market.tie, market.mean_payment])])
    return text.getvalue()


def prior_as_csv(prior: Prior) -> str:
    """Every number is exact, so that `solve` reads the same prior back. It is a decimal if that is short."""

    def cell(number: Rational) -> str:
        text = as_decimal(number, width=30)
        return str(number) if text.startswith("≈") else text

    return "value,probability\n" + "".join(f"{cell(value)},{cell(mass)}\n" for value, mass in prior.items())
