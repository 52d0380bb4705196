"""Capacity per unit of cost."""

import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import gjcluster as gj
from tests.families.definitions import KINDS, random_constraint
from tests.reference import assert_encloses

TELEGRAPH = "tt ts st ss --alphabet dqts --costs d=2,q=4,t=3,s=6 --base 2 --digits 8"


def test_shannons_telegraph(cli):
    assert cli(f"capacity {TELEGRAPH} --format json").json["capacity"] == "0.53893605"
    assert "0.53893605" in cli(f"table {TELEGRAPH}").out
    telegraph = gj.parse("tt ts st ss", alphabet="dqts")
    capacity = telegraph.capacity(200, base=2, costs={"d": 2, "q": 4, "t": 3, "s": 6})
    with mpmath.workdps(250):  # Shannon 1948, equation 2
        root = mpmath.findroot(lambda x: sum(x**k for k in (2, 4, 5, 7, 8, 10)) - 1, 0.7)
        assert_encloses(capacity, -mpmath.log(root, 2), 200)
    assert capacity.method == "bareiss"


def test_costs_of_pairs(cli):
    """A letter costs its distance along ACGT, so the rate is that of 1 = x + x^2 + x^3 + x^4."""
    costs = {
        (a, b): (j - i - 1) % 4 + 1 for i, a in enumerate("ACGT") for j, b in enumerate("ACGT")
    }
    assert gj.Constraint([], "dna").capacity(8, base=2, costs=costs).rounded() == "0.94677725"
    typed = ",".join(f"{a}:{b}={cost}" for (a, b), cost in costs.items())
    assert "0.94677725" in cli(f"capacity --alphabet dna --costs {typed} --base 2 --digits 8").out


@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_the_root_makes_the_weighted_matrix_critical(seed):
    (constraint, _), rng = random_constraint(seed), random.Random(seed)
    letters, automaton = constraint.alphabet, constraint.automaton()
    costs = {letter: rng.randint(1, 4) for letter in letters}
    costs |= {tuple(rng.choices(letters, k=2)): rng.randint(1, 4) for _ in range(seed % 3)}
    capacity = constraint.capacity(costs=costs)
    if capacity.longest_word is not None:
        assert capacity.longest_word == constraint.capacity().longest_word
        return
    states = sorted({edge[1:] for edge in automaton.edges})
    matrix = np.zeros((len(states), len(states)))
    for row, (state, last) in enumerate(states):
        for source, target, letter in automaton.edges:
            if source == state:
                cost = costs.get((last, letter), costs[letter])
                matrix[row, states.index((target, letter))] = float(capacity.root) ** cost
    assert max(abs(np.linalg.eigvals(matrix))) == pytest.approx(1, abs=1e-4)


def test_equal_costs_divide_the_capacity():
    assert gj.Constraint([]).capacity(costs={"0": 3, "1": 3}).upper == Fraction(1, 3)
    assert gj.charge(2).capacity(costs={"01": 5}).lower == Fraction(1, 10)


@pytest.mark.parametrize("costs", ["0=0", "0=1.5", "2=1", "0:2=1", "0=1,01=2", "0", "0=-1"])
def test_bad_costs_are_refused(cli, costs):
    assert cli(f"capacity 11 --costs {costs}").status == 2
    assert cli(f"table 11 --costs {costs}").status == 2
