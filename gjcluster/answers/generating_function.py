"""T/S by the method that was named, or by the planner's."""

from gjcluster.arithmetic.polynomials import Quotient
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.planning import functions, planner, spectral
from gjcluster.planning.selected import selected
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.wanted import Wanted

METHODS = ("auto", "bareiss", "modular", "spectral")


def check_method(method: str) -> str:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"unknown method {quoted(method)}; choose from {', '.join(METHODS)}")
    return str(method)


def solve(
    work: Workspace, method: str, job: Job, wanted: Wanted | None = None
) -> tuple[Quotient, str]:
    """Also return the method that ran."""
    if wanted and method not in ("auto", "modular"):
        raise InputError(
            f"the method {method} knows nothing of a word's ends, or of patterns for whole words",
            ("leave ", Option("method"), " out"),
        )
    work = selected(work, wanted)
    if method == "spectral":
        return spectral.quotient(work, job), method
    if method == "auto":
        method = planner.exact_method(work, job)
    return functions.requested_quotient(work, method, job), method
