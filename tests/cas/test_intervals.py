"""Intervals and brackets are real numbers that never show a digit that is not proved."""

import math
import operator
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pandas
import pytest
import symengine
import sympy

import gjcluster as gj
from tests.reference import ROOT

GOLDEN = gj.Constraint(["11"])
TRUTH = sympy.log(sympy.GoldenRatio, 2)


def stored(release, name):
    return pickle.loads((ROOT / "tests" / "stored" / release / "results.pickle").read_bytes())[name]


def text_of(expression, digits):
    return str(sympy.N(expression, digits))


def test_sympy_and_mpmath_get_the_digits_that_they_ask_for():
    capacity = GOLDEN.capacity(6)
    for number, truth in [
        (capacity, TRUTH),
        (capacity.growth_rate, sympy.GoldenRatio),
        (capacity.root, 1 / sympy.GoldenRatio),
        (150 * (1 - capacity), 150 * (1 - TRUTH)),
        (capacity - Fraction(694241913, 10**9), TRUTH - sympy.Rational(694241913, 10**9)),
        (GOLDEN.leading_term(3).constants[0], sympy.GoldenRatio**2 / sympy.sqrt(5)),
        (GOLDEN.de_bruijn_graph().spectral_radius(3), sympy.GoldenRatio),
        (GOLDEN.generating_function().growth_rate(3), sympy.GoldenRatio),
        (gj.lpa_bound(6, 3, digits=3), 1 - 1 / (128 * sympy.log(2))),
    ]:
        assert text_of(number, 60) == text_of(truth, 60)
        assert text_of(symengine.sympify(number).n(200), 55) == text_of(truth, 55)
        assert np.longdouble(number) == np.longdouble(text_of(truth, 40))
        with mpmath.workdps(60):
            assert mpmath.nstr(mpmath.mpf(number), 55) == mpmath.nstr(
                truth.evalf(70)._to_mpmath(220), 55
            )


def test_a_stored_interval_gives_the_digits_that_it_has_and_says_how_to_get_more():
    capacity = pickle.loads(pickle.dumps(GOLDEN.capacity(40)))
    assert text_of(capacity, 30) == text_of(TRUTH, 30)
    with pytest.raises(gj.InputError, match="more digits="):
        sympy.N(capacity, 50)
    with mpmath.workdps(50), pytest.raises(gj.InputError, match="more digits="):
        mpmath.exp(capacity)
    with pytest.warns(gj.GJClusterWarning, match="more digits="), pytest.raises(RuntimeError):
        symengine.sympify(capacity).n(200)


def test_two_numbers_in_one_interval_are_not_one_symbol():
    first, second = gj.max_run(100).capacity(), gj.max_run(101).capacity()
    assert first == second and sympy.sympify(first) - sympy.sympify(first) == 0
    assert 1e-31 < sympy.N(sympy.sympify(second) - sympy.sympify(first)) < 1e-30


def test_it_is_something_to_compute_with():
    x, capacity = sympy.Symbol("x"), GOLDEN.capacity()
    [root] = sympy.solve(capacity * x - 1, x)
    assert text_of(root, 30) == text_of(1 / TRUTH, 30)
    assert sympy.lambdify(x, x * capacity, "numpy")(2) == 2 * float(capacity)
    assert sympy.sympify(capacity).is_positive and "0.694241913630" in str(x + capacity)
    assert text_of(pickle.loads(pickle.dumps(2 * sympy.sympify(capacity))), 5) == "1.3885"
    assert list(pandas.Series([capacity, capacity]).astype(float)) == [float(capacity)] * 2
    assert list(np.array([1, 2]) * capacity) == [1 * capacity, 2 * capacity]


KINDS = {
    "narrow": lambda: GOLDEN.capacity(40),
    "point": lambda: gj.Constraint(["ac", "ad", "bc", "bd"], "abcd").capacity(),
    "third": lambda: gj.Constraint([]).capacity(base=8),
    "-inf": lambda: gj.Constraint(["0", "1"]).capacity(),
    "inf": lambda: gj.Constraint(["0", "1"]).capacity().root,
    "bits": lambda: GOLDEN.bits_bracket(100),
    "within reach": lambda: GOLDEN.capacity_bracket(),
    "from -inf": lambda: gj.Bracket(-math.inf, gmpy2.mpq(1), "", "", digits=6),
    "bracket of 1.1": lambda: stored("1.1", "bracket"),
    "of 1.1": lambda: stored("1.1", "capacity"),
    "of 1.0": lambda: stored("1.0", "capacity"),
    "-inf of 1.0": lambda: stored("1.0", "finite"),
    "wide": lambda: 10**6 * stored("1.1", "bracket"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_conversion_of_every_kind(kind):
    number = KINDS[kind]()
    lower, upper = number.fractions()
    assert (lower, upper) == (number.lower, number.upper) and number.is_exact == (lower == upper)
    assert type(upper) in (Fraction, float) and lower in number and upper in number
    assert float(lower) <= float(number) <= float(upper)
    assert number.to_mpi().a <= float(upper) + 1e-9 and mpmath.iv.mpf(number) == number.to_mpi()
    assert number.to_arb().overlaps(flint.arb(float(number), 1e-9)) or math.isinf(number)
    assert "," in sympy.latex(number) and "," in sympy.pretty(number) and f"{number}" == str(number)
    assert (-number).fractions() == (-upper, -lower)
    assert pickle.loads(pickle.dumps(number + 1)) == number + 1
    for convert in (
        lambda: sympy.N(number, 25),
        lambda: Decimal(f"{number:.25f}"),
        lambda: round(number, 25),
        lambda: mpmath.mpf(number),
        lambda: symengine.sympify(number) if number.is_exact else sympy.N(number, 20),
    ):
        try:
            value = convert()
        except gj.InputError:
            assert not number.is_exact
        else:
            assert float(lower) - 1e-15 <= float(value) <= float(upper) + 1e-15
            assert number.is_exact or upper - lower < 1e-12


def test_a_point_is_an_exact_number():
    third = KINDS["third"]()
    assert sympy.sympify(third) == sympy.Rational(1, 3) == symengine.sympify(third)
    assert sympy.sympify(KINDS["-inf"]()) == -sympy.oo
    assert sympy.log(2) / sympy.log(8) in third and 1 / 3 not in third


def test_membership_of_the_numbers_of_every_library():
    rate, y = GOLDEN.capacity(300).growth_rate, sympy.Symbol("y")
    tiny = sympy.Rational(1, 10**299)
    with flint.ctx.workdps(400):
        ball = (1 + flint.arb(5).sqrt()) / 2
    inside = [
        sympy.GoldenRatio,
        2 * sympy.cos(sympy.pi / 5),
        sympy.exp(sympy.asinh(sympy.S.Half)),
        (1 + symengine.sqrt(5)) / 2,
        symengine.GoldenRatio,
        mpmath.phi,
        ball,
        GOLDEN.exact_capacity().growth_rate,
        GOLDEN.capacity(310).growth_rate,
        sympy.Rational(sympy.fibonacci(2001), sympy.fibonacci(2000)),
    ]
    assert [number in rate for number in inside] == [True] * len(inside)
    outside = [sympy.GoldenRatio + tiny, sympy.pi, sympy.oo, symengine.Integer(2), mpmath.e]
    outside += [
        np.longdouble(2),
        gmpy2.mpfr(1.5),
        flint.fmpq(8, 5),
        sympy.zeta(3),
        sympy.Float(1.6),
    ]
    assert not any(number in rate for number in outside)
    tribonacci = gj.max_run(3).capacity(30).growth_rate
    assert sympy.TribonacciConstant in tribonacci
    assert sympy.CRootOf(y**3 - y**2 - y - 1, 0) in tribonacci
    for stranger in (y, sympy.I, 1j, math.nan, None, sympy.Function("f")(1), flint.arb(1.6, 0.1)):
        with pytest.raises(gj.InputError):
            assert stranger in rate


def test_rounding_and_formats():
    capacity = GOLDEN.capacity(40)
    assert round(capacity, 6) == Decimal("0.694242") and round(capacity) == 1
    for form in (".6f", "f", ">12.3f", ".3e", ".2%", "+.5g", ".4"):
        assert format(capacity, form) == format(0.6942419136306173, form)
    for digits in range(40):
        narrow = GOLDEN.capacity(digits)
        for places in range(digits + 1):
            assert round(narrow, places) == round(Fraction(text_of(TRUTH, 60)), places)
            assert f"{narrow:.{places}f}" == f"{capacity:.{places}f}"
        for too_many in (lambda n=narrow: round(n, n.digits + 1), lambda n=narrow: f"{n:.50f}"):
            with pytest.raises(gj.InputError, match="does not settle"):
                too_many()
    assert stored("1.1", "bracket").rounded() == "2" and f"{KINDS['-inf']():.3f}" == "-inf"


def test_comparisons_are_proved_or_refused():
    capacity = GOLDEN.capacity()
    assert capacity < 0.7 and capacity >= Fraction(1, 2) and sympy.Rational(7, 10) > capacity
    assert capacity > gj.rll(2, 7).capacity() > KINDS["-inf"]() and not capacity > sympy.pi
    assert KINDS["point"]() <= 0.5 and not KINDS["point"]() < 0.5
    assert KINDS["from -inf"]() <= 1 and capacity < mpmath.phi
    for other in (capacity, TRUTH, float(capacity), KINDS["from -inf"]()):
        with pytest.raises(gj.InputError, match="does not settle"):
            assert capacity < other


@pytest.mark.parametrize("seed", range(40))
def test_arithmetic_encloses_every_result(seed):
    rng = random.Random(seed)

    def operand():
        ends = sorted(Fraction(rng.randint(-999, 999), 10 ** rng.randint(0, 3)) for _ in "ab")
        inner = rng.choice([*ends, sum(ends) / 2])
        return gj.Bracket(*map(gmpy2.mpq, ends), "", "", digits=3), inner

    (first, a), (second, b) = operand(), rng.choice([operand(), (7, 7), (0.1, Fraction(1, 10))])
    for operation in (operator.add, operator.sub, operator.mul, operator.truediv):
        for operands, values in [((first, second), (a, b)), ((second, first), (b, a))]:
            try:
                result = operation(*operands)
            except gj.InputError:
                assert operation is operator.truediv and 0 in operands[1]
                continue
            lower, upper = map(Fraction, result.decimals())
            assert lower <= result.lower <= operation(*values) <= result.upper <= upper
            assert result.upper - result.lower <= Fraction(10) ** -result.digits
            assert Fraction(result.rounded()) == round(operation(*values), result.digits)
    assert a**2 in first**2 and a**3 in first**3 and abs(a) in abs(first)


def test_arithmetic_loses_no_width():
    capacity = GOLDEN.capacity(40)
    assert (1 - capacity).fractions() == (1 - capacity.upper, 1 - capacity.lower)
    assert (sympy.Integer(150) * capacity.growth_rate).is_positive
    assert (capacity / gj.rll(2, 7).capacity(40)).digits >= 38
    with pytest.raises(gj.InputError, match="no value"):
        0 * KINDS["-inf"]()


@pytest.mark.parametrize(
    "make",
    [sympy.Integer, symengine.Integer, np.int64, gmpy2.mpz, gmpy2.mpq, flint.fmpz, Decimal,
     Fraction, mpmath.mpf],
)  # fmt: skip
def test_an_integer_of_any_library_is_a_good_argument(make):
    assert GOLDEN.count(make(5), mod=make(7)) == 6 and GOLDEN.counts(make(3), make(1)) == [2, 3]
    assert GOLDEN.capacity(make(5), base=make(4)) == GOLDEN.capacity(5, base=4)
    assert gj.rll(make(1), make(3), alphabet=make(3)) == gj.rll(1, 3, alphabet=3)
    assert GOLDEN.code(make(4)).unrank(make(1)) == "0001" and gj.Limits(rows=make(9)).rows == 9
    assert GOLDEN.occurrence_moments(make(5)).mean == 1
    [row] = gj.table("11", digits=make(3), base=make(4), jobs=make(1))
    assert row["capacity"] == Decimal("0.347")
    assert '"version": 2' in GOLDEN.certificate(version=make(2))


@pytest.mark.parametrize(
    "half",
    [sympy.Rational(1, 2), symengine.Rational(1, 2), gmpy2.mpq(1, 2), flint.fmpq(1, 2),
     Decimal("0.5"), Fraction(1, 2), mpmath.mpf(0.5)],
)  # fmt: skip
def test_a_rational_of_any_library_is_a_good_argument(half):
    assert gj.locally_balanced(5, half) == gj.parse("lb:5,1/2")
    assert GOLDEN.capacity(epsilon=half).digits == 1
    assert GOLDEN.expected_wait({"0": half, "1": half}) == 6
    assert float(GOLDEN.generating_function().to_sympy(half)) == 6
    with pytest.raises(gj.InputError, match="integer"):
        GOLDEN.count(half)


@pytest.mark.parametrize("infinity", [sympy.oo, symengine.oo, mpmath.inf, Decimal("inf")])
def test_an_infinity_of_any_library_is_a_good_argument(infinity):
    assert gj.rll(1, infinity) == gj.parse("rll:1,inf")


def test_counts_with_its_ends_swapped_warns():
    with pytest.warns(gj.GJClusterWarning, match=r"counts\(10, start=2\)"):
        assert GOLDEN.counts(2, 10) == []


def test_a_closed_form_takes_a_length():
    constraint, n = gj.parse("pa:6"), sympy.Symbol("n")
    formula = constraint.generating_function().closed_form().to_sympy(n)
    assert formula.subs(n, 10) == constraint.count(10) == formula.subs(n, 10.0)
    assert formula.subs(n, 5000) == constraint.count(5000)
    assert text_of(formula.evalf(40, subs={n: 90}), 40) == text_of(constraint.count(90), 40)
