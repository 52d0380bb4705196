"""Encoded words as a file, in the format that its name says."""

import bz2
import csv
import gzip
import io
import lzma
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import PurePath
from typing import IO, Any

from gjcluster.base.errors import InputError, import_extra, quoted
from gjcluster.cli.code_options import in_blocks

Writer = Callable[[IO[bytes], Iterable[str]], None]

FASTA = (".fasta", ".fa", ".fna", ".fas")
_HEADER = "Name", "Sequence"
_MOST_ROWS, _MOST_IN_A_CELL = 1_048_575, 32_767  # of a spreadsheet, below its header
_PACKERS: dict[str, Callable[[Any], AbstractContextManager[Any]]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
    ".xz": partial(lzma.LZMAFile, mode="wb", preset=1),
}
_NOT_WRITTEN = (
    ".xls .xlsm .ods .numbers .json .jsonl .yaml .yml .xml .html .gb .gbk .genbank .embl .dna .sam "
    ".bam .cram .2bit .zip .zst .7z .tar .tgz .doc .docx .pdf .parquet"
)


def _lines(file: IO[bytes], lines: Iterable[str]) -> None:
    file.writelines(block.encode() for block in in_blocks(lines))


def _fasta(file: IO[bytes], words: Iterable[str]) -> None:
    _lines(file, (f">{number}\n{word}" for number, word in enumerate(words, 1)))


def _fastq(file: IO[bytes], words: Iterable[str]) -> None:
    _lines(file, (f"@{n}\n{word}\n+\n{'I' * len(word)}" for n, word in enumerate(words, 1)))


def _named(words: Iterable[str]) -> Iterator[tuple[str, str]]:
    yield _HEADER
    yield from ((f"strand_{number}", word) for number, word in enumerate(words, 1))


def _table(separator: str, file: IO[bytes], words: Iterable[str]) -> None:
    text = io.TextIOWrapper(file, "utf-8", newline="")
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(_named(words))
    text.detach()


def _spreadsheet(file: IO[bytes], words: Iterable[str]) -> None:
    openpyxl = import_extra("openpyxl", "xlsx", "writing a spreadsheet")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Strands")
    try:
        for number, (name, word) in enumerate(_named(words)):
            if number > _MOST_ROWS or len(word) > _MOST_IN_A_CELL:
                raise InputError(
                    f"a spreadsheet holds {_MOST_ROWS:,} strands of {_MOST_IN_A_CELL:,} letters; "
                    "write CSV or FASTA"
                )
            sheet.append([name, word])
    except BaseException:
        sheet.close()
        raise
    book.save(file)


# For each ending, the writer and the letters that would mean something else there.
_FORMATS: dict[str, tuple[Writer, str]] = {
    **dict.fromkeys(FASTA, (_fasta, ">;")),
    **dict.fromkeys((".fastq", ".fq"), (_fastq, "@+")),
    ".csv": (partial(_table, ","), '=+-@,;"'),
    **dict.fromkeys((".tsv", ".tab"), (partial(_table, "\t"), '=+-@"')),
    ".xlsx": (_spreadsheet, "="),
}


def ending_of(path: str) -> tuple[str, str]:
    """That of the format, and that of the compression if there is one."""
    *_, inner, outer = ["", "", *map(str.lower, PurePath(path).suffixes)]
    return (inner, outer) if outer in _PACKERS else (outer, "")


def strand_writer(path: str, letters: Iterable[object]) -> Writer:
    """Any other ending gets a word a line."""
    ending, packing = ending_of(path)
    if ending in _NOT_WRITTEN.split() or (ending == ".xlsx" and packing):
        raise InputError(
            f"the words cannot be written as {ending}{packing}; choose .fasta, .fastq, .csv, .tsv, "
            ".xlsx or .txt"
        )
    write, signs = _FORMATS.get(ending, (_lines, ""))
    if clashing := sorted(set(signs) & set(letters), key=str):
        raise InputError(
            f"{ending} cannot hold the letter {quoted(clashing[0])}, so choose another ending"
        )

    def write_packed(file: IO[bytes], words: Iterable[str]) -> None:
        with _PACKERS.get(packing, nullcontext)(file) as packed:
            write(packed, words)

    return write_packed
