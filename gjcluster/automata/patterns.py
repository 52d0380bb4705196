"""Automata for patterns whose places each allow a set of letters, without expanding them."""

from collections.abc import Iterator, Sequence

import numpy as np

from gjcluster.automata.table import DEAD, Array, Table, explore, state_cost
from gjcluster.limits import Job

# For each place, the coded letters that match there.
Pattern = tuple[str, ...]

_MACHINE_BITS = 62


def _avoiding(patterns: Sequence[Pattern], letters: int, job: Job) -> Table:
    """Shift-and matching: a state has a bit for each pattern prefix that the text ends in."""
    firsts = lasts = width = 0
    matches = [0] * letters
    for pattern in patterns:
        firsts |= 1 << width
        for allowed in pattern:
            for letter in allowed:
                matches[ord(letter)] |= 1 << width
            width += 1
        lasts |= 1 << (width - 1)
    fits = width <= _MACHINE_BITS
    dtype = np.int64 if fits else object
    masks = np.array(matches, dtype)

    def step(codes: Array) -> Array:
        moved = (codes << 1 | firsts)[:, None] & masks
        return np.where(moved & lasts != 0, DEAD, moved)

    # A gap can double the states with each letter, and nothing foretells it, so the limit is
    # met early. Python integers take far more time and memory than machine words.
    cost = state_cost(letters) * (4 if fits else 40 + width // 16)
    return explore(np.zeros(1, dtype), step, cost, job)


def pattern_automata(patterns: Sequence[Pattern], letters: int, job: Job) -> Iterator[Table]:
    """Yield automata that together forbid the patterns, a machine word's worth in each."""
    group: list[Pattern] = []
    for pattern in sorted(patterns, key=lambda pattern: (len(pattern), pattern)):
        if group and sum(map(len, group)) + len(pattern) > _MACHINE_BITS:
            yield _avoiding(group, letters, job)
            group = []
        group.append(pattern)
    if group:
        yield _avoiding(group, letters, job)
