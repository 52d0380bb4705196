"""Counts that bound several things at once: groups of letters, and the occurrences of each word."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.exploring import intersect_with_states
from gjcluster.automata.trie import build_trie, spell
from gjcluster.base.arguments import Amount, rounded_inward
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer.tallies import Range, Tally, count_tallied


class LetterGroup(NamedTuple):
    letters: str
    least: Amount
    most: Amount


class WordBound(NamedTuple):
    words: list[str]  # whose occurrences are counted together
    allowed: Range


def joint_counts(
    others: Workspace,
    bounds: Sequence[WordBound],
    groups: Sequence[LetterGroup],
    lengths: range,
    job: Job,
) -> list[int]:
    """`others` has the rules that stay in force."""
    (table, ends), hits = others.acceptor(job).minimised(job), list[Array]()
    for words, _ in bounds:
        trie = build_trie(spell(words), others.letters, job)
        table, states, trie_states = intersect_with_states(table, trie.table, job)
        ends = None if ends is None else ends[states]
        hits = [*(earlier[states] for earlier in hits), trie.hits[trie_states]]
    tallies = [
        Tally(ending[table], partial(_fixed, bound.allowed))
        for ending, bound in zip(hits, bounds, strict=True)
    ]
    summed = None
    if len(groups) > 1 and sorted("".join(group.letters for group in groups)) == list(
        map(chr, range(others.letters))
    ):
        # These groups share out the whole word, so the last follows from the others.
        *groups, implied = sorted(
            groups, key=lambda group: rounded_inward(group.least, group.most, lengths[-1])[1]
        )

        def rest(length: int) -> Range:
            least, most = rounded_inward(implied.least, implied.most, length)
            return length - most, length - least

        summed = len(tallies), rest
    for letters, least, most in groups:
        marks = np.array([int(chr(letter) in letters) for letter in range(others.letters)])
        tallies.append(Tally(marks, partial(rounded_inward, least, most)))
    return list(count_tallied(Acceptor(table, ends), tallies, lengths, job, summed))


def _fixed(allowed: Range, length: int) -> Range:
    return allowed
