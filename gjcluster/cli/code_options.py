"""The options that describe a code, and how its words are written."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from itertools import islice

import gjcluster as gj
from gjcluster.alphabets.alphabet import Word
from gjcluster.base.errors import InputError, quoted
from gjcluster.cli.inputs import add_matching, add_terms, constraint_of
from gjcluster.cli.options import letter_bounds
from gjcluster.cli.report import Report

_LINES_AT_ONCE = 1024


def add_code(parser: ArgumentParser, stream: bool = False) -> None:
    add_terms(parser)
    add = parser.add_argument
    add(
        "-n",
        type=int,
        required=True,
        metavar="N",
        help="the words' length, with the prefix and the suffix",
    )
    add(
        "--letters",
        metavar="L:A..B",
        help="each word has A to B of the letters L, as in GC:40%%..60%%",
    )
    add_matching(parser)
    add(
        "--flanks",
        metavar="LEFT,RIGHT",
        help="fixed letters around the n, such as primers; inside them nothing is forbidden",
    )
    if stream:
        add(
            "--stream",
            action="store_true",
            help="the words joined in order are free; they have no index",
        )


def _flanks(text: str | None) -> tuple[str, str] | None:
    if text is None:
        return None
    if text.count(",") != 1:
        raise InputError(
            f"write --flanks like ACGT,TTGA or ACGT, with one comma, not {quoted(text)}"
        )
    left, _, right = text.partition(",")
    return left.strip(), right.strip()


def code_of(options: Namespace) -> gj.Code[gj.Constraint]:
    constraint, job = constraint_of(options)
    if any(letter.isspace() for letter in map(str, constraint.alphabet)):
        raise InputError(
            "words that are written one a line cannot have a space among their letters"
        )
    return constraint.code(
        options.n,
        letters=None if options.letters is None else letter_bounds(options.letters),
        prefix=options.prefix,
        suffix=options.suffix,
        matching=options.matching,
        flanks=_flanks(options.flanks),
        stream=getattr(options, "stream", False),
        progress=job.progress,
    )


def in_blocks(lines: Iterable[object]) -> Iterator[str]:
    """Many lines to a write, which is several times as fast as one."""
    remaining = map(str, lines)
    while block := list(islice(remaining, _LINES_AT_ONCE)):
        yield "\n".join(block) + "\n"


def print_words(options: Namespace, code: gj.Code[gj.Constraint], words: Iterable[Word]) -> None:
    report = Report(options, code.constraint)
    if report.is_json:
        report.print_with_list("words", words)
    else:
        for block in in_blocks(words):
            print(block, end="")
