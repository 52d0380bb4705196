"""What a certificate claims, and what it offers as evidence.

A letter is its number in the alphabet. A polynomial is always a list of coefficients from the
constant term up.
"""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Optional

Polynomial = list[int]
Rows = list[list[Optional[int]]]  # for each state and letter, the next state; 0 is the start


class Rejected(Exception):
    """The certificate does not prove its claim."""


def require(condition: object, step: str, problem: str) -> None:
    if not condition:
        raise Rejected(f"step '{step}' failed: {problem}")


class Graph(NamedTuple):
    edges: list[tuple[int, int, int]]  # from, to, letter
    starts: list[int] | None  # None for every state


class Claim(NamedTuple):
    letters: list[str]
    terms: list[str | list[str]] | None  # a list is a word, letter by letter
    forbidden: list[list[int]] | None  # in version 1, where the terms are optional
    graphs: list[Graph]
    costs: dict[tuple[int, ...], int]  # of a letter, or of the second of two
    base: int | None  # None for e
    lower: Decimal
    upper: Decimal


class Enclosure(NamedTuple):
    """Intervals around the growth rate and around ln(base)."""

    growth: list[Decimal]
    log_base: list[Decimal]
    digits: int  # the precision that they and the claim need


class Radical(NamedTuple):
    """The growth rate is power^(1/index), and the capacity is `value`."""

    power: int
    root_index: int
    value: Fraction


class Root(NamedTuple):
    modulus: int
    factors: list[tuple[Polynomial, int]]
    isolation: Fraction
    place: Enclosure | Radical


class Series(NamedTuple):
    """The witness T/S."""

    top: Polynomial
    bottom: Polynomial
    root: Root | None  # None for a finite language


class Vector(NamedTuple):
    """The witness that is an automaton, with a level and a value for each state."""

    automaton: Rows
    levels: list[int]
    values: list[int]
    leading: int  # the level that gives the lower bound
    place: Enclosure | None  # None for a finite language
