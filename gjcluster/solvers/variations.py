"""Other things to count: by occurrences, by letters, and around a cycle."""

from itertools import islice

import numpy as np
from flint import fmpz

from gjcluster.arithmetic.polynomials import characteristic_series, from_flint, power_sums
from gjcluster.automata.components import strong_components
from gjcluster.automata.merging import minimise
from gjcluster.automata.table import adjacency
from gjcluster.automata.trie import build_trie, spell
from gjcluster.automata.walks import count_by_score, count_closed_walks
from gjcluster.limits import Job
from gjcluster.solvers.solver import Solver, series_counts

# Up to this many states a characteristic polynomial takes a fraction of a second.
_DETERMINANT_STATES = 250


def with_occurrences(solver: Solver, lengths: range, occurrences: int, job: Job) -> list[int]:
    """Words with exactly that many occurrences, of the words before reduction."""
    trie = build_trie(spell(list(solver.all_words(job))), solver.letters, job)
    scores = trie.hits[trie.table]
    counts = count_by_score(trie.table, scores, lengths.stop, occurrences, occurrences, job)
    return list(islice(counts, lengths.start, None))


def with_letters(
    solver: Solver, lengths: range, chosen: set[str], least: int, most: int, job: Job
) -> list[int]:
    """Free words in which the chosen letters number `least` to `most`."""
    scores = np.array([int(chr(letter) in chosen) for letter in range(solver.letters)])
    counts = count_by_score(solver.automaton(job), scores, lengths.stop, least, most, job)
    return list(islice(counts, lengths.start, None))


def _cyclic_counts(
    solver: Solver, lengths: set[int], modulus: int | None, job: Job
) -> dict[int, int]:
    """The state after a long text depends only on its end, so cyclic words are closed walks."""
    table = strong_components(minimise(solver.automaton(job), job)).table
    start, stop = min(lengths), max(lengths) + 1
    if len(table) > (_DETERMINANT_STATES if stop < 2000 else job.limits.vertices):
        counts = dict(enumerate(count_closed_walks(table, stop, job)))
    else:
        determinant = characteristic_series(adjacency(table, np.int64).toarray().tolist())
        traces = power_sums(from_flint(determinant))  # its roots are the reciprocal eigenvalues
        if stop - start > 4 * len(lengths):
            counts = {n: series_counts(traces, n, n + 1, modulus, job)[0] for n in lengths}
        else:
            counts = dict(enumerate(series_counts(traces, start, stop, modulus, job), start))
    return counts | {0: 1}


def cyclic(solver: Solver, lengths: range, modulus: int | None, job: Job) -> list[int]:
    """Words whose endless repetition is free."""
    counts = _cyclic_counts(solver, set(lengths), modulus, job)
    return [counts[n] for n in lengths]


def necklaces(solver: Solver, lengths: range, job: Job) -> list[int]:
    """Rotation classes of those words, by Burnside's lemma."""
    divisors = {n: _divisors(n) for n in lengths if n}
    counts = _cyclic_counts(solver, {1}.union(*divisors.values()), None, job)
    return [
        sum(int(fmpz(n // d).euler_phi()) * counts[d] for d in divisors[n]) // n if n else 1
        for n in lengths
    ]


def _divisors(n: int) -> list[int]:
    divisors = [1]
    for prime, power in fmpz(n).factor():
        divisors = [d * int(prime) ** k for d in divisors for k in range(power + 1)]
    return divisors
