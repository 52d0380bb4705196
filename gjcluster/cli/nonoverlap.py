"""The commands nonoverlap check, bound and construct."""

from argparse import Namespace
from typing import Any

from gjcluster.api.intervals import to_digits
from gjcluster.api.nonoverlap import (
    CodeBound,
    check_non_overlapping,
    construct_non_overlapping,
    non_overlapping_bound,
)
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.cli.options import alphabet_of, constraint_of, job_of
from gjcluster.cli.report import Report, interval_fields, interval_text


def _add_bound(report: Report, limit: CodeBound) -> None:
    exact, floor = str(limit.bound), integer_text(limit.floor)
    attained = "attained, as n divides q" if limit.known_attained else "not known to be attained"
    text = f"{exact} for q = {limit.q} and words of 2 to {limit.n} letters; {attained}"
    report.add("Bound", text, bound=exact, known_attained=limit.known_attained)
    report.add("Floor", floor, floor=floor)


def check(options: Namespace) -> int:
    code, _ = constraint_of(options)
    verdict = check_non_overlapping(code, digits=to_digits(options.digits, options.epsilon))
    report = Report(options, code)
    fields: dict[str, Any] = {"non_overlapping": bool(verdict), "size": str(verdict.size)}
    report.add("Verdict", "non-overlapping" if verdict else "not non-overlapping", **fields)
    if verdict.conflict:
        kind, first, second, shared = verdict.conflict
        text = (
            f"{shared} ends {first} and starts {second}"
            if kind == "overlap"
            else f"{second} lies inside {first}"
        )
        report.add(kind.title(), text, conflict=verdict.conflict._asdict())
    if verdict.generating_function and verdict.radius:
        report.add_function(verdict.generating_function)
        report.add("Radius", interval_text(verdict.radius), radius=interval_fields(verdict.radius))
        report.add("Size", str(verdict.size))
        if verdict.bound:
            _add_bound(report, verdict.bound)
        else:
            report.add(
                "Bound", "does not apply: it needs words of at least two letters", bound=None
            )
    report.print()
    return int(not verdict)


def bound(options: Namespace) -> None:
    report = Report(options)
    _add_bound(report, non_overlapping_bound(options.q, options.n, limits=job_of(options).limits))
    report.print()


def construct(options: Namespace) -> None:
    job, alphabet, report = job_of(options), alphabet_of(options), Report(options)
    letters = list(alphabet.letters) if alphabet else []
    code = construct_non_overlapping(letters, options.n, limits=job.limits, progress=job.progress)
    joined = f"{code.first}{code.second}"
    report.add("Alphabet", f"{joined} (q = {len(letters)})", alphabet=joined)
    text = f"k = {code.k}, I = {code.first}, J = {code.second}"
    report.add("Family", text, k=code.k, first=code.first, second=code.second)
    report.add("Size", integer_text(code.size), size=integer_text(code.size))
    _add_bound(report, non_overlapping_bound(len(letters), options.n, limits=job.limits))
    if report.is_json if options.list is None else options.list:
        words = code.words()
        report.add("Words", "\n".join(map(str, words)), words=words)
    report.print()
