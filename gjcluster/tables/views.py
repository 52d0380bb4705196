"""A table as a pivot or a plot sees it, in which a range of lengths is one more axis."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gjcluster.base.errors import InputError
from gjcluster.tables.axes import Axis
from gjcluster.tables.columns import PARAMETERS, Cells, ColumnsLike, at_each_length, read_columns
from gjcluster.tables.grid import Grid


class View(NamedTuple):
    axes: list[Axis]
    columns: tuple[str, ...]  # count:n stands for all those of a range
    lengths: tuple[Axis, ...]  # two, if both sides of an array have a range
    is_array: bool

    def rows(self, table: Iterable[Cells]) -> Iterator[Cells]:
        """One for each point of the axes."""
        if not self.lengths:
            yield from table
            return
        sources = [at_each_length(name, self.lengths) for name in self.columns]
        for cells in table:
            shared = {name: cells[name] for name in ("alphabet", "base", "error") if name in cells}
            for at_length in zip(*sources, strict=True):
                pairs = zip(self.columns, at_length, strict=True)
                yield shared | {name: cells[own] for name, own in pairs if own in cells}


def make_view(grid: Grid, columns: ColumnsLike) -> View:
    read = [column for column in read_columns(columns, grid.is_array) if column.name != PARAMETERS]
    ranges = {column.lengths for column in read if column.lengths}
    if len(ranges) > 1:
        raise InputError("a pivot or a plot takes one range of lengths; give all columns the same")
    names, lengths = tuple(dict.fromkeys(column.name for column in read)), next(iter(ranges), ())
    axes = [*grid.axes(), *lengths] if len(grid.lines) == 1 else []
    return View(axes, names, lengths, grid.is_array)
