"""What the terms of an array mean, and that the witness's machine means the same.

A column reads its letters downward. At each it shows a *view*: the letter, the rectangles' columns
that end there, and each box's count in the last letters. A row reads the views of its cells.
"""

from __future__ import annotations

from typing import NamedTuple, Optional

from .array_budget import pay_for_pair, pay_for_shapes
from .array_claims import ArrayClaim, Box, CellMachine, Rectangle
from .automata import Language, State
from .budget import Budget
from .claims import Claim, require
from .definitions import language

Matches = frozenset[tuple[int, int]]  # each is a pattern's number, and how far it has got
Recent = tuple[tuple[int, ...], ...]  # for each box, the last marks or counts
Memory = tuple[State, Matches, Recent]  # of a column or a row; the first is the terms' state
View = tuple[int, frozenset[int], tuple[Optional[int], ...]]


def turned(claim: ArrayClaim) -> ArrayClaim:
    """With rows and columns exchanged, which leaves N(n, n) as it is."""
    rectangles: list[Rectangle] = [list(zip(*rectangle)) for rectangle in claim.rectangles]
    boxes = [Box(box.width, box.height, box.least, box.most, box.counted) for box in claim.boxes]
    ends = claim.base, claim.lower, claim.upper
    return ArrayClaim(claim.letters, claim.down, claim.across, rectangles, boxes, *ends)


class Shapes(NamedTuple):
    columns: list[tuple[frozenset[int], ...]]  # the different columns of the rectangles
    rectangles: list[list[int]]  # each as the numbers of its columns
    boxes: list[Box]


def shapes_of(claim: ArrayClaim) -> Shapes:
    numbers: dict[tuple[frozenset[int], ...], int] = {}
    rectangles = [
        [numbers.setdefault(column, len(numbers)) for column in zip(*rectangle)]
        for rectangle in claim.rectangles
    ]
    return Shapes(list(numbers), rectangles, claim.boxes)


def column_step(shapes: Shapes, memory: Memory, letter: int, word: State) -> tuple[Memory, View]:
    """`word` is the terms' state after the letter. A match may begin at every cell."""
    columns, boxes = shapes.columns, shapes.boxes
    begun = [*memory[1], *((number, 0) for number in range(len(columns)))]
    matches = [(number, at + 1) for number, at in begun if letter in columns[number][at]]
    ended = frozenset(number for number, at in matches if at == len(columns[number]))
    going = frozenset((number, at) for number, at in matches if at < len(columns[number]))
    marks = [(*last, int(letter in box.counted)) for box, last in zip(boxes, memory[2])]
    counts = tuple(
        sum(last) if len(last) == box.height else None for box, last in zip(boxes, marks)
    )
    kept = tuple(last[1:] if len(last) == box.height else last for box, last in zip(boxes, marks))
    return (word, going, kept), (letter, ended, counts)


def row_step(shapes: Shapes, memory: Memory, view: View, word: State) -> Memory | None:
    """None if a term, a rectangle or a box is broken at this cell."""
    rectangles, (_, ended, counts) = shapes.rectangles, view
    begun = [*memory[1], *((number, 0) for number in range(len(rectangles)))]
    matches = frozenset((number, at + 1) for number, at in begun if rectangles[number][at] in ended)
    if word is None or any(at == len(rectangles[number]) for number, at in matches):
        return None
    kept = []
    for box, earlier, count in zip(shapes.boxes, memory[2], counts):
        last = () if count is None else (*earlier, count)
        if len(last) == box.width and not box.least <= sum(last) <= box.most:
            return None
        kept.append(last[1:] if len(last) == box.width else last)
    return word, matches, tuple(kept)


def blank(shapes: Shapes, words: Language) -> Memory:
    return words.start, frozenset(), ((),) * len(shapes.boxes)


def check_anywhere(words: Language, budget: Budget) -> None:
    """A free word stays free without its first letter. So every part of a free array is free."""
    due = [(to, words.start) for to in words.row(words.start) if to is not None]
    met = set(due)
    while due:
        rows = list(map(words.row, due.pop()))
        budget.pay_for_state(2 * len(rows[0]))
        for longer, shorter in zip(*rows):
            if longer is not None and (longer, shorter) not in met:
                require(shorter is not None, "anywhere", "a term depends on the place in a word")
                met.add((longer, shorter))
                due.append((longer, shorter))


def walk_columns(
    shapes: Shapes, across: Language, down: Language, machine: CellMachine, budget: Budget
) -> tuple[set[int], set[tuple[View, int]]]:
    """Return the witness's states that are met, and each view with the symbols beside it.

    A column also fails at a view that is forbidden by itself, as a row of one cell.
    """
    left, alone = blank(shapes, across), across.row(across.start)
    due, shown = [(blank(shapes, down), 0)], set()
    met = set(due)
    while due:
        memory, state = due.pop()
        pay_for_pair(budget, len(alone), len(alone))
        pay_for_shapes(budget, 2 * len(alone), shapes.columns, shapes.rectangles, memory)
        for letter, word in enumerate(down.row(memory[0])):
            after, view = column_step(shapes, memory, letter, word)
            fails = word is None or row_step(shapes, left, view, alone[letter]) is None
            target = machine.down[state][letter]
            require(fails == (target is None), "columns", "the terms give other arrays")
            if target is not None:
                shown.add((view, machine.symbols[state][letter]))
                if (after, target) not in met:
                    met.add((after, target))
                    due.append((after, target))
    return {state for _, state in met}, shown


def walk_rows(
    shapes: Shapes,
    across: Language,
    shown: set[tuple[View, int]],
    machine: CellMachine,
    budget: Budget,
) -> set[int]:
    """Return the witness's states that are met."""
    due = [(blank(shapes, across), 0)]
    met = set(due)
    while due:
        memory, state = due.pop()
        pay_for_pair(budget, len(machine.down[0]), len(shown))
        pay_for_shapes(budget, len(shown), [], shapes.rectangles, memory)
        words = across.row(memory[0])
        for view, symbol in shown:
            after = row_step(shapes, memory, view, words[view[0]])
            target = machine.across[state][symbol]
            require((after is None) == (target is None), "rows", "the terms give other arrays")
            if after is not None and target is not None and (after, target) not in met:
                met.add((after, target))
                due.append((after, target))
    return {state for _, state in met}


def words_of(claim: ArrayClaim, terms: list[str | list[str]], budget: Budget) -> Language:
    earlier, ends = budget.terms, (claim.base, claim.lower, claim.upper)
    words = language(Claim(claim.letters, terms, None, [], {}, *ends), budget)
    budget.terms = max(earlier, budget.terms, 1)
    check_anywhere(words, budget)
    return words


def check_machine(claim: ArrayClaim, machine: CellMachine, budget: Budget) -> bool:
    """From the states 0 it accepts just the free arrays. Return whether every state was met.

    If so, then from any states it accepts only free arrays.
    """
    budget.announce("machine", 0)
    across, down = words_of(claim, claim.across, budget), words_of(claim, claim.down, budget)
    shapes = shapes_of(claim)
    columns, shown = walk_columns(shapes, across, down, machine, budget)
    rows = walk_rows(shapes, across, shown, machine, budget)
    return len(columns) == len(machine.down) and len(rows) == len(machine.across)
