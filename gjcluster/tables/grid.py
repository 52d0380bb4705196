"""The rows of a table: lines of terms, in which a parameter may be a range or a list."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.arrays.terms import BOX_PARAMETERS
from gjcluster.base.errors import InputError
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.families import FAMILIES
from gjcluster.families.family import Parameter
from gjcluster.reading.cells import Judge
from gjcluster.reading.text import decode, load
from gjcluster.tables.axes import Axis, is_ranged, read_axis
from gjcluster.tables.directions import split_direction
from gjcluster.terms.spellings import in_plain_spelling

if TYPE_CHECKING:
    from gjcluster.api.arrays import ArrayConstraint
    from gjcluster.api.constraints import Constraint

_LIST = re.compile(r"(?<![^,])\[[^][]*\](?![^,])")
_HIDDEN_COMMA = "\0"


class Point(NamedTuple):
    """One row to compute."""

    terms: tuple[str, ...]
    varied: tuple[int, ...]  # the terms that came from a range
    place: str  # the start of a message about it
    given: "Constraint | ArrayConstraint | None" = None  # if so, the terms only describe it
    q: int | None = None  # from a range of alphabets
    share: str = ""  # from a range of shares

    @property
    def text(self) -> str:
        return " ".join(self.terms)


def family_of(term: str) -> str:
    """What stands before the parameters: rll, box, or across:rll."""
    prefix, rest = split_direction(term)
    return prefix + rest.partition(":")[0]


def parameters_of(family: str) -> tuple[Parameter, ...]:
    name = split_direction(family)[1]
    if name == "box":
        return tuple(map(Parameter, BOX_PARAMETERS))
    return FAMILIES[name].parameters if name in FAMILIES else ()


def _split(family: str, text: str) -> list[str]:
    return FAMILIES[family].split(text) if family in FAMILIES else text.split(",")


def split_parameters(term: str) -> list[str]:
    """The commas inside a list such as [6..15,inf] part no parameters."""
    family, _, text = split_direction(term)[1].partition(":")
    if _HIDDEN_COMMA in text:
        return _split(family, text)
    hidden = _LIST.sub(lambda match: match[0].replace(",", _HIDDEN_COMMA), text)
    return [part.replace(_HIDDEN_COMMA, ",") for part in _split(family, hidden)]


def _axes(terms: Sequence[str], is_array: bool) -> list[Axis]:
    axes = []
    for index, term in enumerate(terms):
        family = family_of(term)
        if not (is_array or family in FAMILIES):
            continue
        texts = zip(parameters_of(family), split_parameters(term), strict=False)
        for place, (parameter, text) in enumerate(texts):
            if not parameter.is_text and is_ranged(text):
                axis = read_axis(parameter.name, text)
                axes.append(axis._replace(family=family, term=index, parameter=place))
    return axes


class Line(NamedTuple):
    terms: tuple[str, ...]
    place: str = ""
    given: "Constraint | ArrayConstraint | None" = None
    is_array: bool = False

    def axes(self) -> list[Axis]:
        """In a spec, a bad range is left in place, to fail as one row."""
        try:
            return _axes(self.terms, self.is_array) if self.given is None else []
        except InputError:
            if self.place:
                return []
            raise

    def size(self) -> int:
        return math.prod(axis.size for axis in self.axes())

    def points(self) -> Iterator[Point]:
        axes = self.axes()
        varied = tuple(sorted({axis.term for axis in axes}))
        parameters = {index: split_parameters(self.terms[index]) for index in varied}
        for values in product(*(axis.texts() for axis in axes)):
            terms = list(self.terms)
            for axis, value in zip(axes, values, strict=True):
                parameters[axis.term][axis.parameter] = value
                terms[axis.term] = f"{axis.family}:{','.join(parameters[axis.term])}"
            yield Point(tuple(terms), varied, self.place, self.given)


@dataclass(frozen=True)
class Grid:
    lines: tuple[Line, ...]
    size: int
    typed: tuple[tuple[str, ...], ...]  # each line as it was spelled, by which a journal knows it
    alphabets: Axis | None  # their sizes
    shares: Axis | None

    @property
    def is_array(self) -> bool:
        return self.lines[0].is_array

    def options(self) -> list[Axis]:
        """The ranges that are in no term, and so hold for each line."""
        return [axis for axis in (self.alphabets, self.shares) if axis]

    def points(self) -> Iterator[Point]:
        """The shares vary fastest, so that the rows of one constraint can share its automaton."""
        sizes = list(map(int, self.alphabets.values)) if self.alphabets else [None]
        shares = list(self.shares.texts()) if self.shares else [""]
        for line in self.lines:
            for point in line.points():
                yield from (point._replace(q=q, share=share) for q in sizes for share in shares)

    def axes(self) -> list[Axis]:
        """All that varies; a spec of several lines has nothing in common."""
        return [*self.lines[0].axes(), *self.options()] if len(self.lines) == 1 else []


def make_grid(
    typed: Sequence[Line],
    alphabet: Alphabet | None,
    job: Job,
    alphabets: Axis | None = None,
    shares: Axis | None = None,
) -> Grid:
    lines = [line._replace(terms=tuple(in_plain_spelling(line.terms, alphabet))) for line in typed]
    size = sum(line.size() for line in lines)
    size *= math.prod(axis.size for axis in (alphabets, shares) if axis)
    job.require("rows", size, "the table has {} rows", "narrow the ranges")
    return Grid(tuple(lines), size, tuple(line.terms for line in typed), alphabets, shares)


def read_spec(path: PathLike, common: Line, alphabet: Alphabet | None, job: Job) -> list[Line]:
    """One constraint a line. The terms of `common` are added to each."""
    source, judge = load(path, job), Judge(alphabet)
    # A spreadsheet pads its rows with empty cells, and quotes those that hold a comma.
    padding = "".join(set(",;") - judge.letters) + " \t\xa0"
    lines = []
    for number, text in enumerate(decode(source, job).split("\n"), 1):
        text = judge.without_comment(judge.clean(text.strip(padding))).strip(padding)
        if terms := judge.clean(text).split():
            lines.append(common._replace(terms=(*terms, *common.terms), place=f"line {number}: "))
            job.require("rows", len(lines), f"{source.name} has at least {{}} constraints")
    if not lines:
        raise InputError(f"{source.name} has no constraints; write one on each line")
    return lines
