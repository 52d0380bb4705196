"""A bracket in a report, with stricter terms that can be pasted."""

from __future__ import annotations

import shlex
from argparse import Namespace

import gjcluster as gj
from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.cli.report import Report
from gjcluster.cli.wording import flag_arguments, term_arguments
from gjcluster.terms.given import is_family, parse_terms

_SHOWN_WORDS = 8  # more are given as the user gave them


def _stricter_line(options: Namespace, constraint: gj.Constraint, bracket: gj.Bracket) -> str:
    """All the arguments that give the stricter constraint, and what it surely reaches."""
    alphabet, terms = Alphabet(constraint.alphabet), list(map(str, bracket.stricter_terms or ()))
    families = [term for term in terms if is_family(term, alphabet)]
    flags = flag_arguments("--graph", options.graph) + flag_arguments("--matrix", options.matrix)
    has_many_words = len(terms) - len(families) > _SHOWN_WORDS
    if has_many_words:
        typed = parse_terms(options.terms, alphabet).groups
        terms = [*families, *(str(word) for group in typed for word in group.words)]
        flags += flag_arguments("--file", options.file)
        flags += flag_arguments("--column", [] if options.column is None else [options.column])
    value = f"  (at least {bracket.stricter_decimal()})"
    if options.both_strands and (has_many_words or options.graph or options.matrix):
        flags.append("--both-strands")
        one, both = (
            gj.parse(families, alphabet=constraint.alphabet, both_strands=each)
            for each in (False, True)
        )
        value = value if one == both else ""  # the other strand would be stricter still
    return shlex.join(term_arguments(alphabet.with_terms(terms), flags)) + value


def add_bracket(
    report: Report,
    label: str,
    options: Namespace,
    constraint: gj.Constraint,
    bracket: gj.Bracket,
    unit: str,
) -> None:
    lower, upper = bracket.decimals()
    report.add(label, f"in {bracket}  ({unit})")
    report.add("Lower end", bracket.lower_proof, lower_proof=bracket.lower_proof)
    report.add("Upper end", bracket.upper_proof, upper_proof=bracket.upper_proof)
    report.add("Out of reach", ", ".join(bracket.oversize), oversize=bracket.oversize)
    report.add(lower=lower, upper=upper, stricter_terms=bracket.stricter_terms)
    if bracket.stricter_terms is not None:
        line = _stricter_line(options, constraint, bracket)
        report.add("Stricter terms", line, stricter_lower=bracket.stricter_decimal())
