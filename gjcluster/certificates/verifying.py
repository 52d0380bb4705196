"""Running the stand-alone checker from the package."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from gjcluster.base.advice import Option
from gjcluster.base.errors import CertificateError, LimitError
from gjcluster.base.limits import Job
from gjcluster.certificates.checker.budget import EFFORT, MOST_MEMORY, Budget, NeedsEffort, TooLarge
from gjcluster.certificates.checker.check import check
from gjcluster.certificates.checker.claims import Rejected
from gjcluster.certificates.coq.files import refuse_proof


@contextmanager
def _announcer(job: Job) -> Iterator[Callable[[str, int], None]]:
    with ExitStack() as shown:

        def announce(phase: str, seconds: int) -> None:
            shown.close()
            shown.enter_context(job.waiting(f"checking: {phase}", seconds))

        yield announce


def checked(data: bytes, effort: int, is_abridged: bool, job: Job) -> str:
    """The sentence that is proved."""
    refuse_proof(data)
    try:
        with _announcer(job) as announce:
            return check(data, Budget(effort, announce), is_abridged)
    except Rejected as error:
        raise CertificateError(str(error)) from None
    except NeedsEffort as error:
        given = f", and was given {error.given}; nothing is proved"
        raise LimitError(("this check needs ", Option("effort", error.needed), given)) from None
    except TooLarge as error:
        raise LimitError(str(error)) from None


class _Estimated(Exception):
    """Stops a check once its whole cost is known."""


def default_effort(data: bytes, job: Job) -> int | None:
    """The seconds that a check takes, or None if the default effort refuses it.

    The forecast has a reserve. Where only that is too much, the check itself has to tell.
    """

    def stop(phase: str, seconds: int) -> None:
        if phase == "arithmetic" and budget.forecast <= EFFORT:
            raise _Estimated

    budget = Budget(EFFORT, stop)
    try:
        with job.waiting("measuring the certificate's check"):
            check(data, budget)
    except _Estimated:
        return budget.forecast
    except TooLarge:
        return None
    return budget.needed()


def measured_effort(data: bytes, most: int, job: Job) -> int | None:
    """Run the whole check. None if it needs more than `most`."""
    try:
        with _announcer(job) as announce:
            check(data, budget := Budget(most, announce))
    except TooLarge:
        return None
    except Rejected as error:
        raise CertificateError(f"the checker rejects the new certificate: {error}") from None
    return max(budget.forecast, budget.needed())


def too_large_to_check(most: int, needed: int, job: Job) -> LimitError:
    """`needed` is no more than the effort that would do."""
    work = 4 * job.limits.work * max(1, needed // most)
    return LimitError(
        f"just building its automaton would take the checker more than {most:,} s or too "
        "much memory",
        "work",
        ways=(
            "ask for the capacity alone",
            job.way_up("work", work, needed * MOST_MEMORY // EFFORT),
        ),
    )


def needed_effort(data: bytes, most: int, job: Job) -> int:
    """Run the checker up to its arithmetic, whose cost it can tell in advance."""

    def stop(phase: str, seconds: int) -> None:
        if phase == "arithmetic":
            raise _Estimated

    budget = Budget(most, stop)
    try:
        with job.waiting("measuring the certificate's check"):
            check(data, budget)
    except _Estimated:
        return budget.forecast
    except TooLarge:
        raise too_large_to_check(most, most, job) from None
    raise AssertionError("the checker did not reach its arithmetic")
