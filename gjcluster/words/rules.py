"""A rule is a set of forbidden words that can be listed, or turned into automata, on demand."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, combinations, product
from typing import NamedTuple

import numpy as np

from gjcluster.automata.counters import (
    LONGEST_WINDOW,
    gap_automaton,
    run_automaton,
    window_automaton,
)
from gjcluster.automata.patterns import Pattern, pattern_automata
from gjcluster.automata.table import DEAD, TOO_MANY_STATES, Table, state_cost
from gjcluster.automata.trie import build_trie, require_word_length, spell
from gjcluster.errors import LimitError
from gjcluster.limits import ASTRONOMICAL, Job, capped_power


class Rule(NamedTuple):
    size: int  # the number of words as listed, repeats included
    letters: int  # in all of them
    words: Callable[[], Iterable[str]]
    automata: Callable[[Job], Iterable[Table]]  # together they forbid the words


def require_states(states: int, letters: int, job: Job) -> None:
    size = min(states * state_cost(letters), ASTRONOMICAL)
    job.require("states", size, "the automaton needs about {} states", TOO_MANY_STATES)


def word_rule(words: Collection[str], letters: int) -> Rule:
    def automata(job: Job) -> list[Table]:
        return [build_trie(spell(list(words)), letters, job).avoiding()]

    return Rule(len(words), sum(map(len, words)), lambda: words, automata)


def _expand(patterns: Iterable[Iterable[str]]) -> Iterator[str]:
    return chain.from_iterable(map("".join, product(*pattern)) for pattern in patterns)


def pattern_rule(patterns: Collection[Pattern], letters: int) -> Rule:
    def size(pattern: Pattern) -> int:
        widths = list(map(len, pattern))
        return math.prod(capped_power(width, widths.count(width)) for width in set(widths))

    sizes = [(size(pattern), len(pattern)) for pattern in patterns]
    return Rule(
        sum(count for count, _ in sizes),
        sum(count * length for count, length in sizes),
        lambda: _expand(patterns),
        lambda job: pattern_automata(list(patterns), letters, job),
    )


def run_rule(longest: int, letters: int) -> Rule:
    def automata(job: Job) -> list[Table]:
        require_word_length(longest + 1, job)
        require_states(longest * letters, letters, job)
        if longest == 0:
            return [np.full((1, letters), DEAD, np.int32)]
        return [run_automaton(longest, letters)]

    return Rule(
        letters,
        letters * (longest + 1),
        lambda: (chr(letter) * (longest + 1) for letter in range(letters)),
        automata,
    )


def _columns(zeros: str, ones: str) -> list[int]:
    """For each letter, the column of a binary automaton that it follows."""
    return [int(chr(letter) in ones) for letter in range(len(zeros + ones))]


def gap_rule(least: int, most: int | None, zero: str, one: str) -> Rule:
    def words() -> Iterator[str]:
        yield from (one + zero * gap + one for gap in range(least))
        if most is not None:
            yield zero * (most + 1)

    def automata(job: Job) -> list[Table]:
        require_word_length(1 + (least if most is None else most), job)
        return [gap_automaton(least, most)[:, _columns(zero, one)]]

    run = 0 if most is None else most + 1
    return Rule(least + bool(run), least * (least + 3) // 2 + run, words, automata)


def _binomial_sum(n: int, weights: Iterable[int]) -> int:
    total = 0
    for weight in weights:
        smaller = min(weight, n - weight)
        total += math.comb(n, smaller) if smaller < 1000 else ASTRONOMICAL
        if total >= ASTRONOMICAL:
            return ASTRONOMICAL
    return total


def window_rule(length: int, least: int, most: int, zeros: str, ones: str) -> Rule:
    """Each window has `least` to `most` letters of `ones`; `zeros` has as many letters."""
    least, most = max(least, 0), min(most, length)

    def weights() -> Iterator[int]:
        return chain(range(least), range(length, most, -1))

    def patterns(zero: str, one: str) -> Iterator[list[str]]:
        for weight in weights():
            common, rare = (zero, one) if 2 * weight < length else (one, zero)
            for places in combinations(range(length), min(weight, length - weight)):
                pattern = [common] * length
                for place in places:
                    pattern[place] = rare
                yield pattern

    shapes = _binomial_sum(length, weights())

    def automata(job: Job) -> list[Table]:
        windows = _binomial_sum(length - 1, range(max(least - 1, 0), min(most + 1, length)))
        if shapes * length <= max(windows, 1):  # so few shapes that their trie is smaller
            require_states(shapes * length, 2, job)
            listed = list(map("".join, patterns("\0", "\1")))
            table = build_trie(spell(listed), 2, job).avoiding()
        else:
            require_states(min(2 * windows, capped_power(2, length)), 2, job)
            if length > LONGEST_WINDOW:
                raise LimitError(f"this window must be at most {LONGEST_WINDOW} letters long")
            table = window_automaton(length, least, most, job)
        return [np.ascontiguousarray(table[:, _columns(zeros, ones)])]

    count = shapes * capped_power(len(ones), length)
    return Rule(count, count * length, lambda: _expand(patterns(zeros, ones)), automata)
