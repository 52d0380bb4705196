"""What a certificate for arrays claims, and what it offers as evidence.

An array is free if its rows obey the terms `across`, its columns obey the terms `down`, none of the
rectangles lies wholly inside it, and every box holds. Let N(r, c) count the free arrays of r rows
and c columns. The growth rate is the limit of N(n, n)^(1/n^2). An accepted certificate proves that
its logarithm to `base` lies between `lower` and `upper`. `prove_array` lists the steps.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, Union

from .claims import Rows

Rectangle = Sequence[Sequence[frozenset[int]]]  # row by row, the letters that match at each cell


class Box(NamedTuple):
    """Every rectangle of that size has `least` to `most` of the counted letters."""

    height: int
    width: int
    least: int
    most: int
    counted: frozenset[int]


class ArrayClaim(NamedTuple):
    letters: list[str]
    across: list[str | list[str]]
    down: list[str | list[str]]
    rectangles: list[Rectangle]
    boxes: list[Box]
    base: int | None  # None for e
    lower: Decimal
    upper: Decimal


class CellMachine(NamedTuple):
    """It reads an array cell by cell, with a state for each column and one for the row."""

    down: Rows  # for each state of a column and each letter, the next
    symbols: list[list[int]]  # and what the column then shows to the row
    across: Rows  # for each state of a row and each symbol, the next


class Weights(NamedTuple):
    """Floats as they were stored. They are unpacked when they are needed."""

    bits: int  # 32 or 64
    data: bytes


class StripVector(NamedTuple):
    width: int
    rate: Fraction
    weights: Weights
    is_cylinder: bool


class StripQuotient(NamedTuple):
    wide: StripVector
    narrow: StripVector


class MarkovVector(NamedTuple):
    order: int
    rate: Fraction
    windows: Weights
    positions: Weights


class Tile(NamedTuple):
    front: list[int]
    rows: list[list[int]]


Evidence = Union[StripVector, StripQuotient, MarkovVector, Tile]


class End(NamedTuple):
    is_turned: bool  # whether it is for the array with rows and columns exchanged
    machine: CellMachine
    evidence: Evidence


class ArrayWitness(NamedTuple):
    lower: End | None  # None for the claim -inf
    upper: End
    log_base: list[Decimal]
