"""Opening and reading files, with errors that name the file."""

import errno
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from io import BufferedReader
from pathlib import Path
from typing import BinaryIO, cast

from gjcluster.base.errors import InputError, quoted

PathLike = str | os.PathLike[str]

_CURES: dict[int | None, str] = {
    errno.ENOSPC: "the disk is full, so free some space",
    errno.EDQUOT: "the disk's quota is used up, so free some space",
    errno.EFBIG: "raise the limit on a file's size, or use another disk",
}


@contextmanager
def naming(path: PathLike, verb: str) -> Iterator[None]:
    """Turn a failure of the operating system into an `InputError`."""
    try:
        if not isinstance(path, str | os.PathLike) or "\0" in str(path):
            raise InputError(f"{quoted(path)} is not a file name")
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or error
        cure = _CURES.get(error.errno, "check the path")
        raise InputError(f"cannot {verb} {quoted(str(path), 200)}: {cause}; {cure}") from error


def opened(path: PathLike) -> AbstractContextManager[BufferedReader]:
    """For reading. ``-`` is standard input, which stays open."""
    return nullcontext(cast(BufferedReader, sys.stdin.buffer)) if path == "-" else open(path, "rb")


def read_at_most(file: BinaryIO, size: int) -> bytes:
    """`read(size)` would set aside all of `size` first."""
    data = bytearray()
    while len(data) < size and (piece := file.read(min(size - len(data), 1 << 24))):
        data += piece
    return bytes(data)


def read_bytes(path: PathLike, most: int) -> bytes:
    """Read up to `most` + 1 bytes, so that the caller sees an excess. ``-`` is standard input."""
    with naming(path, "read"), opened(path) as file:
        return read_at_most(file, most + 1)


def check_writable(path: PathLike) -> None:
    """Fail now, and not after the work whose result goes to `path`."""
    with naming(path, "write"):
        target = Path(path).resolve()
        if target.is_dir():
            raise OSError("it is a folder")
        if not target.parent.is_dir():
            raise OSError("its folder does not exist")
        if not os.access(target if target.exists() else target.parent, os.W_OK):
            raise OSError("permission denied")


@contextmanager
def temporary_file() -> Iterator[BinaryIO]:
    with (
        naming(tempfile.gettempdir(), "write in the temporary folder"),
        tempfile.TemporaryFile() as file,
    ):
        yield file
