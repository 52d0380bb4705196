"""Automata whose states are integer codes, found many at a time."""

from collections.abc import Callable
from itertools import count

from gjcluster.automata.table import CHUNK, DEAD, MACHINE_BITS, TOO_MANY_STATES, sorted_distinct
from gjcluster.base.estimates import state_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job

# Maps codes to a row of codes each, with DEAD for none.
Step = Callable[[Array], Array]

_MOST_FLAGS = 1 << 28  # up to this many possible codes, each has a flag of its own


def _require_room(states: int, weight: int, span: int, job: Job) -> None:
    what = "the automaton counts as {} states or more"
    job.require("states", states * weight, what, TOO_MANY_STATES, at_most=span * weight)


def _by_sorting(start: Array, step: Step, span: int, weight: int, job: Job) -> Array:
    seen = frontier = start
    for _ in job.track(count(), "building the automaton"):
        found = [np.empty(0, start.dtype)]
        for at in range(0, len(frontier), CHUNK):
            codes = step(frontier[at : at + CHUNK]).T
            codes = sorted_distinct(codes[codes != DEAD], nearly_sorted=True)
            found.append(codes[seen.take(np.searchsorted(seen, codes), mode="clip") != codes])
        frontier = sorted_distinct(np.concatenate(found), nearly_sorted=True)
        if not len(frontier):
            break
        _require_room(len(seen) + len(frontier), weight, span, job)
        seen = np.concatenate([seen, frontier])
        seen.sort(kind="stable")  # merges the two sorted runs
    return seen


def _by_flags(step: Step, span: int, weight: int, job: Job) -> Array:
    flags = np.zeros(span // 64 * 64 + 64, bool)
    flags[0] = flags[DEAD] = True
    frontier, total = np.zeros(1, np.int64), 1
    for _ in job.track(count(), "building the automaton"):
        found = []
        for at in range(0, len(frontier), CHUNK):
            codes = step(frontier[at : at + CHUNK]).ravel()
            found.append(sorted_distinct(codes[~flags.take(codes)]))
            flags[found[-1]] = True
            total += len(found[-1])
            _require_room(total, weight, span, job)
        if not len(frontier := np.concatenate(found)):
            break
    flags[DEAD] = False
    return flags


def _ranker(flags: Array) -> Step:
    """A function that gives, for each code, the number of flags that are set before its own."""
    words = np.packbits(flags, bitorder="little").view("<u8")
    before = np.cumsum(np.bitwise_count(words), dtype=np.int32) - np.bitwise_count(words)
    masks = (np.uint64(1) << np.arange(64, dtype=np.uint64)) - np.uint64(1)

    def rank(codes: Array) -> Array:
        word = codes >> 6
        ranks: Array = before.take(word) + np.bitwise_count(
            words.take(word) & masks.take(codes & 63)
        )
        return ranks

    return rank


def explore_with_codes(step: Step, span: int, weight: int, job: Job) -> tuple[Table, Array]:
    """`explore`, and the code of each state."""
    if span <= _MOST_FLAGS:
        flags = _by_flags(step, span, weight, job)
        seen, rank = np.flatnonzero(flags), _ranker(flags)
        del flags
    else:
        start = np.zeros(1, np.int64 if span <= 1 << MACHINE_BITS else object)
        seen = _by_sorting(start, step, span, weight, job)

        def rank(codes: Array) -> Array:
            return np.searchsorted(seen, codes.T).T  # by column the codes are nearly sorted

    table = np.empty((len(seen), step(seen[:1]).shape[1]), np.int32)
    for at in job.track(range(0, len(seen), CHUNK), "numbering the states"):
        codes = step(seen[at : at + CHUNK])
        table[at : at + CHUNK] = np.where(codes == DEAD, DEAD, rank(codes))
    return table, seen


def explore(step: Step, span: int, weight: int, job: Job) -> Table:
    """The automaton of the codes that `step` reaches from 0. All are below `span`.

    Each state counts `weight` times toward the limit.
    """
    return explore_with_codes(step, span, weight, job)[0]


def _product(first: Table, second: Table, job: Job) -> tuple[Table, Array]:
    size = len(second)

    def step(codes: Array) -> Array:
        states, others = np.divmod(codes, size)
        left, right = first.take(states, axis=0), second.take(others, axis=0)
        return np.where((left | right) < 0, DEAD, left * np.int64(size) + right)

    return explore_with_codes(step, len(first) * size, state_weight(first.shape[1]), job)


def intersect(first: Table, second: Table, job: Job) -> Table:
    """The automaton of the words that both accept."""
    smaller, larger = sorted([first, second], key=len)
    return _product(larger, smaller, job)[0]


def intersect_with_states(first: Table, second: Table, job: Job) -> tuple[Table, Array, Array]:
    """The same, and for each of its states that of `first` and that of `second`."""
    table, codes = _product(first, second, job)
    return table, codes // len(second), codes % len(second)


def unite(first: Table, second: Table, job: Job) -> Table:
    """The automaton of the words that either accepts. Each gets a last state for having died."""
    left, right = (
        np.vstack([np.where(table == DEAD, len(table), table), np.full_like(table[:1], len(table))])
        for table in (first, second)
    )
    span = len(left) * len(right)

    def step(codes: Array) -> Array:
        states, others = np.divmod(codes, len(right))
        targets = left[states] * np.int64(len(right)) + right[others]
        return np.where(targets == span - 1, DEAD, targets)

    return explore(step, span, state_weight(first.shape[1]), job)
