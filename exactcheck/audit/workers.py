"""Running independent tasks in order, whoever the workers are."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from exactcheck.errors import InputError, Unfinished

from .crashes import describe_crash

Label = TypeVar("Label")
Result = TypeVar("Result")
Progress = Callable[[int, int], None]  # It is called with the work done and the work in all.


class Pending(NamedTuple):
    label: Any
    future: Future[Any]


@dataclass
class Workers:
    submit: Callable[[Callable[[], Any]], Future[Any]] | None = None  # With None, tasks run in this process.
    count: int = 1
    describe: Callable[[Exception], str] = describe_crash

    def run(
        self, tasks: Iterable[tuple[Label, Callable[[], Result]]], wanted: Callable[[Label], bool] = lambda _: True
    ) -> Iterator[tuple[Label, Result]]:
        """Each task's label and result, in the order of the tasks. A result that is no longer `wanted` is dropped."""
        if self.submit is None:
            yield from ((label, task()) for label, task in tasks)
            return
        waiting = iter(tasks)
        pending: deque[Pending] = deque()
        try:
            while True:
                while pending and (pending[0].future.done() or not wanted(pending[0].label)):
                    label, future = pending.popleft()
                    if wanted(label):
                        yield label, future.result()
                running = [future for _, future in pending if not future.done()]
                # Two spare tasks keep the workers busy. The other limit bounds the results that wait behind a slow one.
                has_room = len(running) < self.count + 2 and len(pending) < 2 * self.count + 16
                if has_room and (following := next(waiting, None)):
                    label, task = following
                    pending.append(Pending(label, self.submit(task)))
                elif not pending:
                    return
                elif not pending[0].future.done():
                    wait(running, 1, FIRST_COMPLETED)  # On Windows, Ctrl-C does not end an untimed wait.
        except (InputError, Unfinished):
            raise
        except Exception as error:
            raise Unfinished(self.describe(error)) from error


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
