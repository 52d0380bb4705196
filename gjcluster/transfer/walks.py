"""Exact counts of an automaton's walks, one step at a time."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

import numpy as np
from gmpy2 import mpz

from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.table import DEAD, advance
from gjcluster.base.estimates import limb_walk_work, walk_work
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.base.limits import Job
from gjcluster.transfer.products import split_matrix

_MANY_BITS = 4000  # past this, Python integers modulo a large number are quicker than exact limbs


def count_bits(table: Table, length: int) -> int:
    """Bits enough for the number of all words of that length, and one to spare."""
    return length * int(table.shape[1] - 1).bit_length() + 2


def require_work(work: int, job: Job) -> None:
    job.require("work", work, "this count needs about {} operations", "ask for shorter words")


def limb_value(limbs: Array, width: int) -> int:
    total = 0
    for limb in reversed(limbs.tolist()):
        total = (total << width) + limb
    return total


def carry(limbs: Array, width: int) -> None:
    """Leave each limb below 2^(width + 1). The last one has no carry."""
    carries = limbs >> width
    limbs &= (1 << width) - 1
    limbs.ravel()[1:] += carries.ravel()[:-1]


def _walk_in_limbs(table: Table, ends: Array, lengths: range, job: Job) -> Iterator[int]:
    """A state's count is a row of machine words, in base 2^width, whose carries are put off."""
    letter_bits = max(1, (table.shape[1] - 1).bit_length())
    steps_between_carries = max(1, 14 // letter_bits)
    width = 62 - steps_between_carries * letter_bits

    limbs = ends.astype(np.int64)[:, None]
    with split_matrix(table, np.int64, count_bits(table, lengths.stop) // 100 + 1) as matrix:
        for length in job.track(
            range(lengths.stop), "counting", cost=lambda n: 60 + n * letter_bits
        ):
            if length % steps_between_carries:
                limbs = matrix @ limbs
            elif length:
                if int(limbs[:, -1].max()) << letter_bits >> width:  # the last limb may carry
                    limbs = np.column_stack([limbs, np.zeros(len(limbs), np.int64)])
                limbs = matrix.times(limbs, partial(carry, width=width))
            if length >= lengths.start:
                yield limb_value(limbs[0], width)


def _walk_modulo(
    table: Table, ends: Array, lengths: range, modulus: int, job: Job
) -> Iterator[int]:
    fits = modulus * table.shape[1] < 2**63
    vector = np.append(ends, 0).astype(np.int64 if fits else object)
    for length in job.track(range(lengths.stop), "counting"):
        if length:
            vector = advance(table, vector)
            vector -= vector // modulus * modulus  # NumPy divides by a scalar much faster than %
        if length >= lengths.start:
            yield int(vector[0]) % modulus


def count_walks(
    table: Table, lengths: range, modulus: int | None, job: Job, ends: Array | None = None
) -> list[int]:
    """The number of walks from the start, for each length.

    `ends` says for each state whether a walk may end there; by default all may.
    """
    ends = np.ones(len(table), np.int64) if ends is None else ends
    if modulus is None:
        return list(_walk_in_limbs(table, ends, lengths, job))
    if modulus * table.shape[1] >= 2**63 and count_bits(table, lengths.stop) < _MANY_BITS:
        return [count % modulus for count in _walk_in_limbs(table, ends, lengths, job)]
    return list(_walk_modulo(table, ends, lengths, modulus, job))


def counting_work(table: Table, stop: int, modulus: int | None) -> int:
    """The estimate for `count_walks`."""
    if modulus is not None and modulus * table.shape[1] < 2**63:
        return limb_walk_work(table.size, stop, 0)
    if modulus is None or count_bits(table, stop) < _MANY_BITS:
        return limb_walk_work(table.size, stop, count_bits(table, stop // 2))
    return walk_work(table.size, stop, modulus.bit_length())


def count_by_score(
    words: Acceptor, scores: Array, stop: int, totals: Callable[[int], tuple[int, int]], job: Job
) -> Iterator[int]:
    """Like `count_walks`, for the walks whose edges' scores add up to within `totals(length)`.

    One integer for each state holds its counts for all totals, in fields of equal width.
    """
    scores = np.broadcast_to(scores, words.table.shape)
    words, firsts = words.merged(scores, job)
    table, scores = words.table, scores[firsts]
    most = min(totals(stop - 1)[1], int(scores.max()) * stop)
    width = count_bits(table, stop)
    require_work(walk_work(table.size, stop, width * (most + 1)), job)
    mask, field = (mpz(1) << width * (most + 1)) - 1, (mpz(1) << width) - 1
    layers = [
        (int(score), np.where(scores == score, table, DEAD))
        for score in np.unique(scores)
        if score <= most
    ]
    vector = np.array([*map(mpz, words.ones().tolist()), 0], object)
    for length in job.track(range(stop), "counting", cost=lambda n: 1 + min(n, most)):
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
