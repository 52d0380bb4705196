"""Sparse fraction-free elimination (Bareiss), over any ring with an exact division."""

from collections import Counter
from collections.abc import Callable
from itertools import chain
from operator import mul
from typing import Any, NamedTuple

from gjcluster.base.advice import Option
from gjcluster.base.limits import Job
from gjcluster.clusters.equations import Expression, MergedEquations

Element = Any  # of the ring: an integer, or a polynomial in several variables
Row = dict[int, Element]
Operation = Callable[[Element, Element], Element]

_FEW_LINKS = 32


class Triangular(NamedTuple):
    steps: list[tuple[int, Element, Row]]  # in order: the unknown, its pivot, the rest of its row
    minor: Element  # the determinant without the last row and column
    determinant: Element


def _added(first: Row, second: Row) -> Row:
    return first | second | {j: first[j] + second[j] for j in first.keys() & second.keys()}


def equation_rows(
    equations: MergedEquations, convert: Callable[[Expression], Element], one: Element, job: Job
) -> list[Row]:
    """Each equation as a row, with a last column for minus its right side."""
    last = len(equations.sizes)
    job.require(
        "equations",
        last,
        "Bareiss elimination would have {} merged equations",
        ("for plain counting use ", Option("method", "modular")),
    )

    def linked(links: list[tuple[Expression, int]]) -> Row:
        """Each addition copies its sum, so the many overlaps of a long run are added by halves."""
        if len(links) > _FEW_LINKS:
            half = len(links) // 2
            return _added(linked(links[:half]), linked(links[half:]))
        row: Row = {}
        for term, overlap in links:
            value = convert(term)
            for column, times in equations.enders[overlap].items():
                row[column] = row.get(column, 0) - times * value
        return row

    return [
        _added({index: one, last: -convert(equations.right_side[index])}, linked(links))
        for index, links in enumerate(equations.links)
    ]


def bordered_matrix(
    equations: MergedEquations, convert: Callable[[Expression], Element], one: Element, job: Job
) -> list[Row]:
    """Border the system with a last unknown f, so that M (f g, f) = (0, ..., 0, 1).

    By Cramer's rule f is the leading minor over the determinant. At x = 0 the matrix is
    triangular with ones on its diagonal, so no principal minor is zero.
    """
    border = {column: -size * one for column, size in enumerate(equations.sizes)}
    border[len(equations.sizes)] = convert(equations.free)
    return [*equation_rows(equations, convert, one, job), border]


def eliminate(
    matrix: list[Row], one: Element, divide: Operation, job: Job, times: Operation = mul
) -> Triangular:
    """Eliminate all unknowns but the last, on diagonal pivots chosen for the least fill.

    A row with nothing in the pivot's column would only be rescaled. That is put off: each row
    remembers the pivot of its last update, which is the divisor for its next.
    """
    last = len(matrix) - 1
    rows = dict(enumerate(matrix))
    divisors = [one] * len(matrix)
    previous, steps = one, []

    def rescaled(index: int) -> Row:
        """Take a row out, and do the rescaling that was put off."""
        row, divisor = rows.pop(index), divisors[index]
        if divisor is previous:
            return row
        return {j: divide(times(value, previous), divisor) for j, value in row.items()}

    for _ in job.track(range(last), "eliminating"):
        heights = Counter(chain.from_iterable(rows.values()))
        _, unknown = min(
            ((len(row) - 1) * (heights[index] - 1), index)
            for index, row in rows.items()
            if index != last
        )
        top = rescaled(unknown)
        pivot = top.pop(unknown)
        for index, row in rows.items():
            if unknown not in row:
                continue
            factor, divisor = -row.pop(unknown), divisors[index]
            updated = {j: times(value, pivot) for j, value in row.items()}
            for j, value in top.items():
                updated[j] = updated.get(j, 0) + times(factor, value)
            rows[index] = {j: divide(value, divisor) for j, value in updated.items() if value}
            divisors[index] = pivot
        steps.append((unknown, pivot, top))
        previous = pivot
    return Triangular(steps, previous, rescaled(last)[last])


def back_substitute(
    triangular: Triangular, divide: Operation, times: Operation = mul
) -> list[Element]:
    """Return the y with M y = (0, ..., 0, determinant). Its last entry is the minor."""
    solution = {len(triangular.steps): triangular.minor}
    for unknown, pivot, row in reversed(triangular.steps):
        solution[unknown] = divide(
            -sum((times(value, solution[j]) for j, value in row.items()), 0 * pivot), pivot
        )
    return [solution[unknown] for unknown in sorted(solution)]
