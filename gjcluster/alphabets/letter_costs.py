"""What each letter costs, by itself or after another."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.arguments import checked_integer
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job

CostsLike = Mapping[Any, int]  # from letters and from pairs of them


class LetterCosts(NamedTuple):
    single: tuple[int, ...]  # for each letter, where no pair applies
    pairs: tuple[tuple[int, int, int], ...]  # a letter, the next, and the cost of the next


def letters_of_key(key: object, alphabet: Alphabet) -> str:
    """The coded letters that a mapping's key names. Text may name several."""
    is_text = isinstance(alphabet.letters, str) and isinstance(key, str)
    return alphabet.letters_named(key if is_text else [key])


def pairs_of_key(key: object, alphabet: Alphabet) -> Iterator[tuple[int, ...]] | None:
    """The pairs that ("A", "C") or "A:C" names, or None for a key that names no pair."""
    if isinstance(key, str) and (key[1:2] == ":" or ":" not in alphabet.names) and ":" in key[1:-1]:
        cut = key.index(":", 1)
        key = key[:cut], key[cut + 1 :]
    if not isinstance(key, tuple) or len(key) != 2 or key in alphabet.codes:
        return None
    firsts, seconds = (letters_of_key(part, alphabet) for part in key)
    return ((ord(first), ord(second)) for first in firsts for second in seconds)


def to_costs(given: object, alphabet: Alphabet, job: Job) -> LetterCosts | None:
    """None if every letter costs 1."""
    if given is None:
        return None
    if not isinstance(given, Mapping):
        raise InputError(f"costs map letters to integers, as in {{'d': 2}}, not {quoted(given)}")
    found: dict[tuple[int, ...], int] = {}
    for key, value in given.items():
        cost = checked_integer(value, f"the cost of {quoted(key)}", 1)
        job.require(
            "word_length", cost, "a cost of {} counts as that many letters", "use a coarser unit"
        )
        pairs = pairs_of_key(key, alphabet)
        for letters in pairs or ((ord(code),) for code in letters_of_key(key, alphabet)):
            if letters in found:
                named = alphabet.decode("".join(map(chr, letters)))
                raise InputError(f"{quoted(named)} has two costs")
            found[letters] = cost
    single = tuple(found.get((letter,), 1) for letter in range(len(alphabet)))
    special = sorted(
        (key[0], key[1], cost)
        for key, cost in found.items()
        if len(key) == 2 and cost != single[key[1]]
    )
    return LetterCosts(single, tuple(special)) if special or max(single) > 1 else None
