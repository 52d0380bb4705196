"""Tables of names and sequences, such as a vendor's order sheet, in CSV or xlsx."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from gjcluster.base.advice import Blank, Message, Option
from gjcluster.base.errors import InputError, counted, quoted, warn
from gjcluster.base.limits import Job
from gjcluster.reading.cells import DELIMITERS, Judge, Number, Row, is_header
from gjcluster.reading.columns import Table, find_column, to_table, wordy_columns
from gjcluster.reading.notation import oligo_letters
from gjcluster.reading.structured import read_sheets
from gjcluster.reading.text import Source
from gjcluster.sequences.pieces import Piece

Column = str | int | None

_SAMPLE = 200  # rows that decide how a table is read
_NAME_HEADERS = (r"(?i)(?<!pool )(?<!plate )name", r"(?i)name|(?<![a-z])id\b|label")
_CHOOSE = "name the column with ", Option("sequence_column", Blank("NAME"))


def _is_header_cell(cell: str, judge: Judge) -> bool:
    """A name such as oligo_1 is none, and nor is a word of the alphabet."""
    is_numbered = re.search(r"\d\W*$", cell) and not re.search("3['\u2032\u2019]", cell)
    return is_header(cell) and not is_numbered and not judge.letters.issuperset(cell)


def delimiter_of(lines: list[str], judge: Judge) -> str | None:
    """None if these first lines of a file are plain sequences."""
    content = [line for line in lines if line.strip() and not judge.is_comment(line)][:_SAMPLE]
    if not content:
        return None
    top = content[0].strip()
    if hint := re.fullmatch(r'"?sep=(.)"?', top):
        return hint[1]
    if match := re.fullmatch(r'(?i)"?name"?([\t;,|])"?sequence"?', top):
        return match[1]  # even if that is a letter too
    bare = [re.sub(r'"[^"]*"', "x", judge.without_comment(line)).strip() for line in content]
    marks = [mark for mark in DELIMITERS if mark not in judge.letters]
    rows_with = {mark: sum(mark in line for line in bare) for mark in marks}
    best = max(marks, key=rows_with.__getitem__, default=None)
    if best and 2 * rows_with[best] >= len(bare):
        return best
    is_quoted = '"' not in judge.letters and re.fullmatch('".*"', top)
    titles = (line for line in content[:5] if not judge.resembles_word(line.strip()))
    if is_quoted or any(_is_header_cell(judge.clean(line), judge) for line in titles):
        return best if best and rows_with[best] else "\t"
    return None


def _csv_rows(source: str, lines: Iterable[str], delimiter: str, judge: Judge) -> Iterator[Row]:
    padding = re.compile(rf'(?<=")[ \xa0]+(?={re.escape(delimiter)}|$)')

    def prepared(line: str) -> str:
        if judge.is_comment(line) or re.fullmatch(r'"?sep=."?\s*', line):
            return "\n"
        return padding.sub("", line) if '"' in line else line

    remaining, number = map(prepared, lines), 1
    for line in remaining:
        if '"' not in line:  # unlike the csv module, this takes a cell of any length
            yield Row(number, line.split(delimiter))
            number += 1
            continue
        reader = csv.reader(
            chain([line], remaining), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        try:
            yield Row(number, next(reader))
        except csv.Error as error:
            cure = "check the quotes in this row, or save the sequences as FASTA"
            raise InputError(f"{source} {number}: {error}; {cure}") from None
        number += reader.line_num


def _place(head: Table, given: Column, judge: Judge) -> tuple[int, int | None]:
    """The column of the sequences, and the row of its header."""
    titles = [cell.casefold() for cell in head.rows[0].cells]
    if given is None and [title for title in titles if is_header(title)] == ["sequence"]:
        return titles.index("sequence"), 0
    try:
        place = find_column(head, given, judge, is_surely_table=True)
    except InputError as error:
        ways = (_CHOOSE, "keep just one of them") if given is None else ()
        raise InputError(error.message.problem, *ways) from None
    if place is None:
        raise head.error(0, "no column looks like sequences", "head one with Sequence", _CHOOSE)
    return place


def _name_column(head: Table, column: int, header: int | None) -> int | None:
    titles = [] if header is None else head.rows[header].cells
    for pattern in _NAME_HEADERS:
        for index, title in enumerate(titles):
            if index != column and re.search(pattern, title):
                return index
    width = max(len(row.cells) for row in head.rows)
    return next((index for index in range(width) if index != column), None)


def _judged(row: Row, judge: Judge) -> Row:
    """The row with nothing but letters in its oligos, so that they are known for sequences."""
    cells = (cell if isinstance(cell, Number) else oligo_letters(cell) for cell in row.cells)
    return Row(row.line, list(cells)) if judge.is_dna else row


def _pieces(source: str, rows: Iterator[Row], given: Column, judge: Judge) -> Iterator[Piece]:
    first = list(islice(rows, _SAMPLE))
    if not first:
        return
    head = Table(source, [_judged(row, judge) for row in first])
    column, header = _place(head, given, judge)
    names, start = _name_column(head, column, header), 0 if header is None else header + 1
    for row in range(start):
        if judge.resembles_word(cell := head.cell(row, column)) and row != header:
            raise head.error(row, f"{quoted(cell)} is above the header; move it, or remove it")
    if given is None and header is not None and not is_header(head.cell(header, column)):
        warn(Message(f"{source} {first[header].line} was taken for a header", (_CHOOSE,)))
    width = max(len(first[max(start - 1, 0)].cells), column + 1)
    unit, empty = source.rpartition(" ")[2], []
    for line, cells in chain(first[start:], rows):
        text = cells[column] if column < len(cells) else ""
        if isinstance(text, Number):
            raise InputError(
                f"{source} {line}: {quoted(str(text))} is stored as a number, so leading zeros "
                "may be gone; store the sequences as text"
            )
        if any(len(cell) > 3 and judge.is_word(cell) for cell in cells[width:]):
            raise InputError(f"{source} {line}: more sequences than columns; give each a row")
        if not text:
            empty.append(line)
            continue
        name = cells[names] if names is not None and names < len(cells) else ""
        letters = oligo_letters(text) if judge.is_dna else text
        yield Piece(line, str(name) or f"{unit} {line}", letters)
    if empty:
        warn(f"{source} {empty[0]}: passed over {counted(len(empty), 'row')} with no sequence")


def read_csv(
    name: str, lines: Iterable[str], delimiter: str, column: Column, judge: Judge
) -> Iterator[Piece]:
    source = f"{name}, line"
    rows = _csv_rows(source, lines, delimiter, judge)
    cleaned = (each for row in rows for each in to_table(source, [row], judge).rows)
    return _pieces(source, cleaned, column, judge)


def read_xlsx(source: Source, column: Column, judge: Judge, job: Job) -> Iterator[Piece]:
    tables = read_sheets(source, judge, job, has_sites=False)

    def has_sequences(table: Table) -> bool:
        head = Table(table.source, [_judged(row, judge) for row in table.rows[:_SAMPLE]])
        return bool(wordy_columns(head, judge))

    chosen = [title for title, table in tables.items() if has_sequences(table)] or list(tables)[:1]
    if len(chosen) > 1:
        raise InputError(
            f"{source.name}: the sheets {', '.join(chosen)} all hold sequences; save the one you "
            "mean alone"
        )
    for title in chosen:
        yield from _pieces(tables[title].source, iter(tables[title].rows), column, judge)
