"""The way back from a market's certificate to the priors that were solved."""

import json

from exactcheck.audit.audits import Audit
from exactcheck.audit.checking import check_records
from exactcheck.audit.workers import Progress
from exactcheck.certificate.shards import read_shard, unpack
from exactcheck.kernel.markets.market import Market
from exactcheck.trade.arithmetic import Rational
from exactcheck.trade.second_best import Prior


def checked_priors(audit: Audit, progress: Progress | None) -> dict[str, Prior] | None:
    """A market's priors by side, once the kernel has accepted the whole market. Otherwise `audit` gains the problem."""
    claim = audit.statement
    if audit.problems or not audit.manifest or not isinstance(claim, Market):
        return None
    check_records([audit], jobs=1, progress=progress)
    if audit.problems:
        return None
    lines = [line for shard in audit.manifest.shards for line in unpack(read_shard(audit.folder, shard), shard)]
    types = [(Rational(record["value"]), Rational(record["mass"])) for record in map(json.loads, lines[1:])]
    return {"seller": dict(types[: claim.summary.sellers]), "buyer": dict(types[claim.summary.sellers :])}
