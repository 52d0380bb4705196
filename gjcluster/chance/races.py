"""The texts that end at their first forbidden word, by which word that is (Guibas and Odlyzko).

Let Q_v weigh those that end in v, and let F weigh the free texts. A free text followed by v has a
first forbidden word, which ends inside that v. So these are the cluster equations for Q_v = -F g_v:

    Q_v = F weight(v) - sum of Q_u weight(the rest of v) over the u whose last letters start v,
    F = 1 + x F - sum of Q_v.

For a Markov source, F is split by its last letter, which the weight of v then depends on.
"""

from collections.abc import Sequence
from functools import cache

import symengine
from flint import fmpq, fmpq_mat

from gjcluster.base.limits import Job
from gjcluster.chance.sources import Source
from gjcluster.clusters.elimination import Row, back_substitute, equation_rows
from gjcluster.clusters.equations import Expression, MergedEquations, X, assemble, merge_unknowns
from gjcluster.clusters.symbolic import Ring, Solution, rational

_ONE = symengine.Integer(1)


def race_equations(words: Sequence[str], source: Source) -> MergedEquations:
    """The unknowns are the Q_v, any parts of F, and then F."""

    @cache
    def rests(index: int) -> list[Expression]:
        """Entry k weighs the word after its first k + 1 letters."""
        backward = [_ONE]
        for step in reversed(source.steps(words[index])):
            backward.append(backward[-1] * step * X)
        return backward[::-1]

    system = assemble(
        words, lambda i, size: -rests(i)[size - 1] if size else symengine.Integer(0), _ONE
    )
    links, enders, sides, _ = system

    def group(unknowns: Sequence[int]) -> int:
        enders.append(list(unknowns))
        return len(enders) - 1

    letters = range(len(source.first))
    # Each context is a sum of unknowns, with the probabilities of the letter that follows it.
    if source.transitions is None:
        contexts = [(group([len(words)]), source.first)]
        links.append(
            [(X * symengine.Add(*source.first), contexts[0][0]), (-_ONE, group(range(len(words))))]
        )
    else:
        contexts = [(group([len(words) + letter]), source.after(letter)) for letter in letters]
        for letter in letters:
            ending = group([index for index, word in enumerate(words) if ord(word[-1]) == letter])
            links.append([*((X * row[letter], part) for part, row in contexts), (-_ONE, ending)])
            sides.append(X * source.first[letter])
        links.append([(_ONE, group([len(words) + letter for letter in letters]))])
    sides.append(_ONE)
    for index, word in enumerate(words):
        whole, first = X * rests(index)[0], ord(word[0])
        links[index] += [(whole * row[first], part) for part, row in contexts]
        if source.transitions is not None:  # the word may also begin the text
            sides[index] = whole * source.first[first]
    return merge_unknowns(system)


def solve_in_x(
    equations: MergedEquations, wanted: Sequence[int], source: Source, job: Job
) -> list[Solution]:
    """Some of the unknowns, as functions of x."""
    ring, last = Ring(source.values(), job), len(equations.sizes)
    ring.require_rows(equations)
    rows: list[Row] = equation_rows(equations, ring.convert, ring.one, job)
    matrix, scalings = ring.telescoped([*rows, {last: ring.one}])
    triangular = ring.eliminate(matrix)
    values = back_substitute(triangular, ring.divide, ring.times)
    solve = cache(lambda merged: ring.quotient(values[merged], triangular.minor, scalings))
    return [solve(equations.classes[unknown]) for unknown in wanted]


def solve_at_one(equations: MergedEquations, wanted: Sequence[int]) -> list[Expression] | None:
    """Their values at x = 1 for numbers, or None if that makes the matrix singular."""
    size = len(equations.sizes)
    at_one = cache(lambda term: fmpq(*map(int, term.subs({X: 1}).get_num_den())))
    matrix, side = fmpq_mat(size, size), fmpq_mat(size, 1, list(map(at_one, equations.right_side)))
    for row, links in enumerate(equations.links):
        matrix[row, row] = 1
        for term, overlap in links:
            for column, times in equations.enders[overlap].items():
                matrix[row, column] -= times * at_one(term)
    try:
        values = matrix.solve(side)
    except ZeroDivisionError:
        return None
    return [rational(values[equations.classes[unknown], 0]) for unknown in wanted]
