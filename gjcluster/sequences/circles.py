"""A circle is free if its endless repetition is. So it is checked as a line that runs on."""

from collections.abc import Iterable, Iterator

from gjcluster.automata.trie import require_word_length
from gjcluster.base import estimates
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.base.limits import Job
from gjcluster.sequences.pieces import CircularPiece, Piece
from gjcluster.sequences.scanning import Checker

_PIECE_LETTERS = 1 << 18


class Circles:
    """Carries each circle on past its origin, and keeps its length until that is asked for."""

    def __init__(self, checker: Checker, all_are_circles: bool, job: Job) -> None:
        self._checker, self._all_are_circles, self._job = checker, all_are_circles, job
        self._needs_start = next((rule for rule in checker.rules if rule.depends_on_place), None)
        if all_are_circles and self._needs_start:
            raise InputError(
                (
                    f"a circle has no start, so {self._needs_start} has no meaning with ",
                    Option("cyclic", True),
                )
            )
        self.lengths: dict[int, int] = {}  # by the number of the sequence

    def unrolled(self, pieces: Iterable[Piece]) -> Iterator[Piece]:
        held: list[Piece] = []
        for piece in pieces:
            if held and piece.number != held[0].number:
                yield from self._overrun(held)
                held = []
            if self._all_are_circles or type(piece) is CircularPiece:
                held.append(piece)
            yield piece
        if held:
            yield from self._overrun(held)

    def _overrun(self, pieces: list[Piece]) -> Iterator[Piece]:
        number, name, _ = pieces[0]
        if self._needs_start:
            warn(
                f"{quoted(name)} is circular, but {self._needs_start} needs a start, so it was "
                "checked as a line"
            )
            return
        if not (text := "".join(piece.text for piece in pieces)):
            return
        self.lengths[number] = len(text)
        require_word_length(self._checker.reach, self._job)
        laps = 0
        for laps in self._checker.unsettled_laps(text):
            work = laps * estimates.repetition_work(len(text))
            self._job.require("work", work, "going round a circle needs at least {} operations")
        letters = max(self._checker.reach - 1, laps * len(text))
        text *= max(min(letters, _PIECE_LETTERS) // len(text), 1)
        for at in range(0, letters, len(text)):
            yield Piece(number, name, text[: letters - at])
