"""In a table of arrays, across:TERM holds along the rows only, and down:TERM along the columns.

So one line of text says all of a row, in a spec, in the column `constraint` and in the journal.
"""

from collections.abc import Iterable, Sequence

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.arrays.terms import Typed
from gjcluster.base.errors import InputError, quoted
from gjcluster.terms.spellings import in_plain_spelling

_ACROSS, _DOWN = "across:", "down:"


def split_direction(term: str) -> tuple[str, str]:
    """The prefix, which may be empty, and the rest."""
    prefix = next((each for each in (_ACROSS, _DOWN) if term.startswith(each)), "")
    return prefix, term.removeprefix(prefix)


def directed(across: Iterable[str], down: Iterable[str], alphabet: Alphabet | None) -> list[str]:
    lists = (_ACROSS, across), (_DOWN, down)
    return [prefix + term for prefix, terms in lists for term in in_plain_spelling(terms, alphabet)]


def to_typed(terms: Sequence[str], alphabet: Alphabet | None) -> Typed:
    lists: dict[str, list[str]] = {"": [], _ACROSS: [], _DOWN: []}
    for prefix, term in map(split_direction, terms):
        if prefix and not term:
            raise InputError(f"{quoted(prefix)} needs a term, with no space, as in {prefix}11")
        lists[prefix].append(term)
    return Typed(tuple(lists[""]), tuple(lists[_ACROSS]), tuple(lists[_DOWN]), alphabet)
