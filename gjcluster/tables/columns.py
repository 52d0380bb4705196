"""The columns that a table can have."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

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
TEXT_COLUMNS = ("constraint", "method", "alphabet", "base", "error")
DEFAULT_COLUMNS = ("capacity", "lower", "upper")
PARAMETERS = "parameters"  # stands for a column for each range
COLUMN_NAMES = (
    "capacity, lower, upper, growth, parameters, letters-capacity, count:N, bits:N, "
    "bits-bracket:N, words, degree, numerator, denominator, method, lpa-bound, bracket, "
    "alphabet and base"
)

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
_COMPUTED = (*DECIMAL_COLUMNS, *INTEGER_COLUMNS, *POLYNOMIAL_COLUMNS, *TEXT_COLUMNS)
_WITH_INTERVAL = {"capacity": DEFAULT_COLUMNS, "letters-capacity": AT_A_SHARE}
_MOST_LENGTHS = 1000

_GREEK = {"l": r"\ell", "delta": r"\delta", "beta": r"\beta", "inf": r"\infty"}

# A row's cells are text, and a blank cell is left out.
Cells = dict[str, str]
ColumnsLike = str | Iterable[str]


class Column(NamedTuple):
    name: str
    lengths: Axis | None = None  # of a range, as in count:10..20, whose name is then just count


def is_parameter(column: str) -> bool:
    return column.partition(":")[0] not in _COMPUTED


def depends_on_limits(column: str) -> bool:
    """In any other column, limits decide only whether the cell is filled."""
    return column.startswith(("bracket-", "bits-", "method"))


def as_mathematics(name: str) -> str:
    """A parameter's name or value in TeX, without the dollar signs."""
    if name in _GREEK:
        return _GREEK[name]
    return rf"\mathrm{{{name}}}" if name.isalpha() and len(name) > 1 else name.replace("%", r"\%")


def _columns_named(text: str) -> Iterator[Column]:
    kind, colon, length = text.partition(":")
    names = _ALIASES.get(kind, [kind])
    has_length = kind in (*BY_LENGTH, "bits-bracket")
    number = integer_in(length)
    if has_length and is_ranged(length):
        lengths = whole_axis("n", length, 0, _MOST_LENGTHS)
        return (Column(name, lengths) for name in names)
    if has_length and number is not None and 0 <= number < 10**18:
        return (Column(f"{name}:{number}") for name in names)
    if not (has_length or colon) and kind in (*_ALIASES, *_COMPUTED, PARAMETERS):
        return map(Column, names)
    raise InputError(f"unknown column {quoted(text)}; the columns are {COLUMN_NAMES}")


def read_columns(given: ColumnsLike) -> list[Column]:
    # The commas inside a list, as in count:[10,100], part no columns.
    texts = re.split(r",(?![^][]*\])", given) if isinstance(given, str) else given
    return [column for text in texts for column in _columns_named(str(text).strip())]


def parse_columns(given: ColumnsLike) -> tuple[str, ...]:
    """The names, with one for each length of a range."""
    columns: list[str] = []
    for name, lengths in read_columns(given):
        columns += [f"{name}:{length}" for length in lengths.texts()] if lengths else [name]
    return tuple(dict.fromkeys(columns))


def record_columns(columns: tuple[str, ...]) -> list[str]:
    """What a program gets: a capacity never comes without its interval, alphabet and base."""
    full = [part for name in columns for part in _WITH_INTERVAL.get(name, [name])]
    return list(dict.fromkeys(["constraint", *full, "alphabet", "base", "error"]))
