"""T/S, by the method that was asked for or planned, and the root of S."""

from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.arithmetic.roots import IsolatedRoot, isolate
from gjcluster.automata.table import TOO_MANY_STATES
from gjcluster.base.errors import LimitError
from gjcluster.base.limits import Job
from gjcluster.clusters import bareiss
from gjcluster.planning import planner
from gjcluster.planning.workspace import WITHOUT_T_S, Workspace
from gjcluster.transfer import modular


def _by_modular(work: Workspace, job: Job) -> Quotient:
    table, ends = work.counted_walks(True, job)
    job.require("degree", len(table), "S may have degree {}", WITHOUT_T_S)
    return modular.solve(table, job, ends=ends)


def solve_by(work: Workspace, method: str, job: Job) -> Quotient:
    if method == "bareiss":
        return work.kept.by_bareiss.get(lambda: bareiss.solve(work.equations(job), job))
    return work.kept.by_modular.get(lambda: _by_modular(work, job))


def planned_quotient(work: Workspace, job: Job) -> Quotient:
    return solve_by(work, planner.exact_method(work, job), job)


def requested_quotient(work: Workspace, method: str, job: Job) -> Quotient:
    """For a caller who wants T/S itself, and so a quick refusal if it is far out of reach."""
    if method == "modular":
        try:
            work.require_modest_automaton(planner.MOST_MERGED * job.limits.degree, job)
        except LimitError as error:
            if error.limit == "states":  # name the caller's own limit that stands in the way
                what = "S would come from an automaton of {} states or more"
                job.require("states", error.estimate, what, TOO_MANY_STATES, at_most=error.needed)
                job.require("degree", error.estimate, what, WITHOUT_T_S, at_most=error.needed)
            raise
    return solve_by(work, method, job)


def quick_root(work: Workspace, job: Job) -> IsolatedRoot | None:
    """The growth rate of an infinite language, unless two roots of S nearly meet."""
    denominator = planned_quotient(work, job).denominator

    def attempt() -> IsolatedRoot | None:
        try:
            return isolate(denominator, work.letters, job.capped("work", planner.QUICK_ISOLATION))
        except LimitError:
            return None

    return work.kept.quick_root.get(attempt)


def root(work: Workspace, job: Job) -> IsolatedRoot:
    """The same, with as much work as the limit allows."""
    denominator = planned_quotient(work, job).denominator
    return work.kept.root.get(
        lambda: quick_root(work, job) or isolate(denominator, work.letters, job)
    )
