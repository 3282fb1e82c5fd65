"""The class that the pickled reports of release 0.2 look for."""

from collections import namedtuple

Paper = namedtuple("Paper", "title authors reference version abstract")
