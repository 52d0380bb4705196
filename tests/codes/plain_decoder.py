"""A decoder written from the manual alone. It shares nothing with the package."""

import hashlib
from collections import defaultdict
from functools import cache
from itertools import count
from math import prod

from sympy import nextprime


def ranker(alphabet, forbidden, n):
    """The number of free words, and a function for the rank of one."""
    keep = max(map(len, forbidden))

    @cache
    def ways(end, left):
        if end.endswith(forbidden):
            return 0
        return sum(ways((end + a)[-keep:], left - 1) for a in alphabet) if left else 1

    def rank(word):
        earlier = (
            (i, a) for i, letter in enumerate(word) for a in alphabet[: alphabet.index(letter)]
        )
        return sum(ways((word[:i] + a)[-keep:], n - i - 1) for i, a in earlier)

    return ways("", n), rank


def unwrapped(whitened, version=1):
    pages = (hashlib.shake_128(b"gjcluster code 1" + j.to_bytes(8)).digest(65536) for j in count())
    keystream = (byte for page in pages for byte in page)
    message = bytes(a ^ b for a, b in zip(whitened, keystream, strict=False))
    end = 8 + int.from_bytes(message[1:8])
    assert (
        message[0] == version
        and message[end : end + 16] == hashlib.sha256(message[:end]).digest()[:16]
    )
    return message[8:end]


def decode(words, alphabet, forbidden):
    size, rank = ranker(alphabet, forbidden, len(words[0]))
    b = size.bit_length() - 1
    t = min(b, 24 + b % 8)
    pieces = {}
    for word in words:
        high, low = divmod(rank(word), 2 ** (b - t))
        v = -(-high * 2**t // (size >> b - t)) * 2 ** (b - t) + low
        k = v >> b - 3 ^ v % 256 >> 5
        p, h = b // 8 - k, b % 8 + 8 * k
        piece = (v % 256**p).to_bytes(p)
        header = v >> 8 * p ^ int.from_bytes((piece[::-1] * 8)[:8]) >> 64 - h
        pieces[header % 2 ** (h - 3)] = piece
    return unwrapped(b"".join(pieces[i] for i in range(len(pieces))))


def decode_stream(words, alphabet, forbidden):
    """A state is the end of the text, and all words are tried, so they must be short."""
    keep, texts = max(map(len, forbidden)), [""]
    for _ in words[0]:
        texts = [text + letter for text in texts for letter in alphabet]
    follow, due = {}, [""]
    for end in due:
        follow[end] = [w for w in texts if not any(bad in end + w for bad in forbidden)]
        due += {(end + w)[-keep:] for w in follow[end]} - set(due)
    for b in reversed(range(1, 2 * len(words[0]) + 1)):
        states = set(follow)
        for _ in follow:
            book = {s: [w for w in follow[s] if (s + w)[-keep:] in states] for s in states}
            states = {s for s in states if len(book[s]) >= 2**b}
        if "" in states:
            break
    bits, end = "", ""
    for word in words:
        bits, end = bits + f"{book[end].index(word):0{b}b}", (end + word)[-keep:]
    return unwrapped(bytes(int(bits[at : at + 8], 2) for at in range(0, len(bits) - 7, 8)))


def decode_with_spares(words, alphabet, forbidden):
    size, rank = ranker(alphabet, forbidden, len(words[0]))
    b = size.bit_length() - 1
    t = min(b, 24 + b % 8)
    bodies = defaultdict(list)
    for word in words:
        high, low = divmod(rank(word), 2 ** (b - t))
        check, body = divmod(-(-high * 2**t // (size >> b - t)) * 2 ** (b - t) + low, 2 ** (b - 31))
        hashed = int.from_bytes(hashlib.sha256(body.to_bytes(b // 8 + 1)).digest()[:4]) // 2
        bodies[check ^ hashed].append(body)
    tag = max(bodies, key=lambda each: len(bodies[each]))
    w = tag >> 26
    k = (tag >> 26 - w) % 2**w + 1
    symbols = -(-(b - 31 - w) // 257)
    m = ((b - 31 - w) // symbols - 1) // 8
    p, width = nextprime(256**m), 8 * m + 1
    known = {(body >> symbols * width ^ body) % 2**w: body for body in bodies[tag]}
    points = list(known)[-k:]

    def symbol(x, place):
        total = 0
        for j in points:
            ratio = prod((x - i) * pow(j - i, -1, p) for i in points if i != j)
            total += (known[j] >> (symbols - 1 - place) * width) % 2**width * ratio
        return (total % p).to_bytes(m)

    return unwrapped(b"".join(symbol(x, s) for x in range(k) for s in range(symbols)), 2)
