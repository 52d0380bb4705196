"""Writing a file in one step, through a draft beside it.

A draft is named after its target, and is locked for as long as its writer lives. So the next
write to that target can tell what a killed run left, and clears it without reading the folder.
"""

import hashlib
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from gjcluster.base.files import PathLike, naming, temporary_file

_NUMBERED_DRAFTS = 8  # for so many runs that write one file at once; more get random names


def _draft_path(target: Path, mark: object) -> Path:
    digest = hashlib.sha256(os.fsencode(target.name)).hexdigest()[:16]
    return target.with_name(f".gjcluster-{digest}-{mark}.tmp")


def _holds(file: BinaryIO, path: Path, without_locks: bool) -> bool:
    """Lock the file, and see that it still has that name. A disk may have no locks."""
    import portalocker  # which is slow to load, and most commands write no file

    try:
        portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        return os.path.samestat(os.fstat(file.fileno()), os.stat(path))
    except (portalocker.AlreadyLocked, FileNotFoundError):
        return False
    except portalocker.LockException:
        return without_locks


def _clear_if_abandoned(path: Path) -> None:
    if path.is_file() and not path.is_symlink():
        with suppress(OSError), open(path, "r+b") as file:
            if _holds(file, path, without_locks=False):
                _close_on_windows(file)
                path.unlink()


def _close_on_windows(file: BinaryIO) -> None:
    """There an open file cannot be moved. Elsewhere it stays locked until it has been."""
    if os.name == "nt":
        file.close()


@contextmanager
def _draft(target: Path) -> Iterator[tuple[BinaryIO, Path]]:
    numbered = [_draft_path(target, number) for number in range(_NUMBERED_DRAFTS)]
    for path in numbered:
        _clear_if_abandoned(path)
    for path in chain(numbered, iter(lambda: _draft_path(target, os.urandom(8).hex()), None)):
        try:
            file = open(path, "xb")  # noqa: SIM115
        except FileExistsError:
            continue
        with file:
            try:
                if _holds(file, path, without_locks=True):
                    yield file, path
                    return
            except BaseException:
                _close_on_windows(file)
                path.unlink(missing_ok=True)
                raise


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A file to write, which takes the place of `path` in one step if all goes well.

    Standard output (``-``), a device or a pipe likewise gets everything or nothing.
    """
    with naming(path, "write"):
        if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            with temporary_file() as spool:
                yield spool
                spool.seek(0)
                with (
                    naming("standard output" if path == "-" else path, "write"),
                    nullcontext(sys.stdout.buffer) if path == "-" else open(path, "wb") as file,
                ):
                    shutil.copyfileobj(spool, file)
            return
        target = Path(path).resolve()
        with _draft(target) as (file, draft):
            yield file
            file.flush()
            os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            _close_on_windows(file)
            os.replace(draft, target)


def write_atomically(path: PathLike, data: bytes) -> None:
    """Replace the file in one step, so that a failure leaves an earlier one whole."""
    with replacing(os.path.join(os.curdir, "-") if path == "-" else path) as file:
        file.write(data)
