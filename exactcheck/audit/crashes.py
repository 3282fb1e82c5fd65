"""An exception that nobody expected, in one line. It is never a verdict on the input."""

import traceback
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
CRASH = "internal error"


def gist(error: BaseException) -> str:
    first_line = str(error).strip().partition("\n")[0][:200]
    return f"{type(error).__name__}: {first_line}" if first_line else type(error).__name__


def describe_crash(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, ImportError):
        return f"a library is missing or broken ({gist(error)}); in the project's folder run: pip install ."
    ours = [frame for frame in traceback.extract_tb(error.__traceback__) if PACKAGE in Path(frame.filename).parents]
    place = f", at {Path(ours[-1].filename).name}:{ours[-1].lineno}" if ours else ""
    return f"{CRASH}, which is no verdict on the input ({gist(error)}{place})"
