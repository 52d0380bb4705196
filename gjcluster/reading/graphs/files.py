"""Choosing the reader for a graph file."""

import re
from pathlib import PurePath

from gjcluster.base.advice import Option, Phrase
from gjcluster.base.errors import InputError
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.reading.graphs.att import is_att, read_att
from gjcluster.reading.graphs.diagram import Diagram, graph_of
from gjcluster.reading.graphs.dot import read_dot
from gjcluster.reading.graphs.dot_syntax import is_dot
from gjcluster.reading.graphs.edges import read_edges
from gjcluster.reading.graphs.lines import content_lines
from gjcluster.reading.text import decode, load
from gjcluster.rules.graphs import GivenGraph

_CONVERT = "save the graph as CSV or DOT"
# How other formats begin, their names, and what to do with them.
_OTHERS: tuple[tuple[str, str, Phrase], ...] = (
    (r"[\w.]*\(?[\[{]\s*[\[{]\s*\d", "a matrix", ("give it as ", Option("matrix"))),
    (r"<(?:\?xml|graphml|gexf)", "XML", _CONVERT),
    (r'(?:\[\s*)?\{\s*"[^"]*"\s*:', "JSON", _CONVERT),
    (r"graph\s*\[", "GML", _CONVERT),
)


def _diagram(name: str, text: str, job: Job) -> Diagram:
    if is_dot(text):
        return read_dot(name, text, job)
    lines = content_lines(name, text)
    if is_att(lines, PurePath(name).suffix.lower()):
        return read_att(name, lines)
    try:
        return read_edges(name, lines)
    except InputError:
        for opening, kind, cure in _OTHERS:
            if re.match(opening, text.lstrip()):
                raise InputError(f"{name} looks like {kind}, not a list of edges", cure) from None
        raise


def read_graph(path: PathLike, job: Job) -> GivenGraph:
    """Warns of what the file may have meant otherwise."""
    source = load(path, job)
    return graph_of(source.name, _diagram(source.name, decode(source, job), job))
