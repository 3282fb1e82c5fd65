"""Ending a run on SIGTERM or SIGHUP as on Ctrl-C: by an exception, so that every clean-up runs."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

STOP_SIGNALS = [number for number in signal.Signals if number.name in ("SIGINT", "SIGTERM", "SIGHUP")]
CLEAN_UP_SECONDS = 30


class Terminated(SystemExit):
    """SIGTERM or SIGHUP arrived. If nothing catches this, Python exits quietly with 128 + the signal's number."""


@contextmanager
def stop_on_signals() -> Iterator[None]:
    """Raise KeyboardInterrupt or Terminated on a signal, and ignore further signals while the clean-up runs.

    A signal that the caller ignores (as under nohup) or handles is left to them. Only the main thread can take signals.
    """
    ignore_until = 0.0

    def stop(number: int, _frame: object) -> None:
        nonlocal ignore_until
        if time.monotonic() >= ignore_until:
            ignore_until = time.monotonic() + CLEAN_UP_SECONDS
            raise KeyboardInterrupt if number == signal.SIGINT else Terminated(128 + number)

    with ExitStack() as restore:
        for number in STOP_SIGNALS if threading.current_thread() is threading.main_thread() else []:
            if (handler := signal.getsignal(number)) in (signal.SIG_DFL, signal.default_int_handler):
                restore.callback(signal.signal, number, handler)
                signal.signal(number, stop)
        yield
