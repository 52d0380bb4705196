"""From the terms' definitions to one automaton, and its comparison with another."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, Optional, Union

from .budget import Budget
from .claims import Rows, require

FORBIDDEN = object()

State = Any
Row = Sequence[Optional[State]]  # the next state for each letter


class Machine(NamedTuple):
    start: Hashable
    step: Callable[[State, int], State | None]
    size: Callable[[State], int] = lambda state: 0  # of a step, for the budget alone


class Reader(NamedTuple):
    start: Hashable
    read: Callable[[State, int], State | None]
    size: Callable[[State], int] = lambda state: 0


Definition = Union[Machine, Reader, Rows]


class Language(NamedTuple):
    """The words that do not lead from the start to None."""

    start: Hashable
    row: Callable[[State], Row]


def word_automaton(words: list[list[int]], letters: int, budget: Budget) -> Rows:
    """None of the words occurs (Aho-Corasick)."""
    budget.pay_for_trie(words, letters)
    children: list[dict[int, int]] = [{}]
    dead = set()
    for word in words:
        node = 0
        for letter in word:
            node = children[node].setdefault(letter, len(children))
            if node == len(children):
                children.append({})
        dead.add(node)
    # A text leads to its longest suffix that starts a word. Where a letter has no child, it
    # goes as from the fallback, the next longest such suffix, whose row is already complete.
    moves, queue = {0: [0] * letters}, [(0, 0)]
    for node, fallback in queue:
        moves[node] = row = moves[fallback].copy()
        for letter, child in children[node].items():
            if row[letter] in dead:
                dead.add(child)
            elif child not in dead:
                queue.append((child, row[letter]))
            row[letter] = child
    renamed = {node: place for place, node in enumerate(moves)}
    return [[None if to in dead else renamed[to] for to in row] for row in moves.values()]


class Numbering:
    """Numbers the states as they are met, and holds each one's row once it is known."""

    def __init__(self, start: State) -> None:
        self.states, self.numbers = [start], {start: 0}
        self.rows: dict[int, Row] = {}

    def number(self, state: Hashable) -> int:
        number = self.numbers.setdefault(state, len(self.states))
        if number == len(self.states):
            self.states.append(state)
        return number


def machine_rows(machine: Machine, letters: int, budget: Budget) -> Callable[[int], Row]:
    known = Numbering(machine.start)

    def row(number: int) -> Row:
        if number not in known.rows:
            state = known.states[number]
            budget.pay_for_row(letters, machine.size(state))
            targets = (machine.step(state, letter) for letter in range(letters))
            known.rows[number] = [None if to is None else known.number(to) for to in targets]
        return known.rows[number]

    return row


def reader_rows(reader: Reader, letters: int, budget: Budget) -> Callable[[int], Row]:
    """A reader starts at every letter, and a state is the list of those that are still reading.

    The list is held as its oldest reader and the number of the rest. State 0 has only the reader
    that starts now, and its rest, -1, stands for the one that will start at the next letter.
    """
    known = Numbering((reader.start, -1))
    known.rows[-1] = [0] * letters

    def moved(oldest: State, letter: int, rest: int | None) -> int | None:
        if rest is None or (oldest := reader.read(oldest, letter)) is FORBIDDEN:
            return None
        return rest if oldest is None else known.number((oldest, rest))

    def row(number: int) -> Row:
        due = [number]
        while due[-1] not in known.rows:
            due.append(known.states[due[-1]][1])
        for each in reversed(due[:-1]):
            oldest, rest = known.states[each]
            budget.pay_for_row(letters, reader.size(oldest))
            known.rows[each] = [moved(oldest, *pair) for pair in enumerate(known.rows[rest])]
        return known.rows[number]

    return row


def joined(definitions: Iterable[Definition], letters: int, budget: Budget) -> Language:
    """All the definitions at once: a state has one state of each."""
    parts: list[Callable[[int], Row]] = []
    for each in definitions:
        size = 0 if isinstance(each, list) else each.size(each.start)
        budget.pay_for_term(len(parts), letters, size)
        if isinstance(each, Machine):
            parts.append(machine_rows(each, letters, budget))
        elif isinstance(each, Reader):
            parts.append(reader_rows(each, letters, budget))
        else:
            parts.append(each.__getitem__)
    if len(parts) < 2:
        return Language(0, parts[0] if parts else lambda state: [0] * letters)

    def row(states: tuple[int, ...]) -> Row:
        rows = [part(state) for part, state in zip(parts, states)]
        return [None if None in targets else targets for targets in zip(*rows)]

    return Language((0,) * len(parts), row)


def timed(words: Language, costs: dict[tuple[int, ...], int]) -> Language:
    """A letter of cost c takes c steps: its own, and then c - 1 in the column of the first letter.

    A walk of n steps is a free word whose last letter brings its cost to n or more. That changes
    N(n) by no more than a shift and a factor n, so the growth rate is the same.
    """
    has_pairs = any(len(key) == 2 for key in costs)

    def row(state: tuple[Hashable, int, int]) -> Row:
        inner, last, wait = state
        targets = words.row(inner)
        if wait:
            return [(inner, last, wait - 1), *[None] * (len(targets) - 1)]
        prices = (costs.get((last, a)) or costs.get((a,), 1) for a in range(len(targets)))
        return [
            None if to is None else (to, letter if has_pairs else -1, price - 1)
            for letter, (to, price) in enumerate(zip(targets, prices))
        ]

    return Language((words.start, -1, 0), row)


def compare(first: Language, second: Language, step: str, budget: Budget) -> set[State]:
    """Walk both side by side, to show that they are equal. Return the states met in `second`."""
    due = [(first.start, second.start)]
    met = set(due)
    while due:
        left, right = due.pop()
        row = second.row(right)
        budget.pay_for_state(len(row))
        for pair in zip(first.row(left), row):
            if None in pair:
                require(pair == (None, None), step, "the terms give other words")
            elif pair not in met:
                met.add(pair)
                due.append(pair)
    return {right for _, right in met}


def check_terms(by_terms: Language, by_words: Language, budget: Budget) -> None:
    with budget.apart():
        compare(by_terms, by_words, "terms", budget)


def check_automaton(words: Language, automaton: Rows, budget: Budget) -> set[int]:
    return compare(words, Language(0, automaton.__getitem__), "automaton", budget)


def check_reached(met: set[int], automaton: Rows) -> None:
    require(len(met) == len(automaton), "reached", "no free word leads to some of the states")


def explored(words: Language, budget: Budget) -> list[list[int]]:
    """For each state that the start leads to, the states that its edges lead to."""
    known, graph = Numbering(words.start), []
    for state in known.states:  # the list grows
        row = words.row(state)
        budget.pay_for_state(len(row))
        graph.append([known.number(target) for target in row if target is not None])
    return graph


def merged(graph: list[list[int]], budget: Budget) -> list[list[int]]:
    """Merge states that have equally many edges into each class: their walk counts are equal."""
    classes = [0] * len(graph)
    for _ in range(100):
        budget.pay_for_merging(graph)
        names: dict[tuple[int, ...], int] = {}
        keys = [(classes[i], *sorted([classes[j] for j in row])) for i, row in enumerate(graph)]
        finer = [names.setdefault(key, len(names)) for key in keys]
        if finer == classes:
            return [list(key[1:]) for key in names]
        classes = finer
    return graph
