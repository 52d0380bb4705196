"""A graph from a file of lines FROM TO LETTER."""

import csv
import re
from dataclasses import replace

from gjcluster.base.errors import InputError, quoted
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.reading.text import decode, load
from gjcluster.rules.graphs import GivenGraph, to_graph

START = "start:"
_HEADERS = ("letter", "label", "symbol")


def _fields(line: str) -> list[str]:
    """Spaces part the fields, or else a spreadsheet's commas or semicolons do."""
    fields = line.split()
    if len(fields) >= 3 and not fields[0].endswith((",", ";")):
        if len(fields) == 3 or fields[3].startswith("#"):
            return [re.sub(r'^"(.+)"$', r"\1", field) for field in fields[:3]]
        return fields
    if not (delimiter := re.search("[,;]", line)):
        return fields
    [cells] = csv.reader([line[:10_000]], delimiter=delimiter[0], skipinitialspace=True)
    return [cell.strip() for cell in cells if cell.strip()]


def read_graph(path: PathLike, job: Job) -> GivenGraph:
    source = load(path, job)
    edges: list[list[str]] = []
    lines, starts = [], []
    for number, line in enumerate(decode(source, job).split("\n"), 1):
        place = f"{source.name}, line {number}"
        if line.lstrip().startswith(START):
            starts += line.partition("#")[0].replace(START, "", 1).split() or [""]
        elif not line.lstrip().startswith("#") and (fields := _fields(line)):
            if len(fields) != 3:
                raise InputError(f"{place}: write an edge as FROM TO LETTER, not {quoted(line)}")
            if not edges and fields[2].lower() in _HEADERS:
                continue
            if len(fields[2]) != 1:
                raise InputError(
                    f"{place}: {quoted(fields[2])} is not one letter; give each letter an edge"
                )
            edges.append(fields)
            lines.append(number)
    try:
        graph = to_graph(edges, starts or None)
    except InputError as error:
        raise error.at(f"{source.name}: ") from None
    return replace(graph, source=f"{source.name}, line", lines=tuple(lines))
