"""The cluster equations, and Bareiss elimination."""

import pytest
import symengine

import gjcluster as gj
from gjcluster.base.limits import Job
from gjcluster.clusters import bareiss
from tests.reference import random_dna, random_set, slow_counts, taylor


def test_the_matrix_follows_the_papers_equation():
    x = symengine.Symbol("x")
    system = gj.Constraint(["11", "100"]).cluster_system()
    assert dict(system.matrix) == {(0, 0): 1 + x, (1, 0): x**2, (1, 1): 1}
    assert system.right_side == (-(x**2), -(x**3))
    assert str(system) == "(1 + x) g[11] = -x^2\nx^2 g[11] + g[100] = -x^3"


@pytest.mark.parametrize("seed", range(0, 20, 2))
def test_the_printed_system_has_the_same_solution(seed):
    alphabet, words = random_set(seed)
    constraint = gj.Constraint([*words, "101"], alphabet)
    system, x, point = constraint.cluster_system(), symengine.Symbol("x"), symengine.Rational(1, 7)
    side = symengine.Matrix(list(system.right_side)).subs({x: point})
    clusters = sum(system.to_symengine().subs({x: point}).solve(side))
    expected = 1 / (1 - len(alphabet) * point - clusters)
    assert constraint.generating_function().to_symengine().subs({x: point}) == expected


def test_bareiss_recovers_from_too_narrow_digits():
    constraint = gj.Constraint(random_dna(40, 6))
    found = bareiss.solve(constraint._work.equations(Job()), Job(), first_bits=2)
    assert taylor(*found, 9) == slow_counts("ACGT", constraint.words, 9)
    assert found.denominator == constraint.generating_function("modular").denominator
