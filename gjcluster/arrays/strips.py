"""A machine unrolled for arrays of one width.

Between two rows, a *front* is the states of all the columns: one number, whose digits they are from
the left. Inside a row, the row's state goes with it. Each cell has a sparse step of its own.
"""

from functools import cached_property
from itertools import count, islice

from gjcluster.arrays.machine import Machine
from gjcluster.automata.table import (
    DEAD,
    MACHINE_BITS,
    SparseMatrix,
    adjacency,
    require_states,
    sorted_distinct,
)
from gjcluster.base.estimates import cell_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job, capped_power

NARROWER = "ask for a narrower array"


def fits_a_machine_word(machine: Machine, width: int) -> bool:
    return capped_power(len(machine.down), width) * len(machine.across) < 1 << MACHINE_BITS - 1


def places_in(known: Array, codes: Array) -> Array:
    """The place of each code among the sorted `known`, or DEAD."""
    if not len(known):
        return np.full(codes.shape, DEAD, np.int32)
    places = np.searchsorted(known, codes).clip(max=len(known) - 1)
    return np.where(known[places] == codes, places, DEAD).astype(np.int32)


def _step(machine: Machine, codes: Array, cell: int, width: int) -> Array:
    """For each letter a row of codes. Before the first cell and after the last, of fronts."""
    size, rows = len(machine.down), len(machine.across)
    unit = size ** (width - 1 - cell)
    fronts, states = (codes // rows, (codes % rows).astype(np.intp)) if cell else (codes, 0)
    old = (fronts // unit % size).astype(np.intp)
    new, after = machine.down.T[:, old], machine.across[states, machine.symbols.T[:, old]]
    is_dead = (new == DEAD) | (after == DEAD)
    moved = fronts + (new - old).astype(codes.dtype) * unit
    if cell < width - 1:
        moved = moved * rows + after
    elif machine.ends is not None:
        is_dead |= ~machine.ends[after]
    return np.where(is_dead, DEAD, moved)


def _codes(machine: Machine, width: int, rows: int | None, job: Job) -> list[Array]:
    """Before each cell, those that the first so many rows reach."""
    is_small = fits_a_machine_word(machine, width)
    weight, held = cell_weight(machine.letters, 0 if is_small else width), 0
    latest = np.zeros(1, np.int64 if is_small else object)
    known = [latest, *[latest[:0]] * (width - 1)]
    for _ in job.track(islice(count(), rows), "unrolling the rows"):
        for cell in range(width):
            found = _step(machine, latest, cell, width)
            found = sorted_distinct(found[found != DEAD], nearly_sorted=True)
            after = (cell + 1) % width
            latest = found[places_in(known[after], found) == DEAD]
            known[after] = np.sort(np.concatenate([known[after], latest]), kind="stable")
            held += weight * len(latest) + 20
            what = f"a width of {width:,} counts as {{}} states or more"
            job.require("states", held, what, NARROWER, at_most=float("inf"))
            if not len(latest):
                return known
    return known


class Strip:
    """`steps` has a table for each cell, which leads to the states before the next."""

    def __init__(self, machine: Machine, width: int, job: Job, rows: int | None = None) -> None:
        """With `rows`, it is right only for arrays of up to so many."""
        job.require("word_length", width, "a row has {} cells", NARROWER)
        codes = _codes(machine, width, rows, job)
        self.width, self.fronts = width, codes[0]
        self.steps: list[Table] = [
            np.ascontiguousarray(
                places_in(codes[(cell + 1) % width], _step(machine, own, cell, width)).T
            )
            for cell, own in enumerate(codes)
        ]

    @property
    def size(self) -> int:
        """Its edges, dead ones included."""
        return sum(step.size for step in self.steps)

    def matrices(self, dtype: type) -> list[SparseMatrix]:
        targets = [*self.steps[1:], self.steps[0]]
        return [
            adjacency(step, dtype, columns=len(after))
            for step, after in zip(self.steps, targets, strict=True)
        ]

    @cached_property
    def _doubles(self) -> list[SparseMatrix]:
        return self.matrices(np.float64)

    def before(self, values: Array) -> Array:
        """For each front, the sum over all rows of the value at the next front."""
        for matrix in reversed(self._doubles):
            values = matrix @ values
        return values

    def after(self, values: Array) -> Array:
        """The same against the direction of reading."""
        for matrix in self._doubles:
            values = matrix.T @ values
        return values

    @cached_property
    def lasting(self) -> Array:
        """Marks the fronts that have an endless past and an endless future."""
        marks = np.ones(len(self.fronts), bool)
        while True:
            values = marks.astype(float)
            kept = marks & (self.before(values) > 0) & (self.after(values) > 0)
            if (kept == marks).all():
                return marks
            marks = kept

    def by_rows(self, job: Job) -> tuple[Table, Array]:
        """The automaton whose letters are the free rows, and the cells of each of those."""
        states, rows = np.arange(len(self.fronts), dtype=np.int32)[:, None], np.zeros((1, 0), int)
        for step in self.steps:
            padded = np.vstack([step, np.full((1, step.shape[1]), DEAD, np.int32)])
            begun, letters = np.nonzero(padded[states[0]] != DEAD)  # what no start forbids
            require_states(len(states), len(begun), job)
            states, rows = (
                padded[states[:, begun], letters],
                np.column_stack([rows[begun], letters]),
            )
        return states, rows
