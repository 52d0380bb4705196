"""Workspaces whose automaton is not that of their rules."""

from gjcluster.alphabets.letter_costs import LetterCosts
from gjcluster.automata.delays import delayed, with_last_letter
from gjcluster.automata.merging import minimise
from gjcluster.base.lazy_imports import Table, np
from gjcluster.base.limits import Job
from gjcluster.clusters.equations import Equations, cost_equations
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import Listing


class AutomatonWorkspace(Workspace):
    """For an automaton that comes from no rules, and so has no words."""

    has_equations = False

    def __init__(self, table: Table) -> None:
        super().__init__(table.shape[1], [])
        self._table = table

    def _build_automaton(self, job: Job) -> Table:
        return self._table


class CostWorkspace(Workspace):
    """The words of `plain`, where x marks the cost and not the length.

    The equations count the words of each cost. The automaton also counts those whose last letter
    is not yet paid in full. The two series differ, and have the same growth rate.
    """

    def __init__(self, plain: Workspace, costs: LetterCosts) -> None:
        super().__init__(plain.letters, plain.rules)
        self.plain, self.costs, self.has_equations = plain, costs, not costs.pairs

    def derived_list(self, job: Job) -> Listing | None:
        return self.plain.derived_list(job)

    def words(self, job: Job) -> list[str]:
        return self.plain.words(job)

    def degrees(self, job: Job) -> list[int]:
        return [sum(self.costs.single[ord(code)] for code in word) for word in self.words(job)]

    def _has_shortcut(self) -> bool:
        return False

    def _assemble(self, job: Job) -> Equations:
        return cost_equations(self.words(job), self.costs.single)

    def _build_automaton(self, job: Job) -> Table:
        table, costs = minimise(self.plain.automaton(job), job), np.array(self.costs.single)
        if self.costs.pairs:
            table, last = with_last_letter(table, job)
            after = np.tile(costs, (self.letters + 1, 1))
            for first, second, cost in self.costs.pairs:
                after[first, second] = cost
            costs = after[last]
        return delayed(table, costs, job)
