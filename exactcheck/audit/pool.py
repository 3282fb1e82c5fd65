"""Starting workers: processes on this machine, or a Dask cluster.

Each process has pipes of its own. Python's executor shares one pipe among all its processes, and waits for ever if a
process dies while it sends a result.
"""

import multiprocessing
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from queue import SimpleQueue
from typing import Any

from exactcheck.errors import InputError, Unfinished
from exactcheck.parameters import parameter

from .process import READY, Pipes, send, worker
from .workers import Workers, all_cores

MAX_JOBS = 1024


def delegate(idle: SimpleQueue[Pipes], task: Callable[[], Any]) -> Any:
    """Have an idle worker run the task, and wait for its answer."""
    pipes = idle.get()
    try:
        send(pipes.tasks, task)
        answer = pickle.load(pipes.answers)
    except (EOFError, OSError, pickle.UnpicklingError):
        raise Unfinished("a worker died, perhaps for lack of memory") from None
    finally:
        idle.put(pipes)
    if isinstance(answer, Exception):
        raise answer
    return answer


@contextmanager
def processes(count: int) -> Iterator[Workers]:
    """Raises OSError unless they all start. On leaving, they are stopped at once."""
    idle = SimpleQueue[Pipes]()
    with ThreadPoolExecutor(count) as threads, ExitStack() as clean_up:
        for pipes in [clean_up.enter_context(worker()) for _ in range(count)]:
            if pipes.answers.read(len(READY)) != READY:
                raise OSError("a worker could not start")
            idle.put(pipes)
        yield Workers(lambda task: threads.submit(delegate, idle, task), count)


@contextmanager
def start_workers(jobs: int | None, scheduler: str | None, tasks: int) -> Iterator[Workers]:
    """The cluster at `scheduler`, or else up to `jobs` processes. Where none can start, this process does the work."""
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"{parameter('jobs')} must be between 1 and {MAX_JOBS}, not {jobs}")
    count, workers = min(jobs or all_cores(), tasks), Workers()
    with ExitStack() as clean_up:
        if scheduler is not None:
            from .cluster import cluster

            workers = clean_up.enter_context(cluster(scheduler))
        elif count > 1 and not multiprocessing.current_process().daemon:
            with suppress(OSError):
                workers = clean_up.enter_context(processes(count))
        yield workers
