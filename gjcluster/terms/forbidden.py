"""The forbidden set that some terms describe, checked against its alphabet but not yet listed."""

from dataclasses import dataclass, replace

from gjcluster.alphabets.alphabet import Alphabet, Word
from gjcluster.alphabets.dna import normal_form, normal_forms, reverse_complement
from gjcluster.automata.patterns import Pattern
from gjcluster.automata.trie import in_order, require_word_length
from gjcluster.base.advice import Option
from gjcluster.base.errors import InputError, quoted
from gjcluster.base.limits import Job
from gjcluster.families import Family, parse_family
from gjcluster.rules.compounds import Extendable, Union
from gjcluster.rules.graphs import GraphRule, graph_rules
from gjcluster.rules.lists import Motifs, PlainWords
from gjcluster.rules.rule import ListSize, Rule, require_list_size
from gjcluster.terms.given import Terms, WordGroup
from gjcluster.terms.inference import resolve_alphabet


@dataclass(frozen=True)
class Forbidden:
    alphabet: Alphabet
    words: frozenset[str]  # coded
    motifs: frozenset[str]  # in IUPAC letters, each with at least one ambiguous letter
    families: frozenset[Family]  # with those of the other strand written out
    graphs: frozenset[GraphRule]
    compounds: frozenset["Combined"] = frozenset()

    @property
    def has_only_terms(self) -> bool:
        return not self.graphs and not self.compounds

    def sorted_compounds(self) -> list["Combined"]:
        return sorted(self.compounds, key=Combined.order)

    def order(self) -> str:
        """A key that sorts alike in every run."""
        graphs = [(graph.edges, graph.starts) for graph in self.sorted_graphs()]
        return str([self.terms(), graphs, sorted(map(Combined.order, self.compounds))])

    def sorted_families(self) -> list[Family]:
        return sorted(self.families, key=str)

    def sorted_graphs(self) -> list[GraphRule]:
        return sorted(self.graphs, key=lambda graph: (graph.edges, graph.starts or ()))

    def listed(self) -> list[Word]:
        """The words and then the motifs."""
        return [*map(self.alphabet.decode, in_order(set(self.words))), *in_order(set(self.motifs))]

    def rules(self) -> list[Rule]:
        letters = len(self.alphabet)
        rules: list[Rule] = [family.over(self.alphabet) for family in self.sorted_families()]
        if self.words:
            rules.append(PlainWords(self.words, letters))
        if self.motifs:
            rules.append(Motifs([self.pattern(motif) for motif in self.motifs], letters))
        return [*rules, *self.sorted_graphs(), *(each.rule() for each in self.sorted_compounds())]

    def pattern(self, motif: str) -> Pattern:
        return tuple(map(self.alphabet.nucleotides.__getitem__, motif))

    def terms(self) -> list[Word]:
        """Terms that give this set again, but for its graphs and compounds, in a fixed order."""
        return [*map(str, self.sorted_families()), *self.listed()]


@dataclass(frozen=True)
class Combined:
    """A `Compound`, over its alphabet."""

    kind: str
    parts: frozenset[Forbidden]

    def order(self) -> str:
        return str([self.kind, sorted(map(Forbidden.order, self.parts))])

    def rule(self) -> Rule:
        parts = sorted(self.parts, key=Forbidden.order)
        options, letters = tuple(tuple(part.rules()) for part in parts), len(parts[0].alphabet)
        return Union(options, letters) if self.kind == "union" else Extendable(options[0], letters)


def _check_words(group: WordGroup, alphabet: Alphabet) -> None:
    """Raise the error of the first bad word."""
    for index, word in enumerate(group.words):
        try:
            if not word:
                raise InputError("the empty word cannot be forbidden: every word contains it")
            if not (alphabet.nucleotides and isinstance(word, str)):
                alphabet.encode(word)
            elif strange := [c for c in normal_form(word) if c not in alphabet.nucleotides]:
                raise alphabet.foreign(strange[0], word)
        except InputError as error:
            raise error.at(group.place(index)) from None


def sites_of(group: WordGroup, alphabet: Alphabet) -> set[str]:
    """The words of a group over DNA or RNA, in upper-case IUPAC letters."""
    texts = [word for word in group.words if isinstance(word, str) and word]
    if len(texts) < len(group.words):
        _check_words(group, alphabet)
        spelled = (alphabet.encode(word) for word in group.words if isinstance(word, tuple))
        texts += map(str, map(alphabet.decode, spelled))
    sites = set(normal_forms(texts))
    if not set("".join(sites)) <= alphabet.nucleotides.keys():
        _check_words(group, alphabet)
    return sites


def _code_sites(group: WordGroup, alphabet: Alphabet) -> tuple[set[str], set[str]]:
    """Return the coded plain words, and the ambiguous motifs."""
    sites = sites_of(group, alphabet)
    if group.both_strands:
        sites.update([reverse_complement(site) for site in sites])
    motifs = {site for site in sites if site.strip("ACGT")}
    coding = {ord(base): alphabet.nucleotides[base] for base in "ACGT"}
    return set(" ".join(sites - motifs).translate(coding).split()), motifs


def code_words(group: WordGroup, alphabet: Alphabet) -> list[str]:
    """Code each word letter by letter, in order."""
    texts = [word for word in group.words if isinstance(word, str) and word]
    if len(texts) == len(group.words) and set("".join(texts)) <= alphabet.codes.keys():
        coding = {
            ord(letter): code
            for letter, code in alphabet.codes.items()
            if isinstance(letter, str) and len(letter) == 1
        }
        return [text.translate(coding) for text in texts]
    _check_words(group, alphabet)
    return [alphabet.encode(word) for word in group.words]


def _strands_of(family: Family, alphabet: Alphabet) -> list[Family]:
    rule = family.over(alphabet)  # refuses an alphabet that does not fit
    other = rule.on_other_strand() if family.both_strands else None
    own = Family(family.name, family.parameters)
    return [own, parse_family(other)] if other else [own]


def to_forbidden(terms: Terms, job: Job) -> Forbidden:
    for group in terms.groups:
        if longest := max(group.words, key=len, default=""):
            require_word_length(len(longest), job, group.place(group.words.index(longest)))
    lengths = [len(word) for group in terms.groups for word in group.words]
    sources = [group.source.rpartition(",")[0] for group in terms.groups if group.source]
    check = f"check that {' and '.join(sources)} is the right input" if sources else ""
    require_list_size(ListSize(len(lengths), sum(lengths)), job, check)
    alphabet = resolve_alphabet(terms.flat())
    words: set[str] = set()
    motifs: set[str] = set()
    for group in terms.groups:
        if alphabet.nucleotides:
            plain, ambiguous = _code_sites(group, alphabet)
            words |= plain
            motifs |= ambiguous
        elif group.both_strands:
            raise InputError(
                f"both strands exist only for DNA and RNA, but the alphabet is "
                f"{quoted(alphabet.letters)}",
                ("give ", Option("alphabet", "dna")),
            )
        else:
            words.update(code_words(group, alphabet))
    families = {each for family in terms.families for each in _strands_of(family, alphabet)}
    graphs = {rule for graph in terms.graphs for rule in graph_rules(graph, alphabet)}
    compounds = frozenset(
        Combined(
            each.kind,
            frozenset(to_forbidden(replace(part, alphabet=alphabet), job) for part in each.parts),
        )
        for each in terms.compounds
    )
    return Forbidden(
        alphabet,
        frozenset(words),
        frozenset(motifs),
        frozenset(families),
        frozenset(graphs),
        compounds,
    )
