"""Choosing the reader for a file of forbidden words."""

import re
from pathlib import PurePath
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.reading.cells import EVERY_COLUMN, WITHOUT_COLUMN, Found, Judge
from gjcluster.reading.delimited import read_delimited
from gjcluster.reading.doubts import dna_doubts
from gjcluster.reading.enzymes import read_enzymes
from gjcluster.reading.json_words import read_json
from gjcluster.reading.markdown import read_markdown
from gjcluster.reading.mistakes import refuse_mistaken
from gjcluster.reading.notation import cut_marks, unclear_cut, with_plain_sites, without_labels
from gjcluster.reading.rebase import read_rebase
from gjcluster.reading.structured import read_fasta, read_workbook
from gjcluster.reading.text import XLSX, decode, load
from gjcluster.terms.given import WordGroup

_TABLES = (".csv", ".tsv", ".tab")
_FASTA = (".fasta", ".fa", ".fna", ".fas")
_FIRST_MARK = re.compile(r"^[^\S\n]*([^\s;#])", re.MULTILINE)


class WordFile(NamedTuple):
    name: str
    group: WordGroup
    how: str


def _without_brackets(text: str) -> str:
    """A set as a paper or Python writes it, {11, 000} or ['11', '000'], is a plain list."""
    match = re.fullmatch(r"""(\s*)(?:\{([^][{}:]*)\}|\[(\s*'[^][{}:]*)\])\s*""", text)
    return match[1] + (match[2] or match[3] or "") if match else ""


def _read_text(
    name: str, text: str, column: str | int | None, judge: Judge, job: Job
) -> tuple[Found, str]:
    """Return the words, and the format. The file's name settles what its content leaves open."""
    suffix = PurePath(name).suffix.lower()
    if judge.is_dna:
        refuse_mistaken(name, text, suffix, column is not None)
    may_be_enzymes = column is None and judge.is_dna
    if may_be_enzymes and (found := read_rebase(name, text) or read_enzymes(name, text, judge)):
        return found, "enzymes"
    if found := read_markdown(name, text, column, judge):
        return found, "Markdown"
    text = without_labels(text) if judge.is_dna else text
    marks = cut_marks(text) if judge.is_dna else ""
    text = with_plain_sites(text, marks) if judge.is_dna else text
    first = match[1] if (match := _FIRST_MARK.search(text)) else ""
    is_mark = first not in judge.letters and suffix not in _TABLES
    if (first == ">" and is_mark) or (suffix in _FASTA and ">" in text):
        if column is not None:
            raise InputError(f"{name} is a FASTA file, with no columns", WITHOUT_COLUMN)
        return read_fasta(name, text), "FASTA"
    if is_mark and suffix != ".json" and (inside := _without_brackets(text)):
        return read_delimited(name, inside, column, judge, False, marks, job), "text"
    if (first in ("[", "{") and is_mark) or (first and suffix == ".json"):
        return read_json(name, text, column, judge, job), "JSON"
    return read_delimited(name, text, column, judge, suffix in _TABLES, marks, job), "text"


def _refuse_unclear(found: Found, place: str, judge: Judge, may_hold_notes: bool) -> None:
    if may_hold_notes and (stray := judge.first_stray(found.words)) is not None:
        raise InputError(
            f"{place} {found.lines[stray]}: {quoted(found.words[stray])} may be a note, a "
            "header or a missing value, and not a motif; remove it, or give it as a term if it "
            "is one"
        )
    for word, line in zip(found.words, found.lines, strict=True) if judge.is_dna else ():
        if isinstance(word, str) and not word.isalnum() and (site := unclear_cut(word)):
            raise InputError(
                f"{place} {line}: {quoted(word)} may be one site with a cut mark, or two sites; "
                f"write {quoted(site)}, or give each a row of its own"
            )


def read_words(
    path: PathLike,
    column: str | int | None,
    alphabet: Alphabet | None,
    job: Job,
    both_strands: bool = False,
) -> WordFile:
    """Warns of what the file may have meant otherwise. `both_strands` serves only for that."""
    if isinstance(column, bool) or not isinstance(column, str | int | None):
        raise InputError(f"a column is a header or a number from 1, not {quoted(column)}")
    source, judge = load(path, job), Judge(alphabet)
    name, text = source.name, ""
    if source.data.startswith(XLSX):
        (found, place), kind = read_workbook(source, column, judge, job), "xlsx"
    else:
        text = decode(source, job)
        found, kind = _read_text(name, text, column, judge, job)
        place = f"{name}, item" if kind == "JSON" else f"{name}, line"
    if not found.words:
        raise InputError(f"{name} has no words; to forbid nothing, leave the file out")
    job.require("words", len(found.words), f"{name} has at least {{}} words")
    is_dna = kind in ("FASTA", "enzymes")
    _refuse_unclear(found, place, judge, not is_dna and column != EVERY_COLUMN)
    if found.doubt:
        warn(found.doubt)
    if judge.is_dna:
        for doubt in dna_doubts(
            found,
            text,
            is_plain_list=column is None and found.how in ("", "in all columns"),
            is_every_cell=column == EVERY_COLUMN and kind in ("text", "xlsx"),
            has_alphabet=alphabet is not None,
            both_strands=both_strands,
        ):
            warn(doubt.at(f"{name}: "))
    return WordFile(name, WordGroup(tuple(found.words), place, found.lines, is_dna), found.how)
