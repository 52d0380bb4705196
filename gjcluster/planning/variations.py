"""Other things to count: by occurrences, by letters, and around a cycle."""

from functools import partial
from itertools import islice

import numpy as np
from flint import fmpz

from gjcluster.arithmetic.polynomials import characteristic_series, from_flint, power_sums
from gjcluster.automata.accepting import Acceptor
from gjcluster.automata.components import strong_components
from gjcluster.automata.merging import minimise
from gjcluster.automata.table import adjacency
from gjcluster.automata.trie import build_trie, spell
from gjcluster.base.arguments import Amount, rounded_inward
from gjcluster.base.errors import InputError
from gjcluster.base.limits import Job
from gjcluster.planning import planner
from gjcluster.planning.counts import require_series_work, series_counts, series_work
from gjcluster.planning.short_words import by_automaton_or_tests
from gjcluster.planning.workspace import Workspace
from gjcluster.sequences import enumeration
from gjcluster.transfer.cycles import repetition_automaton
from gjcluster.transfer.walks import (
    count_by_score,
    count_closed_walks,
    count_walks,
    counting_work,
    require_work,
)

_FEW_LENGTHS = 1000


def with_occurrences(work: Workspace, lengths: range, occurrences: int, job: Job) -> list[int]:
    """Words with exactly that many occurrences, of the words before reduction."""
    trie = build_trie(
        spell(list(work.listed_words("counting occurrences", job))), work.letters, job
    )
    scores = trie.hits[trie.table]
    counts = count_by_score(
        Acceptor(trie.table), scores, lengths.stop, lambda _: (occurrences, occurrences), job
    )
    return list(islice(counts, lengths.start, None))


def with_letters(
    work: Workspace, lengths: range, chosen: str, least: Amount, most: Amount, job: Job
) -> list[int]:
    """Free words in which the chosen letters number `least` to `most`."""
    scores = np.array([int(chr(letter) in chosen) for letter in range(work.letters)])
    counts = count_by_score(
        work.acceptor(job), scores, lengths.stop, partial(rounded_inward, least, most), job
    )
    return list(islice(counts, lengths.start, None))


def _cyclic_counts(
    work: Workspace, lengths: set[int], modulus: int | None, job: Job
) -> dict[int, int]:
    """No rule is left out, as a forbidden word may go round a short one several times."""
    for rule in work.rules:
        if rule.depends_on_place:
            raise InputError(f"cyclic words have no start, so they have no meaning for {rule}")
    return by_automaton_or_tests(
        lambda: _cyclic_by_automaton(work, lengths, modulus, job),
        lambda brief: enumeration.cyclic_counts(work.tests(job), work.letters, lengths, brief),
        planner.enumeration_pays(work, max(lengths), job, is_cyclic=True),
        job,
    )


def _cyclic_by_automaton(
    work: Workspace, lengths: set[int], modulus: int | None, job: Job
) -> dict[int, int]:
    start, stop = min(lengths), max(lengths) + 1
    if not work.has_direct_list(job) and work.derived_list(job) is None:
        maps, ends = repetition_automaton(work.minimal(job), job)
        require_work(counting_work(maps, stop, modulus), job)
        return dict(enumerate(count_walks(maps, range(start, stop), modulus, job, ends), start))
    # For a finite set, the state after a long text depends only on its end. So the cyclic words
    # are the closed walks. A list's automaton is so already, and any other once it is minimal.
    is_listed = work.has_direct_list(job) and not any(rule.lists_loosely for rule in work.rules)
    if is_listed and len(work.rules) == 1 and work.rules[0].is_built_minimal:
        local = work.automaton(job)
    else:
        local = minimise(work.automaton(job), job) if is_listed else work.minimal(job)
    table = strong_components(local).table
    if planner.cyclic_method(len(table), stop, job) == "walks":
        counts = dict(enumerate(count_closed_walks(table, stop, job)))
    else:
        determinant = characteristic_series(adjacency(table, np.int64).toarray().tolist())
        traces = power_sums(from_flint(determinant))  # its roots are the reciprocal eigenvalues
        if stop - start > 4 * len(lengths):
            singles = {n: (traces, range(n, n + 1), work.letters, modulus) for n in lengths}
            require_series_work(sum(series_work(*single) for single in singles.values()), job)
            counts = {n: series_counts(*single, job)[0] for n, single in singles.items()}
        else:
            counts = dict(
                enumerate(
                    series_counts(traces, range(start, stop), work.letters, modulus, job), start
                )
            )
    return counts | {0: 1}


def cyclic(work: Workspace, lengths: range, modulus: int | None, job: Job) -> list[int]:
    """Words whose endless repetition is free."""
    counts = _cyclic_counts(work, set(lengths), modulus, job)
    return [counts[n] for n in lengths]


def necklaces(work: Workspace, lengths: range, job: Job) -> list[int]:
    """Rotation classes of those words, by Burnside's lemma."""
    # A long range is counted first, so that a refusal need not wait for all the divisors.
    counts = _cyclic_counts(work, set(lengths), None, job) if len(lengths) > _FEW_LENGTHS else {}
    divisors = {n: _divisors(n) for n in lengths if n}
    if missing := {1}.union(*divisors.values()) - counts.keys():
        counts |= _cyclic_counts(work, missing, None, job)
    return [
        sum(int(fmpz(n // d).euler_phi()) * counts[d] for d in divisors[n]) // n if n else 1
        for n in lengths
    ]


def _divisors(n: int) -> list[int]:
    divisors = [1]
    for prime, power in fmpz(n).factor():
        divisors = [d * int(prime) ** k for d in divisors for k in range(power + 1)]
    return divisors
