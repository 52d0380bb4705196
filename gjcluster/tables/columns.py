"""The columns that a table can have."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from gjcluster.base.advice import Option
from gjcluster.base.arguments import integer_in
from gjcluster.base.errors import InputError, quoted
from gjcluster.tables.axes import Axis, is_ranged, whole_axis

AT_A_SHARE = ("letters-capacity", "letters-lower", "letters-upper")
BY_LENGTH = ("count", "bits", "bits-lower", "bits-upper")  # each has :N after it
DECIMAL_COLUMNS = (
    "capacity",
    "lower",
    "upper",
    "growth",
    "lpa-bound",
    "bracket-lower",
    "bracket-upper",
    *AT_A_SHARE,
)
INTEGER_COLUMNS = (*BY_LENGTH, "words", "degree")
POLYNOMIAL_COLUMNS = ("numerator", "denominator")
PROOF_COLUMNS = ("lower-proof", "upper-proof")  # of arrays
TEXT_COLUMNS = ("constraint", "method", *PROOF_COLUMNS, "alphabet", "base", "error")
DEFAULT_COLUMNS = ("capacity", "lower", "upper")
ARRAY_ENDS = ("lower", "upper")
PARAMETERS = "parameters"  # stands for a column for each range
COLUMN_NAMES = (
    "capacity, lower, upper, growth, parameters, letters-capacity, count:N, bits:N, "
    "bits-bracket:N, words, degree, numerator, denominator, method, lpa-bound, bracket, "
    "alphabet and base"
)
ARRAY_COLUMN_NAMES = "lower, upper, proofs, parameters, count:RxC, alphabet and base"

_ALIASES = {
    "interval": ("lower", "upper"),
    "bracket": ("bracket-lower", "bracket-upper"),
    "bits-bracket": ("bits-lower", "bits-upper"),
    "growth-rate": ("growth",),
    "T": ("numerator",),
    "S": ("denominator",),
    "constraint": (),
    "error": (),
}
_OF_ARRAYS = {
    **{name: (name,) for name in (*ARRAY_ENDS, *PROOF_COLUMNS, PARAMETERS, "alphabet", "base")},
    "interval": ARRAY_ENDS,
    "bracket": ARRAY_ENDS,
    "proofs": PROOF_COLUMNS,
    "constraint": (),
    "error": (),
}
_COMPUTED = (*DECIMAL_COLUMNS, *INTEGER_COLUMNS, *POLYNOMIAL_COLUMNS, *TEXT_COLUMNS)
_WITH_INTERVAL = {"capacity": DEFAULT_COLUMNS, "letters-capacity": AT_A_SHARE}
_MOST_LENGTHS = 1000

_GREEK = {"l": r"\ell", "delta": r"\delta", "beta": r"\beta", "inf": r"\infty"}

# A row's cells are text, and a blank cell is left out.
Cells = dict[str, str]
ColumnsLike = str | Iterable[str]


class Column(NamedTuple):
    name: str  # with a letter for each range: count:10..20 is count:n, and count:1..4x5 count:Rx5
    lengths: tuple[Axis, ...] = ()  # those ranges


def at_each_length(name: str, lengths: tuple[Axis, ...]) -> list[str]:
    """The name at each point of the ranges, of which the last varies fastest."""
    kind, colon, size = name.partition(":")
    letters = [ord(axis.name) for axis in lengths]
    points = product(*(axis.texts() for axis in lengths))
    return [kind + colon + size.translate(dict(zip(letters, at, strict=True))) for at in points]


def is_parameter(column: str) -> bool:
    return column.partition(":")[0] not in _COMPUTED


def depends_on_limits(column: str, is_array: bool) -> bool:
    """In any other column, limits decide only whether the cell is filled."""
    if is_array:
        return column in (*ARRAY_ENDS, *PROOF_COLUMNS)
    return column.startswith(("bracket-", "bits-", "method"))


def as_mathematics(name: str) -> str:
    """A parameter's name or value in TeX, without the dollar signs."""
    if name in _GREEK:
        return _GREEK[name]
    return rf"\mathrm{{{name}}}" if name.isalpha() and len(name) > 1 else name.replace("%", r"\%")


def _columns_named(text: str) -> Iterator[Column]:
    kind, colon, length = text.partition(":")
    if kind in ("proofs", *PROOF_COLUMNS) or re.fullmatch(r"count:[][0-9.,]+x[][0-9.,]+", text):
        raise InputError(
            f"the column {quoted(text)} is for arrays", ("give ", Option("array", True))
        )
    names = _ALIASES.get(kind, [kind])
    has_length = kind in (*BY_LENGTH, "bits-bracket")
    number = integer_in(length)
    if has_length and is_ranged(length):
        lengths = whole_axis("n", length, 0, _MOST_LENGTHS)
        return (Column(f"{name}:n", (lengths,)) for name in names)
    if has_length and number is not None and 0 <= number < 10**18:
        return (Column(f"{name}:{number}") for name in names)
    if not (has_length or colon) and kind in (*_ALIASES, *_COMPUTED, PARAMETERS):
        return map(Column, names)
    raise InputError(f"unknown column {quoted(text)}; the columns are {COLUMN_NAMES}")


def _array_count(size: str) -> Column:
    """Read 8x9, or 8 for a square. A side may be a range."""
    sides = size.lower().replace("\u00d7", "x").split("x")
    if len(sides) > 2 or not all(sides):
        raise InputError(
            f"write a count of arrays like count:8x9, count:1..5x4 or count:2..6, not "
            f"{quoted(f'count:{size}')}"
        )
    names, ranges = [], []
    for letter, side in zip("RC" if len(sides) == 2 else "n", sides, strict=True):
        axis = whole_axis(letter, side, 0, _MOST_LENGTHS) if is_ranged(side) else None
        if axis is None and not re.fullmatch("[0-9]{1,18}", side):
            raise InputError(f"a side of an array is a whole number, not {quoted(side)}")
        names.append(letter if axis else str(int(side)))
        ranges += [axis] if axis else []
    if math.prod(axis.size for axis in ranges) > _MOST_LENGTHS:
        raise InputError(f"a count may have {_MOST_LENGTHS:,} sizes; narrow {quoted(size)}")
    return Column(f"count:{names[0]}x{names[-1]}", tuple(ranges))


def _array_columns_named(text: str) -> Iterator[Column]:
    kind, _, size = text.partition(":")
    if kind == "count":
        return iter([_array_count(size)])
    if text in _OF_ARRAYS:
        return map(Column, _OF_ARRAYS[text])
    if text in ("capacity", "growth", "growth-rate"):
        problem = f"the column {quoted(text)} is a rounded value, and arrays have only bounds"
    elif kind in (*_ALIASES, *_COMPUTED):
        problem = f"the column {quoted(text)} is for words, in one dimension"
    else:
        problem = f"unknown column {quoted(text)}"
    raise InputError(f"{problem}; the columns of arrays are {ARRAY_COLUMN_NAMES}")


def read_columns(given: ColumnsLike, is_array: bool = False) -> list[Column]:
    # The commas inside a list, as in count:[10,100], part no columns.
    texts = re.split(r",(?![^][]*\])", given) if isinstance(given, str) else given
    named = _array_columns_named if is_array else _columns_named
    return [column for text in texts for column in named(str(text).strip())]


def parse_columns(given: ColumnsLike, is_array: bool = False) -> tuple[str, ...]:
    """The names, with one for each length of a range."""
    columns = read_columns(given, is_array)
    return tuple(dict.fromkeys(name for column in columns for name in at_each_length(*column)))


def record_columns(columns: tuple[str, ...]) -> list[str]:
    """What a program gets: a capacity never comes without its interval, alphabet and base."""
    full = [part for name in columns for part in _WITH_INTERVAL.get(name, [name])]
    return list(dict.fromkeys(["constraint", *full, "alphabet", "base", "error"]))
