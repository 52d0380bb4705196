"""The Goulden-Jackson cluster equations, with SymEngine polynomials as coefficients.

For each forbidden word v, the clusters that end in v have the weight

    g[v] = term(v, 0) + sum of term(v, k) g[u] over the u whose last k letters start v,

where term(v, k) is what v adds after its first k letters: -x^(|v| - k) for plain counting.
The generating function is 1 / (free - sum of g), where free is 1 - qx.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple, SupportsInt

import symengine

from gjcluster.arithmetic.decimals import integer_text
from gjcluster.base import estimates
from gjcluster.base.limits import Job

Expression = Any  # of SymEngine, which ships no types
X = symengine.Symbol("x")


def to_symengine(integer: SupportsInt) -> Expression:
    """SymEngine may read a Python integer through `str`, which refuses more than 4,300 digits."""
    value = int(integer)
    return (
        symengine.Integer(value)
        if value.bit_length() < 64
        else symengine.sympify(integer_text(value))
    )


class Equations(NamedTuple):
    """A sparse matrix in factors, one for each string along which words overlap.

    A one-letter overlap alone links 1/q of all pairs of words. Keeping the words that end in a
    string apart from those that start with it makes the size the words' total length.
    """

    links: list[list[tuple[Expression, int]]]  # for each v: (term(v, k), index into `enders`)
    enders: list[list[int]]  # for each overlap, the words that end in it
    right_side: list[Expression]
    free: Expression


class MergedEquations(NamedTuple):
    """The same with one unknown for each class of equal unknowns."""

    links: list[list[tuple[Expression, int]]]
    enders: list[dict[int, int]]  # for each overlap, how many words of each class end in it
    right_side: list[Expression]
    free: Expression
    sizes: list[int]
    classes: list[int]  # for each of the original unknowns


def require_room(words: Sequence[str], job: Job) -> None:
    """Refuse words whose equations would not fit in memory."""
    weight = estimates.equations_weight(sum(map(len, words)))
    job.require("states", weight, "the cluster equations weigh as much as {} states")


def assemble(
    words: Sequence[str], term: Callable[[int, int], Expression], free: Expression
) -> Equations:
    """Find the overlaps through an index of the suffixes, one length at a time."""
    links: list[list[tuple[Expression, int]]] = [[] for _ in words]
    enders: list[list[int]] = []
    longer = list(enumerate(words))
    for size in range(1, max(map(len, words), default=0)):
        longer = [pair for pair in longer if len(pair[1]) > size]
        ending_in = defaultdict(list)
        for index, word in longer:
            ending_in[word[-size:]].append(index)
        numbers: dict[str, int] = {}
        for index, word in longer:
            prefix = word[:size]
            if prefix in ending_in:
                if prefix not in numbers:
                    numbers[prefix] = len(enders)
                    enders.append(ending_in[prefix])
                links[index].append((term(index, size), numbers[prefix]))
    return Equations(links, enders, [term(index, 0) for index in range(len(words))], free)


def counting_equations(words: Sequence[str], letters: int) -> Equations:
    """The paper's equations, for a reduced set."""
    monomial = cache(lambda power: -(X**power))
    return assemble(words, lambda index, size: monomial(len(words[index]) - size), 1 - letters * X)


def cost_equations(words: Sequence[str], costs: Sequence[int]) -> Equations:
    """The same where a letter that costs c weighs x^c."""
    monomial = cache(lambda power: -(X**power))
    before = [list(accumulate((costs[ord(a)] for a in word), initial=0)) for word in words]
    free = symengine.Add(1, *map(monomial, costs))
    return assemble(words, lambda i, size: monomial(before[i][-1] - before[i][size]), free)


def monomials(polynomial: Expression) -> list[tuple[int, int]]:
    """The (coefficient, power) pairs of an expanded SymEngine polynomial in x."""
    return [
        (int(coefficient), int(power.args[1]) if power.is_Pow else int(power.is_Symbol))
        for power, coefficient in polynomial.as_coefficients_dict().items()
    ]


def coefficients_of(polynomial: Expression) -> list[int]:
    """The same from x^0 up, with the zeros."""
    found = {power: coefficient for coefficient, power in monomials(polynomial)}
    return [found.get(power, 0) for power in range(max(found) + 1)]


def least_entry_count(words: Sequence[str]) -> int:
    """A lower bound without the equations: a word is linked to all that end in its first letter."""
    firsts = Counter(word[0] for word in words if len(word) > 1)
    return sum(firsts[word[-1]] for word in words if len(word) > 1)


def entry_count(equations: Equations) -> int:
    """A bound on the number of non-zero entries of the matrix."""
    size = len(equations.links)
    return sum(
        min(size, 1 + sum(len(equations.enders[overlap]) for _, overlap in row))
        for row in equations.links
    )


def entries(equations: Equations) -> Iterator[tuple[tuple[int, int], Expression]]:
    """Multiply out: yield ((v, u), the coefficient of g[u] in the equation of v), in order."""
    total = cache(lambda terms: symengine.Add(*terms))
    negated = cache(lambda term: symengine.expand(-term))
    for row, links in enumerate(equations.links):
        terms = defaultdict(list, {row: [symengine.Integer(1)]})
        for term, overlap in links:
            for column in equations.enders[overlap]:
                terms[column].append(negated(term))
        for column in sorted(terms):
            yield (row, column), total(tuple(terms[column]))


def _numbered(keys: Sequence[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def merge_unknowns(equations: Equations) -> MergedEquations:
    """Merge unknowns whose equations become the same once the merged ones are set equal.

    Colour refinement finds the coarsest such classes. The merged system's solution then solves
    the whole system, which has no other.
    """
    overlaps = [[overlap for _, overlap in row] for row in equations.links]
    shapes = zip(equations.right_side, equations.links, strict=True)
    classes = _numbered([(side, *(term for term, _ in row)) for side, row in shapes])
    while True:
        sums = _numbered([tuple(sorted([classes[u] for u in ends])) for ends in equations.enders])
        rows = zip(classes, overlaps, strict=True)
        finer = _numbered([(own, *[sums[overlap] for overlap in row]) for own, row in rows])
        if finer == classes:
            break
        classes = finer
    chosen = {own: word for word, own in enumerate(classes)}.values()
    return MergedEquations(
        [equations.links[word] for word in chosen],
        [Counter([classes[u] for u in ends]) for ends in equations.enders],
        [equations.right_side[word] for word in chosen],
        equations.free,
        list(Counter(classes).values()),
        classes,
    )
