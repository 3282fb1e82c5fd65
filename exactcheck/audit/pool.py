"""Starting workers: processes on this machine, or a Dask cluster.

Each process has a pipe of its own. The executors of Python and of loky share one pipe among all their processes, and
wait for ever if a process dies while it sends a result.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from exactcheck.errors import InputError, Unfinished

from .signals import STOP_SIGNALS
from .workers import Workers, all_cores

MAX_JOBS = 1024


def exit_with_parent(lifeline: Connection) -> None:
    with suppress(EOFError, OSError):
        lifeline.poll(None)  # This returns when the parent writes to the lifeline, or dies.
    os._exit(0)


def serve(connection: Connection, lifeline: Connection, parents_end: Connection) -> None:
    """A worker's whole life. It answers each task with a result or an exception, and leaves signals to the parent."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    parents_end.close()  # An open copy of it here would hide the parent's death.
    threading.Thread(target=exit_with_parent, args=[lifeline], daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            task = connection.recv()
            try:
                connection.send(task())
            except Exception as error:
                connection.send(error)


def delegate(idle: SimpleQueue[Connection], task: Callable[[], Any]) -> Any:
    """Have an idle worker run the task, and wait for its answer."""
    connection = idle.get()
    try:
        connection.send(task)
        answer = connection.recv()
    except (EOFError, OSError):
        raise Unfinished("a worker died, perhaps for lack of memory") from None
    finally:
        idle.put(connection)
    if isinstance(answer, Exception):
        raise answer
    return answer


def process_context() -> Any:
    """Forking is quickest. Python's other ways would first run the caller's script again, and loky's does not."""
    if (multiprocessing.get_start_method(allow_none=True) or multiprocessing.get_all_start_methods()[0]) == "fork":
        return multiprocessing.get_context("fork")
    from loky.backend import get_context

    return get_context("loky")


@contextmanager
def processes(count: int) -> Iterator[Workers]:
    """On leaving, the processes are stopped at once. They hold no files, so nothing is lost."""
    context, idle = process_context(), SimpleQueue[Connection]()
    with ExitStack() as clean_up:  # It runs its steps from the last to the first.
        threads = clean_up.enter_context(ThreadPoolExecutor(count))
        lifeline, parents_end = map(clean_up.enter_context, multiprocessing.Pipe(duplex=False))
        for _ in range(count):
            ours, theirs = multiprocessing.Pipe()
            with theirs:
                process = context.Process(target=serve, args=(theirs, lifeline, parents_end))
                process.start()
            clean_up.callback(process.join)
            clean_up.callback(parents_end.send, None)  # No worker takes this off the pipe, so the first stops them all.
            idle.put(ours)
        yield Workers(lambda task: threads.submit(delegate, idle, task), count)


@contextmanager
def start_workers(jobs: int | None, scheduler: str | None, tasks: int) -> Iterator[Workers]:
    """The cluster at `scheduler`, or else up to `jobs` processes. Where none can start, this process does the work."""
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"--jobs must be between 1 and {MAX_JOBS}, not {jobs}")
    count, workers = min(jobs or all_cores(), tasks), Workers()
    with ExitStack() as clean_up:
        if scheduler is not None:
            from .cluster import cluster

            workers = clean_up.enter_context(cluster(scheduler))
        elif count > 1 and not multiprocessing.current_process().daemon:
            with suppress(OSError):
                workers = clean_up.enter_context(processes(count))
        yield workers
