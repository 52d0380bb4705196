"""The entry point: parse, run, and turn every failure into one line and an exit status."""

import importlib
import io
import os
import sys
from collections.abc import Sequence

from gjcluster.cli.parser import parse_arguments
from gjcluster.errors import CertificateError, GJClusterError, LimitError

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


def complain(problem: object) -> None:
    print("gjcluster:", " ".join(str(problem).splitlines()), file=sys.stderr)


def status_of(error: BaseException) -> int:
    if isinstance(error, CertificateError):
        return 1
    return 3 if isinstance(error, LimitError | MemoryError) else 2


def _abandon_output() -> None:
    """Python flushes standard output as it exits, which would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            options = parse_arguments(sys.argv[1:] if arguments is None else list(arguments))
            module, function = options.handler.split(":")
            command = getattr(importlib.import_module(f"gjcluster.cli.{module}"), function)
            return int(command(options) or 0)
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
