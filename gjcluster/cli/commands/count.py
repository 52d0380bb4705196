"""The command count."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from gjcluster.arguments import parse_range, range_size
from gjcluster.arithmetic.decimals import integer_text
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import letter_bounds
from gjcluster.cli.report import (
    Report,
)
from gjcluster.errors import InputError, quoted
from gjcluster.lazy import gmpy2

if TYPE_CHECKING:
    from gjcluster.api.counting import CountOptions


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add = parser.add_argument
    add("-n", required=True, metavar="N", help="a length, or a range a..b or a..b..step")
    add("--mod", metavar="M", help="reduce the counts modulo M; n may then be huge")
    add("--occurrences", type=int, metavar="K", help="words with exactly K occurrences")
    add(
        "--letters",
        metavar="L:A..B",
        help="free words with A to B of the letters L; A and B may be like 40%%",
    )
    add("--containing", action="store_true", help="words with a forbidden substring")
    add("--cyclic", action="store_true", help="words whose endless repetition is free")
    add("--necklaces", action="store_true", help="their rotation classes")


def _count_options(options: Namespace) -> CountOptions:
    found: CountOptions = {
        "occurrences": options.occurrences,
        "containing": options.containing,
        "cyclic": options.cyclic,
        "necklaces": options.necklaces,
    }
    if options.mod is not None:
        if not (options.mod.isascii() and options.mod.isdigit()):
            raise InputError(f"--mod must be a positive integer, not {quoted(options.mod)}")
        found["mod"] = int(gmpy2.mpz(options.mod))
    if options.letters is not None:
        found["letters"] = letter_bounds(options.letters)
    return found


def _run(options: Namespace) -> None:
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


COMMAND = Command(
    "count",
    "exact counts",
    (
        "pa:6 -n 9..16",
        "11 -n 1000000000000000000 --mod 1000000007",
        "run:2 --alphabet dna -n 10 --letters GC:4..6",
    ),
    _add_options,
    _run,
)
