"""Counts and payload bits, of the free words or of others that are selected."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from gmpy2 import mpz, powmod

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.answers.occurrences import word_bounds
from gjcluster.base.advice import Ask, Blank, Option, Phrase
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.limits import Job
from gjcluster.families.windows import SlidingWindow
from gjcluster.planning import variations
from gjcluster.planning.bits import Bits, bits_of, bits_with_letters, free_bits
from gjcluster.planning.counts import free_counts, require_lengths
from gjcluster.planning.joint import LetterGroup, WordBound, joint_counts
from gjcluster.planning.workspace import Workspace
from gjcluster.terms.forbidden import Forbidden


class Selection(NamedTuple):
    """Which words to count."""

    kind: str | None = None  # the option that says so, "joint" for several, or None for the free
    modulus: int | None = None
    groups: Sequence[LetterGroup] = ()
    occurrences: Any = None  # a number, a range, or a mapping from words to either

    @property
    def reduces_as_it_goes(self) -> bool:
        """The other kinds are counted whole, and only then reduced."""
        return self.kind in (None, "containing", "cyclic")


def _joint_counts(
    work: Workspace, forbidden: Forbidden, lengths: range, selection: Selection, job: Job
) -> list[int]:
    bounds: list[WordBound] = []
    if selection.occurrences is not None:
        work, bounds = word_bounds(selection.occurrences, work, forbidden, job)
    if not bounds and not selection.groups:
        return free_counts(work, lengths, None, job)
    return joint_counts(work, bounds, selection.groups, lengths, job)


def _counts(
    work: Workspace, forbidden: Forbidden, lengths: range, selection: Selection, job: Job
) -> list[int]:
    kind, modulus, groups, occurrences = selection
    if lengths.stop <= lengths.start:
        return []
    require_lengths(lengths, modulus if selection.reduces_as_it_goes else None, job)
    if kind == "joint":
        values = _joint_counts(work, forbidden, lengths, selection, job)
    elif kind == "occurrences":
        values = variations.with_occurrences(work, lengths, occurrences, job)
    elif kind == "letters":
        values = variations.with_letters(work, lengths, *groups[0], job)
    elif kind == "cyclic":
        values = variations.cyclic(work, lengths, modulus, job)
    elif kind == "necklaces":
        values = variations.necklaces(work, lengths, job)
    else:
        values = free_counts(work, lengths, modulus, job)
    if kind == "containing":
        size = mpz(work.letters)
        totals = (size**n if modulus is None else powmod(size, n, modulus) for n in lengths)
        values = [int(total) - free for total, free in zip(totals, values, strict=True)]
    return values if modulus is None else [value % modulus for value in values]


def _without_automaton(
    work: Workspace, alphabet: Alphabet, lengths: range, selection: Selection
) -> Phrase:
    """What would work for a count whose automaton is out of reach."""
    if selection.kind not in (None, "letters") or lengths.stop - lengths.start != 1:
        return ""
    for rule in work.rules if selection.kind is None else ():
        if isinstance(rule, SlidingWindow) and rule.quota.length == lengths.start:
            _, least, most, counted = rule.quota
            letters = Option("letters", (alphabet.text(counted), least, most))
            return "give ", letters, f" in place of {rule}"
    return "ask for ", Ask("bits_bracket")


@contextmanager
def _advising(
    work: Workspace, alphabet: Alphabet, lengths: range, selection: Selection
) -> Iterator[None]:
    try:
        yield
    except LimitError as error:
        if error.limit != "states":
            raise
        raise error.offering(_without_automaton(work, alphabet, lengths, selection)) from None


def counts(
    work: Workspace, forbidden: Forbidden, lengths: range, selection: Selection, job: Job
) -> list[int]:
    try:
        with _advising(work, forbidden.alphabet, lengths, selection):
            return _counts(work, forbidden, lengths, selection, job)
    except LimitError as error:
        can_reduce = selection.reduces_as_it_goes and selection.modulus is None
        if can_reduce and error.limit in ("length", "work"):
            raise error.offering(("use ", Option("mod", Blank("M")))) from None
        raise


def bits(work: Workspace, forbidden: Forbidden, n: int, selection: Selection, job: Job) -> Bits:
    if selection.modulus is not None:
        raise InputError("bits are those of the whole count", ("leave ", Option("mod"), " out"))
    lengths, found = range(n, n + 1), None
    require_lengths(lengths, None, job)
    with _advising(work, forbidden.alphabet, lengths, selection):
        if selection.kind is None:
            found = free_bits(work, lengths, job)
        elif selection.kind == "letters":
            found = bits_with_letters(work, lengths, *selection.groups[0], job)
        return found[0] if found else bits_of(*_counts(work, forbidden, lengths, selection, job))
