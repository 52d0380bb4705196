"""The value of an integer polynomial at a point of [0, 1], with a proved bound on its error.

It uses the scheme of Paterson and Stockmeyer: about 2 sqrt(degree) long products, where
Horner's rule needs one for each coefficient.
"""

import math
from collections.abc import Sequence
from operator import mul

from gmpy2 import mpz


def _block_length(polynomial: Sequence[int]) -> int:
    return math.isqrt(len(polynomial)) + 1


def _blocks(polynomial: Sequence[int]) -> tuple[int, list[Sequence[int]]]:
    """The block length, and the coefficients in blocks from the highest down."""
    size = _block_length(polynomial)
    return size, [polynomial[i : i + size] for i in range(0, len(polynomial), size)][::-1]


def error_bound(polynomial: Sequence[int]) -> int:
    """Bound the error of `fixed_point_value`, in units of its last place.

    Let H be the sum of the absolute coefficients and m the block length. As x <= 1, the
    truncated x^j is off by less than j, so all blocks together are off by at most mH. Each of
    the at most m Horner steps adds at most mH + 1, and does not enlarge the error so far.
    """
    size = _block_length(polynomial)
    return (size + 1) * (size * sum(map(abs, polynomial)) + 1)


def fixed_point_value(polynomial: Sequence[int], x: int, bits: int) -> int:
    """Return 2^bits P(x / 2^bits) to within `error_bound`, for 0 <= x <= 2^bits."""
    size, blocks = _blocks(polynomial)
    powers = [mpz(1) << bits, mpz(x)]
    while len(powers) <= size:
        powers.append(powers[-1] * x >> bits)
    value = 0
    for block in blocks:
        value = (value * powers[size] >> bits) + sum(map(mul, block, powers))
    return value


def proved_sign(polynomial: Sequence[int], x: int, bits: int) -> int:
    """Return the sign of P(x / 2^bits), for 0 <= x <= 2^bits."""
    error = error_bound(polynomial)
    guard = error.bit_length() + 16
    while True:
        value = fixed_point_value(polynomial, mpz(x) << guard, bits + guard)
        if abs(value) > error or guard > bits * len(polynomial):  # then nothing was truncated
            return int(value > 0) - int(value < 0)
        guard *= 2
