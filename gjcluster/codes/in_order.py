"""Format 1 as it was written. Such words wait on disk, so that memory does not grow with them."""

from collections.abc import Callable, Iterator
from typing import IO

from gjcluster.base.lazy_imports import Array, np
from gjcluster.codes import indexed
from gjcluster.codes.indexed import Layout
from gjcluster.codes.message import Receiver, size_in

_LEAST_HEADER = 13  # bits; with fewer, a wrong read has the next index too often
_ROWS = 1 << 14


class InOrder:
    def __init__(self, bits: int, spool: IO[bytes]) -> None:
        self._bits, self._spool, self.count = bits, spool, 0
        self._layout, self._size = Layout(bits, 0), 0

    def takes(self, numbers: Array) -> bool:
        """Whether these are the next words, in which case they are kept."""
        if self._bits < 8 * 3:
            return False
        extras = indexed.extras_of(numbers, self._bits)
        layout = self._layout if self.count else Layout(self._bits, int(extras[0]))
        if not layout.is_possible or layout.header_bits < _LEAST_HEADER:
            return False
        places, pieces = indexed.split(numbers, layout)
        if (extras != layout.extra).any() or (places != self.count + np.arange(len(places))).any():
            return False
        if not self.count:
            self._layout, self._size = layout, size_in(pieces[:8].tobytes(), 1) or 0
        self._spool.write(numbers.tobytes())
        self.count += len(numbers)
        return True

    @property
    def is_whole(self) -> bool:
        return self.count > 0 and self.count == -(-self._size // self._layout.piece_bytes)

    def numbers(self) -> Iterator[Array]:
        width = self._bits // 8 + 1
        self._spool.seek(0)
        while data := self._spool.read(_ROWS * width):
            yield np.frombuffer(data, np.uint8).reshape(-1, width)

    def write(self, write: Callable[[bytes], object]) -> None:
        receiver = Receiver(write)
        for numbers in self.numbers():
            receiver.add(numbers[:, self._layout.extra + 1 :].tobytes())
        receiver.finish()
