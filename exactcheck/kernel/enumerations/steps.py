"""The class that the pickled audits of release 0.2 look for. No check uses it."""

from collections import namedtuple

Ratio = namedtuple("Ratio", "name growth rent")
