"""The family of regular expressions."""

from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate, product

from gjcluster.automata import expressions
from gjcluster.automata.expressions import Branch, Chain, Choice, Matcher, Node, Place
from gjcluster.errors import InputError, LimitError, quoted
from gjcluster.lazy import Table
from gjcluster.limits import ASTRONOMICAL, Job, roughly
from gjcluster.words.families.family import FamilyRule, Parameter, Value, read_text
from gjcluster.words.rules import Listing, ListSize
from gjcluster.words.scanning import StepTest
from gjcluster.words.syntax import LetterClass, backward_text, parse_pattern

MOST_PLACES = 10_000


def _read_pattern(given: object, label: str) -> str:
    text = read_text(given, label)
    branches = parse_pattern(text, lambda letters: "")
    places = sum(expressions.place_count(branch.node) for branch in branches)
    if places > MOST_PLACES:
        raise LimitError(
            f"written out, the pattern {quoted(text)} has {roughly(places)} places for a letter, "
            f"past the fixed limit of {MOST_PLACES:,}; lower its counts"
        )
    return text


def _followed(first: ListSize, second: ListSize) -> ListSize:
    letters = first.letters * second.words + second.letters * first.words
    return ListSize(min(first.words * second.words, ASTRONOMICAL), min(letters, ASTRONOMICAL))


def _together(sizes: list[ListSize]) -> ListSize:
    return ListSize(sum(size.words for size in sizes), sum(size.letters for size in sizes))


def _size(node: Node) -> ListSize | None:
    """The ways to match, and their letters. None if there is no end to them."""
    total = ListSize(1, 0)
    match node:
        case Place(letters):
            return ListSize(len(letters), len(letters))
        case Chain(nodes) | Choice(nodes):
            sizes = [size for size in map(_size, nodes) if size is not None]
            if len(sizes) < len(nodes):
                return None
            return _together(sizes) if isinstance(node, Choice) else reduce(_followed, sizes, total)
    if not expressions.place_count(node):
        return total
    if node.most is None or (body := _size(node.body)) is None:
        return None
    powers = list(accumulate([body] * node.most, _followed, initial=total))
    return _together(powers[node.least :])


def _matches(node: Node) -> set[str]:
    """For a node that has a `_size`, and so no more matches than that."""
    match node:
        case Place(letters):
            return set(letters)
        case Choice(options):
            return set().union(*map(_matches, options))
        case Chain(parts):
            if _size(node) == (0, 0):  # one part matches nothing, and the others may be huge
                return set()
            return set(map("".join, product(*map(_matches, parts))))
    if not expressions.place_count(node):
        return {""}
    body = _matches(node.body)
    counts = range(node.least, node.copies + 1)
    return {"".join(parts) for count in counts for parts in product(body, repeat=count)}


@dataclass(frozen=True)
class Regex(FamilyRule):
    name = "re"
    parameters = (Parameter("PATTERN", None, _read_pattern),)
    summary = "no match of a regular expression, such as 10(00)*1; a leading ^ is the start"
    lists_loosely = True

    text: str

    def __post_init__(self) -> None:
        self.alphabet.require_characters()
        _ = self._branches  # refuses a foreign letter

    @staticmethod
    def letters_used(*values: Value) -> str:
        used = []

        def note(letters: LetterClass) -> str:
            used.append(letters.letters + "".join(map("".join, letters.ranges)))
            return ""

        parse_pattern(values[0], note)
        return "".join(used)

    def _resolve(self, given: LetterClass) -> str:
        coded = "".join(map(self.alphabet.letter_typed, given.letters))
        for first, last in given.ranges:
            within = [code for name, code in self.alphabet.names.items() if first <= name <= last]
            if not within:
                raise InputError(f"no letter lies in the range {quoted(f'{first}-{last}')}")
            coded += "".join(within)
        return self.alphabet.other_than(coded) if given.is_negated else "".join(sorted(set(coded)))

    @cached_property
    def _branches(self) -> list[Branch]:
        return parse_pattern(self.text, self._resolve)

    @cached_property
    def _matcher(self) -> Matcher:
        return expressions.to_matcher(self._branches, self.letters)

    @property
    def depends_on_place(self) -> bool:
        return any(branch.is_anchored for branch in self._branches)

    def on_other_strand(self) -> str:
        if self.depends_on_place:
            raise InputError(
                f"--both-strands cannot reverse the ^ of {quoted(self.text)}: the other strand "
                "starts where this one ends"
            )
        spell = self.alphabet.complement_text
        return "re:" + "|".join(backward_text(branch.node, spell) for branch in self._branches)

    def listing(self, job: Job) -> Listing | None:
        whole = Choice(tuple(branch.node for branch in self._branches))
        size = None if self.depends_on_place else _size(whole)
        return None if size is None else Listing(size, lambda: _matches(whole))

    def automata(self, job: Job) -> list[Table]:
        return [expressions.avoiding(self._matcher, job)]

    def test(self, job: Job) -> StepTest:
        return StepTest(0, self._matcher.step_once)
