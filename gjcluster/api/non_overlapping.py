"""Variable-length non-overlapping codes: the check, the bound and the classical construction."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from gjcluster.alphabets.alphabet import AlphabetLike, to_alphabet
from gjcluster.answers.non_overlapping import best_construction, examine, size_bound
from gjcluster.api.constraints import Constraint
from gjcluster.arithmetic.precision import to_digits
from gjcluster.base.arguments import checked_flag, checked_integer
from gjcluster.base.errors import InputError
from gjcluster.base.limits import Job, Limits, to_limits
from gjcluster.results.generating_function import GeneratingFunction
from gjcluster.results.intervals import Interval
from gjcluster.results.non_overlapping import ClassicalCode, CodeBound, CodeCheck, Conflict


def non_overlapping_bound(q: int, n: int, *, limits: Limits | None = None) -> CodeBound:
    """The paper's bound for q letters and words of 2 to n letters."""
    q, n = checked_integer(q, "q", 2), checked_integer(n, "n (the bound needs two letters)", 2)
    return CodeBound(q, n, size_bound(q, n, Job(to_limits(limits))))


def check_non_overlapping(
    code: Constraint | Iterable[Sequence[Hashable]],
    *,
    alphabet: AlphabetLike | None = None,
    digits: int | None = None,
) -> CodeCheck:
    """Whether no word lies in another, and no proper suffix of one starts any of them."""
    if not isinstance(code, Constraint):
        code = Constraint(code, alphabet)
    elif alphabet is not None:
        raise InputError("a Constraint has its own alphabet; leave alphabet= out")
    places, decode = to_digits(digits), code._forbidden.alphabet.decode
    size, conflict, denominator, radius, longest = examine(code._work, places, code._job())
    if conflict:
        return CodeCheck(size, Conflict(conflict[0], *map(decode, conflict[1:])))
    q, limits = len(code.alphabet), code.limits

    def narrower(more: int) -> Any:
        return check_non_overlapping(code, digits=more).radius

    return CodeCheck(
        size,
        None,
        GeneratingFunction((1,), denominator, "formula", limits),
        radius and Interval(radius, places, _narrower=narrower),
        non_overlapping_bound(q, longest, limits=limits) if longest else None,
    )


def construct_non_overlapping(
    alphabet: AlphabetLike, n: int, *, limits: Limits | None = None, progress: bool = False
) -> ClassicalCode:
    """The largest code of the classical family. `alphabet` may be its size q."""
    found, n = to_alphabet(alphabet), checked_integer(n, "n", 2)
    if found is None or len(found) < 2:
        raise InputError("the construction needs an alphabet of at least two letters")
    job = Job(to_limits(limits), checked_flag(progress, "progress"))
    size, split, k = best_construction(len(found), n, job)
    return ClassicalCode(n, k, found.letters[:split], found.letters[split:], size, job.limits)
