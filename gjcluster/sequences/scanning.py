"""Putting the rules' direct tests to many sequences, or to very long ones, in bounded memory."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.rules.direct_tests import StepTest, Test, WindowTest
from gjcluster.rules.rule import Rule
from gjcluster.sequences.pieces import Piece
from gjcluster.sequences.walking import NEVER, Walker, going_on

_BATCH_LETTERS, _BATCH_PIECES = 1 << 18, 1 << 14


class Fault(NamedTuple):
    position: int  # of the letter at which the sequence is not free, from 1
    term: str | None  # None for a foreign letter
    letter: str
    content: tuple[int, int, int, int] | None = None  # found, out of, least and most


def _first_in_each(flags: Array, starts: Array) -> Array:
    """For each sequence, where its first flag is set."""
    found = np.append(np.flatnonzero(flags), NEVER)
    first = found[np.searchsorted(found, starts[:-1])]
    return np.where(first < starts[1:], first, NEVER)


def _codes(letters: Array) -> Sequence[int]:
    codes: Sequence[int] = letters.tobytes() if letters.itemsize == 1 else letters.tolist()
    return codes


def _first_breaks(walker: Walker, letters: Array, starts: Array) -> Array:
    codes, bounds = _codes(letters), starts.tolist()
    found = [
        walker.first_break(codes[start:stop], goes_on=start == bounds[0] > 0)
        for start, stop in pairwise(bounds)
    ]
    firsts: Array = np.minimum(starts[:-1] + np.array(found, np.int64), NEVER)
    return firsts


def _all_breaks(walker: Walker, letters: Array, starts: Array) -> Array:
    codes, bounds = _codes(letters), starts.tolist()
    flags = [
        walker.marks(codes[start:stop], goes_on=start == bounds[0] > 0)
        for start, stop in pairwise(bounds)
    ]
    return np.flatnonzero(np.frombuffer(b"".join([bytes(bounds[0]), *flags]), np.uint8))


def free_rows(tests: Sequence[Test], rows: Array) -> Array:
    """For each row of letters' numbers, whether it is free."""
    words, length = rows.shape
    starts, places = np.arange(words + 1) * length, np.tile(np.arange(length), words)
    is_free = np.ones(words, bool)
    for test in tests:
        if isinstance(test, StepTest):
            is_free &= _first_breaks(Walker(test), rows.ravel(), starts) == NEVER
        else:
            is_free &= _first_in_each(test.breaks(rows.ravel(), places), starts) == NEVER
    return is_free


class _Batch(NamedTuple):
    """Sequences side by side, after the end of what was read of the first."""

    text: str
    numbers: Array  # of the letters, and q for a foreign one
    letters: Array  # the same, with any letter in place of a foreign one
    starts: Array  # of each sequence's new part, and then the end
    places: Array  # how many letters of its own sequence come before each
    known: Array  # the same, but since the last letter that was skipped; -1 for that one


class Checker:
    """It remembers the end of the last sequence, which the next batch may go on with."""

    def __init__(
        self,
        rules: Sequence[Rule],
        tests: Sequence[Test],
        alphabet: Alphabet,
        skip_foreign: bool = False,
        all_places: bool = False,
    ) -> None:
        self.rules, self._alphabet = rules, alphabet
        self._skips, self._lists = skip_foreign, all_places
        pairs = list(zip(rules, tests, strict=True))
        self._tests = [self._reader(rule, test) for rule, test in pairs]
        self._unbounded = [
            self._walker(rule, test)
            for rule, test in pairs
            if isinstance(test, StepTest) and not rule.longest_named
        ]
        reaches = [test.reach for test in tests if isinstance(test, WindowTest)]
        self.reach = max([1, *reaches, *(rule.longest_named for rule in rules)])
        self._tail, self._read = "", 0
        self.seen, self.skipped, self.skipped_space = 0, 0, False  # if foreign letters are skipped

    def _walker(self, rule: Rule, test: StepTest) -> Walker:
        if self._skips and rule.depends_on_place:
            problem = f"{rule} reads from the start, so it cannot go on after a foreign letter"
            raise InputError(problem, ("leave ", Option("skip_foreign", True), " out"))
        test = going_on(test, not rule.depends_on_place) if self._lists else test
        return Walker(test, foreign=len(self._alphabet))

    def _reader(self, rule: Rule, test: Test) -> WindowTest | Walker:
        return self._walker(rule, test) if isinstance(test, StepTest) else test

    def unsettled_laps(self, circle: str) -> Iterator[int]:
        """Count the further laps after which a test with a long memory can find nothing new."""
        walkers = self._unbounded
        codes = _codes(self._alphabet.numbers_in(circle)) if walkers else b""
        seen = [{walker.test.start} for walker in walkers]
        for lap in count():
            going = []
            for walker, states in zip(walkers, seen, strict=True):
                if walker.first_break(codes, lap > 0) == NEVER and walker.last not in states:
                    states.add(walker.last)
                    going.append((walker, states))
            if not going:
                return
            walkers, seen = [walker for walker, _ in going], [states for _, states in going]
            yield lap + 1

    def is_settled(self, found: list[Fault]) -> bool:
        """Whether the rest of a sequence with these faults need not be read."""
        return bool(found) and (not self._lists or found[-1].term is None)

    def _batch(self, texts: list[str], goes_on: bool) -> _Batch:
        tail, read = (self._tail, self._read) if goes_on else ("", 0)
        text = "".join([tail, *texts])
        starts = np.cumsum([len(tail), *map(len, texts)])
        origins = np.append(len(tail) - read, starts[1:-1])
        indices = np.arange(len(text))
        places = known = indices - np.repeat(origins, np.diff(np.append(0, starts[1:])))
        numbers = self._alphabet.numbers_in(text)
        letters = np.minimum(numbers, len(self._alphabet) - 1)
        if self._skips:
            foreign = numbers != letters
            self.seen += len(text) - len(tail)
            self.skipped += int(foreign[len(tail) :].sum())
            if foreign.any():
                last_foreign = np.maximum.accumulate(np.where(foreign, indices, -NEVER))
                known = np.minimum(places, indices - last_foreign - 1)
                self.skipped_space |= " " in text and " " not in self._alphabet.names
        self._read = len(text) - int(origins[-1])
        self._tail = text[len(text) - min(self.reach, self._read) :]
        return _Batch(text, numbers, letters, starts, places, known)

    def _flagged(self, flags: Array, starts: Array) -> Array:
        if self._lists:
            return np.flatnonzero(flags[starts[0] :]) + int(starts[0])
        return _first_in_each(flags, starts)

    def _ends(self, rule: Rule, test: WindowTest | Walker, batch: _Batch) -> Array:
        """Where the rule breaks: everywhere, or first in each sequence."""
        if isinstance(test, Walker):
            return (_all_breaks if self._lists else _first_breaks)(
                test, batch.numbers, batch.starts
            )
        if rule.depends_on_place:  # a block keeps its place, and is tested if it is all known
            flags = test.breaks(batch.letters, batch.places) & (batch.known >= test.reach - 1)
        else:
            flags = test.breaks(batch.letters, batch.known)
        return self._flagged(flags & (batch.known >= 0) if self._skips else flags, batch.starts)

    def _fault(self, cause: int, end: int, batch: _Batch) -> Fault:
        term = None
        if cause:
            rule = self.rules[cause - 1]
            ending = ""
            if length := min(rule.longest_named, batch.known.item(end) + 1):
                ending = "".join(map(chr, batch.letters[end + 1 - length : end + 1].tolist()))
            term = rule.name_of_break(ending, self._alphabet)
        return Fault(batch.places.item(end) + 1, term, batch.text[end])

    def faults(self, texts: list[str], goes_on: bool) -> dict[int, list[Fault]]:
        """The faults of those texts that have any, by their indices."""
        batch = self._batch(texts, goes_on)
        foreign = _first_in_each(batch.numbers != batch.letters, batch.starts)
        by_cause = [np.full_like(foreign, NEVER) if self._skips else foreign]
        by_cause += (self._ends(r, t, batch) for r, t in zip(self.rules, self._tests, strict=True))
        if self._lists:
            ends = np.concatenate(by_cause)
            causes = np.repeat(np.arange(len(by_cause)), list(map(len, by_cause)))
            order = np.argsort(ends, kind="stable")
            ends, causes = ends[order], causes[order]
        else:
            ends, causes = np.min(by_cause, axis=0), np.argmin(by_cause, axis=0)
        ends, causes = ends[ends < NEVER], causes[ends < NEVER]
        owners = np.searchsorted(batch.starts, ends, side="right") - 1
        faults: dict[int, list[Fault]] = {}
        for index, end, cause in zip(owners.tolist(), ends.tolist(), causes.tolist(), strict=True):
            if index not in faults:
                faults[index] = [self._fault(cause, end, batch)]
            elif not self.is_settled(faults[index]):
                faults[index].append(self._fault(cause, end, batch))
        return faults


def _batches(pieces: Iterable[Piece], letters: int) -> Iterator[list[Piece]]:
    """Within a batch, the pieces of one sequence are joined."""
    heads: list[Piece] = []
    parts: list[list[str]] = []
    size = 0
    for piece in pieces:
        if size >= letters or len(heads) >= _BATCH_PIECES:
            yield [Piece(h.number, h.name, "".join(p)) for h, p in zip(heads, parts, strict=True)]
            heads, parts, size = [], [], 0
        if heads and heads[-1].number == piece.number:
            parts[-1].append(piece.text)
        else:
            heads.append(piece)
            parts.append([piece.text])
        size += len(piece.text)
    if heads:
        yield [Piece(h.number, h.name, "".join(p)) for h, p in zip(heads, parts, strict=True)]


def check_pieces(
    pieces: Iterable[Piece], checker: Checker, job: Job
) -> Iterator[tuple[Piece, list[Fault]]]:
    """A piece of each sequence, and the faults of the whole."""
    last, faults = None, list[Fault]()
    for batch in _batches(pieces, max(_BATCH_LETTERS, checker.reach)):
        goes_on = last is not None and batch[0].number == last.number
        if goes_on and checker.is_settled(faults):
            batch, goes_on = batch[1:], False
        found = checker.faults([piece.text for piece in batch], goes_on) if batch else {}
        for index, piece in enumerate(batch):
            if last is not None and piece.number != last.number:
                yield last, faults
                faults = []
            last = piece
            if index in found:
                faults += found[index]
                if len(faults) > job.limits.rows:
                    what = f"{quoted(piece.name)} is not free in at least {{}} places"
                    job.require(
                        "rows", len(faults), what, ("leave ", Option("all_places", True), " out")
                    )
    if last is not None:
        yield last, faults
