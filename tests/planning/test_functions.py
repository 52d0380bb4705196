"""One suite over every method of computing T/S."""

import random
import subprocess
import sys

import pytest
import symengine
import sympy

import gjcluster as gj
from tests.reference import ROOT, published, random_dna, random_set, reduced, slow_counts, taylor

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


def test_auto_changes_method_with_size_and_keeps_its_result():
    for terms in ("pa:6", "lpa:6,3", "rll:1,3 lb:6,1 pa:6"):
        assert gj.parse(terms).generating_function().method == "bareiss"
    large = gj.locally_balanced(10, 1)
    assert large.generating_function().method == "modular"
    assert large.generating_function() is large.generating_function("modular")


@pytest.mark.parametrize(
    "constraint",
    [
        gj.Constraint(random_dna(50, 7)),
        gj.parse("gc:6,2,4 run:3"),
        gj.parse("lb:8,1"),
        gj.parse("pa:12"),
    ],
)
def test_bareiss_and_modular_agree_on_larger_sets(constraint):
    assert constraint.generating_function("bareiss") == constraint.generating_function("modular")


@pytest.mark.parametrize("seed", range(10))
def test_a_long_list_is_reduced(seed):
    rng = random.Random(seed)
    words = ["".join(rng.choices("012", k=rng.randint(3 + seed % 3, 9))) for _ in range(300)]
    assert set(gj.Constraint(words, 3).words) == reduced(words)


def test_a_window_too_large_to_list_has_an_exact_function():
    function = gj.parse("gc:12,5,7 run:3").generating_function()
    runs = [letter * 4 for letter in "ACGT"]
    assert taylor(function.numerator, function.denominator, 12) == slow_counts("ACGT", runs, 12)
