"""The automaton that bounds the ones in a sliding window."""

from gjcluster.automata.table import DEAD, explore
from gjcluster.lazy import Array, Table, np
from gjcluster.limits import Job

LONGEST_WINDOW = 62  # a window and its marker bit fill a machine word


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
