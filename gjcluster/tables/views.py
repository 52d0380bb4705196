"""A table as a pivot or a plot sees it, in which a range of lengths is one more axis."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gjcluster.base.errors import InputError
from gjcluster.tables.axes import Axis
from gjcluster.tables.columns import PARAMETERS, Cells, ColumnsLike, read_columns
from gjcluster.tables.grid import Grid


class View(NamedTuple):
    axes: list[Axis]
    columns: tuple[str, ...]  # count:n stands for all those of a range
    lengths: Axis | None

    def rows(self, table: Iterable[Cells]) -> Iterator[Cells]:
        """One for each point of the axes."""
        if self.lengths is None:
            yield from table
            return
        for cells in table:
            shared = {name: cells[name] for name in ("alphabet", "base", "error") if name in cells}
            for length in self.lengths.texts():
                sources = {name: name.replace(":n", f":{length}") for name in self.columns}
                yield shared | {name: cells[own] for name, own in sources.items() if own in cells}


def make_view(grid: Grid, columns: ColumnsLike) -> View:
    read = [column for column in read_columns(columns) if column.name != PARAMETERS]
    ranges = {column.lengths for column in read if column.lengths}
    if len(ranges) > 1:
        raise InputError("a pivot or a plot takes one range of lengths; give all columns the same")
    names = tuple(dict.fromkeys(name + ":n" * bool(lengths) for name, lengths in read))
    axes = [*grid.axes(), *ranges] if len(grid.lines) == 1 else []
    return View(axes, names, next(iter(ranges), None))
