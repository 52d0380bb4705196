"""Products with a large adjacency matrix, on several cores. SciPy and NumPy let threads do that."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import pairwise

from gjcluster.automata.table import DEAD, SparseMatrix, adjacency
from gjcluster.base.estimates import EDGES_PER_THREAD
from gjcluster.base.lazy_imports import Array, Table, np

_FEW_LETTERS = 4
_MOST_THREADS = 4  # memory is the bottleneck


def cores() -> int:
    """The variables with which people hold NumPy to fewer cores hold these products too."""
    caps = (os.environ.get(name, "") for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"))
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(usable or 1, _MOST_THREADS, *(int(cap) for cap in caps if cap.isdecimal())))


def _sparse_rows(rows: Table, dtype: type, states: int) -> SparseMatrix:
    return adjacency(rows, dtype, columns=states)


def _even_rows(rows: Table, dtype: type, states: int) -> SparseMatrix:
    """Keep a zero for each dead edge. The processor is twice as fast on rows of one length."""
    from scipy.sparse import csr_array

    starts = np.arange(
        0, rows.size + 1, rows.shape[1], dtype=np.int32 if rows.size < 2**31 else np.int64
    )
    entries = (rows != DEAD).astype(dtype).ravel(), np.maximum(rows, 0).ravel(), starts
    return csr_array(entries, shape=(len(rows), states))


class SplitMatrix:
    """Each row's sum is the same however the rows are split, so no result depends on the cores."""

    def __init__(
        self, table: Table, dtype: type, width: int, pool: ThreadPoolExecutor, parts: int
    ) -> None:
        cuts = [len(table) * part // parts for part in range(parts + 1)]
        self._rows = [slice(start, stop) for start, stop in pairwise(cuts)]
        self._pool, self._table, self._dtype = pool, table, dtype
        self.shape, self.nnz = (len(table), len(table)), table.size  # as SciPy names them
        make = _even_rows if width == 1 and table.shape[1] <= _FEW_LETTERS else _sparse_rows
        self._blocks = self._map(lambda part: make(table[self._rows[part]], dtype, len(table)))

    def _map(self, task: Callable[[int], SparseMatrix]) -> list[SparseMatrix]:
        others = [self._pool.submit(task, part) for part in range(1, len(self._rows))]
        return [task(0), *(future.result() for future in others)]

    def times(self, vectors: Array, finish: Callable[[Array], None] | None = None) -> Array:
        """The product, with `finish` applied in place to each part of it."""
        result = np.empty_like(vectors) if len(self._rows) > 1 else None

        def multiply(part: int) -> Array:
            rows: Array = self._blocks[part] @ vectors
            if finish:
                finish(rows)
            if result is None:
                return rows
            result[self._rows[part]] = rows
            return result

        product: Array = self._map(multiply)[0]
        return product

    def __matmul__(self, vectors: Array) -> Array:
        return self.times(vectors)

    def joined(self) -> SparseMatrix:
        return adjacency(self._table, self._dtype)


@contextmanager
def split_matrix(table: Table, dtype: type, width: int = 1) -> Iterator[SplitMatrix]:
    """`width` is the number of vectors in each product."""
    parts = max(1, min(cores(), table.size * width // EDGES_PER_THREAD, len(table)))
    with ThreadPoolExecutor(parts) as pool:  # it starts no thread before it is given a task
        yield SplitMatrix(table, dtype, width, pool, parts)
