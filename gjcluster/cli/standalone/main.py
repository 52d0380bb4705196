"""The command line.

    python -I -S checker.py [--effort SECONDS] [--json] FILE ...

Exit status: 0 proved, 1 rejected, 2 unreadable, 3 more work than --effort allows, 4 a crash.
"""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Callable
from typing import BinaryIO

from gjcluster.certificates.checker.budget import EFFORT, Budget, NeedsEffort, TooLarge, most_bytes
from gjcluster.certificates.checker.check import check
from gjcluster.certificates.checker.claims import Rejected


def announcer(path: str) -> Callable[[str, int], None]:
    def announce(phase: str, seconds: int) -> None:
        if seconds > 1 and sys.stderr.isatty():
            print(f"{path!a}: the {phase} takes about {seconds} s", file=sys.stderr)

    return announce


def main() -> int:
    parser = argparse.ArgumentParser(description="Check gjcluster capacity certificates.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--effort", type=int, default=EFFORT, metavar="SECONDS")
    parser.add_argument("--json", action="store_true", help="print each whole claim as JSON")
    arguments, status = parser.parse_args(), 0
    for path in arguments.files:
        try:
            with open(path, "rb") as file:
                data = read_at_most(file, most_bytes(arguments.effort) + 1)
            text = check(data, Budget(arguments.effort, announcer(path)), not arguments.json)
        except NeedsEffort as error:
            amounts = f"--effort {error.needed}, and was given {error.given}"
            print(f"{path!a}: this check needs {amounts}; nothing is proved", file=sys.stderr)
            status = 3
        except (Rejected, OSError, TooLarge, MemoryError) as error:
            print(f"{path!a}: {str(error) or 'out of memory'}", file=sys.stderr)
            status = max(status, {Rejected: 1, TooLarge: 3, MemoryError: 3}.get(type(error), 2))
        else:
            print(
                json.dumps({"file": path, "message": text})
                if arguments.json
                else f"{path!a}: {text}"
            )
    return status


def read_at_most(file: BinaryIO, size: int) -> bytes:
    """`read(size)` would set aside all of `size` first."""
    pieces = []
    while size > 0 and (piece := file.read(min(size, 1 << 24))):
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)


if __name__ == "__main__":
    sys.exit(main())
