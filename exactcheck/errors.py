"""The two ways in which a request ends without an answer."""


class InputError(ValueError):
    """An argument or an input file is wrong, or past a stated limit (exit 2)."""


class Unfinished(RuntimeError):
    """The work could not be completed, so nothing is established (exit 3)."""
