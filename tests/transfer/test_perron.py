"""Bounds on the spectral radius, against the largest real root of the characteristic polynomial."""

import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import fmpq, fmpz_mat

import gjcluster as gj
from gjcluster.automata.components import strong_components
from gjcluster.automata.table import DEAD, adjacency
from gjcluster.base.limits import Job
from gjcluster.transfer import perron
from gjcluster.transfer.eigenvectors import chains, cores
from gjcluster.transfer.eigenvectors.guesses import Budget

NO_T_S = gj.Limits(degree=1)


def bounds(rows, bits):
    """Also holds them to their width."""
    components = strong_components(np.array(rows, np.int32))
    enclosure = perron.radius_bounds(components, bits, None, 10**11, Job())
    low, high = (Fraction(int(top), int(bottom)) for top, bottom in enclosure.bounds)
    assert 0 <= high - low <= Fraction(1, 2**bits)
    return low, high


def assert_largest_root(rows, low, high):
    """A root lies from `low` to `high`, and by Descartes' rule there is none above."""
    matrix = fmpz_mat(adjacency(np.array(rows), np.int64).toarray().tolist())
    _, factors = matrix.charpoly().factor()
    low, high = (fmpq(end.numerator, end.denominator) for end in (low, high))
    assert any(factor(low) * factor(high) <= 0 for factor, _ in factors)
    for factor, _ in factors:
        for _ in range(factor.degree()):
            assert factor(high) >= 0
            factor = factor.derivative()


def random_rows(rng, size, period, parts):
    """Edges go from class to class, and never back to an earlier part."""
    states, letters = range(size * period * parts), rng.randint(2, 4)

    def target(state):
        part = state // (size * period)
        part = rng.randrange(part, parts) if rng.random() < 0.1 else part
        return (part * size + rng.randrange(size)) * period + (state + 1) % period

    return [
        [target(state) if not letter or rng.random() < 0.4 else DEAD for letter in range(letters)]
        for state in states
    ]


@pytest.mark.parametrize("seed", range(48))
def test_random_automata(seed):
    rng = random.Random(seed)
    period, parts = [1, 1, 2, 3, 11, 25][seed % 6], rng.randint(1, 3)
    rows = random_rows(rng, rng.randint(2, max(2, 30 // period)), period, parts)
    assert_largest_root(rows, *bounds(rows, rng.choice([20, 46, 60, 200, 1500])))


@pytest.mark.parametrize("seed", range(6))
def test_large_automata_against_the_root_of_s(seed):
    rng, period = random.Random(seed), [1, 2, 12][seed % 3]
    rows = random_rows(rng, 1500 // period, period, 1)
    edges = [(s, t, a) for s, row in enumerate(rows) for a, t in enumerate(row) if t != DEAD]
    constraint = gj.from_graph(edges, start=0)
    bounded = constraint.with_limits(NO_T_S).capacity(150)
    assert bounded.method == "bounds"
    assert bounded.growth_rate == constraint.generating_function().growth_rate(150)


@pytest.mark.parametrize("period", [1, 2, 12])
def test_sweeps_solve_the_equations(period):
    rng, size = np.random.default_rng(period), 24_000
    table = rng.integers(size // period, size=(size, 4)) * period
    table += (np.arange(size)[:, None] + 1) % period
    components = strong_components(table.astype(np.int32))
    chain = adjacency(components.part(0), np.float64) / 4
    solver = chains.ChainSolver(chain, 10, Budget(1e11))
    right = rng.random(chain.shape[0])
    change, mean = solver.solve(right, 1e-10)
    assert isinstance(solver._core, cores.SweptCore)
    assert np.abs(change - chain @ change + mean - right).max() < 1e-8


def is_between(low, function, high):
    with mpmath.workprec(8000):
        ends = [function(mpmath.mpf(end.numerator) / end.denominator) for end in (low, high)]
    return ends[0] <= 0 <= ends[1]


@pytest.mark.parametrize("bits", [30, 4000])
def test_entries_as_small_as_two_to_the_minus_3000(bits):
    """Two loops at a state, and a cycle of 3,001 steps with a chord back from near its end."""
    rows = [[0, 0, 1]] + [[state + 1, DEAD, DEAD] for state in range(1, 3000)] + [[0, DEAD, DEAD]]
    rows[2990][1] = 1
    low, high = bounds(rows, bits)
    assert is_between(low, lambda y: 1 - 2 / y - y**-3001 / (1 - y**-2990), high)


def two_halves(steps, other_steps):
    """Two states with two loops each, and a long path from each to the other."""
    size = steps + other_steps
    rows = [[(state + 1) % size, DEAD, DEAD] for state in range(size)]
    rows[0][1:], rows[steps][1:] = [0, 0], [steps, steps]
    return rows


@pytest.mark.parametrize("steps", [12, 25, 32, 60, 300])
@pytest.mark.parametrize("digits", [12, 40, 200])
def test_a_gap_that_doubles_cannot_see(steps, digits):
    rows = two_halves(steps, steps + 1)
    edges = [(s, t, a) for s, row in enumerate(rows) for a, t in enumerate(row) if t != DEAD]
    growth = gj.from_graph(edges, start=0).capacity(digits).growth_rate
    low, high = growth.fractions()
    assert high - low <= Fraction(1, 10**digits)
    assert is_between(low, lambda y: (y - 2) - y ** (0.5 - steps), high)


def test_digits_that_cannot_see_the_gap_need_no_exact_route():
    low, high = bounds(two_halves(300, 301), 200)
    assert is_between(low, lambda y: (y - 2) - y**-299.5, high)


@pytest.mark.parametrize(("width", "digits"), [(400, 12), (100, 300)])
def test_a_wide_band_of_charge(width, digits):
    low, high = gj.parse(f"charge:{width}", limits=NO_T_S).capacity(digits).growth_rate.fractions()
    assert high - low <= Fraction(1, 10**digits)
    assert is_between(low, lambda y: y - 2 * mpmath.cos(mpmath.pi / (width + 2)), high)  # Chien


@pytest.mark.parametrize("digits", [12, 60])
def test_long_blocks(digits):
    words = sum(math.comb(500, k) for k in range(240, 261))
    growth = gj.parse("block:500,240,260").capacity(digits).growth_rate
    low, high = growth.fractions()
    assert high - low <= Fraction(1, 10**digits) and low**500 <= words <= high**500


def test_an_endless_gap_needs_few_states():
    constraint = gj.parse("re:1.{40,}1")
    assert constraint.capacity().fractions() == (0, 0)
    # The first one is at some place, and the others lie within the next 40.
    assert constraint.count(50) == 1 + sum(2 ** min(40, after) for after in range(50))


def test_the_source_of_a_wide_band():
    stationary = sorted(gj.parse("charge:100").maxentropic_source().stationary.values())
    expected = sorted(np.sin(np.arange(1, 102) * np.pi / 102) ** 2 / 51)
    assert stationary == pytest.approx(expected, rel=1e-8)
