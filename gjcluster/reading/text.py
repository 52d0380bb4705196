"""From a file's bytes to its lines. Every reader of text starts here."""

import codecs
import re
from typing import BinaryIO, NamedTuple

from gjcluster.base.errors import InputError
from gjcluster.base.files import PathLike, naming, opened, read_at_most
from gjcluster.base.limits import Job

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
XLSX = b"PK\x03\x04"
# A text may begin with BZh, so the mark of the first block, or of the end, must follow.
_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "xz": rb"\xfd7zXZ\0"}
_NOT_TEXT = {
    b"\x28\xb5\x2f\xfd": "is compressed with zstd; unpack it first",
    b"BAM\1": "is a BAM file; save its reads as FASTQ",
    b"\xd0\xcf\x11\xe0": "is an old or encrypted Office file; save it as xlsx or CSV",
    XLSX: "is a workbook or an archive; save it as text",
    b"%PDF": "is a PDF; save its words as text",
}
_BYTES_PER_LETTER = 4
_FIELDS_PER_WORD = 10


class Source(NamedTuple):
    name: str
    data: bytes


def require_bytes(name: str, size: int, job: Job) -> None:
    what = f"{name}: at {_BYTES_PER_LETTER} bytes a letter, the file has at least {{}} letters"
    job.require("letters", -(-size // _BYTES_PER_LETTER), what, "check that it is the right file")


def require_fields(name: str, fields: int, job: Job) -> None:
    what = f"{name}: at {_FIELDS_PER_WORD} fields a word, the file has at least {{}} words"
    job.require("words", fields // _FIELDS_PER_WORD, what, "check that it is the right file")


def source_name(path: PathLike) -> str:
    name = "standard input" if path == "-" else str(path)
    return name if name.isprintable() else ascii(name)


def compression_of(data: bytes) -> str | None:
    return next((kind for kind, mark in _COMPRESSIONS.items() if re.match(mark, data)), None)


def refuse_other_than_text(name: str, data: bytes) -> None:
    if compression_of(data):
        raise InputError(f"{name} is compressed; unpack it first")
    for signature, problem in _NOT_TEXT.items():
        if data.startswith(signature):
            raise InputError(f"{name} {problem}")


def loaded(name: str, file: BinaryIO, job: Job) -> Source:
    data = read_at_most(file, job.limits.letters * _BYTES_PER_LETTER + 1)
    require_bytes(name, len(data), job)
    return Source(name, data)


def load(path: PathLike, job: Job) -> Source:
    with naming(path, "read"), opened(path) as file:
        return loaded(source_name(path), file, job)


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if 4 * max(even, odd) > min(len(data), 2000) and not min(even, odd):
        return "utf-16-le" if odd else "utf-16-be"
    return None


def decode(source: Source, job: Job) -> str:
    """Return the text with "\\n" for every line ending.

    Bytes that are not UTF-8 are read as Windows-1252. Names and comments do not matter, and a
    word that was in another code page then fails the check against the alphabet.
    """
    name, data = source
    refuse_other_than_text(name, data)
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(
                f"{name}, line {line}: damaged {encoding} text; save it again"
            ) from None
        text = data.decode("cp1252", "replace")
    for invisible in "\ufeff\u200b":
        text = text.replace(invisible, "")
    for ending in ("\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, line {line}: a zero byte, so this is not text; save it as UTF-8")
    require_fields(name, sum(map(text.count, "\n\t,;| \xa0")), job)
    return text.rstrip("\x1a")
