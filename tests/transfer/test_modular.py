"""T/S modulo primes."""

import random
from itertools import chain

import gmpy2
import numpy as np
import pytest
from flint import fmpz_poly

import gjcluster as gj
from gjcluster.automata.table import DEAD, adjacency, reachable
from gjcluster.base.limits import Job
from gjcluster.transfer import contraction, delays, modular, opening


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(contraction, "_FEWEST_STATES", 0)
    monkeypatch.setattr(delays, "_EDGES_PER_DIAGONAL", 0)
    monkeypatch.setattr(opening, "_FEWEST_STATES", 0)


@pytest.fixture(params=["small", "large"])
def either_size(request):
    if request.param == "large":
        request.getfixturevalue("as_if_large")


def random_table(rng, shape):
    states, letters, period = 6 * rng.randint(1, 14), rng.randint(1, 4), rng.choice([2, 3, 6])

    def targets(state):
        if shape == "periodic":
            return range((state + 1) % period, states, period)
        if shape == "reducible":
            return range(state // 6 * 6, states)
        if shape == "finite" or (shape == "opening" and state < states // 2):
            return range(state + 1, states)
        return range(states // 2 if shape == "opening" else 0, states)

    table = np.full((states, letters), DEAD, np.int32)
    for state, letter in np.ndindex(table.shape):
        if targets(state) and (letter == 0 or rng.random() < 0.4):
            table[state, letter] = rng.choice(targets(state))
    for state in range(states - 1):
        if rng.random() < 0.9:  # long paths, so that most states are reached
            table[state, 0] = state + 1
    return reachable(table)


def assert_is_series(quotient, table, weights=None):
    """Two fractions of degree at most n are equal if their first 2n + 1 coefficients are."""
    weights = np.ones_like(table) if weights is None else weights
    rows = list(zip(table.tolist(), weights.tolist(), strict=True))
    walks, counts = [1] * len(table), []
    for _ in range(2 * len(table) + 1):
        counts.append(walks[0])
        walks = [sum(w * walks[j] for j, w in zip(*row, strict=True) if j != DEAD) for row in rows]
    top, bottom = (fmpz_poly(list(part)) for part in quotient)
    assert max(top.degree(), bottom.degree()) <= len(table)
    assert bottom.mul_low(fmpz_poly(counts), len(counts)) == top
    assert bottom[0] == 1
    assert top.gcd(bottom) == 1


def primes_from(prime):
    while True:
        yield prime
        prime = int(gmpy2.next_prime(prime))


@pytest.mark.usefixtures("either_size")
@pytest.mark.parametrize("terms", ["pa:6", "pa:8", "gc:5,2,3 run:2", "rcpa:4"])
@pytest.mark.parametrize("first", [[], [101], [2**31 - 1]])
def test_modular_survives_unlucky_primes(terms, first):
    """2 divides the last coefficient of each S, so it shortens the recurrence."""
    constraint = gj.parse(terms)
    primes = chain(first, (p for p in primes_from(2) if p not in first))
    found = modular.solve(constraint._work.lumped(Job()), Job(), primes)
    expected = constraint.generating_function("bareiss")
    assert found == (expected.numerator, expected.denominator)


@pytest.mark.usefixtures("either_size")
def test_modular_proof_rejects_a_recurrence_that_fails_late():
    equations = contraction.equations_of(gj.Constraint(["0" * 60])._work.lumped(Job()))
    assert modular.proved_numerator(equations, [1, -2], Job()) is None
    assert modular.proved_numerator(equations, [1, *[-1] * 60], Job()) == (*[1] * 60, 0)


def test_modular_on_a_large_alphabet():
    letters = list(range(300))
    constraint = gj.Constraint([(0, 1, 0), (299, 299), (5,) * 30], letters)
    assert constraint.generating_function("modular") == constraint.generating_function("bareiss")
    assert constraint.count(2) == 300**2 - 1


@pytest.mark.usefixtures("either_size")
@pytest.mark.parametrize("shape", ["any", "periodic", "reducible", "finite", "opening"])
@pytest.mark.parametrize("span", [None, (-3, 3), (0, 2), (-(2**28), 2**28)])
def test_modular_on_random_automata(shape, span):
    rng = random.Random(f"{shape} {span}")
    for _ in range(6):
        table = random_table(rng, shape)
        weights = span and np.array([[rng.randint(*span) for _ in row] for row in table])
        assert_is_series(modular.solve(table, Job(), weights=weights), table, weights)


@pytest.mark.usefixtures("either_size")
def test_no_limb_overflows_at_the_greatest_weights():
    rng = random.Random(1)
    table = np.array([[(state + 1) % 60, rng.randrange(60)] for state in range(60)], np.int32)
    weights = modular.MOST_ROW_SUM // 2 - np.array([[0, rng.randrange(9)] for _ in table])
    assert_is_series(modular.solve(table, Job(), weights=weights), table, weights)


@pytest.mark.usefixtures("as_if_large")
@pytest.mark.parametrize("terms", ["lb:9,1", "lb:10,2 0110", "gc:10,4,6 run:3", "pa:13"])
def test_modular_on_contracted_windows(terms):
    table = gj.parse(terms)._work.lumped(Job())
    assert 2 * len(contraction.equations_of(table).kinds) < len(table)
    assert_is_series(modular.solve(table, Job()), table)


@pytest.mark.usefixtures("as_if_large")
def test_primes_side_by_side_give_the_counts():
    constraint = gj.parse("lb:9,1")
    equations = contraction.contracted(adjacency(constraint._work.lumped(Job()), np.int64))
    assert equations.diagonals
    primes = [next(modular._primes(equations)), 2, 101, 2**31 - 1]
    counts = [constraint.count(n) for n in range(200)]
    expected = [[count % prime for count in counts] for prime in primes]
    assert modular._several_series(equations, primes, 200) == expected


@pytest.mark.parametrize("terms", ["lb:10,1", "lb:12,2 0110", "gc:11,4,7 run:3", "pa:14"])
def test_the_quick_guess_holds_for_a_window(terms):
    table = gj.parse(terms)._work.lumped(Job())
    guess = modular._quick_guess(table, Job())
    assert modular.proved_numerator(contraction.equations_of(table), guess, Job())


def test_a_wrong_quick_guess_is_not_accepted(monkeypatch):
    table, other = (gj.parse(terms)._work.lumped(Job()) for terms in ("lb:8,1", "lb:8,2"))
    monkeypatch.setattr(modular, "without_opening", lambda _: opening.Shortened(other, 8))
    assert_is_series(modular.solve(table, Job()), table)
