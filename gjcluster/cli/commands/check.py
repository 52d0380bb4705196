"""The command check."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import gjcluster as gj
from gjcluster.base.errors import counted, visible
from gjcluster.cli.code_options import in_blocks
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import alphabet_of
from gjcluster.cli.report import Report, complain
from gjcluster.sequences.files import Piece, read_sequences


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    parser.add_argument(
        "--sequences",
        required=True,
        metavar="FILE",
        help="FASTA, FASTQ or one sequence a line, perhaps gzipped; - is standard input",
    )


def _looks_like_dna(pieces: Iterable[Piece]) -> bool:
    letters = set("".join(piece.text[:1000] for piece in pieces).upper())
    return bool(letters & set("ACGT")) and letters <= set("ACGTUN")


def _run(options: Namespace) -> int:
    given = alphabet_of(options)
    pieces = read_sequences(options.sequences, set(given.letters) if given else set())
    first = list(islice(pieces, 4))
    constraint, job = constraint_of(options, prefers_dna=_looks_like_dna(first))
    tally, foreign = Counter[bool](), list[str]()

    def tallied() -> Iterator[gj.Verdict]:
        for verdict in constraint.check(chain(first, pieces)):
            tally[bool(verdict)] += 1
            if verdict.foreign is not None and not foreign:
                foreign.append(f"{options.sequences}, {visible(verdict.name)}: {verdict}")
            yield verdict

    report = Report(options, constraint)
    if report.is_json:
        records = (vars(verdict) | {"free": bool(verdict)} for verdict in tallied())
        report.print_with_list("sequences", records, lambda: {"free": not tally[False]})
    else:
        # The lines show that the command is alive, except while one long sequence is read.
        blocks = in_blocks(visible(f"{verdict.name}: {verdict}") for verdict in tallied())
        with job.waiting("checking"):
            first_block = next(blocks)
        for block in chain([first_block], blocks):
            print(block, end="")
        print(f"{tally[True]:,} free of {counted(tally.total(), 'sequence')}")
    if foreign:
        complain(f"{foreign[0]} {constraint.alphabet}")
        return 2
    return 1 if tally[False] else 0


COMMAND = Command(
    "check",
    "which sequences are free, and where the others break a term",
    ("run:3 --sequences strands.fasta",),
    _add_options,
    _run,
)
