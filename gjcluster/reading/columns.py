"""Finding the column of words in a table."""

import re
from typing import NamedTuple

from gjcluster.base.advice import Blank, Message, Option, Phrase
from gjcluster.base.errors import InputError, counted, quoted
from gjcluster.reading.cells import (
    ALL_COLUMNS,
    EVERY_COLUMN,
    Found,
    Judge,
    Number,
    Row,
    header_or_word,
    is_header,
    is_label,
    is_plain_dna,
    is_plain_header,
)

_SAMPLE = 1000  # rows that are looked at to choose a column; all rows are then checked
_MOST_COLUMNS = 1000
_STRAND = re.compile(
    r"(?i)(both[ _-]?)?strand(s|edness)?|orientation|rev(erse)?[ _-]?comp(lement)?"
)
_THREE_PRIME = re.compile("3['\u2032\u2019]-?")


class Table(NamedTuple):
    source: str  # such as "sites.csv, line"
    rows: list[Row]  # cleaned, none of them empty, and without empty cells at the end

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row].cells
        return cells[column] if column < len(cells) else ""

    def error(self, row: int, problem: str, *ways: Phrase) -> InputError:
        return InputError(f"{self.source} {self.rows[row].line}: {problem}", *ways)


def to_table(source: str, rows: list[Row], judge: Judge) -> Table:
    cleaned = []
    for line, cells in rows:
        cells = list(map(judge.clean, cells))
        while cells and not cells[-1]:
            cells.pop()
        if cells and not judge.is_comment(",".join(cells[:2])):
            cleaned.append(Row(line, cells))
    return Table(source, cleaned)


def wordy_columns(table: Table, judge: Judge) -> dict[int, int]:
    """Map each column in which at least half the cells resemble words to its first such row."""
    sample = range(min(len(table.rows), _SAMPLE))
    width = max((len(table.rows[row].cells) for row in sample), default=0)
    found = {}
    for column in range(min(width, _MOST_COLUMNS)):
        cells = [(row, cell) for row in sample if (cell := table.cell(row, column))]
        alike = [row for row, cell in cells if judge.resembles_word(judge.without_comment(cell))]
        if alike and 2 * len(alike) >= sum(row >= alike[0] for row, _ in cells):
            found[column] = alike[0]
    return found


def _known_header(table: Table, column: int, first: int) -> int | None:
    """The last row before `first` that has a known header in this column."""
    return next((row for row in reversed(range(first)) if is_header(table.cell(row, column))), None)


def _other_header(table: Table, column: int, first: int) -> int | None:
    """The first row before `first` with several cells, one of them in this column."""
    if column and not table.cell(0, 0) and all(cells[0] for _, cells in table.rows[1:3]):
        return 0  # pandas and R leave the header of their index empty
    rows = (row for row in range(first) if sum(map(bool, table.rows[row].cells)) > 1)
    return next((row for row in rows if table.cell(row, column)), None)


def _choice_needed(table: Table, columns: list[int], row: int) -> InputError:
    shown = ", ".join(
        f"{column + 1} ({quoted(table.cell(row, column), 20)})" for column in columns[:5]
    )
    return table.error(
        row,
        f"the words could be in the columns {shown}",
        ("choose with ", Option("column", Blank("NAME")), " or NUMBER"),
        ALL_COLUMNS,
    )


def _given_column(table: Table, given: str | int, judge: Judge) -> tuple[int, int | None]:
    name = " ".join(str(given).casefold().split())
    is_number = name.isascii() and name.isdigit() and len(name) < 7
    for row in range(0 if is_number else min(len(table.rows), _SAMPLE)):
        names = [" ".join(cell.casefold().split()) for cell in table.rows[row].cells]
        matches = [column for column, found in enumerate(names) if found == name]
        if len(matches) > 1:
            raise _choice_needed(table, matches, row)
        if matches:
            return matches[0], row
    if not is_number or not 0 < int(name) <= max(len(row.cells) for row in table.rows):
        raise table.error(
            0, f"there is no column {quoted(given)}; give its header or a number from 1"
        )
    column = int(name) - 1
    first = wordy_columns(table, judge).get(column, 0)
    known = _known_header(table, column, first)
    return column, _other_header(table, column, first) if known is None else known


def _has_numbers(table: Table, column: int, first: int) -> bool:
    """Whether a column holds flags or offsets, which can be binary words only by chance."""
    cells = [table.cell(row, column) for row in range(first, min(len(table.rows), _SAMPLE))]
    beside_dna = any(is_plain_dna(cell) for row in table.rows[:_SAMPLE] for cell in row.cells)
    digits = re.sub("[-.]", "", "".join(cells))
    is_binary = max(map(len, cells)) > 1 and not "".join(cells).strip("01")
    return beside_dna and digits.isdecimal() and not is_binary


def _strands(table: Table, header: int | None) -> frozenset[str]:
    """The values in a column that says on which strand each site is forbidden."""
    names = [] if header is None else table.rows[header].cells
    rows = range((header or 0) + 1, len(table.rows))
    columns = [column for column, name in enumerate(names) if _STRAND.fullmatch(name)]
    return frozenset(table.cell(row, c).lower() for c in columns for row in rows) - {""}


def _found_column(
    table: Table, judge: Judge, is_surely_table: bool
) -> tuple[int, int | None] | None:
    """Return the column and its header's row, or None if this is no table of words."""
    wordy = wordy_columns(table, judge)
    headers = {column: _known_header(table, column, first) for column, first in wordy.items()}
    named = {column: row for column, row in headers.items() if row is not None}
    # A title can have a known word in it too, but the header is below it.
    named = {column: row for column, row in named.items() if row == max(named.values())}
    if len(named) > 1:
        raise _choice_needed(table, list(named), max(named.values()))
    if named:
        [(column, row)] = named.items()
        rivals = [other for other in wordy if not is_label(table.cell(row, other) or "index")]
        if len(rivals) > 1 and not is_plain_header(table.cell(row, column)):
            raise _choice_needed(table, rivals, row)
        return column, row
    top = min(wordy.values(), default=min(len(table.rows), 1))
    above = table.rows[top - 1].cells if top else []
    expected = [column for column, cell in enumerate(above) if is_header(cell)]
    if not wordy:  # the check against the alphabet will say what is wrong
        return (expected[0], 0) if expected else None
    if expected and sum(map(bool, above)) > 1:
        raise _choice_needed(table, sorted({*expected, *wordy}), top - 1)
    wordy = {c: first for c, first in wordy.items() if not _has_numbers(table, c, first)} or wordy
    if len(wordy) > 1:
        if is_surely_table or top:
            raise _choice_needed(table, list(wordy), max(top - 1, 0))
        return None
    [(column, first)] = wordy.items()
    header = _other_header(table, column, first)
    rows = table.rows[first:_SAMPLE]
    others = (c for _, cells in rows for place, c in enumerate(cells) if place != column and c)
    may_be_list = len(table.rows) < 2 or any(map(judge.is_word, others))
    return None if header is None and may_be_list and not is_surely_table else (column, header)


def find_column(
    table: Table, given: str | int | None, judge: Judge, is_surely_table: bool
) -> tuple[int, int | None] | None:
    """The column of words and its header's row, or None if this is no table of words."""
    if given is None:
        return _found_column(table, judge, is_surely_table)
    return _given_column(table, given, judge)


def _check_passed_over(table: Table, rows: range, header: int, word: str, judge: Judge) -> None:
    """A title or header that holds a word may be no title or header."""
    for row in rows:
        for token in re.split(r"[\s,;:(){}\[\]\"]+", " ".join(table.rows[row].cells)):
            if judge.is_like(token.rstrip("."), word) and not (row == header and token.islower()):
                raise table.error(
                    row,
                    f"this row looks like a title or header, but {quoted(token)} in it looks like "
                    "a word; give the word a row of its own, or start a title with #",
                )


def _check_text(table: Table, row: int, cell: str) -> None:
    if isinstance(cell, Number):
        raise table.error(
            row,
            f"{quoted(str(cell))} is stored as a number, so leading zeros may be gone; "
            "store the words as text and check them",
        )


def every_cell(table: Table) -> Found:
    found = Found([], [], "in all columns")
    for row, (line, cells) in enumerate(table.rows):
        for cell in filter(None, cells):
            _check_text(table, row, cell)
            found.words.append(cell)
            found.lines.append(line)
    return found


def read_column(
    table: Table, given: str | int | None, judge: Judge, is_surely_table: bool
) -> Found | None:
    """Take one column: the given one, or that with a known header, or the only one with words."""
    if not table.rows:
        return None
    if (place := find_column(table, given, judge, is_surely_table)) is None:
        return None
    column, header = place
    start = 0 if header is None else header + 1
    name = "" if header is None else table.cell(header, column)
    width = max(len(table.rows[max(start - 1, 0)].cells), column + 1)
    words, lines = [], []
    for row in range(start, len(table.rows)):
        line, cells = table.rows[row]
        cell = table.cell(row, column)
        _check_text(table, row, cell)
        if not (word := judge.without_comment(cell).strip()):
            raise table.error(
                row, f"no word in column {column + 1}; add one, or start the row with #"
            )
        if any(map(judge.resembles_word, cells[width:])):
            raise table.error(
                row, "more words than columns; put each in a row of its own, without spaces"
            )
        if column and _THREE_PRIME.fullmatch(cells[column - 1]):
            raise table.error(row, "this strand runs from 3' to 5'; write it from 5' to 3'")
        words.append(word)
        lines.append(line)
    if header is None and words and judge.may_be_header(words[0], words[1:_SAMPLE]):
        raise header_or_word(f"{table.source} {lines[0]}", words[0])
    is_confirmed = name.casefold() == str(given).casefold()
    if header is not None and words:
        _check_passed_over(
            table, range(start - 1 if is_confirmed else start), header, words[0], judge
        )
    how = f"in column {column + 1}" + (f" ({quoted(name)})" if name else "")
    if start > 1:
        how += f", below {counted(start - 1, 'title row')}"
    unsure = header is not None and not is_header(name) and not is_confirmed
    doubt = Message(
        f"{table.source} {table.rows[header or 0].line} was taken for a header",
        (("name the column with ", Option("column"), " to confirm"),),
    )
    return Found(list(words), lines, how, doubt if unsure else None, _strands(table, header))


def read_table(table: Table, column: str | int | None, judge: Judge) -> Found:
    """For formats whose cells are beyond doubt."""
    if column == EVERY_COLUMN:
        return every_cell(table)
    return read_column(table, column, judge, len(table.rows) > 1) or every_cell(table)
