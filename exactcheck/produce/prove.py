"""The certificates that hold for every length, or for whole regions of reals."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from exactcheck.audit.workers import Progress
from exactcheck.errors import InputError
from exactcheck.inputs.numbers import parse_real
from exactcheck.kernel.claims import Claim
from exactcheck.kernel.covers.cover import MAX_K
from exactcheck.kernel.identities.lemmas import LEMMAS
from exactcheck.parameters import parameter
from exactcheck.summaries import Summarised
from exactcheck.trade.covers import Counterexample

from .covers import find_cover
from .seal import Destination, confirm
from .statements import Statement
from .witnesses import Run

Recipe = Callable[[], Statement | Counterexample]
DEFAULT_ALPHA = "1/4..4"
COVERS = {1: "1/1000..1000", 2: "1/100..100", 3: "1/20..20", 4: "1/4..4"}


@dataclass(frozen=True, repr=False)
class Proofs(Summarised):
    claims: dict[str, Claim]  # by certificate name; the kernel has accepted each
    counterexample: Counterexample | None = None
    public_key: str | None = None  # if certificates were written


def identity(lemma: str) -> Statement:
    from .identities import identity_statement  # sympy is slow to import

    return identity_statement(lemma)


def cover_recipe(k: int, alpha: str, assume_K: bool = True) -> Recipe:
    interval = parse_real(alpha, parameter("alpha"), balls=True, intervals=True)
    if not 1 <= k <= MAX_K:
        raise InputError(f"{parameter('cover')} must be between 1 and {MAX_K}")
    if (interval.exact is None and not interval.interval) or interval.bounds().low <= 0 or len(interval.name) > 200:
        wanted = "an interval of positive rationals, such as 1/4..4, within 200 characters"
        raise InputError(f"{parameter('alpha')} must be {wanted}")
    return partial(find_cover, k, *interval.bounds(), assume_K)


def standard_recipes() -> dict[str, Recipe]:
    recipes: dict[str, Recipe] = {f"proof-{lemma}": partial(identity, lemma) for lemma in LEMMAS}
    return recipes | {f"cover-k{k}": cover_recipe(k, alpha) for k, alpha in COVERS.items()}


def prove(
    out: str | Path | None = None,
    *,
    cover: int | None = None,
    alpha: str = DEFAULT_ALPHA,
    assume_K: bool = True,
    key: str | Path | None = None,
    progress: Progress | None = None,
) -> Proofs:
    """Make and check the standard certificates, or only the cover for k = `cover`, each in a folder under `out`."""
    single = cover is not None or not assume_K
    if not single and parse_real(alpha, parameter("alpha"), balls=True, intervals=True).name != DEFAULT_ALPHA:
        warnings.warn("alpha is not used without cover, since the standard certificates are fixed", stacklevel=3)
    k = 1 if cover is None else cover
    recipes = {f"cover-k{k}": cover_recipe(k, alpha, assume_K)} if single else standard_recipes()
    destination = Destination(out, key, recipes)
    found: dict[str, Statement] = {}
    for name, recipe in recipes.items():  # all are found before any is written, so Ctrl-C leaves no part of a set
        if progress:
            progress(len(found), len(recipes))
        result = recipe()
        if isinstance(result, Counterexample):
            if result.K < 1:
                confirm(Run(str(result.alpha), ",".join(map(str, result.ratios))).witness("negative-D"))
            return Proofs({}, result)
        found[name] = result
    claims = {name: destination.deliver(statement, name) for name, statement in found.items()}
    return Proofs(claims, public_key=destination.public_key)
