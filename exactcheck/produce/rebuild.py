"""Add the missing certificates to a checkout's shipped set: `python -m exactcheck.produce.rebuild`.

It signs them with a new key that exists only in memory, and pins its public half. It changes nothing that is already
in certificates/, so to make a certificate again, delete its folder first.
"""

import json
import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from exactcheck.audit.checking import check_records
from exactcheck.audit.opening import open_all
from exactcheck.audit.shipped import INDEX, shipped_folder
from exactcheck.audit.verify import Verification
from exactcheck.certificate.keys import PINNED, TrustedKey
from exactcheck.certificate.minisign import SecretKey, new_key
from exactcheck.produce.markets import market_below, market_statement
from exactcheck.trade.arithmetic import HALF, Rational
from exactcheck.trade.second_best import second_best
from exactcheck.trade.tightness import geometric_market

from .certify import SMALL, write_enumeration
from .enumeration import Enumerator
from .failure import failing_run
from .prove import Recipe, standard_recipes
from .seal import seal
from .statements import Statement
from .witnesses import EXAMPLES

Maker = Callable[[Path, SecretKey], object]


class Enumerated(NamedTuple):
    alpha: str
    ratios: str
    max_length: int
    balls: bool = False

    def write(self, folder: Path, key: SecretKey) -> None:
        write_enumeration(Enumerator(self.alpha, self.ratios, self.max_length, HALF, self.balls), folder, key, SMALL)


# Each grid holds a ladder of ratios 1/a apart, so that constant-φ sequences are among its cases.
ENUMERATIONS = {
    "alpha-0": Enumerated("0", "1/1000,1/10,1/2,1,5,inf", 5),
    "alpha-1-4": Enumerated("1/4", "1/1000,1/10,1/3,3/4,5/4,5,51/10,101/10,inf", 5),
    "alpha-1-2": Enumerated("1/2", "1/100,1/10,1/4,1,2,31/10,61/10,inf", 5),
    "alpha-1": Enumerated("1", "1/20,1/10,1/2,1,2,41/20,3,81/20,inf", 5),
    "alpha-1-long": Enumerated("1", "1/20,2,inf", 10),
    "alpha-4": Enumerated("4", "1/1000000,1/20,1/4,1/2,1,13/10,51/20,3,4,inf", 5),
    "alpha-20": Enumerated("20", "1/1000,1/100,1/20,1/2,1,53/50,211/100,inf", 5),
    "alpha-100": Enumerated("100", "1e-30,1/1000,1/100,1/2,51/50,203/100,inf", 4),
    "balls-alpha-sqrt2": Enumerated("sqrt(2)", "1/20,sqrt(1/30),1,sqrt(2),e,pi,inf", 4, balls=True),
    "balls-alpha-pi": Enumerated("pi", "1/100,sqrt(1/2),sqrt(3),inf", 5, balls=True),
}


def geometric(*family: int) -> Statement:
    return market_statement(second_best(*geometric_market(*family)))


def write_statement(recipe: Recipe, folder: Path, key: SecretKey) -> None:
    result = recipe()
    if not isinstance(result, Statement):
        raise SystemExit(f"{folder.name}: the search found a counterexample: {result}")
    seal(result, folder, key)


def shipped_makers() -> dict[str, Maker]:
    recipes: dict[str, Recipe] = {
        "market-below-2-over-e": partial(geometric, 4, 100, 50),
        "market-below-0.55": partial(geometric, 26, 54, 46),
        "market-below-0.51": lambda: geometric(*market_below(Rational(51, 100))),
        "failure-beta-2-3": partial(failing_run, Rational(1), Rational(2, 3), 264),
        **standard_recipes(),
        **{f"witness-{finding}": partial(example.witness, finding) for finding, example in EXAMPLES.items()},
    }
    makers: dict[str, Maker] = {name: grid.write for name, grid in ENUMERATIONS.items()}
    return makers | {name: partial(write_statement, recipe) for name, recipe in recipes.items()}


def rebuild(makers: Mapping[str, Maker], folder: Path, index: Path, pinned: Path) -> list[str]:
    """The names of the certificates that it added. They move in last, so an interrupted run can be repeated."""
    digests = json.loads(index.read_text("utf-8"))
    missing = [name for name in makers if not (folder / name).exists()]
    if strangers := sorted(set(makers) - set(missing) - set(digests)):
        raise SystemExit(f"{index.name} does not list {', '.join(strangers)}; delete the folder to have it made again")
    if not missing:
        return []
    key = new_key()
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        for name in missing:
            makers[name](Path(scratch, name), key)
        result = Verification(open_all(Path(scratch), [TrustedKey(key.public, "the new key")]))
        check_records(result.certificates)
        if result.verdict != "valid":
            raise SystemExit(f"the new certificates are {result.verdict}, so none is added")
        with pinned.open("ab") as keys:
            keys.write(key.public.text.encode() + b"\n")
        digests |= {audit.folder.name: audit.manifest_digest for audit in result.certificates}
        index.write_text(json.dumps(digests, indent=2, sort_keys=True) + "\n", "utf-8")
        folder.mkdir(exist_ok=True)
        for name in missing:
            Path(scratch, name).rename(folder / name)
    return missing


if __name__ == "__main__":
    added = rebuild(shipped_makers(), shipped_folder(), INDEX, PINNED)
    print(f"Added {', '.join(added)}" if added else "No certificate is missing.")
