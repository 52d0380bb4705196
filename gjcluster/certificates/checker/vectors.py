"""A vector bounds the growth rate.

Every state is reached and every state accepts, so the growth rate is the spectral radius of the
adjacency matrix. If no edge raises the level, that matrix is block triangular, and its radius is
the greatest radius of one level with its inner edges. For a matrix A >= 0 and a vector v > 0,
Av >= a v gives a radius of at least a, and Av <= b v one of at most b (Collatz-Wielandt).
"""

from __future__ import annotations

from decimal import Decimal

from .claims import Vector, require


def check_levels(witness: Vector) -> None:
    levels = witness.levels
    rows = zip(levels, witness.automaton)
    falls = all(levels[to] <= level for level, row in rows for to in row if to is not None)
    require(falls, "levels", "an edge raises the level")


def inner_edges(witness: Vector) -> list[list[int]]:
    levels = witness.levels
    rows = zip(levels, witness.automaton)
    return [[to for to in row if to is not None and levels[to] == level] for level, row in rows]


def check_positive(values: list[int]) -> None:
    require(min(values) > 0, "positive", "the vector has an entry that is not positive")


def check_lower(witness: Vector, inner: list[list[int]], growth: Decimal) -> None:
    (top, bottom), v = growth.as_integer_ratio(), witness.values
    states = [state for state, level in enumerate(witness.levels) if level == witness.leading]
    holds = all(bottom * sum([v[j] for j in inner[i]]) >= top * v[i] for i in states)
    require(states and holds, "lower", "the vector does not grow as fast as is claimed")


def check_upper(witness: Vector, inner: list[list[int]], growth: Decimal) -> None:
    (top, bottom), v = growth.as_integer_ratio(), witness.values
    holds = all(bottom * sum([v[j] for j in row]) <= top * v[i] for i, row in enumerate(inner))
    holds = holds or max(map(len, inner)) <= growth  # which is the same with ones for v
    require(holds, "upper", "the vector grows faster than is claimed")
