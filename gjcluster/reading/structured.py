"""Formats that mark their own structure: FASTA, JSON and xlsx."""

import io
import json
import warnings
import zipfile
from typing import Any

from gjcluster.errors import GJClusterError, InputError, import_extra, quoted
from gjcluster.limits import Job
from gjcluster.reading.cells import Found, Judge, Number, Row
from gjcluster.reading.columns import (
    EVERY_COLUMN,
    Table,
    every_cell,
    read_column,
    to_table,
    wordy_columns,
)
from gjcluster.reading.text import Source, require_bytes, require_fields


def read_fasta(name: str, text: str) -> Found:
    found, pieces, wrapped = Found([], []), list[str](), 0
    title = 0
    for number, line in enumerate([*text.split("\n"), ">"], 1):
        line = line.strip()
        if line.startswith(">"):
            if title and not pieces:
                raise InputError(
                    f"{name}, line {title}: this record has no sequence; add or remove it"
                )
            if len(set(map(len, pieces[:-1]))) > 1:
                raise InputError(
                    f"{name}, line {title}: this record's lines are too uneven for one wrapped "
                    "sequence; give each motif its own > line, or join them"
                )
            if pieces:
                found.words.append("".join(pieces))
                wrapped += len(pieces) > 1
            title, pieces = number, []
        elif line.lstrip(";# ").startswith(">") and (pieces or not title):
            title = 0  # a record that is commented out must be so in all its lines
        elif line and not line.startswith((";", "#")):
            if not title:
                raise InputError(
                    f"{name}, line {number}: this text belongs to no > line; add one, or "
                    "start it with ;"
                )
            if not pieces:
                found.lines.append(number)
            pieces.append("".join(line.split()))
    return found._replace(
        how=f"in FASTA records, {wrapped} of them wrapped" if wrapped else "in FASTA records"
    )


def _read_table(table: Table, column: str | int | None, judge: Judge) -> Found:
    if column == EVERY_COLUMN:
        return every_cell(table)
    return read_column(table, column, judge, len(table.rows) > 1) or every_cell(table)


def _parse_json(name: str, text: str, job: Job) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise InputError(f"{name}: an object has the same key twice; remove one")
        return dict(pairs)

    require_fields(name, 2 * sum(map(text.count, "[{,")), job)
    try:
        return json.loads(text, object_pairs_hook=unique, parse_int=Number, parse_float=Number)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: not valid JSON ({error.msg})") from None
    except RecursionError:
        raise InputError(f"{name}: the JSON is nested too deeply; give a flat list") from None


def read_json(name: str, text: str, column: str | int | None, judge: Judge, job: Job) -> Found:
    """A list of strings, of lists of letters, or of records; it may be an object's only value."""
    items = _parse_json(name, text, job)
    if isinstance(items, dict) and len(items) == 1:
        [items] = items.values()
    if not isinstance(items, list):
        raise InputError(f'{name}, line 1: expected a JSON list of words, such as ["11", "000"]')
    if items and all(isinstance(item, dict) for item in items):
        keys = list({key: None for item in items for key in item})
        require_fields(name, len(keys) * len(items), job)
        cells = ([item.get(key) for key in keys] for item in items)
        rows = [
            Row(n, [c if isinstance(c, str) else "" for c in row]) for n, row in enumerate(cells, 1)
        ]
        table = Table(f"{name}, item", [Row(1, keys), *rows])
        return _read_table(table, keys[0] if column is None and len(keys) == 1 else column, judge)
    if column not in (None, EVERY_COLUMN):
        raise InputError(f"{name} is a plain JSON list, with no columns; leave --column out")
    found = Found([], list(range(1, len(items) + 1)), "in a JSON list")
    for number, item in enumerate(items, 1):
        if isinstance(item, list) and all(isinstance(letter, str) for letter in item):
            found.words.append(tuple(map(judge.symbol, item)))
        elif isinstance(item, str) and not isinstance(item, Number):
            found.words.append(item.strip())
        else:
            kind = (
                "a number, which cannot keep leading zeros"
                if isinstance(item, Number)
                else "not a word"
            )
            shown = quoted(item) if isinstance(item, str) else "this"
            raise InputError(f"{name}, item {number}: {shown} is {kind}; write it as a string")
    return found


def _cell_text(value: object, formula: object) -> str:
    if value is None:  # a formula that was never calculated must not pass for an empty cell
        return "" if formula is None else "=(a formula with no saved value)"
    return value if isinstance(value, str) else Number(value)


def _sheets(source: Source, judge: Judge, job: Job) -> dict[str, Table]:
    openpyxl = import_extra("openpyxl", "xlsx", f"reading {source.name}")
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        require_bytes(source.name, sum(part.file_size for part in archive.infolist()), job)
    books = [
        openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=values)
        for values in (True, False)
    ]
    tables, fields = {}, 0
    for sheets in zip(*(book.worksheets for book in books), strict=True):
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs record too small a size
        rows = []
        for number, pair in enumerate(zip(*(sheet.values for sheet in sheets), strict=True), 1):
            fields += 1 + len(pair[0])
            require_fields(source.name, fields, job)
            if pair[1]:
                rows.append(Row(number, list(map(_cell_text, *pair))))
        title = quoted(sheets[0].title)
        tables[title] = to_table(f"{source.name}, sheet {title}, row", rows, judge)
    return {title: table for title, table in tables.items() if table.rows}


def read_workbook(
    source: Source, column: str | int | None, judge: Judge, job: Job
) -> tuple[Found, str]:
    """Return the words, and how to name one of their rows in a message."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            tables = _sheets(source, judge, job)
    except (GJClusterError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(
            f"{source.name} is not a readable xlsx workbook ({quoted(str(error), 80)}); save "
            "it again"
        ) from None
    chosen = [title for title, table in tables.items() if wordy_columns(table, judge)] or list(
        tables
    )[:1]
    if len(chosen) > 1:
        raise InputError(
            f"{source.name}: the sheets {', '.join(chosen)} all hold words; save the one you "
            "mean alone"
        )
    if not chosen:
        return Found([], []), source.name
    found = _read_table(tables[chosen[0]], column, judge)
    others = f"; {len(tables) - 1} other sheets had none" if len(tables) > 1 else ""
    return found._replace(how=f"{found.how} of sheet {chosen[0]}{others}"), tables[chosen[0]].source
