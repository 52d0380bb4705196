"""Automata for patterns whose places each allow a set of letters, without expanding them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gjcluster.automata.table import DEAD, explore
from gjcluster.costs import pattern_state_weight
from gjcluster.lazy import Array, Table, np
from gjcluster.limits import Job

# For each place, the coded letters that match there.
Pattern = tuple[str, ...]

_MACHINE_BITS = 62


class ShiftMasks(NamedTuple):
    """For shift-and matching, where a state has a bit for each prefix that the text ends in."""

    firsts: int
    lasts: int
    matches: list[int]  # for each letter, the places that allow it


def shift_masks(patterns: Sequence[Pattern], letters: int) -> ShiftMasks:
    firsts = lasts = width = 0
    matches = [0] * letters
    for pattern in patterns:
        firsts |= 1 << width
        for allowed in pattern:
            for letter in allowed:
                matches[ord(letter)] |= 1 << width
            width += 1
        lasts |= 1 << (width - 1)
    return ShiftMasks(firsts, lasts, matches)


def _avoiding(patterns: Sequence[Pattern], letters: int, job: Job) -> Table:
    firsts, lasts, matches = shift_masks(patterns, letters)
    width = lasts.bit_length()
    fits = width <= _MACHINE_BITS
    dtype = np.int64 if fits else object
    masks = np.array(matches, dtype)

    def step(codes: Array) -> Array:
        moved = (codes << 1 | firsts)[:, None] & masks
        return np.where(moved & lasts != 0, DEAD, moved)

    weight = pattern_state_weight(letters, width, fits)
    return explore(np.zeros(1, dtype), step, weight, job)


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
