"""The rows of a table: lines of terms, in which a parameter may be a range or a list."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.arguments import parse_range, range_size
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.families import FAMILIES
from gjcluster.reading.cells import Judge
from gjcluster.reading.text import decode, load
from gjcluster.terms.spellings import in_plain_spelling

_LIST = re.compile(r"(?<![^,])\[[^][]*\](?![^,])")
_HIDDEN_COMMA = "\0"
_LONGEST_LIST = 10**6


class Axis(NamedTuple):
    term: int
    parameter: int
    family: str
    values: Sequence[int | str]
    sign: str = ""  # a + or % after each of them

    @property
    def name(self) -> str:
        return FAMILIES[self.family].parameters[self.parameter].name

    @property
    def size(self) -> int:
        return range_size(self.values) if isinstance(self.values, range) else len(self.values)

    def texts(self) -> Iterator[str]:
        """The values as they stand in a term."""
        return (f"{value}{self.sign}" for value in self.values)


class Point(NamedTuple):
    """One row to compute."""

    terms: tuple[str, ...]
    varied: tuple[int, ...]  # the terms that came from a range
    place: str  # the start of a message about it


def _parameters(term: str) -> list[str]:
    """The commas inside a list such as [6..15,inf] part no parameters."""
    family, _, text = term.partition(":")
    if _HIDDEN_COMMA in text:
        return FAMILIES[family].split(text)
    hidden = _LIST.sub(lambda match: match[0].replace(",", _HIDDEN_COMMA), text)
    return [part.replace(_HIDDEN_COMMA, ",") for part in FAMILIES[family].split(hidden)]


def _range(text: str) -> tuple[range, str]:
    sign = "+" * text.endswith("+") + "%" * ("%" in text)
    return parse_range(text.removesuffix("+").replace("%", "")), sign


def _listed(text: str) -> tuple[str, ...]:
    values: list[str] = []
    for item in map(str.strip, text[1:-1].split(",")):
        if not item:
            raise InputError(
                f"the list {quoted(text)} has an empty place; write it like [2..5,inf]"
            )
        if ".." not in item:
            values.append(item)
            continue
        numbers, sign = _range(item)
        if len(values) + range_size(numbers) > _LONGEST_LIST:
            raise InputError(f"a list may have {_LONGEST_LIST:,} values; narrow {quoted(text)}")
        values += (f"{number}{sign}" for number in numbers)
    return tuple(values)


def _axes(terms: Sequence[str]) -> list[Axis]:
    axes = []
    for index, term in enumerate(terms):
        family = term.partition(":")[0]
        if family not in FAMILIES:
            continue
        texts = zip(FAMILIES[family].parameters, _parameters(term), strict=False)
        for place, (parameter, text) in enumerate(texts):
            if not parameter.is_text and _LIST.fullmatch(text):
                axes.append(Axis(index, place, family, _listed(text)))
            elif not parameter.is_text and ".." in text:
                axes.append(Axis(index, place, family, *_range(text)))
    return axes


class Line(NamedTuple):
    terms: tuple[str, ...]
    place: str = ""

    def axes(self) -> list[Axis]:
        """In a spec, a bad range is left in place, to fail as one row."""
        try:
            return _axes(self.terms)
        except InputError:
            if self.place:
                return []
            raise

    def size(self) -> int:
        return math.prod(axis.size for axis in self.axes())

    def points(self) -> Iterator[Point]:
        axes = self.axes()
        varied = tuple(sorted({axis.term for axis in axes}))
        parameters = {index: _parameters(self.terms[index]) for index in varied}
        for values in product(*(axis.texts() for axis in axes)):
            terms = list(self.terms)
            for axis, value in zip(axes, values, strict=True):
                parameters[axis.term][axis.parameter] = value
                terms[axis.term] = f"{axis.family}:{','.join(parameters[axis.term])}"
            yield Point(tuple(terms), varied, self.place)


@dataclass(frozen=True)
class Grid:
    lines: tuple[Line, ...]
    size: int
    typed: tuple[tuple[str, ...], ...]  # each line as it was spelled, by which a journal knows it

    def points(self) -> Iterator[Point]:
        for line in self.lines:
            yield from line.points()

    def axes(self) -> list[Axis]:
        """The varying parameters; a spec of several lines has none in common."""
        return self.lines[0].axes() if len(self.lines) == 1 else []


def make_grid(typed: Sequence[Line], alphabet: Alphabet | None, job: Job) -> Grid:
    lines = [Line(tuple(in_plain_spelling(terms, alphabet)), place) for terms, place in typed]
    size = sum(line.size() for line in lines)
    job.require("rows", size, "the table has {} rows", "narrow the ranges")
    return Grid(tuple(lines), size, tuple(line.terms for line in typed))


def read_spec(
    path: PathLike, common: Sequence[str], alphabet: Alphabet | None, job: Job
) -> list[Line]:
    """One constraint a line. The `common` terms are added to each."""
    source, judge = load(path, job), Judge(alphabet)
    # A spreadsheet pads its rows with empty cells, and quotes those that hold a comma.
    padding = "".join(set(",;") - judge.letters) + " \t\xa0"
    lines = []
    for number, text in enumerate(decode(source, job).split("\n"), 1):
        text = judge.without_comment(judge.clean(text.strip(padding))).strip(padding)
        if terms := judge.clean(text).split():
            lines.append(Line((*terms, *common), f"line {number}: "))
            job.require("rows", len(lines), f"{source.name} has at least {{}} constraints")
    if not lines:
        raise InputError(f"{source.name} has no constraints; write one on each line")
    return lines
