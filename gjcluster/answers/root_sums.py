"""Sums over the roots y of polynomials, of (weights[0](y) + weights[1](y) n + ...) y^n."""

from collections.abc import Sequence
from fractions import Fraction

from gjcluster.arithmetic.asymptotics import root_weights
from gjcluster.arithmetic.polynomials import Polynomial, Quotient, irreducible_factors
from gjcluster.arithmetic.symbols import Native, load_sympy
from gjcluster.base import estimates
from gjcluster.base.advice import Ask
from gjcluster.base.limits import Job
from gjcluster.planning.counts import root_power_sums

# For each polynomial, its weights. All have their coefficients from y^0 up.
Sums = Sequence[tuple[Polynomial, Sequence[Sequence[Fraction]]]]


def closed_form(quotient: Quotient, job: Job) -> Sums:
    """The sums that are the coefficient of x^n, once n is past deg T - deg S."""
    factors = irreducible_factors(quotient.denominator)
    height = max(map(abs, quotient.denominator)).bit_length()
    work = sum(estimates.closed_form_work(len(factor) - 1, k, height) for factor, k in factors)
    what = "the closed form needs about {} operations"
    job.require("work", work, what, ("ask for ", Ask("leading_term")))
    return [(factor[::-1], tuple(root_weights(quotient, factor, k))) for factor, k in factors]


def value_at(sums: Sums, n: int) -> Fraction:
    total = Fraction(0)
    for polynomial, weights in sums:
        powers = root_power_sums(polynomial, range(n, n + len(polynomial) - 1))
        for power, weight in enumerate(weights):
            total += n**power * sum(c * s for c, s in zip(weight, powers, strict=False))
    return total


def to_sympy(sums: Sums, n: Native) -> Native:
    sympy = load_sympy()
    if n.is_Integer and n >= 0:
        return sympy.Rational(*value_at(sums, int(n)).as_integer_ratio())
    from gjcluster.cas.sympy_objects import ExactRootSum

    y, total = sympy.Dummy("y"), sympy.Integer(0)
    for polynomial, weights in sums:
        factors = (sympy.Poly(list(weight[::-1]), y).as_expr() for weight in weights)
        summand = sum(factor * n**power for power, factor in enumerate(factors)) * y**n
        total += ExactRootSum(sympy.Poly(polynomial[::-1], y), sympy.Lambda(y, summand))
    return total
