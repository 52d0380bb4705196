"""Format 2: a check in each word, and spare words that stand in for any that are lost.

A word's number is its check and then its body: an index and some symbols. The check is a hash of
the body, with the message's tag laid over it. So just the sound words all give that tag.
"""

import hashlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import gmpy2

from gjcluster.base.advice import Option
from gjcluster.base.arguments import Amount, rounded_inward
from gjcluster.base.errors import InputError
from gjcluster.base.estimates import SPARE_STATE_WEIGHT
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.codes.erasures import Field, Repair
from gjcluster.codes.limbs import integers_of, rows_of
from gjcluster.codes.message import data_in, message_size, whitened
from gjcluster.codes.pools import Outcome, Pool, best_of_each, is_contested
from gjcluster.codes.voting import MOST_NAMED, gaps

CHECK_BITS = 31
_ROOM = 26  # the bits of a tag after the 5 that give the width of an index
_LONGEST_SYMBOL = 257  # bits
_MOST_TAGS = 64  # that are tried


class Layout(NamedTuple):
    bits: int
    index_bits: int

    @property
    def symbols(self) -> int:
        return max(1, -(-(self.bits - CHECK_BITS - self.index_bits) // _LONGEST_SYMBOL))

    @property
    def symbol_bytes(self) -> int:
        """A symbol has one more bit, since the prime is a little larger than its bytes can hold."""
        return ((self.bits - CHECK_BITS - self.index_bits) // self.symbols - 1) // 8

    @property
    def symbol_bits(self) -> int:
        return 8 * self.symbol_bytes + 1

    @property
    def piece_bytes(self) -> int:
        return self.symbols * self.symbol_bytes

    @property
    def is_possible(self) -> bool:
        return 1 <= self.index_bits <= min(_ROOM, 8 * self.symbol_bytes)

    def field(self, words: int) -> Field:
        return Field(gmpy2.next_prime(1 << 8 * self.symbol_bytes), words)


def _hashes(bodies: Iterable[int], bits: int) -> list[int]:
    width, digest, surplus = bits // 8 + 1, hashlib.sha256, 32 - CHECK_BITS
    return [int.from_bytes(digest(body.to_bytes(width)).digest()[:4]) >> surplus for body in bodies]


def _choose(bits: int, size: int, spare: Amount) -> tuple[Layout, int, int]:
    """The shortest index that will do, the strands of the message itself, and all the strands."""
    for layout in (Layout(bits, index_bits) for index_bits in range(1, _ROOM + 1)):
        if layout.is_possible:
            strands = -(-message_size(size) // layout.piece_bytes)
            words = strands + rounded_inward(spare, spare, strands)[0]
            if words <= 1 << layout.index_bits:
                return layout, strands, words
    raise InputError(
        f"words of {bits} bits have no room for a check and an index beside these {size:,} bytes",
        "ask for longer words",
        ("leave ", Option("spare"), " out"),
    )


def to_numbers(chunks: Iterable[bytes], size: int, bits: int, spare: Amount, job: Job) -> Array:
    layout, strands, words = _choose(bits, size, spare)
    weight, what = (
        words * (SPARE_STATE_WEIGHT + bits // 100),
        "the spare words weigh as much as {} states",
    )
    job.require("states", weight, what, "encode the file in parts")
    message = b"".join(whitened(chunks, size, layout.piece_bytes, strands, version=2))
    field, step, payloads = layout.field(words), layout.symbol_bytes, [0] * words
    for first in job.track(range(0, layout.piece_bytes, step), "adding spare words"):
        starts = range(first, len(message), layout.piece_bytes)
        symbols = [int.from_bytes(message[at : at + step]) for at in starts]
        symbols += map(int, field.further(symbols, words))
        payloads = [
            old << layout.symbol_bits | new for old, new in zip(payloads, symbols, strict=True)
        ]
    index_bits, mask = layout.index_bits, (1 << layout.index_bits) - 1
    tag = (index_bits << index_bits | strands - 1) << _ROOM - index_bits
    tag |= int.from_bytes(hashlib.sha256(message).digest()[:4]) >> 32 - _ROOM + index_bits
    shift = layout.symbols * layout.symbol_bits
    bodies = [(index ^ payload & mask) << shift | payload for index, payload in enumerate(payloads)]
    checks = zip(_hashes(bodies, bits), bodies, strict=True)
    return rows_of(
        [(check ^ tag) << bits - CHECK_BITS | body for check, body in checks], bits // 8 + 1
    )


def _message(layout: Layout, strands: int, places: list[int], payloads: list[int]) -> bytes | None:
    """From just as many words as it has strands, in order."""
    size, width = places[-1] + 1, layout.symbol_bits
    unknown = np.setdiff1d(np.arange(size), places).tolist()
    lost = [place for place in unknown if place < strands]
    repair = Repair(layout.field(size), unknown, lost) if lost else None
    columns = []
    for shift in range(width * (layout.symbols - 1), -1, -width):
        symbols = [0] * size
        for place, payload in zip(places, payloads, strict=True):
            symbols[place] = payload >> shift & (1 << width) - 1
        for place, symbol in zip(lost, repair(symbols) if repair else (), strict=True):
            symbols[place] = int(symbol)
        if max(symbols[:strands]) >> width - 1:
            return None
        columns.append(rows_of(symbols[:strands], layout.symbol_bytes))
    return data_in(np.hstack(columns).tobytes(), 2)


def _attempt(whole: Pool, own: Array, tag: int, bits: int) -> Outcome | None:
    """`own` is the candidates that have the tag."""
    layout, pool = Layout(bits, tag >> _ROOM), whole.where(own)
    if not layout.is_possible:
        return None
    mask, shift = (1 << layout.index_bits) - 1, layout.symbols * layout.symbol_bits
    strands, numbers = (tag >> _ROOM - layout.index_bits & mask) + 1, integers_of(pool.numbers)
    places = np.array([(number >> shift ^ number) & mask for number in numbers])
    winners = best_of_each(places, pool.reads)
    missing = gaps(places[winners], strands)[:MOST_NAMED]
    lacking, data = max(0, strands - len(winners)), None
    # A tag that came by chance may name a high index, and is not worth a long repair.
    if not lacking and (len(winners) > 1 or places[winners[0]] < MOST_NAMED):
        chosen = winners[:strands].tolist()
        data = _message(layout, strands, places[chosen].tolist(), [numbers[at] for at in chosen])
    contested = is_contested(pool, places, winners)
    repaired = int((places[winners[:strands]] >= strands).sum())
    return Outcome(2, own[winners], data, strands, missing, lacking, contested, repaired)


def _tags(numbers: Array, bits: int) -> Iterator[int]:
    body_bits = bits - CHECK_BITS
    for at in range(0, len(numbers), 1 << 16):
        part = integers_of(numbers[at : at + (1 << 16)])
        hashes = _hashes((number & (1 << body_bits) - 1 for number in part), bits)
        yield from (number >> body_bits ^ check for number, check in zip(part, hashes, strict=True))


def attempts(pool: Pool, bits: int) -> Iterator[Outcome]:
    """For each tag, those with the most words first. An outcome may be a failure."""
    if not Layout(bits, 1).is_possible:
        return
    tags = np.fromiter(_tags(pool.numbers, bits), np.int64, len(pool.numbers))
    distinct, kinds, sizes = np.unique(tags, return_inverse=True, return_counts=True)
    ranked = np.lexsort((-np.bincount(kinds, pool.reads), -sizes))[:_MOST_TAGS]
    for tag in distinct[ranked].tolist():
        if outcome := _attempt(pool, np.flatnonzero(tags == tag), tag, bits):
            yield outcome
