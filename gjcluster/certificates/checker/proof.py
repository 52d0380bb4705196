"""The proof."""

from __future__ import annotations

from .automata import check_automaton, check_reached, check_terms, explored, merged
from .budget import Budget
from .claims import Claim, Radical, Root, Series, Vector
from .definitions import language
from .logarithms import check_base, check_finite, check_logarithm, check_rational
from .roots import (
    check_coprime,
    check_factors,
    check_isolation,
    check_radical,
    check_root,
    growth_polynomial,
)
from .series import check_series
from .vectors import check_levels, check_lower, check_positive, check_upper, inner_edges


def prove(claim: Claim, witness: Series | Vector, budget: Budget) -> None:
    """Every step. Each raises `Rejected` unless it holds."""
    words = language(claim, budget)
    if claim.forbidden is not None and claim.terms is not None:  # version 1 states both
        check_terms(language(claim._replace(forbidden=None), budget), words, budget)

    if isinstance(witness, Vector):
        check_reached(check_automaton(words, witness.automaton, budget), witness.automaton)
        budget.pay_for_arithmetic(claim, witness, [])
        check_levels(witness)
        inner, place = inner_edges(witness), witness.place
        if place is None:
            return check_finite(claim, is_finite=not any(inner))
        check_positive(witness.values)
        check_lower(witness, inner, place.growth[0])
        check_upper(witness, inner, place.growth[1])
    else:
        graph = merged(explored(words, budget), budget)
        budget.pay_for_arithmetic(claim, witness, graph)
        check_series(graph, witness.top, witness.bottom, budget)
        if witness.root is None:
            return check_finite(claim, is_finite=witness.bottom == [1])
        root: Root = witness.root
        check_coprime(witness.top, witness.bottom, root.modulus)
        check_factors(root.factors, witness.bottom)
        polynomial = growth_polynomial(root.factors)
        check_isolation(polynomial, root.isolation)
        if isinstance(root.place, Radical):
            check_radical(polynomial, root.isolation, root.place)
            return check_rational(claim, root.place)
        place = root.place
        check_root(polynomial, root.isolation, place, budget)

    check_base(claim.base, place)
    return check_logarithm(claim, place)
