"""Proved values of polynomials."""

import random
from fractions import Fraction

import pytest

from gjcluster.arithmetic.evaluation import error_bound, fixed_point_value


@pytest.mark.parametrize("seed", range(30))
def test_the_error_bound_of_fixed_point_evaluation(seed):
    rng = random.Random(seed)
    polynomial = [rng.randint(-(10 ** (seed % 5)), 10**3) for _ in range(rng.randint(1, 200))]
    x = 2**40 - rng.getrandbits(rng.randint(1, 40))
    exact = sum(c * Fraction(x, 2**40) ** i for i, c in enumerate(polynomial)) * 2**40
    assert abs(fixed_point_value(polynomial, x, 40) - exact) <= error_bound(polynomial)
