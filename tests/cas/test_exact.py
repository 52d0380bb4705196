"""The exact capacity, here and in other systems."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import symengine
import sympy

import gjcluster as gj
from tests.api.test_exports import needs, output_of
from tests.reference import random_set

CASES = [
    ("11", 2), ("11 -q 3", "e"), ("run:2 -q 4", 2), ("run:1 -q 4", 2), ("rll:1,3", 2),
    ("rll:2,7", 10), ("lb:8,1", 2), ("run:12", 2), ("charge:2", 2), ("rll:30,inf", "e"),
]  # fmt: skip


def constraint_of(line):
    terms, _, size = line.partition(" -q ")
    return gj.parse(terms, alphabet=int(size or 2))


def digits_of(line, base):
    """From the interval, which comes from S and not from the minimal polynomial."""
    return constraint_of(line).capacity(130, base=base).fractions()[0]


def assert_100_digits(text, line, base):
    assert abs(Fraction(text) - digits_of(line, base)) < Fraction(1, 10**100)


@pytest.mark.parametrize(("line", "base"), CASES)
def test_in_sympy_and_symengine(cli, line, base):
    exact = constraint_of(line).exact_capacity(base=base)
    text = cli(f"capacity {line} --base {base} --format sympy").out
    for number in (exact, exact.to_sympy(), sympy.sympify(text)):
        assert_100_digits(str(sympy.N(number, 105)), line, base)
    assert_100_digits(str(exact.to_symengine().n(360, real=True)), line, base)
    assert_100_digits(f"{exact:.105f}", line, base)
    assert pickle.loads(pickle.dumps([exact, exact.to_sympy()])) == [exact, exact.to_sympy()]
    assert exact == exact.to_sympy() and float(exact) == float(digits_of(line, base))


@needs("gp")
@pytest.mark.parametrize(("line", "base"), CASES)
def test_in_pari(cli, line, base):
    text = cli(f"capacity {line} --base {base} --format pari").out.strip()
    script = f'default(realprecision, 120);\nprintf("%.110f", {text})'
    assert_100_digits(output_of("gp -q -f", script), line, base)


@needs("maxima")
@pytest.mark.parametrize(("line", "base"), CASES)
def test_in_maxima(cli, line, base):
    text = cli(f"capacity {line} --base {base} --format maxima").out.strip()
    script = f"display2d: false$ linel: 999$ fpprec: 110$ bfloat({text});"
    found = output_of("maxima --very-quiet", script).strip()
    assert_100_digits(found.replace("b", "e"), line, base)


def test_the_text_of_each_system():
    golden, plastic = gj.parse("11").exact_capacity(), gj.rll(1, 2).exact_capacity(base="e")
    assert golden.export("latex") == r"\log_{2} \frac{1 + \sqrt{5}}{2}" == sympy.latex(golden)
    assert golden.export("mathematica") == "Log[2, (1 + Sqrt[5])/2]"
    assert golden.export("maple") == "ln((1 + sqrt(5))/2)/ln(2)"
    assert plastic.export("maple").startswith("ln(RootOf(y^3 - y - 1, y, ")
    assert plastic.export("mathematica") == "Log[(Root[#, y, CountRoots[#, y]] &)[y^3 - y - 1]]"
    assert str(plastic) == "ln(largest root of y^3 - y - 1)"
    assert golden.growth_rate.to_symengine() == (1 + symengine.sqrt(5)) / 2
    assert gj.parse("11", alphabet=3).exact_capacity().growth_rate.to_sympy() == 1 + sympy.sqrt(3)


@pytest.mark.parametrize("seed", range(30))
def test_its_interval_is_the_capacity(seed):
    alphabet, words = random_set(seed)
    constraint, base = gj.Constraint(words, alphabet), [None, 2, "e"][seed % 3]
    exact, capacity = constraint.exact_capacity(base=base), constraint.capacity(30, base=base)
    assert exact.interval(30) == capacity and exact.growth_rate.interval(30) == capacity.growth_rate
    assert exact.interval().longest_word == capacity.longest_word and exact in capacity
    assert exact.growth_rate.polynomial == constraint.generating_function().minimal_polynomial()


def test_equal_capacities_and_a_close_inequality():
    """The equations for their growth rates have a common factor."""
    for first, second in [
        ("rll:0,1", "rll:1,inf"),
        ("rll:1,2", "rll:2,4"),
        ("rll:9,18", "rll:10,28"),
    ]:
        a, b = gj.parse(first).exact_capacity(), gj.parse(second).exact_capacity()
        assert a == b and a <= b and not a < b and len({a, b, a.growth_rate, b.growth_rate}) == 2
    lesser, greater = gj.max_run(200).exact_capacity(), gj.max_run(201).exact_capacity()
    assert (
        lesser < greater < 1 and lesser != greater and lesser.growth_rate < greater.growth_rate < 2
    )


def test_comparisons_with_other_numbers():
    golden, half = gj.parse("11").exact_capacity(), gj.charge(2).exact_capacity()
    assert half == Fraction(1, 2) == gj.parse("").exact_capacity(base=4) == half
    assert hash(half) == hash(0.5) and half.export("pari") == "1/2" and half != "1/2"
    assert golden.growth_rate == sympy.GoldenRatio and golden.growth_rate < sympy.pi
    assert gj.max_run(3).exact_capacity().growth_rate == sympy.TribonacciConstant
    assert Decimal("0.69") < golden < 0.7 and golden != float(golden) and golden != math.nan
    assert golden > gj.rll(2, 7).capacity() and golden > gj.parse("11").exact_capacity(base=3)
    assert round(golden, 6) == Decimal("0.694242") and mpmath.mpf(half) == 0.5
    with pytest.raises(gj.InputError, match="same base"):
        assert gj.parse("").exact_capacity(base=3) == gj.parse("", alphabet=4).exact_capacity(
            base=9
        )
    finite = gj.parse("0 1").exact_capacity()
    assert finite == -math.inf < half and finite.to_sympy() == -sympy.oo and finite.growth_rate == 0


def test_with_costs_and_past_the_limits(cli):
    exact = gj.parse("").exact_capacity(costs={"1": 2})
    assert exact == gj.parse("11").exact_capacity()
    assert cli("capacity -q 2 --costs 1=2 --format pari").out == "log((1 + sqrt(5))/2)/log(2)\n"
    refusal = cli("capacity lb:24,2 --format pari")
    assert refusal.status == 3 and "needs T/S" in refusal.err
    assert cli("capacity 11 --format pari --bracket").status == 2


def test_a_root_of_high_degree_that_is_nearly_an_integer():
    """For run:k the growth rate is 2 - y^-k."""
    rate = gj.max_run(200).exact_capacity().growth_rate.to_sympy()
    assert str(sympy.N(2 - rate, 50)) == str(sympy.N(rate**-200, 50))
    assert rate.is_algebraic and "y^{200}" in sympy.latex(rate**2)
