"""What a pattern means. Its syntax is a part of that of Python's `re`."""

from __future__ import annotations

import re
from typing import Any

from .automata import Machine
from .budget import require_pattern_size
from .claims import require
from .letters import Letters

# ("letters", set), ("chain", parts), ("choice", options) or ("repeat", body, least, most)
Tree = tuple[Any, ...]

LETTER = r"(?:\\[^0-9A-Za-z]|[^\\])"
# A leading ^ is never a letter. A class can be cut into letters in just one way, so a match that
# fails takes linear time.
OPEN_CLASS = rf"\[(?:\^|(?!\^)){LETTER}(?:(?!\]){LETTER})*"
TOKEN = re.compile(rf"{OPEN_CLASS}\]?|\(\?:|(?:[*+?]|\{{[0-9,]*\}})\??|\\?.", re.DOTALL)


def is_count(token: str) -> bool:
    return token[:1] in ("*", "+", "?", "{")


def counts_of(token: str) -> tuple[int, int | None]:
    """A ? after a count makes it lazy, which does not change what can match."""
    text = {"*": "{0,}", "+": "{1,}", "?": "{0,1}"}.get(token[0], token)
    require(
        re.fullmatch(r"\{([0-9]{1,18}|[0-9]{0,18},[0-9]{0,18})\}\??", text), "terms", "bad count"
    )
    numbers = text.strip("{}?").split(",")
    least, most = int(numbers[0] or 0), int(numbers[-1]) if numbers[-1] else None
    require(most is None or least <= most, "terms", "the counts of a pattern must rise")
    return least, most


def letters_of(token: str, letters: Letters) -> set[int]:
    everything = set(range(letters.count))
    if token == ".":
        return everything
    if not re.fullmatch(rf"{OPEN_CLASS}\]", token):
        is_letter = re.fullmatch(LETTER, token) and token not in ("^", "$", "[")
        require(is_letter, "terms", f"{token[:20]!a} is out of place in a pattern")
        return letters.one_named(token[-1])
    is_negated, found = token[1] == "^", set()
    for first, last in re.findall(
        f"({LETTER})(?:-({LETTER}))?", token[2 if is_negated else 1 : -1]
    ):
        if last:
            names = letters.numbers.items()
            within = {number for name, number in names if first[-1] <= name <= last[-1]}
            require(within, "terms", "a range has no letter")
            found |= within
        else:
            found |= letters.one_named(first[-1])
    return everything - found if is_negated else found


def has_letters(tree: Tree) -> bool:
    if tree[0] == "repeat":
        return tree[3] != 0 and has_letters(tree[1])
    return bool(tree[0] == "letters" or any(map(has_letters, tree[1])))


def parse_chain(tokens: list[str], letters: Letters, depth: int) -> Tree:
    """Take tokens from the end of the list, up to a | or a )."""
    require_pattern_size(depth=depth)
    parts = []
    while tokens and tokens[-1] not in ("|", ")"):
        token = tokens.pop()
        require(not is_count(token), "terms", "a count in a pattern has nothing to repeat")
        if token in ("(", "(?:"):
            options, token = [], "|"
            while token == "|":
                options.append(parse_chain(tokens, letters, depth + 1))
                require(tokens, "terms", "a bracket is never closed")
                token = tokens.pop()
            part: Tree = ("choice", options) if options[1:] else options[0]
        else:
            part = ("letters", letters_of(token, letters))
        if tokens and is_count(tokens[-1]):
            part = ("repeat", part, *counts_of(tokens.pop()))
        if has_letters(part):  # anything else matches just the empty word
            parts.append(part)
    return ("chain", parts)


class Thompson:
    """Thompson's automaton. A node reads one of its letters, or nothing; node 0 is a match."""

    def __init__(self) -> None:
        self.nodes: list[tuple[set[int] | None, list[int]]] = [(None, [])]
        self.edges = 0
        # The optional copies of x in x{m,n} have the same nodes, which share a label. The node in
        # the earliest copy has the highest number, and can match all that the others can.
        self.labels: dict[int, tuple[object, int]] = {}

    def node(self, letters: set[int] | None, targets: list[int]) -> int:
        self.edges += len(targets)
        require_pattern_size(edges=self.edges)
        self.nodes.append((letters, targets))
        return len(self.nodes) - 1

    def add(self, tree: Tree, after: int) -> int:
        """Return a node from which a match of `tree` leads to `after`."""
        if tree[0] == "letters":
            return self.node(tree[1], [after])
        if tree[0] == "choice":
            return self.node(None, [self.add(option, after) for option in tree[1]])
        if tree[0] == "chain":
            for part in reversed(tree[1]):
                after = self.add(part, after)
            return after
        _, body, least, most = tree
        entry = after
        if most is None:  # one copy loops, and is the last of those that are needed
            loop = self.node(None, [after])
            self.nodes[loop][1].append(self.add(body, loop))
            entry, least = (self.nodes[loop][1][-1], least - 1) if least else (loop, 0)
        owner = object()
        for _ in range(0 if most is None else most - least):
            start = len(self.nodes)
            entry = self.node(None, [self.add(body, entry), after])
            for node in range(start, len(self.nodes)):
                self.labels.setdefault(node, (owner, node - start))
        for _ in range(least):
            entry = self.add(body, entry)
        return entry

    def waiting(self, nodes: list[int]) -> tuple[int, ...] | None:
        """The nodes that read the next letter, one of each label. None if there is a match."""
        reached = set(nodes)
        for node in nodes:  # the list grows
            if self.nodes[node][0] is None:
                nodes += set(self.nodes[node][1]) - reached
                reached.update(self.nodes[node][1])
        reading = (node for node in sorted(reached) if self.nodes[node][0] is not None)
        best = {self.labels.get(node, node): node for node in reading}
        return None if 0 in reached else tuple(sorted(best.values()))


def pattern_machine(text: str, letters: Letters) -> Machine:
    """re:PATTERN. No substring matches; after a ^, no prefix does."""
    require(letters.is_text, "terms", "a pattern needs letters of one character")
    require_pattern_size(characters=len(text))
    tokens, automaton = ["|", *TOKEN.findall(text)][::-1], Thompson()
    at_start, anywhere = [], []
    while tokens:
        require(tokens.pop() == "|", "terms", "a bracket in a pattern closes nothing")
        is_anchored = tokens[-1:] == ["^"] and bool(tokens.pop())
        at_start.append(automaton.add(parse_chain(tokens, letters, 0), 0))
        if not is_anchored:
            anywhere.append(at_start[-1])

    def step(state: tuple[int, ...], letter: int) -> object:
        nodes = (automaton.nodes[node] for node in state)
        moved = {targets[0] for allowed, targets in nodes if allowed and letter in allowed}
        return automaton.waiting(list(moved.union(anywhere)))

    start = automaton.waiting(at_start)
    require(start is not None, "terms", "a pattern matches the empty word")
    return Machine(start, step, lambda state: automaton.edges)
