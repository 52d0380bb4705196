"""Cyclic words, whose endless repetition is free: their counts, necklaces and zeta function."""

import math
from collections.abc import Callable

import numpy as np
from flint import fmpz, fmpz_poly

from gjcluster.arithmetic.polynomials import Quotient, characteristic_series, from_flint, power_sums
from gjcluster.automata.components import Components, strong_components
from gjcluster.automata.merging import minimise
from gjcluster.automata.table import TOO_MANY_STATES, adjacency
from gjcluster.base import estimates
from gjcluster.base.errors import InputError, LimitError
from gjcluster.base.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.counts import require_series_work, series_counts, series_work
from gjcluster.planning.short_words import by_automaton_or_tests
from gjcluster.planning.workspace import Workspace
from gjcluster.sequences import enumeration
from gjcluster.transfer.cycles import cyclic_series, repetition_automaton, zeta_of_series
from gjcluster.transfer.walks import count_closed_walks, count_walks, counting_work, require_work

_FEW_LENGTHS = 1000
_FACTORED_DIGITS = 20  # such a length factors at once, and has few enough divisors

# A length's count is a sum of cyclic counts. This gives the weight of each length in that sum.
Weighing = Callable[[int], dict[int, int]]


def _require_no_start(work: Workspace) -> None:
    for rule in work.rules:
        if rule.depends_on_place:
            raise InputError(f"cyclic words have no start, so they have no meaning for {rule}")


def _local_components(work: Workspace, job: Job) -> Components | None:
    """A graph whose closed walks are the cyclic words. None for an infinite forbidden set.

    For a finite set, the state after a long text depends only on its end. A list's automaton is so
    already, and any other once it is minimal.
    """
    if not work.has_direct_list(job) and work.derived_list(job) is None:
        return None
    is_listed = work.has_direct_list(job) and not any(rule.lists_loosely for rule in work.rules)
    if is_listed and len(work.rules) == 1 and work.rules[0].is_built_minimal:
        return strong_components(work.automaton(job))
    return strong_components(minimise(work.automaton(job), job) if is_listed else work.minimal(job))


def _determinant(components: Components) -> Quotient:
    """1 / det(I - xA), which is the zeta function of a graph's closed walks."""
    parts = map(components.part, range(len(components.starts) - 1))
    factors = (characteristic_series(adjacency(t, np.int64).toarray().tolist()) for t in parts)
    return Quotient((1,), from_flint(math.prod(factors, start=fmpz_poly([1]))))


def zeta_function(work: Workspace, job: Job) -> tuple[Quotient, str]:
    """Also return the method that ran."""
    _require_no_start(work)
    if (components := _local_components(work, job)) is None:
        series = cyclic_series(*repetition_automaton(work.minimal(job), job), job)
        return zeta_of_series(series, job), "modular"
    size = int(np.diff(components.starts).max(initial=0))
    what = "the zeta function needs the determinant of a graph of {} vertices"
    job.require("vertices", size, what, TOO_MANY_STATES)
    return _determinant(components), "determinant"


def _coefficients(
    series: Quotient, lengths: set[int], letters: int, modulus: int | None, job: Job
) -> dict[int, int]:
    span = range(min(lengths), max(lengths) + 1)
    if span.stop - span.start <= 4 * len(lengths):
        return dict(zip(span, series_counts(series, span, letters, modulus, job), strict=True))
    singles = {n: (series, range(n, n + 1), letters, modulus) for n in lengths}
    require_series_work(sum(series_work(*single) for single in singles.values()), job)
    return {n: series_counts(*single, job)[0] for n, single in singles.items()}


def _by_automaton(
    work: Workspace, lengths: set[int], modulus: int | None, job: Job
) -> dict[int, int]:
    start, stop = min(lengths), max(lengths) + 1
    if (components := _local_components(work, job)) is None:
        maps, ends = repetition_automaton(work.minimal(job), job)
        walking = counting_work(maps, stop, modulus)
        if walking <= 2 * estimates.modular_work(len(maps)):
            require_work(walking, job)
            return dict(enumerate(count_walks(maps, range(start, stop), modulus, job, ends), start))
        series = cyclic_series(maps, ends, job)
    elif planner.cyclic_method(len(components.table), stop, job) == "walks":
        return dict(enumerate(count_closed_walks(components.table, stop, job))) | {0: 1}
    else:  # the determinant's roots are the reciprocal eigenvalues
        series = power_sums(_determinant(components).denominator)
    return _coefficients(series, lengths, work.letters, modulus, job) | {0: 1}


def _cyclic_counts(
    work: Workspace, lengths: set[int], modulus: int | None, job: Job
) -> dict[int, int]:
    """No rule is left out, as a forbidden word may go round a short one several times."""
    _require_no_start(work)
    return by_automaton_or_tests(
        lambda: _by_automaton(work, lengths, modulus, job),
        lambda brief: enumeration.cyclic_counts(work.tests(job), work.letters, lengths, brief),
        planner.enumeration_pays(work, max(lengths), job, is_cyclic=True),
        job,
    )


def _burnside(n: int) -> dict[int, int]:
    """For each d, how many rotations of n letters fix just the words that have the period d."""
    weights = {n: 1}
    for prime, power in ((int(p), k) for p, k in fmpz(n).factor()):
        totients = [1, *((prime - 1) * prime**k for k in range(power))]
        weights = {d // prime**k: w * t for d, w in weights.items() for k, t in enumerate(totients)}
    return weights


def _moebius(n: int) -> dict[int, int]:
    """Inclusion and exclusion of the words that have the period n/p, for the primes p."""
    weights = {n: 1}
    for prime, _ in fmpz(n).factor():
        weights |= {d // int(prime): -sign for d, sign in weights.items()}
    return weights


def _over_divisors(
    work: Workspace, lengths: range, weigh: Weighing, modulus: int | None, job: Job
) -> list[int]:
    """The sum is empty for n = 0."""
    if lengths[-1] > 10**_FACTORED_DIGITS:
        raise LimitError(
            f"this count factors the length, which may be 10^{_FACTORED_DIGITS} at most"
        )
    # A long range is counted first, so that a refusal need not wait for all the divisors.
    counts = _cyclic_counts(work, set(lengths), modulus, job) if len(lengths) > _FEW_LENGTHS else {}
    weights = [weigh(n) if n else {} for n in lengths]
    if missing := {1}.union(*weights) - counts.keys():
        counts |= _cyclic_counts(work, missing, modulus, job)
    return [sum(weight * counts[d] for d, weight in each.items()) for each in weights]


def cyclic(
    work: Workspace, lengths: range, modulus: int | None, is_primitive: bool, job: Job
) -> list[int]:
    """A primitive word is not empty, and repeats no shorter word."""
    if is_primitive:
        return _over_divisors(work, lengths, _moebius, modulus, job)
    counts = _cyclic_counts(work, set(lengths), modulus, job)
    return [counts[n] for n in lengths]


def necklaces(work: Workspace, lengths: range, is_primitive: bool, job: Job) -> list[int]:
    """Rotation classes. A primitive one has n words, and Burnside's lemma counts them all."""
    sums = _over_divisors(work, lengths, _moebius if is_primitive else _burnside, None, job)
    return [
        total // n if n else int(not is_primitive) for n, total in zip(lengths, sums, strict=True)
    ]
