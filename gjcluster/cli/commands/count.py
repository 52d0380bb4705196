"""The command count."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

import gjcluster as gj
from gjcluster.arithmetic.decimals import integer_texts
from gjcluster.base.arguments import parse_ranges, range_size
from gjcluster.base.errors import InputError, counted
from gjcluster.base.lazy_imports import gmpy2
from gjcluster.base.limits import Job
from gjcluster.cli.brackets import add_bracket
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_matching, add_terms, constraint_of
from gjcluster.cli.options import assignments, letter_bounds, whole_number
from gjcluster.cli.report import Report

if TYPE_CHECKING:
    from gjcluster.api.count_options import CountOptions

_FEW_LENGTHS = 8  # for more, one pass of exact counts is quicker than a pass for each
_LETTERS_PER_LENGTH = 1000  # unless the words are this many times as long as the lengths are many


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add = parser.add_argument
    add(
        "-n",
        required=True,
        metavar="N",
        help="a length, a range a..b or a..b..step, or a list of them",
    )
    add("--mod", metavar="M", help="reduce the counts modulo M; n may then be huge")
    add(
        "--occurrences",
        metavar="K",
        help="words with exactly K occurrences, or so many of each: 00=3,01=1..",
    )
    add(
        "--letters",
        action="append",
        metavar="L:A..B",
        help="free words with A to B of the letters L; A and B may be like 40%%; repeatable",
    )
    add_matching(parser)
    add("--bits", action="store_true", help="floor(log2 N(n)), the whole bits that n letters carry")
    add("--bracket", action="store_true", help="with --bits: past the limits, bounds on them")
    add("--containing", action="store_true", help="words with a forbidden substring")
    add("--cyclic", action="store_true", help="words whose endless repetition is free")
    add("--necklaces", action="store_true", help="their rotation classes")
    add("--primitive", action="store_true", help="of either, those that repeat no shorter word")


def _occurrences(text: str | None) -> int | dict[str, object] | None:
    if text is None or "=" not in text:
        return None if text is None else whole_number(text, "--occurrences")
    bounds: dict[str, object] = {}
    for word, allowed in (assignments(text, "--occurrences") or {}).items():
        least, dots, most = allowed.partition("..")
        ends = [whole_number(end, "--occurrences") if end else None for end in (least or "0", most)]
        bounds[word] = tuple(ends) if dots else whole_number(allowed, "--occurrences")
    return bounds


def _count_options(options: Namespace) -> CountOptions:
    found: CountOptions = {
        "occurrences": _occurrences(options.occurrences),
        "containing": options.containing,
        "cyclic": options.cyclic,
        "necklaces": options.necklaces,
        "primitive": options.primitive,
        "prefix": options.prefix,
        "suffix": options.suffix,
        "matching": options.matching,
    }
    if options.mod is not None:
        is_plain = options.mod.isascii() and options.mod.isdigit()  # of any length
        found["mod"] = (
            int(gmpy2.mpz(options.mod)) if is_plain else whole_number(options.mod, "--mod")
        )
    if options.letters is not None:
        groups = list(map(letter_bounds, options.letters))
        found["letters"] = groups if len(groups) > 1 else groups[0]
    return found


def _counts(
    constraint: gj.Constraint, lengths: range, variations: CountOptions, job: Job
) -> list[int]:
    if lengths.step > max(100, len(lengths)):
        return [constraint.count(n, progress=job.progress, **variations) for n in lengths]
    values = constraint.counts(lengths[-1] + 1, lengths.start, progress=job.progress, **variations)
    return values[:: lengths.step]


def _bits(
    constraint: gj.Constraint, lengths: range, variations: CountOptions, job: Job
) -> list[int | None]:
    are_far = not any(variations.values()) and lengths[-1] > _LETTERS_PER_LENGTH * len(lengths)
    if len(lengths) <= _FEW_LENGTHS or are_far or "mod" in variations:  # which `bits` refuses
        return [constraint.bits(n, progress=job.progress, **variations) for n in lengths]
    counts = _counts(constraint, lengths, variations, job)
    return [count.bit_length() - 1 if count else None for count in counts]


def _note_short_words(constraint: gj.Constraint, lengths: list[int], options: Namespace) -> None:
    from gjcluster.api.constraints.counts import length_below_window  # loads numerical libraries

    if options.occurrences is None and (found := length_below_window(constraint, lengths)):
        print(
            f"note: {found.window} forbids nothing in a shorter word, so n = {found.length} counts "
            "words that no endless free sequence holds; --extendable leaves those out",
            file=sys.stderr,
        )


def _run(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    ranges, variations = parse_ranges(options.n), _count_options(options)
    asked = sum(map(range_size, ranges))
    job.require("rows", asked, "{} counts were asked for", "ask for a shorter range")
    lengths = [n for part in ranges for n in part]
    report = Report(options, constraint)
    if options.bracket:
        if not options.bits or len(lengths) > 1:
            raise InputError("--bracket goes with --bits and one length")
        bracket = constraint.bits_bracket(lengths[0], progress=job.progress, **variations)
        add_bracket(report, f"n = {lengths[0]}", options, constraint, bracket, "bits")
        ends = {"lower": bracket.lower, "upper": bracket.upper}
        report.add(**{name: end if isinstance(end, int) else None for name, end in ends.items()})
    elif options.bits:
        found = (bits for part in ranges for bits in _bits(constraint, part, variations, job))
        bits = dict(zip(lengths, found, strict=True))
        report.add(bits=bits)
        for n, value in bits.items():
            report.add(f"n = {n}", "no words" if value is None else counted(value, "bit"))
    else:
        values = [count for part in ranges for count in _counts(constraint, part, variations, job)]
        counts = dict(zip(lengths, integer_texts(values), strict=True))
        report.add(counts=counts)
        for n, text in counts.items():
            report.add(f"n = {n}", text)
    report.print()
    if not any(value for name, value in variations.items() if name != "mod"):
        _note_short_words(constraint, lengths, options)


COMMAND = Command(
    "count",
    "exact counts",
    (
        "pa:6 -n 9..16",
        "11 -n 1000000000000000000 --mod 1000000007",
        "run:2 --alphabet dna -n 10 --letters GC:4..6",
        "--matching '(1{3,})?(0+1{3,})*0*' -n 50",
        "run:3 gc:10,4,6 -n 150 --bits",
    ),
    _add_options,
    _run,
)
