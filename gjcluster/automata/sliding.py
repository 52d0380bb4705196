"""The binary automaton in which every window has a bounded number of ones.

A state is the longest end of the text that could still begin a bad window: one with fewer ones, or
fewer zeros, than each window needs. The end of such a string is one too, so they form a trie, which
is built a depth at a time. That is the minimal automaton or very nearly, and takes no search.
"""

import math
from typing import NamedTuple

from gjcluster.automata.table import DEAD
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


def window_automaton(length: int, least: int, most: int, job: Job) -> WindowAutomaton:
    """The texts with too many of one letter for their first window can be read only to its end.

    They come after the trie, with one state for each length.
    """
    size = _trie_states(length, least, most)
    fewest_zeros, most_zeros = length - most, length - least
    first_doomed = min(most, most_zeros) + 1  # the length of the shortest such text
    table = np.zeros((size + max(length - first_doomed, 0), 2), np.int32)
    table[size:] = np.arange(size + 1, len(table) + 1)[:, None]
    table[size:][-1:] = DEAD
    layers, weights = [range(1)], np.zeros(1, np.min_scalar_type(length))
    for depth in job.track(range(1, length + 1), "building the automaton"):
        # These rows start as copies of their fallbacks' rows, which is where a child falls back.
        edges = table[layers[-1].start : layers[-1].stop].reshape(-1)
        ones = np.repeat(weights, 2)
        ones[1::2] += 1
        is_doomed = (ones > most) | (ones < depth - most_zeros)
        edges[is_doomed] = size + depth - first_doomed if depth < length else DEAD
        children = np.flatnonzero(((ones < least) | (ones > depth - fewest_zeros)) & ~is_doomed)
        if not len(children):
            break
        first, stop = layers[-1].stop, layers[-1].stop + len(children)
        fallbacks = edges[children]
        edges[children] = np.arange(first, stop, dtype=np.int32)
        table[first:stop] = table.take(fallbacks, axis=0)
        layers.append(range(first, stop))
        weights = ones[children]
    return WindowAutomaton(table, layers)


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
