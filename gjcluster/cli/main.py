"""The entry point: parse, run, and turn every failure into one line and an exit status."""

import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from gjcluster.cli.parser import parse_arguments
from gjcluster.cli.report import complain, status_of
from gjcluster.errors import GJClusterError, GJClusterWarning

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


def _abandon_output() -> None:
    """Python flushes standard output as it exits, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """Show each doubt once, as a line of its own."""
    shown = set()

    def show(message: Warning | str, *where: object, **more: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print("warning:", message, file=sys.stderr)

    with warnings.catch_warnings(action="always", category=GJClusterWarning):
        warnings.showwarning = show
        yield


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            options = parse_arguments(sys.argv[1:] if arguments is None else list(arguments))
            with _plain_warnings():
                return int(options.run(options) or 0)
        finally:
            sys.stdout.flush()
    except (GJClusterError, MemoryError) as error:
        complain(str(error) if isinstance(error, GJClusterError) else "out of memory; ask for less")
        return status_of(error)
    except KeyboardInterrupt:
        complain("interrupted")
        return _INTERRUPTED
    except BrokenPipeError:
        _abandon_output()
        return _PIPE_CLOSED
    except OSError as error:
        complain(f"cannot write the result: {error.strerror or error}")
        _abandon_output()
        return 2
