"""The generating function of some fixed terms, beside others that have symbols."""

import math
from collections.abc import Sequence
from dataclasses import replace

import symengine

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.arithmetic.names import checked_name
from gjcluster.automata.merging import minimise
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.chance.weights import Values
from gjcluster.clusters.equations import Expression
from gjcluster.families import parse_family
from gjcluster.families.runs import MaxRun, RunLengthLimited
from gjcluster.planning.formulas import run_formula
from gjcluster.planning.workspace import Workspace
from gjcluster.rules.lists import PlainWords
from gjcluster.rules.rule import Rule
from gjcluster.terms.forbidden import Forbidden
from gjcluster.terms.symbolic import SymbolicTerm
from gjcluster.transfer.run_automaton import Letters
from gjcluster.transfer.run_bounds import RunLimit


def _limit(term: SymbolicTerm, zero: int, letters: int) -> RunLimit:
    if term.name == MaxRun.name:
        return RunLimit(range(letters), 0, term.parameters[0])
    least, most = term.parameters
    return RunLimit([zero], least, None if most == math.inf else most)


def _other_strand(
    terms: Sequence[SymbolicTerm], forbidden: Forbidden
) -> tuple[list[RunLimit], Forbidden]:
    """There the partner of the zero has the runs, and a fixed term sees to its gaps."""
    alphabet, limits, families = forbidden.alphabet, [], set(forbidden.families)
    for term in terms:
        if term.name == RunLengthLimited.name:
            limit = _limit(term, alphabet.complements[ord(alphabet.zero)], len(alphabet))
            if isinstance(limit.least, str):
                raise InputError(
                    f"on both strands, {term} leaves no word of three letters once {limit.least} "
                    f"is 2; give {limit.least} a value"
                )
            limits.append(limit._replace(least=0))
            if gaps := RunLengthLimited(alphabet, limit.least, math.inf).on_other_strand():
                families.add(parse_family(gaps))
    return limits, replace(forbidden, families=frozenset(families))


def _size_symbol(given: object, values: Values) -> Expression:
    size = values.expression(given, "the alphabet size")
    if not size.is_Symbol:
        raise InputError(
            f"the alphabet size of a formula must be a symbol, not {quoted(given)}",
            ("for a number of letters, give ", Option("alphabet")),
        )
    return size


def _over_more_letters(forbidden: Forbidden) -> tuple[list[Rule], list[SymbolicTerm]]:
    """The words, with one more column for all further letters, and the terms that bound runs."""
    families = forbidden.sorted_families()
    if (
        forbidden.motifs
        or not forbidden.has_only_terms
        or not all(f.kind.has_formula for f in families)
    ):
        raise InputError(
            "beside a symbolic alphabet size, only runs and a fixed list of words can be "
            "forbidden, with no other families, graphs or ambiguous letters, and no gaps on both "
            "strands"
        )
    words = PlainWords(forbidden.words, len(forbidden.alphabet) + 1)
    return [words] if forbidden.words else [], [
        SymbolicTerm(f.name, f.parameters) for f in families
    ]


def _letters_used(
    forbidden: Forbidden, limits: Sequence[RunLimit], weights: Sequence[Expression]
) -> int:
    """The others are alike, so the counts are polynomials in their number, down to 0."""
    used = set(map(ord, "".join(forbidden.words)))
    used.update(letter for letter, weight in enumerate(weights) if weight != 1)
    used.update(limit.letters[0] for limit in limits if len(limit.letters) == 1)
    return max(1, len(used))


def _check_names(terms: Sequence[SymbolicTerm], others: Sequence[Expression]) -> None:
    taken = {checked_name(symbol.name) for value in others for symbol in value.free_symbols}
    for term in terms:
        if shared := taken.intersection(term.parameters):
            raise InputError(
                f"{min(shared)} is a parameter of {term}, and also stands for a weight or the "
                f"alphabet size; rename one"
            )


def _letters(
    rules: Sequence[Rule],
    alphabet: Alphabet,
    weights: list[Expression],
    size: Expression | None,
    job: Job,
) -> Letters:
    one = symengine.Integer(1)
    counts = [one] * len(alphabet)
    if size is not None:
        weights, counts = [*weights, one], [*counts, size - len(alphabet)]
    table = minimise(Workspace(len(weights), rules).automaton(job), job)
    job.require("degree", len(table), "the fixed terms may give S degree {}", "use fewer of them")
    return Letters(table, weights, counts, ord(alphabet.zero))


def derive_formula(
    forbidden: Forbidden,
    terms: Sequence[SymbolicTerm],
    both_strands: bool,
    alphabet_size: object,
    weights: object,
    job: Job,
) -> tuple[Expression, dict[str, int]]:
    """The expression, and the value of each symbol from which it is T/S."""
    alphabet, values = forbidden.alphabet, Values(forbidden.alphabet)
    letter_weights = values.of_letters({} if weights is None else weights, 1)
    size = None if alphabet_size is None else _size_symbol(alphabet_size, values)
    _check_names(terms, letter_weights if size is None else [*letter_weights, size])
    limits, forbidden = _other_strand(terms if both_strands else [], forbidden)
    rules, more = (forbidden.rules(), []) if size is None else _over_more_letters(forbidden)
    letters = _letters(rules, alphabet, letter_weights, size, job)
    limits += (_limit(term, letters.zero, len(letters.weights)) for term in [*terms, *more])
    expression, holds_from = run_formula(letters, limits, job)
    if size is not None:
        holds_from[size.name] = _letters_used(forbidden, limits, letter_weights)
    return expression, holds_from
