"""The folder with a certificate for each row."""

import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gjcluster.base.drafts import write_atomically
from gjcluster.base.errors import warn
from gjcluster.base.files import PathLike, naming
from gjcluster.tables.outcome import Outcome


def make_folder(folder: PathLike) -> None:
    with naming(folder, "make the folder"):
        os.makedirs(folder, exist_ok=True)


def certificate_path(folder: PathLike, row: int, constraint: str) -> Path:
    slug = re.sub(r"[^A-Za-z0-9]+", "-", constraint)[:60].strip("-")
    return Path(folder, f"{row + 1:04d}-{slug}".rstrip("-") + ".json")


@contextmanager
def renumbering(folder: PathLike, moves: Iterable[tuple[int, int, str]]) -> Iterator[None]:
    """Move the certificates of rows, each given as its old number, its new one and its terms.

    They are set aside while the journal changes. So a crash may lose some, which are then made
    again, but it leaves none under the name of another row.
    """
    with naming(folder, "write"), tempfile.TemporaryDirectory(dir=folder) as aside:
        targets = []
        for old, new, constraint in moves:
            targets.append(certificate_path(folder, new, constraint))
            with suppress(FileNotFoundError):
                certificate_path(folder, old, constraint).replace(Path(aside, targets[-1].name))
        for target in targets:
            target.unlink(missing_ok=True)
        yield
        for path in list(Path(aside).iterdir()):
            path.replace(Path(folder, path.name))


def save_certificate(folder: PathLike | None, row: int, outcome: Outcome) -> None:
    if folder and outcome.certificate:
        path = certificate_path(folder, row, outcome.cells["constraint"])
        write_atomically(path, outcome.certificate.encode())
        if outcome.notice and (message := outcome.notice.message(path, "certificate_version")):
            warn(message.at(f"{path}: "))
