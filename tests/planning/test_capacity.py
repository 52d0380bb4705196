"""Intervals hold the true value and are as narrow as was asked, by either route."""

import decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import pytest
import sympy

import gjcluster as gj
from gjcluster.automata.components import strong_components
from gjcluster.base.limits import Job
from gjcluster.transfer import perron
from tests.reference import all_words, assert_encloses, published, random_set

PERIODIC = ["aa", "bb", "bc", "bd", "cb", "cc", "cd", "db", "dc", "dd"]
NO_T_S = gj.Limits(degree=1)  # leaves only the bounds on the automaton


def smallest_root(denominator):
    """By SymPy's exact isolation, to 70 digits."""
    polynomial = sympy.Poly(denominator[::-1], sympy.Symbol("x")).sqf_part()
    (low, _), _ = polynomial.intervals(inf=0, eps=sympy.Rational(1, 10**70))[0]
    return mpmath.mpf(low.p) / low.q


@pytest.mark.parametrize("seed", range(100))
def test_random_sets_by_both_routes(seed):
    alphabet, words = random_set(seed)
    constraint, base = gj.Constraint(words, alphabet), [None, 2, "e", 10][seed // 2 % 4]
    capacity = constraint.capacity(30, base=base)
    function = constraint.generating_function()
    if function.denominator == (1,):
        assert capacity.lower == capacity.upper == float("-inf")
        assert capacity.longest_word == len(function.numerator) - 1
    else:
        with mpmath.workdps(80):
            root = smallest_root(function.denominator)
            unit = 1 if base == "e" else mpmath.log(base or len(alphabet))
            assert_encloses(capacity, -mpmath.log(root) / unit, 30)
            assert_encloses(capacity.root, root, 30)
            assert_encloses(capacity.growth_rate, 1 / root, 30)
    bounded = constraint.with_limits(NO_T_S).capacity(30, base=base)
    assert bounded.longest_word == capacity.longest_word
    assert bounded.lower <= capacity.lower <= capacity.upper <= bounded.upper
    assert bounded.is_exact or bounded.upper - bounded.lower <= Fraction(1, 10**30)


@pytest.mark.parametrize("case", published("capacities"), ids=lambda case: case["terms"])
def test_published_capacities(case):
    places = len(case["value"].partition(".")[2])
    capacity = gj.parse(case["terms"], alphabet=case["alphabet"]).capacity(places + 2, base=2)
    found = capacity if case["unit"] == "bits" else capacity.growth_rate
    assert abs(found.lower - Fraction(case["value"])) <= Fraction(101, 100) / 10**places


@pytest.mark.parametrize(
    ("words", "alphabet", "base", "value"),
    [
        (["ac", "ad", "bc", "bd"], "abcd", None, Fraction(1, 2)),  # a double root
        (["10"], "01", None, 0),
        (["10", "20", "21"], "012", "e", 0),
        ([], "abc", None, 1),
        ([], "a", None, 0),
        ([], "01", 8, Fraction(1, 3)),
        (PERIODIC, "abcd", 3, Fraction(1, 2)),  # the growth rate is the square root of 3
        (PERIODIC, "abcd", 27, Fraction(1, 6)),
    ],
)
def test_a_rational_capacity_is_a_point(words, alphabet, base, value):
    capacity = gj.Constraint(words, alphabet).capacity(base=base)
    assert capacity.lower == capacity.upper == value
    assert isinstance(capacity.lower, gmpy2.mpq)


def test_a_periodic_language():
    with mpmath.workdps(90):
        expected = mpmath.log(3, 4) / 2
    for limits in (gj.Limits(), NO_T_S):
        assert_encloses(gj.Constraint(PERIODIC, "abcd", limits=limits).capacity(50), expected, 50)


def test_a_finite_language():
    capacity = gj.Constraint(["00", "11", "010"]).capacity()
    assert capacity.decimals() == ("-inf", "-inf") and capacity.longest_word == 3
    assert capacity.growth_rate.upper == 0


def test_a_root_that_doubles_cannot_tell_from_one_half():
    constraint = gj.Constraint(["0" * 999 + "1"])
    assert constraint.capacity().lower < 1 == constraint.capacity().upper
    with mpmath.workdps(450):
        root = mpmath.findroot(lambda x: 1 - 2 * x + x**1000, 0.5)
        assert_encloses(constraint.capacity(400), -mpmath.log(root, 2), 400)
    assert constraint.capacity(400).upper < 1


@pytest.mark.parametrize(
    ("k", "work", "method"),
    [(60, 10**11, "bareiss"), (200, 10**11, "bareiss"), (1000, 10**9, "bounds")],
)
def test_two_roots_that_nearly_meet(k, work, method):
    crossing = [a + b for a in "ab" for b in "cd"]
    constraint = gj.Constraint(
        [*crossing, "a" * k, "c" * (k + 1)], "abcd", limits=gj.Limits(work=work)
    )
    digits = 100 if method == "bareiss" else 12
    with mpmath.workdps(150):
        root = mpmath.findroot(lambda x: 1 - 2 * x + x ** (k + 2), 0.5)
        assert_encloses(constraint.capacity(digits).root, root, digits)
    assert constraint.capacity(digits).method == method


def test_an_integer_growth_rate_is_a_point_by_either_route():
    constraint = gj.parse("ca da dc cc", alphabet="abcd")
    assert constraint.capacity(1).growth_rate.decimals() == ("3", "3")
    padded = constraint & gj.Constraint([f"ca{tail}" for tail in all_words("abcd", 5)], "abcd")
    assert padded.generating_function().method == "modular"
    assert padded.capacity(1).growth_rate.decimals() == ("3", "3")


def test_membership():
    capacity = gj.Constraint(["11"]).capacity(5)
    inside = [
        "0.6942419",
        "6942419/10000000",
        0.6942419,
        decimal.Decimal("0.6942419"),
        capacity.to_mpf(),
    ]
    assert all(number in capacity for number in inside)
    assert not any(number in capacity for number in (1, "-inf", "0.69423", mpmath.inf))
    assert "-inf" in gj.Constraint(["0", "1"]).capacity()
    with pytest.raises(gj.InputError):
        assert "x" in capacity


@pytest.mark.parametrize(
    "epsilon", [1e-3, 0.3, 7, "2.5e-30", Fraction(1, 7), gmpy2.mpq(1, 10**5000), "1/1000"], ids=type
)
def test_epsilon_bounds_the_width_also_in_decimals(epsilon):
    """The paper's tolerance for the root is too wide for this set."""
    capacity = gj.Constraint(["0" * 10]).capacity(epsilon=epsilon)
    lower, upper = (Fraction(decimal.Decimal(end)) for end in capacity.decimals())
    assert lower <= capacity.lower < capacity.upper <= upper
    assert upper - lower <= (Fraction(epsilon) if isinstance(epsilon, str) else epsilon)
    assert abs(lower - Fraction("0.99929")) < upper - lower + Fraction(1, 10**5)


@pytest.mark.parametrize("base", [2, 3, 10**999, "e"], ids=lambda base: str(base)[:3])
def test_many_digits_of_the_golden_ratio(base):
    capacity = gj.Constraint(["11"]).capacity(20_000, base=base)
    with mpmath.workdps(20_050):
        assert_encloses(capacity, mpmath.log(mpmath.phi, mpmath.e if base == "e" else base), 20_000)


@pytest.mark.parametrize(
    ("base", "digits", "text"), [(256, 2, "0.12"), (256, 3, "0.125"), (4, 0, "0"), (8, 3, "0.333")]
)
def test_an_exact_tie_rounds_to_even(base, digits, text):
    assert gj.Constraint([]).capacity(digits, base=base).rounded() == text


@pytest.mark.parametrize(
    "options",
    [{"epsilon": 0}, {"epsilon": -1}, {"epsilon": "nan"}, {"epsilon": "x"}, {"digits": -1},
     {"digits": 1.5}, {"digits": 3, "epsilon": 0.1}, {"base": 1}, {"base": 2.5}, {"base": "pi"}],
)  # fmt: skip
def test_bad_precision_is_refused(options):
    with pytest.raises(gj.InputError):
        gj.max_run(2).capacity(**options)


def test_global_precision_is_neither_read_nor_changed():
    expected = gj.rll(2, 7).capacity(60)
    with (
        mpmath.workprec(5),
        gmpy2.context(precision=5, round=gmpy2.RoundUp, emax=10, emin=-10),
        flint.ctx.workprec(5),
        decimal.localcontext(prec=2),
    ):
        assert gj.rll(2, 7).capacity(60) == expected
        assert "Proved" in gj.verify(gj.rll(2, 7).certificate(digits=60))
        settings = mpmath.mp.prec, gmpy2.get_context().precision, flint.ctx.prec
        assert (*settings, decimal.getcontext().prec) == (5, 5, 5, 2)


def test_a_large_automaton_takes_the_bounds_by_itself():
    capacity = gj.locally_balanced(16, 1).capacity()
    assert (capacity.method, capacity.rounded()) == ("bounds", "0.805415390626")


def test_refined_bounds_match_the_exact_route():
    bounded = gj.locally_balanced(12, 1).with_limits(NO_T_S).capacity(200)
    exact = gj.locally_balanced(12, 1)
    assert bounded.method == "bounds"
    assert bounded.growth_rate == exact.generating_function().growth_rate(200)


def test_the_largest_component_need_not_be_the_fastest():
    crossing = [a + b for a in "ab" for b in "cd"]
    slow = [word for word in all_words("ab", 9) if abs(word.count("a") - 4.5) > 1]
    capacity = gj.Constraint([*crossing, *slow, "ccc"], "abcd", limits=NO_T_S).capacity(20)
    assert capacity.growth_rate.rounded() == "1.83928675521416113255"  # OEIS A058265


def test_a_graph_that_mixes_slowly_is_bounded_within_its_budget():
    constraint = gj.rll(2000, 2001)
    with mpmath.workdps(50):
        root = mpmath.findroot(lambda x: 1 - x**2001 - x**2002, (0.9996, 0.9997), "anderson")
        assert_encloses(constraint.capacity().root, root, 12)
    assert constraint.capacity().method == "bounds"
    components = strong_components(constraint._work.lumped(Job()))
    assert perron.radius_bounds(components, 40, None, 10**6, Job()) is None
    with pytest.raises(gj.LimitError, match="did not settle"):
        constraint.with_limits(gj.Limits(degree=1, work=10**7)).capacity()
