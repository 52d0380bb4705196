"""Reading how often each listed word may occur."""

from collections.abc import Mapping
from dataclasses import replace

from gjcluster.alphabets.alphabet import to_word
from gjcluster.base.arguments import checked_integer
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.planning.joint import WordBound
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.lists import PlainWords
from gjcluster.terms.forbidden import Forbidden, to_forbidden
from gjcluster.terms.given import Terms, WordGroup
from gjcluster.transfer.tallies import Range

_PURPOSE = "counting occurrences"


def to_range(given: object, name: str) -> Range:
    if not isinstance(given, tuple | list):
        return (number := checked_integer(given, name, 0)), number
    if len(given) != 2:
        raise InputError(f"{name} must be a number, or a range like (1, None), not {quoted(given)}")
    least = checked_integer(given[0], name, 0)
    return least, None if given[1] is None else checked_integer(given[1], name, least)


def word_bounds(
    given: object, work: Workspace, forbidden: Forbidden, length: int, job: Job
) -> tuple[Workspace, list[WordBound]]:
    """The rules that stay in force, and the bounds on the words that are let in."""
    if not isinstance(given, Mapping):
        words = work.within(length).listed_words(_PURPOSE, job)
        bound = WordBound(list(words), to_range(given, "occurrences"))
        return Workspace(work.letters, []), [bound]
    bounds, rest, from_families = [], forbidden, set[str]()
    for word, allowed in given.items():
        named = to_forbidden(Terms((WordGroup((to_word(word),)),), (), forbidden.alphabet), job)
        words = Workspace(work.letters, named.rules()).listed_words(_PURPOSE, job)
        if named.words <= forbidden.words and named.motifs <= forbidden.motifs:
            rest = replace(rest, words=rest.words - named.words, motifs=rest.motifs - named.motifs)
        elif words <= work.listed_words(_PURPOSE, job):
            from_families |= words
        else:
            raise InputError(
                f"{quoted(word)} has a number of occurrences, but is not a listed word"
            )
        bounds.append(
            WordBound(list(words), to_range(allowed, f"the occurrences of {quoted(word)}"))
        )
    others = Workspace(work.letters, rest.rules())
    if from_families:
        kept = others.listed_words(_PURPOSE, job) - from_families
        others = Workspace(work.letters, [PlainWords(kept, work.letters)] if kept else [])
    return others, bounds
