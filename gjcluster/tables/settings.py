"""What all rows of a table share, and the checks that come before the first row."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from gjcluster.alphabets.alphabet import Alphabet, to_alphabet
from gjcluster.alphabets.letter_costs import CostsLike, to_costs
from gjcluster.arithmetic.precision import to_base
from gjcluster.arrays.terms import Typed, doubts, plain_terms, to_plane
from gjcluster.base.advice import Ask, Message, Option
from gjcluster.base.arguments import as_integer, as_share
from gjcluster.base.errors import GJClusterError, InputError, quoted, warn
from gjcluster.base.limits import Job, Limits
from gjcluster.families.family import UndefinedFamily
from gjcluster.tables.axes import share_bound
from gjcluster.tables.columns import ARRAY_ENDS, AT_A_SHARE, DEFAULT_COLUMNS
from gjcluster.tables.directions import split_direction, to_typed
from gjcluster.tables.grid import Grid, Line, Point, family_of
from gjcluster.terms.forbidden import to_forbidden
from gjcluster.terms.given import Terms, is_family, parse_terms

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
    letters: "LetterBounds | None" = None  # with a range of shares, the first of them
    extendable: bool = False
    is_array: bool = False

    def at(self, point: Point) -> "Settings":
        """With the row's own alphabet and share, where those have a range."""
        own = self
        if point.q:
            own = replace(own, common=replace(self.common, alphabet=to_alphabet(point.q)))
        if point.share and self.letters:
            own = replace(own, letters=at_share(self.letters[0], point.share))
        return own


def at_share(letters: Iterable[Hashable], share: int | str) -> "LetterBounds":
    bound = share_bound(str(share))
    return letters, bound, bound


def _are_shares(letters: object) -> bool:
    """Whole numbers count letters, though a range of shares may start at 0."""
    if not isinstance(letters, tuple | list) or len(letters) not in (2, 3):
        return False
    return bool(as_share(letters[-1]) and (as_share(letters[1]) or as_integer(letters[1]) == 0))


def default_columns(letters: "LetterBounds | None", is_array: bool) -> tuple[str, ...]:
    """A capacity, and then the ends of its interval. Arrays have only the ends."""
    if is_array:
        return ARRAY_ENDS
    return AT_A_SHARE if _are_shares(letters) else DEFAULT_COLUMNS


def terms_at(point: Point, settings: Settings) -> Terms | None:
    """None for a point of a range at which its family is not defined."""
    common = settings.at(point).common
    alphabet = common.alphabet
    try:
        terms = parse_terms(point.terms, alphabet) & common
    except UndefinedFamily:
        parse_terms([t for i, t in enumerate(point.terms) if i not in point.varied], alphabet)
        return None
    terms = terms.extendable() if settings.extendable else terms
    return terms.on_both_strands() if settings.both_strands else terms


def array_terms_at(point: Point, settings: Settings) -> Typed | None:
    """The same, in a table of arrays."""
    alphabet = settings.at(point).common.alphabet
    typed = to_typed(point.terms, alphabet)
    try:
        plain_terms(typed)
    except UndefinedFamily:
        fixed = [term for index, term in enumerate(point.terms) if index not in point.varied]
        plain_terms(to_typed(fixed, alphabet))
        return None
    return typed


def _doubt_joined_row(grid: Grid) -> None:
    [terms, place, *_], *_ = grid.lines
    families = [family_of(term) for term in terms if ":" in term]
    if grid.size == 1 and not place and len(set(families)) == 1 < len(families) == len(terms):
        ways = "for a row each, write a list such as rll:1,[3,7]", ("put them in ", Ask("rows"))
        warn(Message("all the terms hold at once, so this is one row", ways))


def _check_letters(settings: Settings) -> None:
    letters = Option("letters")
    if set(AT_A_SHARE).isdisjoint(settings.columns):
        if settings.letters is not None and not any(":" in name for name in settings.columns):
            raise InputError(
                (letters, " bounds the columns letters-capacity, count:N and bits:N"),
                "ask for one of them",
            )
    elif not _are_shares(settings.letters):
        counts = "" if settings.letters is None else "; whole numbers count letters"
        needs = "the column letters-capacity needs the share of one group of letters"
        raise InputError(needs + counts, ("give it like ", Option("letters", ("GC", "40%", "60%"))))
    elif settings.costs:
        raise InputError(("the column letters-capacity does not go with ", Option("costs")))


def _check_array_options(settings: Settings) -> None:
    causes = {
        "both_strands": (settings.both_strands, "an array has no second strand"),
        "extendable": (
            settings.extendable,
            "whether an array extends cannot be decided in general",
        ),
        "costs": (settings.costs, "their capacity is for each cell, and no letter has a cost"),
        "letters": (settings.letters, "a term box:h,w,lo,hi bounds the ones in each rectangle"),
        "certificate_version": (settings.certificate_version, "their certificates have one form"),
    }
    for name, (given, cause) in causes.items():
        if given:
            raise InputError((Option(name), f" does not go with arrays: {cause}"))


def _refuse_array_terms(line: Line, alphabet: Alphabet | None) -> None:
    for term in () if line.place else line.terms:
        if is_family(term, alphabet) and (term.startswith("box:") or split_direction(term)[0]):
            raise InputError(f"{quoted(term)} is for arrays", ("give ", Option("array", True)))


def _array_alphabet(points: Iterable[Point], settings: Settings, job: Job) -> Alphabet | None:
    defined = (typed for point in points if (typed := array_terms_at(point, settings)))
    sample = next(defined, None)
    return to_plane(sample, job).alphabet if sample else None


def _doubts(line: Line, alphabet: Alphabet | None) -> list[str]:
    if line.is_array:
        return doubts(to_typed(line.terms, alphabet))
    return parse_terms(line.terms, alphabet).doubts()


def check_request(grid: Grid, settings: Settings) -> Alphabet | None:
    """Refuse at once what would fail in every row, and return the alphabet of a sample row.

    A line of a spec fails by itself, so there the sample has only the words of the files.
    """
    to_base(settings.base, 2)
    if settings.is_array:
        _check_array_options(settings)
    else:
        _refuse_array_terms(grid.lines[0], settings.common.alphabet)
    _check_letters(settings)
    job = Job(settings.limits)
    job.require_digits(settings.digits)
    points = Line(()).points() if grid.lines[0].place else grid.points()
    if grid.lines[0].place and not settings.common.groups:
        return None
    if grid.alphabets:  # a word may fit only the larger ones
        largest = max(map(int, grid.alphabets.values))
        points = (point._replace(q=largest) for point in points)
    defined = (terms for point in points if (terms := terms_at(point, settings)) is not None)
    alphabet = None
    if settings.is_array:
        alphabet = _array_alphabet(points, settings, job)
    elif (sample := next(defined, None)) is not None:
        alphabet = to_forbidden(sample, job).alphabet
        to_costs(settings.costs, alphabet, job)
        if settings.letters and _are_shares(settings.letters) and not grid.lines[0].place:
            alphabet.letters_named(settings.letters[0])
    for line in grid.lines:
        with suppress(GJClusterError):  # a range, or a line that will fail by itself
            for doubt in _doubts(line, settings.common.alphabet):
                warn(doubt)
    _doubt_joined_row(grid)
    return alphabet
