"""What all rows of a table share, and the checks that come before the first row."""

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.alphabets.letter_costs import CostsLike, to_costs
from gjcluster.arithmetic.precision import to_base
from gjcluster.base.advice import Ask, Message, Option
from gjcluster.base.errors import GJClusterError, InputError, warn
from gjcluster.base.limits import Job, Limits
from gjcluster.families.family import UndefinedFamily
from gjcluster.tables.grid import Grid, Line, Point
from gjcluster.terms.forbidden import to_forbidden
from gjcluster.terms.given import Terms, parse_terms

if TYPE_CHECKING:
    from gjcluster.api.count_options import LetterBounds


@dataclass(frozen=True)
class Settings:
    common: Terms  # the alphabet, and the words and graphs of files
    both_strands: bool
    columns: tuple[str, ...]
    base: int | str | None
    digits: int
    limits: Limits
    certificates: bool = False
    costs: CostsLike | None = None
    certificate_version: int | None = None
    letters: "LetterBounds | None" = None


def terms_at(point: Point, settings: Settings) -> Terms | None:
    """None for a point of a range at which its family is not defined."""
    alphabet = settings.common.alphabet
    try:
        terms = parse_terms(point.terms, alphabet) & settings.common
    except UndefinedFamily:
        parse_terms([t for i, t in enumerate(point.terms) if i not in point.varied], alphabet)
        return None
    return terms.on_both_strands() if settings.both_strands else terms


def _doubt_joined_row(grid: Grid) -> None:
    [terms, place], *_ = grid.lines
    families = [term.partition(":")[0] for term in terms if ":" in term]
    if grid.size == 1 and not place and len(set(families)) == 1 < len(families) == len(terms):
        ways = "for a row each, write a list such as rll:1,[3,7]", ("put them in ", Ask("rows"))
        warn(Message("all the terms hold at once, so this is one row", ways))


def check_request(grid: Grid, settings: Settings) -> Alphabet | None:
    """Refuse at once what would fail in every row, and return the alphabet of a sample row.

    A line of a spec fails by itself, so there the sample has only the words of the files.
    """
    to_base(settings.base, 2)
    if settings.letters is not None and not any(":" in column for column in settings.columns):
        raise InputError(
            (Option("letters"), " bounds the columns count:N and bits:N"), "ask for one of them"
        )
    job = Job(settings.limits)
    job.require_digits(settings.digits)
    points = Line(()).points() if grid.lines[0].place else grid.points()
    if grid.lines[0].place and not settings.common.groups:
        return None
    defined = (terms for point in points if (terms := terms_at(point, settings)) is not None)
    alphabet = None
    if (sample := next(defined, None)) is not None:
        alphabet = to_forbidden(sample, job).alphabet
        to_costs(settings.costs, alphabet, job)
    for line in grid.lines:
        with suppress(GJClusterError):  # a range, or a line that will fail by itself
            for doubt in parse_terms(line.terms, settings.common.alphabet).doubts():
                warn(doubt)
    _doubt_joined_row(grid)
    return alphabet
