"""How many states the checker would meet, told without meeting them all.

The checker's definition of a window, a palindrome or a repetition remembers the text that could
still become forbidden, however few states a minimal automaton has. Those texts form a tree, whose
size is estimated from a sample of each level. Nothing here is part of a proof.
"""

import random
from collections import Counter
from collections.abc import Hashable, Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from gjcluster.certificates import statements
from gjcluster.certificates.checker.automata import FORBIDDEN, Language, Reader
from gjcluster.certificates.checker.budget import Budget, TooLarge
from gjcluster.certificates.checker.claims import Claim, Graph
from gjcluster.certificates.checker.definitions import family, language
from gjcluster.certificates.checker.letters import Letters
from gjcluster.terms.forbidden import Forbidden

_WINDOWS = ("lb:", "gc:", "window:", "sum:")
_TEXTS = ("pa:", "rcpa:", "hairpin:", "lpa:", "power:")
_SAMPLE, _MOST_BESIDE, _SECONDS = 200, 16, 3

# The state of the reader that began at the first letter, and those that the other terms can be in.
Node = tuple[Hashable, frozenset[Hashable]]


class Remembered(NamedTuple):
    states: int = 0  # of all the terms together
    rows: int = 0  # of the one term that was followed
    size: int = 0  # of those rows' states, in all


def _children(node: Node, reader: Reader, others: Language, budget: Budget) -> Iterator[Node]:
    state, beside = node
    rows = [others.row(each) for each in beside]
    budget.pay_for_row(len(rows) * len(rows[0]), reader.size(state))
    found: dict[Hashable, dict[Hashable, None]] = {}
    for letter, targets in enumerate(zip(*rows, strict=True)):
        if (child := reader.read(state, letter)) not in (None, FORBIDDEN):
            found.setdefault(child, {}).update((to, None) for to in targets if to is not None)
    for child, reached in found.items():
        if reached:
            yield child, frozenset(islice(reached, _MOST_BESIDE))


def _thinned(level: Counter[Node], rng: random.Random) -> Counter[Node]:
    """A sample in which each node stands for as many texts as before, on average."""
    if len(level) <= _SAMPLE:
        return level
    unit = -(-level.total() // _SAMPLE)
    kept = ((node, (texts + rng.randrange(unit)) // unit * unit) for node, texts in level.items())
    return Counter({node: texts for node, texts in kept if texts})


def _levels(term: str, claim: Claim, budget: Budget) -> Iterator[Remembered]:
    """What the texts of each length add."""
    if term.startswith(_WINDOWS):  # a text that is shorter than the window cannot break it
        claim = claim._replace(terms=[other for other in claim.terms or [] if other != term])
    others, rng = language(claim, budget), random.Random(0)
    for reader in list(family(term, Letters(claim.letters)))[-1:]:  # the longest loop of a hairpin
        assert isinstance(reader, Reader)
        level = Counter[Node]({(reader.start, frozenset([others.start])): 1})
        while level:
            yield Remembered(
                sum(texts * len(beside) for (_, beside), texts in level.items()),
                level.total(),
                sum(texts * reader.size(state) for (state, _), texts in level.items()),
            )
            parents, level = _thinned(level, rng), Counter()
            for node, texts in parents.items():
                for child in _children(node, reader, others, budget):
                    level[child] += texts


def remembered(forbidden: Forbidden, enough: int) -> Remembered:
    """For the term that remembers most. It stops at `enough` states, or after a little work."""
    if not forbidden.families:  # which spares writing out a long list of words
        return Remembered()
    terms = statements.recorded_terms(forbidden)
    graphs = [
        Graph(list(graph.edges), list(graph.starts or ()) or None)
        for graph in forbidden.sorted_graphs()
    ]
    claim = Claim(
        statements.names_beside_terms(forbidden),
        terms,
        None,
        graphs,
        {},
        None,
        Decimal(),
        Decimal(),
    )
    best, budget = Remembered(), Budget(_SECONDS, lambda phase, seconds: None)
    with suppress(TooLarge):
        for term in terms:
            if isinstance(term, str) and term.startswith(_WINDOWS + _TEXTS):
                total = Remembered()
                for level in _levels(term, claim, budget):
                    total = Remembered(*(a + b for a, b in zip(total, level, strict=True)))
                    if (best := max(best, total)).states >= enough:
                        return best
    return best
