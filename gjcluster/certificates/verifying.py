"""Running the stand-alone checker from the package."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from gjcluster.arguments import checked_flag, checked_integer
from gjcluster.certificates.checker.budget import EFFORT, Budget, TooLarge, most_bytes
from gjcluster.certificates.checker.claims import Claim, Rejected, Series, Vector
from gjcluster.certificates.checker.main import check
from gjcluster.certificates.checker.sentence import sentence
from gjcluster.errors import CertificateError, LimitError
from gjcluster.files import PathLike, read_bytes
from gjcluster.limits import Job


class Proved(NamedTuple):
    claim: Claim
    witness: Series | Vector

    def sentence(self, is_abridged: bool) -> str:
        return sentence(self.claim, self.witness, is_abridged)


@contextmanager
def _announcer(job: Job) -> Iterator[Callable[[str, int], None]]:
    with ExitStack() as shown:

        def announce(phase: str, seconds: int) -> None:
            shown.close()
            shown.enter_context(job.waiting(f"checking: {phase}", seconds))

        yield announce


def checked(data: bytes, effort: int, job: Job) -> Proved:
    try:
        with _announcer(job) as announce:
            return Proved(*check(data, Budget(effort, announce)))
    except Rejected as error:
        raise CertificateError(str(error)) from None
    except TooLarge as error:
        raise LimitError(str(error)) from None


class _Estimated(Exception):
    """Stops a check once its whole cost is known."""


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
        raise LimitError(
            f"just building its automaton would take the checker more "
            f"than {most:,} s or too much memory; ask for the capacity alone, or raise "
            "--limit work=N",
            "work",
        ) from None
    raise AssertionError("the checker did not reach its arithmetic")


def verify(
    certificate: PathLike | bytes | Mapping[str, object],
    *,
    effort: int = EFFORT,
    progress: bool = False,
) -> str:
    """Return the statement that a certificate proves, or raise `CertificateError`.

    `certificate` is a file's path, the JSON text, or its parsed form. One whose check is
    estimated at more than `effort` seconds raises `LimitError`.
    """
    effort, job = (
        checked_integer(effort, "effort", 1),
        Job(progress=checked_flag(progress, "progress")),
    )
    if isinstance(certificate, Mapping):
        try:
            certificate = json.dumps(dict(certificate))
        except (TypeError, ValueError, RecursionError) as error:
            raise CertificateError(f"step 'format' failed: not JSON data ({error})") from None
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        certificate = certificate.encode(errors="surrogatepass")
    if not isinstance(certificate, bytes):
        certificate = read_bytes(certificate, most_bytes(effort))
    return checked(certificate, effort, job).sentence(is_abridged=False)
