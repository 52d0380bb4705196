"""The command equations."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.report import (
    Report,
)


def _run(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    with job.waiting("assembling the equations"):
        report, system = Report(options, constraint), constraint.cluster_system()
    if report.is_json:
        matrix = [[row, column, str(entry)] for (row, column), entry in system.matrix.items()]
        report.add(words=system.words, matrix=matrix, right_side=list(map(str, system.right_side)))
    else:
        report.add("Equations", str(system) or "none")
        report.add("T/S", f"1 / (1 - {len(constraint.alphabet)}x - the sum of all g)")
    report.print()


COMMAND = Command(
    "equations", "the cluster equations", ("11 100",), partial(add_terms, needs="finite"), _run
)
