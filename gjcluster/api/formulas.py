"""One generating function for all values of a family's parameters."""

from collections.abc import Iterable, Sequence

from gjcluster.alphabets.alphabet import AlphabetLike, to_alphabet
from gjcluster.answers.formula import derive_formula
from gjcluster.api.constraints import Constraint
from gjcluster.api.families import constraint_with_warnings
from gjcluster.base.limits import Limits, to_limits
from gjcluster.chance.weights import Weights
from gjcluster.results.formula import Formula
from gjcluster.terms.given import parse_terms
from gjcluster.terms.symbolic import SymbolicTerm, split_symbolic


def formula_beside(
    fixed: Constraint,
    symbolic: Sequence[SymbolicTerm],
    *,
    both_strands: bool,
    alphabet_size: object,
    weights: Weights | None,
    progress: bool,
) -> Formula:
    with fixed._running("deriving the formula", progress) as job:
        expression, holds_from = derive_formula(
            fixed._forbidden, symbolic, both_strands, alphabet_size, weights, job
        )
    return Formula(expression, tuple(sorted(holds_from.items())))


def formula(
    terms: str | Iterable[str],
    *,
    alphabet: AlphabetLike | None = None,
    alphabet_size: object = None,
    weights: Weights | None = None,
    both_strands: bool = False,
    limits: Limits | None = None,
    progress: bool = False,
) -> Formula:
    """T/S for all values of the symbols in terms such as ``"run:k"`` or ``"rll:d,k 10101"``.

    `alphabet_size` is a symbol for the number of letters, and `weights` maps letters to weights,
    both as in `Constraint.weighted_generating_function`.
    """
    letters = to_alphabet(alphabet)
    plain, symbolic = split_symbolic(terms, letters)
    fixed = constraint_with_warnings(parse_terms(plain, letters), to_limits(limits), both_strands)
    return formula_beside(
        fixed,
        symbolic,
        both_strands=bool(both_strands),
        alphabet_size=alphabet_size,
        weights=weights,
        progress=progress,
    )
