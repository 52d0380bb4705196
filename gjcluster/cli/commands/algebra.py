"""The command algebra."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

import gjcluster as gj
from gjcluster.arithmetic.decimals import fraction_text, integer_texts
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import (
    add_precision,
    digits_of,
)
from gjcluster.cli.report import (
    Report,
    interval_fields,
)

_PARTS = ("factors", "minimal_polynomial", "closed_form", "leading_term")


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add_precision(parser, base=False)
    for part in _PARTS:
        flag = "--" + part.replace("_", "-")
        parser.add_argument(flag, action="store_true", help="show this; default: all four")


def _add_factors(report: Report, function: gj.GeneratingFunction) -> None:
    factors = function.factors()
    powers = (f"({polynomial_text(f)})" + (f"^{k}" if k > 1 else "") for f, k in factors)
    fields = [{"polynomial": integer_texts(f), "multiplicity": k} for f, k in factors]
    report.add("S(x)", " ".join(powers) or "1", factors=fields)


def _add_closed_form(report: Report, form: gj.ClosedForm) -> None:
    sums = [
        {
            "polynomial": integer_texts(polynomial),
            "weights": [list(map(fraction_text, weight)) for weight in weights],
        }
        for polynomial, weights in form.sums
    ]
    report.add("Closed form", str(form), closed_form={"holds_from": form.holds_from, "sums": sums})


def _add_leading_term(report: Report, term: gj.LeadingTerm | None) -> None:
    if term is None:
        report.add("Leading term", "none: the language is finite", leading_term=None)
        return
    fields = {
        "constants": list(map(interval_fields, term.constants)),
        "power": term.power,
        "growth_rate": interval_fields(term.growth_rate),
    }
    report.add("Leading term", str(term), leading_term=fields)


def _run(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    report, digits = Report(options, constraint), digits_of(options)
    wanted = [part for part in _PARTS if getattr(options, part)] or _PARTS
    function = constraint.generating_function(progress=job.progress)
    if "factors" in wanted:
        with job.waiting("factoring"):
            _add_factors(report, function)
    if "minimal_polynomial" in wanted:
        with job.waiting("finding the minimal polynomial"):
            minimal = function.minimal_polynomial()
        text = polynomial_text(minimal, variable="y", descending=True)
        report.add("Minimal polynomial", text, minimal_polynomial=integer_texts(minimal))
    if "closed_form" in wanted:
        with job.waiting("finding the closed form"):
            _add_closed_form(report, function.closed_form())
    if "leading_term" in wanted:
        _add_leading_term(report, constraint.leading_term(digits, progress=job.progress))
    report.print()


COMMAND = Command(
    "algebra",
    "factors of S, minimal polynomial, closed form and leading term",
    ("000 111", "pa:6 --leading-term --digits 30"),
    _add_options,
    _run,
)
