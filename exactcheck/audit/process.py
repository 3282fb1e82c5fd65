"""One worker process, which answers each pickled task on one pipe with a result or an exception on another.

Where Python does not fork, we start the worker ourselves. The other ways that multiprocessing offers import from the
current folder, and run the caller's script again.
"""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from queue import SimpleQueue
from typing import IO, Any, NamedTuple

from .crashes import PACKAGE
from .current_folder import module_folders
from .signals import STOP_SIGNALS

READY = b"ready\n"

# In a clone that is not installed, the package's folder may be the current one. So it serves for the package alone.
START = """
import sys
sys.path[:] = sys.argv[1:2]
import exactcheck
sys.path[:] = sys.argv[2:]
import exactcheck.kernel  # If a library is missing, the worker fails now, and the parent does the work.
from exactcheck.audit.process import serve
serve(sys.stdin.buffer, sys.stdout.buffer)
"""


class Pipes(NamedTuple):
    """The parent's ends."""

    tasks: IO[bytes]
    answers: IO[bytes]


def send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def listen(tasks: IO[bytes], waiting: SimpleQueue[Callable[[], Any]]) -> None:
    """The pipe ends when the parent dies, and then so does the worker, even in the middle of a task."""
    with suppress(Exception):
        while True:
            waiting.put(pickle.load(tasks))
    os._exit(0)


def serve(tasks: IO[bytes], answers: IO[bytes], parents_end: IO[bytes] | None = None) -> None:
    """A worker's whole life. It leaves signals to the parent."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    if parents_end:
        parents_end.close()  # A forked copy of it would hide the parent's death.
    waiting = SimpleQueue[Callable[[], Any]]()
    threading.Thread(target=listen, args=(tasks, waiting), daemon=True).start()
    with suppress(OSError):
        os.write(answers.fileno(), READY)
        while True:
            task = waiting.get()
            try:
                send(answers, task())
            except Exception as error:
                send(answers, error)


def close(pipe: IO[bytes]) -> None:
    with suppress(OSError):  # A task that was being sent to a dead worker is still in the buffer.
        pipe.close()


def new_pipe(readers: ExitStack, writers: ExitStack) -> tuple[IO[bytes], IO[bytes]]:
    """Its two ends, each of which is closed by its own stack."""
    read_end, write_end = os.pipe()
    reader, writer = os.fdopen(read_end, "rb"), os.fdopen(write_end, "wb")
    readers.callback(close, reader)
    writers.callback(close, writer)
    return reader, writer


def forks() -> bool:
    return (multiprocessing.get_start_method(allow_none=True) or multiprocessing.get_all_start_methods()[0]) == "fork"


@contextmanager
def worker() -> Iterator[Pipes]:
    """On leaving, the process is killed, which ends even one that is stopped. It holds no files, so nothing is lost."""
    with ExitStack() as clean_up:  # It runs its steps from the last to the first.
        with ExitStack() as once_started:
            their_tasks, tasks = new_pipe(once_started, clean_up)
            answers, their_answers = new_pipe(clean_up, once_started)
            if forks():
                child = multiprocessing.get_context("fork").Process(
                    target=serve, args=(their_tasks, their_answers, tasks)
                )
                child.start()
                clean_up.callback(child.close)
                clean_up.callback(child.join)
                clean_up.callback(child.kill)
            else:
                options = "-IB" if sys.dont_write_bytecode else "-I"  # -I ignores the current folder and PYTHONPATH.
                command = [sys.executable or os.devnull, options, "-c", START, str(PACKAGE.parent), *module_folders()]
                process = subprocess.Popen(command, stdin=their_tasks, stdout=their_answers, stderr=subprocess.DEVNULL)
                clean_up.callback(process.wait)
                clean_up.callback(process.kill)
        yield Pipes(tasks, answers)
