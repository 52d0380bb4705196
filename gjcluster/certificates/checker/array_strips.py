"""A vector bounds the growth of the arrays of one width.

A *front* is the states of all the columns between two rows, as the digits of one number. The rows
lead from front to front. A front is *lasting* if the front 0 leads to it, and among such fronts it
has an endless past and an endless future. Every cycle lies among the lasting fronts, so their
adjacency matrix A has the strip's growth as its spectral radius. Av <= b v for a v > 0 shows that
this is at most b, and Av >= a v for a v >= 0 that is not zero, that it is at least a.
"""

from __future__ import annotations

import math
import operator
import struct
from itertools import islice

from .array_budget import holding, pay_for_cell, pay_for_floats, pay_for_pass, pay_for_ratios
from .array_claims import CellMachine, StripVector, Weights
from .budget import Budget
from .claims import require

# For each cell and letter, where each state before the cell goes. In every cell, 0 is failure.
Steps = list[list[list[int]]]


def whole_weights(weights: Weights, count: int, budget: Budget) -> list[int]:
    """The floats times one power of 2. The proof rests on these integers alone."""
    require(8 * len(weights.data) == count * weights.bits, "weights", f"{count} are needed")
    pay_for_floats(budget, count, 0)
    floats = struct.unpack(f"<{count}{'f' if weights.bits == 32 else 'd'}", weights.data)
    fits = all(2.0**-128 <= weight <= 2.0**64 for weight in floats if weight)
    require(fits, "weights", "each must be 0, or lie between 2^-128 and 2^64")
    least = min(filter(None, floats), default=1.0)
    scale = 2.0 ** ((24 if weights.bits == 32 else 53) - math.frexp(least)[1])
    pay_for_floats(budget, count, int(max(floats, default=0) * scale).bit_length())
    return [int(weight * scale) for weight in floats]


class Strip:
    """Inside a row, a state is a *code* whose digits are the row's state, the old states of the
    columns that are still to be read, and the new states of the others. On a cylinder the row's
    first symbol stands before them all, and it must also be allowed after the last.
    """

    def __init__(self, machine: CellMachine, width: int, is_cylinder: bool, budget: Budget) -> None:
        self.machine, self.width, self.is_cylinder = machine, width, is_cylinder
        self.budget, self.bits = budget, width * len(machine.down).bit_length()
        self.steps: Steps = [[[0] for _ in machine.down[0]] for _ in range(width)]
        numbers = [{-1: 0} for _ in range(width)]  # of the codes before each cell
        numbers[0][0] = 1
        cell, codes = 0, [0]
        while codes:
            codes = self.read_cell(cell, codes, numbers[(cell + 1) % width])
            cell = (cell + 1) % width
        self.fronts = list(numbers[0])

    def shift(self, cell: int, head: int, letter: int) -> int | None:
        """A code whose digits down to the next column are `head` goes to code * size + this."""
        down, symbols, across = self.machine
        row, old = divmod(head, len(down))
        first, state = divmod(row, len(across))
        new, symbol = down[old][letter], symbols[old][letter]
        after = across[state][symbol]
        if new is None or after is None:
            return None
        if self.is_cylinder and cell == 0:
            first = symbol
        row = first * len(across) + after
        if cell == self.width - 1:
            if self.is_cylinder and across[after][first] is None:
                return None
            row = 0
        return int((row - head) * len(down) ** self.width) + new

    def read_cell(self, cell: int, codes: list[int], numbers: dict[int, int]) -> list[int]:
        """Add the steps from these codes, and return the codes that are new after the cell."""
        size, known, number = len(self.machine.down), len(numbers), numbers.setdefault
        unit = size ** (self.width - 1)
        heads = [code // unit for code in codes]
        different = set(heads)
        for letter, step in enumerate(self.steps[cell]):
            pay_for_cell(self.budget, len(codes), len(different), self.bits, letter == 0)
            shifts = {head: self.shift(cell, head, letter) for head in different}
            step += [
                0 if shift is None else number(code * size + shift, len(numbers))
                for code, shift in zip(codes, map(shifts.__getitem__, heads))
            ]
        return list(islice(reversed(numbers), len(numbers) - known))[::-1]

    def before(self, values: list[int]) -> list[int]:
        """For each front, the sum over all rows of the value at the next front."""
        pay_for_pass(self.budget, self.steps, max(values).bit_length())
        for first, *others in reversed(self.steps):
            sums = [values[to] for to in first]
            for step in others:
                sums = [total + values[to] for total, to in zip(sums, step)]
            values = sums
        return values

    def after(self, places: set[int]) -> set[int]:
        """The fronts that a row leads to from those."""
        pay_for_pass(self.budget, self.steps, 0)
        for steps in self.steps:
            places = {step[place] for step in steps for place in places}
        return places - {0}

    def lasting(self) -> list[int]:
        """The places of the lasting fronts, in the order of the fronts."""
        with_past = set(range(1, len(self.fronts)))
        while (fewer := self.after(with_past)) != with_past:
            with_past = fewer
        marks = [int(place in with_past) for place in range(len(self.fronts))]
        while True:
            kept = [mark if total else 0 for mark, total in zip(marks, self.before(marks))]
            if kept == marks:
                return sorted((at for at in with_past if marks[at]), key=self.fronts.__getitem__)
            marks = kept


def check_signs(values: list[int], is_upper: bool) -> None:
    """Above, all must be positive, and there may be none. Below, one must be."""
    require(all(values) if is_upper else any(values), "positive", "too few weights are positive")


def check_ratios(images: list[int], bounds: list[int], is_upper: bool) -> None:
    if is_upper:
        require(all(map(operator.le, images, bounds)), "upper", "a ratio is above the rate")
    else:
        require(all(map(operator.ge, images, bounds)), "lower", "a ratio is below the rate")


def check_strip(machine: CellMachine, vector: StripVector, is_upper: bool, budget: Budget) -> None:
    """The strip, or the cylinder, grows with each row by at most, or at least, the rate."""
    budget.announce(f"strip of width {vector.width}", 0)
    with holding(budget):
        strip = Strip(machine, vector.width, vector.is_cylinder, budget)
        places = strip.lasting()
        weights = whole_weights(vector.weights, len(places), budget)
        check_signs(weights, is_upper)
        values = [0] * len(strip.fronts)
        for place, weight in zip(places, weights):
            values[place] = weight
        images, (top, bottom) = strip.before(values), vector.rate.as_integer_ratio()
        pay_for_ratios(budget, 2 * len(places), 2, max(images), max(top, bottom))
        check_ratios([bottom * images[at] for at in places], [top * v for v in weights], is_upper)
