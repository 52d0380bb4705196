"""What each term means.

A `Machine` goes from a state and a letter to the next state, or to None if the term is broken.
A `Reader` follows one substring from its first letter. It goes to FORBIDDEN if the substring is
forbidden, and to None if no extension of it can be. `Rows` are a machine written out.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from numbers import Rational
from typing import Any

from .automata import (
    FORBIDDEN,
    Definition,
    Language,
    Machine,
    Reader,
    joined,
    timed,
    word_automaton,
)
from .budget import Budget
from .claims import Claim, Graph, require
from .letters import Letters
from .patterns import pattern_machine


def run(longest: int) -> Machine:
    """run:k. At most k equal letters in a row."""

    def step(state: tuple[int, int], letter: int) -> object:
        last, length = state
        length = length + 1 if letter == last else 1
        return (letter, length) if length <= longest else None

    return Machine((-1, 0), step)


def run_length_limited(least: int, most: int | None, zero: int) -> Machine:
    """rll:d,k. At least d zeros between ones, and at most k zeros in a row."""

    def step(state: tuple[int, bool], letter: int) -> object:
        zeros, after_a_one = state
        if letter != zero:
            return None if after_a_one and zeros < least else (0, True)
        if most is None:
            return min(zeros + 1, least), after_a_one
        return (zeros + 1, after_a_one) if zeros < most else None

    return Machine((0, False), step)


def window(length: int, least: int, most: int, values: list[int]) -> Reader:
    """sum, window, gc and lb. The values of every l letters in a row add up to lo..hi."""
    top = max(values)

    def read(state: tuple[int, int], letter: int) -> object:
        seen, weight = state[0] + 1, state[1] + values[letter]
        if least <= weight and weight + (length - seen) * top <= most:  # whatever follows
            return None
        return FORBIDDEN if seen == length else (seen, weight)

    return Reader((0, 0), read)


def block(length: int, least: int, most: int, values: list[int]) -> Machine:
    """block. The same, in the complete blocks 1..l, l+1..2l, ... only."""

    def step(state: tuple[int, int], letter: int) -> object:
        seen, weight = state[0] + 1, state[1] + values[letter]
        if seen < length:
            return seen, min(weight, most + 1)
        return (0, 0) if least <= weight <= most else None

    return Machine((0, 0), step)


def moved_sum(above: int, below: int, change: int, bound: int) -> tuple[int, int] | None:
    """The greatest sum of a suffix, and minus the least. Neither may pass the bound."""
    above, below = max(above + change, 0), max(below - change, 0)
    return (above, below) if above <= bound and below <= bound else None


def charge(bound: int, values: list[int]) -> Machine:
    """charge:B. The values of every substring add up to between -B and B."""

    def step(state: tuple[int, int], letter: int) -> object:
        return moved_sum(*state, values[letter], bound)

    return Machine((0, 0), step)


def waveform_charge(bound: int, zero: int) -> Machine:
    """nrzi:B. The same for the level, +1 or -1, that a one flips and a zero keeps."""

    def step(state: tuple[int, tuple[int, int]], letter: int) -> object:
        level = state[0] if letter == zero else -state[0]
        sums = moved_sum(*state[1], level, bound)
        return None if sums is None else (level, sums)

    return Machine((1, (0, 0)), step)


def mirrored(stem: int, loop: int, mirror: list[int]) -> Reader:
    """pa, rcpa and hairpin. No stem, then a loop, then the stem backward and mirrored."""
    length = 2 * stem + loop

    def read(state: tuple[int, ...], letter: int) -> object:
        text = (*state, letter)
        if len(text) > stem + loop and letter != mirror[text[length - len(text)]]:
            return None
        return FORBIDDEN if len(text) == length else text

    return Reader((), read, len)


def periods(text: str, longest: int) -> list[int]:
    return [p for p in range(1, min(longest, len(text)) + 1) if text[p:] == text[:-p]]


def least_period(length: int, below: int) -> Reader:
    """lpa:l,p. No l letters in a row have a period below p."""

    def read(state: str, letter: int) -> object:
        text = state + chr(letter)
        if not periods(text, below - 1):
            return None
        return FORBIDDEN if len(text) == length else text

    return Reader("", read, lambda text: min(below, len(text)) * (1 + len(text) // 300))


def power_free(exponent: Fraction, is_strict: bool, longest: int) -> Reader:
    """power:beta,m. No substring with a period p <= m has the length beta p (with +, more)."""

    def read(state: str, letter: int) -> object:
        text = state + chr(letter)
        if not (found := periods(text, longest)):
            return None
        excess = len(text) * exponent.denominator - found[0] * exponent.numerator
        return FORBIDDEN if excess > 0 or (excess == 0 and not is_strict) else text

    return Reader("", read, lambda text: min(longest, len(text)) * (1 + len(text) // 300))


def near(word: list[set[int]], mismatches: int) -> Reader:
    """near:WORD,k. No substring differs from the word in at most k places."""

    def read(state: tuple[int, int], letter: int) -> object:
        seen, missed = state[0] + 1, state[1] if letter in word[state[0]] else state[1] + 1
        if missed > mismatches:
            return None
        return FORBIDDEN if seen == len(word) else (seen, missed)

    return Reader((0, 0), read)


def motifs(words: list[list[set[int]]]) -> Reader:
    """Words whose places each allow a set of letters. None of them occurs."""

    def read(state: tuple[int, tuple[int, ...]], letter: int) -> object:
        seen, fitting = state[0] + 1, tuple(i for i in state[1] if letter in words[i][state[0]])
        if any(len(words[i]) == seen for i in fitting):
            return FORBIDDEN
        return (seen, fitting) if fitting else None

    return Reader((0, tuple(range(len(words)))), read, lambda state: len(state[1]))


def graph_paths(graph: Graph) -> Machine:
    """A graph. The word labels a path; the state is the set of those paths' ends."""
    targets: dict[tuple[int, int], list[int]] = {}
    for source, target, letter in graph.edges:
        targets.setdefault((source, letter), []).append(target)
    starts = graph.starts or [state for edge in graph.edges for state in edge[:2]]
    widest = max(map(len, targets.values()))

    def step(ends: frozenset[int], letter: int) -> object:
        return frozenset(to for end in ends for to in targets.get((end, letter), ())) or None

    return Machine(frozenset(starts), step, lambda ends: len(ends) * (1 + widest))


def parameter(text: str) -> Any:
    """An int, a Fraction, or else the text itself."""
    if re.fullmatch("[0-9]{1,4000}", text):
        return int(text)
    return Fraction(text) if re.fullmatch("[0-9]{1,4000}/[1-9][0-9]{0,3999}", text) else text


def family(term: str, letters: Letters) -> Iterator[Definition]:
    """The definitions that a term stands for. Its first three parameters are a, b and c."""
    name, _, text = term.partition(":")
    fields = text.rsplit(",", 1) if name == "near" else text.split(",", 3)
    is_strict = name == "power" and fields[0].endswith("+")
    values = [parameter(fields[0][:-1] if is_strict else fields[0]), *map(parameter, fields[1:])]
    a, b, c = (values + [""] * 2)[:3]

    def has(*kinds: type) -> bool:
        return len(values) == len(kinds) and all(map(isinstance, values, kinds))

    is_quota = has(int, int, int) or (has(int, int, int, object) and fields[3] != "")
    if name == "run" and has(int):
        yield run(a)
    elif name == "rll" and (has(int, int) or (has(int, str) and b == "inf")):
        yield run_length_limited(a, None if b == "inf" else b, letters.zero)
    elif name == "lb" and has(int, Rational) and a > 0 and letters.count == 2:
        least = math.ceil(Fraction(a, 2) - b)
        yield window(a, least, a - least, letters.marks(letters.ones))
    elif name == "gc" and has(int, int, int) and a > 0 and letters.is_dna:
        yield window(a, b, c, letters.marks(letters.named("GC")))
    elif name in ("window", "block") and is_quota and a > 0:
        counted = letters.marks(letters.named(fields[3]) if fields[3:] else letters.ones)
        yield window(a, b, c, counted) if name == "window" else block(a, b, c, counted)
    elif name == "sum" and has(int, int, int) and a > 0:
        yield window(a, b, c, list(range(letters.count)))
    elif name == "charge" and has(int):
        yield charge(a, letters.charges())
    elif name == "nrzi" and has(int) and letters.count == 2:
        yield waveform_charge(a, letters.zero)
    elif name == "pa" and has(int) and a > 0:
        yield mirrored(a // 2, a % 2, list(range(letters.count)))
    elif name == "rcpa" and has(int) and a > 0 and letters.is_dna:
        if a % 2 == 0:  # no middle letter is its own complement
            yield mirrored(a // 2, 0, letters.complements())
    elif name == "hairpin" and has(int, int, int) and a > 0 and letters.is_dna:
        yield from (mirrored(a, loop, letters.complements()) for loop in range(b, c + 1))
    elif name == "lpa" and has(int, int) and a > 0:
        yield least_period(a, b)
    elif name == "power" and has(Rational, int) and (a > 1 or (a == 1 and is_strict)):
        yield power_free(Fraction(a), is_strict, b)
    elif name == "near" and has(object, int) and fields[0]:
        yield near(list(map(letters.one_named, fields[0])), b)
    else:
        require(name == "re", "terms", f"{term[:60]!a} is no term over these letters")
        yield pattern_machine(text, letters)


def definitions(claim: Claim, budget: Budget) -> Iterator[Definition]:
    """A term with a colon is a family, and any other is a word."""
    letters = Letters(claim.letters)
    if claim.forbidden is not None:
        yield word_automaton(claim.forbidden, letters.count, budget)
        return
    plain, ambiguous = [], []
    for term in claim.terms or []:
        if isinstance(term, str) and ":" in term:
            budget.pay_for_letter_sets(len(term), letters.count)
            yield from family(term, letters)
        elif all(name in letters.numbers for name in term):
            plain.append([letters.numbers[name] for name in term])
        else:
            ambiguous.append(list(map(letters.one_named, term)))
    if plain:
        yield word_automaton(plain, letters.count, budget)
    if ambiguous:
        yield motifs(ambiguous)
    yield from map(graph_paths, claim.graphs)


def language(claim: Claim, budget: Budget) -> Language:
    """The walks from the start are the free words. With costs, they have the same growth rate."""
    words = joined(definitions(claim, budget), len(claim.letters), budget)
    return timed(words, claim.costs) if claim.costs else words
