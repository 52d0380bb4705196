"""The free words that have given ends, or match patterns as a whole."""

from gjcluster.automata.accepting import Acceptor, both
from gjcluster.base.caching import Kept
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.products import Compact, compact
from gjcluster.rules.wanted import Wanted


class _Selected(Workspace):
    """It serves counts and T/S, which heed the states that accept."""

    has_equations = False

    def __init__(self, plain: Workspace, wanted: Wanted) -> None:
        super().__init__(plain.letters, plain.rules)
        self._plain, self._wanted = plain, wanted
        self._acceptor, self._lumped = Kept[Acceptor](), Kept[Acceptor]()

    def acceptor(self, job: Job) -> Acceptor:
        return self._acceptor.get(lambda: self._build_acceptor(job))

    def _build_acceptor(self, job: Job) -> Acceptor:
        only = self._wanted.acceptor(self.letters, job)
        return both(Acceptor(self._plain._build_automaton(job)), only, job)

    def _build_automaton(self, job: Job) -> Table:
        return self.acceptor(job).table

    def _has_shortcut(self) -> bool:
        return True

    def _build_compact(self, job: Job) -> Compact:
        if self._plain._has_shortcut():
            return compact(self.rules, self.letters, job, self._wanted.acceptor(self.letters, job))
        table, ends = self._build_acceptor(job)
        return Compact(table, is_nearly_lumped=False, ends=ends)

    def counted_walks(self, is_lumped: bool, job: Job) -> Acceptor:
        table, _, ends = self.compact(job)
        whole = Acceptor(table, ends)
        return self._lumped.get(lambda: whole.merged(None, job)[0]) if is_lumped else whole

    def lumped(self, job: Job) -> Table:
        return self.counted_walks(True, job).table


def selected(work: Workspace, wanted: Wanted | None) -> Workspace:
    return work.kept.selected.get(lambda: _Selected(work, wanted), wanted) if wanted else work
