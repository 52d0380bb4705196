"""A machine that reads an array cell by cell, row after row.

Each column has a state. A letter moves that on, and yields a *symbol*: all that the row must know
of the column so far. The row being read has a state too, which the symbols move on. From the
states 0, just the free arrays are accepted. From any other states, only free arrays are.
"""

from typing import NamedTuple

from gjcluster.arrays.terms import Plane
from gjcluster.automata.exploring import intersect_with_states
from gjcluster.automata.merging import merge, minimise
from gjcluster.automata.search import search
from gjcluster.automata.table import DEAD, adjacency, letter_kinds, reachable, restrict
from gjcluster.base.estimates import subset_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.rules.products import product

Matches = frozenset[tuple[int, int]]  # each is a pattern's number, and how far it has got
Column = tuple[Matches, tuple[bool, ...]]  # and whether each of the last letters is a one
Seen = tuple[Matches, tuple[int | None, ...]]  # those that end, and each box's sum if it has one
Row = tuple[Matches, tuple[tuple[int, ...], ...]]  # and each box's last sums


class Machine(NamedTuple):
    down: Table  # for each state of a column and each letter
    symbols: Array  # likewise
    across: Table  # for each state of a row and each symbol
    ends: Array | None = None  # the states in which a row may end, if not all

    @property
    def letters(self) -> int:
        return int(self.down.shape[1])

    def accepts(self, rows: list[list[int]]) -> bool:
        columns = [0] * len(rows[0]) if rows else []
        for letters in rows:
            state = 0
            for place, letter in enumerate(letters):
                state = self.across[state, self.symbols[columns[place], letter]]
                columns[place] = self.down[columns[place], letter]
                if DEAD in (state, columns[place]):
                    return False
        return True


class _Shapes:
    """Matches the columns of the rectangles downward, and then the rectangles across."""

    def __init__(self, plane: Plane) -> None:
        by_columns = sorted(plane.turned().rectangles)
        self.columns = sorted({column for shape in by_columns for column in shape})
        self.shapes = [tuple(map(self.columns.index, shape)) for shape in by_columns]
        self.boxes, self.ones = sorted(plane.boxes), plane.alphabet.ones

    def down(self, memory: Column, letter: int) -> tuple[Column, Seen]:
        started = memory[0] | {(number, 0) for number in range(len(self.columns))}
        matches = {(n, at + 1) for n, at in started if chr(letter) in self.columns[n][at]}
        ended = frozenset(match for match in matches if match[1] == len(self.columns[match[0]]))
        marks = (*memory[1], chr(letter) in self.ones)
        sums = tuple(
            marks[-b.height :].count(True) if len(marks) >= b.height else None for b in self.boxes
        )
        kept = max((box.height for box in self.boxes), default=1) - 1
        return (frozenset(matches - ended), marks[max(len(marks) - kept, 0) :]), (ended, sums)

    def across(self, memory: Row, seen: Seen) -> Row | None:
        ended = {number for number, _ in seen[0]}
        started = memory[0] | {(number, 0) for number in range(len(self.shapes))}
        matches = frozenset((n, at + 1) for n, at in started if self.shapes[n][at] in ended)
        if any(at == len(self.shapes[number]) for number, at in matches):
            return None
        recent = []
        for box, earlier, total in zip(self.boxes, memory[1], seen[1], strict=True):
            sums = () if total is None else (*earlier, total)
            if len(sums) == box.width and not box.least <= sum(sums) <= box.most:
                return None
            recent.append(sums[max(len(sums) + 1 - box.width, 0) :])
        return matches, tuple(recent)


def _of_shapes(plane: Plane, job: Job) -> Machine:
    shapes, letters = _Shapes(plane), len(plane.alphabet)
    numbers: dict[Seen, int] = {}
    symbols = []

    def step(memory: Column, letter: int) -> Column:
        after, seen = shapes.down(memory, letter)
        symbols.append(numbers.setdefault(seen, len(numbers)))
        return after

    def weigh(memory: Column | Row) -> int:
        size = len(memory[0]) + len(memory[1]) + len(shapes.columns)
        return 2 * subset_weight(size, max(letters, len(numbers)))

    top: Column = frozenset(), ()
    left: Row = frozenset(), ((),) * len(shapes.boxes)
    down = search(top, step, letters, weigh, job)[0]
    seen = list(numbers)
    across = search(left, lambda row, n: shapes.across(row, seen[n]), len(seen), weigh, job)[0]
    return Machine(down, np.reshape(symbols, down.shape), across)


def _tidied(machine: Machine, job: Job) -> Machine:
    """Drop the moves that no row accepts and all that is never reached, and merge what is alike."""
    from scipy.sparse.csgraph import breadth_first_order

    down, symbols, across, _ = machine
    down = np.where(across[0, symbols] == DEAD, DEAD, down)
    kept = np.sort(breadth_first_order(adjacency(down, np.float64), 0, return_predecessors=False))
    down, symbols = restrict(down, kept), symbols[kept]
    used = np.unique(symbols[down != DEAD] if (down != DEAD).any() else 0)
    across = minimise(reachable(across[:, used]), job)
    kinds = letter_kinds(across)
    symbols = np.where(
        down == DEAD, 0, kinds[np.searchsorted(used, symbols).clip(max=len(used) - 1)]
    )
    merged = merge(down, symbols * machine.letters + np.arange(machine.letters), job)
    firsts = np.unique(kinds, return_index=True)[1]
    return Machine(merged.table, symbols[merged.representatives], across[:, firsts])


def to_machine(plane: Plane, job: Job) -> Machine:
    """The symbol s q + a stands for the symbol s of the shapes, and the letter a."""
    shapes, letters = _of_shapes(plane, job), len(plane.alphabet)
    along_rows, along_columns = (
        minimise(product(terms.rules(), letters, job), job) for terms in (plane.across, plane.down)
    )
    down, states, _ = intersect_with_states(shapes.down, along_columns, job)
    symbols = shapes.symbols[states] * letters + np.arange(letters)
    kinds, own = np.divmod(np.arange(shapes.across.shape[1] * letters), letters)
    across = intersect_with_states(shapes.across[:, kinds], along_rows[:, own], job)[0]
    return _tidied(Machine(down, symbols, across), job)


def is_mirrored(machine: Machine) -> bool:
    """Whether a row is free just when all its neighbours fit, and they fit either way round."""
    across = machine.across
    fits = across[across[0]] != DEAD
    is_local = ((across == DEAD) | (across == across[0])).all() and (across[0] != DEAD).all()
    return bool(is_local and (fits == fits.T).all())


def rolled(machine: Machine, job: Job) -> Machine:
    """For a cylinder, on which a row's last cell comes before its first.

    A state says where the row has led from each state. It may end if it has led one back to itself.
    """
    across = np.vstack([machine.across, np.full_like(machine.across[:1], DEAD)])
    states = range(len(machine.across))

    def step(targets: tuple[int, ...], symbol: int) -> tuple[int, ...] | None:
        moved = tuple(across[targets, symbol].tolist())
        return moved if max(moved) != DEAD else None

    weight = subset_weight(len(states), across.shape[1])
    table, maps = search(tuple(states), step, across.shape[1], lambda _: weight, job)
    ends = (np.array(maps) == states).any(axis=1)
    merged = merge(table, np.arange(table.shape[1]), job, ends)
    return machine._replace(across=merged.table, ends=ends[merged.representatives])
