"""Where a count below a window's length is not that of the extendable words."""

from contextlib import suppress
from typing import NamedTuple

from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job
from gjcluster.families.windows import SlidingWindow
from gjcluster.planning.counts import free_counts
from gjcluster.planning.variations import with_letters
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.compounds import Extendable

_STATES, _WORK = 300_000, 10**9  # a note must not cost more than most counts do


class Mismatch(NamedTuple):
    window: str
    length: int


def _by_quota(work: Workspace, window: SlidingWindow, lengths: list[int], job: Job) -> int | None:
    """A word with too many letters of one kind fits in no window, and that is quick to see."""
    size, least, most, counted = window.quota
    for n in [n for n in lengths if min(most, size - least) < n < size][:3]:
        short, only = Workspace(work.letters, work.within(n).rules), range(n, n + 1)
        fitting = with_letters(short, only, counted, max(0, n - (size - least)), most, job)
        if fitting != free_counts(short, only, None, job):
            return n
    return None


def _by_counts(work: Workspace, lengths: list[int], job: Job) -> int | None:
    extendable = Extendable(tuple(work.rules), work.letters)
    free, lasting = (
        free_counts(Workspace(work.letters, rules), range(lengths[-1] + 1), None, job)
        for rules in (work.rules, [extendable])
    )
    return next((n for n in lengths if free[n] != lasting[n]), None)


def first_mismatch(work: Workspace, lengths: list[int], job: Job) -> Mismatch | None:
    """One of the lengths at which the two differ, if a little work finds one."""
    windows = [rule for rule in work.rules if isinstance(rule, SlidingWindow)]
    if not windows or any(rule.depends_on_place for rule in work.rules):
        return None
    window = max(windows, key=lambda rule: rule.quota.length)
    below = sorted({n for n in lengths if n < window.quota.length})
    brief = job.capped("states", _STATES).capped("work", _WORK)
    with suppress(LimitError):
        if below and (n := _by_quota(work, window, below, brief) or _by_counts(work, below, brief)):
            return Mismatch(str(window), n)
    return None
