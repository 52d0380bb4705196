"""One suite over every method of computing T/S."""

import random
import subprocess
import sys
from itertools import chain

import gmpy2
import numpy as np
import pytest
import symengine
import sympy

import gjcluster as gj
from gjcluster.automata.table import adjacency
from gjcluster.limits import Job
from gjcluster.solvers import bareiss, modular
from tests.reference import ROOT, published, random_set, reduced, slow_counts, taylor

every_method = pytest.mark.parametrize("method", ["auto", "bareiss", "modular", "spectral"])


@every_method
@pytest.mark.parametrize("seed", range(120))
def test_random_sets_against_brute_force(method, seed):
    alphabet, words = random_set(seed)
    constraint = gj.Constraint(words, alphabet)
    assert set(constraint.words) == reduced(words)
    function = constraint.generating_function(method)
    top, bottom = function.numerator, function.denominator
    stop = len(top) + len(bottom) + 25
    assert taylor(top, bottom, stop) == slow_counts(alphabet, words, stop)
    assert bottom[0] == 1 and bottom[-1] and top[-1]
    assert all(type(c) is int for c in top + bottom)
    x = sympy.Symbol("x")
    assert sympy.Poly(top[::-1], x).gcd(sympy.Poly(bottom[::-1], x)).degree() == 0


@every_method
@pytest.mark.parametrize("case", published("counts"), ids=lambda case: case["source"])
def test_published_counts(method, case):
    constraint = gj.Constraint(case["forbidden"], case["alphabet"])
    try:
        function = constraint.with_limits(gj.Limits(vertices=150)).generating_function(method)
    except gj.LimitError as error:
        assert method == "spectral" and "vertices" in str(error)
        return
    stop = case["offset"] + len(case["counts"])
    series = taylor(function.numerator, function.denominator, stop)
    assert series[case["offset"] :] == case["counts"]


@every_method
@pytest.mark.parametrize(
    ("words", "alphabet", "top", "bottom"),
    [
        ([], "01", (1,), (1, -2)),
        (["0"], "012", (1,), (1, -2)),
        (["0", "1"], "01", (1,), (1,)),
        (["aaa"], "a", (1, 1, 1), (1,)),
        ([], "a", (1,), (1, -1)),
        (["11", "11", "0110"], "01", (1, 1), (1, -1, -1)),
        (["11", "100"], "01", (1,), (1, -2, 1)),  # the transposed matrix would give 1, 2, 3, 4, 4
        (["00", "11", "010"], "01", (1, 2, 2, 1), (1,)),
    ],
)
def test_degenerate_sets(method, words, alphabet, top, bottom):
    function = gj.Constraint(words, alphabet).generating_function(method)
    assert (function.numerator, function.denominator) == (top, bottom)


@every_method
def test_recurrence_of_lb_6_1(method):
    """Wang, Lu, Lan, Ge and Zhang, arXiv 2201.12238."""
    function = gj.locally_balanced(6, 1).generating_function(method)
    assert function.denominator == (1, -1, -1, -1, 0, 0, 1, 0, 1, 1, 0, 0, -1)


def test_the_papers_applications_section():
    script = ROOT / "scripts" / "reproduce_paper.py"
    run = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert run.returncode == 0 and run.stdout.endswith("23 agree, 0 differ\n")


def test_reproducing_the_paper_fails_on_a_difference():
    source = (ROOT / "scripts" / "reproduce_paper.py").read_text().replace("13600", "13601")
    run = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True)
    assert run.returncode == 1 and "DIFFERENT  pa:6: N(9..16)" in run.stdout


def test_counts_are_taylor_coefficients_in_symengine():
    x = symengine.Symbol("x")
    expression = gj.Constraint(["11", "0000"]).generating_function().to_symengine()
    series = symengine.series(expression, x, 0, 15)
    assert [series.coeff(x, n) for n in range(15)] == slow_counts("01", ["11", "0000"], 15)


def test_the_recurrence_says_where_it_starts():
    assert gj.palindrome_avoiding(6).generating_function().recurrence.holds_from == 13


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


def test_auto_changes_method_with_size_and_keeps_its_result():
    for terms in ("pa:6", "lpa:6,3", "rll:1,3 lb:6,1 pa:6"):
        assert gj.parse(terms).generating_function().method == "bareiss"
    large = gj.locally_balanced(10, 1)
    assert large.generating_function().method == "modular"
    assert large.generating_function() is large.generating_function("modular")


def random_dna(size, length):
    rng = random.Random(size)
    return gj.Constraint(["".join(rng.choices("ACGT", k=length)) for _ in range(size)], "dna")


@pytest.mark.parametrize(
    "constraint",
    [random_dna(50, 7), gj.parse("gc:6,2,4 run:3"), gj.parse("lb:8,1"), gj.parse("pa:12")],
)
def test_bareiss_and_modular_agree_on_larger_sets(constraint):
    assert constraint.generating_function("bareiss") == constraint.generating_function("modular")


@pytest.mark.parametrize("seed", range(10))
def test_a_long_list_is_reduced(seed):
    rng = random.Random(seed)
    words = ["".join(rng.choices("012", k=rng.randint(3 + seed % 3, 9))) for _ in range(300)]
    assert set(gj.Constraint(words, 3).words) == reduced(words)


def test_bareiss_recovers_from_too_narrow_digits():
    constraint = random_dna(40, 6)
    found = bareiss.solve(constraint._solver.equations(Job()), Job(), first_bits=2)
    assert taylor(*found, 9) == slow_counts("ACGT", constraint.words, 9)
    assert found.denominator == constraint.generating_function("modular").denominator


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
    found = modular.solve(constraint._solver.lumped(Job()), Job(), primes)
    expected = constraint.generating_function("bareiss")
    assert found == (expected.numerator, expected.denominator)


def test_modular_proof_rejects_a_recurrence_that_fails_late():
    table = gj.Constraint(["0" * 60])._solver.lumped(Job())
    matrix = adjacency(table, np.int64)
    assert modular.proved_numerator(matrix, 2, [1, -2], Job()) is None
    assert modular.proved_numerator(matrix, 2, [1, *[-1] * 60], Job()) == (*[1] * 60, 0)


def test_modular_on_a_large_alphabet():
    letters = list(range(300))
    constraint = gj.Constraint([(0, 1, 0), (299, 299), (5,) * 30], letters)
    assert constraint.generating_function("modular") == constraint.generating_function("bareiss")
    assert constraint.count(2) == 300**2 - 1


def test_a_window_too_large_to_list_has_an_exact_function():
    function = gj.parse("gc:12,5,7 run:3").generating_function()
    runs = [letter * 4 for letter in "ACGT"]
    assert taylor(function.numerator, function.denominator, 12) == slow_counts("ACGT", runs, 12)
