"""What is asked of a word as a whole: how it begins and ends, and the patterns that it matches."""

from dataclasses import dataclass, field
from functools import partial, reduce
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.accepting import Acceptor, beginning_with, both, ending_with
from gjcluster.automata.expressions import Choice, Node, matching_whole
from gjcluster.base.limits import Job
from gjcluster.rules.pattern_syntax import coded_class, parse_pattern


@dataclass(frozen=True)
class WholePattern:
    text: str
    node: Node = field(compare=False)


def whole_pattern(text: str, alphabet: Alphabet) -> WholePattern:
    alphabet.require_characters()
    branches = parse_pattern(text, partial(coded_class, alphabet), is_whole=True)
    return WholePattern(text, Choice(tuple(branch.node for branch in branches)))


class Wanted(NamedTuple):
    """At least one is given. The prefix and the suffix are coded, and may overlap."""

    prefix: str = ""
    suffix: str = ""
    patterns: tuple[WholePattern, ...] = ()

    def acceptor(self, letters: int, job: Job) -> Acceptor:
        parts = [matching_whole(each.node, letters, job).minimised(job) for each in self.patterns]
        if self.prefix:
            parts.append(beginning_with(self.prefix, letters, job))
        if self.suffix:
            parts.append(ending_with(self.suffix, letters, job))
        return reduce(partial(both, job=job), parts)
