"""The graph whose paths spell the walks in an adjacency matrix."""

import string
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.arguments import as_integer, plain
from gjcluster.base.errors import InputError, counted, quoted
from gjcluster.base.limits import Job
from gjcluster.rules.graphs import Edge, GivenGraph

Matrix = list[list[int]]

MOST_LETTERS = 10_000
_FIRST_LETTERS = string.digits + string.ascii_lowercase + string.ascii_uppercase


def bad_entry(entry: object) -> InputError:
    return InputError(
        f"the entry {quoted(entry)} is no number of edges",
        "write 0, 1, 2 and so on, with 1 for a step that has any positive chance",
    )


def require_states(states: int) -> None:
    if states > MOST_LETTERS:
        raise InputError(f"a matrix may have {MOST_LETTERS:,} rows, and this has {states:,}")


def _entry(given: object) -> int:
    value = plain(given)
    is_whole = isinstance(value, bool) or (isinstance(value, float) and value.is_integer())
    number = int(value) if is_whole else as_integer(value)
    if number is None or number < 0:
        raise bad_entry(value)
    return number


def _listed(given: Any) -> list[Any]:
    if isinstance(given, str | bytes | Mapping | Set) or not isinstance(given, Iterable):
        raise InputError(f"give a matrix as rows, such as [[1, 1], [1, 0]], not {quoted(given)}")
    return list(given)


def to_matrix(given: Any) -> Matrix:
    """Check a caller's rows, or a matrix of NumPy, SciPy, SymPy or pandas."""
    if shape := getattr(given, "shape", None):
        require_states(max(shape))  # before a sparse matrix is written out
    if hasattr(given, "columns") and set(getattr(given, "index", ())) == set(given.columns):
        given = given[list(given.index)]  # a data frame's columns, in the order of its rows
    for conversion in ("toarray", "to_numpy", "tolist"):
        if hasattr(given, conversion):
            given = getattr(given, conversion)()
    rows, matrix = _listed(given), []
    if not rows:
        raise InputError("the matrix has no rows")
    for number, row in enumerate(map(_listed, rows), 1):
        if len(row) != len(rows):
            raise InputError(
                f"the matrix is not square: it has {counted(len(rows), 'row')}, and row {number} "
                f"has the length {len(row)}"
            )
        try:
            matrix.append(list(map(_entry, row)))
        except InputError as error:
            raise error.at(f"in row {number}, ") from None
    return matrix


def _numbered_letters(count: int) -> str:
    """Characters, so that terms can name them: 0-9, a-z, A-Z, and then those of other scripts."""
    others = filter(str.isalpha, map(chr, range(ord("À"), sys.maxunicode)))
    return _FIRST_LETTERS[:count] + "".join(islice(others, max(0, count - len(_FIRST_LETTERS))))


def _letters(count: int, noun: str, alphabet: Alphabet | None) -> Alphabet:
    if count > MOST_LETTERS:
        raise InputError(
            f"each {noun} of the matrix is a letter, and there are more than {MOST_LETTERS:,}"
        )
    if alphabet and len(alphabet) != count:
        raise InputError(
            f"each {noun} of the matrix is a letter, so it needs an alphabet of "
            f"{counted(count, 'letter')}, unlike {quoted(alphabet.letters)}"
        )
    return alphabet or Alphabet(_numbered_letters(count))


def _state_edges(matrix: Matrix, letters: Sequence[Hashable]) -> list[Edge]:
    """An edge spells the state that it enters.

    A word may begin with a state that nothing enters, so one more state leads to each of those.
    """
    edges = [
        Edge(source, target, letters[target])
        for source, row in enumerate(matrix)
        for target, entry in enumerate(row)
        if entry
    ]
    unentered = set(range(len(matrix))) - {edge.target for edge in edges}
    return edges + [Edge(len(matrix), state, letters[state]) for state in sorted(unentered)]


def matrix_graph(
    matrix: Matrix, alphabet: Alphabet | None, job: Job, names: str = ""
) -> tuple[GivenGraph, Alphabet]:
    """The letters are the states if no entry is above 1, and else the edges, row by row.

    They are the alphabet's in its order, unless `names` has a letter for each state.
    """
    total = sum(map(sum, matrix))
    if max(map(max, matrix)) <= 1:
        job.require("words", total, "the matrix allows {} words of two letters")
        own = Alphabet(names) if names else _letters(len(matrix), "state", alphabet)
        return GivenGraph(tuple(_state_edges(matrix, own.letters)), None), alphabet or own
    alphabet = _letters(total, "edge", alphabet)
    letters = iter(alphabet.letters)
    edges = (
        Edge(source, target, letter)
        for source, row in enumerate(matrix)
        for target, entry in enumerate(row)
        for letter in islice(letters, entry)
    )
    return GivenGraph(tuple(edges), None), alphabet
