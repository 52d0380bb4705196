"""What the reads of a pool may stand for, and how many reads speak for each."""

from typing import NamedTuple, Self

from gjcluster.base.lazy_imports import Array, np

_FEWEST_MERGED = 1 << 18  # rows that wait before copies are counted


class Pool(NamedTuple):
    """A *candidate* is a number that a read gives, at some place and in some orientation."""

    numbers: Array  # a row of bytes for each
    reads: Array
    forward: Array  # those of them that have it as they were given
    firsts: Array  # the first read that has it. Of those that share one, only one can be meant.

    def where(self, chosen: Array) -> Self:
        return type(self)(*(column[chosen] for column in self))

    def reads_of(self, chosen: Array) -> int:
        return int(self.reads[chosen].sum())

    def without(self, used: Array) -> Self:
        """Also without the other readings of the same reads."""
        return self.where(~np.isin(self.firsts, self.firsts[used]))


def _merged(parts: list[Pool]) -> Pool:
    pool = Pool(*map(np.concatenate, zip(*parts, strict=True)))
    width = pool.numbers.shape[1]
    words = np.pad(pool.numbers, ((0, 0), (0, -width % 8))).view(np.int64)
    # A hash brings copies together. Where it fails, they merely stay two candidates.
    order = np.argsort(
        words @ (np.random.default_rng(0).integers(1 << 62, size=words.shape[1]) | 1)
    )
    ranked = words.take(order, axis=0)
    starts = np.flatnonzero(np.append(True, (ranked[1:] != ranked[:-1]).any(axis=1)))
    reads, forward = (np.add.reduceat(each[order], starts) for each in (pool.reads, pool.forward))
    firsts = np.minimum.reduceat(pool.firsts[order], starts)
    return Pool(pool.numbers.take(order[starts], axis=0), reads, forward, firsts)


class Counter:
    """Counts the copies as they come, so that memory grows only with the distinct reads."""

    def __init__(self, width: int) -> None:
        nothing = np.zeros(0, np.int64)
        self._parts = [Pool(np.zeros((0, width), np.uint8), nothing, nothing, nothing)]
        self._waiting = 0

    def add(self, numbers: Array, reads: Array, is_forward: bool) -> None:
        ones = np.ones(len(reads), np.int32)
        self._parts.append(Pool(numbers, ones, ones * is_forward, reads))
        self._waiting += len(reads)
        if self._waiting > max(2 * len(self._parts[0].reads), _FEWEST_MERGED):
            self.pool()

    def pool(self) -> Pool:
        if self._waiting:
            self._parts, self._waiting = [_merged(self._parts)], 0
        return self._parts[0]


class Outcome(NamedTuple):
    """An attempt to find one message in a pool."""

    version: int
    used: Array  # the candidates that it took
    data: bytes | None = None  # if the checksum matches
    strands: int | None = None  # that carry the message itself, if that is known
    missing: tuple[int, ...] = ()  # the first of those that did not come
    lacking: int = 0  # the further strands that it needs
    is_contested: bool = False  # whether many places have a second well-read candidate
    repaired: int = 0


def best_of_each(places: Array, scores: Array) -> Array:
    """For each distinct place in order, the position of its highest score."""
    order = np.lexsort((-scores, places))
    best: Array = order[np.diff(places[order], prepend=-1) != 0]
    return best


def rivals(pool: Pool, places: Array, winners: Array) -> Array:
    """Marks the candidates that lost a place with at least half the winner's reads."""
    at = np.searchsorted(places[winners], places).clip(max=len(winners) - 1)
    is_rival: Array = (places[winners][at] == places) & (2 * pool.reads >= pool.reads[winners][at])
    is_rival[winners] = False
    return is_rival


def is_contested(pool: Pool, places: Array, winners: Array) -> bool:
    """Damaged reads are rare and land anywhere. A second message disputes most places."""
    is_rival = rivals(pool, places, winners) & ~np.isin(pool.firsts, pool.firsts[winners])
    is_rival &= 2 * pool.reads > np.median(pool.reads[winners])
    return 4 * len(np.unique(places[is_rival])) > max(len(winners), 4)
