"""A constraint's terms as the Coq definitions spell them."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from gjcluster.alphabets.alphabet import Alphabet
from gjcluster.automata.expressions import Chain, Choice, Node, Place
from gjcluster.automata.trie import in_order
from gjcluster.base.advice import Ask
from gjcluster.base.errors import InputError
from gjcluster.families.charge import Charge, WaveformCharge
from gjcluster.families.family import FamilyRule
from gjcluster.families.palindromes import Hairpins, Palindromes, ReverseComplementPalindromes
from gjcluster.families.patterns import Regex
from gjcluster.families.repetitions import Periodic, Powers
from gjcluster.families.runs import MaxRun, RunLengthLimited
from gjcluster.families.sites import Enzyme, Near
from gjcluster.families.sums import WindowSum
from gjcluster.families.windows import GCWindow, LocallyBalanced, Window
from gjcluster.terms.forbidden import Forbidden

_WORDS_IN_A_TERM = 1000  # Coq reads a list by recursion


class Term(NamedTuple):
    name: str  # of its definition
    arguments: tuple[object, ...]

    def __str__(self) -> str:
        return " ".join(map(str, [self.name, *self.arguments]))


def _fraction(value: Fraction) -> str:
    return str(value) if value.denominator == 1 else f"({value.numerator} # {value.denominator})"


def _list(items: Iterable[str], separator: str = ";") -> str:
    return f"[{separator.join(items)}]"


class Spelling:
    """Nucleotides have their own names, and other letters their numbers."""

    def __init__(self, alphabet: Alphabet) -> None:
        self.alphabet = alphabet
        numbers = map(str, range(len(alphabet)))
        self.names = list(str(alphabet).upper() if alphabet.nucleotides else numbers)

    def letters(self, coded: str) -> str:
        return _list(self.names[ord(code)] for code in coded)

    def site(self, places: Iterable[str]) -> str:
        return _list(map(self.letters, places), "; ")

    def pattern(self, node: Node) -> str:
        match node:
            case Place(letters):
                return f"Letter {self.letters(letters)}"
            case Chain(parts):
                return f"({' ~> '.join(map(self.pattern, parts))})" if parts else "Empty"
            case Choice((first, *others)):
                if not others:
                    return self.pattern(first)
                return f"Or ({self.pattern(first)}) ({self.pattern(Choice(tuple(others)))})"
        assert not isinstance(node, Choice)
        most = "None" if node.most is None else f"(Some {node.most})"
        return f"Repeat ({self.pattern(node.body)}) {node.least} {most}"

    def definitions(self) -> str:
        """What the terms need to know of the alphabet."""
        alphabet, names = self.alphabet, self.names
        if not alphabet.nucleotides:
            shown = ", ".join(f"{n} is {_harmless(a)}" for n, a in enumerate(alphabet.letters))
            lines = [textwrap.fill(f"(* The letters: {shown}. *)", 100, subsequent_indent="   ")]
        else:
            pairs = (f"{n} => {names[partner]}" for n, partner in enumerate(alphabet.complements))
            lines = [
                " ".join(f"Definition {name} := {n}." for n, name in enumerate(names)),
                f"Definition complement a := match a with {' | '.join(pairs)} | _ => a end.",
            ]
        return "\n".join([*lines, f"Definition ones : list nat := {self.letters(alphabet.ones)}."])


def _harmless(letter: object) -> str:
    """A letter inside a comment, which a bracket or a quote could end."""
    return "".join(c if c.isascii() and c.isalnum() else f"U+{ord(c):04X}" for c in str(letter))


def uncovered(what: str) -> InputError:
    return InputError(f"a proof for Coq does not cover {what}", ("ask for ", Ask("certificate")))


def _family_terms(rule: FamilyRule, spelling: Spelling) -> list[Term]:
    if rule.depends_on_place:
        raise uncovered(f"{rule}, in which the place in the word matters")
    alphabet, letters = rule.alphabet, spelling.letters
    arguments: tuple[object, ...]
    match rule:
        case RunLengthLimited(_, d, k):
            return [Term("rll_inf", (d, "ones")) if k == math.inf else Term("rll", (d, k, "ones"))]
        case Powers(_, beta, m):
            return [Term("power_above" if beta.strict else "power", (_fraction(beta.value), m))]
        case Enzyme():
            sites = (map(alphabet.letter_typed, site) for site in rule.sites)
            return [Term("motif", (spelling.site(site),)) for site in sites]
        case WindowSum(_, l, lo, hi):
            return [Term("window_sum", (l, lo, hi, _list(map(str, range(len(alphabet))))))]
        case Charge(_, width) if len(alphabet) != 2 and not alphabet.nucleotides:
            return [Term("charge_by", (width, f"{_list(map(str, rule.values), '; ')}%Z"))]
        case LocallyBalanced(_, l, delta):
            arguments = l, _fraction(delta), "ones"
        case Window() | GCWindow():
            arguments = *rule.quota[:3], letters(rule.quota.counted)
        case MaxRun(_, k):
            arguments = (k,)
        case ReverseComplementPalindromes(_, l):
            arguments = l, "complement"
        case Palindromes(_, l):
            arguments = (l,)
        case Hairpins(_, s, lo, hi):
            arguments = s, lo, hi, "complement"
        case Periodic(_, l, p):
            arguments = l, p
        case Charge(_, width):
            arguments = width, letters(alphabet.nucleotides.get("S", alphabet.ones))
        case WaveformCharge(_, width):
            arguments = width, "ones"
        case Near():
            arguments = spelling.site(rule.pattern), rule.mismatches
        case Regex():
            whole = Choice(tuple(branch.node for branch in rule.branches))
            arguments = (f"({spelling.pattern(whole)})",)
        case _:
            raise uncovered(str(rule))
    return [Term(rule.name, arguments)]


def terms_of(forbidden: Forbidden, spelling: Spelling) -> Iterator[Term]:
    if forbidden.graphs:
        raise uncovered("a graph")
    for compound in forbidden.sorted_compounds():
        raise uncovered(str(compound.rule()))
    for family in forbidden.sorted_families():
        yield from _family_terms(family.over(forbidden.alphabet), spelling)
    words = in_order(set(forbidden.words))
    for at in range(0, len(words), _WORDS_IN_A_TERM):
        yield Term(
            "listed", (_list(map(spelling.letters, words[at : at + _WORDS_IN_A_TERM]), "; "),)
        )
    for motif in in_order(set(forbidden.motifs)):
        yield Term("motif", (spelling.site(forbidden.pattern(motif)),))
