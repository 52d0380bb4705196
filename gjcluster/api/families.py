"""Constraints from terms, from files and from the named families."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

from gjcluster.alphabets.alphabet import AlphabetLike, to_alphabet
from gjcluster.api.constraints import Constraint, from_terms
from gjcluster.base.arguments import checked_flag, plain
from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job, Limits, to_limits
from gjcluster.families import make_family
from gjcluster.reading.words import read_words
from gjcluster.rules.graphs import to_graph
from gjcluster.rules.matrices import matrix_graph, to_matrix
from gjcluster.terms.given import Terms, parse_terms

Rational = Fraction | float | str
Bound = int | str  # a number of letters, or a percentage such as "40%"


def constraint_with_warnings(
    terms: Terms, limits: Limits, both_strands: bool = False
) -> Constraint:
    constraint = from_terms(terms, limits, both_strands)
    for doubt in terms.doubts():
        warn(doubt)
    return constraint


def parse(
    terms: str | Iterable[str],
    *,
    alphabet: AlphabetLike | None = None,
    both_strands: bool = False,
    limits: Limits | None = None,
) -> Constraint:
    """Read the command line's terms, such as ``"rll:1,3 pa:6 0110"``."""
    return constraint_with_warnings(
        parse_terms(terms, to_alphabet(alphabet)), to_limits(limits), both_strands
    )


def read(
    path: PathLike,
    *,
    column: str | int | None = None,
    alphabet: AlphabetLike | None = None,
    both_strands: bool = False,
    limits: Limits | None = None,
) -> Constraint:
    """Forbid the words of a file: a list, a table, FASTA, JSON or one of REBASE's formats.

    `column` is a header, a JSON key or a number from 1, for when the file leaves a choice.
    """
    letters, limits = to_alphabet(alphabet), to_limits(limits)
    file = read_words(
        path, plain(column), letters, Job(limits), checked_flag(both_strands, "both_strands")
    )
    return from_terms(Terms((file.group,), (), letters), limits, both_strands)


def from_graph(
    edges: object,
    *,
    alphabet: AlphabetLike | None = None,
    start: object = None,
    both_strands: bool = False,
    limits: Limits | None = None,
) -> Constraint:
    """Allow just the words that label a path, from `start` (one state or several) or any state.

    `edges` holds triples (from, to, letter), or is a NetworkX graph with ``label`` on its edges.
    """
    terms = Terms(alphabet=to_alphabet(alphabet), graphs=(to_graph(edges, plain(start)),))
    return from_terms(terms, to_limits(limits), both_strands)


def from_matrix(
    rows: object,
    *,
    alphabet: AlphabetLike | None = None,
    both_strands: bool = False,
    limits: Limits | None = None,
) -> Constraint:
    """Allow just the walks in an adjacency matrix: rows, or one of NumPy, SciPy, SymPy or pandas.

    With only 0 and 1 the letters are the states, and with a larger entry the edges, row by row.
    `alphabet` names them in that order.
    """
    limits = to_limits(limits)
    graph, letters = matrix_graph(to_matrix(rows), to_alphabet(alphabet), Job(limits))
    return from_terms(Terms(alphabet=letters, graphs=(graph,)), limits, both_strands)


def _family(
    name: str, alphabet: AlphabetLike | None, *parameters: object, both_strands: bool = False
) -> Constraint:
    terms = Terms((), (make_family(name, *parameters),), to_alphabet(alphabet))
    return constraint_with_warnings(terms, Limits(), both_strands)


def rll(d: int, k: int | float | str | None, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """At least d zeros between ones, and at most k in a row; k may be ``math.inf``.

    The first letter plays 0, and every other plays 1.
    """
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


def gc_window(l: int, lo: Bound, hi: Bound, *, alphabet: AlphabetLike | None = None) -> Constraint:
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


def regex(
    pattern: str, *, alphabet: AlphabetLike | None = None, both_strands: bool = False
) -> Constraint:
    """No substring that matches a regular expression, such as ``"10(00)*1"``."""
    return _family("re", alphabet, pattern, both_strands=both_strands)


def _typed(letters: Iterable[Hashable]) -> str:
    """Letters as they would be typed in a term."""
    names = (
        [str(plain(letter)) for letter in letters]
        if isinstance(letters, Iterable)
        else [str(letters)]
    )
    if any(len(name) != 1 for name in names):
        raise InputError(f"a term can name only letters of one character, not {quoted(letters)}")
    return "".join(sorted(names) if isinstance(letters, set | frozenset) else names)


def window(
    l: int,
    lo: Bound,
    hi: Bound,
    letters: Iterable[Hashable] | None = None,
    *,
    alphabet: AlphabetLike | None = None,
) -> Constraint:
    """Every l letters in a row have from lo to hi of `letters`, which by default are the ones."""
    counted = [] if letters is None else [_typed(letters)]
    return _family("window", alphabet, l, lo, hi, *counted)


def block(
    l: int,
    lo: Bound,
    hi: Bound,
    letters: Iterable[Hashable] | None = None,
    *,
    alphabet: AlphabetLike | None = None,
) -> Constraint:
    """The same as `window`, in the complete blocks 1..l, l+1..2l, ... only."""
    counted = [] if letters is None else [_typed(letters)]
    return _family("block", alphabet, l, lo, hi, *counted)


def window_sum(l: int, lo: int, hi: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """Every l letters in a row add up to lo..hi. The alphabet's letters count 0, 1, 2, ..."""
    return _family("sum", alphabet, l, lo, hi)


def charge(B: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """Every substring adds up to between -B and B.

    The letters count -1, 1 or -1, 0, 1 or -3, -1, 1, 3 and so on. In DNA it is GC against AT.
    """
    return _family("charge", alphabet, B)


def nrzi_charge(B: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """The same as `charge`, for the waveform that a 1 flips and a 0 keeps."""
    return _family("nrzi", alphabet, B)


def near(
    word: Iterable[Hashable],
    k: int,
    *,
    alphabet: AlphabetLike | None = None,
    both_strands: bool = False,
) -> Constraint:
    """No word that differs from `word` in at most k places."""
    return _family("near", alphabet, _typed(word), k, both_strands=both_strands)


def hairpin(s: int, lo: int, hi: int, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """No s nucleotides followed by a loop of lo to hi, and then by their reverse complement."""
    return _family("hairpin", alphabet, s, lo, hi)


def enzyme(name: str, *, alphabet: AlphabetLike | None = None) -> Constraint:
    """No site of that restriction enzyme, on either strand. It needs the extra ``[bio]``."""
    return _family("enzyme", alphabet, name)
