"""The rows of a table: lines of terms, in which an integer parameter may be a range."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from gjcluster.arguments import parse_range, range_size
from gjcluster.errors import InputError
from gjcluster.files import PathLike
from gjcluster.limits import Job
from gjcluster.reading.cells import Judge
from gjcluster.reading.text import decode, load
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.families import FAMILIES


class Axis(NamedTuple):
    term: int
    parameter: int
    family: str
    values: range

    @property
    def name(self) -> str:
        return FAMILIES[self.family].parameters[self.parameter].name


class Point(NamedTuple):
    """One row to compute."""

    terms: tuple[str, ...]
    varied: tuple[int, ...]  # the terms that came from a range
    place: str  # the start of a message about it


def _axes(terms: Sequence[str]) -> list[Axis]:
    axes = []
    for index, term in enumerate(terms):
        family, _, parameters = term.partition(":")
        if family not in FAMILIES:
            continue
        kind = FAMILIES[family]
        texts = zip(kind.parameters, kind.split(parameters), strict=False)
        for place, (parameter, text) in enumerate(texts):
            if ".." in text and not parameter.is_text:
                values = parse_range(text.removesuffix("+").replace("%", ""))
                axes.append(Axis(index, place, family, values))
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
        return math.prod(range_size(axis.values) for axis in self.axes())

    def points(self) -> Iterator[Point]:
        axes = self.axes()
        varied = tuple(sorted({axis.term for axis in axes}))
        for values in product(*(axis.values for axis in axes)):
            terms = list(self.terms)
            for axis, value in zip(axes, values, strict=True):
                parameters = FAMILIES[axis.family].split(terms[axis.term].partition(":")[2])
                signs = (sign for sign in "+%" if sign in parameters[axis.parameter])
                parameters[axis.parameter] = f"{value}{''.join(signs)}"
                terms[axis.term] = f"{axis.family}:{','.join(parameters)}"
            yield Point(tuple(terms), varied, self.place)


@dataclass(frozen=True)
class Grid:
    lines: tuple[Line, ...]
    size: int

    def points(self) -> Iterator[Point]:
        for line in self.lines:
            yield from line.points()

    def axes(self) -> list[Axis]:
        """The varying parameters; a spec of several lines has none in common."""
        return self.lines[0].axes() if len(self.lines) == 1 else []


def make_grid(lines: Sequence[Line], job: Job) -> Grid:
    size = sum(line.size() for line in lines)
    job.require("rows", size, "the table has {} rows", "narrow the ranges")
    return Grid(tuple(lines), size)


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
