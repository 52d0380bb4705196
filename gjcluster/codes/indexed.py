"""Encoding for words that may come back in any order: each has a header with its index.

A word's number has `bits` bits, and is held as a row of bytes. Its last bytes are a piece of the
message, and the header is the rest.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes.message import Receiver, message_size, whitened

_WIDTH_BITS = 3  # at the front of a header, for the number of its whole bytes
_SPREAD_BYTES = 4
_MOST_WAITING = 1 << 17  # pieces that came early and are still looked through at every batch


class Layout(NamedTuple):
    bits: int
    extra: int  # the header's whole bytes

    @property
    def header_bits(self) -> int:
        return self.bits % 8 + 8 * self.extra

    @property
    def index_bits(self) -> int:
        return self.header_bits - _WIDTH_BITS

    @property
    def piece_bytes(self) -> int:
        return self.bits // 8 - self.extra


def choose_layout(bits: int, size: int) -> Layout:
    """The one with the shortest header that has room for every index."""
    for extra in range(min(1 << _WIDTH_BITS, bits // 8)):
        layout = Layout(bits, extra)
        if layout.index_bits >= (-(-message_size(size) // layout.piece_bytes) - 1).bit_length():
            return layout
    raise InputError(
        f"words of {bits} bits have no room for an index beside these {size:,} bytes",
        "ask for longer words",
        ("for ", Option("stream", True)),
    )


def _number(columns: Array) -> Array:
    """Of up to 8 big-endian bytes a row."""
    padded = np.zeros((len(columns), 8), np.uint8)
    padded[:, 8 - columns.shape[1] :] = columns
    return padded.view(">u8")[:, 0].astype(np.uint64)


def _columns(numbers: Array, width: int) -> Array:
    return numbers.astype(">u8")[:, None].view(np.uint8)[:, 8 - width :]


def _mask(pieces: Array, bits: int) -> Array:
    """The first bits of each piece, read from its last byte backward and repeated."""
    return _number(pieces[:, -1 - np.arange(8) % pieces.shape[1]]) >> np.uint64(64 - bits)


def _scale(size: int) -> tuple[int, np.uint64, np.uint64]:
    """The leading bytes that are spread, the bits in them, and the same part of the size."""
    bits = size.bit_length() - 1
    width = min(_SPREAD_BYTES, bits // 8 + 1)
    lower = 8 * (bits // 8 + 1 - width)
    return width, np.uint64(bits - lower), np.uint64(size >> lower)


def spread(numbers: Array, size: int) -> None:
    """Stretch numbers below 2^bits over all the ranks, so that no first letter is left out."""
    width, shift, factor = _scale(size)
    numbers[:, :width] = _columns(_number(numbers[:, :width]) * factor >> shift, width)


def gather(ranks: Array, size: int) -> Array:
    """The reverse, in place. Return for each rank whether some number is spread to it."""
    width, shift, factor = _scale(size)
    leading = _number(ranks[:, :width])
    numbers = ((leading << shift) + factor - np.uint64(1)) // factor
    ranks[:, :width] = _columns(numbers, width)
    is_used: Array = (numbers * factor >> shift == leading) & (numbers >> shift == 0)
    return is_used


def to_numbers(chunks: Iterable[bytes], size: int, bits: int, batch: int) -> Iterator[Array]:
    layout, first = choose_layout(bits, size), 0
    for data in whitened(chunks, size, layout.piece_bytes, batch):
        pieces = np.frombuffer(data, np.uint8).reshape(-1, layout.piece_bytes)
        indices = np.arange(first, first + len(pieces), dtype=np.uint64)
        headers = indices | np.uint64(layout.extra << layout.index_bits)
        headers ^= _mask(pieces, layout.header_bits)
        yield np.column_stack([_columns(headers, layout.extra + 1), pieces])
        first += len(pieces)


class Collector:
    """Puts the pieces in order. Only those that come early are held."""

    def __init__(self, bits: int, write: Callable[[bytes], object]) -> None:
        self.bits, self.receiver = bits, Receiver(write)
        self.layout: Layout | None = None
        self.due = 0  # the index of the next piece
        self._early: list[tuple[Array, Array]] = []

    def add(self, numbers: Array, is_valid: Array) -> Array:
        """For each number, whether it has this message's layout, which most of the first do."""
        if self.bits < 8 or not is_valid.any():
            return np.zeros(len(numbers), bool)
        fronts = _number(numbers[:, :2]) >> np.uint64(self.bits % 8 + 8 - _WIDTH_BITS)
        extras = (fronts ^ numbers[:, -1] >> 8 - _WIDTH_BITS).astype(np.intp)
        if self.layout is None:
            extra = int(np.bincount(extras[is_valid]).argmax())
            layout = Layout(self.bits, extra)
            if layout.piece_bytes < 1 or layout.index_bits < 0:
                return np.zeros(len(numbers), bool)
            self.layout = layout
        fits: Array = is_valid & (extras == self.layout.extra)
        headers, pieces = np.hsplit(
            numbers if fits.all() else numbers[fits], [self.layout.extra + 1]
        )
        indices = _number(headers) ^ _mask(pieces, self.layout.header_bits)
        self._early.append((indices.astype(np.int64) & (1 << self.layout.index_bits) - 1, pieces))
        if sum(len(indices) for indices, _ in self._early) <= _MOST_WAITING + len(numbers):
            self.pass_on()
        return fits

    def pass_on(self) -> Array:
        """Hand over the pieces that are due, and return the indices of the others."""
        if not self._early:
            return np.zeros(0, np.int64)
        indices, pieces = (np.concatenate(parts) for parts in zip(*self._early, strict=True))
        if not np.array_equal(indices, np.arange(self.due, self.due + len(indices))):
            indices, firsts = np.unique(indices, return_index=True)
            is_new = indices >= self.due
            indices, pieces = indices[is_new], pieces[firsts[is_new]]
        ready = int((indices == np.arange(self.due, self.due + len(indices))).sum())
        self.receiver.add(pieces[:ready].tobytes())
        self.due += ready
        self._early = [(indices[ready:], pieces[ready:])]
        return indices[ready:]

    def missing(self, most: int) -> list[int]:
        """The first `most` indices that have not come, as far as the message's size is known."""
        early, size = self.pass_on(), self.receiver.size
        if size is not None and self.layout is not None:
            stop = -(-size // self.layout.piece_bytes)
        elif self.receiver.has_head:
            stop = 0
        else:  # the first words are missing, so only the gaps show
            stop = int(early[early < self.due + most].max(initial=self.due)) + 1
        wanted = np.arange(self.due, max(min(stop, self.due + len(early) + most), self.due))
        return list(map(int, np.setdiff1d(wanted, early)[:most]))
