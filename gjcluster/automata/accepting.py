"""Automata in which a word counts only if it ends in an accepting state."""

from typing import NamedTuple

from gjcluster.automata.exploring import intersect_with_states
from gjcluster.automata.merging import merge
from gjcluster.automata.table import DEAD, require_states
from gjcluster.automata.trie import build_trie, spell
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job


class Acceptor(NamedTuple):
    table: Table
    ends: Array | None = None  # whether each state accepts; None if all do

    def ones(self) -> Array:
        """For each state, the words of no letters that it accepts."""
        return (
            np.ones(len(self.table), np.int64) if self.ends is None else self.ends.astype(np.int64)
        )

    def merged(self, labels: Array | None, job: Job) -> tuple["Acceptor", Array]:
        """As `merge` does it. Also return the first member of each merged state."""
        table, firsts, *_ = merge(self.table, labels, job, self.ends)
        return Acceptor(table, None if self.ends is None else self.ends[firsts]), firsts

    def minimised(self, job: Job) -> "Acceptor":
        return self.merged(np.arange(self.table.shape[1]), job)[0]


def both(first: Acceptor, second: Acceptor, job: Job) -> Acceptor:
    table, states, others = intersect_with_states(first.table, second.table, job)
    return Acceptor(table, (first.ones()[states] & second.ones()[others]) > 0)


def beginning_with(word: str, letters: int, job: Job) -> Acceptor:
    require_states(len(word) + 1, letters, job)
    table = np.full((len(word) + 1, letters), DEAD, np.int32)
    table[np.arange(len(word)), list(map(ord, word))] = np.arange(1, len(word) + 1)
    table[-1] = len(word)
    return Acceptor(table, np.arange(len(table)) == len(word))


def ending_with(word: str, letters: int, job: Job) -> Acceptor:
    trie = build_trie(spell([word]), letters, job)
    return Acceptor(trie.table, trie.hits > 0)
