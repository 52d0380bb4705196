"""Exact generating functions, counts and certified capacities of constrained codes.

>>> import gjcluster as gj
>>> gj.parse("rll:1,3 lb:6,1 pa:6").capacity().rounded()
'0.275731544873'
"""

import importlib
from typing import TYPE_CHECKING, Any

from gjcluster.errors import (
    CertificateError,
    DecodeError,
    GJClusterError,
    GJClusterWarning,
    InputError,
    LimitError,
)
from gjcluster.limits import Limits

if TYPE_CHECKING:
    from gjcluster.api.automaton import Automaton
    from gjcluster.api.brackets import Bracket
    from gjcluster.api.closed_form import ClosedForm, LeadingTerm
    from gjcluster.api.cluster_system import ClusterSystem
    from gjcluster.api.code import Code
    from gjcluster.api.constraint import Constraint
    from gjcluster.api.families import (
        block,
        charge,
        enzyme,
        from_graph,
        gc_window,
        hairpin,
        least_period_avoiding,
        locally_balanced,
        max_run,
        near,
        nrzi_charge,
        palindrome_avoiding,
        parse,
        power_free,
        read,
        regex,
        reverse_complement_palindrome_avoiding,
        rll,
        window,
    )
    from gjcluster.api.generating_function import GeneratingFunction, Recurrence
    from gjcluster.api.graph import DeBruijnGraph
    from gjcluster.api.intervals import Capacity, Interval
    from gjcluster.api.lpa_bound import lpa_bound
    from gjcluster.api.nonoverlap import (
        check_non_overlapping,
        construct_non_overlapping,
        non_overlapping_bound,
    )
    from gjcluster.api.random_text import Moments
    from gjcluster.api.source import MaxentropicSource
    from gjcluster.api.verdicts import Verdict
    from gjcluster.certificates.verifying import verify
    from gjcluster.tables.records import table

__version__ = "1.1.0"

__all__ = [
    "Automaton",
    "Bracket",
    "Capacity",
    "CertificateError",
    "ClosedForm",
    "ClusterSystem",
    "Code",
    "Constraint",
    "DeBruijnGraph",
    "DecodeError",
    "GJClusterError",
    "GJClusterWarning",
    "GeneratingFunction",
    "InputError",
    "Interval",
    "LeadingTerm",
    "LimitError",
    "Limits",
    "MaxentropicSource",
    "Moments",
    "Recurrence",
    "Verdict",
    "block",
    "charge",
    "check_non_overlapping",
    "construct_non_overlapping",
    "enzyme",
    "from_graph",
    "gc_window",
    "hairpin",
    "least_period_avoiding",
    "locally_balanced",
    "lpa_bound",
    "max_run",
    "near",
    "non_overlapping_bound",
    "nrzi_charge",
    "palindrome_avoiding",
    "parse",
    "power_free",
    "read",
    "regex",
    "restore",
    "reverse_complement_palindrome_avoiding",
    "rll",
    "table",
    "verify",
    "window",
]

# Where the names above, and the classes of their results, are looked for.
_HOMES = (
    "api.families",
    "api.constraint",
    "api.closed_form",
    "api.generating_function",
    "api.graph",
    "api.nonoverlap",
    "api.lpa_bound",
    "certificates.verifying",
    "tables.records",
)


def _find(name: str) -> Any:
    modules = (importlib.import_module(f"gjcluster.{home}") for home in _HOMES)
    return next((getattr(module, name) for module in modules if hasattr(module, name)), None)


def restore(kind: str, version: int, data: dict[str, Any]) -> object:
    """Rebuild a pickled object. Pickles call this, so it stays here in every release."""
    from gjcluster.storing import VERSION, Storable

    found = _find(kind)
    if version != VERSION or not isinstance(found, type):
        raise InputError(f"this pickled {kind} was written by a later release; upgrade gjcluster")
    return found._from_data(data) if issubclass(found, Storable) else found(**data)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load the numerical libraries at the first use, so that ``--help`` does not."""
        if name not in __all__:
            raise AttributeError(f"module 'gjcluster' has no attribute {name!r}")
        return _find(name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
