"""Formats that mark their own structure: FASTA and xlsx."""

import io
import warnings
import zipfile

from gjcluster.base.errors import GJClusterError, InputError, import_extra, quoted
from gjcluster.base.limits import Job
from gjcluster.reading.cells import Found, Judge, Number, Row
from gjcluster.reading.columns import (
    Table,
    read_table,
    to_table,
    wordy_columns,
)
from gjcluster.reading.notation import with_plain_sites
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


def _cell_text(value: object, formula: object) -> str:
    if value is None:  # a formula that was never calculated must not pass for an empty cell
        return "" if formula is None else "=(a formula with no saved value)"
    return value if isinstance(value, str) else Number(value)


def _plain(cell: str, judge: Judge) -> str:
    return with_plain_sites(cell) if judge.is_dna and not isinstance(cell, Number) else cell


def _sheets(source: Source, judge: Judge, job: Job, has_sites: bool) -> dict[str, Table]:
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
                cells = map(_cell_text, *pair)
                rows.append(Row(number, [_plain(c, judge) if has_sites else c for c in cells]))
        title = quoted(sheets[0].title)
        tables[title] = to_table(f"{source.name}, sheet {title}, row", rows, judge)
    return {title: table for title, table in tables.items() if table.rows}


def read_sheets(source: Source, judge: Judge, job: Job, has_sites: bool = True) -> dict[str, Table]:
    """The sheets that are not empty, by their titles. Sites may have cut marks and classes."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return _sheets(source, judge, job, has_sites)
    except (GJClusterError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(
            f"{source.name} is not a readable xlsx workbook ({quoted(str(error), 80)}); save "
            "it again"
        ) from None


def read_workbook(
    source: Source, column: str | int | None, judge: Judge, job: Job
) -> tuple[Found, str]:
    """Return the words, and how to name one of their rows in a message."""
    tables = read_sheets(source, judge, job)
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
    found = read_table(tables[chosen[0]], column, judge)
    others = f"; {len(tables) - 1} other sheets had none" if len(tables) > 1 else ""
    return found._replace(how=f"{found.how} of sheet {chosen[0]}{others}"), tables[chosen[0]].source
