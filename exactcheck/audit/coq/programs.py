"""Running programs side by side. They are stopped when the run ends, unless it is killed outright."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path
from textwrap import shorten
from threading import Event
from typing import NamedTuple

from exactcheck.kernel.objections import Undecided

MAX_SECONDS = 1800  # for one program
KILLED = (-9, 128 + 9)  # SIGKILL, as Python reports it, and as a script around the program does

# Coq prints its warnings first and its error last, below a line with the place.
FIRST_ERROR = re.compile(r'^(File ".*\n)?(\*\*\* )?(Error|Fatal [Ee]rror|Anomaly)\b', re.MULTILINE)


class Task(NamedTuple):
    command: Sequence[str]
    folder: Path
    environment: Mapping[str, str]
    after: Sequence[str] = ()  # the names of the tasks that must end before this one starts


class Output(NamedTuple):
    stdout: str
    stderr: str


def run_all(tasks: Mapping[str, Task], jobs: int = 1) -> Generator[tuple[str, Output], None, None]:
    """Yield each task's name and output as it ends. Closing the iterator stops the tasks that still run.

    Each program is started by a thread, because a signal may interrupt the main thread between any two lines.
    """
    order = TopologicalSorter({name: task.after for name, task in tasks.items()})
    order.prepare()
    running: dict[Future[Output], str] = {}
    stop, threads = Event(), ThreadPoolExecutor(jobs)
    try:
        while order.is_active():
            running |= {threads.submit(run, name, tasks[name], stop): name for name in order.get_ready()}
            # On Windows, Ctrl-C does not end a wait that has no time limit.
            for future in wait(running, 1, FIRST_COMPLETED).done:
                name = running.pop(future)
                yield name, future.result()
                order.done(name)
    finally:
        stop.set()
        threads.shutdown(cancel_futures=True)


def run(name: str, task: Task, stop: Event) -> Output:
    """Run one program to its end. If it fails or is stopped, it has established nothing."""
    program, deadline = Path(task.command[0]).name, time.monotonic() + MAX_SECONDS
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        process = subprocess.Popen(
            task.command,
            cwd=task.folder,
            env=task.environment,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            start_new_session=True,
        )
        while process.poll() is None:
            if stop.wait(0.02) or time.monotonic() > deadline:
                kill(process)
                raise Undecided(f"{program} was stopped on {name}; its limit is {MAX_SECONDS:,} s")
        stdout.seek(0)
        stderr.seek(0)
        output = Output(*(log.read().decode(errors="replace").replace("\r\n", "\n") for log in (stdout, stderr)))
    if process.returncode in KILLED:
        raise Undecided(f"{program} was killed on {name}, perhaps for lack of memory")
    if process.returncode < 0:
        raise Undecided(f"{program} was ended on {name} by signal {-process.returncode}: {error_in(output)}")
    if process.returncode:
        raise Undecided(f"{program} failed on {name}, with status {process.returncode}: {error_in(output)}")
    return output


def kill(process: "subprocess.Popen[bytes]") -> None:
    """Kill the whole process group, since the program may be a script that has started the real one."""
    if sys.platform == "win32":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def error_in(output: Output) -> str:
    text = output.stderr.strip() or output.stdout.strip() or "it printed nothing"
    error = FIRST_ERROR.search(text)
    return shorten(text[error.start() :] if error else "\n".join(text.splitlines()[-3:]), 600, placeholder=" …")
