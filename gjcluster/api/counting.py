"""Checking a request for counts, and passing it to the right algorithm."""

from typing import Any, TypedDict

from gmpy2 import mpz, powmod

from gjcluster.errors import InputError, checked_integer, quoted
from gjcluster.limits import Job
from gjcluster.solvers import variations
from gjcluster.solvers.solver import Solver, require_lengths
from gjcluster.words.alphabet import Alphabet, to_word
from gjcluster.words.dna import normal_form


class CountOptions(TypedDict, total=False):
    mod: int | None
    occurrences: int | None
    letters: tuple[Any, int, int] | None
    containing: bool
    cyclic: bool
    necklaces: bool


def coded_letters(given: Any, alphabet: Alphabet) -> set[str]:
    """The coded letters that a caller names; over DNA, in either case or by IUPAC letters."""
    if alphabet.nucleotides and isinstance(given, str):
        names = normal_form(given)
        if set(names) <= alphabet.nucleotides.keys():
            return {code for name in names for code in alphabet.nucleotides[name]}
    return set(alphabet.encode(to_word(tuple(given) if isinstance(given, set) else given)))


def _letter_range(given: Any, alphabet: Alphabet) -> tuple[set[str], int, int]:
    if not isinstance(given, tuple | list) or len(given) != 3:
        raise InputError(f"letters must be like ('GC', 4, 6), not {quoted(given)}")
    least = checked_integer(given[1], "the least number of those letters", 0)
    most = checked_integer(given[2], "the greatest number of those letters", least)
    return coded_letters(given[0], alphabet), least, most


def _kind(options: CountOptions) -> str | None:
    if unknown := options.keys() - CountOptions.__annotations__.keys():
        raise InputError(f"unknown option for counting: {', '.join(sorted(unknown))}")
    kinds = [
        k for k, value in options.items() if k != "mod" and value is not None and value is not False
    ]
    if len(kinds) > 1:
        raise InputError(
            f"counting with both --{kinds[0]} and --{kinds[1]} is not supported; give one"
        )
    return kinds[0] if kinds else None


def counts(
    solver: Solver, alphabet: Alphabet, lengths: range, options: CountOptions, job: Job
) -> list[int]:
    kind, modulus = _kind(options), options.get("mod")
    if modulus is not None:
        modulus = checked_integer(modulus, "the modulus", 1)
    if lengths.stop <= lengths.start:
        return []
    reduces_as_it_goes = kind in (None, "containing", "cyclic")
    require_lengths(lengths.start, lengths.stop, modulus if reduces_as_it_goes else None, job)
    if kind == "occurrences":
        occurrences = checked_integer(options["occurrences"], "occurrences", 0)
        values = variations.with_occurrences(solver, lengths, occurrences, job)
    elif kind == "letters":
        values = variations.with_letters(
            solver, lengths, *_letter_range(options["letters"], alphabet), job
        )
    elif kind == "cyclic":
        values = variations.cyclic(solver, lengths, modulus, job)
    elif kind == "necklaces":
        values = variations.necklaces(solver, lengths, job)
    else:
        values = solver.counts(lengths.start, lengths.stop, modulus, job)
    if kind == "containing":
        size = mpz(len(alphabet))
        totals = (size**n if modulus is None else powmod(size, n, modulus) for n in lengths)
        values = [int(total) - free for total, free in zip(totals, values, strict=True)]
    return values if modulus is None else [value % modulus for value in values]
