"""The prices for arrays, in nanoseconds and bytes. Nothing here can make a check succeed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from .budget import SECOND, Budget


@contextmanager
def holding(budget: Budget) -> Iterator[None]:
    """What is held inside is given back at the end."""
    held = budget.held
    yield
    budget.forecast, budget.held = max(budget.forecast, budget.needed()), held


def pay_for_entries(budget: Budget, count: int) -> None:
    budget.spend(200 * count)


def pay_for_pair(budget: Budget, letters: int, steps: int) -> None:
    budget.pay_for_state(letters)
    budget.spend(4000 * steps, 300)


def pay_for_shapes(
    budget: Budget, steps: int, columns: Sequence[object], rectangles: Sequence[object], memory: Any
) -> None:
    size = len(columns) + len(rectangles) + len(memory[1])
    size += sum(4 + len(recent) // 8 for recent in memory[2])
    budget.spend(steps * (2000 + 400 * size), steps * (100 + 40 * size))


def pay_for_cell(budget: Budget, codes: int, heads: int, bits: int, is_first: bool) -> None:
    """For one letter. The first pays for holding the codes."""
    budget.spend(
        3000 + heads * (1200 + 4 * bits) + codes * (350 + bits),
        codes * (10 + (120 + bits // 7 if is_first else 0)),
    )


def pay_for_pass(budget: Budget, steps: list[list[list[int]]], bits: int) -> None:
    edges = sum(len(cell) * (20 + len(cell[0])) for cell in steps)
    budget.spend(edges * (80 + (bits + len(steps) * len(steps[0]).bit_length()) // 8))
    budget.spend(400 * len(steps[0][0]))


def pay_for_floats(budget: Budget, count: int, bits: int) -> None:
    budget.spend(200 * count, count * (45 + bits // 7))


def pay_for_moves(budget: Budget, count: int, bits: int) -> None:
    budget.spend(count * (1500 + 2 * bits), count * (400 + bits // 2))


def pay_for_ratios(budget: Budget, products: int, lists: int, first: int, second: int) -> None:
    """For so many products of numbers up to `first` and `second`, in so many lists."""
    limbs = (first.bit_length() // 30 + 1) * (second.bit_length() // 30 + 1)
    cost = products * (150 + 2 * limbs) + 1500 * lists
    budget.announce("ratios", min(cost // SECOND, 10**9))
    budget.spend(cost)
