"""The generating function with weights, markers or a symbolic alphabet size."""

from collections.abc import Mapping

import symengine

from gjcluster.alphabets.alphabet import to_word
from gjcluster.alphabets.dna import normal_form
from gjcluster.arithmetic.symbols import Native
from gjcluster.automata.trie import in_order
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.chance.weights import Values
from gjcluster.clusters import weighted
from gjcluster.clusters.equations import Expression
from gjcluster.planning.weighted import free_series, marked_series
from gjcluster.planning.workspace import Workspace
from gjcluster.terms.forbidden import Forbidden


def _markers(given: object, words: list[str], values: Values) -> list[Expression]:
    if not isinstance(given, Mapping):
        return [values.expression(given, "the marker")] * len(words)
    alphabet, markers = values.alphabet, dict.fromkeys(words, symengine.Integer(0))
    for word, value in given.items():
        if alphabet.nucleotides and isinstance(word, str):
            coded = "".join(alphabet.nucleotides.get(base, "?") for base in normal_form(word))
            coded = coded if len(coded) == len(normal_form(word)) else ""
        else:
            coded = alphabet.encode(to_word(word))
        if coded not in markers:
            raise InputError(f"{quoted(word)} has a marker, but is not one of the listed words")
        markers[coded] = values.expression(value, f"the marker of {quoted(word)}")
    return list(markers.values())


def _added_letters(
    given: object, forbidden: Forbidden, weights: list[Expression], values: Values
) -> Expression:
    if forbidden.families or forbidden.motifs or not forbidden.has_only_terms:
        raise InputError(
            "a symbolic alphabet size needs a fixed list of words, with no families, graphs or "
            "ambiguous letters"
        )
    size = symengine.expand(values.expression(given, "the alphabet size"))
    used = set("".join(forbidden.words)) | {
        chr(i) for i, weight in enumerate(weights) if weight != 1
    }
    if size.is_Number and not (size.is_Integer and size >= len(used)):
        raise InputError(
            f"the alphabet size must be a symbol, or a whole number of at least the {len(used)} "
            f"letters that are used, not {size}"
        )
    return size - len(weights)


def weighted_function(
    work: Workspace, forbidden: Forbidden, weights: object, marker: object, size: object, job: Job
) -> Native:
    values = Values(forbidden.alphabet)
    letter_weights = values.of_letters({} if weights is None else weights, 1)
    if marker is None and size is None:
        return values.result(free_series(work, letter_weights, job).expression(job))
    added = 0 if size is None else _added_letters(size, forbidden, letter_weights, values)
    words = work.words(job) if marker is None else in_order(work.listed_words("a marker", job))
    markers = _markers(0 if marker is None else marker, words, values)
    if size is None:
        solution = marked_series(words, letter_weights, markers, job)
    else:
        solution = weighted.solve(
            words, letter_weights, markers, symengine.Add(*letter_weights, added), job
        )
    return values.result(solution.expression(job))
