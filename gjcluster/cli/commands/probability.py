"""The command probability."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from typing import Any

import gjcluster as gj
from gjcluster.base.advice import worded
from gjcluster.base.errors import InputError
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import assignments, whole_number
from gjcluster.cli.report import Report
from gjcluster.cli.wording import OnCommandLine

_LONGEST_FRACTION, _SHOWN_WORDS = 100, 16
# The odds and the moments come unasked, so they may take only this share of the limit on work.
_SHARE_OF_WORK = 20


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add = parser.add_argument
    add(
        "-n",
        type=int,
        metavar="N",
        help="the length of the text; without it, the moments are formulas",
    )
    add(
        "--occurrences",
        metavar="K",
        help="with -n: the chance of K occurrences, or of a range like 2.. or 1..3; default: 0",
    )
    add(
        "--weights",
        metavar="L=P,...",
        help="each letter's probability, as in H=p,T=1-p; default: uniform",
    )
    add(
        "--transitions",
        metavar="A:B=P,...",
        help="the chance of B after A; --weights is then for the first letter",
    )


def _shown(text: str) -> str:
    """A fraction comes with its decimal value, and gives way to it if it is long."""
    top, slash, bottom = text.partition("/")
    if not (slash and top.isdecimal() and bottom.isdecimal()):
        return text.replace("**", "^")
    rounding = Context(prec=12, Emin=MIN_EMIN, Emax=MAX_EMAX)  # a float may underflow
    value = rounding.divide(Decimal(top), Decimal(bottom))
    if len(text) <= _LONGEST_FRACTION:
        return f"{text}  (about {value})"
    return f"about {value}  ({len(top):,} digits over {len(bottom):,}; --format json has them)"


def _add(report: Report, label: str, field: str, value: object) -> None:
    text = str(value)
    report.add(label, _shown(text), **{field: text})


def _add_first(report: Report, constraint: gj.Constraint, source: dict[str, Any]) -> None:
    chances = {
        str(word): str(chance) for word, chance in constraint.first_occurrence(**source).items()
    }
    lines = [f"{word}: {_shown(chance)}" for word, chance in list(chances.items())[:_SHOWN_WORDS]]
    if len(chances) > _SHOWN_WORDS:
        lines.append(f"... {len(chances):,} in all; --format json has them")
    report.add("Comes first", "\n".join(lines) if len(chances) > 1 else "", first=chances)


def _add_moments(
    report: Report, constraint: gj.Constraint, n: int | None, source: dict[str, Any]
) -> None:
    moments = constraint.occurrence_moments("n" if n is None else n, **source)
    mean, variance = map(str, moments)
    fields: dict[str, object] = {"mean": mean, "variance": variance}
    text = f"mean {_shown(mean)}\nvariance {_shown(variance)}"
    if n is None:
        fields["holds_from"] = moments.holds_from
        text += f"\nin n >= {moments.holds_from} letters"
    report.add("Occurrences", text, occurrences=fields)


def _if_possible(report: Report, label: str, field: str, add: Callable[[], None]) -> None:
    try:
        add()
    except gj.GJClusterError as error:
        cause = worded(error.message.problem, OnCommandLine()).partition(";")[0]
        report.add(label, f"left out: {cause}", **{field: None})


def _chance(
    constraint: gj.Constraint, n: int, occurrences: str | None, source: dict[str, Any]
) -> tuple[str, object]:
    """Its label and its value."""
    if occurrences is None:
        return f"P(none in {n})", constraint.avoidance_probability(n, **source)
    first, dots, last = occurrences.partition("..")
    least = whole_number(first or "0" * bool(last), "--occurrences")
    most = whole_number(last, "--occurrences") if last else None if dots else least
    allowed = f"{least} or more" if most is None else f"{least} to {most}" if dots else least
    return f"P({allowed} in {n})", constraint.occurrence_probability(n, (least, most), **source)


def _run(options: Namespace) -> None:
    if options.occurrences is not None and options.n is None:
        raise InputError("--occurrences needs the length of the text; give -n")
    constraint, job = constraint_of(options)
    report, n = Report(options, constraint), options.n
    source: dict[str, Any] = {
        "probabilities": assignments(options.weights, "--weights"),
        "transitions": assignments(options.transitions, "--transitions"),
        "progress": job.progress,
    }
    chance = None if n is None else _chance(constraint, n, options.occurrences, source)
    wait = constraint.expected_wait(**source)
    _add(report, "Expected wait", "expected_wait", wait)
    _add(report, "Its variance", "wait_variance", constraint.wait_variance(**source))
    if str(wait) == "oo":
        endless = str(constraint.endless_probability(**source))
        report.add("Never ends", f"with probability {_shown(endless)}", endless=endless)
    if chance is not None:
        _add(report, chance[0], "probability", chance[1])
    brief = constraint.with_limits(replace(job.limits, work=job.limits.work // _SHARE_OF_WORK + 1))
    _if_possible(report, "Comes first", "first", lambda: _add_first(report, brief, source))
    _if_possible(
        report, "Occurrences", "occurrences", lambda: _add_moments(report, brief, n, source)
    )
    report.print()


COMMAND = Command(
    "probability",
    "the wait for a word, which comes first, the chance of none or k, and how many",
    (
        "THTH HTHH --alphabet HT",
        "HH --alphabet HT --weights H=p,T=1-p",
        "GAATTC -n 48502 --weights GC=1/5,AT=3/10",
        "GAATTC -n 10000 --occurrences 3..",
        "001 --transitions 0:1=3/4,1:0=3/4",
    ),
    _add_options,
    _run,
)
