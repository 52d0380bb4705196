"""The mean of the number of occurrences, and of the number of their pairs, as series in x.

Two occurrences lie apart, or one starts inside the other and ends after it, or one lies within the
other. Each kind is summed directly, so no system of equations is solved.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from gjcluster.base.limits import Job
from gjcluster.chance.sources import Source
from gjcluster.clusters.elimination import Element
from gjcluster.clusters.equations import X
from gjcluster.clusters.symbolic import Ring, Solution

Matrix = list[list[Element]]


class OccurrenceSeries(NamedTuple):
    mean: Solution
    pairs: Solution  # of two different occurrences, in no order


def _product(first: Matrix, second: Matrix) -> Matrix:
    columns = list(zip(*second, strict=True))
    return [
        [sum(a * b for a, b in zip(row, column, strict=True)) for column in columns]
        for row in first
    ]


def _waits(source: Source, ring: Ring) -> tuple[Matrix, Matrix, Element]:
    """The chance of each letter at each distance from the start, and from each letter.

    They are x p (I - xP)^-1 and xP (I - xP)^-1, given as numerators and their one denominator.
    """
    x, size = ring.convert(X), len(source.first)
    first = [[x * ring.convert(value) for value in source.first]]
    if source.transitions is None:
        return first, first * size, ring.one - x
    step = [[x * ring.convert(value) for value in row] for row in source.transitions]
    # Faddeev and LeVerrier: the adjugate is the sum of the terms, and the determinant of the
    # traces.
    term = [[ring.one * int(i == j) for j in range(size)] for i in range(size)]
    adjugate, determinant = [[0 * ring.one] * size for _ in range(size)], ring.one
    for k in range(1, size + 1):
        adjugate = [
            [a + b for a, b in zip(*rows, strict=True)] for rows in zip(adjugate, term, strict=True)
        ]
        term = _product(step, term)
        trace = sum((term[i][i] for i in range(size)), 0 * ring.one) / k
        determinant -= trace
        for i in range(size):
            term[i][i] -= trace
    return _product(first, adjugate), _product(step, adjugate), determinant


def occurrence_series(words: Sequence[str], source: Source, job: Job) -> OccurrenceSeries:
    ring, size = Ring(source.values(), job), len(source.first)
    x, zero, listed = ring.convert(X), 0 * ring.one, set(words)
    lengths = sorted(set(map(len, words)))
    # A word is weighed without its first letter, whose chance depends on what came before.
    by_ends = [[zero] * size for _ in range(size)]
    wholes: list[Element] = []
    rests_after: defaultdict[str, Element] = defaultdict(lambda: zero)
    for word in job.track(words, "weighing the words"):
        weight = ring.one
        for kept, step in reversed(list(enumerate(source.steps(word), 1))):
            weight = weight * x * ring.convert(step)
            rests_after[word[:kept]] += weight
        wholes.append(weight)
        by_ends[ord(word[0])][ord(word[-1])] += weight
    touching = [zero] * size
    for word, weight in zip(job.track(words, "pairing the words"), wholes, strict=True):
        inside = (
            word[at : at + n] for n in lengths if n < len(word) for at in range(len(word) - n + 1)
        )
        rests = [rests_after[word[at:]] for at in range(1, len(word)) if word[at:] in rests_after]
        ring.require_overlaps(len(rests), weight)
        touching[ord(word[0])] += weight * (sum(rests) + sum(part in listed for part in inside))
    from_start, from_letter, denominator = _waits(source, ring)
    any_word = [[sum(row)] for row in by_ends]
    [[single]] = _product(from_start, any_word)
    [[apart]] = _product(_product(_product(from_start, by_ends), from_letter), any_word)
    [[close]] = _product(from_start, [[weight] for weight in touching])
    bottom = denominator * (1 - x)  # any letters may follow
    return OccurrenceSeries(
        ring.quotient(single, bottom),
        ring.quotient(apart + close * denominator, bottom * denominator),
    )
