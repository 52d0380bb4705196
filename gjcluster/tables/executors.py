"""Rows on somebody else's executor, such as a Dask cluster, which may be lost or out of date."""

import os
import pkgutil
from concurrent.futures import Executor
from functools import cache
from typing import Any

from gjcluster.base.advice import Option
from gjcluster.base.caching import Kept
from gjcluster.base.errors import InputError
from gjcluster.base.release import RELEASE
from gjcluster.tables.grid import Point
from gjcluster.tables.outcome import Outcome
from gjcluster.tables.settings import Settings
from gjcluster.tables.workers import Spares

_VERSION_NAME = "gjcluster:__version__"  # which a worker of any release has
_SECONDS_TO_WAIT = 10


class ExecutorError(InputError):
    """No more rows can be computed there."""


def _other_release(theirs: object, ours: str) -> ExecutorError:
    has = f"gjcluster {theirs}" if isinstance(theirs, str) else "no gjcluster that loads"
    return ExecutorError(f"a worker has {has}; install release {ours} on every worker")


@cache
def _spares(process: int) -> Spares:
    """An executor gives a task no place to leave anything for the next, so this one is global.

    A forked process has another number, and so never takes its parent's workers.
    """
    return Spares(_SECONDS_TO_WAIT)


def compute_there(release: str, point: Point, settings: Settings, timeout: float | None) -> Outcome:
    """Runs on the executor's worker, which may have joined at any time."""
    if release != (installed := pkgutil.resolve_name(_VERSION_NAME)):
        raise _other_release(installed, release)
    if timeout is None:
        from gjcluster.tables.rows import compute_row

        return compute_row(point, settings, Kept())
    return _spares(os.getpid()).compute(point, settings, timeout)


def _dask_client(executor: Executor) -> Any:
    """Dask's executor has no public way back to its client."""
    client = getattr(executor, "_client", None)
    return client if hasattr(client, "scheduler_info") else None


def require_scheduler(executor: Executor) -> None:
    """Dask's futures may never resolve once their scheduler has gone."""
    if (client := _dask_client(executor)) and client.status != "running":
        raise ExecutorError(
            "the Dask scheduler was lost",
            (
                "start it again, and with ",
                Option("output"),
                " add ",
                Option("resume"),
                " to keep the finished rows",
            ),
        )


def require_release(executor: Executor) -> None:
    """Ask by a function of Python's own, since an old worker lacks `compute_there`."""
    require_scheduler(executor)
    if not (client := _dask_client(executor)):
        return
    try:
        releases = client.run(pkgutil.resolve_name, _VERSION_NAME, on_error="return")
    except OSError:  # a worker or the scheduler has just gone, which the rows will show
        return
    for release in releases.values():
        if isinstance(release, str | ImportError) and release != RELEASE:
            raise _other_release(release, RELEASE)
