"""Constraints from terms, from files and from the named families."""

import warnings
from collections.abc import Iterable
from fractions import Fraction

from gjcluster.api.constraint import Constraint, from_terms
from gjcluster.arguments import plain
from gjcluster.files import PathLike
from gjcluster.limits import Job, Limits, to_limits
from gjcluster.reading.words import read_words
from gjcluster.words.alphabet import AlphabetLike, to_alphabet
from gjcluster.words.families import make_family
from gjcluster.words.terms import Terms, parse_terms

Rational = Fraction | float | str


def parse(
    terms: str | Iterable[str],
    *,
    alphabet: AlphabetLike | None = None,
    both_strands: bool = False,
    limits: Limits | None = None,
) -> Constraint:
    """Read the command line's terms, such as ``"rll:1,3 pa:6 0110"``."""
    return from_terms(parse_terms(terms, to_alphabet(alphabet)), to_limits(limits), both_strands)


def read(
    path: PathLike,
    *,
    column: str | int | None = None,
    alphabet: AlphabetLike | None = None,
    both_strands: bool = False,
    limits: Limits | None = None,
) -> Constraint:
    """Forbid the words of a file: a word list, FASTA, CSV, TSV, xlsx or a JSON list.

    `column` is a table's header or a number from 1, for when the file leaves a choice.
    """
    letters, limits = to_alphabet(alphabet), to_limits(limits)
    file = read_words(path, plain(column), letters, Job(limits))
    if file.doubt:
        warnings.warn(f"{file.doubt}; name it with column= to confirm", stacklevel=2)
    return from_terms(Terms((file.group,), (), letters), limits, both_strands)


def _family(name: str, alphabet: AlphabetLike | None, *parameters: object) -> Constraint:
    return from_terms(Terms((), (make_family(name, *parameters),), to_alphabet(alphabet)), Limits())


def rll(d: int, k: int | float | str | None, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """At least d zeros between ones, and at most k in a row; k may be ``math.inf``."""
    return _family("rll", alphabet, d, k)


def locally_balanced(
    l: int, delta: Rational, *, alphabet: AlphabetLike | None = None
) -> Constraint:
    """Every l bits in a row have a weight within delta of l/2."""
    return _family("lb", alphabet, l, delta)


def palindrome_avoiding(l: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """No palindrome of length l."""
    return _family("pa", alphabet, l)


def least_period_avoiding(l: int, p: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """No l letters in a row with a period below p."""
    return _family("lpa", alphabet, l, p)


def max_run(k: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """No more than k equal letters in a row."""
    return _family("run", alphabet, k)


def gc_window(l: int, lo: int, hi: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """Every l nucleotides in a row have from lo to hi of G and C."""
    return _family("gc", alphabet, l, lo, hi)


def reverse_complement_palindrome_avoiding(
    l: int, *, alphabet: AlphabetLike | None = None
) -> Constraint:
    """No l nucleotides in a row that equal their reverse complement."""
    return _family("rcpa", alphabet, l)


def power_free(beta: Rational, m: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """No repetition with period <= m and exponent >= beta, or > beta if written like "7/3+"."""
    return _family("power", alphabet, beta, m)
