"""The numeric columns against one varying parameter, with a curve for each value of the other."""

import io
import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from pathlib import PurePath
from typing import Any, NamedTuple

from gjcluster.base.advice import Option
from gjcluster.base.drafts import write_atomically
from gjcluster.base.errors import InputError, import_extra, quoted, visible
from gjcluster.base.files import check_writable
from gjcluster.tables.axes import Axis
from gjcluster.tables.columns import (
    DECIMAL_COLUMNS,
    INTEGER_COLUMNS,
    Cells,
    as_mathematics,
)
from gjcluster.tables.grid import parameters_of
from gjcluster.tables.views import View

_PLOT = Option("plot")
_KINDS = ("png", "svg", "pdf")
_MOST_CURVES, _MOST_MARKS = 40, 25
_LEAST_INCHES, _MOST_INCHES = 1, 40
# With four ways to fill them, these tell all curves apart in grey.
_MARKERS = "os^Dv<>pP*Xhd"
_DASHES = ("-", "--", ":", "-.", (0, (5, 2, 1, 2, 1, 2)), (0, (8, 3)))
_NAMES = {
    "growth": "growth rate",
    "words": "words in the reduced set",
    "degree": "degree of $S$",
    "lpa-bound": "LPA bound",
    "lower": "lower end",
    "upper": "upper end",
    "bracket-lower": "bracket, lower",
    "bracket-upper": "bracket, upper",
    "letters-capacity": "capacity at the share",
    "letters-lower": "at the share, lower end",
    "letters-upper": "at the share, upper end",
}


class Plot(NamedTuple):
    path: str
    view: View
    x_axis: str | None  # the last range if None
    title: str
    size: tuple[float, float] | None  # the width and the height, in inches


def default_title(terms: Iterable[str]) -> str:
    title = " ".join(terms)
    return title if len(title) < 60 else title[:57] + "..."


def _kind(path: str) -> str:
    return PurePath(path).suffix.lower()[1:]


def _panels(columns: tuple[str, ...]) -> list[list[str]]:
    """Columns of one unit share a panel: capacities and their bounds, or bits and theirs."""
    panels: dict[str, list[str]] = {"capacity": []}
    for column in columns:
        name, _, length = column.partition(":")
        if name in DECIMAL_COLUMNS and name != "growth":
            panels["capacity"].append(column)
        elif name in (*INTEGER_COLUMNS, "growth"):
            panels.setdefault(name.partition("-")[0] + length, []).append(column)
    return list(filter(None, panels.values()))


def _across(axes: list[Axis], x_axis: str | None) -> int:
    """Which axis is drawn along x: it is named like k or run:k, or by its number from 1."""
    if x_axis is None:
        return len(axes) - 1
    names = [(axis.name, axis.full_name, str(n)) for n, axis in enumerate(axes, 1)]
    matches = [number for number, own in enumerate(names) if x_axis in own]
    if len(matches) != 1:
        choices = " or ".join(f"{own[2]} ({own[1]})" for own in names)
        raise InputError(
            (Option("x_axis"), f" {quoted(x_axis)} does not name one range"), f"give {choices}"
        )
    return matches[0]


def _position(value: int | str) -> float:
    try:
        return math.inf if value == "inf" else float(Fraction(str(value).rstrip("+%")[:50]))
    except (ValueError, ArithmeticError):
        raise InputError((_PLOT, f" cannot place {quoted(value)} on an axis")) from None


def check_plot(request: Plot) -> None:
    """Refuse before any row is computed."""
    path, (axes, columns, *_), x_axis, _, size = request
    if _kind(path) not in _KINDS:
        raise InputError("the name of a plot must end in .png, .svg or .pdf")
    if len(axes) not in (1, 2) or not _panels(columns):
        raise InputError((_PLOT, " needs a numeric column, and one or two ranges such as run:1..6"))
    if size and not all(_LEAST_INCHES <= side <= _MOST_INCHES for side in size):
        raise InputError(f"each side of a plot is from {_LEAST_INCHES} to {_MOST_INCHES} inches")
    across = _across(axes, x_axis)
    if len(axes) == 2 and axes[1 - across].size > _MOST_CURVES:
        raise InputError(
            (_PLOT, f" draws at most {_MOST_CURVES} curves"),
            f"narrow the range of {axes[1 - across].name}",
            ("make it the ", Option("x_axis")),
        )
    for axis in axes:
        list(map(_position, axis.values))
    import_extra("matplotlib.figure", "plot", _PLOT)
    check_writable(path)


def _in_percent(axis: Axis) -> bool:
    return all(text.endswith("%") for text in axis.texts())


def _axis_label(axis: Axis, is_array: bool) -> str:
    unit = " (%)" if _in_percent(axis) else ""
    if axis.letters:
        return "share of " + visible(axis.letters).replace("$", r"\$") + unit
    if not axis.family:
        names = {"q": "alphabet size", "R": "rows", "C": "columns"}
        return f"{names.get(axis.name, 'side' if is_array else 'length')} ${axis.name}$"
    parameters = [as_mathematics(parameter.name) for parameter in parameters_of(axis.family)]
    return f"${as_mathematics(axis.name)}$ in {axis.family}(${', '.join(parameters)}$){unit}"


def _shared(table: list[Cells]) -> Cells:
    """The alphabet and the base, where all rows have the same."""
    seen = {name: {row[name] for row in table if name in row} for name in ("alphabet", "base")}
    return {name: values.pop() for name, values in seen.items() if len(values) == 1}


def _height_label(columns: list[str], described: Cells, has_costs: bool, is_array: bool) -> str:
    name, _, length = columns[0].partition(":")
    if name == "count":
        return rf"$\log_{{10}} N({length.replace('x', ', ')})$"
    if length:
        return f"bits in {length} letters"
    if name not in DECIMAL_COLUMNS or name == "growth":
        return _NAMES[name]
    letter = "nucleotide" if described.get("alphabet") in ("ACGT", "ACGU") else "symbol"
    letter = "cell" if is_array else letter
    base = described.get("base", "q")
    unit = {"2": "bits", "e": "nats"}.get(base, f"base-{base} digits")
    if columns == ["lpa-bound"]:
        return f"{_NAMES[name]} ({unit} per {letter})"
    return f"capacity ({unit} per {'unit of cost' if has_costs else letter})"


def _height(cells: Cells, column: str) -> float:
    value = Decimal(cells.get(column, "nan"))
    return float(value.log10() if column.startswith("count") else value)  # a count may overflow


def _positions(plot: Any, axis: Axis) -> tuple[list[float], float]:
    """Where the values are drawn, and where infinity is: a little past the others."""
    values = list(map(_position, axis.values))
    if axis.letters and not _in_percent(axis):  # a list may have both 40% and 1/2
        values = [x / 100 if "%" in t else x for x, t in zip(values, axis.texts(), strict=True)]
    finite = sorted(value for value in values if value < math.inf) or [0.0]
    if all(value.is_integer() for value in finite):
        plot.xaxis.get_major_locator().set_params(integer=True)
    beyond = finite[-1] + max((finite[-1] - finite[0]) / 6, 1)
    if math.inf in values:
        ticks = finite[:: len(finite) // 12 + 1]
        plot.set_xticks([*ticks, beyond], [*(f"{tick:g}" for tick in ticks), r"$\infty$"])
    return [min(value, beyond) for value in values], beyond


def _curve(
    plot: Any, points: list[tuple[float, float]], beyond: float, number: int, dashes: Any
) -> Any:
    style = {
        "color": f"C{number % 10}",
        "marker": _MARKERS[number % len(_MARKERS)],
        "fillstyle": ("full", "none", "left", "top")[
            (number // len(_MARKERS) + (dashes != "-")) % 4
        ],
        "markersize": 5,
    }
    finite = sorted(point for point in points if point[0] < beyond)
    plot.plot(
        [beyond] * (len(points) - len(finite)), [y for x, y in points if x >= beyond], **style
    )
    xs, ys = [x for x, _ in finite], [y for _, y in finite]
    return plot.plot(xs, ys, linestyle=dashes, markevery=len(xs) // _MOST_MARKS + 1, **style)[0]


def _save(figure: Any, path: str) -> None:
    picture = io.BytesIO()
    # Matplotlib's default for PDF is Type 3 fonts, which many publishers refuse. 42 is TrueType.
    with import_extra("matplotlib", "plot", _PLOT).rc_context({"pdf.fonttype": 42}):
        figure.savefig(picture, format=_kind(path), dpi=200)
    write_atomically(path, picture.getvalue())


def draw(request: Plot, rows: Iterable[Cells], has_costs: bool) -> None:
    view = request.view
    axes, panels, table = list(view.axes), _panels(view.columns), list(view.rows(rows))
    across = axes.pop(_across(axes, request.x_axis))
    count = axes[0].size if axes else 1
    is_inner = across == view.axes[-1]
    curves = [
        table[n * across.size : (n + 1) * across.size] if is_inner else table[n::count]
        for n in range(count)
    ]
    described = _shared(table)
    size = request.size or (6.4, 2 + 2.6 * len(panels))
    figure = import_extra("matplotlib.figure", "plot", _PLOT).Figure(size, layout="constrained")
    plots = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    xs, beyond = _positions(plots[0], across)
    for plot, names in zip(plots, panels, strict=True):
        lines = {}
        for place, name in enumerate(names):
            dashes = _DASHES[place % len(_DASHES)]
            for number, cells in enumerate(curves):
                points = [(x, _height(row, name)) for x, row in zip(xs, cells, strict=True)]
                lines[name, number] = _curve(plot, points, beyond, number, dashes)
        if len(names) > 1:
            plot.legend([lines[name, 0] for name in names], [_NAMES.get(n, n) for n in names])
        plot.set_ylabel(_height_label(names, described, has_costs, view.is_array))
        plot.grid(alpha=0.3)
    if axes:
        figure.legend(
            [lines[names[0], number] for number in range(count)],
            [r"$\infty$" if text == "inf" else text for text in axes[0].texts()],
            title=_axis_label(axes[0], view.is_array),
            loc="outside right upper",
            ncols=1 + (count - 1) // 16,
        )
    plots[0].set_title(visible(request.title), parse_math=False)
    plots[-1].set_xlabel(_axis_label(across, view.is_array))
    _save(figure, request.path)
