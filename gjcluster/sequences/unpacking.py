"""From a file that may be compressed to its text, which is never all in memory."""

import bz2
import codecs
import gzip
import io
import lzma
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from gjcluster.base.errors import InputError
from gjcluster.base.files import PathLike, naming, opened
from gjcluster.reading.text import (
    compression_of,
    marked_encoding,
    refuse_other_than_text,
    source_name,
)

_UNPACKERS = {"gzip": gzip.open, "bz2": bz2.open, "xz": lzma.open}
_BUFFER = 1 << 16


@contextmanager
def unpacked(path: PathLike) -> Iterator[io.BufferedReader]:
    """The content tells how a file is packed, whatever its name."""
    with naming(path, "read"), opened(path) as file:
        file = file if hasattr(file, "peek") else io.BufferedReader(file)
        if (kind := compression_of(file.peek(10))) is None:
            yield file
            return
        try:
            with io.BufferedReader(_UNPACKERS[kind](file), _BUFFER) as data:  # type: ignore[operator]
                yield data
        except (EOFError, zlib.error, lzma.LZMAError, OSError) as error:
            if getattr(error, "errno", None):  # the disk's fault, and not the data's
                raise
            raise InputError(f"{source_name(path)} is a damaged {kind} file ({error})") from None


def _encoding(head: bytes) -> str:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


@contextmanager
def as_text(name: str, data: io.BufferedReader) -> Iterator[io.TextIOWrapper]:
    head = data.peek(2000)
    refuse_other_than_text(name, head)
    text = io.TextIOWrapper(data, marked_encoding(head) or _encoding(head), "replace")
    try:
        yield text
    finally:
        if not data.closed:
            text.detach()  # or it would close standard input
