"""The fields of a certificate that say what it is about."""

from gjcluster.alphabets.letter_costs import LetterCosts
from gjcluster.base.errors import InputError
from gjcluster.terms.forbidden import Forbidden

Fields = dict[str, object]

# The checker of release 1.0 works out each family that version 1 names, and no more than this many.
_MOST_FAMILIES = 16


def letter_names(forbidden: Forbidden) -> list[str]:
    names = [str(letter) for letter in forbidden.alphabet.letters]
    if len(set(names)) < len(names):
        raise InputError("a certificate needs letters that print differently; rename them")
    return names


def recorded_terms(forbidden: Forbidden) -> list[str | list[str]]:
    """A word is a list wherever its text could be read in another way."""
    terms: list[str | list[str]] = []
    for family in forbidden.sorted_families():
        terms += family.over(forbidden.alphabet).as_recorded()
    for word in forbidden.listed():
        terms.append(word if isinstance(word, str) and ":" not in word else list(map(str, word)))
    return terms


def version_1(forbidden: Forbidden, reduced: list[str]) -> Fields:
    alphabet, names = forbidden.alphabet, letter_names(forbidden)
    is_text = isinstance(alphabet.letters, str)
    fields: Fields = {}
    can_be_checked = is_text and ":" not in names and len(forbidden.families) <= _MOST_FAMILIES
    if (forbidden.families or forbidden.motifs) and can_be_checked and not forbidden.graphs:
        fields["terms"] = recorded_terms(forbidden)
    fields["alphabet"] = alphabet.letters if is_text else names
    fields["forbidden"] = [
        alphabet.decode(word) if is_text else [names[ord(code)] for code in word]
        for word in reduced
    ]
    return fields


def version_2(forbidden: Forbidden, costs: LetterCosts | None) -> Fields:
    names = letter_names(forbidden)
    fields: Fields = {"terms": recorded_terms(forbidden), "alphabet": names}
    if forbidden.graphs:
        fields["graphs"] = [
            {"edges": [[str(a), str(b), names[letter]] for a, b, letter in graph.edges]}
            | ({} if graph.starts is None else {"start": list(map(str, graph.starts))})
            for graph in forbidden.sorted_graphs()
        ]
    if costs:
        fields["costs"] = [
            *(
                [[name], str(cost)]
                for name, cost in zip(names, costs.single, strict=True)
                if cost > 1
            ),
            *([[names[a], names[b]], str(cost)] for a, b, cost in costs.pairs),
        ]
    return fields
