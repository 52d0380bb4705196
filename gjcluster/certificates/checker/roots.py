"""The root of S gives the growth rate.

With T and S coprime, the series' radius is the smallest positive root of S (Pringsheim). So the
growth rate is the largest real root of R(y) = y^d P(1/y), where P has the roots of S.
"""

from __future__ import annotations

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction
from itertools import accumulate

from .budget import Budget
from .claims import Enclosure, Polynomial, Radical, require
from .logarithms import rounding


def check_coprime(top: Polynomial, bottom: Polynomial, modulus: int) -> None:
    """A common factor, reversed, would be monic, and so would survive modulo any integer."""
    first, second = ([c % modulus for c in reversed(p)] for p in (top, bottom))
    while second:  # Euclid's algorithm on the reversed polynomials
        require(math.gcd(second[-1], modulus) == 1, "coprime", "the modulus does not serve")
        inverse, size = pow(second[-1], -1, modulus), len(second)
        while len(first) >= size or first[-1:] == [0]:
            if factor := first[-1] * inverse % modulus:
                pairs = zip(first[-size:], second)
                first[-size:] = [(a - factor * b) % modulus for a, b in pairs]
            first.pop()
        first, second = second, first
    require(len(first) == 1, "coprime", "T and S have a common factor modulo the modulus")


def product(factors: list[Polynomial]) -> Polynomial:
    result = [1]
    for factor in factors:
        earlier, result = result, [0] * (len(result) + len(factor) - 1)
        for i, a in enumerate(earlier):
            for j, b in enumerate(factor):
                result[i + j] += a * b
    return result


def check_factors(factors: list[tuple[Polynomial, int]], bottom: Polynomial) -> None:
    repeated = [factor for factor, times in factors for _ in range(times)]
    require(product(repeated) == bottom, "factors", "their product is not S")


def growth_polynomial(factors: list[tuple[Polynomial, int]]) -> Polynomial:
    """R, where P has each factor once."""
    return product([factor for factor, _ in factors])[::-1]


def shifted(polynomial: Polynomial, amount: int) -> Polynomial:
    """P(y + amount). Its coefficients are the remainders of dividing P by y - amount repeatedly."""
    quotient, remainders = polynomial[::-1], []  # Horner's rule begins at the leading coefficient
    while quotient:
        *quotient, remainder = accumulate(quotient, lambda total, c: total * amount + c)
        remainders.append(remainder)
    return remainders


def check_isolation(polynomial: Polynomial, point: Fraction) -> None:
    """By Descartes' rule, one sign change in R(y + point) means one root above the point."""
    degree = len(polynomial) - 1
    scaled = [c * point.denominator ** (degree - i) for i, c in enumerate(polynomial)]
    signs = [c > 0 for c in shifted(scaled, point.numerator) if c]
    changes = sum(a != b for a, b in zip(signs, signs[1:]))
    require(changes == 1, "isolation", "R is not shown to have just one root above the point")


def sign_at(polynomial: Polynomial, y: Decimal, digits: int, budget: Budget) -> int:
    """The sign of R(y) for y >= 0, where each of Horner's steps is monotone in the last."""
    guard = 30 + max(map(abs, polynomial)).bit_length() // 3
    while True:
        budget.pay_for_sign(len(polynomial), digits + guard)
        ends = []
        for direction in (ROUND_FLOOR, ROUND_CEILING):
            with rounding(digits + guard, direction):
                value = Decimal(0)
                for c in reversed(polynomial):
                    value = value * y + c
            ends.append(int(value.compare(0)))
        if ends[0] == ends[1]:
            return ends[0]
        guard *= 2


def check_root(polynomial: Polynomial, point: Fraction, place: Enclosure, budget: Budget) -> None:
    low, high = place.growth
    require(point <= low <= high, "root", "the interval is not above the isolation point")
    signs = [sign_at(polynomial, end, place.digits, budget) for end in place.growth]
    require(signs == [-1, 1], "root", "R does not change sign in the interval")


def check_radical(polynomial: Polynomial, point: Fraction, radical: Radical) -> None:
    """The growth rate is power^(1/index) if y^index - power divides R and its root is above."""
    power, index, _ = radical
    remainder = list(polynomial)
    while len(remainder) > index:
        leading = remainder.pop()
        remainder[-index] += power * leading
    require(not any(remainder), "radical", "the radical is not a root of R")
    require(point**index < power, "radical", "the radical is not above the isolation point")
