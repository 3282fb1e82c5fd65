"""Results that print in a few lines, however large they are."""

import dataclasses
import inspect

MAX_SHOWN = 60  # A longer field is cut short.


class Summarised:
    """The base of a result, which is a dataclass with `repr=False`. Properties, such as the verdict, come first."""

    def __repr__(self) -> str:
        properties = [name for name, _ in inspect.getmembers(type(self), lambda member: isinstance(member, property))]
        fields = {name: getattr(self, name) for name in [*properties, *vars(self)]}
        shown = ", ".join(f"{name}={glimpse(value)}" for name, value in fields.items() if value is not None)
        return f"{type(self).__name__}({shown})"


def glimpse(value: object) -> str:
    # Verifying needs the class above, and does without these.
    from exactcheck.decimals import brief
    from exactcheck.trade.arithmetic import Enclosure, Rational

    if isinstance(value, Enclosure | Rational):
        return brief(value)
    if isinstance(value, list | dict):
        return f"<{len(value):,} {'item' if len(value) == 1 else 'items'}>"
    if dataclasses.is_dataclass(value):
        return f"<{type(value).__name__}>"
    text = repr(value)
    return text if len(text) <= MAX_SHOWN else f"{text[:MAX_SHOWN]}…"
