"""T/S modulo primes."""

from itertools import chain

import gmpy2
import numpy as np
import pytest

import gjcluster as gj
from gjcluster.automata.table import adjacency
from gjcluster.base.limits import Job
from gjcluster.transfer import modular


def primes_from(prime):
    while True:
        yield prime
        prime = int(gmpy2.next_prime(prime))


@pytest.mark.parametrize("terms", ["pa:6", "pa:8", "gc:5,2,3 run:2", "rcpa:4"])
@pytest.mark.parametrize("first", [[], [101], [2**31 - 1]])
def test_modular_survives_unlucky_primes(terms, first):
    """2 divides the last coefficient of each S, so it shortens the recurrence."""
    constraint = gj.parse(terms)
    primes = chain(first, (p for p in primes_from(2) if p not in first))
    found = modular.solve(constraint._work.lumped(Job()), Job(), primes)
    expected = constraint.generating_function("bareiss")
    assert found == (expected.numerator, expected.denominator)


def test_modular_proof_rejects_a_recurrence_that_fails_late():
    table = gj.Constraint(["0" * 60])._work.lumped(Job())
    matrix = adjacency(table, np.int64)
    assert modular.proved_numerator(matrix, 2, [1, -2], Job()) is None
    assert modular.proved_numerator(matrix, 2, [1, *[-1] * 60], Job()) == (*[1] * 60, 0)


def test_modular_on_a_large_alphabet():
    letters = list(range(300))
    constraint = gj.Constraint([(0, 1, 0), (299, 299), (5,) * 30], letters)
    assert constraint.generating_function("modular") == constraint.generating_function("bareiss")
    assert constraint.count(2) == 300**2 - 1
