"""The family of regular expressions."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

from gjcluster.automata import expressions
from gjcluster.automata.expressions import (
    Branch,
    Chain,
    Choice,
    Matcher,
    Node,
    matches_empty_word,
)
from gjcluster.base.errors import quoted
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job
from gjcluster.families.family import FamilyRule, Parameter, Value, read_text, rising_to
from gjcluster.rules import pattern_trees
from gjcluster.rules.direct_tests import StepTest
from gjcluster.rules.pattern_syntax import coded_class, named_letters, parse_pattern, pattern_text
from gjcluster.rules.rule import Listing, Rule, cannot_reverse

_MOST_SLACK, _MOST_COUNTED_PLACES = 24, 1000


def _read_pattern(given: object, label: str) -> str:
    text = read_text(given, label)
    parse_pattern(text, lambda letters: "")
    return text


def _written(branches: Iterable[Branch], spell: Callable[[str], str]) -> str:
    return "|".join(
        ("^" if is_anchored else "") + pattern_text(node, spell) for node, is_anchored in branches
    )


@dataclass(frozen=True)
class Regex(FamilyRule):
    name = "re"
    parameters = (Parameter("PATTERN", None, _read_pattern),)
    summary = "no match of a regular expression, such as 10(00)*1; a leading ^ is the start"
    lists_loosely = True

    text: str

    def __post_init__(self) -> None:
        self.alphabet.require_characters()
        _ = self.branches  # refuses a foreign letter

    @staticmethod
    def letters_used(*values: Value) -> str:
        return named_letters(values[0])

    @cached_property
    def branches(self) -> list[Branch]:
        return parse_pattern(self.text, partial(coded_class, self.alphabet))

    @cached_property
    def _matcher(self) -> Matcher:
        return expressions.to_matcher(self.branches, self.letters)

    @property
    def depends_on_place(self) -> bool:
        return any(branch.is_anchored for branch in self.branches)

    def on_other_strand(self) -> str:
        if self.depends_on_place:
            raise cannot_reverse(f"the ^ of {quoted(self.text)}")
        return self._changed(pattern_trees.backward, self.alphabet.complement_text)

    def within(self, length: int) -> Rule | None:
        branches = [
            Branch(pattern_trees.within(node, length), is_anchored)
            for node, is_anchored in self.branches
            if pattern_trees.shortest(node) <= length
        ]
        if branches == self.branches:
            return self
        return Regex(self.alphabet, _written(branches, self._spell)) if branches else None

    def _changed(self, change: Callable[[Node], Node], spell: Callable[[str], str]) -> str:
        changed = (Branch(change(node), is_anchored) for node, is_anchored in self.branches)
        return "re:" + _written(changed, spell)

    def _spell(self, coded: str) -> str:
        others = self.alphabet.other_than(coded)
        if not others:
            return "."
        text = re.sub(r"[^\w]", r"\\\g<0>", self.alphabet.text(coded or others))
        return text if len(coded) == 1 else f"[{'' if coded else '^'}{text}]"

    def stricter(self) -> list[Iterable[str]]:
        """Forbid the beginnings of the matches, or their ends."""
        most = max(len(node.parts) if isinstance(node, Chain) else 1 for node, _ in self.branches)

        def ladder(cut: Callable[..., Node]) -> Iterator[str]:
            for parts in rising_to(most - 1):
                if not any(matches_empty_word(cut(node, parts)) for node, _ in self.branches):
                    yield self._changed(partial(cut, parts=parts), self._spell)

        return [
            ladder(pattern_trees.beginning),
            [] if self.depends_on_place else ladder(pattern_trees.ending),
        ]

    def looser(self) -> Iterable[str]:
        slacks = rising_to(_MOST_SLACK, 0)
        return dict.fromkeys(
            self._changed(partial(pattern_trees.narrowed, slack=n), self._spell) for n in slacks
        )

    def endings(self) -> dict[int, int] | None:
        whole = Choice(tuple(branch.node for branch in self.branches))
        is_simple = expressions.place_count(
            whole
        ) <= _MOST_COUNTED_PLACES and pattern_trees.list_size(whole)
        return pattern_trees.lengths(whole) if is_simple else None

    def listing(self, job: Job) -> Listing | None:
        whole = Choice(tuple(branch.node for branch in self.branches))
        size = None if self.depends_on_place else pattern_trees.list_size(whole)
        return None if size is None else Listing(size, lambda: pattern_trees.matches(whole))

    def automata(self, job: Job) -> list[Table]:
        return [expressions.avoiding(self._matcher, job)]

    def test(self, job: Job) -> StepTest:
        return StepTest(0, self._matcher.step_once)
