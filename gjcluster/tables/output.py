"""A table from its grid to its files, so that no finished row is lost."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext
from dataclasses import asdict, dataclass
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import portalocker

from gjcluster.base.advice import Option, Wording
from gjcluster.base.errors import InputError, warn
from gjcluster.base.files import check_writable, naming, temporary_file
from gjcluster.base.limits import Job
from gjcluster.tables.certificates import (
    certificate_path,
    make_folder,
    renumbering,
    save_certificate,
)
from gjcluster.tables.columns import PARAMETERS, Cells, depends_on_limits
from gjcluster.tables.formats import render
from gjcluster.tables.grid import Grid, Point
from gjcluster.tables.journal import OTHER_OUTPUT, Fields, Journal
from gjcluster.tables.outcome import Outcome
from gjcluster.tables.parameters import Parameters
from gjcluster.tables.plot import Plot, check_plot, draw
from gjcluster.tables.running import Finished, Runner
from gjcluster.tables.settings import Settings
from gjcluster.tables.views import View


@dataclass(frozen=True)
class Destination:
    wording: Wording  # of the errors in failed rows
    form: str
    path: str | None = None  # standard output if None
    pivot: View | None = None
    resume: bool = False
    certificates: str | None = None
    plot: Plot | None = None


def check_destination(destination: Destination) -> None:
    if destination.pivot:
        if len(destination.pivot.axes) != 2:
            raise InputError((Option("pivot"), " needs exactly two ranges, as in rll:0..5,6..15"))
        if len(destination.pivot.columns) != 1 or destination.form.startswith("json"):
            raise InputError(
                (Option("pivot"), " shows one column, as text, CSV, Markdown or LaTeX")
            )
    if destination.plot:
        check_plot(destination.plot)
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


def _fingerprint(grid: Grid, settings: Settings, destination: Destination) -> Fields:
    """All that decides the bytes of a row that succeeds, but for its terms and `_own_settings`."""
    alphabet, graphs = settings.common.alphabet, settings.common.graphs
    fields: Fields = {
        "files": _digest([[group.is_dna, group.words] for group in settings.common.groups]),
        "alphabet": str(alphabet) if alphabet else None,
        "both-strands": settings.both_strands,
        "columns": [name for name in settings.columns if name != PARAMETERS],
        "base": None if settings.base is None else str(settings.base),
        "digits": settings.digits,
        "format": destination.form,
        "pivot": bool(destination.pivot),
        "certificates": settings.certificates,
        "graphs": _digest([[g.edges, g.starts] for g in graphs]) if graphs else None,
        "costs": settings.costs,
        "letters": settings.letters and list(settings.letters),
        "certificate-version": settings.certificate_version,
    }
    if settings.extendable:
        fields["extendable"] = True
    if settings.is_array:
        fields["array"] = True
    if alphabet and " " in alphabet.names:  # then a row's text does not tell its terms
        fields["rows"] = _digest(grid.typed)
    for name in _own_settings(next(grid.points()), settings):
        del fields[name]
    return fields


def _own_settings(point: Point, settings: Settings) -> Fields:
    """Those that have a range."""
    own, fields = settings.at(point), Fields()
    if point.q:
        fields["alphabet"] = str(own.common.alphabet)
    if point.share:
        fields["letters"] = own.letters
    return fields


def _deciding_limits(settings: Settings) -> str | None:
    """A mark of the limits, if other ones could give other cells or certificates."""
    in_cells = any(depends_on_limits(name, settings.is_array) for name in settings.columns)
    if not (in_cells or (settings.is_array and settings.certificates)):
        return None
    return _digest(asdict(settings.limits) | {"rows": None})[:16]


def _in_order(
    journal: Journal, size: int, finished: Finished, record: Callable[[int, Outcome], Cells]
) -> Iterator[Cells]:
    """Yield each row as soon as those before it are there; record the others meanwhile."""
    for row in range(size):
        arrived, cells = -1, Cells()
        while row not in journal:
            arrived, outcome = next(finished)
            cells = record(arrived, outcome)
        yield cells if arrived == row else journal[row]
    next(finished, None)  # clears the progress bar, before an aligned table is printed


def _forget_uncertified(journal: Journal, size: int, folder: str) -> None:
    """A row whose certificate has gone since is computed again. A blank row has none."""
    for row in filter(journal.__contains__, range(size)):
        cells = journal[row]
        if "base" in cells and not certificate_path(folder, row, cells["constraint"]).exists():
            journal.forget(row)


def _resume(journal: Journal, grid: Grid, settings: Settings, destination: Destination) -> bool:
    """Keep the rows that still hold. Return False if there is no journal."""
    rows = ((point.text, _own_settings(point, settings)) for point in grid.points())
    fingerprint, folder = _fingerprint(grid, settings, destination), destination.certificates
    if not journal.resume(fingerprint, rows, f"{destination.path}.journal"):
        return False
    moves = (
        (old, new, journal[new]["constraint"])
        for new, old in journal.moved.items()
        # A line that stands twice in a spec leaves the first one's certificate where it is.
        if old >= grid.size or old not in journal or old in journal.moved
    )
    with renumbering(folder, moves) if folder and journal.moved else nullcontext():
        journal.renumber()
    if folder:
        _forget_uncertified(journal, grid.size, folder)
    if limits := _deciding_limits(settings):
        journal.forget_other_limits(limits)
    return True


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
    path, has_costs = destination.path, bool(settings.costs)
    parameters, limits = Parameters(grid, settings.columns), _deciding_limits(settings)
    with _journal_file(path or None) as file:
        journal, earlier = Journal(file, grid.size), b""
        if not (destination.resume and _resume(journal, grid, settings, destination)):
            journal.start(_fingerprint(grid, settings, destination))
            if destination.resume and path and os.path.exists(path):
                # With no journal, only computing its rows again shows how a file was made.
                earlier = Path(path).read_bytes()
        under_way: dict[int, Point] = {}

        def missing() -> Iterator[tuple[int, Point]]:
            for row, point in enumerate(grid.points()):
                if row not in journal:
                    under_way[row] = point
                    yield row, point

        def record(row: int, outcome: Outcome) -> Cells:
            save_certificate(destination.certificates, row, outcome)
            own = _own_settings(under_way.pop(row), settings)
            cells = outcome.worded(destination.wording)
            journal.add(row, cells, own | {"limits": limits} if limits else own)
            return cells

        to_do = sum(row not in journal for row in range(grid.size))
        with closing(runner.run(missing(), settings)) as running:
            finished = (outcome for outcome in job.track(running, "rows", to_do))

            def rows() -> Iterator[Cells]:
                computed = _in_order(journal, grid.size, finished, record)
                for cells, point in zip(computed, grid.points(), strict=True):
                    yield cells | parameters.cells(point)

            form, pivot = destination.form, destination.pivot
            pieces = render(rows, form, parameters.columns, pivot, has_costs)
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
            draw(destination.plot, rows(), has_costs)
        if not journal.failed:
            return 0, ""
        row = min(journal.failed)
        point = next(islice(grid.points(), row, None))
        where = f", q = {point.q}" * bool(point.q) + f" at {point.share}" * bool(point.share)
        return len(journal.failed), f"{point.text[:60]}{where}: {journal[row]['error']}"
