"""Ranking and unranking thousands of words at once, several letters at a step.

Doubles guess each step's letters, and integers take what those skip from the rank. A guess is
accepted only if nothing of the rank is left at the end, and the rare others go the slow way.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from gjcluster.automata.table import DEAD
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.codes import limbs as long
from gjcluster.codes.book import Book
from gjcluster.codes.limbs import LIMB_BITS
from gjcluster.codes.ranking import Ranker

_MOST_STRINGS, _MOST_SLOTS, _MOST_BYTES = 1 << 19, 1 << 10, 3 << 26  # of a step, and of all kept
_GUESSED_BITS = 30  # of a rank, before its doubles are made again from its limbs
_STEPS_BETWEEN_CARRIES = 1024
_WIDE = 32  # slots, from which a guide pays
_FEW_WORDS = 8  # that are not worth any tables


class Blocks(NamedTuple):
    """The strings of `length` letters that can be read from each of some states.

    Each state has `width` slots, in alphabetical order. A string is its number in base q.
    """

    length: int
    width: int
    targets: Array  # for each slot; DEAD for one that is not used
    slots: Array  # for each state and string, its slot, or -1 if it cannot be read
    spellings: Array  # for each slot a column: its letters, packed into machine words


def _blocks(table: Table, states: Array, length: int) -> Blocks:
    letters, targets = table.shape[1], states[:, None]
    for _ in range(length):
        targets = table.take(targets, axis=0).reshape(len(states), -1)
    is_alive = targets != DEAD
    places = np.cumsum(is_alive, axis=1, dtype=np.int32) - 1
    width = 1 << int(places[:, -1].max()).bit_length()
    slots = np.where(is_alive, places + np.arange(len(states))[:, None] * width, -1).ravel()
    alive = np.flatnonzero(is_alive)
    strings, reached = np.zeros(len(states) * width, np.intp), np.full(len(states) * width, DEAD)
    strings[slots[alive]], reached[slots[alive]] = alive % letters**length, targets.ravel()[alive]
    digits = np.arange(letters**length)[:, None] // letters ** np.arange(length)[::-1] % letters
    packed = np.pad(digits.astype(np.min_scalar_type(letters)), ((0, 0), (0, -length % 8)))
    return Blocks(length, width, reached, slots, packed.view(np.uint64)[strings].T.copy())


def _at(values: Array, places: Array) -> Array:
    """`values[..., places]`. NumPy is twice as fast if it need not be ready to raise an error."""
    return values.take(places, axis=-1, mode="wrap")


def _write(packed: Array, letters: Array, place: int) -> None:
    """Whole machine words are far quicker to copy. What runs over is overwritten or spare."""
    for number, column in enumerate(packed):
        offset = place * letters.itemsize + 8 * number
        np.ndarray(len(letters), np.uint64, letters, offset, letters.strides[:1])[:] = column


class Guide(NamedTuple):
    """Each state's ranks are cut into equal parts, so that a slot is found without a search."""

    parts: int
    scales: Array  # for each state, from a rank to its part
    slots: Array  # for each state and part, the first slot that it meets
    ends: Array  # for each slot, where the next begins
    reach: int  # the most slots that begin inside one part


class Step(NamedTuple):
    blocks: Blocks
    skipped: Array  # limbs: for each slot, the words that go on through its state's earlier slots
    estimates: Array  # the same in doubles
    guide: Guide | None = None

    def slots_for(self, rows: Array, estimate: Array) -> Array:
        """The last slot of each row that skips no more than `estimate`."""
        if self.guide is None:
            slots: Array = rows * self.blocks.width
            half = self.blocks.width // 2
            while half:
                slots += (_at(self.estimates, slots + half) <= estimate) * half
                half //= 2
            return slots
        parts, scales, firsts, ends, reach = self.guide
        part = (estimate * _at(scales, rows)).clip(0, parts - 1).astype(np.intp)
        slots = _at(firsts, rows * parts + part).astype(np.intp)
        for _ in range(reach):
            slots += _at(ends, slots) <= estimate
        return slots


def _guided(step: Step) -> Step:
    """The same with a guide, where that is quicker than a binary search."""
    width, starts = step.blocks.width, step.estimates.reshape(-1, step.blocks.width)
    if width < _WIDE:
        return step
    parts, rows = 2 * width, np.arange(len(starts))[:, None]
    scales = (parts - 1) / np.where(starts[:, -1] > 0, starts[:, -1], np.inf)
    ends = np.column_stack([starts[:, 1:], np.full(len(starts), np.inf)])
    is_used = (step.blocks.targets != DEAD).reshape(starts.shape)
    ends[:, :-1][~is_used[:, 1:]] = np.inf
    places = (starts * scales[:, None]).clip(0, parts - 1).astype(np.intp) + rows * parts
    is_used[:, 0] = False
    begun = np.bincount(places[is_used], minlength=len(starts) * parts).reshape(-1, parts)
    slots = (np.cumsum(begun, axis=1) - begun + rows * width).astype(np.int32)
    guide = Guide(parts, scales, slots.ravel(), ends.ravel(), int(begun.max()))
    return step._replace(guide=guide) if guide.reach < width.bit_length() - 2 else step


def _step(blocks: Blocks, classes: Array, layer: Array, limb_count: int) -> Step:
    """`layer` is that after the block, and `limb_count` that of the layer before it."""
    counts = layer.take(classes[blocks.targets], axis=1).reshape(len(layer), -1, blocks.width)
    skipped: Array = np.zeros((limb_count, *counts.shape[1:]), np.int64)
    np.cumsum(counts[:, :, :-1], axis=2, out=skipped[: len(layer), :, 1:])
    skipped = skipped.reshape(limb_count, -1)
    long.carry_once(skipped)
    return Step(blocks, skipped, long.leading_part(skipped))


class Batches:
    """For the words from the book's first entry. A rank is a row of big-endian bytes."""

    def __init__(self, book: Book, ranker: Ranker) -> None:
        self.book, self.ranker, self.start = book, ranker, int(book.entries[0])
        self.rank_bytes = (book.bits or 0) // 8 + 1
        self._letter_type = np.min_scalar_type(book.table.shape[1])
        self._shared: list[Blocks] | None = None
        self._kept: list[Step] | None = None

    def _fits(self, blocks: Blocks) -> bool:
        layers = self.book.layers
        size = (
            len(blocks.targets)
            * (layers.limb_count() // 2 + 4)
            * 8
            * (layers.length // blocks.length + 1)
        )
        return layers.is_whole and size <= _MOST_BYTES

    def _prepare(self) -> None:
        """Take the longest blocks whose steps can be kept, or that are quick to make each time."""
        table, length = self.book.table, self.book.layers.length
        states, chosen = np.arange(len(table)), None
        for size in range(1, length + 1):
            if len(table) * table.shape[1] ** size > _MOST_STRINGS or size > 20:
                break
            blocks = _blocks(table, states, size)
            if size > 1 and (
                blocks.width > _MOST_SLOTS
                or not (self._fits(blocks) or len(blocks.targets) <= _MOST_SLOTS // 4)
            ):
                break
            chosen = blocks
        self._shared = []
        if chosen is not None and (self._fits(chosen) or len(table) <= _MOST_SLOTS):
            whole, rest = divmod(length, chosen.length)
            self._shared = [chosen] * whole + ([_blocks(table, states, rest)] if rest else [])
            if self._fits(chosen):
                self._kept = list(map(_guided, self._shared_steps(self._shared)))

    def _shared_steps(self, shared: list[Blocks]) -> Iterator[Step]:
        layers = self.book.layers.descending()
        layer = next(layers)
        for blocks in shared:
            before, layer = layer, next(islice(layers, blocks.length - 1, None))
            yield _step(blocks, self.book.layers.classes, layer, len(before))

    def _steps(self, states: Array) -> Iterator[tuple[Step, Array]]:
        """Each step, with the row of it for each word. The caller moves `states` on in place."""
        if self._shared is None:
            self._prepare()
        if self._shared:
            yield from ((step, states) for step in self._kept or self._shared_steps(self._shared))
            return
        layers, rows = self.book.layers.descending(), np.arange(len(states))
        before = next(layers)
        for layer in layers:  # so many states that each word gets a row of its own
            blocks = _blocks(self.book.table, states, 1)
            yield _step(blocks, self.book.layers.classes, layer, len(before)), rows
            before = layer

    def _guess(self, ranks: Array, letters: Array) -> Array:
        """Fill in `letters`, and return for each word whether it is proved to be the right one."""
        rest = long.from_rows(ranks, self.book.layers.limb_count())
        states, is_right = np.full(len(ranks), self.start), np.ones(len(ranks), bool)
        place, guessed = 0, _GUESSED_BITS
        for number, (step, rows) in enumerate(self._steps(states), 1):
            blocks, skipped, estimates, _ = step
            guessed += blocks.width.bit_length() - 1
            if guessed > _GUESSED_BITS or len(rest) > len(skipped) or number == 1:
                while len(rest) > len(skipped):  # the counts have a limb less
                    is_right &= np.abs(rest[-1]) < 1 << 60 - LIMB_BITS
                    rest[-2] += rest[-1] << LIMB_BITS
                    rest = rest[:-1]
                long.carry_through(rest[-3:])
                estimate, guessed = long.leading_part(rest), blocks.width.bit_length() - 1
            slots = step.slots_for(rows, estimate)
            estimate -= _at(estimates, slots)
            rest -= _at(skipped, slots)
            states[:] = _at(blocks.targets, slots)
            _write(_at(blocks.spellings, slots), letters, place)
            place += blocks.length
            if number % _STEPS_BETWEEN_CARRIES == 0:
                long.carry_once(rest)
        long.carry_through(rest)
        proved: Array = is_right & ~rest.any(axis=0) & (self.book.exits.take(states) != DEAD)
        return proved

    def unrank(self, ranks: Array) -> Array:
        """A row of letters for each rank, which must be below the size."""
        length = self.book.layers.length
        letters = np.zeros((len(ranks), length + 8), self._letter_type)
        is_done = (
            self._guess(ranks, letters) if len(ranks) > _FEW_WORDS else np.zeros(len(ranks), bool)
        )
        if len(others := np.flatnonzero(~is_done)):
            words = self.ranker.unrank(self.start, long.integers_of(ranks[others]))
            letters[others, :length] = np.array([word for word, _ in words], self._letter_type)
        return letters[:, :length]

    def rank(self, letters: Array) -> tuple[Array, Array]:
        """The ranks of some rows of letters, and for each whether it is in the code."""
        total = np.zeros((self.book.layers.limb_count(), len(letters)), np.int64)
        columns, base = np.ascontiguousarray(letters.T), self.book.table.shape[1]
        states, is_alive, place = np.full(len(letters), self.start), np.ones(len(letters), bool), 0
        for number, ((blocks, skipped, _, _), rows) in enumerate(self._steps(states), 1):
            strings = rows.astype(np.int32)
            for column in columns[place : place + blocks.length]:
                strings *= base
                strings += column
            slots = _at(blocks.slots, strings)
            is_alive &= slots >= 0
            total[: len(skipped)] += _at(skipped, slots)
            states[:] = _at(blocks.targets, slots)
            place += blocks.length
            if number % _STEPS_BETWEEN_CARRIES == 0:
                long.carry_once(total)
        return long.to_rows(total, self.rank_bytes), is_alive & (
            self.book.exits.take(states) != DEAD
        )
