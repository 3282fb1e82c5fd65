"""Where the pickles of release 0.2 look for these classes."""

from .account import Account, Column

__all__ = ["Account", "Column"]
