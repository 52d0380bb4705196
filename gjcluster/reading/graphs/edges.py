"""A list of edges: lines FROM TO LETTER, or a table whose header says which column is which."""

import re
from typing import NamedTuple

from gjcluster.base.advice import Message, Option
from gjcluster.base.errors import InputError, quoted, warn
from gjcluster.reading.cells import DELIMITERS
from gjcluster.reading.graphs.diagram import Arrow, Diagram, require_letter, states_of
from gjcluster.reading.graphs.lines import Line, cells_of

START = "start:"
_NAMING = re.compile(r'\s*"?(?:(?P<start>start|initial)|final|accept|accepting):(?P<rest>.*)', re.I)
# The names of the three columns, the clearest first.
_SOURCES = "from source src origin tail current present state u start node1 state1"
_TARGETS = "to target dst dest destination head next new v end node2 state2"
_LETTERS = "letter label symbol input char character sym bit base output"
_MEANINGFUL = re.compile(r"final|accept|initial|start|^(?:letter|label|symbol|output)$")
_COMMENTED = re.compile(r"\s*((?:[^\s,;]+[,;]\s*){2}[^\s,;])\s+#.*")
_HEAD = 20  # lines in which a header is looked for
_GIVE_HEADER = "name the columns in a first line, such as: from to letter"
_AS_MATRIX = "give it as ", Option("matrix")


class _Header(NamedTuple):
    line: Line
    delimiter: str
    cells: list[str]
    places: list[int]  # of the source, the target and the letter


def _is_edge(fields: list[str]) -> bool:
    return len(fields) == 3 and len(fields[2]) == 1


def _letter(cell: str) -> str:
    """A column of digits may have been saved as 0.0 and 1.0."""
    return (
        cell[0]
        if len(cell) > 1 and re.fullmatch(r"\d(?:\.0+|(?:\.0+)?[eE]\+00)|\S\s+#.*", cell)
        else cell
    )


def _fields(text: str) -> list[str]:
    """Spaces part the fields, or else the first delimiter that gives an edge does."""
    text = match[1] if (match := _COMMENTED.fullmatch(text)) else text
    spaced = text.split()
    if len(spaced) > 3 and spaced[3].startswith("#"):
        del spaced[3:]
    if '"' in text:
        spaced = [re.sub(r'^"(.+)"$', r"\1", field) for field in spaced]
    if _is_edge(spaced) and not any(field.endswith((",", ";")) for field in spaced[:2]):
        return spaced
    parted = [list(filter(None, cells_of(text, mark))) for mark in DELIMITERS + " "]
    triples = [[*cells[:2], _letter(cells[2])] for cells in [*parted, spaced] if len(cells) == 3]
    return next(filter(_is_edge, triples), triples[0] if triples else max(parted, key=len))


def _title(cell: str) -> str:
    """'From state' and 'from_id' are both 'from'."""
    title = re.sub(r"[\W_]", "", cell.lower())
    return re.sub(r"^edge(?=.)|(?<=.)(?:state|node|vertex|id)$", "", title)


def _place(titles: list[str], names: str) -> int | None:
    return next((titles.index(name) for name in names.split() if name in titles), None)


def _as_header(name: str, line: Line, delimiter: str) -> _Header | None:
    cells = cells_of(re.sub(r"\s#\s.*", "", line.text), delimiter)
    titles = list(map(_title, cells))
    source, target, letter = places = [_place(titles, n) for n in (_SOURCES, _TARGETS, _LETTERS)]
    unnamed = [place for place, cell in enumerate(cells) if cell and place not in places]
    has_ends = source is not None and target is not None
    if not has_ends and letter is None:
        return None
    if _is_edge(_fields(line.text)) and not (has_ends and titles[0] in ("letter", "label")):
        return None  # only a header such as "label,u,v" is also an edge
    # Of just three columns, those with other names take the places that are left, in order.
    if None in places and (len(unnamed) != places.count(None) or "weight" in titles):
        if not has_ends or delimiter == " ":
            return None
        raise InputError(
            f"{name}, line {line.number}: no column holds the edges' letters",
            "head that column 'letter'",
        )
    return _Header(line, delimiter, cells, [unnamed.pop(0) if p is None else p for p in places])


def _header(name: str, lines: list[Line]) -> _Header | None:
    """A title may stand above it, and may have the same words: so the last one counts."""
    found = None
    for line in lines[:_HEAD]:
        headers = (_as_header(name, line, mark) for mark in DELIMITERS + " ")
        if header := next(filter(None, headers), None):
            found = header
            continue
        is_row = found and len(cells_of(line.text, found.delimiter)) > max(found.places)
        if is_row or (_is_edge(_fields(line.text)) and line != lines[0]):
            break
    return found


def _doubt_passed_over(name: str, header: _Header, lines: list[Line]) -> None:
    for line in lines:
        if line.number < header.line.number and _is_edge(_fields(line.text)):
            warn(
                f"{name}, line {line.number}: {quoted(line.text)} was read as a title; if it is "
                "an edge, move it below the header"
            )
    for place, cell in enumerate(header.cells):
        if place not in header.places and _MEANINGFUL.search(_title(cell)):
            warn(
                f"{name}: the column {quoted(cell)} was passed over, and the letters are those of "
                f"{quoted(header.cells[header.places[2]])}; remove it, and name any start or "
                "final states in lines such as 'start: a' and 'final: a b'"
            )


def _edge_cells(text: str, header: _Header) -> list[str]:
    """The source, the target and the letter; none if the row does not fit the header."""
    # A row of three may have been typed in, with other delimiters or a comment.
    typed = _fields(text) if len(header.cells) == 3 else []
    if header.places[2] == 2 and _is_edge(typed):
        return [typed[place] for place in header.places]
    is_open = header.line.text.rstrip().endswith(header.delimiter)  # the last columns have no names
    width = header.line.text.count(header.delimiter) + 1 if is_open else len(header.cells)
    for cells in (cells_of(text, header.delimiter), typed):
        if max(header.places) < len(cells) <= width:
            return [cells[place] for place in header.places]
    return []


def _below_header(name: str, line: Line, header: _Header) -> Arrow:
    place, cells = f"{name}, line {line.number}", _edge_cells(line.text, header)
    if not cells or not all(cells):
        raise InputError(
            f"{place}: {quoted(line.text)} does not fit the header {quoted(header.line.text)}",
            "give each edge its two states and its letter",
        )
    return Arrow(cells[0], cells[1], require_letter(_letter(cells[2]), place), line.number)


def _is_square(lines: list[Line]) -> bool:
    rows = (re.findall(r'[^][{}\s,;|"]+', line.text) for line in lines)
    return all(
        len(row) == len(lines) and all(re.fullmatch(r"\d[\d.e+]*", cell) for cell in row)
        for row in rows
    )


def _arrow(name: str, line: Line) -> Arrow:
    place, fields = f"{name}, line {line.number}", _fields(line.text)
    if len(fields) != 3:
        problem = f"{place}: write an edge as FROM TO LETTER, not {quoted(line.text)}"
        raise InputError(problem, _GIVE_HEADER if len(fields) > 3 else "")
    return Arrow(fields[0], fields[1], require_letter(fields[2], place, _GIVE_HEADER), line.number)


def _without_header(name: str, lines: list[Line], may_be_matrix: bool) -> list[Arrow]:
    is_square = may_be_matrix and len(lines) > 1 and _is_square(lines)
    if is_square and len(lines) != 3:
        raise InputError(f"{name} looks like an adjacency matrix, not a list of edges", _AS_MATRIX)
    arrows = [_arrow(name, line) for line in lines]
    sources = {arrow.source for arrow in arrows}
    if is_square:
        problem = f"{name} was read as three edges, but may be an adjacency matrix"
        warn(Message(problem, ((_AS_MATRIX, " if it is one"), _GIVE_HEADER)))
    elif sources.isdisjoint(a.target for a in arrows) and sources & {a.letter for a in arrows}:
        problem = f"{name}: no edge follows another, so the letters may be in the second column"
        warn(Message(problem, (_GIVE_HEADER,)))
    return arrows


def _named_states(text: str, states: set[str]) -> list[str]:
    """Those after 'start:', where a spreadsheet may have added quotes and delimiters."""
    text = text.partition("#")[0]
    bare = text.replace('"', "").strip()
    readings = [text.split(), cells_of(text, " "), re.split(r"\s*[\t,;]\s*", bare)]
    readings.append(re.split(r"[\s,;]+", bare))
    readings = [list(filter(None, names)) or [""] for names in readings]
    return next((names for names in readings if states.issuperset(names)), readings[0])


def read_edges(name: str, lines: list[Line]) -> Diagram:
    namings = [match for line in lines if (match := _NAMING.match(line.text))]
    rows = [line for line in lines if not _NAMING.match(line.text)]
    if header := _header(name, rows):
        _doubt_passed_over(name, header, rows)
        below = (row for row in rows if row.number > header.line.number)
        arrows = [_below_header(name, row, header) for row in below if row.text != header.line.text]
    else:
        arrows = _without_header(name, rows, may_be_matrix=not namings)
    diagram, states = Diagram(arrows), states_of(arrows)
    for match in namings:
        named = diagram.starts if match["start"] else diagram.finals
        named += _named_states(match["rest"], states)
    return diagram
