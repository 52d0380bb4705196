"""The text of a pattern, which is a part of the syntax of Python's `re`."""

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.expressions import (
    Branch,
    Chain,
    Choice,
    Node,
    Place,
    Repeat,
    matches_empty_word,
    place_count,
)
from gjcluster.base.errors import InputError, LimitError, quoted
from gjcluster.base.limits import roughly

MOST_PLACES = 10_000
_DEEPEST = 50
_SHORT_COUNTS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_COUNTS = re.compile(r"\{(?:([0-9]{1,18})|([0-9]{0,18}),([0-9]{0,18}))\}")
_LOOK_AROUND = ("(?=", "(?!", "(?<=", "(?<!")


class LetterClass(NamedTuple):
    """As it was typed. One letter is a class of one, and `.` is the negation of none."""

    letters: str
    ranges: tuple[tuple[str, str], ...] = ()
    is_negated: bool = False


# Gives the coded letters of a class, or raises InputError.
Resolve = Callable[[LetterClass], str]


class _Reader:
    """Recursive descent, with a method for each part of the grammar."""

    def __init__(self, text: str, resolve: Resolve, is_whole: bool) -> None:
        self.text, self.resolve, self.is_whole, self.at = text, resolve, is_whole, 0

    def where(self, place: int) -> str:
        return f"at place {place + 1} of the pattern {quoted(self.text)}: "

    def fail(self, place: int, problem: str) -> NoReturn:
        raise InputError(self.where(place) + problem)

    def peek(self) -> str:
        return self.text[self.at : self.at + 1]

    def take(self, sign: str) -> bool:
        found = self.text.startswith(sign, self.at)
        if found:
            self.at += len(sign)
        return found

    def branches(self) -> list[Branch]:
        branches: list[Branch] = []
        while not branches or self.take("|"):
            start, is_anchored = self.at, self.take("^")
            branches.append(Branch(self.chain(0), is_anchored))
            if self.peek() == ")":
                self.fail(self.at, "this ) closes nothing")
            if matches_empty_word(branches[-1].node) and not self.is_whole:
                self.fail(start, "this matches the empty word, and so would forbid every word")
        return branches

    def chain(self, depth: int) -> Node:
        parts = []
        while self.peek() not in ("", "|", ")"):
            if self.is_whole and not depth and self.text[self.at : self.at + 2] in ("$", "$|"):
                self.take("$")
                break
            parts.append(self.repeated(self.item(depth)))
        return parts[0] if len(parts) == 1 else Chain(tuple(parts))

    def counts(self) -> tuple[int, int | None] | None:
        start = self.at
        if self.peek() in _SHORT_COUNTS:
            self.at += 1
            return _SHORT_COUNTS[self.text[start]]
        if self.peek() != "{":
            return None
        if not (match := _COUNTS.match(self.text, start)):
            self.fail(start, r"write a count as {m}, {m,} or {m,n}, and the letter as \{")
        self.at = match.end()
        least, most = match[1] or match[2], match[1] or match[3]
        if most and int(most) < int(least or 0):
            self.fail(start, "the counts must rise")
        return int(least or 0), int(most) if most else None

    def repeated(self, body: Node) -> Node:
        if (counts := self.counts()) is None:
            return body
        self.take("?")  # a lazy repetition matches the same substrings
        start = self.at
        if self.counts() is not None:
            self.fail(start, "a repetition of a repetition needs brackets, as in (0{2})+")
        return Repeat(body, *counts)

    def item(self, depth: int) -> Node:
        start, sign = self.at, self.peek()
        if sign == "(":
            return self.group(depth + 1)
        if sign == "$" and self.is_whole:
            self.fail(start, "$ can only end the pattern, or come before a | outside all brackets")
        if sign == "$":
            self.fail(start, "$ is not offered, because each prefix of a free word must be free")
        if sign == "^":
            self.fail(start, "^ can only begin the pattern, or follow a | outside all brackets")
        if self.counts() is not None:
            self.fail(start, f"this {sign} has nothing to repeat")
        if self.take("."):
            letters = LetterClass("", is_negated=True)
        else:
            letters = self.letter_class() if sign == "[" else LetterClass(self.letter())
        try:
            return Place(self.resolve(letters))
        except InputError as error:
            raise error.at(self.where(start)) from None

    def group(self, depth: int) -> Node:
        start = self.at
        if depth > _DEEPEST:
            raise LimitError(f"{self.where(start)}brackets may be nested at most {_DEEPEST} deep")
        if self.text.startswith(_LOOK_AROUND, start):
            self.fail(start, "look-around is not offered")
        if self.take("(?P="):
            self.fail(start, "back-references are not offered")
        if not self.take("(?:") and self.take("(") and self.peek() == "?":
            self.fail(start, "flags and named groups are not offered; use plain brackets")
        options = [self.chain(depth)]
        while self.take("|"):
            options.append(self.chain(depth))
        if not self.take(")"):
            self.fail(start, "this ( is never closed")
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def letter(self) -> str:
        start, is_escaped = self.at, self.take("\\")
        letter, self.at = self.peek(), self.at + 1
        if is_escaped and not letter:
            self.fail(start, "nothing follows this \\")
        if is_escaped and letter in "123456789":
            self.fail(start, "back-references are not offered")
        if is_escaped and letter.isascii() and letter.isalnum():
            self.fail(start, f"\\{letter} is not offered; list the letters, as in [01]")
        return letter

    def letter_class(self) -> LetterClass:
        start = self.at
        self.take("[")
        is_negated = self.take("^")
        letters: list[str] = []
        ranges: list[tuple[str, str]] = []
        while not ((letters or ranges) and self.take("]")):  # a ] that comes first is a letter
            if not self.peek():
                self.fail(start, "this [ is never closed")
            place, first = self.at, self.letter()
            if self.peek() == "-" and self.text[self.at + 1 : self.at + 2] not in ("", "]"):
                self.take("-")
                ranges.append((first, self.letter()))
                if ranges[-1][1] < first:
                    self.fail(place, "a range of letters must rise")
            else:
                letters.append(first)
        return LetterClass("".join(letters), tuple(ranges), is_negated)


def parse_pattern(text: str, resolve: Resolve, is_whole: bool = False) -> list[Branch]:
    """A pattern for whole words may match the empty one, and may end in $."""
    branches = _Reader(text, resolve, is_whole).branches()
    if (places := sum(place_count(branch.node) for branch in branches)) > MOST_PLACES:
        raise LimitError(
            f"written out, the pattern {quoted(text)} has {roughly(places)} places for a letter, "
            f"past the fixed limit of {MOST_PLACES:,}; lower its counts"
        )
    return branches


def named_letters(text: str, is_whole: bool = False) -> str:
    """The letters that a pattern names, as they were typed."""
    used = []

    def note(letters: LetterClass) -> str:
        used.append(letters.letters + "".join(map("".join, letters.ranges)))
        return ""

    parse_pattern(text, note, is_whole)
    return "".join(used)


def coded_class(alphabet: Alphabet, given: LetterClass) -> str:
    coded = "".join(map(alphabet.letter_typed, given.letters))
    for first, last in given.ranges:
        within = [code for name, code in alphabet.names.items() if first <= name <= last]
        if not within:
            raise InputError(f"no letter lies in the range {quoted(f'{first}-{last}')}")
        coded += "".join(within)
    return alphabet.other_than(coded) if given.is_negated else "".join(sorted(set(coded)))


def pattern_text(node: Node, spell: Callable[[str], str]) -> str:
    """`spell` writes the letters of one place."""
    match node:
        case Place(letters):
            return spell(letters)
        case Chain(parts):
            return "".join(pattern_text(part, spell) for part in parts)
        case Choice(options):
            return f"({'|'.join(pattern_text(option, spell) for option in options)})"
    body = pattern_text(node.body, spell)
    if isinstance(node.body, Chain | Repeat):
        body = f"({body})"
    if node.least == node.most:
        return f"{body}{{{node.least}}}"
    return f"{body}{{{node.least},{'' if node.most is None else node.most}}}"
