"""A Reed-Solomon code: the values at 0, 1, 2, ... of one polynomial over a prime field.

Any k values give the others of a polynomial whose degree is below k. At points that are equally
spaced, Lagrange's formula is one convolution, and so one product of long integers.
"""

from collections.abc import Sequence
from itertools import accumulate

import gmpy2
from flint import fmpz_mod_poly_ctx
from gmpy2 import mpz


class Field:
    """The integers modulo a prime, with the factorials of its first `size` points."""

    def __init__(self, prime: int, size: int) -> None:
        self.prime = p = mpz(prime)
        one: int = mpz(1)
        self.factorials = list(accumulate(range(1, size), lambda f, i: f * i % p, initial=one))
        last = gmpy2.invert(self.factorials[-1], p)
        downward = accumulate(range(size - 1, 0, -1), lambda f, i: f * i % p, initial=last)
        self.over_factorials = list(downward)[::-1]
        pairs = zip(self.factorials, self.over_factorials[1:], strict=False)
        self.inverses = [mpz(0), *(a * b % p for a, b in pairs)]  # of 0 there is none

    def weighted(self, values: Sequence[int]) -> list[int]:
        """Each value at j, over the product of j - i for the other points i."""
        p, over, last = self.prime, self.over_factorials, len(values) - 1
        sizes = (value * over[j] * over[last - j] for j, value in enumerate(values))
        return [(-size if last - j & 1 else size) % p for j, size in enumerate(sizes)]

    def convolution(self, first: list[int], second: list[int], start: int, stop: int) -> list[int]:
        """Those of its terms, not yet reduced."""
        width = 2 * self.prime.bit_length() + len(first).bit_length()
        product = gmpy2.pack(first, width) * gmpy2.pack(second, width)
        wanted = gmpy2.f_mod_2exp(product >> start * width, (stop - start) * width)
        return gmpy2.unpack(gmpy2.bit_set(wanted, (stop - start) * width), width)[:-1]

    def further(self, values: Sequence[int], stop: int) -> list[int]:
        """From the values at 0 .. k - 1, those at k .. stop - 1."""
        known = len(values)
        if stop <= known:
            return []
        sums = self.convolution(self.weighted(values), self.inverses[:stop], known, stop)
        return [
            total * self.factorials[x] * self.over_factorials[x - known] % self.prime
            for x, total in enumerate(sums, known)
        ]


class Repair:
    """Finds the values at `lost` from k others. `unknown` has the rest of the field's points."""

    def __init__(self, field: Field, unknown: list[int], lost: list[int]) -> None:
        self._field, self._lost, size = field, lost, len(field.factorials)
        ring, p = fmpz_mod_poly_ctx(int(field.prime)), field.prime
        factors = [ring([-point, 1]) for point in unknown]
        while len(factors) > 1:
            odd = factors[len(factors) // 2 * 2 :]
            factors = [a * b for a, b in zip(factors[::2], factors[1::2], strict=False)] + odd
        [zero_there] = factors
        firsts = [
            mpz(int(z)) for z in zero_there.multipoint_evaluate(list(range(len(unknown) + 1)))
        ]
        self._weights = field.weighted(firsts + field.further(firsts, size))
        slopes = zero_there.derivative().multipoint_evaluate(lost)
        units = field.weighted([1] * size)
        self._scales = [
            gmpy2.invert(units[e] * int(s), p) for e, s in zip(lost, slopes, strict=True)
        ]
        self._kernel = [p - inverse for inverse in field.inverses[:0:-1]] + field.inverses[
            : lost[-1] + 1
        ]

    def __call__(self, values: Sequence[int]) -> list[int]:
        """`values` has one for each point. Those at the unknown points do not matter."""
        p, zero = self._field.prime, len(values) - 1  # the place in the kernel of the distance 0
        terms = [value * weight % p for value, weight in zip(values, self._weights, strict=True)]
        sums = self._field.convolution(terms, self._kernel, zero, zero + self._lost[-1] + 1)
        return [sums[e] * scale % p for e, scale in zip(self._lost, self._scales, strict=True)]
