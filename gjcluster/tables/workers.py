"""Rows in processes of their own.

Each process holds one row at a time, so a time-out or a crash costs just that row. The ready-made
pools give up something here: the standard library's and loky's cannot stop one task, and Pebble's
either forks a process with threads, or runs the user's script again in each worker.
"""

import gc
import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, BinaryIO

from gjcluster.base.advice import Message, Option
from gjcluster.base.caching import Kept
from gjcluster.tables.grid import Point
from gjcluster.tables.outcome import Outcome, failure
from gjcluster.tables.settings import Settings

_START = "import sys; sys.path[:] = sys.argv[1:]; import gjcluster.tables.workers as w; w.serve()"
_READY = b"gjcluster worker is ready\n"  # what comes before it, Python printed as it started


def _private_channel() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes off the standard streams, which any library may use.

    On Windows, loading SciPy would also wait for a thread that is reading standard input.
    """
    sys.stdout.flush()
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "r+b") as nothing:
        os.dup2(nothing.fileno(), 0)
        os.dup2(nothing.fileno(), 1)
    return pipes


def serve() -> None:
    """The child's loop. It ends when the parent's pipe closes, even in the middle of a row."""
    incoming, outgoing = _private_channel()
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(incoming))
        finally:
            os._exit(0)

    # Loaded now, so that no row's time limit pays for them. Loading leaves little to collect.
    gc.disable()
    from gjcluster.tables.rows import compute_row

    importlib.import_module("scipy.sparse.csgraph")
    gc.freeze()
    gc.enable()
    threading.Thread(target=listen, daemon=True).start()
    latest = Kept[Any]()
    try:
        outgoing.write(_READY)
        while True:
            outgoing.flush()
            point, settings = requests.get()
            pickle.dump(compute_row(point, settings, latest), outgoing)
    except BrokenPipeError:  # the parent has gone
        os._exit(0)


class Worker:
    """A process that starts at its first row, and again after it has died."""

    def __init__(self) -> None:
        self._process: Any = None
        self._is_ready = self._closed = False

    def _start(self) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            self._is_ready = False
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                # Ctrl-C is the parent's to handle. The first is for POSIX, the second for Windows.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )

    def compute(self, point: Point, settings: Settings, timeout: float | None) -> Outcome:
        late = threading.Event()

        def give_up() -> None:
            late.set()
            process.kill()

        timer = threading.Timer(timeout, give_up) if timeout else None
        self._start()
        process = self._process
        try:
            if self._closed:
                raise EOFError
            if not (self._is_ready or any(line.endswith(_READY) for line in process.stdout)):
                raise EOFError
            self._is_ready = True
            if timer:
                timer.start()
            pickle.dump((point, settings), process.stdin)
            process.stdin.flush()
            outcome: Outcome = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.close()
            if late.is_set():
                return failure(
                    point,
                    Message(f"timed out after {timeout:g} s", (("raise ", Option("timeout")),)),
                )
            return failure(point, Message(f"the worker process died (status {process.returncode})"))
        finally:
            if timer and timer.is_alive():
                timer.cancel()
                timer.join()  # or it could still end the next row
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


class Spares:
    """Workers that wait a while for another row, since one takes far longer to start."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._waiting: dict[Worker, threading.Timer] = {}  # whoever pops a worker owns it

    def _retire(self, worker: Worker) -> None:
        if self._waiting.pop(worker, None):
            worker.close()

    def compute(self, point: Point, settings: Settings, timeout: float) -> Outcome:
        try:
            worker, timer = self._waiting.popitem()
            timer.cancel()
        except KeyError:
            worker = Worker()
        try:
            outcome = worker.compute(point, settings, timeout)
        except BaseException:
            worker.close()
            raise
        timer = threading.Timer(self._seconds, self._retire, [worker])
        timer.daemon = True
        self._waiting[worker] = timer
        timer.start()
        return outcome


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
