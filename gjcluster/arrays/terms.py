"""What is forbidden in an array: terms along its rows and columns, rectangles and boxes."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.arguments import integer_in
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.families.family import UndefinedFamily
from gjcluster.terms.forbidden import Forbidden, to_forbidden
from gjcluster.terms.given import Terms, WordGroup, is_family, parse_terms
from gjcluster.terms.inference import resolve_alphabet

# Row by row, the coded letters that match at each cell.
Rectangle = tuple[tuple[str, ...], ...]

BOX_PARAMETERS = ("h", "w", "lo", "hi")
_MOST_CELLS = 10_000  # of a rectangle or a box


class Box(NamedTuple):
    """Every rectangle of that size has `least` to `most` letters that are not the zero."""

    height: int
    width: int
    least: int
    most: int


class Typed(NamedTuple):
    """The terms as they were given."""

    both: tuple[str, ...]
    across: tuple[str, ...]
    down: tuple[str, ...]
    alphabet: Alphabet | None


@dataclass(frozen=True)
class Plane:
    """All that is forbidden, over its alphabet."""

    across: Forbidden
    down: Forbidden
    rectangles: frozenset[Rectangle]
    boxes: frozenset[Box]

    @property
    def alphabet(self) -> Alphabet:
        return self.across.alphabet

    def turned(self) -> "Plane":
        """With rows and columns exchanged."""
        rectangles = frozenset(tuple(zip(*each, strict=True)) for each in self.rectangles)
        boxes = frozenset(box._replace(height=box.width, width=box.height) for box in self.boxes)
        return Plane(self.down, self.across, rectangles, boxes)


def _require_size(term: str, cells: int) -> None:
    if cells > _MOST_CELLS:
        raise InputError(f"{quoted(term)} has more than the {_MOST_CELLS:,} cells that a term may")


def _box(term: str) -> Box:
    values = [integer_in(part) for part in term.partition(":")[2].split(",")]
    numbers = [value for value in values if value is not None and value >= 0]
    if not len(numbers) == len(values) == len(BOX_PARAMETERS):
        raise InputError(f"write box:h,w,lo,hi with four whole numbers, not {quoted(term)}")
    box = Box(*numbers)
    cells = box.height * box.width
    if not cells or not box.least <= box.most <= cells:
        raise UndefinedFamily(f"{quoted(term)} needs h and w of at least 1, and lo <= hi <= h w")
    _require_size(term, cells)
    return box


def _rectangle(term: str, alphabet: Alphabet) -> Rectangle:
    rows, anything = term.split("/"), alphabet.other_than("")
    if len(set(map(len, rows))) > 1 or not rows[0]:
        raise InputError(f"the rows of the rectangle {quoted(term)} must have one length, above 0")
    _require_size(term, len(rows) * len(rows[0]))
    is_wild = "." not in alphabet.names
    try:
        return tuple(
            tuple(
                anything if is_wild and cell == "." else alphabet.letter_typed(cell) for cell in row
            )
            for row in rows
        )
    except InputError as error:
        raise error.at(f"in {quoted(term)}, ") from None


class _Sorted(NamedTuple):
    plain: Terms
    shapes: list[str]  # rectangles, and words with wildcards
    boxes: list[Box]


def _sorted(terms: tuple[str, ...], alphabet: Alphabet | None) -> _Sorted:
    signs = set("/.") - set(alphabet.names if alphabet else ())
    boxes = [term for term in terms if term.startswith("box:")]
    shapes = [term for term in terms if not is_family(term, alphabet) and signs & set(term)]
    plain = [term for term in terms if term not in boxes and term not in shapes]
    return _Sorted(parse_terms(plain, alphabet), shapes, list(map(_box, boxes)))


def _along(terms: Terms, alphabet: Alphabet, job: Job) -> Forbidden:
    forbidden = to_forbidden(replace(terms, alphabet=alphabet), job)
    for rule in forbidden.rules():
        if rule.depends_on_place:
            raise InputError(
                f"{rule} depends on the place in a word, and in an array what is forbidden is so "
                "everywhere"
            )
    return forbidden


def to_plane(typed: Typed, job: Job) -> Plane:
    """A rectangle of several rows, or a box, stands as it is written in whichever list it is."""
    both, across, down = parts = [_sorted(terms, typed.alphabet) for terms in typed[:3]]
    named = (
        "".join(filter(lambda cell: cell not in "/.", s)) for part in parts for s in part.shapes
    )
    everything = (
        both.plain & across.plain & down.plain & Terms((WordGroup(tuple(filter(None, named))),))
    )
    alphabet = resolve_alphabet(everything)
    rectangles: set[Rectangle] = set()
    for part in parts:
        for each in (_rectangle(term, alphabet) for term in part.shapes):
            if len(each) > 1 or part is not down:
                rectangles.add(each)
            if len(each) == 1 and part is not across:
                rectangles.add(tuple(zip(*each, strict=True)))
    return Plane(
        _along(both.plain & across.plain, alphabet, job),
        _along(both.plain & down.plain, alphabet, job),
        frozenset(rectangles),
        frozenset(box for part in parts for box in part.boxes),
    )


def plain_terms(typed: Typed) -> Terms:
    """The words and families of all three lists. It refuses a bad family or box."""
    return _sorted(typed.both + typed.across + typed.down, typed.alphabet).plain


def doubts(typed: Typed) -> list[str]:
    return plain_terms(typed).doubts()
