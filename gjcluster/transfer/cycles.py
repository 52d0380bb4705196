"""Cyclic words, where a state may depend on letters any distance back.

A word's endless repetition is then no closed walk of its own length. What decides is the map from
states to states that the word performs, so those maps are the states of a second automaton.
"""

from flint import fmpq_poly, fmpz_poly

from gjcluster.arithmetic.polynomials import (
    Quotient,
    from_flint,
    irreducible_factors,
    lowest_terms,
    to_flint,
)
from gjcluster.automata.merging import lump
from gjcluster.automata.search import search
from gjcluster.automata.table import DEAD
from gjcluster.base.estimates import map_weight
from gjcluster.base.lazy_imports import Array, Table, np
from gjcluster.base.limits import Job
from gjcluster.transfer import modular


def _survives_repetition(moves: Array) -> bool:
    """Whether the start is alive after as many repetitions as there are states, and so for ever."""
    for _ in range(len(moves).bit_length()):
        moves = moves[moves]
    return bool(moves[0] != DEAD)


def repetition_automaton(table: Table, job: Job) -> tuple[Table, Array]:
    """Return that automaton, and for each state whether its words can be repeated endlessly."""
    states, letters = table.shape
    columns = np.vstack([table, np.full(letters, DEAD, np.int32)]).T

    def step(moves: bytes, letter: int) -> bytes | None:
        longer = columns[letter][np.frombuffer(moves, np.int32)]
        return None if longer[0] == DEAD else bytes(longer.tobytes())

    identity = np.append(np.arange(states), DEAD).astype(np.int32).tobytes()
    maps, found = search(identity, step, letters, lambda _: map_weight(states, letters), job)
    ends = [_survives_repetition(np.frombuffer(moves, np.int32)) for moves in found]
    return maps, np.array(ends, np.int64)


def cyclic_series(maps: Table, ends: Array, job: Job) -> Quotient:
    """The sum of C(n) x^n from n = 1 on, where C(n) walks of n steps stop at one of `ends`.

    One more edge, from each of those states to a dead end, adds C(n) walks of n + 1 steps.
    """
    exits = np.where(ends, len(maps), DEAD)
    longer = np.vstack([np.column_stack([maps, exits]), np.full(maps.shape[1] + 1, DEAD)])
    tables = lump(longer.astype(np.int32), job), lump(maps, job)
    job.require("degree", len(tables[0]), "the series of the cyclic counts may have degree {}")
    (top, bottom), (plain_top, plain_bottom) = (
        map(to_flint, modular.solve(table, job)) for table in tables
    )
    added, common = (top * plain_bottom - plain_top * bottom).right_shift(1), bottom * plain_bottom
    return lowest_terms(added - added[0] * common, common)


def zeta_of_series(series: Quotient, job: Job) -> Quotient:
    """The function z with z(0) = 1 whose x z'/z is that series, T/S.

    It is rational (Manning), so it is a product of powers P^m of irreducible polynomials. Then T/S
    is the sum of the m x P'/P. So the P are the factors of S, and T = m x S' modulo each.
    """
    top = fmpq_poly(to_flint(series.numerator))
    slope = fmpq_poly(to_flint(series.denominator).derivative().left_shift(1))
    powers = []
    for coefficients, _ in irreducible_factors(series.denominator):
        modulus = fmpq_poly(list(coefficients))
        multiple, unit = top % modulus, slope % modulus
        power = int((multiple[unit.degree()] / unit[unit.degree()]).p)
        assert multiple == power * unit
        powers.append((to_flint(coefficients), power))
    degree = sum(abs(power) * factor.degree() for factor, power in powers)
    job.require("degree", degree, "the zeta function has degree {}")
    above = below = fmpz_poly([1])
    for factor, power in powers:
        above, below = above * factor ** max(power, 0), below * factor ** max(-power, 0)
    return Quotient(from_flint(above), from_flint(below))
