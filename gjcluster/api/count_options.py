"""The options of a count, checked."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypedDict

from gjcluster.alphabets.alphabet import Alphabet, to_word
from gjcluster.answers.counting import Selection
from gjcluster.base.advice import Option
from gjcluster.base.arguments import Percentage, as_share, checked_flag, checked_integer, plain
from gjcluster.base.errors import InputError, quoted
from gjcluster.planning.joint import LetterGroup
from gjcluster.rules.wanted import Wanted, WholePattern, whole_pattern
from gjcluster.transfer.frequencies import Shares

Bound = int | str | float | Fraction
LetterBounds = tuple[Iterable[Hashable], Bound, Bound] | tuple[Iterable[Hashable], Bound]


Patterns = str | Sequence[str]

_OF_WHOLE_WORDS = ("prefix", "suffix", "matching")


class CountOptions(TypedDict, total=False):
    mod: int | None
    occurrences: int | Mapping[Any, object] | None
    letters: LetterBounds | Sequence[LetterBounds] | None
    containing: bool
    cyclic: bool
    necklaces: bool
    primitive: bool
    prefix: Sequence[Hashable] | None
    suffix: Sequence[Hashable] | None
    matching: Patterns | None


def to_patterns(given: object, alphabet: Alphabet) -> tuple[WholePattern, ...]:
    texts = [] if given is None else given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(text, str) for text in texts):
        raise InputError(f"matching is a pattern, or a list of patterns, not {quoted(given)}")
    return tuple(whole_pattern(str(text), alphabet) for text in texts)


def coded_end(given: object, alphabet: Alphabet) -> str:
    """A prefix, a suffix or a flank. None is the empty word."""
    return alphabet.encode_sequence(to_word("" if given is None else given))


def to_wanted(
    prefix: object, suffix: object, matching: object, alphabet: Alphabet
) -> Wanted | None:
    first, last = coded_end(prefix, alphabet), coded_end(suffix, alphabet)
    wanted = Wanted(first, last, to_patterns(matching, alphabet))
    return wanted if any(wanted) else None


def letter_range(given: object, alphabet: Alphabet) -> LetterGroup:
    if not isinstance(given, tuple | list) or len(given) not in (2, 3):
        raise InputError(f"letters must be like ('GC', 4, 6), not {quoted(given)}")
    letters, low, high = given[0], given[1], given[-1]
    least = as_share(low) or checked_integer(low, "the least number of those letters", 0)
    floor = least if isinstance(least, int) else 0
    most = as_share(high) or checked_integer(high, "the greatest number of those letters", floor)
    if isinstance(least, Percentage) and isinstance(most, Percentage) and most < least:
        raise InputError(f"the percentages of those letters must rise, not go from {low} to {high}")
    return LetterGroup(alphabet.letters_named(letters), least, most)


def letter_shares(given: object, alphabet: Alphabet) -> tuple[str, Shares]:
    """For words of no fixed length, where 0 and 1 are shares too."""
    if isinstance(given, tuple | list) and given and _is_several(given) and len(given) > 1:
        raise InputError("a capacity takes the share of one group of letters, not of several")
    letters, low, high = letter_range(given, alphabet)
    least, most = (
        end.share if isinstance(end, Percentage) else Fraction(end) for end in (low, high)
    )
    if not least <= most <= 1:
        raise InputError(
            "a capacity needs a share of those letters from 0 to 1, such as 40% or 2/5, or a "
            f"rising range of shares; {least}{f' to {most}' * (least != most)} is not one"
        )
    return letters, Shares(least, most)


def _is_given(value: object) -> bool:
    return value is not None and plain(value) is not False


def _is_several(letters: object) -> bool:
    return isinstance(letters, list | tuple) and all(
        isinstance(item, list | tuple) for item in letters
    )


def letter_groups(letters: object, alphabet: Alphabet) -> list[LetterGroup]:
    """From one bound on letters, a list of them, or none."""
    several: Any = letters if _is_several(letters) else [letters] * _is_given(letters)
    return [letter_range(each, alphabet) for each in several]


def _kind_of(options: CountOptions) -> str | None:
    """The one option that says which words to count."""
    if unknown := options.keys() - CountOptions.__annotations__.keys():
        raise InputError(f"unknown option for counting: {', '.join(sorted(unknown))}")
    kinds = []
    for name, value in options.items():
        if name in ("containing", "cyclic", "necklaces"):
            is_given = checked_flag(value, name)
        else:
            is_given = name not in ("mod", "primitive", *_OF_WHOLE_WORDS) and _is_given(value)
        if is_given:
            kinds.append(name)
    is_joint = isinstance(options.get("occurrences"), Mapping) or _is_several(
        options.get("letters")
    )
    if set(kinds) <= {"letters", "occurrences"} and (is_joint or len(kinds) > 1):
        return "joint"
    if len(kinds) > 1:
        both = Option(kinds[0]), " and ", Option(kinds[1])
        raise InputError(("counting with both ", both, " is not supported"), "give one")
    return kinds[0] if kinds else None


def _is_primitive(options: CountOptions, kind: str | None) -> bool:
    is_primitive = checked_flag(options.get("primitive", False), "primitive")
    if is_primitive and kind not in ("cyclic", "necklaces"):
        either = Option("cyclic", True), " or ", Option("necklaces", True)
        raise InputError((Option("primitive", True), " goes with ", either))
    return is_primitive


def to_selection(options: CountOptions, alphabet: Alphabet) -> Selection:
    kind, modulus = _kind_of(options), options.get("mod")
    letters, occurrences = options.get("letters"), options.get("occurrences")
    if kind == "occurrences":
        occurrences = checked_integer(occurrences, "occurrences", 0)
    wanted = to_wanted(
        options.get("prefix"), options.get("suffix"), options.get("matching"), alphabet
    )
    if wanted and kind in ("cyclic", "necklaces"):
        name = next(name for name, part in zip(_OF_WHOLE_WORDS, wanted, strict=True) if part)
        raise InputError((Option(name), " has no meaning for a cyclic word, which has no ends"))
    return Selection(
        kind,
        None if modulus is None else checked_integer(modulus, "the modulus", 1),
        letter_groups(letters, alphabet),
        occurrences if _is_given(occurrences) else None,
        wanted,
        is_primitive=_is_primitive(options, kind),
    )
