"""Workers on a Dask cluster. A fault there ends in one line and no verdict. If all workers die, we wait for more."""

import logging
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from exactcheck import __version__
from exactcheck.errors import InputError, Unfinished
from exactcheck.parameters import parameter

from .crashes import gist
from .workers import Result, Workers

PATIENCE = 20  # seconds
TURN = threading.Lock()


def in_turn(task: Callable[[], Result]) -> Result:
    """Arb's precision belongs to the process, and a Dask worker may have several threads."""
    with TURN:
        return task()


def installed_version() -> str:
    return __version__


@contextmanager
def hushed() -> Iterator[None]:
    """Dask logs pages of traceback for each fault that it also raises."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado", "asyncio")]
    with ExitStack() as undo, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="distributed")
        for logger in loggers:
            undo.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield


def other_versions(client: Any) -> str:
    """What the scheduler or a worker has in another version than we do."""
    with suppress(Exception):
        found = client.get_versions()
        ours = found["client"]["packages"]
        for name, node in {"the scheduler": found["scheduler"], **found["workers"]}.items():
            for package in ("python", "distributed", "dask"):
                if node["packages"][package] != ours[package]:
                    return f"; {name} has {package} {node['packages'][package]}, and this machine {ours[package]}"
    return ""


def count_workers(client: Any, address: str) -> int:
    """How many tasks the cluster can take at once, after it has run one of ours."""
    try:
        client.wait_for_workers(1, timeout=PATIENCE)
    except TimeoutError:
        raise Unfinished(f"the scheduler at {address} has no workers") from None
    for worker, version in client.run(installed_version, on_error="return").items():
        if version != __version__ and not isinstance(version, OSError):  # a dying worker is Dask's business
            raise InputError(f"worker {worker} must have exactcheck {__version__} installed: {version}")
    client.submit(in_turn, installed_version, pure=False).result()
    return max(2, sum(client.nthreads().values()))


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    try:
        import distributed
    except ImportError:
        advice = "in the project's folder run: pip install '.[cluster]'"
        raise InputError(f"{parameter('scheduler')} needs Dask; {advice}") from None
    # A client that failed to connect would otherwise hang, and print a traceback, when it is collected.
    connect = type("Client", (distributed.Client,), {"__del__": lambda _: None})
    remedy = "Its scheduler and workers need this machine's versions of Python, Dask and exactcheck"
    with hushed():
        try:
            client = connect(address, timeout=PATIENCE, set_as_default=False)
        except Exception as error:
            raise InputError(f"cannot reach a Dask scheduler of our version at {address} ({gist(error)})") from error
        try:
            try:
                count = count_workers(client, address)
            except (InputError, Unfinished):
                raise
            except Exception as error:
                cause = f"{gist(error)}{other_versions(client)}"
                raise Unfinished(f"the cluster at {address} cannot run a task ({cause}). {remedy}") from error
            executor = client.get_executor(pure=False)
            lost = f"the cluster at {address} was lost, or could not finish a task"
            yield Workers(lambda task: executor.submit(in_turn, task), count, lambda error: f"{lost} ({gist(error)})")
        finally:
            with suppress(Exception):
                client.close(timeout=PATIENCE)
