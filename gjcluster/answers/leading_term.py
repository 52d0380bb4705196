"""N(n) to first order."""

import math
from typing import NamedTuple

from gjcluster.arithmetic.asymptotics import constant_bounds, leading_constants, multiplicity_of
from gjcluster.arithmetic.rates import Question
from gjcluster.arithmetic.ratios import Bounds
from gjcluster.automata.components import periods
from gjcluster.base.limits import Job
from gjcluster.planning import functions
from gjcluster.planning.capacity import capacity
from gjcluster.planning.planner import exact_method
from gjcluster.planning.workspace import Workspace


class Leading(NamedTuple):
    constants: list[Bounds]  # for each residue class
    power: int
    growth: Bounds


def leading_term(work: Workspace, digits: int, job: Job) -> Leading | None:
    quotient = functions.requested_quotient(work, exact_method(work, job), job)
    growth = capacity(work, Question(work.letters, "e", digits), job).rates.growth
    if len(quotient.denominator) == 1:
        return None
    root, components = functions.root(work, job), work.components(job)
    # By Perron-Frobenius, the dominant roots come from components, turned by their periods.
    # A bare cycle grows at the rate 1, so it counts only when nothing grows faster.
    branching = (components.degree_ranges()[1] > 1).tolist()
    candidates = zip(periods(components), branching, strict=True)
    period = math.lcm(*(period for period, branches in candidates if branches or root.integer == 1))
    size = period * len(quotient.denominator)
    job.require("degree", size, "splitting N(n) into residue classes needs degree {}")
    multiplicity = multiplicity_of(root, quotient.denominator)
    constants = leading_constants(quotient, root, multiplicity, period)
    return Leading(
        [constant_bounds(c, root, digits, job) for c in constants], multiplicity - 1, growth
    )
