"""The folder with a certificate for each row."""

import os
import re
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


def save_certificate(folder: PathLike | None, row: int, outcome: Outcome) -> None:
    if folder and outcome.certificate:
        path = certificate_path(folder, row, outcome.cells["constraint"])
        write_atomically(path, outcome.certificate.encode())
        if outcome.notice and (message := outcome.notice.message(path, "certificate_version")):
            warn(message.at(f"{path}: "))
