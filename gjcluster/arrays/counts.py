"""Exact counts of free arrays, and their generating function for one width."""

import math
from collections.abc import Iterator

from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.arrays.machine import Machine
from gjcluster.arrays.strips import NARROWER, Strip
from gjcluster.automata.table import DEAD
from gjcluster.base import estimates
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import np
from gjcluster.base.limits import ASTRONOMICAL, Job
from gjcluster.planning.counts import series_counts
from gjcluster.planning.derived import AutomatonWorkspace
from gjcluster.planning.functions import solve_by
from gjcluster.transfer.walks import carry, limb_value

_TRIAL_STATES = 30_000  # of the strips from which the size of a wider one is foretold
_MARGIN = 30  # a forecast must be so many times past the limit to be refused untried


def foretold_states(machine: Machine, width: int, rows: int, job: Job) -> float:
    """From the growth of narrow strips."""
    sizes = [1.0, 1.0]
    for narrow in range(1, min(width, 40) + 1):
        try:
            strip = Strip(machine, narrow, job.capped("states", _TRIAL_STATES), rows)
        except LimitError:
            sizes.append(max(_TRIAL_STATES / narrow, sizes[-1] ** 2 / sizes[-2]))
            break
        sizes.append(max(strip.size / machine.letters / narrow, 1))
    is_exponential = len(sizes) < 40
    logarithm = is_exponential * (width + 2 - len(sizes)) * math.log(sizes[-1] / sizes[-2])
    return min(width * sizes[-1] * math.exp(min(logarithm, 600)), float(ASTRONOMICAL))


def require_room(states: float, width: int, job: Job) -> None:
    if states > _MARGIN * job.limits.states:
        job.require("states", states, f"a width of {width:,} needs about {{}} states", NARROWER)


def _by_limbs(strip: Strip, rows: int, job: Job) -> Iterator[int]:
    """A count is a row of machine words, whose carries are put off for some cells."""
    letter_bits = max(1, (strip.steps[0].shape[1] - 1).bit_length())
    between = max(1, 14 // letter_bits)
    width, matrices = 61 - between * letter_bits, strip.matrices(np.int64)[::-1]
    limbs = np.ones((len(strip.fronts), 1), np.int64)
    yield 1
    for row in job.track(range(rows), "counting", cost=lambda done: 3 + done):
        for cell, matrix in enumerate(matrices, row * strip.width + 1):
            limbs = matrix @ limbs
            if cell % between == 0:
                if limbs[:, -1].max(initial=0) >> width:
                    limbs = np.column_stack([limbs, np.zeros(len(limbs), np.int64)])
                carry(limbs, width)
        yield limb_value(limbs[0], width)


def _modulo(strip: Strip, rows: int, modulus: int, job: Job) -> Iterator[int]:
    counts, matrices = np.ones(len(strip.fronts), np.int64), strip.matrices(np.int64)[::-1]
    yield 1 % modulus
    for _ in job.track(range(rows), "counting"):
        for matrix in matrices:
            counts = matrix @ counts
            counts -= counts // modulus * modulus  # NumPy divides much faster than it takes %
        yield int(counts[0])


def series(strip: Strip, job: Job) -> Quotient:
    """x counts the rows."""
    table, rows = strip.by_rows(job)
    if not len(rows):
        return Quotient((1,), (1,))
    workspace = AutomatonWorkspace(table)
    merged = workspace.lumped(job)
    work = estimates.strip_series_work(len(merged), int((merged != DEAD).sum()))
    job.require("work", work, "T/S of this strip needs about {} operations", NARROWER)
    return solve_by(workspace, "modular", job)


def counts(
    machine: Machine, heights: range, width: int, modulus: int | None, job: Job
) -> list[int]:
    """For one width. Very many rows go by T/S."""
    last, letters = heights[-1], machine.letters
    if modulus is None:
        job.require("length", last * width, "an exact count of {} cells is needed")
    if not width or not last:
        return [1 % modulus if modulus else 1] * len(heights)
    strip = Strip(machine, width, job, min(last, job.limits.states))
    is_short = modulus is not None and modulus * letters < 2**63
    bits = 0 if is_short else last * width * (letters - 1).bit_length() // 2
    work = estimates.limb_walk_work(strip.size // width, last * width, bits)
    fronts = len(strip.fronts)
    if estimates.modular_work(fronts) + 100 * fronts**2 < work // 4:
        try:
            quotient = series(strip, job)
        except LimitError:
            pass
        else:
            most = letters**width
            whole = range(heights.start, last + 1)
            return series_counts(quotient, whole, most, modulus, job)[:: heights.step]
    job.require("work", work, "this count needs about {} operations", "ask for a smaller array")
    widest = max(map(len, strip.steps))
    job.require(
        "states", widest * (bits // 64 + 1), "the counts weigh as much as {} states", NARROWER
    )
    found = (
        _modulo(strip, last, modulus, job) if modulus and is_short else _by_limbs(strip, last, job)
    )
    return [
        count % modulus if modulus else count for row, count in enumerate(found) if row in heights
    ]
