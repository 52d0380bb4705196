"""The records of GenBank and EMBL, which differ only in their keywords."""

import re
from collections.abc import Iterable, Iterator

from gjcluster.base.errors import InputError, counted, quoted
from gjcluster.sequences.pieces import CircularPiece, Piece

_TITLE = re.compile(r"LOCUS[ \t].*\b(?:bp|aa)\b|LOCUS {2}|ID {3}\S+.*;.*\b(?:BP|AA)\.")
_LENGTH = re.compile(r"\s(\d{1,15}) +(?:bp|aa|BP|AA)\b")
_START = re.compile(r"ORIGIN\b|SQ {3}")
_LAYOUT = str.maketrans("", "", "0123456789 \t\xa0")


def is_genbank(lines: Iterable[str]) -> bool:
    return any(map(_TITLE.match, lines))


def _record(
    source: str, number: int, title: str, parts: Iterator[tuple[int, bool, str]]
) -> Iterator[Piece]:
    """Read on from a title to the // that ends its record."""
    _, name, *words = [*title.replace(";", " ").split(), f"line {number}"]
    kind = CircularPiece if "circular" in map(str.lower, words) else Piece
    place = f"{source}, line {number}: the record {quoted(name)}"
    start, length, has_ended = 0, 0, False
    for line, begins, text in parts:
        has_ended = begins and text.startswith("//")
        if has_ended or (begins and text.startswith(("LOCUS", "ID")) and _TITLE.match(text)):
            break
        if not start:
            start = line if begins and _START.match(text) else 0
        elif line != start:
            letters = text.translate(_LAYOUT).upper()
            length += len(letters)
            yield kind(number, name, letters)
    if not has_ended:
        raise InputError(f"{place} does not end in //, so it may be cut short")
    if not length:
        raise InputError(f"{place} has no sequence; download it with its sequence")
    if (stated := _LENGTH.search(title)) and int(stated[1]) != length:
        raise InputError(
            f"{place} has {counted(length, 'letter')}, but this line says {stated[1]}; correct it"
        )


def read_genbank(source: str, parts: Iterator[tuple[int, bool, str]]) -> Iterator[Piece]:
    """A banner may stand before the first record, but nothing may be lost after it."""
    has_begun = False
    for line, begins, text in parts:
        if begins and _TITLE.match(text):
            has_begun = True
            yield from _record(source, line, text, parts)
        elif has_begun and not text.startswith("#"):
            raise InputError(f"{source}, line {line}: {quoted(text)} is in no record; remove it")
