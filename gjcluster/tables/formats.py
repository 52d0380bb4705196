"""Rows as text. Whatever a user typed comes out as text, never as markup or a formula."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from gjcluster.base.errors import visible
from gjcluster.tables.columns import (
    DECIMAL_COLUMNS,
    INTEGER_COLUMNS,
    POLYNOMIAL_COLUMNS,
    Cells,
    as_mathematics,
    record_columns,
)
from gjcluster.tables.grid import Axis

SUFFIXES = {
    ".txt": "text",
    ".csv": "csv",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "json",
    ".md": "markdown",
    ".markdown": "markdown",
    ".tex": "latex",
}

_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    # These would form ligatures, or be taken for an argument of the previous row's \\.
    **{c: "{" + c + "}" for c in "[]*"},
    **{c: c + "{}" for c in "-`'"},
}
_WIDEST_PADDING = 60
_NUMBER = re.compile(r"inf|[0-9][0-9./]*[+%]?")
_FORMULAS = {"numerator": "$T(x)$", "denominator": "$S(x)$", "degree": r"$\deg S$"}

# Each call yields all rows anew, so that a format can look before it writes.
Rows = Callable[[], Iterable[Cells]]


class Sheet(NamedTuple):
    """A rectangle of cells. A column's kind is "text", "number" or "polynomial"."""

    header: list[str]
    kinds: list[str]
    body: Callable[[], Iterable[list[str]]]
    note: str = ""
    corner: tuple[str, ...] = ()  # in a pivot, the parameters down and across


def _kind(column: str) -> str:
    name = column.partition(":")[0]
    if name in POLYNOMIAL_COLUMNS:
        return "polynomial"
    return "number" if name in DECIMAL_COLUMNS + INTEGER_COLUMNS else "text"


def _plain_sheet(rows: Rows, columns: list[str]) -> Sheet:
    def body() -> Iterator[list[str]]:
        return ([cells.get(column, "") for column in columns] for cells in rows())

    return Sheet(columns, list(map(_kind, columns)), body)


def _are_numbers(axis: Axis) -> bool:
    """A list may hold anything that the user typed."""
    return all(map(_NUMBER.fullmatch, axis.texts()))


def _pivot_sheet(rows: Rows, column: str, axes: list[Axis]) -> Sheet:
    down, across = axes

    def body() -> Iterator[list[str]]:
        cells = (row.get(column, "error" if "error" in row else "") for row in rows())
        return ([text, *islice(cells, across.size)] for text in down.texts())

    header = [f"{down.name} \\ {across.name}", *across.texts()]
    kinds = ["number" if _are_numbers(down) else "text", *[_kind(column)] * across.size]
    return Sheet(header, kinds, body, corner=(down.name, across.name))


def _pivot_note(column: str, axes: list[Axis]) -> str:
    down, across = axes
    if down.name != across.name:
        return column
    return f"{column}, with {down.family}:{down.name} down and {across.family}:{across.name} across"


def _readable_sheet(
    rows: Rows, columns: tuple[str, ...], pivot: list[Axis], has_costs: bool
) -> Sheet:
    """An alphabet or base that all rows share goes into a note, and `error` shows only if used."""
    seen: dict[str, set[str]] = {"alphabet": set(), "base": set(), "error": set()}
    for cells in rows():
        for name, values in seen.items():
            if name in cells and len(values) < 2:
                values.add(cells[name])
    shared = {name: min(seen[name]) for name in ("alphabet", "base") if len(seen[name]) == 1}
    remarks = [f"{name} {value}" for name, value in shared.items()]
    if has_costs:
        remarks.append("capacity per unit of cost")
    note = ", ".join(remarks)
    if pivot:
        note = f"{_pivot_note(columns[0], pivot)}; {note}"
        return _pivot_sheet(rows, columns[0], pivot)._replace(note=note)
    extra = [name for name, values in seen.items() if values and name not in shared]
    shown = list(dict.fromkeys(["constraint", *columns, *extra]))
    return _plain_sheet(rows, shown)._replace(note=note)


def _csv_cell(cell: str, kind: str) -> str:
    """A leading apostrophe is how a spreadsheet is told that a cell is text."""
    looks_like_formula = kind == "text" and cell.lstrip().startswith(tuple("=+-@'"))
    return f"'{visible(cell)}" if looks_like_formula else visible(cell)


def _csv(sheet: Sheet) -> Iterator[str]:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    kinds = ["text"] * len(sheet.header)
    for row in chain([sheet.header], sheet.body()):
        writer.writerow(map(_csv_cell, row, kinds))
        kinds = sheet.kinds
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()


def _aligned(
    sheet: Sheet, escape: Callable[[str, str], str], header: list[str] | None = None
) -> Iterator[list[str]]:
    """Yield the header and then the rows, escaped and padded."""

    def escaped() -> Iterator[list[str]]:
        yield header or [escape(visible(name), "text") for name in sheet.header]
        for row in sheet.body():
            yield [escape(visible(cell), kind) for cell, kind in zip(row, sheet.kinds, strict=True)]

    widths = [0] * len(sheet.header)
    for row in escaped():
        widths = [
            max(w, min(len(cell), _WIDEST_PADDING)) for w, cell in zip(widths, row, strict=True)
        ]
    for row in escaped():
        columns = zip(row, widths, sheet.kinds, strict=True)
        yield [cell.rjust(w) if kind == "number" else cell.ljust(w) for cell, w, kind in columns]


def _text(sheet: Sheet) -> Iterator[str]:
    for row in _aligned(sheet, lambda cell, kind: cell):
        yield "  ".join(row).rstrip() + "\n"
    if sheet.note:
        yield f"({visible(sheet.note)})\n"


def _markdown_cell(cell: str, kind: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$!#@]", r"\\\g<0>", cell)


def _markdown(sheet: Sheet) -> Iterator[str]:
    for number, row in enumerate(_aligned(sheet, _markdown_cell)):
        yield f"| {' | '.join(row)} |\n"
        if number == 0:
            rules = (
                "-" * max(len(c) - 1, 2) + (":" if k == "number" else "-")
                for c, k in zip(row, sheet.kinds, strict=True)
            )
            yield f"| {' | '.join(rules)} |\n"
    if sheet.note:
        yield f"\n({_markdown_cell(visible(sheet.note), 'text')})\n"


def _latex_cell(cell: str, kind: str) -> str:
    if kind == "polynomial" and cell not in ("", "error"):
        return "$" + re.sub(r"\^(\d+)", r"^{\1}", cell) + "$"
    if kind == "number":
        text = cell.replace("inf", r"\infty").replace("%", r"\%")
        return f"${text}$" if cell.startswith(("-", "inf")) else text
    # A lone hyphen is safe, and common enough to be left readable.
    return re.sub(r"(?!-[^-]).", lambda match: _LATEX.get(match[0], match[0]), cell)


def _latex_header(sheet: Sheet) -> list[str]:
    def title(name: str) -> str:
        if sheet.corner and _NUMBER.fullmatch(name):
            return f"${as_mathematics(name)}$"
        kind, _, length = name.partition(":")
        if not sheet.corner and kind == "count":
            return f"$N({length})$"
        if not sheet.corner and kind == "bits":
            return rf"$\lfloor \log_2 N({length}) \rfloor$"
        return _FORMULAS.get(name) or _latex_cell(visible(name), "text")

    titles = list(map(title, sheet.header))
    if sheet.corner:
        titles[0] = "$" + r" \backslash ".join(map(as_mathematics, sheet.corner)) + "$"
    return titles


def _latex(sheet: Sheet) -> Iterator[str]:
    if sheet.note:
        yield f"% {_latex_cell(visible(sheet.note), 'text')}\n"
    alignment = "".join("r" if kind == "number" else "l" for kind in sheet.kinds)
    yield f"\\begin{{tabular}}{{{alignment}}}\n\\toprule\n"
    for number, row in enumerate(_aligned(sheet, _latex_cell, _latex_header(sheet))):
        yield " & ".join(row) + " \\\\\n"
        if number == 0:
            yield "\\midrule\n"
    yield "\\bottomrule\n\\end{tabular}\n"


def render(
    rows: Rows, form: str, columns: tuple[str, ...], pivot: list[Axis], has_costs: bool
) -> Iterator[str]:
    """Yield the table in pieces. CSV and JSON yield each row as soon as it is there."""
    names = record_columns(columns)
    if form == "csv":
        yield from _csv(
            _pivot_sheet(rows, columns[0], pivot) if pivot else _plain_sheet(rows, names)
        )
    elif form in ("json", "jsonl"):
        for number, cells in enumerate(rows()):
            record = json.dumps({name: cells.get(name) for name in names})
            yield record + "\n" if form == "jsonl" else ("," if number else "[") + "\n" + record
        if form == "json":
            yield "\n]\n"
    else:
        writer = {"text": _text, "markdown": _markdown, "latex": _latex}[form]
        yield from writer(_readable_sheet(rows, columns, pivot, has_costs))
