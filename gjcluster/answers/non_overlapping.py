"""Variable-length non-overlapping codes: the check, the bound and the classical construction."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq, mpz

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.arithmetic.polynomials import Polynomial
from gjcluster.arithmetic.rates import Question, finite_rates, rates_of_root
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.arithmetic.roots import isolate
from gjcluster.base import estimates
from gjcluster.base.advice import Ask
from gjcluster.base.limits import Job
from gjcluster.codes import nonoverlap
from gjcluster.planning.workspace import Workspace


def size_bound(q: int, n: int, job: Job) -> Fraction:
    digits = n * (q * n).bit_length() // 3
    job.require("digits", digits, "the bound has about {} digits", "lower n")
    bound: Fraction = mpq(q, n) ** n * mpz(n - 1) ** (n - 1)
    return bound


class Examined(NamedTuple):
    size: int
    conflict: tuple[str, str, str, str] | None
    denominator: Polynomial = ()  # of the words that contain no codeword, if there is no conflict
    radius: Bounds | None = None
    longest: int | None = None  # if the bound on the size applies


def examine(work: Workspace, digits: int, job: Job) -> Examined:
    job.require_digits(digits)
    words, q = work.listed_words("nonoverlap check", job), work.letters
    if conflict := nonoverlap.find_conflict(words, q, job):
        return Examined(len(words), conflict)
    sizes = Counter(map(len, words))
    longest = max(sizes, default=1)
    job.require("degree", longest, "S would have degree {}")
    denominator: Polynomial = (1,)
    rates = finite_rates()
    if sizes[1] < q:
        denominator = (1, sizes[1] - q, *(sizes[length] for length in range(2, longest + 1)))
        rates = rates_of_root(isolate(denominator, q, job), Question(q, "e", digits), job)
    applies = bool(words) and not sizes[1] and q > 1
    return Examined(len(words), None, denominator, rates.root, longest if applies else None)


def best_construction(q: int, n: int, job: Job) -> tuple[int, int, int]:
    """The size, the number of letters in the first part of the alphabet, and k."""
    job.require("degree", n, "the words would have {} letters")
    work = estimates.classical_search_work(q, n)
    job.require("work", work, "the search needs about {} operations", "lower n")
    return nonoverlap.best_classical(q, n, job)


def classical_code(
    first: Word, second: Word, k: int, n: int, size: int, job: Job
) -> tuple[Word, ...]:
    instead = "ask just for the size, with ", Ask("code_size")
    job.require("words", size, "the code has {} words", instead)
    job.require("letters", size * n, "the code has {} letters", instead)
    letters = (*first, *second)
    alphabet = Alphabet("".join(map(str, letters)) if isinstance(first, str) else letters)
    return tuple(map(alphabet.decode, nonoverlap.classical_words(len(alphabet), len(first), k, n)))
