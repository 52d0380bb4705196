"""Automata that keep a count: of a run, of a gap, or of the ones in a sliding window."""

import numpy as np

from gjcluster.automata.table import DEAD, Array, Table, explore
from gjcluster.limits import Job

LONGEST_WINDOW = 62  # a window and its marker bit fill a machine word


def run_automaton(longest: int, letters: int) -> Table:
    """No more than `longest` equal letters in a row. State 1 + q(r-1) + a is a run a^r."""
    table = np.tile(np.arange(1, letters + 1, dtype=np.int32), (1 + longest * letters, 1))
    runs = np.arange(1, len(table))
    table[runs, (runs - 1) % letters] = np.where(runs + letters < len(table), runs + letters, DEAD)
    return table


def gap_automaton(least: int, most: int | None) -> Table:
    """Binary; at least `least` zeros between ones, and at most `most` zeros in a row."""
    if most is None:  # the state is the number of zeros still owed
        table = np.full((least + 1, 2), DEAD, np.int32)
        table[:, 0] = np.maximum(np.arange(-1, least), 0)
        table[0, 1] = least
        return table
    # The state is the number of zeros in a row: first before any 1, then after one.
    after = most + 1
    table = np.full((2 * after, 2), after, np.int32)
    table[:, 0] = np.arange(1, 2 * after + 1)
    table[[after - 1, -1], 0] = DEAD
    table[after : after + least, 1] = DEAD
    return table


def window_automaton(length: int, least: int, most: int, job: Job) -> Table:
    """Binary; every window of `length` bits has from `least` to `most` ones.

    A code is a marker bit followed by the last length - 1 bits, or by all of a shorter text.
    Texts that no next window can save share one code for each length.
    """
    full = 1 << (length - 1)

    def step(codes: Array) -> Array:
        marker = np.int64(1) << (np.frexp(codes.astype(np.float64))[1] - 1)
        marker = np.where(marker > codes, marker >> 1, marker)  # the float may have rounded up
        complete = marker == full
        next_marker = np.minimum(marker << 1, full)
        ones_before = np.bitwise_count(codes).astype(np.int8) - 1
        rows = np.empty((len(codes), 2), np.int64)
        for bit in (0, 1):
            moved = (codes << 1 | bit) & (next_marker - 1)
            ones = np.bitwise_count(moved).astype(np.int8)
            zeros = np.bitwise_count(next_marker - 1).astype(np.int8) - ones
            moved = np.where(ones > most, next_marker - 1, moved)
            moved = np.where(zeros > length - least, 0, moved)
            outside = (ones_before + bit < least) | (ones_before + bit > most)
            rows[:, bit] = np.where(complete & outside, DEAD, moved | next_marker)
        return rows

    return explore(np.ones(1, np.int64), step, 1, job)
