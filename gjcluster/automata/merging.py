"""Merging states that have the same future."""

from typing import NamedTuple

from gjcluster.automata.table import CHUNK, DEAD, TOO_MANY_STATES, sorted_distinct
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job

_ODD = 0x9E3779B97F4A7C15

# A word of n letters takes n rounds to settle. Past both of these, merging is given up.
_LEAST_ROUNDS, _MOST_WORK = 300, 10**9


class Merged(NamedTuple):
    table: Table
    representatives: Array  # for each merged state, its first member
    classes: Array  # for each state, the merged one
    is_complete: bool = True


def _scramble(values: Array) -> Array:
    values ^= values >> np.uint64(32)
    values *= _ODD
    values ^= values >> np.uint64(29)
    return values


def _recolour(table: Table, weights: Array | None, colours: Array, salt: int) -> Array:
    """Hash each state's colour with the multiset of its edges' labels and target colours."""
    fresh = np.zeros_like(colours)
    for at in range(0, len(table), CHUNK // 4):
        rows = slice(at, min(at + CHUNK // 4, len(table)))
        total = colours[rows] * _ODD + np.uint64(salt)
        for letter in range(table.shape[1]):
            reached = colours.take(table[rows, letter])
            total += reached if weights is None else reached * weights[rows, letter]
        fresh[rows] = _scramble(total)
    return fresh


def _sorting_order(colours: Array) -> Array:
    """`argsort`, several times faster: sort with the index in the low bits, then tidy up."""
    low = np.uint64((1 << len(colours).bit_length()) - 1)
    keys = colours & ~low | np.arange(len(colours), dtype=np.uint64)
    keys.sort()
    order = (keys & low).astype(np.int64)
    return order[np.argsort(colours[order], kind="stable")]


def _looks_settled(previous: Array, colours: Array) -> bool:
    """Whether the last round split no class; of very many classes, a 64th are looked at."""
    states = previous & np.uint64(63 if len(colours) > CHUNK else 0) == 0
    return len(sorted_distinct(colours[states])) == len(sorted_distinct(previous[states]))


def _quotient(table: Table, labels: Array | None, colours: Array) -> Merged | None:
    """Merge the states of each colour, if an exact comparison shows that they behave alike."""
    order = _sorting_order(colours)
    ranked = colours[order]
    starts = np.flatnonzero(np.concatenate([[True], ranked[1:] != ranked[:-1]]))
    firsts = np.minimum.reduceat(order, starts)
    # Numbering classes by their first state keeps the start at 0 and neighbours close in memory.
    is_first = np.zeros(len(table), bool)
    is_first[firsts] = True
    numbers = (np.cumsum(is_first, dtype=np.int32) - 1)[firsts]
    classes = np.full(len(table) + 1, DEAD, np.int32)
    classes[order] = np.repeat(numbers, np.diff(starts, append=len(table)))
    representatives = np.flatnonzero(is_first)

    def signatures(states: Array | slice) -> Array:
        edges = classes[table[states]]
        if labels is not None:
            edges = np.where(edges == DEAD, DEAD, labels[states] * np.int64(len(table)) + edges)
        return np.sort(edges, axis=1)

    expected = signatures(representatives)
    for at in range(0, len(table), CHUNK):
        rows = slice(at, min(at + CHUNK, len(table)))
        if not np.array_equal(signatures(rows), expected[classes[rows]]):
            return None
    return Merged(classes[table[representatives]], representatives, classes[:-1])


def merge(table: Table, labels: Array | None, job: Job, ends: Array | None = None) -> Merged:
    """Merge states until merged states have equal multisets of (edge label, target) pairs.

    If `ends` marks the states that accept, merged states agree in that too.
    Colour refinement on hashes finds the classes, and an exact comparison accepts them.
    """
    weights = None
    if labels is not None:
        odd = _scramble((labels.astype(np.uint64) + np.uint64(1)) * _ODD) | np.uint64(1)
        weights, labels = np.broadcast_to(odd, table.shape), np.broadcast_to(labels, table.shape)
    colours = np.full(len(table) + 1, _ODD, np.uint64)
    colours[-1] = 0
    if ends is not None:
        colours[:-1][ends] = _ODD >> 1
    # Counting colours costs a sort, so it is done at ever longer intervals.
    checkpoint = len(table).bit_length() + 2
    rounds = range(1, max(_LEAST_ROUNDS, _MOST_WORK // table.size))
    for round_number in job.track(iter(rounds), "merging states"):
        previous, colours = colours, _recolour(table, weights, colours, round_number)
        if round_number < checkpoint:
            continue
        checkpoint += checkpoint // 8 + 1
        merged = (
            _quotient(table, labels, colours[:-1]) if _looks_settled(previous, colours) else None
        )
        if merged and (
            ends is None or (ends[merged.representatives][merged.classes] == ends).all()
        ):
            return merged
    return Merged(table, np.arange(len(table)), np.arange(len(table)), is_complete=False)


def minimal(table: Table, job: Job) -> Table:
    """The least automaton of the same words, or a refusal where merging would be given up."""
    merged = merge(table, np.arange(table.shape[1]), job)
    if not merged.is_complete:
        raise LimitError(
            f"an automaton of {len(table):,} states is too large and too deep to minimise; "
            f"{TOO_MANY_STATES}"
        )
    return merged.table


def minimise(table: Table, job: Job) -> Table:
    """An automaton of the same words, with equivalent states merged."""
    return merge(table, np.arange(table.shape[1]), job).table


def lump(table: Table, job: Job) -> Table:
    """An automaton with as many words of each length. Its columns no longer mean letters."""
    return merge(table, None, job).table
