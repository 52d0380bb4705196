"""Regular expressions over coded letters, and their automata.

Written out, an expression has a *place* for each letter or class in it. A state of its automaton
has a bit for each place at which a match under way can stand (Glushkov). Nothing backtracks.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.exploring import explore, explore_with_codes
from gjcluster.automata.table import DEAD, MACHINE_BITS
from gjcluster.base.estimates import pattern_state_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import ASTRONOMICAL, Job


class Place(NamedTuple):
    letters: str  # any one of them


class Chain(NamedTuple):
    parts: tuple[Node, ...]  # one after the other


class Choice(NamedTuple):
    options: tuple[Node, ...]


class Repeat(NamedTuple):
    body: Node
    least: int
    most: int | None

    @property
    def copies(self) -> int:
        """How often the body is written out. With no upper bound, the last copy loops."""
        return max(self.least, 1) if self.most is None else self.most


Node = Place | Chain | Choice | Repeat


class Branch(NamedTuple):
    """One alternative of a whole pattern."""

    node: Node
    is_anchored: bool  # whether it matches only at the start of the word


def place_count(node: Node) -> int:
    match node:
        case Place():
            return 1
        case Chain(nodes) | Choice(nodes):
            return sum(map(place_count, nodes))
    return min(node.copies * place_count(node.body), ASTRONOMICAL)


def matches_empty_word(node: Node) -> bool:
    match node:
        case Place():
            return False
        case Chain(parts):
            return all(map(matches_empty_word, parts))
        case Choice(options):
            return any(map(matches_empty_word, options))
    return node.least == 0 or matches_empty_word(node.body)


class _Ends(NamedTuple):
    """The places at which a match of a part can begin and end."""

    firsts: int
    lasts: int
    may_be_empty: bool


_EMPTY = _Ends(0, 0, may_be_empty=True)


@dataclass
class Matcher:
    """Sets of places, as bits. Bit 0 is no place: it says that the word has begun."""

    matches: list[int]  # for each letter, the places that allow it
    width: int = 1
    firsts: int = 0
    anchored_firsts: int = 0
    lasts: int = 0
    shifts: int = 0  # the places that lead to the next place
    jumps: dict[int, int] = field(default_factory=dict)  # from other targets to their sources
    # In x{m,n}, a match in an earlier copy from the m-th on can do all that one at the same place
    # of a later copy can. Of such rivals only the first is kept, so a variable gap stays small.
    rivals: list[int] = field(default_factory=list)
    # In x{m,}, a later copy can do all that an earlier one can. For each: its places, and x's size.
    climbs: list[tuple[int, int]] = field(default_factory=list)

    def _link(self, sources: int, targets: int) -> None:
        if sources.bit_count() == 1 and targets == sources << 1:
            self.shifts |= sources
        elif sources and targets:
            self.jumps[targets] = self.jumps.get(targets, 0) | sources

    def _join(self, left: _Ends, right: _Ends) -> _Ends:
        self._link(left.lasts, right.firsts)
        return _Ends(
            left.firsts | right.firsts if left.may_be_empty else left.firsts,
            left.lasts | right.lasts if right.may_be_empty else right.lasts,
            left.may_be_empty and right.may_be_empty,
        )

    def _add_repeat(self, node: Repeat) -> _Ends:
        start, size = self.width, place_count(node.body)
        copies = [self.add(node.body) for _ in range(node.copies if size else 0)]
        if copies and node.most is None:
            self._link(copies[-1].lasts, copies[-1].firsts)
            if len(copies) > 1:
                self.climbs.append(((1 << self.width) - (1 << start), size))
        ends = _EMPTY
        for index, copy in reversed(list(enumerate(copies))):
            ends = self._join(copy, ends)
            if index >= node.least:
                ends = ends._replace(may_be_empty=True)
        enough = range(max(node.least - 1, 0), len(copies))
        if len(enough) > 1:
            column = sum(1 << start + index * size for index in enough)
            self.rivals += [column << offset for offset in range(size)]
        return ends

    def add(self, node: Node) -> _Ends:
        """Give bits to the places of `node`, and link them."""
        match node:
            case Place(letters):
                bit, self.width = 1 << self.width, self.width + 1
                for letter in letters:
                    self.matches[ord(letter)] |= bit
                return _Ends(bit, bit, may_be_empty=False)
            case Chain(parts):
                ends = _EMPTY
                for part in parts:
                    ends = self._join(ends, self.add(part))
                return ends
            case Choice(options):
                each = [self.add(option) for option in options]
                firsts, lasts = sum(e.firsts for e in each), sum(e.lasts for e in each)
                return _Ends(firsts, lasts, any(e.may_be_empty for e in each))
        return self._add_repeat(node)

    def step_once(self, state: int, letter: int) -> int | None:
        """The next state, or None if a match ends here."""
        reached = (state & self.shifts) << 1 | self.firsts
        if state == 0:
            reached |= self.anchored_firsts
        for targets, sources in self.jumps.items():
            if state & sources:
                reached |= targets
        reached &= self.matches[letter]
        return None if reached & self.lasts else reached | 1

    def places_after(self, codes: Array) -> Array:
        """For many states and every letter, the places without the rivals that are not needed."""
        reached = (codes & self.shifts) << 1 | self.firsts
        reached[codes == 0] |= self.anchored_firsts
        for targets, sources in self.jumps.items():
            reached[codes & sources != 0] |= targets
        rows: Array = reached[:, None] & np.array(self.matches, codes.dtype)
        for places in self.rivals:
            present = rows & places
            rows ^= present & (present - 1)
        for places, size in self.climbs:
            overtaken, reach = (rows & places) >> size, size
            while reach < places.bit_count():
                overtaken, reach = overtaken | overtaken >> reach, 2 * reach
            rows &= ~(overtaken & places)
        return rows

    def step(self, codes: Array) -> Array:
        """`step_once` for many states and every letter."""
        rows = self.places_after(codes)
        return np.where(rows & self.lasts != 0, DEAD, rows | 1 if self.anchored_firsts else rows)

    @property
    def state_weight(self) -> int:
        operations = len(self.jumps) + len(self.rivals) + 4 * len(self.climbs)
        fits = self.width <= MACHINE_BITS
        return pattern_state_weight(len(self.matches), self.width, fits, operations)


def to_matcher(branches: Sequence[Branch], letters: int) -> Matcher:
    matcher = Matcher([0] * letters)
    for node, is_anchored in branches:
        ends = matcher.add(node)
        matcher.lasts |= ends.lasts
        if is_anchored:
            matcher.anchored_firsts |= ends.firsts
        else:
            matcher.firsts |= ends.firsts
    return matcher


def avoiding(matcher: Matcher, job: Job) -> Table:
    """The automaton of the words in which nothing matches."""
    return explore(matcher.step, 1 << matcher.width, matcher.state_weight, job)


def matching_whole(node: Node, letters: int, job: Job) -> Acceptor:
    """The automaton of the words that match as a whole."""
    matcher = to_matcher([Branch(node, is_anchored=True)], letters)

    def step(codes: Array) -> Array:
        rows = matcher.places_after(codes)
        return np.where(rows == 0, DEAD, rows)

    table, codes = explore_with_codes(step, 1 << matcher.width, matcher.state_weight, job)
    ends = codes & matcher.lasts != 0
    ends[0] = matches_empty_word(node)
    return Acceptor(table, ends)
