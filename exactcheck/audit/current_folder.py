"""Keeping the current folder, which may be the sender's, out of every search for a module or a program.

This runs before any other import, so it uses only modules that are built into Python.
"""

import os
import site
import sys


def is_elsewhere(folder: str) -> bool:
    """An empty or relative entry of a search path starts from the current folder."""
    try:
        return os.path.isabs(folder) and not os.path.samefile(folder, os.curdir)
    except (OSError, ValueError):
        return True  # Nothing is there, or we may not look into the current folder.


def module_folders() -> list[str]:
    """`sys.path` without the current folder, unless that is one of this Python's own libraries."""
    libraries = [os.path.dirname(os.__file__), *site.getsitepackages()]
    return [folder for folder in sys.path if is_elsewhere(folder) or folder in libraries]


def program_folders() -> list[str]:
    """PATH without the current folder. It is never empty, since that would mean the current folder again."""
    return [*filter(is_elsewhere, os.environ.get("PATH", os.defpath).split(os.pathsep))] or [os.devnull]


def shut_out() -> None:
    """For the rest of this process. Libraries start programs too, as matplotlib does to list the fonts."""
    sys.path[:] = module_folders()
    os.environ["PATH"] = os.pathsep.join(program_folders())
    os.environ["NODEFAULTCURRENTDIRECTORYINEXEPATH"] = "1"  # Windows would look there whatever PATH says.
