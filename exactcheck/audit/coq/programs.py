"""Running Coq's programs side by side, each after those that it needs."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from graphlib import TopologicalSorter
from pathlib import Path
from typing import IO, NamedTuple

from exactcheck.kernel.objections import Undecided

INSTALL = (
    "On Debian or Ubuntu run `sudo apt-get install --no-install-recommends coq`; "
    "elsewhere `opam install coq.8.16.1`. Everything but --coq works without it"
)
PATIENCE = 1800  # seconds for one program


class Task(NamedTuple):
    command: Sequence[str]
    after: Sequence[str] = ()


class Running(NamedTuple):
    process: "subprocess.Popen[bytes]"
    log: IO[bytes]
    deadline: float


def locate(program: str) -> str:
    if found := shutil.which(program):
        return str(Path(found).absolute())
    raise Undecided(f"--coq needs Coq, and `{program}` was not found. {INSTALL}")


def start(command: Sequence[str], folder: Path, cleanup: ExitStack) -> Running:
    log = cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    words = [locate(command[0]), *command[1:]]
    process = subprocess.Popen(words, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
    cleanup.enter_context(process)
    cleanup.callback(process.kill)  # so that nothing outlives an error or Ctrl-C
    return Running(process, log, time.monotonic() + PATIENCE)


def run_all(tasks: Mapping[str, Task], folder: Path, jobs: int) -> Iterator[tuple[str, str]]:
    """Each task's name and output as it ends. A program that fails has established nothing."""
    order = TopologicalSorter({name: task.after for name, task in tasks.items()})
    order.prepare()
    ready: list[str] = []
    running: dict[str, Running] = {}
    with ExitStack() as cleanup:
        while order.is_active():
            ready += order.get_ready()
            while ready and len(running) < jobs:
                name = ready.pop(0)
                running[name] = start(tasks[name].command, folder, cleanup)
            time.sleep(0.02)
            for name, (process, log, deadline) in list(running.items()):
                program = tasks[name].command[0]
                if process.poll() is None:
                    if time.monotonic() > deadline:
                        raise Undecided(f"{program} was stopped after {PATIENCE:,} s on {name}")
                    continue
                log.seek(0)
                output = log.read().decode(errors="replace")
                if process.returncode:
                    said = " ".join(output.split())[-600:] or "it printed nothing"
                    raise Undecided(f"{program} failed on {name}, with status {process.returncode}: {said}")
                del running[name]
                order.done(name)
                yield name, output
