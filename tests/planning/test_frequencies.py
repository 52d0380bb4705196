"""The capacity at a share of some letters."""

import math
import pickle
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from scipy.optimize import minimize_scalar

import gjcluster as gj
from gjcluster.automata.cycle_means import least_share
from gjcluster.automata.table import DEAD
from gjcluster.base.limits import Job
from tests.families.definitions import KINDS, random_constraint


def entropy(share):
    share = mpmath.mpf(share.numerator) / share.denominator
    return -sum(part * mpmath.log(part, 2) for part in (share, 1 - share) if part)


def assert_bits(constraint, letters, expected, digits=20):
    low, high = constraint.capacity(digits, base=2, letters=letters).fractions()
    assert high - low <= Fraction(1, 10**digits)
    with mpmath.workdps(digits + 20):
        value = Fraction(mpmath.nstr(mpmath.mpf(expected()), digits + 15))
    slack = Fraction(1, 10 ** (digits + 12))
    assert low - slack <= value <= high + slack


@pytest.mark.parametrize(
    ("options", "value"),
    [
        ("101 --letters 1:1/2", "0.7924812503605780907"),  # Qin, Yaakobi and Siegel: log2(3)/2
        ("11 --letters 1:1/5", "0.6490224995673062911"),
        ("11 --letters 0:0.8", "0.6490224995673062911"),
        ("11 --letters 1:0..1/5", "0.6490224995673062911"),
        ("rll:2,inf --letters 1:1/4", "0.5000000000000000000"),
        ("rll:2,7 --letters 1:25%", "0.4932087469185410986"),
        ("run:3 --alphabet dna --letters GC:40%", "1.9493473858962415436"),
    ],
)
def test_known_values(cli, options, value):
    assert cli(f"capacity {options} --digits 19 --base 2 --format json").json["capacity"] == value


@pytest.mark.parametrize("seed", range(24))
def test_spaced_ones_against_their_closed_form(seed):
    """Each one brings d zeros with it, and the rest is free."""
    rng, gap = random.Random(seed), seed % 4
    share = Fraction(rng.choice([rng.randint(0, 100), 0, 100, 1]), 100 * (gap + 1))
    rest = 1 - gap * share
    constraint, digits = gj.parse(f"rll:{gap},inf"), rng.choice([0, 3, 12, 40, 150])
    assert constraint.possible_shares("1") == (0, Fraction(1, gap + 1))
    assert_bits(
        constraint,
        ("1", share),
        lambda: entropy(share / rest) * rest.numerator / rest.denominator,
        digits,
    )


@pytest.mark.parametrize("share", [Fraction(1, 10**9), Fraction(1, 2) - Fraction(1, 10**21)])
def test_near_an_end(share):
    rest = 1 - share
    assert_bits(
        gj.parse("11"),
        ("1", share),
        lambda: entropy(share / rest) * rest.numerator / rest.denominator,
    )


def test_a_thousand_digits():
    assert_bits(gj.parse("101"), ("1", "1/2"), lambda: mpmath.log(3, 2) / 2, 1000)


def test_ranges():
    constraint = gj.parse("11")  # the natural share of ones is 0.276
    for letters in [("1", "20%", "30%"), ("1", 0, 1), ("0", "1/2", "3/4"), ("1", 0, 0.28)]:
        assert constraint.capacity(30, letters=letters) == constraint.capacity(30)
    assert constraint.capacity(letters=("1", "1/3", 1)) == constraint.capacity(letters=("1", "1/3"))
    assert constraint.capacity(letters=("1", "50%", "60%")).fractions() == (0, 0)
    assert constraint.capacity(letters=("1", "51%", "60%")).upper == -math.inf


def test_the_ends_have_the_capacity_of_the_extreme_cycles():
    constraint = gj.parse("run:3", alphabet="dna")
    tribonacci = "(1 + (19 + 3*sqrt(33))**(1/3) + (19 - 3*sqrt(33))**(1/3))/3"
    for share in (0, 1):
        assert_bits(
            constraint, ("GC", share), lambda: mpmath.log(sympy.N(sympy.S(tribonacci), 50), 2)
        )
    balanced = gj.parse("charge:4")
    assert balanced.possible_shares("1") == (Fraction(1, 2), Fraction(1, 2))
    assert balanced.capacity(letters=("1", "1/2")) == balanced.capacity()
    assert balanced.capacity(letters=("1", "49%")).upper == -math.inf


def parts(*pairs):
    return gj.Constraint([a + b for first, second in pairs for a in first for b in second], "abcde")


def test_only_components_on_one_path_are_mixed():
    joined, apart = parts(("cde", "ab")), parts(("cde", "ab"), ("ab", "cde"))
    assert_bits(joined, ("ab", "1/4"), lambda: (1 + 3 * mpmath.log(3, 2)) / 4)
    assert apart.possible_shares("ab") == (0, 1)
    assert apart.capacity(letters=("ab", "1/4")).upper == -math.inf
    assert_bits(apart, ("ab", "1/4", 1), lambda: 1)
    assert_bits(apart, ("ac", "9/10"), lambda: entropy(Fraction(9, 10)) + mpmath.mpf(1) / 10)


def test_a_flat_stretch_and_a_common_tangent():
    # After free a and b come the pairs xy, with x in cd and y in efgh: half of those letters are x.
    edges = [(0, 0, "a"), (0, 0, "b"), (0, 1, "a"), (1, 2, "c"), (1, 2, "d")]
    constraint = gj.from_graph(edges + [(2, 1, letter) for letter in "efgh"])
    assert_bits(constraint, ("acd", "1/2"), lambda: 1.5)
    # Three letters, then three others: one of the first is counted, and two of the second.
    mirrored = gj.Constraint([a + b for a in "def" for b in "abc"], "abcdef")
    for share in ("1/2", "2/5", "1/3", "0.333333333334"):
        assert_bits(mirrored, ("ade", share), lambda: mpmath.log(3, 2), 40)
    # With a pair as the last component, the function is flat on one side of its corner.
    edges = [(0, 0, "a"), (0, 0, "b"), (0, 0, "c"), (0, 1, "a"), (1, 2, "d"), (2, 1, "e")]
    assert_bits(gj.from_graph(edges), ("abcd", "1/2"), lambda: 0)
    assert_bits(gj.from_graph(edges), ("abd", "1/2"), lambda: 1.5)


def test_a_tie_gets_one_more_place():
    capacity = gj.parse("rll:2,inf").capacity(0, letters=("1", "1/4"))
    assert capacity.rounded() == "0.5"


@pytest.mark.parametrize("seed", range(len(KINDS), 2 * len(KINDS)))
def test_the_growth_of_exact_counts(seed):
    constraint, rng, length = random_constraint(seed)[0], random.Random(seed), 240
    letters = "".join(rng.sample(constraint.alphabet, rng.randint(1, len(constraint.alphabet) - 1)))
    if (ends := constraint.possible_shares(letters)) is None:
        assert constraint.capacity(letters=(letters, "50%")).longest_word is not None
        return
    share = ends[0] + (ends[1] - ends[0]) * Fraction(rng.choice([0, 1, 2, 3, 4, 5, 7, 8]), 8)
    capacity = constraint.capacity(6, base=2, letters=(letters, share))
    total, margin = round(share * length), Fraction(3, length)
    count = constraint.count(length, letters=(letters, max(total - 3, 0), total + 3))
    near = constraint.capacity(
        6, base=2, letters=(letters, max(share - margin, 0), min(share + margin, 1))
    )
    rate = math.log2(count) / length if count else -math.inf
    assert float(capacity) - 0.05 <= rate <= float(near) + 0.13


@pytest.mark.parametrize("seed", range(30))
def test_the_least_share_against_all_short_closed_walks(seed):
    rng = np.random.default_rng(seed)
    table = rng.integers(-4, 9, (9, 3)).clip(DEAD).astype(np.int32)
    table[:, 2], marks = rng.integers(9, size=9), np.array([False, seed % 2 == 0, True])
    walks, shares = {(state, state, 0) for state in range(9)}, []
    for length in range(1, 10):
        walks = {
            (start, target, total + int(mark))
            for start, state, total in walks
            for target, mark in zip(table[state].tolist(), marks, strict=True)
            if target != DEAD
        }
        shares += [Fraction(total, length) for start, end, total in walks if start == end]
    assert least_share(table, marks, Job()).share == min(shares)


def test_it_is_a_number_like_any_capacity():
    capacity = gj.parse("101").capacity(letters=("1", 0.5))
    assert abs(sympy.N(capacity, 40) - sympy.N(sympy.log(3, 2) / 2, 40)) < 1e-38
    assert pickle.loads(pickle.dumps(capacity)) == capacity


def test_the_report_gives_the_possible_shares(cli):
    report = cli("capacity rll:2,7 --letters 1:40% --format json").json
    assert report["possible_shares"] == {"least": "1/8", "most": "1/3"}
    assert report["lower"] == report["upper"] == "-inf"
    assert "no long word has that share" in cli("capacity rll:2,7 --letters 1:40%").out


@pytest.mark.parametrize("share", [Fraction(11, 12), Fraction(19, 20)], ids=str)
def test_two_heavy_loops_whose_eigenvalues_nearly_meet(share):
    moves = ["0a0", "0b2", "0d0", "1a1", "1b0", "1c1", "1d2", "2a1", "2b0", "2c2", "2d0"]
    graph = gj.from_graph([(int(a), int(b), letter) for a, letter, b in moves], start=0)

    def tilted(t):
        weight = 2.0**t
        matrix = [[weight + 1, 0, 1], [1, weight + 1, 1], [2, weight, 1]]
        return math.log2(max(abs(np.linalg.eigvals(matrix)))) - float(share) * t

    expected = minimize_scalar(tilted, bounds=(0, 20), options={"xatol": 1e-9}).fun
    found = graph.capacity(12, base=2, letters=("a", share))
    assert float(found) == pytest.approx(expected, abs=1e-10)


def test_a_count_takes_the_same_shares(cli):
    report = cli("count 11 -n 10 --letters 1:1/5 --format json").json
    assert report["counts"] == {"10": str(math.comb(9, 2))}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("1:4..6", "from 0 to 1"),
        ("1:120%", "from 0 to 1"),
        ("1:1/2..1/3", "must rise"),
        ("1:1/0", "1/0"),
        ("2:10%", "'2'"),
        ("1:10% --letters 0:10%", "one group"),
        ("1:10% --costs 1=2", "--costs"),
        ("1:10% --certificate c.json", "--certificate"),
        ("1:10% --coq c.v", "--coq"),
        ("1:10% --bracket", "--bracket"),
        ("1:10% --format pari", "exact"),
    ],
)
def test_refusals(cli, options, cause):
    result = cli(f"capacity 11 --letters {options}")
    assert result.status == 2 and cause in result.err


def test_too_many_digits_are_refused_at_once(cli):
    assert cli("capacity 11 --letters 1:1/5 --digits 1000000").status == 3
