"""Ends of the capacity from a Markov test vector, for any machine. The manual has the proof.

A *window* is the states of k + 1 columns side by side, and has a weight p. A *position* is what
lies behind a cell, which is the last k new states and the row's state, and the k old states ahead
of it. It has a weight psi. For a position, and an old window that begins with its states ahead, let

    R = (sum over the letters of p(new window) psi(next position)) / (p(old window) psi(position)).

The growth rate lies between the least and the greatest R. The weights decide only how closely.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from gjcluster.arrays.machine import Machine
from gjcluster.arrays.strips import places_in
from gjcluster.arrays.weights import LEAST_WEIGHT, outward, perron_weights, shortened
from gjcluster.arrays.widths import Widths
from gjcluster.automata.table import DEAD, SparseMatrix
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job

_UNDAMPED_SWEEPS, _MOST_SWEEPS, _LOOK_BACK = 20, 300, 15
_MOST_LOGARITHM = 30.0  # of a window's weight


class MarkovVector(NamedTuple):
    order: int  # k
    windows: Array  # p, for each live window in order
    positions: Array  # psi, with a row for each behind and a column for each ahead, in order
    rate: Fraction  # the least or the greatest R


def _endless(sources: Array, targets: Array) -> Array:
    """The places of the edges that lie on a path with no end either way."""
    kept = np.arange(len(sources))
    while not (
        is_good := np.isin(sources[kept], targets[kept]) & np.isin(targets[kept], sources[kept])
    ).all():
        kept = kept[is_good]
    return kept


class Positions:
    """All the windows and positions that can occur far from the border of a free array."""

    def __init__(self, machine: Machine, order: int, fronts: Array) -> None:
        """`fronts` is the lasting ones of the strip of order + 1 cells."""
        size, rows = len(machine.down), len(machine.across)
        self.order, self.letters, span = order, machine.letters, size**order
        self.windows = windows = fronts[_endless(fronts // size, fronts % span)]
        aheads = np.unique(windows // size)
        self.heads, self.tails = np.searchsorted(aheads, [windows // size, windows % span])
        self.firsts = windows // span
        # A move behind: from and to, the new window, and the old state that it replaces.
        moves = [np.zeros((4, 0), np.intp)]
        for old in np.unique(self.firsts).tolist():
            for new, symbol in zip(machine.down[old], machine.symbols[old], strict=True):
                at, states = (
                    np.flatnonzero(windows % size == new),
                    np.flatnonzero(machine.across[:, symbol] != DEAD),
                )
                source = self.heads[at, None] * rows + states
                target = self.tails[at, None] * rows + machine.across[states, symbol]
                moves.append(
                    np.reshape(np.broadcast_arrays(source, target, at[:, None], old), (4, -1))
                )
        self.moves = np.concatenate(moves, axis=1)
        self.moves = self.moves[:, _endless(self.moves[0], self.moves[1])]
        behinds = np.unique(self.moves[0])
        self.moves[:2] = np.searchsorted(behinds, self.moves[:2])
        self.shape = len(behinds), len(aheads)

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def ratios(self) -> int:
        return self.shape[0] * len(self.windows)


class _Block(NamedTuple):
    """The old windows that begin with one state."""

    letters: SparseMatrix  # from behind to behind, with the weights of the new windows
    tails: Array
    weights: Array
    choices: Array  # a column for each ahead: its windows, of which the last may be repeated


def _blocks(positions: Positions, weights: Array) -> list[_Block]:
    from scipy.sparse import csr_array

    blocks, behinds = [], positions.shape[0]
    for old in np.unique(positions.firsts).tolist():
        source, target, new, _ = positions.moves[:, positions.moves[3] == old]
        at = np.flatnonzero(positions.firsts == old)
        _, starts, sizes = np.unique(positions.heads[at], return_index=True, return_counts=True)
        choices = starts + np.minimum(np.arange(sizes.max())[:, None], sizes - 1)
        letters = csr_array((weights[new], (source, target)), (behinds, behinds))
        blocks.append(_Block(letters, positions.tails[at], weights[at], choices))
    return blocks


def _sweep(blocks: list[_Block], psi: Array, is_upper: bool) -> Array:
    """psi times the greatest, or the least, R at each position."""
    choose, parts = np.maximum if is_upper else np.minimum, []
    for letters, tails, weights, choices in blocks:
        sums = letters @ psi.take(tails, axis=1)
        sums /= weights
        parts.append(sums.take(choices[0], axis=1))
        for choice in choices[1:]:
            choose(parts[-1], sums.take(choice, axis=1), out=parts[-1])
    return np.hstack(parts)


def _extreme(psi: Array, image: Array, is_upper: bool) -> float:
    """The lower end is 0 unless every ahead has a live position, from which a row can start."""
    if is_upper:
        return float((image / psi).max())
    is_live = psi > 0
    ratios = np.divide(image, psi, out=np.full_like(psi, math.inf), where=is_live)
    return float(ratios.min()) if is_live.any(axis=0).all() else 0.0


def markov_vector(
    positions: Positions, weights: Array, is_upper: bool, bits: int, job: Job
) -> MarkovVector:
    """Iterate psi, and keep the best. Each end needs its own."""
    weights = shortened(weights, bits)
    if not positions.size:
        return MarkovVector(positions.order, weights, np.ones(positions.shape), Fraction(0))
    blocks, sign = _blocks(positions, weights), 1 if is_upper else -1
    best = psi = np.ones(positions.shape)
    records: list[float] = []
    for sweeps in job.track(iter(range(_MOST_SWEEPS)), "fitting a test vector"):
        image = _sweep(blocks, psi, is_upper)
        score = sign * _extreme(psi, image, is_upper)
        if not records or score < records[-1]:
            best = psi
        records.append(min([score, *records[-1:]]))
        is_late = sweeps > _UNDAMPED_SWEEPS + _LOOK_BACK
        if not image.any() or (is_late and records[-_LOOK_BACK] - records[-1] < 2.0 ** (5 - bits)):
            break
        # The extreme old row is periodic, so plain iteration would swing.
        psi = image if sweeps < _UNDAMPED_SWEEPS else np.sqrt(image * psi)
        psi /= psi.max()
        psi[psi < LEAST_WEIGHT] = LEAST_WEIGHT * is_upper
    best = shortened(best, bits)
    ratio = _extreme(best, _sweep(blocks, best, is_upper), is_upper)
    return MarkovVector(
        positions.order, weights, best, outward(ratio, positions.letters + 3, is_upper)
    )


def _ratio_logarithms(widths: Widths, order: int, tolerance: float) -> tuple[Array, Array, Array]:
    """The lasting fronts of order + 1 cells, their Perron vector, and the logarithm of that over
    the same for their first `order` cells."""
    wide, narrow = widths.strip(order + 1), widths.strip(order)
    fronts, right = wide.fronts[wide.lasting], perron_weights(wide, tolerance)[wide.lasting]
    below = perron_weights(narrow, tolerance)[
        places_in(narrow.fronts, fronts // len(widths.machine.down))
    ]
    return fronts, right, np.log(right / below)


def window_weights(widths: Widths, positions: Positions, wide: int, tolerance: float) -> Array:
    """Such ratios for the windows, corrected toward those of the strip of `wide` + 1 cells.

    The difference is fitted by a sum over the windows in a wide front: its mean given each window,
    less its mean given each overlap of two. For a Markov measure that is the least-squares fit.
    """
    order, size = positions.order, len(widths.machine.down)
    fronts, _, logarithms = _ratio_logarithms(widths, order, tolerance)
    if wide > order and len(fronts):
        long, right, finer = _ratio_logarithms(widths, wide, tolerance)
        strip = widths.strip(wide + 1)
        measure = np.sqrt(right * perron_weights(strip, 1e-3, is_left=True)[strip.lasting])
        errors = measure * (finer - logarithms[places_in(fronts, long % size ** (order + 1))])
        overlaps = np.unique(fronts // size, return_inverse=True)[1]
        for offset in range(wide - order + 1):
            at = places_in(fronts, long // size ** (wide - order - offset) % size ** (order + 1))
            sums, masses = (np.bincount(at, each, len(fronts)) for each in (errors, measure))
            logarithms += sums / np.maximum(masses, 1e-300)
            if offset:
                sums, masses = (np.bincount(overlaps, each)[overlaps] for each in (sums, masses))
                logarithms -= sums / np.maximum(masses, 1e-300)
    own = logarithms[places_in(fronts, positions.windows)]
    weights: Array = np.exp(
        (own - (np.median(own) if len(own) else 0)).clip(-_MOST_LOGARITHM, _MOST_LOGARITHM)
    )
    return weights
