"""Exact generating functions, counts and certified capacities of constrained codes.

>>> import gjcluster as gj
>>> gj.parse("rll:1,3 lb:6,1 pa:6").capacity().rounded()
'0.275731544873'
"""

from gjcluster.base import homes, old_pickles
from gjcluster.base.release import RELEASE

# Nothing slow is loaded here, not even `typing`: the command cannot yet catch Ctrl-C.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from gjcluster.api.code import Code
    from gjcluster.api.constraints import Constraint
    from gjcluster.api.exporting import export
    from gjcluster.api.families import (
        block,
        charge,
        enzyme,
        from_graph,
        from_matrix,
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
        window_sum,
    )
    from gjcluster.api.formulas import formula
    from gjcluster.api.lpa_bound import lpa_bound
    from gjcluster.api.non_overlapping import (
        check_non_overlapping,
        construct_non_overlapping,
        non_overlapping_bound,
    )
    from gjcluster.api.verifying import verify
    from gjcluster.base.errors import (
        CertificateError,
        DecodeError,
        GJClusterError,
        GJClusterWarning,
        InputError,
        LimitError,
    )
    from gjcluster.base.limits import Limits
    from gjcluster.base.pickling import restore
    from gjcluster.results.automaton import Automaton
    from gjcluster.results.bracket import Bracket
    from gjcluster.results.closed_form import ClosedForm, LeadingTerm
    from gjcluster.results.cluster_system import ClusterSystem
    from gjcluster.results.de_bruijn_graph import DeBruijnGraph
    from gjcluster.results.decoding import Decoding
    from gjcluster.results.exact import ExactCapacity, GrowthRate
    from gjcluster.results.formula import Formula
    from gjcluster.results.generating_function import GeneratingFunction, Recurrence
    from gjcluster.results.intervals import Capacity, Interval
    from gjcluster.results.moments import Moments
    from gjcluster.results.source import MaxentropicSource
    from gjcluster.results.verdict import Verdict
    from gjcluster.tables.records import table

__version__ = RELEASE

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
    "Decoding",
    "ExactCapacity",
    "Formula",
    "GJClusterError",
    "GJClusterWarning",
    "GeneratingFunction",
    "GrowthRate",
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
    "export",
    "formula",
    "from_graph",
    "from_matrix",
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
    "window_sum",
]

old_pickles.install()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load the numerical libraries at the first use, so that the help does not."""
        if name not in __all__:
            raise AttributeError(f"module 'gjcluster' has no attribute {name!r}")
        globals()[name] = homes.find(name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
