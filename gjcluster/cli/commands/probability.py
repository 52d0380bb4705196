"""The command probability."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import (
    assignments,
)
from gjcluster.cli.report import (
    Report,
)


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add = parser.add_argument
    add("-n", type=int, metavar="N", help="the length of the text")
    add("--weights", metavar="L=P,...", help="each letter's probability; default: uniform")


def _run(options: Namespace) -> None:
    constraint, _ = constraint_of(options)
    report, weights = Report(options, constraint), assignments(options.weights, "--weights")
    results = [("Expected wait", "expected_wait", constraint.expected_wait(weights))]
    if options.n is not None:
        chance = constraint.avoidance_probability(options.n, weights)
        results.append((f"P(none in {options.n})", "probability", chance))
    for label, field, value in results:
        text = str(value).replace("**", "^")
        if value.is_Rational and not value.is_Integer:
            rounding = Context(prec=12, Emin=MIN_EMIN, Emax=MAX_EMAX)  # a float may underflow
            text += f"  (about {rounding.divide(*map(Decimal, text.split('/')))})"
        report.add(label, text, **{field: str(value)})
    report.print()


COMMAND = Command(
    "probability",
    "the expected wait, and the chance of no occurrence",
    ("HTH --alphabet HT", "GAATTC -n 100 --weights GC=1/5,AT=3/10"),
    _add_options,
    _run,
)
