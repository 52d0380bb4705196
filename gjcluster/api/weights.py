"""Checking symbolic weights, and the probabilities that follow from them."""

import re
from collections.abc import Mapping
from typing import Any

import symengine

from gjcluster.arithmetic.decimals import to_fraction
from gjcluster.automata.trie import in_order
from gjcluster.clusters import weighted
from gjcluster.clusters.equations import Expression
from gjcluster.errors import InputError, quoted
from gjcluster.limits import Job
from gjcluster.planning.weighted import free_series
from gjcluster.planning.workspace import Workspace
from gjcluster.words.alphabet import Alphabet, to_word
from gjcluster.words.dna import normal_form
from gjcluster.words.forbidden import Forbidden
from gjcluster.words.letter_costs import letters_of_key

Weights = Mapping[Any, object]  # from letters, or from text that names several


def to_expression(value: object, name: str) -> Expression:
    """Text is a symbol's name or a number, and is never evaluated."""
    if isinstance(value, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9]*", value):
        expression = symengine.Symbol(value)
    elif hasattr(value, "free_symbols"):
        expression = symengine.sympify(value)
    else:
        number = to_fraction(value, f"{name}, if not a name of letters and digits,")
        expression = symengine.Rational(number.numerator, number.denominator)
    weighted.check_polynomial(expression, name)
    return expression


def _letter_weights(given: object, alphabet: Alphabet, default: int | None) -> list[Expression]:
    if not isinstance(given, Mapping):
        raise InputError(f"weights map letters to values, as in {{'H': 'p'}}, not {quoted(given)}")
    weights: dict[str, Expression] = {}
    for letter, value in given.items():
        for code in letters_of_key(letter, alphabet):
            if code in weights:
                raise InputError(f"the letter {quoted(alphabet.decode(code))} has two weights")
            weights[code] = to_expression(value, f"the weight of {quoted(letter)}")
    missing = [letter for letter, code in alphabet.codes.items() if code not in weights]
    if missing and default is None:
        raise InputError(f"the letter {quoted(missing[0])} has no probability; give each one")
    return [weights.get(code, symengine.Integer(default or 0)) for code in alphabet.codes.values()]


def _markers(given: object, words: list[str], alphabet: Alphabet) -> list[Expression]:
    if not isinstance(given, Mapping):
        return [to_expression(given, "the marker")] * len(words)
    markers = dict.fromkeys(words, symengine.Integer(0))
    for word, value in given.items():
        if alphabet.nucleotides and isinstance(word, str):
            coded = "".join(alphabet.nucleotides.get(base, "?") for base in normal_form(word))
            coded = coded if len(coded) == len(normal_form(word)) else ""
        else:
            coded = alphabet.encode(to_word(word))
        if coded not in markers:
            raise InputError(f"{quoted(word)} has a marker, but is not one of the listed words")
        markers[coded] = to_expression(value, f"the marker of {quoted(word)}")
    return list(markers.values())


def weighted_function(
    work: Workspace, forbidden: Forbidden, weights: object, marker: object, size: object, job: Job
) -> Expression:
    alphabet = forbidden.alphabet
    letter_weights = _letter_weights({} if weights is None else weights, alphabet, 1)
    if marker is None and size is None:
        return free_series(work, letter_weights, job).expression()
    total = symengine.Add(*letter_weights)
    if size is not None:
        if forbidden.families or forbidden.motifs or forbidden.graphs:
            raise InputError(
                "a symbolic alphabet size needs a fixed list of words, with no families, graphs or "
                "ambiguous letters"
            )
        total += to_expression(size, "the alphabet size") - len(alphabet)
    words = work.words(job) if marker is None else in_order(work.listed_words("a marker", job))
    markers = _markers(0 if marker is None else marker, words, alphabet)
    return weighted.solve(words, letter_weights, markers, total, job).expression()


def random_text(
    work: Workspace, alphabet: Alphabet, probabilities: object, job: Job
) -> weighted.Solution:
    """The series whose n-th coefficient is the probability that n random letters are free."""
    if probabilities is None:
        weights = [symengine.Rational(1, len(alphabet))] * len(alphabet)
    else:
        weights = _letter_weights(probabilities, alphabet, None)
    total = symengine.expand(symengine.Add(*weights))
    if any(weight.is_Number and weight < 0 for weight in weights) or (
        total.is_Number and total != 1
    ):
        raise InputError(
            f"probabilities must not be negative and must add up to 1; these add up to {total}"
        )
    return free_series(work, weights, job)
