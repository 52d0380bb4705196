"""The automaton and the counts behind a code."""

from bisect import bisect_left
from typing import NamedTuple

from gjcluster.automata.accepting import Acceptor, both
from gjcluster.automata.components import strong_components
from gjcluster.automata.table import DEAD, require_states
from gjcluster.base.arguments import Amount, rounded_inward
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.codes.layers import Layers, require_layer_work
from gjcluster.rules.wanted import Wanted, WholePattern
from gjcluster.transfer.walks import count_bits

_FEW_TOTALS = 1000


class Shape(NamedTuple):
    """What a code asks of its words, beyond that they are free. All text is coded."""

    length: int
    prefix: str = ""
    suffix: str = ""
    letters: tuple[str, Amount, Amount] | None = None
    is_stream: bool = False
    patterns: tuple[WholePattern, ...] = ()
    flanks: tuple[str, str] = ("", "")  # outside the length

    @property
    def front(self) -> str:
        """All that is written before the middle."""
        return self.flanks[0] + self.prefix

    @property
    def back(self) -> str:
        return self.suffix + self.flanks[1]

    @property
    def written(self) -> int:
        return self.length + sum(map(len, self.flanks))

    @property
    def middle(self) -> int:
        return self.length - len(self.prefix) - len(self.suffix)

    def totals(self) -> tuple[str, int, int]:
        """The counted letters, and the least and the greatest number of them."""
        chosen, least, most = self.letters or ("", 0, 0)
        least, most = rounded_inward(least, most, self.length)
        return chosen, least, min(most, self.length)


class Book(NamedTuple):
    """The middle of a word leads from an entry of `table` to one of its states that has an exit.

    Entries and exits are states of the constraint's own automaton, between two words.
    """

    table: Table  # with a last row for DEAD, which leads nowhere
    entries: Array  # for each of those states, the state of `table` after the prefix
    exits: Array  # for each state of `table`, the one after the suffix, or DEAD
    layers: Layers
    size: int  # the number of words from the start
    bits: int | None


def _with_totals(table: Table, marks: Array, most: int, job: Job) -> Table:
    """State s (most + 1) + t is the state s after t counted letters."""
    if most == 0 and not marks.any():
        return table
    require_states(len(table) * (most + 1), table.shape[1], job)
    totals = (np.arange(most + 1)[:, None] + marks).astype(np.int32)
    is_dead = (table == DEAD)[:, None] | (totals > most)
    return np.where(is_dead, DEAD, table[:, None] * (most + 1) + totals).reshape(-1, table.shape[1])


def _after(table: Table, states: Array, word: str) -> Array:
    for letter in map(ord, word):
        states = table[states, letter]
    return states


def _principal_exits(
    table: Table, entries: Array, exits: Array, middle: int, job: Job
) -> tuple[Array, int]:
    """Keep the exits into Franaszek's principal states, and return those with their bits.

    For a given b, they are the largest set of states from each of which at least 2^b words lead
    back into the set. This is the largest b for which the start is among them.
    """

    def counts(members: Array) -> Array:
        ends = np.append(members, False)[exits[:-1]]
        return np.array(Layers(table[:-1], ends, middle, job).of_whole_words(entries), object)

    everywhere = counts(np.ones(len(entries), bool))

    def principal(bits: int) -> Array:
        members = everywhere >= 1 << bits
        while members[0] and not (enough := counts(members) >= 1 << bits)[members].all():
            members &= enough
        return members

    bits = (
        bisect_left(range(everywhere[0].bit_length()), True, key=lambda b: not principal(b)[0]) - 1
    )
    members = principal(bits) if bits >= 0 else np.zeros(len(entries), bool)
    return np.where(np.append(members, False)[exits], exits, DEAD), bits


def open_book(words: Acceptor, shape: Shape, job: Job) -> Book:
    if shape.patterns:
        only = Wanted(patterns=shape.patterns).acceptor(words.table.shape[1], job)
        words = both(words, only, job).minimised(job)
    automaton, ends = words
    chosen, least, most = shape.totals()
    marks = np.array([chr(letter) in chosen for letter in range(automaton.shape[1])], np.int32)
    if most > _FEW_TOTALS and (strong_components(automaton).table[:, marks > 0] != DEAD).any():
        # Counted letters can come without end, so no two totals merge, and that is slow to find.
        bits = count_bits(automaton, shape.middle // 2)
        require_layer_work(most * automaton.shape[1], shape.middle, bits, job)
    table = _with_totals(automaton, marks, most, job)
    table = np.vstack([table, np.full_like(table[:1], DEAD)])
    starts = np.arange(len(automaton) if shape.is_stream else 1) * (most + 1)
    entries = _after(table, starts, shape.prefix)
    last = _after(table, np.append(np.arange(len(table) - 1), DEAD), shape.suffix)
    exits = np.where((last != DEAD) & (last % (most + 1) >= least), last // (most + 1), DEAD)
    if ends is not None:
        exits = np.where(ends[exits], exits, DEAD)
    if shape.is_stream:
        exits, bits = _principal_exits(table, entries, exits, shape.middle, job)
    layers = Layers(table[:-1], exits[:-1] != DEAD, shape.middle, job)
    [size] = layers.of_whole_words(entries[:1])
    if not shape.is_stream:
        bits = size.bit_length() - 1
    return Book(table, entries, exits, layers, size, bits if size else None)
