"""The sequences of a file of any size. Its content tells the format, and never its name."""

import io
import os
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, groupby

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.reading.cells import Judge
from gjcluster.reading.notation import without_labels
from gjcluster.reading.text import XLSX, loaded, source_name
from gjcluster.sequences.genbank import is_genbank, read_genbank
from gjcluster.sequences.pieces import Piece
from gjcluster.sequences.sheets import Column, delimiter_of, read_csv, read_xlsx
from gjcluster.sequences.unpacking import as_text, unpacked

__all__ = ["Piece", "cut_into_words", "read_sequences", "to_pieces", "whole_sequences"]

_LONGEST_PART = 1 << 18  # of a line
_HEAD = 1 << 15  # characters that tell the format
_INVISIBLE = "\ufeff\u200b\x1a"
_SPACE = " \t\n\xa0" + _INVISIBLE

# A line's number, whether this part begins it, and the text.
Part = tuple[int, bool, str]


def _parts(head: str, rest: io.TextIOWrapper, spaces: str) -> Iterator[Part]:
    line, begins, held = 1, True, ""
    for text in (io.StringIO(head), rest):
        while part := text.readline(_LONGEST_PART):
            ends = part[-1] == "\n"
            # Space at the end of a part is inside the line if more letters follow.
            part = part.lstrip(spaces) if begins else held + part
            if bare := part.rstrip(spaces):
                yield line, begins, bare
            if ends:
                line, begins, held = line + 1, True, ""
            elif bare:
                begins, held = False, part[len(bare) :]


def _whole_lines(head: str, rest: io.TextIOWrapper) -> Iterator[str]:
    head += "" if head.endswith("\n") else rest.readline()
    return (line.strip(_INVISIBLE) for line in chain(io.StringIO(head), rest))


def _name(title: str, line: int) -> str:
    return next(iter(title[1:200].split()), f"line {line}")


def _plain(parts: Iterator[Part], judge: Judge) -> Iterator[Piece]:
    comment, has_comments = 0, "#" not in judge.letters
    for line, begins, text in parts:
        if begins and has_comments and text[0] == "#":
            comment = line
        if line != comment:
            is_labelled = "/" in text and judge.is_dna
            yield Piece(line, f"line {line}", without_labels(text) if is_labelled else text)


def _fasta(parts: Iterator[Part]) -> Iterator[Piece]:
    title, skipped, name = 0, 0, ""
    for line, begins, text in parts:
        if begins and text[0] in ">;":
            skipped = line
            if text[0] == ">":
                title, name = line, _name(text, line)
                yield Piece(title, name, "")
        elif line != skipped:
            yield Piece(title, name, text)


def _fastq(parts: Iterator[Part], source: str) -> Iterator[Piece]:
    """A record's qualities end when they are as long as its sequence, as they may begin with @."""
    title, skipped, name, owed, in_sequence = 0, 0, "", 0, False
    for line, begins, text in parts:
        if line == skipped:
            continue
        if in_sequence and begins and text[0] == "+":
            skipped, in_sequence = line, False
        elif in_sequence:
            owed += len(text)
            yield Piece(title, name, text)
        elif owed > 0:
            owed -= len(text)
        elif owed == 0 and text[0] == "@":
            title, skipped, name, in_sequence = line, line, _name(text, line), True
            yield Piece(title, name, "")
        else:
            break
    else:
        if not owed and not in_sequence:
            return
    raise InputError(
        f"{source}, line {title}: the FASTQ record {quoted(name)} must have a + line, and then a "
        "quality for each letter"
    )


def _text_pieces(
    name: str, text: io.TextIOWrapper, letters: set[str], column: Column, judge: Judge
) -> Iterator[Piece]:
    """The first sign tells FASTA and FASTQ, unless it is one of the `letters`."""
    head = text.read(_HEAD) + text.readline(_LONGEST_PART)
    if "\0" in head and "\0" not in letters:
        raise InputError(f"{name} has a zero byte, so it is not text; save it as FASTA")
    spaces = "".join(space for space in _SPACE if space not in letters or space == "\n")
    comments = [sign for sign in "#;" if sign not in letters]
    parts, comment = _parts(head, text, spaces), 0
    lines = [line.strip(spaces) for line in head.split("\n")]
    delimiter = None
    sign = next((line[0] for line in lines if line and line[0] not in comments), "")
    if sign in letters or sign not in (">", "@"):
        if is_genbank(line for line in lines if not letters.issuperset(line)):
            return read_genbank(name, parts)
        delimiter = delimiter_of(lines, judge) if sign else None
    if delimiter or (column is not None and sign not in (">", "@")):
        return read_csv(name, _whole_lines(head, text), delimiter or ",", column, judge)
    if column is not None:
        raise InputError(f"{name} has no columns", ("leave ", Option("sequence_column"), " out"))
    for first in parts:
        line, begins, start = first
        if begins and start[0] in comments:
            comment = line
        if line == comment:
            continue
        parts = chain([first], parts)
        if start[0] == ">" and ">" not in letters:
            return _fasta(parts)
        if start[0] == "@" and "@" not in letters:
            return _fastq(parts, name)
        return _plain(parts, judge)
    return iter(())


def _pieces(path: PathLike, letters: set[str], column: Column, job: Job) -> Iterator[Piece]:
    name = source_name(path)
    judge = Judge(Alphabet("".join(sorted(letters))) if letters else None)
    with unpacked(path) as data:
        if data.peek(len(XLSX)).startswith(XLSX):
            yield from read_xlsx(loaded(name, data, job), column, judge, job)
        else:
            with as_text(name, data) as text:
                yield from _text_pieces(name, text, letters, column, judge)


def read_sequences(
    path: PathLike,
    letters: Collection[object],
    if_empty: type[Exception] = InputError,
    *,
    column: Column = None,
    job: Job | None = None,
) -> Iterator[Piece]:
    """No sign that is one of the `letters` marks a format. They may be left empty if not known."""
    if isinstance(column, bool) or not isinstance(column, str | int | None):
        raise InputError(f"a column is a header or a number from 1, not {quoted(column)}")
    pieces = _pieces(path, set(map(str, letters)), column, job or Job())
    if (first := next(pieces, None)) is None:
        raise if_empty(f"{source_name(path)} has no sequences")
    return chain([first], pieces)


def whole_sequences(pieces: Iterator[Piece]) -> Iterator[str]:
    for _, group in groupby(pieces, lambda piece: piece.number):
        yield "".join(piece.text for piece in group)


def cut_into_words(pieces: Iterator[Piece], length: int) -> Iterator[str]:
    """For a stream, in which it does not matter where the lines end."""
    held = ""
    for piece in pieces:
        text = held + piece.text
        whole = len(text) - len(text) % length
        yield from (text[at : at + length] for at in range(0, whole, length))
        held = text[whole:]
    if held:
        yield held


def to_pieces(
    sequences: object, alphabet: Alphabet, column: Column = None, job: Job | None = None
) -> Iterator[Piece]:
    """From a caller's file, or strings."""
    if isinstance(sequences, str | os.PathLike):
        yield from read_sequences(sequences, alphabet.names, column=column, job=job)
        return
    if column is not None:
        raise InputError((Option("sequence_column"), " picks a column of a file; give its path"))
    for number, each in enumerate(sequences if isinstance(sequences, Iterable) else [sequences], 1):
        if not isinstance(each, str | Piece):
            raise InputError(f"give a file's path or a list of strings, not {quoted(each)}")
        yield each if isinstance(each, Piece) else Piece(number, f"word {number}", each)
