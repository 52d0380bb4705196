"""Handing rows to whoever computes them."""

import math
import queue
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Any

from gjcluster.base.advice import Message, Option
from gjcluster.base.arguments import checked_integer
from gjcluster.base.caching import Kept
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.release import RELEASE
from gjcluster.tables.executors import (
    ExecutorError,
    compute_there,
    require_release,
    require_scheduler,
)
from gjcluster.tables.grid import Point
from gjcluster.tables.outcome import Outcome, failure
from gjcluster.tables.settings import Settings
from gjcluster.tables.workers import Pool

_IN_FLIGHT = 512
_WATCH_SECONDS = 0.5
_MOST_JOBS = 1024
_LONGEST_TIMEOUT = 10**7

Finished = Generator[tuple[int, Outcome], None, None]


@dataclass(frozen=True)
class Runner:
    jobs: int = 1
    executor: Executor | None = None
    timeout: float | None = None

    def __post_init__(self) -> None:
        if checked_integer(self.jobs, "jobs", 1) > _MOST_JOBS:
            raise InputError(
                f"jobs must be at most {_MOST_JOBS}", ("for more, use ", Option("executor"))
            )
        if self.executor is not None and self.jobs > 1:
            raise InputError(("give ", Option("jobs"), " or ", Option("executor"), ", not both"))
        if self.executor is not None and not hasattr(self.executor, "submit"):
            raise InputError(f"{quoted(self.executor)} is not a concurrent.futures executor")
        seconds = math.ulp(0) if self.timeout is None else self.timeout
        if not isinstance(seconds, int | float) or not 0 < seconds <= _LONGEST_TIMEOUT:
            raise InputError(
                f"the timeout must be above 0 and at most 1e7 s, not {quoted(seconds)}"
            )

    def run(self, points: Iterable[tuple[int, Point]], settings: Settings) -> Finished:
        """Yield each row's number and outcome as it finishes."""
        if self.executor is not None:
            executor = self.executor
            require_release(executor)

            def submit(point: Point) -> Future[Outcome]:
                return executor.submit(compute_there, RELEASE, point, settings, self.timeout)

            yield from _as_finished(points, submit, _IN_FLIGHT, executor)
        elif self.jobs > 1 or self.timeout:
            with closing(Pool(self.jobs, settings, self.timeout)) as pool:
                yield from _as_finished(points, pool.submit, 2 * self.jobs)
        else:
            from gjcluster.tables.rows import compute_row

            latest = Kept[Any]()
            for index, point in points:
                yield index, compute_row(point, settings, latest)


def _as_finished(
    points: Iterable[tuple[int, Point]],
    submit: Callable[[Point], Future[Outcome]],
    ahead: int,
    executor: Executor | None = None,
) -> Finished:
    """Only so many rows are submitted ahead, so memory does not grow with the table."""
    pending: dict[Future[Outcome], tuple[int, Point]] = {}
    done: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()

    def lost(point: Point, error: BaseException) -> Outcome:
        if isinstance(error, ExecutorError):
            raise error
        if executor is not None:
            require_release(executor)
        cause = f"{type(error).__name__}: {quoted(str(error), 200)}"
        return failure(point, Message(f"the worker failed ({cause})"))

    def next_done() -> Future[Outcome]:
        while True:
            with suppress(queue.Empty):
                return done.get(timeout=_WATCH_SECONDS)
            if executor is not None:
                require_scheduler(executor)

    def collect() -> tuple[int, Outcome]:
        future = next_done()
        index, point = pending.pop(future)
        try:
            return index, future.result()
        except Exception as error:  # each kind of executor has its own ways to lose a task
            return index, lost(point, error)

    try:
        for index, point in points:
            try:
                future = submit(point)
            except Exception as error:
                yield index, lost(point, error)
                continue
            pending[future] = index, point
            future.add_done_callback(done.put)
            while len(pending) >= ahead or not done.empty():
                yield collect()
        while pending:
            yield collect()
    finally:
        for future in pending:
            future.cancel()
