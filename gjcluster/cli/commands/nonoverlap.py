"""The command nonoverlap."""

from __future__ import annotations

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from typing import TYPE_CHECKING

import gjcluster as gj
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.cli.command import Command, CommandGroup
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import (
    add_alphabet,
    add_precision,
    alphabet_of,
    digits_of,
    job_of,
)
from gjcluster.cli.report import (
    Report,
    interval_fields,
    interval_text,
)

if TYPE_CHECKING:
    from gjcluster.results.non_overlapping import CodeBound


def _add_bound(report: Report, limit: CodeBound) -> None:
    exact, floor = str(limit.bound), integer_text(limit.floor)
    attained = "attained, as n divides q" if limit.known_attained else "not known to be attained"
    text = f"{exact} for q = {limit.q} and words of 2 to {limit.n} letters; {attained}"
    report.add("Bound", text, bound=exact, known_attained=limit.known_attained)
    report.add("Floor", floor, floor=floor)


def _check_options(parser: ArgumentParser) -> None:
    add_terms(parser, needs="listed")
    add_precision(parser, base=False)


def _check(options: Namespace) -> int:
    code, _ = constraint_of(options)
    verdict = gj.check_non_overlapping(code, digits=digits_of(options))
    report = Report(options, code)
    fields: dict[str, object] = {"non_overlapping": bool(verdict), "size": str(verdict.size)}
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
    return 0 if verdict else 1


def _add_length(parser: ArgumentParser) -> None:
    parser.add_argument("-n", type=int, required=True, help="the length of the longest word")


def _bound_options(parser: ArgumentParser) -> None:
    parser.add_argument("-q", type=int, required=True, help="the number of letters")
    _add_length(parser)


def _bound(options: Namespace) -> None:
    report = Report(options)
    _add_bound(
        report, gj.non_overlapping_bound(options.q, options.n, limits=job_of(options).limits)
    )
    report.print()


def _construct_options(parser: ArgumentParser) -> None:
    add_alphabet(parser, required=True)
    _add_length(parser)
    parser.add_argument(
        "--list", action=BooleanOptionalAction, help="list the words; default: only in JSON"
    )


def _construct(options: Namespace) -> None:
    job, alphabet, report = job_of(options), alphabet_of(options), Report(options)
    letters = list(alphabet.letters) if alphabet else []
    code = gj.construct_non_overlapping(
        letters, options.n, limits=job.limits, progress=job.progress
    )
    joined = f"{code.first}{code.second}"
    report.add("Alphabet", f"{joined} (q = {len(letters)})", alphabet=joined)
    text = f"k = {code.k}, I = {code.first}, J = {code.second}"
    report.add("Family", text, k=code.k, first=code.first, second=code.second)
    report.add("Size", integer_text(code.size), size=integer_text(code.size))
    _add_bound(report, gj.non_overlapping_bound(len(letters), options.n, limits=job.limits))
    if report.is_json if options.list is None else options.list:
        words = code.words()
        report.add("Words", "\n".join(map(str, words)), words=words)
    report.print()


COMMAND = CommandGroup(
    "nonoverlap",
    "variable-length non-overlapping codes",
    (
        Command("check", "is this code non-overlapping?", ("00101 00111",), _check_options, _check),
        Command("bound", "the bound on a code's size", ("-q 2 -n 4",), _bound_options, _bound),
        Command(
            "construct",
            "the best code of the classical family",
            ("-q 2 -n 9 --list",),
            _construct_options,
            _construct,
        ),
    ),
)
