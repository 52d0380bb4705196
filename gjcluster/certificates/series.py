"""The witness that is T/S, with the root of S."""

from fractions import Fraction

import gmpy2
from flint import nmod_poly

from gjcluster.arithmetic.decimals import integer_text, integer_texts
from gjcluster.arithmetic.polynomials import Quotient, square_free_factors
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import (
    Bounds,
    Ratio,
    bits_for,
    power_of_ten,
)
from gjcluster.arithmetic.roots import IsolatedRoot, as_radical, growth_bounds
from gjcluster.base.limits import Job
from gjcluster.certificates.enclosures import enclosure_fields, padded
from gjcluster.certificates.statements import Fields
from gjcluster.planning import functions
from gjcluster.planning.workspace import Workspace


def _coprime_modulus(quotient: Quotient) -> int:
    """A prime modulo which the reversed T and S are still coprime."""
    prime = 1 << 30
    while True:
        prime = int(gmpy2.prev_prime(prime))
        top, bottom = (nmod_poly([c % prime for c in p[::-1]], prime) for p in quotient)
        if top.gcd(bottom).degree() == 0:
            return prime


def _interval_witness(root: IsolatedRoot, capacity: Bounds, question: Question, job: Job) -> Fields:
    """An irrational capacity is strictly inside its interval, so enough places show that."""
    floor, extra = Ratio(root.floor.numerator, root.floor.denominator), 8
    while True:
        places = question.digits + extra
        scale = power_of_ten(places)
        growth = padded(growth_bounds(root, bits_for(places), job), scale, 1)
        is_isolated = floor.is_below(growth.low) and growth.low.top > scale
        if is_isolated and (fields := enclosure_fields(growth, capacity, question.base, places)):
            return fields
        extra *= 2


def _witness(work: Workspace, capacity: Bounds, question: Question, job: Job) -> Fields:
    quotient, root = functions.planned_quotient(work, job), functions.root(work, job)
    factors = square_free_factors(quotient.denominator)
    witness: Fields = {
        "modulus": integer_text(_coprime_modulus(quotient)),
        "factors": [[integer_texts(factor), integer_text(times)] for factor, times in factors],
        "isolation": integer_texts(root.floor.as_integer_ratio()),
    }
    if not capacity.is_point:
        return witness | _interval_witness(root, capacity, question, job)
    radical = (root.integer, 1) if root.integer else as_radical(root, int(question.base))
    assert radical is not None
    value = Fraction(*map(int, capacity.low))
    return witness | {
        "radical": integer_texts(radical),
        "value": integer_texts(value.as_integer_ratio()),
    }


def series_witness(work: Workspace, capacity: Bounds, question: Question, job: Job) -> Fields:
    numerator, denominator = functions.planned_quotient(work, job)
    return {
        "numerator": integer_texts(numerator),
        "denominator": integer_texts(denominator),
        "witness": _witness(work, capacity, question, job) if len(denominator) > 1 else None,
    }
