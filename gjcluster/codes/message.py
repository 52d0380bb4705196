"""What encoded words carry: the data, framed and whitened. The manual describes the format."""

import hashlib
from collections.abc import Callable, Iterable, Iterator

from gjcluster.base.errors import DecodeError, InputError
from gjcluster.base.lazy_imports import np

VERSION = 1
_HEAD, _DIGEST = 8, 16
_KEY, _PAGE = b"gjcluster code 1", 1 << 16

WRONG_TERMS = "the words were not encoded with these terms and options"


class Keystream:
    """Page j is the first 65,536 bytes of SHAKE-128 of the key followed by j in 8 bytes."""

    def __init__(self, key: bytes = _KEY) -> None:
        self._key, self._pages, self._spare = key, 0, b""

    def take(self, size: int) -> bytes:
        pieces, held = [self._spare], len(self._spare)
        while held < size:
            pieces.append(hashlib.shake_128(self._key + self._pages.to_bytes(8)).digest(_PAGE))
            self._pages, held = self._pages + 1, held + _PAGE
        data = b"".join(pieces)
        self._spare = data[size:]
        return data[:size]

    def whiten(self, data: bytes) -> bytes:
        mask = np.frombuffer(self.take(len(data)), np.uint8)
        return (np.frombuffer(data, np.uint8) ^ mask).tobytes()


def message_size(data_size: int) -> int:
    return _HEAD + data_size + _DIGEST


def _framed(chunks: Iterable[bytes], size: int) -> Iterator[bytes]:
    head = bytes([VERSION]) + size.to_bytes(_HEAD - 1)
    digest, seen = hashlib.sha256(head), 0
    yield head
    for chunk in chunks:
        digest.update(chunk)
        seen += len(chunk)
        yield chunk
    if seen != size:
        raise InputError("the input changed while it was being read; encode it again")
    yield digest.digest()[:_DIGEST]


def whitened(chunks: Iterable[bytes], size: int, unit: int, units: int) -> Iterator[bytes]:
    """The message in batches of so many units of bytes. Zeros fill the last unit."""
    keystream, held = Keystream(), bytearray()
    for chunk in _framed(chunks, size):
        held += chunk
        while len(held) >= unit * units:
            yield keystream.whiten(bytes(held[: unit * units]))
            del held[: unit * units]
    if held:
        yield keystream.whiten(bytes(held) + bytes(-len(held) % unit))


class Receiver:
    """Takes the whitened message in order, and passes the data on. Only `finish` vouches for it."""

    def __init__(self, write: Callable[[bytes], object]) -> None:
        self._write, self._keystream, self._digest = write, Keystream(), hashlib.sha256()
        self._head, self._tail, self.received = b"", b"", 0

    @property
    def has_head(self) -> bool:
        return len(self._head) == _HEAD

    @property
    def size(self) -> int | None:
        """That of the whole message, once a head of this version has come."""
        is_known = self.has_head and self._head[0] == VERSION
        return message_size(int.from_bytes(self._head[1:])) if is_known else None

    def add(self, piece: bytes) -> None:
        plain, start = self._keystream.whiten(piece), self.received
        self.received += len(plain)
        self._head += plain[: _HEAD - len(self._head)]
        stop = (self.size or _HEAD + _DIGEST) - _DIGEST
        cut = max(stop - start, 0)
        self._digest.update(plain[:cut])
        self._write(plain[max(_HEAD - start, 0) : cut])
        self._tail += plain[cut : cut + _DIGEST - len(self._tail)]

    def finish(self) -> None:
        if self.size is None:
            raise DecodeError(f"{WRONG_TERMS}, or with a later release, or the first was changed")
        if self._tail != self._digest.digest()[:_DIGEST]:
            raise DecodeError(f"the checksum does not match: a word was changed, or {WRONG_TERMS}")
