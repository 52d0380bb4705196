"""Counts of arrays, and strips."""

import itertools
import json
import pickle
import random

import pytest
import sympy

import gjcluster as gj
from gjcluster.arithmetic.series import coefficients
from gjcluster.base.limits import Job
from tests.arrays.definitions import random_case
from tests.reference import ROOT

KNOWN = json.loads((ROOT / "tests" / "data" / "arrays.json").read_text())


def known(case, **options):
    directions = {name: case.get(name) for name in ("across", "down", "alphabet")}
    return gj.ArrayConstraint(case.get("terms", ()), **directions, **options)


@pytest.mark.parametrize("seed", range(120))
def test_random_constraints_against_brute_force(seed):
    case = random_case(seed)
    constraint = pickle.loads(pickle.dumps(case.constraint()))
    sizes = [(4, 3), (3, 4), (2, 6), (6, 2)] if case.alphabet == "01" else [(4, 2), (2, 4), (1, 5)]
    height, width = sizes[seed % len(sizes)]
    levels = list(case.arrays(height, width))
    counts = [1, *map(len, levels)]
    assert list(constraint.counts(range(height + 1), width).values()) == counts
    assert case.turned().constraint().count(width, height, mod=7) == counts[-1] % 7
    is_small = len(constraint._work.machines(Job())[0].down) ** width < 1500
    if is_small:
        function = constraint.generating_function(width)
        assert coefficients(function._quotient, 0, height + 1, None) == counts
        assert coefficients(function._quotient, 40, 41, None) == [constraint.count(40, width)]
    if is_small and levels[0]:
        assert [list(word) for word in constraint.strip(width).code(height)] == levels[-1]
    rng = random.Random(seed)
    for _ in range(20):
        rows = ["".join(rng.choices(case.alphabet, k=4)) for _ in range(3)]
        assert (rows in constraint) == case.is_free(rows)


@pytest.mark.parametrize("case", KNOWN["strips"], ids=lambda case: case["source"])
def test_published_strips(case):
    constraint, width, counts = known(case), case["width"], case["counts"]
    assert list(constraint.counts(range(len(counts)), width).values()) == counts
    assert list(constraint.generating_function(width).denominator) == case["denominator"]
    assert constraint.strip(width).counts(len(counts)) == counts


@pytest.mark.parametrize("case", KNOWN["squares"], ids=lambda case: case["terms"])
def test_known_squares(cli, case):
    line = (
        f"array count {case['terms']} --alphabet {case.get('alphabet', '01')} --size {case['size']}"
    )
    assert cli(f"{line} --format json").json["counts"] == {case["size"]: case["count"]}


def test_sizes_on_the_command_line(cli):
    report = cli("array count --across 11 --size 1..2,1..2x3,0x9 --format json").json
    assert report["counts"] == {"1x1": "2", "2x2": "9", "1x3": "5", "2x3": "25", "0x9": "1"}


def test_a_long_side_either_way_round():
    """One row of hard squares has Fibonacci's numbers, whose period modulo 1009 is 126."""
    constraint, long = gj.ArrayConstraint("11"), 10**18
    expected = sympy.fibonacci((long + 2) % 126) % 1009
    assert constraint.count(1, long, mod=1009) == constraint.count(long, 1, mod=1009) == expected
    assert constraint.count(1, 5000) == sympy.fibonacci(5002)
    assert constraint.count(12, 12, mod=10**30) == constraint.count(12, 12) % 10**30


def test_a_rigid_constraint_may_be_wide():
    assert gj.ArrayConstraint("run:1").count(300, 200) == 2
    assert gj.ArrayConstraint("0/1 1/0 10", alphabet="01").count(100, 100) == 101


def test_a_word_with_a_wildcard_holds_both_ways():
    assert gj.ArrayConstraint("1.1") == gj.ArrayConstraint("1/./1", across="1.1")
    assert gj.ArrayConstraint(down="1.1") == gj.ArrayConstraint("1/./1")
    assert gj.ArrayConstraint("GN/NC").count(2, 2) == 4**4 - 4**2


def test_data_in_an_array():
    constraint = gj.ArrayConstraint("11")
    code = constraint.strip(8).code(20)
    arrays = code.encode(b"two dimensions" * 3, spare=1)
    assert all(array in constraint for array in [*arrays, *code.sample(5, seed=1)])
    assert code.decode(arrays[1:]) == b"two dimensions" * 3
    assert "10/01" in constraint and "10/10" not in constraint


def test_it_is_a_value():
    constraint = gj.ArrayConstraint("11", down="000")
    assert (
        constraint
        == gj.ArrayConstraint(across="11", down=["000", "11"])
        != gj.ArrayConstraint("11")
    )
    assert len({constraint, constraint.with_limits(gj.Limits(states=9))}) == 1
    assert repr(constraint) == "<ArrayConstraint ['11', down '000'] over '01'>"
    with pytest.raises(AttributeError):
        constraint.limits = None


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("count 11 --size 60x60", 3, "narrower"),
        ("count 11 --size 1e9x1e9 --mod 7", 3, "narrower"),
        ("count 11 --size 5x1e9", 3, "length"),
        ("count 11 --size 1..1e9", 3, "rows"),
        ("count box:9,9,1,80 --size 9x9 --limit states=1e6", 3, "states"),
        ("gf 11 --width 50", 3, "narrower"),
        ("gf 11 --width 20", 3, "states"),
        ("gf 11 --width 12 --limit work=1e7", 3, "T/S of this strip"),
        ("gf 11 --width 0", 2, "width"),
        ("count 11 --size 3x", 2, "8x9"),
        ("count --size 3x3", 2, "no constraint"),
        ("count 11/1 --size 3x3", 2, "one length"),
        ("count 12/11 -q 2 --size 3x3", 2, "'2'"),
        ("count box:2,2,3 --size 3x3", 2, "box:h,w,lo,hi"),
        ("count box:2,2,3,5 --size 3x3", 2, "hi <= h w"),
        ("count block:3,1,2 --size 3x3", 2, "block:3,1,2"),
        ("capacity --down re:^1", 2, "re:^1"),
    ],
)
def test_refusals(cli, line, status, cause):
    result = cli(f"array {line}")
    assert result.status == status and cause in result.err


def test_every_small_size_of_a_constraint_that_forbids_by_size_alone():
    counts = gj.ArrayConstraint("../..", alphabet="01").counts(range(4), range(4))
    sizes = itertools.product(range(4), repeat=2)
    assert counts == {(r, c): 0 if min(r, c) > 1 else 2 ** (r * c) for r, c in sizes}
