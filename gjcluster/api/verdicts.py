"""What `check` says of a sequence."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.reading.sequences import read_sequences
from gjcluster.storing import Storable
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.checking import Checker, Piece, check_pieces


@dataclass(frozen=True)
class Verdict(Storable):
    """It is true when the sequence is free."""

    name: str
    position: int | None = None
    """The first letter at which it is not free, counted from 1."""
    term: str | None = None
    """The term that breaks there."""
    foreign: str | None = None
    """Instead of a term: the letter there, which is not in the alphabet."""

    def __bool__(self) -> bool:
        return self.position is None

    def __str__(self) -> str:
        if self.position is None:
            return "free"
        if self.foreign is not None:
            return f"letter {self.position} is {quoted(self.foreign)}, which is not in the alphabet"
        return f"not free: letter {self.position} breaks {self.term}"


def _pieces(sequences: object, alphabet: Alphabet) -> Iterator[Piece]:
    if isinstance(sequences, str | os.PathLike):
        yield from read_sequences(sequences, alphabet.names)
        return
    for number, each in enumerate(sequences if isinstance(sequences, Iterable) else [sequences], 1):
        if not isinstance(each, str | Piece):
            raise InputError(f"give a file's path or a list of strings, not {quoted(each)}")
        yield each if isinstance(each, Piece) else Piece(number, f"word {number}", each)


def verdicts(sequences: object, work: Workspace, alphabet: Alphabet, job: Job) -> Iterator[Verdict]:
    alphabet.require_characters()
    pieces = _pieces(sequences, alphabet)
    for name, fault in check_pieces(pieces, Checker(work.rules, work.tests(job), alphabet)):
        if fault is None:
            yield Verdict(name)
        else:
            yield Verdict(name, fault.position, fault.term, None if fault.term else fault.letter)
