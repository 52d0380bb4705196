"""The chance that the listed words occur so many times in a random text."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import symengine
from gmpy2 import mpz

from gjcluster.automata.delays import with_last_letter
from gjcluster.automata.exploring import intersect_with_states
from gjcluster.automata.merging import merge
from gjcluster.automata.table import free_automaton
from gjcluster.automata.trie import build_trie, spell
from gjcluster.base import estimates
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job
from gjcluster.chance.sources import Source
from gjcluster.chance.totals import by_halving, by_walking
from gjcluster.clusters.elimination import Element
from gjcluster.clusters.equations import Expression, to_symengine
from gjcluster.clusters.symbolic import Ring, Solution
from gjcluster.planning.weighted import automaton_series
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer.tallies import Range
from gjcluster.transfer.weighted import weigh

_WHAT, _INSTEAD = "this probability needs about {} operations", "lower n or the occurrences"


class _Text(NamedTuple):
    """An automaton that reads every text."""

    table: Table
    hits: Array  # for each edge, the occurrences that end with it
    chances: Array  # for each edge, its place in `values`
    values: list[Expression]


def _text(words: list[str], source: Source, job: Job) -> _Text:
    letters, values = len(source.first), list(dict.fromkeys(source.values()))
    trie = build_trie(spell(words), letters, job)
    table, hits = trie.table, trie.hits[trie.table].astype(np.int64)
    places = {value: place for place, value in enumerate(values)}
    rows = np.array([places[value] for value in source.values()]).reshape(-1, letters)
    if source.transitions is None:
        chances = np.broadcast_to(rows, table.shape)
    else:
        memory, last = with_last_letter(free_automaton(letters), job)
        table, states, memories = intersect_with_states(table, memory, job)
        hits, chances = hits[states], rows[(last[memories] + 1) % (letters + 1)]
    merged = merge(table, hits * len(values) + chances, job)
    kept = merged.representatives
    return _Text(merged.table, hits[kept], chances[kept], values)


def _marked_series(text: _Text, multiples: list[int], job: Job) -> Solution:
    marker, gains = symengine.Symbol("t"), range(int(text.hits.max()) + 1)
    weights = [to_symengine(multiple) * marker**gain for gain in gains for multiple in multiples]
    labels = text.hits * len(multiples) + text.chances
    return automaton_series(weigh(text.table, labels, weights, job), job)


def _in_integers(text: _Text, scale: int, n: int, totals: int, job: Job) -> Sequence[Element]:
    """The chance of each total, times scale^n. A small automaton has a series, which is quicker."""
    multiples, (states, letters) = [int(value * scale) for value in text.values], text.table.shape
    sizes = min(n, ASTRONOMICAL), min(totals, ASTRONOMICAL), scale.bit_length()
    walking = estimates.chance_walk_work(text.table.size, *sizes)
    halving = estimates.chance_halving_work(states, *sizes)
    solving = estimates.interpolation_work(states, letters, int(text.hits.max(axis=1).sum()) + 1)
    if solving + halving < walking:
        job.require("work", halving, _WHAT, _INSTEAD, memory=estimates.series_memory(halving))
        with suppress(LimitError):
            return by_halving(_marked_series(text, multiples, job), n, totals)
    job.require("work", walking, _WHAT, _INSTEAD)
    weights = np.array(list(map(mpz, multiples)), object)[text.chances]
    return by_walking(text.table, text.hits, weights, n, totals, job)


def _chance_of(text: _Text, scale: int | None, n: int, totals: range, job: Job) -> Expression:
    if not totals:
        return symengine.Integer(0)
    if scale is not None:
        found = _in_integers(text, scale, n, totals.stop, job)
        return to_symengine(int(sum(found[totals.start :]))) / to_symengine(mpz(scale) ** n)
    job.require(
        "work", estimates.chance_walk_work(text.table.size, n, totals.stop, 1), _WHAT, _INSTEAD
    )
    ring, weights = Ring(text.values, job), np.empty(len(text.values), object)
    for place, value in enumerate(text.values):  # NumPy would take a polynomial for a sequence
        weights[place] = ring.convert(value)
    found = by_walking(text.table, text.hits, weights[text.chances], n, totals.stop, job)
    return Solution(ring.one, ring.one, ring.variables).restore(sum(found[totals.start :]))


def occurrence_chance(
    work: Workspace, source: Source, n: int, allowed: Range, job: Job
) -> Expression:
    words = work.within(n).listed_words("counting occurrences", job)
    text, scale = _text(list(words), source, job), source.scale()
    (least, most), possible = allowed, n * int(text.hits.max())
    if least > possible:
        return symengine.Integer(0)
    if most is None or most >= possible:
        return symengine.expand(1 - _chance_of(text, scale, n, range(least), job))
    return _chance_of(text, scale, n, range(least, most + 1), job)
