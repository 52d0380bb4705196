"""The reduced forbidden set of an automaton's language, where there is a finite one.

A word a u b is in it when a u and u b are free and a u b is not. So a u and u are read side by
side, until the longer one dies alone.
"""

from collections.abc import Iterator

from gjcluster.automata.components import strong_components
from gjcluster.automata.exploring import explore
from gjcluster.automata.table import DEAD, adjacency, advance, restrict
from gjcluster.base.estimates import state_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job


class _DependsOnPlace(Exception):
    """A free word has a suffix that is not free, so no set of substrings gives the language."""


def _pairs(table: Table, job: Job) -> Table:
    """The code 1 + n p + q has the states p after a u and q after u. The last code is the end."""
    size = len(table)
    end = 1 + size * size

    def step(codes: Array) -> Array:
        pairs = np.clip(codes - 1, 0, end - 2)
        longer, shorter = table[pairs // size].astype(np.int64), table[pairs % size]
        longer[codes == 0], shorter[codes == 0] = table[0], 0
        longer[codes == end] = shorter[codes == end] = DEAD
        if ((shorter == DEAD) & (longer != DEAD)).any():
            raise _DependsOnPlace
        targets = np.where(longer == DEAD, end, 1 + longer * size + shorter)
        return np.where(longer == shorter, DEAD, targets)

    return explore(step, end + 1, state_weight(table.shape[1]), job)


def reduced_set(table: Table, job: Job) -> Table | None:
    """An automaton whose walks to its last state spell the set, or None if that is infinite.

    `table` must be minimal.
    """
    from scipy.sparse.csgraph import breadth_first_order

    if (table != DEAD).all():
        return np.full((2, table.shape[1]), DEAD, np.int32)
    # With a finite set, a long run of one letter hides what came before it. So no letter can loop
    # at two states, which is far quicker to see than a cycle of pairs.
    if ((table == np.arange(len(table))[:, None]).sum(axis=0) > 1).any():
        return None
    try:
        pairs = _pairs(table, job)
    except _DependsOnPlace:
        return None
    backward = adjacency(pairs, np.float64).T
    useful = breadth_first_order(backward, len(pairs) - 1, return_predecessors=False)
    spelling = restrict(pairs, np.sort(useful))
    return None if len(strong_components(spelling).table) else spelling


def spelled_size(spelling: Table) -> tuple[int, int]:
    """The number of those words and of their letters; past 2^53, roughly."""
    ways: Array = np.zeros(len(spelling) + 1)
    ways[-2] = 1
    words = letters = length = 0
    while ways.any():
        ways, length = np.minimum(advance(spelling, ways), float(ASTRONOMICAL)), length + 1
        words, letters = words + int(ways[0]), letters + length * int(ways[0])
    return words, letters


def spelled_words(spelling: Table) -> Iterator[str]:
    """By length, and then alphabetically."""
    rows, beginnings = spelling.tolist(), [("", 0)]
    while beginnings:
        beginnings = [
            (word + chr(letter), target)
            for word, state in beginnings
            for letter, target in enumerate(rows[state])
            if target != DEAD
        ]
        yield from (word for word, state in beginnings if state == len(rows) - 1)
