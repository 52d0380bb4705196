"""One automaton for several rules."""

from collections.abc import Sequence
from typing import NamedTuple

from gjcluster.automata.accepting import Acceptor, both
from gjcluster.automata.exploring import intersect
from gjcluster.automata.merging import minimise
from gjcluster.automata.table import free_automaton, letter_kinds
from gjcluster.base.lazy_imports import Array, Table
from gjcluster.base.limits import Job
from gjcluster.rules.rule import Rule


class Compact(NamedTuple):
    """An automaton with as many words of each length, made without merging a large one."""

    table: Table
    is_nearly_lumped: bool
    ends: Array | None = None  # the states that accept, if not all do


class _Part(NamedTuple):
    table: Table
    is_minimal: bool

    def merged(self, job: Job) -> Table:
        return self.table if self.is_minimal else minimise(self.table, job)


def _product(parts: list[_Part], letters: int, job: Job) -> Table:
    product, *rest = parts or [_Part(free_automaton(letters), is_minimal=True)]
    for part in rest:
        product = _Part(intersect(product.merged(job), part.merged(job), job), is_minimal=False)
    return product.table


def _parts(rules: Sequence[Rule], job: Job) -> list[_Part]:
    """The rules' automata, the smallest first."""
    parts = [_Part(table, rule.is_built_minimal) for rule in rules for table in rule.automata(job)]
    return sorted(parts, key=lambda part: len(part.table))


def product(rules: Sequence[Rule], letters: int, job: Job) -> Table:
    return _product(_parts(rules, job), letters, job)


def compact(rules: Sequence[Rule], letters: int, job: Job, only: Acceptor | None = None) -> Compact:
    """Where a large window tells only two kinds of letter apart, the rest need tell no more.

    With `only`, just the words that it accepts count.
    """
    if len(rules) == 1 and not only and (table := rules[0].counting_automaton(job)) is not None:
        return Compact(table, is_nearly_lumped=True)
    *others, largest = parts = _parts(rules, job)
    rest = Acceptor(_product(others if largest.is_minimal else parts, letters, job))
    rest = both(rest, only, job) if only else rest
    if largest.is_minimal:
        rest = rest.merged(letter_kinds(largest.table), job)[0]
        if only:
            rest = both(Acceptor(largest.table), rest, job)
        else:
            rest = Acceptor(intersect(largest.table, rest.table, job))
    return Compact(rest.table, largest.is_minimal, rest.ends)
