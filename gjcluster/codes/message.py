"""What encoded words carry: the data, framed and whitened. The manual describes the format."""

import hashlib
from collections.abc import Callable, Iterable, Iterator

from gjcluster.base.errors import DecodeError, InputError
from gjcluster.base.lazy_imports import np

HEAD_BYTES, _DIGEST = 8, 16
_KEY, _PAGE = b"gjcluster code 1", 1 << 16
_FIRST_MASK = hashlib.shake_128(_KEY + bytes(8)).digest(HEAD_BYTES)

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
    return HEAD_BYTES + data_size + _DIGEST


def _framed(chunks: Iterable[bytes], size: int, version: int) -> Iterator[bytes]:
    head = bytes([version]) + size.to_bytes(HEAD_BYTES - 1)
    digest, seen = hashlib.sha256(head), 0
    yield head
    for chunk in chunks:
        digest.update(chunk)
        seen += len(chunk)
        yield chunk
    if seen != size:
        raise InputError("the input changed while it was being read; encode it again")
    yield digest.digest()[:_DIGEST]


def whitened(
    chunks: Iterable[bytes], size: int, unit: int, units: int, version: int = 1
) -> Iterator[bytes]:
    """The message in batches of so many units of bytes. Zeros fill the last unit."""
    keystream, held = Keystream(), bytearray()
    for chunk in _framed(chunks, size, version):
        held += chunk
        while len(held) >= unit * units:
            yield keystream.whiten(bytes(held[: unit * units]))
            del held[: unit * units]
    if held:
        yield keystream.whiten(bytes(held) + bytes(-len(held) % unit))


class Receiver:
    """Takes the whitened message in order, and passes the data on. Only `finish` vouches for it."""

    def __init__(self, write: Callable[[bytes], object], version: int = 1) -> None:
        self._version = version
        self._write, self._keystream, self._digest = write, Keystream(), hashlib.sha256()
        self._head, self._tail, self.received = b"", b"", 0

    @property
    def has_head(self) -> bool:
        return len(self._head) == HEAD_BYTES

    @property
    def size(self) -> int | None:
        """That of the whole message, once a head of this version has come."""
        is_known = self.has_head and self._head[0] == self._version
        return message_size(int.from_bytes(self._head[1:])) if is_known else None

    def add(self, piece: bytes) -> None:
        plain, start = self._keystream.whiten(piece), self.received
        self.received += len(plain)
        self._head += plain[: HEAD_BYTES - len(self._head)]
        stop = (self.size or HEAD_BYTES + _DIGEST) - _DIGEST
        cut = max(stop - start, 0)
        self._digest.update(plain[:cut])
        self._write(plain[max(HEAD_BYTES - start, 0) : cut])
        self._tail += plain[cut : cut + _DIGEST - len(self._tail)]

    def finish(self) -> None:
        if self.size is None:
            raise DecodeError(f"{WRONG_TERMS}, or with a later release, or the first was changed")
        if self._tail != self._digest.digest()[:_DIGEST]:
            raise DecodeError(f"the checksum does not match: a word was changed, or {WRONG_TERMS}")


def size_in(start: bytes, version: int) -> int | None:
    """That of the message that begins with these whitened bytes, if one of that version can."""
    head = bytes(a ^ b for a, b in zip(start, _FIRST_MASK, strict=False))
    is_head = len(head) == HEAD_BYTES and head[0] == version
    return message_size(int.from_bytes(head[1:])) if is_head else None


def data_in(message: bytes, version: int) -> bytes | None:
    """The data of a whole whitened message, if its checksum matches."""
    if size_in(message, version) is None:
        return None
    parts: list[bytes] = []
    receiver = Receiver(parts.append, version)
    receiver.add(message)
    try:
        receiver.finish()
    except DecodeError:
        return None
    return b"".join(parts)
