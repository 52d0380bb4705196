"""Exact counts of an automaton's walks, one step at a time."""

from collections.abc import Callable, Iterator
from itertools import count

import numpy as np
from gmpy2 import mpz

from gjcluster.automata.merging import merge
from gjcluster.automata.table import DEAD, advance
from gjcluster.costs import walk_work
from gjcluster.lazy import Array, Table
from gjcluster.limits import Job


def count_bits(table: Table, length: int) -> int:
    """Bits enough for the number of all words of that length, and one to spare."""
    return length * int(table.shape[1] - 1).bit_length() + 2


def require_work(work: int, job: Job) -> None:
    job.require("work", work, "this count needs about {} operations", "ask for shorter words")


def count_walks(
    table: Table, stop: int, modulus: int | None, job: Job, ends: Array | None = None
) -> Iterator[int]:
    """Yield the number of walks from the start with 0, 1, ..., stop - 1 steps.

    `ends` says for each state whether a walk may end there; by default all may.
    """
    vector: Array = np.append(np.ones(len(table), np.int64) if ends is None else ends, 0)
    for length in job.track(range(stop), "counting"):
        if vector.dtype != object and count_bits(table, length) > 63:
            vector = vector.astype(object)
        if length:
            vector = advance(table, vector)
        if modulus is not None and length % 64 == 0 and vector.dtype == object:
            vector %= modulus
        yield int(vector[0]) if modulus is None else int(vector[0]) % modulus


def count_by_score(
    table: Table, scores: Array, stop: int, totals: Callable[[int], tuple[int, int]], job: Job
) -> Iterator[int]:
    """Like `count_walks`, for the walks whose edges' scores add up to within `totals(length)`.

    One integer for each state holds its counts for all totals, in fields of equal width.
    """
    scores = np.broadcast_to(scores, table.shape)
    merged = merge(table, scores, job)
    table, scores = merged.table, scores[merged.representatives]
    most = min(totals(stop - 1)[1], int(scores.max()) * stop)
    width = count_bits(table, stop)
    require_work(walk_work(table.size, stop, width * (most + 1)), job)
    mask, field = (mpz(1) << width * (most + 1)) - 1, (mpz(1) << width) - 1
    layers = [
        (int(score), np.where(scores == score, table, DEAD))
        for score in np.unique(scores)
        if score <= most
    ]
    vector = np.array([mpz(1)] * len(table) + [0], object)
    for length in job.track(range(stop), "counting"):
        if length:
            total = np.zeros_like(vector)
            for score, layer in layers:
                total += advance(layer, vector) << score * width
            vector = total & mask
        low, high = (min(total, most + 1) for total in totals(length))
        wanted = (vector[0] & (mpz(1) << (high + 1) * width) - 1) >> low * width
        # Modulo 2^width - 1 the fields add up, and their sum is smaller than that.
        yield int(wanted % field)


def count_closed_walks(table: Table, stop: int, job: Job) -> list[int]:
    """Return the traces of the adjacency matrix's powers 0 .. stop - 1.

    One integer for each state holds a stretch of its row of the power, in fields.
    """
    states, width = len(table), count_bits(table, stop)
    require_work(walk_work(table.size, stop, width * states // 2), job)
    stretch = max(1, 2**26 // (width * states))  # keeps the vector in the processor's cache
    field = (mpz(1) << width) - 1
    traces = [0] * stop
    for first in job.track(range(0, states, stretch), "counting"):
        block = list(enumerate(range(first, min(first + stretch, states))))
        vector = np.zeros(states + 1, object)
        for place, state in block:
            vector[state] = mpz(1) << place * width
        for length in range(stop):
            diagonal = (vector[state] >> place * width & field for place, state in block)
            traces[length] += int(sum(diagonal))
            vector = advance(table, vector)
    return traces


def longest_walk(table: Table, job: Job) -> int:
    """The length of the longest walk from the start, in an automaton with no cycle."""
    reach: Array = np.append(np.ones(len(table), bool), False)
    for length in job.track(count(), "finding the longest word"):
        reach = advance(table, reach)
        if not reach[0]:
            return length
    raise AssertionError
