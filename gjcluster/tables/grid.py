"""The rows of a table: lines of terms, in which an integer parameter may be a range."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from gjcluster.errors import InputError, quoted
from gjcluster.files import PathLike
from gjcluster.limits import Job
from gjcluster.reading.cells import Judge
from gjcluster.reading.text import decode, load
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.families import PARAMETERS

_RANGE = re.compile(r"(\d{1,40})(?:\.\.(\d{1,40})(?:\.\.(\d{1,40}))?)?", re.ASCII)


def parse_range(text: str) -> range:
    """Read a, a..b or a..b..step; b is included."""
    match = _RANGE.fullmatch(text)
    if not match or int(match[3] or 1) == 0 or int(match[2] or match[1]) < int(match[1]):
        raise InputError(
            f"{quoted(text)} is not a range; write 9, 9..16 or 9..16..2, rising from 0 or more"
        )
    return range(int(match[1]), int(match[2] or match[1]) + 1, int(match[3] or 1))


def range_size(values: range) -> int:
    """`len` fails past 2^63."""
    return (values[-1] - values.start) // values.step + 1


class Axis(NamedTuple):
    term: int
    parameter: int
    family: str
    values: range

    @property
    def name(self) -> str:
        return PARAMETERS[self.family][self.parameter]


class Point(NamedTuple):
    """One row to compute."""

    terms: tuple[str, ...]
    varied: tuple[int, ...]  # the terms that came from a range
    place: str  # the start of a message about it


def _axes(terms: Sequence[str]) -> list[Axis]:
    axes = []
    for index, term in enumerate(terms):
        family, _, parameters = term.partition(":")
        for place, text in enumerate(parameters.split(",")[: len(PARAMETERS.get(family, ()))]):
            if ".." in text:
                axes.append(Axis(index, place, family, parse_range(text.removesuffix("+"))))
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
                parameters = terms[axis.term].partition(":")[2].split(",")
                parameters[axis.parameter] = str(value) + "+" * parameters[axis.parameter].endswith(
                    "+"
                )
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
