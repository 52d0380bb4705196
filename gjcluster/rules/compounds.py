"""Rules that are made of other rules: a union, and the extendable words."""

from dataclasses import dataclass, replace
from functools import reduce

from gjcluster.automata import extending
from gjcluster.automata.exploring import unite
from gjcluster.automata.merging import minimise
from gjcluster.automata.table import DEAD
from gjcluster.base.errors import InputError
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.rules.direct_tests import StepTest
from gjcluster.rules.products import compact, product
from gjcluster.rules.rule import Rule


class _TestedByAutomaton(Rule):
    def test(self, job: Job) -> StepTest:
        [table] = self.automata(job)

        def step(state: int, letter: int) -> int | None:
            target: int = table.item(state, letter)
            return None if target == DEAD else target

        return StepTest(0, step)


@dataclass(frozen=True)
class Union(_TestedByAutomaton):
    """A word must obey all the rules of at least one option."""

    options: tuple[tuple[Rule, ...], ...]
    letters: int

    def __str__(self) -> str:
        return "a union"

    @property
    def depends_on_place(self) -> bool:
        return any(rule.depends_on_place for rules in self.options for rule in rules)

    def within(self, length: int) -> Rule | None:
        options = tuple(
            tuple(filter(None, (rule.within(length) for rule in rules))) for rules in self.options
        )
        return replace(self, options=options) if all(options) else None

    def automata(self, job: Job) -> list[Table]:
        tables = (minimise(product(rules, self.letters, job), job) for rules in self.options)
        return [reduce(lambda whole, part: minimise(unite(whole, part, job), job), tables)]


@dataclass(frozen=True)
class Extendable(_TestedByAutomaton):
    """A word must lie inside a sequence that obeys the rules, and is endless both ways."""

    rules: tuple[Rule, ...]
    letters: int

    def __post_init__(self) -> None:
        for rule in self.rules:
            if rule.depends_on_place:
                raise InputError(
                    f"a sequence that is endless both ways has no start, so {rule} has no "
                    "extendable words"
                )

    def __str__(self) -> str:
        return "extendability"

    @property
    def is_built_minimal(self) -> bool:
        return any(rule.is_built_minimal for rule in self.rules)

    def _lasting(self, job: Job) -> Table:
        table = product(self.rules, self.letters, job)
        return extending.without_dead_ends(table if self.is_built_minimal else minimise(table, job))

    def automata(self, job: Job) -> list[Table]:
        table = self._lasting(job)
        if extending.extends_left(table, job):
            return [table]
        return [minimise(extending.with_endless_past(minimise(table, job), job), job)]

    def counting_automaton(self, job: Job) -> Table | None:
        if not extending.extends_left(self._lasting(job), job):
            return None
        return extending.without_dead_ends(compact(self.rules, self.letters, job).table)
