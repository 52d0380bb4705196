"""Opens the pickles of release 1.0, which name its private classes by module and hold their fields.

This file answers to the names of those modules, so no other may take one. It turns each old
object into the data that `gjcluster.restore` takes. It is loaded with the package, and so imports
nothing slow.
"""

from __future__ import annotations

import sys
from types import SimpleNamespace

from gjcluster.base import homes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MODULES = (
    "api.closed_form", "api.cluster_system", "api.constraint", "api.generating_function",
    "api.graph", "api.intervals", "api.nonoverlap", "arithmetic.bounds", "errors", "limits",
    "solvers", "solvers.clusters", "solvers.debruijn", "words", "words.alphabet", "words.families",
    "words.terms",
)  # fmt: skip
_CACHED = ("lower", "upper", "_decimals", "_entries", "vertices", "components")


def install() -> None:
    sys.modules.update({f"gjcluster.{name}": sys.modules[__name__] for name in MODULES})


class _Fields(tuple["Any", ...]):
    def __new__(cls, *values: object) -> _Fields:
        return super().__new__(cls, values)


Bounds = Ratio = Equations = Graph = _Fields
Alphabet = Family = Terms = WordGroup = SimpleNamespace


class Exponent(_Fields):
    def __str__(self) -> str:
        value, is_strict = self
        return f"{value}+" if is_strict else str(value)


def from_terms(terms: Any, limits: object) -> object:
    """What a pickled constraint calls."""
    texts = (f"{each.name}:{','.join(map(str, each.parameters))}" for each in terms.families)
    data = {
        "groups": list(map(vars, terms.groups)),
        # The families of that release are their own reverse complements.
        "families": [(text, False) for text in texts],
        "graphs": [],
        "alphabet": terms.alphabet and terms.alphabet.letters,
        "limits": limits,
    }
    return _today("Constraint")._from_data(data)


def _data(kind: str, state: dict[str, Any]) -> dict[str, Any]:
    if kind == "ClusterSystem":
        return state | {"limits": state["_limits"]}
    if kind == "DeBruijnGraph":
        automaton, counts = state["_graph"]
        known = {"alphabet": state["_alphabet"].letters, "words": state["_words"]}
        return known | {"automaton": automaton, "counts": counts, "limits": state["_limits"]}
    return {name: value for name, value in state.items() if name not in _CACHED}


def _today(kind: str) -> Any:
    if (found := homes.find(kind)) is None:
        raise AttributeError(f"release 1.0 stored no {kind}")
    return found


def __getattr__(kind: str) -> object:
    """A public class. Pickle makes an empty object, and then hands it the old fields."""
    today = _today(kind)
    if not hasattr(today, "_from_data"):  # a named tuple, or an error
        return today

    def take_old_fields(empty: object, state: dict[str, Any]) -> None:
        object.__setattr__(empty, "__class__", today)
        vars(empty).update(vars(today._from_data(_data(kind, state))))

    return type(kind, (today,), {"__slots__": (), "__setstate__": take_old_fields})
