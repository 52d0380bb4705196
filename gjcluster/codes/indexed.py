"""Format 1, for words that may come back in any order: each has a header with its index.

A word's number has `bits` bits, and is held as a row of bytes. Its last bytes are a piece of the
message, and the header is the rest.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes.message import message_size, whitened

_WIDTH_BITS = 3  # at the front of a header, for the number of its whole bytes
_SPREAD_BYTES = 4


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

    @property
    def is_possible(self) -> bool:
        return self.piece_bytes > 0 and self.index_bits >= 0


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


def to_number(columns: Array) -> Array:
    """Of up to 8 big-endian bytes a row."""
    padded = np.zeros((len(columns), 8), np.uint8)
    padded[:, 8 - columns.shape[1] :] = columns
    return padded.view(">u8")[:, 0].astype(np.uint64)


def to_columns(numbers: Array, width: int) -> Array:
    return numbers.astype(">u8")[:, None].view(np.uint8)[:, 8 - width :]


def _mask(pieces: Array, bits: int) -> Array:
    """The first bits of each piece, read from its last byte backward and repeated."""
    return to_number(pieces[:, -1 - np.arange(8) % pieces.shape[1]]) >> np.uint64(64 - bits)


def _scale(size: int) -> tuple[int, np.uint64, np.uint64]:
    """The leading bytes that are spread, the bits in them, and the same part of the size."""
    bits = size.bit_length() - 1
    width = min(_SPREAD_BYTES, bits // 8 + 1)
    lower = 8 * (bits // 8 + 1 - width)
    return width, np.uint64(bits - lower), np.uint64(size >> lower)


def spread(numbers: Array, size: int) -> None:
    """Stretch numbers below 2^bits over all the ranks, so that no first letter is left out."""
    width, shift, factor = _scale(size)
    numbers[:, :width] = to_columns(to_number(numbers[:, :width]) * factor >> shift, width)


def gather(ranks: Array, size: int) -> Array:
    """The reverse, in place. Return for each rank whether some number is spread to it."""
    width, shift, factor = _scale(size)
    leading = to_number(ranks[:, :width])
    numbers = ((leading << shift) + factor - np.uint64(1)) // factor
    ranks[:, :width] = to_columns(numbers, width)
    is_used: Array = (numbers * factor >> shift == leading) & (numbers >> shift == 0)
    return is_used


def to_numbers(chunks: Iterable[bytes], size: int, bits: int, batch: int) -> Iterator[Array]:
    layout, first = choose_layout(bits, size), 0
    for data in whitened(chunks, size, layout.piece_bytes, batch):
        pieces = np.frombuffer(data, np.uint8).reshape(-1, layout.piece_bytes)
        indices = np.arange(first, first + len(pieces), dtype=np.uint64)
        headers = indices | np.uint64(layout.extra << layout.index_bits)
        headers ^= _mask(pieces, layout.header_bits)
        yield np.column_stack([to_columns(headers, layout.extra + 1), pieces])
        first += len(pieces)


def extras_of(numbers: Array, bits: int) -> Array:
    """For each number, the `extra` of the layout that its header names."""
    fronts = to_number(numbers[:, :2]) >> np.uint64(bits % 8 + 8 - _WIDTH_BITS)
    extras: Array = (fronts ^ numbers[:, -1] >> 8 - _WIDTH_BITS).astype(np.intp)
    return extras


def split(numbers: Array, layout: Layout) -> tuple[Array, Array]:
    """The index and the piece of each."""
    headers, pieces = np.hsplit(numbers, [layout.extra + 1])
    indices = to_number(headers) ^ _mask(pieces, layout.header_bits)
    return indices.astype(np.int64) & (1 << layout.index_bits) - 1, pieces
