"""The cluster equations with letter weights, occurrence markers or a symbolic alphabet size."""

from collections.abc import Sequence
from functools import cache

import symengine

from gjcluster.base.limits import Job
from gjcluster.clusters.elimination import bordered_matrix
from gjcluster.clusters.equations import (
    Equations,
    Expression,
    X,
    assemble,
    merge_unknowns,
)
from gjcluster.clusters.symbolic import Ring, Solution


def weighted_equations(
    words: Sequence[str],
    weights: Sequence[Expression],
    markers: Sequence[Expression],
    total_weight: Expression,
) -> Equations:
    """Weigh a text by x^length, its letters' weights, and a marker for each occurrence.

    Write each marker t as 1 + (t - 1), and chain the marked occurrences that lie in no other
    marked one. An occurrence inside a word of the chain may be marked or not, and so weighs t.
    It is charged to the first word of the chain that reaches its end. A marker 0 forbids.
    """
    marker_of = dict(zip(words, markers, strict=True))
    lengths = sorted(set(map(len, words)))

    @cache
    def terms(index: int) -> list[Expression]:
        word = words[index]
        backward = [markers[index] - 1]
        for end in range(len(word), 0, -1):
            inner = [word[end - size : end] for size in lengths if size <= min(end, len(word) - 1)]
            factors = [marker_of[part] for part in inner if part in marker_of]
            backward.append(symengine.Mul(backward[-1], X, weights[ord(word[end - 1])], *factors))
        return backward[::-1]

    return assemble(words, lambda index, size: terms(index)[size], 1 - total_weight * X)


def solve(
    words: Sequence[str],
    weights: Sequence[Expression],
    markers: Sequence[Expression],
    total_weight: Expression,
    job: Job,
) -> Solution:
    """Run the same elimination as for plain counting, on polynomials in several variables."""
    job.require("degree", max(map(len, words), default=0), "a word has {} letters")
    equations = merge_unknowns(weighted_equations(words, weights, markers, total_weight))
    ring = Ring([*weights, *markers, total_weight], job)
    ring.require_rows(equations)
    matrix, scalings = ring.telescoped(bordered_matrix(equations, ring.convert, ring.one, job))
    triangular = ring.eliminate(matrix)
    return ring.quotient(triangular.minor, triangular.determinant, scalings)
