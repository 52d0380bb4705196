"""The command gf."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import gjcluster as gj
from gjcluster.arithmetic.exports import loadable
from gjcluster.arithmetic.notation import NOTATIONS
from gjcluster.base.errors import InputError
from gjcluster.base.limits import Job
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import (
    add_method,
    assignments,
)
from gjcluster.cli.report import (
    Report,
)


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add_method(parser)
    add = parser.add_argument
    add("--weights", metavar="L=W,...", help="a symbol or fraction for each letter")
    add("--marker", metavar="T", help="allow and mark occurrences: t, or 11=s,000=t")
    add("--symbolic-size", metavar="Q", help="a symbol for the alphabet's size")


def _weighted(options: Namespace, constraint: gj.Constraint, job: Job) -> None:
    if options.method not in ("auto", "bareiss"):
        raise InputError(
            f"--method {options.method} does not take weights or markers; leave it out"
        )
    marker = options.marker
    expression = constraint.weighted_generating_function(
        assignments(options.weights, "--weights"),
        marker=assignments(marker, "--marker") if marker and "=" in marker else marker,
        alphabet_size=options.symbolic_size,
        progress=job.progress,
    )
    top, bottom = expression.as_numer_denom() if expression.is_Pow else (expression, 1)
    text = str(top) if bottom == 1 else f"{top}/({bottom})"  # SymEngine would write (...)**(-1)
    if options.format == "latex":
        import symengine

        print(loadable(symengine.latex(expression), "latex"))
    elif options.format not in (None, "text", "json"):
        text = text if options.format == "sympy" else text.replace("**", "^")
        print(loadable(text, options.format, map(str, expression.free_symbols)))
    else:
        report = Report(options, constraint)
        report.add("T/S", text.replace("**", "^"), expression=text)
        report.print()


def _run(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    if (options.weights, options.marker, options.symbolic_size) != (None, None, None):
        _weighted(options, constraint, job)
        return
    function = constraint.generating_function(options.method, progress=job.progress)
    if options.format not in (None, "text", "json"):
        print(function.export(options.format))
        return
    report = Report(options, constraint)
    report.add_function(function)
    report.add("Method", function.method, method=function.method)
    report.print()


COMMAND = Command(
    "gf",
    "the generating function T/S",
    (
        "pa:6",
        "rll:1,3 --format pari",
        "HTH --alphabet HT --weights H=a,T=b",
        "010 --marker t",
        "CAT --symbolic-size q",
    ),
    _add_options,
    _run,
    formats=tuple(name for name in NOTATIONS if name != "text"),
)
