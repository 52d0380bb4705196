"""The sequences of a FASTA, FASTQ or plain file, which may be gzipped and of any size."""

import gzip
import io
import os
import zlib
from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.files import PathLike, naming, opened
from gjcluster.reading.text import GZIP, marked_encoding, refuse_other_than_text, source_name

_LONGEST_PART = 1 << 18  # of a line
_SPACE = " \t\n\xa0\ufeff\u200b\x1a"

# A line's number, whether this part begins it, and the text.
Part = tuple[int, bool, str]


class Piece(NamedTuple):
    """A part of a sequence. The pieces of one sequence follow each other."""

    number: int
    name: str
    text: str


def _parts(path: PathLike, spaces: str) -> Iterator[Part]:
    name = source_name(path)
    with naming(path, "read"), opened(path) as file:
        try:
            file = file if hasattr(file, "peek") else io.BufferedReader(file)
            data = (
                io.BufferedReader(gzip.GzipFile(fileobj=file))
                if file.peek(2).startswith(GZIP)
                else file
            )
            refuse_other_than_text(name, data.peek(8))
            text = io.TextIOWrapper(data, marked_encoding(data.peek(2000)) or "utf-8", "replace")
            line, begins, held = 1, True, ""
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
            text.detach()
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"{name} is a damaged gzip file ({error})") from None


def _name(title: str, line: int) -> str:
    return next(iter(title[1:200].split()), f"line {line}")


def _plain(parts: Iterator[Part], has_comments: bool) -> Iterator[Piece]:
    comment = 0
    for line, begins, text in parts:
        if begins and has_comments and text[0] == "#":
            comment = line
        if line != comment:
            yield Piece(line, f"line {line}", text)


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


def read_sequences(
    path: PathLike, letters: Collection[object], if_empty: type[Exception] = InputError
) -> Iterator[Piece]:
    """The first sign tells the format, unless it is one of the `letters`."""
    parts = _parts(
        path, "".join(space for space in _SPACE if space not in letters or space == "\n")
    )
    comments = [sign for sign in "#;" if sign not in letters]
    comment = 0
    for first in parts:
        line, begins, text = first
        if begins and text[0] in comments:
            comment = line
        if line == comment:
            continue
        parts = chain([first], parts)
        if text[0] == ">" and ">" not in letters:
            return _fasta(parts)
        if text[0] == "@" and "@" not in letters:
            return _fastq(parts, source_name(path))
        return _plain(parts, "#" in comments)
    raise if_empty(f"{source_name(path)} has no sequences")


def whole_sequences(pieces: Iterator[Piece]) -> Iterator[str]:
    number, texts = None, list[str]()
    for piece in pieces:
        if piece.number != number and number is not None:
            yield "".join(texts)
            texts = []
        number = piece.number
        texts.append(piece.text)
    yield "".join(texts)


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


def to_pieces(sequences: object, alphabet: Alphabet) -> Iterator[Piece]:
    """From a caller's file, or strings."""
    if isinstance(sequences, str | os.PathLike):
        yield from read_sequences(sequences, alphabet.names)
        return
    for number, each in enumerate(sequences if isinstance(sequences, Iterable) else [sequences], 1):
        if not isinstance(each, str | Piece):
            raise InputError(f"give a file's path or a list of strings, not {quoted(each)}")
        yield each if isinstance(each, Piece) else Piece(number, f"word {number}", each)
