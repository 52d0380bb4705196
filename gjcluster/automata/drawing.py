"""Graphviz's text for automata and graphs."""

import shutil
import subprocess
from collections import defaultdict
from collections.abc import Callable, Iterable

from gjcluster.automata.table import DEAD
from gjcluster.base.advice import Ask
from gjcluster.base.errors import LimitError
from gjcluster.base.lazy_imports import Table
from gjcluster.base.limits import Job, Limits

_MOST_PICTURED, _SECONDS_TO_DRAW = 50, 10
_AS_DATA = "use ", Ask("edges")


def dot_label(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return f'[label="{escaped}"]'


def draw(
    name: str,
    states: int,
    edges: Iterable[tuple[int, int, str]],
    limits: Limits,
    has_start: bool = True,
) -> str:
    """Graphviz's text for an automaton. Parallel edges share an arrow."""
    Job(limits).require("vertices", states, "the drawing would have {} states", _AS_DATA)
    labels = defaultdict(list)
    for source, target, label in edges:
        labels[source, target].append(label)
    lines = [f"digraph {name} {{", "  rankdir=LR;", "  node [shape=circle];"]
    if has_start:
        lines += ["  start [shape=point];", "  start -> 0;"]
    lines += [f"  {a} -> {b} {dot_label(', '.join(texts))};" for (a, b), texts in labels.items()]
    return "\n".join([*lines, "}"])


def draw_graph(name: str, labels: Iterable[str], table: Table) -> str:
    """A graph whose vertices have labels, and whose edges have none."""
    lines = [f"digraph {name} {{"]
    lines += [f"  {vertex} {dot_label(label)};" for vertex, label in enumerate(labels)]
    for source, row in enumerate(table.tolist()):
        lines += [f"  {source} -> {target};" for target in row if target != DEAD]
    return "\n".join([*lines, "}"])


def picture(dot: Callable[[], str], states: int) -> str | None:
    """SVG for a notebook. None if the graph is too large to read, or Graphviz is not installed."""
    program = shutil.which("dot")
    if program is None or states > _MOST_PICTURED:
        return None
    try:
        return subprocess.run(
            [program, "-Tsvg"],
            input=dot(),
            capture_output=True,
            encoding="utf-8",
            timeout=_SECONDS_TO_DRAW,
            check=True,
        ).stdout
    except (OSError, subprocess.SubprocessError, LimitError):
        return None
