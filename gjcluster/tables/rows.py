"""The columns, and the computation of one row. It depends on its arguments alone."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from gjcluster.api.constraint import Constraint, from_terms
from gjcluster.api.intervals import to_base
from gjcluster.api.lpa_bound import lpa_bound
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.errors import GJClusterError, InputError, quoted
from gjcluster.limits import Limits
from gjcluster.tables.grid import Point
from gjcluster.words.families import UndefinedFamily
from gjcluster.words.terms import Terms, parse_terms

DECIMAL_COLUMNS = ("capacity", "lower", "upper", "growth", "lpa-bound")
INTEGER_COLUMNS = ("count", "bits", "words", "degree")
POLYNOMIAL_COLUMNS = ("numerator", "denominator")
DEFAULT_COLUMNS = ("capacity", "lower", "upper")

_ALIASES = {
    "interval": ("lower", "upper"),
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

# A row's cells are text, and a blank cell is left out.
Cells = dict[str, str]


def parse_columns(given: str | Iterable[str] | None) -> tuple[str, ...]:
    if given is None:
        return DEFAULT_COLUMNS
    columns: list[str] = []
    for name in given.split(",") if isinstance(given, str) else given:
        name = str(name).strip()
        if name not in _ALIASES and not _COLUMN.fullmatch(name):
            raise InputError(
                f"unknown column {quoted(name)}; the columns are capacity, lower, upper, growth, "
                "count:N, bits:N, words, degree, numerator, denominator, method, lpa-bound, "
                "alphabet and base"
            )
        columns += _ALIASES.get(name, [name])
    return tuple(dict.fromkeys(columns))


def record_columns(columns: tuple[str, ...]) -> list[str]:
    """What a program gets: a capacity never comes without its interval, alphabet and base."""
    full = [
        part for name in columns for part in (DEFAULT_COLUMNS if name == "capacity" else [name])
    ]
    return list(dict.fromkeys(["constraint", *full, "alphabet", "base", "error"]))


@dataclass(frozen=True)
class Settings:
    common: Terms  # the alphabet, and the words of files
    both_strands: bool
    columns: tuple[str, ...]
    base: int | str | None
    digits: int
    limits: Limits
    certificates: bool = False


class Outcome(NamedTuple):
    cells: Cells
    certificate: str | None = None


def failure(point: Point, reason: str) -> Outcome:
    return Outcome({"constraint": " ".join(point.terms), "error": reason})


def to_constraint(point: Point, settings: Settings) -> Constraint | None:
    """None for a point of a range at which its family is not defined."""
    alphabet = settings.common.alphabet
    try:
        terms = parse_terms(point.terms, alphabet) & settings.common
    except UndefinedFamily:
        parse_terms([t for i, t in enumerate(point.terms) if i not in point.varied], alphabet)
        return None
    return from_terms(terms, settings.limits, settings.both_strands)


def _fill(cells: Cells, column: str, constraint: Constraint, settings: Settings) -> None:
    """Compute a column's cell, and the others that come with it."""
    name, _, length = column.partition(":")
    digits, base = settings.digits, settings.base
    if name in ("count", "bits"):
        count = constraint.count(int(length))
        if f"count:{length}" in settings.columns:
            cells[f"count:{length}"] = integer_text(count)
        cells[f"bits:{length}"] = str(count.bit_length() - 1) if count else ""
    elif name == "words":
        cells[name] = str(len(constraint.words))
    elif name in ("degree", *POLYNOMIAL_COLUMNS):
        function = constraint.generating_function()
        polynomial = function.numerator if name == "numerator" else function.denominator
        cells[name] = str(len(polynomial) - 1) if name == "degree" else polynomial_text(polynomial)
        cells["method"] = function.method
    elif name == "lpa-bound":
        q = len(constraint.alphabet)
        families = [family for family in constraint._terms.families if family.name == "lpa"]
        bounds = [
            lpa_bound(*f.parameters, q=q, digits=digits, base=base) for f in families if q > 1
        ]
        cells[name] = min(bounds, key=lambda bound: bound.lower).rounded() if bounds else ""
    else:
        capacity = constraint.capacity(digits, base=base)
        cells["lower"], cells["upper"] = capacity.decimals()
        cells["capacity"] = capacity.rounded()
        if "growth" in settings.columns:
            cells["growth"] = capacity.growth_rate.rounded()
        cells.setdefault("method", capacity.method)


def compute_row(point: Point, settings: Settings) -> Outcome:
    """A column that fails leaves its reason in `error`, and the other columns go on."""
    try:
        constraint = to_constraint(point, settings)
    except GJClusterError as error:
        return failure(point, f"{point.place}{error}")
    cells, certificate = {"constraint": " ".join(point.terms)}, None
    if constraint is None:
        return Outcome(cells)
    cells["alphabet"] = str(constraint._forbidden.alphabet)
    cells["base"] = str(to_base(settings.base, len(constraint.alphabet)))
    # `method` names what the other columns needed, so it comes last.
    tasks = ["certificate"] * settings.certificates + sorted(settings.columns, key="method".__eq__)
    for task in tasks:
        try:
            if task == "certificate":
                certificate = constraint.certificate(digits=settings.digits, base=settings.base)
            elif task not in cells:
                _fill(cells, task, constraint, settings)
        except (GJClusterError, MemoryError) as error:
            cells.setdefault("error", f"{point.place}{str(error) or 'out of memory'}")
    kept = record_columns(settings.columns)
    return Outcome({name: cells[name] for name in kept if cells.get(name)}, certificate)
