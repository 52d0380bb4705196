"""A proof as a file: how it begins, and the names that coqc takes."""

import codecs
import re
from pathlib import Path

from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.base.files import PathLike

FIRST_LINE = "(* A theorem on a capacity, written by gjcluster. To check it, run coqc on this file."


def refuse_proof(data: bytes) -> None:
    """A Coq file is a program, which can write files and load code. So we never run one."""
    if data.removeprefix(codecs.BOM_UTF8).lstrip().startswith((b"(*", b"From ", b"Require ")):
        raise InputError(
            "this is a file for Coq, which gjcluster does not run, so nothing is proved; read its "
            "definitions and its last theorem, and if you trust the sender run coqc on it "
            "(on Debian: apt-get install coq libcoq-bignums)"
        )


def warn_of_name(path: PathLike) -> None:
    """Coq makes a module of the file, so its name must be an identifier."""
    file = Path(path)
    if file.is_file() and not re.fullmatch(r"[^\W\d][\w']*\.v", file.name):
        stem = re.sub(r"\W", "_", file.stem)
        better = f"{stem if stem[:1].isalpha() else 'proof_' + stem}.v"
        warn(f"coqc will not take the name {quoted(file.name)}; rename it to {quoted(better)}")
