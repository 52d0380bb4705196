"""The command spectral."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections import Counter

import gjcluster as gj
from gjcluster.base.limits import Job
from gjcluster.cli.command import Command
from gjcluster.cli.inputs import add_terms, constraint_of
from gjcluster.cli.options import (
    add_precision,
    digits_of,
)
from gjcluster.cli.report import (
    Report,
    interval_fields,
    interval_text,
    text_of,
)

_SHOWN_COMPONENTS = 10


def _add_options(parser: ArgumentParser) -> None:
    add_terms(parser, needs="finite")
    add_precision(parser, base=False)


def _add_agreement(
    report: Report, constraint: gj.Constraint, radius: gj.Interval, options: Namespace, job: Job
) -> bool:
    """Compare with the reciprocal of the smallest root of S."""
    try:
        function = constraint.generating_function(progress=job.progress)
        growth = function.growth_rate(radius.digits)
    except gj.LimitError as error:
        report.add("1/x0", f"not compared: {text_of(error, options)}", agrees=None)
        return True
    agrees = bool(growth.lower <= radius.upper and radius.lower <= growth.upper)
    verdict = "agrees" if agrees else "DISAGREES"
    report.add("1/x0", f"{growth.rounded()}  {verdict} (T/S by {function.method})", agrees=agrees)
    return agrees


def _run(options: Namespace) -> int:
    constraint, job = constraint_of(options)
    digits = digits_of(options)
    graph = constraint.de_bruijn_graph(progress=job.progress)
    if options.format == "dot":
        print(graph.to_dot())
        return 0
    report, vertices, edges = Report(options, constraint), graph.vertex_count, graph.edge_count
    text = f"{vertices:,} vertices (the free words of length {graph.length}), {edges:,} edges"
    report.add("Graph", text, vertices=vertices, edges=edges, length=graph.length)
    shapes = [(len(part.vertices), part.period) for part in graph.components]
    lines = [
        f"{times} of size {size:,} and period {period}"
        for (size, period), times in Counter(shapes).items()
    ]
    if len(lines) > _SHOWN_COMPONENTS:
        lines[_SHOWN_COMPONENTS:] = ["..."]
    lines.append(f"{vertices - sum(size for size, _ in shapes):,} vertices on no cycle")
    components = [{"size": size, "period": period} for size, period in shapes]
    report.add("Components", "\n".join(lines), components=components)
    radius = graph.spectral_radius(digits, progress=job.progress)
    report.add("Radius", interval_text(radius), **interval_fields(radius))
    agrees = _add_agreement(report, constraint, radius, options, job)
    report.print()
    return 0 if agrees else 1


COMMAND = Command(
    "spectral",
    "the de Bruijn graph and its spectral radius",
    ("pa:6", "rll:1,3 --format dot"),
    _add_options,
    _run,
    formats=("dot",),
)
