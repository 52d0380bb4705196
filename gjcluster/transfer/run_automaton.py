"""An automaton with signed edges, of one size for all bounds on the runs.

A state is one of the fixed terms' automaton, with the last letter. Wherever a run of the letter a
starts, one more edge reads k + 1 of them at once, with the sign minus. So a run of more than k is
read in two ways, which cancel. That edge ends where a^(k + 1) leads. Once more a's change the
state no further, this is the same for every k, and k is left only in the edge's weight.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import symengine

from gjcluster.automata.table import DEAD, require_states, sorted_distinct
from gjcluster.base import estimates
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.clusters.equations import Expression
from gjcluster.transfer.run_bounds import Bound, Needs, RunBounds
from gjcluster.transfer.weighted import WeightedAutomaton, weigh

# In the place of a last letter: none that matters, and the zeros that end a word.
_ANY, _TAIL = -1, -2

Edge = tuple[int, int, Expression]  # its end, the last letter there, and its weight without x


class Letters(NamedTuple):
    """The automaton of the fixed terms, and what its columns stand for."""

    table: Table
    weights: Sequence[Expression]
    counts: Sequence[Expression]  # of the letters that share each column; 1 for the zero
    zero: int


class Run(NamedTuple):
    """The weight (weight x)^(bound + extra), for which a symbol stands in."""

    weight: Expression
    bound: Bound
    extra: int = 0

    @property
    def symbol(self) -> Expression:
        return symengine.Symbol(f"({self.weight} x)^({self.bound} + {self.extra})")


def _repeated(step: Array, times: int) -> tuple[list[int], list[int]]:
    """Where so many steps lead from each state, and how many of them change the state."""
    moves = (step != np.append(np.arange(len(step) - 1), DEAD)).astype(np.int64)
    ends, total = np.arange(len(step)), np.zeros(len(step), np.int64)
    while times:
        if times & 1:
            ends, total = step[ends], total + moves[ends]
        step, moves, times = step[step], moves + moves[step], times >> 1
    return ends.tolist(), total.tolist()


class _Edges:
    def __init__(self, letters: Letters, bounds: RunBounds, needs: Needs) -> None:
        self.letters, self.bounds, self.needs = letters, bounds, needs
        self.runs: set[Run] = set()
        steps = np.vstack([letters.table, np.full(letters.table.shape[1], DEAD)]).T
        self._repeated = cache(lambda letter, times: _repeated(steps[letter], times))

    def jump(self, state: int, letter: int, bound: Bound, extra: int = 0) -> tuple[int, Expression]:
        """The end and the weight of bound + extra copies of a letter."""
        states, run = len(self.letters.table), Run(self.letters.weights[letter], bound, extra)
        ends, moves = self._repeated(
            letter, states + 1 if isinstance(bound, str) else bound + extra
        )
        if isinstance(bound, str) and moves[state] > states:
            raise InputError(
                f"another term counts the letters of a run modulo some number, so no one formula "
                f"holds for every large {bound}; give {bound} a value"
            )
        self.needs.add(bound, moves[state] - extra)
        if run.weight == 0 and bound != 0:  # systems disagree on 0^0
            self.needs.add(bound, 1 - extra)
            return DEAD, run.weight
        self.runs.add(run)
        return ends[state], run.symbol

    def with_gap(self, state: int, weight: Expression) -> Iterator[Edge]:
        """A letter other than zero has led to `state`. These edges also read the zeros after it."""
        zero = self.letters.zero
        end, gap = self.jump(state, zero, self.bounds.gap)
        yield end, zero, weight * gap
        # Fewer zeros may only end the word. Those are any number of them, less the longer runs.
        yield state, _TAIL, weight
        yield end, _TAIL, -weight * gap
        if (longest := self.bounds.longest[zero]) is not None:
            end, too_many = self.jump(state, zero, longest, 1)
            yield end, zero, -weight * too_many

    def leaving(self, state: int, last: int) -> Iterator[Edge]:
        table, weights, counts, zero = self.letters
        if last == _TAIL:
            yield int(table[state, zero]), _TAIL, weights[zero]
            return
        for letter, target in enumerate(table[state].tolist()):
            weight, count, longest = weights[letter], counts[letter], self.bounds.longest[letter]
            if target == DEAD or longest == 0 or weight == 0:
                continue
            if self.bounds.gap != 0 and letter != zero:
                if longest is not None:  # it is obeyed only because the letter stands alone
                    self.needs.add(longest, 1)
                    self.needs.add(self.bounds.gap, 1)
                yield from self.with_gap(target, count * weight)
                continue
            yield target, _ANY if longest is None else letter, count * weight
            starting = count - int(letter == last)  # the letters that begin a new run here
            if longest is not None and starting != 0:
                end, too_many = self.jump(target, letter, longest)
                yield end, letter, -starting * weight * too_many


def _require_size(table: Table, job: Job) -> None:
    states = 1 + len(table) + sum(len(sorted_distinct(column)) for column in table.T)
    require_states(estimates.signed_automaton_weight(states), table.shape[1], job)


def run_automaton(
    letters: Letters, bounds: RunBounds, needs: Needs, job: Job
) -> tuple[WeightedAutomaton, set[Run]]:
    """Also return the runs whose symbols are in its weights, and add to `needs`."""
    _require_size(letters.table, job)
    edges, order = _Edges(letters, bounds, needs), [(0, _ANY)]
    numbers, labels = {order[0]: 0}, {symengine.Integer(1): 0}
    rows: list[list[tuple[int, int]]] = []
    for source in order:
        rows.append([])
        for state, last, weight in edges.leaving(*source):
            if state != DEAD and weight != 0:
                if (number := numbers.setdefault((state, last), len(order))) == len(order):
                    order.append((state, last))
                rows[-1].append((number, labels.setdefault(weight, len(labels))))
    width = max(1, *map(len, rows))
    padded = np.array([row + [(DEAD, 0)] * (width - len(row)) for row in rows], np.int32)
    return weigh(padded[..., 0], padded[..., 1], list(labels), job), edges.runs
