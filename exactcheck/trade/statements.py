"""What the producer hands over for a certificate that is made in one piece."""

import json
from typing import NamedTuple

from exactcheck.trade.arithmetic import Rational


class Statement(NamedTuple):
    kind: str
    claim: dict[str, object]
    records: list[str]


def line(**fields: object) -> str:
    written = {key: str(value) if isinstance(value, Rational) else value for key, value in fields.items()}
    return json.dumps(written, separators=(",", ":"))
