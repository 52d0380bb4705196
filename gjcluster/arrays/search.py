"""The best two ends that the limits allow. Every method is tried small, and the best ones large."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import NamedTuple

from gjcluster.arrays import bounds, markov
from gjcluster.arrays.bounds import End
from gjcluster.arrays.machine import Machine, is_mirrored, rolled
from gjcluster.arrays.weights import SINGLE_BITS
from gjcluster.arrays.widths import Widths
from gjcluster.base.caching import Kept
from gjcluster.base.errors import LimitError
from gjcluster.base.estimates import ARRAY_EDGE_WORK
from gjcluster.base.lazy_imports import Array
from gjcluster.base.limits import Job

_FIRST_SIZE, _GROWTH = 1 << 13, 6
_RACE_SIZE = 1 << 17  # up to which no method is dropped
_TILE_SIZE, _ROLLING_STATES = 1 << 19, 10**6
_HIGHEST_ORDER = 20  # only a rigid constraint has room for more
_SPARE_BITS = 14  # of a weight, beyond those that the ends already agree in


class Ends(NamedTuple):
    lower: End | None  # None where no array is known to exist
    upper: End

    @property
    def width(self) -> float:
        """In bits."""
        if self.upper.bits == -math.inf:
            return 0
        return max(self.upper.bits, 0) - (max(self.lower.bits, 0) if self.lower else -math.inf)


class _Methods:
    """For one way round. Each takes a size and the bits of a weight. None means nothing new."""

    def __init__(self, machine: Machine, job: Job) -> None:
        self._machine, self._job, self._widths = machine, job, Widths(machine, job)
        self._tried: set[object] = set()
        self._weights, self._known = Kept[Array](), dict[int, markov.Positions]()

    def _is_new(self, *what: object) -> bool:
        is_new = what not in self._tried
        self._tried.add(what)
        return is_new

    @cached_property
    def _cylinders(self) -> Widths:
        return Widths(rolled(self._machine, self._job.capped("states", _ROLLING_STATES)), self._job)

    def strip(self, size: int, bits: int) -> End | None:
        width = max(self._widths.widest(size), 1)
        return (
            bounds.by_strip(self._widths.strip(width), bits)
            if self._is_new("strip", width)
            else None
        )

    def cylinder(self, size: int, bits: int) -> End | None:
        width = self._cylinders.widest(size, step=2)
        is_new = width and self._is_new("cylinder", width)
        return bounds.by_cylinder(self._cylinders.strip(width), bits) if is_new else None

    def quotient(self, size: int, bits: int) -> End | None:
        width = self._widths.widest(size // 2)
        is_new = width and self._is_new("quotient", width)
        return bounds.by_quotient(self._widths, width, bits) if is_new else None

    def tile(self, size: int, bits: int) -> End | None:
        for width in range(1, self._cylinders.widest(min(size, _TILE_SIZE)) + 1):
            if self._is_new("tile", width) and (
                end := bounds.by_tile(self._cylinders.strip(width), len(self._machine.down))
            ):
                return end
        return None

    def _of_order(self, order: int, size: int) -> markov.Positions | None:
        if order not in self._known:
            strip = self._widths.strip(order + 1)
            fronts = strip.fronts[strip.lasting]
            if len(fronts) ** 2 > 64 * size or len(fronts) * len(self._machine.across) > size:
                return None
            self._known[order] = markov.Positions(self._machine, order, fronts)
        return self._known[order]

    def _positions(self, size: int, bits: int) -> markov.Positions | None:
        best, most = None, size // (2 if bits <= SINGLE_BITS else 4)
        for order in range(1, min(self._widths.widest(size // 2), _HIGHEST_ORDER + 1)):
            positions = self._of_order(order, size)
            if positions is None or positions.ratios > 2 * size or positions.size > most:
                break
            best = positions
        return best

    def markov(self, size: int, bits: int, is_upper: bool) -> End | None:
        if (positions := self._positions(size, bits)) is None:
            return None
        wide = self._widths.widest(size) - 1
        if not self._is_new("markov", positions.order, wide, is_upper):
            return None
        fit = partial(markov.window_weights, self._widths, positions, wide, 2.0 ** (4 - bits))
        weights = self._weights.get(fit, (positions.order, wide))
        vector = markov.markov_vector(positions, weights, is_upper, bits, self._job)
        return End(vector.rate, 1, vector) if vector.rate or is_upper else None


class _Runner:
    """One method for one end, and the best that it has given."""

    def __init__(
        self, run: Callable[[int, int], End | None], is_upper: bool, is_turned: bool
    ) -> None:
        self._run, self.is_upper, self._is_turned = run, is_upper, is_turned
        self.best: End | None = None

    @property
    def loss(self) -> float:
        """Less is better."""
        return math.inf if self.best is None else self.best.bits * (1 if self.is_upper else -1)

    def advance(self, size: int, bits: int) -> None:
        with suppress(LimitError):
            end = self._run(size, bits)
            if end and (self.best is None or (end.bits < self.best.bits) == self.is_upper):
                self.best = end._replace(is_turned=self._is_turned)


def has_independent_columns(machine: Machine) -> bool:
    return len(machine.across) == 1 and bool((machine.across == 0).all())


def _runners(machine: Machine, is_turned: bool, job: Job) -> Iterator[_Runner]:
    methods = _Methods(machine, job)
    above: list[Callable[[int, int], End | None]] = [methods.strip]
    below: list[Callable[[int, int], End | None]] = [methods.tile]
    if is_mirrored(machine):
        above.append(methods.cylinder)
        below.append(methods.quotient)
    for is_upper, runs in (False, below), (True, above):
        runs.append(partial(methods.markov, is_upper=is_upper))
        yield from (_Runner(run, is_upper, is_turned) for run in runs)


def _sizes(job: Job) -> list[int]:
    """Of a strip in edges, and of a test vector in pairs of ratios."""
    most = max(min(job.limits.work // ARRAY_EDGE_WORK, job.limits.states // 2), 64)
    ladder = [_FIRST_SIZE * _GROWTH**step for step in range(12)]
    return [*(size for size in ladder if 2 * size <= most), most]


def best_ends(machines: list[Machine], goal: float, job: Job) -> Ends:
    """`machines` has the turned one too, unless that is the same. `goal` is a width in bits."""
    for is_turned, machine in enumerate(machines):
        if has_independent_columns(machine):
            strip = Widths(machine, job).strip(1)
            low, high = (
                bounds.by_strip(strip, 52, each)._replace(is_turned=bool(is_turned))
                for each in (False, True)
            )
            return Ends(low if low.rate else None, high)
    runners = [r for turned, each in enumerate(machines) for r in _runners(each, bool(turned), job)]
    first = bounds.by_strip(Widths(machines[0], job).strip(1), 30)
    ends, active = Ends(None, first), runners
    for size in _sizes(job):
        bits = min(_SPARE_BITS + math.ceil(-math.log2(min(max(ends.width, 1e-15), 1e-3))), 52)
        for runner in active:
            runner.advance(size, bits)
        lower, upper = (
            min((r for r in runners if r.is_upper == side), key=lambda r: r.loss)
            for side in (False, True)
        )
        ends = Ends(lower.best, min(upper.best or first, first, key=lambda end: end.bits))
        if ends.width <= goal:
            break
        if size >= _RACE_SIZE:
            active = [
                r for r in runners if _is_in_race(r, upper if r.is_upper else lower, ends.width)
            ]
    return ends


def _is_in_race(runner: _Runner, leader: _Runner, width: float) -> bool:
    return (
        runner is leader or leader.best is None or runner.loss - leader.loss < min(4 * width, 0.5)
    )
