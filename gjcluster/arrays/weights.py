"""Weights that doubles find, and ratios of them whose rounding errors are bounded."""

import math
from fractions import Fraction
from typing import NamedTuple

from gjcluster.arrays.strips import Strip
from gjcluster.base.lazy_imports import Array, np
from gjcluster.transfer.eigenvectors.guesses import steps_to_go

# Beside a greatest weight of 1. Products of a few weights then neither underflow nor overflow.
LEAST_WEIGHT = 2.0**-120
SINGLE_BITS = 30  # up to so many bits are wanted, a weight is kept in single precision
_PATIENCE, _FIRST_LOOK = 500, 64  # rounds


class StripVector(NamedTuple):
    """A weight for each lasting front, in order, and what its ratios show of the strip's growth."""

    width: int
    weights: Array
    rate: Fraction


def shortened(weights: Array, bits: int) -> Array:
    """In single precision where that will do, since a certificate must hold them."""
    return weights.astype(np.float32).astype(float) if bits <= SINGLE_BITS else weights


def outward(ratio: float, roundings: int, is_upper: bool) -> Fraction:
    """A ratio that came from sums, products and quotients of doubles that are not negative."""
    error = Fraction(roundings + 1, 2**52)
    return Fraction(ratio) * (1 + error if is_upper else 1 - error)


def perron_weights(strip: Strip, tolerance: float, is_left: bool = False) -> Array:
    """Roughly the Perron vector. It is positive on the lasting fronts, and 0 on the others."""
    lasting, multiply = strip.lasting, strip.after if is_left else strip.before
    weights, spread = lasting.astype(float), math.inf
    patience, at_checkpoint = _PATIENCE * (30 if strip.width == 1 else 1), math.inf
    for turn in range(1, 2 * patience if lasting.any() else 0):
        image = multiply(weights) * lasting
        ratios = (image / np.where(lasting, weights, 1))[weights > 1e-25]
        before, spread = spread, 1 - ratios.min() / ratios.max()
        if spread < tolerance or before <= spread < 1e-13:
            break
        if turn.bit_count() == 1:
            if (
                turn >= _FIRST_LOOK
                and steps_to_go(at_checkpoint, spread, tolerance, turn // 2) > patience
            ):
                break
            at_checkpoint = spread
        growth = image.sum() / weights.sum()
        weights = image + growth / 3 * (turn > 4) * weights  # damps eigenvalues that cycle
        weights = np.maximum(weights / weights.max(), LEAST_WEIGHT * lasting)
    return weights


def strip_vector(strip: Strip, weights: Array, bits: int, is_upper: bool) -> StripVector:
    """Any positive weights bound the growth from above by their greatest ratio.

    From below they bound it by their least, and there the smallest may be left out.
    """
    lasting, roundings = strip.lasting, 2 * strip.width * strip.steps[0].shape[1] + 1
    found = []
    for least in (0,) if is_upper or weights[lasting].min(initial=1) > 1e-12 else (0, 1e-25, 1e-12):
        kept = shortened(np.where(weights > least, weights, 0), bits)
        ratios = strip.before(kept)[kept > 0] / kept[kept > 0]
        extreme = float((ratios.max() if is_upper else ratios.min()) if len(ratios) else 0)
        found.append(StripVector(strip.width, kept[lasting], outward(extreme, roundings, is_upper)))
    return max(found, key=lambda vector: vector.rate)
