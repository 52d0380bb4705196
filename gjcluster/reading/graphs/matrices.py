"""An adjacency matrix in a file: plain rows, a table that may name the states, or brackets."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, counted, warn
from gjcluster.base.files import PathLike
from gjcluster.base.limits import Job
from gjcluster.reading.cells import DELIMITERS
from gjcluster.reading.graphs.lines import Line, cells_of, content_lines
from gjcluster.reading.text import decode, load
from gjcluster.rules.graphs import GivenGraph
from gjcluster.rules.matrices import Matrix, bad_entry, matrix_graph, require_states

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?|\d+,\d\d?", re.I)
_TRUTH = {"false": 0, "true": 1}
_ROW = r"[\[{(]([^][{}()]*+)[\]})]"
# As in "A = np.array(" and ", dtype=int8)", or "Out[1]= " and ";".
_BEFORE, _AFTER = (
    r"\s*+(?:[^=\n]{1,40}=\s*+)?(?:[\w.]+[(\[])?",
    r"(?:,\s*dtype=[\w.]+)?[\])]?[;\s]*",
)
_NESTED = re.compile(rf"{_BEFORE}[\[{{(]\s*(?P<rows>(?:{_ROW}[\s,]*+)++)[\]}})]{_AFTER}")
_ROW_BY_ROW = re.compile(rf"\s*(?P<rows>(?:{_ROW}[\s,]*+){{2,}}+)")  # as Sage and PARI print
_ONE_PAIR = re.compile(rf"{_BEFORE}\[(?P<rows>[^][]*+)\]{_AFTER}")  # as in MATLAB's [1 1; 1 0]


class _Row(NamedTuple):
    line: int
    cells: list[str]


_Table = tuple[list[_Row], list[str]]  # the rows of numbers, and the states' names if it has any


def _bracketed_rows(lines: list[Line]) -> list[_Row] | None:
    text = "\n".join(line.text for line in lines)
    if match := _NESTED.fullmatch(text) or _ROW_BY_ROW.fullmatch(text):
        pattern = re.compile(_ROW)
    elif match := _ONE_PAIR.fullmatch(text):
        pattern = re.compile(r"([^;\s][^;\n]*)")
    else:
        return None
    rows, index, counted_to = [], 0, 0
    for row in pattern.finditer(text, *match.span("rows")):
        index, counted_to = index + text.count("\n", counted_to, row.start()), row.start()
        rows.append(_Row(lines[index].number, row[1].replace(",", " ").split()))
    return rows


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) or cell.lower() in _TRUTH


def _cells(text: str, usual: str) -> list[str]:
    """`usual` is the last row, whose delimiter settles that of a title such as "A title,,"."""
    text = re.sub(r"\s#.*|\[,?(\d+),?\]", r"\1", text)  # a comment, and R's [1,] and [,1]
    bare, usual = (each.strip().rstrip(",;") for each in (text, usual))
    marks = (mark for mark in DELIMITERS if mark in bare or (mark in text and mark in usual))
    return cells_of(text, mark) if (mark := next(marks, "")) else cells_of(bare, " ")


def _plain_rows(lines: list[Line]) -> list[_Row]:
    rows = [_Row(line.number, _cells(line.text, lines[-1].text)) for line in lines]
    if len(rows) > 1 and all(
        len(cells) == 1 and len(cells[0]) == len(rows) and cells[0].isdecimal() for _, cells in rows
    ):
        return [_Row(line, list(cells[0])) for line, cells in rows]  # digits with no spaces
    while any(row.cells for row in rows) and not any(row.cells and row.cells[0] for row in rows):
        rows = _without_first_cells(rows)  # an empty first column
    return [row for row in rows if row.cells]


def _is_counting(names: list[str], first: int) -> bool:
    return names == [str(number) for number in range(first, first + len(names))]


def _are_names(cells: list[str]) -> bool:
    """Numbers name the states only if they count them."""
    if any(map(_is_number, cells)):
        numbers = sorted(cells, key=lambda cell: (len(cell), cell)) if cells[2:] else cells
        return len(cells) > 1 and (_is_counting(numbers, 0) or _is_counting(numbers, 1))
    return len(set(cells)) == len(cells) and all(cells)


def _is_title(rows: list[_Row]) -> bool:
    """Whether the first row is text that cannot be the header."""
    top, below, width = rows[0].cells, rows[1].cells, len(rows[-1].cells)
    if not top[0] or _is_number(top[0]) or (top[1:] and all(map(_is_number, top[1:]))):
        return False
    if len(rows) > width + 1:
        return True
    is_next_named = not _is_number(below[0])
    return len(top) < width and len(rows) > width and (len(top) == 1 or not is_next_named)


def _without_first_cells(rows: list[_Row]) -> list[_Row]:
    return [_Row(line, cells[1:]) for line, cells in rows]


def _doubt_numbers(name: str, names: list[str], part: str) -> None:
    if all(map(_is_number, names)):
        warn(
            f"{name}: the first {part} gave the numbers of the states, and no entries; if that is "
            "wrong, an entry is missing from this matrix"
        )


def _named_both_ways(name: str, rows: list[_Row], columns: list[str]) -> _Table:
    side, entries = [row.cells[0] for row in rows], _without_first_cells(rows)
    if len(columns) != len(side):
        raise InputError(
            f"{name}: the matrix is not square: it names {counted(len(side), 'row')} and "
            f"{counted(len(columns), 'column')}"
        )
    spell = str if set(columns) == set(side) else str.casefold
    places = {spell(column): place for place, column in enumerate(columns)}
    if len(places) == len(side) and places.keys() == set(map(spell, side)):
        if any(len(row.cells) != len(side) for row in entries):
            return entries, side  # to be refused by the line
        order = [places[spell(state)] for state in side]
        return [_Row(line, [cells[place] for place in order]) for line, cells in entries], side
    for numbers, names in ((side, columns), (columns, side)):
        if _is_counting(numbers, 0) or _is_counting(numbers, 1):
            return entries, names
    raise InputError(f"{name}: the rows and the columns name different states; name them alike")


def _without_names(name: str, rows: list[_Row]) -> _Table:
    while len(rows) > 1 and _is_title(rows):
        rows = rows[1:]
    top, side = rows[0].cells, [row.cells[0] for row in rows]
    height, width = len(rows), len(rows[-1].cells)
    if height == width + 1 and len(top) == width and _are_names(top):
        _doubt_numbers(name, top, "row")
        return rows[1:], top
    if width == height + 1 and _are_names(side):
        _doubt_numbers(name, side, "column")
        return _without_first_cells(rows), side
    # The corner above the rows' names is empty, a word, or left out.
    columns = top if len(top) == width - 1 else [] if _is_number(top[0]) else top[1:]
    if not (columns and side[1:] and _are_names(columns) and _are_names(side[1:])):
        return rows, []
    if top[0] and {*columns, *side[1:]} == {"0", "1"}:
        _doubt_numbers(name, columns, "row and column")
    return _named_both_ways(name, rows[1:], columns)


def _entry(cell: str) -> int:
    if cell.lower() in _TRUTH:
        return _TRUTH[cell.lower()]
    if not cell:
        raise InputError("an entry is empty; write 0 for no edge")
    value = Decimal(cell.replace(",", ".")) if len(cell) < 100 and _is_number(cell) else None
    if value is None or value < 0 or value != int(value):
        raise bad_entry(cell)
    return int(value)


def _matrix(name: str, rows: list[_Row]) -> Matrix:
    entries: dict[str, int] = {}
    for line, cells in rows:
        try:
            entries |= {cell: _entry(cell) for cell in dict.fromkeys(cells) if cell not in entries}
        except InputError as error:
            if len(cells) == 3 and not any(map(_is_number, cells[:2])):
                error = error.offering(("give a list of edges as ", Option("graph")))
            raise error.at(f"{name}, line {line}: ") from None
    for line, cells in rows:
        if len(cells) != len(rows):
            raise InputError(
                f"{name}, line {line}: the matrix is not square: it has "
                f"{counted(len(rows), 'row')}, and this one has the length {len(cells)}",
                "correct it",
                ("give a list of edges as ", Option("graph")) if len(cells) == 3 else "",
            )
    return [[entries[cell] for cell in row.cells] for row in rows]


def read_matrix(path: PathLike, alphabet: Alphabet | None, job: Job) -> tuple[GivenGraph, Alphabet]:
    """Return the graph, and its alphabet: the given one, or else the matrix's own."""
    source = load(path, job)
    name, lines = source.name, content_lines(source.name, decode(source, job))
    for number, text in lines:
        if "..." in text and re.search(r"(?<!\w)\.\.\.", text.partition("#")[0]):
            raise InputError(
                f"{name}, line {number}: '...' stands for entries that were not printed; save "
                "them all, as numpy.savetxt does"
            )
    rows, names = _bracketed_rows(lines), list[str]()
    if rows is None and (rows := _plain_rows(lines)):
        require_states(len(rows) - 1)
        rows, names = _without_names(name, rows)
    if not rows:
        raise InputError(f"{name}: the matrix has no rows")
    matrix = _matrix(name, rows)
    are_letters = all(len(state) == 1 for state in names) and not _is_counting(names, 0)
    try:
        graph, alphabet = matrix_graph(matrix, alphabet, job, "".join(names) if are_letters else "")
    except InputError as error:
        raise error.at(f"{name}: ") from None
    entered = tuple(rows[edge.target].line for edge in graph.edges)
    return replace(graph, source=f"{name}, line", lines=entered), alphabet
