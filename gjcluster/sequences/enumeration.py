"""Short free words, found by putting the rules' direct tests to each. No automaton is needed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gjcluster.automata.table import DEAD, require_states
from gjcluster.automata.trie import require_word_length
from gjcluster.base import estimates
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.rules.direct_tests import StepTest, Test, WindowTest
from gjcluster.sequences.scanning import free_rows

_BATCH_LETTERS = 1 << 18


def testing_work(tests: Sequence[Test], words: int, length: int) -> int:
    """The estimate for so many words of one length."""
    reaches = [test.reach if isinstance(test, WindowTest) else None for test in tests]
    return estimates.direct_test_work(words, length, reaches)


class _Budget:
    """How many words are free shows only on the way, so the work is added up as it is done."""

    def __init__(self, job: Job) -> None:
        self.job, self._spent = job, 0

    def spend(self, work: int, still_to_come: int = 0) -> None:
        self._spent += work
        what = "testing each word needs about {} operations"
        self.job.require("work", self._spent + still_to_come, what)


def _batches(words: Array, length: int) -> Iterator[Array]:
    size = _BATCH_LETTERS // length + 1
    return (words[at : at + size] for at in range(0, max(len(words), 1), size))


class _Extensions(NamedTuple):
    words: Array  # a row of letters for each
    parents: Array  # for each, the row of the word without its last letter


def _free_extensions(
    words: Array, allowed: Array, tests: Sequence[Test], goal: int, budget: _Budget
) -> _Extensions:
    """`allowed` says which letters to try after each word, on the way to `goal` letters."""
    count, length = int(allowed.sum()), words.shape[1] + 1
    work = testing_work(tests, count, length)
    budget.spend(work, still_to_come=work * (goal - length))
    require_states(count, allowed.shape[1], budget.job)
    parents, letters = np.nonzero(allowed)
    longer = np.column_stack([words[parents], letters.astype(words.dtype)])
    is_free = np.concatenate([free_rows(tests, rows) for rows in _batches(longer, length)])
    return _Extensions(longer[is_free], parents[is_free])


def _empty_word(letters: int) -> Array:
    return np.empty((1, 0), np.min_scalar_type(letters - 1))


def word_tree(tests: Sequence[Test], letters: int, length: int, job: Job) -> Table:
    """An automaton with a state for each free word of up to `length` letters."""
    words, budget, layers, states = _empty_word(letters), _Budget(job), [], 1
    for _ in job.track(range(length), "testing each word"):
        require_states(states, letters, job)
        layer = np.full((len(words), letters), DEAD, np.int32)
        words, parents = _free_extensions(words, np.ones_like(layer, bool), tests, length, budget)
        layer[parents, words[:, -1]] = np.arange(states, states + len(words))
        layers.append(layer)
        states += len(words)
    return np.vstack([*layers, np.full((len(words), letters), DEAD, np.int32)])


def _survives_repetition(test: StepTest, word: list[int], budget: _Budget) -> bool:
    """Once a state comes again at the end of the word, nothing new can happen."""
    state, seen = test.start, set()
    while state not in seen:
        seen.add(state)
        budget.spend(estimates.repetition_work(len(word)))
        for letter in word:
            if (state := test.step(state, letter)) is None:
                return False
    return True


def _repeat_freely(test: Test, words: Array, budget: _Budget) -> Array:
    """For each word, whether its endless repetition passes the test."""
    if isinstance(test, StepTest):
        budget.spend(0, still_to_come=len(words) * estimates.repetition_work(words.shape[1]))
        return np.array([_survives_repetition(test, word.tolist(), budget) for word in words], bool)
    require_word_length(test.reach, budget.job)
    length = words.shape[1] + test.reach - 1  # so that a window begins at each letter
    budget.spend(testing_work([test], len(words), length))
    places = np.arange(length) % words.shape[1]
    return np.concatenate([free_rows([test], rows[:, places]) for rows in _batches(words, length)])


def cyclic_counts(
    tests: Sequence[Test], letters: int, lengths: set[int], job: Job
) -> dict[int, int]:
    """For each length, the number of words whose endless repetition is free.

    Only the least rotation of each is tested. Its prefixes are grown as Fredricksen, Kessler and
    Maiorana do: a letter repeats the one that is a period back, or is greater and ends a period.
    A prefix is a least rotation when its period divides its length, and has that many rotations.
    """
    words, periods, goal = _empty_word(letters), np.ones(1, np.int64), max(lengths)
    counts, budget = {0: 1}, _Budget(job)
    for length in job.track(range(1, goal + 1), "testing each word"):
        least = words[np.arange(len(words)), -periods] if length > 1 else np.zeros(1, np.int64)
        require_states(len(words), letters, job)
        allowed = np.arange(letters) >= least[:, None]
        words, parents = _free_extensions(words, allowed, tests, goal, budget)
        periods = np.where(words[:, -1] == least[parents], periods[parents], length)
        if length in lengths:
            kept = np.flatnonzero(length % periods == 0)
            for test in tests:
                kept = kept[_repeat_freely(test, words[kept], budget)]
            counts[length] = int(periods[kept].sum())
    return counts
