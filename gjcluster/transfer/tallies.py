"""Exact counts of the walks whose edges' scores add up to given ranges, for several scores at once.

The counts are an array with an axis for the states, one for each score's total, and one for limbs.
Totals that are too high are dropped, and so are those too low to reach their range in time.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.table import DEAD, adjacency
from gjcluster.base import estimates
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.transfer.walks import count_bits, require_work

_LIMB_BITS = 40

Range = tuple[int, int | None]  # None for no upper end


class Tally(NamedTuple):
    scores: Array  # for each edge
    allowed: Callable[[int], Range]  # for each length


class _Axis(NamedTuple):
    """The last total of an axis with no upper end also stands for all that are higher."""

    least: int
    top: int
    is_open: bool
    most_per_step: int

    def totals(self, done: int, left: int) -> range:
        top = min(self.top, done * self.most_per_step)
        return range(min(max(self.least - left * self.most_per_step, 0), top), top + 1)


def _axis(tally: Tally, lengths: range) -> _Axis:
    (least, _), (last_least, most) = tally.allowed(lengths[0]), tally.allowed(lengths[-1])
    return _Axis(least, last_least if most is None else most, most is None, int(tally.scores.max()))


def _add_shifted(
    total: Array,
    part: Array,
    scores: Sequence[int],
    axes: Sequence[_Axis],
    old: list[range],
    new: list[range],
) -> None:
    """Add `part`, whose totals are `old`, to `total`, whose totals are `new`."""
    places = [slice(None)]
    for number, (score, axis, before, after) in enumerate(
        zip(scores, axes, old, new, strict=True), 1
    ):
        start, front = before.start + score, (slice(None),) * number
        if axis.is_open and start + len(before) > after.stop:
            cut = max(after.stop - 1 - start, 0)
            along = np.moveaxis(part, number, 0)
            along[cut] += along[cut + 1 :].sum(axis=0)
            start = min(start, after.stop - 1)
        low, high = max(start, after.start), min(start + len(before), after.stop)
        if high <= low:
            return
        part = part[*front, low - start : high - start]
        places.append(slice(low - after.start, high - after.start))
    total[*places] += part


def _carried(counts: Array) -> Array:
    """Bring the limbs back to their width."""
    carries = counts >> _LIMB_BITS
    counts &= (1 << _LIMB_BITS) - 1
    counts[..., 1:] += carries[..., :-1]
    return (
        np.concatenate([counts, carries[..., -1:]], axis=-1) if carries[..., -1].any() else counts
    )


def _selected(
    counts: Array, totals: list[range], ranges: list[Range], total_of_all: Range | None, first: int
) -> int:
    grids = np.ix_(*totals)
    wanted = np.ones(counts.shape[:-1], bool)
    checks = list(zip(grids, ranges, strict=True))
    if total_of_all is not None:
        checks.append((sum(grids[first:], np.zeros((), np.int64)), total_of_all))
    for values, (least, most) in checks:
        wanted &= (values >= least) & (values <= (math.inf if most is None else most))
    limbs = counts[wanted].astype(object).sum(axis=0).tolist()
    return sum(int(limb) << place * _LIMB_BITS for place, limb in enumerate(limbs))


def count_tallied(
    words: Acceptor,
    tallies: Sequence[Tally],
    lengths: range,
    job: Job,
    summed: tuple[int, Callable[[int], Range]] | None = None,
) -> Iterator[int]:
    """`summed` bounds the sum of the totals from some tally on, which must have upper ends."""
    table = words.table
    scores = np.stack([np.broadcast_to(tally.scores, table.shape) for tally in tallies], axis=-1)
    kinds, labels = np.unique(scores.reshape(table.size, -1), axis=0, return_inverse=True)
    words, firsts = words.merged(labels.reshape(table.shape), job)
    table, labels = words.table, labels.reshape(table.shape)[firsts]
    axes, last = [_axis(tally, lengths) for tally in tallies], lengths[-1]

    def totals(done: int) -> list[range]:
        return [axis.totals(done, last - done) for axis in axes]

    def cells(done: int) -> int:
        return (
            len(table)
            * math.prod(map(len, totals(done)))
            * (count_bits(table, done) // _LIMB_BITS + 1)
        )

    sampled = [cells(last * part // 16) for part in range(17)]
    job.require(
        "states", max(sampled) // 2, "the totals weigh as much as {} states", "bound fewer things"
    )
    require_work(estimates.tally_work(sum(sampled) // 17, len(kinds), last), job)
    matrices = [
        adjacency(np.where(labels == kind, table, DEAD), np.int64) for kind in range(len(kinds))
    ]
    # A step multiplies a limb by at most q, and by the totals that an open end gathers.
    growth = table.shape[1] * math.prod(axis.most_per_step + 1 for axis in axes if axis.is_open)
    if growth >> 62 - _LIMB_BITS:
        raise LimitError("too many words have a range with no upper end; give upper ends")
    counts, bound = words.ones().reshape(len(table), *[1] * len(axes), 1), 1
    for done in job.track(range(last + 1), "counting", cost=cells):
        if done:
            if bound * growth >> 63:
                counts, bound = _carried(counts), 2 << _LIMB_BITS
            old, new = totals(done - 1), totals(done)
            total = np.zeros((len(table), *map(len, new), counts.shape[-1]), np.int64)
            for kind, matrix in zip(kinds.tolist(), matrices, strict=True):
                part = (matrix @ counts.reshape(len(table), -1)).reshape(counts.shape)
                _add_shifted(total, part, kind, axes, old, new)
            counts, bound = total, bound * growth
        if done in lengths:
            ranges = [tally.allowed(done) for tally in tallies]
            yield _selected(
                counts[0],
                totals(done),
                ranges,
                summed and summed[1](done),
                summed[0] if summed else 0,
            )
