"""Rows as text. Whatever a user typed comes out as text, never as markup or a formula."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from gjcluster.base.errors import visible
from gjcluster.tables.axes import NUMBER, Axis
from gjcluster.tables.columns import (
    POLYNOMIAL_COLUMNS,
    TEXT_COLUMNS,
    Cells,
    as_mathematics,
    is_parameter,
    record_columns,
)
from gjcluster.tables.latex_text import latex_text
from gjcluster.tables.views import View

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

_WIDEST_PADDING = 60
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
    if column in POLYNOMIAL_COLUMNS:
        return "polynomial"
    return "text" if column in TEXT_COLUMNS else "number"


def _plain_sheet(rows: Rows, columns: list[str]) -> Sheet:
    def body() -> Iterator[list[str]]:
        return ([cells.get(column, "") for column in columns] for cells in rows())

    return Sheet(columns, list(map(_kind, columns)), body)


def _is_number(cell: str, kind: str) -> bool:
    """A parameter from a list may be anything that the user typed."""
    return kind == "number" and bool(NUMBER.fullmatch(cell))


def _pivot_sheet(rows: Rows, pivot: View) -> Sheet:
    (down, across), [column] = pivot.axes, pivot.columns

    def body() -> Iterator[list[str]]:
        cells = (row.get(column, "error" if "error" in row else "") for row in pivot.rows(rows()))
        return ([text, *islice(cells, across.size)] for text in down.texts())

    header = [f"{down.name} \\ {across.name}", *across.texts()]
    kinds = ["number", *[_kind(column)] * across.size]
    return Sheet(header, kinds, body, corner=(down.name, across.name))


def _pivot_note(column: str, axes: list[Axis]) -> str:
    down, across = axes
    if down.name != across.name:
        return column
    return f"{column}, with {down.full_name} down and {across.full_name} across"


def _readable_sheet(
    rows: Rows, columns: tuple[str, ...], pivot: View | None, has_costs: bool
) -> Sheet:
    """An alphabet or base that all rows share goes into a note, and `error` shows only if used."""
    seen: dict[str, set[str]] = {"alphabet": set(), "base": set(), "error": set()}
    for cells in rows():
        for name, values in seen.items():
            if name in cells and len(values) < 2:
                values.add(cells[name])
    shared = {name: min(seen[name]) for name in ("alphabet", "base") if len(seen[name]) == 1}
    remarks = [f"{name} {value}" for name, value in shared.items()]
    if pivot and len(seen["base"]) > 1:
        remarks.append("base q")
    if has_costs:
        remarks.append("capacity per unit of cost")
    note = ", ".join(remarks)
    if pivot:
        note = "; ".join(filter(None, [_pivot_note(pivot.columns[0], pivot.axes), note]))
        return _pivot_sheet(rows, pivot)._replace(note=note)
    extra = [name for name, values in seen.items() if values and name not in shared]
    shown = list(dict.fromkeys(["constraint", *columns, *extra]))
    return _plain_sheet(rows, shown)._replace(note=note)


def _csv_cell(cell: str, kind: str) -> str:
    """A leading apostrophe is how a spreadsheet is told that a cell is text."""
    is_text = kind != "polynomial" and not _is_number(cell, kind)
    looks_like_formula = is_text and cell.lstrip().startswith(tuple("=+-@'"))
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
    if _is_number(cell, kind):
        text = cell.replace("inf", r"\infty").replace("%", r"\%")
        return f"${text}$" if cell.startswith(("-", "inf")) else text
    return latex_text(cell)


def _latex_header(sheet: Sheet) -> list[str]:
    def title(name: str) -> str:
        if sheet.corner and NUMBER.fullmatch(name):
            return f"${as_mathematics(name)}$"
        kind, _, length = name.partition(":")
        if not sheet.corner and kind == "count":
            return f"$N({length.replace('x', ', ')})$"
        if not sheet.corner and kind == "bits":
            return rf"$\lfloor \log_2 N({length}) \rfloor$"
        if not sheet.corner and is_parameter(name) and name != "share":
            return "$" + ".".join(map(as_mathematics, name.split("."))) + "$"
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
    rows: Rows, form: str, columns: tuple[str, ...], pivot: View | None, has_costs: bool
) -> Iterator[str]:
    """Yield the table in pieces. CSV and JSON yield each row as soon as it is there."""
    names = record_columns(columns)
    if form == "csv":
        yield from _csv(_pivot_sheet(rows, pivot) if pivot else _plain_sheet(rows, names))
    elif form in ("json", "jsonl"):
        for number, cells in enumerate(rows()):
            record = json.dumps({name: cells.get(name) for name in names})
            yield record + "\n" if form == "jsonl" else ("," if number else "[") + "\n" + record
        if form == "json":
            yield "\n]\n"
    else:
        writer = {"text": _text, "markdown": _markdown, "latex": _latex}[form]
        yield from writer(_readable_sheet(rows, columns, pivot, has_costs))
