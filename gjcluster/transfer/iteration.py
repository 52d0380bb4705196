"""Finding a strong component's Perron vector in doubles. Nothing here is proved."""

import math
from collections.abc import Iterator
from itertools import count

from gjcluster.automata.components import Components, periods
from gjcluster.automata.table import SparseMatrix
from gjcluster.base.estimates import product_work
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.transfer.products import SplitMatrix

_BLOCK = 12  # products between two looks at the ratios
_BEFORE_PERIOD, _SLOW_SPREAD = 24, 1e-7  # such a spread after so many blocks suggests a long period
_PATIENCE = 128  # blocks before the pace is first looked at


class OutOfReach(Exception):
    """The iteration has used up its budget, or the vector does not fit in doubles."""


class Guess:
    """One strong component, with a positive vector that improves on demand."""

    def __init__(
        self,
        table: Table,
        matrix: SplitMatrix | SparseMatrix,
        start: Array | None,
        budget: float,
        job: Job,
    ) -> None:
        self.table, self.job = table, job
        self.matrix = matrix
        self.blocks_left = budget / (_BLOCK * product_work(table.size))
        self.vector: Array = np.ones(len(table)) if start is None else start
        self.ratios = 0.0, math.inf  # the least and the greatest (Av)_i / v_i
        self.radius = 1.0
        self.period = 1  # until slow progress makes it worth finding

    def _note_period(self) -> None:
        whole = Components(self.table, np.array([0, len(self.table)]), np.empty(0))
        [self.period] = periods(whole)

    def _without_cycling(self, vector: Array) -> Array:
        """The sum of (A / radius)^k v over one period cancels the eigenvalues that cycle."""
        growth = 0.0
        for _ in self._steps(self.period):
            image = self.matrix @ vector
            growth += math.log(image.sum() / vector.sum())
            vector = image / image.max()
        self.radius, total = math.exp(growth / self.period), np.zeros(len(vector))
        for _ in self._steps(self.period):
            vector = self.matrix @ vector / self.radius
            total += vector
        return total

    def _steps(self, products: int) -> range:
        self.blocks_left -= products / _BLOCK
        return range(products)

    def _blocks(self) -> Iterator[int]:
        for block in count(1):
            self.blocks_left -= 1
            if self.blocks_left < 0:
                raise OutOfReach
            yield block

    def _require_pace(self, before: float, now: float, goal: float, blocks: int) -> None:
        """Give up early if, at the pace of the last `blocks`, the budget will not reach `goal`."""
        if self.blocks_left * math.log(before / now) < blocks * math.log(now / goal):
            raise OutOfReach

    def improve(self, tolerance: float, rival: float) -> None:
        """Power iteration, until the ratios are close, below `rival`, or as good as they get."""
        vector, spread, at_checkpoint = self.vector, math.inf, math.inf
        for block in self.job.track(self._blocks(), "bounding the growth rate"):
            vector = vector / vector.max()
            for _ in range(_BLOCK - 1):
                vector = self.matrix @ vector
            image = self.matrix @ vector
            if not vector.min() > 1e-280:
                raise OutOfReach
            ratios = image / vector
            low, high = float(ratios.min()), float(ratios.max())
            stalled = spread <= high - low < 1e-12 * high
            spread, self.radius = high - low, (low + high) / 2
            if spread <= tolerance or high < rival or stalled:
                break
            if block >= _PATIENCE and block.bit_count() == 1:
                self._require_pace(at_checkpoint, spread, max(tolerance, 1e-15), block // 2)
                at_checkpoint = spread
            # A step with A + radius I damps the eigenvalues that make a periodic graph cycle.
            if block == _BEFORE_PERIOD and spread > _SLOW_SPREAD * high:
                self._note_period()
            vector = (
                self._without_cycling(image) if self.period > 2 else image + self.radius * vector
            )
        self.vector, self.ratios = vector, (low, high)

    def correction(self, errors: Array, tolerance: float) -> Array:
        """Return t so that scaling v by 1 + st cancels the errors s * `errors` of its ratios."""
        residual, change, spread = errors * self.vector, np.zeros(len(errors)), math.inf
        for _ in self._blocks():
            for _ in range(_BLOCK - 2):
                change = (self.matrix @ change + residual) / self.radius
            window, total = max(self.period, 2), np.zeros(len(errors))
            for _ in self._steps(window):  # the mean over a period does not cycle
                before, change = change, (self.matrix @ change + residual) / self.radius
                total += change
            earlier, spread = spread, float(np.ptp((change - before) / self.vector))
            change = total / window
            change -= self.vector * np.mean(change / self.vector)  # a multiple of v does nothing
            if spread * self.radius < tolerance or earlier <= spread < 1e-8:
                break
        return change / self.vector
