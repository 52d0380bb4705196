"""Fixed letters around a word, inside which nothing is forbidden.

A rule sees only the part of each flank that is next to the word and obeys it. A forbidden word that
reached further would contain another that lies wholly in the flank. Each listed word is a rule to
itself in this, and for a window or a run it makes no difference.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.accepting import Acceptor, both
from gjcluster.automata.table import advance, free_automaton, reachable, restrict
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.lazy_imports import Table, np
from gjcluster.base.limits import Job
from gjcluster.rules.direct_tests import is_free
from gjcluster.rules.lists import Motifs, PlainWords
from gjcluster.rules.rule import Rule


class Flanked(NamedTuple):
    """A rule, and what it sees of the flanks."""

    rule: Rule
    before: str
    after: str


def _apart(rule: Rule, flanks: tuple[str, str], job: Job) -> Sequence[Rule]:
    """The words and motifs that lie in a flank, each alone, and the others together."""
    if isinstance(rule, PlainWords):
        inside = {word for word in rule.words if any(word in flank for flank in flanks)}
        lists = [*([word] for word in sorted(inside)), frozenset(rule.words) - inside]
        return [PlainWords(words, rule.letters) for words in lists if words]
    if isinstance(rule, Motifs) and not all(is_free(rule.test(job), each) for each in flanks):
        return [Motifs([pattern], rule.letters) for pattern in rule.patterns]
    return [rule]


def _seen_by(rule: Rule, left: str, right: str, job: Job) -> Flanked:
    test = rule.test(job)
    start = bisect_left(range(len(left)), True, key=lambda at: is_free(test, left[at:]))
    stop = bisect_left(range(len(right)), True, key=lambda at: not is_free(test, right[: at + 1]))
    return Flanked(rule, left[start:], right[:stop])


def flanked(rules: Sequence[Rule], flanks: tuple[str, str], job: Job) -> Iterator[Flanked]:
    for rule in rules:
        if not any(flanks):
            yield Flanked(rule, "", "")
        elif rule.depends_on_place:
            raise InputError(f"flanks leave it unclear where a word starts, which {rule} must know")
        else:
            yield from (_seen_by(part, *flanks, job) for part in _apart(rule, flanks, job))


def _between(table: Table, before: str, after: str) -> Acceptor:
    start = 0
    for letter in map(ord, before):
        start = table[start, letter]
    table = reachable(restrict(table, np.append(start, np.delete(np.arange(len(table)), start))))
    ends = np.append(np.ones(len(table), bool), False)
    for letter in map(ord, reversed(after)):
        ends[:-1] = ends[table[:, letter]]
    return Acceptor(table, ends[:-1])


def acceptor(parts: Sequence[Flanked], letters: int, job: Job) -> Acceptor:
    """The words that can stand between the flanks."""
    each = [_between(t, before, after) for rule, before, after in parts for t in rule.automata(job)]
    whole = Acceptor(free_automaton(letters))
    for part in sorted(each, key=lambda part: len(part.table)):
        whole = both(whole, part, job).minimised(job)
    return whole


def _has_word(parts: Sequence[Flanked], letters: int, length: int, job: Job) -> bool:
    words = acceptor(parts, letters, job)
    can_finish = np.append(words.ones(), 0) > 0
    for _ in range(length):
        can_finish = advance(words.table, can_finish)
    return bool(can_finish[0])


def require_fit(parts: Sequence[Flanked], alphabet: Alphabet, length: int, job: Job) -> None:
    """If the flanks are why no word is left, name the term and the end."""
    ends = [
        ("the left flank", True, False),
        ("the right flank", False, True),
        ("both flanks", True, True),
    ]
    for group in [*([part] for part in parts), parts]:
        if not _has_word(
            [Flanked(part.rule, "", "") for part in group], len(alphabet), length, job
        ):
            return
        for end, left, right in ends:
            seen = [Flanked(rule, before * left, after * right) for rule, before, after in group]
            if not _has_word(seen, len(alphabet), length, job):
                terms = " and ".join(_named(part.rule, alphabet) for part in group[:6])
                raise InputError(f"no word fits {end}: each breaks {terms} where it joins")


def _named(rule: Rule, alphabet: Alphabet) -> str:
    if isinstance(rule, PlainWords) and len(rule.words) <= 4:
        return " or ".join(quoted(alphabet.text(word)) for word in sorted(rule.words))
    return str(rule)
