"""T/S with symbols for the bounds on runs, and the values from which it is proved."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import symengine

from gjcluster.base import estimates
from gjcluster.base.errors import GJClusterError, InputError
from gjcluster.base.limits import Job
from gjcluster.clusters.elimination import Element
from gjcluster.clusters.equations import Expression, X
from gjcluster.clusters.symbolic import Ring, Solution
from gjcluster.planning.weighted import automaton_series
from gjcluster.transfer.run_automaton import Letters, Run, run_automaton
from gjcluster.transfer.run_bounds import Needs, RunLimit, joint_bounds

_MOST_LOWERINGS = 20  # each is a solution of its own
_FEW_TERMS = 40  # of a polynomial that may be easier to read in factors


class _Problem(NamedTuple):
    letters: Letters
    ring: Ring  # with a variable for each (weight x)^symbol
    job: Job

    def substituted(self, series: Solution, images: Mapping[Expression, Expression]) -> Solution:
        """No denominator becomes 0. Every edge weighs a multiple of x, so each is 1 at x = 0."""
        values = [self.ring.convert(images.get(symbol, symbol)) for symbol in series.variables]
        context = self.ring.one.context()
        return self.ring.quotient(*(part.compose(*values, ctx=context) for part in series[:2]))

    def solve(self, limits: Sequence[RunLimit]) -> tuple[Solution, Needs]:
        needs = Needs()
        bounds = joint_bounds(limits, len(self.letters.weights), self.letters.zero, needs)
        automaton, runs = run_automaton(self.letters, bounds, needs, self.job)
        works = (
            estimates.run_expansion_work(run.bound, len(self.ring.convert(run.weight)))
            for run in runs
            if isinstance(run.bound, int)
        )
        what = "the weight of a long run needs about {} operations"
        self.job.require("work", max(works, default=0), what, "use a symbol for its length")
        images = {run.symbol: _weight_of(run) for run in runs}
        return self.substituted(automaton_series(automaton, self.job), images), needs


def _weight_of(run: Run) -> Expression:
    if isinstance(run.bound, int):
        return (run.weight * X) ** (run.bound + run.extra)
    return Run(run.weight, run.bound).symbol * (run.weight * X) ** run.extra


def _floor(symbol: str, limits: Sequence[RunLimit], least: Mapping[str, int]) -> int:
    """Below this the terms are not defined, while the other symbols are at least `least`."""
    below = (limit.least for limit in limits if limit.most == symbol != limit.least)
    return max((least[bound] if isinstance(bound, str) else bound for bound in below), default=0)


def _ceiling(symbol: str, limits: Sequence[RunLimit]) -> int | None:
    above = (limit.most for limit in limits if limit.least == symbol)
    return min((bound for bound in above if isinstance(bound, int)), default=None)


def _holds_at(
    problem: _Problem,
    series: Solution,
    limits: Sequence[RunLimit],
    least: Mapping[str, int],
    symbol: str,
    value: int,
) -> bool:
    """Solve again with a number for one symbol, and compare the two rational functions."""
    fixed = [limit.at(symbol, value) for limit in limits]
    try:
        exact, needs = problem.solve(fixed)
    except GJClusterError:
        return False
    if any(needs[other] > max(least[other], _floor(other, fixed, least)) for other in needs):
        return False
    runs = (Run(weight, symbol) for weight in problem.letters.weights)
    images = {run.symbol: _weight_of(run._replace(bound=value)) for run in runs}
    return problem.substituted(series, images)[:2] == exact[:2]


def _lowered(
    problem: _Problem, series: Solution, limits: Sequence[RunLimit], least: dict[str, int]
) -> dict[str, int]:
    """The automaton's bounds are enough, but the states that set them may not affect the count."""
    for symbol in least:
        floor, ceiling = _floor(symbol, limits, least), _ceiling(symbol, limits)
        start = least[symbol] if ceiling is None else min(least[symbol], ceiling + 1)
        for value in range(start - 1, floor - 1, -1)[:_MOST_LOWERINGS]:
            if not _holds_at(problem, series, limits, least, symbol, value):
                break
            least[symbol] = value
        least[symbol] = max(least[symbol], floor)
        if ceiling is not None and least[symbol] > ceiling:
            raise InputError(
                f"beside the other terms, a formula would hold only from {symbol} = "
                f"{least[symbol]}, but {symbol} is at most {ceiling}; give {symbol} a value"
            )
    return least


def _readable(series: Solution, polynomial: Element) -> Expression:
    """In factors where that is no longer. The polynomial is 1 at the origin, and so is each."""
    factors = [(polynomial, 1)]
    if len(polynomial) <= _FEW_TERMS and polynomial.total_degree() <= _FEW_TERMS:
        found = polynomial.factor()[1]
        if sum(len(factor) for factor, _ in found) <= len(polynomial):
            factors = found
    origin = [0] * len(series.variables)
    return symengine.Mul(*(series.restore(f / f(*origin)) ** int(power) for f, power in factors))


def _symbols(bounds: Iterable[object]) -> list[str]:
    return sorted({bound for bound in bounds if isinstance(bound, str)})


def run_formula(
    letters: Letters, limits: Sequence[RunLimit], job: Job
) -> tuple[Expression, dict[str, int]]:
    """The series under `limits`, and for each of their symbols the value from which it is so."""
    gaps, longest = [limit.least for limit in limits], [limit.most for limit in limits]
    largest = max((bound for bound in gaps + longest if isinstance(bound, int)), default=0)
    job.require("degree", largest, "a run of {} letters may give S that degree", "use a symbol")
    symbols = _symbols(gaps) + _symbols(longest)  # in this order, since d is the floor of k
    powers = {
        Run(weight, name).symbol: weight ** symengine.Symbol(name) * X ** symengine.Symbol(name)
        for weight in set(letters.weights)
        for name in symbols
    }
    problem = _Problem(letters, Ring([*letters.weights, *letters.counts, *powers], job), job)
    series, needs = problem.solve(limits)
    least = _lowered(problem, series, limits, {name: needs.get(name, 0) for name in symbols})
    series = series._replace(variables=[powers.get(symbol, symbol) for symbol in series.variables])
    return _readable(series, series.top) / _readable(series, series.bottom), least
