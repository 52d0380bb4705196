"""Automata for patterns whose places each allow a set of letters, without expanding them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gjcluster.automata.exploring import explore
from gjcluster.automata.table import DEAD, MACHINE_BITS
from gjcluster.base.estimates import pattern_state_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job

# For each place, the coded letters that match there.
Pattern = tuple[str, ...]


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
    fits = width <= MACHINE_BITS
    dtype = np.int64 if fits else object
    masks = np.array(matches, dtype)

    def step(codes: Array) -> Array:
        moved = (codes << 1 | firsts)[:, None] & masks
        return np.where(moved & lasts != 0, DEAD, moved)

    weight = pattern_state_weight(letters, width, fits)
    return explore(step, 1 << width, weight, job)


def pattern_automata(patterns: Sequence[Pattern], letters: int, job: Job) -> Iterator[Table]:
    """Yield automata that together forbid the patterns, a machine word's worth in each."""
    group: list[Pattern] = []
    for pattern in sorted(patterns, key=lambda pattern: (len(pattern), pattern)):
        if group and sum(map(len, group)) + len(pattern) > MACHINE_BITS:
            yield _avoiding(group, letters, job)
            group = []
        group.append(pattern)
    if group:
        yield _avoiding(group, letters, job)


def near_automaton(pattern: Pattern, mismatches: int, letters: int, job: Job) -> Table:
    """Forbid the words that miss the pattern in at most that many places.

    A state has a field for each prefix of the pattern. It holds 1 more than the mismatches that the
    end of the text has to spare against that prefix, or 0 if it has too many.
    """
    field = (mismatches + 1).bit_length()
    width = field * len(pattern)
    fits = width <= MACHINE_BITS
    units = [1 << field * place for place in range(len(pattern))]
    misses = [
        sum(
            unit for unit, allowed in zip(units, pattern, strict=True) if chr(letter) not in allowed
        )
        for letter in range(letters)
    ]
    penalties = np.array(misses, np.int64 if fits else object)

    def step(codes: Array) -> Array:
        moved = is_alive = codes << field | mismatches + 1
        for shift in range(1, field):
            is_alive = is_alive | moved >> shift
        rows = moved[:, None] - (is_alive[:, None] & penalties)
        return np.where(rows >= units[-1], DEAD, rows)

    weight = pattern_state_weight(letters, width, fits)
    return explore(step, 1 << width, weight, job)
