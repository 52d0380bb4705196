"""The command solve."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial

import gjcluster as gj
from gjcluster.arithmetic.decimals import integer_texts
from gjcluster.arithmetic.notation import recurrence_text
from gjcluster.base.limits import roughly
from gjcluster.cli.command import Command
from gjcluster.cli.commands.capacity import add_capacity, precision_of
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import (
    add_method,
    add_precision,
)
from gjcluster.cli.report import (
    Report,
    abridged,
    text_of,
)

_FIRST_COUNTS = 17
_SHOWN_WORDS = 16
# Past these, listing would be most of the work of `solve`.
_MOST_LISTED, _MOST_LISTED_STATES = 500_000, 5_000_000


def _add_words(report: Report, constraint: gj.Constraint) -> None:
    limits = constraint.limits
    modest = replace(
        limits,
        words=min(limits.words, _MOST_LISTED),
        states=min(limits.states, _MOST_LISTED_STATES),
    )
    try:
        words = constraint.with_limits(modest).words
    except gj.InputError:
        report.add("Forbidden", "an infinite set", words=None)
        return
    except gj.LimitError as error:
        report.add("Forbidden", f"not listed: {roughly(error.estimate)} {error.limit}", words=None)
        return
    shown = [
        str(w) if len(w) <= 40 else f"{w[:30]}...({len(w)} letters)" for w in words[:_SHOWN_WORDS]
    ]
    more = f", ... {len(words):,} in all" if len(words) > _SHOWN_WORDS else ""
    report.add("Reduced set", "{" + ", ".join(shown) + more + "}", words=words)


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add_precision(parser)
    add_method(parser)
    parser.set_defaults(costs=None)


def _add_function(report: Report, function: gj.GeneratingFunction) -> None:
    report.add_function(function, brief=True)
    recurrence = function.recurrence
    formula = abridged(
        partial(recurrence_text, recurrence.coefficients),
        "N(n) = -(the sum of S_i N(n-i) over i >= 1)",
    )
    report.add(
        "Recurrence",
        f"{formula} for n >= {recurrence.holds_from}\n"
        "(before that, add the coefficient of x^n in T; N(n) = 0 for n < 0)",
        recurrence_from=recurrence.holds_from,
    )


def _run(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    report, precision = Report(options, constraint), precision_of(options, constraint, job)
    function = refusal = None
    try:
        function = constraint.generating_function(options.method, progress=job.progress)
    except gj.LimitError as error:
        if options.method != "auto":
            raise
        refusal = text_of(error, options)
        constraint.capacity(**precision)  # if this is refused too, there is nothing to show
    with job.waiting("listing the words"):
        _add_words(report, constraint)
    if function:
        _add_function(report, function)
    else:
        report.add("Left out", f"T/S and the recurrence: {refusal}", left_out=refusal)
        report.add(numerator=None, denominator=None, recurrence_from=None)
    counts = integer_texts(constraint.counts(_FIRST_COUNTS, progress=job.progress))
    report.add(f"N(0..{_FIRST_COUNTS - 1})", ", ".join(counts), counts=dict(enumerate(counts)))
    method = add_capacity(report, constraint, precision)
    method = function.method if function else method
    report.add("Method", method, method=method)
    report.print(wrap=precision["digits"] <= 20)


COMMAND = Command(
    "solve",
    "one screen: the reduced set, T/S, recurrence, counts and capacity",
    ("rll:1,3 lb:6,1 pa:6", "GAATTC run:3 --both-strands"),
    _add_options,
    _run,
)
