"""The columns that say where in the grid a row is. They need no computing, and no journal."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gjcluster.tables.columns import PARAMETERS, Cells
from gjcluster.tables.grid import Grid, Point, parameters_of, split_parameters


class _Slot(NamedTuple):
    """A parameter, in a way that holds for all lines of a spec."""

    family: str
    earlier: int  # terms of that family in the line
    parameter: int

    @property
    def name(self) -> str:
        return parameters_of(self.family)[self.parameter].name


def _of_family(terms: Sequence[str], family: str) -> list[str]:
    return [term for term in terms if term.startswith(f"{family}:")]


def _ranged_slots(grid: Grid) -> Iterator[_Slot]:
    for line in grid.lines:
        for axis in line.axes():
            earlier = _of_family(line.terms[: axis.term], axis.family)
            yield _Slot(axis.family, len(earlier), axis.parameter)


def _named_slots(grid: Grid) -> dict[str, _Slot]:
    """k, or rll.k where the name repeats, or rll.k.2 where that does."""
    slots = list(dict.fromkeys(_ranged_slots(grid)))
    uses = Counter(slot.name for slot in slots) + Counter(axis.name for axis in grid.options())
    named, seen = {}, Counter[str]()
    for slot in slots:
        full_name = f"{slot.family}.{slot.name}".replace(":", ".")  # as in across.rll.k
        name = slot.name if uses[slot.name] == 1 else full_name
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name}.{seen[name]}"] = slot
    return named


class Parameters:
    def __init__(self, grid: Grid, columns: tuple[str, ...]) -> None:
        self._slots = _named_slots(grid) if PARAMETERS in columns else {}
        names = [*self._slots, *(axis.name for axis in grid.options())]
        shown = [part for name in columns for part in (names if name == PARAMETERS else [name])]
        if grid.shares and PARAMETERS not in columns:  # nothing else tells those rows apart
            shown.insert(0, grid.shares.name)
        self.columns = tuple(shown)

    def cells(self, point: Point) -> Cells:
        cells = {"q": str(point.q or ""), "share": point.share}
        for name, slot in self._slots.items():
            terms = _of_family(point.terms, slot.family)[slot.earlier :]
            values = split_parameters(terms[0])[slot.parameter :] if terms else []
            cells[name] = values[0] if values else ""
        return {name: cell for name, cell in cells.items() if cell}
