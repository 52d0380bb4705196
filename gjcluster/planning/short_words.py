"""Questions about words of a given length, which need no automaton for all lengths."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.workspace import Workspace
from gjcluster.sequences.enumeration import word_tree

Result = TypeVar("Result")


class _Enumerated(Workspace):
    """The free words of up to some length, as a tree. It has no longer ones."""

    has_equations = False

    def __init__(self, tree: Table) -> None:
        super().__init__(tree.shape[1], [])
        self._tree = tree

    def _build_automaton(self, job: Job) -> Table:
        return self._tree


def by_automaton_or_tests(
    by_automaton: Callable[[], Result],
    by_tests: Callable[[Job], Result],
    prefers_tests: bool,
    job: Job,
) -> Result:
    """Each way stands in for the other. A refusal is the automaton's, which has the ways out."""
    brief = job.capped("work", planner.enumeration_budget(job))
    if prefers_tests:
        with suppress(LimitError):
            return by_tests(brief)
    try:
        return by_automaton()
    except LimitError:
        if not prefers_tests:
            with suppress(LimitError):
                return by_tests(brief)
        raise


def for_length(
    work: Workspace, length: int, ask: Callable[[Workspace], Result], job: Job
) -> Result:
    """Put a question that only the free words of up to `length` letters bear on."""
    short = work.within(length)

    def by_tests(brief: Job) -> Result:
        return ask(_Enumerated(word_tree(short.tests(job), work.letters, length, brief)))

    prefers_tests = planner.enumeration_pays(short, length, job)
    return by_automaton_or_tests(lambda: ask(short), by_tests, prefers_tests, job)
