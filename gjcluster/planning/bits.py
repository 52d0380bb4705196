"""floor(log2 N(n)), without the exact count unless that is next to a power of 2."""

from collections.abc import Iterable
from itertools import islice

from gjcluster.arithmetic.series import coefficient_bits
from gjcluster.base import estimates
from gjcluster.base.arguments import Amount, rounded_inward
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.counts import free_counts, series_work
from gjcluster.planning.functions import planned_quotient
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer.magnitudes import Magnitude, Underflow, scored_magnitude, walk_magnitudes
from gjcluster.transfer.walks import require_work

Bits = int | None  # None where there is no word


def bits_of(count: int) -> Bits:
    return count.bit_length() - 1 if count else None


def _settled(magnitudes: Iterable[Magnitude]) -> list[Bits] | None:
    try:
        bounds = [magnitude.bit_bounds() for magnitude in magnitudes]
    except Underflow:
        return None
    if any(pair and pair[0] != pair[1] for pair in bounds):
        return None
    return [pair and pair[0] for pair in bounds]


def _bits_by_balls(work: Workspace, n: int, job: Job) -> list[Bits] | None:
    """The precision doubles for as long as that is far less work than the exact count."""
    quotient = planned_quotient(work, job)
    degree = max(map(len, quotient))
    exact_work = series_work(quotient, range(n, n + 1), work.letters, None)
    budget = min(exact_work // 4, job.limits.work)
    precision = 64 + n.bit_length()
    while estimates.ball_series_work(n, degree, precision) <= budget:
        if (bits := coefficient_bits(quotient, n, precision)) is not None:
            return [bits]
        precision, budget = 2 * precision, min(budget, job.limits.work // 50)
    return None


def free_bits(work: Workspace, n: int, job: Job) -> Bits:
    lengths, plan = range(n, n + 1), planner.bits_plan(work, n + 1, job)
    if plan is None:
        found = _bits_by_balls(work, n, job)
    else:
        require_work(plan.work, job)
        magnitudes = walk_magnitudes(work.counted_walks(plan.is_lumped, job), n + 1, job)
        found = _settled(islice(magnitudes, n, None))
    return found[0] if found else bits_of(*free_counts(work, lengths, None, job))


def bits_with_letters(
    work: Workspace, lengths: range, chosen: str, least: Amount, most: Amount, job: Job
) -> list[Bits] | None:
    """The same for the words in which the chosen letters number `least` to `most`."""
    scores = np.array([int(chr(letter) in chosen) for letter in range(work.letters)])
    words = work.acceptor(job).merged(scores, job)[0]
    table = words.table
    totals = min(rounded_inward(least, most, lengths[-1])[1], lengths[-1]) // 2 + 1
    require_work(len(lengths) * estimates.scored_walk_work(table.size, lengths.stop, totals), job)
    job.require(
        "states", len(table) * totals // 2, "the totals of those letters count as {} states"
    )
    return _settled(
        scored_magnitude(words, scores, n, *rounded_inward(least, most, n), job) for n in lengths
    )
