"""Many digits of the Perron root and vector, by one solution in doubles for each few.

The matrix is scaled so that the root and the vector's entries lie from 1/2 up to 1. Each is then
written in *limbs*: signed digits to the base B = 2^width, such as the root l_1/B + l_2/B^2 + ....
So the residual A v - root v is the sum of c_s / B^s, where the *column* c_s is the sum of
(A_m - l_m) v_j over m + j = s. Doubles hold a column exactly. The next limbs are the correction
that cancels the residual, and one solver serves for all of them.
"""

import math
from collections.abc import Iterator

from gmpy2 import mpz

from gjcluster.automata.table import SparseMatrix, adjacency
from gjcluster.base.lazy_imports import Array, np
from gjcluster.base.limits import Job
from gjcluster.transfer.boosts import Layers
from gjcluster.transfer.eigenvectors.chains import ChainSolver, markov_chain, with_restarts
from gjcluster.transfer.eigenvectors.guesses import Budget, Guess, OutOfReach, balanced

_COLUMNS = 4  # that a step looks at: the last complete one, and those that can still matter
_TILE = 1 << 21  # limbs in one product. On a busy computer, each waits for the threads of BLAS
_NARROW_WIDTHS, _RESTART = (16, 10), 2.0**-30


class _Products:
    """The limbs so far, and the sums of l_m v_j in each column.

    Most terms have two limbs from before the present block of steps. One product of dense matrices
    gives those for the whole block, so that a step reads only the first and the latest limbs.
    """

    def __init__(self, states: int, count: int) -> None:
        self._block = math.isqrt(count) + 1
        rows = self._block + _COLUMNS
        self.root = np.zeros(count + rows + 1)  # the limb m is at index m, and index 0 stays 0
        self.vector = np.zeros((count + 1, states), np.int32)
        self._first, self._latest, self._earlier = np.zeros((3, rows, states))
        self.known, self._start = 0, 1  # the limbs so far; the block's first

    def _root_limbs(self, columns: Array, places: Array) -> Array:
        """For each column s and place j, the limb l_(s - j)."""
        limbs: Array = self.root[np.maximum(columns[:, None] - places, 0)]
        return limbs

    def append(self, root: float, vector: Array) -> None:
        self.known += 1
        self.root[self.known], self.vector[self.known] = root, vector
        self._latest[self.known - self._start] = vector
        if self.known < len(self._first):
            self._first[self.known] = vector
        if self.known + 1 == self._start + self._block:
            self._start = start = self.known + 1
            factors = self._root_limbs(start + np.arange(len(self._earlier)), np.arange(start))
            step = max(64, _TILE // start)
            for at in range(0, len(vector), step):
                tile = self.vector[:start, at : at + step].astype(float)
                self._earlier[:, at : at + step] = factors @ tile

    def next_columns(self, mixture: Array) -> Array:
        """`mixture` times the next `_COLUMNS` columns, as far as their limbs are known."""
        start, done = self._start, self.known + 1 - self._start
        columns = self.known + 1 + np.arange(_COLUMNS)
        sums: Array = mixture @ self._earlier[done : done + _COLUMNS]
        if done:
            sums += (
                mixture @ self._root_limbs(columns, start + np.arange(done)) @ self._latest[:done]
            )
            places = np.arange(min(start, done + _COLUMNS))
            is_new = columns[:, None] - places >= start
            sums += (
                mixture @ (self._root_limbs(columns, places) * is_new) @ self._first[: len(places)]
            )
        return sums


def _matrix_limbs(
    exact: Layers, exponents: Array, top: int, width: int, count: int
) -> SparseMatrix:
    """A_1, A_2, ... of D^-1 A D / 2^top, one below the other, where D is diag(2^exponents)."""
    from scipy.sparse import coo_array

    states, entries = len(exponents), []
    for weight, table in exact.parts:
        edges, zeros = adjacency(table, np.int64).tocoo(), (weight & -weight).bit_length() - 1
        drops = exponents[edges.row] - exponents[edges.col] + top + exact.shift - zeros
        lasts = -(-drops.astype(np.int64) // width)  # the place of each entry's last limb
        factors, kinds = np.unique(edges.data << lasts * width - drops, return_inverse=True)
        values = factors.astype(object) * (weight >> zeros)
        for up in range(int(values.max(initial=0)).bit_length() // width + 1):
            limbs = (values >> up * width & (1 << width) - 1).astype(float)[kinds]
            at = np.flatnonzero((limbs > 0) & (lasts - up < count + _COLUMNS))
            places = np.maximum(lasts[at] - up, 1)  # the first limb takes what lies above it
            scaled = np.ldexp(limbs[at], (places - lasts[at] + up) * width)
            entries.append((scaled, (places - 1) * states + edges.row[at], edges.col[at]))
    data, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    shape = (rows.max() // states + 1) * states, states
    return coo_array((data, (rows, columns)), shape).tocsr()


def _lift(
    matrix: SparseMatrix,
    solver: ChainSolver,
    start: tuple[float, Array],
    width: int,
    count: int,
    job: Job,
) -> _Products:
    """`count` limbs of the root and the vector. The first two are those of `start`."""
    (root, vector), base = start, 2.0**width
    products, states = _Products(len(vector), count), len(vector)
    images = np.zeros((matrix.shape[0] // states + 1, states))  # the sums of A_m v_j to come
    complete = np.zeros(states)  # the complete columns, which nearly cancel, in units of the last
    weights = base ** -np.arange(_COLUMNS)
    mixture = np.array([weights == 1, weights * (weights < 1)])
    wanted = np.append(vector, root)
    for place in job.track(range(1, count + 1), "adding digits"):
        column, beyond = products.next_columns(mixture)
        complete = complete * base - column + images[0]
        if place <= 2:
            wanted *= base
        else:
            ahead = (
                image * weight for image, weight in zip(images[1:-1], weights[1:], strict=False)
            )
            change, mean = solver.solve((complete + sum(ahead) - beyond) / (root * vector), 1)
            wanted = np.append(change * vector, mean * root)
        limbs = np.rint(wanted)
        if not np.abs(limbs).max() < 4 * base:
            raise OutOfReach
        wanted -= limbs
        products.append(limbs[-1], limbs[:-1])
        images[:-1] = images[1:] + (matrix @ limbs[:-1]).reshape(-1, states)
    return products


def _integers(limbs: Array, width: int) -> Array:
    """For each column of signed limbs, the highest first, its number."""
    numbers = np.empty(limbs.shape[1], object)
    for at in range(0, limbs.shape[1], 8192):
        part = limbs[::-1, at : at + 8192]
        words = np.zeros((len(part) * width // 64 + 2, part.shape[1]), "<u8")
        carry = np.zeros(part.shape[1], np.int64)
        for place, row in enumerate(part):
            carry += row
            digit, carry = (carry & (1 << width) - 1).view(np.uint64), carry >> width
            word, shift = divmod(place * width, 64)
            words[word] |= digit << shift
            if shift + width > 64:
                words[word + 1] = digit >> 64 - shift
        texts = np.ascontiguousarray(words.T).view(f"V{8 * len(words)}").ravel().tolist()
        whole = (mpz.from_bytes(text, "little") for text in texts)
        numbers[at : at + len(texts)] = np.fromiter(whole, np.object_)
    return numbers


def lifted(
    matrix: SparseMatrix, exact: Layers, guess: Guess, bits: int, budget: Budget, job: Job
) -> Iterator[tuple[Array, int, int]]:
    """Attempts at ratios within 2^-bits: whole numbers v, and r and s for the root r / 2^s.

    `matrix` is `exact` in doubles.
    Narrower limbs bear a smaller gap in the spectrum. The last attempt ignores a gap that doubles
    cannot see, and so succeeds if the digits that are asked for cannot see it either.
    """
    values, exponents = guess.normalised()
    root, top = math.frexp((guess.low + guess.high) / 2)
    chain = markov_chain(balanced(matrix, exponents), values)
    terms = (bits + 4 * exact.shift) // 20 + 16  # in a column, which must stay below 2^53
    widest = min(23, (55 - terms.bit_length()) // 2)
    for restart, widths in (0, (widest, *_NARROW_WIDTHS)), (_RESTART, _NARROW_WIDTHS[-1:]):
        solver = None
        for width in widths:
            count = max(3, -(-(bits + top + 5) // width))
            try:
                solver = solver or ChainSolver(
                    with_restarts(chain, restart) if restart else chain, count, budget
                )
                limbs = _matrix_limbs(exact, exponents, top, width, count)
                found = _lift(limbs, solver, (root, values), width, count, job)
            except OutOfReach:
                if solver:
                    continue
                break
            [near] = _integers(found.root[: count + 1, None].astype(np.int64), width)
            whole = _integers(found.vector, width)
            del found
            whole <<= exponents - exponents.min()
            yield whole, near, count * width - top
