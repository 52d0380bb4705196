"""The commands solve, equations, gf, count and capacity."""

import keyword
from argparse import Namespace
from typing import Any

import symengine
from gmpy2 import mpz

from gjcluster.api.constraint import Constraint
from gjcluster.api.counting import CountOptions
from gjcluster.api.intervals import to_base, to_digits
from gjcluster.arithmetic.decimals import integer_text, integer_texts
from gjcluster.cli.options import assignments, constraint_of
from gjcluster.cli.report import Report, abridged, interval_fields, interval_text
from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job, roughly
from gjcluster.tables.grid import parse_range, range_size

_RESERVED = {*"CDEINOQS", "Pi", "pi", "beta", "gamma", "zeta"}
_FIRST_COUNTS = 17
_SHOWN_WORDS = 16
_MOST_LISTED = 500_000  # past this, listing would be most of the work of `solve`


def _precision(options: Namespace, constraint: Constraint, job: Job) -> dict[str, Any]:
    """Check the digits and the base before any long work."""
    digits = to_digits(options.digits, options.epsilon)
    job.require_digits(digits)
    base = to_base(options.base, len(constraint.alphabet))
    return {"digits": digits, "base": base, "progress": job.progress}


def _add_capacity(report: Report, constraint: Constraint, precision: dict[str, Any]) -> str:
    """Return the method that ran."""
    capacity = constraint.capacity(**precision)
    text = interval_text(capacity)
    if capacity.longest_word is not None:
        text += f": the language is finite, and its longest word has length {capacity.longest_word}"
    else:
        text += f"  (base {capacity.base})"
    fields = interval_fields(capacity) | {"capacity": capacity.rounded()}
    report.add("Capacity", text, base=str(capacity.base), **fields)
    if constraint._forbidden.alphabet.nucleotides:
        other = constraint.capacity(capacity.digits, base=4 if capacity.base == 2 else 2)
        bits = capacity if capacity.base == 2 else other
        unit = "bits per nucleotide" if other is bits else "base 4"
        report.add(
            "", f"{interval_text(other)}  ({unit})", bits_per_nucleotide=interval_fields(bits)
        )
    growth, root = capacity.growth_rate, capacity.root
    report.add("Growth rate", interval_text(growth), growth_rate=interval_fields(growth))
    report.add("Root of S", interval_text(root), root=interval_fields(root))
    report.add(longest_word=capacity.longest_word)
    return capacity.method


def _add_words(report: Report, constraint: Constraint, job: Job) -> None:
    size, letters = constraint._solver.list_size(job)
    if size > min(_MOST_LISTED, job.limits.words) or letters > job.limits.letters:
        report.add("Forbidden", f"not listed: {roughly(size)} words before reduction", words=None)
        return
    words = constraint.words
    shown = [
        str(w) if len(w) <= 40 else f"{w[:30]}...({len(w)} letters)" for w in words[:_SHOWN_WORDS]
    ]
    more = f", ... {len(words):,} in all" if len(words) > _SHOWN_WORDS else ""
    report.add("Reduced set", "{" + ", ".join(shown) + more + "}", words=words)


def solve(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    report, precision = Report(options, constraint), _precision(options, constraint, job)
    function = constraint.generating_function(options.method, progress=job.progress)
    _add_words(report, constraint, job)
    report.add_function(function, brief=True)
    recurrence = function.recurrence
    formula = abridged(recurrence._text, "N(n) = -(the sum of S_i N(n-i) over i >= 1)")
    report.add(
        "Recurrence",
        f"{formula} for n >= {recurrence.holds_from}\n"
        "(before that, add the coefficient of x^n in T; N(n) = 0 for n < 0)",
        recurrence_from=recurrence.holds_from,
    )
    counts = integer_texts(constraint.counts(_FIRST_COUNTS))
    report.add(f"N(0..{_FIRST_COUNTS - 1})", ", ".join(counts), counts=dict(enumerate(counts)))
    _add_capacity(report, constraint, precision)
    report.add("Method", function.method, method=function.method)
    report.print(wrap=precision["digits"] <= 20)


def capacity(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    report, precision = Report(options, constraint), _precision(options, constraint, job)
    if options.certificate is not None:
        constraint.certificate(options.certificate, **precision)
    method = _add_capacity(report, constraint, precision)
    report.add("Method", method, method=method)
    if options.certificate is not None:
        report.add("Certificate", options.certificate)
    report.print()


def equations(options: Namespace) -> None:
    constraint, _ = constraint_of(options)
    report, system = Report(options, constraint), constraint.cluster_system()
    if report.is_json:
        matrix = [[row, column, str(entry)] for (row, column), entry in system.matrix.items()]
        report.add(words=system.words, matrix=matrix, right_side=list(map(str, system.right_side)))
    else:
        report.add("Equations", str(system) or "none")
        report.add("T/S", f"1 / (1 - {len(constraint.alphabet)}x - the sum of all g)")
    report.print()


def _weighted(options: Namespace, constraint: Constraint, job: Job) -> None:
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
        print(symengine.latex(expression))
    elif options.format not in (None, "text", "json"):
        for name in sorted(map(str, expression.free_symbols)):
            if name in _RESERVED or keyword.iskeyword(name):
                raise InputError(f"{name} has a meaning in algebra systems; choose another symbol")
        print(text if options.format == "sympy" else text.replace("**", "^"))
    else:
        report = Report(options, constraint)
        report.add("T/S", text.replace("**", "^"), expression=text)
        report.print()


def gf(options: Namespace) -> None:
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


def _count_options(options: Namespace) -> CountOptions:
    found = CountOptions(
        occurrences=options.occurrences,
        containing=options.containing,
        cyclic=options.cyclic,
        necklaces=options.necklaces,
    )
    if options.mod is not None:
        if not (options.mod.isascii() and options.mod.isdigit()):
            raise InputError(f"--mod must be a positive integer, not {quoted(options.mod)}")
        found["mod"] = int(mpz(options.mod))
    if options.letters is not None:
        letters, _, text = options.letters.rpartition(":")
        if not letters or (totals := parse_range(text)).step != 1:
            raise InputError(f"write --letters like GC:4..6 or 1:3, not {quoted(options.letters)}")
        found["letters"] = letters, totals[0], totals[-1]
    return found


def count(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    lengths, variations = parse_range(options.n), _count_options(options)
    job.require("rows", range_size(lengths), "{} counts were asked for", "ask for a shorter range")
    if lengths.step > max(100, len(lengths)):
        values = [constraint.count(n, progress=job.progress, **variations) for n in lengths]
    else:
        stop = lengths[-1] + 1
        values = constraint.counts(stop, start=lengths.start, progress=job.progress, **variations)
        values = values[:: lengths.step]
    report = Report(options, constraint)
    counts = dict(zip(lengths, map(integer_text, values), strict=True))
    report.add(counts=counts)
    for n, text in counts.items():
        report.add(f"n = {n}", text)
    report.print()
