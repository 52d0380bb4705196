"""The command source."""

from argparse import Namespace

from gjcluster.base.errors import warn
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.report import Report

_NOT_UNIQUE = "several components have the top growth rate, so the source is not unique"


def _run(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    source = constraint.maxentropic_source(progress=job.progress)
    if options.format == "dot":
        if not source.is_unique:
            warn(_NOT_UNIQUE)
        print(source.to_dot())
        return
    report, frequencies = Report(options, constraint), source.letter_frequencies
    report.add("Numbers", "floats, which are not proved", proved=False, unique=source.is_unique)
    if not source.is_unique:
        report.add("Not unique", f"{_NOT_UNIQUE}; this is one")
    text = ", ".join(f"{letter}: {share:.9f}" for letter, share in frequencies.items())
    report.add("Letters", text, letter_frequencies=frequencies)
    stationary = dict(source.stationary)
    text = "\n".join(f"{state}: {share:.9f}" for state, share in stationary.items())
    report.add("Stationary", text, stationary=stationary)
    text = "\n".join(
        f"{a} -> {b} by {letter}: {chance:.9f}" for a, b, letter, chance in source.edges
    )
    report.add("Edges", text, edges=source.edges)
    report.print()


COMMAND = Command(
    "source",
    "the Markov source of greatest entropy, and its letter frequencies",
    ("rll:2,7", "11 -q 3 --format dot"),
    add_terms,
    _run,
    formats=("dot",),
)
