"""Running independent tasks in this process, on all cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from exactcheck import __version__
from exactcheck.errors import InputError, Unfinished

Label = TypeVar("Label")
Result = TypeVar("Result")
Progress = Callable[[int, int], None]  # called with the cases done and the cases in all

MAX_JOBS = 1024
CLUSTER_PATIENCE = 20  # seconds


@dataclass
class Workers:
    executor: Executor | None  # None runs tasks in this process
    count: int
    deaths: tuple[type[Exception], ...] = (BrokenExecutor,)

    def run(
        self,
        tasks: Iterable[tuple[Label, Callable[[], Result]]],
        wanted: Callable[[Label], bool] = lambda _: True,
    ) -> Iterator[tuple[Label, Result]]:
        """Results in the order of the tasks. Few tasks exist at a time, so memory stays flat."""
        if self.executor is None:
            yield from ((label, task()) for label, task in tasks)
            return
        waiting = iter(tasks)
        pending: deque[tuple[Label, Future[Result]]] = deque()
        try:
            while True:
                while pending and (pending[0][1].done() or not wanted(pending[0][0])):
                    label, future = pending.popleft()
                    if wanted(label):
                        yield label, future.result()
                running = [future for _, future in pending if not future.done()]
                has_room = len(running) < self.count + 2 and len(pending) < 2 * self.count + 16
                if has_room and (following := next(waiting, None)):
                    pending.append((following[0], self.executor.submit(following[1])))
                elif not pending:
                    return
                elif not pending[0][1].done():
                    wait(running, return_when=FIRST_COMPLETED)
        except self.deaths as error:
            raise Unfinished("a worker died, or the cluster was lost") from error


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def follow_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def start_workers(jobs: int | None, scheduler: str | None, tasks: int) -> Iterator[Workers]:
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"--jobs must be between 1 and {MAX_JOBS}, not {jobs}")
    count = min(jobs or all_cores(), tasks)
    if scheduler is not None:
        with cluster(scheduler) as workers:
            yield workers
    elif count <= 1:
        yield Workers(None, 1)
    else:
        pool: Any = ProcessPoolExecutor(count, initializer=follow_parent)
        try:
            yield Workers(pool, count)
        finally:
            # Workers hold no files, so nothing is lost by not waiting. Python has no public way before 3.14.
            for process in list(pool._processes.values()):
                process.kill()
            pool._result_queue._writer.close()  # else a half-sent result blocks the pool's thread for ever
            pool.shutdown(cancel_futures=True)


def installed_version() -> str:
    return __version__


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; in the project's folder run: pip install '.[cluster]'") from None
    from concurrent.futures import CancelledError

    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=CLUSTER_PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CLUSTER_PATIENCE)
        except TimeoutError:
            raise Unfinished(f"the scheduler at {address} has no workers") from None
        for worker, version in client.run(installed_version, on_error="return").items():
            if version != __version__ and not isinstance(version, OSError):  # a dying worker is Dask's business
                raise InputError(f"worker {worker} must have exactcheck {__version__} installed: {version}")
        deaths = (dask.KilledWorker, CancelledError, dask.comm.CommClosedError, dask.client.ClosedClientError)
        yield Workers(client.get_executor(pure=False), max(2, sum(client.nthreads().values())), deaths)
