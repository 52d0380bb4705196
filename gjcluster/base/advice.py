"""What an error or a warning says, as data. Each interface words it in its own terms.

A phrase is text with references in it, as in ``("give ", Option("alphabet", "dna"))``. A `Wording`
spells each reference, and drops the ways out that its user could not follow.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, Protocol


@dataclass(frozen=True)
class Option:
    """An argument of the question in hand, by its name and value in Python."""

    name: str
    value: object = None  # None names just the option


class Blank(str):
    """A value that the user has to fill in, such as M."""

    def __repr__(self) -> str:
        return str(self)


Topic = Literal[
    "bits_bracket", "capacity_bracket", "certificate", "check", "code_size", "edges", "formula",
    "generating_function", "leading_term", "parse", "rows", "table", "verify",
]  # fmt: skip


@dataclass(frozen=True)
class Ask:
    """Another question, perhaps with an argument and the file that it is about."""

    topic: Topic
    option: Option | None = None
    file: str | None = None


@dataclass(frozen=True)
class HigherLimits:
    raised: tuple[tuple[str, int], ...]
    kept: tuple[tuple[str, int], ...] = ()  # the others that the caller has changed


@dataclass(frozen=True)
class OtherTerms:
    terms: tuple[str, ...]
    alphabet: object = None  # if the terms alone would be read over another


Reference = Option | Ask | HigherLimits | OtherTerms
Phrase = str | Reference | tuple["Phrase", ...]


class Wording(Protocol):
    def spell(self, reference: Reference) -> str: ...

    def offers(self, reference: Reference) -> bool: ...


def _parts(phrase: Phrase) -> Iterator[str | Reference]:
    if isinstance(phrase, tuple):
        for part in phrase:
            yield from _parts(part)
    else:
        yield phrase


def worded(phrase: Phrase, wording: Wording) -> str:
    parts = _parts(phrase)
    return "".join(part if isinstance(part, str) else wording.spell(part) for part in parts)


def either(choices: list[Phrase]) -> Phrase:
    return tuple((" or ", choice) if place else choice for place, choice in enumerate(choices))


@dataclass(frozen=True)
class Message:
    problem: Phrase
    ways: tuple[Phrase, ...] = ()  # out of it, the best first

    def at(self, place: str) -> "Message":
        """The same, after the words that say where it happened."""
        return replace(self, problem=(place, self.problem))

    def offering(self, way: Phrase) -> "Message":
        return replace(self, ways=(way, *self.ways))

    def text(self, wording: Wording) -> str:
        def is_open(way: Phrase) -> bool:
            return all(isinstance(part, str) or wording.offers(part) for part in _parts(way))

        problem = worded(self.problem, wording)
        ways = [worded(way, wording) for way in self.ways if way and is_open(way)]
        return f"{problem}; {', or '.join(ways)}" if ways else problem
