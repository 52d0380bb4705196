"""N(n): from T/S, or one step at a time."""

from gjcluster.arithmetic import series
from gjcluster.arithmetic.polynomials import Polynomial, Quotient, power_sums
from gjcluster.arithmetic.roots import growth_ceiling
from gjcluster.base import estimates
from gjcluster.base.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.functions import planned_quotient
from gjcluster.planning.workspace import Workspace
from gjcluster.transfer.walks import count_walks, require_work


def require_lengths(lengths: range, modulus: int | None, job: Job) -> None:
    size = lengths.stop - lengths.start
    job.require("rows", size, "{} counts were asked for", "ask for a shorter range")
    if modulus is None:
        what = "an exact count at n = {} is needed"
        job.require("length", lengths.stop - 1, what, "ask for a shorter one")


def series_work(quotient: Quotient, lengths: range, letters: int, modulus: int | None) -> int:
    """The estimate for `series_counts`."""
    start, stop, denominator = lengths.start, lengths.stop, quotient.denominator
    degree, height = len(denominator) - 1, max(map(abs, denominator)).bit_length()
    if modulus is not None:
        return estimates.modular_series_work(start, stop, degree, modulus.bit_length())
    per_letter = min(letters, growth_ceiling(denominator)).bit_length()
    return estimates.series_work(start, stop, degree, height, per_letter)


def require_series_work(work: int, job: Job) -> None:
    what, instead = "these counts need about {} operations", "ask for fewer or shorter ones"
    job.require("work", work, what, instead, memory=estimates.series_memory(work))


def series_counts(
    quotient: Quotient, lengths: range, letters: int, modulus: int | None, job: Job
) -> list[int]:
    """Coefficients of T/S, unless they would not fit in memory."""
    require_series_work(series_work(quotient, lengths, letters, modulus), job)
    return series.coefficients(quotient, lengths.start, lengths.stop, modulus)


def free_counts(work: Workspace, lengths: range, modulus: int | None, job: Job) -> list[int]:
    require_lengths(lengths, modulus, job)
    plan = planner.count_plan(work, lengths.stop, modulus, job)
    if plan is None:
        return series_counts(planned_quotient(work, job), lengths, work.letters, modulus, job)
    require_work(plan.work, job)
    table, ends = work.counted_walks(plan.is_lumped, job)
    return count_walks(table, lengths, modulus, job, ends)


def root_power_sums(polynomial: Polynomial, powers: range) -> list[int]:
    """For each n, the sum of y^n over the roots y of a monic polynomial, by their recurrence."""
    sums = power_sums(polynomial[::-1])
    found = series_counts(sums, powers, growth_ceiling(sums.denominator), None, Job())
    if powers.start == 0:
        found[0] = len(polynomial) - 1
    return found
