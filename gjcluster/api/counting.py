"""Checking a request for counts, and passing it to the right algorithm."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypedDict

from gmpy2 import mpz, powmod

from gjcluster.api.occurrences import word_bounds
from gjcluster.arguments import (
    Amount,
    Percentage,
    as_percentage,
    checked_flag,
    checked_integer,
    plain,
)
from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job
from gjcluster.planning import variations
from gjcluster.planning.bits import Bits, bits_of, bits_with_letters, free_bits
from gjcluster.planning.counts import free_counts, require_lengths
from gjcluster.planning.joint import LetterGroup, WordBound, joint_counts
from gjcluster.planning.workspace import Workspace
from gjcluster.words.alphabet import Alphabet
from gjcluster.words.families.windows import SlidingWindow
from gjcluster.words.forbidden import Forbidden

LetterBounds = tuple[Iterable[Hashable], int | str, int | str]


class CountOptions(TypedDict, total=False):
    mod: int | None
    occurrences: int | Mapping[Any, object] | None
    letters: LetterBounds | Sequence[LetterBounds] | None
    containing: bool
    cyclic: bool
    necklaces: bool


def letter_range(given: object, alphabet: Alphabet) -> tuple[str, Amount, Amount]:
    if not isinstance(given, tuple | list) or len(given) != 3:
        raise InputError(f"letters must be like ('GC', 4, 6), not {quoted(given)}")
    letters, low, high = given
    least = as_percentage(low) or checked_integer(low, "the least number of those letters", 0)
    floor = least if isinstance(least, int) else 0
    most = as_percentage(high) or checked_integer(
        high, "the greatest number of those letters", floor
    )
    if isinstance(least, Percentage) and isinstance(most, Percentage) and most < least:
        raise InputError(f"the percentages of those letters must rise, not go from {low} to {high}")
    return alphabet.letters_named(letters), least, most


def _is_several(letters: object) -> bool:
    return isinstance(letters, list | tuple) and all(
        isinstance(item, list | tuple) for item in letters
    )


def _joint_counts(
    work: Workspace, forbidden: Forbidden, lengths: range, options: CountOptions, job: Job
) -> list[int]:
    letters, occurrences = options.get("letters"), options.get("occurrences")
    several: Any = letters if _is_several(letters) else [letters] if letters else []
    groups = [LetterGroup(*letter_range(each, forbidden.alphabet)) for each in several]
    bounds: list[WordBound] = []
    if occurrences is not None and plain(occurrences) is not False:
        work, bounds = word_bounds(occurrences, work, forbidden, job)
    if not bounds and not groups:
        return free_counts(work, lengths, None, job)
    return joint_counts(work, bounds, groups, lengths, job)


def kind_of(options: CountOptions) -> str | None:
    """The one option that says which words to count."""
    if unknown := options.keys() - CountOptions.__annotations__.keys():
        raise InputError(f"unknown option for counting: {', '.join(sorted(unknown))}")
    kinds = []
    for name, value in options.items():
        if name in ("containing", "cyclic", "necklaces"):
            is_given = checked_flag(value, name)
        else:
            is_given = name != "mod" and value is not None and plain(value) is not False
        if is_given:
            kinds.append(name)
    is_joint = isinstance(options.get("occurrences"), Mapping) or _is_several(
        options.get("letters")
    )
    if set(kinds) <= {"letters", "occurrences"} and (is_joint or len(kinds) > 1):
        return "joint"
    if len(kinds) > 1:
        raise InputError(
            f"counting with both --{kinds[0]} and --{kinds[1]} is not supported; give one"
        )
    return kinds[0] if kinds else None


def counts(
    work: Workspace, forbidden: Forbidden, lengths: range, options: CountOptions, job: Job
) -> list[int]:
    kind, modulus, alphabet = kind_of(options), options.get("mod"), forbidden.alphabet
    if modulus is not None:
        modulus = checked_integer(modulus, "the modulus", 1)
    if lengths.stop <= lengths.start:
        return []
    reduces_as_it_goes = kind in (None, "containing", "cyclic")
    require_lengths(lengths, modulus if reduces_as_it_goes else None, job)
    if kind == "joint":
        values = _joint_counts(work, forbidden, lengths, options, job)
    elif kind == "occurrences":
        occurrences = checked_integer(options["occurrences"], "occurrences", 0)
        values = variations.with_occurrences(work, lengths, occurrences, job)
    elif kind == "letters":
        values = variations.with_letters(
            work, lengths, *letter_range(options["letters"], alphabet), job
        )
    elif kind == "cyclic":
        values = variations.cyclic(work, lengths, modulus, job)
    elif kind == "necklaces":
        values = variations.necklaces(work, lengths, job)
    else:
        values = free_counts(work, lengths, modulus, job)
    if kind == "containing":
        size = mpz(len(alphabet))
        totals = (size**n if modulus is None else powmod(size, n, modulus) for n in lengths)
        values = [int(total) - free for total, free in zip(totals, values, strict=True)]
    return values if modulus is None else [value % modulus for value in values]


def bits(
    work: Workspace, forbidden: Forbidden, lengths: range, options: CountOptions, job: Job
) -> list[Bits]:
    kind, found, alphabet = kind_of(options), None, forbidden.alphabet
    if options.get("mod") is not None:
        raise InputError("bits are those of the whole count; leave --mod out")
    require_lengths(lengths, None, job)
    if kind is None:
        found = free_bits(work, lengths, job)
    elif kind == "letters" and len(lengths) == 1:
        found = bits_with_letters(work, lengths, *letter_range(options["letters"], alphabet), job)
    return found or list(map(bits_of, counts(work, forbidden, lengths, options, job)))


def advice(
    work: Workspace, alphabet: Alphabet, lengths: range, options: CountOptions
) -> str | None:
    """What would work for a count whose automaton is out of reach."""
    if kind_of(options) not in (None, "letters") or lengths.stop - lengths.start != 1:
        return None
    for rule in work.rules:
        if (
            isinstance(rule, SlidingWindow)
            and rule.quota.length == lengths.start
            and not kind_of(options)
        ):
            _, least, most, counted = rule.quota
            return f"give --letters {alphabet.text(counted)}:{least}..{most} in place of {rule}"
    return "ask for --bits --bracket"
