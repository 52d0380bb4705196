"""One command: parse it, run it, and turn every failure into one line and an exit status."""

import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from gjcluster.base.errors import GJClusterError, GJClusterWarning
from gjcluster.cli.parser import parse_arguments
from gjcluster.cli.report import complain, status_of, text_of
from gjcluster.cli.wording import OnCommandLine

_PIPE_CLOSED = 141  # as a shell reports SIGPIPE


def _abandon_output() -> None:
    """Python flushes standard output as it exits, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _plain_warnings(options: Namespace) -> Iterator[None]:
    """Show each doubt once, as a line of its own."""
    shown = set()

    def show(message: Warning | str, *where: object, **more: object) -> None:
        text = text_of(message, options) if isinstance(message, GJClusterWarning) else str(message)
        if text not in shown:
            shown.add(text)
            print("warning:", text, file=sys.stderr)

    with warnings.catch_warnings(action="always", category=GJClusterWarning):
        warnings.showwarning = show
        yield


def _set_encodings() -> None:
    """A terminal knows best what it can show. A file or a pipe gets UTF-8 on every system."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def main(arguments: Sequence[str] | None = None) -> int:
    _set_encodings()
    options = Namespace(wording=OnCommandLine())
    try:
        try:
            options = parse_arguments(sys.argv[1:] if arguments is None else list(arguments))
            with _plain_warnings(options):
                return int(options.run(options) or 0)
        finally:
            sys.stdout.flush()
    except GJClusterError as error:
        complain(text_of(error, options))
        return status_of(error)
    except MemoryError as error:
        complain("out of memory; ask for less")
        return status_of(error)
    except BrokenPipeError:
        _abandon_output()
        return _PIPE_CLOSED
    except OSError as error:
        complain(f"cannot write the result: {error.strerror or error}")
        _abandon_output()
        return 2
