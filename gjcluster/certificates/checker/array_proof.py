"""The proof for arrays."""

from __future__ import annotations

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction

from .array_budget import holding, pay_for_entries
from .array_claims import (
    ArrayClaim,
    ArrayWitness,
    CellMachine,
    End,
    MarkovVector,
    StripQuotient,
    StripVector,
    Tile,
)
from .array_machines import check_machine, turned
from .array_markov import check_markov
from .array_strips import check_strip
from .budget import Budget
from .claims import Enclosure, Rejected, require
from .logarithms import check_base, exponential, rounding

ARRAY_DIGITS = 80  # of the exponentials


def prove_array(claim: ArrayClaim, witness: ArrayWitness, budget: Budget) -> None:
    """Every step. Each raises `Rejected` unless it holds. The lower end -inf needs no proof."""
    check_base(claim.base, Enclosure([], witness.log_base, ARRAY_DIGITS))
    if witness.lower is not None:
        rate, power = lower_end(claim, witness.lower, budget)
        check_lower_logarithm(claim.lower, rate, power, witness.log_base[1])
    else:
        require(not claim.lower.is_finite(), "logarithm", "`lower` has no witness")
    rate, power = upper_end(claim, witness.upper, budget)
    check_upper_logarithm(claim.upper, rate, power, witness.log_base[0])


def lower_end(claim: ArrayClaim, end: End, budget: Budget) -> tuple[Fraction, int]:
    """A rate and a power, such that the growth rate is at least rate^(1/power)."""
    is_turned, machine, evidence = end
    with holding(budget):
        is_all_met = check_machine(turned(claim) if is_turned else claim, machine, budget)
    require(is_all_met, "reached", "no free array leads to some of the states")
    if isinstance(evidence, Tile):
        check_tile(machine, evidence, budget)
        return Fraction(1), 1
    if isinstance(evidence, MarkovVector):
        check_markov(machine, evidence, False, budget)
        return evidence.rate, 1
    if isinstance(evidence, StripQuotient):
        wide, narrow = evidence
        check_mirrored(machine, budget)
        fits = narrow.width % 2 and wide.width > narrow.width and narrow.rate
        require(fits, "widths", "the narrow strip must be odd, narrower, and have a positive rate")
        check_strip(machine, wide, False, budget)
        check_strip(machine, narrow, True, budget)
        return wide.rate / narrow.rate, wide.width - narrow.width
    check_independent(machine)
    check_strip(machine, evidence, False, budget)
    return evidence.rate, evidence.width


def upper_end(claim: ArrayClaim, end: End, budget: Budget) -> tuple[Fraction, int]:
    """A rate and a power, such that the growth rate is at most rate^(1/power)."""
    is_turned, machine, evidence = end
    with holding(budget):
        check_machine(turned(claim) if is_turned else claim, machine, budget)
    if isinstance(evidence, MarkovVector):
        check_markov(machine, evidence, True, budget)
        return evidence.rate, 1
    if not isinstance(evidence, StripVector):
        raise Rejected("step 'method' failed: a tile or a quotient gives no upper end")
    if evidence.is_cylinder:
        check_mirrored(machine, budget)
        require(evidence.width % 2 == 0, "widths", "a cylinder's width must be even")
    check_strip(machine, evidence, True, budget)
    return evidence.rate, evidence.width


def check_independent(machine: CellMachine) -> None:
    require(all(None not in row for row in machine.across), "independent", "a row can fail")


def check_mirrored(machine: CellMachine, budget: Budget) -> None:
    """A row is accepted just if all neighbouring symbols fit, and they fit either way round."""
    across, firsts = machine.across, machine.across[0]
    pay_for_entries(budget, len(firsts) ** 2)
    is_local = all(to in (None, first) for row in across for to, first in zip(row, firsts))
    require(is_local and None not in firsts, "mirrored", "a row's state is not its last symbol's")
    rows = [across[first] for first in firsts if first is not None]
    pairs = ((to, rows[b][a]) for a, row in enumerate(rows) for b, to in enumerate(row))
    fits = all((forth is None) == (back is None) for forth, back in pairs)
    require(fits, "mirrored", "two symbols fit one way round only")


def check_tile(machine: CellMachine, tile: Tile, budget: Budget) -> None:
    """The tile leads its front back to itself, and each of its rows leads some state to itself."""
    pay_for_entries(budget, len(tile.rows) * len(tile.front) * (5 + len(machine.across)))
    front = tile.front
    for letters in tile.rows:
        walks = [(state, state) for state in range(len(machine.across))]
        for column, letter in zip(front, letters):
            symbol = machine.symbols[column][letter]
            moved = ((start, machine.across[state][symbol]) for start, state in walks)
            walks = [(start, state) for start, state in moved if state is not None]
        require(any(start == state for start, state in walks), "tile", "a row cannot repeat")
        below = (machine.down[column][letter] for column, letter in zip(front, letters))
        front = [column for column in below if column is not None]
        require(len(front) == len(letters), "tile", "a column fails")
    require(front == tile.front, "tile", "the columns cannot repeat")


def check_lower_logarithm(lower: Decimal, rate: Fraction, power: int, log_high: Decimal) -> None:
    """With a positive rate there are free arrays of every size, so the capacity is at least 0."""
    with rounding(ARRAY_DIGITS, ROUND_CEILING):
        exponent = max(lower, Decimal(0)) * power
    fits = lower <= 0 or exponential(exponent, log_high, ARRAY_DIGITS, ROUND_CEILING) <= rate
    require(rate > 0 and fits, "logarithm", "`lower` is not shown to be at most the capacity")


def check_upper_logarithm(upper: Decimal, rate: Fraction, power: int, log_low: Decimal) -> None:
    with rounding(ARRAY_DIGITS, ROUND_FLOOR):
        exponent = upper * power
    most = exponential(exponent, log_low, ARRAY_DIGITS, ROUND_FLOOR) if upper >= 0 else 0
    require(rate <= most, "logarithm", "`upper` is not shown to be at least the capacity")
