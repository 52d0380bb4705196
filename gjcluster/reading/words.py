"""Choosing the reader for a file of forbidden words."""

import re
from pathlib import PurePath
from typing import NamedTuple

from gjcluster.errors import InputError, quoted
from gjcluster.files import PathLike
from gjcluster.limits import Job
from gjcluster.reading.cells import Judge
from gjcluster.reading.columns import EVERY_COLUMN
from gjcluster.reading.delimited import read_delimited
from gjcluster.reading.structured import read_fasta, read_json, read_workbook
from gjcluster.reading.text import decode, load
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.terms import WordGroup

_TABLES = (".csv", ".tsv", ".tab")
_FASTA = (".fasta", ".fa", ".fna", ".fas")
_FIRST_MARK = re.compile(r"^[^\S\n]*([^\s;#])", re.MULTILINE)


class WordFile(NamedTuple):
    name: str
    group: WordGroup
    how: str
    doubt: str


def _without_brackets(text: str) -> str:
    """A set as a paper or Python writes it, {11, 000} or ['11', '000'], is a plain list."""
    match = re.fullmatch(r"""(\s*)(?:\{([^][{}:]*)\}|\[(\s*'[^][{}:]*)\])\s*""", text)
    return match[1] + (match[2] or match[3] or "") if match else ""


def read_words(
    path: PathLike, column: str | int | None, alphabet: Alphabet | None, job: Job
) -> WordFile:
    """The content decides the format; the file's name only settles what the content leaves open."""
    if isinstance(column, bool) or not isinstance(column, str | int | None):
        raise InputError(f"a column is a header or a number from 1, not {quoted(column)}")
    source, judge = load(path, job), Judge(alphabet)
    name, suffix = source.name, PurePath(source.name).suffix.lower()
    place, is_fasta = f"{name}, line", False
    if source.data.startswith(b"PK\x03\x04"):
        found, place = read_workbook(source, column, judge, job)
    else:
        text = decode(source, job)
        first = match[1] if (match := _FIRST_MARK.search(text)) else ""
        is_mark = first not in judge.letters and suffix not in _TABLES
        is_fasta = (first == ">" and is_mark) or (suffix in _FASTA and ">" in text)
        if is_fasta and column is not None:
            raise InputError(f"{name} is a FASTA file, with no columns; leave --column out")
        if is_fasta:
            found = read_fasta(name, text)
        elif is_mark and suffix != ".json" and (inside := _without_brackets(text)):
            found = read_delimited(name, inside, column, judge, False, job)
        elif (first in ("[", "{") and is_mark) or (first and suffix == ".json"):
            found, place = read_json(name, text, column, judge, job), f"{name}, item"
        else:
            found = read_delimited(name, text, column, judge, suffix in _TABLES, job)
    if not found.words:
        raise InputError(f"{name} has no words; to forbid nothing, leave the file out")
    job.require("words", len(found.words), f"{name} has at least {{}} words")
    if (
        not is_fasta
        and column != EVERY_COLUMN
        and (stray := judge.first_stray(found.words)) is not None
    ):
        raise InputError(
            f"{place} {found.lines[stray]}: {quoted(found.words[stray])} may be a note, a "
            "header or a missing value, and not a motif; remove it, or give it as a term if it "
            "is one"
        )
    group = WordGroup(tuple(found.words), place, found.lines, is_dna=is_fasta)
    return WordFile(name, group, found.how, found.doubt)
