"""For each state and number of letters left, how many ways there are to finish a word."""

import math
from collections.abc import Iterator

from gjcluster.automata.merging import merge
from gjcluster.automata.table import DEAD
from gjcluster.base import estimates
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.codes.limbs import LIMB_BITS, carry_once, to_integers
from gjcluster.transfer.products import split_matrix
from gjcluster.transfer.walks import count_bits

_SHORTER = "ask for shorter words"


def require_layer_work(edges: int, length: int, bits: int, job: Job) -> None:
    work = estimates.limb_walk_work(edges, length, bits)
    job.require("work", work, "this code needs about {} operations", _SHORTER)


class Layers:
    """Layer j has limbs for j letters left, with a column for each class of states and one of 0.

    Where they do not all fit, every sqrt(n)-th is kept, and the others are made again on the way.
    """

    def __init__(self, table: Table, ends: Array, length: int, job: Job) -> None:
        """`ends` says for each state whether a word may end there."""
        # A loop with a label of its own keeps those states apart from the others.
        marked = np.column_stack(
            [table, np.where(ends, np.arange(len(table)), DEAD).astype(np.int32)]
        )
        merged = merge(marked, np.arange(marked.shape[1]) // table.shape[1], job)
        self._lumped, self.length = np.ascontiguousarray(merged.table[:, :-1]), length
        self.classes = np.append(merged.classes, DEAD)
        bits = count_bits(table, length // 2)
        require_layer_work(self._lumped.size, length, bits, job)
        size = estimates.layer_weight(len(self._lumped), bits)
        self._spacing = 1 if size * length <= job.limits.states else math.isqrt(length) + 1
        held = size * min(length, length // self._spacing + 2 * self._spacing)
        job.require("states", held, "the counts of this code weigh as much as {} states", _SHORTER)
        first = np.append(ends[merged.representatives], 0).astype(np.int64)[None]
        made = job.track(self._from(first, length), "counting", length + 1, lambda j: 30 + j)
        self._kept = {}
        for left, layer in enumerate(made):
            if left % self._spacing == 0 or left == length:
                self._kept[left] = layer

    @property
    def is_whole(self) -> bool:
        return self._spacing == 1

    def _from(self, layer: Array, steps: int) -> Iterator[Array]:
        """This layer, and so many after it."""
        yield layer
        if not steps:
            return
        with_zero = np.vstack([self._lumped, np.full_like(self._lumped[:1], DEAD)])
        with split_matrix(with_zero, np.int64, 4) as matrix:
            for _ in range(steps):
                layer = (matrix @ np.ascontiguousarray(layer.T)).T
                if layer[-1].max() >> LIMB_BITS - 1:
                    layer = np.vstack([layer, np.zeros_like(layer[:1])])
                layer = np.ascontiguousarray(layer)
                carry_once(layer)
                yield layer

    def descending(self) -> Iterator[Array]:
        """From that for the whole word down to that for no letters."""
        yield self._kept[self.length]
        for first in reversed(range(0, self.length, self._spacing)):
            steps = min(self._spacing, self.length - first) - 1
            yield from reversed(list(self._from(self._kept[first], steps)))

    def of_whole_words(self, states: Array) -> list[int]:
        return to_integers(self._kept[self.length].take(self.classes[states], axis=1))

    def limb_count(self) -> int:
        return len(self._kept[self.length])
