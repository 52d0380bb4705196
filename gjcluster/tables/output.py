"""A table from its grid to its files, so that no finished row is lost."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import portalocker

from gjcluster.base.advice import Option, Wording
from gjcluster.base.errors import InputError, warn
from gjcluster.base.files import check_writable, naming, temporary_file
from gjcluster.base.limits import Job
from gjcluster.tables.certificates import certificate_path, make_folder, save_certificate
from gjcluster.tables.columns import Cells
from gjcluster.tables.formats import render
from gjcluster.tables.grid import Grid, Point
from gjcluster.tables.journal import OTHER_OUTPUT, Journal
from gjcluster.tables.plot import Plot, check_plot, draw
from gjcluster.tables.running import Finished, Runner
from gjcluster.tables.settings import Settings


@dataclass(frozen=True)
class Destination:
    wording: Wording  # of the errors in failed rows
    form: str
    path: str | None = None  # standard output if None
    pivot: bool = False
    resume: bool = False
    certificates: str | None = None
    plot: Plot | None = None


def check_destination(destination: Destination, grid: Grid, settings: Settings) -> None:
    if destination.pivot:
        if len(grid.axes()) != 2:
            raise InputError((Option("pivot"), " needs exactly two ranges, as in rll:0..5,6..15"))
        if len(settings.columns) != 1 or destination.form.startswith("json"):
            raise InputError(
                (Option("pivot"), " shows one column, as text, CSV, Markdown or LaTeX")
            )
    if destination.plot:
        check_plot(destination.plot, grid)
    if destination.path:
        check_writable(destination.path)
        if os.path.exists(destination.path) and not os.path.isfile(destination.path):
            raise InputError(
                (Option("output"), " must be a file"), "leave it out to use standard output"
            )
    elif destination.resume:
        raise InputError(
            (Option("resume"), " needs the ", Option("output"), " file of the run to resume")
        )
    if destination.certificates:
        make_folder(destination.certificates)


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def _fingerprint(grid: Grid, settings: Settings, destination: Destination) -> dict[str, object]:
    """All that decides the bytes of a row that succeeds."""
    alphabet, graphs = settings.common.alphabet, settings.common.graphs
    return {
        "rows": _digest(grid.typed),
        "files": _digest([[group.is_dna, group.words] for group in settings.common.groups]),
        "alphabet": str(alphabet) if alphabet else None,
        "both-strands": settings.both_strands,
        "columns": list(settings.columns),
        "base": None if settings.base is None else str(settings.base),
        "digits": settings.digits,
        "format": destination.form,
        "pivot": destination.pivot,
        "certificates": settings.certificates,
        "graphs": _digest([[g.edges, g.starts] for g in graphs]) if graphs else None,
        "costs": settings.costs,
        "letters": settings.letters and list(settings.letters),
        "certificate-version": settings.certificate_version,
    }


def _in_order(
    journal: Journal, size: int, finished: Finished, destination: Destination
) -> Iterator[Cells]:
    """Yield each row as soon as those before it are there; record the others meanwhile."""
    for row in range(size):
        arrived, cells = -1, Cells()
        while row not in journal:
            arrived, outcome = next(finished)
            save_certificate(destination.certificates, arrived, outcome)
            cells = outcome.worded(destination.wording)
            journal.add(arrived, cells)
        yield cells if arrived == row else journal[row]
    next(finished, None)  # clears the progress bar, before an aligned table is printed


def _forget_uncertified(journal: Journal, size: int, folder: str) -> None:
    """A row whose certificate has gone since is computed again. A blank row has none."""
    for row in filter(journal.__contains__, range(size)):
        cells = journal[row]
        if "base" in cells and not certificate_path(folder, row, cells["constraint"]).exists():
            journal.forget(row)


def _write_over(pieces: Iterable[str], path: str, expected: bytes) -> None:
    """Write the file. As far as `expected` goes, only compare, and refuse on a difference."""
    done, file = 0, None
    try:
        for piece in pieces:
            data = piece.encode(errors="backslashreplace")
            if done < len(expected) and not expected.startswith(data[: len(expected) - done], done):
                raise _Differs
            done += len(data)
            if done > len(expected):
                if file is None:
                    file = open(path, "r+b" if expected else "wb")  # noqa: SIM115
                    file.seek(done - len(data))
                    file.truncate()
                file.write(data)
                file.flush()
        if done < len(expected):
            raise _Differs
    finally:
        if file is not None:
            file.close()


class _Differs(Exception):
    """The file that is there is not the beginning of this table."""


@contextmanager
def _locked(name: str, output: str) -> Iterator[BinaryIO]:
    """The lock is the operating system's, which lets go of it however the process ends."""
    with open(name, "a+b") as file:
        try:
            portalocker.lock(file, portalocker.LOCK_EX | portalocker.LOCK_NB)
        except portalocker.AlreadyLocked:
            raise InputError(
                f"another run is writing {output}", "wait for it", OTHER_OUTPUT
            ) from None
        except portalocker.LockException:
            warn(f"this disk cannot lock {name}, so start no other run on {output}")
        yield file


@contextmanager
def _journal_file(path: str | None) -> Iterator[BinaryIO]:
    if path is None:
        with temporary_file() as file:
            yield file
        return
    with naming(path, "write"), ExitStack() as stack:
        if os.path.islink(path):  # another run may know the same file by its own name
            stack.enter_context(_locked(f"{os.path.realpath(path)}.journal", path))
        yield stack.enter_context(_locked(f"{path}.journal", path))


def write_table(
    grid: Grid, settings: Settings, runner: Runner, destination: Destination, job: Job
) -> tuple[int, str]:
    """Return the number of rows that failed, and the first one's reason."""
    path, folder = destination.path, destination.certificates
    with _journal_file(path or None) as file:
        journal, fingerprint = Journal(file, grid.size), _fingerprint(grid, settings, destination)
        earlier = b""
        if not (destination.resume and journal.resume(fingerprint, f"{path}.journal")):
            journal.start(fingerprint)
            if destination.resume and path and os.path.exists(path):
                # With no journal, only computing its rows again shows how a file was made.
                earlier = Path(path).read_bytes()
        if folder:
            _forget_uncertified(journal, grid.size, folder)

        def missing() -> Iterator[tuple[int, Point]]:
            return ((row, point) for row, point in enumerate(grid.points()) if row not in journal)

        to_do = sum(row not in journal for row in range(grid.size))
        with closing(runner.run(missing(), settings)) as running:
            finished = (outcome for outcome in job.track(running, "rows", to_do))

            def rows() -> Iterator[Cells]:
                return _in_order(journal, grid.size, finished, destination)

            pivot = grid.axes() if destination.pivot else []
            pieces = render(rows, destination.form, settings.columns, pivot, bool(settings.costs))
            try:
                if path:
                    _write_over(pieces, path, earlier)
                else:
                    for piece in pieces:
                        with naming("standard output", "write"):
                            job.show(piece)
            except _Differs:
                os.unlink(f"{path}.journal")
                raise InputError(
                    f"cannot resume: {path} has no journal, and was made with other settings",
                    "repeat the first command",
                    OTHER_OUTPUT,
                ) from None
        if destination.plot:
            draw(destination.plot, grid, rows(), bool(settings.costs))
        if not journal.failed:
            return 0, ""
        first = journal[min(journal.failed)]
        return len(journal.failed), f"{first['constraint'][:60]}: {first['error']}"
