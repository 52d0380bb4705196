"""Counts and payload bits, of the free words or of others that are selected."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from gmpy2 import mpz, powmod

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.answers.occurrences import word_bounds
from gjcluster.base.advice import Ask, Blank, Option, Phrase
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.limits import Job
from gjcluster.families.windows import SlidingWindow
from gjcluster.planning import cycles, variations
from gjcluster.planning.bits import Bits, bits_of, bits_with_letters, free_bits
from gjcluster.planning.counts import free_counts, require_lengths
from gjcluster.planning.joint import LetterGroup, WordBound, joint_counts
from gjcluster.planning.selected import selected
from gjcluster.planning.short_words import Result, for_length
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.wanted import Wanted
from gjcluster.terms.forbidden import Forbidden


class Selection(NamedTuple):
    """Which words to count."""

    kind: str | None = None  # the option that says so, "joint" for several, or None for the free
    modulus: int | None = None
    groups: Sequence[LetterGroup] = ()
    occurrences: Any = None  # a number, a range, or a mapping from words to either
    wanted: Wanted | None = None
    is_primitive: bool = False  # of cyclic words and necklaces

    @property
    def reduces_as_it_goes(self) -> bool:
        """The other kinds are counted whole, and only then reduced."""
        return self.kind in (None, "containing", "cyclic")


def _ask(
    work: Workspace, length: int, selection: Selection, ask: Callable[[Workspace], Result], job: Job
) -> Result:
    """Put a question on the wanted words of up to that length."""
    return for_length(work, length, lambda short: ask(selected(short, selection.wanted)), job)


def _joint_counts(
    work: Workspace, forbidden: Forbidden, lengths: range, selection: Selection, job: Job
) -> list[int]:
    bounds: list[WordBound] = []
    if selection.occurrences is not None:
        work, bounds = word_bounds(selection.occurrences, work, forbidden, lengths[-1], job)

    def count(short: Workspace) -> list[int]:
        if not bounds and not selection.groups:
            return free_counts(short, lengths, None, job)
        return joint_counts(short, bounds, selection.groups, lengths, job)

    return _ask(work, lengths[-1], selection, count, job)


def _counts(
    work: Workspace, forbidden: Forbidden, lengths: range, selection: Selection, job: Job
) -> list[int]:
    kind, modulus, groups, occurrences, wanted = selection[:5]
    if lengths.stop <= lengths.start:
        return []
    require_lengths(lengths, modulus if selection.reduces_as_it_goes else None, job)
    longest = lengths[-1]
    if kind == "joint" or (kind == "occurrences" and wanted):
        values = _joint_counts(work, forbidden, lengths, selection, job)
    elif kind == "occurrences":
        values = variations.with_occurrences(work.within(longest), lengths, occurrences, job)
    elif kind == "letters":
        values = _ask(
            work,
            longest,
            selection,
            lambda short: variations.with_letters(short, lengths, *groups[0], job),
            job,
        )
    elif kind == "cyclic":
        values = cycles.cyclic(work, lengths, modulus, selection.is_primitive, job)
    elif kind == "necklaces":
        values = cycles.necklaces(work, lengths, selection.is_primitive, job)
    else:
        values = _ask(
            work, longest, selection, lambda short: free_counts(short, lengths, modulus, job), job
        )
    if kind == "containing":
        size = mpz(work.letters)
        if wanted:
            totals = free_counts(
                selected(Workspace(work.letters, []), wanted), lengths, modulus, job
            )
        else:
            totals = [size**n if modulus is None else powmod(size, n, modulus) for n in lengths]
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
    lengths = range(n, n + 1)

    def with_letters(short: Workspace) -> Bits:
        [group] = selection.groups
        found = bits_with_letters(short, lengths, *group, job)
        return found[0] if found else bits_of(*variations.with_letters(short, lengths, *group, job))

    with _advising(work, forbidden.alphabet, lengths, selection):
        if selection.kind is None:
            return _ask(work, n, selection, lambda short: free_bits(short, n, job), job)
        if selection.kind == "letters":
            require_lengths(lengths, None, job)
            return _ask(work, n, selection, with_letters, job)
        return bits_of(*_counts(work, forbidden, lengths, selection, job))
