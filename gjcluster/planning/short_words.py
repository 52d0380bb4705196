"""Questions about words of a given length, which need no automaton for all lengths."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.derived import AutomatonWorkspace
from gjcluster.planning.workspace import Workspace
from gjcluster.sequences.enumeration import word_tree

Result = TypeVar("Result")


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
        tree = word_tree(short.tests(job), work.letters, length, brief)
        return ask(AutomatonWorkspace(tree))

    prefers_tests = planner.enumeration_pays(short, length, job)
    return by_automaton_or_tests(lambda: ask(short), by_tests, prefers_tests, job)
