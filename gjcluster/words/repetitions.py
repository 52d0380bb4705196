"""Rules whose words are fixed by a short seed: palindromes, periodic words and powers.

Their automata are tries. Each letter is computed from the seed as the trie grows, so no word
is stored.
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from gjcluster.automata.table import DEAD, Array, Table, free_automaton
from gjcluster.automata.trie import Spelling, build_trie, write_out
from gjcluster.limits import ASTRONOMICAL, Job, capped_power
from gjcluster.words.rules import Rule, require_states


def _spelled_rule(count: int, total: int, letters: int, spelling: Callable[[], Spelling]) -> Rule:
    def automata(job: Job) -> list[Table]:
        require_states(total // 2, letters, job)  # the words share at most about their first half
        return [build_trie(spelling(), letters, job).avoiding()]

    return Rule(count, total, lambda: write_out(spelling()), automata)


def palindrome_rule(length: int, mirror: list[int]) -> Rule:
    """The words that equal their reverse, once each letter a of it is replaced by mirror[a]."""
    letters, half = len(mirror), (length + 1) // 2
    image = np.array(mirror)
    centre_exists = length % 2 == 0 or mirror[0] == 0
    count = capped_power(letters, half) if centre_exists else 0

    def letter(seeds: Array, place: int) -> Array:
        digit: Array = seeds // letters ** (half - 1 - min(place, length - 1 - place)) % letters
        return digit if place < half else image[digit]

    return _spelled_rule(
        count, count * length, letters, lambda: Spelling(np.full(count, length), letter)
    )


def periodic_rule(length: int, below: int, letters: int) -> Rule:
    """The words of that length with a period under `below`."""
    longest = min(below - 1, length)
    # A shorter period has a multiple among these. One letter spells one word in any case.
    first = longest if letters == 1 or longest == length else longest // 2 + 1
    periods = range(max(first, 1), longest + 1)
    count = ASTRONOMICAL
    if capped_power(letters, longest) < ASTRONOMICAL:
        count = sum(letters**period for period in periods)

    def spelling() -> Spelling:
        sizes = np.array([letters**period for period in periods], np.int64)
        period_of = np.repeat(np.array(periods, np.int64), sizes)
        seeds = np.arange(count) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        return Spelling(
            np.full(count, length),
            lambda words, place: seeds[words] // letters ** (place % period_of[words]) % letters,
        )

    return _spelled_rule(count, count * length, letters, spelling)


def _powers_of(roots: list[Array], lengths: list[int]) -> Spelling:
    """Spell each root repeated up to its group's length. A group is a matrix with a root a row."""
    sizes = [len(group) for group in roots]
    periods = np.repeat(np.array([group.shape[1] for group in roots], np.int64), sizes)
    starts = np.cumsum(periods) - periods
    flat = np.concatenate([np.empty(0, np.uint8), *(group.ravel() for group in roots)])
    return Spelling(
        np.repeat(np.array(lengths, np.int64), sizes),
        lambda words, place: flat[starts[words] + place % periods[words]],
    )


def _survivors(table: Table, roots: Array, states: Array, places: range) -> tuple[Array, Array]:
    """Read those places of each root's repetition; return the living rows and their states."""
    rows = np.arange(len(roots))
    for place in places:
        states = table[states, roots[rows, place % roots.shape[1]]]
        rows, states = rows[states != DEAD], states[states != DEAD]
        if not len(rows):
            break
    return rows, states


def power_rule(exponent: Fraction, strict: bool, longest: int, letters: int, job: Job) -> Rule:
    """The minimal repetitions with period at most `longest`.

    Repetitions get longer with their period, so one is minimal when the automaton of those with
    shorter periods accepts it. Its root is then free too, which keeps the candidates few.
    """
    groups: list[Array] = []
    lengths: list[int] = []
    table, total, examined = free_automaton(letters), 0, 0
    column = np.arange(letters, dtype=np.min_scalar_type(letters))
    roots = np.empty((1, 0), column.dtype)
    for period in job.track(range(1, longest + 1), "finding repetitions"):
        length = math.floor(exponent * period) + 1 if strict else math.ceil(exponent * period)
        candidates, shorter = len(roots) * letters, "lower the longest period"
        job.require("words", candidates, "the repetitions have at least {} candidates", shorter)
        examined += len(roots) * length
        # Where the roots are few, each period is cheap but there may be very many periods.
        size = max(total + len(roots) * length, examined // 4)
        job.require("letters", size, "the candidate repetitions count as {} letters", shorter)
        roots = np.column_stack([np.repeat(roots, letters, axis=0), np.tile(column, len(roots))])
        free, states = _survivors(table, roots, np.zeros(len(roots), np.int32), range(period))
        roots = roots[free]
        if not len(roots):
            break
        job.require("degree", length, "a repetition has {} letters", "lower the exponent or period")
        minimal, _ = _survivors(table, roots, states, range(period, length))
        if len(minimal):
            groups.append(roots[minimal])
            lengths.append(length)
            total += len(minimal) * length
            table = build_trie(_powers_of(groups, lengths), letters, job).avoiding()
    count = sum(map(len, groups))
    return Rule(count, total, lambda: write_out(_powers_of(groups, lengths)), lambda _: [table])
