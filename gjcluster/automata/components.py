"""Strong components and their periods."""

from typing import NamedTuple

from gjcluster.automata.table import DEAD, SparseMatrix, adjacency, out_degrees, restrict
from gjcluster.base.errors import GJClusterError
from gjcluster.base.lazy_imports import Array, Table, np


class Components(NamedTuple):
    """The components that hold a cycle, side by side, with the edges between them removed."""

    table: Table
    starts: Array  # component i is the rows starts[i] to starts[i + 1]
    states: Array  # for each row, its state in the whole automaton

    def part(self, index: int) -> Table:
        start, stop = self.starts[index : index + 2].tolist()
        rows = self.table[start:stop]
        return rows if start == 0 else np.where(rows == DEAD, DEAD, rows - start)

    def without(self, dropped: frozenset[int]) -> "Components":
        sizes = np.diff(self.starts)
        is_kept = ~np.isin(np.arange(len(sizes)), list(dropped))
        rows = np.flatnonzero(np.repeat(is_kept, sizes))
        starts = np.concatenate([[0], np.cumsum(sizes[is_kept])])
        return Components(restrict(self.table, rows), starts, self.states[rows])

    def degree_ranges(self) -> tuple[Array, Array]:
        """The least and the greatest out-degree in each component; they bound its radius."""
        degrees = out_degrees(self.table)
        firsts = self.starts[:-1]
        return np.minimum.reduceat(degrees, firsts), np.maximum.reduceat(degrees, firsts)


def strong_components(table: Table) -> Components:
    from scipy.sparse.csgraph import connected_components

    _, labels = connected_components(adjacency(table, np.float64), connection="strong")
    inner = np.where(labels.take(table) == labels[:, None], table, DEAD)
    states = np.flatnonzero(out_degrees(inner))
    states = states[np.argsort(labels[states], kind="stable")]
    starts = np.flatnonzero(np.diff(labels[states], prepend=-1, append=-2))
    return Components(restrict(inner, states), starts, states)


def component_levels(table: Table) -> Array:
    """A number for each strong component, such that every edge between two of them lowers it."""
    from scipy.sparse.csgraph import connected_components

    # SciPy numbers the components as its depth-first search leaves them, but does not promise so.
    levels: Array = connected_components(adjacency(table, np.float64), connection="strong")[1]
    if ((table != DEAD) & (levels[table] > levels[:, None])).any():
        raise GJClusterError("this SciPy numbers strong components in an unknown order")
    return levels


def periods(components: Components) -> list[int]:
    """For each component, the gcd of the lengths of its cycles."""
    from scipy.sparse.csgraph import dijkstra

    table, firsts = components.table, components.starts[:-1]
    if not len(firsts):
        return []
    graph = adjacency(table, np.float64)
    depths = dijkstra(graph, indices=firsts, unweighted=True, min_only=True).astype(np.int64)
    slack = np.where(table == DEAD, 0, depths[:, None] + 1 - depths[table])
    result: list[int] = np.gcd.reduceat(np.gcd.reduce(slack, axis=1), firsts).tolist()
    return result


def cyclic_classes(matrix: SparseMatrix) -> Array:
    """For a strongly connected graph: numbers that each edge raises by 1, modulo the period."""
    from scipy.sparse.csgraph import dijkstra

    distances = dijkstra(matrix, indices=0, unweighted=True)
    depths = np.where(np.isfinite(distances), distances, 0).astype(np.int64)
    slack = np.repeat(depths + 1, np.diff(matrix.indptr)) - depths[matrix.indices]
    classes: Array = depths % np.gcd.reduce(slack)
    return classes
