"""Running independent tasks in this process, on all cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import Any, TypeVar

from exactcheck.errors import InputError, Unfinished

from .crashes import describe_crash
from .signals import STOP_SIGNALS

Label = TypeVar("Label")
Result = TypeVar("Result")
Progress = Callable[[int, int], None]  # called with the cases done and the cases in all

MAX_JOBS, MAX_WINDOWS_JOBS = 1024, 61
HIDING_MAIN = threading.Lock()


def describe_loss(error: Exception) -> str:
    return "a worker died, perhaps for lack of memory" if isinstance(error, BrokenExecutor) else describe_crash(error)


@dataclass
class Workers:
    submit: Callable[[Callable[[], Any]], Future[Any]] | None = None  # None runs tasks in this process
    count: int = 1
    describe: Callable[[Exception], str] = describe_loss

    def run(
        self,
        tasks: Iterable[tuple[Label, Callable[[], Result]]],
        wanted: Callable[[Label], bool] = lambda _: True,
    ) -> Iterator[tuple[Label, Result]]:
        """Results in the order of the tasks. Few tasks exist at a time, so memory stays flat."""
        if self.submit is None:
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
                    pending.append((following[0], self.submit(following[1])))
                elif not pending:
                    return
                elif not pending[0][1].done():
                    wait(running, 1, FIRST_COMPLETED)  # on Windows, Ctrl-C does not end an untimed wait
        except (InputError, Unfinished):
            raise
        except Exception as error:
            raise Unfinished(self.describe(error)) from error


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def follow_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def submit_without_main(pool: ProcessPoolExecutor, task: Callable[[], Result]) -> Future[Result]:
    """A worker that is not forked would first run the caller's script again. No task needs it, so it is hidden."""
    with HIDING_MAIN:
        main, nameless = sys.modules["__main__"], ModuleType("__main__")
        vars(nameless).update(vars(main), __file__=None, __spec__=None)
        sys.modules["__main__"] = nameless
        try:
            return pool.submit(task)
        finally:
            sys.modules["__main__"] = main


@contextmanager
def processes(count: int) -> Iterator[Workers]:
    """That many processes, or this one where there can be no others."""
    pool: Any = None
    if count > 1 and not multiprocessing.current_process().daemon:
        with suppress(OSError, NotImplementedError):  # some sandboxes have no semaphores
            pool = ProcessPoolExecutor(count, initializer=follow_parent)
    if pool is None:
        yield Workers()
        return
    try:
        yield Workers(partial(submit_without_main, pool), count)
    finally:
        # Workers hold no files, so nothing is lost by not waiting. Python has no public way before 3.14.
        for process in list(pool._processes.values()):
            process.kill()
        pool._result_queue._writer.close()  # else a half-sent result blocks the pool's thread for ever
        pool.shutdown(cancel_futures=True)


def start_workers(jobs: int | None, scheduler: str | None, tasks: int) -> AbstractContextManager[Workers]:
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"--jobs must be between 1 and {MAX_JOBS}, not {jobs}")
    if scheduler is not None:
        from .cluster import cluster

        return cluster(scheduler)
    return processes(min(jobs or all_cores(), tasks, MAX_WINDOWS_JOBS if sys.platform == "win32" else MAX_JOBS))
