"""The minimal automaton with its states in a fixed order, and the source that walks on it."""

from collections.abc import Hashable
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Word
from gjcluster.automata.search import search
from gjcluster.automata.table import DEAD
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer.eigenvectors.guesses import OutOfReach
from gjcluster.transfer.parry import parry_chain


def _in_order(work: Workspace, job: Job) -> Table:
    """The states are numbered by the first word that reaches each."""
    minimal = work.minimal(job)
    job.require("words", int((minimal != DEAD).sum()), "the minimal automaton has {} edges")
    rows = minimal.tolist()

    def step(state: int, letter: int) -> int | None:
        return None if rows[state][letter] == DEAD else int(rows[state][letter])

    return search(0, step, work.letters, lambda state: 1, job)[0]


class Edges(NamedTuple):
    states: int
    edges: tuple[tuple[int, int, Hashable], ...]
    needs_start: bool


def minimal_edges(work: Workspace, letters: Word, job: Job) -> Edges:
    table = _in_order(work, job)
    edges = tuple(
        (source, target, letter)
        for source, row in enumerate(table.tolist())
        for target, letter in zip(row, letters, strict=True)
        if target != DEAD
    )
    return Edges(len(table), edges, any(rule.depends_on_place for rule in work.rules))


class MarkovChain(NamedTuple):
    edges: tuple[tuple[int, int, Hashable, float], ...]
    stationary: tuple[tuple[int, float], ...]
    is_unique: bool


def maxentropic_chain(work: Workspace, letters: Word, job: Job) -> MarkovChain:
    table = _in_order(work, job)
    try:
        chain = parry_chain(table, job)
    except OutOfReach:
        raise LimitError(
            "this automaton mixes too slowly, or its chances are too uneven, for floats"
        ) from None
    if chain is None:
        raise InputError("the language is finite, so no source can write it for ever")
    states = chain.states.tolist()
    edges = tuple(
        (state, int(table[state, number]), letters[number], probability)
        for state, row in zip(states, chain.probabilities.tolist(), strict=True)
        for number, probability in enumerate(row)
        if probability
    )
    stationary = tuple(zip(states, chain.stationary.tolist(), strict=True))
    return MarkovChain(edges, stationary, chain.is_unique)
