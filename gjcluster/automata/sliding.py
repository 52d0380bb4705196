"""The automaton in which every window has a bounded sum: over two letters, its number of ones.

A state is the longest end of the text that could still begin a bad window: one whose sum can still
come out too low or too high. The end of such a string is one too, so they form a trie, which is
built a depth at a time. That is the minimal automaton or very nearly, and takes no search.
"""

import math
from collections import Counter
from typing import NamedTuple

from gjcluster.automata.table import DEAD, TOO_MANY_STATES, free_automaton, require_states
from gjcluster.automata.trie import require_word_length
from gjcluster.base.estimates import state_weight
from gjcluster.base.lazy_imports import Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job


def _strings(fewer_than: int, at_most: int) -> int:
    """The strings with fewer than so many of one letter, and at most so many of the other."""
    smaller = min(fewer_than, at_most + 1)
    return math.comb(fewer_than + at_most + 1, smaller) - 1 if smaller < 1000 else ASTRONOMICAL


def _trie_states(length: int, least: int, most: int) -> int:
    lacking = _strings(least, length - least) + _strings(length - most, most)
    if lacking >= ASTRONOMICAL:
        return ASTRONOMICAL
    lacking_both = _strings(least, length - most - 1)
    return max(1, lacking - lacking_both)


def window_states(length: int, least: int, most: int) -> int:
    return min(_trie_states(length, least, most) + length, ASTRONOMICAL)


class WindowAutomaton(NamedTuple):
    table: Table
    layers: list[range]  # the trie's states of each depth, in alphabetical order


def _sliding(
    length: int, least: int, most: int, letters: int, size: int, job: Job
) -> WindowAutomaton:
    """The texts whose first window is sure to be bad can be read only to its end.

    They come after the trie's `size` states, with one state for each length.
    """
    top = letters - 1
    # A letter's lack is what its value leaves to the top. Over two letters that counts the zeros.
    least_lack, most_lack = length * top - most, length * top - least
    first_doomed = min(most, most_lack) // top + 1  # the length of the shortest such text
    table = np.zeros((size + max(length - first_doomed, 0), letters), np.int32)
    table[size:] = np.arange(size + 1, len(table) + 1)[:, None]
    table[size:][-1:] = DEAD
    layers, weights = [range(1)], np.zeros(1, np.min_scalar_type(length * top))
    for depth in job.track(range(1, length + 1), "building the automaton"):
        # These rows start as copies of their fallbacks' rows, which is where a child falls back.
        edges = table[layers[-1].start : layers[-1].stop].reshape(-1)
        sums = np.repeat(weights, letters)
        for value in range(1, letters):
            sums[value::letters] += value
        is_doomed = (sums > most) | (sums < depth * top - most_lack)
        edges[is_doomed] = size + depth - first_doomed if depth < length else DEAD
        children = np.flatnonzero(((sums < least) | (sums > depth * top - least_lack)) & ~is_doomed)
        if not len(children):
            break
        first, stop = layers[-1].stop, layers[-1].stop + len(children)
        fallbacks = edges[children]
        edges[children] = np.arange(first, stop, dtype=np.int32)
        table[first:stop] = table.take(fallbacks, axis=0)
        layers.append(range(first, stop))
        weights = sums[children]
    return WindowAutomaton(table, layers)


def window_automaton(length: int, least: int, most: int, job: Job) -> WindowAutomaton:
    """Over two letters."""
    return _sliding(length, least, most, 2, _trie_states(length, least, most), job)


def _sum_trie_states(length: int, least: int, most: int, letters: int, job: Job) -> int:
    """Count each depth's states by their sums, and refuse as soon as they are too many."""
    size, layer = 1, Counter({0: 1})
    for depth in range(1, length):
        room, parents, layer = (length - depth) * (letters - 1), layer, Counter()
        for before, states in parents.items():
            for total in range(max(before, least - room), min(before + letters, most + 1)):
                if total < least or total + room > most:
                    layer[total] += states
        size += layer.total()
        what, counted = "the automaton needs {} states or more", size * state_weight(letters)
        job.require("states", counted, what, TOO_MANY_STATES, at_most=math.inf)
    return size


def sum_automaton(length: int, least: int, most: int, letters: int, job: Job) -> Table:
    """Over any letters, of which the i-th has the value i."""
    ceiling = length * (letters - 1)
    if least == 0 and most >= ceiling:
        return free_automaton(letters)
    require_word_length(length, job)
    require_states(length, letters, job)
    if least > ceiling:  # every window is bad
        following = np.append(np.arange(1, length), DEAD).astype(np.int32)
        return np.repeat(following[:, None], letters, axis=1)
    most = min(most, ceiling)
    size = _sum_trie_states(length, least, most, letters, job)
    return _sliding(length, least, most, letters, size, job).table


def folded(automaton: WindowAutomaton) -> Table:
    """For a window that treats 0 and 1 alike, merge each state with its complement.

    The complement has the same place in its layer, counted from the other end.
    """
    table, layers = automaton
    classes = np.full(len(table) + 1, DEAD, np.int32)
    kept, count = [], 0
    for start, stop in ((layer.start, layer.stop) for layer in layers):
        half = (stop - start + 1) // 2
        classes[start : start + half] = np.arange(count, count + half, dtype=np.int32)
        classes[stop - half : stop] = classes[start : start + half][::-1]
        kept.append(table[start : start + half])
        count += half
    doomed = table[layers[-1].stop :]
    classes[layers[-1].stop : -1] = np.arange(count, count + len(doomed))
    return np.concatenate([classes.take(rows) for rows in [*kept, doomed]])
