"""The fields of a certificate that say what it is about."""

from dataclasses import replace

from gjcluster.alphabets.letter_costs import LetterCosts
from gjcluster.automata.merging import minimise
from gjcluster.automata.table import DEAD
from gjcluster.base.errors import InputError
from gjcluster.base.limits import Job
from gjcluster.rules.graphs import Edge, GraphRule
from gjcluster.terms.forbidden import Forbidden

Fields = dict[str, object]

# The checker of release 1.0 works out each family that version 1 names, and no more than this many.
_MOST_FAMILIES = 16


def letter_names(forbidden: Forbidden) -> list[str]:
    names = [str(letter) for letter in forbidden.alphabet.letters]
    if len(set(names)) < len(names):
        raise InputError("a certificate needs letters that print differently; rename them")
    return names


def names_beside_terms(forbidden: Forbidden) -> list[str]:
    """The checker tells by the names which letter plays 0, so True and False may become 1 and 0."""
    names, families = letter_names(forbidden), forbidden.families
    if forbidden.alphabet.zero == "\0" or not any(f.kind.needs_zero for f in families):
        return names
    if names != ["1", "0"] and any(f.kind.letters_used(*f.parameters) for f in families):
        raise InputError("a certificate needs letters that equal 1 and 0 to print so; rename them")
    return ["1", "0"]


def recorded_terms(forbidden: Forbidden, names: list[str] | None = None) -> list[str | list[str]]:
    """A word is a list wherever its text could be read in another way."""
    terms: list[str | list[str]] = []
    for family in forbidden.sorted_families():
        terms += family.over(forbidden.alphabet).as_recorded()
    names = names or names_beside_terms(forbidden)
    name_of = dict(zip(forbidden.alphabet.letters, names, strict=True))
    for word in forbidden.listed():
        is_clear = isinstance(word, str) and ":" not in word
        terms.append(str(word) if is_clear else [name_of[letter] for letter in word])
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
    names = names_beside_terms(forbidden)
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


def with_graphs_for_compounds(forbidden: Forbidden, job: Job) -> Forbidden:
    """A certificate states a union, or the extendable words, as the graph of their automaton."""
    graphs = set(forbidden.graphs)
    for compound in forbidden.compounds:
        [table] = compound.rule().automata(job)
        job.require("words", table.size, "the certificate's graph has up to {} edges")
        rows = minimise(table, job).tolist()
        edges = [
            Edge(state, target, letter)
            for state, row in enumerate(rows)
            for letter, target in enumerate(row)
            if target != DEAD
        ]
        # A graph needs an edge, so that of the empty word alone gets one that leads to its start.
        graphs.add(GraphRule(tuple(sorted(edges)) or (Edge(1, 0, 0),), (0,), len(rows[0])))
    return replace(forbidden, graphs=frozenset(graphs), compounds=frozenset())
