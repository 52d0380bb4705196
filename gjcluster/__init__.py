"""Exact generating functions, counts and certified capacities of constrained codes.

>>> import gjcluster as gj
>>> gj.parse("rll:1,3 lb:6,1 pa:6").capacity().rounded()
'0.275731544873'
"""

import importlib
from typing import TYPE_CHECKING, Any

from gjcluster.errors import CertificateError, GJClusterError, InputError, LimitError
from gjcluster.limits import Limits

if TYPE_CHECKING:
    from gjcluster.api.closed_form import ClosedForm, LeadingTerm
    from gjcluster.api.cluster_system import ClusterSystem
    from gjcluster.api.constraint import Constraint
    from gjcluster.api.families import (
        gc_window,
        least_period_avoiding,
        locally_balanced,
        max_run,
        palindrome_avoiding,
        parse,
        power_free,
        read,
        reverse_complement_palindrome_avoiding,
        rll,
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
    from gjcluster.api.verification import verify
    from gjcluster.tables.records import table

__version__ = "1.0.0"

__all__ = [
    "Capacity",
    "CertificateError",
    "ClosedForm",
    "ClusterSystem",
    "Constraint",
    "DeBruijnGraph",
    "GJClusterError",
    "GeneratingFunction",
    "InputError",
    "Interval",
    "LeadingTerm",
    "LimitError",
    "Limits",
    "Recurrence",
    "check_non_overlapping",
    "construct_non_overlapping",
    "gc_window",
    "least_period_avoiding",
    "locally_balanced",
    "lpa_bound",
    "max_run",
    "non_overlapping_bound",
    "palindrome_avoiding",
    "parse",
    "power_free",
    "read",
    "reverse_complement_palindrome_avoiding",
    "rll",
    "table",
    "verify",
]

_HOMES = (
    "api.families",
    "api.constraint",
    "api.generating_function",
    "api.nonoverlap",
    "api.lpa_bound",
    "api.verification",
    "tables.records",
)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Load the numerical libraries at the first use, so that ``--help`` does not."""
        if name not in __all__:
            raise AttributeError(f"module 'gjcluster' has no attribute {name!r}")
        modules = (importlib.import_module(f"gjcluster.{home}") for home in _HOMES)
        return next(getattr(module, name) for module in modules if hasattr(module, name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
