"""Rows in processes of their own.

A process pool of the standard library cannot stop one task, and loses all of them when one
process dies. Here each process holds one row at a time, so either costs just that row.
"""

import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any

from gjcluster.tables.grid import Point
from gjcluster.tables.rows import Outcome, Settings, compute_row, failure

_START = "import sys; sys.path[:] = sys.argv[1:]; import gjcluster.tables.workers as w; w.serve()"


def serve() -> None:
    """The child's loop. It ends when the parent's pipe closes, even in the middle of a row."""
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    importlib.import_module("scipy.sparse.csgraph")  # so that no row's time limit pays for it
    reply = None
    while True:
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        reply = compute_row(*requests.get())


class Worker:
    """A process that starts at its first row, and again after it has died."""

    def __init__(self) -> None:
        self._process: Any = None
        self._closed = False

    def compute(self, point: Point, settings: Settings, timeout: float | None) -> Outcome:
        late = threading.Event()

        def give_up() -> None:
            late.set()
            process.kill()

        timer = threading.Timer(timeout, give_up) if timeout else None
        is_new = self._process is None or self._process.poll() is not None
        if is_new:
            self.close()
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,  # Ctrl-C is the parent's to handle
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
        process = self._process
        try:
            if self._closed:
                raise EOFError
            if is_new:
                pickle.load(process.stdout)
            if timer:
                timer.start()
            pickle.dump((point, settings), process.stdin)
            process.stdin.flush()
            outcome: Outcome = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            if late.is_set():
                return failure(point, f"timed out after {timeout:g} s; raise --timeout")
            return failure(point, f"the worker process died (status {process.returncode})")
        finally:
            if timer:
                timer.cancel()
        if late.is_set():
            self.close()
        return outcome

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            with suppress(OSError), self._process:  # closes the pipes and waits
                pass

    def interrupt(self) -> None:
        """From another thread: end the row in hand, and take no more."""
        self._closed = True
        if self._process is not None:
            self._process.kill()


def compute_apart(point: Point, settings: Settings, timeout: float) -> Outcome:
    """Give a time limit to a row that runs on somebody else's executor."""
    with closing(Worker()) as worker:
        return worker.compute(point, settings, timeout)


class Pool:
    """Some workers, each minded by a thread."""

    def __init__(self, size: int, settings: Settings, timeout: float | None) -> None:
        self._settings, self._timeout = settings, timeout
        self._threads = ThreadPoolExecutor(size)
        self._workers = [Worker() for _ in range(size)]
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def _compute(self, point: Point) -> Outcome:
        worker = self._idle.get()
        try:
            return worker.compute(point, self._settings, self._timeout)
        finally:
            self._idle.put(worker)

    def submit(self, point: Point) -> Future[Outcome]:
        return self._threads.submit(self._compute, point)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.interrupt()
        self._threads.shutdown()
        for worker in self._workers:
            worker.close()
