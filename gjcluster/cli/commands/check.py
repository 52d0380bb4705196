"""The command check."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import gjcluster as gj
from gjcluster.alphabets.dna import IUPAC
from gjcluster.base.errors import counted, visible
from gjcluster.base.limits import Job
from gjcluster.cli.code_options import in_blocks
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import alphabet_of, job_of, letter_bounds
from gjcluster.cli.report import Report, complain
from gjcluster.sequences.files import Piece, read_sequences


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser)
    add = parser.add_argument
    add(
        "--sequences",
        required=True,
        metavar="FILE",
        help="FASTA, FASTQ, GenBank, CSV, xlsx or one sequence a line, perhaps in gzip, bz2 or "
        "xz; - is standard input",
    )
    add("--sequence-column", metavar="C", help="the header or number of a table's sequences")
    add(
        "--letters",
        action="append",
        default=[],
        metavar="L:A..B",
        help="each whole sequence has A to B of the letters L, as in GC:40%%..60%%; repeatable",
    )
    add("--cyclic", action="store_true", help="each sequence is a circle")
    add(
        "--skip-foreign",
        action="store_true",
        help="go on after a letter such as N, which nothing forbidden spans",
    )
    add("--all-places", action="store_true", help="list every place, and not only the first")


def _looks_like_dna(pieces: Iterable[Piece]) -> bool:
    """A chromosome may begin with nothing but N."""
    text = "".join(piece.text[:1000] for piece in pieces).upper().replace("-", "")
    is_mostly_bases = 4 * sum(map(text.count, "ACGTUN")) >= 3 * len(text)
    return bool(text) and is_mostly_bases and set(text) <= {*IUPAC, "U"}


def _place(verdict: gj.Verdict) -> dict[str, object]:
    fields = {"position": verdict.position, "term": verdict.term, "foreign": verdict.foreign}
    if verdict.content is None:
        return {**fields}
    return {
        **fields,
        "content": dict(zip(("found", "of", "least", "most"), verdict.content, strict=True)),
    }


def _record(verdict: gj.Verdict, all_places: bool) -> dict[str, object]:
    record = {"name": verdict.name, **_place(verdict), "free": bool(verdict)}
    return record | {"places": list(map(_place, verdict.places))} if all_places else record


def _verdicts(options: Namespace) -> tuple[gj.Constraint, Job, Iterator[gj.Verdict]]:
    given, bounds = alphabet_of(options), list(map(letter_bounds, options.letters))
    pieces = read_sequences(
        options.sequences,
        set(given.letters) if given else set(),
        column=options.sequence_column,
        job=job_of(options),
    )
    first = list(islice(pieces, 4))
    constraint, job = constraint_of(options, prefers_dna=_looks_like_dna(first))
    verdicts = constraint.check(
        chain(first, pieces),
        letters=bounds,
        cyclic=options.cyclic,
        skip_foreign=options.skip_foreign,
        all_places=options.all_places,
    )
    return constraint, job, verdicts


def _run(options: Namespace) -> int:
    constraint, job, verdicts = _verdicts(options)
    tally, foreign = Counter[bool](), list[str]()

    def tallied() -> Iterator[gj.Verdict]:
        for verdict in verdicts:
            tally[bool(verdict)] += 1
            last = verdict.places[-1] if verdict.places else verdict
            if last.foreign is not None and not foreign:
                foreign.append(f"{options.sequences}, {visible(verdict.name)}: {last}")
            yield verdict

    report = Report(options, constraint)
    if report.is_json:
        records = (_record(verdict, options.all_places) for verdict in tallied())
        report.print_with_list("sequences", records, lambda: {"free": not tally[False]})
    else:
        # The lines show that the command is alive, except while one long sequence is read.
        places = (place for verdict in tallied() for place in verdict.places or [verdict])
        blocks = in_blocks(visible(f"{place.name}: {place}") for place in places)
        with job.waiting("checking"):
            first_block = next(blocks)
        for block in chain([first_block], blocks):
            print(block, end="")
        print(f"{tally[True]:,} free of {counted(tally.total(), 'sequence')}")
    if foreign:
        complain(f"{foreign[0]} {constraint.alphabet}; --skip-foreign goes on after such letters")
        return 2
    return 1 if tally[False] else 0


COMMAND = Command(
    "check",
    "which sequences are free, and where the others break a term",
    ("run:3 --sequences strands.fasta", "GAATTC --sequences strands.fasta --cyclic --all-places"),
    _add_options,
    _run,
)
