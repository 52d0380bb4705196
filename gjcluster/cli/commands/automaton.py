"""The command automaton."""

from argparse import Namespace

from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.report import Report


def _run(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    automaton = constraint.automaton(progress=job.progress)
    if options.format == "json":
        report = Report(options, constraint)
        report.add(states=automaton.state_count, edges=automaton.edges)
        report.print()
    else:
        print(automaton.to_dot() if options.format == "dot" else automaton.to_edge_list())


COMMAND = Command(
    "automaton",
    "the minimal automaton, as the edge list that --graph reads or as a drawing",
    ("rll:1,3", "'re:10(00)*1' --format dot"),
    add_terms,
    _run,
    formats=("dot",),
)
