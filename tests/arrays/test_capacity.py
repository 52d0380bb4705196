"""The ends of an array's capacity."""

import math
import random
from fractions import Fraction

import pytest

import gjcluster as gj
from gjcluster.arrays import search
from gjcluster.base.limits import Job
from tests.arrays.definitions import Case, columns_of, random_case, random_rectangle
from tests.arrays.test_counts import KNOWN, known

SMALL = gj.Limits(work=10**8)


def every_end(constraint, size=2000):
    """From each method, and not just the best."""
    runners = [
        runner
        for turned, machine in enumerate(constraint._work.machines(Job()))
        for runner in search._runners(machine, bool(turned), Job())
    ]
    for runner in runners:
        runner.advance(size, 24)
    return ([r.best for r in runners if r.best and r.is_upper == side] for side in (False, True))


def assert_consistent(cases):
    lows, highs = (
        [end for part in parts for end in part]
        for parts in zip(*(every_end(case.constraint()) for case in cases), strict=True)
    )
    constraint = cases[0].constraint()
    best = max((end.bits for end in lows), default=-math.inf)
    assert best <= min(end.bits for end in highs) + 1e-12
    for width in (1, 2):
        growth = constraint.generating_function(width).growth_rate().upper
        assert (growth >= 2 ** (best * width) - 1e-9) and (growth or not lows)
    bracket = constraint.with_limits(SMALL).capacity_bracket(base=2)
    assert bracket.lower <= max(min(end.bits for end in highs), 0) and bracket.upper >= best


@pytest.mark.parametrize("seed", range(28))
def test_all_methods_agree_on_a_constraint_its_transpose_and_its_mirror_image(seed):
    case = random_case(seed, families=seed % 2)
    mirror = case._replace(rectangles=[[row[::-1] for row in rows] for rows in case.rectangles])
    assert_consistent([case, case.turned(), *[mirror] * (not case.across)])


@pytest.mark.parametrize("seed", range(14))
def test_mirrored_constraints(seed):
    rng = random.Random(seed)
    alphabet = rng.choice(["01", "abc"])
    shapes = [random_rectangle(rng, alphabet, 2) for _ in range(rng.randint(1, 3))]
    shapes += [[row[::-1] for row in rows] for rows in shapes]
    assert_consistent([Case(alphabet, [], [], shapes, [])])


@pytest.mark.parametrize("case", KNOWN["capacities"], ids=lambda case: case["name"])
def test_known_capacities(case):
    constraint = known(case, limits=gj.Limits(work=10**9))
    low, high = (Fraction(case.get("value", end)) for end in case["reached"])
    lower, upper = constraint.capacity_bracket(base=2).fractions()
    assert lower <= high and low <= upper and upper - lower < 0.02
    lows, highs = every_end(constraint)
    assert all(end.bits <= high for end in lows) and all(end.bits >= low for end in highs)
    rough = constraint.with_limits(SMALL).capacity_bracket(base=2)
    assert rough.upper - rough.lower > upper - lower


def test_hard_squares_to_six_digits(cli):
    report = cli("array capacity 11 --digits 6 --format json").json
    lower, upper = Fraction(report["lower"]), Fraction(report["upper"])
    assert lower <= Fraction("0.5878911617753406") <= upper <= lower + Fraction(1, 10**6)  # Baxter
    assert "Engel" in report["lower_proof"] or "Markov" in report["lower_proof"]


@pytest.mark.parametrize("direction", ["across", "down"])
@pytest.mark.parametrize("terms", ["rll:2,7", "charge:2", "00 11 010"])
def test_independent_lines_have_the_capacity_of_one(direction, terms):
    bracket = gj.ArrayConstraint(**{direction: terms}).capacity_bracket(40)
    capacity = gj.parse(terms).capacity(40)
    assert (bracket.lower, bracket.upper) == (capacity.lower, capacity.upper)


@pytest.mark.parametrize("terms", ["rll:1,3", "run:1", "re:10(00)*1 0000", "box:2,2,1,1"])
def test_a_rigid_constraint_gets_a_periodic_array(terms):
    constraint = gj.ArrayConstraint(terms, limits=SMALL)
    assert constraint.capacity_bracket().lower >= 0
    tile = next(
        e.witness
        for e in next(every_end(constraint))
        if isinstance(e.witness, search.bounds.ByTile)
    )
    rows = ["".join(map(str, row)) * 9 for row in tile.rows] * 9
    assert rows in constraint and columns_of(rows) in constraint


@pytest.mark.parametrize("terms", ["../..", "0/0 1/1 00 11 0./.0", "0 1", "1. 0/./0"])
def test_where_no_large_array_exists_both_ends_are_minus_infinity(terms):
    bracket = gj.ArrayConstraint(terms, alphabet="01", limits=SMALL).capacity_bracket()
    assert bracket.lower == bracket.upper == -math.inf


def test_without_a_proof_the_lower_end_is_minus_infinity():
    bracket = gj.ArrayConstraint("rll:11,12", limits=gj.Limits(work=10**7)).capacity_bracket()
    assert bracket.lower == -math.inf < bracket.upper


def test_bases():
    constraint = gj.ArrayConstraint("run:1", alphabet=3, limits=SMALL)
    for base, unit in (None, math.log(3)), ("e", 1):
        bracket = constraint.capacity_bracket(base=base)
        assert bracket.lower <= 1.5 * math.log(4 / 3) / unit <= bracket.upper < bracket.lower + 0.03
