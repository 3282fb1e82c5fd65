"""Rebuild the shipped set in a checkout: `python -m exactcheck.produce.rebuild`.

Each rebuild signs with a new key that exists only in memory, and pins its public half.
"""

import json
import shutil
import tempfile
from pathlib import Path

from exactcheck.audit.shipped import INDEX, shipped_folder
from exactcheck.audit.verify import audit_all, open_all
from exactcheck.certificate.keys import PINNED, TrustedKey
from exactcheck.certificate.minisign import new_key
from exactcheck.produce.markets import market_below, market_statement
from exactcheck.trade.arithmetic import HALF, Rational
from exactcheck.trade.frontier import failing_run
from exactcheck.trade.second_best import second_best
from exactcheck.trade.statements import Statement
from exactcheck.trade.tightness import geometric_market

from .certify import SMALL, write_enumeration
from .enumeration import Enumerator
from .prove import standard_recipes
from .seal import seal
from .witnesses import all_witnesses

# Each grid holds a ladder of ratios 1/a apart, so that constant-φ sequences are among its cases.
ENUMERATIONS = {
    "alpha-0": ("0", "1/1000,1/10,1/2,1,5,inf", 5, False),
    "alpha-1-4": ("1/4", "1/1000,1/10,1/3,3/4,5/4,5,51/10,101/10,inf", 5, False),
    "alpha-1-2": ("1/2", "1/100,1/10,1/4,1,2,31/10,61/10,inf", 5, False),
    "alpha-1": ("1", "1/20,1/10,1/2,1,2,41/20,3,81/20,inf", 5, False),
    "alpha-1-long": ("1", "1/20,2,inf", 10, False),
    "alpha-4": ("4", "1/1000000,1/20,1/4,1/2,1,13/10,51/20,3,4,inf", 5, False),
    "alpha-20": ("20", "1/1000,1/100,1/20,1/2,1,53/50,211/100,inf", 5, False),
    "alpha-100": ("100", "1e-30,1/1000,1/100,1/2,51/50,203/100,inf", 4, False),
    "balls-alpha-sqrt2": ("sqrt(2)", "1/20,sqrt(1/30),1,sqrt(2),e,pi,inf", 4, True),
    "balls-alpha-pi": ("pi", "1/100,sqrt(1/2),sqrt(3),inf", 5, True),
}


def statements() -> dict[str, Statement]:
    families = {"2-over-e": (4, 100, 50), "0.55": (26, 54, 46), "0.51": market_below(Rational(51, 100))}
    made = {
        f"market-below-{name}": market_statement(second_best(*geometric_market(*f))) for name, f in families.items()
    }
    made["failure-beta-2-3"] = failing_run(Rational(1), Rational(2, 3), 264)
    for name, recipe in standard_recipes().items():
        result = recipe()
        if not isinstance(result, Statement):
            raise SystemExit(f"{name}: the search found a counterexample: {result}")
        made[name] = result
    return made | {f"witness-{finding}": statement for finding, statement in all_witnesses().items()}


def rebuild(folder: Path) -> None:
    key = new_key()
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        new = Path(scratch, "new")
        for name, (alpha, ratios, length, balls) in ENUMERATIONS.items():
            write_enumeration(Enumerator(alpha, ratios, length, HALF, balls), new / name, key, SMALL)
        for name, statement in statements().items():
            seal(statement, new / name, key)
        result = audit_all(open_all(new, [TrustedKey(key.public, "the new key")]))
        if result.verdict != "valid":
            raise SystemExit(f"the new set is {result.verdict}, so the old one is kept")
        with PINNED.open("ab") as keys:
            keys.write(key.public.text.encode() + b"\n")
        shutil.rmtree(folder, ignore_errors=True)
        new.replace(folder)
    INDEX.write_text(json.dumps({a.folder.name: a.manifest_digest for a in result.certificates}, indent=2) + "\n")
    print(f"Wrote {len(result.certificates)} certificates with {result.cases:,} records to {folder}")


if __name__ == "__main__":
    rebuild(shipped_folder())
