"""The command gf."""

from __future__ import annotations

import math
import sys
from argparse import ArgumentParser, Namespace

import gjcluster as gj
from gjcluster.base.errors import InputError
from gjcluster.base.limits import Job
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_matching, add_terms, constraint_of
from gjcluster.cli.options import (
    EXPORT_FORMATS,
    add_method,
    alphabet_of,
    assignments,
)
from gjcluster.cli.report import (
    Report,
)
from gjcluster.terms.symbolic import SymbolicTerm, split_symbolic

_NOT_WITH_ZETA = ("method", "weights", "marker", "symbolic_size", "prefix", "suffix", "matching")


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add_method(parser)
    add_matching(parser)
    add = parser.add_argument
    add("--weights", metavar="L=W,...", help="a symbol or fraction for each letter")
    add("--marker", metavar="T", help="allow and mark occurrences: t, or 11=s,000=t")
    add("--symbolic-size", metavar="Q", help="a symbol for the alphabet's size")
    add("--zeta", action="store_true", help="the zeta function, exp(sum of cyclic counts * x^n/n)")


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
    if options.format in EXPORT_FORMATS:
        print(gj.export(expression, options.format))
        return
    report = Report(options, constraint)
    if report.is_json:
        top, bottom = expression.as_numer_denom() if expression.is_Pow else (expression, 1)
        # SymEngine would write (...)**(-1)
        report.add(expression=str(top) if bottom == 1 else f"{top}/({bottom})")
    else:
        report.add("T/S", gj.export(expression, "text"))
    report.print()


def _range_of(formula: gj.Formula, terms: list[SymbolicTerm]) -> str:
    bounds = ", ".join(f"{name} >= {least}" for name, least in formula.holds_from.items())
    pairs = (term.parameters for term in terms if term.name == "rll")
    orders = [f"{d} <= {k}" for d, k in pairs if isinstance(d, str) and k not in (d, math.inf)]
    return f"{bounds}, where {' and '.join(orders)}" if orders else bounds


def _formula(options: Namespace, plain: list[str], terms: list[SymbolicTerm]) -> None:
    from gjcluster.api.formulas import formula_beside  # loads the numerical libraries

    if options.marker is not None or options.method != "auto":
        option = "--marker" if options.marker is not None else f"--method {options.method}"
        raise InputError(f"{option} does not take the symbols of {terms[0]}; leave it out")
    fixed, job = constraint_of(options, only=plain)
    formula = formula_beside(
        fixed,
        terms,
        both_strands=options.both_strands,
        alphabet_size=options.symbolic_size,
        weights=assignments(options.weights, "--weights"),
        progress=job.progress,
    )
    if options.format in EXPORT_FORMATS:
        print(formula.export(options.format))
        if any(formula.holds_from.values()):  # the text alone would pass for every value
            print("holds for", _range_of(formula, terms), file=sys.stderr)
        return
    report = Report(options, fixed)
    if report.is_json:
        report.add(expression=formula.export("sympy"), holds_from=formula.holds_from)
    else:
        if options.symbolic_size is not None:  # the alphabet's line would give another size
            report = Report(options)
        report.add("T/S", str(formula))
        report.add("Holds for", _range_of(formula, terms))
    report.print()


def _print(options: Namespace, constraint: gj.Constraint, function: gj.GeneratingFunction) -> None:
    if options.format in EXPORT_FORMATS:
        print(function.export(options.format))
        return
    report = Report(options, constraint)
    report.add_function(function)
    report.add("Method", function.method, method=function.method)
    report.print()


def _zeta(options: Namespace, symbolic: list[SymbolicTerm]) -> None:
    if symbolic:
        raise InputError(f"--zeta does not take the symbols of {symbolic[0]}; give numbers")
    for name in _NOT_WITH_ZETA:
        if getattr(options, name) not in (None, "auto"):
            raise InputError(f"--zeta does not take --{name.replace('_', '-')}; leave it out")
    constraint, job = constraint_of(options)
    _print(options, constraint, constraint.zeta_function(progress=job.progress))


def _run(options: Namespace) -> None:
    plain, symbolic = split_symbolic(options.terms, alphabet_of(options))
    if options.zeta:
        _zeta(options, symbolic)
        return
    has_weights = (options.weights, options.marker, options.symbolic_size) != (None, None, None)
    for name in ("prefix", "suffix", "matching"):
        if getattr(options, name) and (symbolic or has_weights):
            raise InputError(f"--{name} does not go with symbols or weights")
    if symbolic and options.extendable:
        raise InputError(f"--extendable does not take the symbols of {symbolic[0]}; give numbers")
    if symbolic:
        _formula(options, plain, symbolic)
        return
    constraint, job = constraint_of(options)
    if has_weights:
        _weighted(options, constraint, job)
        return
    function = constraint.generating_function(
        options.method,
        prefix=options.prefix,
        suffix=options.suffix,
        matching=options.matching,
        progress=job.progress,
    )
    _print(options, constraint, function)


COMMAND = Command(
    "gf",
    "the generating function T/S",
    (
        "pa:6",
        "rll:1,3 --format pari",
        "HTH --alphabet HT --weights H=a,T=b",
        "010 --marker t",
        "CAT --symbolic-size q",
        "rll:d,k",
        "'re:10(00)*1' --zeta",
        "run:k GAATTC --symbolic-size q --format latex",
    ),
    _add_options,
    _run,
    formats=EXPORT_FORMATS,
)
