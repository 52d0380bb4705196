"""Capacity against the varying parameter."""

import io
import math
from collections.abc import Iterable
from itertools import islice
from pathlib import PurePath

from gjcluster.errors import InputError, import_extra
from gjcluster.files import check_writable, write_atomically
from gjcluster.tables.columns import Cells
from gjcluster.tables.grid import Axis, Grid
from gjcluster.words.families import FAMILIES

_KINDS = ("png", "svg", "pdf")
_MOST_CURVES = 40
_MARKERS = "osD^"


def _kind(path: str) -> str:
    return PurePath(path).suffix.lower()[1:]


def check_plot(path: str, grid: Grid, columns: tuple[str, ...]) -> None:
    """Refuse before any row is computed."""
    axes = grid.axes()
    if _kind(path) not in _KINDS:
        raise InputError("the name of a plot must end in .png, .svg or .pdf")
    if len(axes) not in (1, 2) or "capacity" not in columns:
        raise InputError("--plot needs the column capacity, and one or two ranges such as run:1..6")
    if len(axes) == 2 and len(axes[0].values) > _MOST_CURVES:
        raise InputError(f"--plot draws at most {_MOST_CURVES} curves; narrow the first range")
    import_extra("matplotlib.figure", "plot", "--plot")
    check_writable(path)


def _label(axis: Axis) -> str:
    return f"{axis.name} in {FAMILIES[axis.family].usage()}"


def _unit(cells: Cells) -> str:
    letter = "nucleotide" if cells.get("alphabet") in ("ACGT", "ACGU") else "symbol"
    base = cells.get("base", "q")
    return {"2": "bits", "e": "nats"}.get(base, f"base-{base} digits") + f" per {letter}"


def draw(path: str, grid: Grid, rows: Iterable[Cells]) -> None:
    """The last range runs along the x axis, and there is a curve for each value of the first."""
    figure = import_extra("matplotlib.figure", "plot", "--plot").Figure(layout="constrained")
    plot = figure.add_subplot()
    *outer, across = grid.axes()
    remaining, described = iter(rows), Cells()
    for number, value in enumerate(outer[0].values if outer else [0]):
        heights = []
        for cells in islice(remaining, len(across.values)):
            described = cells if "base" in cells else described
            heights.append(float(cells.get("capacity", math.nan)))
        marker = _MARKERS[number // 10] if len(heights) <= 60 else ""
        plot.plot(list(across.values), heights, marker=marker, markersize=4, label=str(value))
    if outer:
        figure.legend(title=_label(outer[0]), loc="outside right upper", ncols=1 + number // 20)
    title = " ".join(grid.lines[0].terms)
    plot.set_title(title if len(title) < 60 else title[:57] + "...", parse_math=False)
    plot.set_xlabel(_label(across))
    plot.set_ylabel(f"capacity ({_unit(described)})")
    plot.xaxis.get_major_locator().set_params(integer=True)
    plot.grid(alpha=0.3)
    picture = io.BytesIO()
    figure.savefig(picture, format=_kind(path), dpi=150)
    write_atomically(path, picture.getvalue())
