"""AT&T text, as OpenFst, foma and HFST print it.

An edge is FROM TO LETTER, perhaps with an output letter and a weight. A final state has a line to
itself, perhaps with a weight. The first line's state is the start.
"""

import re

from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.reading.graphs.diagram import Arrow, Diagram, empty_move, require_letter
from gjcluster.reading.graphs.lines import Line

_SUFFIXES = (".att", ".fst", ".fsa", ".fsm")
_WEIGHT = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?", re.I)
_EMPTY = ("<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε")


def _is_final(fields: list[str]) -> bool:
    return len(fields) < 3 and fields[0].isdecimal() and all(map(_WEIGHT.fullmatch, fields[1:]))


def _is_edge(fields: list[str]) -> bool:
    return 3 <= len(fields) <= 5 and fields[0].isdecimal() and fields[1].isdecimal()


def is_att(lines: list[Line], suffix: str) -> bool:
    """Only the lines of final states tell it from a list of edges."""
    rows = [line.text.split() for line in lines]
    finals, edges = list(filter(_is_final, rows)), list(filter(_is_edge, rows))
    if not finals or not edges or suffix in _SUFFIXES:
        return bool(finals and edges)
    # Two numbers may as well be an edge that has lost its letter.
    is_clear = any(len(row) == 1 or not row[1].isdecimal() for row in finals)
    return len(finals) + len(edges) == len(rows) and (is_clear or max(map(len, edges)) > 3)


def _has_outputs(name: str, edges: list[list[str]]) -> bool:
    """Whether a fourth field is an output letter, and not a weight."""
    fourths = [row[3] for row in edges if len(row) > 3]
    if any(len(row) == 5 for row in edges) or not all(map(_WEIGHT.fullmatch, fourths)):
        return True
    if len(fourths) < len(edges) or any(len(fourth) > 1 for fourth in fourths):
        return False
    if any(row[2] != row[3] for row in edges):
        warn(
            f"{name}: the fourth fields of this AT&T text were read as weights, and passed over; "
            "if they are a transducer's outputs, keep just the side that you mean"
        )
    return False


def _is_absent(weights: list[str]) -> bool:
    """An infinite weight marks what is not there."""
    return any(weight.lower() in ("inf", "infinity") for weight in weights)


def read_att(name: str, lines: list[Line]) -> Diagram:
    rows = [line.text.split() for line in lines]
    has_outputs = _has_outputs(name, list(filter(_is_edge, rows)))
    diagram = Diagram([], starts=[rows[0][0]])
    for line, row in zip(lines, rows, strict=True):
        place = f"{name}, line {line.number}"
        if _is_final(row):
            diagram.finals.extend([] if _is_absent(row[1:]) else row[:1])
            continue
        weights = row[4:] if has_outputs else row[3:]
        if not _is_edge(row) or not all(map(_WEIGHT.fullmatch, weights)):
            raise InputError(
                f"{place}: {quoted(line.text)} is neither an edge nor a final state of AT&T text"
            )
        if row[2] in _EMPTY:
            raise empty_move(row[2], place)
        if has_outputs and row[3:4] not in ([], [row[2]]):
            raise InputError(
                f"{place}: this AT&T text is a transducer, which turns {quoted(row[2])} into "
                f"{quoted(row[3])}; keep just one side, as fstproject does"
            )
        if not _is_absent(weights):
            diagram.arrows.append(Arrow(row[0], row[1], require_letter(row[2], place), line.number))
    if not diagram.finals:
        raise InputError(f"{name}: this AT&T text has no final state, so it accepts no word")
    return diagram
