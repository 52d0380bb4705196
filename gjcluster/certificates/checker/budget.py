"""Guarding time and memory. Nothing here can make a check succeed."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import takewhile

from .claims import Claim, Enclosure, Radical, Root, Series, Vector

# The default effort in seconds, and what it allows. A larger effort allows more in proportion.
EFFORT, MOST_BYTES, MOST_MEMORY = 60, 64_000_000, 1_500_000_000
SECOND = 10**9


class TooLarge(Exception):
    """The check was not carried out, so nothing is proved."""


class NeedsEffort(TooLarge):
    """A larger effort would do. Whoever reports this knows how that is asked for."""

    def __init__(self, needed: int, given: int) -> None:
        super().__init__(needed, given)
        self.needed, self.given = needed, given


def most_bytes(effort: int) -> int:
    return MOST_BYTES * max(effort, EFFORT) // EFFORT


def require_pattern_size(characters: int = 0, depth: int = 0, edges: int = 0) -> None:
    if characters > 200_000 or depth > 60 or edges > 300_000:
        raise TooLarge("a pattern is too long, or too deeply nested; nothing is proved")


def product_cost(digits: int) -> int:
    return 500 + min(digits * digits // 100, 100 * digits)


def sign_cost(terms: int, digits: int) -> int:
    return 2 * terms * product_cost(digits)


def logarithm_cost(place: Enclosure) -> int:
    return product_cost(place.digits) * (24 * int(place.digits ** (1 / 3)) + 40)


def series_step_cost(states: int, edges: int) -> int:
    return 150 * states + 50 * edges


def vector_cost(edges: int, digits: int) -> int:
    return edges * (700 + digits * digits // 20) + digits * digits // 4


def coprime_cost(degree: int, top_terms: int, modulus_bits: int) -> int:
    return (degree + top_terms) * degree * (60 + modulus_bits**2 // 50)


def isolation_cost(degree: int, height: int, point_bits: int) -> int:
    return degree**2 * (50 + (height + degree * point_bits) * (30 + point_bits) // 3000)


def root_cost(claim: Claim, series: Series, root: Root) -> int:
    degree = len(series.bottom) - 1
    height = sum(times * sum(map(abs, factor)).bit_length() for factor, times in root.factors)
    others = degree + 2 - max(len(factor) for factor, _ in root.factors)
    cost = coprime_cost(degree, len(series.top), root.modulus.bit_length())
    cost += degree * others * height**2 // 1000
    cost += isolation_cost(degree, height, sum(root.isolation.as_integer_ratio()).bit_length())
    if not isinstance(root.place, Radical):
        return cost + logarithm_cost(root.place)
    power, index, value = root.place
    bits = power.bit_length() * (value.denominator + degree)
    return cost + (bits + (claim.base or 1).bit_length() * value.numerator * index) ** 2 // 1000


def series_costs(claim: Claim, series: Series, states: int, edges: int) -> tuple[int, int]:
    """What is paid in advance, and a reserve for the loops that pay as they go."""
    known, step = max(len(series.top), len(series.bottom)), series_step_cost(states, edges)
    height = max(map(abs, series.top + series.bottom)).bit_length()
    cost, reserve = known * step, step * (states + (known + states) * (height // 1000))
    if series.root is not None:
        cost += root_cost(claim, series, series.root)
        if isinstance(series.root.place, Enclosure):
            reserve += 4 * sign_cost(known, series.root.place.digits + 30 + height // 3)
    return cost, reserve


class Budget:
    """Work is paid for before it is done, in estimated nanoseconds and bytes held."""

    def __init__(self, effort: int, announce: Callable[[str, int], None]) -> None:
        self.effort = self.allowed = effort
        self.announce = announce  # is told each phase, and the seconds that it should take
        self.spent = self.held = self.terms = self.step_cost = 0
        self.forecast = 0  # an effort that is expected to be enough

    def needed(self, reserve: int = 0, memory: int = 0) -> int:
        """The effort for what has been paid, and for so much more."""
        seconds, held = -(-(self.spent + reserve) // SECOND), self.held + memory
        return max(seconds, -(-held * EFFORT // MOST_MEMORY) if held > MOST_MEMORY else 1)

    def refuse(self, effort: int) -> TooLarge:
        if effort < 10**9:
            return NeedsEffort(effort, self.effort)
        return TooLarge("this check needs a boundless effort; nothing is proved")

    def spend(self, cost: int, memory: int = 0) -> None:
        self.spent += cost
        self.held += memory
        is_near = self.spent > self.allowed * SECOND or self.held > MOST_MEMORY
        if is_near and self.needed() > self.allowed:
            guess = max(2 * self.needed(), 2 * self.effort, EFFORT)
            raise self.refuse(self.forecast if self.forecast > self.effort else guess)

    def expect(self, stated: int) -> None:
        """A certificate states its effort. Unless more was granted, it may not go far past that."""
        self.forecast = stated
        if stated > self.effort:
            raise self.refuse(stated)
        if self.effort <= EFFORT:
            self.allowed = min(self.effort, 2 * stated)

    def pay_for_file(self, data: bytes) -> None:
        values = sum(map(data.count, (b",", b"[", b"{")))
        size = max(len(data), 16 * values)
        if size > MOST_BYTES:
            self.forecast = max(self.forecast, -(-size * EFFORT // MOST_BYTES))
            if size > most_bytes(self.effort):
                raise self.refuse(max(self.forecast, 2 * self.effort))

    def pay_for_letters(self, letters: int) -> None:
        self.spend(4000 * letters)

    def pay_for_integers(self, lengths: list[int]) -> None:
        self.spend(sum(20_000 + length * length // 8 for length in lengths))

    def pay_for_numbers(self, text: str) -> None:
        count = text.count(" ") + 1
        self.spend(500 * count + 10 * len(text), 80 * count + len(text))

    def pay_for_trie(self, words: list[list[int]], letters: int) -> None:
        ordered = sorted(words)
        pairs = zip(ordered, ordered[1:])
        shared = sum(sum(takewhile(bool, map(operator.eq, a, b))) for a, b in pairs)
        nodes, longest = 1 + sum(map(len, words)) - shared, max(map(len, words), default=0)
        self.spend(nodes * (1500 + 100 * longest), nodes * (400 + 15 * letters))

    def pay_for_letter_sets(self, characters: int, letters: int) -> None:
        self.spend(60 * characters * letters, 80 * characters * letters)

    def pay_for_term(self, earlier: int, letters: int, size: int) -> None:
        self.terms = earlier + 1
        self.spend(
            100_000 + 1000 * earlier + 100 * letters + 2000 * size, 100 * letters + 300 * size
        )
        if earlier > 2000:
            raise TooLarge("the certificate has too many terms; nothing is proved")

    def pay_for_row(self, letters: int, size: int) -> None:
        self.spend(1500 + letters * (900 + 150 * size), 250 + letters * (30 + 8 * size))

    def pay_for_state(self, letters: int) -> None:
        extra = self.terms - 1
        self.spend(
            1500 + 200 * letters + extra * (800 + 60 * letters),
            (170 + 8 * extra) * (1 + letters // 4),
        )

    def pay_for_merging(self, graph: list[list[int]]) -> None:
        self.spend(1000 * len(graph) + 100 * sum(map(len, graph)))

    @contextmanager
    def apart(self) -> Iterator[None]:
        """The terms of version 1 have an effort of their own, as that format did not count them."""
        before = self.spent, self.held
        self.spent = self.held = 0
        yield
        self.forecast = max(self.forecast, self.needed())
        (self.spent, self.held), self.terms = before, 1

    def pay_for_arithmetic(
        self, claim: Claim, witness: Series | Vector, graph: list[list[int]]
    ) -> None:
        if isinstance(witness, Series):
            states, edges = len(graph), sum(map(len, graph))
            self.step_cost = series_step_cost(states, edges)
            cost, reserve = series_costs(claim, witness, states, edges)
        else:
            edges, reserve = len(witness.automaton) * len(claim.letters), 0
            digits = math.ceil(max(witness.values, default=0).bit_length() / 3)
            cost = vector_cost(edges, max(digits, witness.place.digits if witness.place else 0))
            cost += logarithm_cost(witness.place) if witness.place else 0
        self.forecast = max(self.forecast, self.needed(cost + reserve))
        self.announce("arithmetic", min(cost // SECOND, 10**9))
        self.spend(cost)

    def pay_for_series_step(self, vector: list[int], term: int, is_extra: bool) -> None:
        bits = max(max(vector), -min(vector), abs(term)).bit_length()
        if len(vector) * bits // 3 > MOST_MEMORY * max(self.effort, EFFORT) // EFFORT:
            raise self.refuse(2 * max(self.effort, EFFORT))
        self.spend(self.step_cost * (bits // 2000 + (1 if is_extra else 0)))

    def pay_for_sign(self, terms: int, digits: int) -> None:
        self.spend(sign_cost(terms, digits))
