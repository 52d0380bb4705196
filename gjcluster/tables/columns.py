"""The columns that a table can have."""

import re
from collections.abc import Iterable

from gjcluster.base.arguments import integer_in
from gjcluster.base.errors import InputError, quoted

DECIMAL_COLUMNS = (
    "capacity",
    "lower",
    "upper",
    "growth",
    "lpa-bound",
    "bracket-lower",
    "bracket-upper",
)
INTEGER_COLUMNS = ("count", "bits", "words", "degree")
POLYNOMIAL_COLUMNS = ("numerator", "denominator")
DEFAULT_COLUMNS = ("capacity", "lower", "upper")

_ALIASES = {
    "interval": ("lower", "upper"),
    "bracket": ("bracket-lower", "bracket-upper"),
    "growth-rate": ("growth",),
    "T": ("numerator",),
    "S": ("denominator",),
    "constraint": (),
    "error": (),
}
_COLUMN = re.compile(
    r"(count|bits):(0|[1-9][0-9]{0,17})|words|degree|method|alphabet|base|"
    + "|".join(DECIMAL_COLUMNS + POLYNOMIAL_COLUMNS)
)

_GREEK = {"l": r"\ell", "delta": r"\delta", "beta": r"\beta", "inf": r"\infty"}

# A row's cells are text, and a blank cell is left out.
Cells = dict[str, str]


def as_mathematics(name: str) -> str:
    """A parameter's name or value in TeX, without the dollar signs."""
    if name in _GREEK:
        return _GREEK[name]
    return rf"\mathrm{{{name}}}" if name.isalpha() and len(name) > 1 else name.replace("%", r"\%")


def parse_columns(given: str | Iterable[str] | None) -> tuple[str, ...]:
    if given is None:
        return DEFAULT_COLUMNS
    columns: list[str] = []
    for name in given.split(",") if isinstance(given, str) else given:
        name = str(name).strip()
        kind, _, length = name.partition(":")
        if not length.isdecimal() and (number := integer_in(length)) is not None:
            name = f"{kind}:{number}"
        if name not in _ALIASES and not _COLUMN.fullmatch(name):
            raise InputError(
                f"unknown column {quoted(name)}; the columns are capacity, lower, upper, growth, "
                "count:N, bits:N, words, degree, numerator, denominator, method, lpa-bound, "
                "bracket, alphabet and base"
            )
        columns += _ALIASES.get(name, [name])
    return tuple(dict.fromkeys(columns))


def record_columns(columns: tuple[str, ...]) -> list[str]:
    """What a program gets: a capacity never comes without its interval, alphabet and base."""
    full = [
        part for name in columns for part in (DEFAULT_COLUMNS if name == "capacity" else [name])
    ]
    return list(dict.fromkeys(["constraint", *full, "alphabet", "base", "error"]))
