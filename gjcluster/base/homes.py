"""Where each exported name, and each class of a result, is loaded from when it is first used."""

import importlib

_HOMES = {
    "api.code": "Code",
    "api.constraints": "Constraint",
    "api.exporting": "export",
    "api.families": (
        "block charge enzyme from_graph from_matrix gc_window hairpin least_period_avoiding "
        "locally_balanced max_run near nrzi_charge palindrome_avoiding parse power_free read "
        "regex reverse_complement_palindrome_avoiding rll window window_sum"
    ),
    "api.formulas": "formula",
    "api.lpa_bound": "lpa_bound",
    "api.non_overlapping": "check_non_overlapping construct_non_overlapping non_overlapping_bound",
    "api.verifying": "verify",
    "base.errors": (
        "CertificateError DecodeError GJClusterError GJClusterWarning InputError LimitError"
    ),
    "base.limits": "Limits",
    "base.pickling": "restore",
    "results.automaton": "Automaton",
    "results.bracket": "Bracket",
    "results.closed_form": "ClosedForm LeadingTerm RootSum",
    "results.cluster_system": "ClusterSystem",
    "results.de_bruijn_graph": "DeBruijnGraph StrongComponent",
    "results.decoding": "Decoding",
    "results.formula": "Formula",
    "results.generating_function": "GeneratingFunction Recurrence",
    "results.exact": "ExactCapacity GrowthRate",
    "results.intervals": "Capacity Interval",
    "results.moments": "Moments",
    "results.non_overlapping": "ClassicalCode CodeBound CodeCheck Conflict",
    "results.source": "MaxentropicSource",
    "results.verdict": "Verdict",
    "tables.records": "table",
}


def find(name: str) -> object:
    """None for a name that this release does not have."""
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(importlib.import_module(f"gjcluster.{home}"), name)
    return None
