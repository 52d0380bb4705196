"""Stricter and looser rules to stand in for those whose automata are out of reach."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job
from gjcluster.families import parse_family
from gjcluster.families.sums import WindowSum
from gjcluster.families.windows import SlidingWindow
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.rule import Rule

# A stand-in gets this share of the limit on states, so that several can be tried in seconds.
_SHARE, _LEAST_STATES = 40, 500_000


class Division(NamedTuple):
    fitting: list[Rule]
    oversize: list[Rule]


class StandIn(NamedTuple):
    work: Workspace
    terms: list[str]  # that stand in for the oversize rules


def modest(job: Job) -> Job:
    return job.capped("states", max(job.limits.states // _SHARE, _LEAST_STATES))


def _size(rules: Sequence[Rule], letters: int, job: Job) -> int | None:
    try:
        return len(Workspace(letters, rules).compact(job).table)
    except LimitError:
        return None


def divide(rules: Sequence[Rule], letters: int, job: Job) -> Division:
    """Take the rules from the smallest up, for as long as they fit together.

    Windows come last, because blocks bound them more closely than anything bounds the others.
    """
    sizes = [_size([rule], letters, job) for rule in rules]
    sized = [(size, rule) for size, rule in zip(sizes, rules, strict=True) if size]
    division = Division([], [rule for size, rule in zip(sizes, rules, strict=True) if not size])
    for _, rule in sorted(sized, key=lambda pair: (isinstance(pair[1], SlidingWindow), pair[0])):
        fits = not division.fitting or _size([*division.fitting, rule], letters, job)
        (division.fitting if fits else division.oversize).append(rule)
    return division


def _climb(ladder: Iterable[str], rules: list[Rule], alphabet: Alphabet, job: Job) -> str | None:
    """The last term of a ladder that fits beside `rules`."""
    best = None
    for term in ladder:
        if _size([*rules, parse_family(term).over(alphabet)], len(alphabet), job) is None:
            break
        best = term
    return best


def _shares(division: Division, job: Job) -> Iterator[tuple[Rule, Job]]:
    """Each oversize rule may multiply the states by an equal factor."""
    for done, rule in enumerate(division.oversize, 1):
        share = job.limits.states // 8 ** (len(division.oversize) - done)
        yield rule, job.capped("states", max(share, min(job.limits.states, 20_000)))


def looser(division: Division, alphabet: Alphabet, job: Job) -> StandIn:
    """A rule for which nothing fits is left out."""
    rules, terms = list(division.fitting), []
    for rule, share in _shares(division, job):
        if term := _climb(rule.looser(), rules, alphabet, share):
            rules.append(parse_family(term).over(alphabet))
            terms.append(term)
    return StandIn(Workspace(len(alphabet), rules), terms)


def stricter(division: Division, alphabet: Alphabet, job: Job) -> Iterator[StandIn]:
    """One that prefers each rule's first ladder, and one that prefers its last."""
    tried = []
    for order in (iter, reversed):
        rules, terms = list(division.fitting), []
        for rule, share in _shares(division, job):
            tops = (
                _climb(ladder, rules, alphabet, share) for ladder in order(list(rule.stricter()))
            )
            if (term := next(filter(None, tops), None)) is None:
                break
            rules.append(parse_family(term).over(alphabet))
            terms.append(term)
        else:
            if terms not in tried:
                tried.append(terms)
                yield StandIn(Workspace(len(alphabet), rules), terms)


def rules_for_length(work: Workspace, length: int) -> Workspace:
    """Without the windows that are longer than the word, and so forbid nothing in it."""
    rules = [
        rule
        for rule in work.rules
        if not (isinstance(rule, SlidingWindow | WindowSum) and rule.shortest_break > length)
    ]
    return work if len(rules) == len(work.rules) else Workspace(work.letters, rules)
