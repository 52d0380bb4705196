"""The process around a command, which Ctrl-C ends at any moment with status 130 and one line.

A `KeyboardInterrupt` lets the command close its files and stop its workers, but it cannot be
relied on to arrive. A library that is loading turns it into another error, a finaliser prints and
drops it, and if it passes through `eval`, Python kills itself by the signal as it exits. So once
the signal has come, the process ends here, whatever became of the exception.

The handler is set before anything slow is imported.
"""

import _thread
import atexit
import os
import signal
import sys
import time

_INTERRUPTED = 130  # as a shell reports SIGINT
_SECONDS_TO_CLEAN_UP = 3


def _leave(*signal_details: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _leave_after(0)


def _leave_after(seconds: float) -> None:
    time.sleep(seconds)
    try:
        os.write(2, b"gjcluster: interrupted\n")
    finally:
        os._exit(_INTERRUPTED)


def _interrupt(*signal_details: object) -> None:
    signal.signal(signal.SIGINT, _leave)  # a second Ctrl-C does not wait
    sys.unraisablehook = lambda dropped: None
    _thread.start_new_thread(_leave_after, (_SECONDS_TO_CLEAN_UP,))  # `threading` takes locks
    raise KeyboardInterrupt


def run() -> int:
    # A shell starts a job in the background with the signal ignored, and so it stays.
    is_heeded = signal.getsignal(signal.SIGINT) != signal.SIG_IGN
    try:
        try:
            if is_heeded:
                signal.signal(signal.SIGINT, _interrupt)
                # Python puts the fatal default back as it shuts down, unless the signal is ignored.
                atexit.register(signal.signal, signal.SIGINT, signal.SIG_IGN)
            from gjcluster.cli.main import main

            return main()
        finally:
            has_come = is_heeded and signal.signal(signal.SIGINT, _leave) == _leave
            if has_come:
                _leave()
    except KeyboardInterrupt:  # in the moment between the command and the lines above
        _leave()
        raise
